//! Tests of the HTML reader.

use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::document::{BlockKind, InlineKind};
use crate::read::sexpr;
use crate::source::Root;

fn source(html: &str) -> (Sources, Span) {
    let mut sources = Sources::new(Root::new([]), None);
    let file = sources.add(Path::new("a.html"), html.into(), None, Span::NOWHERE).unwrap();
    (sources, Span::new(file, 0..html.len()))
}

fn notation(blocks: &[Block]) -> String {
    sexpr::print(blocks).trim_start_matches("(document").trim().strip_suffix(')').unwrap().replace('"', "'")
}

/// The tree, and the warnings.
fn tree(html: &str) -> (String, Vec<String>) {
    let (mut sources, span) = source(html);
    let blocks = blocks(html, span, &mut sources).unwrap();
    (notation(&blocks), sources.problems.into_iter().map(|problem| problem.message).collect())
}

fn check(cases: &[(&str, &str)]) {
    for (html, expected) in cases {
        assert_eq!(tree(html), (expected.to_string(), Vec::new()), "{html}");
    }
}

#[test]
fn phrases() {
    check(&[
        ("a <B>b</B> &amp;\n<kbd>c</kbd>", "(p 'a ' (span :bold 'b') ' & ' (span :key 'c'))"),
        ("H<sub>2</sub>O<br>x<sup>2</sup>", "(p 'H' (span :sub '2') 'O' (break) 'x' (span :super '2'))"),
        ("<span lang=de>Tag</span>", "(p (span :language 'de' 'Tag'))"),
        ("<span style='color: red; font-weight: bold'>a</span>", "(p (span :bold :color #ff0000 'a'))"),
        ("<q>a</q> <a href='b.md#c'>d</a>", "(p '“a” ' (link 'b.md#c' 'd'))"),
        ("a<a name=x></a>b", "(p 'a' (anchor 'x') 'b')"),
        ("<b><i>a</b>b</i>", "(p (span :bold (span :italic 'a')) 'b')"),
        ("a<script>if (a<b) '<p>'</script><style>p {}</style><!-- c --><i hidden>d</i>", "(p 'a')"),
        ("a <div class='b", "(p 'a <div class='b')"),
    ]);
}

#[test]
fn blocks_of_text() {
    check(&[
        ("<p>a<p>b<h2 id=c>d</h3>e", "(p 'a') (p 'b') (labelled 'c' (heading 2 'd')) (p 'e')"),
        ("<a id=x></a>\n<h1>a</h1>", "(labelled 'x' (heading 1 'a'))"),
        ("<div align=center lang=fr>a</div>", "(aligned center (group :language 'fr' (p 'a')))"),
        ("<details><summary>a</summary>b</details>", "(aside plain (title 'a') (p 'b'))"),
        ("<div class=warning>a</div>", "(aside warning (p 'a'))"),
        ("<pre><code class=language-c>\n a &lt; b\n  <b>c</b>\n</code></pre>", r"(code :language 'c' ' a < b\n  c')"),
        (
            "<ol start=3 type=a><li>a<li value=7>b</ol>",
            "(list (item 3 :lower-latin (p 'a')) (item 7 :lower-latin (p 'b')))",
        ),
        ("<ol reversed><li>a<li>b</ol>", "(list (item 2 (p 'a')) (item 1 (p 'b')))"),
        ("<ul><li>a</li> <ul><li>b</ul></ul>", "(list (item (p 'a') (list (item (p 'b')))))"),
        ("<dl><dt>a<dt>b<dd>c</dl>", "(definitions (definition (term 'a')) (definition (term 'b') (p 'c')))"),
        ("<div style='page-break-before: always'></div>a", "(command page-break) (p 'a')"),
        ("<!-- messpress: toc -->", "(command toc)"),
    ]);
}

