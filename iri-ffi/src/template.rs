//! URI templates.

use iri_core::{ExpandOptions, Variables};
use libc::{c_char, size_t};

use crate::slots::{free_handle, new_handle};
use crate::status::{Blame, Failure, Outcome, report};
use crate::*;

/// Owns the variables that templates are expanded with.
#[derive(Debug, Default)]
pub struct iri_variables {
    variables: Variables,
}

static NONE: Variables = Variables::new();

/// The whole of a C function that sets a variable.
///
/// # Safety
/// The C contract.
unsafe fn change(
    handle: *mut iri_variables,
    name: *const c_char,
    len: size_t,
    error: *mut iri_error,
    set: impl FnOnce(&mut Variables, &str) -> Outcome,
) -> iri_status {
    // SAFETY: the C contract. No text can point into the handle, which lends none.
    unsafe {
        report(error, || {
            set(
                &mut handle.as_mut().ok_or(Failure::InvalidArgument(1))?.variables,
                arguments::text(name, len, 2)?,
            )
        })
    }
}

/// ==== URI templates ====
///
/// Returns a new, empty set of variables, or NULL when out of memory. Free it with iri_variables_free.
#[unsafe(no_mangle)]
pub extern "C" fn iri_variables_new() -> *mut iri_variables {
    new_handle()
}

/// Frees a set of variables. Does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_variables_free(variables: *mut iri_variables) {
    // SAFETY: the C contract.
    unsafe { free_handle(variables) }
}

/// Sets the variable `name` to a copy of the string `value`, replacing any earlier value. A value of (NULL, 0)
/// makes the variable undefined.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_variables_set(
    variables: *mut iri_variables,
    name: *const c_char,
    name_len: size_t,
    value: *const c_char,
    value_len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        change(variables, name, name_len, error, |variables, name| {
            match arguments::optional_text(value, value_len, 4)? {
                Some(value) => variables.set(name, value).blame(4),
                None => variables.set_list(name, None::<&str>).blame(4),
            }
        })
    }
}

/// Sets the variable `name` to a list, copied from `items`. Items whose `ptr` is NULL are skipped. If no item is
/// left, the variable is undefined.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_variables_set_list(
    variables: *mut iri_variables,
    name: *const c_char,
    name_len: size_t,
    items: *const iri_str,
    count: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        change(variables, name, name_len, error, |variables, name| {
            let items =
                arguments::array(items, count, 4, |item| arguments::optional_text(item.ptr, item.len, 4))?;
            variables.set_list(name, items.into_iter().flatten()).blame(4)
        })
    }
}

/// Sets the variable `name` to a map, copied from `pairs` in order. Pairs whose `value.ptr` is NULL are skipped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_variables_set_map(
    variables: *mut iri_variables,
    name: *const c_char,
    name_len: size_t,
    pairs: *const iri_query_pair,
    count: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        change(variables, name, name_len, error, |variables, name| {
            let pairs = arguments::array(pairs, count, 4, |iri_query_pair { key, value }| {
                Ok(Some(arguments::text(key.ptr, key.len, 4)?)
                    .zip(arguments::optional_text(value.ptr, value.len, 4)?))
            })?;
            variables.set_map(name, pairs.into_iter().flatten()).blame(4)
        })
    }
}

/// Checks a template of RFC 6570, level 4, without allocating.
///
/// Errors: IRI_ERR_INVALID_TEMPLATE, _INVALID_ESCAPE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_validate_template(
    text: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe { report(error, || iri_core::validate_template(arguments::text(text, len, 1)?).blame(1)) }
}

/// Expands a URI template with `variables`, or with none if that is NULL. The result goes to an iri_buf, because
/// it may not be a valid reference.
///
/// Flags: IRI_AS_IRI. Errors: those of iri_validate_template; IRI_ERR_INVALID_TEMPLATE also if a prefix
/// modifier, such as ":3", is applied to a list or map.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_expand(
    out: *mut iri_buf,
    text: *const c_char,
    len: size_t,
    variables: *const iri_variables,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_text(out, error, |out| {
            let (text, variables) = (
                arguments::text(text, len, 2)?,
                variables.as_ref().map_or(&NONE, |handle| &handle.variables),
            );
            let options =
                arguments::flags(flags, 5, |flags| ExpandOptions::new().iri(flags.take(IRI_AS_IRI)))?;
            iri_core::expand_into(text, variables, options, out).blame(2)
        })
    }
}
