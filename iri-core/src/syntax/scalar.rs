//! The reference parser: one component after another, with the exact place of every error.

use core::hint::select_unpredictable;

use super::host;
use super::layout::Layout;
use super::rule::{ParseOptions, Rule};
use crate::base::buffer::check_len;
use crate::base::chars::{self, ByteSet, COMMON_UTF8};
use crate::base::drive;
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::escapes::{self, ESCAPE_LEN};
use crate::base::part::Part;
use crate::scan::portable::run_end;

/// A stretch of the grammar: the bytes that pass without a closer look, and those that end it.
struct Stretch {
    part: Part,
    in_uri: ByteSet,
    in_iri: ByteSet,
    enders: ByteSet,
}

impl Stretch {
    const fn new(part: Part, ascii: ByteSet, enders: &[u8]) -> Self {
        Self { part, in_uri: ascii, in_iri: ascii.union(COMMON_UTF8), enders: ByteSet::of(enders) }
    }
}

static USERINFO: Stretch = Stretch::new(Part::Userinfo, chars::USERINFO, b"@");
static REG_NAME: Stretch = Stretch::new(Part::Host, chars::REG_NAME, b":/?#");
static FIRST_SEGMENT: Stretch = Stretch::new(Part::Path, chars::FIRST_SEGMENT, b":/?#");
static PATH: Stretch = Stretch::new(Part::Path, chars::PATH, b"?#");
static QUERY: Stretch = Stretch::new(Part::Query, chars::QUERY, b"#");
static FRAGMENT: Stretch = Stretch::new(Part::Fragment, chars::QUERY, b"");
static BEFORE_AT_SIGN: ByteSet = ByteSet::of(b"@/?#").complement();

#[inline]
pub(crate) fn parse(text: &str, options: ParseOptions) -> Result<Layout> {
    check_len(text.len())?;
    Parser { text, options }.reference().map_err(|error| with_guess(error, text.as_bytes()))
}

/// Checks the authority at `start`, and gives the start and end of its host, and its own end.
pub(super) fn authority(text: &str, start: usize, options: ParseOptions) -> Result<[usize; 3]> {
    Parser { text, options }.full_authority(start, start)
}

/// Gives the error of [`parse`] if the character at `at` is bad, where all before it is valid and has that layout.
#[inline]
pub(super) fn check_at(text: &str, options: ParseOptions, layout: &Layout, at: usize) -> Result {
    // A bracket starts an IP literal.
    if at < layout.host_start() || (text.as_bytes()[at] == b'[' && at == layout.host_start()) {
        return Ok(());
    }
    let edges_passed = usize::from(at >= layout.path_start())
        + usize::from(at > layout.path_end())
        + usize::from(at > layout.query_end());
    let part = [Part::Host, Part::Path, Part::Query, Part::Fragment][edges_passed];
    let checked = match text.as_bytes()[at] {
        // The kernel has passed all sound escapes, and only a LEIRI allows more ASCII.
        byte @ ..0x80 if !options.rule.is_leiri() => Err(bad_character(at, byte.into(), part)),
        _ => Parser { text, options }.unusual(at, part).map(drop),
    };
    checked.map_err(|error| with_guess(error, text.as_bytes()))
}

#[inline(always)]
fn bad_character(at: usize, c: char, part: Part) -> Error {
    let kind = select_unpredictable(c == '%', ErrorKind::InvalidEscape, ErrorKind::InvalidCharacter);
    Error::at(kind, at, c).with_part(part)
}

/// Says what the text seems to be instead, since escaping its first bad character would not help.
#[inline(always)]
fn with_guess(error: Error, text: &[u8]) -> Error {
    match text {
        [_, _, b'\\', ..] if drive::starts_file_name(text) => error.because(Cause::WindowsPath),
        [b'\\', b'\\', ..] | [b'.', b'\\', ..] | [b'.', b'.', b'\\', ..] => error.because(Cause::WindowsPath),
        [b'<', .., b'>'] | [b'"', .., b'"'] if error.span().start == 0 => error.because(Cause::Wrapped),
        _ => error,
    }
}

/// The offset after the colon of the scheme that `bytes` starts with, or 0.
#[inline(always)]
pub(crate) fn scheme_end(bytes: &[u8]) -> usize {
    let end = run_end(bytes, 0, &chars::SCHEME);
    if bytes.get(end) == Some(&b':') && bytes[0].is_ascii_alphabetic() { end + 1 } else { 0 }
}

/// Checks that all of `text` is a scheme.
pub(crate) fn check_scheme(text: &str) -> Result {
    let fits = |at, c: char| if at == 0 { c.is_ascii_alphabetic() } else { chars::SCHEME.contains_ascii(c) };
    let error = match text.char_indices().find(|&(at, c)| !fits(at, c)) {
        Some((at, c)) => Error::at(ErrorKind::InvalidScheme, at, c),
        None if text.is_empty() => Error::new(ErrorKind::InvalidScheme, 0..0),
        None => return Ok(()),
    };
    Err(error.with_part(Part::Scheme))
}

/// Checks that all of `text` is a port.
pub(crate) fn check_port(text: &str) -> Result {
    match text.char_indices().find(|(_, c)| !c.is_ascii_digit()) {
        Some((at, c)) => Err(Error::at(ErrorKind::InvalidPort, at, c).with_part(Part::Port)),
        None => Ok(()),
    }
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    text: &'a str,
    options: ParseOptions,
}

