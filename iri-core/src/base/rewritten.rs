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

/// Not for users. Built from left to right. The source may have at most `MAX_LEN` bytes.
#[derive(Debug, Default)]
#[doc(hidden)]
pub struct Rewritten {
    text: String,
    replacements: Vec<Replacement>,
    consumed: u32,
}

impl Rewritten {
    /// The new text.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Copies the next bytes of the source.
    pub(crate) fn keep(&mut self, text: &str) -> Result {
        self.consumed += text.len() as u32;
        self.text.put(text)
    }

    /// Puts `text` in place of the next `len` bytes of the source.
    pub(crate) fn replace(&mut self, len: usize, text: &str) -> Result {
        let (new_start, old_start) = (self.text.len() as u32, self.consumed);
        self.text.put(text)?;
        self.consumed += len as u32;
        self.replacements
            .put_item(Replacement { new: new_start..self.text.len() as u32, old: old_start..self.consumed })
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
