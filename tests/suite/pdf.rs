//! The PDF's structure, and the rules of the standards that bear on it.

use lopdf::{Dictionary, Document, Object};

use crate::support::*;

pub const VARIED: &str = "# Title\n\n### Skipped[^n]\n\nText with a [link](https://example.org/é), `code`, $x^2$ and <span lang=de>Wort</span>.\n\n\
    - item\n\n> quoted\n\n```\nfirst\nsecond\n```\n\n| H | I |\n|-|-|\n| a | |\n\n![A chart](chart.svg \"Caption\")\n\n![Boats](harbour.png)\n\n[^n]: A note.\n";

fn open(job: messpress::Job) -> Document {
    Document::load_mem(&job.typeset().unwrap_or_else(|error| panic!("{error}")).pdf().unwrap()).unwrap()
}

fn varied(standard: &str) -> Document {
    open(
        job("a.md", VARIED)
            .set("title", "T <&>")
            .set("author", "Ü")
            .set("date", "2026-03-14")
            .set("toc", "true")
            .set("page-numbers", "true")
            .set("pdf-standard", standard),
    )
}

fn at<'d>(pdf: &'d Document, from: &'d Dictionary, path: &str) -> &'d Object {
    let (first, rest) = path.split_once('/').map_or((path, None), |(first, rest)| (first, Some(rest)));
    let found =
        pdf.dereference(from.get(first.as_bytes()).unwrap_or_else(|_| panic!("no {first} in {from:?}"))).unwrap().1;
    rest.map_or(found, |rest| at(pdf, found.as_dict().unwrap(), rest))
}

fn spelt(object: &Object) -> String {
    object
        .as_name()
        .map_or_else(|_| lopdf::decode_text_string(object).unwrap(), |name| String::from_utf8_lossy(name).into_owned())
}

fn xmp(pdf: &Document) -> String {
    let stream = at(pdf, pdf.catalog().unwrap(), "Metadata").as_stream().unwrap();
    assert!(!stream.dict.has(b"Filter"));
    String::from_utf8(stream.content.clone()).unwrap()
}

fn dictionaries(pdf: &Document) -> impl Iterator<Item = &Dictionary> {
    pdf.objects.values().filter_map(|object| object.as_dict().ok())
}

/// The tree of elements as `P(Link Code)`.
fn outline(pdf: &Document, element: &Dictionary) -> String {
    let kids = at(pdf, element, "K")
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|kid| pdf.get_dictionary(kid.as_reference().ok()?).ok());
    let inner: Vec<String> = kids.map(|kid| outline(pdf, kid)).collect();
    spelt(at(pdf, element, "S")) + &if inner.is_empty() { String::new() } else { format!("({})", inner.join(" ")) }
}

#[test]
fn the_structure_follows_the_manuscript_and_skips_no_heading_level() {
    let pdf = varied("ua-1");
    assert_eq!(
        outline(&pdf, at(&pdf, pdf.catalog().unwrap(), "StructTreeRoot/K").as_dict().unwrap()),
        "Document(P P P H1 TOC(TOCI(Reference(Link))) H1 H2(Reference(Link) Note(Lbl(Link) P)) P(Link Code Formula Span) \
         L(LI(Lbl LBody(P))) BlockQuote(P) P(Code) Table(TR(TH(P) TH(P)) TR(TD(P) TD)) Div(Figure Caption) Figure)"
    );
    let of_role = |role: &str| {
        dictionaries(&pdf).find(|element| element.get(b"S").is_ok_and(|name| spelt(name) == role)).unwrap()
    };
    let facts = [
        ("Figure", "Alt"),
        ("Formula", "Alt"),
        ("TH", "A/Scope"),
        ("Span", "Lang"),
        ("Note", "ID"),
        ("L", "A/ListNumbering"),
    ];
    assert_eq!(
        facts.map(|(role, key)| spelt(at(&pdf, of_role(role), key))),
        ["A chart", "x^2", "Column", "de", "note-0000001", "Disc"]
    );
}

