//! What is inside an `iri_ref` and an `iri_view`: a header, and for a handle the *tail* of its allocation.
//!
//! | Made by | The tail holds | The value is |
//! |---|---|---|
//! | `iri_new` | slots | in the slots |
//! | `iri_clone` | the text | in the header, until a change gives it slots of their own |
//! | `iri_view_parse` | | in the header, with a borrowed text |

use alloc::alloc::{Layout, alloc, dealloc};
use core::ptr::null_mut;
use core::slice;

use iri_core::{Edit, IriRef};

use crate::slots::{Slots, free_handle, new_handle};
use crate::status::{Blame, NO_MEMORY, Outcome};

/// The narrow fields keep it small, and fit because of `MAX_LEN`.
#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct Header {
    /// If this is NULL, the value is in the slots.
    text: *mut u8,
    slots: *mut Slots<IriRef>,
    len: u32,
    edges: [u32; 6],
    tail_len: u32,
}

impl Header {
    pub(crate) const EMPTY: Self =
        Self { slots: null_mut(), text: c"".as_ptr().cast_mut().cast(), len: 0, edges: [0; 6], tail_len: 0 };

    #[inline(always)]
    pub(crate) fn borrowing(iri: IriRef<&str>) -> Self {
        let (text, &edges) = iri.as_raw();
        Self { text: text.as_ptr().cast_mut(), len: text.len() as u32, edges, ..Self::EMPTY }
    }

    #[inline(always)]
    pub(crate) fn is_zeroed(&self) -> bool {
        self.text.is_null() && self.slots.is_null()
    }

    /// # Safety
    /// The text is not changed or freed for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn value<'a>(&self) -> IriRef<&'a str> {
        // SAFETY: the caller's promise. A header has slots, or the text and the edges of one reference.
        unsafe {
            let (text, edges) = match self.text.is_null() {
                true => Slots::current(self.slots).as_raw(),
                false => (
                    str::from_utf8_unchecked(slice::from_raw_parts(self.text, self.len as usize)),
                    &self.edges,
                ),
            };
            IriRef::from_raw(text, *edges)
        }
    }
}

/// The address of a handle, which is not NULL and not a view's. Each method needs the handle to be live and used
/// by no other thread.
#[derive(Clone, Copy)]
pub(crate) struct Stored(pub(crate) *mut Header);

impl Stored {
    #[inline(always)]
    fn layout(tail_len: u32) -> Layout {
        // SAFETY: a tail holds at most `MAX_LEN` and a NUL, so the size is far below `isize::MAX`.
        unsafe {
            Layout::from_size_align_unchecked(size_of::<Header>() + tail_len as usize, align_of::<Header>())
        }
    }

    /// A new handle whose tail `fill` writes, or NULL.
    #[inline(always)]
    fn allocate(tail_len: usize, fill: impl FnOnce(*mut u8) -> Header) -> *mut Header {
        let tail_len = tail_len as u32;
        // SAFETY: the layout is not empty, and the memory is written only where there is some.
        unsafe {
            let header = alloc(Self::layout(tail_len)).cast::<Header>();
            if !header.is_null() {
                header.write(Header { tail_len, ..fill(header.add(1).cast()) });
            }
            header
        }
    }

    /// A new handle for results to be written to, or NULL.
    #[inline(always)]
    pub(crate) fn with_slots() -> *mut Header {
        const { assert!(align_of::<Slots<IriRef>>() <= align_of::<Header>()) };
        Self::allocate(size_of::<Slots<IriRef>>(), |tail| {
            let slots = tail.cast::<Slots<IriRef>>();
            // SAFETY: the tail has the size and the alignment.
            unsafe { slots.write(Slots::default()) };
            Header { text: null_mut(), slots, ..Header::EMPTY }
        })
    }

    /// A new handle with a copy of `iri` in its tail, or NULL.
    #[inline(always)]
    pub(crate) fn with_copy(iri: IriRef<&str>) -> *mut Header {
        let header = Header::borrowing(iri);
        let len = header.len as usize;
        Self::allocate(len + 1, |text| {
            // SAFETY: the tail has room for the text and a NUL.
            unsafe {
                text.copy_from_nonoverlapping(header.text, len);
                text.add(len).write(0);
            }
            Header { text, ..header }
        })
    }

