//! Origins and registrable domains.

use iri_core::SuffixOptions;
use libc::{c_char, size_t};

use crate::status::{Blame, Outcome, report};
use crate::*;

pub(crate) fn suffix_options(flags: u32, argument: u32) -> Outcome<SuffixOptions> {
    arguments::flags(flags, argument, |flags| SuffixOptions::new().icann_only(flags.take(IRI_ICANN_ONLY)))
}

/// ==== Origins and registrable domains ====
///
/// Writes the origin (RFC 6454) to `out`, in ASCII. Only http, https, ws, wss and ftp IRIs with a host have one,
/// and a blob: that wraps an http or https URL. For anything else the result is the empty string, so do not
/// compare the results yourself: call iri_is_same_origin.
///
/// Errors: those of iri_to_uri for a host.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_origin(
    out: *mut iri_buf,
    r#ref: *const iri_ref,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe { iri_buf::write_optional(out, error, || iri_ref::read(r#ref, 2)?.origin().blame(2)) }
}

/// Sets `out` to true if `a` and `b` both have an origin and it is the same, and to false otherwise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_is_same_origin(
    out: *mut bool,
    a: *const iri_ref,
    b: *const iri_ref,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            arguments::non_null(out, 1)?
                .write(iri_ref::read(a, 2)?.is_same_origin(&iri_ref::read(b, 3)?).blame(0)?);
            Ok(())
        })
    }
}

/// Writes the host's registrable domain to `out`: its public suffix, by the Public Suffix List, and one more
/// label. The result is lower-cased and percent-decoded, and has no trailing dot. Each label stays in Unicode or
/// Punycode, as it was written. If there is none, as for an IP address, the result is the empty string.
///
/// Flags: IRI_ICANN_ONLY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_domain(
    out: *mut iri_buf,
    r#ref: *const iri_ref,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_optional(out, error, || {
            iri_ref::read(r#ref, 2)?.into_parts().domain_with(suffix_options(flags, 3)?).blame(2)
        })
    }
}

/// Like iri_domain, but writes the host's public suffix, such as "co.uk".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_suffix(
    out: *mut iri_buf,
    r#ref: *const iri_ref,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_optional(out, error, || {
            iri_ref::read(r#ref, 2)?.into_parts().suffix_with(suffix_options(flags, 3)?).blame(2)
        })
    }
}

/// Like iri_domain, but writes the labels before the registrable domain, such as "www".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_subdomain(
    out: *mut iri_buf,
    r#ref: *const iri_ref,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_optional(out, error, || {
            iri_ref::read(r#ref, 2)?.into_parts().subdomain_with(suffix_options(flags, 3)?).blame(2)
        })
    }
}

/// Like iri_domain, but takes a domain name in place of an IRI, and fails if it has no registrable domain.
///
/// Flags: IRI_ICANN_ONLY. Errors: IRI_ERR_NO_REGISTRABLE_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_domain_to_registrable(
    out: *mut iri_buf,
    text: *const c_char,
    len: size_t,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_optional(out, error, || {
            iri_core::domain_to_registrable_with(arguments::text(text, len, 2)?, suffix_options(flags, 4)?)
                .map(Some)
                .blame(2)
        })
    }
}
