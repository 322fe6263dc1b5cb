//! IRIs in Turtle, N-Triples and SPARQL, which write characters as `\u00E9` or `\U0001F989`.

use super::repair::RepairOptions;
use crate::base::buffer::{Refill, check_len};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::rewritten::Rewritten;
use crate::syntax::rule::{ParseOptions, Rule};
use crate::types::IriRef;

/// Options for reading a reference from Turtle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FromTurtleOptions {
    allow_bidi_formatting: bool,
    lenient: bool,
}

impl FromTurtleOptions {
    /// The defaults: each backslash must start an escape, and the result must be valid.
    pub const fn new() -> Self {
        Self { allow_bidi_formatting: false, lenient: false }
    }

    /// See [`ParseOptions::allow_bidi_formatting`]. RDF does allow these characters.
    #[must_use]
    pub const fn allow_bidi_formatting(self, allow: bool) -> Self {
        Self { allow_bidi_formatting: allow, ..self }
    }

    /// Joins the escapes of a surrogate pair, keeps a backslash that starts no escape, and
    /// [repairs](IriRef::repair) the result.
    #[must_use]
    pub const fn lenient(self, lenient: bool) -> Self {
        Self { lenient, ..self }
    }
}

impl IriRef {
    /// Decodes, once, the `\u` and `\U` escapes of what stands between `<` and `>`, and parses the result.
    ///
    /// ```
    /// assert_eq!(iri_core::IriRef::from_turtle(r"http://h/caf\u00E9")?, "http://h/café");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn from_turtle(text: &str) -> Result<IriRef> {
        Self::from_turtle_with(text, FromTurtleOptions::new())
    }

    /// Like [`from_turtle`](Self::from_turtle), with options.
    pub fn from_turtle_with(text: &str, options: FromTurtleOptions) -> Result<IriRef> {
        Self::filled(|out| Self::from_turtle_into(text, options, out))
    }

    /// Like [`from_turtle_with`](Self::from_turtle_with), into a buffer.
    pub fn from_turtle_into(text: &str, options: FromTurtleOptions, out: &mut IriRef) -> Result {
        out.refill(|out| {
            read_decoded(
                &without_turtle_escapes(text, options.lenient)?,
                options.lenient,
                options.allow_bidi_formatting,
                out,
            )
        })
    }
}

/// Parses or repairs what a document's escapes stood for. An error's span is in the document's text.
pub(super) fn read_decoded(
    unescaped: &Rewritten,
    lenient: bool,
    allow_bidi_formatting: bool,
    out: &mut IriRef,
) -> Result {
    let outcome = if lenient {
        IriRef::repair_into(
            unescaped.as_str(),
            RepairOptions::new().allow_bidi_formatting(allow_bidi_formatting),
            out,
        )
    } else {
        let options = ParseOptions::new(Rule::IriReference).allow_bidi_formatting(allow_bidi_formatting);
        IriRef::parse_into(unescaped.as_str().as_bytes(), options, out)
    };
    outcome.map_err(|error| error.map_span(|span| unescaped.source_of(span)))
}

/// Not for users: the decoding of [`IriRef::from_turtle`] alone.
#[doc(hidden)]
pub fn without_turtle_escapes(text: &str, lenient: bool) -> Result<Rewritten> {
    check_len(text.len())?;
    let (mut unescaped, mut copied) = (Rewritten::default(), 0);
    for (at, _) in text.match_indices('\\') {
        if at < copied {
            continue;
        }
        let rest = &text.as_bytes()[at..];
        match turtle_escape_at(rest).or_else(|| surrogate_pair_at(rest).filter(|_| lenient)) {
            Some((c, len)) => {
                unescaped.keep(&text[copied..at])?;
                unescaped.replace_with_char(len, c)?;
                copied = at + len;
            }
            None if lenient => {}
            None => {
                return Err(Error::new(
                    ErrorKind::InvalidUnicodeEscape,
                    at..at + escape_at(rest).map_or(1, |(_, len)| len),
                ));
            }
        }
    }
    unescaped.keep(&text[copied..]).map(|()| unescaped)
}

/// Not for users: the character and the length of the `\u` or `\U` escape that `text` starts with.
#[doc(hidden)]
#[inline]
pub fn turtle_escape_at(text: &[u8]) -> Option<(char, usize)> {
    escape_at(text).and_then(|(value, len)| Some((char::from_u32(value)?, len)))
}

/// The number and the length of the escape that `text` starts with.
fn escape_at(text: &[u8]) -> Option<(u32, usize)> {
    let digits = match text {
        [b'\\', b'u', rest @ ..] => rest.get(..4)?,
        [b'\\', b'U', rest @ ..] => rest.get(..8)?,
        _ => return None,
    };
    let value =
        digits.iter().try_fold(0, |value, &digit| Some(value << 4 | char::from(digit).to_digit(16)?))?;
    Some((value, digits.len() + 2))
}

fn surrogate_pair_at(text: &[u8]) -> Option<(char, usize)> {
    let (high, high_len) = escape_at(text)?;
    let (low, low_len) = escape_at(&text[high_len..])?;
    let c = char::decode_utf16([u16::try_from(high).ok()?, u16::try_from(low).ok()?]).next()?.ok()?;
    Some((c, high_len + low_len))
}
