//! Reading the components, of a handle or of split text.

use core::net::IpAddr;

use iri_core::{ByteParts, DecodeOptions, ErrorKind, HostKind, Part, Parts};
use libc::{c_char, size_t};

use crate::guard::guarded;
use crate::status::{Blame, Failure, Outcome, report};
use crate::*;

/// One pair of a query, as written.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct iri_query_pair {
    /// What precedes the first '='.
    pub key: iri_str,
    /// What follows it; absent where there is no '='.
    pub value: iri_str,
}

/// ==== Reading components ====
///
/// Returns a component of `ref`, still percent-encoded and without its delimiters. It points into the handle, is
/// not NUL-terminated, and is valid until `ref` is next modified or freed. `ptr` is NULL if the component is
/// absent, `ref` is NULL or `part` is unknown.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_get(r#ref: *const iri_ref, part: iri_part) -> iri_str {
    guarded(iri_str::ABSENT, || {
        // SAFETY: the C contract.
        match (unsafe { iri_ref::read(r#ref, 1) }, crate::part_numbers::part_numbered(part)) {
            (Ok(iri), Some(part)) if iri.as_str().is_empty() => {
                iri.get(part).map_or(iri_str::ABSENT, |_| iri_str::readable(b""))
            }
            (Ok(iri), Some(part)) => iri.get(part).into(),
            _ => iri_str::ABSENT,
        }
    })
}

/// Returns the kind of the host, one of IRI_HOST_KIND_*. For a NULL handle it returns IRI_HOST_KIND_NONE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_host_kind(r#ref: *const iri_ref) -> u32 {
    guarded(IRI_HOST_KIND_NONE, || {
        // SAFETY: the C contract.
        kind_number(unsafe { iri_ref::read(r#ref, 1) }.ok().and_then(|iri| iri.host_kind()))
    })
}

/// Writes the host's address in network byte order to `out`, which has room for 16 bytes or is
/// NULL. Returns its length: 4 for IPv4, 16 for IPv6, and 0 for any other host or a NULL handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_host_address(out: *mut u8, r#ref: *const iri_ref) -> size_t {
    guarded(0, || {
        // SAFETY: the C contract.
        unsafe { write_address(out, iri_ref::read(r#ref, 2).ok().and_then(|iri| iri.host_address())) }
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

/// Sets `out` to the next segment of the path and returns true. Returns false at the end, or if an argument is
/// NULL. Start with `*cursor` at 0. A leading '/' adds no segment, and a trailing '/' adds an empty one. The
/// segment is still percent-encoded (see iri_decode), and is valid until `ref` is next modified or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_next_segment(
    out: *mut iri_str,
    r#ref: *const iri_ref,
    cursor: *mut size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract.
        unsafe { next_item(out, list_of(r#ref, Part::Path), cursor, first_segment) }
    })
}

/// Like iri_next_segment, but iterates over the pairs of the query. It splits the query at each '&', and skips
/// empty pieces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_next_query_pair(
    out: *mut iri_query_pair,
    r#ref: *const iri_ref,
    cursor: *mut size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract.
        unsafe { next_item(out, list_of(r#ref, Part::Query), cursor, first_pair) }
    })
}

/// Like iri_next_segment, but iterates over the values of the query pairs whose decoded key is `key`. A pair
/// without '=' has an empty value. Returns false if `flags` has a flag that is not listed here.
///
/// Flags: IRI_AS_FORM, for decoding the keys.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_next_query_value(
    out: *mut iri_str,
    r#ref: *const iri_ref,
    key: *const c_char,
    len: size_t,
    cursor: *mut size_t,
    flags: u32,
) -> bool {
    // SAFETY: the C contract.
    let next = || unsafe {
        let (query, cursor) = (iri_ref::read(r#ref, 2).ok()?.into_parts().query?, cursor.as_mut()?);
        let options =
            arguments::flags(flags, 6, |flags| DecodeOptions::new().form(flags.take(IRI_AS_FORM))).ok()?;
        let rest = Parts { query: query.get(*cursor..), ..Parts::default() };
        let (out, key) = (arguments::non_null(out, 1).ok()?, arguments::bytes(key, len, 3).ok()?);
        let value = rest.query_values_with(key, options).next()?;
        *cursor = value.as_ptr().addr() + value.len() - query.as_ptr().addr();
        out.write(Some(value).into());
        Some(())
    };
    guarded(None, next).is_some()
}

/// Like iri_host_kind, for the parts from iri_split. An invalid host, which IRI_RULE_ANY allows, counts as a
/// name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parts_host_kind(parts: *const iri_parts) -> u32 {
    guarded(IRI_HOST_KIND_NONE, || {
        // SAFETY: the C contract, which covers the strings in `parts`.
        kind_number(unsafe { host_and_port(parts, 1) }.ok().and_then(|parts| parts.host_kind()))
    })
}

/// Like iri_host_address, for the parts from iri_split.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parts_host_address(out: *mut u8, parts: *const iri_parts) -> size_t {
    guarded(0, || {
        // SAFETY: the C contract, which covers the strings in `parts`.
        unsafe { write_address(out, host_and_port(parts, 2).ok().and_then(|parts| parts.host_address())) }
    })
}

/// Like iri_port_number, for the parts from iri_split. An error's offset counts from the start of the port.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parts_port_number(
    out: *mut i32,
    parts: *const iri_parts,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract, which covers the strings in `parts`.
    unsafe {
        report(error, || {
            arguments::non_null(out, 1)?
                .write(host_and_port(parts, 2)?.port_number().blame(2)?.map_or(-1, i32::from));
            Ok(())
        })
    }
}

/// Like iri_next_segment, for the parts from iri_split. The segment points into the text that was split.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parts_next_segment(
    out: *mut iri_str,
    parts: *const iri_parts,
    cursor: *mut size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract, which covers the strings in `parts`.
        unsafe { next_item(out, parts.as_ref().and_then(|parts| parts.path.bytes()), cursor, first_segment) }
    })
}

/// Like iri_next_query_pair, for the parts from iri_split. The pair points into the text that was split.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parts_next_query_pair(
    out: *mut iri_query_pair,
    parts: *const iri_parts,
    cursor: *mut size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract, which covers the strings in `parts`.
        unsafe { next_item(out, parts.as_ref().and_then(|parts| parts.query.bytes()), cursor, first_pair) }
    })
}

