//! What matching a template must hold. The fuzzer uses it too.

use iri_core::{
    ExpandOptions, NormalizeOptions, Route, Rule, Variables, decoded_bytes, expand, expand_with,
    normalize_text, split,
};

const STARTS: [&str; 5] = ["/", "/", "https://example.org/", "HTTP://{h}.é.example:8/", "urn:x:"];
const LITERALS: [&str; 12] = ["/", "/", "a", "aab", "-", ".json", "é", "%C3%A9", "%2F", ",", "%25", "%41"];
const EXPRESSIONS: [&str; 10] =
    ["{_}", "{_}", "{/_}", "{._}", "{+_}", "{/_*}", "{;_}", "{_*}", "{._*}", "{;_*}"];
const ENDS: [&str; 7] = ["", "", "{?q,r*}", "?k=1{&q}", "?k={q}&z{&r*}{#f}", "{#f}", "#/{f}"];

/// The pieces of a template. Each byte of `choices` picks one.
fn pieces(choices: &[u8]) -> Vec<String> {
    let pick = |list: &[&str], choice: u8| list[usize::from(choice) % list.len()].to_owned();
    let [start, end, path @ ..] = choices else { return vec!["/".into(), String::new()] };
    let path = path.iter().take(8).enumerate().map(|(index, &choice)| match choice % 2 {
        0 => pick(&LITERALS, choice / 2),
        _ => pick(&EXPRESSIONS, choice / 2).replace('_', &format!("v{index}")),
    });
    [pick(&STARTS, *start)].into_iter().chain(path).chain([pick(&ENDS, *end)]).collect()
}

pub(crate) fn template(choices: &[u8]) -> String {
    pieces(choices).concat()
}

/// The `syntax` form of a piece of a path.
fn normal(piece: &str) -> String {
    let mut out = String::new();
    let text = format!("s:?{}", piece.replace('#', "%23"));
    normalize_text(text, Rule::Any, NormalizeOptions::new(), &mut out).unwrap();
    out.split_off("s:?".len())
}

fn has_dot_segment(text: &str) -> bool {
    let rooted = if text.starts_with('/') { format!("s://h{text}") } else { text.into() };
    split(&rooted, Rule::Any).unwrap().path.split('/').any(|segment| matches!(&*normal(segment), "." | ".."))
}

/// The items of each variable, as they are written.
fn matched<'t>(route: &Route, text: &'t str) -> Option<Vec<Vec<&'t str>>> {
    let mut values = vec![None; route.variables().len()];
    let is_match = route.match_into(text, &mut values).is_ok();
    assert_eq!(is_match, route.matches::<0>(text).is_some(), "the room for values changes nothing");
    let items = route.variables().iter().zip(values);
    is_match.then(|| {
        items
            .map(|(variable, value)| value.into_iter().flat_map(|value| variable.items(value)).collect())
            .collect()
    })
}

/// Matching gives back what was expanded. Tells whether the template and the values were fit for that.
pub(crate) fn undoes_expansion(choices: &[u8], values: &[&str]) -> bool {
    let (pieces, mut given, mut expected) = (pieces(choices), Variables::new(), Vec::new());
    let Ok(route) = Route::parse(&pieces.concat()) else { return false };
    let mut values = values.iter().copied().filter(|value| !value.is_empty()).cycle();
    for variable in route.variables() {
        let items: Vec<_> = values.by_ref().take(if variable.is_list() { 2 } else { 1 }).collect();
        match items[..] {
            [] => return false,
            [only] => given.set(variable.name(), only).unwrap(),
            _ => given.set_list(variable.name(), &items).unwrap(),
        }
        expected.push(items);
    }
    let expanded: Vec<_> = pieces.iter().map(|piece| expand(piece, &given).unwrap()).collect();
    for (index, piece) in
        pieces.iter().enumerate().take(pieces.len() - 1).skip(1).filter(|piece| piece.1.starts_with('{'))
    {
        // What stands between this variable and the next one of its segment must first occur after the value.
        let rest = pieces[index + 1..pieces.len() - 1].concat();
        let closer = rest.split_once('{').map(|(literal, next)| match next.as_bytes()[0] {
            b';' => normal(&format!("{literal};{}=", &next[1..3])),
            lead @ (b'.' | b'/') => normal(&format!("{literal}{}", char::from(lead))),
            _ => normal(literal),
        });
        let value = normal(&expanded[index]);
        let holds_closer = closer.is_some_and(|closer| {
            !closer.contains('/') && format!("{value}{closer}").find(&closer) != Some(value.len())
        });
        // Expansion passes these through, although they are delimiters.
        let holds_delimiter = value.contains('?')
            || expanded[index].contains('#')
            || (piece.starts_with("{.") && piece.contains('*') && value.matches('.').count() > 2);
        if holds_closer || holds_delimiter {
            return false;
        }
    }
    let template = pieces.concat();
    for options in [ExpandOptions::new(), ExpandOptions::new().iri(true)] {
        let text = expand_with(&template, &given, options).unwrap();
        if has_dot_segment(&text) {
            assert_eq!(matched(&route, &text), None, "{template} on {text}");
            return false;
        }
        let found = matched(&route, &text).unwrap_or_else(|| panic!("{template} on {text}"));
        for ((variable, found), expected) in route.variables().iter().zip(found).zip(&expected) {
            if variable.keeps_escapes() {
                let passed = expand_with(&format!("{{+{}}}", variable.name()), &given, options).unwrap();
                assert_eq!(found, [passed], "{template} on {text}");
            } else {
                let decoded =
                    found.iter().map(|item| String::from_utf8(decoded_bytes(item).collect()).unwrap());
                assert_eq!(&decoded.collect::<Vec<_>>(), expected, "{template} on {text}");
            }
        }
    }
    true
}

/// A text and its `syntax` form match alike. Tells whether they matched.
pub(crate) fn ignores_spelling(template: &str, text: &str) -> bool {
    let Ok(route) = Route::parse(template) else { return false };
    let (found, mut form) = (matched(&route, text), String::new());
    // To a route, what starts with two slashes is a path.
    let root = if text.starts_with('/') { "s://h" } else { "" };
    normalize_text(format!("{root}{text}"), Rule::Any, NormalizeOptions::new(), &mut form).unwrap();
    let form = &form[root.len()..];
    // The form of the invalid host `h:%38` has a port.
    let has_port = |text| split(text, Rule::Any).unwrap().port.is_some();
    if has_dot_segment(text) {
        assert_eq!(found, None, "{template} on {text}");
    } else if !has_dot_segment(form) && has_port(text) == has_port(form) {
        let alike = |found: Option<Vec<Vec<&str>>>| {
            let lower =
                |item: &&str| decoded_bytes(item).map(|byte| byte.to_ascii_lowercase()).collect::<Vec<_>>();
            found.map(|all| {
                all.iter().map(|items| items.iter().map(lower).collect::<Vec<_>>()).collect::<Vec<_>>()
            })
        };
        assert_eq!(alike(found.clone()), alike(matched(&route, form)), "{template} on {text} and {form}");
    }
    found.is_some()
}
