//! The checks on a host, and on a userinfo that poses as one. They see text without escapes.

use alloc::borrow::Cow;
use alloc::string::String;

use super::finding::{Finding, LintCode, Severity, Sink, within};
use super::punycode::{MAX_LABEL_LEN, decoded};
use super::top_level::TopLevel;
use super::{label, text};
use crate::base::buffer::{PutText, Refill};
use crate::base::error::{ErrorKind, Result};
use crate::base::offset_in;
use crate::tables::letters::MayHave;
use crate::tables::{category, mapping, scripts, uts46};

pub(super) fn check(name: &str, is_dns: bool, report: Sink<'_>) -> Result {
    if is_dns && let Err(error) = String::filled(|out| uts46::put_ascii(out, name, false)) {
        if error.kind() == ErrorKind::NoMemory {
            return Err(error);
        }
        report(Finding {
            character: error.character(),
            ..Finding::new(LintCode::InvalidIdna, error.span())
        })?;
    }
    text::check_characters(name, report)?;
    let top_level = TopLevel::of(name);
    for (start, written) in uts46::labels(name) {
        match decoded(written) {
            Cow::Borrowed(label) => {
                let report = &mut within(name, written, report);
                check_digits(label, report)?;
                check_label(label, top_level, report)?;
            }
            Cow::Owned(label) => {
                let report = &mut |finding: Finding| report(finding.moved(|_| start..start + written.len()));
                text::check_characters(&label, report)?;
                check_digits(&label, report)?;
                check_label(&label, top_level, report)?;
            }
        }
    }
    Ok(())
}

/// Whether a label in Unicode form gets a warning or worse.
pub(crate) fn has_warning(label: &str, top_level: TopLevel) -> Result<bool> {
    let mut found = false;
    let note = &mut |finding: Finding| {
        found |= finding.severity >= Severity::Warning;
        Ok(())
    };
    text::check_characters(label, note)?;
    check_label(label, top_level, note)?;
    Ok(found)
}

fn check_label(label: &str, top_level: TopLevel, report: Sink<'_>) -> Result {
    let Some((_, first_beyond_ascii)) = label.char_indices().find(|(_, c)| !c.is_ascii()) else {
        return Ok(());
    };
    text::check_shape(label, MayHave::of(label), &mut |finding| match finding.code {
        // RFC 5893 lets a label end in a digit, and Hebrew words end in these marks.
        LintCode::BidiBoundary
            if finding.span.start > 0
                && finding.character.is_some_and(|c| c.is_numeric() || matches!(c, '׳' | '״')) =>
        {
            Ok(())
        }
        LintCode::BidiMixed | LintCode::BidiBoundary => {
            report(Finding { severity: Severity::Warning, ..finding })
        }
        _ => report(finding),
    })?;
    // DNS sees the mapped label, and so may a person once it is in the address bar.
    let mapped = match label.len() {
        ..=MAX_LABEL_LEN => {
            String::filled(|out| mapping::mapped(label.chars()).try_for_each(|c| out.put_char(c)))?
        }
        _ => String::new(),
    };
    let whole = |code, c| Finding { character: Some(c), ..Finding::new(code, 0..label.len()) };
    if let Some((at, c)) = scripts::foreign_character(label) {
        report(Finding::at(LintCode::MixedScript, at, c))?;
    } else if let Some((_, c)) = scripts::foreign_character(&mapped) {
        report(whole(LintCode::MixedScript, c))?;
    }
    let poses_as_ascii = |label: &str| label::poses_as_ascii(label) && !top_level.is_home_of_lookalike(label);
    if label.len() <= MAX_LABEL_LEN && (poses_as_ascii(label) || (mapped != label && poses_as_ascii(&mapped)))
    {
        report(whole(LintCode::Confusable, first_beyond_ascii))?;
    }
    match label::odd_character(&mapped, top_level) {
        Some((code, at, c)) => {
            report(if mapped == label { Finding::at(code, at, c) } else { whole(code, c) })
        }
        None => Ok(()),
    }
}

/// A `0` or `1` reads as a letter where a word of three or more letters goes on after it and has
/// no other digit. So `br0ken` and `1ame` are reported, but not `web1`, `10best` or `a1b2c3`.
pub(super) fn check_digits(label: &str, report: Sink<'_>) -> Result {
    for word in label.split(|c: char| !c.is_ascii_alphanumeric()) {
        let Some(at) = word.find(['0', '1']) else { continue };
        let letters = word.bytes().filter(u8::is_ascii_alphabetic).count();
        let digits = word[at..].bytes().take_while(u8::is_ascii_digit).count();
        let fits = if at == 0 { digits == 1 } else { digits <= 2 };
        if fits && letters >= 3 && at + digits < word.len() && !word.contains(|c| matches!(c, '2'..='9')) {
            report(Finding::at(
                LintCode::AsciiLookalike,
                offset_in(label, word) + at,
                char::from(word.as_bytes()[at]),
            ))?;
        }
    }
    Ok(())
}

/// The user, or without one the password, looks like a host where a dot is followed by two letters, or where it is an IPv4 address.
pub(super) fn check_userinfo(userinfo: &str, report: Sink<'_>) -> Result {
    let user = userinfo.split(':').find(|text| !text.is_empty()).unwrap_or("");
    let starts_like_label = |label: &str| {
        label.chars().take(2).take_while(|&c| category::is_letter(c) || category::is_mark(c)).count() == 2
    };
    if user.split(uts46::DOTS).skip(1).any(starts_like_label) || user.parse::<core::net::Ipv4Addr>().is_ok() {
        report(Finding::new(LintCode::DeceptiveUserinfo, 0..userinfo.len()))?;
    }
    Ok(())
}
