//! IRI to URI and back, and other encodings.

#[cfg(feature = "full")]
use iri_core::{Policy, ToIriHost, ToUriHost};
use iri_core::{ToIriOptions, ToUriOptions};
use libc::{c_char, size_t};

use crate::guard::guarded;
use crate::status::{Blame, Outcome};
use crate::*;

/// `flags` is the argument before `query_charset`.
///
/// # Safety
/// `query_charset` is NULL or a C string.
#[cfg(feature = "full")]
#[inline(always)]
pub(crate) unsafe fn to_uri_options(
    flags: u32,
    query_charset: *const c_char,
    argument: u32,
) -> Outcome<ToUriOptions> {
    let options = arguments::flags(flags, argument, |flags| {
        let host = flags.choose(
            ToUriHost::Percent,
            &[
                (IRI_HOST_PERCENT, ToUriHost::Percent),
                (IRI_HOST_PUNYCODE, ToUriHost::Punycode),
                (IRI_HOST_AUTO, ToUriHost::Auto),
            ],
        );
        ToUriOptions::new().host(host).idna2008(host != ToUriHost::Percent && flags.take(IRI_IDNA2008))
    })?;
    // SAFETY: the caller's promise.
    Ok(unsafe { arguments::charset(query_charset, argument + 1) }?
        .map_or(options, |charset| options.query_charset(charset)))
}

/// # Safety
/// None is needed: this has the signature of its twin.
#[cfg(not(feature = "full"))]
#[inline(always)]
pub(crate) unsafe fn to_uri_options(
    flags: u32,
    query_charset: *const c_char,
    argument: u32,
) -> Outcome<ToUriOptions> {
    arguments::without_table(flags & (IRI_HOST_PUNYCODE | IRI_HOST_AUTO) != 0, argument)?;
    arguments::flags(flags, argument, |flags| flags.take(IRI_HOST_PERCENT))?;
    arguments::without_table(!query_charset.is_null(), argument + 1).map(|()| ToUriOptions::new())
}

#[cfg(feature = "full")]
#[inline(always)]
fn to_iri_options(flags: u32, argument: u32) -> Outcome<ToIriOptions> {
    const HOSTS: &[(u32, ToIriHost)] = &[
        (IRI_HOST_AUTO, ToIriHost::Auto),
        (IRI_HOST_UNICODE, ToIriHost::Unicode),
        (IRI_HOST_KEEP, ToIriHost::Keep),
    ];
    arguments::flags(flags, argument, |flags| {
        ToIriOptions::new()
            .host(flags.choose(ToIriHost::Auto, HOSTS))
            .policy(flags.choose(Policy::Safe, &[(IRI_POLICY_ALL, Policy::All)]))
            .escaped_query(flags.take(IRI_ESCAPED_QUERY))
    })
}

#[cfg(not(feature = "full"))]
#[inline(always)]
fn to_iri_options(flags: u32, argument: u32) -> Outcome<ToIriOptions> {
    let (is_for_data, escaped_query) = arguments::flags(flags, argument, |flags| {
        let keeps_host =
            flags.choose(false, &[(IRI_HOST_AUTO, false), (IRI_HOST_UNICODE, false), (IRI_HOST_KEEP, true)]);
        (flags.take(IRI_POLICY_ALL) && keeps_host, flags.take(IRI_ESCAPED_QUERY))
    })?;
    arguments::without_table(!is_for_data, argument)
        .map(|()| ToIriOptions::for_data().escaped_query(escaped_query))
}

