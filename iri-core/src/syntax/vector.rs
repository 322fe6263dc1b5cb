//! The fast parser, which recognizes common IRI references from bit masks.
//!
//! It rests on two facts. Scheme and authority nearly always end within the first block, so their
//! edges are counts of trailing zeros. And once they are known, all components allow the same
//! characters but for a few delimiters, so the text is checked as a whole, not piece by piece.
//!
//! The kernel is compiled twice. Without `THOROUGH` it gives up at a rare IP literal or an odd
//! character, and so makes no call and keeps all its masks in registers.

use super::host::ip_literal_len;
use super::layout::Layout;
use crate::base::buffer::MAX_LEN;
use crate::base::chars;
use crate::base::part::Part;
use crate::scan::arch::HAS_COSTLY_MASKS;
use crate::scan::{
    BLOCK, Block, STRIDE, Simd, VectorSet, before_lowest, dispatch, first, is_utf8, load_from_long, lowest,
};

/// The bytes that need a closer look: `%`, brackets, illegal ASCII and a few leads of UTF-8.
static ODD: VectorSet = VectorSet::new(chars::QUERY.with(b"#").union(chars::COMMON_UTF8).complement());
static SCHEME: VectorSet = VectorSet::new(chars::SCHEME);
static DIGIT: VectorSet = VectorSet::new(chars::DIGIT);
static HEXDIG: VectorSet = VectorSet::new(chars::HEXDIG);

pub(super) type Verdict = Result<(), Doubt>;

/// Why a text was not accepted. None says that it is invalid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Doubt {
    /// The thorough kernel may accept it.
    Unusual,
    /// The layout is right up to this byte of the first block, and all before it is valid.
    OddAt(u8),
    /// Only the scalar parser can tell.
    Unknown,
}

#[inline(always)]
fn require(condition: bool) -> Verdict {
    if condition { Ok(()) } else { Err(Doubt::Unknown) }
}

/// Without `check_utf8`, `bytes` must be UTF-8. With it, nothing else is accepted.
#[inline(always)]
pub(super) fn recognize_common(bytes: &[u8], check_utf8: bool, layout: &mut Layout) -> Verdict {
    match (HAS_COSTLY_MASKS, check_utf8) {
        (true, true) => dispatch!(walk_marks::<true>(bytes: &[u8], layout: &mut Layout) -> Verdict),
        (true, false) => dispatch!(walk_marks::<false>(bytes: &[u8], layout: &mut Layout) -> Verdict),
        (false, _) => recognize_by_masks(bytes, check_utf8, layout),
    }
}

/// [`recognize_common`] with the check for UTF-8, for a kernel that goes on to use the layout.
#[inline(always)]
pub(super) fn common_layout<S: Simd>(simd: S, bytes: &[u8], needs_scheme: bool) -> Option<Layout> {
    let mut layout = Layout::default();
    let verdict = match HAS_COSTLY_MASKS {
        true => walk_marks::<S, true>(simd, bytes, &mut layout),
        false => recognize::<S, true, false>(simd, bytes, &mut layout),
    };
    (verdict.is_ok() && (layout.has_scheme() || !needs_scheme)).then_some(layout)
}

/// [`common_layout`], with the bytes as text.
#[inline(always)]
pub(crate) fn common_text<S: Simd>(simd: S, bytes: &[u8], needs_scheme: bool) -> Option<(&str, Layout)> {
    let layout = common_layout(simd, bytes, needs_scheme)?;
    // SAFETY: the kernel has just checked that they are UTF-8.
    Some((unsafe { str::from_utf8_unchecked(bytes) }, layout))
}

/// The layout of a web address that fits in a block, and has no userinfo or port. Most IRIs are such, and
/// a kernel that knows no other shape keeps all its values in registers.
#[inline(always)]
pub(super) fn short_web_layout<S: Simd>(simd: S, bytes: &[u8]) -> Option<Layout> {
    let len = Some(bytes.len()).filter(|&len| S::IS_VECTOR && len < BLOCK)?;
    let (scheme_end, block) = (web_scheme_end(bytes)?, simd.load(bytes));
    check::<_, true, false>(block, bytes, first(len), true).ok()?;
    let (host_start, hashes) = (scheme_end + "//".len(), block.equal_to(b'#'));
    let query_enders = hashes | 1 << len;
    let path_enders = block.equal_to(b'?') | query_enders;
    let host_enders = (block.equal_to(b'/') | path_enders) >> host_start;
    let in_authority = block.equal_to_either(b':', b'@') >> host_start & before_lowest(host_enders);
    let host_end = host_start + lowest(host_enders);
    (in_authority | hashes & hashes.wrapping_sub(1) == 0).then(|| {
        Layout::new([scheme_end, host_start, host_end, host_end, lowest(path_enders), lowest(query_enders)])
    })
}

