//! What d2lbook does to a page before it is Markdown. It keeps one of the tabs, which are versions of the book for
//! different libraries, and takes out the blocks that instruct it.

use crate::read::data::Data;
use crate::read::markdown::{Fence, Passage, role};
use crate::source::{Concern, FileId, Problem, Sources, Span};

/// The directives of reStructuredText that print nothing on paper.
const FOR_THE_WEB: [&str; 3] = [".. raw:: html", ".. only:: html", ".. currentmodule::"];

/// A page that a `toc` block names.
pub(super) struct Listed {
    pub name: String,
    pub span: Span,
    pub is_numbered: bool,
}

#[derive(Default)]
pub(super) struct Notebook {
    pub text: Passage,
    pub listed: Vec<Listed>,
    /// The file of works that are listed after this page.
    pub bibliography: Option<Data>,
}

impl Notebook {
    /// Reads `file` in the first of the book's `tabs` that it has code for.
    pub fn read(file: FileId, tabs: &[&str], sources: &mut Sources) -> Notebook {
        let text = sources.text(file);
        let page = Passage::new(&text, Span::new(file, 0..text.len()));
        let has_code = |tab: &&&str| page.text.lines().filter_map(tabs_of_cell).any(|own| names(own, tab));
        let tab = tabs.iter().find(has_code).or(tabs.first()).copied();
        let mut reader = Reader { page: &page, tab, notebook: Notebook::default(), sources };
        let (mut lines, mut is_shown) = (page.text.split_inclusive('\n'), true);
        while let Some(line) = lines.next() {
            if let Some((fence, info)) = Fence::opening(line.trim_start()) {
                let mut cell = vec![line];
                for line in lines.by_ref() {
                    cell.push(line);
                    if fence.is_closed_by(line.trim_start()) {
                        break;
                    }
                }
                if is_shown {
                    reader.cell(info, &cell);
                }
                continue;
            }
            match role(line.trim()) {
                Some(("begin_tab", own, _)) => is_shown = reader.shows(own),
                None if line.trim() == ":end_tab:" => is_shown = true,
                Some(("bibliography", name, _)) => {
                    reader.notebook.bibliography = Some(Data::of_text(name, page.span_of(name)));
                }
                _ if is_shown => {
                    reader.keep(line);
                    continue;
                }
                _ => continue,
            }
            reader.notebook.text.push("\n", page.span_of(line));
        }
        reader.notebook
    }
}

/// The tabs that `line` gives to the cell which it opens.
fn tabs_of_cell(line: &str) -> Option<&str> {
    line.strip_prefix("%%tab").or_else(|| line.strip_prefix('#')?.trim_start().strip_prefix("@tab"))
}

fn names(list: &str, tab: &str) -> bool {
    list.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).any(|name| name == tab)
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

struct Reader<'a> {
    page: &'a Passage,
    /// With none, all are printed.
    tab: Option<&'a str>,
    notebook: Notebook,
    sources: &'a mut Sources,
}

impl Reader<'_> {
    fn shows(&self, tabs: &str) -> bool {
        self.tab.is_none_or(|tab| names(tabs, tab) || names(tabs, "all"))
    }

    fn keep(&mut self, line: &str) {
        self.notebook.text.copy(self.page, self.page.range_of(line));
    }

    /// Takes the `lines` of a listing, with its fences.
    fn cell(&mut self, info: &str, lines: &[&str]) {
        let inside = lines.get(1..lines.len() - 1).unwrap_or_default();
        let own_tabs = inside.iter().find(|line| !line.trim().is_empty()).and_then(|first| tabs_of_cell(first));
        match info {
            "toc" => self.list(inside),
            "eval_rst" => self.leave_out(inside),
            _ if inside.iter().any(|line| line.starts_with("tab.interact_select(")) => {}
            _ if own_tabs.is_some_and(|own| !self.shows(own)) => {}
            _ => self.code(lines),
        }
    }

    fn list(&mut self, lines: &[&str]) {
        let is_numbered = lines.iter().any(|line| line.trim_start().starts_with(":numbered:"));
        let names = lines.iter().map(|line| line.trim()).filter(|line| !line.is_empty() && !line.starts_with(':'));
        let listed = names.map(|name| Listed { name: name.to_owned(), span: self.page.span_of(name), is_numbered });
        self.notebook.listed.extend(listed);
    }

    fn leave_out(&mut self, lines: &[&str]) {
        let is_printed = |line: &&&str| {
            !line.starts_with(char::is_whitespace) && !FOR_THE_WEB.iter().any(|start| line.starts_with(start))
        };
        if let Some(line) = lines.iter().find(is_printed) {
            let message = "this reStructuredText is for Sphinx to render, and is left out";
            self.sources.report(Problem::warning(Concern::NotRendered, self.page.span_of(line.trim_end()), message));
        }
    }

    /// Keeps `lines` of code, with each `if tab.selected(…):` decided.
    fn code(&mut self, lines: &[&str]) {
        // The indent of the condition in hand, whether it holds, and how much further its body is indented.
        let mut branch: Option<(usize, bool, Option<usize>)> = None;
        for line in lines.iter().filter(|line| tabs_of_cell(line).is_none()) {
            let (indent, is_blank) = (indent_of(line), line.trim().is_empty());
            branch = branch.filter(|(own, ..)| is_blank || indent > *own);
            match &mut branch {
                None if self.tab.is_some() && line.trim_start().starts_with("if tab.selected(") => {
                    branch = Some((indent, self.shows(line), None));
                }
                Some((_, false, _)) => {}
                Some((own, true, step)) if !is_blank => {
                    self.keep(&line[indent.min(*step.get_or_insert(indent - *own))..]);
                }
                _ => self.keep(line),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Root;

    fn shown(page: &str) -> String {
        let mut sources = Sources::new(Root::new([]), None);
        let file = sources.add("a.md".as_ref(), page.into(), None, Span::NOWHERE).unwrap();
        Notebook::read(file, &["one", "two"], &mut sources).text.text
    }

    #[test]
    fn a_page_has_the_code_of_one_tab() {
        assert_eq!(shown("```py\n%%tab two\nb\n```\n```py\n#@tab one\na\n```\n"), "```py\na\n```\n");
        assert_eq!(shown("```py\n#@tab two\nb\n```\n"), "```py\nb\n```\n");
        let branches =
            "```py\ndef f():\n  if tab.selected('two'):\n    b\n  if tab.selected('one'):\n    a\n  c\n```\n";
        assert_eq!(shown(branches), "```py\ndef f():\n  a\n  c\n```\n");
    }
}
