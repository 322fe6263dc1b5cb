//! Layer 1: characters, the names of the components, errors, and buffers that grow fallibly.

pub(crate) mod buffer;
pub(crate) mod chars;
pub(crate) mod drive;
pub(crate) mod error;
pub(crate) mod escapes;
pub(crate) mod fixed;
pub(crate) mod message;
pub(crate) mod names;
pub(crate) mod part;
#[cfg(feature = "idna")]
pub(crate) mod punycode;
pub(crate) mod rewritten;
pub(crate) mod schemes;
pub(crate) mod sink;

/// Where `slice`, which is a part of `text`, starts in it.
#[inline]
pub(crate) fn offset_in(text: &(impl AsRef<[u8]> + ?Sized), slice: &(impl AsRef<[u8]> + ?Sized)) -> usize {
    slice.as_ref().as_ptr().addr() - text.as_ref().as_ptr().addr()
}

/// `str::split` at an ASCII byte, without the searcher that costs more than a short piece does.
#[cfg(feature = "lint")]
#[inline]
pub(crate) fn split_at_each(text: &str, delimiter: u8) -> impl Iterator<Item = &str> {
    let mut start = 0;
    text.as_bytes().split(move |&byte| byte == delimiter).map(move |piece| {
        start += piece.len() + 1;
        &text[start - piece.len() - 1..start - 1]
    })
}
