//! Growing a result without aborting when memory runs out, and without passing the length limit.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::error::{Error, ErrorKind, Result};

/// The greatest length, in bytes, of a text that is given or made: 1 GiB.
pub const MAX_LEN: usize = 1 << 30;

pub(crate) const NO_MEMORY: Error = Error::new(ErrorKind::NoMemory, 0..0);

#[inline]
pub(crate) fn check_len(len: usize) -> Result {
    if len <= MAX_LEN { Ok(()) } else { Err(Error::new(ErrorKind::TooLong, 0..0)) }
}

pub(crate) trait Grow {
    /// Makes room for a further `len` items, and `slack` more that do not count against the limit.
    fn make_room_with_slack(&mut self, len: usize, slack: usize) -> Result;

    #[inline]
    fn make_room(&mut self, len: usize) -> Result {
        self.make_room_with_slack(len, 0)
    }
}

impl<T> Grow for Vec<T> {
    #[inline]
    fn make_room_with_slack(&mut self, len: usize, slack: usize) -> Result {
        check_len(self.len().saturating_add(len))?;
        self.try_reserve(len + slack).map_err(|_| NO_MEMORY)
    }
}

impl Grow for String {
    #[inline(always)]
    fn make_room_with_slack(&mut self, len: usize, slack: usize) -> Result {
        #[cold]
        fn grow(text: &mut String, additional: usize) -> bool {
            text.try_reserve(additional).is_ok()
        }
        check_len(self.len().saturating_add(len))?;
        let wanted = len.saturating_add(slack);
        if self.capacity() - self.len() < wanted && !grow(self, wanted) {
            return Err(NO_MEMORY);
        }
        // SAFETY: it had that room, or has just reserved it. Knowing so, the compiler leaves out the test in `push_str`.
        unsafe { core::hint::assert_unchecked(self.capacity() - self.len() >= len) };
        Ok(())
    }
}

/// The fallible twins of `push_str` and `push`.
pub(crate) trait PutText: Grow {
    fn put(&mut self, text: &str) -> Result;
    fn put_char(&mut self, c: char) -> Result;
}

impl PutText for String {
    #[inline]
    fn put(&mut self, text: &str) -> Result {
        self.make_room(text.len())?;
        self.push_str(text);
        Ok(())
    }

    #[inline(always)]
    fn put_char(&mut self, c: char) -> Result {
        self.make_room(c.len_utf8())?;
        self.push(c);
        Ok(())
    }
}

/// Puts a delimiter in ASCII and `text` in place of `old`, and gives their end. On failure nothing changes.
/// `String::replace_range` would copy byte by byte, and abort if it could not grow.
#[inline(always)]
pub(crate) fn replace(
    whole: &mut String,
    old: Range<usize>,
    delimiter: Option<u8>,
    text: &str,
) -> Result<usize> {
    let text_start = old.start + usize::from(delimiter.is_some());
    let (end, rest_len) = (text_start + text.len(), whole[old.start..][old.len()..].len());
    whole.make_room(end.saturating_sub(old.end))?;
    // SAFETY: there is room for the result. It is made of whole characters, since slicing has checked both ends of `old`.
    unsafe {
        let bytes = whole.as_mut_vec();
        let to = bytes.as_mut_ptr();
        if rest_len > 0 {
            to.add(end).copy_from(to.add(old.start + old.len()), rest_len);
        }
        delimiter.inspect(|delimiter| to.add(old.start).write(delimiter & 0x7F));
        to.add(text_start).copy_from_nonoverlapping(text.as_ptr(), text.len());
        bytes.set_len(end + rest_len);
    }
    Ok(end)
}

/// A string for code that writes through `fmt::Write`. Its only error is a lack of room.
#[cfg(feature = "idna")]
pub(crate) struct Fallible<'a, T>(pub(crate) &'a mut T);

#[cfg(feature = "idna")]
impl<T: PutText> core::fmt::Write for Fallible<'_, T> {
    #[inline]
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        self.0.put(text).map_err(|_| core::fmt::Error)
    }

    #[inline(always)]
    fn write_char(&mut self, c: char) -> core::fmt::Result {
        self.0.put_char(c).map_err(|_| core::fmt::Error)
    }
}

/// The fallible twins of `extend_from_slice` and `push`.
pub(crate) trait PutItems<T> {
    fn put(&mut self, items: &[T]) -> Result;
    fn put_item(&mut self, item: T) -> Result;
}

impl<T: Clone> PutItems<T> for Vec<T> {
    #[inline]
    fn put(&mut self, items: &[T]) -> Result {
        self.make_room(items.len())?;
        self.extend_from_slice(items);
        Ok(())
    }

    #[inline]
    fn put_item(&mut self, item: T) -> Result {
        self.make_room(1)?;
        self.push(item);
        Ok(())
    }
}

/// A caller's buffer, which an operation replaces with its result.
pub(crate) trait Refill: Default {
    fn empty(&mut self);

    /// Empties the buffer and lets `fill` write to it. After a failure or a panic it is empty, so
    /// that nobody sees a half-written reference.
    #[inline]
    fn refill(&mut self, fill: impl FnOnce(&mut Self) -> Result) -> Result {
        struct Unfinished<'a, T: Refill>(&'a mut T);
        impl<T: Refill> Drop for Unfinished<'_, T> {
            #[inline]
            fn drop(&mut self) {
                self.0.empty();
            }
        }
        self.empty();
        let buffer = Unfinished(self);
        fill(buffer.0).map(|()| core::mem::forget(buffer))
    }

    /// A new buffer that `fill` has written to.
    #[inline]
    fn filled(fill: impl FnOnce(&mut Self) -> Result) -> Result<Self> {
        let mut buffer = Self::default();
        fill(&mut buffer).map(|()| buffer)
    }
}

impl Refill for String {
    fn empty(&mut self) {
        self.clear();
    }
}

impl<T> Refill for Vec<T> {
    fn empty(&mut self) {
        self.clear();
    }
}
