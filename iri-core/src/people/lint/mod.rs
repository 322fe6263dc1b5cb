//! Finding what may mislead in a reference (draft sections 5.1, 7.5 and 9, RFC 3987 section 4.2).

pub(super) mod browser;
mod finding;
mod grammars;
pub(super) mod host;
mod label;
pub(crate) mod password;
pub(super) mod punycode;
mod text;
pub(super) mod top_level;

use alloc::vec::Vec;

pub use finding::{Finding, LintCode, Severity};
use finding::{Sink, within};

use super::shown;
use crate::base::buffer::{PutItems, Refill};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::escapes::{self, Unit};
use crate::base::part::Part;
use crate::base::schemes;
use crate::base::{offset_in, split_at_each};
use crate::ops::encode::decoded_bytes;
use crate::ops::mailto;
use crate::ops::plain::{Plain, plain};
use crate::syntax::parts::Parts;
use crate::syntax::rule::Rule;
use crate::syntax::split;
use crate::tables::letters;

/// What may mislead a person or a program in any LEIRI reference, in the order of the text.
///
/// It looks through escapes and Punycode at the characters that they stand for. A clean result
/// does not make an IRI trustworthy (section 9).
///
/// ```
/// use iri_core::{LintCode, lint};
///
/// let findings = lint("https://ex\u{430}mple.org/")?;
/// let found: Vec<_> = findings.iter().map(|finding| (finding.code(), finding.span())).collect();
/// assert_eq!(found, [(LintCode::Confusable, 8..16), (LintCode::MixedScript, 10..12)]);
/// assert!(lint("https://例え.jp/東京タワー")?.is_empty());
/// # Ok::<(), iri_core::Error>(())
/// ```
pub fn lint(text: &str) -> Result<Vec<Finding>> {
    Vec::filled(|out| lint_into(text, out))
}

/// Like [`lint`], into a buffer.
pub fn lint_into(text: &str, out: &mut Vec<Finding>) -> Result {
    out.refill(|out| {
        let parts = split(text, Rule::LeiriReference)?;
        let report = &mut |finding| out.put_item(finding);
        match plain(text) {
            Some(plain) => check_plain(text, &parts, plain, report),
            None => check(text, &parts, report),
        }?;
        put_in_order(out);
        Ok(())
    })
}

fn put_in_order(findings: &mut Vec<Finding>) {
    findings.sort_unstable_by_key(|finding| {
        (finding.span.start, finding.code as u8, finding.span.end, finding.character)
    });
    findings.dedup();
}

/// Like [`lint_into`], where `imitated_by` says whose name a host poses as.
#[cfg(feature = "suffixes")]
pub(crate) fn lint_against<'n>(
    text: &str,
    out: &mut Vec<Finding>,
    imitated_by: impl Fn(&str) -> Result<Option<(Severity, &'n str)>>,
) -> Result {
    out.refill(|out| {
        lint_into(text, out)?;
        let parts = split(text, Rule::LeiriReference)?;
        let for_browsers =
            schemes::is_dns(parts.scheme).then(|| browser::written_authority(text, &parts).host).flatten();
        for host in parts
            .host
            .into_iter()
            .chain(for_browsers.filter(|&host| Some(host) != parts.host))
            .chain(mailto::all_domains(&parts))
        {
            if let Some((severity, name)) = imitated_by(host)? {
                let (start, detail) =
                    (offset_in(text, host), format_args!("{name}, but is not under it; do not trust it"));
                out.put_item(Finding {
                    severity,
                    ..Finding::with_detail(LintCode::Imitation, start..start + host.len(), detail)?
                })?;
            }
        }
        put_in_order(out);
        Ok(())
    })
}

/// What is left of [`check`] for a plain reference.
fn check_plain(text: &str, parts: &Parts<'_>, plain: Plain, report: Sink<'_>) -> Result {
    let host = parts.host.unwrap_or("");
    if host.bytes().fold(false, |found, byte| found | matches!(byte, b'0' | b'1')) {
        host::check_digits(host, &mut within(text, host, report))?;
    }
    if plain.is_ascii {
        return Ok(());
    }
    let tail = [(Part::Path, Some(parts.path)), (Part::Query, parts.query), (Part::Fragment, parts.fragment)];
    tail.into_iter().try_for_each(|(part, component)| {
        component
            .map_or(Ok(()), |component| check_tail(part, component, &mut within(text, component, report)))
    })
}

