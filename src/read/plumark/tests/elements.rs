//! Every element in each of its frames, attribute blocks, and prose that only looks like markup.

use super::{check, check_warning, open, outcome};
use crate::document::{BlockKind, InlineKind};

#[test]
fn faces_in_every_frame() {
    for (sigil, style) in [
        ("*", ":bold"),
        ("/", ":italic"),
        ("~", ":strike"),
        ("+", ":highlight #ffdc00"),
        ("_", ":sub"),
        ("^", ":super"),
        ("**", ":bold"),
        ("//", ":italic"),
        ("~~", ":strike :color #a51d2d"),
        ("++", ":underline :color #1a7038"),
        ("__", ":underline"),
        ("^^", ":italic"),
    ] {
        check(&[
            (&format!("a{sigil}[b] c"), &format!("(p 'a' (span {style} 'b') ' c')")),
            (&format!("{sigil}[\n  a\n\n  b\n]"), &format!("(group {style} (p 'a') (p 'b'))")),
            (&format!("{sigil} a\nb"), &format!("(group {style} (p 'a')) (p 'b')")),
        ]);
    }
}

#[test]
fn blocks_in_every_frame() {
    for (sigil, tree) in [
        ("#", "(heading 1 'a b')"),
        ("######", "(heading 6 'a b')"),
        ("\"", "(quote (p 'a b'))"),
        ("'", "(aside plain (p 'a b'))"),
        (".", "(p (note (p 'a b')))"),
        (":", "(definitions (definition (term 'a b')))"),
        ("=", "(definitions (definition (term) (p 'a b')))"),
        ("-", "(list (item (p 'a b')))"),
        ("11.", "(list (item 11 (p 'a b')))"),
        ("xi.", "(list (item 11 :lower-roman (p 'a b')))"),
        ("aa.", "(list (item 27 :lower-latin (p 'a b')))"),
        ("[ ]", "(list (item :unchecked (p 'a b')))"),
        ("[x]", "(list (item :checked (p 'a b')))"),
        ("[✓]", "(list (item :checked (p 'a b')))"),
        ("{card}", "(aside plain (p 'a b'))"),
        ("<", "(aligned left (p 'a b'))"),
        (">", "(aligned right (p 'a b'))"),
        ("><", "(aligned center (p 'a b'))"),
        ("<>", "(aligned justify (p 'a b'))"),
    ] {
        for content in ["[a b]", "[\n  a b\n]", "[\n  a b]", " a b"] {
            check(&[(&format!("{sigil}{content}"), tree)]);
        }
    }
}

#[test]
fn key_attributes_in_every_place() {
    for (sigil, key, value, tree) in [
        ("@", "target", "u", "(p (link 'u' 'x'))"),
        ("!", "source", "a.png", "(figure 'a.png' :description 'x' (caption 'x'))"),
        ("#", "label", "l", "(labelled :section 'l' (heading 1 'x'))"),
        ("\"", "source", "Anon", "(quote (p 'x') (source 'Anon'))"),
        ("'", "type", "tip", "(aside tip (title 'Tip') (p 'x'))"),
        (".", "label", "l", "(note-text 'l' (p 'x'))"),
        ("<", "max-width", "50%", "(aligned left :width 50% (p 'x'))"),
        (">", "max_width", "9em", "(aligned right :width 9em (p 'x'))"),
        ("><", "max-width", "1in", "(aligned center :width 72pt (p 'x'))"),
        ("<>", "max-width", "90", "(aligned justify :width 90px (p 'x'))"),
    ] {
        for block in [format!("('{value}')"), format!("({key} = '{value}')")] {
            check(&[
                (&format!("{sigil}{block}[x]"), tree),
                (&format!("{sigil}[x]{block}"), tree),
                (&format!("{sigil}[\nx\n]{block}"), tree),
                (&format!("{sigil}{block} x"), tree),
            ]);
        }
    }
    check(&[
        ("a ?('l')[x] ?[y]('m')", "(p 'a ' (anchor 'l') 'x ' (anchor 'm') 'y')"),
        ("?('l') x", "(labelled 'l' (group (p 'x')))"),
        ("?[x](color='red' lang='fr' size='9pt')", "(p (span :color #ff0000 :size 9pt :language 'fr' 'x'))"),
        ("+('red')[x]+[y]('blue')", "(p (span :highlight #ff0000 'x') (span :highlight #0000ff 'y'))"),
        ("+('red') x", "(group :highlight #ff0000 (p 'x'))"),
        ("c('l')`x`", "(labelled :listing 'l' (code :language 'c' 'x'))"),
        ("c`x`('l' caption='C')", "(labelled :listing 'l' (code :language 'c' 'x' (caption 'C')))"),
        ("$('l')`x`", "(labelled :equation 'l' (equation :numbered 'x'))"),
        ("$`x`('l')", "(labelled :equation 'l' (equation :numbered 'x'))"),
        ("$('l') x", "(labelled :equation 'l' (equation :numbered 'x'))"),
    ]);
}

