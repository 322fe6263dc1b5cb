//! How a left-to-right line is drawn, according to the `unicode-bidi` crate.

use std::ops::Range;

use unicode_bidi::{BidiClass, BidiInfo, Level, bidi_class};

/// Whether the host is drawn in one piece, with no digit or left-to-right letter from after it drawn before it.
pub(crate) fn is_drawn_in_place(text: &str, host: Range<usize>) -> bool {
    let info = BidiInfo::new(text, Some(Level::ltr()));
    let levels = info.reordered_levels_per_char(&info.paragraphs[0], 0..text.len());
    let chars: Vec<_> = text.char_indices().collect();
    let drawn = BidiInfo::reorder_visual(&levels).into_iter().map(|index| chars[index]);
    let drawn: Vec<_> = drawn.filter(|&(_, c)| bidi_class(c) != BidiClass::BN).collect();
    let columns: Vec<_> = (0..drawn.len()).filter(|&column| host.contains(&drawn[column].0)).collect();
    let is_intruder = |&(at, c): &(usize, char)| {
        at >= host.end && (c.is_numeric() || [BidiClass::L, BidiClass::AN].contains(&bidi_class(c)))
    };
    columns.windows(2).all(|pair| pair[0] + 1 == pair[1])
        && !drawn[..columns.first().copied().unwrap_or(0)].iter().any(is_intruder)
}