#[test]
fn short_rows_are_filled_round_spans_and_headings_in_notes_follow_the_tree() {
    let tags = |text: &str| {
        let pdf = open(job("a.md", text));
        let outline = outline(&pdf, at(&pdf, pdf.catalog().unwrap(), "StructTreeRoot/K").as_dict().unwrap());
        outline.split(|c: char| !c.is_alphanumeric()).map(str::to_owned).collect::<Vec<String>>()
    };
    let table = tags("<table><tr><td>a<td>b<td rowspan=2>c<td>d<tr><td>e</table>");
    assert_eq!(table.iter().filter(|tag| *tag == "TD").count(), 7);
    let notes = tags("# A\n\n## B\n\nc[^x]\n\n[^x]: d[^y]\n\n    ### E\n\n[^y]: # F");
    assert_eq!(notes.iter().filter(|tag| tag.starts_with('H')).collect::<Vec<_>>(), ["H1", "H2", "H1", "H2"]);
}

#[test]
fn all_content_is_tagged_or_an_artifact_and_every_id_has_its_parent() {
    let pdf = varied("ua-1");
    let parents = at(&pdf, pdf.catalog().unwrap(), "StructTreeRoot/ParentTree/Nums").as_array().unwrap();
    for (index, id) in pdf.page_iter().enumerate() {
        let (mut depth, mut ids) = (0, 0);
        for operation in pdf.get_and_decode_page_content(id).unwrap().operations {
            match operation.operator.as_str() {
                "BMC" | "BDC" => depth += 1,
                "EMC" => depth -= 1,
                "TJ" | "f" | "S" | "Do" => assert!(depth > 0, "{operation:?} is unmarked"),
                _ => {}
            }
            ids += operation
                .operands
                .iter()
                .filter(|operand| operand.as_dict().is_ok_and(|properties| properties.has(b"MCID")))
                .count();
        }
        assert_eq!((depth, ids), (0, parents[index * 2 + 1].as_array().unwrap().len()));
        assert_eq!(spelt(at(&pdf, pdf.get_dictionary(id).unwrap(), "Tabs")), "S");
    }
    let links: Vec<&Dictionary> = dictionaries(&pdf).filter(|object| object.has_type(b"Annot")).collect();
    assert!(links.len() >= 4);
    for link in links {
        let owner = parents[at(&pdf, link, "StructParent").as_i64().unwrap() as usize * 2 + 1].as_reference().unwrap();
        assert_eq!(spelt(at(&pdf, pdf.get_dictionary(owner).unwrap(), "S")), "Link");
        assert!(!spelt(at(&pdf, link, "Contents")).is_empty() && at(&pdf, link, "F").as_i64().unwrap() == 4);
        assert!(link.has(b"Dest") || spelt(at(&pdf, link, "A/URI")) == "https://example.org/%C3%A9");
    }
}

#[test]
fn an_archival_and_accessible_file_says_so_and_has_what_that_needs() {
    let pdf = varied("a-2a, ua-1");
    let (catalog, xmp) = (pdf.catalog().unwrap(), xmp(&pdf));
    for part in [
        "<pdfaid:part>2<",
        "<pdfaid:conformance>A<",
        "<pdfuaid:part>1<",
        "<pdfaSchema:prefix>pdfuaid<",
        "T &lt;&amp;&gt;",
        "2026-03-14T00:00:00Z",
    ] {
        assert_has(&xmp, part);
    }
    assert_eq!(
        ["Info/Title", "Info/Author", "Info/CreationDate"].map(|path| spelt(at(&pdf, &pdf.trailer, path))),
        ["T <&>", "Ü", "D:20260314000000Z"]
    );
    assert!(
        ["MarkInfo/Marked", "ViewerPreferences/DisplayDocTitle"]
            .iter()
            .all(|path| at(&pdf, catalog, path).as_bool().unwrap())
    );
    let intent = at(&pdf, catalog, "OutputIntents").as_array().unwrap()[0].as_dict().unwrap();
    assert_eq!(
        (spelt(at(&pdf, intent, "S")), spelt(at(&pdf, catalog, "Lang"))),
        ("GTS_PDFA1".to_owned(), "en".to_owned())
    );
    assert_eq!(
        &at(&pdf, intent, "DestOutputProfile").as_stream().unwrap().decompressed_content().unwrap()[12..20],
        b"mntrRGB "
    );
    assert_eq!(at(&pdf, &pdf.trailer, "ID").as_array().unwrap().len(), 2);
    let descriptors: Vec<&Dictionary> =
        dictionaries(&pdf).filter(|object| object.has_type(b"FontDescriptor")).collect();
    assert!(descriptors.len() > 3 && descriptors.iter().all(|font| font.has(b"FontFile2") || font.has(b"FontFile3")));
}

