//! The attributes that hold URLs, by the HTML Standard's index of attributes.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    Url,
    /// A URL that may be empty, and then is the base.
    Hyperlink,
    /// With blanks between them.
    Urls,
    /// Likewise, and each is absolute.
    Identifiers,
    /// A `srcset`.
    Candidates,
    /// Declarations of CSS.
    Css,
    /// A time, and perhaps a URL.
    Refresh,
}

/// `element` is in lower case.
pub(super) fn held_by(element: &[u8], attribute: &[u8]) -> Option<Holds> {
    let mut lower = [0; "imagesrcset".len()];
    let name = lower.get_mut(..attribute.len())?;
    name.copy_from_slice(attribute);
    name.make_ascii_lowercase();
    Some(match (&*name, element) {
        (b"href", b"a" | b"area") => Holds::Hyperlink,
        (b"href", b"link" | b"base")
        | (
            b"src",
            b"audio" | b"embed" | b"frame" | b"iframe" | b"img" | b"input" | b"script" | b"source" | b"track"
            | b"video",
        )
        | (b"action", b"form")
        | (b"formaction", b"button" | b"input")
        | (b"cite", b"blockquote" | b"del" | b"ins" | b"q")
        | (b"data", b"object")
        | (b"poster", b"video")
        | (b"itemid", _) => Holds::Url,
        (b"ping", b"a" | b"area") => Holds::Urls,
        (b"itemtype", _) => Holds::Identifiers,
        (b"srcset", b"img" | b"source") | (b"imagesrcset", b"link") => Holds::Candidates,
        _ => return None,
    })
}

/// For an attribute that the standard does not know, such as `data-srcset`.
pub(super) fn guessed(attribute: &[u8]) -> Holds {
    let is_srcset = attribute.last_chunk().is_some_and(|end: &[u8; 6]| end.eq_ignore_ascii_case(b"srcset"));
    if is_srcset { Holds::Candidates } else { Holds::Url }
}

/// The URLs of a decoded list. That of a candidate may hold commas, but none at its ends; descriptors follow it.
pub(super) fn split(list: &[u8], holds: Holds) -> impl Iterator<Item = Range<usize>> {
    let has_commas = holds == Holds::Candidates;
    let mut at = 0;
    std::iter::from_fn(move || {
        let is_comma = |byte: &&u8| has_commas && **byte == b',';
        let start =
            at + list[at..].iter().position(|byte| !byte.is_ascii_whitespace() && !is_comma(&byte))?;
        at = start + list[start..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
        let end = at - list[start..at].iter().rev().take_while(is_comma).count();
        if has_commas && end == at {
            let mut is_in_parentheses = false;
            let is_in_descriptor = |byte: &&u8| {
                is_in_parentheses = if is_in_parentheses { **byte != b')' } else { **byte == b'(' };
                is_in_parentheses || **byte != b','
            };
            at += list[at..].iter().take_while(is_in_descriptor).count();
        }
        Some(start..end)
    })
}
