//! Writing to a string by whole blocks, which spill into its spare capacity.
//!
//! These never grow the string, so that a kernel makes no call and keeps its values in registers.
//! The caller makes room first, with `SLACK` bytes to spare; they panic if it has not.

use alloc::string::String;

use core::ops::{Index, RangeFrom};

use super::{BLOCK, Block, Simd, VectorSet, as_utf8, first, position_in};
use crate::base::buffer::Grow;
use crate::base::chars::{self, ByteSet};
use crate::base::error::Result;
use crate::base::escapes::ESCAPE_LEN;
use crate::base::sink::TextSink;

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
    copy::<S, false>(simd, out, text, text);
}

/// Appends a delimiter, which is ASCII.
#[inline(always)]
pub(crate) fn append_delimiter(out: &mut String, delimiter: u8) {
    // SAFETY: there is room, and the byte is ASCII.
    unsafe {
        let out = room_in(out, 1);
        out.as_mut_ptr().add(out.len()).write(delimiter & 0x7F);
        out.set_len(out.len() + 1);
    }
}

/// Appends `text` if it fits in a block and has no member of `set`, and tells whether it did.
#[inline(always)]
pub(crate) fn append_if_short_without<S: Simd>(
    simd: S,
    out: &mut String,
    text: &str,
    set: &VectorSet,
) -> bool {
    if text.len() > BLOCK {
        return false;
    }
    if !S::IS_VECTOR {
        return position_in(simd, text.as_bytes(), set) == text.len()
            && copy::<S, false>(simd, out, text, text);
    }
    let block = simd.load(text.as_bytes());
    let is_without = block.in_set(set) & first(text.len()) == 0;
    if is_without {
        // SAFETY: the block ends within the slack, and the new length covers exactly the text.
        unsafe {
            let out = room_in(out, text.len());
            block.store(out.as_mut_ptr().add(out.len()));
            out.set_len(out.len() + text.len());
        }
    }
    is_without
}

/// Appends `text` if it is ASCII, and tells whether it was.
#[inline(always)]
pub(crate) fn append_if_ascii<S: Simd>(simd: S, out: &mut String, text: &str) -> bool {
    copy::<S, true>(simd, out, text, text)
}

