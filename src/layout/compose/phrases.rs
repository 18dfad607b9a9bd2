//! Collecting inline components into the text of a paragraph.

use std::borrow::Cow;
use std::sync::Arc;

use super::Composer;
use crate::document::{self, Inline, InlineKind, NoteId, Ruby, Script, Target, plain_text};
use crate::layout::geometry::Region;
use crate::layout::math;
use crate::layout::picture::{fitted, wanted_size};
use crate::layout::text::{Content, Fragment, Object, Room, Text, destination_of, visible_control};
use crate::layout::type_style::{Background, TypeStyle};
use crate::page::{Destination, Item, Mark, Role, Shape, Tag};
use crate::source::{Concern, Problem, Span};
use crate::style::{Color, Length};

/// What an inline takes from those round it.
#[derive(Clone)]
pub(in crate::layout) struct Phrase<'a> {
    pub style: TypeStyle<'a>,
    pub parent: Tag,
    pub link: Option<(Destination, Tag)>,
    /// What its paragraph has, which no object may exceed.
    pub room: Region,
}

impl<'a> Phrase<'a> {
    pub fn new(style: &TypeStyle<'a>, parent: Tag, room: Region) -> Phrase<'a> {
        Phrase { style: style.clone(), parent, link: None, room }
    }

    /// An object in a line leaves a third of the page to the lines round it.
    fn largest_object(&self) -> Region {
        Region { height: self.room.height * 2 / 3, ..self.room }
    }

    /// The same for an address, which breaks at its punctuation and takes no hyphen.
    fn for_address(&self) -> Phrase<'a> {
        let mut phrase = self.clone();
        (phrase.style.literal, phrase.style.hyphenate, phrase.style.features.old_style) = (true, false, false);
        phrase
    }
}

