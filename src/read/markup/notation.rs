//! Writes the tree as JSON or XML.

use super::tree::{Element, Kind, Node, TAB};
use crate::source::Problem;

/// An element is an array of its tag and its children. Each child of the body has a line.
pub(super) fn json(element: &Element) -> String {
    let mut out = String::new();
    write_json(element, &mut out);
    out
}

fn write_json(element: &Element, out: &mut String) {
    out.push_str(&format!("[\"{}\"", element.kind.name()));
    for run in element.children.chunk_by(|a, b| a.element().is_none() && b.element().is_none()) {
        out.push_str(if element.kind == Kind::Body { ",\n " } else { ", " });
        if let [Node::Element(child)] = run {
            write_json(child, out);
        } else {
            let pieces =
                run.iter().filter_map(|node| if let Node::Text(text, _) = node { Some(&**text) } else { None });
            out.push_str(&serde_json::Value::from(pieces.collect::<String>().replace('\t', TAB)).to_string());
        }
    }
    out.push(']');
}

/// No white space is added, since an XML reader would take it for text.
pub(super) fn xml(element: &Element) -> Result<String, Problem> {
    let mut out = String::new();
    write_xml(element, &mut out)?;
    Ok(out)
}

fn write_xml(element: &Element, out: &mut String) -> Result<(), Problem> {
    let name = xml_name(&element.kind.name());
    out.extend(["<", &name, ">"]);
    for child in &element.children {
        match child {
            Node::Element(child) => write_xml(child, out)?,
            Node::Text(text, span) => {
                for (offset, c) in text.char_indices() {
                    match c {
                        '&' => out.push_str("&amp;"),
                        '<' => out.push_str("&lt;"),
                        '>' => out.push_str("&gt;"),
                        '\t' => out.push_str(TAB),
                        '\0'..='\u{8}' | '\u{b}'..' ' | '\u{fffe}' | '\u{ffff}' => {
                            let message = format!("XML cannot hold the character U+{:04X}", u32::from(c));
                            return Err(Problem::error(span.slice(offset..offset + c.len_utf8()), message));
                        }
                        _ => out.push(c),
                    }
                }
            }
        }
    }
    out.extend(["</", &name, ">"]);
    Ok(())
}

/// Spells as `_x002B_` each character that a tag may have and an XML name may not.
fn xml_name(tag: &str) -> String {
    let mut name = String::new();
    for c in tag.chars() {
        let is_letter = c.is_ascii_alphabetic()
            || matches!(c, '\u{c0}'..='\u{2ff}' | '\u{370}'..='\u{1fff}' | '\u{2c00}'..='\u{effff}');
        if is_letter || (!name.is_empty() && matches!(c, '0'..='9' | '-' | '.' | '_')) {
            name.push(c);
        } else {
            name.push_str(&format!("_x{:04X}_", u32::from(c)));
        }
    }
    name
}
