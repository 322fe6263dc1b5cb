//! Calls without handles, from text to the caller's array.

use core::ffi::CStr;
use core::{ptr, slice};

use iri_core::{ByteParts, Error, ErrorKind, FixedBuffer, MAX_LEN, NormalizeOptions};
use libc::{c_char, size_t};

use crate::convert::to_uri_options;
use crate::edit::{decode_options, encode_options};
use crate::resolve::{relativize_options, resolve_options};
use crate::status::{Blame, Failure, Outcome, report};
use crate::*;

const TOO_SMALL: Failure = Failure::Core(Error::new(ErrorKind::BufferTooSmall, 0..0), 2);

/// The first three arguments of each function here.
#[derive(Clone, Copy)]
struct Array {
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
}

impl Array {
    #[inline(always)]
    fn overlaps(self, source: &[u8]) -> bool {
        let (ours, theirs) = (self.out.addr(), source.as_ptr().addr());
        self.size > 0
            && !source.is_empty()
            && (theirs.wrapping_sub(ours) < self.size || ours.wrapping_sub(theirs) < source.len())
    }

    /// The whole of a C function. `write` gives the length of the result, which it has written if that is below the size.
    ///
    /// # Safety
    /// The C contract.
    #[inline(always)]
    unsafe fn report(self, error: *mut iri_error, write: impl FnOnce() -> Outcome<usize>) -> iri_status {
        // SAFETY: the C contract, and the NUL is within the size.
        unsafe {
            report(
                error,
                #[inline(always)]
                || {
                    let written = if self.out.is_null() && self.size > 0 {
                        Err(Failure::InvalidArgument(1))
                    } else {
                        write()
                    };
                    if !self.len.is_null() {
                        self.len.write(written.unwrap_or(0));
                    }
                    self.out.add(Some(written?).filter(|&len| len < self.size).ok_or(TOO_SMALL)?).write(0);
                    Ok(())
                },
            )
        }
    }

    /// Lets `fill` write to the array, and gives the length of its result. An error blames the base, if it
    /// is there, or `argument`.
    ///
    /// # Safety
    /// The C contract, `out` is not NULL unless the size is 0, and `fill` reads no other memory than `sources`.
    #[inline(always)]
    unsafe fn fill(
        self,
        sources: &[&[u8]],
        argument: u32,
        fill: impl FnOnce(&mut FixedBuffer<'_>) -> Result<(), Error>,
    ) -> Outcome<usize> {
        if sources.iter().any(|source| self.overlaps(source)) {
            return Err(Failure::InvalidArgument(1));
        }
        let mut buffer = match self.size {
            0 => FixedBuffer::default(),
            size => {
                // SAFETY: the caller's promise, and no source overlaps the array.
                FixedBuffer::uninit(unsafe { slice::from_raw_parts_mut(self.out.cast(), size.min(MAX_LEN)) })
            }
        };
        match fill(&mut buffer) {
            Err(error) if error.kind() != ErrorKind::BufferTooSmall => Err(error).blame_or_base(argument, 4),
            _ => Ok(buffer.needed()),
        }
    }
}

/// ==== Calls without handles ====
///
/// The functions of this section allocate nothing, except to convert a host to Punycode, and in
/// iri_move_text for a dot segment or a host that is no ASCII name.
///
/// All but iri_is_under_text write a NUL-terminated result to `out`, which has `size` bytes, and set `*len`
/// to its length without the NUL. `len` may be NULL. If the result and its NUL do not fit, they return
/// IRI_ERR_BUFFER_TOO_SMALL and still set `*len`, so you can pass (NULL, 0) to measure. They never write past
/// `size`. The bytes after the NUL are unspecified, and so is all of `out` after a failure. Only iri_decode_text
/// allows `out` to overlap an input.
///
/// ----
///
/// Resolves the reference `text` against `base`, and writes the result to `out`. `text` must match `rule`, and
/// `base` may use the characters that `rule` allows. Under IRI_RULE_ANY, IRI_RULE_BYTES and the LEIRI rules,
/// characters that are not valid in an IRI are copied unchanged.
///
/// Flags: IRI_RELATIVE_BASE. Errors: those of iri_validate and iri_resolve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_resolve_text(
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
    base: *const c_char,
    base_len: size_t,
    text: *const c_char,
    text_len: size_t,
    rule: u32,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let array = Array { out, size, len };
    // SAFETY: the C contract.
    unsafe {
        array.report(
            error,
            #[inline(always)]
            || {
                let (base, text) =
                    (arguments::bytes(base, base_len, 4)?, arguments::bytes(text, text_len, 6)?);
                let (rule, options) = (arguments::rule(rule, 8)?, resolve_options(flags, 9)?);
                array.fill(
                    &[base, text],
                    6,
                    #[inline(always)]
                    |out| iri_core::resolve_text(base, text, rule, options, out),
                )
            },
        )
    }
}

