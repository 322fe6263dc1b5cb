//! Writing to a string by whole blocks, which spill into its spare capacity.
//!
//! These never grow the string, so that a kernel makes no call and keeps its values in registers.
//! The caller makes room first, with `SLACK` bytes to spare; they panic if it has not.

use alloc::string::String;

use super::{BLOCK, Block, STRIDE, Simd, VectorSet, first, is_utf8};
use crate::base::chars::{self, ByteSet};
use crate::base::escapes::ESCAPE_LEN;

/// How far a write may spill past its result.
pub(crate) const SLACK: usize = 2 * BLOCK;

/// The bytes of `out`, with room for `len` more and the slack.
///
/// # Safety
/// The caller leaves them UTF-8.
#[inline(always)]
unsafe fn room_in(out: &mut String, len: usize) -> &mut alloc::vec::Vec<u8> {
    assert!(out.capacity() - out.len() >= len + SLACK);
    // SAFETY: the caller's promise.
    unsafe { out.as_mut_vec() }
}

/// Appends `text`. Unlike `memcpy`, this does not branch on a length up to 64.
#[inline(always)]
pub(crate) fn append<S: Simd>(simd: S, out: &mut String, text: &str) {
    copy::<S, false>(simd, out, text);
}

/// Appends `text` if it is ASCII, and tells whether it was.
#[inline(always)]
pub(crate) fn append_if_ascii<S: Simd>(simd: S, out: &mut String, text: &str) -> bool {
    copy::<S, true>(simd, out, text)
}

#[inline(always)]
fn copy<S: Simd, const ONLY_ASCII: bool>(simd: S, out: &mut String, text: &str) -> bool {
    // SAFETY: each block starts within the room for the text, so it ends within the slack. The new
    // length covers exactly the text.
    unsafe {
        let out = room_in(out, text.len());
        let (len, to) = (out.len(), out.as_mut_ptr());
        if S::IS_VECTOR {
            let mut at = 0;
            loop {
                let block = simd.load(&text.as_bytes()[at..]);
                if ONLY_ASCII && block.non_ascii() != 0 {
                    return false;
                }
                block.store(to.add(len + at));
                at += BLOCK;
                if at >= text.len() {
                    break;
                }
            }
        } else if ONLY_ASCII && !text.is_ascii() {
            return false;
        } else {
            to.add(len).copy_from_nonoverlapping(text.as_ptr(), text.len());
        }
        out.set_len(len + text.len());
    }
    true
}

/// Appends `text` with an upper-case escape for each byte that is not ASCII. It needs room for
/// the result. Gives the mask of the escaped bytes in the first block.
#[inline(always)]
pub(crate) fn append_escaped<S: Simd>(simd: S, out: &mut String, mut text: &[u8]) -> u64 {
    let mut block = simd.load(text);
    let in_first_block = block.non_ascii();
    loop {
        let (len, escaped) = (text.len().min(BLOCK), block.non_ascii());
        let new_len = len + (ESCAPE_LEN - 1) * escaped.count_ones() as usize;
        // SAFETY: there is room for this block's result and the slack, and `load` pads with ASCII.
        // The new length covers exactly that result, which is ASCII.
        unsafe {
            let out = room_in(out, new_len);
            let to = out.as_mut_ptr().add(out.len());
            if escaped == 0 {
                block.store(to)
            } else {
                block.store_escaped(len, to)
            }
            out.set_len(out.len() + new_len);
        }
        if text.len() <= BLOCK {
            return in_first_block;
        }
        text = &text[BLOCK..];
        block = simd.load(text);
    }
}

/// Replaces `out` with `text`, in which each `%` starts an escape, and decodes the escapes of
/// `unreserved` ASCII and of bytes beyond ASCII. It needs room for `text`.
///
/// Gives the mask of the escapes that it decoded in the first block, or `None`, with `out` empty,
/// unless the result is UTF-8 of characters below U+10000.
#[inline(always)]
pub(crate) fn replace_unescaped<S: Simd>(simd: S, out: &mut String, text: &[u8]) -> Option<u64> {
    static DECODED: VectorSet = VectorSet::new(chars::UNRESERVED.union(ByteSet::range(0x80, 0xFF)));
    static UNCHECKED_LEADS: VectorSet = VectorSet::new(ByteSet::range(0xF0, 0xFF).with(b"\xC0\xC1"));
    out.clear();
    // SAFETY: the bytes stay beyond the length until they are known to be UTF-8.
    let out = unsafe { room_in(out, text.len()) };
    let (mut at, mut len, mut in_first_block) = (0, 0, 0);
    // The digits, at the start of this block, of the last escape of the one before.
    let mut spilled = 0;
    while at < text.len() {
        let (rest, block) = (&text[at..], simd.load(&text[at..]));
        let values = simd.load(&rest[1..]).hex_value_with(simd.load(rest.get(2..).unwrap_or(rest)));
        let decoded = block.equal_to(b'%') & values.in_set(&DECODED);
        let kept = first(rest.len()) & !(decoded << 1 | decoded << 2 | spilled);
        // SAFETY: the result is no longer than the text so far, so a block from its end is within the slack.
        unsafe { block.blended(values, decoded).store_selected(kept, out.as_mut_ptr().add(len)) };
        in_first_block |= if at == 0 { decoded } else { 0 };
        (at, len, spilled) = (at + BLOCK, len + kept.count_ones() as usize, decoded >> 63 | decoded >> 62);
    }

    // SAFETY: the first `len` bytes were just written.
    let mut rest = unsafe { core::slice::from_raw_parts(out.as_ptr(), len) };
    loop {
        let (block, is_last) = (simd.load(rest), rest.len() <= BLOCK);
        if !is_utf8(block, if is_last { !0 } else { first(STRIDE) }, rest.len() == len)
            || block.in_set(&UNCHECKED_LEADS) != 0
        {
            return None;
        }
        if is_last {
            // SAFETY: they were written, and are UTF-8.
            unsafe { out.set_len(len) };
            return Some(in_first_block);
        }
        rest = &rest[STRIDE..];
    }
}
