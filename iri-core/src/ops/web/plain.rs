//! The kernel for links that a browser leaves as they are, but for escaping what is beyond ASCII.

use alloc::string::String;

use crate::base::buffer::Grow;
use crate::base::chars::{self, ByteSet};
use crate::base::error::Result;
use crate::base::escapes::ESCAPE_LEN;
use crate::ops::plain::plain_host_end;
use crate::scan::{self, BLOCK, Block, Simd, VectorSet, dispatch, first};

/// Room is made for the worst case, so longer links go the other way.
const MAX_LEN: usize = 1024;

/// Tells whether `text` is such a link, and was appended.
#[inline]
pub(super) fn put_if_plain(out: &mut String, text: &str) -> Result<bool> {
    if text.len() > MAX_LEN {
        return Ok(false);
    }
    out.make_room_with_slack(ESCAPE_LEN * text.len(), scan::SLACK)?;
    let bytes = text.as_bytes();
    Ok(dispatch!(escape_if_plain(bytes: &[u8], out: &mut String) -> bool))
}

#[inline(always)]
fn escape_if_plain<S: Simd>(simd: S, bytes: &[u8], out: &mut String) -> bool {
    static KEPT: VectorSet =
        VectorSet::new(chars::URI.with(b"|").without(b"'").union(ByteSet::range(0x80, 0xFF)));

    let mut block = simd.load(bytes);
    let Some(host_end) = plain_host_end(block, bytes).filter(|_| S::IS_VECTOR) else { return false };
    let mut rest = bytes;
    loop {
        let escaped_dots =
            (block.equal_to(b'%') << 1 & block.equal_to(b'2')) >> 1 & block.equal_to_either(b'e', b'E') >> 2;
        let dot_segments = block.equal_to(b'/') << 1 & (block.equal_to(b'.') | escaped_dots);
        if !block.in_set(&KEPT) & first(rest.len()) | dot_segments != 0 {
            return false;
        }
        if rest.len() <= BLOCK {
            break;
        }
        rest = &rest[scan::STRIDE..];
        block = simd.load(rest);
    }
    scan::append_escaped(simd, out, bytes);
    if host_end == bytes.len() {
        out.push('/');
    }
    true
}
