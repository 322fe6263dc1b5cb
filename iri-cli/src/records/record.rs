//! What all formats have in common.

use std::ops::Range;

use crate::fault::{Fault, Outcome};
use crate::item::Spelling;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// An item as it is written. Offsets count from the record's start.
#[derive(Clone)]
pub(crate) struct Field {
    /// What a result replaces.
    pub(crate) whole: Range<usize>,
    /// The item, without quotes or the blanks around it.
    pub(crate) inside: Range<usize>,
    pub(crate) spelling: Spelling,
}

/// One record of a chunk. It is reused.
#[derive(Default)]
pub(crate) struct Record {
    /// Its line end, which is empty where the input has none.
    pub(crate) end: Range<usize>,
    /// The line breaks before that.
    pub(crate) inner_lines: u64,
    /// It is no blank line or comment.
    pub(crate) is_data: bool,
    pub(crate) fields: Vec<Field>,
}

/// One format. Each thread has its own.
pub(crate) trait Syntax {
    /// Reads the record that `bytes` starts with. Its end is set even if it is malformed.
    fn read(&mut self, bytes: &[u8], record: &mut Record) -> Outcome;

    /// Appends what `written`, the inside of a field that is not spelled plainly, stands for. Tells
    /// whether its spelling was a legal one.
    fn decode(&mut self, written: &[u8], text: &mut Vec<u8>) -> Outcome<bool>;

    /// Appends `result` to stand for `field` in `record`, or with `None` for a new field.
    fn encode(&self, result: &str, field: Option<(&Field, &[u8])>, out: &mut Vec<u8>) -> Outcome;

    /// What stands for no value, if the format has that.
    fn nothing(&self) -> Option<&'static [u8]>;

    /// Appends the record that was read last, with `value`, which is encoded, as a new last field.
    fn put_extended(&self, record: &[u8], _value: &[u8], out: &mut Vec<u8>) -> Outcome {
        crate::fault::put(out, record)
    }
}

#[cold]
pub(super) fn malformed(message: impl Into<String>, at: usize) -> Box<Fault> {
    Fault::new("malformed-record", message, at..at)
}

#[inline(always)]
pub(super) fn past_blanks(bytes: &[u8], mut at: usize) -> usize {
    while matches!(bytes.get(at), Some(b' ' | b'\t')) {
        at += 1;
    }
    at
}
