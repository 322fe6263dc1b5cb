//! Sets of scripts, and the tests of UTS #39 on them.

use core::str::FromStr;

use icu_properties::props::{EnumeratedProperty, Script};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, PropertyParser};

use crate::base::error::{Error, ErrorKind, Result};

/// A set of scripts, parsed from ISO 15924 codes with commas between them.
///
/// `Jpan`, `Kore`, `Hanb`, `Hans`, `Hant`, `Hrkt` and `Aran` stand for the scripts that they are made of.
///
/// ```
/// let scripts: iri_core::Scripts = "Latn,Jpan".parse()?;
/// assert!(scripts.covers('é') && scripts.covers('ね') && !scripts.covers('я'));
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scripts([u128; 3]);

/// The writing systems that mix scripts (UTS #39 section 5.1). Each has a bit of its own, in the last word.
const WRITING_SYSTEMS: [(&str, &[Script]); 3] = [
    ("Jpan", &[Script::Han, Script::Hiragana, Script::Katakana]),
    ("Kore", &[Script::Han, Script::Hangul]),
    ("Hanb", &[Script::Han, Script::Bopomofo]),
];

/// The codes in common use for what Unicode counts as other scripts.
const VARIANTS: [(&str, &[Script]); 4] = [
    ("Hans", &[Script::Han]),
    ("Hant", &[Script::Han]),
    ("Hrkt", &[Script::Hiragana, Script::Katakana]),
    ("Aran", &[Script::Arabic]),
];

/// ICU numbers the scripts from 0 up, and has not reached 255.
fn number(script: impl EnumeratedProperty) -> usize {
    script.to_u32() as usize
}

impl Scripts {
    const NONE: Self = Self([0; 3]);
    const ALL: Self = Self([!0; 3]);

    /// Whether `c` belongs to one of these scripts, or, like digits and punctuation, to all.
    pub fn covers(&self, c: char) -> bool {
        c.is_ascii() || self.shared_with(Self::of(c)) != Self::NONE
    }

    fn with(mut self, script: Script) -> Self {
        let number = number(script).min(255);
        self.0[number / 128] |= 1 << (number % 128);
        self
    }

    fn shared_with(self, other: Self) -> Self {
        Self([0, 1, 2].map(|word| self.0[word] & other.0[word]))
    }

    /// The augmented script set of `c`.
    pub(crate) fn of(c: char) -> Self {
        let mut set = Self::NONE;
        for script in ScriptWithExtensions::new().get_script_extensions_val(c).iter() {
            if script == Script::Common || script == Script::Inherited {
                return Self::ALL;
            }
            set = set.with(script);
            for (bit, (_, members)) in WRITING_SYSTEMS.iter().enumerate() {
                set.0[2] |= u128::from(members.contains(&script)) << bit;
            }
        }
        set
    }

    /// The scripts that all of `text` can be in.
    pub(crate) fn resolved(text: &str) -> Self {
        text.chars().map(Self::of).fold(Self::ALL, Self::shared_with)
    }

    pub(crate) fn has_latin(self) -> bool {
        self.has(Script::Latin)
    }

    pub(crate) fn has(self, script: Script) -> bool {
        self.overlaps(Self::NONE.with(script))
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.shared_with(other) != Self::NONE
    }
}

/// Where `text` is not *highly restrictive* (one script, or Latin with one of the writing systems),
/// the character to blame and its offset.
pub(crate) fn foreign_character(text: &str) -> Option<(usize, char)> {
    let (mut all, mut beside_latin) = (Scripts::ALL, Scripts::ALL);
    let (at, c) = text.char_indices().find(|&(_, c)| {
        let scripts = Scripts::of(c);
        all = all.shared_with(scripts);
        if !scripts.has_latin() {
            beside_latin = beside_latin.shared_with(scripts);
        }
        all == Scripts::NONE && beside_latin.0[2] == 0
    })?;
    // An ASCII letter is never the surprise: blame what it clashes with.
    let clash = || text[..at].char_indices().rfind(|&(_, c)| !Scripts::of(c).has_latin());
    c.is_ascii().then(clash).flatten().or(Some((at, c)))
}

/// A word whose letters and marks all have the same number has no [`foreign_character`].
/// A character that scripts share has no number.
pub(super) fn number_in_word(c: char) -> Option<u8> {
    let script = match CodePointMapData::<Script>::new().get(c) {
        // Japanese may mix all these, and its length mark.
        Script::Han | Script::Hiragana | Script::Katakana => Script::Latin,
        Script::Common if c == 'ー' => Script::Latin,
        Script::Common | Script::Inherited => return None,
        script => script,
    };
    u8::try_from(number(script)).ok().filter(|&number| number < u8::MAX)
}

impl FromStr for Scripts {
    type Err = Error;

    fn from_str(codes: &str) -> Result<Self> {
        let (mut set, mut at) = (Self::NONE, 0);
        for written in codes.split(',') {
            let code = written.trim_ascii();
            set = match WRITING_SYSTEMS
                .iter()
                .chain(&VARIANTS)
                .find(|(name, _)| code.eq_ignore_ascii_case(name))
            {
                Some((_, members)) => members.iter().copied().fold(set, Self::with),
                None => {
                    // ICU also knows codes that no character carries.
                    let is_used = |&script: &Script| {
                        ScriptWithExtensions::new().get_script_extensions_ranges(script).next().is_some()
                    };
                    let script = PropertyParser::<Script>::new().get_loose(code).filter(is_used);
                    set.with(script.ok_or(Error::new(ErrorKind::UnknownScript, at..at + written.len()))?)
                }
            };
            at += written.len() + 1;
        }
        Ok(set)
    }
}
