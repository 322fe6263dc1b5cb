//! Writing a reference as a person is to see it.

use alloc::string::String;

use super::lint::browser;
use super::lint::host::has_warning;
use super::lint::top_level::TopLevel;
use crate::base::buffer::PutText;
use crate::base::error::Result;
use crate::base::escapes::{self, Unit};
use crate::base::{names, offset_in, schemes};
use crate::ops::domain::{host_forms, mail_forms};
use crate::ops::to_iri::{is_safe, put_unit};
use crate::ops::{mailto, urn};
use crate::syntax::parts::Parts;
use crate::tables::scripts::Scripts;
use crate::tables::{appropriate, uts46};

/// Appends the reference, for a reader who can see `scripts`, or any.
pub(super) fn put(out: &mut String, text: &str, parts: &Parts<'_>, scripts: Option<Scripts>) -> Result {
    let readable = |c| scripts.is_none_or(|scripts| scripts.covers(c));
    let mut copied = 0;
    let mut put_up_to = |piece: &str, out: &mut String| {
        let start = core::mem::replace(&mut copied, offset_in(text, piece) + piece.len());
        put_shown(out, &text[start..offset_in(text, piece)], readable)
    };

    // Where we find no host, a browser finds one in the path. Only a real host may turn into Punycode.
    let is_dns = schemes::is_dns(parts.scheme);
    let is_in_path =
        is_dns && parts.host.is_none_or(str::is_empty) && parts.userinfo.or(parts.port).is_none();
    let authority = if is_in_path { browser::written_authority(text, parts) } else { *parts };
    if let Some(host) = authority.host {
        put_up_to(host, out).and_then(|()| put_host(out, host, is_dns && !is_in_path, readable))?;
    }
    for domain in mailto::all_domains(parts) {
        put_up_to(domain, out)?;
        if mail_forms(domain)?.is_some() {
            put_host(
                out,
                domain,
                offset_in(text, domain) < offset_in(text, parts.path) + parts.path.len(),
                readable,
            )?;
        } else {
            put_shown(out, domain, |_| false)?;
        }
    }
    if parts.host.is_none() && schemes::is_named(parts.scheme, "urn") {
        put_up_to(parts.path, out)?;
        urn::put_keeping_ascii_escapes(out, parts.path, |out, text| put_shown(out, text, readable))?;
    }
    put_up_to(&text[text.len()..], out)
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
