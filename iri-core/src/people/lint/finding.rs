//! What lint reports, and its wording.

use alloc::string::String;
use core::fmt;
use core::ops::Range;

use crate::base::buffer::{Fallible, NO_MEMORY};
use crate::base::error::Result;
use crate::base::message::Named;
use crate::base::{chars, offset_in};

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Worth knowing, and common in honest IRIs.
    Note,
    /// Likely to mislead a person or a program.
    Warning,
    /// Not usable as it is.
    Error,
}

impl Severity {
    /// A stable name for programs: `"note"`, `"warning"` or `"error"`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// Declares each code once: its stable name, its usual severity, and its message, which follows
/// the character's name where the finding has one, and precedes its detail.
macro_rules! lint_codes {
    ($($(#[$doc:meta])* $code:ident = $name:literal, $severity:ident, $message:literal;)*) => {
        /// The kinds of finding. A *piece* is a host label, a part of a path segment between dots,
        /// a query key or value, the userinfo or the fragment.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum LintCode {
            $($(#[$doc])* $code,)*
        }

        impl LintCode {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$code),*];

            /// A stable name for programs, such as `"mixed-script"`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$code => $name,)*
                }
            }

            pub(super) const fn usual_severity(self) -> Severity {
                match self {
                    $(Self::$code => Severity::$severity,)*
                }
            }

            const fn message(self) -> &'static str {
                match self {
                    $(Self::$code => $message,)*
                }
            }
        }
    };
}

lint_codes! {
    /// A raw character that only a LEIRI may hold.
    LeiriOnly = "leiri-only", Error, "may stand raw only in a legacy IRI; percent-encode it";
    /// A character that changes the order in which text is shown.
    BidiFormatting = "bidi-formatting", Warning, "changes the order in which the text is shown; remove it";
    /// A piece with both left-to-right and right-to-left letters.
    BidiMixed = "bidi-mixed", Note, "runs against the direction of the letters before it; keep each piece to one direction";
    /// A right-to-left piece that does not start and end with a right-to-left letter, or a host that such text draws out
    /// of its place.
    BidiBoundary = "bidi-boundary", Note, "is at the edge of right-to-left text, and may be shown elsewhere; start and end the piece with a right-to-left letter";
    /// A control, a space, an unassigned character or another that is drawn as nothing.
    Invisible = "invisible", Warning, "is blank, invisible or unassigned, and easy to miss; remove it unless it is meant";
    /// A zero width joiner or non-joiner where no script needs it.
    JoinerContext = "joiner-context", Warning, "has no effect here and cannot be seen; remove it";
    /// A piece that starts with a combining mark.
    LeadingMark = "leading-mark", Warning, "is a combining mark that will attach to the delimiter before it; give it a letter or remove it";
    /// A character that looks like a delimiter.
    SyntaxLookalike = "syntax-lookalike", Warning, "looks like a delimiter or a space, but is none; use the ASCII character or remove it";
    /// A full-width or half-width form.
    WidthVariant = "width-variant", Note, "is a full-width or half-width variant; use the ordinary form";
    /// A private use or tag character.
    PrivateUse = "private-use", Warning, "has no agreed meaning or shape; replace it";
    /// A piece that is not in Normalization Form C.
    NotNfc = "not-nfc", Warning, "is not in NFC, so text that looks the same will not match; normalize the name to NFC";
    /// A piece that is not in Normalization Form KC.
    NotNfkc = "not-nfkc", Note, "is not in NFKC; prefer that form for new names";
    /// A word or host label that is not *highly restrictive* by UTS #39.
    MixedScript = "mixed-script", Warning, "is in another script than its neighbours; check that it is no look-alike, and keep to one script";
    /// A host label that is not ASCII, but looks it.
    Confusable = "confusable", Warning, "is in a label that looks like ASCII but is not; check the host in Punycode";
    /// A host of http, https, ws, wss or ftp that fails ToASCII.
    InvalidIdna = "invalid-idna", Error, "keeps the host from being a valid domain name, so it cannot be looked up; correct the host";
    /// Escapes that are not UTF-8.
    NotUtf8 = "not-utf8", Note, "these escapes are not UTF-8, so no IRI can show them as characters; use UTF-8 for new names";
    /// `.` or `..` in a reference with a scheme.
    DotSegment = "dot-segment", Note, "some programs remove this dot segment and others keep it; normalize the IRI";
    /// A userinfo that looks like a host name.
    DeceptiveUserinfo = "deceptive-userinfo", Warning, "this looks like a host, but the real one follows the '@'; remove the userinfo";
    /// A `0` or `1` that reads as a letter in the host.
    AsciiLookalike = "ascii-lookalike", Note, "reads as a letter here; check the spelling of the host";
    /// A character of a host that names do not use: one outside UTS #39's identifier profile, punctuation or a symbol.
    RestrictedCharacter = "restricted-character", Warning, "is not used in names, or not under this domain; check the host in Punycode";
    /// A mark, digit or letter of a host that is not where a language would put it.
    MisplacedCharacter = "misplaced-character", Warning, "is out of place in this label, and may pass for another character; check the host in Punycode";
    /// A reference of http, https, ws, wss or ftp that a browser refuses, or for which it finds another host or port.
    BrowserDiffers = "browser-differs", Warning, "a browser";
    /// A `urn:`, `mailto:` or `data:` reference that breaks its scheme's own grammar.
    SchemeSyntax = "scheme-syntax", Warning, "this breaks the scheme's own grammar:";
    /// A userinfo with a password.
    Password = "password", Note, "a password here ends up in logs and histories; pass it another way";
    /// A host that poses as a name that is protected. Only `ProtectedNames` reports it.
    Imitation = "imitation", Warning, "this host looks like";
}

