//! Operations from text to text, which make no value of their arguments, and can work in the caller's memory.

use alloc::string::String;
use core::cell::Cell;
use core::mem::MaybeUninit;

use super::encode::{DecodeOptions, EncodeOptions, put_encoded};
use super::normalize::{self, NormalizeOptions};
use super::relativize::{self, RelativizeOptions};
use super::resolve::{self, ResolveOptions, check_base};
use super::to_uri::{self, ToUriOptions};
use super::{compare, join};
use crate::base::buffer::{Refill, check_len};
use crate::base::chars;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::escapes::{self, ESCAPE_LEN};
use crate::base::fixed::FixedBuffer;
use crate::base::part::Part;
use crate::base::sink::TextSink;
use crate::scan::{SLACK, append_to};
use crate::syntax::layout::Layout;
use crate::syntax::parts::ByteParts;
use crate::syntax::{self, rule::ParseOptions};
use crate::types::Split;

/// Where a function whose name ends in `_text` puts its result: in a [`FixedBuffer`], or in a
/// `String`, which grows. The result replaces what was there.
pub trait Destination: sealed::Fill {}

impl Destination for FixedBuffer<'_> {}
impl Destination for String {}

mod sealed {
    use super::*;

    pub trait Fill {
        /// The rule for a text whose bytes are to stand in this destination.
        fn rule(&self, options: ParseOptions) -> ParseOptions;

