//! A line of a malformed statement, and which of its bytes are in no string, IRI or comment.

use std::ops::Range;

use memchr::memmem;

use crate::fault::shifted;
use crate::text::BYTE_ORDER_MARK;

/// What stands in the mask for a byte of a string, an IRI or an escape. UTF-8 never has it.
const HIDDEN: u8 = 0xFF;

#[derive(Default)]
pub(super) struct Line {
    /// Without its line end.
    pub(super) span: Range<usize>,
    /// Without its blanks and its comment too.
    pub(super) text: Range<usize>,
    /// Its bytes up to any comment, with those of strings and IRIs hidden.
    mask: Vec<u8>,
    /// Its quotes or angle brackets do not pair up, so the mask may be wrong.
    pub(super) is_muddled: bool,
    pub(super) starts_in_long_string: bool,
    has_long_quote: bool,
    /// That of the long string that is open.
    long_quote: Option<u8>,
}

impl Line {
    /// Becomes the next line.
    pub(super) fn read(&mut self, bytes: &[u8], span: Range<usize>) {
        let line = &bytes[span.clone()];
        (self.span, self.is_muddled, self.has_long_quote) = (span, false, false);
        self.starts_in_long_string = self.long_quote.is_some();
        self.mask.clear();
        // Files that were joined have a byte-order mark at the start of a later line.
        if line.starts_with(BYTE_ORDER_MARK) {
            self.mask.resize(BYTE_ORDER_MARK.len(), b' ');
        }
        while self.mask.len() < line.len() {
            let (before, rest) = line.split_at(self.mask.len());
            match self.hidden_len(before, rest) {
                Some(0) => self.mask.push(rest[0]),
                Some(len) => self.mask.resize(line.len().min(before.len() + len), HIDDEN),
                None => break,
            }
        }
        let is_text = |byte: &u8| !matches!(byte, b' ' | b'\t');
        let (first, last) = (self.mask.iter().position(is_text), self.mask.iter().rposition(is_text));
        self.text = shifted(first.unwrap_or(0)..last.map_or(0, |last| last + 1), self.span.start);
    }

    /// How many bytes of `rest` are hidden, or `None` if it is a comment.
    fn hidden_len(&mut self, before: &[u8], rest: &[u8]) -> Option<usize> {
        let closed = match *rest {
            // Nothing escapes a blank or a brace.
            [b'\\', b'!'..=b'z' | b'~', ..] => return Some(2),
            [quote @ (b'"' | b'\''), second, third, ..]
                if [second, third] == [quote; 2] && self.long_quote.is_none_or(|open| open == quote) =>
            {
                (self.long_quote, self.has_long_quote) = (self.long_quote.xor(Some(quote)), true);
                return Some(3);
            }
            [b' ' | b'\t', ..] => return Some(0),
            _ if self.long_quote.is_some() => return Some(1),
            [b'<', b'<', ..] | [b'>', b'>', ..] => return Some(2),
            [b'#', ..] if before.last().is_none_or(|byte| b" \t.;,".contains(byte)) => return None,
            [b'<', ..] => memchr::memchr2(b'<', b'>', &rest[1..])
                .filter(|&len| rest[1 + len] == b'>')
                .map(|len| len + 2),
            // These show an IRI that has lost its `<`, or a name with an apostrophe.
            [b'#' | b'>', ..] => None,
            [b'\'', ..] if before.last().is_some_and(u8::is_ascii_alphanumeric) => None,
            [b'"' | b'\'', ..] => string_len(rest),
            _ => return Some(0),
        };
        self.is_muddled |= closed.is_none();
        Some(closed.unwrap_or(0))
    }

    /// Whether the byte at `at` is in no string, IRI or comment.
    pub(super) fn is_code(&self, bytes: &[u8], at: usize) -> bool {
        self.mask.get(at - self.span.start) == Some(&bytes[at])
    }

    /// Whether a name or an IRI may start at `at`, which is not the line's first byte.
    pub(super) fn may_start_term(&self, bytes: &[u8], at: usize) -> bool {
        let starts_name = matches!(bytes[at], b'a'..=b'z' | b'A'..=b'Z' | b'_' | b':' | 0xC0..)
            && !matches!(bytes[at - 1], b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b':' | b'-' | b'/');
        (starts_name || bytes[at] == b'<') && (self.is_muddled || self.is_code(bytes, at - 1))
    }

    pub(super) fn ends_in_long_string(&self) -> bool {
        self.long_quote.is_some()
    }

    /// Whether a stray quote may have swallowed the start of a long string.
    pub(super) fn hides_long_quote(&self, bytes: &[u8]) -> bool {
        let holds = |quotes: &[u8; 3]| memmem::find(&bytes[self.span.clone()], quotes).is_some();
        !self.has_long_quote && !self.starts_in_long_string && [b"\"\"\"", b"\'\'\'"].into_iter().any(holds)
    }
}

/// The length of the short string that `text` starts with, if it is closed.
fn string_len(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(text[0], b'\\', text.get(at..)?)?;
        if text[at] == text[0] {
            return Some(at + 1);
        }
        at += 2;
    }
}
