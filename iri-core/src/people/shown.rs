//! Writing a reference as a person is to see it.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::lint::host::has_warning;
use super::lint::top_level::TopLevel;
use super::lint::{browser, punycode};
use crate::base::buffer::{PutItems, PutText};
use crate::base::error::Result;
use crate::base::escapes::{self, Unit};
use crate::base::{names, offset_in, schemes};
use crate::ops::domain::{host_forms, mail_forms};
use crate::ops::to_iri::{is_safe, put_unit};
use crate::ops::{mailto, urn};
use crate::syntax::parts::Parts;
use crate::tables::scripts::Scripts;
use crate::tables::{appropriate, bidi, direction, uts46};

/// Where right-to-left characters stay encoded.
#[derive(Clone, Copy)]
struct Withheld {
    /// In a userinfo, or in the local part of a mail address.
    before_hosts: bool,
    in_hosts: bool,
}

const NOTHING: Withheld = Withheld { before_hosts: false, in_hosts: false };

/// Appends the reference, for a reader who can see `scripts`, or any.
///
/// It withholds the least that has each host drawn in its place. The last choice always does that, since it leaves
/// nothing right to left before the end of a host.
pub(super) fn put(out: &mut String, text: &str, parts: &Parts<'_>, scripts: Option<Scripts>) -> Result {
    let start = out.len();
    for (in_hosts, before_hosts) in [(false, false), (false, true), (true, false), (true, true)] {
        out.truncate(start);
        if put_withholding(out, text, parts, scripts, Withheld { before_hosts, in_hosts })?.is_empty() {
            break;
        }
    }
    Ok(())
}

/// The hosts that would be drawn out of their place if nothing were withheld, as they are written in `text`.
pub(super) fn misdrawn_hosts<'t>(text: &'t str, parts: &Parts<'t>) -> Result<Vec<&'t str>> {
    let has_right_to_left = |text: &str| text.contains(direction::is_right_to_left);
    let mut end = 0;
    let may_be_misdrawn = hosts(text, parts).any(|(host, _)| {
        let up_to_end = &text[end..offset_in(text, host) + host.len()];
        end += up_to_end.len();
        up_to_end.contains('%')
            || has_right_to_left(up_to_end)
            || (uts46::may_hold_punycode(host)
                && uts46::labels(host).any(|(_, label)| has_right_to_left(&punycode::decoded(label))))
    });
    if may_be_misdrawn {
        put_withholding(&mut String::new(), text, parts, None, NOTHING)
    } else {
        Ok(Vec::new())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum HostPlace {
    /// Only here may a name turn into Punycode.
    DnsAuthority,
    /// In the authority of another scheme, or in a path where only a browser finds it.
    Elsewhere,
    /// In the URL that a `blob:` wraps.
    Wrapped,
    MailPath,
    MailHeader,
}

/// The hosts and the domains of mail addresses, in the order of the text.
fn hosts<'t>(text: &'t str, parts: &Parts<'t>) -> impl Iterator<Item = (&'t str, HostPlace)> {
    let has_no_authority = parts.host.is_none_or(str::is_empty) && parts.userinfo.or(parts.port).is_none();
    let (host, place) = match schemes::is_dns(parts.scheme) {
        true if has_no_authority => (browser::written_authority(text, parts).host, HostPlace::Elsewhere),
        true => (parts.host, HostPlace::DnsAuthority),
        false => parts
            .wrapped_by_blob()
            .map_or((parts.host, HostPlace::Elsewhere), |url| (url.host, HostPlace::Wrapped)),
    };
    let path_end = offset_in(text, parts.path) + parts.path.len();
    let domains = mailto::all_domains(parts).map(move |domain| {
        (domain, if offset_in(text, domain) < path_end { HostPlace::MailPath } else { HostPlace::MailHeader })
    });
    host.map(|host| (host, place)).into_iter().chain(domains)
}

/// Appends the reference, and gives the hosts that are then drawn out of their place.
fn put_withholding<'t>(
    out: &mut String,
    text: &'t str,
    parts: &Parts<'t>,
    scripts: Option<Scripts>,
    withheld: Withheld,
) -> Result<Vec<&'t str>> {
    let readable_unless = |is_withheld: bool| {
        move |c| {
            scripts.is_none_or(|scripts| scripts.covers(c))
                && !(is_withheld && direction::is_right_to_left(c))
        }
    };
    let (in_host, after_hosts) = (readable_unless(withheld.in_hosts), readable_unless(false));
    let (start, mut copied) = (out.len(), 0);
    // A host can move only if something right to left comes before its end.
    let mut movable = Vec::new();
    for (host, place) in hosts(text, parts) {
        let gap_start = out.len();
        put_shown(out, &text[copied..offset_in(text, host)], readable_unless(withheld.before_hosts))?;
        let host_start = out.len();
        match place {
            HostPlace::MailPath | HostPlace::MailHeader if mail_forms(host)?.is_none() => {
                put_shown(out, host, |_| false)
            }
            HostPlace::Wrapped => put_shown(out, host, in_host),
            HostPlace::DnsAuthority | HostPlace::MailPath => put_host(out, host, true, in_host),
            HostPlace::Elsewhere | HostPlace::MailHeader => put_host(out, host, false, in_host),
        }?;
        copied = offset_in(text, host) + host.len();
        if !movable.is_empty() || out[gap_start..].contains(direction::is_right_to_left) {
            movable.put_item((host, host_start - start..out.len() - start))?;
        }
    }
    if parts.host.is_none() && schemes::is_named(parts.scheme, "urn") {
        copied = offset_in(text, parts.path);
        out.put(&text[..copied])?;
        urn::put_keeping_ascii_escapes(out, parts.path, |out, text| put_shown(out, text, after_hosts))?;
        copied += parts.path.len();
    }
    put_shown(out, &text[copied..], after_hosts)?;
    if movable.is_empty() { Ok(Vec::new()) } else { out_of_place(&out[start..], &movable) }
}

