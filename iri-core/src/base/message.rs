//! How errors and characters are put into words.

use core::fmt;

use super::chars;
use super::error::{Cause, Error, ErrorKind};
use super::part::Part;

/// A character as a message names it. Only what is safe to print appears as itself.
pub(crate) struct Named(pub(crate) char);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let c = self.0;
        let code = u32::from(c);
        let name = match c {
            '\t' => "tab",
            '\n' => "line feed",
            '\r' => "carriage return",
            ' ' => "space",
            '\u{A0}' => "no-break space",
            '\u{AD}' => "soft hyphen",
            '\u{61C}' => "Arabic letter mark",
            '\u{115F}' | '\u{1160}' | '\u{3164}' | '\u{FFA0}' => "Hangul filler",
            '\u{200B}' => "zero width space",
            '\u{200C}' => "zero width non-joiner",
            '\u{200D}' => "zero width joiner",
            '\u{200E}' => "left-to-right mark",
            '\u{200F}' => "right-to-left mark",
            '\u{202A}' => "left-to-right embedding",
            '\u{202B}' => "right-to-left embedding",
            '\u{202C}' => "pop directional formatting",
            '\u{202D}' => "left-to-right override",
            '\u{202E}' => "right-to-left override",
            '\u{2066}'..='\u{2069}' => "directional isolate",
            '\u{3000}' => "ideographic space",
            '\u{FEFF}' => "byte-order mark",
            '\u{FFFD}' => "replacement character",
            '\u{E0000}'..='\u{E0FFF}' => "tag or variation selector",
            _ if c.is_control() => "control character",
            _ if chars::is_iprivate(c) => "private use",
            _ if c.is_ascii() || c.is_alphanumeric() => return write!(f, "'{c}' (U+{code:04X})"),
            _ => return write!(f, "U+{code:04X}"),
        };
        write!(f, "U+{code:04X} ({name})")
    }
}

struct Message(Error);

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.cause {
            None => self.by_kind(f),
            Some(guess @ (Cause::WindowsPath | Cause::Wrapped)) => {
                self.by_kind(f)?;
                write!(f, " ({})", guess.message())
            }
            Some(cause) => f.write_str(cause.message()),
        }
    }
}

impl Message {
    fn by_kind(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use ErrorKind::*;
        let error = &self.0;
        let description = error.kind().description();
        match (error.kind(), error.character().map(Named), error.part()) {
            (InvalidCharacter | BidiFormatting | InvalidPort, Some(c), Some(part)) => {
                write!(f, "{c} is not allowed in the {part}")
            }
            (InvalidScheme, Some(c), _) if chars::SCHEME.contains_ascii(c.0) => {
                write!(f, "{c} is not allowed at the start of the scheme")
            }
            (InvalidScheme, Some(c), _) => write!(f, "{c} is not allowed in the scheme"),
            (InvalidIpLiteral, Some(c), _) => write!(f, "{c} is not allowed in the host's IP literal"),
            (InvalidEscape, _, Some(part)) => {
                write!(f, "'%' in the {part} is not followed by two hexadecimal digits")
            }
            (DomainCharacter, Some(c), Some(part)) => {
                write!(f, "{c} in the {part} is not allowed in a domain name")
            }
            (DomainCharacter, Some(c), None) => write!(f, "{c} is not allowed in a domain name"),
            (InvalidTemplate, Some(c), _) => {
                write!(f, "{c} is not allowed outside an expression of a template")
            }
            (Unencodable, Some(c), _) => write!(f, "the charset lacks {c}"),
            (InvalidFileName, Some(c), _) => write!(f, "{c} is not allowed in a file name"),
            (NotLocalFile, _, Some(Part::Scheme)) => f.write_str("the scheme is not 'file'"),
            (NotLocalFile, _, Some(part)) => {
                write!(f, "a file name of this style cannot express this {part}")
            }
            _ => f.write_str(description),
        }
    }
}

impl Error {
    /// The cause in words, without the offset that `Display` adds.
    pub fn message(&self) -> impl fmt::Display + use<> {
        Message(*self)
    }

