//! What follows from the components: file names, ports, origins and domains.

use crate::status::{Blame, guarded, report};
use crate::*;

/// ==== File names, origins and domains ====
///
/// The last segment of the path, as written. It lives like a string from iri_get, and is absent for the
/// empty path or a NULL handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_file_name(r#ref: *const iri_ref) -> iri_str {
    // SAFETY: the C contract.
    unsafe { guarded(None, || iri_ref::read(r#ref, 1).ok()?.file_name()).into() }
}

/// Likewise, what follows the last dot of the file name. It is absent if there is no dot, or if that is the
/// first character.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_extension(r#ref: *const iri_ref) -> iri_str {
    // SAFETY: the C contract.
    unsafe { guarded(None, || iri_ref::read(r#ref, 1).ok()?.extension()).into() }
}

/// Like iri_port_number, but without a port it gives the default of the scheme, if that is a common one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_effective_port(
    out: *mut i32,
    r#ref: *const iri_ref,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            arguments::non_null(out, 1)?
                .write(iri_ref::read(r#ref, 2)?.effective_port().blame(2)?.map_or(-1, i32::from));
            Ok(())
        })
    }
}

/// The origin of RFC 6454 in ASCII, for http, https, ws, wss and ftp with a host. For anything else it is
/// the empty string, so compare with iri_is_same_origin.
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

/// Sets `out` to whether both have an origin, and the same one.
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
                .write(iri_ref::read(a, 2)?.is_same_origin(iri_ref::read(b, 3)?).blame(0)?);
            Ok(())
        })
    }
}
