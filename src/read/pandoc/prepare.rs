//! Putting a word processor's file into terms that pandoc knows, before it reads it.
//!
//! pandoc knows a Word style by its name alone. Publishers' templates and many authors have styles of their own
//! for headings and code, which would all come out as plain paragraphs. Those are renamed in a copy of the file.

use rustc_hash::FxHashMap;
use usvg::roxmltree::{Document, Node};

use super::Format;
use super::package::Package;

/// The names that templates give to headings, without spaces, for each level from the first.
const HEADINGS: [&[&str]; 4] = [
    &[
        "chapter",
        "chaptertitle",
        "chapterhead",
        "chapterheading",
        "appendixtitle",
        "frontmattertitle",
        "backmattertitle",
    ],
    &["heada", "ahead", "headafirst", "sectiontitle", "sectionheading", "subhead", "subheading"],
    &["headb", "bhead", "headbfirst"],
    &["headc", "chead", "headcfirst"],
];
/// A style of code needs one of these words and a font of fixed width, since whole novels are typed in Courier.
const CODE_WORDS: [&str; 5] = ["code", "literal", "listing", "preformatted", "verbatim"];
const FIXED_FONTS: [&str; 4] = ["mono", "courier", "consol", "menlo"];
/// Word's outline has the levels 0 to 8, and gives 9 to body text.
const OUTLINE_LEVELS: usize = 9;
/// How far a chain of styles that are based on each other is followed.
const GENERATIONS: usize = 16;

/// A copy of the file that pandoc will read better, if there is one.
pub(super) fn for_pandoc(package: &mut Package, format: Format) -> Option<Vec<u8>> {
    let (name, change): (_, fn(&str) -> Option<String>) = match format {
        Format::Docx => ("word/styles.xml", with_known_styles),
        Format::Odt => ("content.xml", with_plain_rows),
        _ => return None,
    };
    let xml = String::from_utf8(package.member(name).ok()?).ok()?;
    package.with_member(name, change(&xml).filter(|changed| *changed != xml)?.as_bytes())
}

/// pandoc drops the rows of a table that are marked as its heading.
fn with_plain_rows(content: &str) -> Option<String> {
    Some(content.replace("<table:table-header-rows>", "").replace("</table:table-header-rows>", ""))
}

fn with_known_styles(xml: &str) -> Option<String> {
    if !is_shallow(xml) {
        return None;
    }
    let document = Document::parse(xml).ok()?;
    let styles = || document.root_element().children().filter(|node| node.tag_name().name() == "style");
    let by_id: FxHashMap<&str, Node> =
        styles().filter_map(|style| Some((attribute(style, "styleId")?, style))).collect();
    let (mut renamed, mut done) = (String::new(), 0);
    for style in styles() {
        let base = |style: &Node| by_id.get(property(*style, "basedOn", "val")?).copied();
        let lineage: Vec<Node> = std::iter::successors(Some(style), base).take(GENERATIONS).collect();
        let Some((element, known)) = element(style, "name").zip(known_name(&lineage)) else { continue };
        let Some(value) = element.attributes().find(|it| it.name() == "val").map(|it| it.range_value()) else {
            continue;
        };
        renamed.extend([&xml[done..value.start], &known]);
        done = value.end;
    }
    Some(renamed + &xml[done..])
}

/// The XML parser recurses. Styles are a few levels deep.
fn is_shallow(xml: &str) -> bool {
    let mut depth = 0usize;
    html5gum::Tokenizer::new(xml).flatten().all(|token| {
        match token {
            html5gum::Token::StartTag(tag) => depth += usize::from(!tag.self_closing),
            html5gum::Token::EndTag(_) => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth <= crate::source::limits::NESTING
    })
}

/// What pandoc calls the first style of `lineage`, each of which is based on the next.
fn known_name(lineage: &[Node]) -> Option<String> {
    let inherited = |element, key| lineage.iter().find_map(|style| property(*style, element, key));
    let name = property(lineage[0], "name", "val")?.to_lowercase().replace([' ', '-', '_'], "");
    let font = inherited("rFonts", "ascii").unwrap_or_default().to_lowercase();
    let is_code = CODE_WORDS.iter().any(|word| name.contains(word)) && FIXED_FONTS.iter().any(|it| font.contains(it));
    match attribute(lineage[0], "type")? {
        "character" if is_code => Some("Verbatim Char".to_owned()),
        "paragraph" if is_code => Some("Source Code".to_owned()),
        "paragraph"
            if !matches!(&*name, "title" | "subtitle" | "tocheading" | "normal") && !name.starts_with("heading") =>
        {
            let in_outline = inherited("outlineLvl", "val").and_then(|level| level.parse::<usize>().ok());
            let level = HEADINGS.iter().position(|names| names.contains(&&*name)).or(in_outline)?;
            (level < OUTLINE_LEVELS).then(|| format!("heading {}", level + 1))
        }
        _ => None,
    }
}

fn element<'a, 'x>(style: Node<'a, 'x>, name: &str) -> Option<Node<'a, 'x>> {
    style.descendants().find(|node| node.tag_name().name() == name)
}

fn attribute<'a>(element: Node<'a, '_>, name: &str) -> Option<&'a str> {
    element.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

fn property<'a>(style: Node<'a, '_>, name: &str, key: &str) -> Option<&'a str> {
    attribute(element(style, name)?, key)
}

#[cfg(test)]
mod tests {
    use super::with_known_styles;

    #[test]
    fn styles_of_headings_and_code_get_pandocs_names() {
        let courier = r#"<rPr><rFonts ascii="Courier New"/></rPr>"#;
        for (kind, name, rest, expected) in [
            ("paragraph", "Chapter Title", "", "heading 1"),
            ("paragraph", "Mine", r#"<pPr><outlineLvl val="2"/></pPr>"#, "heading 3"),
            ("paragraph", "Mine", r#"<pPr><outlineLvl val="9"/></pPr>"#, "Mine"),
            ("paragraph", "Title", r#"<pPr><outlineLvl val="0"/></pPr>"#, "Title"),
            ("paragraph", "CodeWide", r#"<basedOn val="fixed"/>"#, "Source Code"),
            ("character", "Literal", courier, "Verbatim Char"),
            ("paragraph", "Manuscript", courier, "Manuscript"),
            ("paragraph", "Code Caption", r#"<basedOn val="own"/>"#, "Code Caption"),
        ] {
            let styles = |name: &str| {
                let own = format!(r#"<style type="{kind}" styleId="own"><name val="{name}"/>{rest}</style>"#);
                format!(r#"<styles><style styleId="fixed">{courier}</style>{own}</styles>"#)
            };
            assert_eq!(with_known_styles(&styles(name)), Some(styles(expected)));
        }
    }
}
