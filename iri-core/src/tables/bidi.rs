//! Where each character of a left-to-right line is drawn, by the Unicode Bidirectional Algorithm (UAX #9).
//!
//! Displayed text has no formatting characters, which leaves the rules for weak and neutral characters, and three levels.
//! The `unicode-bidi` crate has all the rules, but aborts when memory runs out.

use alloc::vec::Vec;
use core::ops::Range;

use icu_properties::CodePointMapData;
use icu_properties::props::{BidiClass, BidiMirroringGlyph, BidiPairedBracketType};

use super::direction::class_of;
use crate::base::buffer::{Grow, PutItems};
use crate::base::error::Result;

/// Rule BD16 looks for no more pairs once brackets are nested deeper.
const MAX_BRACKET_DEPTH: usize = 63;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Left,
    Right,
    EuropeanNumber,
    ArabicNumber,
    /// `+` and `-`.
    Sign,
    /// Such as `.`, `/` and `:`.
    Separator,
    /// Such as `%` and `#`.
    Terminator,
    Neutral,
}

use Kind::*;

impl Kind {
    /// Numbers act on neutral characters as right-to-left letters do.
    fn direction(self) -> Option<Self> {
        match self {
            Left => Some(Left),
            Right | EuropeanNumber | ArabicNumber => Some(Right),
            Sign | Separator | Terminator | Neutral => None,
        }
    }
}

/// Whether `c` is a digit, or is drawn as part of a number.
pub(crate) fn is_digit(c: char) -> bool {
    c.is_numeric() || class_of(c) == BidiClass::ArabicNumber
}

/// The characters that the algorithm places. It passes over those that take no room, such as joiners (rule X9).
pub(crate) fn placed_chars(text: &str) -> impl DoubleEndedIterator<Item = (usize, char)> {
    text.char_indices().filter(|&(_, c)| class_of(c) != BidiClass::BoundaryNeutral)
}

/// For each of the [`placed_chars`], how many are drawn to the left of it.
pub(crate) fn columns(text: &str) -> Result<Vec<u32>> {
    let mut kinds = kinds_in(text)?;
    resolve_numbers(&mut kinds);
    resolve_brackets(&mut kinds, text)?;
    resolve_neutrals(&mut kinds);

    // Rule L2: a run that is not left to right is reversed, and then each number within it again.
    let mut columns = Vec::new();
    columns.make_room(kinds.len())?;
    columns.extend(0..kinds.len() as u32);
    let is_reversed: [fn(Kind) -> bool; 2] =
        [|kind| kind != Left, |kind| matches!(kind, EuropeanNumber | ArabicNumber)];
    for is_reversed in is_reversed {
        runs(&mut kinds, is_reversed, |_, run| columns[run].reverse());
    }
    Ok(columns)
}

/// Gives `visit` each longest run of the kinds that are `wanted`.
fn runs(kinds: &mut [Kind], wanted: impl Fn(Kind) -> bool, mut visit: impl FnMut(&mut [Kind], Range<usize>)) {
    let mut start = 0;
    while start < kinds.len() {
        let end = start + kinds[start..].iter().take_while(|&&kind| wanted(kind)).count();
        if end > start {
            visit(kinds, start..end);
        }
        start = end + 1;
    }
}

/// The kinds on both sides of a run. The ends of the line count as left to right.
fn around(kinds: &[Kind], run: &Range<usize>) -> [Kind; 2] {
    [kinds[..run.start].last(), kinds.get(run.end)].map(|kind| kind.copied().unwrap_or(Left))
}

