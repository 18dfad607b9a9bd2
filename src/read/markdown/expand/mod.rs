//! What a tool does to the text of a page before it is Markdown: snippets, includes and variables.

mod d2lbook;
mod directives;
mod files;
mod variables;

use directives::Directive;
pub(super) use files::{Request, Selection, load};

use super::blocks::Fence;
use super::page::Page;
use super::{Dialect, Extension, Passage, metadata};
use crate::source::{Problem, Sources};

/// The page with all that it includes, unless that changes nothing.
pub(super) fn expand(passage: &Passage, page: &mut Page, sources: &mut Sources) -> Result<Option<Passage>, Problem> {
    if page.options.dialect == Dialect::D2lBook {
        return Ok(Some(d2lbook::rewrite(passage)));
    }
    let appended = page.options.snippet_appends.iter().filter(|_| page.chain.len() == 1 && passage.text.contains('\n'));
    let appended: Vec<&String> = appended.collect();
    let signs = ["8<-", "{%", "{{", "{!", "@include", "(ref:"];
    let has_percent = page.options.dialect == Dialect::Pandoc && passage.text.contains('%');
    if appended.is_empty() && !has_percent && !signs.iter().any(|sign| passage.text.contains(sign)) {
        return Ok(None);
    }
    let mut expander = Expander { out: Passage::default(), page, sources, fence: None, is_raw: false };
    expander.expand(passage, "")?;
    let end = passage.span(passage.text.len()..passage.text.len());
    for name in appended {
        expander.out.push("\n\n", end);
        expander.include(&Request::snippet(name, end), "")?;
    }
    Ok(Some(expander.out))
}

struct Expander<'p, 'o> {
    out: Passage,
    page: &'p mut Page<'o>,
    sources: &'p mut Sources,
    /// The fence of the listing that the output has reached.
    fence: Option<Fence>,
    /// Between `{% raw %}` and `{% endraw %}`.
    is_raw: bool,
}

impl Expander<'_, '_> {
    /// Adds the lines of `passage`, each after the `indent` of the directive that asked for them.
    fn expand(&mut self, passage: &Passage, indent: &str) -> Result<(), Problem> {
        if self.page.options.dialect == Dialect::Bookdown {
            variables::define_text_references(passage, self.page);
        }
        let mut is_in_list = false;
        for (_, line) in passage.lines() {
            let text = line.trim_start_matches([' ', '\t', '>']).trim_end();
            let own_indent = &line[..line.len() - line.trim_start_matches([' ', '\t', '>']).len()];
            let span = passage.span_of(text);
            let is_code = self.fence.is_some() || self.is_raw;
            match directives::recognise(text, span, self.page, is_code, is_in_list) {
                Some(Directive::Include(request)) => self.include(&request, &format!("{indent}{own_indent}"))?,
                Some(Directive::ListOfSnippets) => is_in_list = !is_in_list,
                Some(Directive::Define(name, value)) => drop(self.page.variables.insert(name, value)),
                Some(Directive::Nothing) => {}
                Some(Directive::Escaped) => {
                    self.out.push(&format!("{indent}{own_indent}"), span.slice(0..0));
                    self.out.copy(passage, passage.range_of(&line[own_indent.len() + 1..]));
                }
                None => {
                    self.sources.charge(indent.len(), span)?;
                    self.out.push(indent, span.slice(0..0));
                    self.follow_v_pre(text);
                    self.fill_in(passage, line)?;
                    self.follow_fences(text);
                }
            }
        }
        Ok(())
    }

    /// Vue fills nothing in between `::: v-pre` and `:::`.
    fn follow_v_pre(&mut self, text: &str) {
        if self.page.options.dialect == Dialect::VitePress && self.fence.is_none() && text.starts_with(":::") {
            self.is_raw = text.ends_with("v-pre");
        }
    }

    fn follow_fences(&mut self, text: &str) {
        self.fence = match self.fence {
            Some(fence) => Some(fence).filter(|fence| !fence.is_closed_by(text)),
            None => Fence::opening(text.trim_start_matches(|c: char| c.is_ascii_digit() || "-*+.) ".contains(c)))
                .map(|(fence, _)| fence),
        };
    }

    fn include(&mut self, request: &Request, indent: &str) -> Result<(), Problem> {
        let Some((file, mut text)) = load(request, self.page, self.sources)? else { return Ok(()) };
        let front_matter = metadata::between_fences(&text.text)
            .filter(|_| self.fence.is_none() && metadata::starts_with_key(&text.text));
        if let Some((_, length)) = front_matter {
            text = text.rewritten([(0..length, "")]);
        }
        if !text.text.ends_with('\n') {
            text.push("\n", request.span);
        }
        // A file may quote a part of itself, so long as that includes nothing.
        let includes = |(_, line): (usize, &str)| {
            let text = line.trim_start_matches([' ', '\t', '>']).trim_end();
            matches!(
                directives::recognise(text, request.span, self.page, false, false),
                Some(Directive::Include(_) | Directive::ListOfSnippets)
            )
        };
        if text.lines().any(includes) {
            self.sources.check_include(&self.page.chain, self.sources.path(file), request.span)?;
        }
        self.page.budget.allow_for(&text.text);
        self.page.chain.push(file);
        self.expand(&text, indent)?;
        self.page.chain.pop();
        Ok(())
    }

    /// Adds `line` with the values of its variables. Jinja, Quarto and bookdown fill them in even in code.
    fn fill_in(&mut self, passage: &Passage, line: &str) -> Result<(), Problem> {
        let reaches_code = matches!(self.page.options.dialect, Dialect::MkDocs | Dialect::Quarto | Dialect::Bookdown);
        let (mut done, mut is_in_span) = (0, false);
        for (at, sign) in line.match_indices(['{', '(', '`', '%']) {
            is_in_span ^= sign == "`";
            let is_code = (is_in_span || self.fence.is_some()) && !reaches_code;
            if at < done || is_code {
                continue;
            }
            let (value, length) = match super::inlines::template_tag(&line[at..], &self.page.budget) {
                Some((name @ ("raw" | "endraw"), _, length)) if self.page.has(Extension::Templates) => {
                    self.is_raw = name == "raw";
                    (String::new(), length)
                }
                // An escaped brace is text to every later stage.
                _ if (self.is_raw || line[..at].ends_with("v-pre>") || line[..at].ends_with("v-pre>{"))
                    && sign == "{"
                    && !is_in_span
                    && self.fence.is_none() =>
                {
                    ("\\{".to_owned(), 1)
                }
                _ => match variables::value(&line[at..], self.page).filter(|_| !self.is_raw) {
                    Some(found) => found,
                    None => continue,
                },
            };
            let span = passage.span_of(&line[at..at + length]);
            self.sources.charge(value.len(), span)?;
            self.out.copy(passage, passage.range_of(&line[done..at]));
            self.out.push(&value, span);
            done = at + length;
        }
        self.out.copy(passage, passage.range_of(&line[done..]));
        Ok(())
    }
}
