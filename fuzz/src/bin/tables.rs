//! The reader of CSV and TSV.

#![no_main]

include!("../records.rs");

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    static ARGS: std::sync::LazyLock<[options::Common; 4]> = std::sync::LazyLock::new(|| {
        ["csv --field a", "tsv --field a", "csv --field 2", "tsv --field 1 --no-header"]
            .map(|words| options(&format!("--format {words}")))
    });
    let Some((&mode, data)) = data.split_last() else { return };
    // In TSV a quote may be data, and would pair with one that we write.
    let new = if mode % 2 == 0 { "é\",;\t\r\nz" } else { "éz" };
    check(&ARGS[usize::from(mode % 4)], data, new, |layout| {
        let header = layout.header.clone()?;
        Some(Table { header, trims: mode > 127, guards_formulas: true, adds_column: false, missing: None })
    });
});
