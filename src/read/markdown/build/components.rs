//! The components of Docusaurus and VitePress. One that is not known prints its children.

use super::Builder;
use crate::document::{Block, BlockKind, Code, Inline, Target, Tone};
use crate::read::html::{Element, Look, Piece, Role, Tag, Token, words};
use crate::read::markdown::attributes::Attributes;
use crate::read::markdown::expand::{self, Request, Selection};
use crate::read::markdown::jsx::{self, JsxTag};
use crate::read::markdown::steps::Step;
use crate::read::markdown::{Passage, callouts, inlines, listing};
use crate::source::{Concern, Problem, Span};
use crate::style::Assignment;

impl Builder<'_, '_, '_> {
    pub(super) fn tag(&mut self, jsx: JsxTag) -> Result<(), Problem> {
        let is_component = jsx.is_component() && jsx.tag.name != "Details";
        let JsxTag { mut tag, is_end, stands_alone, span } = jsx;
        if !is_component {
            // A `p` would end at the paragraph of Markdown that it holds.
            tag.name = tag.name.to_ascii_lowercase();
            tag.name = if tag.name == "p" && stands_alone { "div".to_owned() } else { tag.name };
        }
        if is_end {
            return self.tree.token(Token::End(tag.name), span);
        }
        tag.attributes.iter_mut().for_each(|(_, value)| *value = self.value_of(value).unwrap_or(std::mem::take(value)));
        let partial =
            self.page.imports.get(&tag.name).filter(|module| module.ends_with(".md") || module.ends_with(".mdx"));
        match partial.cloned() {
            Some(module) => self.partial(&module, &tag, span),
            None if is_component
                && (tag.bare.is_none() || self.tree.is_ever_closed(&tag.name.to_ascii_lowercase())) =>
            {
                self.component(tag, stands_alone, span)
            }
            None => self.tree.token(Token::Start(tag), span),
        }
    }

    /// What an expression in braces stands for, if it is a variable or an imported file.
    fn value_of(&self, written: &str) -> Option<String> {
        let name = written.strip_prefix('{')?.strip_suffix('}')?;
        let imported = || self.page.imports.get(name)?.rsplit('!').next()?.split('?').next();
        self.page.variable(name).or_else(imported).map(str::to_owned)
    }

    fn component(&mut self, mut tag: Tag, stands_alone: bool, span: Span) -> Result<(), Problem> {
        let kind = tag.name.replace('-', "").to_ascii_lowercase();
        let text = |keys: &[&str]| keys.iter().find_map(|key| tag.get(key)).filter(|value| !value.starts_with('{'));
        let title = |keys: &[&str]| text(keys).map(|title| Passage::new(title, span));
        let light = tag.get("sources").and_then(|sources| sources.split_once("light: ")?.1.split(';').next());
        let picture = light.or(text(&["src", "img", "svg"])).filter(|address| is_picture(address));
        let address = text(&["href", "to", "link", "url"]);
        let mut steps = match kind.as_str() {
            "tabs" => {
                self.tab_labels = tab_labels(tag.get("values").unwrap_or(""));
                vec![Step::open(Role::Division, span)]
            }
            "tabitem" | "tab" => {
                let listed = text(&["value"])
                    .and_then(|value| self.tab_labels.get(value))
                    .map(|label| Passage::new(label, span));
                callouts::tab(title(&["label", "title"]).or(listed).or(title(&["value"])).unwrap_or_default(), span)
            }
            "admonition" | "callout" => callouts::open(text(&["type"]).unwrap_or("note"), title(&["title"]), span),
            "badge" => {
                vec![Step::styled(|style| style.badge = true, span), Step::text(text(&["text"]).unwrap_or(""), span)]
            }
            _ if kind.ends_with("badge") && tag.self_closing => {
                let words = text(&["text", "label"])
                    .map_or_else(|| in_words(&tag.name[..tag.name.len() - "badge".len()]), str::to_owned);
                vec![Step::styled(|style| style.badge = true, span), Step::text(words, span)]
            }
            "codeblock" => vec![code_block(&tag, span)],
            // These list the headings or pages that the contents of the book list.
            "tocinline" | "doccardlist" | "head" => vec![Step::open(Role::Hidden, span)],
            _ if picture.is_some() && tag.self_closing => {
                tag.attributes.insert(0, ("src".to_owned(), picture.unwrap_or("").to_owned()));
                return self.tree.token(Token::Start(Tag { name: "img".to_owned(), ..tag }), span);
            }
            _ if kind.contains("youtube") && tag.self_closing && text(&["id", "videoid"]).is_some() => {
                let address = format!("https://youtu.be/{}", text(&["id", "videoid"]).unwrap_or(""));
                vec![Step::open(Role::Division, span), Step::Address(address, span)]
            }
            _ if callouts::tone(&kind).is_some() && !tag.self_closing => callouts::open(&kind, title(&["title"]), span),
            _ => {
                let link = address.map(|address| Role::Link((self.tree.target)(address)));
                match (title(&["title", "label", "text", "name"]), tag.self_closing) {
                    (Some(title), false) if stands_alone && tag.has("title") && link.is_none() => {
                        callouts::titled(Tone::Plain, title, span)
                    }
                    (Some(title), true) => vec![Step::open(link.unwrap_or(Role::Phrase), span), Step::Line(title)],
                    (None, true) => match address.or(text(&["src"])) {
                        Some(address) => vec![Step::open(Role::Phrase, span), Step::Address(address.to_owned(), span)],
                        None => return self.run([not_rendered(span)]),
                    },
                    (_, false) => {
                        vec![Step::Open(Element { role: link.unwrap_or(Role::Phrase), look: Look::of(&tag), span })]
                    }
                }
            }
        };
        // The first step's element ends at the end tag, not with the block of Markdown that it starts in.
        if let Step::Open(element) = steps.remove(0) {
            self.tree.open_tag(&tag.name, element);
        }
        self.run(steps)?;
        if tag.self_closing {
            self.tree.token(Token::End(tag.name), span)?;
        }
        if stands_alone && tag.self_closing {
            self.run([Step::paragraph_end(span)])?;
        }
        Ok(())
    }

    /// A file of Markdown that was imported, with the attributes of its tag as `props`.
    fn partial(&mut self, module: &str, tag: &Tag, span: Span) -> Result<(), Problem> {
        let request = Request::beside(module, Selection::All, span);
        let Some((file, text)) = expand::load(&request, self.page, self.tree.sources)? else { return Ok(()) };
        self.tree.sources.check_include(&self.page.chain, self.tree.sources.path(file), span)?;
        let prop = |(key, value): &(String, String)| Assignment {
            key: format!("props.{key}"),
            value: value.clone(),
            span,
            lenient: true,
        };
        let mut options = self.page.options.clone();
        options.adopt(crate::read::markdown::Dialect::Docusaurus);
        options.variables.extend(tag.attributes.iter().map(prop).map(|made| (made.key, made.value)));
        let chain = [&self.page.chain[..], &[file]].concat();
        let target = |address: &str| Target::Address { address: address.to_owned(), base: file };
        let read = crate::read::markdown::read_included(&text, chain, &options, &target, self.tree.sources)?;
        read.blocks.into_iter().for_each(|block| self.tree.push(Piece::Block(block)));
        Ok(())
    }

    /// `{name}`: a variable, or the text of a file that was imported raw.
    pub(super) fn expression(&mut self, name: &str, span: Span) -> Result<(), Problem> {
        let is_raw = self
            .page
            .imports
            .get(name)
            .is_some_and(|module| module.contains("raw-loader!") || module.ends_with("?raw"));
        let text = match self
            .value_of(&format!("{{{name}}}"))
            .or_else(|| self.value_of(&format!("{{{}}}", name.to_lowercase())))
        {
            Some(file) if is_raw => {
                let loaded = expand::load(&Request::beside(&file, Selection::All, span), self.page, self.tree.sources)?;
                loaded.map(|(_, lines)| lines.text).unwrap_or_default()
            }
            Some(value) => value,
            None => return self.run([inlines::undefined(span)]),
        };
        self.tree.sources.charge(text.len(), span)?;
        self.run([Step::text(text, span)])
    }
}

