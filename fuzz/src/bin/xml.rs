//! The reader of XML.

#![no_main]

use iri_fuzz::check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(
    &["xml", "xml --field a --field @b", "xml --field a --encoding sjis"],
    data
));
