//! Commands of LaTeX with their arguments.

use super::{Translator, command_name, vocabulary};
use crate::document::{
    Citation, Cite, CiteForm, Extent, Figure, IndexMark, Inline, InlineKind, Label, Picture, Target,
};
use crate::read::html::{Piece, Role, extent};
use crate::read::markdown::attributes::Attributes;
use crate::read::markdown::labels;
use crate::read::markdown::steps::Step;
use crate::source::Span;

impl Translator<'_> {
    /// Translates the command `name`, and takes its arguments off `rest`.
    pub(super) fn command(&mut self, name: &str, rest: &mut &str) {
        let named = self.passage.range_of(name);
        let span = self.passage.span(named.start.saturating_sub(1)..named.end);
        let is_starred = rest.starts_with("*{") || rest.starts_with("*[");
        *rest = &rest[usize::from(is_starred)..];
        if self.without_content(name, rest, span).or_else(|| self.with_argument(name, rest, is_starred, span)).is_none()
        {
            self.arguments(rest);
            self.leave_out(span);
        }
    }

    fn without_content(&mut self, name: &str, rest: &mut &str, span: Span) -> Option<()> {
        match name {
            "newcommand" | "renewcommand" | "providecommand" | "DeclareMathOperator" | "def" | "let" => {
                self.definition(name, rest, span)
            }
            "newline" | "linebreak" => self.steps.push(Step::inline(InlineKind::Break, span)),
            "setlength" => {
                *rest = &rest[command_name(rest).map_or(0, |length| length.len() + 1)..];
                self.arguments(rest);
            }
            _ if vocabulary::only_tunes(name) => self.arguments(rest),
            _ => {
                let symbol = vocabulary::symbol(name).map(|symbol| Step::text(symbol, span));
                let command = vocabulary::layout_command(name).map(|command| Step::command(command, span));
                if command.is_some() {
                    self.option(rest);
                }
                self.steps.push(symbol.or(command)?);
                *rest = rest.strip_prefix("{}").unwrap_or(rest);
            }
        }
        Some(())
    }

    /// A macro, which becomes a formula that only defines it.
    fn definition(&mut self, name: &str, rest: &mut &str, span: Span) {
        let start = self.passage.range_of(name).start - 1;
        *rest = &rest[command_name(rest).map_or(0, |defined| defined.len() + 1)..];
        *rest = rest.trim_start_matches(|c: char| c == '#' || c == '=' || c.is_ascii_digit());
        *rest = &rest[command_name(rest).filter(|_| name == "let").map_or(0, |other| other.len() + 1)..];
        self.arguments(rest);
        self.steps.push(Step::inline(
            InlineKind::Math(self.passage.text[start..self.passage.range_of(rest).start].to_owned()),
            span,
        ));
    }

    fn with_argument(&mut self, name: &str, rest: &mut &str, is_starred: bool, span: Span) -> Option<()> {
        let options = [self.option(rest), self.option(rest)];
        let argument = self.argument(rest)?;
        let span = span.to(self.passage.span_of(argument));
        let (key, base) = (argument.trim(), self.page.file());
        let link =
            |address: &str| Step::open(Role::Link(Target::Address { address: address.replace('\\', ""), base }), span);
        let step = match name {
            "begin" => return self.environment(key, rest, span),
            "end" => return self.environment_end(key, span),
            "index" => Step::inline(InlineKind::Index(Box::new(IndexMark::parse(&plain(key)))), span),
            "label" if self.is_in_float => return Some(()),
            "label" => labels::anchor(key, span),
            "ref" => labels::number(key, span),
            "eqref" | "autoref" | "cref" | "Cref" => {
                Step::inline(InlineKind::Reference(Box::new(Label::plain(key))), span)
            }
            "pageref" => Step::inline(InlineKind::PageOf(Box::new(Target::Label(key.to_owned()))), span),
            "url" => Step::Address(key.replace('\\', ""), span),
            "cite" | "citep" | "parencite" | "autocite" | "citet" | "textcite" => citation(name, key, options, span),
            "includegraphics" => {
                let stated = Attributes::among(options[0].unwrap_or(""), span);
                let (width, height) = (stated.get("width").and_then(length), stated.get("height").and_then(length));
                let picture = Picture { width, height, ..Picture::new(key, base) };
                Step::Piece(Piece::Picture(Box::new(Figure::new(picture)), span))
            }
            _ => {
                let (opener, content) = match name {
                    "href" => (link(key), self.argument(rest)?),
                    "textcolor" => {
                        let color = crate::style::Color::parse(key);
                        (Step::styled(|style| style.color = color, span), self.argument(rest)?)
                    }
                    "footnote" | "endnote" | "marginpar" => (Step::note(span), argument),
                    "caption" => (Step::open(Role::Caption, span), argument),
                    "enquote" => (Step::open(Role::Quotation, span), argument),
                    _ => match vocabulary::heading_level(name) {
                        Some(level) => (Step::open(Role::Heading { level, numbered: !is_starred }, span), argument),
                        None => (Step::styled(vocabulary::style(name)?, span), argument),
                    },
                };
                self.within(opener, content);
                return Some(());
            }
        };
        self.steps.push(step);
        Some(())
    }
}

/// An index entry without the commands that style it. The braces of `see{…}` stay.
fn plain(entry: &str) -> String {
    let (term, format) = entry.split_at(entry.find('|').unwrap_or(entry.len()));
    let mut parts = term.split('\\');
    let first = parts.next().unwrap_or("").to_owned();
    let term = parts.fold(first, |done, part| {
        let after = part.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        done + if after.starts_with('{') && !after.starts_with("{}") { after } else { part }
    });
    term.replace(['{', '}'], "").replace('\n', " ") + format
}

/// With one option it is the locator. With two, the first comes before the citation.
fn citation(name: &str, keys: &str, options: [Option<&str>; 2], span: Span) -> Step {
    let (prefix, locator) = match options {
        [prefix, Some(locator)] => (prefix.unwrap_or(""), locator),
        [locator, None] => ("", locator.unwrap_or("")),
    };
    let keys: Vec<String> = keys.split(',').map(|key| format!("@{}", key.trim())).collect();
    let comma = if locator.is_empty() { "" } else { ", " };
    let group = format!("{prefix} {}{comma}{locator}", keys.join("; ")).replace('~', " ");
    let mut cites = Cite::group(group.trim(), span).unwrap_or_default();
    if matches!(name, "citet" | "textcite") {
        cites.iter_mut().for_each(|cite| cite.form = CiteForm::Prose);
    }
    let written = vec![Inline::text(format!("[{}]", group.trim()), span)];
    if cites.is_empty() {
        return Step::text(format!("[{}]", group.trim()), span);
    }
    Step::inline(InlineKind::Citation(Box::new(Citation { cites, written, tentative: false })), span)
}

/// A length in units, or as a share of the text: `0.8\textwidth`.
pub(crate) fn length(text: &str) -> Option<Extent> {
    match text.split_once('\\') {
        Some(("", _)) => Some(Extent::Percent(100.0)),
        Some((share, _)) => share
            .parse::<f64>()
            .ok()
            .filter(|share| (0.01..=1.0).contains(share))
            .map(|share| Extent::Percent(share * 100.0)),
        None => extent(text.strip_suffix("ch").filter(|rest| rest.ends_with("in")).unwrap_or(text)),
    }
}
