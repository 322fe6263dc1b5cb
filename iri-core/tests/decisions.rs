//! Filters, classes of hosts, suffix lists and imitations.

#![cfg(all(feature = "lint", feature = "suffixes"))]

#[path = "support/filters.rs"]
mod filters;

use std::net::Ipv4Addr;

use iri_core::ErrorKind::{Denied, Doubtful, InvalidPattern, InvalidSuffixList, NotAllowed};
use iri_core::{Filter, HostClass, IriRef, LintCode, ProtectedNames, Severity, SuffixList, SuffixOptions};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

#[test]
fn what_passes_is_allowed_under_both_readings() {
    let pieces = |choices: &'static [&'static str], most| {
        proptest::collection::vec(select(choices), 0..=most).prop_map(|pieces| pieces.concat())
    };
    let link = (
        select(&["http://", "HTTPS://", "x://", "file://", "http:/", "http:///", "ws:\\\\"][..]),
        pieces(&["", "", "", "", "u@", "a.example@", "b.", "\\", "%2e", "\t", "#", ";"], 2),
        select(
            &[
                "a.example",
                "A.%65xample",
                "ａ。example",
                "é.example",
                "xn--9ca.example",
                "10.1",
                "10.0.0.1",
                "[::ffff:a00:1]",
                "[::]",
                "localhost",
                "0",
                "c",
            ][..],
        ),
        pieces(&["", "", "", ".", ":80", ":0443", ":", ":65616", "@c", "\\@c", "/", "%00", ".c", "?"], 3),
    );
    let (filters, mut runner, mut passed) = (filters::Filters::new(), TestRunner::deterministic(), [0; 2]);
    for _ in 0..30_000 {
        let (scheme, before, host, after) = link.new_tree(&mut runner).unwrap().current();
        let passes = filters.hold_for(&[scheme, &before, host, &after].concat());
        passed = [0, 1].map(|which| passed[which] + usize::from(passes[which]));
    }
    assert!(passed.iter().all(|&count| count > 200), "{passed:?}");
}

#[test]
fn no_spelling_of_a_denied_address_passes() {
    let mut runner = TestRunner::deterministic();
    for _ in 0..3000 {
        let bits = any::<u32>().new_tree(&mut runner).unwrap().current();
        let (address, mut filter) = (Ipv4Addr::from(bits), Filter::new());
        filter.deny(&address.to_string()).unwrap();
        let ([a, b, c, d], high, low) = (address.octets(), bits >> 16, bits & 0xFFFF);
        for host in [
            format!("{address}"),
            format!("{address}."),
            format!("{bits}"),
            format!("0X{bits:x}"),
            format!("0{a:o}.0x{b:x}.{low}"),
            format!("{a}。{b}%2e{c}．{d}"),
            format!("[::ffff:{address}]"),
            format!("[0::{high:x}:{low:x}]"),
            format!("[::ffff:0:{address}]"),
            format!("[64:FF9B::{address}]"),
            format!("[2002:{high:x}:{low:x}::1]"),
        ] {
            let link = format!("x://{host}/");
            assert!(filter.check(&link).is_err(), "{link}");
            assert_eq!(
                IriRef::parse(&link).unwrap().host_class(),
                Ok(Some(HostClass::of_address(address.into()))),
                "{link}"
            );
        }
        assert_eq!(filter.check(&format!("x://{}/", Ipv4Addr::from(bits ^ 1))), Ok(()));
    }
}

