//! Layer 2: looking at 64 bytes at once.
//!
//! A kernel is a safe function that is generic over [`Simd`] and marked `#[inline(always)]`. It
//! loads a [`Block`], asks for bit masks (bit `i` is about byte `i`), and reasons on those.
//! [`dispatch!`] compiles it once for each tier and calls the one that the CPU has. A kernel keeps
//! vector operations out of closures, which would be compiled without the tier's instructions.

// An instruction set gives `TIERS`, `HAS_COSTLY_MASKS`, `best_tier` and `on_tier!`.
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86/mod.rs")]
#[cfg_attr(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"), path = "neon.rs")]
pub(crate) mod arch;
pub(crate) mod portable;
mod search;
#[allow(dead_code, reason = "only some instruction sets use them")]
mod shuffles;
pub(crate) mod tier;
mod utf8;
mod write;

use crate::base::chars::ByteSet;

pub(crate) use search::*;
pub use utf8::as_utf8;
pub(crate) use utf8::{STRIDE, is_utf8};
pub(crate) use write::{
    Output, SLACK, append, append_delimiter, append_escaped, append_if_ascii, append_if_short_without,
    append_to, put_escaped_if_room, replace_unescaped,
};

/// The number of bytes in a block.
pub(crate) const BLOCK: usize = 64;

/// A tier. Holding a value proves that the CPU has its instructions.
pub(crate) trait Simd: Copy {
    type Block: Block;

    /// Whether a mask costs a few instructions, rather than some for each byte.
    const IS_VECTOR: bool;

    /// The first 64 of `bytes`, with zeros for any that it lacks. Nothing past its end is read, and
    /// no page is addressed that holds none of it.
    fn load(self, bytes: &[u8]) -> Self::Block;

    /// [`load`](Self::load) where nothing is lacking, which takes no mask.
    #[inline(always)]
    fn load_whole(self, bytes: &[u8; BLOCK]) -> Self::Block {
        self.load(bytes)
    }

    /// The index of the byte in `mask` that has `n` others before it. There must be one.
    #[inline(always)]
    fn nth(self, mask: u64, n: usize) -> usize {
        lowest((0..n).fold(mask, |mask, _| mask & mask.wrapping_sub(1)))
    }
}

pub(crate) trait Block: Copy {
    fn equal_to(self, byte: u8) -> u64;

    fn equal_to_either(self, one: u8, other: u8) -> u64;

    fn at_least(self, byte: u8) -> u64;

    fn non_ascii(self) -> u64;

    fn differing_from(self, other: Self) -> u64;

    fn in_set(self, set: &VectorSet) -> u64;

    /// The bytes that this block and `low` spell, where both hold hexadecimal digits.
    fn hex_value_with(self, low: Self) -> Self;

    /// This block with the bytes in `mask` taken from `other`.
    fn blended(self, other: Self, mask: u64) -> Self;

    /// Writes the bytes in `mask` one after another, and maybe junk after them.
    ///
    /// # Safety
    /// `to` is valid for writing 64 bytes.
    unsafe fn store_selected(self, mask: u64, to: *mut u8);

    /// Writes all 64 bytes.
    ///
    /// # Safety
    /// `to` is valid for writing 64 bytes.
    unsafe fn store(self, to: *mut u8);

    /// Writes the first `len` bytes with an escape for each that is not ASCII, and maybe junk after them.
    ///
    /// # Safety
    /// The other bytes are ASCII, and `to` is valid for writing the result and 128 bytes more.
    unsafe fn store_escaped(self, len: usize, to: *mut u8);
}

/// What to add to the low nibble of a hexadecimal digit for its value, by its high nibble.
const HEX_OFFSET: &[u8; 16] = &[0, 0, 0, 0, 9, 0, 9, 0, 0, 0, 0, 0, 0, 0, 0, 0];

/// The mask of the first `count` bytes of a block.
#[inline(always)]
pub(crate) const fn first(count: usize) -> u64 {
    if count >= BLOCK { !0 } else { (1 << count) - 1 }
}

/// The index of the first byte in `mask`; 64 if there is none.
#[inline(always)]
pub(crate) const fn lowest(mask: u64) -> usize {
    mask.trailing_zeros() as usize
}

/// The mask of the bytes before the first one in `mask`.
#[inline(always)]
pub(crate) const fn before_lowest(mask: u64) -> u64 {
    !mask & mask.wrapping_sub(1)
}

/// A set of bytes in the form that a vector shuffle can look up.
///
/// Seen as 16 rows of 16 bytes, the set may have up to eight different rows that are not empty. Each
/// gets a bit. A byte is a member when the entries for its high and its low nibble share one.
pub(crate) struct VectorSet {
    by_high_nibble: [u8; 16],
    by_low_nibble: [u8; 16],
    members: ByteSet,
}

impl VectorSet {
    pub(crate) const fn new(members: ByteSet) -> Self {
        let mut set = Self { by_high_nibble: [0; 16], by_low_nibble: [0; 16], members };
        let (mut known_rows, mut known) = ([0u16; 8], 0);
        let mut high = 0;
        while high < 16 {
            let (mut row, mut low) = (0u16, 0);
            while low < 16 {
                row |= (members.contains((high * 16 + low) as u8) as u16) << low;
                low += 1;
            }
            if row != 0 {
                let mut bit = 0;
                while bit < known && known_rows[bit] != row {
                    bit += 1;
                }
                assert!(bit < 8, "the set has more than eight different rows");
                known_rows[bit] = row;
                known += (bit == known) as usize;
                set.by_high_nibble[high] = 1 << bit;
                while row != 0 {
                    set.by_low_nibble[row.trailing_zeros() as usize] |= 1 << bit;
                    row &= row - 1;
                }
            }
            high += 1;
        }
        set
    }
}

/// Calls a kernel on the tier in use: `dispatch!(kernel(text: &[u8]) -> usize)`. Where its arguments are generic, their
/// parameters come first: `dispatch!([T: Copy] kernel(value: T) -> T)`.
macro_rules! dispatch {
    ($([$($generics:tt)*])? $kernel:ident $(::<$($constant:tt),*>)? ($($name:ident: $type:ty),*) -> $output:ty) => {{
        #[inline(never)]
        fn on_portable<$($($generics)*)?>($($name: $type),*) -> $output {
            $kernel $(::<_, $($constant),*>)? ($crate::scan::portable::Portable, $($name),*)
        }

        $crate::scan::arch::on_tier!(
            [$($($generics)*)?] [$kernel $(::<_, $($constant),*>)?] ($($name: $type),*) -> $output, on_portable
        )
    }};
}

pub(crate) use dispatch;
