//! The TeX that authors sprinkle into Markdown. What has a meaning here does its job, what only tunes LaTeX's own
//! layout is dropped, and the rest is left out with a warning.

mod commands;
mod environments;
mod vocabulary;

pub(super) use commands::length;

use super::page::Page;
use super::steps::Step;
use super::{Extension, Passage, math};
use crate::document::InlineKind;
use crate::source::{Concern, Problem, Span, limits};

/// Groups within groups, of which each opens an element or two.
const DEEPEST: usize = limits::NESTING / 4;

/// The steps for the one command or environment that starts `text`, which is part of `passage`, and its length.
pub(super) fn translate(text: &str, passage: &Passage, page: &Page) -> Option<(Vec<Step>, usize)> {
    let name = command_name(text)?;
    if !page.has(Extension::RawTex) && !vocabulary::is_never_prose(name) {
        return None;
    }
    let mut translator = Translator { passage, page, steps: Vec::new(), depth: 0, is_in_float: false };
    let mut rest = &text[1 + name.len()..];
    translator.command(name, &mut rest);
    Some((translator.steps, text.len() - rest.len()))
}

/// The steps for text that is all TeX.
pub(super) fn translate_all(passage: &Passage, page: &Page) -> Vec<Step> {
    let mut translator = Translator { passage, page, steps: Vec::new(), depth: 0, is_in_float: false };
    translator.fragment(&passage.text);
    translator.steps
}

fn command_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    Some(&rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()]).filter(|name| !name.is_empty())
}

struct Translator<'a> {
    passage: &'a Passage,
    page: &'a Page<'a>,
    steps: Vec<Step>,
    depth: usize,
    /// In a figure or table, which has taken its `\label` for itself.
    is_in_float: bool,
}

impl Translator<'_> {
    /// Translates running TeX.
    fn fragment(&mut self, mut rest: &str) {
        if self.depth > DEEPEST {
            return self.leave_out(self.passage.span_of(rest));
        }
        self.depth += 1;
        while let Some(first) = rest.chars().next().filter(|_| self.page.budget.affords(1)) {
            let span = self.passage.span_of(&rest[..first.len_utf8()]);
            if let Some(name) = command_name(rest) {
                rest = &rest[1 + name.len()..];
                match vocabulary::declaration(name) {
                    Some(change) => self.within(Step::styled(change, span), std::mem::take(&mut rest)),
                    None => self.command(name, &mut rest),
                }
            } else if let Some(inside) = (first == '{').then(|| self.argument(&mut rest)).flatten() {
                self.fragment(inside);
            } else if let Some((tex, length)) = self.formula(rest) {
                self.steps.push(Step::inline(math::inline(tex), self.passage.span_of(&rest[..length])));
                rest = &rest[length..];
            } else {
                rest = self.characters(rest, span);
            }
        }
        self.depth -= 1;
    }

    fn formula<'t>(&self, text: &'t str) -> Option<(&'t str, usize)> {
        let delimiters = [("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]")];
        delimiters.iter().find_map(|(opener, closer)| self.page.budget.between(text, opener, closer))
    }

    /// Translates the plain text, or the one special character, that starts `text`, and returns the rest.
    fn characters<'t>(&mut self, text: &'t str, span: Span) -> &'t str {
        let mut chars = text.chars();
        let shown = match chars.next() {
            Some('%') => return text.split_once('\n').map_or(&text[text.len()..], |(_, rest)| rest),
            Some('\\') if text.starts_with("\\\\") => {
                let mut rest = &text[2..];
                self.option(&mut rest);
                self.steps.push(Step::inline(InlineKind::Break, span));
                return rest;
            }
            Some('\n') if text[1..].trim_start_matches(' ').starts_with('\n') => {
                self.steps.push(Step::paragraph_end(span));
                return text.trim_start();
            }
            Some('\\') => {
                let (shown, rest) = vocabulary::escaped(chars.as_str());
                self.steps.push(Step::text(shown, span));
                return rest;
            }
            Some('~') => "\u{A0}",
            Some('\n') => " ",
            Some('{' | '}' | '$') | None => "",
            Some(_) => {
                let (words, rest) =
                    text.split_at(text.find(['\\', '{', '}', '$', '%', '~', '\n']).unwrap_or(text.len()));
                self.steps.push(Step::text(vocabulary::ligatures(words), self.passage.span_of(words)));
                return rest;
            }
        };
        self.steps.push(Step::text(shown, span));
        chars.as_str()
    }

    /// Translates `content` inside the element that `opener` opens.
    fn within(&mut self, opener: Step, content: &str) {
        self.steps.push(opener);
        self.fragment(content);
        self.steps.push(Step::Close);
    }

    /// Takes the argument in braces that starts `rest`.
    fn argument<'t>(&self, rest: &mut &'t str) -> Option<&'t str> {
        self.take_group(rest, *b"{}")
    }

    /// Takes the optional argument in brackets that starts `rest`.
    fn option<'t>(&self, rest: &mut &'t str) -> Option<&'t str> {
        self.take_group(rest, *b"[]")
    }

    fn take_group<'t>(&self, rest: &mut &'t str, brackets: [u8; 2]) -> Option<&'t str> {
        let inside = self.page.budget.group(rest, brackets)?;
        *rest = &rest[inside.len() + 2..];
        Some(inside)
    }

    /// Takes all the arguments that follow a command.
    fn arguments(&self, rest: &mut &str) {
        while self.argument(rest).or_else(|| self.option(rest)).is_some() {}
    }

    fn leave_out(&mut self, span: Span) {
        let problem = Problem::warning(Concern::RawTex, span, "this TeX has no equivalent here, and is left out");
        self.steps.push(Step::Report(problem.hint("write it in Markdown; to print a backslash, double it")));
    }
}
