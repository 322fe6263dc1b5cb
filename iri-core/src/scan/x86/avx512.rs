//! The AVX-512 tier: a block is one register.

use core::arch::x86_64::*;

use super::masked::{self, Spare};
use crate::scan::{BLOCK, Block, HEX_OFFSET, Simd, VectorSet, lowest};

#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

impl Avx512 {
    /// # Safety
    /// The CPU has AVX-512 F, BW, VL, VBMI and VBMI2, BMI1, BMI2 and POPCNT.
    #[inline(always)]
    pub(crate) unsafe fn new() -> Self {
        Self(())
    }
}

/// Only [`Avx512::load`] makes one, so it too proves that the CPU has the instructions.
#[derive(Clone, Copy)]
pub(crate) struct Register(__m512i);

impl Simd for Avx512 {
    type Block = Register;
    const IS_VECTOR: bool = true;

    #[inline(always)]
    fn nth(self, mask: u64, n: usize) -> usize {
        // SAFETY: `self` proves the features.
        lowest(unsafe { _pdep_u64(1 << n, mask) })
    }

    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Register {
        let mut spare = Spare::uninit();
        let start = masked::source(bytes, &mut spare);
        // SAFETY: `self` proves the features, and a masked load touches only the bytes of its mask.
        unsafe {
            let present = _bzhi_u64(!0, bytes.len().min(BLOCK) as u32);
            Register(_mm512_maskz_loadu_epi8(present, start.cast()))
        }
    }
}

impl Register {
    #[inline(always)]
    fn high_nibbles(self) -> Self {
        // SAFETY: `self` proves the features.
        unsafe { Self(_mm512_srli_epi16::<4>(self.0)) }
    }

    /// The entry of `table` for each byte's low nibble.
    #[inline(always)]
    fn look_up(self, table: &[u8; 16]) -> __m512i {
        // SAFETY: `self` proves the features, and the table has the 16 bytes that are loaded.
        // The permutation reads six bits of each index, so the table is there four times.
        unsafe {
            _mm512_permutexvar_epi8(self.0, _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())))
        }
    }
}

/// For each quarter of a block, the indices that repeat its 16 bytes three times each.
static TRIPLED: [[u8; BLOCK]; 4] = {
    let mut indices = [[0; BLOCK]; 4];
    let mut i = 0;
    while i < 3 * BLOCK {
        indices[i / 48][i % 48] = (i / 3) as u8;
        i += 1;
    }
    indices
};

impl Block for Register {
    #[inline(always)]
    fn equal_to(self, byte: u8) -> u64 {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_cmpeq_epi8_mask(self.0, _mm512_set1_epi8(byte as i8)) }
    }

    #[inline(always)]
    fn equal_to_either(self, one: u8, other: u8) -> u64 {
        self.equal_to(one) | self.equal_to(other)
    }

    #[inline(always)]
    fn at_least(self, byte: u8) -> u64 {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_cmpge_epu8_mask(self.0, _mm512_set1_epi8(byte as i8)) }
    }

    #[inline(always)]
    fn non_ascii(self) -> u64 {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_movepi8_mask(self.0) }
    }

    #[inline(always)]
    fn differing_from(self, other: Self) -> u64 {
        // SAFETY: `self` proves the features.
        unsafe { _mm512_cmpneq_epi8_mask(self.0, other.0) }
    }

    #[inline(always)]
    fn in_set(self, set: &VectorSet) -> u64 {
        let (low, high) =
            (self.look_up(&set.by_low_nibble), self.high_nibbles().look_up(&set.by_high_nibble));
        // SAFETY: `self` proves the features.
        unsafe { _mm512_test_epi8_mask(low, high) }
    }

    #[inline(always)]
    fn hex_value_with(self, low: Self) -> Self {
        // SAFETY: `self` proves the features.
        unsafe {
            let high = _mm512_add_epi8(self.0, self.high_nibbles().look_up(HEX_OFFSET));
            let low = _mm512_add_epi8(low.0, low.high_nibbles().look_up(HEX_OFFSET));
            let nibble = _mm512_set1_epi8(0x0F);
            Self(_mm512_or_si512(
                _mm512_andnot_si512(nibble, _mm512_slli_epi16::<4>(high)),
                _mm512_and_si512(nibble, low),
            ))
        }
    }

    #[inline(always)]
    fn blended(self, other: Self, mask: u64) -> Self {
        // SAFETY: `self` proves the features.
        unsafe { Self(_mm512_mask_mov_epi8(self.0, mask, other.0)) }
    }

    #[inline(always)]
    unsafe fn store_selected(self, mask: u64, to: *mut u8) {
        // SAFETY: `self` proves the features, and the caller provides 64 bytes.
        unsafe { Self(_mm512_maskz_compress_epi8(mask, self.0)).store(to) }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: `self` proves the features, and the caller provides 64 bytes.
        unsafe { _mm512_storeu_si512(to.cast(), self.0) }
    }

    /// Spreads each byte over three lanes, fills those with `%` or itself and its two digits, and
    /// compresses the digits of ASCII bytes away.
    #[inline(always)]
    unsafe fn store_escaped(self, _len: usize, mut to: *mut u8) {
        const LEADS: u64 = 0x2492_4924_9249;
        const HEX: &[u8; 16] = b"0123456789ABCDEF";
        let (escaped, high, low) = (self.non_ascii(), self.high_nibbles().look_up(HEX), self.look_up(HEX));
        // SAFETY: `self` proves the features. Each store starts at most 48 bytes past the end of the
        // result, as the bytes after `len` are ASCII, so it ends within the 128 that the caller adds.
        unsafe {
            let leads = _mm512_mask_mov_epi8(self.0, escaped, _mm512_set1_epi8(b'%' as i8));
            for (quarter, indices) in TRIPLED.iter().enumerate() {
                let indices = _mm512_loadu_si512(indices.as_ptr().cast());
                let lanes = _mm512_permutexvar_epi8(indices, leads);
                let lanes = _mm512_mask_permutexvar_epi8(lanes, LEADS << 1, indices, high);
                let lanes = _mm512_mask_permutexvar_epi8(lanes, LEADS << 2, indices, low);
                let kept = LEADS | (_pdep_u64(escaped >> (16 * quarter), LEADS) * 0b110);
                _mm512_storeu_si512(to.cast(), _mm512_maskz_compress_epi8(kept, lanes));
                to = to.add(kept.count_ones() as usize);
            }
        }
    }
}