    /// What a person can do about it, where there is something to say.
    pub fn hint(&self) -> Option<&'static str> {
        Some(match self.cause {
            Some(Cause::WindowsPath) => "convert a file name with from-path, in Windows style",
            Some(Cause::Wrapped) => "leave the marks out, or let repair remove them",
            Some(Cause::Zone) => {
                "a zone means something on one machine only; leave out the '%' and what follows it"
            }
            Some(Cause::PortInHost) => {
                "set the port by itself, or set the authority; an IPv6 address needs brackets"
            }
            Some(Cause::Direction) => {
                "in such a name each label starts with a letter, ends with a letter or digit, and keeps to one direction"
            }
            Some(Cause::LostColon) => "write '://' after a scheme",
            Some(Cause::NoName) => "leave out a text that only stands for a missing link",
            Some(Cause::MailAddress) => {
                "put 'mailto:' before a mail address, or the scheme before a link with a user"
            }
            Some(
                Cause::EmptyHost | Cause::Ipv4 | Cause::TargetForm | Cause::Userinfo | Cause::AfterAuthority,
            ) => return None,
            #[cfg(feature = "idna")]
            Some(Cause::MovedDots | Cause::MovedFragment) => "write the link's new address yourself",
            _ => return self.hint_by_kind(),
        })
    }

    fn hint_by_kind(&self) -> Option<&'static str> {
        use ErrorKind::*;
        Some(match (self.kind(), self.character(), self.part()) {
            (InvalidCharacter, Some(' '), _) => "write a space as %20",
            (InvalidCharacter, Some('#'), _) => "only one '#' may stand raw; write the others as %23",
            (InvalidCharacter, Some('@'), _) => "write an '@' that belongs to the userinfo as %40",
            (InvalidCharacter, Some('[' | ']'), _) => {
                "brackets only enclose an IP address; write %5B and %5D"
            }
            (InvalidCharacter, Some('\\'), Some(Part::Userinfo | Part::Host | Part::Authority)) => {
                "browsers read a backslash as '/', and may see another host; write '/' or %5C"
            }
            (InvalidCharacter, Some(c), _) if chars::is_ucschar(c) => {
                "a URI holds ASCII only; convert the IRI to a URI"
            }
            (InvalidCharacter, ..) => "percent-encode the character's UTF-8 bytes",
            (BidiFormatting, ..) => {
                "it changes the order in which the text is shown; remove or percent-encode it"
            }
            (InvalidEscape, ..) => "write a percent sign as %25",
            (MissingScheme, ..) => "start with a scheme, such as 'https://'",
            (InvalidScheme, ..) => "a scheme is an ASCII letter, then letters, digits, '+', '-' or '.'",
            (ColonInFirstSegment, ..) => "mend the scheme, or put './' before a relative path",
            (InvalidIpLiteral, ..) => {
                "brackets enclose an IPv6 address without a zone, such as [2001:db8::1]"
            }
            (InvalidPort, ..) => "only digits follow the host's ':'; an IPv6 address needs brackets",
            (DomainLength, ..) => "in ASCII form, a label has 1 to 63 characters and a name at most 253",
            (DomainCharacter | DomainLabel, _, Some(Part::Host)) => {
                "correct the host, or if it is not meant for DNS, convert it without Punycode"
            }
            (UnknownPlace, ..) => "resolve both against an IRI first",
            (InvalidUnicodeEscape, ..) => {
                "write a backslash as %5C, and a character above U+FFFF as one \\U escape"
            }
            (MissingHost, ..) => "set the host first",
            (UnknownCharset, ..) => "use a label of the WHATWG Encoding Standard, such as 'shift_jis'",
            (InvalidCharacterReference, ..) => "write an ampersand as &amp;",
            (UnknownScript, ..) => "use four-letter codes, such as 'Latn,Cyrl'",
            _ => return None,
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = self.span();
        self.message().fmt(f)?;
        if span.end > 0 { write!(f, " at offset {}", span.start) } else { Ok(()) }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
