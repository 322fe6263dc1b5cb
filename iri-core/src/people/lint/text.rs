//! The checks on characters and pieces. They see decoded text.

use icu_normalizer::ComposingNormalizerBorrowed;

use super::finding::{Finding, LintCode, Sink, within};
use super::label;
use crate::base::error::Result;
use crate::base::{chars, offset_in, split_at_each};
use crate::tables::direction::{is_left_to_right_letter, is_right_to_left_letter};
use crate::tables::letters::MayHave;
use crate::tables::{appropriate, category, emoji, scripts};

/// Checks one piece outside the host.
pub(super) fn check(piece: &str, report: Sink<'_>) -> Result {
    check_for(MayHave::of(piece), piece, report)
}

#[inline]
fn check_for(may_have: MayHave, piece: &str, report: Sink<'_>) -> Result {
    if may_have.contains(MayHave::UNFIT) {
        check_characters(piece, &mut |finding| {
            if emoji::is_part_of_sequence(piece, finding.span.start) { Ok(()) } else { report(finding) }
        })?;
    }
    check_shape(piece, may_have, report)?;
    if !may_have.contains(MayHave::MIXED_WORD) {
        return Ok(());
    }
    let words = piece.split(|c| !category::is_letter(c) && !category::is_mark(c));
    words.filter(|word| !word.is_ascii()).try_for_each(|word| match scripts::foreign_character(word) {
        Some((at, c)) => report(Finding::at(LintCode::MixedScript, offset_in(piece, word) + at, c)),
        None => Ok(()),
    })
}

/// Checks one piece after the authority, where full-width punctuation is part of CJK writing.
pub(super) fn check_in_tail(piece: &str, report: Sink<'_>) -> Result {
    check(piece, &mut |finding| {
        let is_writing = finding.code == LintCode::SyntaxLookalike
            && finding.character.is_some_and(appropriate::is_width_variant)
            && (is_cjk_nearest(piece[..finding.span.start].chars().rev())
                || is_cjk_nearest(piece[finding.span.end..].chars()));
        if is_writing { Ok(()) } else { report(finding) }
    })
}

/// Whether the first letter, past a few digits and marks, is Chinese, Japanese or Korean.
fn is_cjk_nearest(side: impl Iterator<Item = char>) -> bool {
    side.take(8).find(|&c| category::is_letter(c)).is_some_and(label::is_cjk)
}

/// Checks a path segment, whose pieces lie between its dots: `.html` may follow a name in any script.
pub(super) fn check_between_dots(segment: &str, report: Sink<'_>) -> Result {
    split_at_each(segment, b'.')
        .try_for_each(|piece| check_in_tail(piece, &mut within(segment, piece, report)))
}

pub(super) fn check_characters(text: &str, report: Sink<'_>) -> Result {
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii_graphic() && !appropriate::is_fit(*c)) {
        let is_joiner = appropriate::is_joiner(c);
        let in_context = || {
            appropriate::is_joiner_in_context(c, text[..at].chars().rev(), text[at + c.len_utf8()..].chars())
        };
        let findings = [
            (
                LintCode::BidiFormatting,
                chars::is_bidi_formatting(c) || matches!(c, '\u{61C}' | '\u{2066}'..='\u{2069}'),
            ),
            (LintCode::Invisible, !is_joiner && appropriate::is_invisible(c)),
            (LintCode::JoinerContext, is_joiner && !in_context()),
            (LintCode::SyntaxLookalike, appropriate::is_syntax_lookalike(c)),
            (LintCode::WidthVariant, appropriate::is_width_variant(c)),
            (LintCode::PrivateUse, chars::is_iprivate(c)),
        ];
        findings
            .into_iter()
            .filter(|&(_, applies)| applies)
            .try_for_each(|(code, _)| report(Finding::at(code, at, c)))?;
    }
    Ok(())
}

/// The checks on a piece as a whole: its start, its normalization and its direction.
pub(super) fn check_shape(piece: &str, may_have: MayHave, report: Sink<'_>) -> Result {
    if may_have.contains(MayHave::UNSTABLE) {
        check_composition(piece, report)?;
    }
    if may_have.contains(MayHave::RIGHT_TO_LEFT_LETTER) {
        check_direction(piece, may_have, report)?;
    }
    Ok(())
}

fn check_composition(piece: &str, report: Sink<'_>) -> Result {
    if let Some(mark) = piece.chars().next().filter(|&c| category::is_mark(c)) {
        report(Finding::at(LintCode::LeadingMark, 0, mark))?;
    }
    // Text in NFKC is in NFC too.
    if let Some((at, c)) = first_unnormalized(piece, ComposingNormalizerBorrowed::new_nfkc()) {
        report(Finding::at(LintCode::NotNfkc, at, c))?;
        if let Some((at, c)) = first_unnormalized(piece, ComposingNormalizerBorrowed::new_nfc()) {
            report(Finding::at(LintCode::NotNfc, at, c))?;
        }
    }
    Ok(())
}

/// The first character that normalization changes, or rather the mark that it would be composed with.
fn first_unnormalized(text: &str, form: ComposingNormalizerBorrowed<'_>) -> Option<(usize, char)> {
    let (normal, rest) = form.split_normalized(text);
    let mut normalized = form.normalize_iter(rest.chars());
    let mut written = rest.char_indices();
    let changed = written.find(|&(_, c)| normalized.next() != Some(c))?;
    let is_normal_alone = form.is_normalized(changed.1.encode_utf8(&mut [0; 4]));
    let (at, c) = written.next().filter(|_| is_normal_alone).unwrap_or(changed);
    Some((normal.len() + at, c))
}

/// RFC 3987 section 4.2.
fn check_direction(piece: &str, may_have: MayHave, report: Sink<'_>) -> Result {
    let first = |is_wanted: fn(char) -> bool| piece.char_indices().find(|&(_, c)| is_wanted(c));
    let Some(right_to_left) = first(is_right_to_left_letter) else { return Ok(()) };
    if may_have.contains(MayHave::LEFT_TO_RIGHT_LETTER)
        && let Some(left_to_right) = first(is_left_to_right_letter)
    {
        let (at, c) = left_to_right.max(right_to_left);
        report(Finding::at(LintCode::BidiMixed, at, c))?;
    }
    let edges = [piece.char_indices().next(), piece.char_indices().rfind(|&(_, c)| !category::is_mark(c))];
    match edges.into_iter().flatten().find(|&(_, c)| !is_right_to_left_letter(c)) {
        Some((at, c)) => report(Finding::at(LintCode::BidiBoundary, at, c)),
        None => Ok(()),
    }
}

#[test]
fn a_check_that_is_left_out_would_have_found_nothing() {
    let findings = |may_have, piece: &str| {
        let mut found = alloc::vec::Vec::new();
        check_for(may_have, piece, &mut |finding| {
            crate::base::buffer::PutItems::put_item(&mut found, finding)
        })
        .unwrap();
        found
    };
    for c in '\0'..='\u{100FF}' {
        for (before, after) in [("", ""), ("e", "-я"), ("ب", "ب"), ("가", "猫"), ("α", "1")] {
            let piece = alloc::format!("{before}{c}{after}");
            let all = findings(MayHave::all(), &piece);
            assert_eq!(findings(MayHave::of(&piece), &piece), all, "{piece:?}");
            assert!(all.is_empty() || !crate::tables::letters::is_unremarkable(&piece), "{piece:?}");
        }
    }
}