/// Something in a reference that may mislead. `Display` gives a message that says what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(super) code: LintCode,
    pub(super) severity: Severity,
    pub(super) span: Range<usize>,
    pub(super) character: Option<char>,
    /// The end of the message, where that is not the same for the whole code.
    pub(super) detail: String,
}

impl Finding {
    pub(super) const fn new(code: LintCode, span: Range<usize>) -> Self {
        Self { code, severity: code.usual_severity(), span, character: None, detail: String::new() }
    }

    pub(super) fn at(code: LintCode, offset: usize, c: char) -> Self {
        Self { character: Some(c), ..Self::new(code, offset..offset + c.len_utf8()) }
    }

    pub(super) fn with_detail(
        code: LintCode,
        span: Range<usize>,
        detail: fmt::Arguments<'_>,
    ) -> Result<Self> {
        let mut finding = Self::new(code, span);
        fmt::write(&mut Fallible(&mut finding.detail), detail).map(|()| finding).map_err(|_| NO_MEMORY)
    }

    /// What kind of finding this is.
    pub const fn code(&self) -> LintCode {
        self.code
    }

    /// How much it matters. For the codes about direction, that depends on the place.
    pub const fn severity(&self) -> Severity {
        self.severity
    }

    /// The bytes of the given text: all the escapes of an escaped character, and the whole label
    /// for a character behind Punycode.
    pub const fn span(&self) -> Range<usize> {
        self.span.start..self.span.end
    }

    /// The character that it is about, if it is one.
    pub const fn character(&self) -> Option<char> {
        self.character
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.character {
            Some(c) => write!(f, "{} ", Named(c))?,
            None if self.code == LintCode::InvalidIdna && self.span.is_empty() => {
                f.write_str("an empty label ")?
            }
            None if self.code == LintCode::InvalidIdna => f.write_str("this ")?,
            None if self.code == LintCode::BidiBoundary => {
                return f.write_str("right-to-left text draws this host in pieces, or after a number that follows it; check the host in Punycode");
            }
            None => {}
        }
        f.write_str(self.code.message())?;
        if self.detail.is_empty() { Ok(()) } else { write!(f, " {}", self.detail) }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for LintCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Finding {
    pub(super) fn moved(self, to: impl FnOnce(Range<usize>) -> Range<usize>) -> Self {
        Self { span: to(self.span), ..self }
    }

    /// A bidi formatting character that the draft forbids is an error where it stands raw.
    pub(super) fn where_raw(self) -> Self {
        let stands_alone = |c: char| chars::is_bidi_formatting(c) && self.span.len() == c.len_utf8();
        let is_error = self.code == LintCode::BidiFormatting && self.character.is_some_and(stands_alone);
        Self { severity: if is_error { Severity::Error } else { self.severity }, ..self }
    }
}

/// Takes findings whose spans are in the text that was checked.
pub(super) type Sink<'a> = &'a mut dyn FnMut(Finding) -> Result;

/// A sink for the findings in `piece`, which is a slice of `text`.
pub(super) fn within(text: &str, piece: &str, report: Sink<'_>) -> impl FnMut(Finding) -> Result {
    let start = offset_in(text, piece);
    move |finding| report(finding.moved(|span| start + span.start..start + span.end))
}