#[test]
fn attribute_blocks() {
    check(&[
        ("@(\n  target\n = \"u\"\n\n)[x]", "(p (link 'u' 'x'))"),
        ("@('a')[x]('b')", "(p (link 'b' 'x'))"),
        ("@(target='a' target='b')[x]", "(p (link 'b' 'x'))"),
        (r"@[x]('a\)]\u{e9}')", "(p (link 'a)]é' 'x'))"),
        ("\"[x](source = `a\\u{e9}\nb`)", r"(quote (p 'x') (source 'a\\u{e9}\nb'))"),
        ("*[f](x = 1) *[g]()", "(p (span :bold 'f') '(x = 1) ' (span :bold 'g') '()')"),
    ]);
    check_warning("*[a]('b')", "(p (span :bold 'a'))", "1:7 this element has no key");
    check_warning("@[a](b)", "(p (link :label 'a' 'a') '(b)')", "1:5 this is not an attribute block");
    check_warning("+[a]('rde')", "(p (span :highlight #ffdc00 'a'))", "1:7 the `color` attribute takes");
}

#[test]
fn links_pictures_and_notes() {
    check(&[
        ("@[https://a.test] @[]('u')", "(p (link 'https://a.test' 'https://a.test') ' ' (link 'u' 'u'))"),
        ("@('u')[\na\n\n!('p.png')\n]", "(p (link 'u' 'a')) (figure 'p.png' (link 'u'))"),
        ("a ![b]('p.png' height='1em')", "(p 'a ' (picture 'p.png' :height 1em :description 'b'))"),
        ("!('p.png' label='l' float='left')", "(labelled :figure 'l' (figure 'p.png' :float left))"),
        ("a .[n] b,.[m]", "(p 'a' (note (p 'n')) ' b,' (note (p 'm')))"),
        ("a\n.('k') m\n. n", "(p 'a' (note (p 'n'))) (note-text 'k' (p 'm'))"),
        ("a\n. n", "(p 'a' (note (p 'n')))"),
        ("be so.[n]('k') b", "(p 'be so' (note-ref 'k') ' b') (note-text 'k' (p 'n'))"),
        ("a .[\nn\n\nm\n] b", "(p 'a' (note (p 'n') (p 'm')) ' b')"),
    ]);
    check_warning("![a cat]", "(p '![a cat]')", "1:1 this picture has no source");
}

#[test]
fn paragraphs_and_nesting() {
    check(&[
        ("", ""),
        ("a \n  b\n \n\n\nc", "(p 'a' (line-end) 'b') (p 'c')"),
        ("*[a /[b] [c]]", "(p (span :bold 'a ' (span :italic 'b') ' [c]'))"),
        ("x *[a\nb] y", "(p 'x ' (span :bold 'a' (line-end) 'b') ' y')"),
        ("~[\n a\n *[\n  b\n ]\n c\n]", "(group :strike (p 'a') (group :bold (p 'b')) (p 'c'))"),
        (
            "'[\nin [0, 1) and\n(0, 1]\n\n(2, 3]\nto [4\n]",
            "(aside plain (p 'in [0, 1) and' (line-end) '(0, 1]') (p '(2, 3]' (line-end) 'to [4'))",
        ),
        ("\" a\n\" b\n\n\" c", "(quote (p 'a' (line-end) 'b')) (quote (p 'c'))"),
        ("\"[a\n\nb]", "(quote (p 'a') (p 'b'))"),
        ("# 1. One", "(heading 1 '1. One')"),
        ("a\n---\nb", "(p 'a') (rule) (p 'b')"),
    ]);
    check_warning("-[\na", "(p '-[' (line-end) 'a')", "1:1 this bracket is never closed");
}