/// ==== IRI to URI, and back ====
///
/// Converts `ref` to a URI reference, by percent-encoding the UTF-8 bytes of each non-ASCII character.
/// `query_charset` is the charset of the document that the IRI came from, or NULL for UTF-8. It applies only to
/// the query of http and https. Even with a Punycode flag, an ASCII host without escapes is copied unchecked. To
/// check such a host, call iri_domain_to_ascii.
///
/// Flags: IRI_HOST_PUNYCODE or IRI_HOST_AUTO, and with either of them IRI_IDNA2008.
///
/// Errors: IRI_ERR_DOMAIN_CHARACTER, _DOMAIN_LABEL and _DOMAIN_LENGTH for a host that cannot be converted to
/// Punycode; IRI_ERR_UNKNOWN_CHARSET.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_to_uri(
    out: *mut iri_ref,
    r#ref: *const iri_ref,
    flags: u32,
    query_charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            iri_ref::read(r#ref, 2)?.to_uri_into(to_uri_options(flags, query_charset, 3)?, out).blame(2)
        })
    }
}

/// Writes one component to `out`, converted as by iri_to_uri. For an absent component it writes the empty
/// string.
///
/// Flags and errors: those of iri_to_uri.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_part_to_uri(
    out: *mut iri_buf,
    r#ref: *const iri_ref,
    part: iri_part,
    flags: u32,
    query_charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_text(out, error, |out| {
            iri_ref::read(r#ref, 2)?
                .part_to_uri_into(arguments::part(part, 3)?, to_uri_options(flags, query_charset, 4)?, out)
                .blame(2)
        })
    }
}

/// Percent-encodes each character of `text` that is never allowed in a URI, and each byte that is not UTF-8. It
/// leaves '%' alone. Unlike iri_to_uri_text, this function does not parse the text, so it accepts anything, and
/// cannot convert a host to Punycode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_text_to_uri(
    out: *mut iri_buf,
    text: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_text(out, error, |out| {
            iri_core::bytes_to_uri_into(arguments::bytes(text, len, 2)?, out).blame(2)
        })
    }
}

/// Converts a URI to an IRI, by decoding the escapes and Punycode labels that stand for readable characters.
/// Anything that cannot be decoded is kept, and is not an error. iri_to_uri with IRI_HOST_AUTO converts the
/// result back to an equivalent URI.
///
/// Flags: IRI_HOST_UNICODE or IRI_HOST_KEEP; IRI_POLICY_ALL; IRI_ESCAPED_QUERY. The defaults need Unicode
/// tables, so with the small archive pass IRI_HOST_KEEP | IRI_POLICY_ALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_to_iri(
    out: *mut iri_ref,
    r#ref: *const iri_ref,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let options = to_iri_options(flags, 3);
    // SAFETY: the C contract.
    unsafe { iri_ref::write(out, error, |out| iri_ref::read(r#ref, 2)?.to_iri_into(options?, out).blame(2)) }
}

/// Writes the text of `ref` to `out` as UTF-16 in the machine's byte order, followed by a 0. If that does not
/// fit in `size` code units, it writes only a 0. Returns the number of code units in the whole text, without the
/// 0, which is never more than its length in UTF-8 bytes. Returns 0 for a NULL handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_to_utf16(out: *mut u16, size: size_t, r#ref: *const iri_ref) -> size_t {
    guarded(0, || {
        // SAFETY: the C contract, and no more than `size` units are written.
        unsafe {
            let units = iri_ref::read(r#ref, 3).map_or("", |iri| iri.into_inner()).encode_utf16();
            let len = units.clone().count();
            if !out.is_null() && size > 0 {
                let fitting = units.take(if len < size { len } else { 0 });
                fitting.chain([0]).enumerate().for_each(|(index, unit)| out.add(index).write(unit));
            }
            len
        }
    })
}

/// Writes the text of `ref` to `out` in `charset`, or in UTF-8 if that is NULL. To write characters that the
/// charset lacks, use iri_to_xml.
///
/// Errors: IRI_ERR_UNKNOWN_CHARSET; IRI_ERR_UNENCODABLE for a character that would not survive a round trip.
#[cfg(feature = "full")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_to_charset(
    out: *mut iri_buf,
    r#ref: *const iri_ref,
    charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write(out, error, |out| {
            let text = iri_ref::read(r#ref, 2)?.into_inner();
            arguments::charset(charset, 3)?
                .unwrap_or(iri_core::Charset::UTF_8)
                .encode_into(text, out)
                .blame(2)
        })
    }
}
