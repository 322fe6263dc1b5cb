//! What follows from the components: file names, namespaces and ports.

use iri_core::IriRef;

use crate::guard::guarded;
use crate::status::{Blame, report};
use crate::*;

/// ==== File names, namespaces and default ports ====
///
/// Returns the last segment of the path, still percent-encoded. `ptr` is NULL for an empty path or a NULL
/// handle. The string is valid until `ref` is next modified or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_file_name(r#ref: *const iri_ref) -> iri_str {
    // SAFETY: the C contract.
    unsafe { guarded(None, || iri_ref::read(r#ref, 1).ok()?.into_parts().file_name()).into() }
}

/// Returns what follows the last dot in the path's last segment. `ptr` is NULL if there is no dot, or if that
/// dot starts the segment. The string is valid until `ref` is next modified or freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_extension(r#ref: *const iri_ref) -> iri_str {
    // SAFETY: the C contract.
    unsafe { guarded(None, || iri_ref::read(r#ref, 1).ok()?.into_parts().extension()).into() }
}

/// Returns the RDF namespace: the text up to and including the '#', or else the last '/', or else the last ':'.
/// It is empty if there is none of them. The string is valid until `ref` is next modified or freed. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_namespace(r#ref: *const iri_ref) -> iri_str {
    // SAFETY: the C contract.
    unsafe {
        guarded(iri_str::ABSENT, || iri_ref::read(r#ref, 1).as_ref().ok().map(IriRef::namespace).into())
    }
}

/// Returns the RDF local name: the text that follows what iri_namespace returns. The string is valid until `ref`
/// is next modified or freed. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_local_name(r#ref: *const iri_ref) -> iri_str {
    // SAFETY: the C contract.
    unsafe {
        guarded(iri_str::ABSENT, || iri_ref::read(r#ref, 1).as_ref().ok().map(IriRef::local_name).into())
    }
}

/// Sets `out` to the port as a number, or else to the scheme's default port, or to -1 if it knows none.
///
/// Errors: IRI_ERR_PORT_OUT_OF_RANGE above 65535.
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
