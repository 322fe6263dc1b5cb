//! A text made from another, which remembers where each of its bytes came from.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::buffer::{PutItems, PutText};
use super::error::Result;

#[derive(Clone, Debug)]
struct Replacement {
    new: Range<u32>,
    old: Range<u32>,
}

/// Not for users: where the bytes of a new text came from. It is built from left to right, and both texts may have
/// at most `MAX_LEN` bytes.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct SourceMap {
    replacements: Vec<Replacement>,
    consumed: u32,
}

impl SourceMap {
    /// That of a text which is its source.
    pub const fn new() -> Self {
        Self { replacements: Vec::new(), consumed: 0 }
    }

    /// Starts again, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.replacements.clear();
        self.consumed = 0;
    }

    /// The next `len` bytes of the source were copied.
    #[inline]
    pub fn keep(&mut self, len: usize) {
        self.consumed += len as u32;
    }

    /// The next `len` bytes of the source became `new`.
    #[inline]
    pub fn replace(&mut self, len: usize, new: Range<usize>) -> Result {
        let old_start = self.consumed;
        self.consumed += len as u32;
        self.replacements
            .put_item(Replacement { new: new.start as u32..new.end as u32, old: old_start..self.consumed })
    }

    /// The bytes of the source that gave `span`.
    pub fn source_of(&self, span: Range<usize>) -> Range<usize> {
        let (start, end) = (span.start as u32, span.end as u32);
        let after = |count: usize, offset: u32| match self.replacements[..count].last() {
            Some(last) => last.old.end + offset.saturating_sub(last.new.end),
            None => offset,
        };
        let before_start = self.replacements.partition_point(|r| r.new.end <= start);
        let start = match self.replacements.get(before_start) {
            Some(around) if around.new.start <= start => around.old.start,
            _ => after(before_start, start),
        };
        let end = after(self.replacements.partition_point(|r| r.new.start < end), end);
        start as usize..end.max(start) as usize
    }
}

/// Not for users: a text with its map.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Rewritten {
    text: String,
    map: SourceMap,
}

impl Rewritten {
    /// The new text.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The new text and its map.
    pub fn into_parts(self) -> (String, SourceMap) {
        (self.text, self.map)
    }

    /// Copies the next bytes of the source.
    pub(crate) fn keep(&mut self, text: &str) -> Result {
        self.map.keep(text.len());
        self.text.put(text)
    }

    /// Puts `text` in place of the next `len` bytes of the source.
    pub(crate) fn replace(&mut self, len: usize, text: &str) -> Result {
        let start = self.text.len();
        self.text.put(text)?;
        self.map.replace(len, start..self.text.len())
    }

    pub(crate) fn replace_with_char(&mut self, len: usize, c: char) -> Result {
        self.replace(len, c.encode_utf8(&mut [0; 4]))
    }

    /// Puts the ASCII character `new` in place of the one at `at` of the text so far.
    pub(crate) fn overwrite(&mut self, at: usize, new: char) {
        self.text.replace_range(at..=at, new.encode_utf8(&mut [0; 4]));
    }

    /// The bytes of the source that gave `span`.
    pub fn source_of(&self, span: Range<usize>) -> Range<usize> {
        self.map.source_of(span)
    }
}
