//! The handles for references and for other results, and borrowed strings.

use alloc::string::String;
use alloc::vec::Vec;
use core::ptr;

use iri_core::IriRef;
use libc::{c_char, size_t};

use crate::guard::guarded;
use crate::slots::{Slots, free_handle, new_handle};
use crate::status::{Blame, Failure, NO_MEMORY, Outcome, report};
use crate::stored::{Header, Stored};
use crate::{arguments, iri_error, iri_status};

/// Owns one valid IRI reference.
#[derive(Debug)]
pub struct iri_ref {
    /// A pointer to it leads to a `Header`.
    _opaque: [u8; 0],
}

/// Owns a result that is not an IRI reference, such as decoded bytes or a file name.
#[derive(Debug, Default)]
pub struct iri_buf {
    /// A result ends in a NUL, which is not part of it.
    slots: Slots<Vec<u8>>,
}

/// A borrowed string. It has no NUL after it unless its function says so.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct iri_str {
    /// NULL when the string is absent, never when it is empty.
    pub ptr: *const c_char,
    /// The length in bytes.
    pub len: size_t,
}

impl iri_str {
    pub(crate) const ABSENT: Self = Self { ptr: ptr::null(), len: 0 };

    /// # Safety
    /// The string is absent, or good for `'a`.
    pub(crate) unsafe fn bytes<'a>(self) -> Option<&'a [u8]> {
        // SAFETY: the caller's promise.
        unsafe { crate::arguments::bytes(self.ptr, self.len, 0) }.ok()
    }

    /// Rust's empty slices may point nowhere; C gets an empty string that it can read.
    #[inline(always)]
    pub(crate) fn readable(bytes: &[u8]) -> Self {
        Self { ptr: if bytes.is_empty() { c"".as_ptr() } else { bytes.as_ptr().cast() }, len: bytes.len() }
    }
}

impl From<Option<&str>> for iri_str {
    #[inline(always)]
    fn from(text: Option<&str>) -> Self {
        text.map(str::as_bytes).into()
    }
}

impl From<Option<&[u8]>> for iri_str {
    #[inline(always)]
    fn from(text: Option<&[u8]>) -> Self {
        text.map_or(Self::ABSENT, |text| Self { ptr: text.as_ptr().cast(), len: text.len() })
    }
}

/// The address of a handle's slots, or NULL. It makes no reference.
macro_rules! slots_of {
    ($handle:expr) => {
        if $handle.is_null() { core::ptr::null_mut() } else { (&raw const (*$handle).slots).cast_mut() }
    };
}

pub(crate) use slots_of;

impl iri_ref {
    /// # Safety
    /// `handle` is NULL or live, and its value is not replaced for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn read<'a>(handle: *const Self, argument: u32) -> Outcome<IriRef<&'a str>> {
        // SAFETY: the caller's promise.
        unsafe { Ok(handle.cast::<Header>().as_ref().ok_or(Failure::InvalidArgument(argument))?.value()) }
    }

    /// The whole of a C function whose destination is a reference.
    ///
    /// # Safety
    /// As for [`Stored::write`] and [`report`], but `handle` may be NULL.
    #[inline(always)]
    pub(crate) unsafe fn write(
        handle: *mut Self,
        error: *mut iri_error,
        fill: impl FnOnce(&mut IriRef) -> Outcome,
    ) -> iri_status {
        // SAFETY: the caller's promise.
        unsafe { Self::change(handle, error, |stored| stored.write(fill)) }
    }

    /// Like [`write`](Self::write), for a function that has a shorter way for some results.
    ///
    /// # Safety
    /// As for [`report`].
    #[inline(always)]
    pub(crate) unsafe fn change(
        handle: *mut Self,
        error: *mut iri_error,
        change: impl FnOnce(Stored) -> Outcome,
    ) -> iri_status {
        // SAFETY: the caller's promise.
        unsafe { report(error, || change(Stored(arguments::non_null(handle, 1)?.cast()))) }
    }
}

impl iri_buf {
    /// The whole of a C function whose destination is a buffer.
    ///
    /// # Safety
    /// As for [`Slots::write`] and [`report`].
    pub(crate) unsafe fn write(
        handle: *mut Self,
        error: *mut iri_error,
        fill: impl FnOnce(&mut Vec<u8>) -> Outcome,
    ) -> iri_status {
        // SAFETY: the caller's promise.
        unsafe {
            report(error, || {
                Slots::write(slots_of!(handle), |out| {
                    fill(out)?;
                    out.try_reserve(1).map(|()| out.push(0)).map_err(|_| NO_MEMORY)
                })
            })
        }
    }

    /// Like [`write`](Self::write), for text that is made elsewhere. An absent one gives the empty string.
    ///
    /// # Safety
    /// As for [`write`](Self::write).
    #[cfg(feature = "full")]
    #[inline]
    pub(crate) unsafe fn write_optional<T: AsRef<str>>(
        handle: *mut Self,
        error: *mut iri_error,
        make: impl FnOnce() -> Outcome<Option<T>>,
    ) -> iri_status {
        let fill = |out: &mut Vec<u8>| {
            let text = make()?;
            let bytes = text.as_ref().map_or(&[][..], |text| text.as_ref().as_bytes());
            out.clear();
            out.try_reserve(bytes.len() + 1).map(|()| out.extend_from_slice(bytes)).map_err(|_| NO_MEMORY)
        };
        // SAFETY: the caller's promise.
        unsafe { Self::write(handle, error, fill) }
    }

