//! The reader of running text.

#![no_main]

use iri_fuzz::check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(&["text", "text --encoding sjis"], data));
