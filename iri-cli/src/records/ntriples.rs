//! N-Triples and N-Quads, with triple terms, as dumps really have them.

use std::io::Write;

use iri_core::{Rule, as_utf8, without_turtle_escapes};

use super::record::{Field, Record, Syntax, malformed, past_blanks};
use crate::fault::{Fault, Outcome, put};
use crate::input::line_at;
use crate::item::Spelling;

/// No real triple term is nested so deep.
const MAX_DEPTH: usize = 128;

#[derive(Clone, Copy)]
pub(crate) struct NTriples {
    /// Bad escapes are data to be repaired.
    pub(crate) is_lenient: bool,
    /// The command decodes the escapes itself.
    pub(crate) leaves_escapes: bool,
    /// An IRI that is valid as it is written needs no answer. So many have been passed over.
    pub(crate) passed_over: Option<u64>,
}

/// What may come after a term.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Predicate,
    Object,
    GraphOrDot,
    Dot,
    /// The end of a triple term.
    Close,
}

impl Syntax for NTriples {
    #[inline]
    fn read(&mut self, bytes: &[u8], record: &mut Record) -> Outcome {
        record.end = line_at(bytes, false);
        let line = &bytes[..record.end.start];
        let at = past_blanks(line, 0);
        record.is_data = !matches!(line.get(at), None | Some(b'#')) && !line[at..].starts_with(b"VERSION");
        if !record.is_data {
            return Ok(());
        }
        let mut scanner = Scanner { line, at, fields: &mut record.fields, format: self };
        scanner.triple(Next::GraphOrDot, 0)?;
        if !is_dot(line, scanner.at) && matches!(line.get(scanner.at), Some(b'<' | b'_')) {
            scanner.term(Next::Dot, 0)?;
        }
        if is_dot(line, scanner.at) {
            Ok(())
        } else {
            Err(malformed("expected the '.' that ends the statement", scanner.at))
        }
    }

    fn decode(&mut self, written: &[u8], text: &mut Vec<u8>) -> Outcome<bool> {
        let written = as_utf8(written)?;
        match without_turtle_escapes(written, false) {
            Err(_) if self.is_lenient => {
                put(text, without_turtle_escapes(written, true)?.as_str().as_bytes()).map(|()| false)
            }
            strict => put(text, strict?.as_str().as_bytes()).map(|()| true),
        }
    }

    fn encode(&self, result: &str, _: Option<(&Field, &[u8])>, out: &mut Vec<u8>) -> Outcome {
        if iri_core::split(result, Rule::Any)?.scheme.is_none() {
            let mut fault = Fault::new("missing-scheme", "the scheme is missing, and RDF needs one", 0..0);
            fault.hint = Some("use `iri resolve --base`, or `iri repair --default-scheme`".into());
            return Err(fault);
        }
        for piece in result.as_bytes().split_inclusive(needs_escape) {
            match piece.split_last() {
                Some((last, plain)) if needs_escape(last) => {
                    put(out, plain).map(|()| _ = write!(out, "\\u{last:04X}"))
                }
                _ => put(out, piece),
            }?;
        }
        Ok(())
    }

    fn nothing(&self) -> Option<&'static [u8]> {
        None
    }
}

fn needs_escape(byte: &u8) -> bool {
    matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'^' | b'`' | b'\\')
}

#[inline(always)]
fn is_dot(line: &[u8], at: usize) -> bool {
    line.get(at) == Some(&b'.') && matches!(line.get(past_blanks(line, at + 1)), None | Some(b'#'))
}

struct Scanner<'a> {
    line: &'a [u8],
    /// Past any blanks.
    at: usize,
    fields: &'a mut Vec<Field>,
    format: &'a mut NTriples,
}

