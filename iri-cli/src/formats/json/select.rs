//! Which values of a JSON text are items: those at a key, a JSON Pointer (RFC 6901) or a JSONPath (RFC 9535).

use super::strings;
use crate::field_set::FieldSet;

/// All the paths as one automaton, with a state for each step. So a value is judged as it streams by.
#[derive(Default)]
pub(super) struct Selection {
    steps: Vec<Step>,
    pub(super) start: States,
}

/// A bit for each step that a member of the current container may take.
pub(super) type States = u128;

struct Step {
    selectors: Vec<Selector>,
    /// It applies at any depth.
    descends: bool,
    /// The index of the field whose last step this is.
    ends_field: Option<usize>,
}

enum Selector {
    Name(String),
    /// A negative one counts from the end.
    Index(i64),
    All,
}

#[derive(Clone, Copy)]
pub(super) enum Member<'a> {
    Key(&'a [u8]),
    /// The length is known only where [`Selection::counts_from_end`] asked for it.
    Element {
        index: i64,
        len: i64,
    },
}

/// How a value was selected. The later ones say more surely that the user expects a string there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Selected {
    No,
    ByWildcard,
    AtAnyDepth,
    Exactly,
}

pub(super) fn is_path(field: &str) -> bool {
    field.starts_with("$.") || field.starts_with("$[")
}

/// Whether `field` can only be the key of an object.
pub(super) fn is_key(field: &str) -> bool {
    !is_path(field) && !field.starts_with('/') && index_of(field).is_none()
}

/// An index has no sign and no leading zero.
fn index_of(text: &str) -> Option<i64> {
    let is_index = text == "0" || text.starts_with(|c| matches!(c, '1'..='9'));
    text.parse().ok().filter(|_| is_index)
}

impl Selection {
    pub(super) fn of(fields: &[String]) -> Result<Self, String> {
        let mut selection = Self::default();
        for (index, field) in fields.iter().enumerate() {
            let steps = if is_path(field) { path(&field[1..]) } else { pointer(field) };
            let mut steps =
                steps.map_err(|cause| format!("invalid value '{field}' for '--field': {cause}"))?;
            if selection.steps.len() + steps.len() > States::BITS as usize {
                return Err(format!("the values of --field have more than {} steps", States::BITS));
            }
            steps.last_mut().into_iter().for_each(|step| step.ends_field = Some(index));
            selection.start |= 1 << selection.steps.len();
            selection.steps.append(&mut steps);
        }
        Ok(selection)
    }

    /// Whether a member of a container in `states` is selected, and the states within that member. The fields that
    /// select it join `matched`.
    #[inline]
    pub(super) fn enter(
        &self,
        states: States,
        member: Member<'_>,
        matched: &mut FieldSet,
    ) -> (Selected, States) {
        let (mut selected, mut within, mut left) = (Selected::No, 0, states);
        while left != 0 {
            let number = left.trailing_zeros();
            let step = &self.steps[number as usize];
            left &= left - 1;
            within |= States::from(step.descends) << number;
            let Some(selector) = step.selectors.iter().find(|selector| selector.takes(member)) else {
                continue;
            };
            let Some(field) = step.ends_field else {
                within |= 2 << number;
                continue;
            };
            matched.add(FieldSet::of(field));
            selected = selected.max(match selector {
                Selector::All => Selected::ByWildcard,
                _ if step.descends => Selected::AtAnyDepth,
                _ => Selected::Exactly,
            });
        }
        (selected, within)
    }

    pub(super) fn counts_from_end(&self, states: States) -> bool {
        let is_negative = |selector: &Selector| matches!(selector, Selector::Index(..0));
        states != 0
            && self
                .steps
                .iter()
                .enumerate()
                .any(|(number, step)| states >> number & 1 == 1 && step.selectors.iter().any(is_negative))
    }
}

impl Selector {
    #[inline]
    fn takes(&self, member: Member<'_>) -> bool {
        match (self, member) {
            (Self::All, _) => true,
            (Self::Name(name), Member::Key(key)) => name.as_bytes() == key,
            (&Self::Index(wanted), Member::Element { index, len }) => {
                index == if wanted < 0 { len + wanted } else { wanted }
            }
            _ => false,
        }
    }
}