#[test]
fn pictures() {
    check(&[
        ("<img src=a width=50% height=20 alt=b>", "(figure 'a' :width 50% :height 20px :description 'b')"),
        ("a <img src=b align=right> c", "(figure 'b' :float right) (p 'a  c')"),
        ("a <a href=b><img src=c></a>", "(p 'a ' (link 'b' (picture 'c')))"),
        ("<figure><img src=a><figcaption>b</figcaption></figure>", "(figure 'a' (caption 'b'))"),
        (
            "<figure><img src=a><figcaption>Figure 4-1: b</figcaption></figure>",
            "(figure 'a') (p (span :italic :size 0.9em 'Figure 4-1: b'))",
        ),
        ("<svg xmlns=a><g/></svg>", "(figure 'data:image/svg+xml,%3Csvg%20xmlns%3Da%3E%3Cg%2F%3E%3C%2Fsvg%3E')"),
    ]);
}

#[test]
fn tables() {
    check(&[
        (
            "<table><caption>c<thead><tr><td colspan=2>a<tbody><tr><td rowspan=9 align=right>b<td></table>",
            "(table (row (header :columns 2 (p 'a'))) (row (cell :align right (p 'b')) (cell)) (caption 'c'))",
        ),
        ("<table>x<td>a</td> <td>b</div></table>", "(p 'x') (table (row (cell (p 'a')) (cell (p 'b'))))"),
    ]);
}

#[test]
fn what_cannot_be_printed_warns_once() {
    for (html, expected, warning) in [
        ("<blink>a</blink><blink>b</blink>", "(p 'ab')", "`<blink>` is not known"),
        ("Vec<T>", "(p 'Vec<T>')", "`<t>` is not known"),
        ("a <style> b", "(p 'a  b')", "`<style>` is not closed"),
        ("a <!-- b", "(p 'a')", "comment is not closed"),
        ("<video src=a></video>", "(p (link 'a' 'a'))", "becomes a link"),
        ("<!-- messpress: pagebreak -->", "", "not a layout command"),
    ] {
        let (found, warnings) = tree(html);
        assert_eq!(found, expected);
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{html}: {warnings:?}");
    }
}

#[test]
fn blocks_within_a_line_become_lines() {
    let html = "<p>a</p><ul><li>b</ul>";
    let (mut sources, span) = source(html);
    let line = inlines(html, span, &mut sources).unwrap();
    assert_eq!((line[0].kind.clone(), line[0].span), (InlineKind::Text("a".into()), span.slice(3..4)));
    assert_eq!(notation(&[Block::new(BlockKind::Paragraph(line), span)]), "(p 'a' (break) 'b')");
}

#[test]
fn only_closed_tags_count_as_nesting() {
    let open = format!("{}a", "<div><b>".repeat(5000));
    assert!(tree(&open).0.contains("'a'"));
    let closed = open + &"</b></div>".repeat(5000);
    let (mut sources, span) = source(&closed);
    assert!(blocks(&closed, span, &mut sources).unwrap_err().message.contains("deeper"));
}

const TAGS: [&str; 24] = [
    "p",
    "b",
    "a href=x",
    "div id=y",
    "table",
    "tr",
    "td",
    "th",
    "thead",
    "caption",
    "ul",
    "ol",
    "li",
    "dl",
    "dt",
    "dd",
    "pre",
    "h1",
    "figure",
    "figcaption",
    "details",
    "summary",
    "img src=z align=left",
    "odd",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_soup_of_tags_loses_text(tags in prop::collection::vec((prop::sample::select(&TAGS[..]), 0..3), 0..40)) {
        let written = |(tag, kind): &(&str, i32)| match kind {
            0 => format!("<{tag}>"),
            1 => format!("<{tag}>é"),
            _ => format!("</{tag}>é "),
        };
        let html: String = tags.iter().map(written).collect();
        let (mut sources, span) = source(&html);
        let line = Block::new(BlockKind::Paragraph(inlines(&html, span, &mut sources).unwrap()), span);
        prop_assert_eq!(notation(&[line]).matches('é').count(), html.matches('é').count());
        prop_assert_eq!(tree(&html).0.matches('é').count(), html.matches('é').count());
    }
}
