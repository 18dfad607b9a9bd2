//! The tree of each construct, written as XML without its `<body>`.

use super::{open, print, print_xml, warnings};
use crate::read::ReadOptions;

fn parse(text: &str, options: &ReadOptions) -> (String, Vec<String>) {
    let (file, mut sources) = open(text);
    let (xml, _) = print_xml(file, &mut sources, options).unwrap();
    (xml.strip_prefix("<body>").unwrap().strip_suffix("</body>\n").unwrap().to_owned(), warnings(&sources))
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(parse(text, &ReadOptions::default()), (expected.to_string(), Vec::new()), "{text:?}");
    }
}

#[test]
fn paragraphs_and_headers() {
    check(&[
        ("\n \n", ""),
        ("a  \r\nb\rc\n \t\n\nd", "<p>a b c</p><p>d</p>"),
        (" a  b\n     c", "<p>a  b c</p>"),
        ("a\tb", "<p>a        b</p>"),
        ("* a\nb\n\n******* \\i{c}", "<h1>a b</h1><h7><i>c</i></h7>"),
        ("*a*\n\n***\n\n- b", "<p>*a*</p><p>***</p><p>- b</p>"),
    ]);
}

#[test]
fn quotations_and_verbatim_text() {
    check(&[
        ("  * a\n\n  b\nc", "<blockquote><h1>a</h1><p>b</p></blockquote><p>c</p>"),
        ("  a\n\n    b\n\n  c", "<blockquote><p>a</p><blockquote><p>b</p></blockquote><p>c</p></blockquote>"),
        ("    \\i{a} \n\n\n   <b>\n\n\nc", "<pre> \\i{a}\n\n\n&lt;b&gt;</pre><p>c</p>"),
        ("\ta", "<pre>     a</pre>"),
        ("  a\n\n     b", "<blockquote><p>a</p><pre>b</pre></blockquote>"),
        ("  a\n\n   b", "<blockquote><p>a</p></blockquote><pre>b</pre>"),
        ("   a\n\n  b", "<pre>a</pre><blockquote><p>b</p></blockquote>"),
        ("  a\n  - b", "<blockquote><p>a - b</p></blockquote>"),
        ("  -1 degree", "<blockquote><p>-1 degree</p></blockquote>"),
    ]);
}

#[test]
fn lists() {
    check(&[
        ("  - a\n    b\n\n    c\n  - d", "<ul><li><p>a b</p><p>c</p></li><li><p>d</p></li></ul>"),
        ("a:\n  # b\n\n  - c", "<p>a:</p><ol><li><p>b</p></li></ol><ul><li><p>c</p></li></ul>"),
        ("  # a\n\n      - b\n\n    c", "<ol><li><p>a</p><ul><li><p>b</p></li></ul><p>c</p></li></ol>"),
        ("  - a\n\n       b\n\n   c", "<ul><li><p>a</p><pre>b</pre></li></ul><pre>c</pre>"),
        ("  - a\n\n  b", "<ul><li><p>a</p></li></ul><blockquote><p>b</p></blockquote>"),
        ("  a\n\n  - b", "<blockquote><p>a</p></blockquote><ul><li><p>b</p></li></ul>"),
        ("  a\n\n    - b", "<blockquote><p>a</p><ul><li><p>b</p></li></ul></blockquote>"),
        ("  -\n  - a", "<ul><li></li><li><p>a</p></li></ul>"),
    ]);
}

#[test]
fn definition_lists() {
    check(&[
        ("  % \\b{a} %\n  b\n\n  c\n\nd", "<dl><dt><b>a</b></dt><dd><p>b</p><p>c</p></dd></dl><p>d</p>"),
        ("  % a %\n  b\n  % 5% %\n  % c %", "<dl><dt>a</dt><dd><p>b</p></dd><dt>5%</dt><dt>c</dt></dl>"),
        ("  % a %\n    b\n\n    c", "<dl><dt>a</dt><dd><p>b</p><p>c</p></dd></dl>"),
        ("% a %\nb\n\n% c %\nd\n\ne", "<dl><dt>a</dt><dd><p>b</p></dd><dt>c</dt><dd><p>d</p></dd></dl><p>e</p>"),
        ("  % of all", "<blockquote><p>% of all</p></blockquote>"),
    ]);
}

