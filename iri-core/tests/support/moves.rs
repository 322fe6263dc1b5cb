//! The laws of moving, for the seeded tests and the fuzzer.

use iri_core::*;

fn moved(moving: &Move<'_>, link: &str) -> Option<(bool, String)> {
    let mut out = String::new();
    let outcome = moving.move_text(link, &mut out);
    let mut memory = vec![0; out.len()];
    let mut fixed = FixedBuffer::new(&mut memory);
    assert_eq!(moving.move_text(link, &mut fixed), outcome);
    assert_eq!(fixed.as_bytes(), out.as_bytes());
    outcome.ok().map(|has_moved| (has_moved, out))
}

fn web_form(text: &str) -> Option<String> {
    let iri = Iri::parse(text).ok()?;
    let is_web = matches!(iri.scheme().to_ascii_lowercase().as_str(), "http" | "https");
    let normal = iri.normalize_with(Level::Scheme).ok()?;
    (is_web && iri.host().is_some() && iri.userinfo().is_none()).then(|| normal.as_str().into())
}

/// What follows `address` in `link`, by their normal forms alone.
fn rest_of<'t>(link: &'t str, address: &str) -> Option<&'t str> {
    let rest = link.strip_prefix(address)?;
    (address.ends_with(['/', '#']) || rest.is_empty() || rest.starts_with(['/', '?', '#'])).then_some(rest)
}

/// Tells whether the link moved.
pub(crate) fn hold(from: &str, to: &str, link: &str) -> bool {
    let Ok(moving) = Move::new(from, to) else { return false };
    _ = (moving.is_left(Some(to), link), moving.move_in(link.as_bytes(), Some(from), true, &mut Vec::new()));
    let Some((has_moved, result)) = moved(&moving, link) else { return false };
    assert!(has_moved || result == link);
    if let [Some(from), Some(to), Some(link)] = [from, to, link].map(web_form) {
        let has_arrived = rest_of(&to, &from).is_some() && rest_of(&link, &to).is_some();
        assert_eq!(has_moved, rest_of(&link, &from).is_some() && !has_arrived, "{from} {to} {link}");
        if let Some(result) = web_form(&result).filter(|_| has_moved) {
            let [old, new] = [rest_of(&link, &from), rest_of(&result, &to)].map(Option::unwrap);
            // Only the delimiter at the joint may differ. A character may be raw in a query, and escaped in a fragment.
            let bare = |rest: &str| text_to_uri(rest.trim_start_matches(['/', '#'])).unwrap().into_owned();
            assert_eq!(bare(old), bare(new), "{from} {to} {link}");
        }
    }
    if has_moved {
        assert_eq!(split(&result, Rule::Any).unwrap().host, split(to, Rule::Any).unwrap().host, "{result}");
    }
    has_moved
}
