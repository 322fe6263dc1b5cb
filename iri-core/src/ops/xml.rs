//! IRIs in XML and HTML documents (draft sections 1.4 and 5.3).

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::turtle::read_decoded;
use crate::base::buffer::{Grow, PutText, Refill, check_len};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::rewritten::Rewritten;
use crate::scan::as_utf8;
use crate::tables::charset::Charset;
use crate::types::IriRef;

/// Options for reading a reference from a document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FromXmlOptions {
    allow_bidi_formatting: bool,
    lenient: bool,
    charset: Option<Charset>,
}

impl FromXmlOptions {
    /// The defaults: the text must be well-formed, and stand for a valid reference.
    pub const fn new() -> Self {
        Self { allow_bidi_formatting: false, lenient: false, charset: None }
    }

    /// The charset of the document, if that is not UTF-8. Text for ASCII is read as UTF-8 too.
    #[must_use]
    pub const fn charset(self, charset: Charset) -> Self {
        Self { charset: Some(charset), ..self }
    }

    /// See [`ParseOptions::allow_bidi_formatting`](crate::ParseOptions::allow_bidi_formatting).
    #[must_use]
    pub const fn allow_bidi_formatting(self, allow: bool) -> Self {
        Self { allow_bidi_formatting: allow, ..self }
    }

    /// Keeps an `&` that starts no reference, as HTML does, and [repairs](IriRef::repair) the result.
    #[must_use]
    pub const fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// The bytes to put in a document in `charset`, in text or in a quoted attribute. `&`, `'` and
    /// whatever the charset lacks become character references.
    ///
    /// ```
    /// use iri_core::{Charset, IriRef};
    ///
    /// let iri = IriRef::parse("/é?a&b")?;
    /// assert_eq!(iri.to_xml(Charset::US_ASCII)?, b"/&#xE9;?a&amp;b");
    /// assert_eq!(IriRef::from_xml(b"/&#xE9;?a&amp;b")?, iri);
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn to_xml(&self, charset: Charset) -> Result<Vec<u8>> {
        Vec::filled(|out| self.to_xml_into(charset, out))
    }

    /// Like [`to_xml`](Self::to_xml), into a buffer.
    pub fn to_xml_into(&self, charset: Charset, out: &mut Vec<u8>) -> Result {
        out.refill(|out| charset.put_encoded(out, &with_references(self.as_str(), charset)?))
    }
}

impl IriRef {
    /// Reads numeric character references and XML's five named ones, once, and parses the result.
    ///
    /// ```
    /// assert_eq!(iri_core::IriRef::from_xml(b"/caf&#xE9;?a&amp;b")?, "/café?a&b");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn from_xml(bytes: &[u8]) -> Result<IriRef> {
        Self::from_xml_with(bytes, FromXmlOptions::new())
    }

    /// Like [`from_xml`](Self::from_xml), with options.
    pub fn from_xml_with(bytes: &[u8], options: FromXmlOptions) -> Result<IriRef> {
        Self::filled(|out| Self::from_xml_into(bytes, options, out))
    }

    /// Like [`from_xml_with`](Self::from_xml_with), into a buffer.
    pub fn from_xml_into(bytes: &[u8], options: FromXmlOptions, out: &mut IriRef) -> Result {
        out.refill(|out| {
            match options.charset.filter(|charset| ![Charset::UTF_8, Charset::US_ASCII].contains(charset)) {
                Some(charset) => read(&charset.decode(bytes)?, options, out)
                    .map_err(|error| error.map_span(|span| charset.source_of(bytes, span))),
                None => read(as_utf8(bytes)?, options, out),
            }
        })
    }
}

fn read(text: &str, options: FromXmlOptions, out: &mut IriRef) -> Result {
    read_decoded(
        &without_references(text, options.lenient)?,
        options.lenient,
        options.allow_bidi_formatting,
        out,
    )
}

fn with_references(text: &str, charset: Charset) -> Result<String> {
    String::filled(|out| {
        text.chars().try_for_each(|c| match c {
            '&' => out.put("&amp;"),
            _ if c != '\'' && charset.holds(c) => out.put_char(c),
            _ => {
                out.make_room("&#x10FFFF;".len())?;
                _ = write!(out, "&#x{:X};", u32::from(c));
                Ok(())
            }
        })
    })
}

fn without_references(text: &str, lenient: bool) -> Result<Rewritten> {
    check_len(text.len())?;
    let mut decoded = Rewritten::default();
    let mut copied = 0;
    for (at, _) in text.match_indices('&') {
        let name_len = text[at + 1..].bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'#').count();
        let (name, rest) = text[at + 1..].split_at(name_len);
        let is_closed = rest.starts_with(';');
        let len = 1 + name_len + usize::from(is_closed);
        match xml_reference(name.as_bytes()).filter(|_| is_closed) {
            Some(c) => {
                decoded.keep(&text[copied..at])?;
                decoded.replace_with_char(len, c)?;
                copied = at + len;
            }
            None if lenient => {}
            None => return Err(Error::new(ErrorKind::InvalidCharacterReference, at..at + len)),
        }
    }
    decoded.keep(&text[copied..])?;
    Ok(decoded)
}

/// Not for users: the character of the reference `&name;`. It need not be one that XML allows.
#[doc(hidden)]
#[inline]
pub fn xml_reference(name: &[u8]) -> Option<char> {
    let number = |digits: &[u8], radix| {
        let append =
            |value: u32, &digit| value.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?);
        char::from_u32(digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())?)
    };
    match name {
        b"amp" => Some('&'),
        b"lt" => Some('<'),
        b"gt" => Some('>'),
        b"quot" => Some('"'),
        b"apos" => Some('\''),
        [b'#', b'x' | b'X', digits @ ..] => number(digits, 16),
        [b'#', digits @ ..] => number(digits, 10),
        _ => None,
    }
}
