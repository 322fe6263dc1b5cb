//! Not for users: what C's handles need, to keep a reference in memory of their own.

use super::IriRef;
use crate::scan;
use crate::syntax::layout::Layout;

impl<S: AsRef<str>> IriRef<S> {
    /// The text and the edges of its components.
    #[doc(hidden)]
    #[inline(always)]
    pub fn as_raw(&self) -> (&str, &[u32; 6]) {
        (self.as_str(), &self.layout.0)
    }
}

impl<'a> IriRef<&'a str> {
    /// # Safety
    /// [`as_raw`](Self::as_raw) gave these edges for an equal text, or for one that a fragment made longer.
    #[doc(hidden)]
    #[inline(always)]
    pub unsafe fn from_raw(text: &'a str, edges: [u32; 6]) -> Self {
        Self { text, layout: Layout(edges) }
    }
}

impl IriRef {
    /// Whether copying a text of this length into the buffer needs no allocation.
    #[doc(hidden)]
    #[inline(always)]
    pub fn has_room_to_copy(&self, len: usize) -> bool {
        self.capacity() >= len + scan::SLACK
    }

    /// # Safety
    /// `len` is from [`len_after_cut`](Self::len_after_cut).
    #[doc(hidden)]
    #[inline(always)]
    pub unsafe fn cut_to(&mut self, len: usize) {
        self.text.truncate(len);
    }

    /// [`shrink_to_fit`](Self::shrink_to_fit), but with room for the NUL of a C string.
    #[doc(hidden)]
    pub fn shrink_for_c(&mut self) {
        self.text.shrink_to(self.text.len() + 1);
    }
}
