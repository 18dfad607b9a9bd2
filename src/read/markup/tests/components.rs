//! The components that tags and links become, written as a short outline.

use super::{open, read, warnings};
use crate::document::{Block, BlockKind, Inline, InlineKind, Script, Size, Style, Target};
use crate::read::ReadOptions;
use crate::style::Color;

fn outline(blocks: &[Block]) -> String {
    let describe = |block: &Block| match &block.kind {
        BlockKind::Paragraph(content) => format!("p({})", line(content)),
        BlockKind::Heading(heading) => format!("h{}({})", heading.level, line(&heading.content)),
        BlockKind::Quote { body, .. } => format!("quote({})", outline(body)),
        BlockKind::Aside { tone, body, .. } => format!("{tone:?}({})", outline(body)),
        BlockKind::Aligned { align, body, .. } => format!("{align:?}({})", outline(body)),
        BlockKind::Styled { body, .. } => format!("style({})", outline(body)),
        BlockKind::List(items) => {
            items.iter().map(|item| format!("{:?}({})", item.marker, outline(&item.body))).collect()
        }
        BlockKind::Definitions(all) => {
            all.iter().map(|one| format!("{}={}", line(&one.term), outline(&one.body))).collect()
        }
        BlockKind::Code(code) => format!("code({})", code.text),
        BlockKind::Equation { tex, .. } => format!("$${tex}$$"),
        BlockKind::Figure(figure) => format!("figure({}: {})", figure.picture.address, line(&figure.caption.content)),
        other => format!("{other:?}"),
    };
    blocks.iter().map(describe).collect()
}

fn line(content: &[Inline]) -> String {
    let describe = |inline: &Inline| match &inline.kind {
        InlineKind::Text(text) => text.clone(),
        InlineKind::Styled(_, inner) => format!("style({})", line(inner)),
        InlineKind::Link(target, inner) => match &**target {
            Target::Address { address, .. } => format!("<{} to {address}>", line(inner)),
            other => format!("<{} to {other:?}>", line(inner)),
        },
        InlineKind::Note(body) => format!("^({})", outline(body)),
        InlineKind::Math(tex) => format!("${tex}$"),
        InlineKind::Picture(picture) => format!("picture({})", picture.address),
        InlineKind::Anchor(label, _) => format!("#{}", label.name),
        InlineKind::Reference(label) => format!("@{}", label.name),
        other => format!("{other:?}"),
    };
    content.iter().map(describe).collect()
}

fn mapping(tag: &str, words: &str) -> ReadOptions {
    ReadOptions { subdocuments: vec!["box".into()], tags: vec![(tag.into(), words.into())], ..ReadOptions::default() }
}

fn convert(text: &str, options: &ReadOptions) -> (Vec<Block>, Vec<String>) {
    let (file, mut sources) = open(text);
    (read(file, &mut sources, options).unwrap().blocks, warnings(&sources))
}

#[track_caller]
fn check(options: &ReadOptions, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let (blocks, warnings) = convert(text, options);
        assert_eq!((outline(&blocks).as_str(), warnings), (*expected, Vec::new()), "{text:?}");
    }
}

fn paragraph(text: &str, options: &ReadOptions) -> Vec<Inline> {
    match convert(text, options).0.remove(0).kind {
        BlockKind::Paragraph(content) => content,
        other => panic!("{other:?} is no paragraph"),
    }
}

#[test]
fn blocks_and_built_in_tags() {
    check(
        &ReadOptions::default(),
        &[
            ("** a\n\n  b\n\n   c\td", "h2(a)quote(p(b))code(c        d)"),
            ("  # a\n  # b\n  - c", "Number(1, Arabic)(p(a))Number(2, Arabic)(p(b))Bullet(p(c))"),
            ("  % a %\n  b", "a=p(b)"),
            ("a\\note{b\n\n  c}", "p(a^(p(b)quote(p(c))))"),
            ("a\n\n## note\nb\n##.", "p(a^(p(b)))"),
            ("\\comment{\\odd{a} [b]}\n\nc\\comment{d}\n\n## comment\ne\n##.", "p(c)"),
            (r"a\center{b}c", "p(a)Center(p(b))p(c)"),
            ("## tip\na\n##.", "Tip(p(a))"),
            (r"a\br{}b\hr{}\page-break{}", "p(aBreakb)RuleCommand(PageBreak)"),
            (r"\label{a}\ref{a}\pageref{a}", "p(#a@aPageOf(Label(\"a\")))"),
            (r"\image{a.png | The \i{bay}}", "figure(a.png: The style(bay))"),
            (r"a \img{b.png|c}", "p(a picture(b.png))"),
        ],
    );
}