#[test]
fn plain_text_blocks() {
    check(&[
        ("a cpp`*[x] <$v> \\br` b", r"(p 'a ' (span :code '*[x] <$v> \\br') ' b')"),
        ("non-`null` `` `a` ``", "(p 'non-' (span :code 'null') ' ' (span :code '`a`'))"),
        ("js``\nlet s = `t`;\n\n  u\n``", r"(code :language 'js' 'let s = `t`;\n\n  u')"),
        ("plu```\na``\nb\n``\n```", r"(code :language 'plu' 'a``\nb\n``')"),
        ("-[\n  c++`\n  a]\n    b\n  `\n]", r"(list (item (code :language 'c++' 'a]\n  b')))"),
        ("objective-c`\nx\n`", "(code :language 'objective-c' 'x')"),
        ("use `a\nb`\n\nc`d()\ne\n`", r"(p 'use ' (span :code 'a\nb')) (code :language 'c' 'd()\ne')"),
        ("`One,' he said,\n`two.'", "(p '`One,' he said,' (line-end) '`two.'')"),
        ("```sh\nls\n```", "(code :language 'sh' 'ls')"),
        ("is $`a_[1]`.", "(p 'is ' (math 'a_[1]') '.')"),
        ("$`\n[({$\n`", "(equation '[({$')"),
        ("$ a^[2] | b", "(equation 'a^[2] | b')"),
        ("a &`*[b] <i>c</i>`", "(p 'a *[b] ' (span :italic 'c'))"),
        ("&`\n<h2>a</h2>\n`", "(heading 2 'a')"),
        ("& <b>a</b> &amp;", "(p (span :bold 'a') ' &')"),
    ]);
    check_warning("c``\nx", "(p 'c``' (line-end) 'x')", "1:1 this fence is never closed");
}

#[test]
fn prose_stays_as_written() {
    for text in [
        "Mr. Smith went home.",
        "etc. and so on",
        "no. 5 is next",
        "and/or [sic] a < b > c | d",
        "wow![1] who?[2] the end.[3] (so).[4] well...[sic] me@[host]",
        "[1] A source",
        "[sic] he wrote",
        "\"[He] left,\" she said.",
        "x=[1, 2] and a-[b] and {c}[0]",
        "* * *",
        ". . . and then",
        "? really",
        "-5 degrees, #1, $5, &c.",
        "don`t and won`t",
        "a ] b *[ c ` d",
        "C:\\dir\\xyz <https://a.test> <a> <10:30>",
        "f('x') and ('y')[0]",
    ] {
        let expected = format!("(p '{}')", text.replace('\\', "\\\\").replace('"', "\\'"));
        assert_eq!(outcome(text), Ok((expected, Vec::new())));
    }
    check(&[
        ("he went\nhome. It was in\n1984. Then", "(p 'he went' (line-end) 'home. It was in' (line-end) '1984. Then')"),
        ("a *[b\n\nc] d", "(p 'a *[b') (p 'c] d')"),
    ]);
}

#[test]
fn texts_carry_the_spans_of_their_source() {
    let text = "  été (a) | b  \n\n# c";
    let (file, mut sources) = open(text);
    let blocks = crate::read::plumark::read(file, &mut sources).unwrap().blocks;
    let BlockKind::Paragraph(content) = &blocks[0].kind else { panic!("a paragraph") };
    let source = |span: crate::source::Span| &text[span.start as usize..span.end as usize];
    assert_eq!(content[0].kind, InlineKind::Text("été (a) | b".into()));
    assert_eq!([source(content[0].span), source(blocks[1].span)], ["été (a) | b", "# c"]);
}
