use proptest::prelude::*;

use super::*;
use crate::document::readable::readable;

fn nodes(tex: &str) -> Vec<Node> {
    parse(tex).unwrap_or_else(|reason| panic!("{tex}: {reason}")).nodes
}

#[test]
fn notations_for_one_thing_give_one_tree() {
    for (one, other) in [
        ("f'_n", "f_n'"),
        ("f''", "f^{″}"),
        (r"\mathit{size}", r"\textit{size}"),
        (r"\TextOrMath{a}{b}", "{b}"),
        (r"\gray a", r"\textcolor{gray}a"),
        ("x²₁", "x^{2}_{1}"),
        ("(1,2)", "( 1 , 2 )"),
        (r"a+1 \over b", r"\frac{a+1}{b}"),
        (r"\left< a \right>", r"\left\langle a \right\rangle"),
        (r"\not=", r"\ne"),
        (r"a \dots + b", r"a \cdots + b"),
        (r"α ≤ ∑_i", r"\alpha \le \sum_i"),
        ("a % b\n c", "ac"),
        ("50%", r"50\%"),
        (r"\text{\'e--\char65}", r"\text{é–A}"),
        (r"\color[RGB]{255,0,0} a", r"\color{#f00} a"),
        (r"\def\p(#1,#2){#2#1}\def\q#1;{[#1]}\q ab;", "[ab]"),
        (r"\newcommand{\n}[2][2]{#2_#1}\n x \n[p]y", "x_2 y_p"),
        (r"\let\old\phi \def\phi{\old'} \phi", r"\phi'"),
        (r"\def\a{1}\edef\b{\a}\def\a{2}\b\a", "12"),
    ] {
        assert_eq!(nodes(one), nodes(other), "{one}");
    }
}

#[test]
fn words_are_not_taken_for_commands() {
    assert_eq!(readable(r"\text{use newcommand here}"), "use newcommand here");
    assert_eq!(readable(r"\verb|\tag{%}|"), r"\tag{%}");
}

#[test]
fn chemistry_is_read_by_the_place_of_each_sign() {
    for (tex, expected) in [
        (r"\ce{2H2O}", "2 H₂O"),
        (r"\ce{SO4^2- + Ba^2+}", "SO₄²⁻+Ba²⁺"),
        (r"\ce{[AgCl2]-}", "[AgCl₂]⁻"),
        (r"\ce{OH-(aq)}", "OH⁻(aq)"),
        (r"\ce{CH3-C#N}", "CH₃−C ≡ N"),
        (r"\ce{CuSO4*5H2O v}", "CuSO₄ ⋅ 5 H₂O  ↓ "),
        (r"\pu{6.02e23 mol-1}", "6.02⋅10²³ mol⁻¹"),
        (r"\pu{3 kJ//mol}", "3 (kJ)/(mol)"),
    ] {
        assert_eq!(readable(tex), expected);
    }
    assert!(readable(r"\ce{A->[H2O]B}").contains('→'));
}

#[test]
fn an_error_names_the_command_at_fault() {
    for (tex, expected) in [
        (r"\begin{array}{c} \hline \neap \end{array}", r"there is no command `\neap`"),
        (r"\frac{\alpha}", r"`\frac` lacks an argument"),
        (r"\left( a", r"`\left` has no `\right`"),
        (r"a \right)", r"`\right` closes nothing"),
        (r"\big a", r"`\big` needs a delimiter, not `a`"),
        (r"\color{tide} a", r"`\color` knows no colour `tide`"),
        (r"\begin{cases} a \end{matrix}", r"`\begin{cases}` is ended by `\end{matrix}`"),
        ("a^b^c", "a second `^` follows one base"),
        (r"\def\a{\a}\a", r"`\a` expands past the limit"),
        (r"\def\a#1{\a{#1#1}}\a x", r"`\a` expands past the limit"),
    ] {
        assert_eq!(parse(tex).unwrap_err(), expected);
    }
}

#[test]
fn nesting_is_bounded() {
    for opener in ["{", r"\sqrt", r"\left(", r"\text{$", "x^{", r"\begin{matrix}", r"\not"] {
        assert!(parse(&opener.repeat(2000)).unwrap_err().contains("nests deeper"), "{opener}");
    }
}

#[test]
fn every_built_in_macro_can_be_read() {
    for line in include_str!("macros.txt").lines().filter(|line| line.starts_with('\\')) {
        let name = line.split([' ', '#']).next().unwrap();
        let error = parse(&format!("{name}{{a}}{{b}}{{c}}")).err().unwrap_or_default();
        assert!(!error.contains("there is no"), "{name}: {error}");
    }
}

#[test]
fn lines_are_numbered_by_their_environment_and_marks() {
    let rows = |tex: &str, is_numbered| {
        parse(tex).unwrap().numbers(is_numbered).iter().map(|number| number.row).collect::<Vec<_>>()
    };
    assert_eq!(rows(r"\begin{align} a \\ b \notag \\ c \\ \end{align}", true), [Some(0), Some(2)]);
    assert_eq!(rows(r"\begin{align*} a \\ b \tag{x} \end{align*}", false), [Some(1)]);
    assert_eq!(rows(r"\begin{aligned} a \\ b \label{x} \end{aligned}", true), [None]);
    assert_eq!(rows(r"a \tag1 \\ b \tag2", false), [Some(0), Some(1)]);
    assert_eq!(rows(r"\begin{gather*} a \\ b \end{gather*}", false), []);
}

#[test]
fn references_are_replaced_by_token() {
    let replaced = with_references(r"\eqref{a} \\ref{b} \ref {c_d}", str::to_uppercase);
    assert_eq!(replaced, r"\textup{(A)} \\ref{b} \textup{C\char95 D}");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_tokens_give_a_tree_or_a_reason(tex in r"([{}^_&$'#@\[\]a1 é²]|\\(\\|ce|pu|frac|text|left|right|over|def|tag|kern|char|begin\{(CD|align)\}|end\{(CD|align)\})){0,12}") {
        match parse(&tex) {
            Ok(formula) => prop_assert!(formula.numbers(true).len() <= tex.len() + 1),
            Err(reason) => prop_assert!(!reason.is_empty()),
        }
    }
}
