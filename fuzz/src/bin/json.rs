//! The reader of JSON and JSON-LD.

#![no_main]

use iri_fuzz::check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(
    &["jsonld", "json --field a", "json --field $..a[*]", "json --field $[-1]"],
    data
));
