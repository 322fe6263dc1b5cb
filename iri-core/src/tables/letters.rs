//! Which of lint's checks a text can fail, from one look-up for each character.

use core::sync::atomic::{AtomicU16, Ordering::Relaxed};

use bitflags::bitflags;

use super::{appropriate, category, direction, scripts};

bitflags! {
    /// What a text may have. It surely lacks the others.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct MayHave: u8 {
        /// A character that is not appropriate alone.
        const UNFIT = 1;
        /// A mark, or something else that NFKC may change.
        const UNSTABLE = 1 << 1;
        /// A word whose scripts do not go together.
        const MIXED_WORD = 1 << 2;
        const RIGHT_TO_LEFT_LETTER = 1 << 3;
        const LEFT_TO_RIGHT_LETTER = 1 << 4;
        const ESCAPE = 1 << 5;
    }
}

impl MayHave {
    pub(crate) fn of(text: &str) -> Self {
        each_in(text).fold(Self::empty(), Self::union)
    }
}

/// Holds only if `text` has no escape, and no check has anything to say of it or of a piece of it.
pub(crate) fn is_unremarkable(text: &str) -> bool {
    each_in(text).all(|found| MayHave::LEFT_TO_RIGHT_LETTER.contains(found))
}

#[inline(always)]
fn each_in(text: &str) -> impl Iterator<Item = MayHave> {
    let mut previous = NO_WORD;
    text.chars().map(move |c| {
        let [found, script] = entry_of(c).to_le_bytes();
        let is_mixed = (script != previous) & (script != NO_WORD) & (previous != NO_WORD);
        previous = script;
        MayHave::from_bits_retain(found | (u8::from(is_mixed) * MayHave::MIXED_WORD.bits()))
    })
}

/// The script of what is neither a letter nor a mark. ICU has no script of this number.
const NO_WORD: u8 = u8::MAX;

/// The entry of each character below U+10000 that has been met, and 0 for the others. All threads work out the same
/// ones, so no order is needed.
static ENTRIES: [AtomicU16; 1 << 16] = [const { AtomicU16::new(0) }; 1 << 16];

/// What `c` brings, and its script.
#[inline(always)]
fn entry_of(c: char) -> u16 {
    let Some(known) = ENTRIES.get(c as usize) else { return MayHave::all().bits().into() };
    match known.load(Relaxed) {
        0 => work_out(c, known),
        entry => entry,
    }
}

#[cold]
fn work_out(c: char, known: &AtomicU16) -> u16 {
    let is_in_word = category::is_letter(c) || category::is_mark(c);
    let script = if is_in_word { scripts::number_in_word(c) } else { Some(NO_WORD) };
    let mut found = MayHave::empty();
    found.set(MayHave::UNFIT, !c.is_ascii_graphic() && !appropriate::is_fit(c));
    found.set(MayHave::UNSTABLE, !appropriate::is_stable(c));
    found.set(MayHave::MIXED_WORD, script.is_none());
    found.set(MayHave::RIGHT_TO_LEFT_LETTER, direction::is_right_to_left_letter(c));
    found.set(MayHave::LEFT_TO_RIGHT_LETTER, direction::is_left_to_right_letter(c));
    found.set(MayHave::ESCAPE, c == '%');
    let entry = u16::from_le_bytes([found.bits(), script.unwrap_or(NO_WORD)]);
    known.store(entry, Relaxed);
    entry
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_entry_looks_unknown() {
        assert_eq!(('\0'..=char::MAX).find(|&c| entry_of(c) == 0), None);
    }

    #[test]
    fn a_word_with_a_foreign_character_is_never_passed_over() {
        let mut passed_over = 0;
        for c in ('\0'..='\u{10FFF}').filter(|&c| category::is_letter(c) || category::is_mark(c)) {
            for neighbours in ["", "a", "я", "α", "猫", "aの猫カー", "한", "ب", "क", "ㄅ"] {
                let word = alloc::format!("{neighbours}{c}{neighbours}");
                if !MayHave::of(&word).contains(MayHave::MIXED_WORD) {
                    assert_eq!(scripts::foreign_character(&word), None, "{word}");
                    passed_over += 1;
                }
            }
        }
        assert!(passed_over > 50_000);
    }
}
