//! RFC 3986's examples, the place and kind of each error, and the standard traits.

use std::collections::{BTreeSet, HashSet};

use iri_core::*;

/// Sections 5.4.1 and 5.4.2.
#[test]
fn rfc_3986_resolution() {
    let base = Iri::parse("http://a/b/c/d;p?q").unwrap();
    let within_a = "g>/b/c/g ./g>/b/c/g g/>/b/c/g/ /g>/g ?y>/b/c/d;p?y g?y>/b/c/g?y #s>/b/c/d;p?q#s g#s>/b/c/g#s \
        g?y#s>/b/c/g?y#s ;x>/b/c/;x g;x>/b/c/g;x g;x?y#s>/b/c/g;x?y#s >/b/c/d;p?q .>/b/c/ ./>/b/c/ ..>/b/ ../>/b/ \
        ../g>/b/g ../..>/ ../../>/ ../../g>/g ../../../g>/g ../../../../g>/g /./g>/g /../g>/g g.>/b/c/g. .g>/b/c/.g \
        g..>/b/c/g.. ..g>/b/c/..g ./../g>/b/g ./g/.>/b/c/g/ g/./h>/b/c/g/h g/../h>/b/c/h g;x=1/./y>/b/c/g;x=1/y \
        g;x=1/../y>/b/c/y g?y/./x>/b/c/g?y/./x g?y/../x>/b/c/g?y/../x g#s/./x>/b/c/g#s/./x g#s/../x>/b/c/g#s/../x";
    let within_a = within_a
        .split(' ')
        .map(|pair| pair.split_once('>').unwrap())
        .map(|(from, to)| (from, format!("http://a{to}")));
    for (reference, target) in
        within_a.chain([("g:h", "g:h".into()), ("//g", "http://g".into()), ("http:g", "http:g".into())])
    {
        assert_eq!(base.resolve(IriRef::parse(reference).unwrap()).unwrap(), target, "{reference}");
    }
}

/// Section 1.1.2.
#[test]
fn rfc_3986_components() {
    for (text, host, kind, path) in [
        (
            "ftp://ftp.is.co.za/rfc/rfc1808.txt",
            Some("ftp.is.co.za"),
            Some(HostKind::Name),
            "/rfc/rfc1808.txt",
        ),
        ("ldap://[2001:db8::7]/c=GB?objectClass?one", Some("[2001:db8::7]"), Some(HostKind::Ipv6), "/c=GB"),
        ("telnet://192.0.2.16:80/", Some("192.0.2.16"), Some(HostKind::Ipv4), "/"),
        ("mailto:John.Doe@example.com", None, None, "John.Doe@example.com"),
        ("tel:+1-816-555-1212", None, None, "+1-816-555-1212"),
    ] {
        let uri = Uri::parse(text).unwrap();
        assert_eq!((uri.host(), uri.host_kind(), uri.path()), (host, kind, path));
    }
}

#[test]
fn errors_name_the_cause_and_the_place() {
    use {ErrorKind::*, Rule::*};
    for (text, rule, kind, part, span) in [
        ("a/b", Iri, MissingScheme, Part::Scheme, 0..0),
        ("ht tp://h", Iri, InvalidScheme, Part::Scheme, 2..3),
        ("1a:b", IriReference, ColonInFirstSegment, Part::Path, 2..3),
        ("s:a", RelativeRef, UnexpectedScheme, Part::Scheme, 0..2),
        ("s:a#", AbsoluteIri, UnexpectedFragment, Part::Fragment, 3..4),
        ("s://a b@h", Iri, InvalidCharacter, Part::Userinfo, 5..6),
        ("s://a@b@h", Iri, InvalidCharacter, Part::Host, 7..8),
        ("s://[::1]x", Iri, InvalidCharacter, Part::Host, 9..10),
        ("s://[::g]", Iri, InvalidIpLiteral, Part::Host, 7..8),
        ("s://[1:2]/", Iri, InvalidIpLiteral, Part::Host, 4..9),
        ("s://h:8é", Iri, InvalidPort, Part::Port, 7..9),
        ("s:?%4", Iri, InvalidEscape, Part::Query, 3..4),
        ("s:#a#", Iri, InvalidCharacter, Part::Fragment, 4..5),
        ("s:é", Uri, InvalidCharacter, Part::Path, 2..4),
        ("s: [", Leiri, InvalidCharacter, Part::Path, 3..4),
    ] {
        let error = validate(text, rule).unwrap_err();
        assert_eq!((error.kind(), error.part(), error.span()), (kind, Some(part), span), "{text}");
    }
}

