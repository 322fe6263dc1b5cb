//! References that borrow their text.

use core::ffi::c_void;
use core::slice;

use iri_core::{Found, IriRef, MAX_LEN, SplitCaller};
use libc::{c_char, size_t};

use crate::guard::caught;
use crate::status::{Blame, Failure, report};
use crate::stored::Header;
use crate::*;

/// One valid IRI reference that borrows its text. It may be copied, and is not freed. All zeros is the empty
/// reference. Since 0.1.2.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct iri_view {
    /// Private.
    pub reserved_pointers: [*const c_void; 2],
    /// Private.
    pub reserved: [u32; 8],
}

const _: () =
    assert!(size_of::<iri_view>() == size_of::<Header>() && align_of::<iri_view>() == align_of::<Header>());

/// ==== Views ====
///
/// A view lets every function that only reads a handle work on your own text, with no allocation and no copy.
/// It keeps a pointer to the text, which must stay unchanged for as long as the view is used.
///
/// ----
///
/// Checks `text` against `rule` and sets `out` to a view of it. Nothing is converted, so a LEIRI rule refuses
/// what only a LEIRI may hold. Since 0.1.2.
///
/// Errors: those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_view_parse(
    out: *mut iri_view,
    text: *const c_char,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract, for pointers that are not NULL and a length within the limit.
    unsafe {
        if !matches!(rule, IRI_RULE_IRI | IRI_RULE_IRI_REFERENCE)
            || out.is_null()
            || text.is_null()
            || len > MAX_LEN
        {
            return parse_otherwise(out, text, len, rule, error);
        }
        let parse = || ViewCall { out, error }.split(slice::from_raw_parts(text.cast(), len), rule);
        caught(parse).unwrap_or_else(|| report(error, || Err(Failure::Panic)))
    }
}

/// Only [`iri_view_parse`] makes one, under the C contract and with an `out` that is not NULL.
#[derive(Clone, Copy)]
struct ViewCall {
    out: *mut iri_view,
    error: *mut iri_error,
}

impl SplitCaller for ViewCall {
    type Status = iri_status;

    #[inline(always)]
    fn needs_scheme(rule: u32) -> bool {
        rule == IRI_RULE_IRI
    }

    #[inline(always)]
    fn accept(self, found: Found<'_>) -> iri_status {
        let (text, edges) = found.into_raw();
        // SAFETY: the C contract, `out` is not NULL, and the edges are those of the text.
        unsafe {
            self.out.cast::<Header>().write(Header::borrowing(IriRef::from_raw(text, edges)));
            report(self.error, || Ok(()))
        }
    }

    #[inline(always)]
    fn split_otherwise(self, bytes: &[u8], rule: u32) -> iri_status {
        // SAFETY: the C contract.
        unsafe { parse_otherwise(self.out, bytes.as_ptr().cast(), bytes.len(), rule, self.error) }
    }
}

/// It stands apart, so that the usual call does not pay for its frame.
///
/// # Safety
/// The C contract.
#[inline(never)]
unsafe fn parse_otherwise(
    out: *mut iri_view,
    text: *const c_char,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    let text = if text.is_null() && len == 0 { c"".as_ptr() } else { text };
    // SAFETY: the C contract, and a view has the layout of a header.
    unsafe {
        report(error, || {
            let (out, bytes) = (arguments::non_null(out, 1)?, arguments::bytes(text, len, 2)?);
            let iri = IriRef::parse_bytes(bytes, arguments::validating_rule(rule, 4)?).blame(2)?;
            out.cast::<Header>().write(Header::borrowing(iri));
            Ok(())
        })
    }
}

/// Returns a view of the text in `ref`, which is valid until `ref` is next modified or freed. For NULL it returns
/// the empty reference. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_view_of(r#ref: *const iri_ref) -> iri_view {
    // SAFETY: the C contract, and a view has the layout of a header.
    unsafe { core::mem::transmute(iri_ref::read(r#ref, 1).map_or(Header::EMPTY, Header::borrowing)) }
}

/// Returns a handle that reads `view`, for as long as that stays where it is. Do not modify or free the handle.
/// Strings obtained from it point into the borrowed text, so that of iri_text need not be NUL-terminated. Returns
/// NULL for NULL. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_view_handle(view: *const iri_view) -> *const iri_ref {
    // SAFETY: the C contract, and a view has the layout of a header.
    if unsafe { view.cast::<Header>().as_ref() }.is_some_and(Header::is_zeroed) {
        iri_empty()
    } else {
        view.cast()
    }
}
