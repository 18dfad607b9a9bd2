//! pulldown-cmark's events, to elements of the tree that HTML is built into as well.

use std::iter::Peekable;
use std::ops::Range;

use pulldown_cmark::{Alignment, BrokenLink, CodeBlockKind, Event, LinkType, Parser, Tag, TagEnd};

use super::attributes::{alert, heading_attributes, heading_braces, title_of};
use super::{Extension, Options, Passage, fence, math};
use crate::document::{
    Block, BlockKind, Caption, Figure, Inline, InlineKind, Label, Marker, Numerals, Picture, Style, Tone,
};
use crate::read::html::{self, Element, Piece, Role, Token, Tree, tone_named};
use crate::source::{Problem, Span};
use crate::style::Align;

pub(super) fn read(passage: &Passage, options: &Options, tree: &mut Tree) -> Result<(), Problem> {
    let spared = math::spare_dollars(passage, options.parser_options());
    let passage = spared.as_ref().unwrap_or(passage);
    let undefined = |link: BrokenLink| {
        options.references.get(&*link.reference).map(|name| (name.clone().into(), String::new().into()))
    };
    let parser = Parser::new_with_broken_link_callback(&passage.text, options.parser_options(), Some(undefined));
    let mut reader = Reader {
        events: parser.into_offset_iter().peekable(),
        passage,
        options,
        tree,
        columns: Vec::new(),
        column: 0,
        in_head: false,
        in_title: false,
        marker_end: 0,
        heading_tail: None,
    };
    while let Some((event, range)) = reader.events.next() {
        reader.event(event, range)?;
    }
    Ok(())
}

struct Reader<'a, 't, E: Iterator> {
    events: Peekable<E>,
    passage: &'a Passage,
    options: &'a Options,
    tree: &'a mut Tree<'t>,
    columns: Vec<Alignment>,
    column: usize,
    in_head: bool,
    /// On the first line of an alert.
    in_title: bool,
    /// Text before this offset is the marker of an alert.
    marker_end: usize,
    /// Braces that end the open heading and are part of its text.
    heading_tail: Option<Range<usize>>,
}

impl<'a, E: Iterator<Item = (Event<'a>, Range<usize>)>> Reader<'a, '_, E> {
    fn event(&mut self, event: Event<'a>, range: Range<usize>) -> Result<(), Problem> {
        let span = self.passage.span(range.clone());
        match event {
            Event::Start(tag) => self.start(tag, range, span)?,
            Event::End(tag) => self.end(tag),
            Event::Text(text) if range.start < self.marker_end => {
                let from = self.marker_end.min(range.end);
                self.tree.text(text.get(from - range.start..).unwrap_or(""), self.passage.span(from..range.end));
            }
            Event::Text(text) => self.tree.text(&text, span),
            Event::Code(text) => {
                let margin = range.len().saturating_sub(text.len()) / 2;
                let text = Inline::text(&*text, self.passage.span(range.start + margin..range.end - margin));
                self.tree.push(Piece::Inline(Inline::styled(Style::with(|style| style.code = true), vec![text], span)));
            }
            Event::InlineMath(tex) => self.tree.inline(math::inline(&tex), span),
            Event::DisplayMath(tex) => self.tree.push(Piece::Block(math::equation(&tex, span))),
            Event::Html(text) | Event::InlineHtml(text) => self.html(&Passage::new(&text, span))?,
            Event::FootnoteReference(key) => self.tree.inline(InlineKind::NoteReference(key.to_lowercase()), span),
            Event::SoftBreak | Event::HardBreak if self.in_title && matches!(self.tree.role(), Some(Role::Caption)) => {
                self.in_title = false;
                self.tree.close();
                self.tree.open(Element::new(Role::Division, span))?;
            }
            Event::SoftBreak => self.tree.text(" ", span),
            Event::HardBreak => self.tree.inline(InlineKind::Break, span),
            Event::Rule => self.tree.push(Piece::Block(Block::new(BlockKind::Rule, span))),
            Event::TaskListMarker(done) => self.tree.check(done),
        }
        Ok(())
    }

