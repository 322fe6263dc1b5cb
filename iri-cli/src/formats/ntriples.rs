//! N-Triples and N-Quads, with triple terms, as dumps really have them.

use iri_core::{Rule, as_utf8};

use super::rdf;
use super::sniff::significant_lines;
use crate::fault::{Fault, Outcome, shifted};
use crate::formats::{Escapes, Field, Format, Found, Purpose, ReadOptions, Row, RowKind, Rows, Spelling};
use crate::item::Unescaped;
use crate::text::{line_at, past_blanks};

/// No real triple term is nested so deep.
const MAX_DEPTH: usize = 128;

#[derive(Clone, Copy)]
struct NTriples {
    /// Bad escapes are data to be repaired.
    is_lenient: bool,
    /// The command decodes the escapes itself.
    leaves_escapes: bool,
    /// Literals are items too.
    is_prose: bool,
}

// The roles of fields.
const IRI: u8 = 0;
const LITERAL: u8 = 1;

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

pub(super) static FORMAT: Format = Format {
    name: "ntriples",
    aliases: &["nquads"],
    title: "N-Triples or N-Quads",
    extensions: &["nt", "nq"],
    is_unmistakable,
    is_rdf: true,
    needs_scheme: true,
    ..Format::rows(|options| Ok(Box::new(NTriples::new(options))))
};

impl NTriples {
    fn new(options: &ReadOptions) -> Self {
        Self {
            is_lenient: options.is_lenient || options.escapes == Escapes::Mended,
            leaves_escapes: options.escapes == Escapes::Kept,
            is_prose: options.purpose == Purpose::Search,
        }
    }
}

impl Rows for NTriples {
    fn fork(&self) -> Box<dyn Rows> {
        Box::new(*self)
    }

    fn read(&mut self, bytes: &[u8], row: &mut Row) -> Outcome {
        row.end = line_at(bytes, false);
        let line = &bytes[..row.end.start];
        let at = past_blanks(line, 0);
        if matches!(line.get(at), None | Some(b'#')) || is_version(&line[at..]) {
            row.kind = RowKind::Filler;
            return Ok(());
        }
        let mut scanner = Scanner {
            line,
            at,
            found: &mut row.found,
            leaves_escapes: self.leaves_escapes,
            is_prose: self.is_prose,
        };
        scanner.triple(Next::GraphOrDot, 0)?;
        if !is_dot(line, scanner.at) && matches!(line.get(scanner.at), Some(b'<' | b'_')) {
            scanner.term(Next::Dot, 0)?;
        }
        if is_dot(line, scanner.at) {
            Ok(())
        } else {
            Err(Fault::malformed("expected the '.' that ends the statement", scanner.at))
        }
    }
}

impl Spelling for NTriples {
    fn decode(&self, field: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        if field.role == LITERAL {
            return rdf::unescape_literal(written, text).map(|()| true);
        }
        rdf::unescape_iri(written, self.is_lenient, text)
    }

    fn encode(&self, result: &str, _: &Field, _: &[u8], out: &mut Vec<u8>) -> Outcome {
        if iri_core::split(result, Rule::Any)?.scheme.is_none() {
            let mut fault = Fault::new("missing-scheme", "the scheme is missing, and RDF needs one", 0..0);
            fault.hint = Some("use `iri resolve --base`, or --default-scheme".into());
            return Err(fault);
        }
        rdf::put_iri(out, result)
    }
}

/// One bad line may come first, so most of the first few lines decide too.
fn is_unmistakable(head: &[u8]) -> bool {
    let verdicts: Vec<_> =
        significant_lines(head).filter(|line| !is_version(line)).take(9).map(is_statement).collect();
    verdicts.first() == Some(&true)
        || 2 * verdicts.iter().filter(|&&verdict| verdict).count() > verdicts.len()
}

/// The last line of a long head may be cut short.
pub(super) fn has_only_statements(head: &[u8]) -> bool {
    let lines: Vec<_> = significant_lines(head).filter(|line| !is_version(line)).collect();
    !lines.is_empty() && lines[..lines.len().max(2) - 1].iter().all(|line| is_statement(line))
}

fn is_statement(line: &[u8]) -> bool {
    NTriples { is_lenient: true, leaves_escapes: true, is_prose: true }
        .read(line, &mut Row::default())
        .is_ok()
}

/// Whether all of `line` is the directive `VERSION`, with its string and maybe a comment.
#[inline(always)]
fn is_version(line: &[u8]) -> bool {
    let Some([b'"', rest @ ..]) = line.strip_prefix(b"VERSION").map(<[u8]>::trim_ascii_start) else {
        return false;
    };
    matches!(rdf::next_quote(rest, 0, b'"'), Ok(Some(close)) if matches!(rest[close + 1..].trim_ascii_start(), [] | [b'#', ..]))
}

