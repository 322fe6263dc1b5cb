//! Why an item failed.

use std::ops::Range;

use iri_core::{Error, ErrorKind};

use crate::item::Origin;

/// A fault is boxed to keep the result of the hot path small.
pub(crate) type Outcome<T = ()> = Result<T, Box<Fault>>;

pub(crate) const NOT_MOVED: &str = "not-moved";

pub(crate) struct Fault {
    pub(crate) kind: &'static str,
    pub(crate) message: String,
    /// In bytes of the item.
    pub(crate) span: Range<usize>,
    pub(crate) hint: Option<String>,
    /// It is the command's verdict and no mishap, so it gets no message.
    pub(crate) is_refusal: bool,
    /// The rewritten document would be malformed or wrong, so it must not replace its file.
    pub(crate) spoils_document: bool,
}

impl Fault {
    #[cold]
    pub(crate) fn new(kind: &'static str, message: impl Into<String>, span: Range<usize>) -> Box<Self> {
        Box::new(Self {
            kind,
            message: message.into(),
            span,
            hint: None,
            is_refusal: false,
            spoils_document: false,
        })
    }

    #[cold]
    pub(crate) fn no_memory() -> Box<Self> {
        Error::new(ErrorKind::NoMemory, 0..0).into()
    }

    pub(crate) fn too_long(what: &str, max_len: usize) -> Box<Self> {
        Self::new(
            ErrorKind::TooLong.name(),
            format!("the {what} is longer than {max_len} bytes; --max-length raises the limit"),
            0..0,
        )
    }

    /// A record or document that breaks its format at the byte `at`.
    #[cold]
    pub(crate) fn malformed(message: impl Into<String>, at: usize) -> Box<Self> {
        Self::new("malformed-record", message, at..at).spoiling()
    }

    pub(crate) fn spoiling(mut self: Box<Self>) -> Box<Self> {
        self.spoils_document = true;
        self
    }

    /// A result that the output cannot carry.
    #[cold]
    pub(crate) fn unwritable(message: impl Into<String>) -> Box<Self> {
        Self::new("unwritable", message, 0..0)
    }

    pub(crate) fn into_refusal(mut self: Box<Self>) -> Box<Self> {
        self.is_refusal = self.kind != ErrorKind::NoMemory.name();
        self
    }

    pub(crate) fn with_span(
        mut self: Box<Self>,
        map: impl FnOnce(Range<usize>) -> Range<usize>,
    ) -> Box<Self> {
        self.span = map(self.span);
        self
    }

    /// Bytes that are not UTF-8 mean that the input is in another encoding than we took it for.
    pub(crate) fn for_origin(mut self: Box<Self>, origin: &Origin) -> Box<Self> {
        if self.kind == ErrorKind::InvalidUtf8.name() {
            let encoding = origin.transcoded_from.map_or("UTF-8", |encoding| encoding.name());
            let (kind, cause) = match origin.transcoded_from {
                None => (ErrorKind::InvalidUtf8, "the bytes are not"),
                Some(_) if encoding.starts_with("UTF-16") => {
                    (ErrorKind::UnpairedSurrogate, "an unpaired surrogate or an odd byte is not")
                }
                Some(_) => (ErrorKind::Undecodable, "the bytes are not"),
            };
            self.kind = kind.name();
            self.message = format!("{cause} {encoding}; name the input's encoding with --encoding");
        }
        self
    }
}

impl From<Error> for Box<Fault> {
    #[cold]
    fn from(error: Error) -> Self {
        use ErrorKind::*;
        let remedy = match error.kind() {
            InvalidCharacter
                if error.character().is_some_and(|c| matches!(c, '\\' | '<' | '"') || !c.is_ascii()) =>
            {
                ""
            }
            InvalidCharacter | BidiFormatting | InvalidEscape => ", or let --lenient repair it",
            MissingScheme => ", or let --default-scheme add one",
            _ => "",
        };
        Self::new(Fault {
            kind: error.kind().name(),
            message: error.message().to_string(),
            span: error.span(),
            hint: error.hint().map(|hint| format!("{hint}{remedy}")),
            is_refusal: false,
            spoils_document: false,
        })
    }
}

/// Appends without aborting when a long line's result does not fit in memory.
#[inline(always)]
pub(crate) fn put(buffer: &mut Vec<u8>, bytes: &[u8]) -> Outcome {
    if buffer.capacity() - buffer.len() < bytes.len() {
        buffer.try_reserve(bytes.len()).map_err(|_| Fault::no_memory())?;
    }
    buffer.extend_from_slice(bytes);
    Ok(())
}

pub(crate) fn shifted(span: Range<usize>, offset: usize) -> Range<usize> {
    span.start + offset..span.end + offset
}

/// Like [`put`], for each of `pieces`.
#[inline(always)]
pub(crate) fn put_all<const N: usize>(buffer: &mut Vec<u8>, pieces: [&[u8]; N]) -> Outcome {
    pieces.into_iter().try_for_each(|piece| put(buffer, piece))
}
