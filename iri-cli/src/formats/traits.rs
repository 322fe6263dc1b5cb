//! What a reader does: it takes bytes, and gives spans. It prints nothing, and never sees the output.

use std::ops::Range;

use encoding_rs::Encoding;

use crate::fault::{Fault, Outcome};
use crate::field_set::FieldSet;
use crate::item::{Context, Unescaped};

/// How a format writes an item.
pub(crate) trait Spelling {
    /// Gives `text` what a field that needs decoding stands for. Tells whether its spelling was a legal one, since an
    /// item that was not is written anew. The span of a fault is in `written`.
    fn decode(&self, field: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool>;

    /// Appends `result` as it is written in the place of a field of `record`.
    fn encode(&self, result: &str, field: &Field, record: &[u8], out: &mut Vec<u8>) -> Outcome;
}

/// Records that end with a line and can be read apart, on several threads. Each fails as a whole.
pub(crate) trait Rows: Spelling + Send {
    /// How many of the bytes are whole rows. The first `lines_len` are whole lines. It sees a file's chunks in
    /// order, so it may learn from the first. An error refuses the file.
    fn whole_len(&mut self, _bytes: &[u8], lines_len: usize, _is_last: bool) -> Result<usize, String> {
        Ok(lines_len)
    }

    /// A reader for the chunk that was measured last.
    fn fork(&self) -> Box<dyn Rows>;

    /// Reads the row that `bytes` starts with. Its end is set even if it is malformed.
    fn read(&mut self, bytes: &[u8], row: &mut Row) -> Outcome;
}

/// One text that is read from start to end, since what it declares holds for what follows.
pub(crate) trait Document: Spelling {
    /// Reads the section that the window starts with. Its kind and its end are set even if it is malformed.
    fn read(&mut self, window: Window<'_>, section: &mut Section) -> Outcome;

    /// What the document says about a field of the section that was read last.
    fn context(&self, field: &Field) -> Context<'_>;
}

/// An item as it is written. Offsets count from the start of the bytes that were read.
#[derive(Clone)]
pub(crate) struct Field {
    /// What a result replaces.
    pub(crate) whole: Range<usize>,
    /// The item, without quotes or the blanks around it.
    pub(crate) inside: Range<usize>,
    /// It is not what is written, or it may fail although that is a valid reference.
    pub(crate) needs_decoding: bool,
    /// The format's own mark for what kind of field this is.
    pub(crate) role: u8,
}

impl Field {
    /// The one that `--into` adds, of which nothing is written yet.
    pub(crate) const NEW: Self = Self { whole: 0..0, inside: 0..0, needs_decoding: false, role: 0 };
}

/// What rows and sections both hold.
#[derive(Default)]
pub(crate) struct Found {
    pub(crate) fields: Vec<Field>,
    /// The values of `--field` that have matched anything.
    pub(crate) matched: FieldSet,
    /// What the user should know of how it was read.
    pub(crate) note: Option<&'static str>,
}

impl Found {
    #[inline(always)]
    pub(crate) fn add(&mut self, field: Field) -> Outcome {
        self.fields.try_reserve(1).map_err(|_| Fault::no_memory())?;
        self.fields.push(field);
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Row {
    pub(crate) kind: RowKind,
    /// Its line end, which is empty where the input has none.
    pub(crate) end: Range<usize>,
    pub(crate) found: Found,
    /// What stands for no value, if the format has that.
    pub(crate) nothing: Option<&'static [u8]>,
    /// If it can take the field of `--into`: how many of its bytes would follow that.
    pub(crate) room: Option<usize>,
    /// What would come before that field's value, such as a delimiter or a key.
    pub(crate) lead: Vec<u8>,
}

impl Row {
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.found.fields.clear();
        self.lead.clear();
        (self.kind, self.room) = (RowKind::Data, None);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum RowKind {
    #[default]
    Data,
    /// A blank line, a comment or a title, which is copied.
    Filler,
    /// The names of the columns, to which `--into` adds one.
    Header,
}

/// As much of a document as is at hand, from where the last section ended.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) is_last: bool,
    /// It is UTF-8 whatever it declares, by its byte-order mark or because it was converted.
    pub(crate) is_unicode: bool,
    pub(crate) declared: &'a Declared,
}

/// What became of the item of the last [`SectionKind::Declaration`].
#[derive(Default)]
pub(crate) struct Declared {
    /// How it is now written, if that has changed.
    pub(crate) written: Option<Vec<u8>>,
    pub(crate) has_failed: bool,
}

/// A stretch of a document.
#[derive(Default)]
pub(crate) struct Section {
    pub(crate) kind: SectionKind,
    /// The length of the blanks and comments before it, which stay if it is dropped.
    pub(crate) start: usize,
    /// Its line end, which is empty unless that goes with it.
    pub(crate) end: Range<usize>,
    pub(crate) found: Found,
    /// The number of items that are no fields, since they surely pass.
    pub(crate) passed: u64,
    /// The charset that it is in, unless that is UTF-8.
    pub(crate) encoding: Option<&'static Encoding>,
    /// The document has identifiers that are no items, so a change may split one into two.
    pub(crate) hides_identifiers: bool,
    /// What the user should know if another document is written after this one.
    pub(crate) note_on_sequel: Option<&'static str>,
}

impl Section {
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.found.fields.clear();
        (self.start, self.passed) = (0, 0);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum SectionKind {
    /// Items that fail one by one, and cannot be dropped.
    #[default]
    Items,
    /// A record, which fails as a whole.
    Statement,
    /// A record on which later ones depend, so it is never dropped.
    Declaration,
    /// Blanks and comments between records.
    Filler,
    /// It does not end within the window, and nothing of it has been read.
    Cut,
    /// What follows it cannot be read. Its own fields are sound.
    Broken,
    /// The command cannot be run on this document.
    Refused,
}
