//! pandoc's blocks. They are built by the Markdown reader's builder, so that attributes, classes and raw TeX mean
//! here what they mean in pandoc's Markdown.

use rustc_hash::FxHashSet;

use super::ast::{Attr, Block, Inline, Numbering, paragraphs};
use super::package::Package;
use super::places::Places;
use crate::document::{self, BlockKind, Code, Command, Marker, Numerals, Stanza, VerseLine};
use crate::read::html::{Element, Look, Piece, Role};
use crate::read::markdown::{self, Attributes, Builder, Owner, Passage, Step};
use crate::source::{Concern, Problem, Span};

/// Classes of a listing that are not its language.
const NO_LANGUAGE: [&str; 6] = ["sourceCode", "code", "example", "numberLines", "number-lines", "lineAnchors"];

/// The state of one document on its way to our tree.
pub(super) struct Lowering<'a, 't, 'o, 'p> {
    pub builder: Builder<'a, 't, 'o>,
    pub places: &'a mut Places,
    /// Where its pictures are, if they are not files beside it.
    pub package: Option<&'a mut Package<'p>>,
    /// The bodies of the notes that have been called.
    pub notes: Vec<&'a [Block]>,
    /// The names of the anchors so far.
    pub anchors: FxHashSet<&'a str>,
    /// Whether pandoc has formatted the citations already.
    pub has_references: bool,
}

/// Whether `blocks` hold the list of references that pandoc's `--citeproc` makes.
pub(super) fn has_references(blocks: &[Block]) -> bool {
    blocks
        .iter()
        .any(|block| matches!(block, Block::Div(attr, inner) if attr.has("csl-entry") || has_references(inner)))
}

pub(super) fn note_key(index: usize) -> String {
    format!("pandoc {index}")
}

impl Attr {
    pub(super) fn at(&self, span: Span) -> Attributes {
        let mut attributes = Attributes::none(span);
        let id = Some(("id", &self.id)).filter(|_| !self.id.is_empty());
        let classes = self.classes.iter().map(|class| ("class", class));
        for (key, value) in id.into_iter().chain(classes).chain(self.pairs.iter().map(|(key, value)| (&**key, value))) {
            attributes.set(key, value);
        }
        attributes
    }
}

