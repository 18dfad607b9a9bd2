//! Raw HTML in Markdown.

use super::Builder;
use crate::read::html::{self, Role, Token};
use crate::read::markdown::jsx::JsxTag;
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Extension, Passage, inlines, jsx};
use crate::source::Problem;

impl Builder<'_, '_, '_> {
    pub(super) fn html(&mut self, html: &Passage) -> Result<(), Problem> {
        if html.text.trim_start().starts_with("<script") && self.page.options.has(Extension::Components) {
            self.page.imports.extend(jsx::imports(&html.text));
        }
        let mut code_depth = 0usize;
        for (token, range) in html::tokens(&html.text) {
            let span = html.span(range.clone());
            let is_tag = matches!(token, Token::Start(_) | Token::End(_)) && self.page.has(Extension::Components);
            let written = is_tag.then(|| JsxTag::read(&html.text[range.clone()], html, &self.page.budget)).flatten();
            if let Some((component, _)) = written.filter(|(tag, _)| tag.is_component()) {
                self.tag(component)?;
                continue;
            }
            let is_code = |name: &str| matches!(name, "code" | "pre" | "kbd" | "tt");
            let caption = match &token {
                Token::Text(text) => {
                    let text = match html.text.get(range.clone()) == Some(text) {
                        true => html.part(&html.text[range]),
                        false => Passage::new(text, span),
                    };
                    self.html_text(&text, code_depth > 0)?;
                    continue;
                }
                Token::Start(tag) if tag.name == "listing" => listing_caption(tag),
                Token::Start(tag) => {
                    code_depth += usize::from(is_code(&tag.name));
                    None
                }
                Token::End(name) => {
                    code_depth = code_depth.saturating_sub(usize::from(is_code(name)));
                    None
                }
                _ => None,
            };
            self.tree.token(token, span)?;
            if let Some(caption) = caption {
                self.tree.sources.charge(caption.len(), span)?;
                self.run(Step::around(Role::Caption, Passage::new(&caption, span)))?;
            }
        }
        Ok(())
    }

    /// The text between two tags. It is no Markdown, but a browser would find the formulas in it.
    fn html_text(&mut self, text: &Passage, is_code: bool) -> Result<(), Problem> {
        let is_prose = !is_code
            && self.page.has(Extension::Common)
            && !self.tree.within(|role| matches!(role, Role::Preformatted(_)));
        let formulas = if is_prose { inlines::formulas_in(text, self.page) } else { Vec::new() };
        let (mut done, end) = (0, text.text.len());
        for (range, steps) in formulas.into_iter().chain([(end..end, Vec::new())]) {
            // Line by line, as the marks of a quotation or list may lie between the lines.
            for line in text.text[done..range.start].split_inclusive('\n') {
                let shown = if is_prose { inlines::with_emoji(line) } else { line.to_owned() };
                self.tree.token(Token::Text(shown), text.span_of(line))?;
            }
            self.take(steps)?;
            done = range.end;
        }
        Ok(())
    }
}

/// The caption of a `<Listing>`, as *The Rust Programming Language* writes them.
fn listing_caption(tag: &html::Tag) -> Option<String> {
    match (tag.get("number"), tag.get("caption")) {
        (Some(number), Some(caption)) => Some(format!("<a id=\"listing-{number}\"></a>Listing {number}: {caption}")),
        (Some(number), None) => Some(format!("<a id=\"listing-{number}\"></a>Listing {number}")),
        (None, caption) => caption.map(str::to_owned),
    }
}
