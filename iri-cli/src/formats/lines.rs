//! Plain lines, and operands: one item each.

use crate::commands::{Job, Trim};
use crate::drivers::{Field, Format, Kind, Record};
use crate::fault::Outcome;
use crate::formats::format::{Framing, Policy};
use crate::text::{BYTE_ORDER_MARK, line_at, past_blanks};

#[derive(Clone)]
pub(crate) enum Lines {
    /// Blank ones are no items.
    Text(Trim),
    /// They end in NUL, and are taken exactly.
    Nul,
    /// The chunk is one item.
    Operand,
}

impl Format for Lines {
    const POLICY: Policy =
        Policy { name: "lines", title: "plain lines", framing: Framing::List, ..Policy::ROWS };

    fn new(job: &Job) -> Result<Self, String> {
        Ok(if job.common.null { Self::Nul } else { Self::Text(job.plan.trim) })
    }

    #[inline(always)]
    fn read(&mut self, bytes: &[u8], record: &mut Record) -> Outcome {
        record.end = match self {
            Self::Operand => bytes.len()..bytes.len(),
            _ => line_at(bytes, matches!(self, Self::Nul)),
        };
        let (line, mut item) = (&bytes[..record.end.start], 0..record.end.start);
        if let Self::Text(trim) = *self {
            let is_clean = |byte: Option<&u8>| byte.is_some_and(|&byte| byte > b' ' && byte != 0xEF);
            if trim != Trim::Nothing && !(is_clean(line.first()) && is_clean(line.last())) {
                // Files that were joined have a byte-order mark at the start of a later line.
                item.start = past_blanks(
                    line,
                    if line.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 },
                );
                let is_trimmed = |byte: &&u8| trim == Trim::Both && matches!(byte, b' ' | b'\t');
                item.end -= line[item.clone()].iter().rev().take_while(is_trimmed).count();
            }
            if item.is_empty() {
                record.kind = Kind::Filler;
                return Ok(());
            }
        }
        record.add(Field { whole: item.clone(), inside: item, has_escapes: false, role: 0 })
    }
}