/// Like iri_relativize, but takes strings and writes to your buffer. `target` must match `rule`, and `base` may
/// use the characters that `rule` allows.
///
/// Flags: those of iri_relativize. Errors: those of iri_validate and iri_relativize.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_relativize_text(
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
    base: *const c_char,
    base_len: size_t,
    target: *const c_char,
    target_len: size_t,
    rule: u32,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let array = Array { out, size, len };
    // SAFETY: the C contract.
    unsafe {
        array.report(error, || {
            let (base, target) =
                (arguments::bytes(base, base_len, 4)?, arguments::bytes(target, target_len, 6)?);
            let (rule, options) = (arguments::rule(rule, 8)?, relativize_options(flags, 9)?);
            array.fill(&[base, target], 6, |out| iri_core::relativize_text(base, target, rule, options, out))
        })
    }
}

/// Writes the normal form of `text` at IRI_LEVEL_SYNTAX to `out`. `text` must match `rule`. A LEIRI is converted
/// to an IRI first. Under IRI_RULE_ANY and IRI_RULE_BYTES, invalid ASCII is copied unchanged. Under
/// IRI_RULE_BYTES so are bytes that are not UTF-8, unless IRI_AS_URI percent-encodes them.
///
/// Flags: IRI_AS_URI. Errors: those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_normalize_text(
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
    text: *const c_char,
    text_len: size_t,
    rule: u32,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let array = Array { out, size, len };
    // SAFETY: the C contract.
    unsafe {
        array.report(error, || {
            let (text, rule) = (arguments::bytes(text, text_len, 4)?, arguments::rule(rule, 6)?);
            let options =
                arguments::flags(flags, 7, |flags| NormalizeOptions::new().uri(flags.take(IRI_AS_URI)))?;
            array.fill(&[text], 4, |out| iri_core::normalize_text(text, rule, options, out))
        })
    }
}

/// Like iri_to_uri, but takes a string, which must match `rule`, and writes to your buffer. Under IRI_RULE_ANY,
/// IRI_RULE_BYTES and the LEIRI rules, it also percent-encodes ASCII that is never allowed in a URI, such as a
/// space. A stray '%' or bracket stays, so the result may still be invalid. Unlike iri_text_to_uri, this
/// function parses the text, so it can reject invalid text and convert the host to Punycode. Since 0.1.1.
///
/// Flags: those of iri_to_uri. Errors: those of iri_validate and iri_to_uri.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_to_uri_text(
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
    text: *const c_char,
    text_len: size_t,
    rule: u32,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let array = Array { out, size, len };
    // SAFETY: the C contract.
    unsafe {
        array.report(
            error,
            #[inline(always)]
            || {
                let (text, rule) = (arguments::bytes(text, text_len, 4)?, arguments::rule(rule, 6)?);
                let options = to_uri_options(flags, ptr::null(), 7)?;
                array.fill(
                    &[text],
                    4,
                    #[inline(always)]
                    |out| iri_core::to_uri_text(text, rule, options, out),
                )
            },
        )
    }
}

/// Joins `parts` into a text that matches `rule`, and writes it to `out`. This is the inverse of iri_split. As
/// in iri_set, existing escapes are kept, and characters that the rule does not allow in a component are
/// percent-encoded. Under IRI_RULE_ANY and IRI_RULE_BYTES nothing is encoded, so split parts join back exactly,
/// and a delimiter that would end its component, such as '?' in the path, is an error. Since 0.1.1.
///
/// Errors: those of iri_build; IRI_ERR_MISSING_SCHEME, _UNEXPECTED_SCHEME and _UNEXPECTED_FRAGMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_build_text(
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
    parts: *const iri_parts,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    let array = Array { out, size, len };
    // SAFETY: the C contract.
    unsafe {
        array.report(error, || {
            let parts = parts.as_ref().ok_or(Failure::InvalidArgument(4))?.read(4)?;
            let ByteParts { scheme, userinfo, host, port, path, query, fragment } = parts;
            let sources =
                [scheme, userinfo, host, port, Some(path), query, fragment].map(Option::unwrap_or_default);
            let rule = arguments::rule(rule, 5)?;
            array.fill(&sources, 4, |out| iri_core::build_text(parts, rule, out))
        })
    }
}

/// Percent-encodes every byte of `data` except ASCII letters, digits, "-._~" and the ASCII characters in `keep`,
/// and writes the result to `out`. `keep` is a NUL-terminated string, or NULL. Since 0.1.1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_escape_text(
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
    data: *const c_char,
    data_len: size_t,
    keep: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    let array = Array { out, size, len };
    // SAFETY: the C contract.
    unsafe {
        array.report(error, || {
            let data = arguments::bytes(data, data_len, 4)?;
            let keep = if keep.is_null() { &[] } else { CStr::from_ptr(keep).to_bytes() };
            array.fill(&[data, keep], 4, |out| iri_core::escape_text(data, keep, out))
        })
    }
}

