//! The reader of JSON Lines.

#![no_main]

include!("../records.rs");

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    static ARGS: std::sync::LazyLock<options::Common> =
        std::sync::LazyLock::new(|| options("--format jsonl"));
    let field = ["a", "/a/0", "/0/a"][data.len() % 3];
    check(&ARGS, data, "é\"\\\n\u{202E}", |_| Some(JsonLines::new(field, Some("b".into()))));
});
