//! Colouring code by the grammars of syntect.

use std::sync::LazyLock;

use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxSet};

use crate::style::Color;

static GRAMMARS: LazyLock<SyntaxSet> = LazyLock::new(two_face::syntax::extra_newlines);

/// Some grammars take quadratic time on a line; one as long as this is data anyway.
const LONGEST_LINE: usize = 1000;

/// Names for text that has no grammar and wants none.
const PLAIN: &str = "text txt plain plaintext none nohighlight no-highlight raw output result stdout stderr log logs ignore \
    console terminal shell-session sh-session shellsession bash-session session pycon python-console python-repl ipython \
    irb doscon ansi traceback pytb tree csv tsv bob svgbob ascii asciiart art mermaid dot graphviz \
    markless mess markup markright plumark plu";

/// Other names of languages that have a grammar, or whose nearest kin has.
const ALIASES: [(&str, &str); 22] = [
    ("lisp", "common-lisp commonlisp emacs-lisp elisp scheme racket"),
    ("sh", "shell shellscript ksh zsh npm yarn pnpm bun"),
    ("cs", "csharp c#"),
    ("go", "golang"),
    ("tex", "mathjax math"),
    ("json", "jsonc json5 jsonl ndjson geojson"),
    ("js", "node mjs cjs flow"),
    ("tsx", "jsx"),
    ("ts", "mts cts"),
    ("dockerfile", "docker containerfile"),
    ("m", "objc"),
    ("py", "python3 py3 python2"),
    ("asm", "assembly x86asm armasm nasm"),
    ("html", "hbs handlebars vue-html template njk nunjucks liquid html+jinja html+django astro"),
    ("bat", "batch cmd"),
    ("md", "mdx"),
    ("css", "postcss"),
    ("ini", "conf cfg dosini editorconfig"),
    ("env", "dotenv"),
    ("cpp", "c++ cuda"),
    ("make", "makefile"),
    ("r", "rscript"),
];

pub(super) struct UnknownLanguage;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    Plain,
    Comment,
    Keyword,
    Literal,
    Constant,
    Function,
    Type,
}

impl Token {
    /// Dark enough to read when printed in grey.
    pub fn color(self) -> Option<Color> {
        match self {
            Token::Plain => None,
            Token::Comment => Some(Color(98, 108, 118)),
            Token::Keyword => Some(Color(150, 30, 90)),
            Token::Literal => Some(Color(25, 110, 50)),
            Token::Constant => Some(Color(165, 75, 10)),
            Token::Function => Some(Color(30, 75, 160)),
            Token::Type => Some(Color(10, 105, 120)),
        }
    }
}

/// The first that a scope starts with decides.
static TOKENS: LazyLock<Vec<(Scope, Token)>> = LazyLock::new(|| {
    let tokens = [
        ("comment", Token::Comment),
        ("string", Token::Literal),
        ("markup.inserted", Token::Literal),
        ("markup.raw", Token::Literal),
        ("markup.deleted", Token::Keyword),
        ("markup.heading", Token::Function),
        ("keyword.operator.word", Token::Keyword),
        ("keyword.operator", Token::Plain),
        ("keyword", Token::Keyword),
        ("storage", Token::Keyword),
        ("variable.language", Token::Keyword),
        ("constant", Token::Constant),
        ("support.constant", Token::Constant),
        ("entity.name.function", Token::Function),
        ("entity.name.tag", Token::Function),
        ("support.function", Token::Function),
        ("support.macro", Token::Function),
        ("entity", Token::Type),
        ("support", Token::Type),
        ("meta.annotation", Token::Comment),
    ];
    tokens.into_iter().filter_map(|(name, token)| Some((Scope::new(name).ok()?, token))).collect()
});

pub(super) struct Highlighter {
    state: ParseState,
    scopes: ScopeStack,
}

impl Highlighter {
    /// `None` for plain text.
    pub fn new(language: &str) -> Result<Option<Highlighter>, UnknownLanguage> {
        let language = language.trim().to_lowercase().replace(' ', "-");
        let lists = |names: &str| names.split(' ').any(|name| name == language);
        if language.is_empty() || lists(PLAIN) {
            return Ok(None);
        }
        let kin = ALIASES.iter().find(|(_, others)| lists(others)).map(|(name, _)| *name);
        let names =
            [kin, Some(&language), Some(&language.replace('-', " "))].map(|name| GRAMMARS.find_syntax_by_token(name?));
        let grammar = names.into_iter().flatten().next().ok_or(UnknownLanguage)?;
        Ok(Some(Highlighter { state: ParseState::new(grammar), scopes: ScopeStack::new() }))
    }

    /// The end of each token of the next line.
    pub fn line(&mut self, line: &str) -> Vec<(usize, Token)> {
        let changes = (line.len() <= LONGEST_LINE && self.scopes.len() < 200)
            .then(|| self.state.parse_line(&format!("{line}\n"), &GRAMMARS).ok());
        let mut tokens: Vec<(usize, Token)> = Vec::new();
        let mut extend = |end: usize, scopes: &ScopeStack| {
            let start = tokens.last().map_or(0, |(end, _)| *end);
            let known =
                |scope: &Scope| TOKENS.iter().find(|(prefix, _)| prefix.is_prefix_of(*scope)).map(|(_, token)| *token);
            if end > start {
                let token = scopes.as_slice().iter().rev().find_map(known).unwrap_or(Token::Plain);
                match tokens.last_mut() {
                    // A space has no colour, so it need not start a run.
                    Some(last) if last.1 == token || line[start..end].trim().is_empty() => last.0 = end,
                    _ => tokens.push((end, token)),
                }
            }
        };
        for (at, change) in changes.flatten().unwrap_or_default() {
            extend(at.min(line.len()), &self.scopes);
            if self.scopes.apply(&change).is_err() {
                break;
            }
        }
        extend(line.len(), &self.scopes);
        tokens
    }
}
