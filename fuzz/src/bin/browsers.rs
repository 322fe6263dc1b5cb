//! `from_web_href` against ada. A NUL starts a base.

#![no_main]

use iri_core::*;

fn punycode_labels(href: &str) -> impl Iterator<Item = &str> {
    split(href, Rule::Any)
        .unwrap()
        .host
        .unwrap_or("")
        .split('.')
        .filter_map(|label| label.strip_prefix("xn--"))
}

fn has_character(href: &str, is_wanted: impl Fn(char) -> bool) -> bool {
    punycode_labels(href).filter_map(idna::punycode::decode_to_string).any(|label| label.contains(&is_wanted))
}

/// ada has Unicode 17, as has the standard library, which escapes what it does not know, and what is invisible.
fn is_newer(c: char) -> bool {
    format!("a{c}").escape_debug().to_string().contains("\\u{")
        && from_web_href(&format!("http://a{c}")).as_deref() != Ok("http://a/")
}

/// Whether ada fails to check this result as UTS #46 asks. Its `is_label_valid`
/// - holds only right-to-left labels to the bidi rule, where `IdnaTestV2.txt` refuses `0à.א`;
/// - has older tables of directions, so that `ffࢵ` passes;
/// - returns at a label's first joiner, without looking at the rest;
/// - lets a label start with `xn--` once it is decoded.
///
/// And it takes a leading hyphen for Punycode's delimiter, which RFC 3492 section 6.2 does not.
fn is_unchecked(href: &str) -> bool {
    let is_right_to_left =
        |c| matches!(c, '\u{590}'..='\u{8FF}' | '\u{10800}'..='\u{10FFF}' | '\u{1E800}'..='\u{1EFFF}');
    has_character(href, |c| is_right_to_left(c) || matches!(c, '\u{200C}' | '\u{200D}'))
        || punycode_labels(href).any(|label| label.rfind('-') == Some(0) || label.starts_with("xn--"))
}

/// Tells whether the two agree.
fn compare(text: &str, base: Option<&str>) -> bool {
    let ours =
        from_web_href_with(text, base.map_or(FromWebOptions::new(), |base| FromWebOptions::new().base(base)));
    let theirs = ada_url::Url::parse(text, base).ok();
    let theirs = theirs.as_ref().map(ada_url::Url::href);
    let agree = ours.as_deref().ok() == theirs;
    let is_excused = || match (&ours, theirs) {
        (Ok(href), None) => {
            has_character(href, is_newer)
                || String::from_utf8_lossy(&decoded_bytes(text).collect::<Vec<_>>())
                    .contains(|c: char| !c.is_ascii() && is_newer(c))
        }
        (Err(error), Some(href)) => error.kind() == ErrorKind::DomainLabel && is_unchecked(href),
        _ => false,
    };
    assert!(agree || is_excused(), "{text:?} against {base:?} is {ours:?}, and for ada {theirs:?}");
    agree
}

libfuzzer_sys::fuzz_target!(|data: &str| {
    let (text, base) = data.split_once('\0').map_or((data, None), |(text, base)| (text, Some(base)));
    if base.is_none_or(|base| compare(base, None)) {
        compare(text, base);
    }
});
