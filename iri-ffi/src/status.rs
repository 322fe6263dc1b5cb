//! Status numbers, and errors as C sees them.

use iri_core::{Error, ErrorKind};
use libc::{c_char, size_t};

use crate::c_text::{c_strings, format};
use crate::guard::{caught, guarded};
use crate::part_numbers::{number_of_part, part_numbered};
use crate::{IRI_PART_NONE, iri_part, iri_str};

/// IRI_OK, or one of IRI_ERR_*. Later releases may add numbers.
pub type iri_status = i32;

/// ==== Statuses ====
///
/// Success.
pub const IRI_OK: iri_status = 0;
/// A NULL handle, NULL with a length, or an unknown part, rule or flag.
pub const IRI_ERR_INVALID_ARGUMENT: iri_status = 1;
/// A fault in the library itself, which should be reported.
pub const IRI_ERR_INTERNAL: iri_status = 2;
/// Out of memory.
pub const IRI_ERR_NO_MEMORY: iri_status = 3;
/// The text is longer than the limit of 1 GiB.
pub const IRI_ERR_TOO_LONG: iri_status = 4;
/// The bytes are not UTF-8.
pub const IRI_ERR_INVALID_UTF8: iri_status = 5;
/// A character is not allowed where it stands.
pub const IRI_ERR_INVALID_CHARACTER: iri_status = 6;
/// A bidi formatting character is not allowed.
pub const IRI_ERR_BIDI_FORMATTING: iri_status = 7;
/// '%' is not followed by two hexadecimal digits.
pub const IRI_ERR_INVALID_ESCAPE: iri_status = 8;
/// The scheme is missing.
pub const IRI_ERR_MISSING_SCHEME: iri_status = 9;
/// The scheme is not valid.
pub const IRI_ERR_INVALID_SCHEME: iri_status = 10;
/// A relative reference may not have a scheme.
pub const IRI_ERR_UNEXPECTED_SCHEME: iri_status = 11;
/// An absolute IRI may not have a fragment.
pub const IRI_ERR_UNEXPECTED_FRAGMENT: iri_status = 12;
/// ':' is in the first segment of a relative path, after no valid scheme.
pub const IRI_ERR_COLON_IN_FIRST_SEGMENT: iri_status = 13;
/// The host is not a valid IP literal.
pub const IRI_ERR_INVALID_IP_LITERAL: iri_status = 14;
/// The port is not all digits.
pub const IRI_ERR_INVALID_PORT: iri_status = 15;
/// The port is above 65535.
pub const IRI_ERR_PORT_OUT_OF_RANGE: iri_status = 16;
/// A character is not allowed in a domain name.
pub const IRI_ERR_DOMAIN_CHARACTER: iri_status = 17;
/// A label of the domain name breaks IDNA's rules for Punycode, hyphens, marks, joiners or direction.
pub const IRI_ERR_DOMAIN_LABEL: iri_status = 18;
/// The domain name or one of its labels is empty or too long.
pub const IRI_ERR_DOMAIN_LENGTH: iri_status = 19;
/// A port or userinfo needs a host.
pub const IRI_ERR_MISSING_HOST: iri_status = 20;
/// A path segment would be '.' or '..', which cannot be data.
pub const IRI_ERR_DOT_SEGMENT: iri_status = 21;
/// The path has no such segment.
pub const IRI_ERR_NO_SUCH_SEGMENT: iri_status = 22;
/// The charset is unknown or cannot be used here.
pub const IRI_ERR_UNKNOWN_CHARSET: iri_status = 23;
/// The bytes are not valid in the charset.
pub const IRI_ERR_UNDECODABLE: iri_status = 24;
/// The charset cannot hold the text exactly.
pub const IRI_ERR_UNENCODABLE: iri_status = 25;
/// A UTF-16 surrogate has no partner.
pub const IRI_ERR_UNPAIRED_SURROGATE: iri_status = 26;
/// '&' does not start a numeric character reference or one of XML's five named entities.
pub const IRI_ERR_INVALID_CHARACTER_REFERENCE: iri_status = 27;
/// The reference cannot be written as a file name in this style.
pub const IRI_ERR_NOT_LOCAL_FILE: iri_status = 28;
/// A file name would hold a NUL or a separator, or name a drive or device.
pub const IRI_ERR_INVALID_FILE_NAME: iri_status = 29;
/// The script code is not one of ISO 15924 that Unicode uses.
pub const IRI_ERR_UNKNOWN_SCRIPT: iri_status = 30;
/// The result does not fit in the buffer.
pub const IRI_ERR_BUFFER_TOO_SMALL: iri_status = 31;
/// The result would depend on the unknown location that the base and the target are relative to.
pub const IRI_ERR_UNKNOWN_PLACE: iri_status = 32;
/// A backslash is not followed by 'u' and four, or 'U' and eight, hexadecimal digits of a character.
pub const IRI_ERR_INVALID_UNICODE_ESCAPE: iri_status = 33;
/// The name has no registrable domain: it is a public suffix, an IP address or no domain name.
pub const IRI_ERR_NO_REGISTRABLE_DOMAIN: iri_status = 34;
/// The URI template is not valid.
pub const IRI_ERR_INVALID_TEMPLATE: iri_status = 35;
/// A filter's pattern is not valid. Since 0.1.1.
pub const IRI_ERR_INVALID_PATTERN: iri_status = 36;
/// The link matches a pattern that is denied. Since 0.1.1.
pub const IRI_ERR_DENIED: iri_status = 37;
/// The link matches no pattern that is allowed. Since 0.1.1.
pub const IRI_ERR_NOT_ALLOWED: iri_status = 38;
/// The link has no host, or programs may disagree on where it leads. Since 0.1.1.
pub const IRI_ERR_DOUBTFUL: iri_status = 39;
/// The text is not a whole Public Suffix List. Since 0.1.1.
pub const IRI_ERR_INVALID_SUFFIX_LIST: iri_status = 40;
/// The small archive lacks the Unicode or charset table that a flag or charset needs. Since 0.1.1.
pub const IRI_ERR_NEEDS_TABLE: iri_status = 41;
/// The text does not match the template. Since 0.1.2.
pub const IRI_ERR_NO_MATCH: iri_status = 42;

