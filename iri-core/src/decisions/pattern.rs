//! The patterns of a filter, and paths as they are compared.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::net::{IpAddr, Ipv6Addr};

use super::class::HostClass;
use super::host::{Host, or_none, without_root};
use crate::base::buffer::{Grow, PutItems, check_len};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::{escapes, offset_in, schemes};
use crate::ops::encode::decoded_bytes;
use crate::syntax::rule::Rule;
use crate::syntax::{self, scalar};

/// `[scheme://]host[:port][/path]`.
pub(super) struct Pattern<'a> {
    pub(super) scheme: Option<&'a str>,
    pub(super) hosts: Hosts<'a>,
    pub(super) port: Port,
    pub(super) path: &'a str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Port {
    Any,
    /// The default of a scheme whose default we do not know.
    Unknown,
    Number(u16),
}

impl Port {
    pub(super) fn exactly(number: Option<u16>) -> Self {
        number.map_or(Self::Unknown, Self::Number)
    }
}

pub(super) enum Hosts<'a> {
    Any,
    Name { name: Cow<'a, str>, itself: bool, below: bool },
    Range(IpAddr, u32),
    Classes(&'static [HostClass]),
}

/// DNS has no longer name. So only the end of a long host needs to be looked up.
pub(super) const MAX_NAME_LEN: usize = 253;

static INTERNAL: [HostClass; 4] =
    [HostClass::Loopback, HostClass::Private, HostClass::LinkLocal, HostClass::Reserved];

impl<'a> Pattern<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self> {
        check_len(text.len())?;
        let bad = |piece: &str| {
            Error::new(
                ErrorKind::InvalidPattern,
                offset_in(text, piece)..offset_in(text, piece) + piece.len(),
            )
        };
        // One pass finds the scheme's colon, or else shows that the pattern is a bare host.
        let delimiter = text.bytes().position(|byte| matches!(byte, b':' | b'/' | b']'));
        if delimiter.is_none() {
            let hosts = Hosts::parse(text)?.ok_or(bad(text).because(Cause::PatternHost))?;
            return Ok(Self { scheme: None, hosts, port: Port::Any, path: "" });
        }
        let (scheme, rest) = delimiter
            .and_then(|at| Some((Some(&text[..at]), text[at..].strip_prefix("://")?)))
            .unwrap_or((None, text));
        scheme.map(|scheme| scalar::check_scheme(scheme).map_err(|_| bad(scheme))).transpose()?;

        let authority = &rest[..rest.bytes().position(|byte| byte == b'/').unwrap_or(rest.len())];
        let bare_ipv6 = authority.contains(':').then(|| authority.parse::<Ipv6Addr>().ok()).flatten();
        let host_len = match authority.find(']') {
            _ if bare_ipv6.is_some() => authority.len(),
            Some(close) => close + 1,
            None => authority.find(':').unwrap_or(authority.len()),
        };
        let (host, mut rest) = rest.split_at(host_len);
        let mut hosts = match bare_ipv6 {
            Some(address) => Hosts::Range(address.into(), Ipv6Addr::BITS),
            None => Hosts::parse(host)?.ok_or(bad(host).because(Cause::PatternHost))?,
        };
        if let Hosts::Range(address, len) = hosts {
            let digits = rest
                .strip_prefix('/')
                .and_then(|rest| rest.split([':', '/']).next())
                .filter(|digits| is_number(digits));
            let len = digits.map_or(Some(len), |digits| {
                digits.parse().ok().filter(|&given| given <= len && masked(address, given) == address)
            });
            let len = len.ok_or(bad(digits.unwrap_or(rest)).because(Cause::PatternRange))?;
            rest = &rest[digits.map_or(0, |digits| 1 + digits.len())..];
            // Without host bits, a range that starts at a mapped address has at least 96 bits.
            hosts = if address.to_canonical() == address {
                Hosts::Range(address, len)
            } else {
                Hosts::Range(address.to_canonical(), len - 96)
            };
        }

        let (port, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        // A range with a slip in it must not pass for one address and a path.
        if matches!(hosts, Hosts::Range(..)) && path.chars().nth(1).is_some_and(char::is_numeric) {
            return Err(bad(path).because(Cause::PatternRange));
        }
        let port = match port.strip_prefix(':') {
            None if port.is_empty() => {
                scheme.map_or(Port::Any, |_| Port::exactly(schemes::default_port(scheme)))
            }
            Some("*") => Port::Any,
            digits => Port::Number(
                digits
                    .filter(|digits| is_number(digits))
                    .and_then(|digits| digits.parse().ok())
                    .ok_or(bad(port))?,
            ),
        };
        if path.contains(['?', '#', '*'])
            || doubt_in(path).is_some()
            || syntax::validate(path, Rule::IriReference).is_err()
        {
            return Err(bad(path).because(Cause::PatternPath));
        }
        Ok(Self { scheme, hosts, port, path })
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl<'a> Hosts<'a> {
    fn parse(text: &'a str) -> Result<Option<Self>> {
        let (name, itself, below) =
            match (text.strip_prefix("*."), text.strip_prefix('.'), text.strip_prefix('@')) {
                _ if text == "*" => return Ok(Some(Self::Any)),
                (_, _, Some("internal")) => return Ok(Some(Self::Classes(&INTERNAL))),
                (_, _, Some(name)) => {
                    return Ok(INTERNAL.chunks(1).find(|class| class[0].name() == name).map(Self::Classes));
                }
                (Some(name), ..) => (name, false, true),
                (_, Some(name), _) => (name, true, true),
                _ => (text, true, false),
            };
        Ok(or_none(Host::undisputed(name))?.and_then(|host| match host {
            Host::Name(name) => {
                (without_root(&name).len() <= MAX_NAME_LEN).then_some(Self::Name { name, itself, below })
            }
            Host::Address(address) => {
                (!below).then_some(Self::Range(address, if address.is_ipv4() { 32 } else { 128 }))
            }
        }))
    }
}

/// `address` with only its first `len` bits.
pub(super) fn masked(address: IpAddr, len: u32) -> IpAddr {
    match address {
        IpAddr::V4(address) => {
            IpAddr::V4((address.to_bits() & !u32::MAX.checked_shr(len).unwrap_or(0)).into())
        }
        IpAddr::V6(address) => {
            IpAddr::V6((address.to_bits() & !u128::MAX.checked_shr(len).unwrap_or(0)).into())
        }
    }
}

/// The offset of the first thing in `path` that servers read in different ways.
pub(super) fn doubt_in(path: &str) -> Option<usize> {
    let bytes = path.as_bytes();
    (0..bytes.len()).find(|&at| match bytes[at] {
        b'/' => bytes.get(at + 1) == Some(&b'/'),
        b'%' => matches!(escapes::byte_at(bytes, at), Some(b'/' | b'\\' | b'%' | b';' | 0)),
        byte => byte == b';',
    })
}

/// The first dot segment that has an escape. Browsers remove it, but libcurl and Java take it for a name.
pub(super) fn escaped_dot_segment(path: &str) -> Option<&str> {
    let is_dots = |segment| decoded_bytes(segment).eq(*b".") || decoded_bytes(segment).eq(*b"..");
    path.split('/').find(|&segment| segment.contains('%') && is_dots(segment))
}

/// A path, decoded and without dot segments. It is empty or starts with `/`, and so is the result.
pub(super) fn comparable(path: &str) -> Result<Cow<'_, [u8]>> {
    if path.is_empty() || (!path.contains('%') && !path.contains("/.")) {
        return Ok(path.as_bytes().into());
    }
    let (mut out, mut ends_in_dots) = (Vec::new(), false);
    out.make_room(path.len())?;
    for segment in path.split('/').skip(1) {
        let start = out.len();
        out.push(b'/');
        // An escaped slash separates nothing. No pattern holds it, or the NUL that stands for it.
        out.extend(decoded_bytes(segment).map(|byte| if byte == b'/' { 0 } else { byte }));
        ends_in_dots = matches!(&out[start..], b"/." | b"/..");
        if ends_in_dots {
            let parent =
                (out[start..] == *b"/..").then(|| out[..start].iter().rposition(|&byte| byte == b'/'));
            out.truncate(parent.flatten().unwrap_or(start));
        }
    }
    out.put(if ends_in_dots { b"/" } else { b"" }).map(|()| out.into())
}
