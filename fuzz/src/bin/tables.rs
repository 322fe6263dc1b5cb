//! The reader of CSV and TSV.

#![no_main]

use iri_fuzz::check;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(
    &[
        "csv --field a --allow-formulas",
        "tsv --field a --field b --delimiter tab --allow-formulas",
        "csv --field 2 --allow-formulas",
        "tsv --field 1 --no-header --allow-formulas",
        "csv --field a --quoting backslash --delimiter , --allow-formulas",
        "csv --field 1 --quoting none --delimiter , --allow-formulas"
    ],
    data
));