        fn fill(&mut self, guess: usize, write: impl FnMut(&mut TextSink<'_>) -> Result) -> Result;
    }

    impl Fill for FixedBuffer<'_> {
        #[inline(always)]
        fn rule(&self, options: ParseOptions) -> ParseOptions {
            options
        }

        #[inline(always)]
        fn fill(&mut self, _: usize, write: impl FnMut(&mut TextSink<'_>) -> Result) -> Result {
            self.refill(write)
        }
    }

    impl Fill for String {
        #[inline(always)]
        fn rule(&self, options: ParseOptions) -> ParseOptions {
            options.for_utf8()
        }

        #[inline(always)]
        fn fill(&mut self, guess: usize, write: impl FnMut(&mut TextSink<'_>) -> Result) -> Result {
            self.refill(|out| append_to(out, guess.min(crate::MAX_LEN) + SLACK, write))
        }
    }
}

#[inline(always)]
fn split(text: &[u8], rule: ParseOptions) -> Result<Split<'_>> {
    syntax::layout_of(text, rule.beyond_splitting()?).map(|layout| Split { text, layout })
}

#[inline(always)]
fn split_base(bytes: &[u8], rule: ParseOptions, may_be_relative: bool) -> Result<Split<'_>> {
    let base = split(bytes, rule.for_base()).map_err(Error::in_base)?;
    check_base(&base.layout, may_be_relative).map(|()| base)
}

/// Resolves `text`, which must match `rule`, against `base`, which may hold the same characters.
///
/// Under [`Rule::Any`](crate::Rule::Any) and the LEIRI rules, what no IRI may hold stays as it is.
/// [`Error::is_in_base`] tells which text an error is in.
///
/// ```
/// use iri_core::{ResolveOptions, Rule, resolve_text};
///
/// let mut out = String::new();
/// resolve_text("http://h/a/b", "c.xml#p(/t[1])", Rule::Any, ResolveOptions::new(), &mut out)?;
/// assert_eq!(out, "http://h/a/c.xml#p(/t[1])");
/// # Ok::<(), iri_core::Error>(())
/// ```
#[inline(always)]
pub fn resolve_text(
    base: impl AsRef<[u8]>,
    text: impl AsRef<[u8]>,
    rule: impl Into<ParseOptions>,
    options: ResolveOptions,
    out: &mut impl Destination,
) -> Result {
    let (base, text, rule) = (base.as_ref(), text.as_ref(), out.rule(rule.into()));
    out.fill(
        base.len().saturating_add(text.len()),
        #[inline(always)]
        |out| {
            resolve::write(
                &split_base(base, rule, options.relative_base)?,
                &split(text, rule)?,
                out,
                &mut Layout::default(),
            )
        },
    )
}

/// The reference that leads from `base` to `target`, which are taken as [`resolve_text`] takes its texts.
///
/// ```
/// use iri_core::{RelativizeStyle, Rule, relativize_text};
///
/// let mut out = String::new();
/// relativize_text("http://h/a/b", "http://h/a/c d", Rule::Any, RelativizeStyle::Path, &mut out)?;
/// assert_eq!(out, "c d");
/// # Ok::<(), iri_core::Error>(())
/// ```
#[inline]
pub fn relativize_text(
    base: impl AsRef<[u8]>,
    target: impl AsRef<[u8]>,
    rule: impl Into<ParseOptions>,
    options: impl Into<RelativizeOptions>,
    out: &mut impl Destination,
) -> Result {
    let (base, target, rule, options) =
        (base.as_ref(), target.as_ref(), out.rule(rule.into()), options.into());
    out.fill(target.len(), |out| {
        let base = split_base(base, rule, options.relative_base)?;
        relativize::write(&base, &split(target, rule)?, options, out, &mut Layout::default())
    })
}

/// The `syntax` normal form of `text`, which must match `rule`. Any other level is refused.
///
/// A LEIRI gives the form of its IRI. Under [`Rule::Any`](crate::Rule::Any), invalid ASCII stays as it is.
///
/// ```
/// use iri_core::{NormalizeOptions, Rule, normalize_text};
///
/// let mut out = String::new();
/// normalize_text("HTTP://H/a/../%7e", Rule::Iri, NormalizeOptions::new(), &mut out)?;
/// assert_eq!(out, "http://h/~");
/// # Ok::<(), iri_core::Error>(())
/// ```
#[inline]
pub fn normalize_text(
    text: impl AsRef<[u8]>,
    rule: impl Into<ParseOptions>,
    options: NormalizeOptions,
    out: &mut impl Destination,
) -> Result {
    let (text, rule) = (text.as_ref(), out.rule(rule.into()));
    out.fill(text.len(), |out| normalize::write(&split(text, rule)?, options, rule.rule.is_leiri(), out))
}

/// The URI of `text`, which must match `rule`. It allocates only for Punycode and for a query in a legacy charset.
///
/// Under [`Rule::Any`](crate::Rule::Any) and the LEIRI rules, the ASCII that no URI may hold is escaped too.
/// Unlike [`text_to_uri`](crate::text_to_uri), this reads the components, so it can convert the host.
///
/// ```
/// use iri_core::{Rule, ToUriOptions, to_uri_text};
///
/// let mut out = String::new();
/// to_uri_text("http://h/résumé", Rule::Iri, ToUriOptions::new(), &mut out)?;
/// assert_eq!(out, "http://h/r%C3%A9sum%C3%A9");
/// # Ok::<(), iri_core::Error>(())
/// ```
#[inline(always)]
pub fn to_uri_text(
    text: impl AsRef<[u8]>,
    rule: impl Into<ParseOptions>,
    options: impl Into<ToUriOptions>,
    out: &mut impl Destination,
) -> Result {
    let (text, rule, options) = (text.as_ref(), rule.into(), options.into());
    out.fill(
        text.len(),
        #[inline(always)]
        |out| to_uri::write(&split(text, rule)?, rule.rule, options, out),
    )
}

/// The text that [`split`](crate::split) would take apart into `parts` under `rule`.
///
/// Each component is taken as [`Edit::Set`](crate::Edit::Set) takes it, with escapes for what `rule` does not allow there.
/// Under [`Rule::Any`](crate::Rule::Any) nothing is escaped, and a delimiter that would end its component is an error.
/// The span of an error is in the component that it names.
///
/// ```
/// use iri_core::{Parts, Rule, build_text, split};
///
/// let (parts, mut out) = (split("http://h/a b?100%", Rule::Any)?, String::new());
/// build_text(Parts { host: Some("example.org"), ..parts }, Rule::Any, &mut out)?;
/// assert_eq!(out, "http://example.org/a b?100%");
/// # Ok::<(), iri_core::Error>(())
/// ```
pub fn build_text<'a>(
    parts: impl Into<ByteParts<'a>>,
    rule: impl Into<ParseOptions>,
    out: &mut impl Destination,
) -> Result {
    let (parts, rule) = (parts.into(), out.rule(rule.into()));
    out.fill(parts.path.len(), |out| join::write(&parts, rule.beyond_splitting()?, out))
}

/// [`Iri::is_under`](crate::Iri::is_under) for texts, which it takes as [`resolve_text`] does, with `root` as the base.
///
/// ```
/// use iri_core::{Rule, is_under_text};
///
/// assert!(is_under_text("file:///My Files/a/b", "file:///My%20Files/", Rule::Any)?);
/// # Ok::<(), iri_core::Error>(())
/// ```
pub fn is_under_text(
    text: impl AsRef<[u8]>,
    root: impl AsRef<[u8]>,
    rule: impl Into<ParseOptions>,
) -> Result<bool> {
    let rule = rule.into();
    let (text, root) = (split(text.as_ref(), rule)?, split_base(root.as_ref(), rule, false)?);
    if !text.layout.has_scheme() {
        return Err(Error::new(ErrorKind::MissingScheme, 0..0).with_part(Part::Scheme));
    }
    Ok(compare::is_under(&text.byte_parts(), &root.byte_parts()))
}

