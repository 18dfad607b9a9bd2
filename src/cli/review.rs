//! `check --review`: asking about each changed document.

use std::io::{BufRead, Write};

use super::console::harmless;

/// What to do with a document's new pages.
#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Accept,
    Reject,
    /// Reject these and all later ones.
    Quit,
}

/// Asks until the answer is clear. The end of the input accepts nothing.
pub fn ask(name: &str) -> Answer {
    loop {
        let _ = write!(std::io::stderr(), "Accept the pages of {}? [a]ccept, [r]eject, [q]uit: ", harmless(name));
        let Some(Ok(line)) = std::io::stdin().lock().lines().next() else {
            let _ = writeln!(std::io::stderr());
            return Answer::Quit;
        };
        match line.trim().to_lowercase().as_str() {
            "a" | "accept" | "y" | "yes" => return Answer::Accept,
            "r" | "reject" | "n" | "no" => return Answer::Reject,
            "q" | "quit" => return Answer::Quit,
            _ => {}
        }
    }
}
