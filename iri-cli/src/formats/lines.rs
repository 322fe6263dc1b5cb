//! Plain lines: one item each.

use std::ops::Range;

use super::Trim;
use crate::text::{BYTE_ORDER_MARK, past_blanks};

/// Whether a line is an item as it stands, whatever is to be trimmed.
#[inline(always)]
pub(crate) fn is_clean(line: &[u8]) -> bool {
    let is_clean = |byte: Option<&u8>| byte.is_some_and(|&byte| byte > b' ' && byte != BYTE_ORDER_MARK[0]);
    is_clean(line.first()) && is_clean(line.last())
}

/// Where the item of a line is. A blank line has none.
#[inline(always)]
pub(crate) fn item_in(line: &[u8], trim: Trim) -> Option<Range<usize>> {
    let mut item = 0..line.len();
    if trim != Trim::Nothing && !is_clean(line) {
        // Files that were joined have a byte-order mark at the start of a later line.
        item.start =
            past_blanks(line, if line.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 });
        let is_trimmed = |byte: &&u8| trim == Trim::Both && matches!(byte, b' ' | b'\t');
        item.end -= line[item.clone()].iter().rev().take_while(is_trimmed).count();
    }
    (!item.is_empty()).then_some(item)
}