fn not_rendered(span: Span) -> Step {
    Step::warn(
        Concern::NotRendered,
        span,
        "what this component would show is left out, as messpress runs no JavaScript",
    )
}

/// `NonInherit` as "non inherit".
fn in_words(name: &str) -> String {
    let parted = |c: char| c.is_ascii_uppercase().then_some(' ').into_iter().chain([c.to_ascii_lowercase()]);
    name.chars().flat_map(parted).collect::<String>().trim_matches([' ', '-']).to_owned()
}

fn is_picture(address: &str) -> bool {
    let extension = address.rsplit('.').next().unwrap_or("").to_ascii_lowercase();
    ["png", "jpg", "jpeg", "gif", "svg", "webp"].contains(&extension.as_str())
}

/// The label for each value in `[{label: 'Apple', value: 'apple'}, …]`.
fn tab_labels(values: &str) -> rustc_hash::FxHashMap<String, String> {
    let field = |object: &str, key: &str| {
        let rest = object.split_once(key)?.1.trim_start();
        Some(rest.get(1..)?.split(rest.chars().next()?).next()?.to_owned())
    };
    values.split('}').filter_map(|object| Some((field(object, "value:")?, field(object, "label:")?))).collect()
}

fn code_block(tag: &Tag, span: Span) -> Step {
    let mut attributes = Attributes::none(span);
    tag.attributes.iter().for_each(|(key, value)| {
        attributes.set(if key == "language" { "lang" } else { key }, jsx::string(value).unwrap_or(value))
    });
    let listing = move |content: Vec<Inline>| {
        let text = words(&content).trim_start_matches('\n').trim_end().to_owned();
        let mut code = Code { text, text_span: span, ..Code::default() };
        listing::decorate(&mut code, &attributes);
        vec![Piece::Block(Block::new(BlockKind::Code(Box::new(code)), span))]
    };
    Step::open(Role::Line(Box::new(listing)), span)
}
