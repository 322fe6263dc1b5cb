//! Rust text as C strings: in static tables, and in a caller's array.

use core::fmt::{self, Write};

use libc::{c_char, size_t};

use crate::guard::guarded;

/// A table with `text` of each of `items` as a C string, made at compile time.
macro_rules! c_strings {
    ($items:expr, $width:expr, |$item:pat_param| $text:expr) => {{
        static TABLE: [[u8; $width]; $items.len()] = {
            let mut table = [[0; $width]; $items.len()];
            let mut index = 0;
            while index < table.len() {
                let $item = $items[index];
                let text = $text.as_bytes();
                assert!(text.len() < $width, "no room for the NUL");
                table[index].split_at_mut(text.len()).0.copy_from_slice(text);
                index += 1;
            }
            table
        };
        &TABLE
    }};
}

pub(crate) use c_strings;

/// Formats `message` as `snprintf` would, but never cuts a character in two.
///
/// # Safety
/// `out` is NULL, or valid for writing `size` bytes.
pub(crate) unsafe fn format(out: *mut c_char, size: size_t, message: fmt::Arguments<'_>) -> size_t {
    struct Truncating {
        out: *mut u8,
        room: usize,
        written: usize,
        wanted: usize,
    }
    impl Write for Truncating {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let room = if self.written == self.wanted { self.room - self.written } else { 0 };
            let fitting = (0..=room.min(text.len())).rfind(|&len| text.is_char_boundary(len)).unwrap_or(0);
            if fitting > 0 {
                // SAFETY: `out` has `room` bytes, of which `written` are taken.
                unsafe { self.out.add(self.written).copy_from_nonoverlapping(text.as_ptr(), fitting) };
            }
            self.written += fitting;
            self.wanted += text.len();
            Ok(())
        }
    }
    let size = if out.is_null() { 0 } else { size };
    let mut sink = Truncating { out: out.cast(), room: size.saturating_sub(1), written: 0, wanted: 0 };
    _ = guarded(Ok(()), || sink.write_fmt(message));
    if size > 0 {
        // SAFETY: at most `size - 1` bytes were written.
        unsafe { out.add(sink.written).write(0) };
    }
    sink.wanted
}
