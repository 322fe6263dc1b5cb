//! Writing to memory that cannot grow.

use alloc::string::String;
use core::mem::MaybeUninit;

use super::buffer::{Grow, PutText, check_len};
use super::error::{Error, ErrorKind, Result};

/// Memory of the caller's for a result, so that a call allocates nothing.
///
/// A result that does not fit is the error [`ErrorKind::BufferTooSmall`], and [`needed`](Self::needed)
/// then has its length. A call may write to all of the memory, also past the end of its result.
///
/// ```
/// use iri_core::{FixedBuffer, ResolveOptions, Rule, resolve_text};
///
/// let mut memory = [0; 64];
/// let mut out = FixedBuffer::new(&mut memory);
/// resolve_text("http://h/a/b", "../c", Rule::IriReference, ResolveOptions::new(), &mut out)?;
/// assert_eq!(out.as_bytes(), b"http://h/c");
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct FixedBuffer<'a> {
    room: &'a mut [MaybeUninit<u8>],
    /// It goes on counting past the end of the room. Until then, so many bytes are initialized.
    len: usize,
}

impl<'a> FixedBuffer<'a> {
    /// A buffer in `memory`. The default one has none, and only measures.
    #[inline]
    pub fn new(memory: &'a mut [u8]) -> Self {
        // SAFETY: the layout is the same, and nothing here writes an uninitialized byte.
        Self::uninit(unsafe { &mut *(core::ptr::from_mut(memory) as *mut [MaybeUninit<u8>]) })
    }

    /// A buffer in memory that need not be initialized.
    #[inline]
    pub fn uninit(memory: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { room: memory, len: 0 }
    }

    /// The last result. It is empty after a failure.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        let written = self.room.get(..self.len).unwrap_or_default();
        // SAFETY: a length within the room counts initialized bytes.
        unsafe { core::slice::from_raw_parts(written.as_ptr().cast(), written.len()) }
    }

    /// The length of the last result, whether or not it fitted.
    #[inline]
    pub fn needed(&self) -> usize {
        self.len
    }

    /// Replaces the contents with what `fill` writes.
    #[inline(always)]
    pub(crate) fn refill(&mut self, fill: impl FnOnce(&mut Self) -> Result) -> Result {
        self.len = 0;
        fill(self).and_then(|()| check_len(self.len)).inspect_err(|_| self.len = 0)?;
        if self.len <= self.room.len() { Ok(()) } else { Err(Error::new(ErrorKind::BufferTooSmall, 0..0)) }
    }

    /// The next `len` bytes, if they fit. The caller must initialize them.
    #[inline(always)]
    fn take(&mut self, len: usize) -> Option<&mut [MaybeUninit<u8>]> {
        let start = self.len;
        self.len = start.saturating_add(len);
        self.room.get_mut(start..self.len)
    }

    /// Appends `bytes`, and gives their copy if they fit.
    #[inline(always)]
    pub(crate) fn put_bytes(&mut self, bytes: &[u8]) -> Option<&mut [u8]> {
        let to = self.take(bytes.len())?.as_mut_ptr().cast::<u8>();
        // SAFETY: `to` has room for exactly these bytes, which the copy initializes.
        unsafe {
            to.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            Some(core::slice::from_raw_parts_mut(to, bytes.len()))
        }
    }

    /// Appends `len` times an ASCII byte, and gives them, to be overwritten, if they fit.
    pub(crate) fn put_repeated(&mut self, ascii: u8, len: usize) -> Option<&mut [u8]> {
        let to = self.take(len)?.as_mut_ptr().cast::<u8>();
        // SAFETY: `to` has room for `len` bytes, which this initializes.
        unsafe {
            to.write_bytes(ascii, len);
            Some(core::slice::from_raw_parts_mut(to, len))
        }
    }

    /// Counts `len` more bytes and gives their address, if there is room for them and `slack` more.
    ///
    /// # Safety
    /// The caller initializes those `len` bytes, and writes no uninitialized one.
    #[inline(always)]
    pub(crate) unsafe fn take_with_slack(&mut self, len: usize, slack: usize) -> Option<*mut u8> {
        let to = self.room.get_mut(self.len..)?.get_mut(..len + slack)?.as_mut_ptr();
        self.len += len;
        Some(to.cast())
    }
}

impl Grow for FixedBuffer<'_> {
    #[inline]
    fn make_room_with_slack(&mut self, len: usize, _: usize) -> Result {
        check_len(self.len.saturating_add(len))
    }
}

impl PutText for FixedBuffer<'_> {
    #[inline]
    fn put(&mut self, text: &str) -> Result {
        self.put_bytes(text.as_bytes());
        Ok(())
    }

    #[inline]
    fn put_char(&mut self, c: char) -> Result {
        self.put(c.encode_utf8(&mut [0; 4]))
    }
}

/// Appends to `out` what `fill` writes. If that takes more than `guess` bytes, it may run twice.
///
/// # Safety
/// What `fill` leaves in a buffer that it fits in is UTF-8.
#[inline(always)]
pub(crate) unsafe fn append_to(
    out: &mut String,
    guess: usize,
    mut fill: impl FnMut(&mut FixedBuffer<'_>) -> Result,
) -> Result {
    out.make_room_with_slack(0, guess)?;
    loop {
        // SAFETY: the length grows only by bytes that `fill` wrote, and the caller's promise covers those.
        unsafe {
            let bytes = out.as_mut_vec();
            let mut spare = FixedBuffer::uninit(bytes.spare_capacity_mut());
            fill(&mut spare)?;
            let (len, fits) = (spare.len, spare.len <= spare.room.len());
            bytes.make_room(len)?;
            if fits {
                bytes.set_len(bytes.len() + len);
                return Ok(());
            }
        }
    }
}
