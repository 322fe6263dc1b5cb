//! What level `scheme` adds to level `syntax`.

use alloc::string::String;
use core::net::IpAddr;

use super::syntax::Form;
use crate::base::buffer::{PutText, Refill};
use crate::base::error::Result;
use crate::base::fixed::append_to;
use crate::base::part::Part;
use crate::ops::domain::{host_forms, mail_forms, put_addresses, put_punycode_host};
use crate::ops::plain::plain;
use crate::ops::schemes::{self, is_named};
use crate::ops::to_uri::ToUriOptions;
use crate::ops::writer::{compose, unguarded_path};
use crate::syntax::host;
use crate::syntax::parts::Parts;
use crate::tables::uts46;
use crate::types::{IriRef, View};

pub(super) fn write_form(iri: View<'_>, as_uri: bool, out: &mut IriRef) -> Result {
    if plain(iri.text).is_some() {
        if as_uri { iri.to_uri_into(ToUriOptions::new(), out) } else { iri.copy_into(out) }?;
        if iri.path().is_empty() {
            out.text.put_char('/').inspect_err(|_| out.empty())?;
            out.layout = out.layout.with_ends(out.text.len(), out.text.len());
        }
        return Ok(());
    }
    if ["file", "urn", "mailto"].iter().any(|name| is_named(iri.scheme(), name)) {
        return write_named(iri.normalize()?.as_borrowed(), as_uri, out);
    }
    let mut parts = Parts { port: port(&iri.parts()), ..iri.into_parts() };
    if schemes::is_dns(parts.scheme) && parts.host.is_some() && parts.path.is_empty() {
        parts.path = "/";
    }
    compose(out, &parts, &mut |part, text, out| {
        put_part(out, &parts, part, text, as_uri).map_err(|error| error.shifted(iri.layout.host_start()))
    })
}

/// The schemes that have rules for their paths. `iri` is in `syntax` form.
fn write_named(iri: View<'_>, as_uri: bool, out: &mut IriRef) -> Result {
    let mut parts = Parts { port: port(&iri.parts()), ..iri.into_parts() };
    let is_local_file = parts.scheme == Some("file")
        && (parts.userinfo, parts.port) == (None, None)
        && parts.host.map_or(parts.path.starts_with('/'), |host| matches!(host, "" | "localhost"));
    if is_local_file {
        parts = Parts { host: Some(""), path: unguarded_path(iri), ..parts };
    }
    // A piece of the path has no dot segments to lose, and neither has a fragment.
    let put_piece = |out: &mut String, text: &str| put_syntax_part(out, &parts, Part::Fragment, text, as_uri);
    let put_lowered = |out: &mut String, text: &str| put_syntax_part(out, &parts, Part::Host, text, as_uri);
    compose(out, &parts, &mut |part, text, out| match (part, parts.scheme, parts.host) {
        (Part::Path, ..) if is_local_file => {
            let Some((letter, rest)) = after_drive(text) else { return put_piece(out, text) };
            ['/', letter.to_ascii_uppercase(), ':'].into_iter().try_for_each(|c| out.put_char(c))?;
            put_piece(out, rest)
        }
        (Part::Path, Some("urn"), None) => {
            let lowered = schemes::urn_parts(text).map_or(0, |(namespace, name)| {
                if namespace.eq_ignore_ascii_case("uuid") && schemes::is_uuid(name) {
                    text.len()
                } else {
                    namespace.len()
                }
            });
            put_lowered(out, &text[..lowered]).and_then(|()| put_piece(out, &text[lowered..]))
        }
        (Part::Path, Some("mailto"), None) => put_addresses(out, text, put_piece, |out, domain| {
            put_lowered(out, mail_forms(domain)?.as_ref().map_or(domain, |forms| &forms.unicode))
        }),
        _ => put_part(out, &parts, part, text, as_uri),
    })
}

/// The letter of the drive that `path` starts with, and the rest.
fn after_drive(path: &str) -> Option<(char, &str)> {
    let letter = path.chars().nth(1).filter(char::is_ascii_alphabetic)?;
    let rest = path[2..].strip_prefix(':').or_else(|| path[2..].strip_prefix("%3A"))?;
    (rest.is_empty() || rest.starts_with('/')).then_some((letter, rest))
}

/// The port, unless it is empty or the default.
pub(crate) fn port<'a>(parts: &Parts<'a>) -> Option<&'a str> {
    let port = without_leading_zeros(parts.port.filter(|port| !port.is_empty())?);
    schemes::default_port(parts.scheme).is_none_or(|default| port.parse() != Ok(default)).then_some(port)
}

/// Only the host can fail, with a span in it.
pub(crate) fn put_part(out: &mut String, parts: &Parts<'_>, part: Part, text: &str, as_uri: bool) -> Result {
    if part != Part::Host {
        return put_syntax_part(out, parts, part, text, as_uri);
    }
    if let Some(IpAddr::V6(address)) = host::address(text) {
        return host::put_ipv6(out, address);
    }
    let start = out.len();
    put_syntax_part(out, parts, part, text, false)?;
    let is_plain = !out[start..].contains(|c: char| !c.is_ascii() || c == '%');
    let may_change = schemes::is_dns(parts.scheme) && (!is_plain || uts46::may_hold_punycode(&out[start..]));
    out.truncate(start);
    match may_change.then(|| host_forms(text)).transpose()? {
        Some(Some(forms)) => return out.put(if as_uri { &forms.ascii } else { &forms.unicode }),
        // A host that is no domain name stays. As a URI, it fares as in IRI to URI.
        Some(None) if as_uri && !is_plain => put_punycode_host(&mut String::new(), text, false)?,
        _ => {}
    }
    put_syntax_part(out, parts, part, text, as_uri)
}

fn put_syntax_part(out: &mut String, parts: &Parts<'_>, part: Part, text: &str, as_uri: bool) -> Result {
    let form = Form { as_uri, escapes_leiri: false };
    // SAFETY: `form` writes whole characters.
    unsafe { append_to(out, text.len(), |out| form.put_part(out, parts, part, text)) }
}

fn without_leading_zeros(port: &str) -> &str {
    &port[port.bytes().position(|digit| digit != b'0').unwrap_or(port.len() - 1)..]
}