impl Parser<'_> {
    #[inline(always)]
    fn byte(self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    #[inline(always)]
    fn reference(self) -> Result<Layout> {
        let (bytes, rule) = (self.text.as_bytes(), self.options.rule);
        let scheme_end = scheme_end(bytes);
        if scheme_end == 0 && rule.needs_scheme() {
            return Err(self.missing_scheme());
        }
        if scheme_end > 0 && rule == Rule::RelativeRef {
            return Err(Error::new(ErrorKind::UnexpectedScheme, 0..scheme_end).with_part(Part::Scheme));
        }
        let has_authority = bytes[scheme_end..].starts_with(b"//");
        let [host_start, host_end, path_start] =
            if has_authority { self.authority(scheme_end + 2)? } else { [scheme_end; 3] };

        let checked = if path_start == 0 { self.first_segment()? } else { path_start };
        let path_end = self.stretch(checked, &PATH)?;
        let query_end =
            if self.byte(path_end) == Some(b'?') { self.stretch(path_end + 1, &QUERY)? } else { path_end };
        if query_end < bytes.len() {
            if rule == Rule::AbsoluteIri {
                return Err(
                    Error::at(ErrorKind::UnexpectedFragment, query_end, '#').with_part(Part::Fragment)
                );
            }
            self.stretch(query_end + 1, &FRAGMENT)?;
        }
        Ok(Layout::new([scheme_end, host_start, host_end, path_start, path_end, query_end]))
    }

    /// Blames the scheme's first bad character where a scheme seems to be meant.
    #[cold]
    fn missing_scheme(self) -> Error {
        let meant = self.text.find([':', '/', '?', '#']).filter(|&at| at > 0 && self.byte(at) == Some(b':'));
        meant
            .and_then(|colon| check_scheme(&self.text[..colon]).err())
            .unwrap_or(Error::new(ErrorKind::MissingScheme, 0..0).with_part(Part::Scheme))
    }

    fn first_segment(self) -> Result<usize> {
        let end = self.stretch(0, &FIRST_SEGMENT)?;
        match self.byte(end) {
            Some(b':') => Err(Error::at(ErrorKind::ColonInFirstSegment, end, ':').with_part(Part::Path)),
            _ => Ok(end),
        }
    }

    /// The host's start and end, and the authority's end.
    #[inline(always)]
    fn authority(self, start: usize) -> Result<[usize; 3]> {
        let common_end = self.common_end(start, &REG_NAME);
        if self.ends_authority(common_end) {
            Ok([start, common_end, common_end])
        } else {
            self.full_authority(start, common_end)
        }
    }

    #[inline(always)]
    fn ends_authority(self, at: usize) -> bool {
        matches!(self.byte(at), None | Some(b'/' | b'?' | b'#'))
    }

    /// `common_end` ends a run from `start` that may stand in a userinfo and in a host alike.
    fn full_authority(self, start: usize, common_end: usize) -> Result<[usize; 3]> {
        let bytes = self.text.as_bytes();
        let has_userinfo = self.byte(run_end(bytes, common_end, &BEFORE_AT_SIGN)) == Some(b'@');
        let host_start = if has_userinfo { self.stretch(common_end, &USERINFO)? + 1 } else { start };
        let host_end = if self.byte(host_start) == Some(b'[') {
            let len = host::ip_literal_len(&bytes[host_start..]);
            host_start
                + len.ok_or_else(|| host::ip_literal_error(&self.text[host_start..]).shifted(host_start))?
        } else {
            self.stretch(host_start.max(common_end), &REG_NAME)?
        };
        let (end, kind, part) = match self.byte(host_end) {
            Some(b':') => (run_end(bytes, host_end + 1, &chars::DIGIT), ErrorKind::InvalidPort, Part::Port),
            _ => (host_end, ErrorKind::InvalidCharacter, Part::Host),
        };
        match self.text[end..].chars().next() {
            Some(c) if !self.ends_authority(end) => Err(Error::at(kind, end, c).with_part(part)),
            _ => Ok([host_start, host_end, end]),
        }
    }

    #[inline(always)]
    fn common_end(self, at: usize, stretch: &Stretch) -> usize {
        run_end(
            self.text.as_bytes(),
            at,
            if self.options.rule.is_uri() { &stretch.in_uri } else { &stretch.in_iri },
        )
    }

    /// Checks `stretch` from `at`, and gives its end.
    #[inline(always)]
    fn stretch(self, mut at: usize, stretch: &Stretch) -> Result<usize> {
        loop {
            at = self.common_end(at, stretch);
            match self.byte(at) {
                Some(byte) if !stretch.enders.contains(byte) => at = self.unusual(at, stretch.part)?,
                _ => return Ok(at),
            }
        }
    }

    /// Checks the escapes or the character at `at`, and gives the offset after that.
    #[inline(always)]
    fn unusual(self, at: usize, part: Part) -> Result<usize> {
        let mut end = at;
        while escapes::byte_at(self.text.as_bytes(), end).is_some() {
            end += ESCAPE_LEN;
        }
        let Some(c) = self.text[at..].chars().next().filter(|_| end == at) else { return Ok(end) };
        let ParseOptions { rule, allow_bidi_formatting } = self.options;
        let allowed = if rule.is_leiri() {
            chars::is_leiri_ucschar(c)
        } else {
            !rule.is_uri()
                && (chars::is_international(c, part)
                    || (allow_bidi_formatting && chars::is_bidi_formatting(c)))
        };
        if allowed {
            Ok(at + c.len_utf8())
        } else if chars::is_bidi_formatting(c) && !rule.is_uri() {
            Err(Error::at(ErrorKind::BidiFormatting, at, c).with_part(part))
        } else {
            Err(bad_character(at, c, part))
        }
    }
}
