//! Appending to a string by whole blocks, which may spill into its spare capacity.

use alloc::string::String;

use super::{BLOCK, Block, Simd, count_non_ascii, first_non_ascii};
use crate::base::buffer::Grow;
use crate::base::error::Result;
use crate::base::escapes::ESCAPE_LEN;

/// Up to this length, texts are copied by blocks, and room is made for the worst case without counting.
const SHORT: usize = 8 * BLOCK;

/// Copies `bytes`. Unlike `memcpy`, this does not branch on a length below 64.
///
/// # Safety
/// `to` is valid for writing `bytes` and 64 more, and does not overlap them.
#[inline(always)]
unsafe fn copy<S: Simd>(simd: S, bytes: &[u8], to: *mut u8) {
    // SAFETY: each block starts within the room for `bytes`, so it ends within the 64 more.
    unsafe {
        if !S::IS_VECTOR || bytes.len() > SHORT {
            return to.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
        }
        let mut at = 0;
        loop {
            simd.load(&bytes[at..]).store(to.add(at));
            at += BLOCK;
            if at >= bytes.len() {
                break;
            }
        }
    }
}

#[inline(always)]
pub(crate) fn append<S: Simd>(simd: S, out: &mut String, text: &str) -> Result {
    out.make_room_with_slack(text.len(), BLOCK)?;
    // SAFETY: there is room for the text and a block more, and the new length covers exactly the text.
    unsafe {
        let (len, out) = (out.len(), out.as_mut_vec());
        copy(simd, text.as_bytes(), out.as_mut_ptr().add(len));
        out.set_len(len + text.len());
    }
    Ok(())
}

/// Appends both texts, or neither.
#[inline(always)]
pub(crate) fn append_both<S: Simd>(simd: S, out: &mut String, first: &str, second: &str) -> Result {
    out.make_room_with_slack(first.len() + second.len(), BLOCK)?;
    // SAFETY: there is room for the texts and a block more, and the new length covers exactly the texts.
    unsafe {
        let (len, out) = (out.len(), out.as_mut_vec());
        copy(simd, first.as_bytes(), out.as_mut_ptr().add(len));
        copy(simd, second.as_bytes(), out.as_mut_ptr().add(len + first.len()));
        out.set_len(len + first.len() + second.len());
    }
    Ok(())
}

/// Appends `text` with an upper-case escape for each byte that is not ASCII, or nothing on failure.
/// Gives the number of bytes before the first escape.
#[inline(always)]
pub(crate) fn append_non_ascii_escaped<S: Simd>(simd: S, out: &mut String, text: &str) -> Result<usize> {
    const GROWTH: usize = ESCAPE_LEN - 1;
    let (ascii, rest) = text.as_bytes().split_at(first_non_ascii(simd, text.as_bytes()));
    let (counted, uncounted) =
        if text.len() > SHORT { (count_non_ascii(simd, rest), 0) } else { (0, rest.len()) };
    out.make_room_with_slack(text.len() + GROWTH * counted, GROWTH * uncounted + 2 * BLOCK)?;
    // SAFETY: there is room for the result and 128 bytes more, and `load` pads with ASCII. The new
    // length covers exactly the bytes of the result, which are ASCII.
    unsafe {
        let (mut len, out) = (out.len(), out.as_mut_vec());
        let to = out.as_mut_ptr();
        copy(simd, ascii, to.add(len));
        len += ascii.len();
        for chunk in rest.chunks(BLOCK) {
            let block = simd.load(chunk);
            block.store_escaped(chunk.len(), to.add(len));
            len += chunk.len() + GROWTH * block.non_ascii().count_ones() as usize;
        }
        out.set_len(len);
    }
    Ok(ascii.len())
}
