//! Markright against its HTML, and on the page.

use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{print, read};
use crate::document::{BlockKind, Heading, Inline, InlineKind, plain_text};
use crate::source::{FileId, Root, Sources, Span};

fn open(text: &str) -> (FileId, Sources) {
    let mut sources = Sources::new(Root::new([PathBuf::from(".")]), None);
    (sources.add(Path::new("test.mr"), text.into(), None, Span::NOWHERE).unwrap(), sources)
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let (file, mut sources) = open(text);
        assert_eq!(print(file, &mut sources).unwrap().0.trim_end(), *expected, "{text:?}");
        assert_eq!(sources.problems, [], "{text:?}");
    }
}

#[test]
fn paragraphs() {
    check(&[
        ("", ""),
        (" \n\t\n", ""),
        ("tide", "<p>tide</p>"),
        ("high\ntide\n", "<p>high tide</p>"),
        ("high\n\ntide", "<p>high</p>\n<p>tide</p>"),
        ("high\n \t \n\ntide", "<p>high</p>\n<p>tide</p>"),
        ("    tide  ", "<p>tide</p>"),
        ("high    tide\tat \r\n  noon", "<p>high tide at noon</p>"),
        ("4\u{a0}\u{a0}m", "<p>4\u{a0}\u{a0}m</p>"),
        ("<b> & \"so\"", "<p>&lt;b&gt; &amp; \"so\"</p>"),
    ]);
}

#[test]
fn headings() {
    check(&[
        ("# a\n## b\n### c", "<h1>a</h1>\n<h2>b</h2>\n<h3>c</h3>"),
        ("#### d\n##### e\n###### f", "<h4>d</h4>\n<h5>e</h5>\n<h6>f</h6>"),
        ("####### g", "<p>####### g</p>"),
        ("   ##     Low   [e:water] ", "<h2>Low <em>water</em></h2>"),
        ("#Tides", "<h1>Tides</h1>"),
        ("berth # 4", "<p>berth # 4</p>"),
        ("before\n# Tides\nafter", "<p>before</p>\n<h1>Tides</h1>\n<p>after</p>"),
    ]);
}

#[test]
fn each_inline_element() {
    for (letter, name) in [("s", "strong"), ("e", "em"), ("u", "u"), ("d", "del"), ("i", "ins"), ("c", "code")] {
        check(&[(&format!("[{letter}:gull]"), &format!("<p><{name}>gull</{name}></p>"))]);
    }
}

#[test]
fn inline_elements_combine_and_nest() {
    check(&[
        ("[u:gull] [d:tern]", "<p><u>gull</u> <del>tern</del></p>"),
        ("[se:gull]", "<p><strong><em>gull</em></strong></p>"),
        ("[es:gull]", "<p><em><strong>gull</strong></em></p>"),
        ("[s:[e:gull]]", "<p><strong><em>gull</em></strong></p>"),
        ("a [eu:wet [c:gull]]!", "<p>a <em><u>wet <code>gull</code></u></em>!</p>"),
        ("[c:[u:gull]]", "<p><code><u>gull</u></code></p>"),
    ]);
}

#[test]
fn white_space_in_inline_elements() {
    check(&[
        ("[e:grey\n  gull]", "<p><em>grey gull</em></p>"),
        ("a[e:  gull  ]s", "<p>a<em>gull</em>s</p>"),
        ("[c:grey    gull]", "<p><code>grey gull</code></p>"),
        ("a\n[e: [u: gull ] ]\nb", "<p>a <em><u>gull</u></em> b</p>"),
        ("[e: ]", "<p><em></em></p>"),
    ]);
}

