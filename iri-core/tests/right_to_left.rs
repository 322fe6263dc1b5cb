//! Display keeps a host whole in right-to-left text, and lint says where that takes Punycode or escapes.

#![cfg(feature = "lint")]

#[path = "support/drawing.rs"]
mod drawing;

use std::ops::Range;

use drawing::is_drawn_in_place;
use iri_core::{IriRef, LintCode, Part, Severity, lint};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

fn warns_of_the_whole_host(text: &str) -> bool {
    lint(text).unwrap().iter().any(|finding| {
        (finding.code(), finding.severity(), finding.character())
            == (LintCode::BidiBoundary, Severity::Warning, None)
    })
}

fn joined(pieces: &'static str, count: Range<usize>, glue: &'static str) -> impl Strategy<Value = String> {
    vec(select(pieces.split(' ').collect::<Vec<_>>()), count).prop_map(move |pieces| pieces.join(glue))
}

#[test]
fn a_host_is_drawn_in_its_place_and_stays_readable_where_it_can() {
    // Display would show each of these pieces as it is, were it not for the law.
    let link = (
        select(&["https://", "https://", "x://", "//"][..]),
        prop::option::weighted(0.3, joined("a אב بت 1 ٢ ( ) - , : $", 1..4, "")),
        joined("org a1 مثال مثال مثال שלום שלום مثال2 שלום2 می\u{200C}خ", 1..4, "."),
        select(&["", "", "", "", ".", ":80", ":"][..]),
        joined("/ / / ? a é אב אב بت بَ 1 23 ٢ ۴ ߁ . - + , ، $ ° %20 %2F ( ( ) ) 〈 〉 「 」 _", 0..9, ""),
    );
    let (mut runner, mut counts) = (TestRunner::deterministic(), [0; 2]);
    for _ in 0..20_000 {
        let (scheme, userinfo, host, port, tail) = link.new_tree(&mut runner).unwrap().current();
        let text =
            format!("{scheme}{}{host}{port}/{tail}", userinfo.map_or(String::new(), |user| user + "@"));
        let iri = IriRef::parse(&text).unwrap();
        let shown = iri.display().unwrap();
        let parsed = IriRef::parse(&shown).unwrap();
        assert!(is_drawn_in_place(&shown, parsed.span(Part::Host).unwrap()), "{text} as {shown}");
        assert_eq!(parsed.display().unwrap(), shown);

        let is_harmless = is_drawn_in_place(&text, iri.span(Part::Host).unwrap());
        assert_eq!(shown == text, is_harmless, "{text} as {shown}");
        for spelling in [&text, &shown] {
            assert_eq!(warns_of_the_whole_host(spelling), !is_harmless, "{spelling}");
        }
        counts[usize::from(is_harmless)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 4000), "{counts:?}");
}

#[test]
fn only_what_moves_a_host_stays_encoded() {
    for (text, shown) in [
        ("https://مثال.السعودية/صفحة", "https://مثال.السعودية/صفحة"),
        ("https://مثال.السعودية/page/2", "https://مثال.السعودية/page/2"),
        ("https://مثال.com/1", "https://مثال.com/1"),
        ("https://مثال.السعودية/192.0.2.1", "https://xn--mgbh0fb.xn--mgberp4a5d4ar/192.0.2.1"),
        ("https://مثال.السعودية:8080/", "https://xn--mgbh0fb.xn--mgberp4a5d4ar:8080/"),
        ("https://bücher.مثال/صفحة", "https://bücher.xn--mgbh0fb/صفحة"),
        ("https://א@مثال.com/", "https://%D7%90@مثال.com/"),
        ("https://א@1.example.org/", "https://%D7%90@1.example.org/"),
        ("https://א@192.0.2.1/א/1", "https://%D7%90@192.0.2.1/א/1"),
        ("https://א@[1::a]/", "https://א@[1::a]/"),
        ("x://אב/1", "x://%D7%90%D7%91/1"),
        ("https:אב/1", "https:%D7%90%D7%91/1"),
        ("blob:https://example.org.אב/٠/1", "blob:https://example.org.%D7%90%D7%91/٠/1"),
        ("blob:https://example.org.אב/a", "blob:https://example.org.אב/a"),
        ("mailto:א@مثال.com", "mailto:%D7%90@مثال.com"),
        ("mailto:a@b.مثال,1@c.org", "mailto:a@b.xn--mgbh0fb,1@c.org"),
        ("mailto:a@مثال.السعودية?subject=1", "mailto:a@مثال.السعودية?subject=1"),
    ] {
        assert_eq!(IriRef::parse(text).unwrap().display().unwrap(), shown);
        assert_eq!([text, shown].map(warns_of_the_whole_host), [text != shown; 2], "{text}");
    }
}