const KINDS: [(iri_status, ErrorKind); ErrorKind::ALL.len()] = [
    (IRI_ERR_NO_MEMORY, ErrorKind::NoMemory),
    (IRI_ERR_TOO_LONG, ErrorKind::TooLong),
    (IRI_ERR_INVALID_UTF8, ErrorKind::InvalidUtf8),
    (IRI_ERR_INVALID_CHARACTER, ErrorKind::InvalidCharacter),
    (IRI_ERR_BIDI_FORMATTING, ErrorKind::BidiFormatting),
    (IRI_ERR_INVALID_ESCAPE, ErrorKind::InvalidEscape),
    (IRI_ERR_MISSING_SCHEME, ErrorKind::MissingScheme),
    (IRI_ERR_INVALID_SCHEME, ErrorKind::InvalidScheme),
    (IRI_ERR_UNEXPECTED_SCHEME, ErrorKind::UnexpectedScheme),
    (IRI_ERR_UNEXPECTED_FRAGMENT, ErrorKind::UnexpectedFragment),
    (IRI_ERR_COLON_IN_FIRST_SEGMENT, ErrorKind::ColonInFirstSegment),
    (IRI_ERR_INVALID_IP_LITERAL, ErrorKind::InvalidIpLiteral),
    (IRI_ERR_INVALID_PORT, ErrorKind::InvalidPort),
    (IRI_ERR_PORT_OUT_OF_RANGE, ErrorKind::PortOutOfRange),
    (IRI_ERR_DOMAIN_CHARACTER, ErrorKind::DomainCharacter),
    (IRI_ERR_DOMAIN_LABEL, ErrorKind::DomainLabel),
    (IRI_ERR_DOMAIN_LENGTH, ErrorKind::DomainLength),
    (IRI_ERR_MISSING_HOST, ErrorKind::MissingHost),
    (IRI_ERR_DOT_SEGMENT, ErrorKind::DotSegment),
    (IRI_ERR_NO_SUCH_SEGMENT, ErrorKind::NoSuchSegment),
    (IRI_ERR_UNKNOWN_CHARSET, ErrorKind::UnknownCharset),
    (IRI_ERR_UNDECODABLE, ErrorKind::Undecodable),
    (IRI_ERR_UNENCODABLE, ErrorKind::Unencodable),
    (IRI_ERR_UNPAIRED_SURROGATE, ErrorKind::UnpairedSurrogate),
    (IRI_ERR_INVALID_CHARACTER_REFERENCE, ErrorKind::InvalidCharacterReference),
    (IRI_ERR_NOT_LOCAL_FILE, ErrorKind::NotLocalFile),
    (IRI_ERR_INVALID_FILE_NAME, ErrorKind::InvalidFileName),
    (IRI_ERR_UNKNOWN_SCRIPT, ErrorKind::UnknownScript),
    (IRI_ERR_INVALID_ARGUMENT, ErrorKind::InvalidArgument),
    (IRI_ERR_BUFFER_TOO_SMALL, ErrorKind::BufferTooSmall),
    (IRI_ERR_UNKNOWN_PLACE, ErrorKind::UnknownPlace),
    (IRI_ERR_INVALID_UNICODE_ESCAPE, ErrorKind::InvalidUnicodeEscape),
    (IRI_ERR_NO_REGISTRABLE_DOMAIN, ErrorKind::NoRegistrableDomain),
    (IRI_ERR_INVALID_TEMPLATE, ErrorKind::InvalidTemplate),
    (IRI_ERR_INVALID_PATTERN, ErrorKind::InvalidPattern),
    (IRI_ERR_DENIED, ErrorKind::Denied),
    (IRI_ERR_NOT_ALLOWED, ErrorKind::NotAllowed),
    (IRI_ERR_DOUBTFUL, ErrorKind::Doubtful),
    (IRI_ERR_INVALID_SUFFIX_LIST, ErrorKind::InvalidSuffixList),
    (IRI_ERR_NO_MATCH, ErrorKind::NoMatch),
];