/// Like iri_parts_next_segment, but goes backwards. Start with `*cursor` at SIZE_MAX. A cursor stands between
/// two segments, so you may change direction, and then get the same segment again. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parts_previous_segment(
    out: *mut iri_str,
    parts: *const iri_parts,
    cursor: *mut size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract, which covers the strings in `parts`.
        unsafe {
            previous_item(out, parts.as_ref().and_then(|parts| parts.path.bytes()), cursor, last_segment)
        }
    })
}

/// Like iri_parts_previous_segment, for the pairs of the query. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_parts_previous_query_pair(
    out: *mut iri_query_pair,
    parts: *const iri_parts,
    cursor: *mut size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract, which covers the strings in `parts`.
        unsafe { previous_item(out, parts.as_ref().and_then(|parts| parts.query.bytes()), cursor, last_pair) }
    })
}

/// # Safety
/// The C contract.
unsafe fn host_and_port<'a>(parts: *const iri_parts, argument: u32) -> Outcome<Parts<'a>> {
    // SAFETY: the C contract, which covers the strings in `parts`.
    unsafe {
        let parts = parts.as_ref().ok_or(Failure::InvalidArgument(argument))?;
        let [host, port] =
            [parts.host, parts.port].map(|text| arguments::optional_text(text.ptr, text.len, argument));
        // Under IRI_RULE_BYTES a host may be any bytes. It is then a name.
        let host = match host {
            Err(Failure::Core(error, _)) if error.kind() == ErrorKind::InvalidUtf8 => Ok(Some("\u{FFFD}")),
            host => host,
        };
        Ok(Parts { host: host?, port: port?, ..Parts::default() })
    }
}

