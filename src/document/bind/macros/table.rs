//! Defining and expanding macros, token by token as TeX does.
//!
//! The input is a stack of texts. A macro takes its arguments off the top, and pushes its body with them filled in, so
//! what it expands to is read again and may take arguments from the text that follows.

use std::rc::Rc;

use rustc_hash::FxHashMap;

/// What the macros of one formula may expand to. Real formulas stay under a few thousand bytes.
const EXPANSION_BYTES: usize = 64 << 10;

#[derive(Default)]
pub(super) struct Macros(FxHashMap<String, Rc<Meaning>>);

enum Meaning {
    /// With a `default`, the first parameter is optional.
    Macro { parameters: usize, default: Option<String>, body: String },
    /// Another name for a command that is no macro, which stays what it was if that name is defined anew.
    Alias(String),
}

impl Macros {
    /// Takes the definitions in `text` and passes over the rest. They may be in mdbook-katex's form, `\name:{body}`.
    pub fn read_definitions(&mut self, mut text: &str) {
        while let Some(name) = token(&mut text) {
            if let Some(mut rest) = text.strip_prefix(':').filter(|_| name.starts_with('\\')) {
                let body = rest.split('\n').next().unwrap_or(rest);
                rest = &rest[body.len()..];
                let parameters = (1..=9).rfind(|number| body.contains(&format!("#{number}"))).unwrap_or(0);
                self.insert(name, parameters, None, body.trim());
                text = rest;
            } else if let Some(rest) = self.define(name, text) {
                text = rest;
            }
        }
    }

    /// `tex` without its definitions and with its macros expanded, unless that passes the limit; and the bytes added.
    pub fn expand(&mut self, tex: &str) -> (Option<String>, usize) {
        let mut input = Input(vec![(tex.to_owned(), 0)]);
        let (mut output, mut added) = (String::new(), 0);
        while let Some(name) = input.read(|text| token(text).map(str::to_owned)) {
            if input.read(|text| self.define(&name, text).map(|rest| *text = rest)).is_some() {
                continue;
            }
            match self.0.get(&name).map(Rc::as_ref) {
                None => append(&mut output, &name),
                Some(Meaning::Alias(command)) => append(&mut output, command),
                Some(Meaning::Macro { parameters, default, body }) => {
                    let first = default.as_ref().map(|default| input.read(option).unwrap_or_else(|| default.clone()));
                    let others = std::iter::repeat_with(|| input.read(|text| argument(text).map(str::to_owned)));
                    let arguments: Vec<String> =
                        first.into_iter().chain(others.map(Option::unwrap_or_default)).take(*parameters).collect();
                    let filled = fill(body, &arguments);
                    // A macro that expands to nothing but itself must count too.
                    added += filled.len() + 1;
                    if added > EXPANSION_BYTES {
                        return (None, added);
                    }
                    input.0.push((filled, 0));
                }
            }
        }
        (Some(output), added)
    }

    /// Takes the definition that the command `definer` starts in `text`, if it is one, and returns the rest.
    fn define<'t>(&mut self, definer: &str, mut text: &'t str) -> Option<&'t str> {
        // This is no abbreviation but a setting of its formula, for the formula's parser to read.
        if text.trim_start_matches('{').starts_with(r"\arraystretch") {
            return None;
        }
        let text = &mut text;
        let is_starred = text.starts_with('*');
        let named = |text: &mut &'t str| {
            *text = &text[usize::from(is_starred)..];
            argument(text).map(str::trim).filter(|name| name.starts_with('\\'))
        };
        match definer {
            r"\newcommand" | r"\renewcommand" | r"\providecommand" => {
                let name = named(text)?;
                let parameters =
                    option(text).map_or(Some(0), |count| count.trim().parse().ok().filter(|count| *count <= 9))?;
                let (default, body) = (option(text), argument(text)?);
                if definer != r"\providecommand" || !self.0.contains_key(name) {
                    self.insert(name, parameters, default, body);
                }
            }
            r"\DeclareMathOperator" => {
                let (name, star) = (named(text)?, if is_starred { "*" } else { "" });
                self.insert(name, 0, None, &format!(r"\operatorname{star}{{{}}}", argument(text)?));
            }
            r"\def" | r"\gdef" => {
                let name = named(text)?;
                let body = text.trim_start_matches(|c: char| c == '#' || c == ' ' || c.is_ascii_digit());
                let parameters = text[..text.len() - body.len()].matches('#').count().min(9);
                // Parameters with delimiters between them are left to the formula's parser.
                *text = Some(body).filter(|body| body.starts_with('{'))?;
                self.insert(name, parameters, None, argument(text)?);
            }
            r"\let" => {
                let name = named(text)?;
                *text = text.trim_start_matches([' ', '=']);
                let other = token(text)?;
                let meaning = self.0.get(other).cloned().unwrap_or_else(|| Rc::new(Meaning::Alias(other.to_owned())));
                self.0.insert(name.to_owned(), meaning);
            }
            r"\global" => {}
            _ => return None,
        }
        Some(text)
    }

    fn insert(&mut self, name: &str, parameters: usize, default: Option<String>, body: &str) {
        self.0.insert(name.to_owned(), Rc::new(Meaning::Macro { parameters, default, body: body.to_owned() }));
    }
}

