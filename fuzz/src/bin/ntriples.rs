//! The reader of dumps.

#![no_main]

include!("../records.rs");

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    static ARGS: std::sync::LazyLock<options::Common> =
        std::sync::LazyLock::new(|| options("--format ntriples"));
    let format =
        NTriples { is_lenient: data.len().is_multiple_of(2), leaves_escapes: false, passed_over: None };
    check(&ARGS, data, "x:é \\>\n", |_| Some(format));
});
