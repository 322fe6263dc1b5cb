//! The one error type. Its wording is in `message`.

use core::ops::Range;

use super::part::Part;

pub(crate) type Result<T = (), E = Error> = core::result::Result<T, E>;

/// Declares each kind once, with its stable name and its description.
macro_rules! error_kinds {
    ($($kind:ident = $name:literal, $description:literal;)*) => {
        /// What went wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ErrorKind {
            $(#[doc = concat!("`", $name, "`: ", $description, ".")] $kind,)*
        }

        impl ErrorKind {
            /// Every kind.
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            /// A stable name for programs, such as `"invalid-escape"`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }

            /// A description for people that holds for every error of this kind.
            pub const fn description(self) -> &'static str {
                match self {
                    $(Self::$kind => $description,)*
                }
            }
        }
    };
}

error_kinds! {
    NoMemory = "no-memory", "out of memory";
    TooLong = "too-long", "the text is longer than the limit of 1 GiB";
    InvalidUtf8 = "invalid-utf8", "the bytes are not UTF-8";
    InvalidCharacter = "invalid-character", "a character is not allowed where it stands";
    BidiFormatting = "bidi-formatting", "a bidi formatting character is not allowed";
    InvalidEscape = "invalid-escape", "'%' is not followed by two hexadecimal digits";
    MissingScheme = "missing-scheme", "the scheme is missing";
    InvalidScheme = "invalid-scheme", "the scheme is not valid";
    UnexpectedScheme = "unexpected-scheme", "a relative reference may not have a scheme";
    UnexpectedFragment = "unexpected-fragment", "an absolute IRI may not have a fragment";
    ColonInFirstSegment = "colon-in-first-segment", "':' is in the first segment of a relative path, after no valid scheme";
    InvalidIpLiteral = "invalid-ip-literal", "the host is not a valid IP literal";
    InvalidPort = "invalid-port", "the port is not all digits";
    PortOutOfRange = "port-out-of-range", "the port is above 65535";
    DomainCharacter = "domain-character", "a character is not allowed in a domain name";
    DomainLabel = "domain-label", "a label of the domain name breaks IDNA's rules for Punycode, hyphens, marks, joiners or direction";
    DomainLength = "domain-length", "the domain name or one of its labels is empty or too long";
    MissingHost = "missing-host", "a port or userinfo needs a host";
    DotSegment = "dot-segment", "a path segment would be '.' or '..', which cannot be data";
    NoSuchSegment = "no-such-segment", "the path has no such segment";
    UnknownCharset = "unknown-charset", "the charset is unknown or cannot be used here";
    Undecodable = "undecodable", "the bytes are not valid in the charset";
    Unencodable = "unencodable", "the charset cannot hold the text exactly";
    UnpairedSurrogate = "unpaired-surrogate", "a UTF-16 surrogate has no partner";
    InvalidCharacterReference = "invalid-character-reference", "'&' starts neither a character's numeric reference nor one of XML's five named ones";
    NotLocalFile = "not-local-file", "the reference names no file that a path of this style can reach";
    InvalidFileName = "invalid-file-name", "a file name would hold a NUL or a separator, or name a drive or device";
    UnknownScript = "unknown-script", "the script code is not one of ISO 15924 that Unicode uses";
    InvalidArgument = "invalid-argument", "a rule or an option does not apply to this call";
    BufferTooSmall = "buffer-too-small", "the result does not fit in the buffer";
    UnknownPlace = "unknown-place", "the way from the base to the target depends on the unknown place that they are relative to";
    InvalidUnicodeEscape = "invalid-unicode-escape", "a backslash is not followed by 'u' and four, or 'U' and eight, hexadecimal digits of a character";
    NoRegistrableDomain = "no-registrable-domain", "the name has no registrable domain: it is a public suffix, an IP address or no domain name";
    InvalidTemplate = "invalid-template", "the URI template is not valid";
    InvalidPattern = "invalid-pattern", "a filter's pattern is not a host with an optional scheme, port and path";
    Denied = "denied", "the link matches a pattern that is denied";
    NotAllowed = "not-allowed", "the link matches no pattern that is allowed";
    Doubtful = "doubtful", "programs may disagree on where the link leads";
    InvalidSuffixList = "invalid-suffix-list", "the text is not a whole Public Suffix List";
    NoMatch = "no-match", "the text does not match the template";
}

