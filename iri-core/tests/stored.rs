//! The forms that people store. No expectation in this file may ever change.

use iri_core::IriRef;

#[test]
fn the_syntax_normal_form() {
    for (text, normal) in [
        ("HTTP://User%3a@Ex%41mple.ÖRG:080", "http://User%3A@example.Örg:080"),
        ("s://[2001:DB8:0::0A]:/", "s://[2001:db8:0::0a]:/"),
        ("s:/%7e%41%2f%25%20%c3%a9%ff%c3", "s:/~A%2F%25%20é%FF%C3"),
        ("s:/e%CC%81%E2%80%8B%ef%bc%a1%E0%B9%BF", "s:/e\u{301}\u{200B}Ａ\u{E7F}"),
        (
            "s:/%e2%80%ae%c2%85%ef%bf%bd%ee%80%80?%ee%80%80#%ee%80%80",
            "s:/%E2%80%AE%C2%85%EF%BF%BD%EE%80%80?\u{E000}#%EE%80%80",
        ),
        ("s:/a/./b/%2E%2e/c//../d/..?/./#/../", "s:/a/c/?/./#/../"),
        ("s:/a/..//b", "s:/.//b"),
        ("s:a/../b", "s:/b"),
        ("/a/../b?#", "/b?#"),
        ("./a/%2e%2e/b", "./a/../b"),
        ("http://XN--9CA.example", "http://xn--9ca.example"),
    ] {
        assert_eq!(IriRef::parse(text).unwrap().normalize().unwrap(), normal, "{text}");
    }
}

#[cfg(feature = "serde")]
#[test]
fn the_serde_form() {
    use iri_core::{Iri, Uri, UriRef};

    let stored = "[\"../é\",\"s:/\u{202E}\",\"?%C3%A9\",\"S://h#\"]";
    let opened: (IriRef, Iri<&str>, UriRef, Uri) = serde_json::from_str(stored).unwrap();
    assert_eq!((opened.0.path(), opened.3.host()), ("../é", Some("h")));
    assert_eq!(serde_json::to_string(&opened).unwrap(), stored);

    assert!(serde_json::from_str::<IriRef>("\"a b\"").unwrap_err().to_string().contains("U+0020"));
    assert!(serde_json::from_str::<Iri>("\"a\"").is_err() && serde_json::from_str::<Uri>("\"s:é\"").is_err());
}
