//! Turning the elements that hayagriva makes into components.

use hayagriva::citationberg::taxonomy::Locator;
use hayagriva::citationberg::{FontStyle, FontVariant, FontWeight, TextDecoration, VerticalAlign};
use hayagriva::{ElemChild, ElemMeta, Entry, Formatted};
use rustc_hash::FxHashMap;

use super::Works;
use crate::document::split::{leading_text, take_front};
use crate::document::{AnchorId, Cite, Inline, InlineKind, Script, Style, Target, emphasized};
use crate::source::{Span, limits};

/// What is left of the punctuation round a field that a work lacks, and what it should be.
const SLIPS: [(&str, &str); 4] = [(",.", "."), (",)", ")"), (".”.", ".”"), (",”,", ",”")];

/// A cite of a work that is known.
pub(super) struct Known<'a> {
    pub cite: &'a Cite,
    pub entry: &'a Entry,
    pub place: Option<(Locator, String)>,
    /// The words after the place.
    pub suffix: &'a str,
    /// Whether the author's name stands in the sentence, or was not wanted.
    pub omits_author: bool,
}

pub(super) struct Writer<'a> {
    /// Those of the request that is being answered.
    pub cites: &'a [Known<'a>],
    /// The places of the works in the bibliography, if cites are to lead there.
    pub anchors: Option<&'a FxHashMap<&'a str, AnchorId>>,
    /// The words before the first cite. They stay first though the style sorts the cites.
    pub prefix: &'a str,
    pub span: Span,
}

impl Writer<'_> {
    /// One for what cites nothing, such as a line of the bibliography.
    pub const PLAIN: Writer<'static> = Writer { cites: &[], anchors: None, prefix: "", span: Span::NOWHERE };

    pub fn write(mut self, children: &[ElemChild]) -> Vec<Inline> {
        let mut content = Vec::new();
        self.children(children, &mut content);
        mend(&mut content);
        content
    }

    fn children(&mut self, children: &[ElemChild], content: &mut Vec<Inline>) {
        for child in children {
            match child {
                ElemChild::Text(text) => append(self.text(text), content),
                ElemChild::Link { text, url } if self.anchors.is_none() && is_web_address(url) => {
                    content.push(Inline::new(
                        InlineKind::Link(Box::new(Target::Url(url.clone())), vec![self.text(text)]),
                        self.span,
                    ));
                }
                ElemChild::Link { text, .. } => content.push(self.text(text)),
                ElemChild::Markup(tex) => content.push(Inline::new(InlineKind::Math(tex.clone()), self.span)),
                ElemChild::Elem(element) => match element.meta {
                    Some(ElemMeta::Entry(index)) if index < self.cites.len() => {
                        self.cite(index, &element.children.0, content)
                    }
                    _ => {
                        content.extend(element.display.map(|_| Inline::text(" ", self.span)));
                        self.children(&element.children.0, content);
                    }
                },
                ElemChild::Transparent { .. } => {}
            }
        }
    }

    /// One work of a citation, between the author's own words.
    fn cite(&mut self, index: usize, children: &[ElemChild], content: &mut Vec<Inline>) {
        let (known, mut own) = (&self.cites[index], Vec::new());
        let mut children = children.to_vec();
        let is_cut = known.omits_author && remove_names(&mut children);
        self.children(&children, &mut own);
        mend(&mut own);
        if is_cut {
            let text = leading_text(&own, u8::MAX.into());
            take_front(&mut own, text.len() - text.trim_start_matches([',', ' ']).len());
        }
        let prefixes = [std::mem::take(&mut self.prefix), if index > 0 { &known.cite.prefix } else { "" }];
        for prefix in prefixes.into_iter().filter(|prefix| !prefix.is_empty()) {
            content.extend(emphasized(prefix, self.span).into_iter().chain([Inline::text(" ", self.span)]));
        }
        match self.anchors.and_then(|anchors| anchors.get(known.cite.key.as_str())).filter(|_| !own.is_empty()) {
            Some(anchor) => {
                content.push(Inline::new(InlineKind::Link(Box::new(Target::Anchor(*anchor)), own), self.span))
            }
            None => content.append(&mut own),
        }
        content.extend(known.suffix.starts_with(char::is_whitespace).then(|| Inline::text(" ", self.span)));
        content.extend(emphasized(known.suffix, self.span));
    }

    fn text(&self, Formatted { text, formatting }: &Formatted) -> Inline {
        let style = Style {
            italic: formatting.font_style == FontStyle::Italic,
            small_caps: formatting.font_variant == FontVariant::SmallCaps,
            bold: formatting.font_weight == FontWeight::Bold,
            underline: formatting.text_decoration == TextDecoration::Underline,
            script: match formatting.vertical_align {
                VerticalAlign::Sup => Some(Script::Super),
                VerticalAlign::Sub => Some(Script::Sub),
                _ => None,
            },
            ..Style::default()
        };
        if style == Style::default() {
            return Inline::text(text, self.span);
        }
        Inline::styled(style, vec![Inline::text(with_et_al(text), self.span)], self.span)
    }
}

/// Adds `inline`, joined to any plain text before it.
fn append(inline: Inline, content: &mut Vec<Inline>) {
    match (content.last_mut().map(|last| &mut last.kind), &inline.kind) {
        (Some(InlineKind::Text(before)), InlineKind::Text(text)) => before.push_str(text),
        _ => content.push(inline),
    }
}

/// Makes "et al." of the authors who were left out, and of the "and" before them.
fn with_et_al(text: &str) -> String {
    let mut parts = text.split(Works::OTHERS);
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |before, after| {
        let before = before.trim_end();
        let is_and = |word: &str| word == "&" || word.chars().all(char::is_lowercase);
        let names = before.rsplit_once(' ').filter(|(_, word)| is_and(word)).map_or(before, |(names, _)| names);
        format!("{names} et\u{A0}al.{}", after.strip_prefix('.').unwrap_or(after))
    })
}

fn mend(content: &mut [Inline]) {
    for inline in content {
        if let InlineKind::Text(text) = &mut inline.kind {
            *text = mended(text);
        }
    }
}

fn mended(text: &str) -> String {
    let text = SLIPS.iter().fold(with_et_al(text), |text, (slip, right)| text.replace(slip, right));
    // A volume without its issue leaves a space before the colon. One after a word is French, and stays.
    let after_volume = |part: &str| {
        part.strip_suffix(" : ").filter(|it| it.ends_with(|c: char| c.is_ascii_digit())).map(|it| format!("{it}: "))
    };
    text.split_inclusive(" : ").map(|part| after_volume(part).unwrap_or_else(|| part.to_owned())).collect()
}

fn is_web_address(url: &str) -> bool {
    url.len() <= limits::ADDRESS_BYTES && (url.starts_with("https://") || url.starts_with("http://"))
}

/// Takes out the first names, if there are any.
fn remove_names(children: &mut [ElemChild]) -> bool {
    children.iter_mut().any(|child| match child {
        ElemChild::Elem(element) if matches!(element.meta, Some(ElemMeta::Names(_))) => {
            element.children.0.clear();
            true
        }
        ElemChild::Elem(element) => remove_names(&mut element.children.0),
        _ => false,
    })
}
