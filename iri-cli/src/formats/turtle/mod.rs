//! Turtle and TriG, 1.1 and 1.2, with dirty IRIs.

mod line;
mod names;
mod recovery;
mod statement;
mod tokens;

use std::ops::Range;

use iri_core::as_utf8;
use names::Names;
use recovery::{Damage, Unknown};
use statement::{Parser, Statement};

use super::rdf;
use super::sniff::significant_lines;
use crate::fault::{Fault, Outcome, put_all, shifted};
use crate::formats::{
    Declared, Document, Escapes, Field, Format, Found, Purpose, ReadOptions, Section, SectionKind, Spelling,
    Window,
};
use crate::item::{Context, Unescaped};
use crate::text::{line_at, past_blanks};

// The roles of fields.
const IRI: u8 = 0;
const NAME: u8 = 1;
const BASE: u8 = 2;
const LITERAL: u8 = 3;

const IN_DOUBT: &str = "; what follows is in doubt, and is not read";
const BASE_GOES_ON: &str = "on the output, the @base of an earlier file holds for this one too; run the command on each file by itself";

/// The most bytes that are looked at after the end of a statement.
const LOOKAHEAD: usize = 16;

struct Turtle {
    names: Names,
    /// The directive that was read last, until its item has been answered. A base has no label.
    directive: Option<(Option<Vec<u8>>, String)>,
    /// The context of each prefixed name in the last statement, by where it starts.
    prefixes: Vec<(usize, usize)>,
    is_in_graph: bool,
    /// The last statement was a directive with no dot, and no line of its own. If the next is malformed, the
    /// directive may have lost its own IRI and taken the first term.
    follows_open_directive: bool,
    /// Bad escapes are data to be repaired.
    is_lenient: bool,
    /// The command decodes the escapes itself.
    leaves_escapes: bool,
    /// Literals are items too.
    is_prose: bool,
    /// Any valid reference passes.
    passes_valid: bool,
}

pub(super) static FORMAT: Format = Format {
    name: "turtle",
    aliases: &["trig"],
    title: "Turtle or TriG",
    extensions: &["ttl", "trig"],
    is_unmistakable,
    limited: "statement that starts here is not closed, or it",
    lookahead: 64 << 10,
    is_rdf: true,
    can_drop_records: true,
    ..Format::document(|options| Ok(Box::new(Turtle::new(options))))
};

impl Document for Turtle {
    fn read(&mut self, window: Window<'_>, section: &mut Section) -> Outcome {
        let Window { bytes, is_last, declared, .. } = window;
        self.declare(declared);
        let (start, comments) =
            tokens::past_comments(bytes, is_last, |comment| self.check_encoding(bytes, comment));
        section.start = start;
        let mut parser = Parser::new(bytes, start, &mut section.found, self);
        let parsed = matches!(comments, Ok(true)).then(|| parser.whole_statement());
        let Parser { at, ran_out, lacks_only_dot, .. } = parser;
        let extent = match &parsed {
            Some(_) if ran_out && !is_last => Err(Unknown::NeedsMore),
            Some(Ok(_)) => Ok(at),
            Some(Err(fault)) => recovery::end_of(
                self,
                window,
                Damage { start, fault: fault.span.start, reach: at, lacks_only_dot },
            ),
            None => Err(Unknown::NeedsMore),
        };
        let (parsed, end) = match (parsed, extent) {
            (Some(parsed), Ok(end)) if is_last || is_settled(bytes, end) => (parsed, end),
            (Some(Err(fault)), Err(Unknown::InDoubt)) => return Err(give_up(section, fault)),
            _ => {
                section.found.fields.clear();
                section.end = start..start;
                section.kind = if start == 0 && !is_last { SectionKind::Cut } else { SectionKind::Filler };
                return comments.and_then(|_| self.check_end(section, is_last && start == bytes.len()));
            }
        };
        // The line end goes with the statement, unless more follows on the line.
        let after = past_blanks(bytes, end);
        let ends_line = matches!(bytes.get(after), Some(b'\n' | b'\r'));
        section.end = end..if ends_line { after + line_at(&bytes[after..], false).end } else { end };
        self.follows_open_directive = matches!(parsed, Ok(Statement::Directive { .. }))
            && is_open(&bytes[start..end], bytes.get(after));
        let is_declaration = !matches!(parsed, Ok(Statement::Triples { .. }) | Err(_));
        section.kind = if is_declaration { SectionKind::Declaration } else { SectionKind::Statement };
        let read = parsed.and_then(|statement| {
            self.check_encoding(bytes, start..end)?;
            self.follow(statement, bytes, section)
        });
        let read = match read {
            Err(fault) if is_declaration => return Err(give_up(section, fault)),
            read => read,
        };
        // The end of the input must be read too, if a graph is open.
        if self.is_in_graph && section.end.end == bytes.len() {
            section.end.end = end;
            return read.and_then(|()| self.check_end(section, end == bytes.len()));
        }
        read
    }