/// Declares each cause once, with the words that stand for it.
macro_rules! causes {
    ($($(#[$when:meta])? $cause:ident = $message:literal;)*) => {
        /// What is known of an error beyond its kind. It only chooses the wording.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(dead_code, reason = "some belong to a feature")]
        pub(crate) enum Cause {
            $($(#[$when])? $cause,)*
        }

        impl Cause {
            const ALL: &[Self] = &[$($(#[$when])? Self::$cause),*];

            pub(super) const fn message(self) -> &'static str {
                match self {
                    $($(#[$when])? Self::$cause => $message,)*
                }
            }
        }
    };
}

causes! {
    WindowsPath = "this looks like a Windows file name, which from-path converts";
    Wrapped = "the reference is wrapped in marks, which repair removes";
    Zone = "an IPv6 address may not have a zone";
    PortInHost = "the host ends in a port";
    Punycode = "the label starts with 'xn--', but is not the Punycode of a valid label";
    Hyphen = "the label starts or ends with a hyphen, or has two as its third and fourth characters";
    LeadingMark = "the label starts with a combining mark";
    Joiner = "the label has a zero width joiner or non-joiner where no script needs one";
    Direction = "the label breaks the rule for domain names with right-to-left text (RFC 5893)";
    OpaqueBase = "the link has no scheme, and the base has no path that it could be relative to";
    EmptyHost = "the host is empty";
    Ipv4 = "the host ends in a number, but is no IPv4 address";
    OpenExpression = "the expression has no '}'";
    Operator = "this operator is reserved for later versions of URI templates";
    VariableName = "a variable's name is letters, digits, '_' and escapes, with single dots between them";
    AfterVariable = "a variable is followed by ',' or '}', and has at most one of '*' and ':' with a length";
    PrefixLength = "a prefix length is a number from 1 to 9999";
    CompositePrefix = "a prefix length applies to a string, not to a list or a map";
    LostColon = "this looks like a scheme without its colon";
    NoName = "the text has no letter or digit, so it names no host";
    MailAddress = "this looks like a mail address, and not like a link to its host";
    NoHost = "the link has no host";
    DoubtfulHost = "programs may read this host in different ways";
    EscapeInHost = "programs read an escape in a host in different ways; convert the host to Punycode first";
    OlderIdna = "programs that follow IDNA2003 may read this as another host; convert the host to Punycode first";
    DoubtfulPath = "servers read '//', ';', and an escaped '/', '\\' or '%' in a path in different ways";
    EscapedDots = "some programs take this for a dot segment, and others for a name";
    PortZero = "some programs take port 0 for the default port";
    UnknownPort = "a port of this host is denied, and the default port of the scheme is not known";
    PatternHost = "a pattern's host is a name, *.name, .name, *, an IP address, a range, or a class such as @internal";
    PatternRange = "a number after an address and '/' is a prefix length, which must be in range and leave no host bit set";
    PatternPath = "a pattern's path has no query, fragment, '*' or part that servers read in different ways";
    NoList = "the filter has no pattern to allow or to deny, or has refused one";
    SuffixRule = "this is no rule of a Public Suffix List";
    RelativeFileName = "the path is relative, and only an absolute one has a file: IRI";
    OtherCrate = "the other crate refuses this IRI, or would take it for another";
    TargetForm = "a request target is '*', or starts with '/' or with a scheme and '://'";
    TargetFragment = "a request target may not have a fragment";
    Userinfo = "a userinfo is not allowed before this host";
    AfterAuthority = "only a port may follow the host";
    MatchedPrefix = "a prefix length cannot be matched, because the text has only a part of the value";
    AdjacentVariables = "this variable follows another at once, so nothing shows where that one ends";
    TwoWideVariables = "this variable and an earlier one may each take several segments";
    RepeatedVariable = "a variable that is to be matched may stand only once";
    PartOfCharacter = "this variable touches an escape that is only a part of a character";
    VariableKey = "a query is matched by its keys, so a variable must be a value, as in '?key={x}' or '{?key}'";
    MisplacedPair = "'{?x}' must start the query and '{&x}' must be within it, and only '&' or '#' may follow them";
    SecondFragment = "'{#x}' must start the fragment";
    TooManyPairs = "a template that is to be matched may require at most 64 pairs of a query";
    HostOrPath = "this variable could continue the host or start the path; write '/' before it, or leave out the '+'";
    MatchedDots = "a path with a dot segment never matches";
    // Every program with the small archive would hold these words.
    #[cfg(feature = "idna")]
    NoAddress = "the address of a move starts with a scheme, with '//' or with '/'";
    #[cfg(feature = "idna")]
    MoreThanAddress = "the address of a move has no userinfo, query, dot segment or text after '#'";
    #[cfg(feature = "idna")]
    UnlikeAddresses = "both addresses must have a scheme, or both start with '//', or both be absolute paths";
    #[cfg(feature = "idna")]
    OpenNamespace = "the old address ends in '#', so the new one must end in '#' or '/'";
    #[cfg(feature = "idna")]
    MovedDots = "this link is not moved, because a dot segment could take it to the wrong place";
    #[cfg(feature = "idna")]
    MovedFragment = "this link is not moved, because it has a fragment and the new address ends in '#'";
}

/// Why an operation failed, and where.
///
/// ```
/// use iri_core::{ErrorKind, Iri, Part};
///
/// let error = Iri::parse("http://example.org/a b").unwrap_err();
/// assert_eq!((error.kind(), error.part(), error.span()), (ErrorKind::InvalidCharacter, Some(Part::Path), 20..21));
/// assert_eq!(error.to_string(), "U+0020 (space) is not allowed in the path at offset 20");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    pub(super) cause: Option<Cause>,
    part: Option<Part>,
    is_in_base: bool,
    character: Option<char>,
    start: usize,
    end: usize,
}

impl Error {
    /// An error with a span, but no part or character.
    #[inline]
    pub const fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        Self {
            kind,
            cause: None,
            part: None,
            is_in_base: false,
            character: None,
            start: span.start,
            end: span.end,
        }
    }

    /// The same error, in `part`.
    #[must_use]
    #[inline]
    pub const fn with_part(self, part: Part) -> Self {
        Self { part: Some(part), ..self }
    }

    /// The same error, caused by `character`.
    #[must_use]
    #[inline]
    pub const fn with_character(self, character: char) -> Self {
        Self { character: Some(character), ..self }
    }

    /// What went wrong.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The component at fault, if it is one.
    pub const fn part(&self) -> Option<Part> {
        self.part
    }

    /// The character at fault, if it is one.
    pub const fn character(&self) -> Option<char> {
        self.character
    }

    /// Where the fault is, in code units of the text that was given: bytes, or `u16` for UTF-16.
    /// It is empty where something is missing, and where no text is to blame.
    pub const fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether the span is in the base, for a function that takes both a base and a reference as text.
    pub const fn is_in_base(&self) -> bool {
        self.is_in_base
    }

    pub(crate) const fn in_base(self) -> Self {
        Self { is_in_base: true, ..self }
    }

    /// Not for users: the cause as a number, which the C interface carries. Its meaning may change.
    #[doc(hidden)]
    pub fn wording(&self) -> u32 {
        self.cause.map_or(0, |cause| cause as u32 + 1)
    }

    /// Not for users: the inverse of `wording`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_wording(self, number: u32) -> Self {
        Self { cause: Cause::ALL.get((number as usize).wrapping_sub(1)).copied(), ..self }
    }

    pub(crate) const fn because(self, cause: Cause) -> Self {
        Self { cause: Some(cause), ..self }
    }

    /// An error for the character `c` at byte `offset`.
    #[inline]
    pub(crate) const fn at(kind: ErrorKind, offset: usize, c: char) -> Self {
        Self::new(kind, offset..offset + c.len_utf8()).with_character(c)
    }

    /// Translates the span into the text that the failing one was made from.
    pub(crate) fn map_span(self, map: impl FnOnce(Range<usize>) -> Range<usize>) -> Self {
        if matches!(self.kind, ErrorKind::NoMemory | ErrorKind::TooLong) {
            return self;
        }
        let Range { start, end } = map(self.span());
        Self { start, end, ..self }
    }

    /// Translates the span from a slice into the text where that slice starts at `offset`.
    pub(crate) fn shifted(self, offset: usize) -> Self {
        self.map_span(|span| span.start + offset..span.end + offset)
    }
}

impl core::error::Error for Error {}
