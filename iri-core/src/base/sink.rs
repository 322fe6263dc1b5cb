//! Writing to memory that cannot grow.

use core::mem::MaybeUninit;

use super::buffer::{Grow, PutText, check_len};
use super::error::Result;

/// Takes any bytes, and counts those that do not fit.
#[derive(Debug)]
pub struct TextSink<'a> {
    room: &'a mut [MaybeUninit<u8>],
    /// It goes on counting past the end of the room. Until then, so many bytes are initialized.
    len: usize,
}

/// Writes what a segment is to become.
pub(crate) type WriteSegment<'w> = &'w dyn Fn(&mut TextSink<'_>, &[u8]) -> Result;

impl<'a> TextSink<'a> {
    #[inline(always)]
    pub(crate) fn new(room: &'a mut [MaybeUninit<u8>]) -> Self {
        Self { room, len: 0 }
    }

    /// A sink without room, which only counts.
    #[inline(always)]
    pub(crate) fn measuring() -> Self {
        Self::new(&mut [])
    }

    /// The length of what `write` makes of `segment`.
    pub(crate) fn measure(segment: &[u8], write: WriteSegment<'_>) -> Result<usize> {
        let mut counter = Self::measuring();
        write(&mut counter, segment).map(|()| counter.len)
    }

    /// The length of all that was written, whether or not it fitted.
    #[inline(always)]
    pub(crate) fn needed(&self) -> usize {
        self.len
    }

    /// Forgets what was written after the first `len` bytes. After an overflow it does nothing, since some of those
    /// were only counted.
    #[inline(always)]
    pub(crate) fn truncate(&mut self, len: usize) {
        if self.len <= self.room.len() {
            self.len = self.len.min(len);
        }
    }

    /// All that was written, if it fitted.
    #[inline(always)]
    pub(crate) fn written(&self) -> Option<&[u8]> {
        let written = self.room.get(..self.len)?;
        // SAFETY: a length within the room counts initialized bytes.
        Some(unsafe { core::slice::from_raw_parts(written.as_ptr().cast(), written.len()) })
    }

    /// Like [`written`](Self::written), for as long as the room lives.
    #[inline(always)]
    pub(crate) fn into_written(self) -> Option<&'a [u8]> {
        // SAFETY: these bytes are in the room, which nothing else borrows once the sink is gone.
        self.written().map(|written| unsafe { core::slice::from_raw_parts(written.as_ptr(), written.len()) })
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

    /// Appends `bytes`, for code that expects a `Result`.
    #[inline]
    pub(crate) fn put_raw(&mut self, bytes: &[u8]) -> Result {
        self.put_bytes(bytes);
        Ok(())
    }

    /// Appends the last `len` bytes of a path, which start at a segment. Its segments come last first.
    pub(crate) fn put_path_end<'s>(
        &mut self,
        len: usize,
        backwards: impl Iterator<Item = &'s [u8]>,
        write: WriteSegment<'_>,
    ) -> Result {
        const SLASH: MaybeUninit<u8> = MaybeUninit::new(b'/');
        let Some(mut room) = self.take(len) else { return Ok(()) };
        room.fill(SLASH);
        for segment in backwards {
            let Some(start) = room.len().checked_sub(Self::measure(segment, write)?) else { break };
            let (before, place) = room.split_at_mut(start);
            write(&mut TextSink::new(place), segment)?;
            let Some((_slash, rest)) = before.split_last_mut() else { break };
            room = rest;
        }
        Ok(())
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

impl Grow for TextSink<'_> {
    #[inline]
    fn make_room_with_slack(&mut self, len: usize, _: usize) -> Result {
        check_len(self.len.saturating_add(len))
    }
}

impl PutText for TextSink<'_> {
    #[inline]
    fn put(&mut self, text: &str) -> Result {
        self.put_raw(text.as_bytes())
    }

    #[inline]
    fn put_char(&mut self, c: char) -> Result {
        self.put(c.encode_utf8(&mut [0; 4]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn truncating_brings_back_no_byte_that_was_only_counted() {
        let mut room = [MaybeUninit::new(b'?'); 4];
        let mut sink = TextSink::new(&mut room);
        sink.put_bytes(b"ab");
        sink.truncate(1);
        assert_eq!(sink.written(), Some(&b"a"[..]));
        sink.put_bytes(b"bcde");
        sink.truncate(3);
        assert_eq!(sink.written(), None);
    }
}