impl Scanner<'_> {
    #[inline(always)]
    fn triple(&mut self, after_object: Next, depth: usize) -> Outcome {
        self.term(Next::Predicate, depth)?;
        self.term(Next::Object, depth)?;
        self.term(after_object, depth)
    }

    #[inline(always)]
    fn term(&mut self, next: Next, depth: usize) -> Outcome {
        let (is_predicate, is_object) =
            (next == Next::Object, matches!(next, Next::GraphOrDot | Next::Close));
        let end = match self.line[self.at..] {
            [b'<', b'<', b'(' | b' ' | b'\t' | b'<' | b'_', ..] if !is_predicate => {
                self.triple_term(depth)?
            }
            [b'<', ..] => self.iri(self.at, next)?,
            [b'_', b':', ref label @ ..] if !is_predicate => {
                let label = label.split(|byte| b" \t<>\"#()".contains(byte)).next().unwrap_or(label);
                self.at + 2 + label.iter().rposition(|&byte| byte != b'.').map_or(0, |last| last + 1)
            }
            [b'"', ..] if is_object => self.literal(next)?,
            _ => {
                let term = if is_predicate {
                    "a predicate"
                } else if is_object {
                    "an object"
                } else {
                    "a subject"
                };
                return Err(malformed(format!("expected {term}"), self.at));
            }
        };
        self.at = past_blanks(self.line, end);
        Ok(())
    }

    /// `<<( s p o )>>`, or RDF-star's older `<< s p o >>`.
    #[inline(never)]
    fn triple_term(&mut self, depth: usize) -> Outcome<usize> {
        if depth == MAX_DEPTH {
            return Err(malformed(format!("triple terms are nested more than {MAX_DEPTH} deep"), self.at));
        }
        let close = if self.line[self.at + 2] == b'(' { ")>>" } else { ">>" };
        self.at = past_blanks(self.line, self.at + close.len());
        self.triple(Next::Close, depth + 1)?;
        if self.line[self.at..].starts_with(close.as_bytes()) {
            Ok(self.at + close.len())
        } else {
            Err(malformed(format!("expected '{close}'"), self.at))
        }
    }

    fn literal(&mut self, next: Next) -> Outcome<usize> {
        let (line, mut at) = (self.line, self.at + 1);
        loop {
            let found = line.get(at..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest));
            at += found.ok_or_else(|| malformed("the literal is not closed", self.at))? + 1;
            if line[at - 1] == b'"' {
                break;
            }
            at += 1;
        }
        at = past_blanks(line, at);
        match &line[at..] {
            [b'@', tag @ ..] => Ok(at
                + 1
                + tag
                    .iter()
                    .take_while(|&&byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_'))
                    .count()),
            [b'^', b'^', ..] if line.get(past_blanks(line, at + 2)) == Some(&b'<') => {
                self.iri(past_blanks(line, at + 2), next)
            }
            _ => Ok(at),
        }
    }

    /// A dirty IRI may hold anything, so it ends at the first `>` that the rest of a statement can follow. But it
    /// never swallows another IRI.
    #[inline(always)]
    fn iri(&mut self, open: usize, next: Next) -> Outcome<usize> {
        let close_after = |at: usize| memchr::memchr(b'>', &self.line[at + 1..]).map(|len| at + 1 + len);
        let first = close_after(open).ok_or_else(|| malformed("the IRI has no '>'", open))?;
        let mut end = first;
        while !self.can_follow(end + 1, next) {
            match close_after(end).filter(|&close| !holds_term(&self.line[end..close])) {
                Some(close) => end = close,
                // The fault is in what follows, which will say so.
                None => {
                    end = first;
                    break;
                }
            }
        }
        let (inside, rule) =
            (open + 1..end, iri_core::ParseOptions::new(Rule::Iri).allow_bidi_formatting(true));
        let written = &self.line[inside.clone()];
        match &mut self.format.passed_over {
            Some(count) if iri_core::validate_bytes(written, rule).is_ok() => *count += 1,
            _ => {
                let is_escaped = !self.format.leaves_escapes && memchr::memchr(b'\\', written).is_some();
                self.fields.try_reserve(1).map_err(|_| Fault::no_memory())?;
                self.fields.push(Field {
                    whole: inside.clone(),
                    inside,
                    spelling: if is_escaped { Spelling::Turtle } else { Spelling::Plain },
                });
            }
        }
        Ok(end + 1)
    }

    #[inline(always)]
    fn can_follow(&self, end: usize, next: Next) -> bool {
        let at = past_blanks(self.line, end);
        match (&self.line[at..], next) {
            // Markup within an IRI has a `<` right after a `>`, but no scheme after that.
            ([b'<', rest @ ..], Next::Predicate | Next::Object | Next::GraphOrDot) => {
                at > end || starts_term(rest)
            }
            ([b'_', b':', ..], Next::Object | Next::GraphOrDot) | ([b'"', ..], Next::Object) => true,
            ([b')', b'>', b'>', ..] | [b'>', b'>', ..], Next::Close) => true,
            (_, Next::GraphOrDot | Next::Dot) => is_dot(self.line, at),
            _ => false,
        }
    }
}

/// Whether what follows a `<` is a second one, or has a colon before any delimiter.
fn starts_term(rest: &[u8]) -> bool {
    rest.starts_with(b"<") || rest.iter().find(|byte| b":/<> ".contains(byte)) == Some(&b':')
}

fn holds_term(text: &[u8]) -> bool {
    memchr::memchr_iter(b'<', text).any(|at| {
        matches!(text[..at].last(), Some(b' ' | b'\t' | b'.' | b',' | b';')) && starts_term(&text[at + 1..])
    })
}
