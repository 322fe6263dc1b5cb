//! Matching the pairs of a query, in any order and in one pass.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::literal::is_same;
use super::pattern::Pattern;
use super::skeleton::{Skeleton, doubt};
use super::values::{RouteValue, set, start_in};
use crate::base::buffer::{PutItems, Refill};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::escapes::{self, ESCAPE_LEN};
use crate::base::offset_in;
use crate::base::part::Part;
use crate::ops::encode::decoded_bytes;
use crate::scan::{BLOCK, Block, Simd, first, lowest};

#[derive(Clone, Debug, Default)]
pub(super) struct Query {
    /// Each decoded key in order, with the pairs that have it.
    keys: Vec<(Vec<u8>, Vec<Pair>)>,
    /// So many keys are tried as they are written, before a search decodes them.
    glanced_at: usize,
    /// The bits of the pairs that must be present.
    required: u64,
}

#[derive(Clone, Debug)]
enum Pair {
    /// `{?x}`.
    First(usize),
    /// `{?x*}`.
    All(usize),
    /// `key=value` or `key={x}`, with its bit.
    Required(Pattern, u64),
}

impl Query {
    /// `query` is that of `skeleton`.
    pub(super) fn new(skeleton: &Skeleton, query: &str) -> Result<Self> {
        let (mut all, mut pairs) = (Self::default(), Vec::new());
        for (key, value) in query.split('&').filter(|pair| !pair.is_empty()).map(halves) {
            if let Some(slot) = skeleton.slots_in(key).first() {
                return Err(doubt(slot, Cause::VariableKey));
            }
            let slots = skeleton.slots_in(value);
            let pair = match slots.iter().find(|slot| slot.is_pair) {
                Some(slot) if value.len() > 1 => return Err(doubt(slot, Cause::MisplacedPair)),
                Some(slot) if skeleton.variables[slot.variable].is_list() => Pair::All(slot.variable),
                Some(slot) => Pair::First(slot.variable),
                None => {
                    let too_many = Error::new(ErrorKind::InvalidTemplate, 0..0).because(Cause::TooManyPairs);
                    let bit = all.required.checked_add(1).ok_or(too_many)?;
                    all.required |= bit;
                    Pair::Required(
                        Pattern::new(value, offset_in(&skeleton.text, value), slots, Part::Query)?,
                        bit,
                    )
                }
            };
            let key = Vec::filled(|out| decoded_bytes(key).try_for_each(|byte| out.put_item(byte)))?;
            pairs.put_item((key, pair))?;
        }
        pairs.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        for (key, pair) in pairs {
            match all.keys.last_mut().filter(|last| last.0 == key) {
                Some((_, same)) => same.put_item(pair)?,
                None => all.keys.put_item((key, Vec::filled(|same| same.put_item(pair))?))?,
            }
        }
        all.glanced_at = all.keys.iter().take(8).take_while(|ours| !ours.0.contains(&b'%')).count();
        Ok(all)
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// `rest` is all that follows the `?`. Goes from each `&` or `=` to the next, and gives what follows the query.
    #[inline(always)]
    pub(super) fn capture<'t, S: Simd>(
        &self,
        simd: S,
        rest: &'t str,
        values: &mut [impl RouteValue<'t>],
    ) -> Option<&'t str> {
        let bytes = rest.as_bytes();
        let (mut at, mut start, mut equals_sign, mut found) = (0, 0, usize::MAX, 0);
        loop {
            let block = simd.load(&bytes[at..]);
            let mut marks =
                block.equal_to_either(b'&', b'=') | block.equal_to(b'#') | !first(bytes.len() - at);
            while marks != 0 {
                let mark = at + lowest(marks);
                marks &= marks - 1;
                if bytes.get(mark) == Some(&b'=') {
                    equals_sign = equals_sign.min(mark);
                    continue;
                }
                if mark > start {
                    let key_end = equals_sign.min(mark);
                    self.take(
                        rest,
                        (&bytes[start..key_end], &rest[mark.min(key_end + 1)..mark]),
                        &mut found,
                        values,
                    )?;
                }
                if bytes.get(mark) != Some(&b'&') {
                    return (found == self.required).then_some(&rest[mark..]);
                }
                (start, equals_sign) = (mark + 1, usize::MAX);
            }
            at += BLOCK;
        }
    }

    #[inline(always)]
    fn pairs_with(&self, key: &[u8]) -> &[Pair] {
        #[inline(never)]
        fn search<'a>(keys: &'a [(Vec<u8>, Vec<Pair>)], key: &[u8]) -> &'a [Pair] {
            keys.binary_search_by(|ours| compare(&ours.0, key)).map_or(&[], |index| &keys[index].1)
        }
        match self.keys[..self.glanced_at].iter().find(|ours| is_same(&ours.0, key)) {
            Some((_, pairs)) => pairs,
            None => search(&self.keys, key),
        }
    }

    /// Takes a pair of the text `rest`, and notes in `found` what is present. Gives `None` if the text cannot match.
    #[inline(always)]
    fn take<'t>(
        &self,
        rest: &'t str,
        (key, value): (&[u8], &'t str),
        found: &mut u64,
        values: &mut [impl RouteValue<'t>],
    ) -> Option<()> {
        for pair in self.pairs_with(key) {
            match *pair {
                Pair::First(variable) if start_in(rest, values, variable).is_some() => {}
                Pair::First(variable) => set(values, variable, value),
                Pair::All(variable) => {
                    let start = start_in(rest, values, variable).unwrap_or(offset_in(rest, value));
                    set(values, variable, &rest[start..offset_in(rest, value) + value.len()]);
                }
                Pair::Required(_, bit) if *found & bit != 0 => {}
                Pair::Required(ref pattern, bit) => match pattern.capture_elsewhere(value, values) {
                    Some(()) => *found |= bit,
                    // A variable takes the first value of its key, or none.
                    None if pattern.has_variables() => return None,
                    None => {}
                },
            }
        }
        Some(())
    }
}

/// The key and the value of a pair. Without `=`, the value is the empty text after the key.
pub(super) fn halves(pair: &str) -> (&str, &str) {
    pair.split_once('=').unwrap_or((pair, &pair[pair.len()..]))
}

/// The order of a decoded key and one as it is written.
#[inline(always)]
fn compare(decoded: &[u8], written: &[u8]) -> Ordering {
    let mut at = 0;
    for ours in decoded {
        let Some(&raw) = written.get(at) else { return Ordering::Greater };
        let escaped = if raw == b'%' { escapes::byte_at(written, at) } else { None };
        match ours.cmp(&escaped.unwrap_or(raw)) {
            Ordering::Equal => at += if escaped.is_some() { ESCAPE_LEN } else { 1 },
            order => return order,
        }
    }
    at.cmp(&written.len())
}