#[test]
fn a_plain_file_claims_no_standard_and_has_no_date() {
    let pdf = open(job("a.md", VARIED));
    assert!(!["pdfaid", "pdfuaid", "pdfxid", "Date"].iter().any(|claim| xmp(&pdf).contains(claim)));
    assert!(!pdf.catalog().unwrap().has(b"OutputIntents"));
    assert!(!open(job("a.md", VARIED).set("tagged", "false")).catalog().unwrap().has(b"StructTreeRoot"));
}

#[test]
fn a_print_file_has_its_intent_boxes_and_no_annotations() {
    let pdf = open(
        job("a.md", VARIED)
            .set("title", "T")
            .set("date", "2026-03-14")
            .set("pdf-standard", "x-4")
            .set("bleed", "9pt")
            .set("pad-pages", "4"),
    );
    assert_has(xmp(&pdf), "<pdfxid:GTS_PDFXVersion>PDF/X-4<");
    let intent = at(&pdf, pdf.catalog().unwrap(), "OutputIntents").as_array().unwrap()[0].as_dict().unwrap();
    assert_eq!(
        &at(&pdf, intent, "DestOutputProfile").as_stream().unwrap().decompressed_content().unwrap()[12..20],
        b"prtrCMYK"
    );
    assert_eq!((pdf.version.as_str(), pdf.page_iter().count()), ("1.6", 4));
    let page = pdf.get_dictionary(pdf.page_iter().next().unwrap()).unwrap();
    let bounds = |name: &str| {
        at(&pdf, page, name).as_array().unwrap().iter().map(|side| side.as_float().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!([bounds("TrimBox"), bounds("BleedBox")], [[9.0, 9.0, 409.0, 529.0], [0.0, 0.0, 418.0, 538.0]]);
    assert!(!page.has(b"Annots") && at(&pdf, page, "Resources/ColorSpace/DefaultRGB").as_array().is_ok());
}

#[test]
fn what_cannot_meet_a_standard_fails_at_its_place() {
    let refusal = |standard: &str, text: &str| {
        job("a.mess", text).set("pdf-standard", standard).typeset().unwrap_err().to_string()
    };
    assert_has(refusal("ua-1", "text"), "PDF/UA-1 needs a title");
    assert_has(refusal("x-4", "! set title T"), "PDF/X-4 needs a date");
    assert_has(refusal("a-2a", "text\n[ image chart.svg ]"), "a.mess:2:1: error: PDF/A-2a needs a description");
    assert_has(refusal("a-3b", "ab \u{13000}"), "a.mess:1:4: error: PDF/A-3b needs a glyph for U+13000");
    assert_has(refusal("a-2a", "! set tagged false"), "needs `tagged = true`");
    assert_has(
        refusal(
            "a-2b",
            "[ image data:image/svg+xml\\,<svg xmlns='http://www.w3.org/2000/svg'><text y='9'>\u{13000}</text></svg> ]",
        ),
        "needs a glyph for every character",
    );
}

#[test]
fn print_has_a_cover_to_the_bleed_addresses_as_notes_and_a_warning_of_coarse_pictures() {
    let text = "! set cover harbour.png\n! set bleed 9pt\n! set link-notes true\nSee ''this''(https://example.org/x).";
    let typeset = job("a.mess", text).typeset().unwrap();
    let pages = pages_of(&typeset);
    let cover = &pages[0].of_kind("picture")[0];
    assert!(cover.x <= -9.0 && cover.y == -9.0 && cover.height == 538.0);
    assert_eq!(pages[1].text("note"), "1: https://example.org/x");
    assert_has(messages(typeset.diagnostics()), "the cover `harbour.png` will print at 80 dpi");
}

#[test]
fn the_outline_nests_and_page_labels_match_the_printed_numbers() {
    let pdf = open(job("a.mess", "# Ebb\n## Inner[1]\n# Flood\n[1] note").set("theme", "book").set("title", "T"));
    let catalog = pdf.catalog().unwrap();
    assert_eq!(
        ["Outlines/First/Title", "Outlines/First/First/Title", "Outlines/Last/Title"]
            .map(|path| spelt(at(&pdf, catalog, path))),
        ["1 Ebb", "Inner", "2 Flood"]
    );
    assert_eq!(format!("{:?}", at(&pdf, catalog, "PageLabels/Nums")), "[0 <</S /r>> 4 <</S /D>>]");
}

#[test]
fn two_builds_in_one_process_give_the_same_bytes() {
    let build =
        || messpress::Job::new(in_project("samples/tour.mess")).system_fonts(false).typeset().unwrap().pdf().unwrap();
    assert!(build() == build());
}
