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
                    // Line by line, as the marks of a quotation or list may lie between the lines.
                    let is_exact = html.text.get(range.clone()) == Some(text);
                    let mut start = range.start;
                    for line in text.split_inclusive('\n') {
                        let has_emoji = code_depth == 0
                            && self.page.has(Extension::Common)
                            && !self.tree.within(|role| matches!(role, Role::Preformatted(_)));
                        let text = if has_emoji { inlines::with_emoji(line) } else { line.to_owned() };
                        self.tree.token(
                            Token::Text(text),
                            if is_exact { html.span(start..start + line.len()) } else { span },
                        )?;
                        start += line.len();
                    }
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
}

/// The caption of a `<Listing>`, as *The Rust Programming Language* writes them.
fn listing_caption(tag: &html::Tag) -> Option<String> {
    match (tag.get("number"), tag.get("caption")) {
        (Some(number), Some(caption)) => Some(format!("<a id=\"listing-{number}\"></a>Listing {number}: {caption}")),
        (Some(number), None) => Some(format!("<a id=\"listing-{number}\"></a>Listing {number}")),
        (None, caption) => caption.map(str::to_owned),
    }
}
