//! Parsing, and reading the components.

use std::net::IpAddr;

use iri_core::{HostKind, IriRef, MAX_LEN, QueryPairs, Segments};
use libc::{c_char, size_t};

use crate::status::{Blame, guarded, report};
use crate::*;

/// The seven components, without their delimiters. An absent one differs from an empty one.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "IRI_PART_* describes each")]
pub struct iri_parts {
    pub scheme: iri_str,
    pub userinfo: iri_str,
    pub host: iri_str,
    pub port: iri_str,
    pub path: iri_str,
    pub query: iri_str,
    pub fragment: iri_str,
}

/// One pair of a query, as written.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct iri_query_pair {
    /// What precedes the first '='.
    pub key: iri_str,
    /// What follows it; absent where there is no '='.
    pub value: iri_str,
}

/// ==== Parsing ====
///
/// Checks text against `rule`, one of IRI_RULE_*, without allocating.
///
/// Errors, here and wherever text is parsed: IRI_ERR_INVALID_CHARACTER, _BIDI_FORMATTING,
/// _INVALID_ESCAPE, _MISSING_SCHEME, _INVALID_SCHEME, _UNEXPECTED_SCHEME, _UNEXPECTED_FRAGMENT,
/// _COLON_IN_FIRST_SEGMENT, _INVALID_IP_LITERAL and _INVALID_PORT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_validate(
    text: *const c_char,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            iri_core::validate_bytes(arguments::bytes(text, len, 1)?, arguments::rule(rule, 3)?).blame(1)
        })
    }
}

/// Checks text and gives its components, without allocating. They point into `text`, and live as long as it does.
///
/// Errors: those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_split(
    out: *mut iri_parts,
    text: *const c_char,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    let text = if text.is_null() && len == 0 { c"".as_ptr() } else { text };
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            let out = arguments::non_null(out, 1)?;
            let parts =
                iri_core::split_bytes(arguments::bytes(text, len, 2)?, arguments::rule(rule, 4)?).blame(2)?;
            out.write(iri_parts {
                scheme: parts.scheme.into(),
                userinfo: parts.userinfo.into(),
                host: parts.host.into(),
                port: parts.port.into(),
                path: Some(parts.path).into(),
                query: parts.query.into(),
                fragment: parts.fragment.into(),
            });
            Ok(())
        })
    }
}

/// Checks text and copies it, unchanged, into `out`. A handle holds IRI references only, so under
/// a LEIRI rule the copy is the conversion of iri_from_leiri.
///
/// Errors: those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parse(
    out: *mut iri_ref,
    text: *const c_char,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            IriRef::parse_into(arguments::bytes(text, len, 2)?, arguments::rule(rule, 4)?, out).blame(2)
        })
    }
}

/// Like iri_parse, for `len` code units of UTF-16 in the machine's byte order. An error's offset counts those.
///
/// Errors: IRI_ERR_UNPAIRED_SURROGATE, and those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parse_utf16(
    out: *mut iri_ref,
    text: *const u16,
    len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            IriRef::parse_utf16_into(arguments::items(text, len, MAX_LEN, 2)?, arguments::rule(rule, 4)?, out)
                .blame(2)
        })
    }
}

/// Like iri_parse, for text in `charset`: a label of the WHATWG Encoding Standard, or NULL for
/// UTF-8. The text is never normalized, and an error's offset counts its own bytes.
///
/// Errors: IRI_ERR_UNKNOWN_CHARSET, _UNDECODABLE, _UNPAIRED_SURROGATE, and those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parse_charset(
    out: *mut iri_ref,
    text: *const c_char,
    len: size_t,
    rule: u32,
    charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            let (bytes, rule) = (arguments::bytes(text, len, 2)?, arguments::rule(rule, 4)?);
            match arguments::charset(charset, 5)? {
                Some(charset) => IriRef::parse_charset_into(bytes, charset, rule, out).blame(2),
                None => IriRef::parse_into(bytes, rule, out).blame(2),
            }
        })
    }
}

