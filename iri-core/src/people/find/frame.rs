//! What the text before a link says about it: markup, quotes and escape sequences.

use core::ops::Range;

use crate::base::chars;
use crate::scan;
use crate::tables::category;

/// No escape sequence that colours text is longer.
const MAX_SEQUENCE_LEN: usize = 64;

/// What ends a link, beyond its own characters.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The byte before the link.
    opener: u8,
    pub(super) is_ascii: bool,
}

impl Frame {
    #[inline(always)]
    pub(super) fn before(bytes: &[u8], start: usize, is_ascii: bool) -> Self {
        Self { opener: bytes[..start].last().copied().unwrap_or(b' '), is_ascii }
    }

    /// Whether [`ends_at`](Self::ends_at) can hold at all.
    #[inline(always)]
    pub(super) fn can_end(self) -> bool {
        self.is_ascii || matches!(self.opener, b'\'' | b'_' | b'~' | b'|' | b'<')
    }

    /// Whether the link ends before the character at `at`. `is_before_query` also means before any fragment.
    #[inline]
    pub(super) fn ends_at(self, bytes: &[u8], at: usize, is_before_query: bool) -> bool {
        match (self.opener, bytes[at]) {
            (_, 0x80..) => self.is_ascii,
            (b'|', b'|') => true,
            (b'<', b'|') => is_before_query,
            (b'\'' | b'_' | b'~', mark) => {
                mark == self.opener && !chars::first_char(&bytes[at + 1..]).is_some_and(char::is_alphanumeric)
            }
            _ => false,
        }
    }

    /// The first such end in a `link` whose tail has none.
    #[inline(always)]
    pub(super) fn end_in_authority(self, bytes: &[u8], mut link: Range<usize>) -> Option<usize> {
        if self.can_end() { link.find(|&at| self.ends_at(bytes, at, false)) } else { None }
    }

    /// Where the `<`, `"` or backtick before the link at `start` is closed, if nothing ends the link first.
    #[inline(always)]
    pub(super) fn closing_mark(self, bytes: &[u8], start: usize) -> Option<usize> {
        match self.opener {
            b'<' => self.closed_by('>', bytes, start),
            mark @ (b'"' | b'`') => self.closed_by(mark.into(), bytes, start),
            _ => None,
        }
    }

    fn closed_by(self, closer: char, bytes: &[u8], start: usize) -> Option<usize> {
        let (mut at, mut is_before_query) = (start, true);
        loop {
            at = scan::portable::run_end(bytes, at, &chars::ALPHANUMERIC);
            let c = chars::first_char(&bytes[at..])?;
            // In text without spaces a letter may follow the closing mark. Only in Hebrew is a quote part of a word.
            let is_closer = c == closer && !matches!(last_char(&bytes[..at]), Some('א'..='ת'));
            if is_closer
                || is_markup(bytes, at)
                || c.is_whitespace()
                || c.is_control()
                || self.ends_at(bytes, at, is_before_query)
            {
                return (c == closer).then(|| without_invisible_end(bytes, start, at));
            }
            is_before_query &= c != '?' && c != '#';
            at += c.len_utf8();
        }
    }
}

/// Whether the byte at `at` ends any link. Between letters a quote is part of a word, as in Hebrew acronyms.
#[inline(always)]
pub(super) fn is_markup(bytes: &[u8], at: usize) -> bool {
    match bytes[at] {
        b'<' | b'>' | b'\\' => true,
        b'"' | b'`' => ![last_char(&bytes[..at]), chars::first_char(&bytes[at + 1..])]
            .iter()
            .all(|c| c.is_some_and(char::is_alphabetic)),
        _ => false,
    }
}

/// `end`, moved back over invisible characters, but not over those that end an emoji sequence.
pub(super) fn without_invisible_end(bytes: &[u8], start: usize, end: usize) -> usize {
    let mut visible_end = end;
    while let Some(last) = last_char(&bytes[start..visible_end]) {
        if !category::is_ignorable(last) {
            let invisible = str::from_utf8(&bytes[visible_end..end]).unwrap_or_default();
            return visible_end + crate::tables::emoji::ending_len(last, invisible);
        }
        visible_end -= last.len_utf8();
    }
    visible_end
}

/// Whether `before` ends in a terminal's escape sequence, or in a `\n`, `\r` or `\t` of source code.
pub(super) fn ends_in_escape(before: &[u8]) -> bool {
    /// As it is, and as logs and programs write it.
    const ESCAPE: [&[u8]; 7] = [b"\x1B", b"^[", br"\e", br"\033", br"\x1b", br"\x1B", br"\u001b"];
    match before {
        [.., b'\\', b'n' | b'r' | b't'] => true,
        [rest @ .., last] if last.is_ascii_alphabetic() => {
            let parameters = rest
                .iter()
                .rev()
                .take(MAX_SEQUENCE_LEN)
                .take_while(|byte| matches!(byte, b'0'..=b'?'))
                .count();
            matches!(&rest[..rest.len() - parameters], [rest @ .., b'[' | b'('] if ESCAPE.iter().any(|escape| rest.ends_with(escape)))
        }
        _ => false,
    }
}

/// `start`, or the end of an escape whose last characters were taken for the start of the word there.
pub(super) fn past_escape(bytes: &[u8], start: usize) -> usize {
    let end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count() + 1;
    if bytes.get(..end).is_some_and(ends_in_escape) { end } else { start }
}

pub(super) fn last_char(bytes: &[u8]) -> Option<char> {
    let tails = bytes.iter().rev().take(4).position(|&byte| byte & 0xC0 != 0x80)?;
    let start = bytes.len() - 1 - tails;
    chars::first_char(&bytes[start..]).filter(|c| start + c.len_utf8() == bytes.len())
}
