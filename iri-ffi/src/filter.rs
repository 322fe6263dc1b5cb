//! Filters.

use iri_core::Filter;
use libc::{c_char, size_t};

use crate::slots::{free_handle, new_handle};
use crate::status::{Blame, Failure, report};
use crate::*;

/// Owns patterns to allow and to deny. Since 0.1.1.
#[derive(Debug, Default)]
pub struct iri_filter {
    filter: Filter,
}

/// The whole of a C function that adds a pattern.
///
/// # Safety
/// The C contract.
unsafe fn add(
    handle: *mut iri_filter,
    pattern: *const c_char,
    len: size_t,
    error: *mut iri_error,
    to_list: fn(&mut Filter, &str) -> Result<(), iri_core::Error>,
) -> iri_status {
    // SAFETY: the C contract. No text can point into the handle, which lends none.
    unsafe {
        report(error, || {
            let filter = &mut handle.as_mut().ok_or(Failure::InvalidArgument(1))?.filter;
            // What is no text is a bad pattern too, as the empty one is.
            let pattern = arguments::text(pattern, len, 2).inspect_err(|_| _ = to_list(filter, ""))?;
            to_list(filter, pattern).blame(2)
        })
    }
}

/// ==== Filters ====
///
/// Returns a new filter with no allow or deny list, or NULL when out of memory. Free it with iri_filter_free.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub extern "C" fn iri_filter_new() -> *mut iri_filter {
    new_handle()
}

/// Frees a filter. Does nothing for NULL. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_filter_free(filter: *mut iri_filter) {
    // SAFETY: the C contract.
    unsafe { free_handle(filter) }
}

/// Adds a pattern to the allow list. A pattern is a host, with an optional scheme before it and an optional port
/// and path after it. The host is a name, "*.name" for its subdomains, ".name" for the name and its subdomains,
/// "*", an IP address, a CIDR range, or one of "@loopback", "@private", "@link-local", "@reserved" and
/// "@internal". Unlike other functions, this one changes the handle when it fails: the filter then refuses every
/// link. Since 0.1.1.
///
/// Errors: IRI_ERR_INVALID_PATTERN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_filter_allow(
    filter: *mut iri_filter,
    pattern: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe { add(filter, pattern, len, error, Filter::allow) }
}

/// Adds a pattern to the deny list. Patterns and errors are as for iri_filter_allow, and here too a failure
/// makes the filter refuse every link. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_filter_deny(
    filter: *mut iri_filter,
    pattern: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe { add(filter, pattern, len, error, Filter::deny) }
}

/// Gives the filter an allow list, even if you add no pattern to it. An empty allow list allows nothing. Call
/// this before you read patterns from a file, in case the file is empty. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_filter_start_allow_list(filter: *mut iri_filter) {
    // SAFETY: the C contract.
    unsafe { filter.as_mut().into_iter().for_each(|handle| handle.filter.start_allow_list()) }
}

/// Gives the filter a deny list, even if you add no pattern to it. An empty deny list refuses only the links
/// that every filter refuses: those that are invalid or have no host, and those on whose destination
/// programs may disagree. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_filter_start_deny_list(filter: *mut iri_filter) {
    // SAFETY: the C contract.
    unsafe { filter.as_mut().into_iter().for_each(|handle| handle.filter.start_deny_list()) }
}

/// Returns IRI_OK if the link passes the filter: it matches no pattern in the deny list and, if there is an
/// allow list, some pattern in that. Treat every other status as a refusal. Since 0.1.1.
///
/// Errors: IRI_ERR_DENIED, _NOT_ALLOWED, _DOUBTFUL, _PORT_OUT_OF_RANGE, and those of iri_validate;
/// IRI_ERR_INVALID_ARGUMENT for a filter that has no list or has refused a pattern.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_filter_check(
    filter: *const iri_filter,
    text: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            let checked = filter
                .as_ref()
                .ok_or(Failure::InvalidArgument(1))?
                .filter
                .check(arguments::text(text, len, 2)?);
            checked.blame(
                if checked.is_err_and(|error| error.kind() == iri_core::ErrorKind::InvalidArgument) {
                    1
                } else {
                    2
                },
            )
        })
    }
}
