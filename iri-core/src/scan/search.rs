//! Searches that several kernels share.

use super::{BLOCK, Block, Simd, VectorSet, lowest};

/// Defines a search for the first byte in a mask. Zero padding may match: the result is capped.
macro_rules! search {
    ($simd:ident, $bytes:ident, |$block:ident| $mask:expr) => {{
        let mut at = 0;
        loop {
            let $block = $simd.load(&$bytes[at..]);
            let mask = $mask;
            if mask != 0 || $bytes.len() - at <= BLOCK {
                break (at + lowest(mask)).min($bytes.len());
            }
            at += BLOCK;
        }
    }};
}

/// The index of the first byte beyond ASCII, or the length.
#[inline(always)]
pub(crate) fn first_non_ascii<S: Simd>(simd: S, bytes: &[u8]) -> usize {
    search!(simd, bytes, |block| block.non_ascii())
}

/// The index of the first `byte`, or the length.
#[inline(always)]
pub(crate) fn position_of<S: Simd>(simd: S, bytes: &[u8], byte: u8) -> usize {
    search!(simd, bytes, |block| block.equal_to(byte))
}

/// The index of the first member of `set`, or the length.
#[inline(always)]
pub(crate) fn position_in<S: Simd>(simd: S, bytes: &[u8], set: &VectorSet) -> usize {
    if !S::IS_VECTOR {
        return bytes.iter().position(|&byte| set.members.contains(byte)).unwrap_or(bytes.len());
    }
    search!(simd, bytes, |block| block.in_set(set))
}

#[inline(always)]
pub(crate) fn count_non_ascii<S: Simd>(simd: S, bytes: &[u8]) -> usize {
    let mut count = 0;
    for chunk in bytes.chunks(BLOCK) {
        count += simd.load(chunk).non_ascii().count_ones() as usize;
    }
    count
}

/// The number of bytes that `a` and `b` share at their start.
#[inline(always)]
pub(crate) fn common_prefix_len<S: Simd>(simd: S, a: &[u8], b: &[u8]) -> usize {
    let shorter = &a[..a.len().min(b.len())];
    let mut at = 0;
    loop {
        let differing = simd.load(&shorter[at..]).differing_from(simd.load(&b[at..]));
        if differing != 0 || shorter.len() - at <= BLOCK {
            return (at + lowest(differing)).min(shorter.len());
        }
        at += BLOCK;
    }
}