fn check(text: &str, parts: &Parts<'_>, report: Sink<'_>) -> Result {
    let is_dns = schemes::is_dns(parts.scheme);
    let components = [
        (Part::Userinfo, parts.userinfo),
        (Part::Host, parts.host.filter(|host| !host.starts_with('['))),
        (Part::Path, Some(parts.path)),
        (Part::Query, parts.query),
        (Part::Fragment, parts.fragment),
    ];
    for (part, component) in components {
        let Some(component) = component else { continue };
        check_component(part, component, is_dns, &mut within(text, component, report))?;
    }
    if parts.scheme.is_some() {
        check_dot_segments(parts.path, &mut within(text, parts.path, report))?;
    }
    if let Some(password) = password::find(text, parts) {
        within(text, password, report)(Finding::new(LintCode::Password, 0..password.len()))?;
    }
    if is_dns && !browser::surely_agrees(parts) {
        browser::check(text, parts, report)?;
        let theirs = browser::written_authority(text, parts);
        if let Some(host) =
            theirs.host.filter(|&host| !host.is_empty() && !host.starts_with('[') && Some(host) != parts.host)
        {
            check_domain(host, &mut within(text, host, report))?;
        }
        if let Some(userinfo) = theirs.userinfo.filter(|_| parts.userinfo.is_none()) {
            look_through(userinfo, &mut within(text, userinfo, report), host::check_userinfo)?;
        }
    }
    mailto::all_domains(parts)
        .try_for_each(|domain| check_domain(domain, &mut within(text, domain, report)))?;
    for host in shown::misdrawn_hosts(text, parts)? {
        let finding = Finding::new(LintCode::BidiBoundary, 0..host.len());
        within(text, host, report)(Finding { severity: Severity::Warning, ..finding })?;
    }
    grammars::check(text, parts, report)
}

fn check_domain(written: &str, report: Sink<'_>) -> Result {
    look_through(written, report, |name, report| host::check(name, true, report))
}

fn check_component(part: Part, component: &str, is_dns: bool, report: Sink<'_>) -> Result {
    if !is_unescaped_uri_text(component) {
        check_spelling(part, component, report)?;
    }
    match part {
        Part::Host => look_through(component, report, |name, report| host::check(name, is_dns, report)),
        Part::Userinfo => look_through(component, report, |userinfo, report| {
            text::check(userinfo, report)?;
            if is_dns { host::check_userinfo(userinfo, report) } else { Ok(()) }
        }),
        _ if is_unescaped_uri_text(component) => Ok(()),
        _ => check_tail(part, component, report),
    }
}

/// Checks the pieces of a path, a query or a fragment.
fn check_tail(part: Part, component: &str, report: Sink<'_>) -> Result {
    if letters::is_unremarkable(component) {
        return Ok(());
    }
    let mut check_piece = |piece: &str, check: fn(&str, Sink<'_>) -> Result| {
        if is_unescaped_uri_text(piece) {
            Ok(())
        } else {
            look_through(piece, &mut within(component, piece, report), check)
        }
    };
    match part {
        Part::Path => split_at_each(component, b'/')
            .try_for_each(|segment| check_piece(segment, text::check_between_dots)),
        Part::Query => component
            .split('&')
            .flat_map(|pair| pair.splitn(2, '='))
            .try_for_each(|piece| check_piece(piece, text::check_in_tail)),
        _ => check_piece(component, text::check_in_tail),
    }
}

/// Such text takes no table, and gives no finding about its characters.
fn is_unescaped_uri_text(text: &str) -> bool {
    text.bytes().all(|byte| chars::QUERY.contains(byte))
}

/// Runs `check` on the characters that `written` stands for, and puts its findings back in `written`.
fn look_through(written: &str, report: Sink<'_>, check: impl FnOnce(&str, Sink<'_>) -> Result) -> Result {
    if !written.contains('%') {
        return check(written, &mut |finding| report(finding.where_raw()));
    }
    let seen = escapes::look_through(written)?;
    check(seen.as_str(), &mut |finding| {
        let finding = finding.moved(|span| seen.source_of(span));
        let is_escaped = written[finding.span.start..].starts_with('%');
        match finding.character {
            // Escaping is the cure for ASCII such as a space.
            Some(c) if is_escaped && c.is_ascii() && finding.code == LintCode::Invisible => Ok(()),
            _ if is_escaped => report(finding),
            _ => report(finding.where_raw()),
        }
    })
}

/// The checks on how characters are written, rather than on which they are.
fn check_spelling(part: Part, component: &str, report: Sink<'_>) -> Result {
    let mut units = escapes::units(component).peekable();
    while let Some((at, unit)) = units.next() {
        match unit {
            Unit::Raw(c) if !chars::is_allowed(c, part) && !chars::is_bidi_formatting(c) => {
                report(Finding::at(LintCode::LeiriOnly, at, c))?;
            }
            Unit::Byte(_) => {
                let mut end = at + unit.len();
                while units.next_if(|(_, next)| matches!(next, Unit::Byte(_))).is_some() {
                    end += unit.len();
                }
                report(Finding::new(LintCode::NotUtf8, at..end))?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn check_dot_segments(path: &str, report: Sink<'_>) -> Result {
    let is_dots = |segment: &&str| {
        matches!(segment.len(), 1..=6)
            && [&b"."[..], b".."].iter().any(|dots| decoded_bytes(segment).eq(dots.iter().copied()))
    };
    split_at_each(path, b'/').filter(is_dots).try_for_each(|segment| {
        let start = offset_in(path, segment);
        report(Finding::new(LintCode::DotSegment, start..start + segment.len()))
    })
}