    /// # Safety
    /// The handle is not used again.
    #[inline(always)]
    pub(crate) unsafe fn free(self) {
        // SAFETY: the caller's promise. Slots that are not in the tail come from `new_handle`.
        unsafe {
            let Header { slots, tail_len, .. } = *self.0;
            if slots == self.0.add(1).cast() {
                slots.drop_in_place()
            } else {
                free_handle(slots)
            }
            dealloc(self.0.cast(), Self::layout(tail_len));
        }
    }

    /// Whether this is a single allocation, with too little unused to be worth moving.
    ///
    /// # Safety
    /// See the type.
    #[inline(always)]
    pub(crate) unsafe fn is_compact(self) -> bool {
        const TOLERATED: u32 = 16;
        // SAFETY: the caller's promise.
        let Header { slots, len, tail_len, .. } = unsafe { *self.0 };
        slots.is_null() && tail_len - (len + 1) <= TOLERATED
    }

    /// # Safety
    /// As for [`Slots::write`].
    #[inline(always)]
    pub(crate) unsafe fn write(self, fill: impl FnOnce(&mut IriRef) -> Outcome) -> Outcome {
        // SAFETY: the caller's promise. A value in the header stays there for `fill` to read.
        unsafe {
            if (*self.0).slots.is_null() {
                self.add_slots()?;
            }
            Slots::write((*self.0).slots, |out| {
                fill(out)?;
                out.to_c_str().map(drop).blame(0)
            })?;
            (*self.0).text = null_mut();
        }
        Ok(())
    }

    /// They get room for a small edit of the text in the tail, so that most need not grow.
    ///
    /// # Safety
    /// See the type.
    #[cold]
    unsafe fn add_slots(self) -> Outcome {
        const ROOM_FOR_EDIT: usize = 32;
        let slots = new_handle::<Slots<IriRef>>();
        // SAFETY: the caller's promise, and nothing else has the new slots.
        unsafe {
            slots.as_mut().ok_or(NO_MEMORY)?.prepare_spare((*self.0).len as usize + ROOM_FOR_EDIT);
            (*self.0).slots = slots;
        }
        Ok(())
    }

    /// The value of a handle that has been written just once, if `text` can be copied there. Programs that copy one
    /// text after another into a handle then need no spare.
    ///
    /// # Safety
    /// Nothing but `text` is borrowed from the handle for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn only_buffer_for<'a>(self, text: &[u8]) -> Option<&'a mut IriRef> {
        // SAFETY: the caller's promise, and `text` is not in the buffer that is handed out.
        unsafe {
            let slots = (*self.0).slots;
            let value = Slots::read(slots, 0).ok().filter(|_| !Slots::has_spare(slots))?;
            let is_within =
                text.as_ptr().addr().wrapping_sub(value.as_str().as_ptr().addr()) < value.capacity();
            (value.has_room_to_copy(text.len()) && !is_within).then(|| (*slots).value_mut())
        }
    }

    /// Makes `edit` where the text is, if it only cuts off the end. Tells whether it did.
    ///
    /// # Safety
    /// Nothing but `edit` is borrowed from the handle.
    #[inline(always)]
    pub(crate) unsafe fn cut(self, edit: Edit<'_>) -> bool {
        // SAFETY: the caller's promise. An edit that cuts has no text. It moves no edge, and the NUL lands within
        // the old text or on its NUL.
        unsafe {
            let header = &mut *self.0;
            let Some(len) = header.value().len_after_cut(edit) else { return false };
            if header.text.is_null() {
                let value = (*header.slots).value_mut();
                if len < value.as_str().len() {
                    value.cut_to(len);
                    _ = value.to_c_str();
                }
            } else {
                header.len = len as u32;
                header.text.add(len).write(0);
            }
        }
        true
    }

    /// # Safety
    /// Nothing is borrowed from the handle.
    pub(crate) unsafe fn shrink(self) {
        let shrink = |iri: &mut IriRef| {
            if iri.capacity() > 0 {
                iri.shrink_for_c();
                _ = iri.to_c_str();
            }
        };
        // SAFETY: the caller's promise.
        unsafe { Slots::shrink((*self.0).slots, shrink) }
    }
}
