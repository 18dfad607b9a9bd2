//! What every reader's fuzz target does.

use std::sync::LazyLock;

use messpress::{Job, Syntax};

/// A small page, so that short inputs reach page breaks; and a root that holds only sample pictures.
static JOB: LazyLock<Job> =
    LazyLock::new(|| Job::default().system_fonts(false).root(SAMPLES).set("paper", "80x70mm").set("margin", "8mm"));
const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../samples");

/// Reads `bytes`. An error is a fine answer; a panic, a hang or a flood of memory is not.
pub fn exercise(bytes: &[u8], syntaxes: &[Syntax]) {
    for syntax in syntaxes {
        let job = JOB.clone().syntax(*syntax).add_text(format!("{SAMPLES}/fuzz"), bytes);
        // Typesetting is far slower than reading, so only one input in four goes on to a PDF.
        if job.parse().is_ok() && bytes.len() % 4 == 0 {
            drop(job.typeset().map(|pages| pages.pdf().expect("pages always make a PDF")));
        }
    }
}
