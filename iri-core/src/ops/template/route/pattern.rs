//! Matching one component, or the value of one query pair, without backtracking.
//!
//! The last literal of a segment must end it, and each other one is taken where it first occurs. That gives the earlier
//! variable the least, and loses no match, since the next variable can take whatever lies before a later occurrence.

use alloc::vec::Vec;

use super::literal::{Literal, after_symbol};
use super::skeleton::{Slot, doubt};
use super::values::{RouteValue, set};
use crate::base::buffer::PutItems;
use crate::base::error::{Cause, Result};
use crate::base::escapes::{self, Unit};
use crate::base::part::Part;

#[derive(Clone, Debug, Default)]
pub(super) struct Pattern {
    head: Literal,
    captures: Vec<Capture>,
}

/// A variable, and the literal text up to the next one.
#[derive(Clone, Debug)]
struct Capture {
    variable: usize,
    reach: Reach,
    /// What follows it within its segment.
    closer: Literal,
    /// What follows that segment, unless another variable is in it.
    next_segments: Option<Literal>,
}

/// Where the stretch ends that a variable shares with its neighbours.
#[derive(Clone, Copy, Debug)]
enum Reach {
    /// Where it did for the variable before.
    Same,
    NextSlash,
    /// Before the last so many slashes, which the rest of the pattern needs.
    AllBut(usize),
    /// At the end of a text that has no segments.
    End,
}

impl Pattern {
    /// `text` is at `start` of a skeleton, and `slots` are those within it.
    pub(super) fn new(text: &str, start: usize, slots: &[Slot], part: Part) -> Result<Self> {
        let literal = |text: &str| Literal::new(text.as_bytes(), matches!(part, Part::Scheme | Part::Host));
        let has_segments = matches!(part, Part::Path | Part::Fragment);
        let start_of = |index: usize| slots.get(index).map_or(text.len(), |slot| slot.at - start);
        let mut before = &text[..start_of(0)];
        let mut pattern = Self { head: literal(before)?, captures: Vec::new() };
        let mut has_wide = false;
        for (index, slot) in slots.iter().enumerate() {
            let rest = &text[start_of(index) + 1..];
            let after = &text[start_of(index) + 1..start_of(index + 1)];
            let (closer, next_segments) =
                after.split_at(after.find('/').filter(|_| has_segments).unwrap_or(after.len()));
            let is_wide = slot.may_be_wide && has_segments;
            if index > 0 && before.is_empty() {
                return Err(doubt(slot, Cause::AdjacentVariables));
            }
            if is_wide && core::mem::replace(&mut has_wide, true) {
                return Err(doubt(slot, Cause::TwoWideVariables));
            }
            let touching = [escapes::units(before).last(), escapes::units(after).next()];
            if touching.iter().any(|unit| matches!(unit, Some((_, Unit::Byte(_))))) {
                return Err(doubt(slot, Cause::PartOfCharacter));
            }
            let reach = match pattern.captures.last() {
                _ if is_wide => Reach::AllBut(rest.bytes().filter(|&byte| byte == b'/').count()),
                Some(Capture { next_segments: None, .. }) => Reach::Same,
                _ if has_segments => Reach::NextSlash,
                _ => Reach::End,
            };
            let ends_segment = !next_segments.is_empty() || index + 1 == slots.len();
            pattern.captures.put_item(Capture {
                variable: slot.variable,
                reach,
                closer: if ends_segment { literal(closer)? } else { literal(closer)?.for_searching()? },
                next_segments: ends_segment.then(|| literal(next_segments)).transpose()?,
            })?;
            before = after;
        }
        Ok(pattern)
    }

    pub(super) fn has_variables(&self) -> bool {
        !self.captures.is_empty()
    }

    /// [`capture`](Self::capture) for any component but the path.
    #[inline(never)]
    pub(super) fn capture_elsewhere<'t>(
        &self,
        text: &'t str,
        values: &mut [impl RouteValue<'t>],
    ) -> Option<()> {
        self.capture(text, 0, values)
    }

    /// `slashes` has a bit for some of the first slashes of `text`, and leaves none out before its highest.
    #[inline(always)]
    pub(super) fn capture<'t>(
        &self,
        text: &'t str,
        slashes: u64,
        values: &mut [impl RouteValue<'t>],
    ) -> Option<()> {
        let bytes = text.as_bytes();
        let (mut at, mut end) = (self.head.end_from(bytes, 0)?, 0);
        for capture in &self.captures {
            let mut earliest_closer = 0;
            match capture.reach {
                Reach::Same => {}
                Reach::NextSlash => end = next_slash(bytes, at, slashes),
                Reach::End => end = bytes.len(),
                Reach::AllBut(count) => {
                    end = (0..count).try_fold(bytes.len(), |end, _| last_slash(&bytes[..end]))?;
                    // The variables that follow in its segment take no slash.
                    if capture.next_segments.is_none() {
                        earliest_closer = last_slash(&bytes[..end]).unwrap_or(0);
                    }
                }
            }
            let (value_end, next) = match &capture.next_segments {
                Some(next) => (capture.closer.start_before_end(&bytes[..end])?, next.end_from(bytes, end)?),
                None => capture.closer.find(&bytes[..end], earliest_closer.max(after_symbol(bytes, at)))?,
            };
            set(values, capture.variable, text.get(at..value_end).filter(|value| !value.is_empty())?);
            at = next;
        }
        (at == bytes.len()).then_some(())
    }
}

#[inline(always)]
fn next_slash(bytes: &[u8], at: usize, slashes: u64) -> usize {
    match slashes.checked_shr(at as u32) {
        Some(later @ 1..) => at + later.trailing_zeros() as usize,
        _ => bytes[at..].iter().position(|&byte| byte == b'/').map_or(bytes.len(), |len| at + len),
    }
}

fn last_slash(bytes: &[u8]) -> Option<usize> {
    bytes.iter().rposition(|&byte| byte == b'/')
}