#[test]
fn a_text_above_the_limit_is_refused_unread() {
    // Zeroed pages that are never touched take no memory.
    let huge = vec![0; MAX_LEN + 1];
    assert_eq!(validate_bytes(&huge, Rule::IriReference).unwrap_err().kind(), ErrorKind::TooLong);
    assert_eq!(IriRef::from_path(&huge, PathStyle::Posix).unwrap_err().kind(), ErrorKind::TooLong);
    assert_eq!(encode(&huge, Place::Path).unwrap_err().kind(), ErrorKind::TooLong);
}

#[cfg(feature = "idna")]
#[test]
fn a_long_domain_name_is_judged_by_what_it_maps_to() {
    assert_eq!(domain_to_ascii(&format!("a{}.example", "\u{AD}".repeat(9000))).unwrap(), "a.example");
    assert_eq!(domain_to_unicode(&"a".repeat(4096)).unwrap().len(), 4096);
    assert_eq!(domain_to_unicode(&"a".repeat(4097)).unwrap_err().kind(), ErrorKind::DomainLength);
    assert_eq!(domain_to_unicode(&"é".repeat(1000)).unwrap().len(), 2000);
    for len in [1001, 9000] {
        assert_eq!(domain_to_unicode(&"é".repeat(len)).unwrap_err().kind(), ErrorKind::DomainLength);
    }
}

#[test]
fn an_operation_borrows_when_nothing_changes_and_empties_its_buffer_when_it_fails() {
    let iri = Iri::parse("http://h/a%2F").unwrap();
    let results = [
        iri.to_uri().unwrap().into_inner(),
        iri.normalize().unwrap().into_inner(),
        iri.resolve(iri).unwrap().into_inner(),
    ];
    assert!(results.iter().all(|text| matches!(text, std::borrow::Cow::Borrowed(_))));

    let mut out: IriRef = "s://old".parse().unwrap();
    assert!(out.apply(Edit::Set(Part::Port, "x")).is_err() && out == "s://old");
    assert!(iri.edit_into(Edit::Set(Part::Port, "x"), &mut out).is_err());
    assert_eq!(out.parts(), Parts::default());
}

#[test]
fn the_types_behave_as_their_text() {
    let owned = Uri::try_from(String::from("s:b")).unwrap();
    assert_eq!((format!("{owned:>4}"), format!("{owned:?}")), (" s:b".into(), "Uri(\"s:b\")".into()));
    assert!(HashSet::from([owned.clone()]).contains("s:b") && owned == Iri::parse("s:b").unwrap());
    let sorted = BTreeSet::from(["b", "a/", "B"].map(|text| IriRef::parse(text).unwrap()));
    assert!(sorted.into_iter().map(String::from).eq(["B", "a/", "b"]));
    assert_eq!(UriRef::try_from(IriRef::parse("aé").unwrap()).unwrap_err().span(), 1..3);
    assert!("a".parse::<Iri>().is_err() && IriRef::from(owned).scheme() == Some("s"));
}

#[test]
fn a_joined_link_of_any_length_has_no_spare_capacity() {
    let base = Iri::parse("s://h/a/b").unwrap();
    for name in (0..700).map(|len| "c".repeat(len)) {
        for link in [format!("../{name}?q#f"), format!("d/../../{name}?q#f")] {
            let (joined, expected) = (base.join(&link).unwrap(), format!("s://h/{name}?q#f"));
            assert_eq!(joined.parts(), Iri::parse(&expected).unwrap().parts());
            assert_eq!(joined.capacity(), expected.len());
        }
    }
}

#[test]
fn a_short_result_does_not_take_the_memory_of_a_long_source() {
    let long: IriRef = format!("s://h/?{}", "q".repeat(100_000)).parse().unwrap();
    for edit in [Edit::Unset(Part::Query), Edit::Set(Part::Query, "é")] {
        let (mut applied, mut written) = (long.clone(), IriRef::new());
        applied.apply(edit).and_then(|()| long.edit_into(edit, &mut written)).unwrap();
        assert!(applied == written && applied.capacity().max(written.capacity()) < 2000);
    }
}