/// Why a call failed, and where. After a call that succeeds it is all zeros.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct iri_error {
    /// What the call returned.
    pub status: iri_status,
    /// The component at fault, or IRI_PART_NONE.
    pub part: iri_part,
    /// Where the fault starts, in code units of the text at fault.
    pub offset: size_t,
    /// Its length; 0 where something is missing or no text is to blame.
    pub length: size_t,
    /// The character at fault, where there is one, and 0 otherwise.
    pub code_point: u32,
    /// The position of the faulty argument among all the function's parameters, from 1; 0 if there is none.
    pub argument: u32,
    /// Private. iri_error_format and iri_error_hint read it.
    pub reserved: [u32; 4],
}

/// How the body of a C function fails.
#[derive(Clone, Copy)]
pub(crate) enum Failure {
    InvalidArgument(u32),
    Core(Error, u32),
    Panic,
    #[cfg(not(feature = "full"))]
    NeedsTable(u32),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) const NO_MEMORY: Failure = Failure::Core(Error::new(ErrorKind::NoMemory, 0..0), 0);

pub(crate) trait Blame<T> {
    /// Names the argument that a core error is about.
    fn blame(self, argument: u32) -> Outcome<T>;

    /// Likewise, for an operation that may itself refuse the charset or default scheme at `label`.
    fn blame_or_label(self, argument: u32, label: u32) -> Outcome<T>;