impl<'a> Lowering<'a, '_, '_, '_> {
    pub fn document(&mut self, blocks: &'a [Block]) -> Result<(), Problem> {
        self.blocks(blocks)?;
        // A note may call further notes.
        let mut index = 0;
        while let Some(body) = self.notes.get(index).copied() {
            self.within(Role::Note(note_key(index)), |this| this.blocks(body))?;
            index += 1;
        }
        Ok(())
    }

    /// Takes the steps, adds `content` within what they leave open, and closes that.
    pub fn enclose(
        &mut self,
        steps: Vec<Step>,
        content: impl FnOnce(&mut Self) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        let count = |is_it: fn(&&Step) -> bool| steps.iter().filter(is_it).count();
        let open =
            count(|step| matches!(step, Step::Open(_))).saturating_sub(count(|step| matches!(step, Step::Close)));
        self.builder.take(steps)?;
        content(self)?;
        self.builder.take((0..open).map(|_| Step::Close))
    }

    pub fn within(
        &mut self,
        role: Role,
        content: impl FnOnce(&mut Self) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        self.enclose(vec![Step::open(role, self.places.here())], content)
    }

    /// Applies attributes to the block that was added last.
    pub fn amend(&mut self, attributes: Attributes) -> Result<(), Problem> {
        self.builder.take([Step::Attributes(Owner::PreviousBlock, attributes)])
    }

    pub fn blocks(&mut self, blocks: &'a [Block]) -> Result<(), Problem> {
        blocks.iter().try_for_each(|block| self.block(block))
    }

    fn block(&mut self, block: &'a Block) -> Result<(), Problem> {
        let span = self.places.here();
        match block {
            Block::Plain(content) | Block::Para(content) => self.line(Role::Division, content),
            Block::Header(level, attr, content) => {
                self.line(Role::Heading { level: (*level).max(1), numbered: true }, content)?;
                self.amend(attr.at(span))
            }
            Block::LineBlock(lines) => {
                lines.split(Vec::is_empty).filter(|lines| !lines.is_empty()).try_for_each(|lines| self.stanza(lines))
            }
            Block::CodeBlock(code) => self.listing(&code.0, &code.1),
            Block::RawBlock(format, text) => {
                self.raw(format, text)?;
                self.places.end_paragraph();
                self.builder.take([Step::paragraph_end(span)])
            }
            Block::BlockQuote(body) => self.within(Role::Quote, |this| this.blocks(body)),
            Block::BulletList(items) => self.list(Marker::Bullet, items),
            Block::OrderedList((first, numbering, _), items) => {
                self.list(Marker::Number(u64::try_from(*first).unwrap_or(0), numerals(*numbering)), items)
            }
            Block::DefinitionList(entries) => self.within(Role::Definitions, |this| {
                entries.iter().try_for_each(|(term, descriptions)| {
                    this.line(Role::Term, term)?;
                    descriptions.iter().try_for_each(|body| this.within(Role::Description, |this| this.blocks(body)))
                })
            }),
            Block::HorizontalRule => self.builder.take([Step::block(BlockKind::Rule, span)]),
            Block::Table(table) => self.table(table),
            Block::Figure(attr, caption, body) => {
                self.within(Role::Figure, |this| {
                    this.blocks(body)?;
                    this.within(Role::Caption, |this| this.blocks(&caption.1))
                })?;
                self.amend(attr.at(span))
            }
            Block::Div(attr, body) => self.division(attr, body),
            Block::Null => Ok(()),
        }
    }

    pub fn line(&mut self, role: Role, content: &'a [Inline]) -> Result<(), Problem> {
        self.within(role, |this| this.inlines(content))?;
        self.places.end_paragraph();
        Ok(())
    }

    fn stanza(&mut self, lines: &'a [Vec<Inline>]) -> Result<(), Problem> {
        let span = self.places.here();
        let mut stanza = Stanza { lines: Vec::new(), speech: false };
        for line in lines {
            self.line(Role::Caption, line)?;
            let Some(Piece::Caption(mut content, _)) = self.builder.tree.take_last() else { continue };
            // pandoc indents with spaces that do not break.
            let indent = match content.first_mut().map(|first| &mut first.kind) {
                Some(document::InlineKind::Text(text)) => {
                    text.drain(..text.len() - text.trim_start_matches('\u{A0}').len()).count()
                }
                _ => 0,
            };
            stanza.lines.push(VerseLine { indent: u8::try_from(indent).unwrap_or(u8::MAX), content });
        }
        self.builder.take([Step::block(BlockKind::Verse(stanza), span)])
    }

    fn listing(&mut self, attr: &Attr, text: &str) -> Result<(), Problem> {
        let text = text.strip_suffix('\n').unwrap_or(text);
        let span = self.places.of(text);
        self.places.end_paragraph();
        let language = attr.classes.iter().find(|class| !NO_LANGUAGE.contains(&class.as_str())).cloned();
        let code = Code { language, text: text.to_owned(), text_span: span, ..Code::default() };
        self.builder.take([Step::block(BlockKind::Code(Box::new(code)), span)])?;
        self.amend(attr.at(span))
    }

    /// Text that is meant for one format. TeX and HTML mean something here, and the others are not for print.
    pub fn raw(&mut self, format: &str, text: &str) -> Result<(), Problem> {
        let span = self.places.of(text);
        self.builder.raw(&format.to_ascii_lowercase(), Passage::new(text, span))
    }

    fn list(&mut self, first: Marker, items: &'a [Vec<Block>]) -> Result<(), Problem> {
        self.within(Role::List { first, reversed: false }, |this| {
            items.iter().try_for_each(|body| match task(body) {
                Some((done, line)) => this.within(Role::Item(Some(Marker::Check(done))), |this| {
                    this.line(Role::Division, line)?;
                    this.blocks(&body[1..])
                }),
                None => this.within(Role::Item(None), |this| this.blocks(body)),
            })
        })
    }

    fn division(&mut self, attr: &Attr, body: &'a [Block]) -> Result<(), Problem> {
        let span = self.places.here();
        let attributes = attr.at(span);
        match body {
            [] | [Block::Div(..)] if attr.has("contents") => {
                self.builder.take([Step::command(Command::Contents, span)])
            }
            [] if attr.id == "refs" => self.builder.take([Step::command(Command::Bibliography, span)]),
            // pandoc has moved the notes of an e-book to their calls.
            [Block::HorizontalRule] if attr.has("footnotes") => Ok(()),
            // These directives of Sphinx only name a module for what follows.
            [Block::Para(name)]
                if name.len() == 1
                    && self.package.is_none()
                    && ["module", "currentmodule"].iter().any(|name| attr.has(name)) =>
            {
                Ok(())
            }
            _ if ["automodule", "autoclass", "autofunction"].iter().any(|name| attr.has(name)) => {
                let message = "reference text that Sphinx makes from source code is left out";
                self.builder.take([Step::warn(Concern::NotRendered, span, message)])?;
                self.blocks(body)
            }
            _ if attr.has("toctree") => {
                let message = "Sphinx's `toctree` is not followed";
                let problem = Problem::warning(Concern::NotRendered, span, message).hint("name each file as an input");
                self.builder.take([Step::Report(problem)])
            }
            // Whatever the classes of a whole section, it is no call-out.
            _ if attr.has("section") => {
                let element = Element { role: Role::Division, look: Look::of(&attributes), span };
                self.enclose(vec![Step::Open(element)], |this| this.blocks(body))
            }
            [Block::Div(first, title), rest @ ..] if first.has("title") && self.package.is_none() => {
                let title = paragraphs(title, "*");
                let title = Passage::new(&title, self.places.of(&title));
                self.places.end_paragraph();
                self.enclose(markdown::division(&attributes, Some(title), span), |this| this.blocks(rest))
            }
            _ => {
                let title = attributes.any(&["title", "name"]).map(|title| Passage::new(title, span));
                self.enclose(markdown::division(&attributes, title, span), |this| this.blocks(body))
            }
        }
    }
}

/// Whether an item that starts with a box is done, and the rest of its first line.
fn task(item: &[Block]) -> Option<(bool, &[Inline])> {
    let (Block::Plain(line) | Block::Para(line)) = item.first()? else { return None };
    let [Inline::Str(mark), Inline::Space, rest @ ..] = &line[..] else { return None };
    matches!(&**mark, "☐" | "☒").then_some((mark == "☒", rest))
}

fn numerals(numbering: Numbering) -> Numerals {
    match numbering {
        Numbering::LowerRoman => Numerals::LowerRoman,
        Numbering::UpperRoman => Numerals::UpperRoman,
        Numbering::LowerAlpha => Numerals::LowerLatin,
        Numbering::UpperAlpha => Numerals::UpperLatin,
        Numbering::Decimal => Numerals::Arabic,
    }
}
