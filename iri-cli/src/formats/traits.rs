//! The duties of a format.

use std::ops::Range;

use crate::commands::Job;
use crate::fault::{Fault, Outcome, put};
use crate::field_set::FieldSet;
use crate::formats::format::Policy;
use crate::item::{Context, Unescaped};

/// Finds the items in one file, and spells their results. It may keep state from record to record.
///
/// The pass calls [`read`](Self::read) for a record. For each of its fields it then calls [`decode`](Self::decode)
/// if the field has escapes, runs the command, and calls [`encode`](Self::encode) if the result is new.
/// A format prints nothing, and never sees the output.
pub(crate) trait Format: Clone + Send + 'static {
    const POLICY: Policy;

    /// A reader at the start of a file. An error is one of usage.
    fn new(job: &Job) -> Result<Self, String>;

    /// Whether a file that starts with `head` is surely in this format. The head is in UTF-8, without a byte-order mark.
    fn is_unmistakable(_head: &[u8]) -> bool {
        false
    }

    /// Whether `head` agrees with one of the format's extensions.
    fn may_be(head: &[u8]) -> bool {
        Self::is_unmistakable(head)
    }

    /// Whether `head` looks enough like this format to be worth a note.
    fn is_suspected(_head: &[u8]) -> bool {
        false
    }

    /// How many of `bytes` are whole records. The first `lines_len` are whole lines. It may learn from the
    /// first records, since each chunk is then read by a copy of it. An error refuses the file.
    fn whole_len(&mut self, _bytes: &[u8], lines_len: usize, _is_last: bool) -> Result<usize, String> {
        Ok(lines_len)
    }

    /// Reads the record that `bytes` starts with. Its end is set even if it is malformed.
    fn read(&mut self, bytes: &[u8], record: &mut Record) -> Outcome;

    /// What the document says about a field of the record that was read last.
    fn context(&self, _field: &Field) -> Context<'_> {
        Context { is_rdf: Self::POLICY.is_rdf, ..Context::NONE }
    }

    /// Learns what became of a [`Kind::Declaration`]: how its item is now written, if that has changed.
    fn declared(&mut self, _written: Option<&[u8]>, _has_failed: bool) {}

    /// Whether the file has identifiers that are no items, so that a change may split one into two.
    fn hides_identifiers(&self) -> bool {
        false
    }

    /// Which values of `--field` have matched anything so far.
    fn matched_fields(&self) -> FieldSet {
        FieldSet::ALL
    }

    /// The charset that the file is read in, unless that is UTF-8.
    fn encoding(&self) -> Option<&'static encoding_rs::Encoding> {
        None
    }

    /// Gives `text` what a field with escapes stands for. Tells whether its spelling was a legal one, since an
    /// item that was not is written anew. The span of a fault is in `written`.
    fn decode(&self, _field: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        text.keep(written).map(|()| true)
    }

    /// Appends `result` to stand for a field of a record, or with `None` for the new field of `--into`.
    fn encode(&self, result: &str, _field: Option<(&Field, &[u8])>, out: &mut Vec<u8>) -> Outcome {
        put(out, result.as_bytes())
    }

    /// What stands for no value, if the format has that.
    fn nothing(&self) -> Option<&'static [u8]> {
        None
    }

    /// Appends the record that was read last, with `value`, which is encoded, as a new last field.
    fn put_extended(&self, record: &[u8], _value: &[u8], out: &mut Vec<u8>) -> Outcome {
        put(out, record)
    }
}

/// An item as it is written. Offsets count from the record's start.
#[derive(Clone)]
pub(crate) struct Field {
    /// What a result replaces.
    pub(crate) whole: Range<usize>,
    /// The item, without quotes or the blanks around it.
    pub(crate) inside: Range<usize>,
    pub(crate) has_escapes: bool,
    /// The format's own mark for what kind of field this is.
    pub(crate) role: u8,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Data,
    /// A blank line, a comment or a title, which is copied.
    Filler,
    /// The names of the columns, to which `--into` adds one.
    Header,
    /// Later records of a document depend on it, so it is never dropped.
    Declaration,
    /// It does not end within the window, and nothing of it has been read.
    Cut,
    /// The document is not well-formed after it, so the rest cannot be read. Its fields are sound.
    Broken,
    /// The command cannot be run on this document.
    Refused,
}

/// What is known of the part of a document that is being read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Window {
    pub(crate) is_last: bool,
    /// It is UTF-8 whatever it declares, by its byte-order mark or because it was converted.
    pub(crate) is_unicode: bool,
}

/// One record of a chunk. It is reused.
#[derive(Default)]
pub(crate) struct Record {
    /// Set for the format to read.
    pub(crate) window: Window,
    /// In a document, the length of the blanks and comments before it, which stay if it is dropped.
    pub(crate) start: usize,
    /// The items that are no fields, since the format knows that they pass.
    pub(crate) passed: u64,
    /// Its line end, which is empty where the input has none.
    pub(crate) end: Range<usize>,
    pub(crate) kind: Kind,
    pub(crate) fields: Vec<Field>,
    /// What the user should know of how it was read.
    pub(crate) note: Option<&'static str>,
}

impl Record {
    #[inline(always)]
    pub(crate) fn add(&mut self, field: Field) -> Outcome {
        self.fields.try_reserve(1).map_err(|_| Fault::no_memory())?;
        self.fields.push(field);
        Ok(())
    }
}
