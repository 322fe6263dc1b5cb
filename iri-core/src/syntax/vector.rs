//! The fast parser, which recognizes common IRI references from bit masks.
//!
//! It rests on two facts. Scheme and authority nearly always end within the first block, so their
//! edges are counts of trailing zeros. And once they are known, all components allow the same
//! characters but for a few delimiters, so the text is checked as a whole, not piece by piece.
//!
//! The kernel is compiled twice. Without `THOROUGH` it gives up at a port, a userinfo or an odd
//! character, and so makes no call and keeps all its masks in registers.

use super::host::ip_literal_len;
use super::layout::Layout;
use crate::base::buffer::MAX_LEN;
use crate::base::chars;
use crate::base::part::Part;
use crate::scan::{BLOCK, Block, STRIDE, Simd, VectorSet, before_lowest, dispatch, first, is_utf8, lowest};

/// The bytes that need a closer look: `%`, brackets, illegal ASCII and a few leads of UTF-8.
static ODD: VectorSet = VectorSet::new(chars::QUERY.with(b"#").union(chars::PLAIN_UTF8).complement());
static SCHEME: VectorSet = VectorSet::new(chars::SCHEME);
static DIGIT: VectorSet = VectorSet::new(chars::DIGIT);
static HEXDIG: VectorSet = VectorSet::new(chars::HEXDIG);

pub(super) type Verdict = Result<(), Doubt>;

/// Why a text was not accepted. Neither says that it is invalid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Doubt {
    /// The thorough kernel may accept it.
    Unusual,
    /// Only the scalar parser can tell.
    Unknown,
}

#[inline(always)]
fn require(condition: bool) -> Verdict {
    if condition { Ok(()) } else { Err(Doubt::Unknown) }
}

/// Without `check_utf8`, `bytes` must be UTF-8. With it, nothing else is accepted.
#[inline(always)]
pub(super) fn recognize_plain(bytes: &[u8], check_utf8: bool, layout: &mut Layout) -> Verdict {
    if check_utf8 {
        dispatch!(recognize::<true, false>(bytes: &[u8], layout: &mut Layout) -> Verdict)
    } else {
        dispatch!(recognize::<false, false>(bytes: &[u8], layout: &mut Layout) -> Verdict)
    }
}

/// Accepts more shapes, and nothing but UTF-8.
#[inline(always)]
pub(super) fn recognize_thoroughly(bytes: &[u8], layout: &mut Layout) -> Verdict {
    dispatch!(recognize::<true, true>(bytes: &[u8], layout: &mut Layout) -> Verdict)
}

#[inline(always)]
fn recognize<S: Simd, const CHECK_UTF8: bool, const THOROUGH: bool>(
    simd: S,
    bytes: &[u8],
    layout: &mut Layout,
) -> Verdict {
    require(S::IS_VECTOR)?;
    let len = bytes.len();
    let block = simd.load(bytes);
    let (present, hashes) = (first(len), block.equal_to(b'#'));
    let path_enders = block.equal_to(b'?') | hashes;
    let ([scheme_end, host_start, host_end, path_start], brackets) =
        head::<_, THOROUGH>(block, bytes, path_enders | !present).ok_or(Doubt::Unusual)?;
    *layout = Layout::new([
        scheme_end,
        host_start,
        host_end,
        path_start,
        lowest(path_enders).min(len),
        lowest(hashes).min(len),
    ]);
    if len <= BLOCK {
        require(hashes.count_ones() < 2)?;
        return check::<_, CHECK_UTF8, THOROUGH>(block, bytes, present & !brackets, true);
    }

    require(len <= MAX_LEN)?;
    check::<_, CHECK_UTF8, THOROUGH>(block, bytes, first(STRIDE) & !brackets, true)?;
    let end_at = |at: usize, enders: u64| if enders == 0 { len } else { at + lowest(enders) };
    let (mut path_end, mut query_end) = (end_at(0, path_enders), end_at(0, hashes));
    let (mut at, mut hash_count) = (STRIDE, (hashes & first(STRIDE)).count_ones());
    loop {
        let (block, is_last) = (simd.load(&bytes[at..]), len - at <= BLOCK);
        let (judged, hashes) = (first(if is_last { len - at } else { STRIDE }), block.equal_to(b'#'));
        check::<_, CHECK_UTF8, THOROUGH>(block, &bytes[at..], judged, false)?;
        hash_count += (hashes & judged).count_ones();
        path_end = path_end.min(end_at(at, block.equal_to(b'?') | hashes));
        query_end = query_end.min(end_at(at, hashes));
        if is_last {
            *layout = layout.with_ends(path_end, query_end);
            return require(hash_count < 2);
        }
        at += STRIDE;
    }
}