/// `source` starts with `text`.
#[inline(always)]
fn copy<S: Simd, const ONLY_ASCII: bool>(simd: S, out: &mut String, source: &str, text: &str) -> bool {
    // SAFETY: each block starts within the room for the text, so it ends within the slack. The new
    // length covers exactly the text.
    unsafe {
        let out = room_in(out, text.len());
        let (len, to) = (out.len(), out.as_mut_ptr());
        if S::IS_VECTOR {
            if !store_blocks::<S, ONLY_ASCII>(simd, source.as_bytes(), text.len(), to.add(len)) {
                return false;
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

/// Stores the blocks of `source` that cover its first `len` bytes. Under `ONLY_ASCII` it gives false at one that is not.
///
/// # Safety
/// `to` is valid for writing `len` bytes and a block more.
#[inline(always)]
unsafe fn store_blocks<S: Simd, const ONLY_ASCII: bool>(
    simd: S,
    source: &[u8],
    len: usize,
    to: *mut u8,
) -> bool {
    let (mut block, mut at) = (simd.load(source), 0);
    loop {
        if ONLY_ASCII && block.non_ascii() != 0 {
            return false;
        }
        // SAFETY: the block starts within the first `len` bytes, or at their start.
        unsafe { block.store(to.add(at)) };
        at += BLOCK;
        if at >= len {
            return true;
        }
        block = simd.load(&source[at..]);
    }
}

/// What a kernel appends to: a string that has room, or a sink.
pub(crate) trait Output {
    /// What it takes: a string only text, and a sink any bytes.
    type Text: ?Sized + AsRef<[u8]> + Index<RangeFrom<usize>, Output = Self::Text>;

    fn text(text: &str) -> &Self::Text;

    /// Appends the first `len` bytes of `source`. Loading from all of a long source saves a mask or a branch.
    fn append_start<S: Simd>(&mut self, simd: S, source: &Self::Text, len: usize);

    #[inline(always)]
    fn append<S: Simd>(&mut self, simd: S, text: &Self::Text) {
        self.append_start(simd, text, text.as_ref().len());
    }
}

impl Output for String {
    type Text = str;

    #[inline(always)]
    fn text(text: &str) -> &str {
        text
    }

    #[inline(always)]
    fn append_start<S: Simd>(&mut self, simd: S, source: &str, len: usize) {
        copy::<S, false>(simd, self, source, &source[..len]);
    }
}

impl Output for TextSink<'_> {
    type Text = [u8];

    #[inline(always)]
    fn text(text: &str) -> &[u8] {
        text.as_bytes()
    }

    #[inline(always)]
    fn append_start<S: Simd>(&mut self, simd: S, source: &[u8], len: usize) {
        append_fixed(simd, self, source, &source[..len]);
    }
}

/// Appends `text`, which `source` starts with, by whole blocks where there is room for them to spill.
#[inline(always)]
fn append_fixed<S: Simd>(simd: S, out: &mut TextSink<'_>, source: &[u8], text: &[u8]) {
    // SAFETY: the blocks cover the text. Each starts within it, so it ends within the slack.
    unsafe {
        if S::IS_VECTOR
            && let Some(to) = out.take_with_slack(text.len(), BLOCK)
        {
            store_blocks::<S, false>(simd, source, text.len(), to);
            return;
        }
    }
    append_exactly::<S>(out, text);
}

/// Where it is rare, the copy stays out of the kernel, which would save its registers for the call.
#[inline(always)]
fn append_exactly<S: Simd>(out: &mut TextSink<'_>, text: &[u8]) {
    #[cold]
    #[inline(never)]
    fn rarely(out: &mut TextSink<'_>, text: &[u8]) {
        out.put_bytes(text);
    }
    if S::IS_VECTOR { rarely(out, text) } else { _ = out.put_bytes(text) }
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

/// [`append_escaped`] for a sink. Tells whether there was room to spill, and otherwise writes nothing.
#[inline(always)]
pub(crate) fn put_escaped_if_room<S: Simd>(simd: S, out: &mut TextSink<'_>, text: &[u8]) -> bool {
    let (start, mut at) = (out.needed(), 0);
    loop {
        let block = simd.load(&text[at..]);
        let (len, escaped) = ((text.len() - at).min(BLOCK), block.non_ascii());
        let new_len = len + (ESCAPE_LEN - 1) * escaped.count_ones() as usize;
        // SAFETY: each store has the slack that it may spill into, and covers the new length. `load` pads with ASCII.
        unsafe {
            match out.take_with_slack(new_len, if escaped == 0 { BLOCK } else { SLACK }) {
                Some(to) if escaped == 0 => block.store(to),
                Some(to) => block.store_escaped(len, to),
                None => {
                    out.truncate(start);
                    return false;
                }
            }
        }
        at += BLOCK;
        if at >= text.len() {
            return true;
        }
    }
}

/// What [`replace_unescaped`] came across.
pub(crate) struct Unescaped {
    /// The mask of the escapes that it decoded in the first block.
    pub(crate) in_first_block: u64,
    /// Whether the result holds a byte of the set that it was given.
    pub(crate) holds_wanted: bool,
}

/// Replaces `out` with `text`, and decodes the escapes of `unreserved` ASCII and of bytes beyond
/// ASCII. It needs room for `text`. A `%` that starts no escape is copied, or gives `None`.
///
/// Gives `None`, with `out` empty, unless the result is UTF-8 of characters below U+10000. That
/// is checked on the escapes themselves, where a character's bytes stand three apart: reading the
/// result again would have to wait for the stores.
#[inline(always)]
pub(crate) fn replace_unescaped<S: Simd>(
    simd: S,
    out: &mut String,
    text: &str,
    wanted: &VectorSet,
) -> Option<Unescaped> {
    static DECODED: VectorSet = VectorSet::new(chars::UNRESERVED.union(ByteSet::range(0x80, 0xFF)));
    static HEXDIG: VectorSet = VectorSet::new(chars::HEXDIG);
    static REFUSED: VectorSet = VectorSet::new(ByteSet::range(0xF0, 0xFF).with(b"\xC0\xC1"));
    out.clear();
    // SAFETY: the bytes stay beyond the length until they are known to be UTF-8.
    let out = unsafe { room_in(out, text.len()) };
    let (mut rest, mut len, mut in_first_block) = (text.as_bytes(), 0, None);
    let (mut faults, mut found) = (0, 0);
    let [mut digits, mut tails_due, mut upper_due, mut lower_due] = [Ahead::default(); 4];
    loop {
        let [block, high, low] = match (
            rest.first_chunk(),
            rest.get(1..).and_then(<[u8]>::first_chunk),
            rest.get(2..).and_then(<[u8]>::first_chunk),
        ) {
            (Some(block), Some(high), Some(low)) => {
                [simd.load_whole(block), simd.load_whole(high), simd.load_whole(low)]
            }
            _ => [
                simd.load(rest),
                simd.load(rest.get(1..).unwrap_or(rest)),
                simd.load(rest.get(2..).unwrap_or(rest)),
            ],
        };
        let values = high.hex_value_with(low);
        let decoded = block.equal_to(b'%') & values.in_set(&DECODED);
        let dropped = digits.of([(decoded, 1), (decoded, 2)]);
        let (bytes, kept) = (block.blended(values, decoded), first(rest.len()) & !dropped);
        // SAFETY: the result is no longer than the text so far, so a block from its end is within the slack.
        unsafe { bytes.store_selected(kept, out.as_mut_ptr().add(len)) };
        len += kept.count_ones() as usize;

        let (leads, upper) = (bytes.at_least(0xC0) & decoded, bytes.at_least(0xA0));
        faults |= tails_due.of([(leads, 3), (bytes.at_least(0xE0) & decoded, 6)])
            ^ (bytes.non_ascii() & decoded & !leads);
        faults |= upper_due.of([(bytes.equal_to(0xE0) & decoded, 3)]) & !upper;
        faults |= lower_due.of([(bytes.equal_to(0xED) & decoded, 3)]) & upper;
        faults |= bytes.in_set(&REFUSED) | dropped & !block.in_set(&HEXDIG);
        found |= bytes.in_set(wanted);
        let in_first_block = *in_first_block.get_or_insert(decoded);
        if rest.len() <= BLOCK {
            if faults | digits.0 | tails_due.0 != 0 {
                return None;
            }
            // SAFETY: they were written. Only digits were dropped, so raw characters are whole, and so are decoded ones.
            unsafe { out.set_len(len) };
            return Some(Unescaped { in_first_block, holds_wanted: found != 0 });
        }
        rest = &rest[BLOCK..];
    }
}

/// What shifting masks has pushed out of one block and into the next.
#[derive(Clone, Copy, Default)]
struct Ahead(u64);

impl Ahead {
    /// The bytes of this block that lie so far after those of each mask, in this block or the last.
    #[inline(always)]
    fn of<const N: usize>(&mut self, masks: [(u64, u32); N]) -> u64 {
        let shifted = masks.iter().fold(u128::from(self.0), |all, &(mask, by)| all | u128::from(mask) << by);
        self.0 = (shifted >> 64) as u64;
        shifted as u64
    }
}

/// Appends to `out` what `fill` writes, which must be UTF-8. If that takes more than `guess` bytes, it may run twice.
#[inline(always)]
pub(crate) fn append_to(
    out: &mut String,
    guess: usize,
    mut fill: impl FnMut(&mut TextSink<'_>) -> Result,
) -> Result {
    out.make_room_with_slack(0, guess)?;
    loop {
        // SAFETY: the length grows only by what was written, once that is known to be UTF-8.
        unsafe {
            let bytes = out.as_mut_vec();
            let mut spare = TextSink::new(bytes.spare_capacity_mut());
            fill(&mut spare)?;
            let (len, fits) = (spare.needed(), spare.written().map(as_utf8).transpose()?.is_some());
            bytes.make_room(len)?;
            if fits {
                bytes.set_len(bytes.len() + len);
                return Ok(());
            }
        }
    }
}
