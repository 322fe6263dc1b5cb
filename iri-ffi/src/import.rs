//! References from and to other forms: LEIRIs, dirty text, links, file names and documents.

#[cfg(feature = "full")]
use iri_core::{Charset, FromWebOptions, FromXmlOptions};
use iri_core::{FromTurtleOptions, IriRef, PathOptions, PathStyle, RepairOptions};
use libc::{c_char, size_t};

use crate::status::{Blame, Outcome};
use crate::*;

/// Runs `repair` on the arguments that both functions for repair take.
///
/// # Safety
/// The C contract.
pub(crate) unsafe fn with_repair_arguments<T>(
    (text, len, flags, default_scheme): (*const c_char, size_t, u32, *const c_char),
    repair: impl FnOnce(&str, RepairOptions<'_>) -> Result<T, iri_core::Error>,
) -> Outcome<T> {
    // SAFETY: the C contract.
    let (text, scheme) = unsafe { (arguments::text(text, len, 2)?, arguments::label(default_scheme, 5)?) };
    let (options, is_typed) = arguments::flags(flags, 4, |flags| {
        (
            RepairOptions::new().allow_bidi_formatting(flags.take(IRI_ALLOW_BIDI_FORMATTING)),
            flags.take(IRI_REPAIR_TYPED),
        )
    })?;
    #[cfg(feature = "full")]
    let options = options.typed(is_typed);
    #[cfg(not(feature = "full"))]
    arguments::without_table(is_typed, 4)?;
    repair(text, scheme.map_or(options, |scheme| options.default_scheme(scheme))).blame_or_label(2, 5)
}

/// `flags` is the argument before `charset`.
///
/// # Safety
/// `charset` is NULL or a C string.
unsafe fn path_options(flags: u32, charset: *const c_char, argument: u32) -> Outcome<PathOptions> {
    let style = arguments::flags(flags, argument, |flags| {
        flags.choose(
            PathStyle::NATIVE,
            &[(IRI_PATH_POSIX, PathStyle::Posix), (IRI_PATH_WINDOWS, PathStyle::Windows)],
        )
    })?;
    #[cfg(not(feature = "full"))]
    return arguments::without_table(!charset.is_null(), argument + 1).map(|()| PathOptions::new(style));
    #[cfg(feature = "full")]
    // SAFETY: the caller's promise.
    Ok(PathOptions::new(style)
        .charset(unsafe { arguments::charset(charset, argument + 1) }?.unwrap_or(Charset::UTF_8)))
}

/// Runs `read` on the arguments that both functions for links take.
///
/// # Safety
/// The C contract.
#[cfg(feature = "full")]
#[inline(always)]
unsafe fn with_web_arguments(
    (text, len, base, base_len): (*const c_char, size_t, *const c_char, size_t),
    query_charset: *const c_char,
    read: impl FnOnce(&str, FromWebOptions<'_>) -> Result<(), iri_core::Error>,
) -> Outcome {
    // SAFETY: the C contract.
    let (text, base, charset) = unsafe {
        (
            arguments::text(text, len, 2)?,
            arguments::optional_text(base, base_len, 4)?,
            arguments::charset(query_charset, 6)?,
        )
    };
    let options = base.map_or(FromWebOptions::new(), |base| FromWebOptions::new().base(base));
    read(text, charset.map_or(options, |charset| options.query_charset(charset))).blame_or_base(2, 4)
}

/// ==== Legacy forms, file names and documents ====
///
/// Converts a LEIRI reference to an IRI reference, by percent-encoding exactly the characters that an IRI does
/// not allow where they appear.
///
/// Errors: those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_from_leiri(
    out: *mut iri_ref,
    text: *const c_char,
    len: size_t,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            IriRef::from_leiri_into(arguments::text(text, len, 2)?, out).blame(2)
        })
    }
}

/// Turns malformed text into a valid reference. It trims U+0000 to U+0020 and one enclosing <> or "",
/// drops tabs and line breaks, and percent-encodes characters that are not allowed where they appear.
/// Without options, a valid reference is unchanged. `default_scheme`, unless NULL, is added to text that could
/// start with a host. Even "img/a.png" could, so pass NULL for a link that you will resolve.
///
/// Flags: IRI_REPAIR_TYPED, IRI_ALLOW_BIDI_FORMATTING.
///
/// Errors: IRI_ERR_INVALID_PORT, _INVALID_IP_LITERAL; IRI_ERR_INVALID_CHARACTER for a backslash in the
/// authority; IRI_ERR_INVALID_SCHEME if `default_scheme` is invalid. With a default scheme, text that has no
/// valid scheme before its colon and two slashes fails with IRI_ERR_INVALID_SCHEME or _MISSING_SCHEME.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_repair(
    out: *mut iri_ref,
    text: *const c_char,
    len: size_t,
    flags: u32,
    default_scheme: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            with_repair_arguments((text, len, flags, default_scheme), |text, options| {
                IriRef::repair_into(text, options, out)
            })
        })
    }
}

