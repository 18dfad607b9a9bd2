//! Cutting a run of inline components in two, through whatever styles and links lie across the cut.

use super::{Inline, InlineKind};

/// The text that `content` starts with, up to the first thing that is not plain text: a break, a formula or code.
pub(super) fn leading_text(content: &[Inline], most: usize) -> String {
    fn gather(content: &[Inline], most: usize, text: &mut String) -> bool {
        content.iter().all(|inline| match &inline.kind {
            InlineKind::Text(words) => {
                text.push_str(&words[..words.floor_char_boundary(most.saturating_sub(text.len()))]);
                text.len() + char::MAX.len_utf8() <= most
            }
            InlineKind::Styled(style, _) if style.code || style.spoiler || style.script.is_some() => false,
            InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => gather(inner, most, text),
            kind => matches!(kind, InlineKind::Anchor(..) | InlineKind::Index(_) | InlineKind::Call { .. }),
        })
    }
    let mut text = String::new();
    gather(content, most, &mut text);
    text
}

/// Takes the first `bytes` of its [`leading_text`] off `content`.
pub(super) fn take_front(content: &mut Vec<Inline>, mut bytes: usize) -> Vec<Inline> {
    take(content, &mut bytes)
}

fn take(content: &mut Vec<Inline>, left: &mut usize) -> Vec<Inline> {
    let (mut whole, mut cut) = (0, None);
    for inline in content.iter_mut() {
        if *left == 0 {
            break;
        }
        let span = inline.span;
        match &mut inline.kind {
            InlineKind::Text(text) if text.len() > *left => {
                inline.span = span.slice(*left..(span.end - span.start) as usize);
                cut = Some(Inline::text(text.drain(..*left).collect::<String>(), span.slice(0..*left)));
                *left = 0;
            }
            InlineKind::Text(text) => *left -= text.len(),
            InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => {
                let front = take(inner, left);
                if inner.is_empty() {
                    *inner = front;
                } else {
                    cut = Some(inline.with_content(front));
                }
            }
            _ => {}
        }
        whole += usize::from(cut.is_none());
    }
    content.drain(..whole).chain(cut).collect()
}

/// The lines of `content`, which end at each component that `ends_line`.
pub(super) fn into_lines(content: Vec<Inline>, ends_line: &impl Fn(&InlineKind) -> bool) -> Vec<Vec<Inline>> {
    let mut lines = vec![Vec::new()];
    for mut inline in content {
        let pieces = match &mut inline.kind {
            kind if ends_line(kind) => vec![None, None],
            InlineKind::Styled(_, inner) | InlineKind::Link(_, inner) => {
                let parts = into_lines(std::mem::take(inner), ends_line).into_iter().enumerate();
                let piece = |(index, part): (usize, Vec<Inline>)| {
                    let span = if index == 0 { inline.span } else { part.first()?.span };
                    Some(Inline { span, ..inline.with_content(part) })
                };
                parts.map(piece).collect()
            }
            _ => vec![Some(inline)],
        };
        for (index, piece) in pieces.into_iter().enumerate() {
            lines.extend((index > 0).then(Vec::new));
            lines.last_mut().expect("there is always a line").extend(piece);
        }
    }
    lines
}

impl Inline {
    /// The same style or link, round other content.
    fn with_content(&self, content: Vec<Inline>) -> Inline {
        let kind = match &self.kind {
            InlineKind::Link(target, _) => InlineKind::Link(target.clone(), content),
            InlineKind::Styled(style, _) => InlineKind::Styled(style.clone(), content),
            _ => InlineKind::Styled(Box::default(), content),
        };
        Inline::new(kind, self.span)
    }
}
