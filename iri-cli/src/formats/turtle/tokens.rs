//! Where Turtle's tokens end.

use std::ops::Range;

use crate::fault::{Fault, Outcome, shifted};
use crate::formats::rdf;
use crate::text::{BYTE_ORDER_MARK, first_char, line_at};

/// The end of the blanks and comments that `bytes` starts with, and whether a statement may start there. It does not
/// before a comment that is cut short, or after one that `check` refuses.
#[inline]
pub(super) fn past_comments(
    bytes: &[u8],
    is_last: bool,
    check: impl Fn(Range<usize>) -> Outcome,
) -> (usize, Outcome<bool>) {
    let mut at = 0;
    loop {
        match bytes.get(at) {
            Some(b' ' | b'\t' | b'\n' | b'\r') => at += 1,
            Some(b'#') => {
                let end = shifted(line_at(&bytes[at..], false), at);
                if end.is_empty() && !is_last {
                    return (at, Ok(false));
                }
                if let Err(fault) = check(at..end.start) {
                    return (end.start, Err(fault));
                }
                at = end.end;
            }
            // Files that were joined have one at the start of a later line.
            Some(0xEF) if bytes[at..].starts_with(BYTE_ORDER_MARK) => at += BYTE_ORDER_MARK.len(),
            next => return (at, Ok(next.is_some())),
        }
    }
}

pub(super) fn starts_directive(bytes: &[u8]) -> bool {
    if !matches!(bytes.first(), Some(b'@' | b'p' | b'P' | b'b' | b'B' | b'v' | b'V')) {
        return false;
    }
    let word = &bytes[..name_end(bytes, 0)];
    bytes[0] == b'@'
        || (bytes.get(word.len()) != Some(&b':')
            && [&b"prefix"[..], b"base", b"version"].iter().any(|known| word.eq_ignore_ascii_case(known)))
}

static IS_PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 128 {
        table[byte] = matches!(byte as u8, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-');
        byte += 1;
    }
    table
};

#[inline(always)]
fn past_plain(bytes: &[u8], at: usize) -> usize {
    at + bytes[at..].iter().take_while(|&&byte| IS_PLAIN[usize::from(byte)]).count()
}

/// The end of the keyword, or of the prefix's label without its colon, that starts at `at`.
#[inline(always)]
pub(super) fn name_end(bytes: &[u8], at: usize) -> usize {
    if !first_char(&bytes[at..]).is_some_and(rdf::is_name_start) {
        return at;
    }
    let end = past_plain(bytes, at);
    if matches!(bytes.get(end), Some(b'.' | 0x80..)) { rdf::name_end(bytes, end) } else { end }
}

/// What a local part may hold after a backslash.
pub(super) const ESCAPABLE: &[u8] = b"_~.-!$&'()*+,;=/?#@%";

/// The end of the local part that starts at `start`.
#[inline(always)]
pub(super) fn local_end(bytes: &[u8], start: usize) -> usize {
    if first_char(&bytes[start..])
        .is_some_and(|c| c == '.' || (rdf::is_name_char(c) && !rdf::is_label_start(c)))
    {
        return start;
    }
    let (mut at, mut end) = (start, start);
    loop {
        let plain_end = past_plain(bytes, at);
        if plain_end > at {
            (at, end) = (plain_end, plain_end);
        }
        at += match bytes[at..] {
            [b'.' | b':', ..] => 1,
            [b'%', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => 3,
            [b'\\', escaped, ..] if ESCAPABLE.contains(&escaped) => {
                (at, end) = (at + 2, at + 2);
                continue;
            }
            [0x80..=0xFF, ..] => match first_char(&bytes[at..]).filter(|&c| rdf::is_name_char(c)) {
                Some(c) => c.len_utf8(),
                None => return end,
            },
            _ => return end,
        };
        end = if bytes[at - 1] == b'.' { end } else { at };
    }
}

/// The end of the number that starts at `start`, if one does.
pub(super) fn number_end(bytes: &[u8], start: usize) -> Option<usize> {
    let past_digits = |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let past_sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let past_exponent = |at: usize| {
        let digits = matches!(bytes.get(at), Some(b'e' | b'E')).then(|| past_sign(at + 1))?;
        Some(past_digits(digits)).filter(|&end| end > digits)
    };
    let (digits, mut end) = (past_sign(start), past_digits(past_sign(start)));
    if bytes.get(end) == Some(&b'.')
        && (past_digits(end + 1) > end + 1 || (end > digits && past_exponent(end + 1).is_some()))
    {
        end = past_digits(end + 1);
    }
    (end > digits).then(|| past_exponent(end).unwrap_or(end))
}

/// A quoted string.
pub(super) struct Quoted {
    /// The number of quotes on either side.
    pub(super) quotes: usize,
    /// After the last quote. A string that is not closed ends with its line, or if it is a long one with the bytes.
    pub(super) end: usize,
    pub(super) soundness: Outcome,
}

#[inline]
pub(super) fn string_at(bytes: &[u8], open: usize) -> Quoted {
    let quote = bytes[open];
    let quotes = if bytes[open..].starts_with(&[quote; 3]) { 3 } else { 1 };
    let (mut at, mut soundness) = (open + quotes, Ok(()));
    let unclosed =
        |end| Quoted { quotes, end, soundness: Err(Fault::malformed("the literal is not closed", open)) };
    loop {
        let rest = &bytes[at..];
        let found = if quotes == 3 {
            memchr::memchr2(quote, b'\\', rest)
        } else {
            memchr::memchr3(quote, b'\\', b'\n', rest)
        };
        let len = found.unwrap_or(rest.len());
        if let Some(line_end) = (quotes == 1).then(|| memchr::memchr(b'\r', &rest[..len])).flatten() {
            return unclosed(at + line_end);
        }
        at += len;
        match bytes.get(at) {
            None | Some(b'\n') => return unclosed(at),
            Some(b'\\') => match rdf::escape_at(&bytes[at..]) {
                Some((_, len)) => at += len,
                None => {
                    soundness = soundness.and_then(|()| Err(Fault::malformed(rdf::BAD_ESCAPE, at)));
                    at += 1;
                }
            },
            _ if bytes[at..].starts_with(&[quote; 3][..quotes]) => {
                return Quoted { quotes, end: at + quotes, soundness };
            }
            _ => at += 1,
        }
    }
}