    /// Likewise, for an operation that takes a base too.
    fn blame_or_base(self, argument: u32, base: u32) -> Outcome<T>;
}

impl<T> Blame<T> for Result<T, Error> {
    #[inline(always)]
    fn blame(self, argument: u32) -> Outcome<T> {
        self.map_err(|error| Failure::Core(error, argument))
    }

    #[inline(always)]
    fn blame_or_base(self, argument: u32, base: u32) -> Outcome<T> {
        self.map_err(|error| Failure::Core(error, if error.is_in_base() { base } else { argument }))
    }

    fn blame_or_label(self, argument: u32, label: u32) -> Outcome<T> {
        self.map_err(|error| {
            // A bad scheme in the text has a place there.
            let is_label = error.kind() == ErrorKind::UnknownCharset
                || (error.kind() == ErrorKind::InvalidScheme && error.span().is_empty());
            Failure::Core(error, if is_label { label } else { argument })
        })
    }
}

/// Runs the body of a C function, and reports how it went. No panic gets past it.
///
/// # Safety
/// `error` is NULL, or valid for writing.
#[inline(always)]
pub(crate) unsafe fn report(error: *mut iri_error, body: impl FnOnce() -> Outcome) -> iri_status {
    // SAFETY: the caller's promise. A panic leaves at worst a spare slot half written, and nothing reads that.
    unsafe {
        let run = || match body() {
            Ok(()) => {
                if !error.is_null() {
                    error.write(iri_error::default());
                }
                IRI_OK
            }
            Err(failure) => report_failure(error, failure),
        };
        caught(run).unwrap_or_else(|| report_failure(error, Failure::Panic))
    }
}

/// # Safety
/// `error` is NULL, or valid for writing.
#[cold]
#[inline(never)]
unsafe fn report_failure(error: *mut iri_error, failure: Failure) -> iri_status {
    let plain = |status, argument| iri_error { status, argument, ..iri_error::default() };
    let details = match failure {
        Failure::InvalidArgument(argument) => plain(IRI_ERR_INVALID_ARGUMENT, argument),
        #[cfg(not(feature = "full"))]
        Failure::NeedsTable(argument) => plain(IRI_ERR_NEEDS_TABLE, argument),
        Failure::Panic => plain(IRI_ERR_INTERNAL, 0),
        Failure::Core(error, _) if error.kind() == ErrorKind::NoMemory => plain(IRI_ERR_NO_MEMORY, 0),
        Failure::Core(error, argument) => iri_error {
            part: error.part().map_or(IRI_PART_NONE, number_of_part),
            offset: error.span().start,
            length: error.span().len(),
            code_point: error.character().map_or(0, u32::from),
            reserved: [error.wording(), 0, 0, 0],
            ..plain(
                KINDS.iter().find(|(_, kind)| *kind == error.kind()).map_or(IRI_ERR_INTERNAL, |pair| pair.0),
                argument,
            )
        },
    };
    if !error.is_null() {
        // SAFETY: the caller's promise.
        unsafe { error.write(details) };
    }
    details.status
}

/// An invalid argument has words of its own in C, which name the argument.
fn index_of(status: iri_status) -> Option<usize> {
    KINDS.iter().position(|&(number, _)| number == status && status != IRI_ERR_INVALID_ARGUMENT)
}

impl iri_error {
    fn to_core(self) -> Option<Error> {
        let mut error =
            Error::new(KINDS[index_of(self.status)?].1, self.offset..self.offset.saturating_add(self.length))
                .with_wording(self.reserved[0]);
        if let Some(part) = part_numbered(self.part) {
            error = error.with_part(part);
        }
        // These always blame a character, so for them 0 is U+0000.
        let names_nul = [
            IRI_ERR_INVALID_CHARACTER,
            IRI_ERR_INVALID_SCHEME,
            IRI_ERR_INVALID_PORT,
            IRI_ERR_DOMAIN_CHARACTER,
        ];
        let has_character = self.code_point != 0 || (self.length > 0 && names_nul.contains(&self.status));
        Some(
            char::from_u32(self.code_point)
                .filter(|_| has_character)
                .map_or(error, |c| error.with_character(c)),
        )
    }
}

