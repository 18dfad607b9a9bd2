//! What tags mean: the built-in ones, and the vocabulary of the `markup-tags` setting.

use rustc_hash::FxHashMap;

use super::cursor::is_tag_character;
use crate::document::{Command, Script, Size, Style, Tone};
use crate::read::ReadOptions;
use crate::source::{Problem, Span, limits};
use crate::style::{Align, Color};

/// Tags, and their meaning in the words of the setting.
const BUILT_IN: &[(&str, &str)] = &[
    ("i em emph cite dfn var", "italic"),
    ("b strong", "bold"),
    ("code tt samp", "code"),
    ("kbd", "key"),
    ("u ins", "underline"),
    ("s del strike", "strike"),
    ("sub", "sub"),
    ("sup", "super"),
    ("sc", "small-caps"),
    ("small", "small"),
    ("big", "large"),
    ("mark", "highlight"),
    ("span abbr", "plain"),
    ("note footnote", "note"),
    ("comment", "hidden"),
    ("quote blockquote", "quote"),
    ("aside sidebar", "aside"),
    ("tip", "tip"),
    ("important", "important"),
    ("warning", "warning"),
    ("caution", "caution"),
    ("center", "center"),
    ("right", "right"),
    ("math", "math"),
    ("url", "url"),
    ("img image", "image"),
    ("br", "break"),
    ("hr", "rule"),
    ("label", "label"),
    ("ref", "ref"),
    ("pageref", "pageref"),
    ("verse", "verse"),
    ("epigraph", "epigraph"),
    ("part", "part"),
    ("unnumbered", "unnumbered"),
    ("unlisted", "unlisted"),
    ("plate", "plate"),
    ("columns", "columns"),
    ("citation", "citation"),
];

type Change = fn(&mut Style);

const STYLES: &[(&str, Change)] = &[
    ("plain", |_| {}),
    ("bold", |style| style.bold = true),
    ("italic", |style| style.italic = true),
    ("underline", |style| style.underline = true),
    ("strike", |style| style.strike = true),
    ("small-caps", |style| style.small_caps = true),
    ("code", |style| style.code = true),
    ("key", |style| style.key = true),
    ("badge", |style| style.badge = true),
    ("spoiler", |style| style.spoiler = true),
    ("sub", |style| style.script = Some(Script::Sub)),
    ("super", |style| style.script = Some(Script::Super)),
    ("small", |style| style.size = Some(Size::Ems(0.85))),
    ("large", |style| style.size = Some(Size::Ems(1.2))),
    ("highlight", |style| style.highlight = Some(Color(255, 255, 0))),
];

const ROLES: &[(&str, Role)] = &[
    ("note", Role::Note),
    ("hidden", Role::Hidden),
    ("quote", Role::Quote),
    ("aside", Role::Aside(Tone::Plain)),
    ("tip", Role::Aside(Tone::Tip)),
    ("important", Role::Aside(Tone::Important)),
    ("warning", Role::Aside(Tone::Warning)),
    ("caution", Role::Aside(Tone::Caution)),
    ("left", Role::Aligned(Align::Left)),
    ("center", Role::Aligned(Align::Center)),
    ("right", Role::Aligned(Align::Right)),
    ("math", Role::Math),
    ("url", Role::Url),
    ("image", Role::Image),
    ("break", Role::Break),
    ("rule", Role::Rule),
    ("label", Role::Label),
    ("ref", Role::Reference),
    ("pageref", Role::PageOf),
    ("verse", Role::Named("verse")),
    ("epigraph", Role::Named("epigraph")),
    ("part", Role::Directing("part")),
    ("unnumbered", Role::Directing("unnumbered")),
    ("unlisted", Role::Directing("unlisted")),
    ("plate", Role::Directing("plate")),
    ("columns", Role::Directing("columns")),
    ("citation", Role::Citation),
];

#[derive(Clone, Default)]
pub(super) struct Meaning {
    pub role: Role,
    pub style: Style,
}

/// The component that a tag makes of its content.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Text,
    Note,
    Hidden,
    Quote,
    Aside(Tone),
    Aligned(Align),
    Math,
    Url,
    Image,
    Break,
    Rule,
    Label,
    Reference,
    PageOf,
    Citation,
    /// Blocks in the style of this name.
    Named(&'static str),
    /// A layout command of this name, whose argument is the tag's content.
    Directing(&'static str),
    /// With content, `index` is an entry of the index instead.
    Command(Command),
}

/// The tags of one build. Their names match in any letter case.
pub(super) struct Tags {
    meanings: FxHashMap<String, Meaning>,
    subdocuments: Vec<String>,
}

impl Tags {
    pub fn new(options: &ReadOptions) -> Result<Tags, Problem> {
        let built_in = BUILT_IN.iter().flat_map(|(names, words)| names.split(' ').map(|name| (name, *words)));
        let commands = Command::NAMES.iter().map(|(name, _)| (*name, *name));
        let chosen = options.tags.iter().map(|(name, words)| (name.as_str(), words.as_str()));
        let mut meanings = FxHashMap::default();
        for (name, words) in built_in.chain(commands).chain(chosen) {
            meanings.insert(tag_name(name, "markup-tags")?, Meaning::parse(name, words)?);
        }
        let names = ["note", "comment"].into_iter().chain(options.subdocuments.iter().map(String::as_str));
        let subdocuments = names.map(|name| tag_name(name, "markup-subdocuments")).collect::<Result<_, _>>()?;
        Ok(Tags { meanings, subdocuments })
    }

    pub fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.meanings.get(name).or_else(|| self.meanings.get(&name.to_lowercase()))
    }

    pub fn is_subdocument(&self, name: &str) -> bool {
        self.subdocuments.contains(&name.to_lowercase())
    }

    pub fn is_formula(&self, name: &str) -> bool {
        self.meaning(name).is_some_and(|meaning| meaning.role == Role::Math)
    }
}