/// A key, or a JSON Pointer if it starts with `/`.
fn pointer(field: &str) -> Result<Vec<Step>, &'static str> {
    let step = |name: String| {
        let selectors =
            index_of(&name).map(Selector::Index).into_iter().chain([Selector::Name(name)]).collect();
        Step { selectors, descends: false, ends_field: None }
    };
    let Some(tokens) = field.strip_prefix('/') else { return Ok(vec![step(field.into())]) };
    if tokens.split('~').skip(1).any(|rest| !rest.starts_with(['0', '1'])) {
        return Err("in a JSON Pointer, '~' is written ~0 and '/' is written ~1");
    }
    Ok(tokens.split('/').map(|token| step(token.replace("~1", "/").replace("~0", "~"))).collect())
}

/// What follows the `$` of a JSONPath.
fn path(mut rest: &str) -> Result<Vec<Step>, &'static str> {
    let mut steps = Vec::new();
    while !rest.is_empty() {
        rest = rest.trim_ascii_start();
        let dots = rest.bytes().take(2).take_while(|&byte| byte == b'.').count();
        rest = &rest[dots..];
        let selectors = match rest.as_bytes() {
            [b'[', ..] if dots != 1 => bracketed(&mut rest)?,
            _ if dots == 0 => return Err("expected '.', '..' or '[' in the JSONPath"),
            [b'*', ..] => {
                rest = &rest[1..];
                vec![Selector::All]
            }
            _ => vec![shorthand(&mut rest)?],
        };
        steps.push(Step { selectors, descends: dots == 2, ends_field: None });
    }
    Ok(steps)
}

fn shorthand(rest: &mut &str) -> Result<Selector, &'static str> {
    let name;
    (name, *rest) = rest.split_at(rest.find(['.', '[', ' ']).unwrap_or(rest.len()));
    let is_name = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii());
    if !is_name || !name.starts_with(|c: char| !c.is_ascii_digit()) {
        return Err(
            "a name after '.' is letters, digits and '_'; write any other as ['name'], and an index as [0]",
        );
    }
    Ok(Selector::Name(name.into()))
}

fn bracketed(rest: &mut &str) -> Result<Vec<Selector>, &'static str> {
    let mut selectors = Vec::new();
    loop {
        let text = rest[1..].trim_ascii_start();
        let (selector, len) = match text.as_bytes() {
            [b'?', ..] => {
                return Err("a filter selector is not supported; there are names, indexes, * and ..");
            }
            [b'*', ..] => (Selector::All, 1),
            [b'\'' | b'"', ..] => {
                quoted_name(text).ok_or("a quoted name is not closed, or has a bad escape")?
            }
            _ => {
                let written = text.split([',', ']']).next().unwrap_or(text);
                if written.contains(':') {
                    return Err("a slice selector is not supported; there are names, indexes, * and ..");
                }
                let index = match written.trim_ascii_end().strip_prefix('-') {
                    Some(digits) => index_of(digits).filter(|&index| index > 0).map(|index| -index),
                    None => index_of(written.trim_ascii_end()),
                };
                (
                    Selector::Index(index.ok_or("expected a quoted name, an index or * in the brackets")?),
                    written.len(),
                )
            }
        };
        selectors.push(selector);
        *rest = text[len..].trim_ascii_start();
        if let Some(after) = rest.strip_prefix(']') {
            *rest = after;
            return Ok(selectors);
        }
        if !rest.starts_with(',') {
            return Err("expected ',' or ']' in the JSONPath");
        }
    }
}

/// The name that `text` starts with, and the length of its spelling.
fn quoted_name(text: &str) -> Option<(Selector, usize)> {
    let (quote, mut name, mut at) = (text.chars().next()?, String::new(), 1);
    loop {
        let (c, len) = match (text[at..].chars().next()?, &text.as_bytes()[at..]) {
            (c, _) if c == quote => return Some((Selector::Name(name), at + 1)),
            (_, [b'\\', b'\'', ..]) => ('\'', 2),
            ('\\', escape) => strings::escape_at(escape).and_then(|(c, len)| Some((c?, len)))?,
            (c, _) => (c, c.len_utf8()),
        };
        name.push(c);
        at += len;
    }
}
