//! Parsing.

use core::slice;

use iri_core::{ByteParts, Found, IriRef, MAX_LEN, ParseOptions, SplitCaller};
use libc::{c_char, size_t};

use crate::guard::{caught, guarded};
use crate::status::{Blame, Failure, Outcome, report};
use crate::*;

/// The seven components, without their delimiters. An absent one differs from an empty one.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "IRI_PART_* describes each")]
pub struct iri_parts {
    pub scheme: iri_str,
    pub userinfo: iri_str,
    pub host: iri_str,
    pub port: iri_str,
    pub path: iri_str,
    pub query: iri_str,
    pub fragment: iri_str,
}

impl From<ByteParts<'_>> for iri_parts {
    #[inline(always)]
    fn from(parts: ByteParts<'_>) -> Self {
        Self {
            scheme: parts.scheme.into(),
            userinfo: parts.userinfo.into(),
            host: parts.host.into(),
            port: parts.port.into(),
            path: Some(parts.path).into(),
            query: parts.query.into(),
            fragment: parts.fragment.into(),
        }
    }
}

impl iri_parts {
    /// # Safety
    /// Each string is absent, or good for `'a`.
    pub(crate) unsafe fn read<'a>(&self, argument: u32) -> Outcome<ByteParts<'a>> {
        let read = |text: iri_str| {
            // SAFETY: the caller's promise.
            let bytes = unsafe { arguments::bytes(text.ptr, text.len, argument) };
            bytes.map(|bytes| (!text.ptr.is_null()).then_some(bytes))
        };
        Ok(ByteParts {
            scheme: read(self.scheme)?,
            userinfo: read(self.userinfo)?,
            host: read(self.host)?,
            port: read(self.port)?,
            path: read(self.path)?.unwrap_or_default(),
            query: read(self.query)?,
            fragment: read(self.fragment)?,
        })
    }
}

/// ==== Parsing ====
///
/// Checks text against `rule`, one of IRI_RULE_*, without allocating.
///
/// Errors, here and wherever text is parsed: IRI_ERR_INVALID_CHARACTER, _BIDI_FORMATTING,
/// _INVALID_ESCAPE, _MISSING_SCHEME, _INVALID_SCHEME, _UNEXPECTED_SCHEME, _UNEXPECTED_FRAGMENT,
/// _COLON_IN_FIRST_SEGMENT, _INVALID_IP_LITERAL and _INVALID_PORT. The two rules for servers can also give
/// IRI_ERR_MISSING_HOST.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_validate(
    text: *const c_char,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            iri_core::validate_bytes(arguments::bytes(text, len, 1)?, arguments::splitting_rule(rule, 3)?)
                .blame(1)
        })
    }
}

/// Checks `text` against `rule` and sets `out` to its components, without allocating. The components point into
/// `text`, and are valid as long as it is.
///
/// Errors: those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_split(
    out: *mut iri_parts,
    text: *const c_char,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    let takes_all_iris =
        matches!(rule, IRI_RULE_IRI | IRI_RULE_IRI_REFERENCE | IRI_RULE_ANY | IRI_RULE_BYTES);
    // SAFETY: the C contract, for pointers that are not NULL and a length within the limit.
    unsafe {
        if !takes_all_iris || out.is_null() || text.is_null() || len > MAX_LEN {
            return split_otherwise(out, text, len, rule, error);
        }
        let split = || SplitCall { out, error }.split(slice::from_raw_parts(text.cast(), len), rule);
        caught(split).unwrap_or_else(|| report(error, || Err(Failure::Panic)))
    }
}

/// Only [`iri_split`] makes one, under the C contract and with an `out` that is not NULL.
#[derive(Clone, Copy)]
struct SplitCall {
    out: *mut iri_parts,
    error: *mut iri_error,
}

impl SplitCaller for SplitCall {
    type Status = iri_status;

    #[inline(always)]
    fn needs_scheme(rule: u32) -> bool {
        rule == IRI_RULE_IRI
    }

