//! Every key of every look has an effect, and marks behind text are even and legible.

use crate::support::*;

const EVERYTHING: &str = "\
Text\n\n<!-- messpress: part -->\n\n# Part\n\n# One\n\nText[^a] and[^b].\n\n## Two\n\nText\n\n### Three\n\nText\n\n#### Four\n\nText\n\n\
##### Five\n\nText\n\n###### Six\n\nText\n\n# Again\n\nText\n\n- Item\n\nText\n\n> Quoted\n\nText\n\n```\ncode\n```\n\nText\n\n\
![Chart](chart.svg \"Caption\"){width=20%}\n\nText\n\n| Head | B |\n|-|-|\n| a cell | b |\n\nTable: Caption\n\nText\n\n\
> [!NOTE]\n> Aside\n\nText\n\n<!-- messpress: page-break -->\n\nText\n\n[^a]: Note\n\n[^b]: Note";

#[test]
fn every_key_of_every_look_changes_the_pages() {
    let looks = "titling byline part heading-1 heading-2 heading-3 heading-4 heading-5 heading-6 list quote quote-source \
                 code figure caption note table aside head foot";
    let keys = [
        ("font", "Source Sans 3", "DejaVu Sans Mono"),
        ("size", "7pt", "8pt"),
        ("line-height", "22pt", "26pt"),
        ("bold", "true", "false"),
        ("italic", "true", "false"),
        ("small-caps", "true", "false"),
        ("color", "red", "green"),
        ("align", "left", "right"),
        ("space-before", "30pt", "36pt"),
        ("space-after", "30pt", "36pt"),
        ("indent", "30pt", "36pt"),
        ("background", "yellow", "pink"),
        ("rule", "red", "green"),
    ];
    let base = job("a.md", EVERYTHING).add_text("b.mess", "~ Source\n| Said\n\nText");
    let settings = [("title", "Title"), ("author", "Author"), ("running-heads", "true"), ("page-numbers", "true")];
    let base = settings.iter().fold(base, |job, (key, value)| job.set(*key, *value));
    // Small capitals need a font that has them, in code too.
    let base = base.set("code-font", "serif").set("head-recto", "{title} | |").set("foot-recto", "page {page} | |");
    let base = base.set("paper", "600x2000pt").set("margin", "150pt");
    let mut idle = Vec::new();
    for look in looks.split_whitespace() {
        for (key, one, other) in keys {
            let key = format!("{look}.{key}");
            // A caption's own look outranks that of its figure.
            let base = base.clone().set("caption.size", "none").set("caption.line-height", "none");
            let pages = |value: &str| base.clone().set(&key, value).typeset().unwrap().snapshot();
            if pages(one) == pages(other) {
                idle.push(key);
            }
        }
    }
    assert_eq!(idle, [""; 0]);
}

#[test]
fn a_look_can_undo_what_it_inherits() {
    let job = job("a.mess", "| ## Upright\n| slanted").set("quote.italic", "true").set("heading-2.italic", "false");
    let fonts: Vec<String> =
        pages_of(&job.typeset().unwrap())[0].of_kind("text").iter().map(|run| run.fields[0].clone()).collect();
    assert_eq!(fonts, ["LibertinusSerif-Bold", "LibertinusSerif-Italic"]);
}

#[test]
fn a_heading_in_a_note_takes_the_scale_of_the_note() {
    let job = job("a.md", "## Big\n\nx[^a]\n\n[^a]: Note\n\n    ## Small").set("heading-2.size", "20pt");
    let page = &pages_of(&job.typeset().unwrap())[0];
    assert_eq!((page.of_kind("text")[0].height, page.of_kind("note").last().unwrap().height), (20.0, 16.6));
}

#[test]
fn a_highlight_and_a_spoiler_are_each_one_band_across_fonts() {
    let page = &pages_of(&job("a.md", "<mark>a `b` c<sup>2</sup></mark>").typeset().unwrap())[0];
    assert_eq!(page.of_kind("rule").len(), 1);
    assert_eq!(markless("''a ``b`` c''(spoiler)")[0].of_kind("spoiler").len(), 1);
}

#[test]
fn the_letters_of_a_pale_badge_are_darkened_and_an_exact_ground_is_kept() {
    let text = "{tag}('yellow')[pale] ?[dark](background='black')";
    let page = &pages_of(&job("a.plu", text).typeset().unwrap())[0];
    let color = |words: &str| page.marks.iter().find(|mark| mark.text == words).unwrap().fields[1].clone();
    assert!(color("pale").as_str() < "#909000" && color("dark") == "#ffffff", "{:?}", page.marks);
    assert_eq!(page.of_kind("rule")[1].fields[1], "#000000");
}

#[test]
fn a_formula_in_a_heading_is_set_in_the_running_head() {
    let job = job("a.md", "# On $\\alpha$\n\nx\n\n<!-- messpress: page-break -->\n\ny").set("running-heads", "true");
    let heads = pages_of(&job.typeset().unwrap())[1].of_kind("margin");
    assert!(heads.iter().any(|run| run.fields[0].contains("Math")) && heads.iter().all(|run| !run.text.contains('\\')));
}

#[test]
fn a_listing_has_its_title_numbers_and_marks() {
    let text = "```text title=\"boil.py\" linenums=\"9\" hl_lines=\"2\"\nfill\nheat\n```";
    let page = &pages_of(&job("a.md", text).set("markdown", "mkdocs").typeset().unwrap())[0];
    assert_eq!((page.text("text").as_str(), page.text("margin").as_str()), ("boil.py\nfill\nheat", "9\n10"));
    let (band, line) = (page.of_kind("rule").pop().unwrap(), page.of_kind("text").pop().unwrap());
    assert!(band.y < line.y && line.y < band.y + band.height && band.height < 14.0);
}
