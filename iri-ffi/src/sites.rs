//! Public Suffix Lists, sites, cookies and look-alikes.

use iri_core::{Error, ErrorKind, SuffixList};
use libc::{c_char, size_t};

use crate::guard::guarded;
use crate::origins::suffix_options;
use crate::slots::{free_handle, new_handle};
use crate::status::{Blame, Failure, report};
use crate::*;

/// Owns a Public Suffix List. Since 0.1.1.
#[derive(Debug, Default)]
pub struct iri_suffix_list {
    list: SuffixList,
}

static BUILT_IN: SuffixList = SuffixList::new();

/// # Safety
/// `handle` is NULL or a live handle.
unsafe fn list_of<'a>(handle: *const iri_suffix_list) -> &'a SuffixList {
    // SAFETY: the caller's promise.
    unsafe { handle.as_ref() }.map_or(&BUILT_IN, |handle| &handle.list)
}

/// ==== Sites, cookies and look-alikes ====
///
/// Returns a new handle that holds the built-in Public Suffix List, or NULL when out of memory. Free it with
/// iri_suffix_list_free. Functions that only read a list also accept NULL for the built-in one. Since 0.1.1.
#[unsafe(no_mangle)]
pub extern "C" fn iri_suffix_list_new() -> *mut iri_suffix_list {
    new_handle()
}

/// Frees a suffix list. Does nothing for NULL. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_suffix_list_free(list: *mut iri_suffix_list) {
    // SAFETY: the C contract.
    unsafe { free_handle(list) }
}

/// Replaces the list with the one in `text`, which is the whole of the official public_suffix_list.dat.
/// Since 0.1.1.
///
/// Errors: IRI_ERR_INVALID_SUFFIX_LIST.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_suffix_list_load(
    list: *mut iri_suffix_list,
    text: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract. No text can point into the handle, which lends none.
    unsafe {
        report(error, || {
            let handle = list.as_mut().ok_or(Failure::InvalidArgument(1))?;
            SuffixList::load(arguments::text(text, len, 2)?).map(|list| handle.list = list).blame(2)
        })
    }
}

/// Like iri_domain_to_registrable, but uses `list`, or the built-in list if that is NULL. Since 0.1.1.
///
/// Flags: IRI_ICANN_ONLY. Errors: IRI_ERR_NO_REGISTRABLE_DOMAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_suffix_list_domain(
    out: *mut iri_buf,
    list: *const iri_suffix_list,
    name: *const c_char,
    len: size_t,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_optional(out, error, || {
            let domain = list_of(list).domain(arguments::text(name, len, 3)?, suffix_options(flags, 5)?);
            domain
                .and_then(|domain| domain.ok_or(Error::new(ErrorKind::NoRegistrableDomain, 0..len)))
                .map(Some)
                .blame(3)
        })
    }
}

/// Like iri_suffix, but takes a domain name in place of an IRI, and uses `list`, or the built-in list if that is
/// NULL. If there is no public suffix, as for an IP address, the result is the empty string. Since 0.1.2.
///
/// Flags: IRI_ICANN_ONLY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_suffix_list_suffix(
    out: *mut iri_buf,
    list: *const iri_suffix_list,
    name: *const c_char,
    len: size_t,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_optional(out, error, || {
            list_of(list).suffix(arguments::text(name, len, 3)?, suffix_options(flags, 5)?).blame(3)
        })
    }
}

/// Returns whether `name` is a public suffix, after UTS #46 mapping and removing a trailing dot. As in libpsl,
/// any single label is a public suffix, and so is the parent of a wildcard rule. On any error it returns true,
/// which is the safe answer. Since 0.1.1.
///
/// Flags: IRI_ICANN_ONLY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_is_public_suffix(
    list: *const iri_suffix_list,
    name: *const c_char,
    len: size_t,
    flags: u32,
) -> bool {
    // SAFETY: the C contract.
    unsafe {
        guarded(None, || {
            list_of(list)
                .is_public_suffix(arguments::text(name, len, 2).ok()?, suffix_options(flags, 4).ok()?)
                .ok()
        })
        .unwrap_or(true)
    }
}

/// Returns whether `host` may set a cookie for `domain`. It may if the two are the same, or if the host is a
/// subdomain of `domain` and `domain` is longer than the host's public suffix. Both must have a trailing dot, or
/// neither, and a domain that matches only after UTS #46 mapping is refused. On any error it returns false.
/// Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_is_cookie_domain(
    list: *const iri_suffix_list,
    host: *const c_char,
    host_len: size_t,
    domain: *const c_char,
    domain_len: size_t,
) -> bool {
    // SAFETY: the C contract.
    unsafe {
        guarded(None, || {
            list_of(list)
                .is_cookie_domain(
                    arguments::text(host, host_len, 2).ok()?,
                    arguments::text(domain, domain_len, 4).ok()?,
                )
                .ok()
        })
        .unwrap_or(false)
    }
}

/// Sets `out` to whether `a` and `b` have the same scheme and the same registrable domain. If they have no
/// registrable domain, their hosts must be the same. A trailing dot makes a different site, and a host that
/// programs read in different ways, such as 0x7f.1, is not even the same site as itself. A blob: is on the site of
/// the http or https URL that it wraps. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_is_same_site(
    out: *mut bool,
    list: *const iri_suffix_list,
    a: *const iri_ref,
    b: *const iri_ref,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            arguments::non_null(out, 1)?
                .write(list_of(list).is_same_site(&iri_ref::read(a, 3)?, &iri_ref::read(b, 4)?).blame(0)?);
            Ok(())
        })
    }
}

/// Writes the skeleton of a domain name to `out`. Names that look alike have the same skeleton. It is that of
/// UTS #39, in lower case and without accents. Use it only for comparing: it may change with the Unicode
/// version. Since 0.1.1.
///
/// Errors: IRI_ERR_DOMAIN_CHARACTER.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_domain_to_skeleton(
    out: *mut iri_buf,
    text: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_text(out, error, |out| {
            iri_core::domain_to_skeleton_into(arguments::text(text, len, 2)?, out).blame(2)
        })
    }
}
