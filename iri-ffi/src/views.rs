//! References that borrow their text.

use core::ffi::c_void;

use iri_core::IriRef;
use libc::{c_char, size_t};

use crate::status::{Blame, report};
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
