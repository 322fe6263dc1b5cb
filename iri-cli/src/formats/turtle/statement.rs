//! The grammar of one statement.

use std::ops::Range;

use super::tokens::{self, Quoted};
use super::{BASE, IRI, LITERAL, NAME, Turtle};
use crate::fault::{Fault, Outcome};
use crate::formats::{Field, Found, rdf};

const MAX_DEPTH: usize = 128;

pub(super) enum Statement {
    Triples {
        /// It is one term in brackets, as an object could be.
        is_bare: bool,
    },
    Version,
    /// A base has no label.
    Directive {
        label: Option<Range<usize>>,
        iri: Range<usize>,
    },
    /// The start of a graph, with its name, or its end.
    Brace {
        opens: bool,
    },
}

/// The kinds of terms, as bits.
mod term {
    pub(super) const IRI: u8 = 1;
    pub(super) const BLANK: u8 = 1 << 1;
    pub(super) const LITERAL: u8 = 1 << 2;
    pub(super) const COLLECTION: u8 = 1 << 3;
    pub(super) const PROPERTIES: u8 = 1 << 4;
    pub(super) const REIFIED: u8 = 1 << 5;
    pub(super) const TRIPLE: u8 = 1 << 6;
    pub(super) const A: u8 = 1 << 7;

    pub(super) const NODE: u8 = IRI | BLANK;
    pub(super) const SUBJECT: u8 = NODE | COLLECTION | PROPERTIES | REIFIED;
    pub(super) const OBJECT: u8 = SUBJECT | LITERAL | TRIPLE;
}

