//! Where the boxes of formulas stand.

use crate::support::*;

fn pages(markdown: &str) -> Vec<Page> {
    let typeset = job("a.md", markdown).typeset().unwrap();
    assert_eq!(messages(typeset.diagnostics()), "", "{markdown}");
    pages_of(&typeset)
}

fn shown(tex: &str) -> Page {
    pages(&format!("$$\n{tex}\n$$")).remove(0)
}

/// The first run that holds `text`.
#[track_caller]
fn run(page: &Page, text: &str) -> Mark {
    page.of_kind("text")
        .into_iter()
        .find(|run| run.text.contains(text))
        .unwrap_or_else(|| panic!("no {text} in {page:?}"))
}

fn end(mark: &Mark) -> f64 {
    mark.x + mark.width
}

fn middle(mark: &Mark) -> f64 {
    mark.x + mark.width / 2.0
}

#[track_caller]
fn assert_near(one: f64, other: f64) {
    assert!((one - other).abs() < 0.15, "{one} is not {other}");
}

#[test]
fn atoms_are_spaced_by_their_classes() {
    for (tex, eighteenths) in [
        ("1=2", 5.0),
        ("1+2", 4.0),
        ("(-2)", 0.0),
        ("1,2", 3.0),
        ("1{,}2", 0.0),
        (r"1\mathbin{=}2", 4.0),
        (r"1\textcolor{red}{=}2", 5.0),
        (r"\begin{aligned} 1 &\quad + 2 \end{aligned}", 4.0),
    ] {
        let (page, sign) = (shown(tex), ["=", "+", "−", ","]);
        let sign =
            page.of_kind("text").into_iter().find(|run| sign.iter().any(|sign| run.text.ends_with(sign))).unwrap();
        assert_near(run(&page, "2").x - end(&sign), sign.height * eighteenths / 18.0);
    }
}

#[test]
fn scripts_stand_beside_and_limits_above_and_below() {
    let page = shown("x_1^2");
    let (base, sub, sup) = (run(&page, "x"), run(&page, "1"), run(&page, "2"));
    assert!(sup.y < base.y && base.y < sub.y && sub.height < base.height && sub.x >= end(&base) - 0.1);
    let page = shown(r"\sum_1^2");
    for limit in ["1", "2"] {
        assert_near(middle(&run(&page, limit)), middle(&run(&page, "∑")));
    }
    let page = &pages(r"$\sum_1^2$")[0];
    assert!(run(page, "1").x >= end(&run(page, "∑")) - 0.5);
    let page = shown("f'_1");
    assert!(run(&page, "1").x <= run(&page, "′").x);
}

#[test]
fn a_fraction_is_centred_on_its_rule_and_a_root_covers_its_content() {
    let page = shown(r"\frac{1}{w}");
    let (over, rule, under) = (run(&page, "1"), &page.of_kind("rule")[0], run(&page, "w"));
    assert!(over.y < rule.y && rule.y < under.y);
    assert_near(middle(&over), middle(rule));
    assert!(shown(r"{1 \brack 2}").of_kind("rule").is_empty());
    let page = shown(r"\sqrt[3]{2}");
    assert_near(page.of_kind("rule")[0].x, run(&page, "2").x);
    assert!(run(&page, "3").x < run(&page, "2").x && run(&page, "3").y < run(&page, "2").y);
}

#[test]
fn cells_line_up_and_small_matrices_are_small() {
    let page = shown(r"\begin{array}{r|l} 1 & 2 \\ \hline w3 & 4w \end{array}");
    assert_near(end(&run(&page, "1")), end(&run(&page, "3")));
    assert_near(run(&page, "2").x, run(&page, "4").x);
    assert_near(run(&page, "1").y, run(&page, "2").y);
    let page = shown(r"1 \begin{smallmatrix} 7 \end{smallmatrix}");
    assert_near(run(&page, "7").height, run(&page, "1").height * 0.7);
    let pitch = |page: Page| run(&page, "2").y - run(&page, "1").y;
    let matrix = r"\begin{matrix} 1 \\ 2 \end{matrix}";
    assert_near(pitch(shown(&format!(r"\def\arraystretch{{2}}{matrix}"))), pitch(shown(matrix)) * 2.0);
}