#[test]
fn storage_changes_and_promises_hold() {
    let base: Iri<std::sync::Arc<str>> = Iri::parse("s://h/a").unwrap().into();
    let resolved = base.resolve(UriRef::parse("b").unwrap()).unwrap();
    assert_eq!("b", base.relativize(&resolved).unwrap());
    let mut owned = resolved.into_owned();
    assert_eq!(owned.capacity(), "s://h/b".len());
    assert_eq!(owned.apply(Edit::Unset(Part::Scheme)).unwrap_err().kind(), ErrorKind::MissingScheme);
    owned.apply(Edit::Set(Part::Path, "é")).unwrap();
    assert_eq!((owned.path(), Uri::try_from(owned.as_borrowed()).is_err()), ("/é", true));
}

#[cfg(feature = "find")]
#[test]
fn every_bare_name_in_a_run_without_spaces_is_found() {
    for label_len in 1..=63 {
        let name = format!("{}.com", "a".repeat(label_len));
        let text = format!("{name}を").repeat(40);
        let found: Vec<_> =
            find_with(&text, FindOptions::new().bare(true)).map(|found| found.span().end).collect();
        let ends: Vec<_> = text.match_indices('を').map(|(at, _)| at).collect();
        assert_eq!(found, ends, "{name}");
    }
}

#[cfg(all(feature = "charsets", panic = "unwind"))]
#[test]
fn a_panic_in_the_callers_conversion_leaves_a_valid_reference() {
    struct Panics;
    macro_rules! panics_into {
        ($($options:ty),*) => {$(
            impl From<Panics> for $options {
                fn from(_: Panics) -> Self {
                    panic!("on purpose")
                }
            }
        )*};
    }
    panics_into!(ParseOptions, PathOptions, ToUriOptions, NormalizeOptions, IriRef<&str>);
    let base = Iri::parse("s:a").unwrap();
    type Call<'a> = &'a dyn Fn(&mut IriRef) -> Result<(), Error>;
    let calls: [Call<'_>; 8] = [
        &|out| IriRef::parse_into(b"%4", Panics, out),
        &|out| IriRef::parse_utf16_into(&[0x25, 0x34, 0xE9], Panics, out),
        &|out| IriRef::parse_charset_into(b"%4\xE9", Charset::US_ASCII, Panics, out),
        &|out| IriRef::from_path_into(b"%4", Panics, out),
        &|out| base.to_uri_into(Panics, out),
        &|out| base.normalize_into(Panics, out),
        &|out| base.resolve_into(Panics, out),
        &|out| base.relativize_into(Panics, RelativizeStyle::Path, out),
    ];
    for call in calls {
        let mut out: IriRef = "s://old".parse().unwrap();
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| call(&mut out))).is_err());
        assert_eq!(IriRef::parse(out.as_str()).unwrap().parts(), out.parts());
    }
}

#[test]
fn a_message_says_what_the_text_seems_to_be() {
    for (text, words) in [
        (r"C:\a", "from-path"),
        (r"\\server\share", "from-path"),
        (r"..\a", "from-path"),
        ("<http://a>", "repair"),
        ("\"http://a\"", "repair"),
        ("http://[fe80::1%25eth0]/", "zone"),
        ("http://[fe80::1%eth0]/", "zone"),
    ] {
        for rule in [Rule::Iri, Rule::IriReference] {
            let error = validate(text, rule).unwrap_err();
            assert!(
                error.to_string().contains(words) && error.hint().unwrap().contains(words),
                "{text}: {error}"
            );
        }
    }
    assert!(!validate("http://[%41]/", Rule::Iri).unwrap_err().to_string().contains("zone"));
}

#[cfg(feature = "idna")]
#[test]
fn a_bad_label_is_marked_and_its_one_cause_named() {
    for (name, label, words) in [
        ("_dmarc.אתר.example", "_dmarc", "right-to-left"),
        ("אתר.1a.example", "1a", "right-to-left"),
        ("a.xn--4dbrk0ce.b-", "b-", "right-to-left"),
        ("a.אa.example", "אa", "right-to-left"),
        ("a.\u{301}b.example", "\u{301}b", "combining mark"),
        ("a.b\u{200D}c", "b\u{200D}c", "joiner"),
        ("a.xn--a.example", "xn--a", "Punycode"),
        ("a.-é.example", "-é", "hyphen"),
    ] {
        let error = domain_to_ascii_with(name, DomainOptions::new().idna2008(true)).unwrap_err();
        assert_eq!((error.kind(), &name[error.span()]), (ErrorKind::DomainLabel, label));
        assert!(
            error.to_string().contains(words) && !error.to_string().contains("IDNA's rules"),
            "{name}: {error}"
        );
    }
}