pub(super) struct Parser<'a> {
    bytes: &'a [u8],
    start: usize,
    found: &'a mut Found,
    format: &'a Turtle,
    pub(super) is_in_graph: bool,
    /// After a sound statement, its end. After a malformed one, the furthest that was read.
    pub(super) at: usize,
    /// The end of the bytes had a say in the outcome.
    pub(super) ran_out: bool,
    /// A malformed statement would be sound with a dot at its fault.
    pub(super) lacks_only_dot: bool,
    depth: usize,
    /// An IRI may hold `>`.
    is_greedy: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(bytes: &'a [u8], start: usize, found: &'a mut Found, format: &'a Turtle) -> Self {
        Self {
            bytes,
            start,
            at: start,
            found,
            format,
            is_in_graph: format.is_in_graph,
            ran_out: false,
            lacks_only_dot: false,
            depth: 0,
            is_greedy: false,
        }
    }

    /// Reads a statement.
    ///
    /// An IRI ends at its first `>`. Only if that makes no statement does it end at a later one, so valid Turtle is never misread.
    pub(super) fn whole_statement(&mut self) -> Outcome<Statement> {
        self.statement().or_else(|fault| {
            let (reach, lacks_only_dot) = (self.at.max(fault.span.start), self.lacks_only_dot);
            self.found.fields.clear();
            (self.at, self.depth, self.is_greedy) = (self.start, 0, true);
            self.statement().map_err(|second| {
                self.found.fields.clear();
                (self.at, self.lacks_only_dot) = (self.at.max(second.span.start).max(reach), lacks_only_dot);
                fault
            })
        })
    }

    fn statement(&mut self) -> Outcome<Statement> {
        let (rest, is_in_graph) = (&self.bytes[self.at..], self.is_in_graph);
        if tokens::starts_directive(rest) && !is_in_graph {
            return self.directive();
        }
        if (is_in_graph && self.eat("}")) || (!is_in_graph && self.eat_brace()) {
            return Ok(Statement::Brace { opens: !is_in_graph });
        }
        if !is_in_graph && self.eat_keyword("graph") {
            self.term(term::NODE, "the name of a graph")?;
            return self.expect("{").map(|()| Statement::Brace { opens: true });
        }
        let subject = self.term(term::SUBJECT, "a subject")?;
        if subject & term::NODE != 0 && !is_in_graph && self.eat_brace() {
            return Ok(Statement::Brace { opens: true });
        }
        let is_bare = subject & (term::PROPERTIES | term::REIFIED) != 0 && matches!(self.peek(), b'.' | b'}');
        if !is_bare {
            self.properties()?;
        }
        if !(self.eat(".") || (is_in_graph && self.peek() == b'}')) {
            self.lacks_only_dot = true;
            return Err(Fault::malformed("expected ',', ';' or the '.' that ends the statement", self.at));
        }
        Ok(Statement::Triples { is_bare })
    }

    fn directive(&mut self) -> Outcome<Statement> {
        let (start, has_dot) = (self.at, self.eat("@"));
        let len = self.bytes[self.at..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let word = &self.bytes[self.at..self.at + len];
        self.at += len;
        let statement = match &*if has_dot { word.to_vec() } else { word.to_ascii_lowercase() } {
            b"prefix" => {
                self.peek();
                let label = self.at..tokens::name_end(self.bytes, self.at) + 1;
                if self.bytes.get(label.end - 1) != Some(&b':') {
                    return Err(Fault::malformed("expected a prefix, which ends in ':'", self.at));
                }
                self.at = label.end;
                Statement::Directive { label: Some(label), iri: self.iri(IRI)? }
            }
            b"base" => Statement::Directive { label: None, iri: self.iri(BASE)? },
            b"version" if matches!(self.peek(), b'"' | b'\'') => {
                self.string().map(|()| Statement::Version)?
            }
            _ => return Err(Fault::malformed("expected @prefix, @base, or @version with a string", start)),
        };
        if has_dot { self.expect(".").map(|()| statement) } else { Ok(statement) }
    }

    /// The first byte of the next token, or NUL at the end.
    #[inline(always)]
    fn peek(&mut self) -> u8 {
        loop {
            match self.bytes.get(self.at) {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                Some(b'#') => self.at += crate::text::line_at(&self.bytes[self.at..], false).end,
                Some(&byte) => return byte,
                None => {
                    self.ran_out = true;
                    return 0;
                }
            }
        }
    }

    #[inline(always)]
    fn eat(&mut self, token: &str) -> bool {
        let is_next =
            self.peek() == token.as_bytes()[0] && self.bytes[self.at..].starts_with(token.as_bytes());
        self.at += if is_next { token.len() } else { 0 };
        is_next
    }

    /// One that opens a graph, and no annotation.
    #[inline(always)]
    fn eat_brace(&mut self) -> bool {
        self.peek() == b'{' && self.bytes.get(self.at + 1) != Some(&b'|') && self.eat("{")
    }

    #[inline(always)]
    fn eat_keyword(&mut self, keyword: &str) -> bool {
        let end = self.at + keyword.len();
        let is_next =
            self.bytes.get(self.at..end).is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes()))
                && tokens::name_end(self.bytes, self.at) == end
                && self.bytes.get(end) != Some(&b':');
        self.at = if is_next { end } else { self.at };
        is_next
    }

    fn expect(&mut self, token: &str) -> Outcome {
        if self.eat(token) { Ok(()) } else { Err(Fault::malformed(format!("expected '{token}'"), self.at)) }
    }

    /// Predicates, each with its objects.
    fn properties(&mut self) -> Outcome {
        loop {
            self.term(term::IRI | term::A, "a predicate")?;
            loop {
                self.term(term::OBJECT, "an object")?;
                while matches!(self.peek(), b'~' | b'{') {
                    self.annotation()?;
                }
                if !self.eat(",") {
                    break;
                }
            }
            if self.peek() != b';' {
                return Ok(());
            }
            while self.eat(";") {}
            if matches!(self.peek(), b'.' | b']' | b'}' | b'|') {
                return Ok(());
            }
        }
    }

    fn annotation(&mut self) -> Outcome {
        if self.eat("~") {
            return self.reifier();
        }
        self.expect("{|")?;
        self.nested("|}", Self::properties)
    }

    /// What may follow a `~`.
    fn reifier(&mut self) -> Outcome {
        if b"~{|,;.]}>".contains(&self.peek()) {
            Ok(())
        } else {
            self.term(term::NODE, "a reifier").map(drop)
        }
    }

    fn nested(&mut self, close: &str, inside: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if self.depth == MAX_DEPTH {
            return Err(Fault::malformed(format!("this is nested more than {MAX_DEPTH} deep"), self.at));
        }
        self.depth += 1;
        inside(self)?;
        self.depth -= 1;
        self.expect(close)
    }

    /// Reads a term of one of the `kinds`, and gives its kind.
    #[inline(always)]
    fn term(&mut self, kinds: u8, what: &str) -> Outcome<u8> {
        let (first, start) = (self.peek(), self.at);
        let kind = match first {
            b'<' if self.bytes.get(start + 1) != Some(&b'<') => self.iri(IRI).map(|_| term::IRI)?,
            b'a'..=b'z' | b'A'..=b'Z' | b':' | 0x80.. => self.word()?,
            _ => self.other_term(first)?,
        };
        if kind & kinds == 0 { Err(Fault::malformed(format!("expected {what}"), start)) } else { Ok(kind) }
    }

    #[inline(never)]
    fn other_term(&mut self, first: u8) -> Outcome<u8> {
        Ok(match first {
            b'"' | b'\'' => self.literal().map(|()| term::LITERAL)?,
            b'_' if self.bytes.get(self.at + 1) == Some(&b':') => {
                self.at = rdf::blank_node_end(self.bytes, self.at, true)?;
                term::BLANK
            }
            _ if self.eat("[") => match self.eat("]") {
                true => term::BLANK,
                false => self.nested("]", Self::properties).map(|()| term::PROPERTIES)?,
            },
            _ if self.eat("(") => self.nested(")", Self::members).map(|()| term::COLLECTION)?,
            _ if self.eat("<<(") => self.nested(")>>", |this| this.triple(0)).map(|()| term::TRIPLE)?,
            _ if self.eat("<<") => {
                self.nested(">>", |this| {
                    this.triple(term::REIFIED)?;
                    if this.eat("~") { this.reifier() } else { Ok(()) }
                })?;
                term::REIFIED
            }
            _ => tokens::number_end(self.bytes, self.at).map_or(0, |end| {
                self.at = end;
                term::LITERAL
            }),
        })
    }

    fn members(&mut self) -> Outcome {
        while self.peek() != b')' {
            self.term(term::OBJECT, "an object or ')'")?;
        }
        Ok(())
    }

    fn triple(&mut self, further_kinds: u8) -> Outcome {
        self.term(term::NODE | further_kinds, "a subject")?;
        self.term(term::IRI | term::A, "a predicate")?;
        self.term(term::NODE | term::LITERAL | term::TRIPLE | further_kinds, "an object").map(drop)
    }

    /// A prefixed name or a keyword.
    #[inline(always)]
    fn word(&mut self) -> Outcome<u8> {
        let (start, end) = (self.at, tokens::name_end(self.bytes, self.at));
        if self.bytes.get(end) == Some(&b':') {
            self.at = tokens::local_end(self.bytes, end + 1);
            let field =
                Field { whole: start..self.at, inside: start..self.at, needs_decoding: true, role: NAME };
            return self.found.add(field).map(|()| term::IRI);
        }
        self.ran_out |= end == self.bytes.len();
        // A dot ends the statement, even if a word follows at once.
        let word = self.bytes[start..end].split(|&byte| byte == b'.').next().unwrap_or_default();
        self.at += word.len();
        Ok(match word {
            b"a" => term::A,
            b"true" | b"false" => term::LITERAL,
            _ => 0,
        })
    }

    fn string(&mut self) -> Outcome {
        let Quoted { quotes, end, soundness } = tokens::string_at(self.bytes, self.at);
        self.ran_out |= end == self.bytes.len();
        soundness?;
        let inside = std::mem::replace(&mut self.at, end) + quotes..end - quotes;
        if self.format.is_prose {
            self.found.add(Field { whole: inside.clone(), inside, needs_decoding: true, role: LITERAL })?;
        }
        Ok(())
    }

    fn literal(&mut self) -> Outcome {
        self.string()?;
        if self.peek() == b'@' {
            self.at = rdf::language_end(self.bytes, self.at)?;
        } else if self.eat("^^") {
            // Any other term could nest without end.
            if matches!(self.peek(), b'"' | b'\'') {
                return Err(Fault::malformed("expected a datatype", self.at));
            }
            self.term(term::IRI, "a datatype")?;
        }
        Ok(())
    }

    /// Reads an IRI in angle brackets, and gives what is between them. It may hold anything but a line break or another term.
    #[inline(always)]
    fn iri(&mut self, role: u8) -> Outcome<Range<usize>> {
        if self.peek() != b'<' {
            return Err(Fault::malformed("expected an IRI in angle brackets", self.at));
        }
        let (bytes, start) = (self.bytes, self.at + 1);
        let first = memchr::memchr(b'>', &bytes[start..bytes.len().min(start + 4096)]).map(|len| start + len);
        let is_plain = |text: &[u8]| {
            memchr::memchr3(b'<', b'\\', b'\n', text).is_none() && memchr::memchr(b'\r', text).is_none()
        };
        let (end, has_escapes) = match first {
            Some(end) if !self.is_greedy && is_plain(&bytes[start..end]) => (end, false),
            _ => self
                .dirty_end(start)
                .map(|end| (end, !self.format.leaves_escapes && bytes[start..end].contains(&b'\\')))?,
        };
        self.found.add(Field {
            whole: self.at..end + 1,
            inside: start..end,
            needs_decoding: has_escapes,
            role,
        })?;
        self.at = end + 1;
        Ok(start..end)
    }

    #[cold]
    fn dirty_end(&mut self, start: usize) -> Outcome<usize> {
        let (bytes, mut end) = (self.bytes, None);
        for at in start..=bytes.len() {
            let follows_blank = matches!(bytes[at - 1], b' ' | b'\t');
            match bytes.get(at) {
                None => self.ran_out = true,
                Some(b'\n' | b'\r') => break,
                Some(b'<')
                    if follows_blank
                        || (b".,;>^".contains(&bytes[at - 1]) && rdf::starts_term(&bytes[at + 1..])) =>
                {
                    break;
                }
                Some(b'"' | b'\'' | b'#') if follows_blank && end.is_some() => break,
                // That may close a triple term.
                Some(b'>')
                    if end.is_some()
                        && self.depth > 0
                        && (bytes[at - 1] == b'>' || bytes.get(at + 1) == Some(&b'>')) =>
                {
                    break;
                }
                Some(b'>') => {
                    end = Some(at);
                    if !self.is_greedy || rdf::lacks_opener(&bytes[at + 1..]) {
                        break;
                    }
                }
                _ => {}
            }
        }
        end.filter(|&end| !rdf::ends_within_term(&bytes[start..end]))
            .ok_or_else(|| Fault::malformed("the IRI has no '>'", start - 1))
    }
}