#[inline(always)]
fn recognize_by_masks(bytes: &[u8], check_utf8: bool, layout: &mut Layout) -> Verdict {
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
        head::<_, THOROUGH>(block, bytes, path_enders | !present)?;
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
        let is_last = len - at <= BLOCK;
        let block = if is_last { simd.load(&bytes[at..]) } else { load_from_long(simd, &bytes[at..]) };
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

/// The same for a tier whose masks cost more. One mask has every byte but `/` that can end a
/// component or be invalid. A web address has few, and each is then looked at by itself.
#[inline(always)]
fn walk_marks<S: Simd, const CHECK_UTF8: bool>(simd: S, bytes: &[u8], layout: &mut Layout) -> Verdict {
    static MARKS: VectorSet =
        VectorSet::new(chars::REG_NAME.with(b"/").union(chars::COMMON_UTF8).complement());
    // Choosing the tier again, inline, would cost the common shapes a larger frame.
    #[inline(never)]
    fn by_masks<const CHECK_UTF8: bool>(bytes: &[u8], layout: &mut Layout) -> Verdict {
        recognize_by_masks(bytes, CHECK_UTF8, layout)
    }
    // Knowing that the text fills a register saves the tier its code for shorter ones.
    let Some(scheme_end) = bytes.get(..16).and_then(web_scheme_end).filter(|_| S::IS_VECTOR) else {
        return by_masks::<CHECK_UTF8>(bytes, layout);
    };
    let (len, host_start) = (bytes.len(), scheme_end + 2);
    let mut block = simd.load(bytes);
    // The zeros that pad a block are marks too, so the end of the text needs no test of its own.
    let mut marks = block.in_set(&MARKS) & !0 << host_start;
    let host_end = lowest(marks | block.equal_to(b'/') & !0 << host_start);
    if host_end == BLOCK
        || (lowest(marks) == host_end && !matches!(bytes.get(host_end), Some(b'?' | b'#') | None))
    {
        return Err(Doubt::Unusual);
    }
    if len < BLOCK && (!CHECK_UTF8 || block.non_ascii() == 0) {
        // Mostly the only mark is the end, or a `#` and then the end.
        let (next, after) = (lowest(marks), lowest(marks & marks.wrapping_sub(1)));
        if next == len || (after == len && bytes.get(next) == Some(&b'#')) {
            *layout = Layout::new([scheme_end, host_start, host_end, host_end, next, next]);
            return Ok(());
        }
    }
    let (mut at, mut path_end, mut query_end) = (0, len, len);
    loop {
        let judged = first(if len - at < BLOCK { BLOCK } else { STRIDE });
        if CHECK_UTF8 && !is_utf8(block, judged, at == 0) {
            return Err(Doubt::Unusual);
        }
        marks &= judged;
        while marks != 0 {
            let mark = at + lowest(marks);
            match bytes.get(mark) {
                None => {
                    *layout = Layout::new([scheme_end, host_start, host_end, host_end, path_end, query_end]);
                    return Ok(());
                }
                Some(b'#') if query_end == len => (path_end, query_end) = (path_end.min(mark), mark),
                Some(b'?') => path_end = path_end.min(mark),
                Some(b':' | b'@') => {}
                Some(b'%') => {
                    let escapes = escapes_in(block);
                    if escapes >> lowest(marks) & 1 == 0 {
                        return Err(Doubt::Unusual);
                    }
                    marks &= !escapes;
                    continue;
                }
                _ => return Err(Doubt::Unusual),
            }
            marks &= marks - 1;
        }
        at += STRIDE;
        block = simd.load(bytes.get(at..).filter(|_| len <= MAX_LEN).ok_or(Doubt::Unknown)?);
        marks = block.in_set(&MARKS);
    }
}

/// The `%` of each escape that lies whole in `block`.
#[inline(always)]
fn escapes_in<B: Block>(block: B) -> u64 {
    let digits = block.in_set(&HEXDIG);
    block.equal_to(b'%') & digits >> 1 & digits >> 2
}

/// The first four edges of the layout, and the mask of the brackets of a valid IP literal.
#[inline(always)]
fn head<B: Block, const THOROUGH: bool>(
    block: B,
    bytes: &[u8],
    path_enders: u64,
) -> Result<([usize; 4], u64), Doubt> {
    let slashes = block.equal_to(b'/');
    let segment_enders = slashes | path_enders;
    let scheme_end = match web_scheme_end(bytes) {
        Some(end) => end,
        None => match scheme_end(block, bytes, segment_enders).ok_or(Doubt::Unknown)? {
            end if slashes >> end & 0b11 == 0b11 => end,
            end => return Ok(([end; 4], 0)),
        },
    };
    let start = scheme_end + 2;
    let enders = segment_enders & !0 << start;
    let (end, authority) = (lowest(enders), before_lowest(enders) & !0 << start);
    require(enders != 0)?;
    if block.equal_to_either(b':', b'@') & authority == 0 {
        Ok(([scheme_end, start, end, end], 0))
    } else {
        let doubt = if THOROUGH { Doubt::Unknown } else { Doubt::Unusual };
        let (host_start, host_end, brackets) =
            host::<_, THOROUGH>(block, bytes, authority, end).ok_or(doubt)?;
        Ok(([scheme_end, host_start, host_end, end], brackets))
    }
}

/// The end of the scheme, if `bytes` starts with `http://` or `https://`. Most IRIs do, and one
/// word tells without waiting for any mask.
#[inline(always)]
pub(crate) fn web_scheme_end(bytes: &[u8]) -> Option<usize> {
    let word = u64::from_le_bytes(*bytes.first_chunk()?);
    // Arithmetic, since a choice between the two would become a branch, and real lists mix them.
    let colon = "http".len() + usize::from((word >> 32) as u8 == b's');
    let joined = word & 0xFFFF_FFFF | word >> (8 * colon) << 40;
    (joined == u64::from_le_bytes(*b"http\0://")).then_some(colon + 1)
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

/// The edges of the host in an `authority` that ends at `authority_end`, and the mask of its brackets.
#[inline(always)]
fn host<B: Block, const THOROUGH: bool>(
    block: B,
    bytes: &[u8],
    authority: u64,
    authority_end: usize,
) -> Option<(usize, usize, u64)> {
    let (colons, at_signs) = (block.equal_to(b':'), block.equal_to(b'@') & authority);
    let start = if at_signs == 0 { lowest(authority) } else { lowest(at_signs) + 1 };
    let (end, brackets) = match bytes.get(start) {
        Some(b'[') => {
            let end = match THOROUGH {
                true => start + ip_literal_len(&bytes[start..authority_end])?,
                false => hex_literal_end(block, colons, authority & !1 << start)?,
            };
            (end, 1 << start | 1 << (end - 1))
        }
        _ => (lowest(colons & !first(start)).min(authority_end), 0),
    };
    // After the host comes nothing, or a colon and then digits.
    let expected = colons & 1 << end | block.in_set(&DIGIT) & !first(end + 1);
    (at_signs.count_ones() < 2 && authority & !first(end) & !expected == 0).then_some((start, end, brackets))
}

/// The end of an IPv6 address without dots, with its `]`. `rest` is the authority after the `[`.
#[inline(always)]
fn hex_literal_end<B: Block>(block: B, colons: u64, rest: u64) -> Option<usize> {
    let closers = block.equal_to(b']') & rest;
    let inside = before_lowest(closers) & rest;
    let (colons, digits) = (colons & inside, block.in_set(&HEXDIG) & inside);
    let elisions = colons & colons >> 1;
    let separators = digits << 1 & digits >> 1;
    let (pairs, groups) = (digits & digits >> 1, (digits & !(digits << 1)).count_ones());
    let strays = inside & !(digits | colons & separators | elisions | elisions << 1);
    let five_digits = pairs & pairs >> 2 & digits >> 4;
    let is_complete = if elisions == 0 { groups == 8 } else { groups < 8 && elisions.is_power_of_two() };
    (closers != 0 && strays | five_digits == 0 && is_complete).then_some(lowest(closers) + 1)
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
    odd &= !escapes_in(block);
    if odd & !block.non_ascii() != 0 {
        let is_placed = is_first && block.equal_to(b'#').count_ones() < 2;
        return Err(if is_placed { Doubt::OddAt(lowest(odd) as u8) } else { Doubt::Unknown });
    }
    while THOROUGH && odd != 0 {
        require(
            chars::first_char(&bytes[lowest(odd)..]).is_some_and(|c| chars::is_international(c, Part::Path)),
        )?;
        odd &= odd - 1;
    }
    if odd == 0 { Ok(()) } else { Err(Doubt::Unusual) }
}
