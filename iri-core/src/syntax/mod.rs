//! Layer 3: bytes in, offsets out, in one pass and without allocating.
//!
//! The `vector` parser says yes to common shapes. Whatever it does not accept goes to the `scalar`
//! parser, which is the reference and the only source of errors. Where the first knows the place of a
//! fault, the second looks only there.

pub(crate) mod any;
pub(crate) mod fused;
pub(crate) mod host;
pub(crate) mod layout;
pub(crate) mod parts;
pub(crate) mod rule;
pub(crate) mod scalar;
mod server;
mod vector;

use crate::base::buffer::check_len;
use crate::base::error::Result;
use crate::scan::as_utf8;
use layout::Layout;
use parts::{ByteParts, Parts};
use rule::{ParseOptions, Rule};
use vector::Doubt;
pub(crate) use vector::common_text;
#[cfg(feature = "idna")]
pub(crate) use vector::web_scheme_end;

#[inline(always)]
pub(crate) fn parse(text: &str, options: ParseOptions) -> Result<Layout> {
    parse_either(text.as_bytes(), Some(text), options)
}

#[inline(always)]
pub(crate) fn parse_bytes(bytes: &[u8], options: ParseOptions) -> Result<(&str, Layout)> {
    let layout = layout_of(bytes, options.for_utf8())?;
    // SAFETY: under every other rule than `Bytes`, the parsers have checked for UTF-8.
    Ok((unsafe { str::from_utf8_unchecked(bytes) }, layout))
}

/// Checks for UTF-8 too, except under [`Rule::Bytes`].
#[inline(always)]
pub(crate) fn layout_of(bytes: &[u8], options: ParseOptions) -> Result<Layout> {
    parse_either(bytes, None, options)
}

/// `text` is `bytes`, where that is known to be UTF-8.
#[inline(always)]
fn parse_either(bytes: &[u8], text: Option<&str>, options: ParseOptions) -> Result<Layout> {
    if options.rule == Rule::RequestTarget
        && let Some(layout) = server::usual_target(bytes)
    {
        return Ok(layout);
    }
    let mut layout = Layout::default();
    match vector::recognize_common(bytes, text.is_none(), &mut layout) {
        Ok(()) if options.rule.admits(&layout, bytes) => {}
        verdict => parse_rare(bytes, text, options, verdict.err(), &mut layout)?,
    }
    Ok(layout.copied_by_edges())
}

#[inline(never)]
fn parse_rare(
    bytes: &[u8],
    text: Option<&str>,
    options: ParseOptions,
    doubt: Option<Doubt>,
    layout: &mut Layout,
) -> Result {
    if doubt == Some(Doubt::Unknown) {
        return parse_without_kernels(bytes, text, options, layout);
    }
    parse_with_kernels(bytes, text, options, doubt, layout)
}

/// Where a kernel may clear up the doubt, or the rule may not admit the text.
#[inline(never)]
fn parse_with_kernels(
    bytes: &[u8],
    text: Option<&str>,
    options: ParseOptions,
    doubt: Option<Doubt>,
    layout: &mut Layout,
) -> Result {
    let doubt =
        if doubt == Some(Doubt::Unusual) { vector::recognize_thoroughly(bytes, layout).err() } else { doubt };
    let is_admitted = options.rule.admits(layout, bytes);
    if doubt.is_none() && is_admitted {
        return Ok(());
    }
    if !options.rule.takes_only_references() {
        return parse_without_kernels(bytes, text, options, layout);
    }
    let text = text.map_or_else(|| as_utf8(bytes), Ok)?;
    if let Some(Doubt::OddAt(at)) = doubt
        && is_admitted
    {
        scalar::check_at(text, options, layout, at.into())?;
    }
    parse_without_kernels(bytes, Some(text), options, layout)
}

