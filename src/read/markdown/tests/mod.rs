//! Tests of the Markdown reader.

mod cases;

use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::document::{Inline, InlineKind, Visitor, walk_blocks};
use crate::source::Root;

fn source(text: &str) -> (FileId, Sources) {
    let mut sources = Sources::new(Root::new([]), None);
    (sources.add(Path::new("a.md"), text.into(), None, Span::NOWHERE).unwrap(), sources)
}

fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let (file, mut sources) = source(text);
        let (tree, _) = print(file, &mut sources, &ReadOptions::default()).unwrap();
        assert_eq!(tree.replace('"', "'"), format!("(document {expected})\n"), "{text}");
        assert_eq!(sources.problems, [], "{text}");
    }
}

#[test]
fn text() {
    check(&[
        (
            "a\n*b* **c**  \n~~d~~ `e`",
            "(p 'a ' (span :italic 'b') ' ' (span :bold 'c') (break) (span :strike 'd') ' ' (span :code 'e'))",
        ),
        ("[a](b.md#c) <d@e.org>", "(p (link 'b.md#c' 'a') ' ' (link 'mailto:d@e.org' 'd@e.org'))"),
        ("a[^N]\n\n[^n]: b", "(p 'a' (note-ref 'n')) (note-text 'n' (p 'b'))"),
        ("[![a *b*](c 'd')](e)", "(figure 'c' :description 'a b' (link 'e') (caption 'd'))"),
        ("![a](b) c", "(p (picture 'b' :description 'a') ' c')"),
    ]);
}

#[test]
fn headings() {
    check(&[
        ("# a {#b .unnumbered}", "(labelled 'b' (heading 1 :unnumbered 'a'))"),
        ("a {-}\n---", "(heading 2 :unnumbered 'a')"),
        ("## GET /users/{id}", "(heading 2 'GET /users/{id}')"),
        ("## struct S { a, b }", "(heading 2 'struct S { a, b }')"),
        ("<a id=\"old\"></a>\n\n# a", "(labelled 'old' (heading 1 'a'))"),
    ]);
}

#[test]
fn lists_and_tables() {
    check(&[
        ("3. a\n3. b\n   - c", "(list (item 3 (p 'a')) (item 4 (p 'b') (list (item (p 'c')))))"),
        ("- [x] a\n\n- [ ] b", "(list (item :checked (p 'a')) (item :unchecked (p 'b')))"),
        ("a\n: b", "(definitions (definition (term 'a') (p 'b')))"),
        (
            "|a|\n|-:|\n|b<br>c|",
            "(table (row (header :align right (p 'a'))) (row (cell :align right (p 'b' (break) 'c'))))",
        ),
        ("| | |\n|-|-|\n|a|b|", "(table (row (cell (p 'a')) (cell (p 'b'))))"),
    ]);
}

#[test]
fn alerts() {
    check(&[
        ("> [!WARNING]\n> a\n> b", "(aside warning (title 'Warning') (p 'a b'))"),
        ("> [!tip] Try *this*\n> - a", "(aside tip (title 'Try ' (span :italic 'this')) (list (item (p 'a'))))"),
        ("> [!EDITION-2024]\n>\n> a", "(aside plain (title 'Edition 2024') (p 'a'))"),
        ("> [!a](b)", "(quote (p (link 'b' '!a')))"),
        ("```admonish danger title=\"Hot\"\n*a*\n```", "(aside caution (title 'Hot') (p (span :italic 'a')))"),
    ]);
}

#[test]
fn fences() {
    check(&[
        ("```rust,ignore\n# a\n```", "(code :language 'rust' '# a')"),
        ("```no_run, rust\na\n```", "(code :language 'rust' 'a')"),
        ("``` {.python #b}\na\n```", "(labelled 'b' (code :language 'python' 'a'))"),
        ("```compile_fail,E0499\na\n```", "(code 'a')"),
        (">     a\n>      b", r"(quote (code 'a\n b'))"),
    ]);
}

#[test]
fn formulas() {
    check(&[
        ("$a$ and $`b`$", "(p (math 'a') ' and ' (math 'b'))"),
        ("a $$b$$ c", "(p 'a') (equation 'b') (p 'c')"),
        (r"$$a \label{b}$$ $\eqref{b}$", "(labelled :equation 'b' (equation :numbered 'a')) (p (ref 'b'))"),
        ("```math\n\\begin{equation}a\\end{equation}\n```", "(equation :numbered 'a')"),
        ("$5-$10 in $A/$B/$C/$D", "(p '$5-$10 in $A/$B/$C/$D')"),
        ("$5 for `a$`", "(p '$5 for ' (span :code 'a$'))"),
    ]);
}

#[test]
fn html_round_markdown() {
    check(&[
        (
            "<details>\n<summary>a</summary>\n\n*b*\n\n</details>\n\nc",
            "(aside plain (title 'a') (p (span :italic 'b'))) (p 'c')",
        ),
        ("<div align=center>\n\n# a\n\nb </div>\n\nc", "(aligned center (heading 1 'a') (p 'b')) (p 'c')"),
        ("<table><tr><td>\n\n- a\n\n</td></tr></table>", "(table (row (cell (list (item (p 'a'))))))"),
        ("<kbd>*a*</kbd> <b>b\n\nc", "(p (span :key (span :italic 'a')) ' ' (span :bold 'b')) (p 'c')"),
        ("a<!-- ignore -->. <script>*b*</script>", "(p 'a.')"),
        (
            "<Listing number=\"1-2\" file-name=\"a.rs\" caption=\"A `Vec<T>`\">\n\n    b\n\n</Listing>",
            "(p (span :bold :size 0.9em 'Filename: a.rs')) (code 'b') \
             (p (span :italic :size 0.9em (anchor 'listing-1-2') 'Listing 1-2: A ' (span :code 'Vec<T>')))",
        ),
    ]);
}

