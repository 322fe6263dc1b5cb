//! The AVX2 tier: a block is two registers.

use core::arch::x86_64::*;

use super::masked::{self, Spare};
use crate::scan::shuffles::{PACK, SELECT};
use crate::scan::{BLOCK, Block, HEX_OFFSET, Simd, VectorSet, lowest};

#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    /// # Safety
    /// The CPU has AVX2, BMI1, BMI2 and POPCNT.
    #[inline(always)]
    pub(crate) unsafe fn new() -> Self {
        Self(())
    }
}

/// Half a block. Only [`Avx2::load`] makes one, so it too proves that the CPU has the instructions.
#[derive(Clone, Copy)]
pub(crate) struct Half(__m256i);

impl Simd for Avx2 {
    type Block = [Half; 2];
    const IS_VECTOR: bool = true;

    #[inline(always)]
    fn nth(self, mask: u64, n: usize) -> usize {
        // SAFETY: `self` proves the features.
        lowest(unsafe { _pdep_u64(1 << n, mask) })
    }

    #[inline(always)]
    fn load_whole(self, bytes: &[u8; BLOCK]) -> [Half; 2] {
        let start = bytes.as_ptr().cast::<__m256i>();
        // SAFETY: `self` proves the features, and the array holds both halves.
        unsafe { [Half(_mm256_loadu_si256(start)), Half(_mm256_loadu_si256(start.add(1)))] }
    }

    /// AVX2 masks a load by four-byte words, so the last four bytes are fetched apart and shuffled into their
    /// place. The masks and the shuffles are windows on two rows, which slide with the length.
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> [Half; 2] {
        #[repr(align(64))]
        struct Rows([[u8; 2 * BLOCK]; 2]);
        static ROWS: Rows = {
            let (mut present, mut last_four, mut at) = ([0; 2 * BLOCK], [0x80; 2 * BLOCK], 0);
            while at < BLOCK {
                (present[at], last_four[at]) = (0xFF, (at + 4).wrapping_sub(BLOCK) as u8 & 0x83);
                at += 1;
            }
            Rows([present, last_four])
        };

        let bytes = &bytes[..bytes.len().min(BLOCK)];
        let Some(&last) = bytes.last_chunk() else {
            let placed = |at: usize| bytes.get(at).map_or(0, |&byte| i32::from(byte) << (8 * at));
            let word = placed(0) | placed(1) | placed(2);
            // SAFETY: `self` proves the features.
            return unsafe {
                [Half(_mm256_setr_epi32(word, 0, 0, 0, 0, 0, 0, 0)), Half(_mm256_setzero_si256())]
            };
        };
        let mut spare_room = Spare::uninit();
        let start = masked::source(bytes, &mut spare_room).cast::<i32>();
        // SAFETY: `self` proves the features, and each window lies in its row. A masked load touches only the
        // words whose last byte is present, which are the whole words of `bytes`.
        unsafe {
            let [present, last_four] =
                [&ROWS.0[0], &ROWS.0[1]].map(|row| row.as_ptr().add(BLOCK - bytes.len()).cast::<__m256i>());
            let last = _mm256_set1_epi32(i32::from_le_bytes(last));
            let low = _mm256_maskload_epi32(start, _mm256_loadu_si256(present));
            let high = _mm256_maskload_epi32(start.wrapping_add(8), _mm256_loadu_si256(present.add(1)));
            [
                Half(_mm256_or_si256(low, _mm256_shuffle_epi8(last, _mm256_loadu_si256(last_four)))),
                Half(_mm256_or_si256(high, _mm256_shuffle_epi8(last, _mm256_loadu_si256(last_four.add(1))))),
            ]
        }
    }
}

impl Half {
    /// The top bit of each byte.
    #[inline(always)]
    fn mask(self) -> u64 {
        // SAFETY: `self` proves the features, and the assembly is empty. It hides where the mask
        // came from: LLVM would otherwise redo shifts of it on vectors of bits, one bit at a time.
        unsafe {
            let mut mask = u64::from(_mm256_movemask_epi8(self.0) as u32);
            core::arch::asm!("/* {0} */", inout(reg) mask, options(pure, nomem, nostack, preserves_flags));
            mask
        }
    }

