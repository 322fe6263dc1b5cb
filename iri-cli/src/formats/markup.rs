//! What XML, HTML and CSS share: their fields, their charsets, and how a result is written.

use std::cell::Cell;

use encoding_rs::{Encoding, UTF_8};
use iri_core::{Charset, Error, ErrorKind};

use super::{Window, repertoire};
use crate::fault::{Fault, Outcome, put};
use crate::field_set::FieldSet;
use crate::item::Unescaped;

pub(crate) const NO_SEQUEL: &str = "this follows another document on the output, and the two are not one; run the command on each file by itself";

/// The values of `--field`, which remember whether they have matched.
pub(super) struct Selectors {
    all: Vec<Selector>,
    matched: Cell<FieldSet>,
}

impl Selectors {
    pub(super) fn new(fields: impl Iterator<Item = impl AsRef<str>>) -> Result<Self, String> {
        let all = fields.map(|field| Selector::new(field.as_ref())).collect::<Result<_, _>>()?;
        Ok(Self { all, matched: Cell::default() })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Whether any of them `matches`.
    pub(super) fn any(&self, matches: impl Fn(&Selector) -> bool) -> bool {
        let (mut matched, mut is_selected) = (self.matched.get(), false);
        for (index, _) in self.all.iter().enumerate().filter(|(_, selector)| matches(selector)) {
            matched.add(FieldSet::of(index));
            is_selected = true;
        }
        self.matched.set(matched);
        is_selected
    }

    pub(super) fn matched(&self) -> FieldSet {
        self.matched.get()
    }
}

/// A value of `--field`: `NAME`, `@NAME` or `ELEMENT@NAME`.
pub(super) struct Selector {
    /// Empty for any.
    pub(super) element: String,
    /// Without one, the element's text is meant.
    pub(super) attribute: Option<String>,
}

impl Selector {
    fn new(field: &str) -> Result<Self, String> {
        let (element, attribute) =
            field.split_once('@').map_or((field, None), |(element, name)| (element, Some(name)));
        let is_name = |name: &str| {
            name.chars().all(|c| !c.is_ascii() || c.is_ascii_alphanumeric() || "_-.:".contains(c))
        };
        if !is_name(element) || !attribute.is_none_or(is_name) || attribute.unwrap_or(element).is_empty() {
            return Err(format!(
                "invalid value '{field}' for '--field': expected NAME, @NAME or ELEMENT@NAME"
            ));
        }
        Ok(Self { element: element.into(), attribute: attribute.map(String::from) })
    }
}

/// The charset that a document is read and written in. It keeps ASCII as it is.
#[derive(Clone, Copy)]
pub(super) struct MarkupCharset {
    encoding: &'static Encoding,
    /// What a result may hold without a character reference.
    writable: Charset,
    is_extended: bool,
}

impl MarkupCharset {
    pub(super) const UTF_8: Self =
        Self { encoding: &encoding_rs::UTF_8_INIT, writable: Charset::UTF_8, is_extended: false };
    /// For a charset that is not known.
    pub(super) const CAUTIOUS: Self = Self { writable: Charset::US_ASCII, ..Self::UTF_8 };

    /// `None` for an unknown label. One of UTF-16 means UTF-8, since it could be read as ASCII.
    pub(super) fn labelled(label: &[u8]) -> Option<Outcome<Self>> {
        let encoding = Encoding::for_label(label)?;
        if encoding == encoding_rs::UTF_16LE || encoding == encoding_rs::UTF_16BE {
            return Some(Ok(Self::UTF_8));
        }
        if !encoding.is_ascii_compatible() {
            return Some(Err(Fault::malformed(
                "this charset cannot be read in place; name it with --encoding, or convert the file to UTF-8",
                0,
            )));
        }
        let label = str::from_utf8(label).ok()?.trim();
        Some(Ok(Self {
            encoding,
            writable: label.parse().ok()?,
            is_extended: repertoire::is_extended(label),
        }))
    }

    /// The one that `--encoding` names, unless the input has been converted from that.
    pub(super) fn named(encoding: Option<&'static Encoding>) -> Option<Self> {
        encoding.map(|encoding| {
            Self::labelled(encoding.name().as_bytes()).and_then(Result::ok).unwrap_or(Self::UTF_8)
        })
    }

    /// That of a page or a style sheet that `window` holds whole. `declared` finds the one that it declares.
    pub(super) fn of_whole(
        window: &Window<'_>,
        named: Option<Self>,
        declared: fn(&[u8]) -> Option<Outcome<Self>>,
    ) -> Outcome<Self> {
        let known = if window.is_unicode { Some(Self::UTF_8) } else { named };
        known.map(Ok).or_else(|| declared(window.bytes)).unwrap_or_else(|| {
            Ok(if iri_core::as_utf8(window.bytes).is_ok() { Self::UTF_8 } else { Self::CAUTIOUS })
        })
    }

