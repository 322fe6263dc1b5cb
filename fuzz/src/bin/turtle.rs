//! The reader of Turtle and TriG.

#![no_main]

use iri_fuzz::check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(&["turtle"], data));