fn tag_name(name: &str, setting: &str) -> Result<String, Problem> {
    let name = name.trim();
    if name.is_empty() || !name.chars().all(is_tag_character) {
        return Err(Problem::error(Span::NOWHERE, format!("`{name}` in `{setting}` is not a tag name"))
            .hint("a tag name is made of letters, digits, `-`, `.` and `+`"));
    }
    Ok(name.to_lowercase())
}

impl Meaning {
    fn parse(tag: &str, text: &str) -> Result<Meaning, Problem> {
        let mut meaning = Meaning::default();
        for word in words(text) {
            meaning.add(word).map_err(|problem| Problem {
                message: format!("in `markup-tags.{tag}`, {}", problem.message),
                ..problem
            })?;
        }
        Ok(meaning)
    }

    fn add(&mut self, word: &str) -> Result<(), Problem> {
        let role = find(ROLES, word).or_else(|| Command::named(word).map(Role::Command));
        if let Some((key, value)) = word.split_once('=') {
            self.set(key, value.trim_matches(['"', '\'']))?;
        } else if let Some(change) = find(STYLES, word) {
            change(&mut self.style);
        } else if let Some(role) = role {
            if self.role != Role::Text {
                return Err(
                    error(format!("`{word}` is a second role")).hint("a tag has one role; nest two tags for two")
                );
            }
            self.role = role;
        } else {
            self.style.color = Some(Color::parse(word).ok_or_else(|| unknown_word(word))?);
        }
        Ok(())
    }

    fn set(&mut self, key: &str, value: &str) -> Result<(), Problem> {
        let color = || {
            Color::parse(value)
                .ok_or_else(|| error(format!("`{value}` is not a colour")).hint("write a CSS name or `#rrggbb`"))
        };
        match key {
            _ if value.is_empty() => return Err(error(format!("`{key}=` has no value"))),
            "color" => self.style.color = Some(color()?),
            "highlight" => self.style.highlight = Some(color()?),
            "size" => self.style.size = Some(size(value)?),
            "font" => self.style.font = Some(value.to_owned()),
            "style" => self.style.named = Some(value.to_owned()),
            "language" => self.style.language = Some(value.to_owned()),
            _ => {
                return Err(error(format!("`{key}=` is not a style"))
                    .hint("those with a value are `color`, `highlight`, `size`, `font`, `language` and `style`"));
            }
        }
        Ok(())
    }
}

/// Splits at spaces and commas, but not within quotation marks or parentheses.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let mut closer = None;
    let is_gap = move |c: char| {
        match (closer, c) {
            (None, '"' | '\'') => closer = Some(c),
            (None, '(') => closer = Some(')'),
            _ if closer == Some(c) => closer = None,
            _ => {}
        }
        closer.is_none() && (c.is_whitespace() || c == ',')
    };
    text.split(is_gap).filter(|word| !word.is_empty())
}

fn find<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, value)| *value)
}

fn size(value: &str) -> Result<Size, Problem> {
    let number = |unit: &str| {
        value.strip_suffix(unit)?.parse().ok().filter(|number| *number > 0.0 && *number <= limits::FONT_POINTS)
    };
    number("pt").map(Size::Points).or_else(|| number("em").map(Size::Ems)).ok_or_else(|| {
        error(format!("`{value}` is not a size"))
            .hint(format!("write `9pt` or `1.2em`, up to {}pt", limits::FONT_POINTS))
    })
}

fn unknown_word(word: &str) -> Problem {
    let styles = STYLES.iter().map(|(name, _)| *name);
    let roles = ROLES.iter().map(|(name, _)| *name).chain(Command::NAMES.map(|(name, _)| name));
    let known: Vec<&str> = styles.chain(roles).collect();
    error(format!("`{word}` is not a style, colour or role"))
        .hint(format!("the words are {}, and CSS colours", known.join(", ")))
        .suggest(word, &known)
}

fn error(message: String) -> Problem {
    Problem::error(Span::NOWHERE, message)
}