#[test]
fn other_brackets_are_text() {
    check(&[
        ("[e:grey\n\ngull]", "<p>[e:grey</p>\n<p>gull]</p>"),
        ("# [e:grey\ngull]", "<h1>[e:grey</h1>\n<p>gull]</p>"),
        ("[e:grey [u:gull]", "<p>[e:grey <u>gull</u></p>"),
        ("[c:rows[0]] ]", "<p><code>rows[0]</code> ]</p>"),
        ("[x:a] [:b] [s] [S:c] [see: d]", "<p>[x:a] [:b] [s] [S:c] [see: d]</p>"),
        ("[[e:sic]]", "<p>[<em>sic</em>]</p>"),
    ]);
}

#[test]
fn fences() {
    check(&[
        ("```\nebb\n```", "<pre><code>ebb</code></pre>"),
        ("```\n  ebb\n\nflow\n```\n", "<pre><code>ebb flow</code></pre>"),
        ("```\n```", "<pre><code></code></pre>"),
        ("a\n```\n# [s:<b>]\n```\nb", "<p>a</p>\n<pre><code># [s:&lt;b&gt;]</code></pre>\n<p>b</p>"),
        ("````\n```\n````", "<pre><code>```</code></pre>"),
        ("```sh\nls\n```", "<pre><code class=\"language-sh\">ls</code></pre>"),
        ("```ebb```", "<pre><code>ebb</code></pre>"),
        ("```a``` or ```b```", "<p>```a``` or ```b```</p>"),
    ]);
}

#[test]
fn a_fenced_block_keeps_its_lines_on_the_page() {
    let (file, mut sources) = open("  ```\n  ebb\n\n    flow\n  ```");
    let blocks = read(file, &mut sources).unwrap().blocks;
    assert!(matches!(&blocks[0].kind, BlockKind::Code(code) if code.text == "ebb\n\n  flow"));
}

#[test]
fn an_unclosed_fence_is_text_with_a_warning() {
    let (file, mut sources) = open("a\n\n````\nb\n```\nc\n```");
    assert_eq!(print(file, &mut sources).unwrap().0, "<p>a</p>\n<p>```` b</p>\n<pre><code>c</code></pre>\n");
    assert_eq!(sources.problems.len(), 1);
    assert_eq!(sources.locate(sources.problems[0].span).unwrap().line, 3);
}

#[test]
fn only_elements_that_close_count_as_nesting() {
    let openers = "[s:".repeat(20_000);
    check(&[(&openers, &format!("<p>{openers}</p>"))]);
    let (file, mut sources) = open(&(openers + &"]".repeat(20_000)));
    assert!(read(file, &mut sources).unwrap_err().message.contains("nests deeper"));
}

#[test]
fn the_sample_reads_without_warnings() {
    let (file, mut sources) = open(include_str!("../../../samples/letter.mr"));
    assert!(read(file, &mut sources).unwrap().blocks.len() > 10);
    assert_eq!(sources.problems, []);
}

fn assert_slices(content: &[Inline], source: &str) {
    for inline in content {
        let slice = &source[inline.span.start as usize..inline.span.end as usize];
        match &inline.kind {
            InlineKind::Styled(_, inner) => assert_slices(inner, source),
            kind => assert_eq!(*kind, InlineKind::Text(slice.replace(['\n', '\t'], " "))),
        }
    }
}

const TOKENS: &[&str] = &["[", "]", "[s:", "[ec:", ":", "#", "`", "```", "\n", "\n\n", " ", "\t", "w", "é", "<"];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_reads_with_true_spans_and_loses_no_word(tokens in prop::collection::vec(prop::sample::select(TOKENS), 0..60)) {
        let text = tokens.concat();
        let (file, mut sources) = open(&text);
        let mut kept = String::new();
        for block in read(file, &mut sources).unwrap().blocks {
            match block.kind {
                BlockKind::Paragraph(content) | BlockKind::Heading(Heading { content, .. }) => {
                    assert_slices(&content, &text);
                    kept += &plain_text(&content);
                }
                BlockKind::Code(code) => kept.extend([code.language.unwrap_or_default(), code.text]),
                other => panic!("Markright has no {other:?}"),
            }
        }
        prop_assert_eq!(kept.matches('w').count(), text.matches('w').count());
    }
}
