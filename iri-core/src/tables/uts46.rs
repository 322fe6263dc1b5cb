//! Domain names by UTS #46, through the `idna` crate, with the checks that it leaves to its caller
//! and errors that say where.

use alloc::borrow::Cow;
use alloc::string::String;

use idna::uts46::{
    AsciiDenyList, ErrorPolicy, Hyphens, ProcessingError, ProcessingSuccess, Uts46, verify_dns_length,
};

use super::mapping::{is_refused, mapped};
use super::unmapped_names::AsciiName;
use super::{appropriate, category, idna2008};
use crate::base::buffer::{Fallible, NO_MEMORY, PutText, Refill};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::fixed::FixedBuffer;
use crate::base::names::{MAX_DNS_LABEL_LEN, PUNYCODE_PREFIX};
use crate::base::offset_in;

/// All ASCII outside `unreserved` and `sub-delims`: mapping must never make a delimiter or an
/// escape. The crate's own list for URLs lets `"`, `{`, `}` and the backtick through.
const DENIED: AsciiDenyList = AsciiDenyList::new(true, "\"#%/:<>?@[\\]^`{|}");

/// No name within the DNS limits takes more bytes than this, once what maps to nothing is gone:
/// 254 characters, each composed of at most four. It bounds the time and memory that `idna` takes.
const MAX_NAME_LEN: usize = 4096;

/// `idna` refuses a longer label beyond ASCII, even to Unicode, since Punycode takes quadratic time.
const MAX_LABEL_CHARS: usize = 1000;

/// The characters that UTS #46 maps to a dot.
pub(crate) const DOTS: [char; 4] = ['.', '\u{3002}', '\u{FF0E}', '\u{FF61}'];

/// What a name is converted for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Dns,
    /// No lengths are checked, but no label may be empty.
    Unicode,
    /// ASCII with labels of any length, which may also hold `"`, `{`, `}` and the backtick.
    Browser,
}

/// The labels of `name` with their offsets.
pub(crate) fn labels(name: &str) -> impl Iterator<Item = (usize, &str)> {
    name.split(DOTS).map(move |label| (offset_in(name, label), label))
}

/// What follows the prefix of a Punycode label.
pub(crate) fn punycode_of(label: &str) -> Option<&str> {
    let (prefix, rest) = label.split_at_checked(PUNYCODE_PREFIX.len())?;
    prefix.eq_ignore_ascii_case(PUNYCODE_PREFIX).then_some(rest)
}

/// A quick test that is true for each name with a Punycode label.
#[inline]
pub(crate) fn may_hold_punycode(name: &str) -> bool {
    name.as_bytes().windows(2).fold(false, |found, pair| found | (pair == b"--"))
}

/// Appends ToASCII of `name`: non-transitional, with hyphens anywhere and DNS lengths checked.
#[inline]
pub(crate) fn put_ascii(out: &mut String, name: &str, idna2008: bool) -> Result {
    let start = out.len();
    if let Some(ascii) = AsciiName::new().of_unmapped(name) {
        out.put(ascii)?;
    } else if !process(out, &bounded(name)?, Goal::Dns)?
        || !fits_dns(&out[start..])
        || hides_prefix(&out[start..])
    {
        return Err(diagnose(name, Goal::Dns));
    }
    if idna2008 { check_idna2008(name) } else { Ok(()) }
}

pub(crate) fn put_ascii_as_browsers(out: &mut String, name: &str) -> Result {
    let start = out.len();
    if process(out, &bounded(name)?, Goal::Browser)? && out.len() > start && !hides_prefix(&out[start..]) {
        Ok(())
    } else {
        Err(diagnose(name, Goal::Browser))
    }
}

/// Holds only for names that pass ToASCII, and for nearly all of those.
pub(crate) fn is_surely_valid(name: &str) -> bool {
    let mut memory = [0; 256];
    let (mut ascii, mut is_valid) = (FixedBuffer::new(&mut memory), false);
    name.len() <= MAX_NAME_LEN
        && ascii.refill(|out| process(out, name, Goal::Dns).map(|verdict| is_valid = verdict)).is_ok()
        && is_valid
        && str::from_utf8(ascii.as_bytes()).is_ok_and(|ascii| fits_dns(ascii) && !hides_prefix(ascii))
}

