//! `{{#include}}` and its kin.

use std::ops::Range;
use std::path::PathBuf;

use crate::read::markdown::Passage;
use crate::source::{Concern, FileId, Problem, Refusal, Sources, Span, beside};

/// A chapter's text with its includes in place, and the title that `{{#title}}` gives it.
pub(super) fn expand(file: FileId, sources: &mut Sources) -> Result<(Passage, Option<Passage>), Problem> {
    let text = sources.text(file);
    let whole = Passage::new(&text, Span::new(file, 0..text.len()));
    let mut expander = Expander { out: Passage::default(), title: None, chain: vec![file], sources };
    expander.expand(&whole, file)?;
    Ok((expander.out, expander.title))
}

/// Reads `chapters` ahead, and the files that they seem to include. A book of code has a file for each listing.
pub(super) fn fetch_ahead(chapters: Vec<PathBuf>, sources: &mut Sources) {
    sources.ahead.fetch(chapters.clone(), &sources.root);
    let mut included = Vec::new();
    for chapter in &chapters {
        let text = sources.ahead.get(chapter).and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or_default();
        // The second word of `{{#include file.rs:anchor}}`. A wrong guess only reads a file in vain.
        let names = text.split("{{#").skip(1).filter_map(|rest| rest.split([' ', ':', '}', '\n']).nth(1));
        included.extend(names.map(|name| beside(chapter, name)));
    }
    sources.ahead.fetch(included, &sources.root);
}

struct Expander<'a> {
    out: Passage,
    title: Option<Passage>,
    /// The files that are being expanded, outermost first.
    chain: Vec<FileId>,
    sources: &'a mut Sources,
}

impl Expander<'_> {
    fn expand(&mut self, passage: &Passage, file: FileId) -> Result<(), Problem> {
        let text = &passage.text;
        let (mut done, mut from) = (0, 0);
        while let Some(close) = text[from..].find("}}").map(|at| from + at) {
            let open = text[from..close].rfind("{{").map(|at| from + at);
            from = close + 2;
            let Some(open) = open else { continue };
            let Some(inside) = text[open + 2..close].trim_start().strip_prefix('#') else { continue };
            if text[done..open].ends_with('\\') {
                self.out.copy(passage, done..open - 1);
                done = open;
                continue;
            }
            let Some((name, arguments)) = inside.split_once(char::is_whitespace) else { continue };
            let Some(path) = arguments.split_whitespace().next() else { continue };
            if !matches!(name, "include" | "rustdoc_include" | "playground" | "playpen" | "title") {
                continue;
            }
            self.out.copy(passage, done..open);
            let span = passage.span(open..from);
            let is_replaced = if name == "title" {
                self.title = Some(Passage::new(arguments, passage.span(close - arguments.len()..close)));
                true
            } else {
                self.include(name, path, file, span)?
            };
            done = if is_replaced { from } else { open };
        }
        self.out.copy(passage, done..text.len());
        Ok(())
    }

    /// Returns whether the file was found. As in mdBook, the directive stays in the text if not.
    fn include(&mut self, directive: &str, argument: &str, from: FileId, span: Span) -> Result<bool, Problem> {
        let (name, selection) = argument.split_once(':').unwrap_or((argument, ""));
        let path = self.sources.beside(from, name);
        if self.sources.ahead.get(&path).is_none()
            && !path.is_file()
            && let Err(Refusal::Unreadable(problem)) = self.sources.root.admit(&path, span)
        {
            self.sources.report(Problem::warning(Concern::MissingInclude, span, problem.message));
            return Ok(false);
        }
        let file = self.sources.include(&path, None, span)?;
        let text = self.sources.text(file);
        let whole = Passage::new(&text, Span::new(file, 0..text.len()));
        // What `rustdoc_include` adds round the selection is hidden, but it takes every part with the anchor.
        let lines = select(&whole, selection, directive == "rustdoc_include").unwrap_or_else(|missing| {
            self.sources.report(Problem::warning(
                Concern::MissingInclude,
                span,
                format!("`{}` has no {missing}", path.display()),
            ));
            Vec::new()
        });
        let mut chosen = Passage::default();
        let count = lines.len();
        let margin = margin_of(&self.out.text).to_owned();
        self.sources.charge(margin.len() * count, span)?;
        for (at, line) in lines.into_iter().enumerate() {
            if at > 0 {
                chosen.push(&margin, span);
            }
            let line_feed = usize::from(at + 1 == count && text[line.clone()].ends_with('\n'));
            chosen.copy(&whole, line.start..line.end - line_feed);
        }
        // A file may quote a part of itself, so long as that includes nothing.
        if chosen.text.contains("{{") {
            self.sources.check_include(&self.chain, &path, span)?;
        }
        let fence = directive.starts_with("play").then(|| fence_round(&chosen.text));
        fence.iter().for_each(|fence| self.out.push(&format!("{fence}rust\n{margin}"), span));
        self.chain.push(file);
        self.expand(&chosen, file)?;
        self.chain.pop();
        fence.iter().for_each(|fence| self.out.push(&format!("\n{margin}{fence}\n"), span));
        Ok(true)
    }
}

/// The indent or the marks of quotation that the last line of `text` consists of. Each included line takes them,
/// so that all of it stays within a list or a quotation.
fn margin_of(text: &str) -> &str {
    let before = text.trim_end_matches([' ', '\t', '>']);
    if before.is_empty() || before.ends_with('\n') { &text[before.len()..] } else { "" }
}

fn fence_round(code: &str) -> String {
    let longest = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(longest.max(2) + 1)
}

/// The bytes of the lines that `2`, `2:`, `:9`, `2:9` or an anchor's name selects, or else what is missing.
fn select(file: &Passage, selection: &str, every_part: bool) -> Result<Vec<Range<usize>>, String> {
    let (first, last) = selection.split_once(':').unwrap_or((selection, selection));
    let bytes = |(start, line): (usize, &str)| start..start + line.len();
    if let Ok(first) = if first.is_empty() { Ok(1) } else { first.parse::<usize>() } {
        let last = last.parse().unwrap_or(usize::MAX);
        let lines: Vec<_> = file.lines().take(last).skip(first.saturating_sub(1)).map(bytes).collect();
        return if lines.is_empty() && !selection.is_empty() { Err(format!("lines `{selection}`")) } else { Ok(lines) };
    }
    let mut lines = Vec::new();
    let (mut found, mut inside) = (false, false);
    for (start, line) in file.lines() {
        match (anchor(line, "ANCHOR:"), anchor(line, "ANCHOR_END:")) {
            (_, Some(name)) if inside && name == first && !every_part => break,
            (_, Some(name)) if name == first => inside = false,
            (Some(name), _) if name == first => (found, inside) = (true, true),
            (None, None) if inside => lines.push(bytes((start, line))),
            _ => {}
        }
    }
    if found { Ok(lines) } else { Err(format!("anchor `{first}`")) }
}

fn anchor<'a>(line: &'a str, marker: &str) -> Option<&'a str> {
    let rest = line.split_once(marker)?.1.trim_start();
    rest.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-').next().filter(|name| !name.is_empty())
}
