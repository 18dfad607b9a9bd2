//! What `read` makes for the page, and how it uses other files.

use std::fs;
use std::path::Path;

use super::super::{Edition, read};
use super::{manuscript, manuscript_in};
use crate::document::{Block, BlockKind, Inline, InlineKind, Label, Target, plain_text};
use crate::source::Sources;

fn sketch(blocks: &[Block]) -> String {
    let one = |block: &Block| match &block.kind {
        BlockKind::Paragraph(content) => sketch_inlines(content),
        BlockKind::Quote { body, source } => {
            format!("quote[{}|{}]", sketch(body), source.as_deref().map(plain_text).unwrap_or_default())
        }
        BlockKind::List(items) => items.iter().map(|item| format!("item[{}]", sketch(&item.body))).collect(),
        BlockKind::Styled { style, body } => format!("{}[{}]", style.language.as_ref().unwrap(), sketch(body)),
        BlockKind::Aligned { body, .. } => sketch(body),
        BlockKind::Code(code) => format!("code[{}|{}]", code.text, plain_text(&code.caption.content)),
        BlockKind::Note { key, keeps_key: true, body } => format!("note {key}[{}]", sketch(body)),
        other => format!("{other:?}"),
    };
    blocks.iter().map(one).collect::<Vec<String>>().join(" ")
}

fn sketch_inlines(content: &[Inline]) -> String {
    let place = |target: &Target| match target {
        Target::Address { address, .. } | Target::Url(address) => address.clone(),
        other => format!("{other:?}"),
    };
    let one = |inline: &Inline| match &inline.kind {
        InlineKind::Text(text) => text.clone(),
        InlineKind::Link(target, inner) => format!("<{}|{}>", sketch_inlines(inner), place(target)),
        InlineKind::PageOf(target) => format!("<page of {}>", place(target)),
        other => format!("<{other:?}>"),
    };
    content.iter().map(one).collect()
}

fn messages(sources: &Sources) -> String {
    sources.problems.iter().map(|problem| format!(" ! {}", problem.message)).collect()
}

fn page_in(folder: &Path, text: &str) -> String {
    let (file, mut sources) = manuscript_in(folder, text);
    match read(file, &mut sources, Edition::Current) {
        Ok(manuscript) => sketch(&manuscript.blocks) + &messages(&sources),
        Err(error) => format!("error: {}", error.message),
    }
}

#[test]
fn components() {
    for (text, expected) in [
        ("~ A\n| one\n\n| two\n~ B", "quote[one|A] quote[two|B]"),
        ("| one\n~ A\n| two", "quote[one|] quote[two|A]"),
        ("| one\n~ A\n\n| two", "quote[one|A] quote[two|]"),
        ("~ A\n~ B\n| one", "quote[|A] quote[one|B]"),
        ("1. rope\n   1. hemp", "item[rope item[hemp]]"),
        ("[02] ebb[01]", "note 2[ebb<NoteReference(\"1\")>]"),
        ("ebb\nflow-/-slack", "ebb<LineEnd { shown: true }>flow<Break>slack"),
        ("(at ftp://sea/a_(b)).", "(at <ftp://sea/a_(b)|ftp://sea/a_(b)>)."),
        ("''page''(#Tides, page)", "<page|Label(\"Tides\")>\u{A0}<page of Label(\"Tides\")>"),
        ("''page''(page)", "page ! `page` is ignored without a link into the document"),
        ("! raw PDF page-break\n! raw latex x", "Command(PageBreak)"),
        (
            "[ audio horn.ogg, loop, description Horn, caption Fog ]",
            "<Horn|horn.ogg><Break>Fog ! a page cannot play audio; `horn.ogg` becomes a link",
        ),
        ("sea\n! set language de\nSee", "sea See"),
        ("! set language en\nsea\n! set language de\nSee\n\nMeer\n! set language EN\nbay", "sea de[See Meer] bay"),
        (
            "! set language en\n- sea\n  ! set language de\n  See\n- Meer\nBucht",
            "item[sea de[See]]item[de[Meer]] de[Bucht]",
        ),
    ] {
        assert_eq!(page_in(Path::new("."), text), expected, "for {text:?}");
    }
}

#[test]
fn settings_and_labels() {
    let text = "! set language en\n! set title Ebb and flow\n~ A\n| sea\n! label first\n! set language de";
    let (file, mut sources) = manuscript(text);
    let manuscript = read(file, &mut sources, Edition::Current).unwrap();
    let settings: Vec<_> = manuscript.settings.iter().map(|set| (&*set.key, &*set.value, set.lenient)).collect();
    assert_eq!(settings, [("language", "en", false), ("title", "Ebb and flow", false)]);
    assert_eq!(manuscript.blocks[0].labels, [Label::plain("first")]);
}

#[test]
fn other_files() {
    let above = tempfile::tempdir().unwrap();
    let root = above.path().join("book");
    fs::create_dir_all(root.join("parts")).unwrap();
    for (name, content) in [
        ("../secret.txt", &b"hidden"[..]),
        ("parts/outer.mess", b"outer\n! include inner.mess"),
        ("parts/inner.mess", b"inner\n! disable bold"),
        ("loop.mess", b"! include loop.mess"),
        ("log.txt", b"one\ntwo\nthree\nfour\n"),
        ("old.txt", b"caf\xE9"),
    ] {
        fs::write(root.join(name), content).unwrap();
    }
    for (text, expected) in [
        ("| ! include parts/outer.mess\n**plain**", "quote[outer inner|] **plain**"),
        ("! include loop.mess", "error: the includes form a cycle"),
        ("! include absent.mess", "there is no such file"),
        ("! include ../secret.txt", "lies outside the project root"),
        ("[ source ../secret.txt ]", "lies outside the project root"),
        ("[ source log.txt, caption Log ]", "code[one\ntwo\nthree\nfour|Log]"),
        ("[ source log.txt, start 1, end 3 ]", "code[two\nthree|]"),
        ("[ source log.txt, end +9, start 2 ]", "code[three\nfour|]"),
        ("[ source log.txt, start 3, end 1 ]", "code[|] ! `start` and `end` leave none of the 4 lines"),
        ("[ source old.txt, encoding latin-1, height 5em ]", "code[café|] ! this parameter has no effect"),
        ("[ source absent.txt ]", "<absent.txt|absent.txt> ! cannot read"),
        ("[ source parts ]", "<parts|parts> ! `parts` is not a file"),
    ] {
        let page = page_in(&root, text);
        assert!(page.contains(expected), "{text:?} gave {page:?}");
    }
}
