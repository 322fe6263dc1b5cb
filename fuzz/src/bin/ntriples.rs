//! The reader of N-Triples and N-Quads.

#![no_main]

use iri_fuzz::check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(&["ntriples"], data));