/// ==== Errors ====
///
/// Returns a description of a status. The string is static, and never NULL, even for an unknown number.
#[unsafe(no_mangle)]
pub extern "C" fn iri_status_message(status: iri_status) -> *const c_char {
    match (status, index_of(status)) {
        (_, Some(index)) => c_strings!(KINDS, 112, |(_, kind)| kind.description())[index].as_ptr().cast(),
        (IRI_OK, _) => c"success".as_ptr(),
        (IRI_ERR_INVALID_ARGUMENT, _) => {
            c"an argument is NULL, an unknown part or rule, or flags that do not apply".as_ptr()
        }
        (IRI_ERR_INTERNAL, _) => c"internal error in libiri".as_ptr(),
        (IRI_ERR_NEEDS_TABLE, _) => c"this needs a Unicode or charset table, which iri-small lacks".as_ptr(),
        _ => c"unknown status".as_ptr(),
    }
}

/// Returns a stable name for a status, such as "invalid-escape". The iri command uses the same names for `kind`
/// in its JSON output. The string is static, and never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn iri_status_name(status: iri_status) -> *const c_char {
    match (status, index_of(status)) {
        (_, Some(index)) => c_strings!(KINDS, 32, |(_, kind)| kind.name())[index].as_ptr().cast(),
        (IRI_OK, _) => c"ok".as_ptr(),
        (IRI_ERR_INVALID_ARGUMENT, _) => c"invalid-argument".as_ptr(),
        (IRI_ERR_INTERNAL, _) => c"internal".as_ptr(),
        (IRI_ERR_NEEDS_TABLE, _) => c"needs-table".as_ptr(),
        _ => c"unknown".as_ptr(),
    }
}

/// Writes the full message of an error, with the character, the component and the offset. Like snprintf, it
/// writes at most `size` bytes including the NUL, and returns the length of the whole message. 256 bytes are
/// always enough. The message has no control or bidi formatting character, and is empty if `error` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_error_format(out: *mut c_char, size: size_t, error: *const iri_error) -> size_t {
    guarded(0, || {
        // SAFETY: the C contract, and `iri_status_message` gives a static C string.
        unsafe {
            let Some(error) = error.as_ref().copied() else { return format(out, size, format_args!("")) };
            let plain =
                core::ffi::CStr::from_ptr(iri_status_message(error.status)).to_str().unwrap_or_default();
            match error.to_core() {
                Some(error) => format(out, size, format_args!("{error}")),
                None if error.argument > 0 => {
                    format(out, size, format_args!("{plain} (argument {})", error.argument))
                }
                None => format(out, size, format_args!("{plain}")),
            }
        }
    })
}

/// Returns advice on how a person can fix an error. `ptr` is NULL if there is none. The string is static, and is
/// not NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_error_hint(error: *const iri_error) -> iri_str {
    guarded(iri_str::ABSENT, || {
        // SAFETY: the C contract.
        unsafe { error.as_ref() }.and_then(|error| error.to_core()?.hint()).into()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_has_a_status() {
        assert!(ErrorKind::ALL.iter().all(|kind| KINDS.iter().any(|(_, listed)| listed == kind)));
    }

    #[test]
    fn a_panic_becomes_a_status() {
        let mut error = iri_error::default();
        // SAFETY: `error` is valid for writing.
        let status = unsafe { report(&raw mut error, || panic!("on purpose")) };
        assert_eq!((status, error.status), (IRI_ERR_INTERNAL, IRI_ERR_INTERNAL));
    }
}