    fn start(&mut self, tag: Tag<'a>, range: Range<usize>, span: Span) -> Result<(), Problem> {
        let role = match tag {
            Tag::Paragraph | Tag::MetadataBlock(_) => Role::Division,
            Tag::Heading { level, .. } => return self.heading(level as usize, range, span),
            Tag::BlockQuote(_) => return self.quote(span),
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => return self.code(&info, span),
            Tag::CodeBlock(CodeBlockKind::Indented) => return self.code("", span),
            Tag::HtmlBlock => {
                let lines = self.verbatim();
                return self.html(&lines);
            }
            Tag::List(first) => {
                let first = first.map_or(Marker::Bullet, |number| Marker::Number(number, Numerals::Arabic));
                Role::List { first, reversed: false }
            }
            Tag::Item => Role::Item(None),
            Tag::FootnoteDefinition(key) => Role::Note(key.to_lowercase()),
            Tag::DefinitionList => Role::Definitions,
            Tag::DefinitionListTitle => Role::Term,
            Tag::DefinitionListDefinition => Role::Description,
            Tag::Table(columns) => {
                self.columns = columns;
                Role::Table
            }
            Tag::TableHead | Tag::TableRow => {
                (self.column, self.in_head) = (0, tag == Tag::TableHead);
                Role::Row
            }
            Tag::TableCell => return self.cell(span),
            Tag::Emphasis => return self.tree.open(Element::styled(|style| style.italic = true, span)),
            Tag::Strong => return self.tree.open(Element::styled(|style| style.bold = true, span)),
            Tag::Strikethrough => return self.tree.open(Element::styled(|style| style.strike = true, span)),
            Tag::Superscript | Tag::Subscript => Role::Phrase,
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
                Role::Link((self.tree.target)(&format!("mailto:{dest_url}")))
            }
            Tag::Link { dest_url, .. } => Role::Link((self.tree.target)(&dest_url)),
            Tag::Image { dest_url, title, .. } => {
                let content = if title.is_empty() { Vec::new() } else { vec![Inline::text(&*title, span)] };
                let picture = Picture::new(&*dest_url, self.tree.base);
                let caption = Caption { content, number: None };
                Role::Picture(Box::new(Figure { caption, ..Figure::new(picture) }))
            }
        };
        self.tree.open(Element::new(role, span))
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Paragraph => self.in_title = false,
            TagEnd::Heading(_) => {
                if let Some(tail) = self.heading_tail.take() {
                    self.tree.text(&self.passage.text[tail.clone()], self.passage.span(tail));
                }
            }
            _ => {}
        }
        self.tree.close();
    }

    fn heading(&mut self, level: usize, range: Range<usize>, span: Span) -> Result<(), Problem> {
        let source = &self.passage.text[range.clone()];
        let braces = heading_braces(source);
        let attributes = braces.and_then(heading_attributes);
        if let (Some(braces), None) = (braces, &attributes)
            && let Some(at) = source.rfind(braces)
        {
            self.heading_tail = Some(range.start + source[..at].trim_end().len()..range.start + at + braces.len());
        }
        let attributes = attributes.unwrap_or_default();
        let numbered = !attributes.iter().any(|word| matches!(*word, "-" | ".unnumbered"));
        let mut element = Element::new(Role::Heading { level, numbered }, span);
        element.look.labels = attributes.iter().filter_map(|word| word.strip_prefix('#')).map(Label::plain).collect();
        if let Some(language) = attributes.iter().find_map(|word| word.strip_prefix("lang=")) {
            let language = Some(language.trim_matches(['"', '\'']).to_owned());
            element.look.style = Some(Box::new(Style { language, ..Style::default() }));
        }
        self.tree.open(element)
    }

    fn quote(&mut self, span: Span) -> Result<(), Problem> {
        let found = match self.events.peek() {
            Some((Event::Start(Tag::Paragraph), range)) if self.options.has(Extension::Alerts) => {
                alert(&self.passage.text[range.start..range.end]).zip(Some(range.start))
            }
            _ => None,
        };
        let Some((alert, start)) = found else { return self.tree.open(Element::new(Role::Quote, span)) };
        // The title takes the place of the paragraph until its line ends.
        self.events.next();
        (self.in_title, self.marker_end) = (true, start + alert.length);
        let marker = self.passage.span(start..self.marker_end);
        self.tree.open(Element::new(Role::Aside(alert.tone), span))?;
        self.tree.open(Element::new(Role::Caption, marker))?;
        self.tree.text(&alert.title.unwrap_or_default(), marker);
        Ok(())
    }

    fn cell(&mut self, span: Span) -> Result<(), Problem> {
        let mut element = Element::new(Role::Cell { header: self.in_head, columns: 1, rows: 1 }, span);
        element.look.align = match self.columns.get(self.column) {
            Some(Alignment::Left) => Some(Align::Left),
            Some(Alignment::Center) => Some(Align::Center),
            Some(Alignment::Right) => Some(Align::Right),
            Some(Alignment::None) | None => None,
        };
        self.column += 1;
        self.tree.open(element)
    }

    /// The lines of the code or HTML block that has just started, to its end.
    fn verbatim(&mut self) -> Passage {
        let mut lines = Passage::default();
        while let Some((Event::Text(text) | Event::Html(text), range)) = self.events.next() {
            if self.passage.text.get(range.clone()) == Some(&text) {
                lines.copy(self.passage, range);
            } else {
                lines.push(&text, self.passage.span(range));
            }
        }
        lines
    }

    fn code(&mut self, info: &str, span: Span) -> Result<(), Problem> {
        let lines = self.verbatim();
        let block = match fence::language(info) {
            Some("math") => math::equation(&lines.text, span),
            Some("admonish") => return self.admonition(info, &lines, span),
            _ => {
                let mut code = fence::code(info, &lines, self.options);
                if code.text_span.is_nowhere() {
                    code.text_span = span;
                }
                Block::new(BlockKind::Code(Box::new(code)), span)
            }
        };
        self.tree.push(Piece::Block(block));
        Ok(())
    }

    /// The fence of mdbook-admonish, which holds Markdown.
    fn admonition(&mut self, info: &str, lines: &Passage, span: Span) -> Result<(), Problem> {
        let kind = info.split_whitespace().nth(1).filter(|word| !word.contains(['=', '"'])).unwrap_or("note");
        let title = fence::title(info).or(info.split('"').nth(1)).map_or_else(|| title_of(kind), str::to_owned);
        self.tree.sources.charge(lines.text.len(), span)?;
        self.tree.open(Element::new(Role::Aside(tone_named(kind).unwrap_or(Tone::Plain)), span))?;
        self.caption(&title, span)?;
        read(lines, self.options, self.tree)?;
        self.tree.close();
        Ok(())
    }

    fn html(&mut self, html: &Passage) -> Result<(), Problem> {
        for (token, range) in html::tokens(&html.text) {
            let span = html.span(range.clone());
            let caption = match &token {
                // Line by line, as the marks of a quotation or list may lie between the lines.
                Token::Text(text) if text.contains('\n') && html.text.get(range.clone()) == Some(text) => {
                    let mut start = range.start;
                    for line in text.split_inclusive('\n') {
                        self.tree.token(Token::Text(line.to_owned()), html.span(start..start + line.len()))?;
                        start += line.len();
                    }
                    continue;
                }
                Token::Start(tag) if tag.name == "listing" => listing_caption(tag),
                _ => None,
            };
            self.tree.token(token, span)?;
            caption.map_or(Ok(()), |caption| self.caption(&caption, span))?;
        }
        Ok(())
    }

    /// Adds a caption that an attribute at `span` gives in Markdown.
    fn caption(&mut self, markdown: &str, span: Span) -> Result<(), Problem> {
        self.tree.sources.charge(markdown.len(), span)?;
        self.tree.open(Element::new(Role::Caption, span))?;
        read(&Passage::new(markdown, span), self.options, self.tree)?;
        self.tree.close();
        Ok(())
    }
}

/// The caption of a `<Listing>`, as *The Rust Programming Language* writes them.
fn listing_caption(tag: &html::Tag) -> Option<String> {
    match (tag.get("number"), tag.get("caption")) {
        (Some(number), Some(caption)) => Some(format!("<a id=\"listing-{number}\"></a>Listing {number}: {caption}")),
        (Some(number), None) => Some(format!("<a id=\"listing-{number}\"></a>Listing {number}")),
        (None, caption) => caption.map(str::to_owned),
    }
}