fn kind_number(kind: Option<HostKind>) -> u32 {
    match kind {
        None => IRI_HOST_KIND_NONE,
        Some(HostKind::Ipv4) => IRI_HOST_KIND_IPV4,
        Some(HostKind::Ipv6) => IRI_HOST_KIND_IPV6,
        Some(HostKind::IpvFuture) => IRI_HOST_KIND_IPVFUTURE,
        Some(_) => IRI_HOST_KIND_NAME,
    }
}

/// # Safety
/// `out` is NULL, or valid for writing 16 bytes.
unsafe fn write_address(out: *mut u8, address: Option<IpAddr>) -> size_t {
    let write = |octets: &[u8]| {
        if !out.is_null() {
            // SAFETY: the caller gives 16 bytes, and no address has more.
            unsafe { out.copy_from_nonoverlapping(octets.as_ptr(), octets.len()) };
        }
        octets.len()
    };
    match address {
        Some(IpAddr::V4(address)) => write(&address.octets()),
        Some(IpAddr::V6(address)) => write(&address.octets()),
        None => 0,
    }
}

/// # Safety
/// The C contract.
unsafe fn list_of<'a>(handle: *const iri_ref, part: Part) -> Option<&'a [u8]> {
    // SAFETY: the C contract.
    let iri = unsafe { iri_ref::read(handle, 2) }.ok()?;
    Some(&iri.into_inner().as_bytes()[iri.span(part)?])
}

/// An item for C, and its text at the side where the cursor stops.
type Item<'a, T> = Option<(T, &'a [u8])>;

fn first_segment(path: &[u8]) -> Item<'_, iri_str> {
    ByteParts::first_segment(path).map(|text| (Some(text).into(), text))
}

fn first_pair(query: &[u8]) -> Item<'_, iri_query_pair> {
    let (key, value) = ByteParts::first_query_pair(query)?;
    Some((iri_query_pair { key: Some(key).into(), value: value.into() }, value.unwrap_or(key)))
}

/// Gives the next item of `list`, and moves the cursor to its end.
///
/// # Safety
/// `out` and `cursor` are NULL or valid.
unsafe fn next_item<T>(
    out: *mut T,
    list: Option<&[u8]>,
    cursor: *mut size_t,
    first_of: fn(&[u8]) -> Item<'_, T>,
) -> bool {
    // SAFETY: the caller's promise.
    let Some(cursor) = (unsafe { cursor.as_mut() }).filter(|_| !out.is_null()) else { return false };
    let Some(rest) = list.and_then(|list| list.get(*cursor..)) else { return false };
    let Some((item, last)) = first_of(rest) else { return false };
    *cursor += last.as_ptr_range().end.addr() - rest.as_ptr().addr();
    // SAFETY: the caller's promise, for a pointer that is not NULL.
    unsafe { out.write(item) };
    true
}

fn last_segment(path: &[u8]) -> Item<'_, iri_str> {
    ByteParts::last_segment(path).map(|text| (Some(text).into(), text))
}

fn last_pair(query: &[u8]) -> Item<'_, iri_query_pair> {
    let text = ByteParts::last_query_pair(query)?;
    Some((first_pair(text)?.0, text))
}

/// Gives the item of `list` that precedes the cursor, and moves that before the item's delimiter.
///
/// # Safety
/// `out` and `cursor` are NULL or valid.
unsafe fn previous_item<T>(
    out: *mut T,
    list: Option<&[u8]>,
    cursor: *mut size_t,
    last_of: fn(&[u8]) -> Item<'_, T>,
) -> bool {
    // SAFETY: the caller's promise.
    let (Some(cursor), Some(list)) = (unsafe { cursor.as_mut() }.filter(|_| !out.is_null()), list) else {
        return false;
    };
    let Some((item, text)) = last_of(list.get(..*cursor).unwrap_or(list)) else { return false };
    *cursor = (text.as_ptr().addr() - list.as_ptr().addr()).saturating_sub(1);
    // SAFETY: the caller's promise, for a pointer that is not NULL.
    unsafe { out.write(item) };
    true
}
