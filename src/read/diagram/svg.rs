//! Making a picture for paper of the SVG that was drawn for a browser.

use std::fmt::Write;

use usvg::roxmltree::{Document, Node, ParsingOptions};

use super::fit::Bounds;
use super::sketch::{Failure, is_monospaced};

/// Shadows, tool tips, motion, and HTML that has SVG text beside it.
const LEFT_OUT: [&str; 9] =
    ["animate", "animateTransform", "clipPath", "desc", "filter", "foreignObject", "image", "script", "title"];
/// The class of a line of text that merman has made from a label in HTML.
const HTML_LINE: &str = "merman-foreignobject-fallback-text";
/// How many dates have room on an axis.
const DATES: usize = 6;
/// The bytes of labels that describe a diagram to a reader who cannot see it.
const DESCRIPTION_BYTES: usize = 600;

/// An SVG picture whose text is in the two generic families and is never clipped.
pub(super) struct Picture {
    frame: Bounds,
    /// The root element from after its size to its end.
    rest: String,
    /// What the author gave as its accessible title and description.
    summary: Vec<String>,
    labels: Vec<String>,
}

impl Picture {
    pub fn new(svg: &str) -> Result<Picture, Failure> {
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document = Document::parse_with_options(svg, options).map_err(|error| Failure::new(error.to_string()))?;
        let root = document.root_element();
        let frame = root.attribute("viewBox").and_then(|text| text.parse::<svgtypes::ViewBox>().ok());
        let frame = frame.ok_or_else(|| Failure::new("it is empty"))?;
        // The style sheet selects by the root's identifier.
        let mut rest =
            format!(r#" id="{}" font-family="sans-serif">"#, escaped(root.attribute("id").unwrap_or("root")));
        root.children().for_each(|child| write_node(child, &mut rest));
        let named = |node: &Node, names: &[&str]| names.contains(&node.tag_name().name());
        Ok(Picture {
            frame: Bounds { left: frame.x, top: frame.y, width: frame.w, height: frame.h },
            rest: rest + "</svg>",
            summary: root.children().filter(|child| named(child, &["title", "desc"])).filter_map(words).collect(),
            labels: root.descendants().filter(|node| named(node, &["text"])).filter_map(words).collect(),
        })
    }

    pub fn whole(&self) -> String {
        self.cropped(Bounds { left: 0.0, top: 0.0, ..self.frame })
    }

    /// The part that `ink` gives from the top left corner of the whole.
    pub fn cropped(&self, ink: Bounds) -> String {
        let Bounds { width, height, .. } = ink;
        let (left, top) = (self.frame.left + ink.left, self.frame.top + ink.top);
        let size =
            format!(r#"width="{width:.2}" height="{height:.2}" viewBox="{left:.2} {top:.2} {width:.2} {height:.2}""#);
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size}{}"#, self.rest)
    }

    /// Alternative text: the author's, or else the labels.
    pub fn description(&self) -> String {
        if !self.summary.is_empty() {
            return self.summary.join(". ");
        }
        let labels = self.labels.join(", ");
        let kept = &labels[..labels.floor_char_boundary(DESCRIPTION_BYTES)];
        if kept.is_empty() { "Diagram".to_owned() } else { format!("Diagram: {kept}") }
    }
}

fn words(element: Node) -> Option<String> {
    let texts = element.descendants().filter(Node::is_text).filter_map(|node| node.text());
    Some(texts.flat_map(str::split_whitespace).collect::<Vec<&str>>().join(" ")).filter(|words| !words.is_empty())
}

fn write_node(node: Node, out: &mut String) {
    if node.is_text() {
        let text = node.text().unwrap_or_default();
        let parent = node.parent().unwrap_or(node);
        let is_style = parent.tag_name().name() == "style";
        let text = if parent.attribute("class") == Some(HTML_LINE) { unindented(text) } else { text };
        return out.push_str(&escaped(&if is_style { restyled(text) } else { text.to_owned() }));
    }
    let name = node.tag_name().name();
    // A book has no today for a Gantt chart to mark.
    if !node.is_element()
        || LEFT_OUT.contains(&name)
        || node.attribute("class") == Some("today")
        || is_crowded_date(node)
    {
        return;
    }
    write!(out, "<{name}").expect("a string takes any text");
    for attribute in node.attributes() {
        let (key, value) = match attribute.name() {
            "clip-path" | "filter" => continue,
            "href" if name != "use" => continue,
            "space" => ("xml:space", attribute.value().to_owned()),
            "font-family" => ("font-family", generic_family(attribute.value()).to_owned()),
            "style" => ("style", restyled(attribute.value())),
            key if attribute.namespace().is_none() || key == "href" => (key, attribute.value().to_owned()),
            _ => continue,
        };
        write!(out, r#" {key}="{}""#, escaped(&value)).expect("a string takes any text");
    }
    out.push('>');
    node.children().for_each(|child| write_node(child, out));
    write!(out, "</{name}>").expect("a string takes any text");
}

/// Whether it is a date on the axis of a Gantt chart that must give way to its neighbours.
fn is_crowded_date(node: Node) -> bool {
    let is_tick = |node: &Node| node.attribute("class") == Some("tick");
    let Some(tick) = node.parent().filter(|parent| is_tick(parent) && node.tag_name().name() == "text") else {
        return false;
    };
    let (before, after) =
        (tick.prev_siblings().filter(is_tick).count() - 1, tick.next_siblings().filter(is_tick).count());
    before % (before + after).div_ceil(DATES) != 0
}

/// A line of a label without the indentation that it had in the source, which a browser would not show.
pub(super) fn unindented(line: &str) -> &str {
    if line.starts_with("  ") { line.trim_ascii_start() } else { line }
}

fn generic_family(families: &str) -> &'static str {
    if is_monospaced(families) { "monospace" } else { "sans-serif" }
}

/// CSS with generic font families, and without what refers to the elements that are left out.
fn restyled(css: &str) -> String {
    let mut out = String::with_capacity(css.len());
    for piece in css.split_inclusive([';', '{', '}']) {
        let declaration = piece.trim_end_matches([';', '}']);
        match declaration.split_once(':').map(|(property, value)| (property.trim(), value)) {
            Some(("font-family", families)) => out.extend(["font-family:", generic_family(families)]),
            Some(("clip-path" | "filter", _)) => out.push_str("filter:none"),
            // The deeper branches of a mind map have such widths, which a browser passes over.
            Some(("stroke-width", width)) if width.starts_with('-') => out.push_str("stroke-width:2"),
            _ => out.push_str(declaration),
        }
        out.push_str(&piece[declaration.len()..]);
    }
    out
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fonts_become_generic_and_nothing_is_clipped_or_hidden() {
        let css = "a{font-family:Courier New;stroke-width:-4}b{filter:url(#f)}";
        let body =
            r#"<g clip-path="url(#c)"><title>tip</title><text font-family="Arial">font-family: x &lt;</text></g>"#;
        let picture = Picture::new(&format!(r#"<svg viewBox="5 5 10 10"><style>{css}</style>{body}</svg>"#)).unwrap();
        let css = "a{font-family:monospace;stroke-width:2}b{filter:none}";
        let body = r#"<g><text font-family="sans-serif">font-family: x &lt;</text></g>"#;
        assert!(picture.whole().ends_with(&format!("<style>{css}</style>{body}</svg>")), "{}", picture.whole());
        assert_eq!(picture.description(), "Diagram: font-family: x <");
    }
}
