//! Checking a JSON text (RFC 8259) and finding its selected strings, a token at a time.
//!
//! `serde_json` cannot stop at the end of a buffer and go on in the next, and refuses a lone surrogate in a key.

use std::ops::Range;
use std::sync::Arc;

use super::select::{Member, Selected, Selection, States};
use super::strings;
use crate::fault::{Fault, Outcome};
use crate::field_set::FieldSet;
use crate::item::Unescaped;

const MAX_DEPTH: usize = 128;

#[derive(Clone)]
pub(super) struct Walker {
    /// Without one, every string is selected.
    selection: Option<Arc<Selection>>,
    open: Vec<Container>,
    expected: Expected,
    /// What is known of the value that comes next.
    next: (Selected, States),
    /// All that a selected array holds counts as named, and not only its strings.
    pub(super) is_strict: bool,
    /// Where every string is selected, so is every key.
    pub(super) gives_keys: bool,
    /// How many containers have been opened.
    opened: u64,
    /// The fields that have selected a value, in any text.
    pub(super) matched: FieldSet,
}

#[derive(Clone)]
struct Container {
    number: u64,
    is_object: bool,
    is_selected: bool,
    states: States,
    index: i64,
    len: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expected {
    Value,
    FirstElement,
    Element,
    FirstKey,
    Key,
    Colon,
    CommaOrEnd,
    Nothing,
}

/// What the caller learns. Spans are in the bytes that were given.
pub(super) enum Event<'a> {
    /// A selected string without its quotes, and whether it has escapes.
    String(Range<usize>, bool),
    /// A value that was named by a field, and is no string, array or `null`.
    NoString(Range<usize>),
    /// A decoded key, and the depth of its object from 1.
    Key(&'a [u8], usize),
    /// A selected key as a string, which comes before that. Each object has a number of its own.
    KeyString { inside: Range<usize>, has_escapes: bool, depth: usize, object: u64 },
}

/// What the caller wants next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Then {
    GoOn,
    Pause,
    /// After a key: nothing in its value is selected.
    SkipValue,
}

impl Walker {
    pub(super) fn new(selection: Option<Selection>) -> Self {
        let mut walker = Self {
            selection: selection.map(Arc::new),
            open: Vec::new(),
            expected: Expected::Value,
            next: (Selected::No, 0),
            is_strict: false,
            gives_keys: false,
            opened: 0,
            matched: FieldSet::default(),
        };
        walker.restart();
        walker
    }

    pub(super) fn restart(&mut self) {
        self.open.clear();
        self.expected = Expected::Value;
        self.next = self
            .selection
            .as_ref()
            .map_or((Selected::ByWildcard, 0), |selection| (Selected::No, selection.start));
    }

    /// Whether a whole value has been read.
    pub(super) fn is_done(&self) -> bool {
        self.expected == Expected::Nothing
    }

