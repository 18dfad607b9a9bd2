//! What each HTML token does to the tree.

use super::look::{Look, dimension, float};
use super::role::code_language;
use super::{Element, Piece, Role, Tag, Token, Tree};
use crate::document::{Block, BlockKind, Caption, Figure, Inline, InlineKind, Label, Picture};
use crate::read::check_nesting;
use crate::source::{Concern, Problem, Span, limits};

/// Elements that print by their attributes alone, or not at all.
const EMPTY: [&str; 16] = [
    "area", "base", "br", "col", "colgroup", "embed", "hr", "img", "input", "link", "meta", "param", "progress",
    "source", "track", "wbr",
];

impl Tree<'_> {
    pub fn token(&mut self, token: Token, span: Span) -> Result<(), Problem> {
        match token {
            Token::Start(tag) => self.start(tag, span),
            Token::End(name) => self.end(&name, span)?,
            Token::Text(text) if self.within(|role| matches!(role, Role::Preformatted(_))) => self.text(&text, span),
            Token::Text(text) => self.text(&text.replace('\n', " "), span),
            Token::Comment(text) => self.comment(&text, span),
            Token::OpenComment => {
                let problem = Problem::warning(
                    Concern::Unclosed,
                    span,
                    "this comment is not closed, and hides the text after it",
                );
                self.sources.report(problem.hint("end it with `-->`"));
            }
        }
        Ok(())
    }

    /// Whether an element that is open passes `test`.
    pub fn within(&self, test: impl Fn(&Role) -> bool) -> bool {
        self.open.iter().any(|open| test(&open.element.role))
    }

    fn start(&mut self, tag: Tag, span: Span) {
        // Sound without controls shows nothing on the web either.
        let is_unseen =
            (tag.name == "audio" && !tag.has("controls")) || self.within(|role| matches!(role, Role::Hidden));
        if !is_unseen && matches!(&*tag.name, "audio" | "embed" | "iframe" | "object" | "source" | "video") {
            self.medium(&tag, span);
        }
        if EMPTY.contains(&&*tag.name) {
            return self.empty(&tag, span);
        }
        let Some(role) = Role::of(&tag, self.target) else { return self.unknown(&tag, span) };
        let is_icon = self.open.iter().any(|open| open.tag.as_deref() == Some("button"));
        if tag.name == "svg" && !is_icon && !is_unseen {
            let hint = "take the blank lines out of it, or move it to a file of its own";
            self.warn_once(
                Concern::NotRendered,
                "this `<svg>` is left out, as it is not one block of HTML".to_owned(),
                span,
                Some(hint),
            );
        }
        if tag.name == "code"
            && let Some(Role::Preformatted(language @ None)) = self.open.last_mut().map(|open| &mut open.element.role)
        {
            *language = code_language(&tag);
        }
        let look = if matches!(role, Role::Division) { Look::of_classes(&tag) } else { Look::of(&tag) };
        self.open_tag(&tag.name, Element { role, look, span });
        if let Some(open) = self.open.last_mut().filter(|open| tag.self_closing && open.element.span == span) {
            open.ended = true;
            self.close_from(self.open.len() - 1);
        }
    }

    /// Opens an element that the end tag `name` closes.
    pub fn open_tag(&mut self, name: &str, element: Element) {
        let span = element.span;
        if !element.role.is_inline() {
            self.end_implied("p");
        }
        self.end_implied(name);
        // Only an end tag tells true nesting from a run of stray start tags.
        if self.open.len() >= limits::NESTING {
            let message = format!("HTML tags more than {} levels deep are passed over", limits::NESTING);
            self.warn_once(Concern::Limit, message, span, Some("close the tags before this one"));
            self.too_deep.insert(name.to_owned());
            return;
        }
        self.enter(element, Some(name.to_owned()));
    }

    fn end(&mut self, name: &str, span: Span) -> Result<(), Problem> {
        if self.too_deep.contains(name) {
            return check_nesting(limits::NESTING + 1, span);
        }
        if name == "br" {
            self.inline(InlineKind::Break, span);
        }
        let is_heading = |name: &str| matches!(name.as_bytes(), [b'h', b'1'..=b'6']);
        let fits = |tag: &str| tag == name || (is_heading(tag) && is_heading(name));
        // A stray end tag in a cell does not reach out of its table.
        let mut reach = self
            .open
            .iter()
            .enumerate()
            .rev()
            .take_while(|(_, open)| name == "table" || open.tag.as_deref() != Some("table"));
        if let Some((at, _)) = reach.find(|(_, open)| !open.ended && open.tag.as_deref().is_some_and(fits)) {
            let open = &mut self.open[at];
            open.ended = true;
            open.element.span = open.element.span.to(span);
            if self.open[at..].iter().all(|open| open.tag.is_some()) {
                self.close_from(at);
            }
        }
        Ok(())
    }

    fn empty(&mut self, tag: &Tag, span: Span) {
        let mut look = Look::of(tag);
        (look.style, look.align) = (None, None);
        let at = self.open.len();
        self.enter(Element { role: Role::Phrase, look, span }, Some(tag.name.clone()));
        let number =
            |name: &str| tag.get(name).and_then(|value| value.parse::<f64>().ok()).filter(|value| value.is_finite());
        match (tag.name.as_str(), tag.get("type")) {
            ("br", _) => self.inline(InlineKind::Break, span),
            ("wbr", _) => self.text("\u{200B}", span),
            ("hr", _) => self.push(Piece::Block(Block::new(BlockKind::Rule, span))),
            ("img", _) => self.picture(tag, span),
            ("input", Some("checkbox" | "radio")) => self.text(if tag.has("checked") { "☑" } else { "☐" }, span),
            ("input", Some("hidden")) => {}
            ("input", _) => match tag.get("value") {
                Some(value) => self.text(value, span),
                None => self.inline(InlineKind::Blank(10.0), span),
            },
            ("progress", _) => {
                let share = number("value").unwrap_or(0.0) / number("max").filter(|max| *max > 0.0).unwrap_or(1.0);
                self.inline(InlineKind::Progress(share.clamp(0.0, 1.0)), span);
            }
            _ => {}
        }
        self.close_from(at);
    }

    fn picture(&mut self, tag: &Tag, span: Span) {
        let Some(address) = tag.get("src").or_else(|| tag.get("srcset")?.split([' ', ',']).next()) else {
            self.warn_once(Concern::MissingPicture, "this `<img>` has no `src`".to_owned(), span, None);
            return self.text(tag.get("alt").unwrap_or(""), span);
        };
        let picture = Picture {
            width: dimension(tag, "width"),
            height: dimension(tag, "height"),
            description: tag.get("alt").map(|text| text.replace('\n', " ")),
            ..Picture::new(address, self.base)
        };
        let content = tag.get("title").map(|title| Inline::text(title, span)).into_iter().collect();
        let figure = Figure { float: float(tag), caption: Caption { content, number: None }, ..Figure::new(picture) };
        Piece::picture(Box::new(figure), span)
            .filter(|_| !tag.is_for_dark_screens())
            .into_iter()
            .for_each(|piece| self.push(piece));
    }

    fn medium(&mut self, tag: &Tag, span: Span) {
        let Some(address) = tag.get("src").or(tag.get("data")) else { return };
        self.warn_once(Concern::Media, format!("`<{}>` cannot be printed, and becomes a link", tag.name), span, None);
        let words = Inline::text(tag.get("title").unwrap_or(address), span);
        self.inline(InlineKind::Link(Box::new(crate::document::Target::outside(address)), vec![words]), span);
        self.text(" ", span);
    }

    fn unknown(&mut self, tag: &Tag, span: Span) {
        if self.within(|role| matches!(role, Role::Hidden)) {
            return;
        }
        let hint = "to print it as it stands, put it in backticks or write `&lt;` for `<`";
        self.warn_once(
            Concern::UnknownMarkup,
            format!("the HTML tag `<{}>` is not known; its text is kept", tag.name),
            span,
            Some(hint),
        );
        // `Vec<T>` and `<your name>` were meant as text.
        if let Some(written) = tag.bare.as_ref().filter(|_| !self.is_ever_closed(&tag.name)) {
            self.text(&written.replace('\n', " "), span);
        } else if let Some(id) = tag.get("id") {
            self.inline(InlineKind::Anchor(Box::new(Label::plain(id)), None), span);
        }
    }

    pub fn is_ever_closed(&mut self, name: &str) -> bool {
        let text = self.text;
        let names = || text.split("</").skip(1).filter_map(|rest| rest.split(['>', ' ', '\n']).next());
        self.end_tags.get_or_insert_with(|| names().map(str::to_ascii_lowercase).collect()).contains(name)
    }

    fn comment(&mut self, text: &str, span: Span) {
        let Some(name) = text.trim().strip_prefix("messpress:").map(str::trim) else { return };
        match crate::read::layout_command(name, span) {
            Ok(kind) => self.push(Piece::Block(Block::new(kind, span))),
            Err(problem) => self.sources.report(problem),
        }
    }
}
