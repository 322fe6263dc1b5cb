//! The reader of JSON Lines.

#![no_main]

use iri_fuzz::check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(
    &["jsonl --field a", "jsonl --field /a/0", "jsonl --field $..a[*]", "jsonl --field $[-1]"],
    data
));