    /// Unless it is UTF-8.
    pub(super) fn legacy(self) -> Option<&'static Encoding> {
        Some(self.encoding).filter(|&encoding| encoding != UTF_8)
    }

    pub(super) fn writes_utf8(self) -> bool {
        self.writable == Charset::UTF_8
    }

    /// That in which a browser sends the queries of a page, unless it is UTF-8.
    pub(super) fn for_queries(self) -> Option<Charset> {
        self.legacy().and_then(|encoding| encoding.name().parse().ok())
    }

    /// Whether the ASCII byte at `at` is the second of a character, as it may be in Shift_JIS, GBK or Big5.
    pub(super) fn continues_character(self, bytes: &[u8], at: usize) -> bool {
        let Some(encoding) = self.legacy().filter(|encoding| !encoding.is_single_byte()) else {
            return false;
        };
        // Within a run of bytes beyond ASCII, only decoding tells first bytes from second ones.
        let run = &bytes[at - bytes[..at].iter().rev().take_while(|byte| !byte.is_ascii()).count()..=at];
        run.len() > 1 && !encoding.decode_without_bom_handling(run).0.ends_with(char::from(bytes[at]))
    }

    /// Gives `text` what `written`, which is at `offset` of an item and has no references, stands for.
    pub(super) fn decode(self, written: &[u8], offset: usize, text: &mut Unescaped) -> Outcome {
        if self.legacy().is_none() || written.is_ascii() {
            return text.keep(written);
        }
        let mut at = 0;
        while let Some(len) = written[at..].iter().position(|byte| !byte.is_ascii()) {
            text.keep(&written[at..at + len])?;
            at += len;
            let decoded = |len| {
                Some((
                    len,
                    self.encoding
                        .decode_without_bom_handling_and_without_replacement(written.get(at..at + len)?)?,
                ))
            };
            let (len, c) = (1..=4)
                .find_map(decoded)
                .ok_or(Error::new(ErrorKind::Undecodable, offset + at..offset + at + 1))?;
            text.replace(len, c.as_bytes())?;
            at += len;
        }
        text.keep(&written[at..])
    }

    /// Whether an XML parser would not find `c` in the charset, although a browser may.
    pub(super) fn lacks_for_parsers(self, c: char) -> bool {
        let is_portable = |bytes: Vec<u8>| repertoire::is_portable(self.encoding, self.is_extended, &bytes);
        !c.is_ascii()
            && self.legacy().is_some()
            && !self.writable.encode(c.encode_utf8(&mut [0; 4])).is_ok_and(is_portable)
    }

    /// Appends `result`. What the charset lacks, or `needs_reference`, becomes a character reference between `around`.
    pub(super) fn encode(
        self,
        result: &str,
        needs_reference: impl Fn(char) -> bool,
        around: [&str; 2],
        out: &mut Vec<u8>,
    ) -> Outcome {
        let mut bytes = Vec::new();
        let is_special = |c: char| needs_reference(c) || !(c.is_ascii() || self.writes_utf8());
        for piece in result.split_inclusive(is_special) {
            let special = piece.chars().next_back().filter(|&c| is_special(c));
            let (plain, last) = piece.split_at(piece.len() - special.map_or(0, char::len_utf8));
            put(out, plain.as_bytes())?;
            let Some(c) = special else { continue };
            if !needs_reference(c) && self.writable.encode_into(last, &mut bytes).is_ok() {
                put(out, &bytes)?;
                continue;
            }
            let [before, after] = around;
            let reference = match c {
                '&' => format!("{before}&amp;{after}"),
                '<' => format!("{before}&lt;{after}"),
                '>' => format!("{before}&gt;{after}"),
                _ => format!("{before}&#x{:X};{after}", u32::from(c)),
            };
            put(out, reference.as_bytes())?;
        }
        Ok(())
    }
}

/// `span` without the blanks at its ends.
pub(super) fn trimmed(bytes: &[u8], span: std::ops::Range<usize>) -> std::ops::Range<usize> {
    let start = span.end - bytes[span.clone()].trim_ascii_start().len();
    start..start + bytes[start..span.end].trim_ascii_end().len()
}

pub(super) fn holds_markup() -> Box<Fault> {
    Fault::new("not-a-string", "the element holds other elements, so its text is no item", 0..0)
}
