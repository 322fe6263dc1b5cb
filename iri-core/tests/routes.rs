//! Matching templates, and the rules for servers.

#![cfg(feature = "templates")]

#[path = "support/routes.rs"]
mod laws;

use std::cell::Cell;

use iri_core::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs a seeded test, and gives the number of cases in which its law had something to say.
fn telling_cases<S: Strategy>(strategy: S, law: impl Fn(S::Value) -> bool) -> usize {
    let config = Config {
        cases: 5000,
        rng_seed: RngSeed::Fixed(6570),
        failure_persistence: None,
        ..Config::default()
    };
    let count = Cell::new(0);
    let counted = |case| {
        count.set(count.get() + usize::from(law(case)));
        Ok(())
    };
    TestRunner::new(config).run(&strategy, counted).unwrap();
    count.get()
}

fn words(set: &'static str, most: usize) -> impl Strategy<Value = String> {
    vec(select(set.split(' ').collect::<Vec<_>>()), 1..=most).prop_map(|words| words.concat())
}

const DATA: &str = "a b A 1 . - / ? # & = , ; % %41 %2f é 猫 + [ \\ .json";

#[test]
fn matching_undoes_expansion() {
    let count = telling_cases((vec(any::<u8>(), 2..9), vec(words(DATA, 3), 1..5)), |(choices, values)| {
        laws::undoes_expansion(&choices, &values.iter().map(String::as_str).collect::<Vec<_>>())
    });
    assert!(count > 2000, "{count}");
}

#[test]
fn a_text_and_its_syntax_form_match_alike() {
    let cases = (
        vec(any::<u8>(), 2..7),
        words("a 1 . %2e %2F %c3%a9 %C3 é | % %4 \u{202E} / ? # & :", 3),
        any::<u64>(),
    );
    let count = telling_cases(cases, |(choices, value, respelt)| {
        let template = laws::template(&choices);
        let mut given = Variables::new();
        for name in ["h", "q", "r", "f", "v0", "v1", "v2", "v3", "v4"] {
            given.set(name, "_").unwrap();
        }
        let text = expand(&template, &given).unwrap().replace('_', &value);
        let respell = |(at, c): (usize, char)| match c {
            'a'..='z' | '-' | '.' if at > 5 && respelt >> (at % 64) & 1 == 1 => {
                format!("%{:x}", u32::from(c))
            }
            _ => c.into(),
        };
        laws::ignores_spelling(&template, &text.char_indices().map(respell).collect::<String>())
    });
    assert!(count > 1000, "{count}");
}

/// Tries the shortest value first. `_` is a variable, and `+` one that may take slashes.
fn by_backtracking<'t>(template: &str, text: &'t str) -> Option<Vec<Option<&'t str>>> {
    match template.split_at_checked(1) {
        None => text.is_empty().then(Vec::new),
        Some((kind @ ("_" | "+"), rest)) => (1..=text.len())
            .take_while(|&len| kind == "+" || !text[..len].contains('/'))
            .find_map(|len| Some([vec![Some(&text[..len])], by_backtracking(rest, &text[len..])?].concat())),
        Some((literal, rest)) => by_backtracking(rest, text.strip_prefix(literal)?),
    }
}

#[test]
fn the_earlier_variable_takes_less() {
    let long = "/aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa/";
    let cases = (
        words("_a _b _aab _ab _/ +a +/ +ab / a", 4),
        words("_ + a", 1),
        words("a a a b aab /", 14),
        0..long.len() - 1,
    );
    let count = telling_cases(cases, |(head, last, text, skipped)| {
        // The length of the start moves the rest across the end of the first block.
        let start = format!("/{}", &long[skipped + 1..]);
        let (short, text) = (format!("{start}{head}{last}"), format!("{start}{text}"));
        let expression = |(at, c)| match c {
            '_' => format!("{{v{at}}}"),
            '+' => format!("{{+v{at}}}"),
            _ => String::from(c),
        };
        let route = Route::parse(&short.char_indices().map(expression).collect::<String>());
        assert_eq!(route.is_ok(), short.matches('+').count() < 2, "{short}");
        let Ok(route) = route else { return false };
        let mut values = vec![None; route.variables().len()];
        let found = route.match_into(&text, &mut values).ok().map(|()| values);
        assert_eq!(found, by_backtracking(&short, &text), "{short} on {text}");
        found.is_some()
    });
    assert!(count > 300, "{count}");
}

