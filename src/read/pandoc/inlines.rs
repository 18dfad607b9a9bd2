//! pandoc's inlines.

use super::ast::{self, Attr, CitationMode, Formula, Inline, Link, words};
use super::blocks::{Lowering, note_key};
use super::package::MemberError;
use crate::document::{self, Citation, Cite, CiteForm, Figure, IndexMark, InlineKind, Picture, Script, Style};
use crate::read::html::{Element, Look, Piece, Role};
use crate::read::markdown::{self, Step, labels, math};
use crate::source::{Concern, Problem, limits};

/// Pictures that only Windows can draw, of which Word files have many.
const METAFILES: [&str; 3] = [".emf", ".wmf", ".svm"];
/// The roles of Sphinx that stand for words. Its others name things in a program.
const PROSE_ROLES: [&str; 6] = ["ref", "doc", "term", "numref", "guilabel", "menuselection"];

impl<'a> Lowering<'a, '_, '_, '_> {
    pub(super) fn inlines(&mut self, mut rest: &'a [Inline]) -> Result<(), Problem> {
        // The words since the last inline of another kind, which become one text.
        let mut run = String::new();
        while let Some((inline, after)) = rest.split_first() {
            rest = after;
            match inline {
                Inline::Str(word) => run.push_str(word),
                Inline::Space => run.push(' '),
                _ => {
                    self.text(&run);
                    self.inline(inline, &run, &mut rest)?;
                    run.clear();
                }
            }
        }
        self.text(&run);
        Ok(())
    }

    fn text(&mut self, text: &str) {
        if !text.is_empty() {
            let span = self.places.of(text);
            self.builder.tree.text(text, span);
        }
    }

    /// Adds an inline that follows the words `before`. It may take a label off `rest`.
    fn inline(&mut self, inline: &'a Inline, before: &str, rest: &mut &'a [Inline]) -> Result<(), Problem> {
        let span = self.places.here();
        let step = match inline {
            Inline::Str(text) => Step::text(text, self.places.of(text)),
            // In Chinese and Japanese, binding must tell the end of a line from a space.
            Inline::SoftBreak if !before.ends_with(|c: char| c.is_ascii()) => Step::text("\n", self.places.of(" ")),
            Inline::Space | Inline::SoftBreak => Step::text(" ", self.places.of(" ")),
            Inline::LineBreak => Step::inline(InlineKind::Break, self.places.of("\n")),
            Inline::Emph(inner) => return self.styled(|style| style.italic = true, inner),
            Inline::Strong(inner) => return self.styled(|style| style.bold = true, inner),
            Inline::Underline(inner) => return self.styled(|style| style.underline = true, inner),
            Inline::Strikeout(inner) => return self.styled(|style| style.strike = true, inner),
            Inline::SmallCaps(inner) => return self.styled(|style| style.small_caps = true, inner),
            Inline::Superscript(inner) => return self.styled(|style| style.script = Some(Script::Super), inner),
            Inline::Subscript(inner) => return self.styled(|style| style.script = Some(Script::Sub), inner),
            Inline::Quoted(quotes, inner) => {
                self.text(quotes.marks().0);
                self.inlines(inner)?;
                Step::text(quotes.marks().1, self.places.of(quotes.marks().1))
            }
            Inline::Code(attr, text) if attr.has("interpreted-text") => {
                let is_prose = attr.pairs.iter().any(|(key, role)| key == "role" && PROSE_ROLES.contains(&&**role));
                Step::styled_text(|style| style.code = !is_prose, shown_by_role(text), self.places.of(text))
            }
            Inline::Code(_, text) => Step::styled_text(|style| style.code = true, text, self.places.of(text)),
            Inline::Math(Formula::InlineMath, tex) => Step::inline(math::inline(tex), self.places.of(tex)),
            Inline::Math(Formula::DisplayMath, tex) => {
                Step::Piece(Piece::Block(math::equation(tex, take_label(rest), self.places.of(tex))))
            }
            Inline::RawInline(format, text) => return self.raw(format, text),
            Inline::Cite(_, formatted) if self.has_references => return self.inlines(formatted),
            Inline::Cite(works, written) => return self.citation(works, written, before),
            // The way back from a note to its call, whose label pandoc drops.
            Inline::Link(link) if link.attr.has("footnote-back") => return Ok(()),
            Inline::Link(link) => {
                let role = Role::Link((self.builder.tree.target)(&link.target.address));
                return self.phrase(role, &link.attr, &link.content);
            }
            Inline::Image(image) => return self.picture(image),
            Inline::Note(body) => {
                self.notes.push(body);
                Step::inline(InlineKind::NoteReference(note_key(self.notes.len() - 1)), span)
            }
            // pandoc may give one name to several bookmarks, which is nothing that the author could mend.
            Inline::Span(attr, inner) if inner.is_empty() && !attr.id.is_empty() && !self.anchors.insert(&attr.id) => {
                return Ok(());
            }
            Inline::Span(attr, inner) => {
                match attr.pairs.iter().find(|(key, _)| key == "entry" && attr.has("indexref")) {
                    // Word parts the levels of an index entry with colons.
                    Some((_, entry)) => {
                        Step::inline(InlineKind::Index(Box::new(IndexMark::parse(&entry.replace(':', "!")))), span)
                    }
                    None => return self.phrase(Role::Phrase, attr, inner),
                }
            }
        };
        self.builder.take([step])
    }

    fn styled(&mut self, change: impl FnOnce(&mut Style), content: &'a [Inline]) -> Result<(), Problem> {
        self.enclose(vec![Step::styled(change, self.places.here())], |this| this.inlines(content))
    }

    fn phrase(&mut self, role: Role, attr: &Attr, content: &'a [Inline]) -> Result<(), Problem> {
        let span = self.places.here();
        let mut look = Look::of_classes(&attr.at(span));
        // A style would take a picture into the line.
        look.style.take_if(|_| matches!(content, [Inline::Image(_)]));
        self.enclose(vec![Step::Open(Element { role, look, span })], |this| this.inlines(content))
    }

    fn citation(&mut self, works: &[ast::Citation], written: &[Inline], before: &str) -> Result<(), Problem> {
        let text = words(written, "");
        let span = self.places.of(&text);
        let cite = |work: &ast::Citation| {
            let (form, separator) = match work.mode {
                CitationMode::NormalCitation => (CiteForm::Normal, ""),
                CitationMode::SuppressAuthor => (CiteForm::WithoutAuthor, ""),
                CitationMode::AuthorInText => (CiteForm::Prose, if work.suffix.is_empty() { "" } else { ", " }),
            };
            let suffix = separator.to_owned() + &words(&work.suffix, "");
            Cite { prefix: words(&work.prefix, ""), suffix, form, ..Cite::new(&work.key, span) }
        };
        let cites: Vec<Cite> = works.iter().map(cite).collect();
        if cites.iter().all(|cite| labels::is_reference(&cite.key)) {
            return self.builder.run(references(&cites, before));
        }
        let tentative = cites.iter().all(|cite| cite.form == CiteForm::Prose);
        let citation = Citation { cites, written: vec![document::Inline::text(text, span)], tentative };
        self.builder.take([Step::inline(InlineKind::Citation(Box::new(citation)), span)])
    }

    fn picture(&mut self, image: &'a Link) -> Result<(), Problem> {
        let (name, description) = (&image.target.address, words(&image.content, ""));
        let span = self.places.of(name);
        self.places.of(" ");
        let address = match self.package.as_mut().map(|package| package.picture(name)) {
            _ if METAFILES.iter().any(|extension| name.to_ascii_lowercase().ends_with(extension)) => {
                let message = format!("the picture `{name}` is a metafile, which cannot be printed");
                let problem = Problem::warning(Concern::MissingPicture, span, message).hint("insert it as PNG or SVG");
                let stand_in = format!("[{}]", if description.is_empty() { name } else { &description });
                return self.builder.take([Step::Report(problem), Step::text(stand_in, span)]);
            }
            Some(Ok(data)) => data,
            Some(Err(MemberError::OverBudget)) => {
                let limit = limits::ASSET_BYTES >> 20;
                return Err(Problem::error(span, format!("the pictures in this file pass the limit of {limit} MiB")));
            }
            Some(Err(MemberError::Missing)) | None => name.clone(),
        };
        let description = Some(description).filter(|words| !words.is_empty());
        let mut figure = Figure::new(Picture { description, ..Picture::new(address, self.builder.tree.base) });
        markdown::shape_figure(&mut figure, &image.attr.at(span));
        // Before version 3, pandoc marked a figure by the title of its picture, and its description was the caption.
        if image.target.title.starts_with("fig:") {
            self.within(Role::Caption, |this| this.inlines(&image.content))?;
            if let Some(Piece::Caption(content, _)) = self.builder.tree.take_last() {
                figure.caption.content = content;
            }
        }
        let anchor = (!image.attr.id.is_empty()).then(|| labels::anchor(&image.attr.id, span));
        self.builder.take(anchor.into_iter().chain(Piece::picture(Box::new(figure), span).map(Step::Piece)))
    }
}