/// Those of `hosts`, each with its span in `line`, that are not drawn in one piece, or that are drawn after a digit
/// which follows them. A left-to-right letter never moves in such a line.
fn out_of_place<'t>(line: &str, hosts: &[(&'t str, Range<usize>)]) -> Result<Vec<&'t str>> {
    let mut backwards = bidi::placed_chars(line).rev().zip(bidi::columns(line)?.into_iter().rev()).peekable();
    let (mut leftmost_digit, mut misdrawn) = (u32::MAX, Vec::new());
    for (host, span) in hosts.iter().rev() {
        let (mut left, mut right, mut count) = (u32::MAX, 0, 0);
        let mut leftmost_after_host = leftmost_digit;
        while let Some(((at, c), column)) = backwards.next_if(|((at, _), _)| *at >= span.start) {
            if bidi::is_digit(c) {
                leftmost_digit = leftmost_digit.min(column);
            }
            if at >= span.end {
                leftmost_after_host = leftmost_digit;
            } else {
                (left, right, count) = (left.min(column), right.max(column), count + 1);
            }
        }
        if count > 0 && (right - left >= count || leftmost_after_host < left) {
            misdrawn.put_item(*host)?;
        }
    }
    Ok(misdrawn)
}

/// Appends `text` with exactly those characters raw that are safe and `readable`. Delimiters stay as they are.
fn put_shown(out: &mut String, mut text: &str, readable: impl Fn(char) -> bool) -> Result {
    loop {
        let (ascii, rest) =
            text.split_at(text.bytes().position(|b| b == b'%' || !b.is_ascii()).unwrap_or(text.len()));
        out.put(ascii)?;
        let Some(unit) = Unit::first_of(rest) else { return Ok(()) };
        let (written, rest) = rest.split_at(unit.len());
        put_unit(out, unit, written, |c, out| is_safe(c, out, rest) && readable(c))?;
        text = rest;
    }
}

fn put_host(out: &mut String, host: &str, is_dns: bool, readable: impl Fn(char) -> bool + Copy) -> Result {
    if names::is_raw_ascii(host) && !(is_dns && uts46::may_hold_punycode(host)) {
        return out.put(host);
    }
    let seen = escapes::look_through(host)?;
    let name = seen.as_str();
    let forms = if is_dns { host_forms(host)? } else { None };
    let mut forms = forms.as_ref().map(|forms| forms.ascii.split('.').zip(forms.unicode.split('.')));
    let top_level = TopLevel::of(name);
    let mut copied = 0;
    for label in name.split(uts46::DOTS) {
        let start = offset_in(name, label);
        let span = seen.source_of(start..start + label.len());
        put_shown(out, &host[copied..span.start], readable)?;
        copied = span.end;
        let written = &host[span];
        let Some((ascii, unicode)) = forms.as_mut().and_then(Iterator::next) else {
            // Punycode would name another resource here, so escapes stand in for it.
            let is_suspect = is_dns || has_warning(label, top_level)?;
            put_shown(out, written, |c| !is_suspect && readable(c))?;
            continue;
        };
        let is_punycode = label.is_ascii() && ascii != unicode;
        let is_suspect = has_warning(label, top_level)?
            || has_warning(unicode, top_level)?
            || !unicode.chars().all(readable)
            || (is_punycode && !appropriate::is_all_appropriate(unicode));
        match (is_suspect, is_punycode) {
            (true, _) => out.put(ascii)?,
            (false, true) => out.put(unicode)?,
            (false, false) => put_shown(out, written, readable)?,
        }
    }
    Ok(())
}