/// The first four edges of the layout, and the mask of the brackets of a valid IP literal.
#[inline(always)]
fn head<B: Block, const THOROUGH: bool>(
    block: B,
    bytes: &[u8],
    path_enders: u64,
) -> Option<([usize; 4], u64)> {
    let slashes = block.equal_to(b'/');
    let segment_enders = slashes | path_enders;
    let scheme_end = match web_scheme_end(bytes) {
        Some(end) => end,
        None => match scheme_end(block, bytes, segment_enders)? {
            end if slashes >> end & 0b11 == 0b11 => end,
            end => return Some(([end; 4], 0)),
        },
    };
    let start = scheme_end + 2;
    let enders = segment_enders & !0 << start;
    let (end, authority) = (lowest(enders), before_lowest(enders) & !0 << start);
    if enders == 0 {
        None
    } else if block.equal_to_either(b':', b'@') & authority == 0 {
        Some(([scheme_end, start, end, end], 0))
    } else if THOROUGH {
        let (host_start, host_end, brackets) = host(block, &bytes[..end], authority)?;
        Some(([scheme_end, host_start, host_end, end], brackets))
    } else {
        None
    }
}

/// The end of the scheme, if `bytes` starts with `http://` or `https://`. Most IRIs do, and one
/// word tells without waiting for any mask.
#[inline(always)]
fn web_scheme_end(bytes: &[u8]) -> Option<usize> {
    let word = u64::from_le_bytes(*bytes.first_chunk()?);
    let is_https = word == u64::from_le_bytes(*b"https://");
    let as_http = core::hint::select_unpredictable(is_https, u64::from_le_bytes(*b"\0http://"), word << 8);
    (as_http == u64::from_le_bytes(*b"\0http://")).then_some("http:".len() + usize::from(is_https))
}

/// The end of the scheme, or 0 if there is none. A colon in the first segment must end one.
#[inline(always)]
fn scheme_end<B: Block>(block: B, bytes: &[u8], segment_enders: u64) -> Option<usize> {
    let colons = block.equal_to(b':');
    let enders = segment_enders | colons;
    if colons & before_lowest(segment_enders) == 0 {
        return (enders != 0).then_some(0);
    }
    let is_scheme =
        before_lowest(enders) & !block.in_set(&SCHEME) == 0 && bytes.first()?.is_ascii_alphabetic();
    (is_scheme && lowest(enders) < STRIDE).then_some(lowest(enders) + 1)
}

/// The edges of the host in an `authority` that `bytes` ends with, and the mask of its brackets.
#[inline(always)]
fn host<B: Block>(block: B, bytes: &[u8], authority: u64) -> Option<(usize, usize, u64)> {
    let (colons, at_signs) = (block.equal_to(b':'), block.equal_to(b'@') & authority);
    let start = if at_signs == 0 { lowest(authority) } else { lowest(at_signs) + 1 };
    let (end, brackets) = if bytes.get(start) == Some(&b'[') {
        let end = start + ip_literal_len(&bytes[start..])?;
        (end, 1 << start | 1 << (end - 1))
    } else {
        (lowest(colons & !first(start)).min(bytes.len()), 0)
    };
    // After the host comes nothing, or a colon and then digits.
    let expected = colons & 1 << end | block.in_set(&DIGIT) & !first(end + 1);
    (at_signs.count_ones() < 2 && authority & !first(end) & !expected == 0).then_some((start, end, brackets))
}

/// Checks that the `judged` bytes of a block start only escapes and characters that are valid in every component.
#[inline(always)]
fn check<B: Block, const CHECK_UTF8: bool, const THOROUGH: bool>(
    block: B,
    bytes: &[u8],
    judged: u64,
    is_first: bool,
) -> Verdict {
    require(!CHECK_UTF8 || is_utf8(block, judged, is_first))?;
    let mut odd = block.in_set(&ODD) & judged;
    if odd == 0 {
        return Ok(());
    }
    let digits = block.in_set(&HEXDIG);
    odd &= !(block.equal_to(b'%') & digits >> 1 & digits >> 2);
    require(odd & !block.non_ascii() == 0)?;
    while THOROUGH && odd != 0 {
        require(
            chars::first_char(&bytes[lowest(odd)..]).is_some_and(|c| chars::is_international(c, Part::Path)),
        )?;
        odd &= odd - 1;
    }
    if odd == 0 { Ok(()) } else { Err(Doubt::Unusual) }
}
