//! The fast parser, which recognizes common IRI references from bit masks.
//!
//! It rests on two facts. Scheme and authority nearly always end within the first block, so their
//! edges are counts of trailing zeros. And once they are known, all components allow the same
//! characters but for a few delimiters, so the text is checked as a whole, not piece by piece.
//! `None` means only "ask the scalar parser".

use super::host::ip_literal_len;
use super::layout::Layout;
use crate::base::buffer::MAX_LEN;
use crate::base::chars;
use crate::base::part::Part;
use crate::scan::{BLOCK, Block, Simd, VectorSet, before_lowest, dispatch, first, lowest};

/// The bytes that need a closer look: `%`, brackets, illegal ASCII and a few leads of UTF-8.
static ODD: VectorSet = VectorSet::new(chars::QUERY.with(b"#").union(chars::PLAIN_UTF8).complement());
static SCHEME: VectorSet = VectorSet::new(chars::SCHEME);
static DIGIT: VectorSet = VectorSet::new(chars::DIGIT);
static HEXDIG: VectorSet = VectorSet::new(chars::HEXDIG);

/// Blocks overlap by three bytes, so that each escape and character lies whole in the block that judges it.
const STRIDE: usize = BLOCK - 3;

#[inline(always)]
pub(super) fn recognize_text(text: &str) -> Option<Layout> {
    let bytes = text.as_bytes();
    dispatch!(recognize::<false>(bytes: &[u8]) -> Option<Layout>)
}

/// Accepts nothing but UTF-8.
#[inline(always)]
pub(super) fn recognize_bytes(bytes: &[u8]) -> Option<Layout> {
    dispatch!(recognize::<true>(bytes: &[u8]) -> Option<Layout>)
}

#[inline(always)]
fn recognize<S: Simd, const CHECK_UTF8: bool>(simd: S, bytes: &[u8]) -> Option<Layout> {
    if !S::IS_VECTOR {
        return None;
    }
    let len = bytes.len();
    let mut block = simd.load(bytes);
    let mut present = first(len);
    let mut hashes = block.equal_to(b'#');
    let mut path_enders = block.equal_to(b'?') | hashes;
    let ([scheme_end, host_start, host_end, path_start], brackets) =
        head(block, bytes, path_enders | !present)?;

    let mut odd = block.in_set(&ODD) & !brackets;
    let (mut path_end, mut query_end) = (len, len);
    let (mut at, mut hash_count) = (0, 0);
    loop {
        let is_last = len - at <= BLOCK;
        let judged = if is_last { present } else { first(STRIDE) };
        if CHECK_UTF8 && !is_utf8(block, judged, at == 0) {
            return None;
        }
        if odd & judged != 0 && !are_odd_bytes_valid(block, &bytes[at..], odd & judged) {
            return None;
        }
        hash_count += (hashes & judged).count_ones();
        path_end = path_end.min(if path_enders == 0 { len } else { at + lowest(path_enders) });
        query_end = query_end.min(if hashes == 0 { len } else { at + lowest(hashes) });
        if is_last {
            let edges = [scheme_end, host_start, host_end, path_start, path_end, query_end];
            return (hash_count < 2).then_some(Layout::new(edges));
        }
        if len > MAX_LEN {
            return None;
        }
        at += STRIDE;
        block = simd.load(&bytes[at..]);
        present = first(len - at);
        hashes = block.equal_to(b'#');
        path_enders = block.equal_to(b'?') | hashes;
        odd = block.in_set(&ODD);
    }
}

/// The first four edges of the layout, and the mask of the brackets of a valid IP literal.
#[inline(always)]
fn head<B: Block>(block: B, bytes: &[u8], path_enders: u64) -> Option<([usize; 4], u64)> {
    let (slashes, colons) = (block.equal_to(b'/'), block.equal_to(b':'));
    let segment_enders = slashes | path_enders;

    // A colon in the first segment must end a scheme.
    let first_enders = segment_enders | colons;
    let before = before_lowest(first_enders);
    let scheme_end = if colons & before.wrapping_add(1) != 0 {
        if before & !block.in_set(&SCHEME) != 0 || !bytes.first()?.is_ascii_alphabetic() {
            return None;
        }
        lowest(first_enders) + 1
    } else {
        0
    };
    if first_enders == 0 || scheme_end > STRIDE {
        return None;
    }
    if slashes >> scheme_end & 0b11 != 0b11 {
        return Some(([scheme_end; 4], 0));
    }

    let start = scheme_end + 2;
    let from_start = !0 << start;
    if segment_enders & from_start == 0 {
        return None;
    }
    let end = lowest(segment_enders & from_start);
    let authority = before_lowest(segment_enders & from_start) & from_start;
    let at_signs = block.equal_to(b'@') & authority;
    if (colons | at_signs) & authority == 0 {
        return Some(([scheme_end, start, end, end], 0));
    }

    if at_signs.count_ones() > 1 {
        return None;
    }
    let host_start = if at_signs == 0 { start } else { lowest(at_signs) + 1 };
    let (host_end, brackets) = if bytes.get(host_start) == Some(&b'[') {
        let host_end = host_start + ip_literal_len(&bytes[host_start..end])?;
        (host_end, 1 << host_start | 1 << (host_end - 1))
    } else {
        (lowest(colons & !first(host_start)).min(end), 0)
    };
    let port = authority & !first(host_end);
    let port_is_valid = port & !block.in_set(&DIGIT) == port & colons & 1 << host_end
        && (port == 0 || colons >> host_end & 1 == 1);
    port_is_valid.then_some(([scheme_end, host_start, host_end, end], brackets))
}

/// Whether each `odd` byte starts an escape, or a character that is valid in every component.
#[inline(always)]
fn are_odd_bytes_valid<B: Block>(block: B, bytes: &[u8], odd: u64) -> bool {
    let digits = block.in_set(&HEXDIG);
    let mut others = odd & !(block.equal_to(b'%') & digits >> 1 & digits >> 2);
    while others != 0 {
        if !chars::first_char(&bytes[lowest(others)..])
            .is_some_and(|c| chars::is_international(c, Part::Path))
        {
            return false;
        }
        others &= others - 1;
    }
    true
}

/// Whether the leads among `judged` have their continuation bytes, and no other byte is one.
/// Odd leads are decoded one by one, so only `E0` (overlong forms) and `ED` (surrogates) limit
/// their second byte here.
#[inline(always)]
fn is_utf8<B: Block>(block: B, judged: u64, is_first: bool) -> bool {
    let non_ascii = block.non_ascii();
    if non_ascii == 0 {
        return true;
    }
    let (two_or_more, three_or_more, four) =
        (block.at_least(0xC0), block.at_least(0xE0), block.at_least(0xF0));
    let (tails, upper_next) = (non_ascii & !two_or_more, block.at_least(0xA0) >> 1);
    let cut_short = two_or_more & !(tails >> 1) | three_or_more & !(tails >> 2) | four & !(tails >> 3);
    let out_of_range = block.equal_to(0xE0) & !upper_next | block.equal_to(0xED) & upper_next;
    // The previous block saw the leads of the bytes that it shares with this one.
    let unseen = if is_first { !0 } else { !first(BLOCK - STRIDE) };
    let stray = tails & !(two_or_more << 1 | three_or_more << 2 | four << 3) & unseen;
    (cut_short | out_of_range) & judged | stray == 0
}
