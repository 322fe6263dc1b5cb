//! Matching URI templates.

use core::slice;

use iri_core::{MAX_LEN, Route, RouteVariable};
use libc::{c_char, size_t};

use crate::guard::guarded;
use crate::slots::{free_handle, handle_with};
use crate::status::{Blame, Failure, NO_MEMORY, report};
use crate::*;

/// Owns a URI template that has been checked for matching. It never changes. Since 0.1.2.
#[derive(Debug)]
pub struct iri_route {
    route: Route,
}

/// # Safety
/// The C contract.
unsafe fn variable<'a>(route: *const iri_route, index: size_t) -> Option<&'a RouteVariable> {
    // SAFETY: the C contract.
    unsafe { route.as_ref() }?.route.variables().get(index)
}

/// ==== Routes ====
///
/// Matching a text against a URI template is the reverse of iri_expand. It takes linear time and allocates nothing.
///
/// ----
///
/// Checks a template for matching, and sets `*out` to a new route. Free it with iri_route_free. Since 0.1.2.
///
/// Errors: those of iri_validate_template; IRI_ERR_INVALID_TEMPLATE also for what could not be matched without doubt,
/// such as "{a}{b}" or "{a:3}".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_route_new(
    out: *mut *mut iri_route,
    text: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            let out = arguments::non_null(out, 1)?;
            let route = Route::parse(arguments::text(text, len, 2)?).blame(2)?;
            out.write(
                Some(handle_with(iri_route { route })).filter(|handle| !handle.is_null()).ok_or(NO_MEMORY)?,
            );
            Ok(())
        })
    }
}

/// Frees a route. Does nothing for NULL. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_route_free(route: *mut iri_route) {
    // SAFETY: the C contract.
    unsafe { free_handle(route) }
}

/// Returns the name of the variable at `index`, counted from 0 in the template's order. It is absent after the last
/// variable, and is not NUL-terminated. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_route_name(route: *const iri_route, index: size_t) -> iri_str {
    // SAFETY: the C contract.
    unsafe { variable(route, index) }.map(RouteVariable::name).into()
}

/// Returns IRI_OK if `text` matches the route, and sets `values` to the values of its first `count` variables. Each
/// points into `text`, and is still percent-encoded. Once decoded, it may hold "/" or "..". The value of an undefined
/// variable is absent. Unlike other destinations, all are absent after a failure. Since 0.1.2.
///
/// Errors: IRI_ERR_NO_MATCH.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_route_match(
    values: *mut iri_str,
    count: size_t,
    route: *const iri_route,
    text: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract. The entries are written before a slice of them is made.
    unsafe {
        report(error, || {
            let values = match count {
                0 => &mut [],
                _ if values.is_null() || count > MAX_LEN => return Err(Failure::InvalidArgument(1)),
                _ => {
                    (0..count).for_each(|index| values.add(index).write(iri_str::ABSENT));
                    slice::from_raw_parts_mut(values, count)
                }
            };
            let route = &route.as_ref().ok_or(Failure::InvalidArgument(3))?.route;
            route.match_as(arguments::text(text, len, 4)?, values).blame(4)
        })
    }
}

impl iri_core::RouteValue<'_> for iri_str {
    const UNDEFINED: Self = Self::ABSENT;

    #[inline(always)]
    fn of(value: &str) -> Self {
        Some(value).into()
    }

    #[inline(always)]
    fn address(&self) -> Option<usize> {
        (!self.ptr.is_null()).then_some(self.ptr.addr())
    }
}

/// Sets `out` to the next item of a list that iri_route_match has found, or returns false if there is none. The value
/// of a variable with '*' is the stretch of the text that holds all its items. Pass that `value` and the variable's
/// `index`, and start with `*cursor` at 0. Any other value is its own only item. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_route_next_item(
    out: *mut iri_str,
    route: *const iri_route,
    index: size_t,
    value: *const iri_str,
    cursor: *mut size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract, which covers the string in `value`.
        unsafe {
            let item = || {
                let value = value.as_ref().filter(|value| !value.ptr.is_null() && !out.is_null())?.bytes()?;
                Some(&value[variable(route, index)?.next_item(value, cursor.as_mut()?)?])
            };
            item().map(|item| out.write(Some(item).into())).is_some()
        }
    })
}