/// Parses a link as a browser does, by the WHATWG URL Standard, and then percent-encodes whatever a URI does not
/// allow. `base` is the address of the page, which is parsed the same way, or (NULL, 0). `query_charset` is the
/// charset of the page, or NULL.
///
/// Errors, where a browser fails too: IRI_ERR_MISSING_SCHEME, _MISSING_HOST, _INVALID_PORT, _PORT_OUT_OF_RANGE,
/// _INVALID_IP_LITERAL, _INVALID_CHARACTER, and those of iri_to_uri.
#[cfg(feature = "full")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_from_web(
    out: *mut iri_ref,
    text: *const c_char,
    len: size_t,
    base: *const c_char,
    base_len: size_t,
    query_charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            with_web_arguments((text, len, base, base_len), query_charset, |text, options| {
                IriRef::from_web_into(text, options, out)
            })
        })
    }
}

/// Like iri_from_web, but writes exactly the text that a browser would. It is ASCII, but may not be a valid URI.
#[cfg(feature = "full")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_from_web_href(
    out: *mut iri_buf,
    text: *const c_char,
    len: size_t,
    base: *const c_char,
    base_len: size_t,
    query_charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write_text(out, error, |out| {
            with_web_arguments((text, len, base, base_len), query_charset, |text, options| {
                iri_core::from_web_href_into(text, options, out)
            })
        })
    }
}

/// Converts an absolute file name to a file: IRI, and a relative one to a relative reference. The name is in
/// `charset`, or in UTF-8 if that is NULL. Bytes that are invalid in it are percent-encoded, so that iri_to_path
/// can restore the name.
///
/// Flags: IRI_PATH_POSIX or IRI_PATH_WINDOWS. Errors: IRI_ERR_INVALID_FILE_NAME, _UNKNOWN_CHARSET;
/// IRI_ERR_UNENCODABLE for a name that would not survive a round trip through its charset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_from_path(
    out: *mut iri_ref,
    path: *const c_char,
    len: size_t,
    flags: u32,
    charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            IriRef::from_path_into(arguments::bytes(path, len, 2)?, path_options(flags, charset, 4)?, out)
                .blame_or_label(2, 5)
        })
    }
}

/// Converts a file: IRI or a relative reference to a file name in `charset`, or in UTF-8 if that is NULL. The
/// name contains no NUL byte. A literal ".." is kept, so this does not confine the result to a directory.
///
/// Flags: IRI_PATH_POSIX or IRI_PATH_WINDOWS. Errors: IRI_ERR_NOT_LOCAL_FILE for another scheme or host;
/// IRI_ERR_INVALID_FILE_NAME for an escaped NUL or separator; IRI_ERR_DOT_SEGMENT for an escaped dot segment;
/// IRI_ERR_UNKNOWN_CHARSET, _UNENCODABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_to_path(
    out: *mut iri_buf,
    r#ref: *const iri_ref,
    flags: u32,
    charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write(out, error, |out| {
            iri_ref::read(r#ref, 2)?.to_path_into(path_options(flags, charset, 3)?, out).blame_or_label(2, 4)
        })
    }
}

/// Writes `ref` to `out` for use in an XML or HTML document in `charset`, or in ASCII if that is NULL.
/// Ampersands, apostrophes and whatever the charset lacks become character references.
///
/// Errors: IRI_ERR_UNKNOWN_CHARSET.
#[cfg(feature = "full")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_to_xml(
    out: *mut iri_buf,
    r#ref: *const iri_ref,
    charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_buf::write(out, error, |out| {
            iri_ref::read(r#ref, 2)?
                .to_xml_into(arguments::charset(charset, 3)?.unwrap_or(Charset::US_ASCII), out)
                .blame_or_label(2, 3)
        })
    }
}

/// Decodes numeric character references and XML's five named entities, once, and parses the result. The text is
/// in `charset`, or in UTF-8 if that is NULL.
///
/// Flags: IRI_LENIENT, IRI_ALLOW_BIDI_FORMATTING. Errors: IRI_ERR_INVALID_CHARACTER_REFERENCE, and those of
/// iri_parse_charset.
#[cfg(feature = "full")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_from_xml(
    out: *mut iri_ref,
    text: *const c_char,
    len: size_t,
    flags: u32,
    charset: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    let options = arguments::flags(flags, 4, |flags| {
        FromXmlOptions::new()
            .lenient(flags.take(IRI_LENIENT))
            .allow_bidi_formatting(flags.take(IRI_ALLOW_BIDI_FORMATTING))
    });
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            let (bytes, options) = (arguments::bytes(text, len, 2)?, options?);
            IriRef::from_xml_into(
                bytes,
                options.charset(arguments::charset(charset, 5)?.unwrap_or(Charset::UTF_8)),
                out,
            )
            .blame(2)
        })
    }
}

/// Decodes, once, the Unicode escapes of what stands between angle brackets in Turtle or N-Triples,
/// and parses the result.
///
/// Flags: IRI_LENIENT, IRI_ALLOW_BIDI_FORMATTING.
///
/// Errors: IRI_ERR_INVALID_UNICODE_ESCAPE, and those of iri_validate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_from_turtle(
    out: *mut iri_ref,
    text: *const c_char,
    len: size_t,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let options = arguments::flags(flags, 4, |flags| {
        FromTurtleOptions::new()
            .lenient(flags.take(IRI_LENIENT))
            .allow_bidi_formatting(flags.take(IRI_ALLOW_BIDI_FORMATTING))
    });
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            IriRef::from_turtle_into(arguments::text(text, len, 2)?, options?, out).blame(2)
        })
    }
}
