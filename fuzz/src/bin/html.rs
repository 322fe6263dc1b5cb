//! The reader of HTML.

#![no_main]

use iri_fuzz::check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(
    &["html", "html --field a --field @b", "html --encoding sjis", "html --embedded"],
    data
));
