//! Moving links.

#![cfg(feature = "idna")]

#[path = "support/moves.rs"]
mod laws;

use std::cell::Cell;

use iri_core::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn moved(from: &str, to: &str, link: &str) -> Result<String, ErrorKind> {
    let mut out = String::new();
    Move::new(from, to).unwrap().move_text(link, &mut out).map(|_| out).map_err(|error| error.kind())
}

#[test]
fn a_link_moves_exactly_if_its_normal_form_is_under_the_address() {
    let words = |set: &'static str, most| vec(select(set.split(' ').collect::<Vec<_>>()), 0..=most);
    let starts = "http://h http://h http://h HTTP://H:80 http://%68: https://h http://h:81 http://hh http://é http://xn--9ca";
    let text = |set, most| {
        (select(starts.split(' ').collect::<Vec<_>>()), words(set, most))
            .prop_map(|(start, words)| start.to_owned() + &words.concat())
    };
    let address = || text("/a /a /%61 /é / #", 2);
    let config = Config {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(3987),
        failure_persistence: None,
        ..Config::default()
    };
    let count = Cell::new(0);
    let cases = (address(), address(), text("/a /a /%61 /%c3%a9 / # ? a /.. %2F /%2e |", 4));
    let law = |(from, to, link): (String, String, String)| {
        count.set(count.get() + usize::from(laws::hold(&from, &to, &link)));
        Ok(())
    };
    TestRunner::new(config).run(&cases, law).unwrap();
    assert!(count.get() > 1000, "{count:?}");
}

#[test]
fn the_rest_of_a_link_follows_the_new_address() {
    for row in [
        "http://o/d http://n/ http://o/d//a%7e%%?x#y http://n//a%7e%%?x#y",
        "http://o/d/ http://n/e http://o/d/ http://n/e/",
        "http://o/d/ http://n/e http://o/d http://o/d",
        "http://o/ http://n/e/ http://o?q http://n/e/?q",
        "http://o http://n http://me:pw@o/a http://me:pw@n/a",
        "https://o https://n:8443/e //O:443/a //n:8443/e/a",
        "https://o urn:x //o/a urn:x/a",
        "//o //n ftp://o:21/a ftp://n/a",
        "//o //n ftp://o:80/a ftp://o:80/a",
        "//é //n //XN--9CA/a //n/a",
        "s://é s://n s://xn--9ca/a s://xn--9ca/a",
        "http://[::1] http://n http://[0::01]/a http://n/a",
        "/d / /d//a /.//a",
        "/ /e /\\h/a /\\h/a",
        "/ /e http://h/a http://h/a",
        "http://o/v/ http://n/v# http://o/v/A http://n/v#A",
        "http://o/v http://n/v# http://o/v#A http://n/v#A",
        "http://o/v# http://n/v# http://o/v?q#A http://o/v?q#A",
        "http://o/v# http://n/v# http://o/v/#A http://o/v/#A",
        "urn:o# urn:n# URN:o#../A urn:n#../A",
        "http://h http://h/v2 http://h/v2/a http://h/v2/a",
        "http://h https://h/v2 http://h/v2/a https://h/v2/v2/a",
        "http://h https://h/v2 //h/v2/a //h/v2/a",
        "http://o/d http://n http://o/e/../f http://o/e/../f",
    ] {
        let [from, to, link, result] = row.split(' ').collect::<Vec<_>>()[..] else { panic!("{row}") };
        assert_eq!(moved(from, to, link).as_deref(), Ok(result), "{row}");
    }
}

#[test]
fn a_link_that_could_go_astray_is_refused() {
    use ErrorKind::*;
    for (from, to, link, kind) in [
        ("http://o/d", "http://n", "http://o/d/../e", DotSegment),
        ("http://o/d", "http://n", "http://o/e/.%2E/d/a", DotSegment),
        ("http://o/v#", "http://n/v/", "http://o/v#../a", DotSegment),
        ("http://o/v/", "http://n/v#", "http://o/v/a#b", UnexpectedFragment),
        ("http://o", "urn:n", "http://me@o/a", MissingHost),
    ] {
        assert_eq!(moved(from, to, link), Err(kind), "{link}");
    }
}

#[test]
fn an_error_names_the_address_and_the_place() {
    for (from, to, is_in_from, span) in [
        ("old.example", "//n", true, 0..11),
        ("s:", "s:n", true, 0..2),
        ("//o/a b", "//n", true, 5..6),
        ("//o?q", "//n", true, 4..5),
        ("//o", "//me@n", false, 2..4),
        ("//o", "//n#f", false, 4..5),
        ("/o", "/n/%2e/a", false, 3..6),
        ("//o", "https://n", false, 0..9),
        ("/o", "//n", false, 0..3),
        ("//o/v#", "//n/v", false, 0..5),
    ] {
        let error = Move::new(from, to).unwrap_err();
        assert_eq!((error.is_in_base(), error.span()), (is_in_from, span), "{from} {to}");
    }
}

#[test]
fn bytes_that_are_no_text_pass_only_into_a_fixed_buffer() {
    let (moving, mut memory) = (Move::new("//o", "//n").unwrap(), [0; 16]);
    let mut out = FixedBuffer::new(&mut memory);
    assert_eq!((moving.move_text(b"//o/\xE9", &mut out), out.as_bytes()), (Ok(true), &b"//n/\xE9"[..]));
    assert_eq!(moving.move_text(b"//o/\xE9", &mut String::new()).unwrap_err().kind(), ErrorKind::InvalidUtf8);
}
