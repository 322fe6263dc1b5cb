//! The reader of CSS.

#![no_main]

use iri_fuzz::check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(&["css", "css --encoding sjis"], data));