    /// Reads whole tokens until `take` pauses or the bytes end, and gives their length. Unless `is_last`, more may follow.
    #[inline]
    pub(super) fn walk(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        mut take: impl FnMut(Event<'_>) -> Outcome<Then>,
    ) -> Outcome<usize> {
        use Expected::*;
        let mut at = 0;
        loop {
            at += bytes[at..].iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).count();
            let Some(&byte) = bytes.get(at) else { return Ok(at) };
            let is_object = self.open.last().is_some_and(|container| container.is_object);
            let (mut end, mut then) = (at + 1, Then::GoOn);
            match (self.expected, byte) {
                (Colon, b':') => self.expected = Value,
                (CommaOrEnd, b',') => self.expected = if is_object { Key } else { Element },
                (FirstKey | CommaOrEnd, b'}') if is_object => self.close(),
                (FirstElement | CommaOrEnd, b']') if !is_object => self.close(),
                (FirstKey | Key, b'"') => {
                    let Some((close, has_escapes)) = string_end(bytes, at, is_last)? else { return Ok(at) };
                    end = close + 1;
                    if let Some(object) =
                        self.open.last().filter(|object| self.gives_keys && object.is_selected)
                    {
                        let (inside, depth, object) = (at + 1..close, self.open.len(), object.number);
                        take(Event::KeyString { inside, has_escapes, depth, object })?;
                    }
                    self.key(&bytes[at + 1..close], has_escapes, &mut take)?;
                }
                (Value | FirstElement | Element, _) => {
                    let Some(read) = self.value(bytes, at, is_last, &mut take)? else { return Ok(at) };
                    (end, then) = read;
                }
                (Colon, _) => return Err(Fault::malformed("expected ':'", at)),
                (FirstKey | Key, _) => return Err(Fault::malformed("expected a key in double quotes", at)),
                (CommaOrEnd, _) => {
                    return Err(Fault::malformed(
                        if is_object { "expected ',' or '}'" } else { "expected ',' or ']'" },
                        at,
                    ));
                }
                (Nothing, _) => return Err(Fault::malformed("more follows the end of the value", at)),
            }
            at = end;
            if then == Then::Pause {
                return Ok(at);
            }
        }
    }

    fn close(&mut self) {
        self.open.pop();
        self.after_value();
    }

    #[inline(always)]
    fn after_value(&mut self) {
        self.expected = match self.open.last_mut() {
            Some(container) => {
                container.index += 1;
                Expected::CommaOrEnd
            }
            None => Expected::Nothing,
        };
    }

    #[inline(always)]
    fn enter(&mut self, member: Member<'_>) -> (Selected, States) {
        match (&self.selection, self.open.last()) {
            (Some(selection), Some(container)) => {
                selection.enter(container.states, member, &mut self.matched)
            }
            (None, Some(container)) if !container.is_selected => (Selected::No, 0),
            _ => (Selected::ByWildcard, 0),
        }
    }

