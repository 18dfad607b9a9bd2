//! The dialects of Markdown on the page: what needs both the reader and binding.

use crate::structure::{book, printed};
use crate::support::*;

#[test]
fn references_give_the_name_or_the_number_alone() {
    let text = "| a |\n|---|\n\nTable: Depths {#tbl:d}\n\n@tbl:d, table @tbl:d, [-@tbl:d].";
    assert_has(book("a.md", text, &[]), "Table 1, table 1, 1.");
}

#[test]
fn each_kind_of_theorem_is_counted_by_itself() {
    let boxes = ["lem-a", "thm-b", "lem-c"].map(|id| format!("::: {{#{id}}}\nSo.\n:::\n\n")).concat();
    assert_eq!(book("a.qmd", &format!("{boxes}By @lem-c."), &[]), "Lemma 1|So.|Theorem 1|So.|Lemma 2|So.|By Lemma 2.");
}

#[test]
fn a_chunk_takes_the_number_of_the_figure_that_it_would_draw() {
    let text = "```{r tides, fig.cap='Tides'}\nplot(x)\n```\n\nSee Figure \\@ref(fig:tides).";
    let (words, _) = printed("a.Rmd", text, &[]);
    assert_has(&words, "Figure 1: Tides");
    assert_has(&words, "See Figure 1.");
}

#[test]
fn a_badge_is_no_part_of_a_heading_s_slug() {
    let text = "## Boil <Badge text=\"new\" />\n\nSee [this](#boil).";
    assert_has(book("a.md", text, &[("markdown", "vitepress")]), "See this.");
}

#[test]
fn macros_serve_later_formulas_and_print_nothing() {
    let defined = "\\newcommand{\\tide}{7}\n\n$$\\def\\ebb{8}$$\n\nIt is $\\tide\\ebb\\neap$.";
    let settings = [("markdown", "pandoc"), ("math-macros", "\\def\\neap{9}")];
    assert_eq!(book("a.md", defined, &settings), book("a.md", "It is $789$.", &[]));
}

#[test]
fn a_link_may_name_a_heading_in_another_file_of_a_pandoc_book() {
    let files = [("metadata.yaml", "title: T"), ("a.md", "# Ebb\n\nSee [Flood]."), ("b.md", "# Flood\n\nIn.")];
    let typeset = Scratch::with(&files).job("").typeset().unwrap();
    assert_has(all_text(&pages_of(&typeset), "text"), "See Flood.");
}
