//! The tiers against each other, and against the naive matcher.

#![no_main]

#[path = "../../../iri-core/tests/support/abnf.rs"]
mod abnf;
#[path = "../../../iri-core/tests/support/fused.rs"]
mod fused;

use iri_core::*;

/// All that a kernel has a hand in, for bytes that may hold a base before a line break.
fn results(bytes: &[u8], rule: Rule) -> String {
    let mut all = format!("{:?}", split_bytes(bytes, rule));
    all += &format!(
        "{:?}",
        find_bytes(bytes, FindOptions::new().bare(true).schemes(&["s"])).collect::<Vec<_>>()
    );
    let Ok(text) = str::from_utf8(bytes) else { return all };
    all += &format!("{:?}", split(text, rule));
    let (base, text) = text.split_once('\n').unwrap_or(("http://h/a/b", text));
    let (Ok(base), Ok(iri)) = (Iri::parse(base), IriRef::parse(text)) else { return all };
    for result in [
        iri.to_uri().map(Into::into),
        iri.to_iri(),
        iri.to_iri_with(ToIriOptions::for_data()),
        iri.normalize(),
        base.resolve(iri).map(Into::into),
        base.relativize(iri),
    ] {
        all += &format!("{:?}", result.unwrap().parts());
    }
    all
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_last() else { return };
    let rule = abnf::RULES[usize::from(choice) % abnf::RULES.len()];
    let mut portable = None;
    on_each_tier(|| {
        assert!(fused::splits_as_the_parser_does(bytes));
        let results = results(bytes, rule);
        assert_eq!(&results, portable.get_or_insert_with(|| results.clone()));
    });
    let by_abnf = str::from_utf8(bytes).is_ok_and(|text| abnf::matches(text, rule));
    assert_eq!(validate_bytes(bytes, ParseOptions::new(rule).allow_bidi_formatting(true)).is_ok(), by_abnf);
});
