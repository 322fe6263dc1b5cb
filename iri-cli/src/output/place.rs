//! From an offset in an item to a line and a column of the input.

use crate::item::{Item, Spelling};

/// How far a record has been counted, so that many diagnostics count it once.
#[derive(Default)]
pub(super) struct Cursor {
    /// The start of the item that `decoded` is about.
    item: usize,
    /// An offset in that item's text, and how many bytes of the record spell the text up to there.
    decoded: (usize, usize),
    offset: usize,
    lines: u64,
    characters: usize,
}

pub(super) fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

impl Cursor {
    /// The line and the column, both from 1.
    pub(super) fn place(&mut self, item: &Item<'_>, offset: usize) -> (u64, usize) {
        let offset = self.in_record(item, offset.min(item.text.len())).min(item.record.len());
        if offset < self.offset {
            (self.offset, self.lines, self.characters) = (0, 0, 0);
        }
        for at in self.offset..offset {
            match item.record[at..] {
                [b'\r', b'\n', ..] if item.spelling != Spelling::Whole => {}
                [b'\r' | b'\n', ..] if item.spelling != Spelling::Whole => {
                    (self.lines, self.characters) = (self.lines + 1, 0)
                }
                _ => self.characters += usize::from(starts_character(item.record[at])),
            }
        }
        self.offset = offset;
        (item.line + self.lines, self.characters + 1)
    }

    fn in_record(&mut self, item: &Item<'_>, offset: usize) -> usize {
        if matches!(item.spelling, Spelling::Whole | Spelling::Plain) {
            return item.start + offset;
        }
        if self.item != item.start || offset < self.decoded.0 {
            (self.item, self.decoded) = (item.start, (0, 0));
        }
        let (at, written) = &mut self.decoded;
        while *at < offset {
            let len = 1 + item.text[*at + 1..].iter().take_while(|&&byte| !starts_character(byte)).count();
            *written += item.spelling.len_of(
                &item.text[*at..*at + len],
                item.record.get(item.start + *written..).unwrap_or_default(),
            );
            *at += len;
        }
        item.start + *written
    }
}