/// Escapes every byte of `data` but the `unreserved` ones and the ASCII in `keep`, whatever place it is for.
///
/// ```
/// let mut out = String::new();
/// iri_core::escape_text("a/é (1)", "/", &mut out)?;
/// assert_eq!(out, "a/%C3%A9%20%281%29");
/// # Ok::<(), iri_core::Error>(())
/// ```
#[doc(alias("uriEscapeA", "curl_easy_escape", "quote"))]
pub fn escape_text(data: impl AsRef<[u8]>, keep: impl AsRef<[u8]>, out: &mut impl Destination) -> Result {
    let kept = keep.as_ref().iter().filter(|byte| byte.is_ascii());
    let (data, raw) = (data.as_ref(), kept.fold(chars::UNRESERVED, |raw, &byte| raw.with(&[byte])));
    out.fill(data.len(), |out| check_len(data.len()).and_then(|()| escapes::put_bytes_by(out, data, &raw)))
}

/// [`encode`](crate::encode), into the caller's memory.
///
/// ```
/// use iri_core::{FixedBuffer, Place, encode_text};
///
/// let mut memory = [0; 16];
/// let mut out = FixedBuffer::new(&mut memory);
/// encode_text(b"a&b", Place::QueryValue, &mut out)?;
/// assert_eq!(out.as_bytes(), b"a%26b");
/// # Ok::<(), iri_core::Error>(())
/// ```
pub fn encode_text(data: &[u8], options: impl Into<EncodeOptions>, out: &mut FixedBuffer<'_>) -> Result {
    let options = options.into();
    out.refill(|out| put_encoded(out, data, options))
}

/// [`decode_with`](crate::decode_with), into the caller's memory.
///
/// ```
/// use iri_core::{DecodeOptions, FixedBuffer, decode_text};
///
/// let mut memory = [0; 16];
/// let mut out = FixedBuffer::new(&mut memory);
/// decode_text("a+%26", DecodeOptions::new().form(true), &mut out)?;
/// assert_eq!(out.as_bytes(), b"a &");
/// # Ok::<(), iri_core::Error>(())
/// ```
pub fn decode_text(text: &str, options: DecodeOptions, out: &mut FixedBuffer<'_>) -> Result {
    out.refill(|out| options.decode(text.as_bytes(), |bytes| _ = out.put_bytes(bytes)))
}

/// Not for users: [`decode_bytes_into`](crate::decode_bytes_into) for C's arrays.
#[doc(hidden)]
pub fn decode_bytes_text(text: &[u8], options: DecodeOptions, out: &mut FixedBuffer<'_>) -> Result {
    out.refill(|out| options.decode(options.checked(text)?, |bytes| _ = out.put_bytes(bytes)))
}

/// Not for users: [`decode_text`] for C, where `out` may overlap the text. That has been checked, and the result fills `out`.
#[doc(hidden)]
pub fn decode_overlapping(text: &[Cell<u8>], options: DecodeOptions, out: &[Cell<MaybeUninit<u8>>]) {
    /// Each decoded byte, with the offset after its text.
    fn decoded(text: &[Cell<u8>], options: DecodeOptions) -> impl Iterator<Item = (u8, usize)> {
        let mut at = 0;
        core::iter::from_fn(move || {
            let window: [u8; ESCAPE_LEN] = core::array::from_fn(|i| text.get(at + i).map_or(0, Cell::get));
            let (byte, len) = options.first_byte(&window).filter(|_| at < text.len())?;
            at += len;
            Some((byte, at))
        })
    }
    let write = |text| {
        out.iter().zip(decoded(text, options)).for_each(|(to, (byte, _))| to.set(MaybeUninit::new(byte)))
    };
    // Writing must not overtake reading. So where `out` starts within the text, what lies beyond
    // that point goes first, to the start of `out`, and is then moved up.
    let ahead = out.as_ptr().addr().saturating_sub(text.as_ptr().addr());
    let straddling = decoded(text, options).enumerate().find(|&(_, (_, end))| ahead > 0 && end > ahead);
    let Some((index, (byte, end))) = straddling else { return write(text) };
    write(&text[end..]);
    (index + 1..out.len()).rev().for_each(|at| out[at].set(out[at - index - 1].get()));
    for (to, (byte, _)) in out[..index].iter().zip(decoded(&text[..ahead], options)) {
        to.set(MaybeUninit::new(byte));
    }
    out[index].set(MaybeUninit::new(byte));
}
