//! Searches that several kernels share.

use super::{BLOCK, Block, Simd, lowest};

/// The index of the first byte in the mask of any block, or the length. Zero padding may match.
macro_rules! search {
    ($len:expr, |$at:ident| $mask:expr) => {{
        let mut $at = 0;
        loop {
            let mask = $mask;
            if mask != 0 || $len - $at <= BLOCK {
                break ($at + lowest(mask)).min($len);
            }
            $at += BLOCK;
        }
    }};
}

/// The next block of a text that mostly goes on beyond it, so that the branch is well predicted.
#[inline(always)]
pub(crate) fn load_from_long<S: Simd>(simd: S, bytes: &[u8]) -> S::Block {
    match bytes.first_chunk() {
        Some(whole) => simd.load_whole(whole),
        None => simd.load(bytes),
    }
}

/// The index of the first member of `set`, or the length.
#[inline(always)]
pub(crate) fn position_in<S: Simd>(simd: S, bytes: &[u8], set: &super::VectorSet) -> usize {
    if !S::IS_VECTOR {
        return bytes.iter().position(|&byte| set.members.contains(byte)).unwrap_or(bytes.len());
    }
    search!(bytes.len(), |at| load_from_long(simd, &bytes[at..]).in_set(set))
}

/// The number of bytes that `a` and `b` share at their start.
#[inline(always)]
pub(crate) fn common_prefix_len<S: Simd>(simd: S, a: &[u8], b: &[u8]) -> usize {
    search!(a.len().min(b.len()), |at| simd.load(&a[at..]).differing_from(simd.load(&b[at..])))
}

/// The length of `bytes` up to and with its last `/`, or 0.
#[inline(always)]
pub(crate) fn through_last_slash<S: Simd>(simd: S, mut bytes: &[u8]) -> usize {
    loop {
        let start = bytes.len().saturating_sub(BLOCK);
        let slashes = simd.load(&bytes[start..]).equal_to(b'/');
        if slashes != 0 || start == 0 {
            return start + BLOCK - slashes.leading_zeros() as usize;
        }
        bytes = &bytes[..start];
    }
}

/// The index of each `byte`, which is not 0. A loop over the bytes would be mispredicted at each.
#[cfg(feature = "idna")]
#[inline(always)]
pub(crate) fn positions_of(byte: u8, bytes: &[u8]) -> impl Iterator<Item = usize> {
    #[inline(always)]
    fn mask_of<S: Simd>(simd: S, byte: u8, block: &[u8]) -> u64 {
        simd.load(block).equal_to(byte)
    }
    let (mut next_start, mut mask) = (0, 0);
    core::iter::from_fn(move || {
        while mask == 0 {
            let block = bytes.get(next_start..)?;
            mask = super::dispatch!(mask_of(byte: u8, block: &[u8]) -> u64);
            next_start += BLOCK;
        }
        let at = next_start - BLOCK + lowest(mask);
        mask &= mask - 1;
        Some(at)
    })
}
