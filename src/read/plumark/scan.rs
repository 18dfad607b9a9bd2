//! Text to tokens, in one pass. Comments go here, and all that is opaque becomes one token.

use std::ops::Range;

use super::attributes::{self, Pair};
use super::backticks::{Backticks, fenced_lines};
use super::escape::{Escape, escape_at};
use super::sigil::{Mark, Sigil, is_name, leading_length, leading_name};
use super::variables::variable_at;
use crate::source::{Concern, FileId, Problem, Sources, Span};

const UNSUPPORTED: [&str; 9] = ["include", "import", "if", "else", "end", "for", "in", "case", "of"];

/// A token that turns out to mean nothing is printed as the text in its `range`.
pub(super) struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub range: Range<usize>,
}

pub(super) enum TokenKind<'a> {
    Text,
    Escape(Escape),
    Newline,
    Pipe,
    /// A line of three or more dashes.
    Dashes,
    Variable(&'a str),
    /// `<namespace:id>`.
    Reference,
    Directive(Box<[Pair<'a>]>),
    /// `[`, with the sigil and preamble before it.
    Open(Option<Box<Head<'a>>>),
    /// `]`, with its postfix.
    Close(Box<[Pair<'a>]>),
    /// A sigil whose content is the rest of the line.
    Unary(Box<Head<'a>>),
    Literal(Box<Literal<'a>>),
}

pub(super) struct Head<'a> {
    pub sigil: Sigil<'a>,
    pub pairs: Vec<Pair<'a>>,
}

pub(super) struct Literal<'a> {
    pub head: Head<'a>,
    pub text: String,
    pub inside: Range<usize>,
    pub is_block: bool,
}

/// The tokens of `text` from `start` on. Only a `document` has lines that begin with sigils.
pub(super) fn scan<'a>(
    text: &'a str,
    start: usize,
    document: bool,
    file: FileId,
    sources: &mut Sources,
) -> Result<Vec<Token<'a>>, Problem> {
    let mut scanner = Scanner {
        text,
        file,
        sources,
        tokens: Vec::new(),
        pending: start,
        at: start,
        indent: 0,
        backticks: Backticks::new(text, start),
        line_end: Lookahead::new("\n"),
        paragraph_end: Lookahead::new("\n\n"),
        comment_end: Lookahead::new("%>"),
        directive_end: Lookahead::new("?>"),
        patience: (text.len() - start) * 16,
    };
    scanner.run(document)?;
    Ok(scanner.tokens)
}

/// The next place of a pattern, remembered so that no text is searched twice.
struct Lookahead {
    pattern: &'static str,
    /// From the start of the last search to what it found.
    clear: Option<(usize, usize)>,
}

impl Lookahead {
    fn new(pattern: &'static str) -> Lookahead {
        Lookahead { pattern, clear: None }
    }

    /// The end of the text stands for "nowhere".
    fn from(&mut self, text: &str, at: usize) -> usize {
        let search = || (at, text[at..].find(self.pattern).map_or(text.len(), |found| at + found));
        let clear = self.clear.filter(|(start, found)| (*start..=*found).contains(&at)).unwrap_or_else(search);
        self.clear.insert(clear).1
    }
}

struct Scanner<'a, 's> {
    text: &'a str,
    file: FileId,
    sources: &'s mut Sources,
    tokens: Vec<Token<'a>>,
    /// The start of the text that is in no token yet.
    pending: usize,
    at: usize,
    indent: usize,
    backticks: Backticks,
    line_end: Lookahead,
    paragraph_end: Lookahead,
    comment_end: Lookahead,
    directive_end: Lookahead,
    /// Bytes that may still be read in vain in search of the end of a list of assignments.
    patience: usize,
}

impl<'a> Scanner<'a, '_> {
    fn run(&mut self, document: bool) -> Result<(), Problem> {
        let bytes = self.text.as_bytes();
        if document {
            self.line_start()?;
        }
        let is_special = |byte: &u8| matches!(byte, b'\n' | b'[' | b']' | b'(' | b'`' | b'\\' | b'<' | b'|');
        while let Some(found) = bytes[self.at..].iter().position(is_special) {
            let at = self.at + found;
            // Each step that finds a token moves on from here.
            self.at = at + 1;
            match bytes[at] {
                b'\n' => {
                    self.push(TokenKind::Newline, at..at + 1);
                    self.line_start()?;
                }
                b'[' => self.open(at, at, Vec::new()),
                b']' => {
                    let (pairs, end) = self.attributes(at + 1);
                    self.push(TokenKind::Close(pairs.into()), at..end);
                }
                b'(' => self.preamble(at),
                b'`' => self.literal(at, at, Vec::new()),
                b'\\' => {
                    if let Some((escape, length)) = escape_at(&self.text[at..]) {
                        self.push(TokenKind::Escape(escape), at..at + length);
                    }
                }
                b'<' => self.angle(at)?,
                _ => self.push(TokenKind::Pipe, at..at + 1),
            }
        }
        self.skip(bytes.len()..bytes.len());
        Ok(())
    }

    /// Ends the pending text where `range` starts, and goes on after it.
    fn skip(&mut self, range: Range<usize>) {
        if self.pending < range.start {
            self.tokens.push(Token { kind: TokenKind::Text, range: self.pending..range.start });
        }
        (self.pending, self.at) = (range.end, range.end);
    }

    fn push(&mut self, kind: TokenKind<'a>, range: Range<usize>) {
        self.skip(range.clone());
        self.tokens.push(Token { kind, range });
    }

    fn after_spaces(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches([' ', '\t']).len()
    }

    /// Where the content begins after a sigil that ends at `at`.
    fn after_sigil(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches(crate::read::SPACES).len()
    }

    /// Passes over indentation, and over lines that hold nothing but comments and directives.
    fn line_start(&mut self) -> Result<(), Problem> {
        self.indent = self.after_spaces(self.at) - self.at;
        loop {
            let start = self.after_spaces(self.at);
            self.skip(self.at..start);
            if !self.comment(start) && !self.directive(start)? {
                self.leading_sigil(start);
                return Ok(());
            }
            let end = self.after_spaces(self.at);
            if self.text[end..].starts_with('\n') {
                self.skip(self.at..end + 1);
                self.indent = self.after_spaces(self.at) - self.at;
            }
        }
    }

    fn leading_sigil(&mut self, start: usize) {
        let line = &self.text[start..self.line_end.from(self.text, start)];
        let word = &line[..leading_length(line)];
        let sigil = match word {
            "$" => Some(Sigil::Math),
            "&" => Some(Sigil::Verbatim),
            _ => Sigil::named(word),
        };
        let Some(sigil) = sigil else { return };
        let (pairs, end) = self.attributes(start + word.len());
        let is_literal = matches!(sigil, Sigil::Math | Sigil::Verbatim);
        if self.text[end..].starts_with('[') && !is_literal {
            return self.push(TokenKind::Open(Some(Box::new(Head { sigil, pairs }))), start..end + 1);
        }
        let content = self.after_sigil(end)..self.line_end.from(self.text, end);
        let rest = self.text[content.clone()].trim_end();
        if rest.is_empty() && pairs.is_empty() {
            match sigil {
                Sigil::Item { level: 2.., mark: Mark::Bullet } => return self.push(TokenKind::Dashes, start..end),
                Sigil::Item { mark: Mark::Bullet | Mark::Check(_), .. } | Sigil::Component(_) => {}
                _ => return,
            }
        }
        // `* * *` and `. . .` are ornaments, and a bare `@`, `!` or `?` is punctuation.
        let is_ornament = rest.split_whitespace().next() == Some(word) && ["*", ".", "~", "+"].contains(&word);
        let is_prose = pairs.is_empty() && (is_ornament || ["@", "!", "?"].contains(&word));
        if is_prose || (content.start == end && !rest.is_empty()) {
            return;
        }
        let head = Head { sigil, pairs };
        if is_literal {
            let inside = content.start..content.start + rest.len();
            let literal = Literal { head, text: rest.to_owned(), inside, is_block: true };
            self.push(TokenKind::Literal(Box::new(literal)), start..content.end);
        } else {
            self.push(TokenKind::Unary(Box::new(head)), start..content.start);
        }
    }

    /// The attribute block at `at` and its end; nothing and `at` if there is none.
    fn attributes(&mut self, at: usize) -> (Vec<Pair<'a>>, usize) {
        if self.patience > 0 && self.text[at..].starts_with('(') {
            match attributes::scan(self.text, at + 1, ")") {
                Ok((pairs, end)) if !pairs.is_empty() => return (pairs, end),
                Ok((_, reached)) | Err(attributes::Stop { reached, .. }) => self.waste(at..reached),
            }
        }
        (Vec::new(), at)
    }

    fn waste(&mut self, read: Range<usize>) {
        if (1..=read.len()).contains(&self.patience) {
            let message = "too many attribute blocks are left open, so from here on they are printed as text";
            self.sources.report(Problem::warning(
                Concern::Unclosed,
                Span::new(self.file, read.start..read.start + 1),
                message,
            ));
        }
        self.patience = self.patience.saturating_sub(read.len());
    }

    fn preamble(&mut self, at: usize) {
        let (pairs, end) = self.attributes(at);
        match self.text.as_bytes().get(end) {
            Some(b'[') if self.rich_sigil(at).is_some() => self.open(at, end, pairs),
            Some(b'`') => self.literal(at, end, pairs),
            _ => {}
        }
        if self.pending <= at {
            self.at = at + 1;
            self.waste(at..end);
        }
    }

    /// The sigil of rich text that ends at `end`, and its length.
    fn rich_sigil(&self, end: usize) -> Option<(Sigil<'a>, usize)> {
        const LONGEST: usize = 256;
        let before = &self.text[self.pending..end];
        let word = if before.len() <= LONGEST { before.trim_start() } else { "" };
        Sigil::named(word).map(|sigil| (sigil, word.len())).or_else(|| Sigil::ending(before))
    }

    fn open(&mut self, sigil_end: usize, bracket: usize, pairs: Vec<Pair<'a>>) {
        let found = self.rich_sigil(sigil_end);
        let start = sigil_end - found.map_or(0, |(_, length)| length);
        self.push(TokenKind::Open(found.map(|(sigil, _)| Box::new(Head { sigil, pairs }))), start..bracket + 1);
    }

    fn literal(&mut self, sigil_end: usize, opener: usize, mut pairs: Vec<Pair<'a>>) {
        let text = self.text;
        let mut from = text.len() - text[opener..].trim_start_matches('`').len();
        let ticks = from - opener;
        self.at = from;
        let (mut sigil, length) = Sigil::before_backtick(&text[self.pending..sigil_end]);
        let mut start = sigil_end - length;
        let line_end = self.line_end.from(text, from);
        let on_line = self.backticks.next(ticks, from).filter(|closer| *closer < line_end);
        let before = &text[self.pending..start];
        let begins_line = text[..start].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n');
        let mut ends_line = self.after_spaces(from) == line_end;
        if on_line.is_none() && length == 0 && ticks >= 3 && begins_line && !ends_line {
            // Markdown's habit: the language after the fence.
            let language = text[from..line_end].trim();
            if !language.contains(' ') {
                (sigil, from, ends_line) = (Sigil::Snippet(language), line_end, true);
            }
        } else if ends_line && length > 0 && before.ends_with('-') && before.chars().all(is_name) {
            // Alone before a fence, `objective-c` is one name.
            start = self.pending;
            sigil = Sigil::Snippet(&text[start..sigil_end]);
        }
        let is_fence = ends_line && (begins_line || length > 0);
        let is_marked = matches!(sigil, Sigil::Math | Sigil::Verbatim);
        let closer = on_line.or_else(|| {
            if is_fence {
                return self.backticks.next_fence(ticks, from);
            }
            // Code that is wrapped over a line end hugs its backticks, as stray ones seldom do.
            let hugs = |at: usize| {
                !text[from..].starts_with(char::is_whitespace)
                    && !text[..at].ends_with(' ')
                    && !text[at + ticks..].starts_with(char::is_alphanumeric)
            };
            let closer = self.backticks.next(ticks, from).filter(|at| *at < self.paragraph_end.from(text, from));
            closer.filter(|at| is_marked || hugs(*at))
        });
        let Some(closer) = closer else {
            if is_fence {
                let problem = Problem::warning(
                    Concern::Unclosed,
                    Span::new(self.file, start..from),
                    "this fence is never closed",
                );
                self.sources.report(problem.hint("end it with a line of as many backticks"));
            }
            return;
        };
        let inside = &text[from..closer];
        // In "don`t and won`t" the backticks are apostrophes.
        let is_amid_words = length > 0 && !is_marked && text[closer + ticks..].starts_with(char::is_alphabetic);
        if on_line.is_some() && is_amid_words && inside.contains(' ') {
            return;
        }
        let (postfix, end) = self.attributes(closer + ticks);
        pairs.extend(postfix);
        let is_block = on_line.is_none() && (is_fence || (begins_line && length > 0));
        let content = if is_block {
            from += inside.find('\n').filter(|_| ends_line).map_or(0, |at| at + 1);
            fenced_lines(inside, self.indent)
        } else {
            // A space parts a backtick of the content from those of the delimiter.
            let inside = inside.strip_prefix(' ').filter(|rest| rest.starts_with('`')).unwrap_or(inside);
            from = closer - inside.len();
            inside.strip_suffix(' ').filter(|rest| rest.ends_with('`')).unwrap_or(inside).to_owned()
        };
        let literal = Literal { head: Head { sigil, pairs }, text: content, inside: from..closer, is_block };
        self.push(TokenKind::Literal(Box::new(literal)), start..end);
    }

    fn angle(&mut self, at: usize) -> Result<(), Problem> {
        let rest = &self.text[at..];
        if let Some((name, length)) = variable_at(rest) {
            self.push(TokenKind::Variable(name), at..at + length);
        } else if let Some(length) = reference_length(rest) {
            self.push(TokenKind::Reference, at..at + length);
        } else if !self.comment(at) && !self.directive(at)? && rest[1..].starts_with(['%', '?']) {
            let message = format!("this `{}` is never closed, and is printed as text", &rest[..2]);
            self.sources.report(Problem::warning(Concern::Unclosed, Span::new(self.file, at..at + 2), message));
        }
        Ok(())
    }

    fn comment(&mut self, at: usize) -> bool {
        if !self.text[at..].starts_with("<%") {
            return false;
        }
        let end = self.comment_end.from(self.text, at + 2);
        if end < self.text.len() {
            self.skip(at..end + 2);
        }
        end < self.text.len()
    }

    fn directive(&mut self, at: usize) -> Result<bool, Problem> {
        if !self.text[at..].starts_with("<?") || self.directive_end.from(self.text, at + 2) == self.text.len() {
            return Ok(false);
        }
        let (pairs, end) = attributes::scan(self.text, at + 2, "?>").map_err(|stop| {
            let word = leading_name(&self.text[stop.at..]);
            let span = Span::new(self.file, stop.at..stop.at + word.len().max(1));
            if UNSUPPORTED.contains(&word) {
                Problem::error(span, format!("the `{word}` instruction is not supported by Plumark"))
                    .hint("a directive can only assign variables")
            } else {
                Problem::error(span, "this directive is not a list of assignments")
                    .hint("write `<? name = 'value' ?>`, or `\\<?` for the characters themselves")
            }
        })?;
        self.push(TokenKind::Directive(pairs.into()), at..end);
        Ok(true)
    }
}

fn reference_length(text: &str) -> Option<usize> {
    let space = leading_name(&text[1..]);
    let rest = text[1 + space.len()..].strip_prefix(':')?;
    let id = leading_name(rest);
    let is_whole = space.starts_with(char::is_alphabetic) && !id.is_empty() && rest[id.len()..].starts_with('>');
    is_whole.then_some(space.len() + id.len() + 3)
}
