//! Splitting a text for matching: as the rule `any` does, except that what starts with `/` has no host.

use crate::base::chars::{self, ByteSet};
use crate::base::error::Result;
use crate::base::offset_in;
use crate::ops::encode::decoded_bytes;
use crate::scan::{BLOCK, Block, STRIDE, Simd, before_lowest, first, lowest};
use crate::syntax::parts::Parts;
use crate::syntax::rule::Rule;
use crate::syntax::split;

/// The scheme and the authority, in otherwise empty parts, and all that follows them.
pub(super) fn start_and_rest(text: &str) -> Result<(Parts<'_>, &str)> {
    if text.starts_with('/') {
        return Ok((Parts::default(), text));
    }
    let parts = split(text, Rule::Any)?;
    Ok((Parts { path: "", query: None, fragment: None, ..parts }, &text[offset_in(text, parts.path)..]))
}

/// Whether the authority has ASCII that none may hold. A browser ends the host of `a\.example.org` at the backslash.
pub(super) fn has_odd_authority(parts: &Parts<'_>) -> bool {
    static IN_NAME: ByteSet = chars::REG_NAME.with(b"%").union(ByteSet::range(0x80, 0xFF));
    let host = parts.host.unwrap_or("");
    let address = host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let fits = |text: &str, has_colons| {
        text.bytes().all(|byte| IN_NAME.contains(byte) || (has_colons && byte == b':'))
    };
    !fits(address.unwrap_or(host), address.is_some()) || !fits(parts.userinfo.unwrap_or(""), true)
}

/// The length of the path that `text` starts with, and the slashes in its first block. There are none if it has a dot segment.
#[inline(always)]
pub(super) fn survey_path<S: Simd>(simd: S, text: &str) -> Option<(usize, u64)> {
    let (mut at, mut first_slashes, mut may_be_dots) = (0, 0, 0);
    loop {
        let block = simd.load(&text.as_bytes()[at..]);
        let enders = block.equal_to_either(b'?', b'#') | !first(text.len() - at);
        let (slashes, path) = (block.equal_to(b'/'), before_lowest(enders));
        may_be_dots |= (slashes << 1 | u64::from(at == 0)) & block.equal_to_either(b'.', b'%') & path;
        if at == 0 {
            first_slashes = slashes & path;
        }
        if lowest(enders) < BLOCK {
            let len = at + lowest(enders);
            return (may_be_dots == 0 || dot_segment(&text[..len]).is_none()).then_some((len, first_slashes));
        }
        at += STRIDE;
    }
}

#[inline(never)]
pub(super) fn dot_segment(path: &str) -> Option<&str> {
    path.split('/').find(|segment| decoded_bytes(segment).eq(*b".") || decoded_bytes(segment).eq(*b".."))
}