/// Appends ToUnicode of `name`, which checks no lengths, but refuses empty labels.
pub(crate) fn put_unicode(out: &mut String, name: &str) -> Result {
    let start = out.len();
    let is_valid = process(out, &bounded(name)?, Goal::Unicode)?;
    let unicode = &out[start..];
    let mut labels = unicode.strip_suffix('.').unwrap_or(unicode).split('.');
    if is_valid && labels.all(|label| !label.is_empty() && punycode_of(label).is_none()) {
        Ok(())
    } else {
        Err(diagnose(name, Goal::Unicode))
    }
}

/// Both forms of a name that passes ToASCII. They have the same number of labels as the name.
pub(crate) struct Forms {
    pub(crate) ascii: String,
    pub(crate) unicode: String,
}

/// `None` where ToASCII fails.
pub(crate) fn forms(name: &str) -> Result<Option<Forms>> {
    let mut forms = Forms { ascii: String::new(), unicode: String::new() };
    match put_ascii(&mut forms.ascii, name, false).and_then(|()| put_unicode(&mut forms.unicode, name)) {
        Ok(()) => Ok(Some(forms)),
        Err(error) if error.kind() == ErrorKind::NoMemory => Err(error),
        Err(_) => Ok(None),
    }
}

/// Runs UTS #46, and tells whether the name is valid.
fn process(out: &mut impl PutText, name: &str, goal: Goal) -> Result<bool> {
    let outcome = Uts46::new().process(
        name.as_bytes(),
        if goal == Goal::Browser { AsciiDenyList::URL } else { DENIED },
        Hyphens::Allow,
        ErrorPolicy::FailFast,
        |_, _, _| goal == Goal::Unicode,
        &mut Fallible(out),
        None,
    );
    match outcome {
        Ok(ProcessingSuccess::Passthrough) => out.put(name).map(|()| true),
        Ok(ProcessingSuccess::WroteToSink) => Ok(true),
        Err(ProcessingError::ValidityError) => Ok(false),
        // No piece is longer than a name, so this tells the limit from a lack of memory.
        Err(ProcessingError::SinkError) => out.make_room(MAX_NAME_LEN).and(Err(NO_MEMORY)),
    }
}

/// `name`, or the same name in at most `MAX_NAME_LEN` bytes.
#[inline]
fn bounded(name: &str) -> Result<Cow<'_, str>> {
    if name.len() <= MAX_NAME_LEN {
        return Ok(Cow::Borrowed(name));
    }
    let mut shorter = String::new();
    for c in name.chars().filter(|&c| mapped([c].into_iter()).next().is_some()) {
        shorter.put_char(c)?;
        if shorter.len() > MAX_NAME_LEN {
            return Err(Error::new(ErrorKind::DomainLength, 0..name.len()));
        }
    }
    Ok(Cow::Owned(shorter))
}

/// Whether the name and its labels have the lengths that DNS allows. A root dot may end it.
#[inline]
fn fits_dns(ascii: &str) -> bool {
    // A name no longer than a label can only have an empty one, and that test needs no branch a byte.
    match ascii.as_bytes() {
        name @ [first, ..] if name.len() <= MAX_DNS_LABEL_LEN => {
            !name.windows(2).fold(*first == b'.', |found, pair| found | (pair == b".."))
        }
        _ => verify_dns_length(ascii, true),
    }
}

/// Whether a label still begins with `xn--` once decoded. UTS #46 refuses that, but `idna` 1.1
/// does not when hyphens are allowed.
#[inline]
fn hides_prefix(ascii: &str) -> bool {
    // Punycode keeps ASCII in order, so such a label starts with the prefix twice.
    let may_hide = ascii.as_bytes().windows(8).fold(false, |found, window| found | (window == b"xn--xn--"));
    may_hide
        && ascii.split('.').filter_map(punycode_of).any(|encoded| {
            idna::punycode::decode_to_string(encoded).is_some_and(|label| label.starts_with(PUNYCODE_PREFIX))
        })
}