impl<'a> Composer<'a, '_> {
    pub fn phrases(&mut self, content: &'a [Inline], text: &mut Text<'a>, phrase: &Phrase<'a>) {
        // The count of fragments while the last is plain text of this phrase.
        let mut open = None;
        let mut add_plain = |composer: &mut Self, words: &str, text: &mut Text<'a>, span: Span| {
            if open == Some(text.fragments.len()) {
                return text.extend(words, span);
            }
            composer.add(words, text, phrase, span);
            open = Some(text.fragments.len());
        };
        for (index, inline) in content.iter().enumerate() {
            let (cx, span) = (self.cx, inline.span);
            match &inline.kind {
                InlineKind::Text(words) => {
                    let words = self.tidy(words, &text.string, &phrase.style, span);
                    let mut done = 0;
                    for address in addresses_in(&words).filter(|_| !phrase.style.literal) {
                        if address.start > done {
                            add_plain(self, &words[done..address.start], text, span.slice(done..address.start));
                        }
                        self.add(&words[address.clone()], text, &phrase.for_address(), span.slice(address.clone()));
                        done = address.end;
                    }
                    if done < words.len() {
                        add_plain(
                            self,
                            &words[done..],
                            text,
                            if done == 0 { span } else { span.slice(done..words.len()) },
                        );
                    }
                }
                InlineKind::Styled(change, inner) => {
                    let style = phrase.style.with_named(change, cx).with(change, span, cx);
                    let mut next = Phrase { style, ..phrase.clone() };
                    if next.style.language != phrase.style.language {
                        next.parent =
                            self.structure.add(Role::Language(next.style.language.clone()), next.parent, span);
                    }
                    if change.code {
                        next.parent = self.structure.add(Role::Code, next.parent, span);
                    }
                    if change.ruby == Some(Ruby::Whole) {
                        self.ruby(inner, text, &next);
                    } else {
                        self.phrases(inner, text, &next);
                    }
                }
                InlineKind::Link(target, inner) => {
                    let mut next = phrase.clone();
                    if self.link(&mut next, target, || plain_text(inner), span) && next.style.color == text.style.color
                    {
                        next.style.color = cx.settings.link_color.unwrap_or(next.style.color);
                    }
                    if matches!(&inner[..], [Inline { kind: InlineKind::Text(words), .. }] if is_address(words)) {
                        next = next.for_address();
                    }
                    self.phrases(inner, text, &next);
                }
                InlineKind::LineEnd { .. } if cx.settings.reflow => {
                    let next = content[index + 1..]
                        .first()
                        .map(|next| plain_text(std::slice::from_ref(next)))
                        .unwrap_or_default();
                    let runs_on = text.string.ends_with(crate::text::is_ideographic)
                        && next.starts_with(crate::text::is_ideographic);
                    if !(runs_on || text.string.is_empty() || text.string.ends_with([' ', '\n'])) {
                        add_plain(self, " ", text, span);
                    }
                }
                InlineKind::Break | InlineKind::LineEnd { shown: true } => add_plain(self, "\n", text, span),
                InlineKind::LineEnd { shown: false } => {}
                InlineKind::Call { note, first, marked } => self.call(*note, *first, *marked, text, phrase, span),
                InlineKind::Math(tex) => self.formula(tex, text, phrase, span),
                InlineKind::Picture(picture) => self.picture(picture, text, phrase, span),
                InlineKind::Anchor(_, anchor) => text.anchors.extend(anchor.map(|anchor| (text.string.len(), anchor))),
                InlineKind::PageOf(target) => match **target {
                    Target::Anchor(anchor) => {
                        let mut next = phrase.clone();
                        self.link(&mut next, target, || "page".to_owned(), span);
                        self.add(&cx.folios[anchor.0 as usize], text, &next, span).content = Content::PageOf(anchor);
                    }
                    // Binding has warned of it.
                    Target::Broken => drop(self.add("?", text, phrase, span)),
                    _ => {
                        cx.report(Problem::warning(
                            Concern::BrokenReference,
                            span,
                            "this has no page, for it is not in the document",
                        ));
                        self.add("?", text, phrase, span);
                    }
                },
                InlineKind::Blank(ems) => {
                    let width = phrase.style.size.scaled(ems.clamp(0.5, 200.0)).min(phrase.room.width);
                    let rule =
                        Item::fill(Length::ZERO, phrase.style.size / 8, width, Length::POINT / 2, Color(90, 90, 90));
                    self.add_object(
                        Object { width, items: vec![rule], ..Object::default() },
                        "x",
                        Tag::ARTIFACT,
                        text,
                        phrase,
                        span,
                    );
                }
                InlineKind::Progress(share) => {
                    let (width, height) = ((phrase.style.size * 8).min(phrase.room.width), phrase.style.size / 2);
                    let bar = |width: Length, color: Color| {
                        Item::new(Length::ZERO, -height, width, height, Mark::Shape(Shape::Pill, color))
                    };
                    let color = cx.settings.link_color.unwrap_or(Color(70, 70, 70));
                    let items = vec![bar(width, color.tint(18)), bar(width.scaled(share.clamp(0.0, 1.0)), color)];
                    let tag = self.structure.add(
                        Role::Figure { description: Some(format!("{:.0}%", share * 100.0)) },
                        phrase.parent,
                        span,
                    );
                    self.add_object(
                        Object { width, above: height, items, ..Object::default() },
                        "x",
                        tag,
                        text,
                        phrase,
                        span,
                    );
                }
                InlineKind::NoteReference(_)
                | InlineKind::Note(_)
                | InlineKind::Reference(_)
                | InlineKind::NumberOf(_)
                | InlineKind::Index(_)
                | InlineKind::Citation(_) => {
                    unreachable!("binding replaces these")
                }
            }
        }
    }

    /// Adds `words` as they are.
    pub fn add<'t>(
        &mut self,
        words: &str,
        text: &'t mut Text<'a>,
        phrase: &Phrase<'a>,
        span: Span,
    ) -> &'t mut Fragment<'a> {
        let follows_tab = text.fragments.last().is_some_and(|last| matches!(last.room, Room::Tab(_)));
        let fragment = text.push(words, &phrase.style, span, self.structure.add(Role::Content, phrase.parent, span));
        (fragment.link, fragment.glued) = (phrase.link.clone(), follows_tab);
        if phrase.style.ground.is_some_and(Background::is_padded) {
            fragment.room = Room::Padded(phrase.style.size * 7 / 20);
        }
        fragment
    }

    /// `stand_in` is what the rules for line breaks and direction see in the object's place.
    fn add_object(
        &mut self,
        object: Object,
        stand_in: &str,
        tag: Tag,
        text: &mut Text<'a>,
        phrase: &Phrase<'a>,
        span: Span,
    ) {
        let fragment = text.push(stand_in, &phrase.style, span, tag);
        (fragment.link, fragment.content) = (phrase.link.clone(), Content::Object(object));
    }

    /// Makes `phrase` a link, if `target` leads anywhere.
    pub fn link(
        &mut self,
        phrase: &mut Phrase<'a>,
        target: &Target,
        words: impl FnOnce() -> String,
        span: Span,
    ) -> bool {
        let Some(destination) = destination_of(target) else { return false };
        let description = match &destination {
            Destination::Url(url) => url.to_string(),
            Destination::Anchor(_) => words(),
        };
        phrase.parent = self.structure.add(Role::Link { description }, phrase.parent, span);
        phrase.link = Some((destination, phrase.parent));
        true
    }

    fn call(&mut self, id: NoteId, first: bool, marked: bool, text: &mut Text<'a>, phrase: &Phrase<'a>, span: Span) {
        let (cx, at) = (self.cx, text.string.len());
        let note = &cx.document.notes[id.0 as usize];
        if marked {
            let mark = cx.settings.note_call.replace("{n}", &note.number);
            let mut style = TypeStyle { underline: false, strike: false, ground: None, ..phrase.style.clone() };
            style.features = Default::default();
            if cx.settings.superiors
                && mark.bytes().all(|byte| byte.is_ascii_digit())
                && style.face(cx).has_feature(b"sups")
            {
                style.features.superior = true;
            } else {
                style = style.script(Script::Super, cx);
            }
            // Bare numbers side by side would read as one.
            let follows_call = text.fragments.last().is_some_and(|last| {
                last.glued
                    && last.style.features == style.features
                    && last.style.size == style.size
                    && last.link.is_some()
            });
            if follows_call && mark.starts_with(|c: char| c.is_ascii_digit()) {
                // Fonts have superior figures, but seldom a superior comma.
                let plain = TypeStyle { features: Default::default(), ..style.clone() };
                let style = if style.features.superior { plain.script(Script::Super, cx) } else { plain };
                self.add(",", text, &Phrase { style, ..phrase.clone() }, span).glued = true;
            }
            let mut next =
                Phrase { style, parent: self.structure.add(Role::Reference, phrase.parent, span), ..phrase.clone() };
            self.link(&mut next, &Target::Anchor(note.anchor), || mark.clone(), span);
            self.add(&mark, text, &next, span).glued = true;
        }
        if first {
            text.anchors.push((at, note.call));
            let parent = phrase
                .link
                .as_ref()
                .and_then(|(_, link)| link.index())
                .map_or(phrase.parent, |link| self.structure.elements[link].parent);
            text.notes.extend(self.note(id, parent).map(|note| (at, note)));
        }
    }

    fn formula(&mut self, tex: &str, text: &mut Text<'a>, phrase: &Phrase<'a>, span: Span) {
        match math::inline(tex, &phrase.style, phrase.room.width, span, self.cx) {
            Some(parts) => {
                let tag = self.structure.add(Role::Formula { source: tex.to_owned() }, phrase.parent, span);
                let count = parts.len();
                for (index, part) in parts.into_iter().enumerate() {
                    let part = part.within(phrase.largest_object(), span, self.cx);
                    self.add_object(part, if index + 1 < count { "x\u{200B}" } else { "x" }, tag, text, phrase, span);
                }
            }
            None => {
                let source = Phrase { style: phrase.style.code(self.cx), ..phrase.clone() };
                let words = self.tidy(tex, &text.string, &source.style, span);
                self.add(&words, text, &source, span);
            }
        }
    }

    fn picture(&mut self, picture: &document::Picture, text: &mut Text<'a>, phrase: &Phrase<'a>, span: Span) {
        let cx = self.cx;
        let Some(loaded) = picture.loaded.map(|id| &cx.pictures[id.0 as usize]) else { return };
        let wanted = wanted_size(picture, loaded, phrase.style.size, phrase.room);
        let (width, height) = fitted(loaded, wanted, phrase.largest_object(), span, cx);
        // A small picture sits on the middle of the letters, like a badge; a large one on the baseline.
        let below = if height < phrase.style.size * 2 {
            ((height - phrase.style.size * 3 / 5) / 2).positive()
        } else {
            Length::ZERO
        };
        let item = Item::new(Length::ZERO, below - height, width, height, Mark::Picture(Arc::clone(loaded)));
        let description = picture.alternative().map(str::to_owned);
        let tag = self.structure.add(Role::Figure { description }, phrase.parent, span);
        let margin = phrase.style.size / 6;
        self.add_object(
            Object { width, above: height - below + margin, below, items: vec![item] },
            "\u{FFFC}",
            tag,
            text,
            phrase,
            span,
        );
    }

    /// Collapses white space after `before`, and shows control characters.
    pub fn tidy<'w>(&self, words: &'w str, before: &str, style: &TypeStyle<'a>, span: Span) -> Cow<'w, str> {
        let after_space = before.is_empty() || before.ends_with([' ', '\n']);
        let bytes = words.as_bytes();
        // Without an early exit these loops vectorise.
        let is_odd = |byte: u8| (byte < b' ') | (byte == 0x7F) | (byte == 0xC2);
        let has_odd = bytes.iter().fold(false, |found, byte| found | is_odd(*byte));
        if !(has_odd
            || (after_space && words.starts_with(' '))
            || words.contains("  ")
            || words.contains('\u{2028}')
            || words.contains('\u{2029}'))
        {
            return Cow::Borrowed(words);
        }
        let mut tidied = String::with_capacity(words.len());
        let mut previous = before.chars().next_back().unwrap_or('\n');
        for (at, c) in words.char_indices() {
            match c {
                ' ' | '\t' | '\n' | '\u{B}' | '\u{C}' => {
                    if !matches!(previous, ' ' | '\n') || (style.features.verbatim && previous == ' ') {
                        tidied.push(' ');
                    }
                }
                '\u{85}' | '\u{2028}' | '\u{2029}' => tidied.push('\n'),
                _ if c.is_control() => tidied.push(visible_control(c, span.slice(at..at + 1), self.cx)),
                _ => tidied.push(c),
            }
            previous = tidied.chars().next_back().unwrap_or(previous);
        }
        Cow::Owned(tidied)
    }
}

fn is_address(words: &str) -> bool {
    !words.contains(' ') && (words.contains("://") || words.contains('@') || words.starts_with("www."))
}

/// Where bare web and mail addresses stand in `words`.
fn addresses_in(words: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
    let has_any = words.contains("://") || words.contains("www.") || words.contains('@');
    let is_part = |c: char| c.is_ascii_graphic();
    let runs = if has_any { words } else { "" }.split(move |c: char| !is_part(c));
    runs.filter(|run| is_address(run.trim_start_matches(['(', '<', '['])) && run.contains('.')).map(move |run| {
        let start = run.as_ptr().addr() - words.as_ptr().addr();
        start..start + run.len()
    })
}
