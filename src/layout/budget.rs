//! Refusing a document that would need too much memory, before the memory is taken.
//!
//! The limits on text, blocks and phrases each hold alone, but not all at once. So each section is weighed after it is
//! composed. Part of its weight stays until the PDF is written, and the rest only while the section is set. The
//! weights are measured ones, rounded up. The verdict does not depend on threads: it is that of the final sums, which only grow.

use std::sync::Mutex;

use super::draft::{Draft, DraftKind};

/// Bytes that stay, for each byte of text, each paragraph, cell or line of code, and each change of style.
const KEPT_A_BYTE: usize = 26;
const KEPT_A_BLOCK: usize = 900;
const KEPT_A_FRAGMENT: usize = 600;
/// Bytes that go again, for each byte of text, each place where a line may break, and each block.
const PASSING_A_BYTE: usize = 15;
const PASSING_A_BREAK: usize = 150;
const PASSING_A_BLOCK: usize = 1800;
/// Each byte of a formula may become a mark of its own, and coloured code changes its style every few bytes.
const KEPT_A_FORMULA_BYTE: usize = 450;
const BYTES_A_TOKEN: usize = 4;
/// A run of more bytes than this without a space may have to break anywhere.
const LONGEST_WORD: usize = 30;
/// Shorter texts are not looked into, and are taken to break after every few bytes.
const SHORT_TEXT: usize = 200;
const BYTES_A_BREAK: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Weight {
    kept: usize,
    passing: usize,
}

impl Weight {
    pub fn of_formula(tex: &str) -> Weight {
        Weight { kept: tex.len() * KEPT_A_FORMULA_BYTE, passing: 0 }
    }

    pub fn add(&mut self, drafts: &[Draft<'_>]) {
        for draft in drafts {
            match &draft.kind {
                DraftKind::Text(text) => self.add_text(&text.string, 1, text.fragments.len()),
                DraftKind::Code { code, .. } => {
                    let lines = code.text.split('\n').count();
                    self.add_text(
                        &code.text,
                        lines,
                        if code.language.is_some() { code.text.len() / BYTES_A_TOKEN } else { lines },
                    );
                }
                DraftKind::Figure(figure) => self.add(&figure.caption),
                DraftKind::Inset(inset) => self.add(&inset.content),
                DraftKind::Exhibit(exhibit) => self.add(&exhibit.content),
                DraftKind::Table(table) => table.cells.iter().for_each(|cell| self.add(&cell.content)),
                _ => self.add_text("", 1, 0),
            }
        }
    }

    fn add_text(&mut self, text: &str, blocks: usize, fragments: usize) {
        self.kept += text.len() * KEPT_A_BYTE + blocks * KEPT_A_BLOCK + fragments * KEPT_A_FRAGMENT;
        self.passing += text.len() * PASSING_A_BYTE + breaks_in(text) * PASSING_A_BREAK + blocks * PASSING_A_BLOCK;
    }
}

/// At most about how many places a text may break at.
fn breaks_in(text: &str) -> usize {
    if text.len() < SHORT_TEXT {
        return text.len() / BYTES_A_BREAK;
    }
    // Counting without an early exit vectorises.
    let breaks_of =
        |chunk: &[u8]| match chunk.iter().map(|byte| u8::from(matches!(byte, b' ' | b'-' | b'/'))).sum::<u8>() {
            0 => chunk.iter().filter(|byte| !matches!(byte, 0x80..0xC0)).count(),
            spaces => spaces.into(),
        };
    text.as_bytes().chunks(LONGEST_WORD).map(breaks_of).sum()
}

/// The weights of a document so far.
#[derive(Default)]
pub(super) struct Budget(Mutex<Sums>);

#[derive(Default)]
struct Sums {
    kept: usize,
    /// Of the two heaviest sections, which may be set at the same time.
    passing: [usize; 2],
}

impl Budget {
    /// Adds `weight`, and returns whether the document is still within the limit.
    pub fn spend(&self, weight: Weight) -> bool {
        let mut sums = self.0.lock().expect("no holder panics");
        let [most, second] = sums.passing;
        sums.kept += weight.kept;
        sums.passing = [most.max(weight.passing), second.max(most.min(weight.passing))];
        sums.kept + sums.passing.iter().sum::<usize>() <= crate::source::limits::LAYOUT_BYTES
    }

    pub fn is_spent(&self) -> bool {
        !self.spend(Weight::default())
    }
}
