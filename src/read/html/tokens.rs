//! HTML text to tags, text and comments.

use std::ops::Range;

use html5gum::{DefaultEmitter, Error, StartTag, Tokenizer};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

pub(crate) enum Token {
    Start(Tag),
    End(String),
    Text(String),
    Comment(String),
    /// A comment that runs to the end of the text.
    OpenComment,
}

pub(crate) struct Tag {
    /// In lower case, like the names of the attributes.
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub self_closing: bool,
    /// The tag as it was written, if it is a mere name that may have been meant as text: `<T>`.
    pub bare: Option<String>,
}

impl Tag {
    pub fn has(&self, attribute: &str) -> bool {
        self.attributes.iter().any(|(name, _)| name == attribute)
    }

    /// The value of an attribute, unless it is empty.
    pub fn get(&self, attribute: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(name, _)| name == attribute)?;
        Some(value.trim()).filter(|value| !value.is_empty())
    }

    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.get("class").unwrap_or("").split_ascii_whitespace()
    }

    pub fn has_class(&self, name: &str) -> bool {
        self.classes().any(|class| class == name)
    }

    /// Whether a class shows it on dark screens only, so that paper gets its light twin.
    pub fn is_for_dark_screens(&self) -> bool {
        self.classes().any(|class| matches!(class, "dark-only" | "only-dark" | "dark-content"))
    }

    /// The value that the `style` attribute gives to a property.
    pub fn css(&self, property: &str) -> Option<&str> {
        let mut declarations = self.get("style")?.rsplit(';').filter_map(|declaration| declaration.split_once(':'));
        let (_, value) = declarations.find(|(name, _)| name.trim().eq_ignore_ascii_case(property))?;
        Some(value.trim().trim_end_matches("!important").trim_end())
    }
}

/// The tokens of `html`, each with its bytes. A whole `svg` element comes as one `img` tag.
pub(crate) fn tokens(html: &str) -> Vec<(Token, Range<usize>)> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    // Only code needs the raw states, which would let a stray `<title>` swallow the tags after it.
    emitter.naively_switch_states(holds_code(html));
    let mut tokens: Vec<(Token, Range<usize>)> = Vec::new();
    let mut drawings = Vec::new();
    let bytes =
        |span: html5gum::Span| html.floor_char_boundary(span.start)..html.ceil_char_boundary(span.end.max(span.start));
    let mut unfinished = false;
    let mut read = 0;
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        let (token, range) = match token {
            html5gum::Token::StartTag(tag) => {
                let range = bytes(tag.span);
                let tag = start_tag(&tag, &html[range.clone()]);
                if tag.name == "svg" && !tag.self_closing {
                    drawings.push(tokens.len());
                }
                (Token::Start(tag), range)
            }
            html5gum::Token::EndTag(tag) => {
                let range = bytes(tag.span);
                match drawings.pop_if(|_| tag.name.as_slice() == b"svg").filter(|_| drawings.is_empty()) {
                    Some(first) => {
                        let whole = tokens[first].1.start..range.end;
                        tokens.truncate(first);
                        (Token::Start(drawing(&html[whole.clone()])), whole)
                    }
                    None => (Token::End(string(&tag.name)), range),
                }
            }
            html5gum::Token::String(text) => (Token::Text(string(&text)), bytes(text.span)),
            html5gum::Token::Comment(text) => (Token::Comment(string(&text)), bytes(text.span)),
            html5gum::Token::Doctype(doctype) => (Token::Comment(String::new()), bytes(doctype.span)),
            html5gum::Token::Error(error) => match error.value {
                Error::EofInComment => {
                    let start = html[read..].find("<!--").map_or(read, |at| read + at);
                    tokens.push((Token::OpenComment, start..html.len()));
                    continue;
                }
                other => {
                    unfinished |= other == Error::EofInTag;
                    continue;
                }
            },
        };
        read = range.end;
        tokens.push((token, range));
    }
    if unfinished {
        tokens.push((Token::Text(html[read..].to_owned()), read..html.len()));
    }
    tokens
}

fn holds_code(html: &str) -> bool {
    let opens = |rest: &str, name: &str| rest.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
    html.split("</").skip(1).any(|rest| opens(rest, "script") || opens(rest, "style"))
}

fn string(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn start_tag(tag: &StartTag<usize>, written: &str) -> Tag {
    let attributes: Vec<_> = tag.attributes.iter().map(|(name, value)| (string(name), string(value))).collect();
    let bare = !tag.self_closing && attributes.iter().all(|(_, value)| value.is_empty());
    Tag { name: string(&tag.name), attributes, self_closing: tag.self_closing, bare: bare.then(|| written.to_owned()) }
}

fn drawing(svg: &str) -> Tag {
    // HTML implies the namespace that a file of its own has to state.
    let namespace = if svg.contains("xmlns=") { "" } else { " xmlns=\"http://www.w3.org/2000/svg\"" };
    let file = format!("<svg{namespace}{}", svg.get("<svg".len()..).unwrap_or(""));
    let address = format!("data:image/svg+xml,{}", utf8_percent_encode(&file, NON_ALPHANUMERIC));
    Tag { name: "img".to_owned(), attributes: vec![("src".to_owned(), address)], self_closing: true, bare: None }
}