#[inline(always)]
fn is_dot(line: &[u8], at: usize) -> bool {
    line.get(at) == Some(&b'.') && matches!(line.get(past_blanks(line, at + 1)), None | Some(b'#'))
}

struct Scanner<'a> {
    line: &'a [u8],
    /// Past any blanks.
    at: usize,
    found: &'a mut Found,
    leaves_escapes: bool,
    is_prose: bool,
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
            [b'_', b':', ..] if !is_predicate => rdf::blank_node_end(self.line, self.at, false)?,
            [b'"', ..] if is_object => self.literal(next)?,
            _ => {
                let term = if is_predicate {
                    "a predicate"
                } else if is_object {
                    "an object"
                } else {
                    "a subject"
                };
                return Err(Fault::malformed(format!("expected {term}"), self.at));
            }
        };
        self.at = past_blanks(self.line, end);
        Ok(())
    }

    /// `<<( s p o )>>`, or RDF-star's older `<< s p o >>`.
    #[inline(never)]
    fn triple_term(&mut self, depth: usize) -> Outcome<usize> {
        if depth == MAX_DEPTH {
            return Err(Fault::malformed(
                format!("triple terms are nested more than {MAX_DEPTH} deep"),
                self.at,
            ));
        }
        let close = if self.line[self.at + 2] == b'(' { ")>>" } else { ">>" };
        self.at = past_blanks(self.line, self.at + close.len());
        self.triple(Next::Close, depth + 1)?;
        if self.line[self.at..].starts_with(close.as_bytes()) {
            Ok(self.at + close.len())
        } else {
            Err(Fault::malformed(format!("expected '{close}'"), self.at))
        }
    }

    fn literal(&mut self, next: Next) -> Outcome<usize> {
        let (line, start) = (self.line, self.at + 1);
        let close = rdf::next_quote(line, start, b'"')?
            .ok_or_else(|| Fault::malformed("the literal is not closed", self.at))?;
        if self.is_prose {
            self.found.add(Field {
                whole: start..close,
                inside: start..close,
                needs_decoding: true,
                role: LITERAL,
            })?;
        } else {
            as_utf8(&line[start..close])
                .map_err(|error| Box::<Fault>::from(error).with_span(|span| shifted(span, start)))?;
        }
        let at = past_blanks(line, close + 1);
        match &line[at..] {
            [b'@', ..] => rdf::language_end(line, at),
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
        let unclosed = || Fault::malformed("the IRI has no '>'", open);
        let special =
            memchr::memchr3(b'>', b'<', b'\\', &self.line[open + 1..]).ok_or_else(unclosed)? + open + 1;
        let first =
            if self.line[special] == b'>' { special } else { close_after(special).ok_or_else(unclosed)? };
        if first > special && self.holds_term(open + 1..first) {
            return Err(unclosed());
        }
        let mut end = first;
        while !self.can_follow(end + 1, next) {
            let rest = &self.line[end + 1..];
            let is_over = matches!(rest, [b' ' | b'\t', b'#', ..]) || rdf::lacks_opener(rest);
            match close_after(end)
                .filter(|_| !is_over)
                .filter(|&close| rdf::swallowed_term(&self.line[end..close]).is_none())
            {
                Some(close) => end = close,
                // The fault is in what follows, which will say so.
                None => {
                    end = first;
                    break;
                }
            }
        }
        let inside = open + 1..end;
        if end > special && rdf::ends_within_term(&self.line[inside.clone()]) {
            return Err(unclosed());
        }
        let has_escapes = end > special && !self.leaves_escapes && self.line[special..end].contains(&b'\\');
        self.found.add(Field { whole: inside.clone(), inside, needs_decoding: has_escapes, role: IRI })?;
        Ok(end + 1)
    }

    /// Whether an IRI that lacks its `>` runs into the next IRI, through a literal to its datatype, or into a comment.
    #[cold]
    fn holds_term(&self, span: std::ops::Range<usize>) -> bool {
        let text = &self.line[span];
        rdf::swallowed_term(text).is_some()
            || ["\"^^<", " . #"].iter().any(|mark| memchr::memmem::find(text, mark.as_bytes()).is_some())
    }

    #[inline(always)]
    fn can_follow(&self, end: usize, next: Next) -> bool {
        let at = past_blanks(self.line, end);
        match (&self.line[at..], next) {
            // Markup within an IRI has a `<` right after a `>`, but no scheme after that.
            ([b'<', rest @ ..], Next::Predicate | Next::Object | Next::GraphOrDot) => {
                at > end || rdf::starts_term(rest)
            }
            ([b'_', b':', ..], Next::Object | Next::GraphOrDot) | ([b'"', ..], Next::Object) => true,
            ([b')', b'>', b'>', ..] | [b'>', b'>', ..], Next::Close) => true,
            (_, Next::GraphOrDot | Next::Dot) => is_dot(self.line, at),
            _ => false,
        }
    }
}
