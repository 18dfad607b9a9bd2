//! Spelling operators and operands. This is the hot path of writing, so it formats bytes by hand.

use crate::style::Length;

/// Operators and operands.
#[derive(Default)]
pub(super) struct Ops(pub Vec<u8>);

impl Ops {
    #[inline]
    pub fn op(&mut self, operator: &str) -> &mut Ops {
        self.0.extend_from_slice(operator.as_bytes());
        self
    }

    /// `value` divided by ten to the power of `places`, and a space.
    #[inline]
    pub fn decimal(&mut self, value: i64, places: u32) -> &mut Ops {
        let (unit, mut digits) = (10u64.pow(places), itoa::Buffer::new());
        let (whole, part) = (value.unsigned_abs() / unit, value.unsigned_abs() % unit);
        self.op(if value < 0 { "-" } else { "" }).op(digits.format(whole));
        if part > 0 {
            self.op(".").op(digits.format(part + unit)[1..].trim_end_matches('0'));
        }
        self.op(" ")
    }

    pub fn reference(&mut self, (number, _): lopdf::ObjectId) -> &mut Ops {
        self.op(itoa::Buffer::new().format(number)).op(" 0 R ")
    }

    pub fn lengths<const N: usize>(&mut self, lengths: [Length; N]) -> &mut Ops {
        lengths.into_iter().fold(self, |ops, length| ops.decimal(hundredths(length), 2))
    }

    pub fn actual_text(&mut self, text: &str) {
        self.op("/Span<</ActualText<FEFF");
        for unit in text.encode_utf16().take(8000) {
            self.op(&format!("{unit:04X}"));
        }
        self.op(">>>BDC ");
    }
}

pub(super) fn hundredths(length: Length) -> i64 {
    (length.0 * 100 + (1 << 15)) >> 16
}
