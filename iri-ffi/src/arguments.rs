//! Checking what C passes. Each function takes the argument's position, for the error.

use alloc::vec::Vec;
use core::ffi::CStr;

use iri_core::{Error, ErrorKind, MAX_LEN, ParseOptions, Part, Rule};
use libc::c_char;

use crate::constants::*;
use crate::part_numbers::part_numbered;
use crate::status::{Blame, Failure, NO_MEMORY, Outcome};

pub(crate) fn part(number: iri_part, argument: u32) -> Outcome<Part> {
    part_numbered(number).ok_or(Failure::InvalidArgument(argument))
}

/// A rule for text that goes into a handle.
#[inline(always)]
pub(crate) fn validating_rule(number: u32, argument: u32) -> Outcome<ParseOptions> {
    if matches!(number & !IRI_ALLOW_BIDI_FORMATTING, IRI_RULE_ANY | IRI_RULE_BYTES) {
        Err(Failure::InvalidArgument(argument))
    } else {
        rule(number, argument)
    }
}

/// A rule for text that is only checked or split.
#[inline(always)]
pub(crate) fn splitting_rule(number: u32, argument: u32) -> Outcome<ParseOptions> {
    match number & !IRI_ALLOW_BIDI_FORMATTING {
        IRI_RULE_REQUEST_TARGET => Ok(with_flag(Rule::RequestTarget, number)),
        IRI_RULE_AUTHORITY => Ok(with_flag(Rule::Authority, number)),
        _ => rule(number, argument),
    }
}

#[inline(always)]
pub(crate) fn rule(number: u32, argument: u32) -> Outcome<ParseOptions> {
    let rule = match number & !IRI_ALLOW_BIDI_FORMATTING {
        IRI_RULE_IRI => Rule::Iri,
        IRI_RULE_IRI_REFERENCE => Rule::IriReference,
        IRI_RULE_ABSOLUTE_IRI => Rule::AbsoluteIri,
        IRI_RULE_RELATIVE_REF => Rule::RelativeRef,
        IRI_RULE_URI => Rule::Uri,
        IRI_RULE_URI_REFERENCE => Rule::UriReference,
        IRI_RULE_LEIRI => Rule::Leiri,
        IRI_RULE_LEIRI_REFERENCE => Rule::LeiriReference,
        IRI_RULE_ANY => Rule::Any,
        IRI_RULE_BYTES => Rule::Bytes,
        _ => return Err(Failure::InvalidArgument(argument)),
    };
    Ok(with_flag(rule, number))
}

#[inline(always)]
fn with_flag(rule: Rule, number: u32) -> ParseOptions {
    ParseOptions::new(rule).allow_bidi_formatting(number & IRI_ALLOW_BIDI_FORMATTING != 0)
}

/// Flags that a function takes one by one. Any that is left at the end is unknown to it, or
/// contradicts one that it took.
pub(crate) struct Flags(pub(crate) u32);

impl Flags {
    #[inline(always)]
    pub(crate) fn take(&mut self, flag: u32) -> bool {
        let is_set = self.0 & flag != 0;
        self.0 &= !flag;
        is_set
    }

    /// The value of the first of `choices` whose flag is set.
    #[inline(always)]
    pub(crate) fn choose<T: Copy>(&mut self, default: T, choices: &[(u32, T)]) -> T {
        choices.iter().find(|choice| self.take(choice.0)).map_or(default, |choice| choice.1)
    }
}

/// What `read` makes of `flags`, provided that it takes all of them.
#[inline(always)]
pub(crate) fn flags<T>(flags: u32, argument: u32, read: impl FnOnce(&mut Flags) -> T) -> Outcome<T> {
    let mut flags = Flags(flags);
    let options = read(&mut flags);
    if flags.0 == 0 { Ok(options) } else { Err(Failure::InvalidArgument(argument)) }
}

#[inline(always)]
pub(crate) fn non_null<T>(pointer: *mut T, argument: u32) -> Outcome<*mut T> {
    if pointer.is_null() { Err(Failure::InvalidArgument(argument)) } else { Ok(pointer) }
}