#[test]
fn strokes_and_grounds_cover_all_their_content() {
    for (tex, kind) in [(r"\cancel{1+2}", "rising"), (r"\bcancel{1+2}", "falling"), (r"\colorbox{aqua}{$1+2$}", "fill")]
    {
        let page = shown(tex);
        let mark = &page.of_kind("rule")[0];
        assert_eq!(mark.fields[0], kind);
        assert!(mark.x <= run(&page, "1").x + 0.1 && end(mark) >= end(&run(&page, "2")) - 0.1, "{tex}");
    }
}

#[test]
fn words_take_the_fonts_of_the_text() {
    let page = shown(r"\text{one} \texttt{two} \textsf{three}");
    for (word, font) in [("one", "Libertinus"), ("two", "Mono"), ("three", "SourceSans")] {
        assert_has(run(&page, word).fields[0].replace(' ', ""), font);
    }
}

#[test]
fn each_line_has_its_number_at_the_margin() {
    let page = &pages(
        "\\begin{align}\na &= b \\label{one} \\\\\nc &= d \\nonumber \\\\\ne &= f \\tag{T} \\label{own} \\\\\ng &= h \\label{two}\n\\end{align}\n\n\
         $$x \\overset{\\eqref{two}}{=} y \\label{three}$$\n\nSee $\\eqref{one}$ $\\eqref{own}$ $\\eqref{two}$ $\\eqref{three}$.",
    )[0];
    for (number, letter) in [("(1)", "a"), ("(T)", "e"), ("(2)", "g")] {
        assert_near(end(&run(page, number)), AREA[2]);
        assert_near(run(page, number).y, run(page, letter).y);
    }
    assert_has(page.text("text"), "See (1) (T) (2) (3).");
    assert!(page.of_kind("text").iter().any(|run| run.text == "(2)" && run.height < 9.0));
}

#[test]
fn a_tall_derivation_goes_on_over_the_page() {
    let pages = pages(&format!("\\begin{{align}}\n{}\\end{{align}}", "a &= \\frac12 \\\\\n".repeat(40)));
    assert!(page_with(&pages, "text", "(40)") > page_with(&pages, "text", "(1)"));
    assert_near(run(&pages[0], "=").x, run(&pages[1], "=").x);
    assert_within_margins(&pages);
}

#[test]
fn a_wide_formula_breaks_at_full_size() {
    let sum = "x + ".repeat(40);
    for tex in [
        format!("y = {sum} z"),
        format!(r"y = \left( {sum} z \right)^2"),
        format!(r"\frac{{{sum} z}}{{2}}"),
        format!(r"\begin{{aligned}} y &= {sum} z \\ {sum} z &= 1 \end{{aligned}} \tag{{9}}"),
        format!(r"y = \begin{{cases}} {sum} z & \text{{if so}} \end{{cases}}"),
        format!(r"\begin{{array}}{{{}}} {} z \end{{array}}", "c".repeat(41), "100 &+& ".repeat(20)),
        format!(r"\text{{{}}}", "many words ".repeat(20)),
    ] {
        assert_within_margins(&pages(&format!("$$\n{tex}\n$$")));
    }
    assert_within_margins(&pages(&format!("In a line, $({sum} z)$.")));
}

#[test]
fn a_display_that_starts_on_the_line_of_its_dollars_may_hold_blank_lines() {
    let page = &pages("$$q(X) = 1\n\n+ \\alpha\n$$\n\nThen $x$.")[0];
    assert_near(run(page, "q").y, run(page, "α").y);
}

#[test]
fn what_follows_a_broken_side_or_bracket_stands_at_its_end() {
    let sum = "x + ".repeat(40);
    let page = shown(&format!(r"\begin{{aligned}} {sum} z &= 1 \\ y &= 2 \end{{aligned}}"));
    assert!(run(&page, "=").y >= run(&page, "z").y);
    let page = shown(&format!(r"\left( {sum} z \right)^2"));
    assert!(run(&page, "2").x > run(&page, ")").x && run(&page, "z").y - run(&page, "2").y < 8.0);
}