    #[inline(always)]
    fn accept(self, found: Found<'_>) -> iri_status {
        // SAFETY: the C contract, and `out` is not NULL.
        unsafe {
            self.out.write(found.parts().into());
            report(self.error, || Ok(()))
        }
    }

    #[inline(always)]
    fn split_otherwise(self, bytes: &[u8], rule: u32) -> iri_status {
        // SAFETY: the C contract.
        unsafe { split_otherwise(self.out, bytes.as_ptr().cast(), bytes.len(), rule, self.error) }
    }
}

/// It stands apart, so that the usual call does not pay for its frame.
///
/// # Safety
/// The C contract.
#[inline(never)]
unsafe fn split_otherwise(
    out: *mut iri_parts,
    text: *const c_char,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    let text = if text.is_null() && len == 0 { c"".as_ptr() } else { text };
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            let out = arguments::non_null(out, 1)?;
            out.write(
                ByteParts::split(arguments::bytes(text, len, 2)?, arguments::splitting_rule(rule, 4)?)
                    .blame(2)?
                    .into(),
            );
            Ok(())
        })
    }
}

/// Returns the length of the scheme at the start of `text`, without its colon, or 0 if there is none. The text
/// may be any bytes, and nothing after the colon is checked. A Windows drive such as "C:" counts as a scheme of
/// length 1. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_scheme_len(text: *const c_char, len: size_t) -> size_t {
    // SAFETY: the C contract.
    guarded(0, || unsafe { arguments::bytes(text, len, 1) }.map_or(0, iri_core::scheme_len))
}

/// Checks `text` against `rule` and copies it, unchanged, into `out`. The exception is a LEIRI rule: a handle
/// holds only IRI references, so the text is then converted as by iri_from_leiri.
///
/// Errors: those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parse(
    out: *mut iri_ref,
    text: *const c_char,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::change(out, error, |out| {
            let (bytes, options) = (arguments::bytes(text, len, 2)?, arguments::validating_rule(rule, 4)?);
            if out.only_buffer_for(bytes).is_some_and(|only| copy_if_valid(bytes, rule, options, only)) {
                return Ok(());
            }
            out.write(|out| IriRef::parse_into(bytes, options, out).blame(2))
        })
    }
}

/// Leaves `out` as it is unless `bytes` are valid, and need no converting. It must have room for them.
#[cold]
fn copy_if_valid(bytes: &[u8], rule: u32, options: ParseOptions, out: &mut IriRef) -> bool {
    !matches!(rule & !IRI_ALLOW_BIDI_FORMATTING, IRI_RULE_LEIRI | IRI_RULE_LEIRI_REFERENCE)
        && IriRef::parse_bytes(bytes, options)
            .is_ok_and(|iri| iri.copy_into(out).is_ok() && out.to_c_str().is_ok())
}

/// Like iri_parse, for `len` code units of UTF-16 in the machine's byte order. An error's offset is in code
/// units.
///
/// Errors: IRI_ERR_UNPAIRED_SURROGATE, and those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parse_utf16(
    out: *mut iri_ref,
    text: *const u16,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            IriRef::parse_utf16_into(
                arguments::items(text, len, MAX_LEN, 2)?,
                arguments::validating_rule(rule, 4)?,
                out,
            )
            .blame(2)
        })
    }
}

/// Like iri_parse, for text in `charset`: a label of the WHATWG Encoding Standard, or NULL for
/// UTF-8. The text is never normalized, and an error's offset counts its own bytes.
///
/// Errors: IRI_ERR_UNKNOWN_CHARSET, _UNDECODABLE, _UNPAIRED_SURROGATE, and those of iri_validate.
#[cfg(feature = "full")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parse_charset(
    out: *mut iri_ref,
    text: *const c_char,
    len: size_t,
    rule: u32,
    charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            let (bytes, rule) = (arguments::bytes(text, len, 2)?, arguments::validating_rule(rule, 4)?);
            match arguments::charset(charset, 5)? {
                Some(charset) => IriRef::parse_charset_into(bytes, charset, rule, out).blame(2),
                None => IriRef::parse_into(bytes, rule, out).blame(2),
            }
        })
    }
}