#[test]
fn tags_and_escapes() {
    check(&[
        ("\\b{a\n\\x-1.y{b}}\\é{}", "<p><b>a <x-1.y>b</x-1.y></b><é></é></p>"),
        (r"\c++{a}\2{b}", "<p><c_x002B__x002B_>a</c_x002B__x002B_><_x0032_>b</_x0032_></p>"),
        (r"\* \\\{\[a] \-\.\+\— &", r"<p>* \{[a] -.+— &amp;</p>"),
        (r"\code{f {a}}", "<p><code>f {a}</code></p>"),
        ("-*- coding: utf-8 -*-\na\n\n  -*- b", "<p>a</p><blockquote><p>-*- b</p></blockquote>"),
    ]);
}

#[test]
fn subdocuments() {
    check(&[
        ("a\\note{b\n\nc\\comment{d}} e", "<p>a<note><p>b</p><p>c<comment><p>d</p></comment></p></note> e</p>"),
        ("a\\note{\n\n* b\n\n   {\n   }}\n\n}\nc", "<p>a<note><h1>b</h1><pre>{\n}}</pre></note> c</p>"),
        ("\\note{a\n\n  - b} c\nd", "<p><note><p>a</p><ul><li><p>b</p></li></ul></note> c d</p>"),
        ("  - \\note{a\n\n    b} c", "<ul><li><p><note><p>a</p><p>b</p></note> c</p></li></ul>"),
        ("  \\note{a\nb\n}", "<blockquote><p><note><p>a b</p></note></p></blockquote>"),
        ("\\i{a\\note{b\n\nc}}\\note{}", "<p><i>a<note><p>b</p><p>c</p></note></i><note></note></p>"),
    ]);
    let options = ReadOptions { subdocuments: vec!["box".into()], ..ReadOptions::default() };
    assert_eq!(parse("\\box{a\n\nb}", &options).0, "<p><box><p>a</p><p>b</p></box></p>");
}

#[test]
fn sections() {
    check(&[
        ("## box\n\n* a\n\n  b\n\n##.\n\nc", "<box><h1>a</h1><blockquote><p>b</p></blockquote></box><p>c</p>"),
        ("## a\n## b\nc\n##.\n   ##.\n##.", "<a><b><p>c</p></b><pre>##.</pre></a>"),
        ("  ## a\n  b\n  ##.\n  c", "<blockquote><a><p>b</p></a><p>c</p></blockquote>"),
        ("## two words", "<p>## two words</p>"),
    ]);
}

#[test]
fn links() {
    check(&[
        ("[a\n\\i{b}|c|d] | ]", "<p><link>a <i>b</i><key>c|d</key></link> | ]</p>"),
        (r"\i{[a} b]", "<p><i>[a</i> b]</p>"),
        ("[a]<b?c[]={>", "<link_def><link>a</link><url>b?c[]={</url></link_def>"),
        (
            "[a]\n<b>\n[c] <d>",
            "<link_def><link>a</link><url>b</url></link_def><link_def><link>c</link><url>d</url></link_def>",
        ),
        ("[a] <b> c", "<p><link>a</link> &lt;b&gt; c</p>"),
        ("[a] begins", "<p><link>a</link> begins</p>"),
    ]);
}

#[test]
fn slips_are_printed_with_a_located_warning() {
    for (text, tree, warning) in [
        ("a \\i{b\n\nc", "<p>a \\i{b</p><p>c</p>", "1:3 `\\i{` is never closed"),
        ("\\note{a\n\nb\\note{c}", "<p>\\note{a</p><p>b<note><p>c</p></note></p>", "1:1 `\\note{` is never closed"),
        ("a\nb }", "<p>a b }</p>", "2:3 `}` closes nothing"),
        ("C:\\docs", "<p>C:\\docs</p>", "1:3 this backslash"),
        ("## Usage\n\na", "<p>## Usage</p><p>a</p>", "1:1 this section is never closed"),
        ("##.", "<p>##.</p>", "1:1 `##.` closes no section"),
    ] {
        let (xml, warnings) = parse(text, &ReadOptions::default());
        assert_eq!(xml, tree);
        assert!(matches!(&warnings[..], [only] if only.starts_with(warning)), "{warnings:?}");
    }
}

#[test]
fn json_joins_the_pieces_of_a_string() {
    let (file, mut sources) = open("\"a\" \\\\\nb \\i{c}\n\n** d");
    let (json, _) = print(file, &mut sources, &ReadOptions::default()).unwrap();
    assert_eq!(json, "[\"body\",\n [\"p\", \"\\\"a\\\" \\\\ b \", [\"i\", \"c\"]],\n [\"h2\", \"d\"]]\n");
}

#[test]
fn xml_refuses_a_character_that_it_cannot_hold() {
    let (file, mut sources) = open("a\u{7}");
    assert!(print_xml(file, &mut sources, &ReadOptions::default()).unwrap_err().message.contains("U+0007"));
}
