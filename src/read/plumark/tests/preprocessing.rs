//! Front matter, comments, variables, references and escapes.

use super::{check, check_error, check_warning, open};
use crate::read::plumark::print;
use crate::source::{Root, Sources};

#[test]
fn front_matter_and_metadata_become_settings() {
    for matter in ["title: T", "title = 'T'"] {
        let (file, mut sources) = open(&format!("---\n{matter}\n---\n<? author='A' paper='P' ?>\n<$title>"));
        let (tree, settings) = print(file, &mut sources).unwrap();
        let settings: Vec<(&str, &str)> = settings.iter().map(|one| (&*one.key, &*one.value)).collect();
        assert_eq!(settings, [("title", "T"), ("author", "A")]);
        assert_eq!(tree, "(document (p \"T\"))\n");
    }
    check_warning("---\np {\n margin: 0\n}\n---\na", "(p 'a')", "2:1 this front matter is neither");
    check(&[("---\n---\na", "(p 'a')"), ("---\na", "(rule) (p 'a')")]);
}

#[test]
fn a_stated_encoding_replaces_the_guess() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.plu");
    std::fs::write(&path, b"<? version='1' encoding='iso-8859-15' ?>\n5 \xA4").unwrap();
    let mut sources = Sources::new(Root::new([folder.path().to_owned()]), None);
    let file = sources.open(&path).unwrap();
    assert_eq!(print(file, &mut sources).unwrap().0, "(document (p \"5 €\"))\n");
    assert_eq!(sources.problems, []);
}

#[test]
fn comments_vanish() {
    check(&[
        ("a<% ] *[\n\n %>b", "(p 'ab')"),
        ("a\n<% c %>\nb", "(p 'a' (line-end) 'b')"),
        ("a\n<% c %>\n\nb", "(p 'a') (p 'b')"),
        ("<% c %> -[ <% d %>\na\n] <% e %>\n<% f %>\n- b", "(list (item (p 'a')) (item (p 'b')))"),
        ("`<% c %>`", "(p (span :code '<% c %>'))"),
    ]);
    check_warning("a <% b", "(p 'a <% b')", "1:3 this `<%` is never closed");
}

#[test]
fn variables_expand() {
    check(&[
        ("<? a = 'x'\n b = \"<$a>?>\" ?>\n<$b> <? a='y' ?><$a>", "(p 'x?> y')"),
        (
            "<? u='http://a.test' ?>@[a]('<$u>/b') @(<$u>)[c]",
            "(p (link 'http://a.test/b' 'a') ' ' (link 'http://a.test' 'c'))",
        ),
        ("<? a='*[x] \\*\\[y]' b=`*[z]` ?><$a> <$b>", "(p (span :bold 'x') ' *[y] *[z]')"),
    ]);
    check_warning("a\n<$b>", "(p 'a' (line-end) '<$b>')", "2:1 the variable `b` has no value");
    check_warning("@[a]('<$b>')", "(p (link '<$b>' 'a'))", "1:7 the variable `b` has no value");
}

#[test]
fn other_instructions_are_errors() {
    for word in ["include", "import", "if", "else", "end", "for", "in", "case", "of"] {
        check_error(&format!("a\n<? {word} x ?>"), &format!("2:4 the `{word}` instruction is not supported"));
    }
    check_error("<? a = 1 ?>", "1:4 this directive is not a list of assignments");
    check_error("<? 'a' ?>", "1:5 this value is assigned to no name");
}

#[test]
fn references_in_every_namespace() {
    check(&[
        ("<fig:a>", "(p (ref :figure 'a'))"),
        ("<tbl:my-t>", "(p (ref :table 'my-t'))"),
        ("<sec:a>", "(p (ref :section 'a'))"),
        ("a<fn:1>", "(p 'a' (note-ref '1'))"),
        ("<ex:a>", "(p (ref :listing 'a'))"),
        ("<eq:a>", "(p (ref :equation 'a'))"),
    ]);
    check_warning("a <map:b>", "(p 'a <map:b>')", "1:3 there is no namespace `map`");
}

#[test]
fn escapes() {
    check(&[
        ("a\\br b\\br\nc", "(p 'a' (break) 'b' (break) 'c')"),
        (r"a\w{b}\w{h}\w{s}\w{l}b", "(p 'a\u{200B}\u{AD} \u{200C}b')"),
        (r"a\n{b}\n{h}\n{s}\n{l}b", "(p 'a\u{2060}\u{2011}\u{A0}\u{200D}b')"),
        (r"\em{rocket}\em{+1}", "(p '🚀👍')"),
        (r"\N{GREEK SMALL LETTER PI}\N{em_dash}\N{copy}", "(p 'π—©')"),
        (r"\u{e9}\u{1F30A}", "(p 'é🌊')"),
        (r"\u8{C3 A9 e282ac}", "(p 'é€')"),
        (r"\u16{00E9 D83C DF0A}", "(p 'é🌊')"),
        (r"\xE9\x80\x41", "(p 'é€A')"),
        (r"\- \*[a] *\[b] \`c` \<$d> \\", r"(p '- *[a] *[b] `c` <$d> \\')"),
        (r"1\. *[a\]]", "(p '1. ' (span :bold 'a]'))"),
    ]);
    for bad in
        [r"\w{q}", r"\em{nope}", r"\N{notes}", r"\u{D800}", r"\u{0}", r"\u8{C3}", r"\u16{D83C}", r"\x01", r"\u{41"]
    {
        check_warning(bad, &format!("(p '\\{bad}')"), "1:1 this escape is printed as written");
    }
}
