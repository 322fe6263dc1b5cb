//! The form of the table, which `build.rs` writes.
//!
//! The rules make a tree of labels, from the right. Each node has a slot in one hash table, whose
//! key is the parent's slot and the label.

/// A little-endian word with the label's start, its length and the flags, and then the parent's
/// slot. An empty slot is all zeros.
pub(crate) type Node = [u8; 6];

pub(crate) const SLOTS: usize = 1 << 14;
/// The parent of the top-level domains.
pub(crate) const ROOT: u16 = u16::MAX;

pub(crate) const FLAG_BITS: u32 = 8;
pub(crate) const LABEL_LEN_BITS: u32 = 7;
pub(crate) const LABEL_START_BITS: u32 = u32::BITS - LABEL_LEN_BITS - FLAG_BITS;

/// The name is a suffix.
pub(crate) const RULE: u8 = 1;
/// Each child of the name is one.
pub(crate) const WILDCARD: u8 = 2;
/// The name is none, in spite of its parent's wildcard.
pub(crate) const EXCEPTION: u8 = 4;
pub(crate) const HAS_CHILDREN: u8 = 64;

/// One of the first three flags, for a rule of the private section.
pub(crate) const fn private(flag: u8) -> u8 {
    flag << 3
}

#[inline]
pub(crate) fn first_slot(parent: u16, label: &[u8]) -> u16 {
    let sum = label.iter().fold(u32::from(parent), |sum, &byte| sum.wrapping_mul(33) ^ u32::from(byte));
    (sum.wrapping_mul(0x9E37_79B9) >> (u32::BITS - SLOTS.ilog2())) as u16
}

#[inline]
pub(crate) fn next_slot(slot: u16) -> u16 {
    (slot + 1) % SLOTS as u16
}

#[inline]
pub(crate) fn is_child(&[a, b, c, d, e, f]: &Node, parent: u16, label: &[u8], labels: &[u8]) -> bool {
    let word = u32::from_le_bytes([a, b, c, d]) >> FLAG_BITS;
    let start = (word >> LABEL_LEN_BITS) as usize % (1 << LABEL_START_BITS);
    let len = word as usize % (1 << LABEL_LEN_BITS);
    u16::from_le_bytes([e, f]) == parent && len == label.len() && labels[start..][..len] == *label
}
