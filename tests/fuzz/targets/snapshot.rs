#![no_main]

use messpress::golden::{Comparison, Report, Snapshot};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A form feed parts two snapshots to compare.
    let (first, second) = text.split_once('\u{C}').unwrap_or((text, text));
    let (Ok(first), Ok(second)) = (first.parse::<Snapshot>(), second.parse::<Snapshot>()) else { return };
    assert_eq!(first.to_string().parse().as_ref(), Ok(&first));
    Report::new("fuzz", &Comparison::new(first, second, 0.5));
});
