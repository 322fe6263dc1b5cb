//! Splitting for C, with the caller's own work compiled into the kernels.
//!
//! The components go from the masks straight to the caller's struct. Each step ends by calling the next, with
//! all arguments in registers, so the common case saves nothing for the rare one.

use super::layout::Layout;
use super::parts::ByteParts;
use super::vector::{common_layout, short_web_layout};
use crate::scan::{Simd, dispatch};

/// Not for users: a text that a kernel has accepted, with its layout.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Found<'a> {
    bytes: &'a [u8],
    layout: Layout,
}

impl<'a> Found<'a> {
    /// The components.
    #[inline(always)]
    pub fn parts(self) -> ByteParts<'a> {
        // SAFETY: a kernel found this layout.
        unsafe { ByteParts::at(self.bytes, &self.layout) }
    }

    /// The text and the edges of its components.
    #[inline(always)]
    pub fn into_raw(self) -> (&'a str, [u32; 6]) {
        // SAFETY: both kernels check for UTF-8.
        (unsafe { str::from_utf8_unchecked(self.bytes) }, self.layout.0)
    }
}

/// Not for users: what the C function does with the outcome of splitting. `Self` is its destination, and
/// should fit in two registers.
#[doc(hidden)]
pub trait SplitCaller: Copy {
    /// What the C function returns.
    type Status;

    /// Whether the rule with this number takes only a reference that has a scheme. It must take every IRI.
    fn needs_scheme(rule: u32) -> bool;

    /// The text is a valid IRI reference.
    fn accept(self, found: Found<'_>) -> Self::Status;

    /// No kernel could tell.
    fn split_otherwise(self, bytes: &[u8], rule: u32) -> Self::Status;

    /// Ends in one of the two.
    #[inline(always)]
    fn split(self, bytes: &[u8], rule: u32) -> Self::Status {
        let caller = self;
        dispatch!([C: SplitCaller] split_short(caller: C, bytes: &[u8], rule: u32) -> C::Status)
    }
}

#[inline(always)]
fn split_short<S: Simd, C: SplitCaller>(simd: S, caller: C, bytes: &[u8], rule: u32) -> C::Status {
    #[inline(never)]
    fn longer<C: SplitCaller>(caller: C, bytes: &[u8], rule: u32) -> C::Status {
        dispatch!([C: SplitCaller] split_common(caller: C, bytes: &[u8], rule: u32) -> C::Status)
    }
    match short_web_layout(simd, bytes) {
        Some(layout) => caller.accept(Found { bytes, layout }),
        None => longer(caller, bytes, rule),
    }
}

#[inline(always)]
fn split_common<S: Simd, C: SplitCaller>(simd: S, caller: C, bytes: &[u8], rule: u32) -> C::Status {
    match common_layout(simd, bytes, C::needs_scheme(rule)) {
        Some(layout) => caller.accept(Found { bytes, layout }),
        None => caller.split_otherwise(bytes, rule),
    }
}