/// Like iri_encode, but writes to your buffer: percent-encodes `data` for use at `place`, one of IRI_PLACE_*.
///
/// Flags: IRI_AS_URI, IRI_AS_FORM.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_encode_text(
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
    data: *const c_char,
    data_len: size_t,
    place: u32,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let array = Array { out, size, len };
    // SAFETY: the C contract.
    unsafe {
        array.report(error, || {
            let (data, options) = (arguments::bytes(data, data_len, 4)?, encode_options(place, flags, 6)?);
            array.fill(&[data], 4, |out| iri_core::encode_text(data, options, out))
        })
    }
}

/// Like iri_decode, but writes to your buffer: percent-decodes `text`. `out` may be `text` itself, to decode in
/// place. The result is never longer than the text, and may contain NUL bytes.
///
/// Flags: IRI_AS_FORM, IRI_LENIENT. Errors: IRI_ERR_INVALID_ESCAPE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_decode_text(
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
    text: *const c_char,
    text_len: size_t,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let array = Array { out, size, len };
    // SAFETY: the C contract. Where the two overlap, `source` is not used once anything is written, and
    // both are then seen as cells, which may alias.
    unsafe {
        array.report(error, || {
            let (source, options) = (arguments::bytes(text, text_len, 4)?, decode_options(flags, 6)?);
            let overlaps = array.overlaps(source);
            let array = Array { size: if overlaps { 0 } else { size }, ..array };
            let needed = array.fill(&[source], 4, |out| iri_core::decode_bytes_text(source, options, out))?;
            if overlaps && needed < size {
                iri_core::decode_overlapping(
                    slice::from_raw_parts(text.cast(), text_len),
                    options,
                    slice::from_raw_parts(out.cast(), needed),
                );
            }
            Ok(needed)
        })
    }
}

/// Like iri_is_under, but takes strings: sets `out` to whether `text` is in or below the directory of `root`.
/// `text` must match `rule`, and `root` may use the characters that `rule` allows. Both need a scheme.
/// Since 0.1.1.
///
/// Errors: those of iri_validate and iri_is_under.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_is_under_text(
    out: *mut bool,
    text: *const c_char,
    text_len: size_t,
    root: *const c_char,
    root_len: size_t,
    rule: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            let out = arguments::non_null(out, 1)?;
            let (text, root) = (arguments::bytes(text, text_len, 2)?, arguments::bytes(root, root_len, 4)?);
            out.write(iri_core::is_under_text(text, root, arguments::rule(rule, 6)?).blame_or_base(2, 4)?);
            Ok(())
        })
    }
}

/// Moves the link `text` from the address `from` to the address `to`, and writes the result to `out`. A link is under
/// `from` if its scheme, host and port are equal at level scheme, and its path is the same or lies below by whole
/// segments. The rest of it keeps its bytes, which may be any. Other text is written unchanged, and so is a link that
/// is already under `to` where that lies below `from`. Since 0.1.2.
///
/// Both addresses have a scheme, or both start with "//" and hold for every scheme, or both are absolute paths. If
/// `from` ends in '#', it covers only the fragments of that document, and `to` must end in '#' or '/'.
///
/// Errors: those of iri_validate for an address; IRI_ERR_INVALID_ARGUMENT for one of another form, or with a userinfo,
/// query, dot segment or text after '#'; IRI_ERR_DOT_SEGMENT, IRI_ERR_UNEXPECTED_FRAGMENT or IRI_ERR_MISSING_HOST for
/// a link under `from` that has a dot segment, or whose fragment or userinfo has no place under `to`.
#[cfg(feature = "full")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_move_text(
    out: *mut c_char,
    size: size_t,
    len: *mut size_t,
    from: *const c_char,
    from_len: size_t,
    to: *const c_char,
    to_len: size_t,
    text: *const c_char,
    text_len: size_t,
    error: *mut iri_error,
) -> iri_status {
    let array = Array { out, size, len };
    // SAFETY: the C contract.
    unsafe {
        array.report(error, || {
            let (from, to) = (arguments::text(from, from_len, 4)?, arguments::text(to, to_len, 6)?);
            let (moving, text) =
                (iri_core::Move::new(from, to).blame_or_base(6, 4)?, arguments::bytes(text, text_len, 8)?);
            array
                .fill(&[from.as_bytes(), to.as_bytes(), text], 8, |out| moving.move_text(text, out).map(drop))
        })
    }
}