    #[inline(always)]
    fn key(
        &mut self,
        written: &[u8],
        has_escapes: bool,
        take: &mut impl FnMut(Event<'_>) -> Outcome<Then>,
    ) -> Outcome {
        let mut decoded = Unescaped::default();
        if has_escapes {
            strings::unescape(written, true, &mut decoded)?;
        }
        let key = if has_escapes { &decoded.text } else { written };
        let is_skipped = take(Event::Key(key, self.open.len()))? == Then::SkipValue;
        self.next = if is_skipped { (Selected::No, 0) } else { self.enter(Member::Key(key)) };
        self.expected = Expected::Colon;
        Ok(())
    }

    /// Reads a scalar, or the opening of a container. `None` where that takes more input.
    #[inline(always)]
    fn value(
        &mut self,
        bytes: &[u8],
        at: usize,
        is_last: bool,
        take: &mut impl FnMut(Event<'_>) -> Outcome<Then>,
    ) -> Outcome<Option<(usize, Then)>> {
        let (selected, states) = match self.open.last() {
            Some(&Container { is_object: false, is_selected, index, len, .. }) => {
                let (selected, states) = self.enter(Member::Element { index, len });
                // A selected array gives each of its strings.
                match bytes[at] {
                    b'"' if is_selected => (Selected::ByWildcard, states),
                    _ if is_selected && self.is_strict => (Selected::Exactly, states),
                    _ => (selected, states),
                }
            }
            _ => self.next,
        };
        let (end, event) = match bytes[at] {
            b'"' => {
                let Some((close, has_escapes)) = string_end(bytes, at, is_last)? else { return Ok(None) };
                (close + 1, (selected > Selected::No).then_some(Event::String(at + 1..close, has_escapes)))
            }
            opener @ (b'{' | b'[') => {
                if self.open.len() == MAX_DEPTH {
                    return Err(Fault::malformed(
                        format!("the JSON is nested more than {MAX_DEPTH} deep"),
                        at,
                    ));
                }
                let is_object = opener == b'{';
                let is_counted = !is_object
                    && self.selection.as_ref().is_some_and(|selection| selection.counts_from_end(states));
                let Some(len) =
                    (if is_counted { array_len(&bytes[at..]).or(is_last.then_some(0)) } else { Some(0) })
                else {
                    return Ok(None);
                };
                self.opened += 1;
                self.open.push(Container {
                    number: self.opened,
                    is_object,
                    is_selected: selected > Selected::No,
                    states,
                    index: 0,
                    len,
                });
                self.expected = if is_object { Expected::FirstKey } else { Expected::FirstElement };
                let then = if is_object && selected == Selected::Exactly {
                    take(Event::NoString(at..at + 1))?
                } else {
                    Then::GoOn
                };
                return Ok(Some((at + 1, then)));
            }
            _ => {
                let len = bytes[at..]
                    .iter()
                    .take_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.'))
                    .count();
                let word = &bytes[at..at + len];
                if at + len == bytes.len() && !is_last {
                    return Ok(None);
                }
                if !is_number(word) && !matches!(word, b"true" | b"false" | b"null") {
                    return Err(Fault::malformed("expected a value", at));
                }
                (
                    at + len,
                    (selected > Selected::ByWildcard && word != b"null")
                        .then_some(Event::NoString(at..at + len)),
                )
            }
        };
        self.after_value();
        Ok(Some((end, event.map_or(Ok(Then::GoOn), take)?)))
    }
}

/// The closing quote of the string that opens at `open`, and whether it has escapes. `None` where that takes more input.
#[inline(always)]
fn string_end(bytes: &[u8], open: usize, is_last: bool) -> Outcome<Option<(usize, bool)>> {
    let (mut at, mut has_escapes) = (open + 1, false);
    loop {
        at = strings::next_special(bytes, at);
        match bytes[at..] {
            [b'"', ..] => return Ok(Some((at, has_escapes))),
            [b'\\', ..] => match strings::escape_at(&bytes[at..]) {
                Some((_, len)) => (at, has_escapes) = (at + len, true),
                None if !is_last && bytes.len() - at < br"\uXXXX".len() => return Ok(None),
                None => return Err(Fault::malformed("this is no escape of JSON", at)),
            },
            [] if !is_last => return Ok(None),
            [] | [b'\n' | b'\r', ..] => return Err(Fault::malformed("the string is not closed", open)),
            _ => return Err(Fault::malformed("a control character in a string needs an escape", at)),
        }
    }
}

fn is_number(word: &[u8]) -> bool {
    fn after_digits(text: &[u8]) -> Option<&[u8]> {
        Some(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
            .filter(|&len| len > 0)
            .map(|len| &text[len..])
    }
    let unsigned = word.strip_prefix(b"-").unwrap_or(word);
    let rest = unsigned.strip_prefix(b"0").or_else(|| after_digits(unsigned));
    let rest = rest.and_then(|rest| rest.strip_prefix(b".").map_or(Some(rest), after_digits));
    match rest {
        Some([b'e' | b'E', b'+' | b'-', digits @ ..] | [b'e' | b'E', digits @ ..]) => {
            after_digits(digits) == Some(&[])
        }
        rest => rest == Some(&[]),
    }
}

/// The number of elements of the array that `bytes` starts with, if it has any and ends within them.
fn array_len(bytes: &[u8]) -> Option<i64> {
    let (mut at, mut depth, mut commas) = (0, 0, 0);
    loop {
        match *bytes.get(at)? {
            b'"' => at = string_end(bytes, at, false).map_or(Some(at), |end| Some(end?.0))?,
            b'[' | b'{' => depth += 1,
            b']' | b'}' if depth == 1 => return Some(commas + 1),
            b']' | b'}' => depth -= 1,
            b',' if depth == 1 => commas += 1,
            _ => {}
        }
        at += 1;
    }
}
