//! Reading a template (RFC 6570 section 2).

use core::ops::Range;

use crate::base::chars::{self, ByteSet};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::escapes::{self, ESCAPE_LEN};

/// A row of the table in appendix A.
pub(super) struct Operator {
    pub(super) first: &'static str,
    pub(super) separator: &'static str,
    /// A value follows its name. This stands between them if it is empty.
    pub(super) if_empty: Option<&'static str>,
    pub(super) allows_reserved: bool,
}

pub(super) struct Variable<'t> {
    pub(super) name: &'t str,
    /// So many characters, and where the template says so.
    pub(super) prefix: Option<(usize, Range<usize>)>,
    pub(super) is_exploded: bool,
    pub(super) is_last: bool,
}

pub(super) enum Piece<'t> {
    /// It may stand in a URI as it is.
    Literal(&'t str),
    BeyondAscii(char),
    /// Its variables are to be read next.
    Expression(&'static Operator),
}

pub(super) struct Reader<'t> {
    text: &'t str,
    at: usize,
    /// The last `{`.
    open: usize,
}

impl<'t> Reader<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, at: 0, open: 0 }
    }

    #[inline]
    pub(super) fn piece(&mut self) -> Result<Option<Piece<'t>>> {
        // The apostrophe is among these by erratum 6937.
        static LITERAL: ByteSet = chars::URI.without(b"%");
        let literal = self.run(&LITERAL);
        if !literal.is_empty() {
            return Ok(Some(Piece::Literal(literal)));
        }
        let Some(c) = self.text[self.at..].chars().next() else { return Ok(None) };
        (self.open, self.at) = (self.at, self.at + c.len_utf8());
        match c {
            '{' => self.operator().map(Piece::Expression),
            '%' => Err(Error::at(ErrorKind::InvalidEscape, self.open, c)),
            _ if chars::is_ucschar(c) || chars::is_iprivate(c) => Ok(Piece::BeyondAscii(c)),
            _ => Err(Error::at(ErrorKind::InvalidTemplate, self.open, c)),
        }
        .map(Some)
    }

    #[inline]
    fn operator(&mut self) -> Result<&'static Operator> {
        const fn row(
            first: &'static str,
            separator: &'static str,
            if_empty: Option<&'static str>,
            allows_reserved: bool,
        ) -> Operator {
            Operator { first, separator, if_empty, allows_reserved }
        }
        let operator = match self.text.as_bytes().get(self.at) {
            Some(b'+') => &const { row("", ",", None, true) },
            Some(b'#') => &const { row("#", ",", None, true) },
            Some(b'.') => &const { row(".", ".", None, false) },
            Some(b'/') => &const { row("/", "/", None, false) },
            Some(b';') => &const { row(";", ";", Some(""), false) },
            Some(b'?') => &const { row("?", "&", Some("="), false) },
            Some(b'&') => &const { row("&", "&", Some("="), false) },
            Some(b'=' | b',' | b'!' | b'@' | b'|') => return Err(self.fault(Cause::Operator)),
            _ => return Ok(&const { row("", ",", None, false) }),
        };
        self.at += 1;
        Ok(operator)
    }

    #[inline]
    pub(super) fn variable(&mut self) -> Result<Variable<'t>> {
        static NAME: ByteSet = chars::ALPHANUMERIC.with(b"_");
        let start = self.at;
        loop {
            if self.run(&NAME).is_empty() {
                return Err(self.fault(Cause::VariableName));
            }
            if !self.take(b'.') {
                break;
            }
        }
        let name = &self.text[start..self.at];
        let prefix = if self.take(b':') { Some(self.prefix()?) } else { None };
        let is_exploded = prefix.is_none() && self.take(b'*');
        let is_last = self.take(b'}');
        if is_last || self.take(b',') {
            return Ok(Variable { name, prefix, is_exploded, is_last });
        }
        Err(self.fault(if prefix.is_some() || is_exploded {
            Cause::AfterVariable
        } else {
            Cause::VariableName
        }))
    }

    fn prefix(&mut self) -> Result<(usize, Range<usize>)> {
        let span = self.at..self.at + self.text[self.at..].bytes().take_while(u8::is_ascii_digit).count();
        let digits = &self.text[span.clone()];
        self.at = span.end;
        match digits.parse() {
            Ok(len @ ..10_000) if !digits.starts_with('0') => Ok((len, span)),
            _ => Err(Error::new(ErrorKind::InvalidTemplate, span).because(Cause::PrefixLength)),
        }
    }

    /// Takes members of `set`, and escapes.
    #[inline(always)]
    fn run(&mut self, set: &ByteSet) -> &'t str {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        loop {
            self.at += bytes[self.at..].iter().take_while(|&&byte| set.contains(byte)).count();
            if escapes::byte_at(bytes, self.at).is_none() {
                return &self.text[start..self.at];
            }
            self.at += ESCAPE_LEN;
        }
    }

    #[inline(always)]
    fn take(&mut self, byte: u8) -> bool {
        let is_next = self.text.as_bytes().get(self.at) == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// An error for the next character of an expression, or for its `{` where there is none.
    #[cold]
    fn fault(&self, cause: Cause) -> Error {
        match self.text[self.at..].chars().next() {
            Some(c) => Error::at(ErrorKind::InvalidTemplate, self.at, c).because(cause),
            None => Error::at(ErrorKind::InvalidTemplate, self.open, '{').because(Cause::OpenExpression),
        }
    }
}