    /// Like [`write`](Self::write), for a result that is text.
    ///
    /// # Safety
    /// As for [`write`](Self::write).
    pub(crate) unsafe fn write_text(
        handle: *mut Self,
        error: *mut iri_error,
        fill: impl FnOnce(&mut String) -> Outcome,
    ) -> iri_status {
        let fill_bytes = |out: &mut Vec<u8>| {
            out.clear();
            let mut text = String::from_utf8(core::mem::take(out)).unwrap_or_default();
            let outcome = fill(&mut text);
            *out = text.into_bytes();
            outcome
        };
        // SAFETY: the caller's promise.
        unsafe { Self::write(handle, error, fill_bytes) }
    }
}

/// ==== Handles ====
///
/// Returns a new handle that holds the empty reference, or NULL when out of memory. Free it with iri_free.
#[unsafe(no_mangle)]
pub extern "C" fn iri_new() -> *mut iri_ref {
    Stored::with_slots().cast()
}

/// Returns a static handle that holds the empty reference. Do not modify or free it.
#[unsafe(no_mangle)]
pub extern "C" fn iri_empty() -> *const iri_ref {
    ptr::from_ref::<Header>(const { &Header::EMPTY }).cast()
}

/// Frees the handle of a reference. Every string obtained from it becomes invalid. Does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_free(r#ref: *mut iri_ref) {
    if !r#ref.is_null() {
        // SAFETY: the C contract.
        unsafe { Stored(r#ref.cast()).free() }
    }
}

/// Copies the reference in `ref` to `out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_copy(
    out: *mut iri_ref,
    r#ref: *const iri_ref,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe { iri_ref::write(out, error, |out| iri_ref::read(r#ref, 2)?.copy_into(out).blame(2)) }
}

/// Returns a new handle that holds a copy of `ref` in a single allocation, with no memory to spare. This is the
/// cheapest way to keep a reference. Returns NULL when out of memory, or if `ref` is NULL. Free it with iri_free.
/// Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_clone(r#ref: *const iri_ref) -> *mut iri_ref {
    // SAFETY: the C contract.
    unsafe { iri_ref::read(r#ref, 1).map_or(ptr::null_mut(), Stored::with_copy).cast() }
}

/// Frees the spare memory that a handle keeps for its next result. It counts as modifying the handle, so strings
/// obtained from it become invalid. Does nothing for NULL. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_shrink_to_fit(r#ref: *mut iri_ref) {
    if !r#ref.is_null() {
        // SAFETY: the C contract.
        guarded((), || unsafe { Stored(r#ref.cast()).shrink() });
    }
}

/// Like iri_shrink_to_fit, but may move the handle, so that it and its text take a single allocation. As with
/// realloc, use the handle that it returns, and no longer `ref`. It cannot fail: when out of memory, or for NULL,
/// it returns `ref`. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_compact(r#ref: *mut iri_ref) -> *mut iri_ref {
    // SAFETY: the C contract.
    unsafe {
        if r#ref.is_null() || Stored(r#ref.cast()).is_compact() {
            return r#ref;
        }
        let compact = iri_clone(r#ref);
        if compact.is_null() {
            return r#ref;
        }
        iri_free(r#ref);
        compact
    }
}

/// Returns the text of `ref`. It is NUL-terminated, so `ptr` is also a C string, and it is valid until `ref` is
/// next modified or freed. `ptr` is NULL if `ref` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_text(r#ref: *const iri_ref) -> iri_str {
    guarded(iri_str::ABSENT, || {
        // SAFETY: the C contract.
        unsafe { iri_ref::read(r#ref, 1) }
            .map_or(iri_str::ABSENT, |iri| iri_str::readable(iri.as_str().as_bytes()))
    })
}

/// Returns a new, empty buffer, or NULL when out of memory. Free it with iri_buf_free.
#[unsafe(no_mangle)]
pub extern "C" fn iri_buf_new() -> *mut iri_buf {
    new_handle()
}

/// Frees a buffer. Every string obtained from it becomes invalid. Does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_buf_free(buf: *mut iri_buf) {
    // SAFETY: the C contract.
    unsafe { free_handle(buf) }
}

/// Returns the bytes in `buf`. They are NUL-terminated, but decoded data may also contain NUL bytes. They are
/// valid until `buf` is next modified or freed. `ptr` is NULL if `buf` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_buf_text(buf: *const iri_buf) -> iri_str {
    guarded(iri_str::ABSENT, || {
        // SAFETY: the C contract.
        let Ok(bytes) = (unsafe { Slots::read(slots_of!(buf), 1) }) else { return iri_str::ABSENT };
        iri_str { len: bytes.len().saturating_sub(1), ..iri_str::readable(bytes) }
    })
}
