//! Editing, building, and data in components.

use iri_core::{DecodeOptions, Edit, EncodeOptions, IriRef, Parts, Place};
use libc::{c_char, size_t};

use crate::status::{Blame, Failure, Outcome};
use crate::*;

/// Makes an edit in place. `argument` is the one that holds the edit's text.
///
/// # Safety
/// The C contract.
unsafe fn apply<'a>(
    handle: *mut iri_ref,
    argument: u32,
    error: *mut iri_error,
    edit: impl FnOnce() -> Outcome<Edit<'a>>,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::change(handle, error, |stored| {
            let edit = edit()?;
            if stored.cut(edit) {
                return Ok(());
            }
            stored.write(|out| iri_ref::read(handle, 1)?.edit_into(edit, out).blame(argument))
        })
    }
}

/// `place` is the argument before `flags`.
pub(crate) fn encode_options(place: u32, flags: u32, argument: u32) -> Outcome<EncodeOptions> {
    let place = match place {
        IRI_PLACE_USERINFO => Ok(Place::Userinfo),
        IRI_PLACE_USER => Ok(Place::User),
        IRI_PLACE_PASSWORD => Ok(Place::Password),
        IRI_PLACE_HOST => Ok(Place::Host),
        IRI_PLACE_PATH => Ok(Place::Path),
        IRI_PLACE_SEGMENT => Ok(Place::Segment),
        IRI_PLACE_QUERY => Ok(Place::Query),
        IRI_PLACE_QUERY_KEY => Ok(Place::QueryKey),
        IRI_PLACE_QUERY_VALUE => Ok(Place::QueryValue),
        IRI_PLACE_FRAGMENT => Ok(Place::Fragment),
        _ => Err(Failure::InvalidArgument(argument)),
    };
    place.and_then(|place| {
        arguments::flags(flags, argument + 1, |flags| {
            EncodeOptions::new(place).uri(flags.take(IRI_AS_URI)).form(flags.take(IRI_AS_FORM))
        })
    })
}

pub(crate) fn decode_options(flags: u32, argument: u32) -> Outcome<DecodeOptions> {
    arguments::flags(flags, argument, |flags| {
        DecodeOptions::new().form(flags.take(IRI_AS_FORM)).lenient(flags.take(IRI_LENIENT))
    })
}

/// ==== Editing ====
///
/// Sets one component of `ref`. Escapes in `text` are kept, and any other character that is not allowed in that
/// component is percent-encoded. (NULL, 0) removes the component, so an absent one copied from iri_get stays
/// absent. Removing the host removes the whole authority. Nothing else changes, except that the path gets a
/// prefix such as "/" or "./" if it would otherwise parse as something else.
///
/// Errors: IRI_ERR_INVALID_SCHEME, _INVALID_PORT, _INVALID_IP_LITERAL; IRI_ERR_MISSING_HOST for a port or
/// userinfo without a host; IRI_ERR_INVALID_CHARACTER for a host that ends in a port.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_set(
    r#ref: *mut iri_ref,
    part: iri_part,
    text: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        apply(r#ref, 3, error, || {
            let part = arguments::part(part, 2)?;
            Ok(arguments::optional_text(text, len, 3)?
                .map_or(Edit::Unset(part), |text| Edit::Set(part, text)))
        })
    }
}

/// Builds a reference from `parts`, percent-encoding each as iri_set does. An absent path counts as empty.
///
/// Errors: those of iri_set. The offset counts from the start of the component that the error names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_build(
    out: *mut iri_ref,
    parts: *const iri_parts,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract, which covers the strings in `parts`.
    unsafe {
        iri_ref::write(out, error, |out| {
            let given = parts.as_ref().ok_or(Failure::InvalidArgument(2))?;
            let text = |given: iri_str, part| {
                arguments::optional_text(given.ptr, given.len, 2).map_err(|failure| match failure {
                    Failure::Core(error, argument) => Failure::Core(error.with_part(part), argument),
                    other => other,
                })
            };
            let parts = Parts {
                scheme: text(given.scheme, iri_core::Part::Scheme)?,
                userinfo: text(given.userinfo, iri_core::Part::Userinfo)?,
                host: text(given.host, iri_core::Part::Host)?,
                port: text(given.port, iri_core::Part::Port)?,
                path: text(given.path, iri_core::Part::Path)?.unwrap_or(""),
                query: text(given.query, iri_core::Part::Query)?,
                fragment: text(given.fragment, iri_core::Part::Fragment)?,
            };
            IriRef::build_into(parts, out).blame(2)
        })
    }
}

