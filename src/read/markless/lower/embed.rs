//! Embeds to figures, listings and, for what a page cannot show, links.

use encoding_rs::Encoding;

use super::super::tree::{Embed, Medium, Parameter};
use super::super::url;
use super::Lowering;
use crate::document::{Block, BlockKind, Caption, Code, Figure, Inline, InlineKind, Label, Picture, Target};
use crate::source::{Concern, Problem, Refusal, Span};

/// The parameters of a source embed.
#[derive(Default)]
struct Excerpt {
    language: Option<String>,
    encoding: Option<&'static Encoding>,
    skipped: usize,
    last: Option<usize>,
    count: Option<usize>,
}

impl Lowering<'_> {
    pub(super) fn embed(&mut self, embed: Embed, span: Span) -> Result<Block, Problem> {
        let Embed { medium, target, parameters } = embed;
        let mut picture = Picture::new(target, span.file);
        let (mut float, mut link, mut caption, mut labels) = (None, None, Caption::default(), Vec::new());
        let mut excerpt = Excerpt::default();
        for (parameter, span) in parameters {
            match (parameter, medium) {
                (Parameter::Label(name), _) => labels.push(Label::plain(name)),
                (Parameter::Caption(content), _) => caption.content = self.inlines(content),
                (Parameter::Description(text), _) => picture.description = Some(text).filter(|text| !text.is_empty()),
                (Parameter::Float(side), Some(Medium::Image | Medium::Source)) => float = Some(side),
                (Parameter::Width(extent), Some(Medium::Image | Medium::Source)) => picture.width = Some(extent),
                (Parameter::Height(extent), Some(Medium::Image)) => picture.height = Some(extent),
                (Parameter::Link(target), Some(Medium::Image)) => link = Some(target),
                (Parameter::Language(name), Some(Medium::Source)) => excerpt.language = Some(name),
                (Parameter::Encoding(encoding), Some(Medium::Source)) => excerpt.encoding = Some(encoding),
                (Parameter::Start(lines), Some(Medium::Source)) => excerpt.skipped = lines,
                (Parameter::End(line), Some(Medium::Source)) => (excerpt.last, excerpt.count) = (Some(line), None),
                (Parameter::Count(lines), Some(Medium::Source)) => (excerpt.last, excerpt.count) = (None, Some(lines)),
                // Options have no effect, as on a code block. What becomes a link has its own warning.
                (Parameter::Options(_), Some(Medium::Source)) | (_, None | Some(Medium::Video | Medium::Audio)) => {}
                (_, Some(medium)) => {
                    let message = format!("this parameter has no effect on an embed of type `{}`", medium.name());
                    self.sources.report(Problem::warning(Concern::IgnoredOption, span, message));
                }
            }
        }
        let kind = match medium {
            Some(Medium::Image) => BlockKind::Figure(Box::new(Figure { float, caption, link, ..Figure::new(picture) })),
            Some(Medium::Source) => match self.listing(&picture.address, excerpt, span)? {
                Some(code) => BlockKind::Code(Box::new(Code {
                    caption,
                    float,
                    keep_together: true,
                    width: picture.width,
                    ..code
                })),
                None => stand_in(&picture, caption, span),
            },
            Some(medium) => {
                let message = format!("a page cannot play {}; `{}` becomes a link", medium.name(), picture.address);
                self.sources.report(Problem::warning(Concern::Media, span, message));
                stand_in(&picture, caption, span)
            }
            None => stand_in(&picture, caption, span),
        };
        Ok(Block { labels, ..Block::new(kind, span) })
    }

    /// The lines of the file `name`; or nothing, with a warning, if it is not to be had.
    fn listing(&mut self, name: &str, excerpt: Excerpt, span: Span) -> Result<Option<Code>, Problem> {
        let path = self.sources.beside(span.file, name);
        let obstacle = match (!url::has_scheme(name)).then(|| self.sources.root.admit(&path, span)) {
            Some(Ok(real)) => (!real.is_file()).then(|| format!("`{name}` is not a file")),
            Some(Err(Refusal::Outside(problem))) => return Err(problem),
            Some(Err(Refusal::Unreadable(problem))) => Some(problem.message),
            None => Some(format!("`{name}` is remote and is not fetched")),
        };
        if let Some(obstacle) = obstacle {
            self.sources.report(Problem::warning(
                Concern::MissingInclude,
                span,
                format!("{obstacle}; it becomes a link"),
            ));
            return Ok(None);
        }
        let file = self.sources.include(&path, excerpt.encoding, span)?;
        let whole = self.sources.text(file);
        let after = |lines: usize| whole.split_inclusive('\n').take(lines).map(str::len).sum::<usize>();
        let last = excerpt.count.map(|count| count.saturating_add(excerpt.skipped)).or(excerpt.last);
        let start = after(excerpt.skipped);
        let lines = &whole[start..last.map_or(whole.len(), after).max(start)];
        if lines.is_empty() && !whole.is_empty() {
            let message = format!("`start` and `end` leave none of the {} lines of `{name}`", whole.lines().count());
            self.sources.report(Problem::warning(Concern::MissingInclude, span, message));
        }
        let text = lines.strip_suffix('\n').unwrap_or(lines).to_owned();
        let text_span = Span::new(file, start..start + text.len());
        Ok(Some(Code { language: excerpt.language, text, text_span, ..Code::default() }))
    }
}

/// A link in the place of an embed, with the caption under it.
fn stand_in(embedded: &Picture, caption: Caption, span: Span) -> BlockKind {
    let words = Inline::text(embedded.description.as_ref().unwrap_or(&embedded.address), span);
    let link = InlineKind::Link(Box::new(Target::outside(&embedded.address)), vec![words]);
    BlockKind::stand_in(Inline::new(link, span), caption, None)
}
