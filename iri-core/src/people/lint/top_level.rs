//! What a top-level domain says about the names that are at home under it.

use icu_properties::props::Script;
use unicode_security::GeneralSecurityProfile;

use super::punycode::decoded;
use crate::tables::scripts::Scripts;
use crate::tables::{mapping, uts46};

/// The country codes under which people write a script other than Latin and CJK.
#[allow(deprecated, reason = "`Ethiopic` is `Ethiopian` before ICU4X 2.3")]
const HOMES: [(Script, &str); 24] = [
    (Script::Arabic, "ae af bh dz eg iq ir jo kw lb ma om pk ps qa sa sd sy tn ye"),
    (Script::Armenian, "am"),
    (Script::Balinese, "id"),
    (Script::Bengali, "bd in"),
    (Script::Cyrillic, "bg by kg kz mk mn rs ru su tj ua uz"),
    (Script::Devanagari, "in np"),
    (Script::Ethiopian, "er et"),
    (Script::Georgian, "ge"),
    (Script::Greek, "cy gr"),
    (Script::Gujarati, "in"),
    (Script::Gurmukhi, "in"),
    (Script::Hebrew, "il"),
    (Script::Kannada, "in"),
    (Script::Khmer, "kh"),
    (Script::Lao, "la"),
    (Script::Malayalam, "in"),
    (Script::Myanmar, "mm"),
    (Script::Oriya, "in"),
    (Script::Sinhala, "lk"),
    (Script::Tamil, "in lk"),
    (Script::Telugu, "in"),
    (Script::Thai, "th"),
    (Script::Tibetan, "bt"),
    (Script::Tifinagh, "dz ma"),
];

/// The country codes that are sold to the whole world, and say nothing of a language.
const GENERIC_CODES: &str = "ai cc co fm gg io ly me sh to tv ws";

#[derive(Clone, Copy)]
pub(crate) enum TopLevel {
    /// In lower case.
    CountryCode([u8; 2]),
    NonLatin(Scripts),
    Catalan,
    Other,
}

impl TopLevel {
    pub(crate) fn of(name: &str) -> Self {
        let last = name.strip_suffix(uts46::DOTS).unwrap_or(name).rsplit(uts46::DOTS).next().unwrap_or("");
        let last = decoded(last);
        match *last.as_bytes() {
            [a, b] if a.is_ascii_alphabetic() && b.is_ascii_alphabetic() => {
                Self::CountryCode([a, b].map(|letter| letter.to_ascii_lowercase()))
            }
            _ if last.eq_ignore_ascii_case("cat") => Self::Catalan,
            // A last label vouches for others, and for itself, only in characters that names use.
            _ if last.is_ascii() || !mapping::mapped(last.chars()).all(char::identifier_allowed) => {
                Self::Other
            }
            _ => Some(Scripts::resolved(&last))
                .filter(|scripts| !scripts.has_latin())
                .map_or(Self::Other, Self::NonLatin),
        }
    }

    /// `codes` has spaces between them.
    pub(super) fn is_among(self, codes: &str) -> bool {
        matches!(self, Self::CountryCode(code) if codes.split(' ').any(|listed| listed.as_bytes() == code))
    }

    pub(super) fn is_of_a_country(self) -> bool {
        matches!(self, Self::CountryCode(_)) && !self.is_among(GENERIC_CODES)
    }

    pub(super) fn is_cjk(self) -> bool {
        self.is_among("cn hk jp kr mo sg tw")
            || matches!(self, Self::NonLatin(own) if [Script::Han, Script::Hangul, Script::Hiragana, Script::Katakana].into_iter().any(|script| own.has(script)))
    }

    /// Whether this is the own domain of one of `scripts`, other than Latin and CJK.
    pub(super) fn is_home_of(self, scripts: Scripts) -> bool {
        let is_own = |&(script, codes): &(Script, &str)| match self {
            Self::NonLatin(own) => own.has(script),
            _ => self.is_among(codes),
        };
        !scripts.has_latin() && HOMES.iter().filter(|home| scripts.has(home.0)).any(is_own)
    }

    /// Whether a label that looks like ASCII is to be expected here.
    pub(super) fn is_home_of_lookalike(self, label: &str) -> bool {
        let scripts = Scripts::resolved(label);
        match self {
            Self::CountryCode(_) if scripts.has_latin() => {
                label.chars().all(|c| c.identifier_allowed() && (c != 'ı' || self.is_of_a_country()))
            }
            Self::NonLatin(own) => scripts.overlaps(own),
            Self::Catalan => label.split("l·l").all(str::is_ascii),
            _ => self.is_home_of(scripts),
        }
    }
}
