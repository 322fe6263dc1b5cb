//! Layer 3: bytes in, offsets out, in one pass and without allocating.
//!
//! The `vector` parser says yes to common shapes. Whatever it does not accept goes to the `scalar`
//! parser, which is the reference and the only source of errors.

pub(crate) mod host;
pub(crate) mod layout;
pub(crate) mod parts;
pub(crate) mod rule;
pub(crate) mod scalar;
#[cfg(test)]
mod tests;
mod vector;

use crate::base::buffer::check_len;
use crate::base::error::{Result, as_utf8};
use layout::Layout;
use parts::Parts;
use rule::ParseOptions;

#[inline(always)]
pub(crate) fn parse(text: &str, options: ParseOptions) -> Result<Layout> {
    let mut layout = Layout::default();
    if !(vector::recognize_plain(text.as_bytes(), false, &mut layout)
        && options.rule.admits(&layout, text.as_bytes()))
    {
        parse_rare(text.as_bytes(), Some(text), options, &mut layout)?;
    }
    Ok(layout)
}

#[inline(always)]
pub(crate) fn parse_bytes(bytes: &[u8], options: ParseOptions) -> Result<(&str, Layout)> {
    let mut layout = Layout::default();
    if !(vector::recognize_plain(bytes, true, &mut layout) && options.rule.admits(&layout, bytes)) {
        parse_rare(bytes, None, options, &mut layout)?;
    }
    // SAFETY: both have checked for UTF-8.
    Ok((unsafe { str::from_utf8_unchecked(bytes) }, layout))
}

/// `text` is `bytes`, where that is known to be UTF-8.
#[inline(never)]
fn parse_rare(bytes: &[u8], text: Option<&str>, options: ParseOptions, layout: &mut Layout) -> Result {
    check_len(bytes.len())?;
    if !(vector::recognize_thoroughly(bytes, layout) && options.rule.admits(layout, bytes)) {
        *layout = scalar::parse(text.map_or_else(|| as_utf8(bytes), Ok)?, options)?;
    }
    Ok(())
}

/// Checks `text` against a rule of the grammar, without allocating.
///
/// ```
/// use iri_core::{Rule, validate};
///
/// assert!(validate("https://例え.jp/résumé", Rule::Iri).is_ok());
/// assert!(validate("https://例え.jp/résumé", Rule::Uri).is_err());
/// ```
#[inline]
pub fn validate(text: &str, options: impl Into<ParseOptions>) -> Result {
    parse(text, options.into()).map(drop)
}

/// Like [`validate`], and checks for UTF-8 in the same pass.
#[inline]
pub fn validate_bytes(bytes: &[u8], options: impl Into<ParseOptions>) -> Result {
    parse_bytes(bytes, options.into()).map(drop)
}

/// Checks `text` and gives its components, under any rule and without allocating.
///
/// ```
/// use iri_core::{Rule, split};
///
/// let parts = split("file:///My Documents?", Rule::Leiri)?;
/// assert_eq!((parts.host, parts.path, parts.query, parts.fragment), (Some(""), "/My Documents", Some(""), None));
/// # Ok::<(), iri_core::Error>(())
/// ```
#[inline]
pub fn split(text: &str, options: impl Into<ParseOptions>) -> Result<Parts<'_>> {
    parse(text, options.into()).map(|layout| layout.parts(text))
}

/// Like [`split`], and checks for UTF-8 in the same pass.
#[inline]
pub fn split_bytes(bytes: &[u8], options: impl Into<ParseOptions>) -> Result<Parts<'_>> {
    parse_bytes(bytes, options.into()).map(|(text, layout)| layout.parts(text))
}