/// ==== Reading components ====
///
/// A component as written, without its delimiters. It points into the text of `ref`, and is good
/// until that is next written or freed. It is absent too for a NULL handle or an unknown part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_get(r#ref: *const iri_ref, part: iri_part) -> iri_str {
    guarded(iri_str::ABSENT, || {
        // SAFETY: the C contract.
        match (unsafe { iri_ref::read(r#ref, 1) }, arguments::part_numbered(part)) {
            (Ok(iri), Some(part)) if iri.as_str().is_empty() => {
                iri.get(part).map_or(iri_str::ABSENT, |_| iri_str::readable(b""))
            }
            (Ok(iri), Some(part)) => iri.get(part).into(),
            _ => iri_str::ABSENT,
        }
    })
}

/// One of IRI_HOST_KIND_*; IRI_HOST_KIND_NONE too for a NULL handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_host_kind(r#ref: *const iri_ref) -> u32 {
    guarded(IRI_HOST_KIND_NONE, || {
        // SAFETY: the C contract.
        match unsafe { iri_ref::read(r#ref, 1) }.ok().and_then(IriRef::host_kind) {
            None => IRI_HOST_KIND_NONE,
            Some(HostKind::Ipv4) => IRI_HOST_KIND_IPV4,
            Some(HostKind::Ipv6) => IRI_HOST_KIND_IPV6,
            Some(HostKind::IpvFuture) => IRI_HOST_KIND_IPVFUTURE,
            Some(_) => IRI_HOST_KIND_NAME,
        }
    })
}

/// Writes the host's address in network byte order to `out`, which has room for 16 bytes or is
/// NULL. Returns its length: 4 for IPv4, 16 for IPv6, and 0 for any other host or a NULL handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_host_address(out: *mut u8, r#ref: *const iri_ref) -> size_t {
    guarded(0, || {
        let write = |octets: &[u8]| {
            if !out.is_null() {
                // SAFETY: the C contract gives 16 bytes, and no address has more.
                unsafe { out.copy_from_nonoverlapping(octets.as_ptr(), octets.len()) };
            }
            octets.len()
        };
        // SAFETY: the C contract.
        match unsafe { iri_ref::read(r#ref, 2) }.ok().and_then(IriRef::host_address) {
            Some(IpAddr::V4(address)) => write(&address.octets()),
            Some(IpAddr::V6(address)) => write(&address.octets()),
            None => 0,
        }
    })
}

/// Sets `out` to the port as a number, or to -1 if it is absent or empty.
///
/// Errors: IRI_ERR_PORT_OUT_OF_RANGE above 65535.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_port_number(
    out: *mut i32,
    r#ref: *const iri_ref,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            arguments::non_null(out, 1)?
                .write(iri_ref::read(r#ref, 2)?.port_number().blame(2)?.map_or(-1, i32::from));
            Ok(())
        })
    }
}

/// Gives the next item of a list in `part`, and moves the cursor to its end.
///
/// # Safety
/// The C contract.
unsafe fn next_item<T>(
    out: *mut T,
    handle: *const iri_ref,
    cursor: *mut size_t,
    part: iri_core::Part,
    first_of: impl FnOnce(&str) -> Option<(T, &str)>,
) -> bool {
    // SAFETY: the C contract, for pointers that are not NULL.
    unsafe {
        let Some(list) = iri_ref::read(handle, 2)
            .ok()
            .filter(|_| !out.is_null() && !cursor.is_null())
            .and_then(|iri| iri.get(part))
        else {
            return false;
        };
        let Some((item, last)) = list.get(*cursor..).and_then(first_of) else { return false };
        *cursor = last.as_ptr().addr() + last.len() - list.as_ptr().addr();
        out.write(item);
    }
    true
}

/// Sets `out` to the next segment of the path, as written, and returns true; or returns false at
/// the end, or for NULL. Start with `*cursor` at 0. A leading '/' starts no segment, and a trailing
/// one ends in an empty one. The segment lives like a string from iri_get, and iri_decode gives its data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_next_segment(
    out: *mut iri_str,
    r#ref: *const iri_ref,
    cursor: *mut size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract.
        unsafe {
            next_item(out, r#ref, cursor, iri_core::Part::Path, |rest| {
                Segments::new(rest).next().map(|text| (Some(text).into(), text))
            })
        }
    })
}

/// Like iri_next_segment, for the pairs of the query: what stands between its '&', unless that is nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_next_query_pair(
    out: *mut iri_query_pair,
    r#ref: *const iri_ref,
    cursor: *mut size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract.
        unsafe {
            next_item(out, r#ref, cursor, iri_core::Part::Query, |rest| {
                let pair = QueryPairs::new(rest).next()?;
                Some((
                    iri_query_pair { key: Some(pair.key).into(), value: pair.value.into() },
                    pair.value.unwrap_or(pair.key),
                ))
            })
        }
    })
}