/// Percent-encodes `data`, which may be any bytes, and appends it to the path as one segment. If the path ends
/// in an empty segment, the new one replaces it.
///
/// Errors: IRI_ERR_DOT_SEGMENT for "." and "..", which are dot segments even when percent-encoded.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_append_segment(
    r#ref: *mut iri_ref,
    data: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe { apply(r#ref, 2, error, || arguments::bytes(data, len, 2).map(Edit::AppendSegment)) }
}

/// Removes a path segment, counting from 0 as iri_next_segment gives them.
///
/// Errors: IRI_ERR_NO_SUCH_SEGMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_remove_segment(
    r#ref: *mut iri_ref,
    index: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe { apply(r#ref, 2, error, || Ok(Edit::RemoveSegment(index))) }
}

/// Percent-encodes `key` and `value`, which may be any bytes, and appends them to the query as a pair. If the
/// value is (NULL, 0), no '=' is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_append_query(
    r#ref: *mut iri_ref,
    key: *const c_char,
    key_len: size_t,
    value: *const c_char,
    value_len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        apply(r#ref, 2, error, || {
            let (key, data) = (arguments::bytes(key, key_len, 2)?, arguments::bytes(value, value_len, 4)?);
            Ok(Edit::AppendQuery(key, (!value.is_null()).then_some(data)))
        })
    }
}

/// Like iri_append_query, but if there are pairs whose decoded key is `key`, it replaces the first of them and
/// removes the rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_set_query(
    r#ref: *mut iri_ref,
    key: *const c_char,
    key_len: size_t,
    value: *const c_char,
    value_len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        apply(r#ref, 2, error, || {
            let (key, data) = (arguments::bytes(key, key_len, 2)?, arguments::bytes(value, value_len, 4)?);
            Ok(Edit::SetQuery(key, (!value.is_null()).then_some(data)))
        })
    }
}

/// Keeps the query pairs whose decoded key is one of `keys` or starts with one of `prefixes`, and removes the
/// rest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_keep_query(
    r#ref: *mut iri_ref,
    keys: *const iri_str,
    key_count: size_t,
    prefixes: *const iri_str,
    prefix_count: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(r#ref, error, |out| {
            let read = |list, count, argument| {
                arguments::array(list, count, argument, |key: &iri_str| {
                    arguments::bytes(key.ptr, key.len, argument)
                })
            };
            let (keys, prefixes) = (read(keys, key_count, 2)?, read(prefixes, prefix_count, 4)?);
            iri_ref::read(r#ref, 1)?.edit_into(Edit::KeepQuery(&keys, &prefixes), out).blame(2)
        })
    }
}

/// Removes any query pairs whose decoded key is `key`. Removing the last pair also removes the '?'.
///
/// Flags: IRI_REMOVE_PREFIX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_remove_query(
    r#ref: *mut iri_ref,
    key: *const c_char,
    len: size_t,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        apply(r#ref, 2, error, || {
            let key = arguments::bytes(key, len, 2)?;
            arguments::flags(flags, 4, |flags| {
                flags.choose(Edit::RemoveQuery(key), &[(IRI_REMOVE_PREFIX, Edit::RemoveQueryPrefix(key))])
            })
        })
    }
}

/// Sorts the query pairs by the bytes of their decoded keys, keeping the order of equal ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_sort_query(r#ref: *mut iri_ref, error: *mut iri_error) -> iri_status {
    // SAFETY: the C contract.
    unsafe { apply(r#ref, 1, error, || Ok(Edit::SortQuery)) }
}

/// Finds the longest prefix in `olds` that the text of `ref` starts with, and replaces it with the string at the
/// same index in `news`. Both arrays have `count` elements. If no prefix matches, nothing changes. Since 0.1.1.
///
/// Errors: those of iri_parse, with the offset in the text that would result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_replace_prefix(
    r#ref: *mut iri_ref,
    olds: *const iri_str,
    news: *const iri_str,
    count: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(r#ref, error, |out| {
            let mut pairs = arguments::array(olds, count, 2, |old: &iri_str| {
                Ok((arguments::text(old.ptr, old.len, 2)?, ""))
            })?;
            let news =
                arguments::array(news, count, 3, |new: &iri_str| arguments::text(new.ptr, new.len, 3))?;
            pairs.iter_mut().zip(news).for_each(|(pair, new)| pair.1 = new);
            iri_ref::read(r#ref, 1)?.edit_into(Edit::ReplacePrefix(&pairs), out).blame(3)
        })
    }
}

/// Percent-encodes `data`, which may be any bytes, for use at `place`, one of IRI_PLACE_*. It leaves "." and
/// ".." unchanged, so iri_append_segment is the safer way to put an untrusted name into a path.
///
/// Flags: IRI_AS_URI, IRI_AS_FORM.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_encode(
    out: *mut iri_buf,
    data: *const c_char,
    len: size_t,
    place: u32,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let options = encode_options(place, flags, 4);
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_text(out, error, |out| {
            iri_core::encode_into(arguments::bytes(data, len, 2)?, options?, out).blame(2)
        })
    }
}

/// Percent-decodes the text of a component. The result may contain NUL bytes, and need not be UTF-8.
///
/// Flags: IRI_AS_FORM, IRI_LENIENT. Errors: IRI_ERR_INVALID_ESCAPE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_decode(
    out: *mut iri_buf,
    text: *const c_char,
    len: size_t,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let options = decode_options(flags, 4);
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write(out, error, |out| {
            iri_core::decode_bytes_into(arguments::bytes(text, len, 2)?, options?, out).blame(2)
        })
    }
}