#[test]
fn front_matter_gives_settings_only_if_it_is_a_mapping() {
    for text in ["---\ntitle: T\n---\na", "---\ntitle: T\n...\na", "+++\ntitle = 'T'\n+++\na"] {
        let (file, mut sources) = source(text);
        let (tree, settings) = print(file, &mut sources, &ReadOptions::default()).unwrap();
        assert_eq!((&*tree, &*settings[0].key, &*settings[0].value), ("(document (p \"a\"))\n", "title", "T"));
    }
    check(&[("---\na\n---\nb", "(rule) (heading 2 'a') (p 'b')"), ("---\n\na: b\n\n---", "(rule) (p 'a: b') (rule)")]);
}

#[test]
fn texts_lie_at_their_spans() {
    struct Texts(Vec<(String, Span)>);
    impl Visitor for Texts {
        fn inline(&mut self, inline: &mut Inline) {
            match &inline.kind {
                InlineKind::Text(text) => self.0.push((text.clone(), inline.span)),
                _ => self.within_inline(inline),
            }
        }
    }
    let text = "---\na: b\n---\n> é `` c ``\n> $1-$2 d\ne\n\n- <div>\n   f <b>g</b>\n  </div>";
    let (file, mut sources) = source(text);
    let mut texts = Texts(Vec::new());
    walk_blocks(&mut texts, &mut read(file, &mut sources, &ReadOptions::default()).unwrap().blocks);
    assert!(texts.0.len() > 5);
    for (words, span) in texts.0 {
        assert_eq!(text[span.start as usize..span.end as usize].replace('\n', " "), words);
    }
}

#[test]
fn nesting_is_limited_but_stray_openers_are_text() {
    for text in [">".repeat(5000), "- ".repeat(5000) + "a", "*".repeat(5000) + "a" + &"*".repeat(5000)] {
        let (file, mut sources) = source(&text);
        assert!(read(file, &mut sources, &ReadOptions::default()).unwrap_err().message.contains("deeper"));
    }
    for opener in ["[", "![", "*a ", "<b>", "<T>", "${"] {
        let (file, mut sources) = source(&opener.repeat(5000));
        assert!(read(file, &mut sources, &ReadOptions::default()).is_ok(), "{opener}");
    }
}

#[test]
fn openers_that_are_never_closed_exhaust_the_search_and_say_so() {
    let (file, mut sources) = source(&"{{ ".repeat(20_000));
    let (tree, _) = print(file, &mut sources, &ReadOptions::default()).unwrap();
    assert_eq!(tree.matches("{{").count(), 20_000);
    assert!(matches!(&sources.problems[..], [only] if only.message.contains("never closed")));
}

/// Pieces of every syntax, parted by `¦`.
const TOKENS: &str = "\n¦\n¦\n\n¦ ¦  ¦    ¦\t¦é¦日¦a¦# ¦> ¦- ¦1. ¦: ¦[x] ¦*¦~~¦~¦^¦`¦```¦$¦$$¦\\¦[¦]¦](b)¦](b c.d)¦![¦[^n]¦[^n]:¦[!TIP]¦|¦| ¦|-|¦\
    ---¦-- --¦+--+¦+=+¦{¦}¦{#c}¦{.d}¦&amp;¦<¦>¦<div>¦</div>¦<div markdown>¦<b>¦<td>¦<!--¦-->¦<Listing caption='*d*'>¦admonish¦\\\\(¦\\\\)¦\
    \\(¦\\)¦\\[¦\\]¦:::¦::: tip¦!!! note¦=== \"a\"¦///¦/// tab¦{% hint %}¦{% endhint %}¦{% raw %}¦{{¦}}¦{blurb}¦{/blurb}¦A> ¦(a) ¦(@)¦@e¦@fig:f¦^[¦==¦++¦\
    :tada:¦http://g.h¦<Tabs>¦</Tabs>¦<TabItem label={'i'}>¦<J />¦{/*¦*/}¦import K from './k'¦\\begin{align}¦\\end{align}¦\\begin{tabular}¦\
    \\end{tabular}¦\\emph{¦\\def¦&¦%¦Table: ¦{r}¦`r ¦--8<--¦<<< ¦\"¦'¦[!code ++]¦// ¦{1}¦(ref:l)¦<!-- md:m -->";

const DIALECTS: [Dialect; 10] = [
    Dialect::Auto,
    Dialect::MdBook,
    Dialect::MkDocs,
    Dialect::Docusaurus,
    Dialect::VitePress,
    Dialect::GitBook,
    Dialect::Pandoc,
    Dialect::Quarto,
    Dialect::Bookdown,
    Dialect::Markua,
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_short_text_is_read_in_every_dialect(
        tokens in prop::collection::vec(prop::sample::select(Vec::from_iter(TOKENS.split('¦'))), 0..40)
    ) {
        let text = tokens.concat();
        for dialect in DIALECTS {
            let (file, mut sources) = source(&text);
            let mut options = ReadOptions { markdown: Options::of(dialect), ..ReadOptions::default() };
            ["arithmatex", "caret", "macros"].iter().filter(|_| dialect == Dialect::MkDocs).for_each(|name| options.markdown.enable_python_extension(name));
            // With no root, any file that the text asks for is refused.
            let read = print(file, &mut sources, &options);
            prop_assert!(read.as_ref().err().is_none_or(|problem| problem.message.contains("outside")), "{read:?}");
        }
        let rewritten = mathjax_to_dollars(&Passage::new(&text, Span::NOWHERE));
        prop_assert_eq!(rewritten.text.matches('é').count(), text.matches('é').count());
    }
}
