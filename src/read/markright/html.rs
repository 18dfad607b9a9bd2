//! Writes what was read as the HTML of the specification.

use super::inlines::ELEMENTS;
use crate::document::{Block, BlockKind, Code, Inline, InlineKind, Style};

/// One line for each block.
pub(super) fn html(blocks: &[Block]) -> String {
    let mut out = String::new();
    for block in blocks {
        match &block.kind {
            BlockKind::Paragraph(content) => element("p", content, &mut out),
            BlockKind::Heading(heading) => element(&format!("h{}", heading.level), &heading.content, &mut out),
            BlockKind::Code(code) => fenced(code, &mut out),
            _ => continue,
        }
        out.push('\n');
    }
    out
}

fn element(name: &str, content: &[Inline], out: &mut String) {
    out.extend(["<", name, ">"]);
    for inline in content {
        match &inline.kind {
            InlineKind::Text(text) => out.push_str(&escape(text)),
            InlineKind::Styled(style, inner) => {
                let known = ELEMENTS.iter().find(|known| Style::with(known.change) == **style);
                element(known.map_or("span", |known| known.html), inner, out);
            }
            _ => {}
        }
    }
    out.extend(["</", name, ">"]);
}

fn fenced(code: &Code, out: &mut String) {
    out.push_str("<pre><code");
    if let Some(language) = &code.language {
        out.extend([" class=\"language-", &escape(language).replace('"', "&quot;"), "\""]);
    }
    let words: Vec<&str> = code.text.split_ascii_whitespace().collect();
    out.extend([">", &escape(&words.join(" ")), "</code></pre>"]);
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
