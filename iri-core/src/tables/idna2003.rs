//! Names as older programs read them. Python and Java follow IDNA2003, and libcurl falls back on its rules.

use alloc::string::String;

use icu_properties::props::GeneralCategory;

use super::mapping::mapped;
use super::{appropriate, category, unicode_3_2};
use crate::base::buffer::PutText;
use crate::base::error::Result;

/// What those programs make of a name that UTS #46 accepts.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// The name that UTS #46 gives, unless they refuse it.
    Same,
    /// This name, which UTS #46 mapping leaves as it is.
    Mapped(String),
    /// They differ among themselves, or make a name that UTS #46 cannot.
    Unknown,
}

pub(crate) fn reading(name: &str) -> Result<Reading> {
    let is_left_alone = |c| appropriate::is_ready_for_name(c) && deviation(c).is_none() && !is_disputed(c);
    if name.chars().all(|c| c.is_ascii() || is_left_alone(c)) {
        return Ok(Reading::Same);
    }
    // Before Unicode 15.1, UTS #46 mapped `ẞ` to `ss` and kept the other deviations, which gives a third name.
    let has_third_reading = name.contains('ẞ') && name.contains(|c| c != 'ẞ' && deviation(c).is_some());
    if name.contains(is_disputed) || has_third_reading || has_final_capital_sigma(name) {
        return Ok(Reading::Unknown);
    }
    // A character that is newer than IDNA2003 is neither mapped, nor normalized with its neighbours.
    let is_newer = |c| !unicode_3_2::is_assigned(c) && deviation(c).is_none();
    let mut theirs = String::new();
    for run in name.split_inclusive(is_newer) {
        let (older, newer) = run.split_at(run.trim_end_matches(is_newer).len());
        let replaced = older.chars().flat_map(|c| {
            let replacement = deviation(c);
            replacement.unwrap_or("").chars().chain(replacement.is_none().then_some(c))
        });
        mapped(replaced).try_for_each(|c| theirs.put_char(c))?;
        theirs.put(newer)?;
    }
    Ok(if mapped(theirs.chars()).eq(theirs.chars()) { Reading::Mapped(theirs) } else { Reading::Unknown })
}

/// What IDNA2003 makes of a character that UTS #46 keeps, or maps to one that it keeps.
fn deviation(c: char) -> Option<&'static str> {
    match c {
        'ß' | 'ẞ' => Some("ss"),
        'ς' => Some("σ"),
        '\u{1806}' | '\u{200C}' | '\u{200D}' => Some(""),
        _ => None,
    }
}

/// Whether Unicode has changed what becomes of a character that version 3.2 had.
fn is_disputed(c: char) -> bool {
    let has_gained_case =
        matches!(c, '\u{4C0}' | '\u{10A0}'..='\u{10C5}' | '\u{13A0}'..='\u{13F5}' | '\u{2132}' | '\u{2183}');
    let is_now_ignored =
        matches!(c, '\u{115F}' | '\u{1160}' | '\u{17B4}' | '\u{17B5}' | '\u{3164}' | '\u{FFA0}');
    let has_corrected_decomposition =
        matches!(c, '\u{2F868}' | '\u{2F874}' | '\u{2F91F}' | '\u{2F95F}' | '\u{2F9BF}');
    has_gained_case || is_now_ignored || has_corrected_decomposition
}

/// urllib3 and Node put a name in lower case first, which makes `ς` of a `Σ` that ends a word. UTS #46 makes `σ` of it.
/// A modifier letter or a mark may have a case, but does not go on with the word.
fn has_final_capital_sigma(name: &str) -> bool {
    let continues_word =
        |c| matches!(category::of(c), GeneralCategory::UppercaseLetter | GeneralCategory::LowercaseLetter);
    name.split('Σ').skip(1).any(|rest| !rest.starts_with(continues_word))
}

#[cfg(test)]
mod tests {
    use stringprep::tables::non_character_code_point as is_noncharacter;

    use super::*;
    use crate::tables::mapping::is_refused;
    use crate::tables::uts46::DOTS;

    #[test]
    fn every_code_point_is_read_as_nameprep_reads_it() {
        let mut unknown = 0;
        for c in '\u{80}'..=char::MAX {
            assert_eq!(
                unicode_3_2::is_assigned(c),
                !stringprep::tables::unassigned_code_point(c) && !is_noncharacter(c),
                "{c:?}"
            );
            let name = alloc::format!("{c}{c}").replace(DOTS, ".");
            let ours: String = mapped(name.chars()).collect();
            let (Ok(theirs), false) = (stringprep::nameprep(&name), ours.contains(is_refused)) else {
                continue;
            };
            match reading(&name).unwrap() {
                Reading::Same => assert_eq!(ours, theirs, "{c:?}"),
                Reading::Mapped(expected) => assert_eq!(expected, theirs, "{c:?}"),
                Reading::Unknown => unknown += usize::from(unicode_3_2::is_assigned(c)),
            }
        }
        assert!(unknown < 150, "{unknown}");
    }
}
