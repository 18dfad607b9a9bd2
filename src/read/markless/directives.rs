//! The directives by name, and which of them are enabled.

use super::Edition;

/// Every directive but the paragraph, which cannot be disabled.
#[derive(Clone, Copy)]
pub(super) enum Directive {
    QuoteHeader,
    Quote,
    UnorderedList,
    OrderedList,
    Header,
    Rule,
    CodeBlock,
    Instruction,
    Comment,
    Embed,
    Footnote,
    LeftAlign,
    RightAlign,
    Center,
    Justify,
    Bold,
    Italic,
    Underline,
    Strikethrough,
    Code,
    EnDash,
    EmDash,
    Subtext,
    Supertext,
    Url,
    Compound,
    DeprecatedCompound,
    FootnoteReference,
    Newline,
}

use Directive::*;

const ALIGNMENTS: &[Directive] = &[LeftAlign, RightAlign, Center, Justify];

/// The names that `enable` and `disable` take.
pub(super) const NAMES: [(&str, &[Directive]); 33] = [
    ("blockquote-header", &[QuoteHeader]),
    ("blockquote", &[Quote]),
    ("blockquote-body", &[Quote]),
    ("unordered-list", &[UnorderedList]),
    ("ordered-list", &[OrderedList]),
    ("header", &[Header]),
    ("horizontal-rule", &[Rule]),
    ("code-block", &[CodeBlock]),
    ("instruction", &[Instruction]),
    ("comment", &[Comment]),
    ("embed", &[Embed]),
    ("footnote", &[Footnote]),
    ("left-align", &[LeftAlign]),
    ("right-align", &[RightAlign]),
    ("center", &[Center]),
    ("justify", &[Justify]),
    ("alignment", ALIGNMENTS),
    ("bold", &[Bold]),
    ("italic", &[Italic]),
    ("underline", &[Underline]),
    ("strikethrough", &[Strikethrough]),
    ("code", &[Code]),
    ("en-dash", &[EnDash]),
    ("em-dash", &[EmDash]),
    ("dash", &[EnDash, EmDash]),
    ("dashes", &[EnDash, EmDash]),
    ("subtext", &[Subtext]),
    ("supertext", &[Supertext]),
    ("url", &[Url]),
    ("compound", &[Compound]),
    ("deprecated-compound", &[DeprecatedCompound]),
    ("footnote-reference", &[FootnoteReference]),
    ("newline", &[Newline]),
];

/// The set of enabled directives.
#[derive(Clone, Copy)]
pub(super) struct Directives(u32);

impl Directives {
    pub fn of(edition: Edition) -> Directives {
        let mut all = Directives(u32::MAX);
        all.switch(ALIGNMENTS, edition == Edition::Current);
        all
    }

    pub fn has(self, directive: Directive) -> bool {
        self.0 & 1 << directive as u32 != 0
    }

    pub fn switch(&mut self, directives: &[Directive], on: bool) {
        for &directive in directives {
            let bit = 1 << directive as u32;
            self.0 = if on { self.0 | bit } else { self.0 & !bit };
        }
    }
}
