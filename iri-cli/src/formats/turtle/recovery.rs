//! Where a malformed statement ends.
//!
//! It is cut off only where that can neither drop a sound statement nor make one of its own remains. So each place
//! where a statement might start is tried. The first sound one ends the search: it is the next statement if the
//! damage lies before it and the text around it is plain, and otherwise the matter is in doubt.

use super::line::Line;
use super::statement::{Parser, Statement};
use super::{Turtle, tokens};
use crate::formats::{Found, Window};
use crate::text::{line_at, past_blanks};

/// The tries that fail may read so many bytes, and this many more for each byte of the statement. That keeps the time linear.
const FREE_WORK: usize = 64 << 10;
const WORK_PER_BYTE: usize = 64;

/// Each error reads its line to the end, so no more than this may follow a statement there.
const MAX_REST_OF_LINE: usize = 4 << 10;

/// What the parser knows of a malformed statement.
#[derive(Clone, Copy)]
pub(super) struct Damage {
    pub(super) start: usize,
    pub(super) fault: usize,
    /// The furthest that it read.
    pub(super) reach: usize,
    pub(super) lacks_only_dot: bool,
}

/// Why the end is not known.
pub(super) enum Unknown {
    NeedsMore,
    InDoubt,
}

/// What starts at some place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Nothing,
    Statement,
    /// A statement that is one term in brackets, and so could as well be the last object of another.
    Bare,
    /// A graph without a name, unless what precedes it is one.
    Brace,
}

#[cold]
pub(super) fn end_of(format: &Turtle, window: Window<'_>, damage: Damage) -> Result<usize, Unknown> {
    let rest = &window.bytes[damage.start..];
    let search = Search { format, window, damage, work: 0 };
    search.line_end(damage.reach)?;
    if format.follows_open_directive
        || tokens::starts_directive(rest)
        || starts_graph(rest)
        || may_open_long_string(&rest[..damage.fault - damage.start])
    {
        return Err(Unknown::InDoubt);
    }
    let end = search.end()?;
    let statement = &rest[..end - damage.start];
    // After an empty one, the same bytes would be read again.
    if statement.is_empty() || may_be_directive(statement) { Err(Unknown::InDoubt) } else { Ok(end) }
}

struct Search<'a> {
    format: &'a Turtle,
    window: Window<'a>,
    damage: Damage,
    work: usize,
}