#[test]
fn formulas_are_found_in_indented_rows_and_before_a_hyphened_word() {
    let text = "n|x\n-|-\n      1|$a_1$\n\nThe $x-$axis and the $y-$axis.";
    let pages = pages_of(&job("a.md", text).strict(true).typeset().unwrap());
    let printed = all_text(&pages, "text");
    assert!(printed.contains("axis") && !printed.contains('$'), "{printed}");
}

#[test]
fn what_cannot_be_broken_is_cut_and_never_shrunk_far() {
    let full = run(&shown("x"), "x").height;
    let sum = "x + ".repeat(18);
    for (tex, letters) in [
        (format!(r"$$\begin{{pmatrix}} {} \end{{pmatrix}}$$", r"x \\ ".repeat(150)), 150),
        (format!(r"$$y = \begin{{cases}} {} \end{{cases}} \tag1$$", r"x & \frac12 \\ ".repeat(90)), 90),
        (format!(r"$$\overline{{{sum} x}}_{{{sum} {sum} x}} \tag1$$"), 56),
        (r"$$x \frac{x \rule{50em}{1pt} \rule{1em}{1pt}}{\boxed{\rule{50em}{1pt}}}$$".to_owned(), 2),
        (format!(r"In a line, $\overline{{{sum} x}}_{{{sum} {sum} x}}$."), 56),
    ] {
        let typeset = job("a.md", &*tex).set("paper", "a6").typeset().unwrap();
        assert_has(messages(typeset.diagnostics()), "is cut into");
        let pages = pages_of(&typeset);
        let runs: Vec<Mark> =
            pages.iter().flat_map(|page| page.of_kind("text")).filter(|run| run.text == "x").collect();
        assert_eq!(runs.len(), letters, "{tex}");
        // The smallest letters are those of a script.
        assert!(runs.iter().all(|run| run.height >= full * 0.7 * 0.75), "{tex}");
    }
}

#[test]
fn a_wide_matrix_goes_on_below_itself_with_a_warning() {
    let tex = format!(r"$$\begin{{pmatrix}} {} z \end{{pmatrix}}$$", "100 & ".repeat(30));
    let typeset = job("a.md", tex).typeset().unwrap();
    assert_has(messages(typeset.diagnostics()), "set below its first");
    let pages = pages_of(&typeset);
    assert_within_margins(&pages);
    assert!(run(&pages[0], "z").y > run(&pages[0], "1").y);
    assert_near(run(&pages[0], "z").height, run(&shown("z"), "z").height);
}

#[test]
fn a_word_longer_than_the_line_is_broken() {
    let pages = pages(&format!(r"$$\texttt{{{}}}$$", "w".repeat(200)));
    assert_within_margins(&pages);
    assert_eq!(all_text(&pages, "text").matches('w').count(), 200);
}

#[test]
fn the_two_scripts_have_different_letters() {
    let page = shown(r"\mathcal{F} \mathscr{F}");
    let [calligraphic, roundhand] = &page.of_kind("text")[..2] else { panic!("{page:?}") };
    assert!((calligraphic.width - roundhand.width).abs() > 0.1, "{page:?}");
}

#[test]
fn words_from_right_to_left_are_ordered_so() {
    let page = shown(r"x \text{ אחת 12 שתיים } y");
    let places = ["x", "שתיים", "12", "אחת", "y"].map(|text| run(&page, text).x);
    assert!(places.is_sorted(), "{places:?}");
}

#[test]
fn the_numbers_of_an_isotope_end_together() {
    let page = shown(r"\ce{^{227}_{90}Th}");
    assert_near(end(&run(&page, "7")), end(&run(&page, "0")));
    assert!(end(&run(&page, "7")) <= run(&page, "T").x);
}

#[test]
fn a_subscript_tucks_under_an_overhanging_letter() {
    let page = shown(r"\Gamma_1");
    assert!(run(&page, "1").x < end(&run(&page, "Γ")) - 1.0);
}

#[test]
fn formulas_are_found_in_raw_html_but_not_in_its_code() {
    let page = &pages("<div>\nA $64-$bit $\\alpha$ for $5 or $6, and <code>$x$</code>.\n</div>")[0];
    let printed = page.text("text");
    assert!(printed.contains('α') && printed.matches('$').count() == 4, "{printed}");
}
