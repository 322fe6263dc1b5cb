//! The terms that N-Triples and Turtle share.

use iri_core::{as_utf8, without_turtle_escapes};

use crate::fault::{Fault, Outcome, put};
use crate::item::Unescaped;
use crate::text::first_char;

/// Decodes what stands between `<` and `>`, and tells whether its escapes were all legal.
pub(super) fn unescape_iri(written: &[u8], is_lenient: bool, text: &mut Unescaped) -> Outcome<bool> {
    let written = as_utf8(written)?;
    let (decoded, is_legal) = match without_turtle_escapes(written, false) {
        Err(_) if is_lenient => (without_turtle_escapes(written, true)?, false),
        strict => (strict?, true),
    };
    let (decoded, map) = decoded.into_parts();
    *text = Unescaped { text: decoded.into_bytes(), map };
    Ok(is_legal)
}

/// Appends what is to stand between `<` and `>`.
pub(super) fn put_iri(out: &mut Vec<u8>, iri: &str) -> Outcome {
    let needs_escape =
        |byte: &u8| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\');
    iri.as_bytes().split_inclusive(needs_escape).try_for_each(|piece| match piece.split_last() {
        Some((last, raw)) if needs_escape(last) => {
            put(out, raw).and_then(|()| put(out, format!("\\u{last:04X}").as_bytes()))
        }
        _ => put(out, piece),
    })
}

/// Where the literal whose text starts at `at` has its next `quote` that is not escaped, checking the escapes on the way.
#[inline(always)]
pub(super) fn next_quote(bytes: &[u8], mut at: usize, quote: u8) -> Outcome<Option<usize>> {
    while let Some(len) = memchr::memchr2(quote, b'\\', &bytes[at..]) {
        at += len;
        if bytes[at] == quote {
            return Ok(Some(at));
        }
        at += escape_at(&bytes[at..]).ok_or_else(|| Fault::malformed(BAD_ESCAPE, at))?.1;
    }
    Ok(None)
}

pub(super) const BAD_ESCAPE: &str = "this is no escape that a literal may hold; write a backslash as \\\\, and a character above U+FFFF as one \\U escape";

/// The character and the length of the literal's escape that `bytes` starts with.
pub(super) fn escape_at(bytes: &[u8]) -> Option<(char, usize)> {
    let c = match *bytes.get(1)? {
        b't' => '\t',
        b'b' => '\u{8}',
        b'n' => '\n',
        b'r' => '\r',
        b'f' => '\u{C}',
        byte @ (b'"' | b'\'' | b'\\') => byte.into(),
        _ => return iri_core::turtle_escape_at(bytes),
    };
    Some((c, 2))
}

/// Decodes the inside of a well-formed literal.
pub(super) fn unescape_literal(mut written: &[u8], text: &mut Unescaped) -> Outcome {
    while let Some(at) = memchr::memchr(b'\\', written) {
        let (c, len) = escape_at(&written[at..]).unwrap_or(('\\', 1));
        text.keep(&written[..at]).and_then(|()| text.replace_with_char(len, c))?;
        written = &written[at + len..];
    }
    text.keep(written)
}

/// The end of the language tag, with any direction, whose `@` is at `at`.
#[inline]
pub(super) fn language_end(bytes: &[u8], at: usize) -> Outcome<usize> {
    let len = bytes[at + 1..]
        .iter()
        .take_while(|&&byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
        .count();
    let written = &bytes[at + 1..][..len];
    let mut subtags = written
        .strip_suffix(b"--ltr")
        .or(written.strip_suffix(b"--rtl"))
        .unwrap_or(written)
        .split(|&byte| byte == b'-');
    let is_subtag = |subtag: &[u8], is_allowed: fn(&u8) -> bool| {
        matches!(subtag.len(), 1..=8) && subtag.iter().all(is_allowed)
    };
    if subtags.next().is_some_and(|first| is_subtag(first, u8::is_ascii_alphabetic))
        && subtags.all(|subtag| is_subtag(subtag, u8::is_ascii_alphanumeric))
    {
        return Ok(at + 1 + len);
    }
    Err(Fault::malformed(
        "a language tag is up to 8 letters, and then groups of up to 8 letters or digits after '-'",
        at,
    ))
}

/// `PN_CHARS_BASE`, with which a prefix starts.
pub(super) fn is_name_start(c: char) -> bool {
    matches!(c, 'A'..='Z' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}' | '\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}' | '\u{10000}'..='\u{EFFFF}')
}

/// What a blank node's label, or a local name, may start with.
pub(super) fn is_label_start(c: char) -> bool {
    is_name_start(c) || c == '_' || c.is_ascii_digit()
}

/// `PN_CHARS`.
pub(super) fn is_name_char(c: char) -> bool {
    is_label_start(c) || matches!(c, '-' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

/// The end of the name characters from `at` on, with dots only between them.
#[inline]
pub(super) fn name_end(bytes: &[u8], mut at: usize) -> usize {
    let mut end = at;
    while let Some(c) = first_char(&bytes[at..]).filter(|&c| c == '.' || is_name_char(c)) {
        at += c.len_utf8();
        end = if c == '.' { end } else { at };
    }
    end
}

/// The end of the blank node whose `_:` is at `at`. In Turtle a prefixed name may follow it at once.
pub(super) fn blank_node_end(bytes: &[u8], at: usize, is_turtle: bool) -> Outcome<usize> {
    let end = name_end(bytes, at + 2);
    let is_whole = bytes
        .get(end)
        .is_none_or(|byte| b" \t\r\n<>\"'#()[]{}|.,;~".contains(byte) || (is_turtle && *byte == b':'));
    if first_char(&bytes[at + 2..]).is_some_and(is_label_start) && is_whole {
        return Ok(end);
    }
    Err(Fault::malformed(
        "a blank node's label is letters, digits, '_', and within it '-' and '.'",
        if is_whole { at } else { end },
    ))
}

/// Where a dirty IRI's `text` holds the start of another.
#[inline]
pub(super) fn swallowed_term(text: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b'<', text).find(|&at| {
        matches!(text[..at].last(), Some(b' ' | b'\t' | b'.' | b',' | b';')) && starts_term(&text[at + 1..])
    })
}

/// Whether the last `<` in a dirty IRI's `text` starts another IRI, whose `>` this one would take for its own.
#[cold]
pub(super) fn ends_within_term(text: &[u8]) -> bool {
    memchr::memrchr2(b'<', b'>', text).is_some_and(|at| text[at] == b'<' && starts_term(&text[at + 1..]))
}

/// Whether what follows a `>` is an IRI of its own, which only lacks its `<`.
#[cold]
pub(super) fn lacks_opener(rest: &[u8]) -> bool {
    let gap = rest.iter().take_while(|byte| b" \t,;".contains(byte)).count();
    gap > 0 && starts_term(&rest[gap..])
}

/// Whether what follows a `<` is a second one, or has a colon before any delimiter.
pub(super) fn starts_term(rest: &[u8]) -> bool {
    rest.starts_with(b"<") || rest.iter().find(|byte| b":/<> ".contains(byte)) == Some(&b':')
}