#[test]
fn formulas() {
    check(
        &ReadOptions::default(),
        &[
            (r"a \math{\frac{\pi}{2} \in [0, 2) \{}", r"p(a $\frac{\pi}{2} \in [0, 2) \{$)"),
            (r"\math{\\frac\{1\}\{2\}}", r"$$\frac{1}{2}$$"),
            (r"\math{\{1\}}", r"$$\{1\}$$"),
            ("## math\n\\alpha \\\\\n  b\n##.", "$$\\alpha \\\\\n  b$$"),
        ],
    );
}

#[test]
fn links_resolve() {
    check(
        &ReadOptions::default(),
        &[
            ("[\\b{Old}\nmill] [a|k]\n\n[old mill] <x>\n\n[k] <y>", "p(<style(Old) mill to x> <a to y>)"),
            ("[a] [A]\n\n[a] <x>\n\n[A] <y>", "p(<a to x> <A to y>)"),
            ("* Mill\n\n[a|mill]", "h1(Mill)p(<a to Label(\"mill\")>)"),
            (r"[a|https://x.test] \url{b[0]}", "p(<a to https://x.test> <b[0] to b[0]>)"),
            (r"\code{a[i|j]} []", "p(style(a[i|j]) [])"),
        ],
    );
}

#[test]
fn doubtful_text_is_kept_with_one_warning() {
    for (text, expected, warning) in [
        (r"a \odd{b} \Odd{c}", "p(a b c)", "1:3 the tag `odd` has no style"),
        ("## odd\n* a\n##.", "h1(a)", "1:1 the tag `odd` has no style"),
        ("a [sic]", "p(a [sic])", "1:3 the link `sic` has no definition"),
        ("[a]\n\n[a] <x>\n\n[a] <y>", "p(<a to x>)", "5:1 the link `a` already leads to `x`"),
        (r"* \center{a}", "h1(a)", "1:3 `center` makes a block"),
    ] {
        let (blocks, warnings) = convert(text, &ReadOptions::default());
        assert_eq!(outline(&blocks), expected);
        assert!(matches!(&warnings[..], [only] if only.starts_with(warning)), "{warnings:?}");
    }
}

#[test]
fn styles_are_built_in_or_set() {
    let options = mapping("u", "bold, rgb(1, 2, 3) size=9pt font='Some Face'");
    let chosen = Style {
        bold: true,
        color: Some(Color(1, 2, 3)),
        size: Some(Size::Points(9.0)),
        font: Some("Some Face".into()),
        ..Style::default()
    };
    for (tag, expected) in [
        ("EM", Style::with(|style| style.italic = true)),
        ("tt", Style::with(|style| style.code = true)),
        ("sup", Style::with(|style| style.script = Some(Script::Super))),
        ("u", chosen),
    ] {
        let content = paragraph(&format!("\\{tag}{{a}}"), &options);
        assert!(matches!(&content[0].kind, InlineKind::Styled(style, _) if **style == expected), "{tag}");
    }
}

#[test]
fn roles_are_set() {
    check(&mapping("box", "quote italic"), &[("\\box{a\n\nb}", "quote(style(p(a)p(b)))")]);
    check(&mapping("box", "hidden"), &[(r"a\box{b}", "p(a)")]);
    check(&mapping("comment", "note red"), &[(r"a\comment{b}", "p(a^(style(p(b))))")]);
    check(
        &mapping("box", "bold"),
        &[
            (r"a \box{b} c", "p(a style(b) c)"),
            ("a\\box{b\n\nc}", "p(a)style(p(b)p(c))"),
            ("* \\box{a\n\n   b\n}", "h1(style(aBreakstyle(b)))"),
        ],
    );
}

#[test]
fn a_bad_setting_is_an_error() {
    for (tag, words, message, hint) in [
        ("a", "bold italik", "in `markup-tags.a`, `italik` is not a style", "did you mean `italic`?"),
        ("a", "quote note", "`note` is a second role", "one role"),
        ("a", "size=huge", "`huge` is not a size", "9pt"),
        ("a", "highlight=mud", "`mud` is not a colour", "#rrggbb"),
        ("a", "weight=9", "`weight=` is not a style", "font"),
        ("\\a", "bold", "is not a tag name", "letters"),
    ] {
        let (file, mut sources) = open("");
        let error = read(file, &mut sources, &mapping(tag, words)).unwrap_err();
        assert!(error.message.contains(message) && error.hint.unwrap().contains(hint), "{words}");
    }
}

#[test]
fn text_is_a_slice_of_one_line() {
    let content = paragraph("é | b\nc \\{ \\i{d}", &ReadOptions::default());
    let spans: Vec<_> = content.iter().map(|inline| inline.span.start..inline.span.end).collect();
    assert_eq!(spans, [0..7, 7..9, 10..12, 12..17]);
}
