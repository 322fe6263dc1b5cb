//! Layer 1: characters, the names of the components, errors, and buffers that grow fallibly.

pub(crate) mod buffer;
pub(crate) mod chars;
pub(crate) mod error;
pub(crate) mod escapes;
pub(crate) mod fixed;
pub(crate) mod message;
pub(crate) mod part;
pub(crate) mod rewritten;

/// Where `slice`, which is a part of `text`, starts in it.
#[inline]
pub(crate) fn offset_in(text: &str, slice: &str) -> usize {
    slice.as_ptr().addr() - text.as_ptr().addr()
}