/// The texts that are being read, innermost last, each with how far it has come.
struct Input(Vec<(String, usize)>);

impl Input {
    /// Lets `take` read from the innermost text that has any left. If it finds nothing, nothing is taken.
    fn read<T>(&mut self, take: impl FnOnce(&mut &str) -> Option<T>) -> Option<T> {
        while self.0.pop_if(|(text, at)| *at == text.len()).is_some() {}
        let (text, at) = self.0.last_mut()?;
        let mut rest = &text[*at..];
        let taken = take(&mut rest)?;
        *at = text.len() - rest.len();
        Some(taken)
    }
}

/// Takes a control sequence, a comment or a character.
fn token<'t>(text: &mut &'t str) -> Option<&'t str> {
    let first = |text: &str| text.chars().next().map_or(0, char::len_utf8);
    let length = match text.strip_prefix('\\') {
        Some(name) => 1 + name.bytes().take_while(u8::is_ascii_alphabetic).count().max(first(name)),
        None if text.starts_with('%') => text.find('\n').map_or(text.len(), |at| at + 1),
        None => first(text),
    };
    let taken;
    (taken, *text) = text.split_at(length);
    (length > 0).then_some(taken)
}

/// Takes a group, without its braces, or else one token. A group that is never closed runs to the end.
fn argument<'t>(text: &mut &'t str) -> Option<&'t str> {
    *text = text.trim_start();
    match token(text)? {
        "{" => Some(up_to("}", text)),
        "}" => None,
        single => Some(single),
    }
}

/// Takes an optional argument in brackets.
fn option(text: &mut &str) -> Option<String> {
    *text = text.trim_start().strip_prefix('[')?;
    Some(up_to("]", text).to_owned())
}

/// Takes all up to a `closer` outside braces, and that.
fn up_to<'t>(closer: &str, text: &mut &'t str) -> &'t str {
    let (whole, mut depth) = (*text, 0isize);
    while let Some(next) = token(text) {
        if next == closer && depth <= 0 {
            return &whole[..whole.len() - text.len() - closer.len()];
        }
        depth += isize::from(next == "{") - isize::from(next == "}");
    }
    whole
}

/// `body` with its parameters replaced, or as much of that as passes the limit.
fn fill(mut body: &str, arguments: &[String]) -> String {
    let mut filled = String::new();
    while let Some(next) = token(&mut body).filter(|_| filled.len() <= EXPANSION_BYTES) {
        // A doubled sign is a parameter of a definition within this one.
        let parameter = (next == "#").then(|| token(&mut body)).flatten();
        let number = parameter.and_then(|digit| digit.parse::<usize>().ok()?.checked_sub(1));
        match (number.and_then(|number| arguments.get(number)), parameter) {
            (Some(argument), _) => append(&mut filled, argument),
            (None, Some(other)) if other != "#" => filled.extend([next, other]),
            _ => append(&mut filled, next),
        }
    }
    filled
}

/// Adds `more`, with a space where its first letter would otherwise lengthen the name of a command.
fn append(text: &mut String, more: &str) {
    /// No command has a longer name, which keeps the look back short.
    const NAME_LETTERS: usize = 64;
    let letters = text.bytes().rev().take(NAME_LETTERS).take_while(u8::is_ascii_alphabetic).count();
    let backslashes =
        text[..text.len() - letters].bytes().rev().take(NAME_LETTERS).take_while(|byte| *byte == b'\\').count();
    if letters > 0 && backslashes % 2 == 1 && more.starts_with(|c: char| c.is_ascii_alphabetic()) {
        text.push(' ');
    }
    text.push_str(more);
}

#[cfg(test)]
mod tests {
    use super::Macros;

    #[test]
    fn definitions_serve_later_formulas() {
        for (definitions, tex, expected) in [
            (r"\newcommand{\t}[2]{#2_{#1}}", r"\t{a{b}}c + \text{newcommand}", r"c_{a{b}} + \text{newcommand}"),
            (r"\newcommand*\n[2][2]{|#2|_#1}", r"\n{x} \n[p] y", r"|x|_2 |y|_p"),
            (r"\def\a#1{\alpha#1}\def\b{\a}", r"\b x\\y", r"\alpha x\\y"),
            (r"\DeclareMathOperator*{\top}{top}", r"\top_x \topmost", r"\operatorname*{top}_x \topmost"),
            (r"\let\old\phi\renewcommand{\phi}{\old'}\providecommand{\phi}{no}", r"\phi", r"\phi'"),
        ] {
            let mut macros = Macros::default();
            assert_eq!(macros.expand(definitions).0.as_deref(), Some(""), "{definitions}");
            assert_eq!(macros.expand(tex).0.as_deref(), Some(expected));
        }
    }

    #[test]
    fn a_file_may_hold_other_tex_and_katex_pairs() {
        let mut macros = Macros::default();
        macros.read_definitions("\\usepackage{x}\n% \\def\\a{no}\n\\h:{c #1}\n\\newcommand{\\b}{B}");
        assert_eq!(macros.expand(r"\h{m}\b\a").0.as_deref(), Some(r"{c m}B\a"));
    }

    #[test]
    fn expansion_is_bounded() {
        for tex in [r"\def\a{\a}\a", r"\def\a#1{\a{#1#1}}\a x"] {
            assert_eq!(Macros::default().expand(tex).0, None);
        }
    }
}
