//! Pairs the square brackets, so that a stray one in prose disturbs nothing round it.

use super::scan::{Token, TokenKind};

/// The tokens of a stretch of text.
pub(super) struct Tokens<'a> {
    text: &'a str,
    pub list: Vec<Token<'a>>,
    /// For each opener, the index of its closer.
    pub closers: Vec<Option<u32>>,
}

/// How far an opener waits for its closer.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// To the end of the paragraph.
    Paragraph,
    /// It begins its line, so it may hold several paragraphs.
    Block,
    /// It ends its line, so its closer should begin or end one.
    Fence,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, list: Vec<Token<'a>>) -> Tokens<'a> {
        let mut tokens = Tokens { text, list, closers: Vec::new() };
        tokens.closers = tokens.pair();
        tokens
    }

    fn pair(&self) -> Vec<Option<u32>> {
        let mut closers = vec![None; self.list.len()];
        // Each opener with its reach and its line.
        let mut open: Vec<(usize, Reach, usize)> = Vec::new();
        let (mut line, mut in_parentheses) = (0, false);
        let drop_strays = |open: &mut Vec<(usize, Reach, usize)>| {
            while open.pop_if(|(_, reach, _)| *reach == Reach::Paragraph).is_some() {}
        };
        for (index, token) in self.list.iter().enumerate() {
            match &token.kind {
                TokenKind::Newline => {
                    (line, in_parentheses) = (line + 1, false);
                    if self.begins_line(index) {
                        drop_strays(&mut open);
                    }
                }
                TokenKind::Text if !open.is_empty() => {
                    let last = self.text[token.range.clone()].bytes().rfind(|byte| b"()".contains(byte));
                    in_parentheses = last.map_or(in_parentheses, |byte| byte == b'(');
                }
                TokenKind::Open(head) => open.push((index, self.reach(index, head.is_some()), line)),
                TokenKind::Close(_) => {
                    let is_flush = self.begins_line(index);
                    // A bracket that begins a line closes the block, past any strays inside it.
                    while is_flush && open.pop_if(|(opener, reach, _)| self.is_stray(*opener, *reach)).is_some() {}
                    let is_last = || self.ends_line(index) || matches!(self.after(index), Some(TokenKind::Close(_)));
                    // The bracket of "(0, 1]" closes nothing.
                    let fits = |(_, reach, opened): &mut (usize, Reach, usize)| {
                        *reach != Reach::Fence || *opened == line || is_flush || (is_last() && !in_parentheses)
                    };
                    if let Some((opener, ..)) = open.pop_if(fits) {
                        closers[opener] = Some(index as u32);
                    }
                }
                _ => {}
            }
        }
        closers
    }

    fn reach(&self, opener: usize, has_sigil: bool) -> Reach {
        let is_spaced = self.text[self.list[opener].range.end..].starts_with(' ');
        match (self.begins_line(opener), self.ends_line(opener)) {
            (begins, true) if begins || has_sigil => Reach::Fence,
            (true, _) if has_sigil || is_spaced => Reach::Block,
            _ => Reach::Paragraph,
        }
    }

    fn is_stray(&self, opener: usize, reach: Reach) -> bool {
        reach == Reach::Paragraph && matches!(self.list[opener].kind, TokenKind::Open(None))
    }

    fn shows(&self, token: &Token) -> bool {
        match token.kind {
            TokenKind::Text => !self.text[token.range.clone()].trim_start().is_empty(),
            TokenKind::Directive(_) => false,
            _ => true,
        }
    }

    /// The next token that is not white space.
    pub fn after(&self, index: usize) -> Option<&TokenKind<'a>> {
        self.list[index + 1..].iter().find(|token| self.shows(token)).map(|token| &token.kind)
    }

    pub fn begins_line(&self, index: usize) -> bool {
        let before = self.list[..index].iter().rfind(|token| self.shows(token));
        before.is_none_or(|token| matches!(token.kind, TokenKind::Newline))
    }

    pub fn ends_line(&self, index: usize) -> bool {
        matches!(self.after(index), None | Some(TokenKind::Newline))
    }
}