    fn context(&self, field: &Field) -> Context<'_> {
        let named = self.prefixes.binary_search_by_key(&field.whole.start, |name| name.0);
        match named {
            Ok(index) => self.names.context_of(self.prefixes[index].1),
            Err(_) => Context { base: self.names.base(), is_base: field.role == BASE, ..Context::RDF },
        }
    }
}

impl Spelling for Turtle {
    fn decode(&self, field: &Field, written: &[u8], text: &mut Unescaped) -> Outcome<bool> {
        match field.role {
            NAME => self.names.expand(written, text),
            LITERAL => rdf::unescape_literal(written, text).map(|()| true),
            _ => rdf::unescape_iri(written, self.is_lenient, text),
        }
    }

    fn encode(&self, result: &str, field: &Field, statement: &[u8], out: &mut Vec<u8>) -> Outcome {
        if field.role == NAME && self.names.respell(&statement[field.whole.clone()], result, out)? {
            return Ok(());
        }
        out.push(b'<');
        rdf::put_iri(out, result).and_then(|()| put_all(out, [b">"]))
    }
}

fn is_unmistakable(head: &[u8]) -> bool {
    let goes_on = |line: &[u8]| {
        line.starts_with(b"<")
            && line.contains(&b'>')
            && [b" ;", b" ,", b" {", b" ["].iter().any(|end| line.ends_with(*end))
    };
    starts_with_directive(head)
        || first_line(head).is_some_and(|line| goes_on(line) || line.starts_with(b"[] "))
        || starts_with_statement(head)
}

pub(super) fn starts_with_directive(head: &[u8]) -> bool {
    first_line(head).is_some_and(|line| tokens::starts_directive(line) && line.contains(&b'<'))
}

fn first_line(head: &[u8]) -> Option<&[u8]> {
    significant_lines(head).find(|line| !line.starts_with(b"VERSION") && !line.starts_with(b"@version"))
}

/// Whether the first lines are a statement, or all but the end of one. A list of `<…>` lacks the punctuation.
fn starts_with_statement(head: &[u8]) -> bool {
    let format = Turtle::new(&ReadOptions::default());
    let mut text = Vec::new();
    significant_lines(head).skip_while(|line| *line == b"{").take(4).enumerate().any(|(index, line)| {
        text.extend([line, b"\n"].concat());
        let completes = |end: &&str| {
            let (text, mut found) = ([&text, end.as_bytes()].concat(), Found::default());
            // On lines of their own, prefixed names may as well be IRIs.
            Parser::new(&text, 0, &mut found, &format).whole_statement().is_ok()
                && (index == 0 || found.fields.iter().all(|field| field.role != NAME))
                && !found.fields.is_empty()
        };
        line.last().is_some_and(|last| b".;,[({".contains(last))
            && ["", ".", "0 .", "] .", ") ."].iter().any(completes)
    })
}