/// The cross-references that pandoc took for citations. One after the author's own word prints only its number.
fn references(cites: &[Cite], before: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    for Cite { key, prefix, suffix, form, span } in cites {
        let is_named = *form == CiteForm::WithoutAuthor || !matches!(&*prefix.to_lowercase(), "" | "see");
        let is_bare = is_named || (steps.is_empty() && labels::ends_with_kind(before));
        let lead = [if steps.is_empty() { "" } else { ", " }, prefix, if prefix.is_empty() { "" } else { " " }];
        steps.push(Step::text(lead.concat(), *span));
        steps.extend(labels::reference(key, is_bare, *span));
        steps.push(Step::text(suffix, *span));
    }
    steps
}

/// What Sphinx shows of a role's text: the words of `words <target>`, and the last name of `~module.name`.
fn shown_by_role(text: &str) -> &str {
    match (text.strip_suffix('>').and_then(|text| text.rsplit_once(" <")), text.strip_prefix('~')) {
        (Some((words, _)), _) => words,
        (None, Some(path)) => path.rsplit('.').next().unwrap_or(path),
        (None, None) => text,
    }
}

/// The name in a word like `{#eq:tide}`, which pandoc leaves for pandoc-crossref and Quarto to read.
pub(super) fn label_in(inline: &Inline) -> Option<&str> {
    let Inline::Str(word) = inline else { return None };
    word.strip_prefix("{#")?.strip_suffix('}')
}

fn take_label<'i>(rest: &mut &'i [Inline]) -> Option<&'i str> {
    let at = rest.iter().position(|inline| !matches!(inline, Inline::Space | Inline::SoftBreak))?;
    let label = label_in(&rest[at])?;
    *rest = &rest[at + 1..];
    Some(label)
}
