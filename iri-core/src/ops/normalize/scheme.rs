//! What level `scheme` adds to level `syntax`.

use alloc::string::String;
use core::net::IpAddr;

use super::syntax::Form;
use crate::base::buffer::PutText;
use crate::base::error::Result;
use crate::base::fixed::append_to;
use crate::base::part::Part;
use crate::ops::domain::{host_forms, put_punycode_host};
use crate::ops::schemes;
use crate::ops::writer::compose;
use crate::syntax::host;
use crate::syntax::parts::Parts;
use crate::tables::uts46;
use crate::types::{IriRef, View};

pub(super) fn write_form(iri: View<'_>, as_uri: bool, out: &mut IriRef) -> Result {
    let mut parts = iri.into_parts();
    let default_port = schemes::default_port(parts.scheme);
    let is_dns = default_port.is_some();
    parts.port = parts
        .port
        .filter(|port| !port.is_empty())
        .map(without_leading_zeros)
        .filter(|port| default_port.is_none_or(|default| port.parse() != Ok(default)));
    if is_dns && parts.host.is_some() && parts.path.is_empty() {
        parts.path = "/";
    }
    compose(out, &parts, &mut |part, text, out| {
        if part != Part::Host {
            return put_syntax_part(out, &parts, part, text, as_uri);
        }
        if let Some(IpAddr::V6(address)) = host::address(text) {
            return host::put_ipv6(out, address);
        }
        let start = out.len();
        put_syntax_part(out, &parts, part, text, false)?;
        let is_plain = !out[start..].contains(|c: char| !c.is_ascii() || c == '%');
        if !is_dns || (is_plain && !uts46::may_hold_punycode(&out[start..])) {
            out.truncate(start);
            return put_syntax_part(out, &parts, part, text, as_uri);
        }
        match host_forms(text)? {
            Some(forms) => {
                out.truncate(start);
                out.put(if as_uri { &forms.ascii } else { &forms.unicode })
            }
            // A host that is no domain name stays. As a URI, it fares as in IRI to URI.
            None if as_uri && !is_plain => {
                out.truncate(start);
                put_punycode_host(out, text, false)
                    .map_err(|error| error.shifted(iri.layout.host_start()))?;
                out.truncate(start);
                put_syntax_part(out, &parts, part, text, true)
            }
            None => Ok(()),
        }
    })
}

fn put_syntax_part(out: &mut String, parts: &Parts<'_>, part: Part, text: &str, as_uri: bool) -> Result {
    let form = Form { as_uri, escapes_leiri: false };
    // SAFETY: `form` writes whole characters.
    unsafe { append_to(out, text.len(), |out| form.put_part(out, parts, part, text)) }
}

fn without_leading_zeros(port: &str) -> &str {
    &port[port.bytes().position(|digit| digit != b'0').unwrap_or(port.len() - 1)..]
}
