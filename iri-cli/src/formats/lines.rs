//! Plain lines: one item each.

use std::ops::Range;

use super::{Field, Format, Row, RowKind, Rows, Spelling, Trim};
use crate::fault::{Fault, Outcome, put};
use crate::item::Unescaped;
use crate::text::{BYTE_ORDER_MARK, line_at, past_blanks};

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

/// The same lines as rows, so that all around their items is kept.
pub(crate) static IN_PLACE: Format = Format::rows(|options| Ok(Box::new(List(options.trim))));

#[derive(Clone, Copy)]
struct List(Trim);

impl Rows for List {
    fn fork(&self) -> Box<dyn Rows> {
        Box::new(*self)
    }

    fn read(&mut self, bytes: &[u8], row: &mut Row) -> Outcome {
        row.end = line_at(bytes, false);
        let Some(item) = item_in(&bytes[..row.end.start], self.0) else {
            row.kind = RowKind::Filler;
            return Ok(());
        };
        row.found.add(Field { whole: item.clone(), inside: item, needs_decoding: false, role: 0 })
    }
}

impl Spelling for List {
    fn decode(&self, _: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        text.keep(written).map(|()| true)
    }

    fn encode(&self, result: &str, _: &Field, _: &[u8], out: &mut Vec<u8>) -> Outcome {
        if result.contains(['\n', '\r']) {
            return Err(Fault::unwritable("the result holds a line break"));
        }
        put(out, result.as_bytes())
    }
}