/// A slice of at most `max_len` items. The length is judged before any item is touched.
///
/// # Safety
/// `pointer` is NULL, or valid for reading `len` items for `'a`.
#[inline(always)]
pub(crate) unsafe fn items<'a, T>(
    pointer: *const T,
    len: usize,
    max_len: usize,
    argument: u32,
) -> Outcome<&'a [T]> {
    if pointer.is_null() || !pointer.is_aligned() {
        return if len == 0 { Ok(&[]) } else { Err(Failure::InvalidArgument(argument)) };
    }
    if len > max_len {
        return Err(Failure::Core(Error::new(ErrorKind::TooLong, 0..0), argument));
    }
    // SAFETY: the caller's promise, for a pointer that is aligned and not NULL.
    Ok(unsafe { core::slice::from_raw_parts(pointer, len) })
}

/// # Safety
/// As for [`items`].
#[inline(always)]
pub(crate) unsafe fn bytes<'a>(pointer: *const c_char, len: usize, argument: u32) -> Outcome<&'a [u8]> {
    // SAFETY: the caller's promise.
    unsafe { items(pointer.cast(), len, MAX_LEN, argument) }
}

/// # Safety
/// As for [`items`].
pub(crate) unsafe fn text<'a>(pointer: *const c_char, len: usize, argument: u32) -> Outcome<&'a str> {
    // SAFETY: the caller's promise.
    utf8(unsafe { bytes(pointer, len, argument) }?, argument)
}

/// Like [`text`], with `(NULL, 0)` as absent.
///
/// # Safety
/// As for [`items`].
pub(crate) unsafe fn optional_text<'a>(
    pointer: *const c_char,
    len: usize,
    argument: u32,
) -> Outcome<Option<&'a str>> {
    if pointer.is_null() && len == 0 {
        return Ok(None);
    }
    // SAFETY: the caller's promise.
    unsafe { text(pointer, len, argument) }.map(Some)
}

fn utf8(bytes: &[u8], argument: u32) -> Outcome<&str> {
    iri_core::as_utf8(bytes).blame(argument)
}

/// # Safety
/// `pointer` is NULL, or a C string that lives for `'a`.
#[inline]
pub(crate) unsafe fn label<'a>(pointer: *const c_char, argument: u32) -> Outcome<Option<&'a str>> {
    if pointer.is_null() {
        return Ok(None);
    }
    // SAFETY: the caller's promise.
    utf8(unsafe { CStr::from_ptr(pointer) }.to_bytes(), argument).map(Some)
}

/// # Safety
/// As for [`label`].
#[cfg(feature = "full")]
#[inline]
pub(crate) unsafe fn charset(pointer: *const c_char, argument: u32) -> Outcome<Option<iri_core::Charset>> {
    // SAFETY: the caller's promise.
    unsafe { label(pointer, argument) }?.map(|label| label.parse().blame(argument)).transpose()
}

/// Refuses an argument that asks for what takes a table.
#[cfg(not(feature = "full"))]
#[inline(always)]
pub(crate) fn without_table(needs_table: bool, argument: u32) -> Outcome {
    if needs_table { Err(Failure::NeedsTable(argument)) } else { Ok(()) }
}

/// What `read` makes of each item of a list with commas between them.
///
/// # Safety
/// As for [`label`].
#[cfg(feature = "full")]
pub(crate) unsafe fn list<'a, T>(
    pointer: *const c_char,
    argument: u32,
    read: impl Fn(&'a str) -> Result<T, Error>,
) -> Outcome<Vec<T>> {
    // SAFETY: the caller's promise.
    let list = unsafe { label(pointer, argument) }?.unwrap_or("");
    let (mut items, mut at) = (Vec::new(), 0);
    for item in list.split_terminator(',') {
        items.try_reserve(1).map_err(|_| NO_MEMORY)?;
        items.push(
            read(item.trim_ascii())
                .map_err(|error| Error::new(error.kind(), at..at + item.len()))
                .blame(argument)?,
        );
        at += item.len() + 1;
    }
    Ok(items)
}

/// What `read` makes of each item of an array.
///
/// # Safety
/// As for [`items`].
pub(crate) unsafe fn array<T, R>(
    pointer: *const T,
    len: usize,
    argument: u32,
    read: impl Fn(&T) -> Outcome<R>,
) -> Outcome<Vec<R>> {
    // SAFETY: the caller's promise.
    let given = unsafe { items(pointer, len, MAX_LEN / size_of::<T>(), argument) }?;
    let mut all = Vec::new();
    all.try_reserve_exact(len).map_err(|_| NO_MEMORY)?;
    given.iter().try_for_each(|item| read(item).map(|item| all.push(item))).map(|()| all)
}