impl Search<'_> {
    fn end(mut self) -> Result<usize, Unknown> {
        let (bytes, start) = (self.window.bytes, self.damage.start);
        let (mut line, mut next, mut end) = (Line::default(), start, start);
        while next < bytes.len() || !self.window.is_last {
            line.read(bytes, next..self.line_end(next)?);
            next = line.span.end + 1;
            let text = line.text.clone();
            if text.is_empty() {
                continue;
            }
            if text.start > start && self.starts_next(&line, text.start)? {
                return Ok(end);
            }
            if line.hides_long_quote(bytes) {
                return Err(Unknown::InDoubt);
            }
            for at in text.start..line.span.end {
                if let Some(end) = self.end_at(&line, at)? {
                    return if line.span.end - at <= MAX_REST_OF_LINE {
                        Ok(end)
                    } else {
                        Err(Unknown::InDoubt)
                    };
                }
            }
            end = text.end;
        }
        if line.ends_in_long_string() { Err(Unknown::InDoubt) } else { Ok(end) }
    }

    fn line_end(&self, at: usize) -> Result<usize, Unknown> {
        let end = line_at(&self.window.bytes[at..], false);
        if end.is_empty() && !self.window.is_last { Err(Unknown::NeedsMore) } else { Ok(at + end.start) }
    }

    /// Whether the next statement starts with a later line, at `at`.
    fn starts_next(&mut self, line: &Line, at: usize) -> Result<bool, Unknown> {
        let (rest, fault) = (&self.window.bytes[at..], self.damage.fault);
        let is_past = at >= fault && !line.starts_in_long_string;
        if is_past && (tokens::starts_directive(rest) || (self.format.is_in_graph && rest[0] == b'}')) {
            return Ok(true);
        }
        self.is_next(at, is_past && (at > fault || self.damage.lacks_only_dot))
    }

    /// Where the statement ends, if the byte at `at` shows that.
    fn end_at(&mut self, line: &Line, at: usize) -> Result<Option<usize>, Unknown> {
        let (bytes, Damage { start, fault, lacks_only_dot, .. }) = (self.window.bytes, self.damage);
        let (is_code, is_plain) = (line.is_code(bytes, at), line.is_code(bytes, at) && !line.is_muddled);
        let end_before = || Some(start + bytes[start..at].trim_ascii_end().len());
        if at == fault
            && at > line.text.start
            && bytes[at] != b'}'
            && self.is_next(at, lacks_only_dot && !line.is_muddled)?
        {
            return Ok(end_before());
        }
        // What precedes a sound statement may be junk, a statement that was cut short, or the start of this one.
        let interrupts = || line.is_muddled && bytes[at] == b'<' && !bytes[at - 1].is_ascii_whitespace();
        if at > line.text.start
            && (at > fault || interrupts())
            && line.may_start_term(bytes, at)
            && self.start_at(at, self.format.is_in_graph)? == Start::Statement
        {
            return Err(Unknown::InDoubt);
        }
        let next = if matches!(bytes[at], b'.' | b';' | b',') { past_blanks(bytes, at + 1) } else { at + 1 };
        // A closing brace is judged in its turn.
        let may_start = next < line.span.end
            && bytes[next] != b'#'
            && !(bytes[next] == b'}' && line.is_code(bytes, next));
        match bytes[at] {
            b'{' | b'}' if !is_code && !line.is_muddled => {}
            b'{' if bytes.get(at + 1) != Some(&b'|') => return Err(Unknown::InDoubt),
            b'}' if !bytes[start..at].ends_with(b"|") => {
                let ends_graph = self.format.is_in_graph && is_code && at >= fault;
                return if ends_graph && self.start_after(at + 1, false)? != Start::Nothing {
                    Ok(end_before())
                } else {
                    Err(Unknown::InDoubt)
                };
            }
            b'.' if is_code && at >= fault && at + 1 == line.text.end => {
                let is_doubtful = match self.start_after(at + 1, self.format.is_in_graph)? {
                    Start::Brace => true,
                    Start::Bare => at == fault || line.is_muddled,
                    Start::Nothing | Start::Statement => false,
                };
                return if is_doubtful { Err(Unknown::InDoubt) } else { Ok(Some(at + 1)) };
            }
            b'.' if may_start => {
                return Ok(self.is_next(next, is_plain && at >= fault && next > at + 1)?.then_some(at + 1));
            }
            b';' | b',' if may_start && (is_code || line.is_muddled) => _ = self.is_next(next, false)?,
            b' ' | b'\t' if next != fault && tokens::starts_directive(&bytes[next..]) => {
                _ = self.is_next(next, false)?
            }
            b'@' if at != fault && at > line.text.start => _ = self.is_next(at, false)?,
            _ => {}
        }
        Ok(None)
    }

    /// Whether the next statement starts at `at`. Unless `is_sure`, a sound one there is a reason for doubt.
    fn is_next(&mut self, at: usize, is_sure: bool) -> Result<bool, Unknown> {
        match self.start_at(at, self.format.is_in_graph)? {
            Start::Nothing => Ok(false),
            Start::Statement if is_sure => Ok(true),
            _ => Err(Unknown::InDoubt),
        }
    }

    /// Past any blanks and comments. The end of the input counts as a statement.
    fn start_after(&mut self, at: usize, is_in_graph: bool) -> Result<Start, Unknown> {
        match tokens::past_comments(&self.window.bytes[at..], self.window.is_last, |_| Ok(())) {
            (len, Ok(true)) => self.start_at(at + len, is_in_graph),
            _ if self.window.is_last => Ok(Start::Statement),
            _ => Err(Unknown::NeedsMore),
        }
    }

    fn start_at(&mut self, at: usize, is_in_graph: bool) -> Result<Start, Unknown> {
        let (bytes, mut found) = (self.window.bytes, Found::default());
        let mut parser = Parser::new(bytes, at, &mut found, self.format);
        parser.is_in_graph = is_in_graph;
        let parsed = parser.whole_statement();
        let reach = match parser.ran_out {
            true if !self.window.is_last => return Err(Unknown::NeedsMore),
            true => bytes.len(),
            false => self.line_end(parser.at)?,
        };
        match parsed {
            Ok(Statement::Triples { is_bare: true }) => Ok(Start::Bare),
            Ok(_) if bytes[at] == b'{' => Ok(Start::Brace),
            Ok(_) => Ok(Start::Statement),
            Err(_) => {
                self.work += reach - at;
                let allowed = FREE_WORK.saturating_add(WORK_PER_BYTE.saturating_mul(at - self.damage.start));
                if self.work <= allowed { Ok(Start::Nothing) } else { Err(Unknown::InDoubt) }
            }
        }
    }
}

fn starts_graph(statement: &[u8]) -> bool {
    let (word, rest) = statement.split_at(tokens::name_end(statement, 0));
    word.eq_ignore_ascii_case(b"graph") && !rest.starts_with(b":")
}

/// Whether a malformed statement starts as a directive with a damaged keyword would: with a word and a prefix,
/// or with no other term before an IRI that ends it.
fn may_be_directive(statement: &[u8]) -> bool {
    let mut words = statement.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let has_keyword = words.next().is_some_and(|word| word.iter().all(u8::is_ascii_alphabetic));
    (has_keyword && words.next().is_some_and(|word| word.ends_with(b":")))
        || memchr::memchr_iter(b'>', statement).take(2).any(|close| {
            let Some(open) = memchr::memrchr(b'<', &statement[..close]) else { return false };
            let words = statement[..open].trim_ascii_end();
            let has_term = words.strip_suffix(b":").unwrap_or(words).contains(&b':')
                || (words.contains(&b'<') && words.contains(&b'>'));
            match statement.get(past_blanks(statement, close + 1)) {
                Some(b'.') => !has_term,
                None | Some(b'\n' | b'\r' | b'#') => !has_term && !words.is_empty(),
                _ => false,
            }
        })
}

/// Whether what precedes a fault ends in two quotes, which may be what is left of three.
fn may_open_long_string(sound: &[u8]) -> bool {
    matches!(sound.trim_ascii_end(), [.., before, a @ (b'"' | b'\''), b] if a == b && before != a && *before != b'\\')
}