#[test]
fn each_part_of_a_pattern_counts() {
    for (pattern, link, when_allowed, when_denied) in [
        ("h:8", "ws://h:08", None, Some(Denied)),
        ("h:80", "http://h", None, Some(Denied)),
        ("h:80", "http://h:0", Some(Doubtful), Some(Doubtful)),
        ("*", "http://h:000", Some(Doubtful), Some(Doubtful)),
        ("h", "ssh://h", Some(NotAllowed), Some(Denied)),
        ("SSH://h", "Ssh://h:22", None, Some(Denied)),
        ("x://h", "x://h:1", Some(NotAllowed), Some(Denied)),
        ("h:1", "x://h", Some(NotAllowed), Some(Doubtful)),
        ("http://*:*", "http://[::2]:1", None, Some(Denied)),
        ("h/a/", "http://h/a", Some(NotAllowed), None),
        ("h/a/", "http://h/a/b/..", None, Some(Denied)),
        ("h/é/../%61", "http://h/../a/b", None, Some(Denied)),
        ("h/", "http://h", None, Some(Denied)),
        ("https://h/a", "http://h/b//", Some(Doubtful), Some(Doubtful)),
        ("h/a", "http://h/b/%2e/../a", Some(Doubtful), Some(Doubtful)),
        ("h/a", "http://h/a/.%2E", Some(Doubtful), Some(Doubtful)),
        ("h/a", "http://h/a/%2e%2e%2e/%2eb", None, Some(Denied)),
        ("h", "http://h/%2e/", None, Some(Denied)),
        ("h/b/%2e%2e/a", "http://h/a", None, Some(Denied)),
        ("h/a", "http://g/b//", Some(NotAllowed), None),
        ("*.h/a", "http://g.h/a%3b", Some(Doubtful), Some(Doubtful)),
        ("fd00::/8", "http://[fdff::1]", None, Some(Denied)),
        ("[::ffff:10.0.0.0]/104:8/a", "http://10.1.1.1:8/a", None, Some(Denied)),
        ("0.0.0.0/0", "http://[::2:3:4]", Some(NotAllowed), None),
        ("@private", "http://[64:ff9b::a00:1]", Some(NotAllowed), Some(Denied)),
        ("10.0.0.0/8", "http://[::ffff:0:a00:1]", Some(NotAllowed), Some(Denied)),
        ("@loopback", "http://[::]", Some(NotAllowed), Some(Denied)),
        (".h", "http://g;.h", Some(Doubtful), Some(Doubtful)),
        (".h", "http://127.0.0.1%2Eg.h", Some(Doubtful), Some(Doubtful)),
        ("é", "x://%C3%A9", Some(Doubtful), Some(Doubtful)),
        ("%C3%A9", "http://é", None, Some(Denied)),
        (".h", "http://h..", Some(Doubtful), Some(Doubtful)),
        ("h", "http://xn--h-", Some(Doubtful), Some(Doubtful)),
    ] {
        let verdicts = [Filter::allow, Filter::deny].map(|add| {
            let mut filter = Filter::new();
            add(&mut filter, pattern).unwrap();
            filter.check(link).err().map(|error| error.kind())
        });
        assert_eq!(verdicts, [when_allowed, when_denied], "{pattern} on {link}");
    }
}

#[test]
fn a_host_must_also_pass_as_older_programs_read_it() {
    for (allowed, denied, host, verdict) in [
        ("*", "@internal", "127.0.0.1\u{1806}", Some(Doubtful)),
        ("*", "@internal", "0x7f.1\u{1806}", Some(Doubtful)),
        ("*", "@internal", "localho\u{1806}st", Some(Doubtful)),
        ("*", "@internal", "straße.example", None),
        ("*", "@internal", "STRAẞE.example", None),
        ("*", "@internal", "ＢÜCHER。example", None),
        ("*", "@internal", "e\u{301}.\u{1B05}", None),
        ("*", "strasse.example", "straße.example", Some(Doubtful)),
        ("*", "strasse.example", "STRAẞE.example", Some(Doubtful)),
        ("*", "strasse.example", "xn--strae-oqa.example", None),
        ("*", "straße.example", "straße.example", Some(Denied)),
        ("*", "οδοσ.example", "οδος.example", Some(Doubtful)),
        ("*", "οδος.example", "ΟΔΟΣ.example", Some(Doubtful)),
        ("aσh1.example", "h", "aΣ\u{2B0}1.example", Some(Doubtful)),
        ("σοσο.example", "h", "ΣΟΣΟ.example", None),
        ("*", "क्ष.example", "क्\u{200D}ष.example", Some(Doubtful)),
        ("*", "میخ.example", "می\u{200C}خ.example", Some(Doubtful)),
        ("*", "ssß.example", "ẞß.example", Some(Doubtful)),
        ("straße.example", "h", "straße.example", Some(Doubtful)),
        ("straße.example", "h", "xn--strae-oqa.example", None),
        (".example", "h", "straße.example", None),
        // Unicode 3.2 lacks these, or had them without a case or a mapping.
        ("a.example", "h", "\u{1D43}.example", Some(Doubtful)),
        ("a.example", "h", "a\u{2064}.example", Some(Doubtful)),
        ("a.example", "h", "a\u{3164}.example", Some(Doubtful)),
        ("\u{1B06}.example", "h", "\u{1B05}\u{1B35}.example", Some(Doubtful)),
        ("\u{2D00}.example", "h", "\u{10A0}.example", Some(Doubtful)),
        ("\u{13A0}.example", "h", "\u{13A0}.example", Some(Doubtful)),
    ] {
        let mut filter = Filter::new();
        filter.allow(allowed).and_then(|()| filter.deny(denied)).unwrap();
        assert_eq!(
            filter.check(&format!("http://{host}/")).err().map(|error| error.kind()),
            verdict,
            "{host}"
        );
    }
}

