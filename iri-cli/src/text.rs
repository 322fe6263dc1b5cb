//! Lines and blanks, and users' text in a form that a terminal shows and does not act on.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use crate::fault::{Outcome, put};

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The character that `bytes` starts with, if that is UTF-8.
#[inline]
pub(crate) fn first_char(bytes: &[u8]) -> Option<char> {
    match *bytes.first()? {
        ascii @ ..0x80 => Some(ascii.into()),
        _ => bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next(),
    }
}

/// Controls, line separators, and whatever changes the order of the text around it.
fn is_active(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `bytes` with `<U+001B>` for each active character and `<FF>` for each byte that is not UTF-8.
/// No valid reference holds `<`, so these cannot be taken for its text.
pub(crate) fn printable(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains(is_active)) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            _ = if is_active(c) { write!(shown, "<U+{:04X}>", u32::from(c)) } else { shown.write_char(c) };
        }
        chunk.invalid().iter().for_each(|byte| _ = write!(shown, "<{byte:02X}>"));
    }
    Cow::Owned(shown)
}

/// Appends a JSON string, with escapes for the active characters too.
#[inline(always)]
pub(crate) fn put_json_string(out: &mut Vec<u8>, text: &str) -> Outcome {
    put(out, b"\"")?;
    put_json_text(out, text)?;
    put(out, b"\"")
}

/// Likewise, with U+FFFD for what is not UTF-8.
pub(crate) fn put_json_bytes(out: &mut Vec<u8>, bytes: &[u8]) -> Outcome {
    if let Ok(text) = iri_core::as_utf8(bytes) {
        return put_json_string(out, text);
    }
    put(out, b"\"")?;
    for chunk in bytes.utf8_chunks() {
        put_json_text(out, chunk.valid())?;
        put(out, if chunk.invalid().is_empty() { b"" } else { b"\\ufffd" })?;
    }
    put(out, b"\"")
}

/// The first bytes of the characters that get an escape.
static MAY_ESCAPE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < table.len() {
        table[byte] = matches!(byte as u8, ..b' ' | b'"' | b'\\' | 0x7F | 0xC2 | 0xD8 | 0xE2);
        byte += 1;
    }
    table
};

#[inline(always)]
fn put_json_text(out: &mut Vec<u8>, text: &str) -> Outcome {
    if may_escape(text.as_bytes()) { put_escaped(out, text) } else { put(out, text.as_bytes()) }
}

#[inline]
fn may_escape(bytes: &[u8]) -> bool {
    has_any::<8>(bytes, |byte| MAY_ESCAPE[usize::from(byte)])
}

/// Whether a byte passes `test`, which should not branch. It takes `N` at a time, and the last `N` overlap those before
/// them, so that none are left for a loop.
#[inline(always)]
pub(crate) fn has_any<const N: usize>(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let among = |bytes: &[u8]| bytes.iter().fold(false, |found, &byte| found | test(byte));
    let Some(last) = bytes.last_chunk::<N>() else { return among(bytes) };
    bytes.as_chunks::<N>().0.iter().fold(among(last), |found, chunk| found | among(chunk))
}

fn put_escaped(out: &mut Vec<u8>, text: &str) -> Outcome {
    let mut copied = 0;
    for (at, c) in text.char_indices().filter(|&(_, c)| c == '"' || c == '\\' || is_active(c)) {
        put(out, &text.as_bytes()[copied..at])?;
        copied = at + c.len_utf8();
        match c {
            '"' | '\\' => put(out, &[b'\\', c as u8]),
            '\t' => put(out, b"\\t"),
            '\n' => put(out, b"\\n"),
            _ => put(out, format!("\\u{:04x}", u32::from(c)).as_bytes()),
        }?;
    }
    put(out, &text.as_bytes()[copied..])
}

/// Where the end of the first line of `bytes` is. It is empty if there is none.
#[inline]
pub(crate) fn line_at(bytes: &[u8], null: bool) -> Range<usize> {
    let end = if null { memchr::memchr(0, bytes) } else { memchr::memchr2(b'\n', b'\r', bytes) };
    end.map_or(bytes.len()..bytes.len(), |end| end..end + 1 + usize::from(bytes[end..].starts_with(b"\r\n")))
}

pub(crate) fn count_ends(chunk: &[u8], null: bool) -> u64 {
    if null {
        return memchr::memchr_iter(0, chunk).count() as u64;
    }
    let lone_crs = memchr::memchr_iter(b'\r', chunk).filter(|&at| chunk.get(at + 1) != Some(&b'\n')).count();
    (memchr::memchr_iter(b'\n', chunk).count() + lone_crs) as u64
}

#[inline(always)]
pub(crate) fn past_blanks(bytes: &[u8], mut at: usize) -> usize {
    while matches!(bytes.get(at), Some(b' ' | b'\t')) {
        at += 1;
    }
    at
}

/// Without half a character or half a CRLF.
pub(crate) fn without_cut_end(bytes: &[u8]) -> &[u8] {
    let lead = bytes.iter().rev().take(4).take_while(|byte| !byte.is_ascii()).position(|&byte| byte >= 0xC0);
    let cut = lead.map_or(0, |continuations| continuations + 1);
    let whole = &bytes[..bytes.len() - cut];
    whole.strip_suffix(b"\r").unwrap_or(whole)
}