/// Rules W1 to W3.
fn kinds_in(text: &str) -> Result<Vec<Kind>> {
    let (mut kinds, mut is_after_arabic) = (Vec::new(), false);
    for (_, c) in placed_chars(text) {
        let class = class_of(c);
        let kind = match class {
            BidiClass::LeftToRight => Left,
            BidiClass::RightToLeft | BidiClass::ArabicLetter => Right,
            BidiClass::EuropeanNumber if !is_after_arabic => EuropeanNumber,
            BidiClass::EuropeanNumber | BidiClass::ArabicNumber => ArabicNumber,
            BidiClass::EuropeanSeparator => Sign,
            BidiClass::CommonSeparator => Separator,
            BidiClass::EuropeanTerminator => Terminator,
            BidiClass::NonspacingMark => kinds.last().copied().unwrap_or(Left),
            _ => Neutral,
        };
        if matches!(kind, Left | Right) && class != BidiClass::NonspacingMark {
            is_after_arabic = class == BidiClass::ArabicLetter;
        }
        kinds.put_item(kind)?;
    }
    Ok(kinds)
}

/// Rules W4 to W7.
fn resolve_numbers(kinds: &mut [Kind]) {
    for at in 1..kinds.len().saturating_sub(1) {
        if let [EuropeanNumber, Sign | Separator, EuropeanNumber] | [ArabicNumber, Separator, ArabicNumber] =
            kinds[at - 1..=at + 1]
        {
            kinds[at] = kinds[at - 1];
        }
    }
    runs(
        kinds,
        |kind| kind == Terminator,
        |kinds, run| {
            if around(kinds, &run).contains(&EuropeanNumber) {
                kinds[run].fill(EuropeanNumber);
            }
        },
    );
    let mut last_letter = Left;
    for kind in kinds {
        match *kind {
            Left | Right => last_letter = *kind,
            EuropeanNumber if last_letter == Left => *kind = Left,
            _ => {}
        }
    }
}

/// Rule N0. It reads a character once for each pair around it, and they nest only so deep. Its clause for marks is
/// left out, since display never leaves a mark on a bracket.
fn resolve_brackets(kinds: &mut [Kind], text: &str) -> Result {
    for (open, close) in bracket_pairs(text)? {
        let inside = || kinds[open..close].iter().filter_map(|kind| kind.direction());
        let direction = match inside().next() {
            None => continue,
            Some(_) if inside().any(|direction| direction == Left) => Left,
            Some(_) => kinds[..open].iter().rev().find_map(|kind| kind.direction()).unwrap_or(Left),
        };
        (kinds[open], kinds[close]) = (direction, direction);
    }
    Ok(())
}

/// Rule BD16: the places of the two brackets of each pair, in the order in which they open.
fn bracket_pairs(text: &str) -> Result<Vec<(usize, usize)>> {
    let canonical = |closer| if closer == '\u{232A}' { '\u{3009}' } else { closer };
    let (mut unclosed, mut pairs) = (Vec::new(), Vec::new());
    for (at, (_, c)) in placed_chars(text).enumerate() {
        let glyph = CodePointMapData::<BidiMirroringGlyph>::new().get(c);
        match (glyph.paired_bracket_type, glyph.mirroring_glyph) {
            (BidiPairedBracketType::Open, _) if unclosed.len() == MAX_BRACKET_DEPTH => break,
            (BidiPairedBracketType::Open, Some(closer)) => unclosed.put_item((at, canonical(closer)))?,
            (BidiPairedBracketType::Close, _) => {
                if let Some(depth) = unclosed.iter().rposition(|&(_, closer)| closer == canonical(c)) {
                    pairs.put_item((unclosed[depth].0, at))?;
                    unclosed.truncate(depth);
                }
            }
            _ => {}
        }
    }
    pairs.sort_unstable();
    Ok(pairs)
}

/// Rules N1 and N2.
fn resolve_neutrals(kinds: &mut [Kind]) {
    runs(
        kinds,
        |kind| kind.direction().is_none(),
        |kinds, run| {
            let is_between_right = around(kinds, &run).map(Kind::direction) == [Some(Right); 2];
            kinds[run].fill(if is_between_right { Right } else { Left });
        },
    );
}
