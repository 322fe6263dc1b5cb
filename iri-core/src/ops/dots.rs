//! Finding and removing dot segments (RFC 3986 section 5.2.4).

use alloc::string::String;

use crate::base::buffer::PutText;
use crate::base::error::Result;
use crate::scan::{BLOCK, Block, STRIDE, Simd, dispatch, first};

pub(crate) fn is_dot_segment(segment: &[u8]) -> bool {
    matches!(segment, b"." | b"..")
}

/// The first byte of each `.` or `..` segment that ends within `block`, which holds `len` bytes of a path.
#[inline(always)]
pub(crate) fn dot_segments_in<B: Block>(block: B, len: usize, starts_path: bool) -> u64 {
    let (slashes, dots) = (block.equal_to(b'/'), block.equal_to(b'.'));
    let (starts, ends) = (slashes << 1 | u64::from(starts_path), slashes | !first(len));
    starts & dots & (ends >> 1 | dots >> 1 & ends >> 2)
}

#[inline(always)]
pub(crate) fn scan_for_dot_segment<S: Simd>(simd: S, path: &[u8]) -> bool {
    let mut at = 0;
    loop {
        let len = path.len() - at;
        let found = dot_segments_in(simd.load(&path[at..]), len, at == 0) != 0;
        if found || len < BLOCK {
            return found;
        }
        at += STRIDE;
    }
}

pub(crate) fn has_dot_segment(path: &str) -> bool {
    let path = path.as_bytes();
    dispatch!(scan_for_dot_segment(path: &[u8]) -> bool)
}

/// Appends a path without its dot segments, exactly as the RFC's algorithm gives it.
///
/// `pieces` is the path split at each `/`. `write` appends a piece, and what it appends is judged.
pub(crate) fn put_without_dots<'a>(
    out: &mut String,
    pieces: impl Iterator<Item = &'a str>,
    mut write: impl FnMut(&str, &mut String) -> Result,
) -> Result {
    let path_start = out.len();
    // Leading dot segments of a rootless path go with the slash after them; all others with the one before.
    let (mut is_leading, mut ends_in_dots) = (true, false);
    for piece in pieces {
        let piece_start = out.len();
        if !is_leading {
            out.put_char('/')?;
        }
        let segment_start = out.len();
        write(piece, out)?;
        let segment = &out.as_bytes()[segment_start..];
        ends_in_dots = is_dot_segment(segment);
        if !ends_in_dots {
            is_leading = false;
        } else if segment == b"." {
            out.truncate(piece_start);
        } else {
            let previous = out.as_bytes()[path_start..piece_start].iter().rposition(|&byte| byte == b'/');
            out.truncate(path_start + previous.unwrap_or(0));
        }
    }
    if ends_in_dots && !is_leading { out.put_char('/') } else { Ok(()) }
}