#[test]
fn a_host_may_be_longer_than_any_pattern() {
    let (name, mut filter) = ("a.".repeat(126) + "h", Filter::new());
    filter.deny(&format!("*.{name}")).unwrap();
    let passes = ["", "b", "b.", "b.b."].map(|start| filter.check(&format!("x://{start}{name}")).is_ok());
    assert_eq!(passes, [true, true, false, false]);
    assert!(filter.deny(&format!("b{name}")).is_err());
}

#[test]
fn a_name_is_found_after_any_dot_whatever_else_the_list_holds() {
    for (name, other) in [("h", "longer.example"), ("evil.example", "h"), ("evil.example", "good.example")] {
        let mut filter = Filter::new();
        filter.deny(&format!("*.{name}")).and_then(|()| filter.deny(other)).unwrap();
        for start in (1..200).map(|len| "a".repeat(len)) {
            assert!(filter.check(&format!("http://{start}.{name}/%41")).is_err(), "{start}.{name}");
            assert!(filter.check(&format!("http://a.{start}{name}/%41")).is_ok(), "a.{start}{name}");
        }
    }
}

#[test]
fn a_bad_pattern_spoils_the_filter() {
    let patterns = " . *. a* *.*.a @public u@h h: h:x h:+1 h:65536 ://h 0x7f.1 10.1 .10.0.0.1 10.0.0.1/8 10.0.0.0/33 ::/129 h/a?b h/* h//a h/% [::1]x h,g 10.0.0.0/8, 10.0.0.0/255.0.0.0 10.0.0.0:80/8";
    for pattern in patterns.split(' ') {
        let mut filter = Filter::new();
        assert_eq!(filter.deny(pattern).map_err(|error| error.kind()), Err(InvalidPattern), "{pattern}");
        assert!(filter.check("http://example.org/").is_err());
    }
}

#[test]
fn a_loaded_list_answers_as_the_built_in_one() {
    let rules = include_str!("../data/public-suffixes.txt");
    let loaded =
        SuffixList::load(&format!("{rules}// ===END ICANN DOMAINS===\n// ===END PRIVATE DOMAINS==="))
            .unwrap();
    for rule in rules.lines().filter(|line| !line.is_empty() && !line.starts_with("//")) {
        let name = rule.replace('*', "a").replace('!', "");
        for name in [format!("a.b.{name}"), iri_core::domain_to_ascii(&name).unwrap().to_string()] {
            for options in [false, true].map(|only| SuffixOptions::new().icann_only(only)) {
                let [ours, built_in] = [&loaded, &SuffixList::new()]
                    .map(|list| (list.suffix(&name, options), list.is_public_suffix(&name, options)));
                assert_eq!(ours, built_in, "{name}");
            }
        }
    }
    for text in [
        "",
        "com\n",
        "// ===BEGIN ICANN DOMAINS===\ncom\n",
        "// ===BEGIN ICANN DOMAINS===\na..b\n// ===END ICANN DOMAINS===",
    ] {
        assert_eq!(SuffixList::load(text).unwrap_err().kind(), InvalidSuffixList, "{text}");
    }
}