#[test]
fn a_doubtful_template_is_refused_with_its_place_and_reason() {
    let many_keys = format!("?{}", "a&".repeat(65));
    for (template, blamed, reason) in [
        ("/{a:3}", "3", "prefix length"),
        ("/{a}{b}", "b", "follows another"),
        ("{/a}{+b}", "b", "follows another"),
        ("/{+a}/x{/b*}", "b", "several segments"),
        ("/{a}/{b}{?a}", "a", "only once"),
        ("/%C3{a}", "a", "part of a character"),
        ("/{a}%A9", "a", "part of a character"),
        ("/?{a}=1", "a", "by its keys"),
        ("/?{+a}", "a", "by its keys"),
        ("/x{&a}", "a", "within it"),
        ("/x?k=1{?a}", "a", "start the query"),
        ("/x{?a}/y", "a", "may follow"),
        ("/x#y{?a}", "a", "start the query"),
        ("/x#y{#a}", "a", "start the fragment"),
        ("s://h{+a}.json", "a", "continue the host"),
        ("/{a}{/b*}/é/%2e./x", "%2e.", "never matches"),
        ("/{a", "{", "no '}'"),
        (&many_keys, "", "at most 64"),
    ] {
        let error = Route::parse(template).unwrap_err();
        assert_eq!(
            (error.kind(), &template[error.span()]),
            (ErrorKind::InvalidTemplate, blamed),
            "{template}"
        );
        assert!(error.to_string().contains(reason), "{template}: {error}");
    }
    assert!(Route::parse(&many_keys[..many_keys.len() - 2]).unwrap().matches::<0>("?a").is_some());
}

#[test]
fn a_failed_match_leaves_no_value() {
    let (route, mut values) = (Route::parse("/{a}/x").unwrap(), [Some("old"); 2]);
    assert_eq!(route.match_into("/1/x?", &mut values).map(|()| values), Ok([Some("1"), None]));
    assert_eq!(route.match_into("/1/x/", &mut values).unwrap_err().kind(), ErrorKind::NoMatch);
    assert_eq!(values, [None; 2]);
}

#[test]
fn the_rules_for_servers_agree_with_the_grammar() {
    let texts =
        words("/ / // http:// s: * a a.b é : :80 @ ? # [::1] [ % %41 | \t \u{7F} \u{85} \u{A0} \u{202E}", 6);
    let count = telling_cases(texts, |text| {
        let as_authority = format!("s://{text}");
        let is_host =
            |parts: &Parts<'_>| parts.userinfo.is_none() && parts.host.is_some_and(|host| !host.is_empty());
        let expected = split(&as_authority, Rule::Iri)
            .ok()
            .filter(|parts| is_host(parts) && !text.contains(['/', '?', '#']));
        assert_eq!(
            split(&text, Rule::Authority).ok(),
            expected.map(|parts| Parts { scheme: None, ..parts }),
            "{text}"
        );

        let (before_query, query) =
            text.split_once('?').map_or((&*text, None), |(path, query)| (path, Some(query)));
        let any = split(&text, Rule::Any).unwrap();
        let expected = match &text[..any.path.as_ptr().addr() - text.as_ptr().addr()] {
            _ if text.contains(|c: char| c.is_control() || c == '#') => None,
            _ if text.starts_with('/') || text == "*" => {
                Some(Parts { path: before_query, query, ..Parts::default() })
            }
            start => split(start, Rule::Iri).is_ok_and(|parts| is_host(&parts)).then_some(any),
        };
        assert_eq!(split(&text, Rule::RequestTarget).ok(), expected, "{text}");
        expected.is_some()
    });
    assert!(count > 400, "{count}");
}

#[test]
fn the_rules_for_servers_only_validate_and_split() {
    for (text, rule) in [("http://h/a", Rule::RequestTarget), ("h:80", Rule::Authority)] {
        let (parts, out) = (split(text, rule).unwrap(), &mut String::new());
        for outcome in [
            IriRef::parse_with(text, rule).map(drop),
            IriRef::parse_into(text.as_bytes(), rule, &mut IriRef::new()),
            IriRef::parse_utf16(&[0x2F], rule).map(drop),
            resolve_text("s://h", text, rule, ResolveOptions::new(), out),
            relativize_text("s://h", text, rule, RelativizeOptions::new(), out),
            normalize_text(text, rule, NormalizeOptions::new(), out),
            to_uri_text(text, rule, ToUriOptions::new(), out),
            build_text(parts, rule, out),
            is_under_text(text, text, rule).map(drop),
        ] {
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::InvalidArgument);
        }
    }
}
