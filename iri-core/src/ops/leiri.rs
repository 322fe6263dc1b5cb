//! Legacy Extended IRIs to IRIs (draft section 6.2).

use alloc::borrow::Cow;

use super::writer::compose;
use crate::base::buffer::Refill;
use crate::base::error::Result;
use crate::base::{chars, escapes};
use crate::scan::{self, Simd, dispatch};
use crate::syntax::rule::{ParseOptions, Rule};
use crate::syntax::{self, parts::Parts};
use crate::types::IriRef;

impl IriRef {
    /// Converts a LEIRI reference: escapes exactly the characters that an IRI may not hold at
    /// their place, and mends nothing else.
    ///
    /// ```
    /// use iri_core::IriRef;
    ///
    /// assert_eq!(IriRef::from_leiri("file:///My Documents/é")?, "file:///My%20Documents/é");
    /// assert!(IriRef::from_leiri("100%").is_err());
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn from_leiri(text: &str) -> Result<IriRef<Cow<'_, str>>> {
        match IriRef::parse(text) {
            Ok(iri) => Ok(iri.into()),
            Err(_) => Self::filled(|out| Self::from_leiri_into(text, out)).map(Into::into),
        }
    }

    /// Like [`from_leiri`](Self::from_leiri), into a buffer.
    pub fn from_leiri_into(text: &str, out: &mut IriRef) -> Result {
        Self::parse_into(text.as_bytes(), Rule::LeiriReference, out)
    }

    /// Checks `bytes` for UTF-8 and against a rule, and copies them into a buffer. Under a LEIRI
    /// rule, the copy is the conversion of [`from_leiri`](Self::from_leiri).
    #[inline(always)]
    pub fn parse_into(bytes: &[u8], options: impl Into<ParseOptions>, out: &mut IriRef) -> Result {
        let options = options.into();
        let needs_scheme = options.rule == Rule::Iri;
        if (needs_scheme || options.rule == Rule::IriReference)
            && out.has_room_to_copy(bytes.len())
            && dispatch!(copy_if_common(bytes: &[u8], needs_scheme: bool, out: &mut IriRef) -> bool)
        {
            return Ok(());
        }
        Self::parse_and_copy(bytes, options, out)
    }

    #[inline(never)]
    fn parse_and_copy(bytes: &[u8], options: ParseOptions, out: &mut IriRef) -> Result {
        let options = options.validating().inspect_err(|_| out.empty())?;
        let (text, layout) = syntax::parse_bytes(bytes, options).inspect_err(|_| out.empty())?;
        if options.rule.is_leiri() {
            convert(&layout.parts(text), out)
        } else {
            IriRef { text, layout }.copy_into(out)
        }
    }
}

#[inline(always)]
fn copy_if_common<S: Simd>(simd: S, bytes: &[u8], needs_scheme: bool, out: &mut IriRef) -> bool {
    let Some((text, layout)) = syntax::common_text(simd, bytes, needs_scheme) else { return false };
    out.text.clear();
    scan::append(simd, &mut out.text, text);
    out.layout = layout;
    true
}

#[inline(never)]
fn convert(parts: &Parts<'_>, out: &mut IriRef) -> Result {
    compose(out, parts, &mut |part, text, out| {
        escapes::put_text(out, text, |_, c| chars::URI.contains_ascii(c) || chars::is_international(c, part))
    })
}
