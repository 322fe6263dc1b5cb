//! Where a link ends, by UTS #58.

use icu_properties::props::{
    BidiMirroringGlyph, BidiPairedBracketType, Deprecated, GeneralCategory, LineBreak, TerminalPunctuation,
};
use icu_properties::{CodePointMapData, CodePointSetData};

use super::authority;
use crate::base::chars::{self, ByteSet};
use crate::scan::{self, Simd, VectorSet};
use crate::tables::category;

/// The property Link_Term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Term {
    /// Belongs to the link.
    Include,
    /// Belongs to the link if something that does follows it.
    Soft,
    /// Ends the link.
    Hard,
    Open,
    /// Belongs to the link if it closes this bracket.
    Close(char),
}

fn term(c: char) -> Term {
    use GeneralCategory::*;
    match c {
        '!' | '"' | '\'' | ',' | '.' | ':' | ';' | '?' => return Term::Soft,
        '(' | '<' | '[' | '{' => return Term::Open,
        ')' => return Term::Close('('),
        '>' | ']' | '}' => return Term::Close(char::from(c as u8 - 2)),
        '\0'..='\x7F' => return if c.is_ascii_graphic() { Term::Include } else { Term::Hard },
        _ => {}
    }
    match category::of(c) {
        Control | Unassigned | PrivateUse | SpaceSeparator | LineSeparator | ParagraphSeparator => Term::Hard,
        _ if CodePointSetData::new::<Deprecated>().contains(c) => Term::Hard,
        UppercaseLetter | LowercaseLetter | OtherLetter | NonspacingMark | SpacingMark => Term::Include,
        _ if CodePointSetData::new::<TerminalPunctuation>().contains(c) => Term::Soft,
        _ if CodePointMapData::<LineBreak>::new().get(c) == LineBreak::Quotation => Term::Soft,
        _ => {
            let bracket = CodePointMapData::<BidiMirroringGlyph>::new().get(c);
            match (bracket.paired_bracket_type, bracket.mirroring_glyph) {
                (BidiPairedBracketType::Open, _) => Term::Open,
                (BidiPairedBracketType::Close, Some(opener)) => Term::Close(opener),
                _ => Term::Include,
            }
        }
    }
}

/// Brackets nest at most this deep in a link.
const MAX_DEPTH: usize = 125;

/// The end of a link whose host ends at `at`: past a port and a tail, if they follow.
#[inline(always)]
pub(super) fn after_host<S: Simd>(simd: S, bytes: &[u8], at: usize) -> usize {
    // A root dot is the sentence's full stop unless more of the link follows it.
    let rooted = at + usize::from(bytes.get(at) == Some(&b'.'));
    let tail = authority::port_end(bytes, rooted);
    let end =
        if matches!(bytes.get(tail), Some(b'/' | b'?' | b'#')) { of_tail(simd, bytes, tail) } else { tail };
    if end > rooted { end } else { at }
}

/// The end of the path, query and fragment that start at `start`.
#[inline(always)]
pub(super) fn of_tail<S: Simd>(simd: S, bytes: &[u8], start: usize) -> usize {
    /// Until a bracket opens, only these can end a link or leave something out of it but its last punctuation.
    static NOTABLE: VectorSet = VectorSet::new(ByteSet::range(b'!', b'~').without(b"()<>[]{}").complement());
    let stop = start + scan::position_in(simd, &bytes[start..], &NOTABLE);
    if matches!(bytes.get(stop), Some(b'(' | b'<' | b'[' | b'{' | 0x80..)) {
        return by_characters(bytes, start);
    }
    let is_left_out =
        |&byte: &u8| matches!(byte, b'!' | b'"' | b'\'' | b',' | b'.' | b':' | b';' | b'?' | b'#');
    if bytes[start..stop].last().is_some_and(is_left_out) {
        by_characters(&bytes[..stop], start)
    } else {
        stop
    }
}

#[inline(never)]
fn by_characters(bytes: &[u8], start: usize) -> usize {
    let (mut open, mut depth) = (['\0'; MAX_DEPTH], 0);
    let (mut at, mut end) = (start, start);
    // The delimiter that opened the part that `at` is in.
    let mut part = '/';
    while let Some(c) = chars::first_char(&bytes[at..]) {
        let next = at + c.len_utf8();
        match (part, c) {
            // Unlike UTS #58, this leaves out a `?` or `#` with nothing after it.
            ('/', '?' | '#') | ('?', '#') => {
                (part, at) = (c, next);
                continue;
            }
            ('/', '/') | ('?', '=' | '&') => depth = 0,
            ('#', ':') if bytes[at..].starts_with(b":~:") => depth = 0,
            _ => {}
        }
        match term(c) {
            Term::Include => end = next,
            Term::Soft => {}
            Term::Open if depth < MAX_DEPTH => (open[depth], depth, end) = (c, depth + 1, next),
            Term::Close(opener) if open[..depth].last() == Some(&opener) => (depth, end) = (depth - 1, next),
            Term::Hard | Term::Open | Term::Close(_) => break,
        }
        at = next;
    }
    end
}

/// Where the `<`, `"` or backtick just before `start` is closed, if that comes before any white space.
#[inline]
pub(super) fn closing_mark(bytes: &[u8], start: usize) -> Option<usize> {
    let (opener, closer) = match bytes[..start].last()? {
        b'<' => ('<', '>'),
        &mark @ (b'"' | b'`') => (mark.into(), mark.into()),
        _ => return None,
    };
    let mut at = start;
    loop {
        match chars::first_char(&bytes[at..])? {
            c if c == closer => return Some(at),
            c if c == opener || c.is_whitespace() || c.is_control() => return None,
            c => at += c.len_utf8(),
        }
    }
}