    #[inline(always)]
    fn equal_to_either(self, one: u8, other: u8) -> Self {
        // SAFETY: `self` proves the features.
        unsafe { Self(_mm256_or_si256(self.equal_to(one).0, self.equal_to(other).0)) }
    }

    #[inline(always)]
    fn hex_value_with(self, low: Self) -> Self {
        // SAFETY: `self` proves the features.
        unsafe {
            let high = _mm256_add_epi8(self.0, self.look_up(HEX_OFFSET, HEX_OFFSET).0);
            let low = _mm256_add_epi8(low.0, low.look_up(HEX_OFFSET, HEX_OFFSET).0);
            let nibble = _mm256_set1_epi8(0x0F);
            Self(_mm256_or_si256(
                _mm256_andnot_si256(nibble, _mm256_slli_epi16::<4>(high)),
                _mm256_and_si256(nibble, low),
            ))
        }
    }

    /// Copies each byte of `mask` to the eight lanes that it is about, each of which tests its own bit.
    #[inline(always)]
    fn blended(self, other: Self, mask: u32) -> Self {
        const EACH: i64 = 0x0101_0101_0101_0101;
        // SAFETY: `self` proves the features.
        unsafe {
            let spread = _mm256_shuffle_epi8(
                _mm256_set1_epi32(mask as i32),
                _mm256_setr_epi64x(0, EACH, 2 * EACH, 3 * EACH),
            );
            let bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
            Self(_mm256_blendv_epi8(self.0, other.0, _mm256_cmpeq_epi8(_mm256_and_si256(spread, bits), bits)))
        }
    }

    #[inline(always)]
    fn equal_to(self, byte: u8) -> Self {
        // SAFETY: `self` proves the features.
        unsafe { Self(_mm256_cmpeq_epi8(self.0, _mm256_set1_epi8(byte as i8))) }
    }

    #[inline(always)]
    fn at_least(self, byte: u8) -> Self {
        // SAFETY: `self` proves the features.
        unsafe { Self(_mm256_cmpeq_epi8(_mm256_max_epu8(self.0, _mm256_set1_epi8(byte as i8)), self.0)) }
    }

    /// The entries of one table for each byte's high nibble, and of another for its low one.
    #[inline(always)]
    fn look_up(self, by_high: &[u8; 16], by_low: &[u8; 16]) -> (__m256i, __m256i) {
        // SAFETY: `self` proves the features, and each table has the 16 bytes that are loaded.
        unsafe {
            let nibble = _mm256_set1_epi8(0x0F);
            let by_high = _mm256_broadcastsi128_si256(_mm_loadu_si128(by_high.as_ptr().cast()));
            let by_low = _mm256_broadcastsi128_si256(_mm_loadu_si128(by_low.as_ptr().cast()));
            (
                _mm256_shuffle_epi8(by_high, _mm256_and_si256(_mm256_srli_epi16::<4>(self.0), nibble)),
                _mm256_shuffle_epi8(by_low, _mm256_and_si256(self.0, nibble)),
            )
        }
    }

    #[inline(always)]
    fn outside(self, set: &VectorSet) -> Self {
        let (high, low) = self.look_up(&set.by_high_nibble, &set.by_low_nibble);
        // SAFETY: `self` proves the features.
        Self(unsafe { _mm256_and_si256(high, low) }).equal_to(0)
    }

    /// Writes all 32 bytes with escapes, and gives the end of what it wrote.
    ///
    /// # Safety
    /// `to` is valid for writing the result and 16 bytes more.
    #[inline(always)]
    unsafe fn store_escaped(self, mut to: *mut u8) -> *mut u8 {
        const HEX: &[u8; 16] = b"0123456789ABCDEF";
        let (high, low) = self.look_up(HEX, HEX);
        let escaped = self.mask() as usize;
        if escaped == 0 {
            // SAFETY: `self` proves the features, and these 32 bytes are the result.
            unsafe {
                _mm256_storeu_si256(to.cast(), self.0);
                return to.add(32);
            }
        }
        // SAFETY: `self` proves the features, and each store of 16 bytes starts within the result.
        unsafe {
            let leads = _mm256_blendv_epi8(self.0, _mm256_set1_epi8(b'%' as i8), self.0);
            let leads = [_mm256_unpacklo_epi8(leads, leads), _mm256_unpackhi_epi8(leads, leads)];
            let digits = [_mm256_unpacklo_epi8(high, low), _mm256_unpackhi_epi8(high, low)];
            let lanes = [
                _mm256_unpacklo_epi16(leads[0], digits[0]),
                _mm256_unpackhi_epi16(leads[0], digits[0]),
                _mm256_unpacklo_epi16(leads[1], digits[1]),
                _mm256_unpackhi_epi16(leads[1], digits[1]),
            ];
            for group in 0..8 {
                let both = lanes[group % 4];
                let lanes = if group < 4 {
                    _mm256_castsi256_si128(both)
                } else {
                    _mm256_extracti128_si256::<1>(both)
                };
                let escaped = escaped >> (4 * group) & 0xF;
                _mm_storeu_si128(
                    to.cast(),
                    _mm_shuffle_epi8(lanes, _mm_loadu_si128(PACK[escaped].as_ptr().cast())),
                );
                to = to.add(4 + 2 * escaped.count_ones() as usize);
            }
        }
        to
    }
}

