//! The kinds of host, and the syntax of IP literals.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::base::chars::{HEXDIG, USERINFO};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::part::Part;

/// Which rule of the grammar a host matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HostKind {
    /// A registered name. That includes the empty host, `1.2.3.256` and `01.2.3.4`.
    Name,
    /// Four decimal numbers up to 255, without leading zeros.
    Ipv4,
    /// An IPv6 address in brackets.
    Ipv6,
    /// An address of a future version, such as `[v7.a]`.
    IpvFuture,
}

impl HostKind {
    /// A stable name for programs: `"name"`, `"ipv4"`, `"ipv6"` or `"ipvfuture"`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::Ipv4 => "ipv4",
            Self::Ipv6 => "ipv6",
            Self::IpvFuture => "ipvfuture",
        }
    }

    /// Whatever is no valid address is a name.
    pub(crate) fn of(host: &str) -> Self {
        match host.as_bytes() {
            [b'[', ..] if ip_literal_len(host.as_bytes()) != Some(host.len()) => Self::Name,
            [b'[', b'v' | b'V', ..] => Self::IpvFuture,
            [b'[', ..] => Self::Ipv6,
            _ if host.parse::<Ipv4Addr>().is_ok() => Self::Ipv4,
            _ => Self::Name,
        }
    }
}

/// The address that a host spells. `core::net` takes exactly the forms of RFC 3986.
pub(crate) fn address(host: &str) -> Option<IpAddr> {
    match host.strip_prefix('[') {
        Some(literal) => literal.strip_suffix(']')?.parse::<Ipv6Addr>().ok().map(IpAddr::V6),
        None => host.parse::<Ipv4Addr>().ok().map(IpAddr::V4),
    }
}

/// The length, with brackets, of the valid IP literal that `bytes` starts with.
#[inline]
pub(crate) fn ip_literal_len(bytes: &[u8]) -> Option<usize> {
    let inside = bytes.strip_prefix(b"[")?;
    let len = match inside {
        [b'v' | b'V', rest @ ..] => 1 + ipvfuture_len(rest)?,
        _ => ipv6_len(inside)?,
    };
    (inside.get(len) == Some(&b']')).then_some(len + 2)
}

/// `1*HEXDIG "." 1*( unreserved / sub-delims / ":" )`
fn ipvfuture_len(bytes: &[u8]) -> Option<usize> {
    let version = bytes.iter().take_while(|&&b| HEXDIG.contains(b)).count();
    let address = bytes[version..].strip_prefix(b".")?.iter().take_while(|&&b| USERINFO.contains(b)).count();
    (version > 0 && address > 0).then_some(version + 1 + address)
}

/// `IPv6address` of RFC 3986: eight groups, or fewer around one `::`. An IPv4 address counts as the last two.
fn ipv6_len(bytes: &[u8]) -> Option<usize> {
    let mut elided = bytes.starts_with(b"::");
    let (mut at, mut groups) = (if elided { 2 } else { 0 }, 0);
    let mut may_end = elided;
    while groups < 8 {
        let digits = bytes[at..].iter().take(4).take_while(|&&b| HEXDIG.contains(b)).count();
        if digits == 0 {
            break;
        }
        groups += 1;
        may_end = true;
        match bytes[at + digits..] {
            [b':', b':', ..] if !elided => (at, elided) = (at + digits + 2, true),
            [b':', ..] => (at, may_end) = (at + digits + 1, false),
            [b'.', ..] => {
                let len =
                    bytes[at..].iter().take(16).take_while(|&&b| b.is_ascii_digit() || b == b'.').count();
                str::from_utf8(&bytes[at..at + len]).ok()?.parse::<Ipv4Addr>().ok()?;
                (at, groups) = (at + len, groups + 1);
                break;
            }
            _ => {
                at += digits;
                break;
            }
        }
    }
    (may_end && if elided { groups < 8 } else { groups == 8 }).then_some(at)
}

/// Why `text`, which starts with `[`, starts with no valid IP literal.
#[cold]
pub(crate) fn ip_literal_error(text: &str) -> Error {
    let is_future = matches!(text.as_bytes(), [_, b'v' | b'V', ..]);
    let may_occur = |c: char| {
        if is_future { USERINFO.contains_ascii(c) } else { c.is_ascii_hexdigit() || c == ':' || c == '.' }
    };
    let error = match text.char_indices().skip(1).find(|&(_, c)| !may_occur(c)) {
        Some((at, ']')) => Error::new(ErrorKind::InvalidIpLiteral, 0..at + 1),
        Some((at, '/' | '?' | '#')) => Error::new(ErrorKind::InvalidIpLiteral, 0..at),
        Some((at, '%')) if ipv6_len(&text.as_bytes()[1..at]) == Some(at - 1) => {
            Error::at(ErrorKind::InvalidIpLiteral, at, '%').because(Cause::Zone)
        }
        Some((at, c)) => Error::at(ErrorKind::InvalidIpLiteral, at, c),
        None => Error::new(ErrorKind::InvalidIpLiteral, 0..text.len()),
    };
    error.with_part(Part::Host)
}

/// Checks that all of `text`, which starts with `[`, is an IP literal.
pub(crate) fn check_ip_literal(text: &str) -> Result {
    match ip_literal_len(text.as_bytes()) {
        Some(len) => match text[len..].chars().next() {
            Some(c) => Err(Error::at(ErrorKind::InvalidIpLiteral, len, c).with_part(Part::Host)),
            None => Ok(()),
        },
        None => Err(ip_literal_error(text)),
    }
}

/// RFC 5952 section 4. `Display` follows it, but writes an IPv4-mapped address with dots.
#[cfg(feature = "idna")]
pub(crate) fn put_ipv6(out: &mut alloc::string::String, address: Ipv6Addr) -> Result {
    use crate::base::buffer::Grow;
    use core::fmt::Write;

    out.make_room("[ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff]".len())?;
    _ = match address.segments() {
        [0, 0, 0, 0, 0, 0xFFFF, high, low] => write!(out, "[::ffff:{high:x}:{low:x}]"),
        _ => write!(out, "[{address}]"),
    };
    Ok(())
}