/// Finds the character or label to blame, since `idna` reports only that something is wrong.
#[cold]
fn diagnose(name: &str, goal: Goal) -> Error {
    let in_ascii = if goal == Goal::Unicode { Goal::Dns } else { goal };
    let is_at_fault = |c| is_refused(c) && !(goal == Goal::Browser && matches!(c, '"' | '{' | '}' | '`'));
    let fault = |text: &str| {
        let mut ascii = String::new();
        let kind = match bounded(text).and_then(|text| process(&mut ascii, &text, in_ascii)) {
            Err(error) => error.kind(),
            Ok(true)
                if (ascii.is_empty() && (goal != Goal::Browser || text.len() == name.len()))
                    || (goal == Goal::Dns && !fits_dns(&ascii)) =>
            {
                ErrorKind::DomainLength
            }
            Ok(true) if !hides_prefix(&ascii) => return None,
            Ok(_) => match text.char_indices().find(|&(_, c)| mapped([c].into_iter()).any(is_at_fault)) {
                Some((at, c)) => return Some(Error::at(ErrorKind::DomainCharacter, at, c)),
                None if text.chars().count() > MAX_LABEL_CHARS => ErrorKind::DomainLength,
                None => return Some(label_error(text)),
            },
        };
        Some(Error::new(kind, 0..text.len()))
    };
    // A label that is valid alone can still break the bidi rule, which a right-to-left sibling brings in.
    let beside_hebrew = |label: &str| {
        let pair =
            String::filled(|pair| pair.put(&bounded(label)?).and_then(|()| pair.put(".\u{5D0}"))).ok()?;
        (process(&mut String::new(), &pair, goal) == Ok(false))
            .then(|| Error::new(ErrorKind::DomainLabel, 0..label.len()).because(Cause::Direction))
    };
    let first = |check: &dyn Fn(&str) -> Option<Error>| {
        labels(name.strip_suffix(DOTS).unwrap_or(name))
            .find_map(|(at, label)| Some(check(label)?.shifted(at)))
    };
    first(&fault)
        .or_else(|| fault(name).filter(|error| error.kind() != ErrorKind::DomainLabel))
        .or_else(|| first(&beside_hebrew))
        .unwrap_or(Error::new(ErrorKind::DomainLabel, 0..name.len()))
}

/// The one rule that `written` breaks. It is a label of bounded length whose characters are all allowed.
fn label_error(written: &str) -> Error {
    let label: String = mapped(written.chars()).collect();
    let is_joiner_astray = |(at, c): (usize, char)| {
        appropriate::is_joiner(c)
            && !appropriate::is_joiner_in_context(
                c,
                label[..at].chars().rev(),
                label[at + c.len_utf8()..].chars(),
            )
    };
    let cause = if punycode_of(&label).is_some() {
        Cause::Punycode
    } else if label.starts_with(category::is_mark) {
        Cause::LeadingMark
    } else if label.char_indices().any(is_joiner_astray) {
        Cause::Joiner
    } else {
        Cause::Direction
    };
    Error::new(ErrorKind::DomainLabel, 0..written.len()).because(cause)
}

/// Holds a name that passes ToASCII against the further rules of IDNA2008.
fn check_idna2008(name: &str) -> Result {
    let unicode = String::filled(|out| put_unicode(out, name))?;
    labels(name).zip(unicode.split('.')).try_for_each(|((at, written), label)| {
        // Mapping or Punycode may hide the character, and then the whole label is the place.
        let whole = at..at + written.len();
        match idna2008::refused_character(label) {
            Some(c) => Err(match written.find(c) {
                Some(offset) => Error::at(ErrorKind::DomainCharacter, at + offset, c),
                None => Error::new(ErrorKind::DomainCharacter, whole).with_character(c),
            }),
            None if idna2008::has_misplaced_hyphen(label) => {
                Err(Error::new(ErrorKind::DomainLabel, whole).because(Cause::Hyphen))
            }
            None => Ok(()),
        }
    })
}

/// A mapped name with each Punycode label decoded, where that gives more than ASCII. Nothing is validated.
#[cfg(any(feature = "lint", feature = "suffixes"))]
pub(crate) fn with_labels_decoded(name: &str) -> Result<String> {
    let mut unicode = String::new();
    for label in name.split('.') {
        // Decoding takes quadratic time.
        let encoded = punycode_of(label).filter(|_| label.len() <= MAX_DNS_LABEL_LEN);
        let decoded = encoded.and_then(idna::punycode::decode_to_string).filter(|label| !label.is_ascii());
        unicode.put(decoded.as_deref().unwrap_or(label)).and_then(|()| unicode.put_char('.'))?;
    }
    unicode.pop();
    Ok(unicode)
}