/// Without a kernel. It stands apart, so that a fault which a kernel has placed does not pay for this one's frame.
#[inline(never)]
fn parse_without_kernels(
    bytes: &[u8],
    text: Option<&str>,
    options: ParseOptions,
    layout: &mut Layout,
) -> Result {
    check_len(bytes.len())?;
    let text = || text.map_or_else(|| as_utf8(bytes), Ok);
    *layout = match options.rule {
        Rule::Bytes => any::split(bytes),
        Rule::Any => any::split(text()?.as_bytes()),
        Rule::RequestTarget => server::request_target(text()?, options)?,
        Rule::Authority => server::authority(text()?, options)?,
        _ => scalar::parse(text()?, options)?,
    };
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
#[doc(alias("is_valid", "can_parse"))]
#[inline]
pub fn validate(text: &str, options: impl Into<ParseOptions>) -> Result {
    parse(text, options.into()).map(drop)
}

/// Like [`validate`], and checks for UTF-8 in the same pass.
///
/// ```
/// use iri_core::{ErrorKind, Rule, validate_bytes};
///
/// assert_eq!(validate_bytes(b"s:\xFF", Rule::Iri).unwrap_err().kind(), ErrorKind::InvalidUtf8);
/// ```
#[inline]
pub fn validate_bytes(bytes: &[u8], options: impl Into<ParseOptions>) -> Result {
    layout_of(bytes, options.into()).map(drop)
}

/// The length of the scheme that `text` starts with, without its colon, or 0. Nothing after the colon is checked.
///
/// ```
/// assert_eq!(["urn:a b", "a/b:c", "urn"].map(iri_core::scheme_len), [3, 0, 0]);
/// ```
#[inline]
pub fn scheme_len(text: impl AsRef<[u8]>) -> usize {
    let bytes = text.as_ref();
    vector::web_scheme_end(bytes).unwrap_or_else(|| scalar::scheme_end(bytes)).saturating_sub(":".len())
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
    let layout = parse(text, options.into())?;
    // SAFETY: the parser's edges are in order, within the text, and beside ASCII delimiters.
    Ok(Parts::from_order(layout.usual_slices(text.as_bytes(), |span| unsafe { text.get_unchecked(span) })))
}

/// Like [`split`], and checks for UTF-8 in the same pass.
///
/// ```
/// use iri_core::{Rule, split_bytes};
///
/// assert_eq!(split_bytes(b"http://h:80/", Rule::Iri)?.port, Some("80"));
/// # Ok::<(), iri_core::Error>(())
/// ```
#[inline(always)]
pub fn split_bytes(bytes: &[u8], options: impl Into<ParseOptions>) -> Result<Parts<'_>> {
    let (text, layout) = parse_bytes(bytes, options.into())?;
    // SAFETY: the parser's edges are in order, within the text, and beside ASCII delimiters.
    Ok(Parts::from_order(layout.usual_slices(text.as_bytes(), |span| unsafe { text.get_unchecked(span) })))
}

impl<'a> ByteParts<'a> {
    /// Like [`split_bytes`], and under [`Rule::Bytes`] takes what is not UTF-8 too.
    ///
    /// ```
    /// use iri_core::{ByteParts, Rule};
    ///
    /// assert_eq!(ByteParts::split(b"file:///caf\xE9?q", Rule::Bytes)?.path, b"/caf\xE9");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[inline(always)]
    pub fn split(bytes: &'a [u8], options: impl Into<ParseOptions>) -> Result<Self> {
        let layout = layout_of(bytes, options.into())?;
        // SAFETY: the parser has just found this layout.
        Ok(unsafe { Self::at(bytes, &layout) })
    }

    /// # Safety
    /// A parser found `layout` for `bytes`.
    #[inline(always)]
    unsafe fn at(bytes: &'a [u8], layout: &Layout) -> Self {
        // SAFETY: a parser's edges are in order, and within the text.
        Self::from_order(layout.usual_slices(bytes, |span| unsafe { bytes.get_unchecked(span) }))
    }
}