impl Block for [Half; 2] {
    #[inline(always)]
    fn equal_to(self, byte: u8) -> u64 {
        [self[0].equal_to(byte), self[1].equal_to(byte)].non_ascii()
    }

    #[inline(always)]
    fn equal_to_either(self, one: u8, other: u8) -> u64 {
        [self[0].equal_to_either(one, other), self[1].equal_to_either(one, other)].non_ascii()
    }

    #[inline(always)]
    fn at_least(self, byte: u8) -> u64 {
        [self[0].at_least(byte), self[1].at_least(byte)].non_ascii()
    }

    #[inline(always)]
    fn non_ascii(self) -> u64 {
        self[0].mask() | self[1].mask() << 32
    }

    #[inline(always)]
    fn differing_from(self, other: Self) -> u64 {
        // SAFETY: `self` proves the features.
        !unsafe {
            [Half(_mm256_cmpeq_epi8(self[0].0, other[0].0)), Half(_mm256_cmpeq_epi8(self[1].0, other[1].0))]
        }
        .non_ascii()
    }

    #[inline(always)]
    fn in_set(self, set: &VectorSet) -> u64 {
        ![self[0].outside(set), self[1].outside(set)].non_ascii()
    }

    #[inline(always)]
    fn hex_value_with(self, low: Self) -> Self {
        [self[0].hex_value_with(low[0]), self[1].hex_value_with(low[1])]
    }

    #[inline(always)]
    fn blended(self, other: Self, mask: u64) -> Self {
        [self[0].blended(other[0], mask as u32), self[1].blended(other[1], (mask >> 32) as u32)]
    }

    #[inline(always)]
    unsafe fn store_selected(self, mask: u64, mut to: *mut u8) {
        // SAFETY: `self` proves the features. Each load takes the eight bytes of a shuffle, and each
        // store is no further on than its group was, so within the caller's 64.
        unsafe {
            for (group, chosen) in mask.to_le_bytes().into_iter().enumerate() {
                // Taking just eight bytes would compile to a `vmovq` that valgrind 3.19 cannot run.
                let half = self[group / 4].0;
                let bytes = if group % 4 < 2 {
                    _mm256_castsi256_si128(half)
                } else {
                    _mm256_extracti128_si256::<1>(half)
                };
                let bytes = if group % 2 == 0 { bytes } else { _mm_unpackhi_epi64(bytes, bytes) };
                let shuffle = _mm_loadl_epi64(SELECT[usize::from(chosen)].as_ptr().cast());
                to.cast::<i64>().write_unaligned(_mm_cvtsi128_si64(_mm_shuffle_epi8(bytes, shuffle)));
                to = to.add(chosen.count_ones() as usize);
            }
        }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: `self` proves the features, and the caller provides 64 bytes.
        unsafe {
            _mm256_storeu_si256(to.cast(), self[0].0);
            _mm256_storeu_si256(to.add(32).cast(), self[1].0);
        }
    }

    #[inline(always)]
    unsafe fn store_escaped(self, len: usize, to: *mut u8) {
        // SAFETY: the bytes after `len` are ASCII, so with them a half ends at most 32 bytes past the
        // result. That and its 16 more are within the 128 that the caller adds.
        unsafe {
            let middle = self[0].store_escaped(to);
            if len > 32 {
                self[1].store_escaped(middle);
            }
        }
    }
}
