#![no_main]

use messpress::Syntax;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| messpress_fuzz::exercise(bytes, &[Syntax::Markdown]));
