//! The fixed text of a route, which is compared with a text as their `syntax` forms would be.

use alloc::vec::Vec;

use percent_encoding::percent_encode_byte;

use crate::base::buffer::{Grow, PutItems};
use crate::base::chars::{self, ByteSet};
use crate::base::error::Result;
use crate::base::escapes::{self, ESCAPE_LEN};

static RESERVED: ByteSet = chars::URI.without(b"%").complement().union(chars::UNRESERVED).complement();

/// A byte, whether it is raw or escaped. Only a reserved character differs from its escape.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Symbol {
    byte: u8,
    is_kept_escaped: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Literal {
    /// Each symbol in its shortest spelling, except that `%` has an escape.
    bytes: Vec<u8>,
    ignores_case: bool,
    /// For a search, by the length of what has matched: the length of its longest end that also starts the literal.
    fallbacks: Vec<u32>,
}

impl Literal {
    pub(super) fn new(written: &[u8], ignores_case: bool) -> Result<Self> {
        let (mut literal, mut at) = (Self { ignores_case, ..Self::default() }, 0);
        while let Some((Symbol { byte, is_kept_escaped }, end)) = literal.symbol_at(written, at) {
            let is_escaped = is_kept_escaped || byte == b'%';
            literal.bytes.put(if is_escaped {
                percent_encode_byte(byte).as_bytes()
            } else {
                core::slice::from_ref(&byte)
            })?;
            at = end;
        }
        Ok(literal)
    }

    /// Prepares for [`find`](Self::find), by the method of Knuth, Morris and Pratt.
    pub(super) fn for_searching(mut self) -> Result<Self> {
        self.fallbacks.make_room(self.bytes.len() + 1)?;
        self.fallbacks.resize(self.bytes.len() + 1, 0);
        let (mut at, mut matched) = (0, 0);
        while let Some((symbol, end)) = self.symbol_at(&self.bytes, at) {
            matched = if at == 0 { 0 } else { self.extended(matched, symbol) };
            (self.fallbacks[end], at) = (matched as u32, end);
        }
        Ok(self)
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Where this ends, if it stands in `text` at `at`.
    #[inline(always)]
    pub(super) fn end_from(&self, text: &[u8], at: usize) -> Option<usize> {
        if self.is_empty()
            || text.get(at..at + self.bytes.len()).is_some_and(|text| is_same(text, &self.bytes))
        {
            Some(at + self.bytes.len())
        } else {
            self.end_by_symbols(text, at)
        }
    }

    fn end_by_symbols(&self, text: &[u8], mut at: usize) -> Option<usize> {
        let mut ours = 0;
        while let Some((wanted, end)) = self.symbol_at(&self.bytes, ours) {
            (ours, at) = (end, self.symbol_at(text, at).filter(|found| found.0 == wanted)?.1);
        }
        Some(at)
    }

    /// Where this starts, if `text` ends with it.
    #[inline(always)]
    pub(super) fn start_before_end(&self, text: &[u8]) -> Option<usize> {
        let (mut ours, mut at) = (self.bytes.len(), text.len());
        while ours > 0 {
            (ours, at) = (start_of_last(&self.bytes[..ours])?, start_of_last(&text[..at])?);
            (self.symbol_at(&self.bytes, ours)?.0 == self.symbol_at(text, at)?.0).then_some(())?;
        }
        Some(at)
    }

    /// The start and end of its first occurrence in `text` from `at` on. It must not be empty.
    pub(super) fn find(&self, text: &[u8], mut at: usize) -> Option<(usize, usize)> {
        let mut matched = 0;
        while matched < self.bytes.len() {
            let (symbol, end) = self.symbol_at(text, at)?;
            (matched, at) = (self.extended(matched, symbol), end);
        }
        Some((self.start_before_end(&text[..at])?, at))
    }

    /// How much has matched after one more symbol.
    #[inline(always)]
    fn extended(&self, mut matched: usize, symbol: Symbol) -> usize {
        loop {
            match self.symbol_at(&self.bytes, matched) {
                Some((wanted, end)) if wanted == symbol => return end,
                _ if matched == 0 => return 0,
                _ => matched = self.fallbacks[matched] as usize,
            }
        }
    }

    /// The symbol at `at`, and its end.
    #[inline(always)]
    fn symbol_at(&self, text: &[u8], at: usize) -> Option<(Symbol, usize)> {
        let (byte, is_kept_escaped, len) = match escapes::byte_at(text, at) {
            Some(byte) => (byte, RESERVED.contains(byte), ESCAPE_LEN),
            None => (*text.get(at)?, false, 1),
        };
        let byte = if self.ignores_case { byte.to_ascii_lowercase() } else { byte };
        Some((Symbol { byte, is_kept_escaped }, at + len))
    }
}

/// `==`, without the call that costs more than a short text does.
#[inline(always)]
pub(super) fn is_same(a: &[u8], b: &[u8]) -> bool {
    #[inline(always)]
    fn at_both_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        (a.first_chunk::<N>() == b.first_chunk()) & (a.last_chunk::<N>() == b.last_chunk())
    }
    match a.len() {
        len if len != b.len() => false,
        1 => a[0] == b[0],
        2..4 => at_both_ends::<2>(a, b),
        4..8 => at_both_ends::<4>(a, b),
        8..=16 => at_both_ends::<8>(a, b),
        _ => a == b,
    }
}

/// The end of the symbol at `at`.
#[inline(always)]
pub(super) fn after_symbol(text: &[u8], at: usize) -> usize {
    at + if escapes::byte_at(text, at).is_some() { ESCAPE_LEN } else { 1 }
}

#[inline(always)]
fn start_of_last(text: &[u8]) -> Option<usize> {
    let escape = text.len().checked_sub(ESCAPE_LEN).filter(|&at| escapes::byte_at(text, at).is_some());
    escape.or(text.len().checked_sub(1))
}
