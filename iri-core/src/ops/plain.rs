//! Most references are plain, and one pass over their masks proves it. Lint, display, match keys and
//! level `scheme` then have nothing to do, or only the characters beyond ASCII to look at.

use crate::base::{chars, names};
use crate::scan::{BLOCK, Block, Simd, VectorSet, dispatch, first, lowest};
use crate::syntax::web_scheme_end;

/// What is known of a plain reference. It has a [plain host](plain_host_end), and after that no escape, no
/// segment that starts with a dot, and only what may stand in any component of an IRI and is no bidi formatting.
#[derive(Clone, Copy)]
pub(crate) struct Plain {
    #[cfg_attr(not(any(feature = "lint", feature = "match-key")), expect(dead_code))]
    pub(crate) is_ascii: bool,
}

/// `text` is a LEIRI reference. The answer may be `None` for any.
#[inline]
pub(crate) fn plain(text: &str) -> Option<Plain> {
    let bytes = text.as_bytes();
    dispatch!(prove(bytes: &[u8]) -> Option<Plain>)
}

#[inline(always)]
fn prove<S: Simd>(simd: S, mut bytes: &[u8]) -> Option<Plain> {
    static ORDINARY: VectorSet = VectorSet::new(chars::QUERY.with(b"#").union(chars::COMMON_UTF8));
    let (mut block, mut non_ascii) = (simd.load(bytes), 0);
    plain_host_end(block, bytes)?;
    loop {
        non_ascii |= block.non_ascii();
        if !block.in_set(&ORDINARY) & first(bytes.len()) | block.equal_to(b'/') << 1 & block.equal_to(b'.')
            != 0
        {
            return None;
        }
        if bytes.len() <= BLOCK {
            return Some(Plain { is_ascii: non_ascii == 0 });
        }
        // Blocks overlap so that `/.` lies whole in one.
        bytes = &bytes[BLOCK - 1..];
        block = simd.load(bytes);
    }
}

/// Whether `text`, which is a reference, has a [plain host](plain_host_end).
#[inline]
pub(crate) fn has_plain_host(text: &str) -> bool {
    #[inline(always)]
    fn prove_host<S: Simd>(simd: S, bytes: &[u8]) -> bool {
        plain_host_end(simd.load(bytes), bytes).is_some()
    }
    let bytes = text.as_bytes();
    dispatch!(prove_host(bytes: &[u8]) -> bool)
}

/// The end of the host, if `bytes` starts with `http://` or `https://`, a name that every reader takes as it
/// is, and then a slash or nothing. Such a name is valid, in lower case, no Punycode and no IPv4 address.
#[inline(always)]
pub(crate) fn plain_host_end<B: Block>(block: B, bytes: &[u8]) -> Option<usize> {
    static IN_HOST: VectorSet = VectorSet::new(names::ORDINARY);
    let start = web_scheme_end(bytes)? + "//".len();
    let end = lowest(!block.in_set(&IN_HOST) & !first(start));
    let (dots, hyphens) = (block.equal_to(b'.') & first(end), block.equal_to(b'-') & first(end));
    let last_label = start.max(BLOCK - dots.leading_zeros() as usize);
    let is_plain = (dots << 1 | 1 << start) & dots | hyphens << 1 & hyphens == 0
        && end < BLOCK
        && bytes.get(last_label).is_some_and(names::starts_no_number)
        && bytes.get(end).is_none_or(|&byte| byte == b'/');
    is_plain.then_some(end)
}