#[test]
fn a_blob_is_on_the_site_of_what_it_wraps() {
    for (a, b, is_same) in [
        ("blob:https://a.example.org/1", "https://b.example.org/", true),
        ("BLOB:HTTP://a.example.org/1", "blob:http://b.example.org:8/2", true),
        ("blob:https://a.example.org/1", "http://a.example.org/", false),
        ("blob:https://a.example.org/1", "blob:https://a.example.net/1", false),
        ("blob:ssh://a.example.org/1", "ssh://a.example.org/", false),
        ("blob:blob:https://a.example.org/1", "https://a.example.org/", false),
        ("ssh://a.example.org", "ssh://b.example.org", true),
    ] {
        let [a, b] = [a, b].map(|text| IriRef::parse(text).unwrap());
        assert_eq!([a.is_same_site(&b), b.is_same_site(&a)], [Ok(is_same), Ok(is_same)], "{a} {b}");
    }
}

#[test]
fn cookies_stay_within_a_site() {
    for (host, domain, is_accepted) in [
        ("www.Bücher.de", ".xn--bcher-kva.de", true),
        ("www.xn--bcher-kva.de", "Bücher.DE", true),
        ("www.example.org.", "example.org.", true),
        ("www.example.org。", "example.org.", true),
        ("www.example.org", "example.org.", false),
        ("www.example.org.", "example.org", false),
        ("www.example.org.\u{AD}", "example.org", false),
        ("example.org.", "example.org", false),
        ("www.example.org.", "org.", false),
        ("www.ｅxample.org", "example.org", true),
        ("www.ｅxample.org", "ｅxample.org", true),
        ("www.example.org", "ｅxample.org", false),
        ("www.example.org", "example。org", false),
        ("www.example.org", "exam\u{AD}ple.org", false),
        ("www.bücher.de", "BÜCHER.de", false),
        ("co.uk", "co.uk", true),
        ("a.b.sch.uk", "sch.uk", false),
        ("a.s3.amazonaws.com", "amazonaws.com", false),
        ("s3.amazonaws.com", "amazonaws.com", false),
        ("compute.amazonaws.com", "amazonaws.com", false),
        ("www.amazonaws.com", "amazonaws.com", true),
        ("b.a.s3.amazonaws.com", "a.s3.amazonaws.com", true),
        ("www.city.kobe.jp", "city.kobe.jp", true),
        ("www.city.kobe.jp", "kobe.jp", false),
        ("a.localhost", "localhost", false),
        ("myexample.org", "example.org", false),
        ("1.2.3.4", "3.4", false),
        ("example.org", "", false),
    ] {
        assert_eq!(SuffixList::new().is_cookie_domain(host, domain), Ok(is_accepted), "{host} {domain}");
    }
}

#[test]
fn imitations_are_graded() {
    let mut names = ProtectedNames::default();
    ["www.market.com", "mark.org", "marker.com"].iter().for_each(|name| names.protect(name).unwrap());
    assert!(names.protect("a.org,b.org").is_err());
    let (warning, note) = (Some(Severity::Warning), Some(Severity::Note));
    for (link, expected) in [
        ("http://маркет.com", warning),
        ("http://маrкет.net", warning),
        ("mailto:a@rnark.org", warning),
        ("http://a.mạrk.org.b.net", warning),
        ("http://marekt.com", note),
        ("http://marke.com", note),
        ("http://amrket.com", note),
        ("http://marks.org", None),
        ("http://marker.com", None),
        ("http://mark.org.uk", None),
        ("http://remark.org.b.net", None),
    ] {
        let found =
            names.lint(link).unwrap().into_iter().find(|finding| finding.code() == LintCode::Imitation);
        assert_eq!(found.map(|finding| finding.severity()), expected, "{link}");
    }
}