impl Turtle {
    fn new(options: &ReadOptions) -> Self {
        Self {
            names: Names::new(&options.bases),
            directive: None,
            prefixes: Vec::new(),
            is_in_graph: false,
            follows_open_directive: false,
            is_lenient: options.is_lenient || options.escapes == Escapes::Mended,
            leaves_escapes: options.escapes == Escapes::Kept,
            is_prose: options.purpose == Purpose::Search,
            passes_valid: options.passes_valid,
        }
    }

    /// Puts the last directive in force, now that its item has been answered.
    #[inline]
    fn declare(&mut self, declared: &Declared) {
        let Some((label, old)) = self.directive.take() else { return };
        let new = declared.written.as_ref().map(|written| decoded(&written[1..written.len() - 1]));
        self.names.declare(label, &old, new.as_deref().unwrap_or(&old), declared.has_failed);
    }

    fn check_encoding(&self, bytes: &[u8], span: Range<usize>) -> Outcome {
        if self.is_prose || bytes[span.clone()].is_ascii() {
            return Ok(());
        }
        as_utf8(&bytes[span.clone()])
            .map(drop)
            .map_err(|error| Box::<Fault>::from(error).with_span(|inner| shifted(inner, span.start)))
    }

    fn check_end(&self, section: &mut Section, is_end: bool) -> Outcome {
        if !(is_end && self.is_in_graph) {
            return Ok(());
        }
        section.kind = SectionKind::Broken;
        Err(Fault::malformed("expected the '}' that ends the graph", section.end.end))
    }

    /// Takes note of what a well-formed statement means for its own items and for later ones.
    fn follow(&mut self, statement: Statement, bytes: &[u8], section: &mut Section) -> Outcome {
        self.prefixes.clear();
        let count = section.found.fields.len();
        section.found.fields.retain(|field| {
            let written = &bytes[field.inside.clone()];
            let Some(prefix) = (field.role == NAME).then(|| self.names.prefix_of(written)).flatten() else {
                return true;
            };
            let passes = self.passes_valid && self.names.is_surely_valid(prefix, written);
            if !passes {
                self.prefixes.push((field.whole.start, prefix));
            }
            !passes
        });
        section.passed = (count - section.found.fields.len()) as u64;
        match statement {
            Statement::Triples { .. } | Statement::Version => {}
            Statement::Brace { opens } => self.is_in_graph = opens,
            Statement::Directive { label, iri } => {
                let iri = decoded(&bytes[iri]);
                let label = label.map(|label| bytes[label].to_vec());
                self.names
                    .check_room(label.as_deref(), &iri)
                    .map_err(|fault| fault.with_span(|span| shifted(span, section.start)))?;
                if label.is_none() {
                    section.note_on_sequel = Some(BASE_GOES_ON);
                }
                self.directive = Some((label, iri));
            }
        }
        Ok(())
    }
}

/// Whether more input could change nothing of a statement that ends at `end`.
#[inline(always)]
fn is_settled(bytes: &[u8], end: usize) -> bool {
    // Dots belong to a name if more of it follows them.
    let dots = bytes[end..].iter().take_while(|&&byte| byte == b'.').count();
    past_blanks(bytes, end) + dots + LOOKAHEAD <= bytes.len()
}

fn is_open(directive: &[u8], next: Option<&u8>) -> bool {
    let has_own_line = line_at(directive, false).is_empty() && matches!(next, Some(b'\n' | b'\r' | b'#'));
    directive.ends_with(b">") && !has_own_line
}

/// Nothing from the start of this statement on can be read for sure.
#[cold]
fn give_up(section: &mut Section, mut fault: Box<Fault>) -> Box<Fault> {
    section.found.fields.clear();
    (section.kind, section.end) = (SectionKind::Broken, section.start..section.start);
    fault.message += IN_DOUBT;
    fault
}

/// What stands between `<` and `>`, as far as it can be decoded.
fn decoded(written: &[u8]) -> String {
    let mut text = Unescaped::default();
    String::from_utf8_lossy(if rdf::unescape_iri(written, true, &mut text).is_ok() {
        &text.text
    } else {
        written
    })
    .into()
}
