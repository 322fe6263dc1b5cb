//! Validity and components against fluent-uri and oxiri, which go by RFC 3987's ABNF.

#![no_main]

use iri_core::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Only the draft allows tag characters in the query.
    if text.contains(|c| matches!(c, '\u{E0000}'..='\u{E0FFF}')) {
        return;
    }
    let ours =
        IriRef::parse_with(text, ParseOptions::new(Rule::IriReference).allow_bidi_formatting(true)).ok();
    let (fluent, oxiri) = (fluent_uri::IriRef::parse(text).ok(), oxiri::IriRef::parse(text).ok());
    assert_eq!(ours.is_some(), fluent.is_some());
    assert_eq!(ours.is_some(), oxiri.is_some());
    assert_eq!(UriRef::parse(text).is_ok(), fluent_uri::UriRef::parse(text).is_ok());
    let (Some(ours), Some(fluent), Some(oxiri)) = (ours, fluent, oxiri) else { return };
    let authority = fluent.authority();
    let theirs = Parts {
        scheme: fluent.scheme().map(|scheme| scheme.as_str()),
        userinfo: authority.and_then(|authority| authority.userinfo()).map(|userinfo| userinfo.as_str()),
        host: authority.map(|authority| authority.host()),
        port: authority.and_then(|authority| authority.port()).map(|port| port.as_str()),
        path: fluent.path().as_str(),
        query: fluent.query().map(|query| query.as_str()),
        fragment: fluent.fragment().map(|fragment| fragment.as_str()),
    };
    assert_eq!(ours.parts(), theirs);
    assert_eq!(
        (ours.scheme(), ours.authority(), ours.path(), ours.query(), ours.fragment()),
        (oxiri.scheme(), oxiri.authority(), oxiri.path(), oxiri.query(), oxiri.fragment())
    );
});
