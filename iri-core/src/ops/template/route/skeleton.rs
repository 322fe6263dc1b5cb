//! A template expanded with one byte for each variable, so that it can be split as any text is.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::RouteVariable;
use super::literal::Literal;
use crate::base::buffer::{PutItems, PutText, Refill};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::offset_in;
use crate::ops::template::syntax::{Operator, Piece, Reader, Variable};
use crate::syntax::scalar::scheme_end;

#[derive(Default)]
pub(super) struct Skeleton {
    pub(super) text: String,
    pub(super) slots: Vec<Slot>,
    pub(super) variables: Vec<RouteVariable>,
}

/// The place of a variable.
#[derive(Clone)]
pub(super) struct Slot {
    pub(super) variable: usize,
    /// Its byte in the skeleton.
    pub(super) at: usize,
    /// What its expression wrote before it, and where that starts.
    pub(super) lead: (&'static str, usize),
    /// It is in `{?x}` or `{&x}`.
    pub(super) is_pair: bool,
    pub(super) may_be_wide: bool,
    /// Its name in the template.
    span: Range<usize>,
}

/// The refusal of a template for what is at `slot`.
pub(super) fn doubt(slot: &Slot, cause: Cause) -> Error {
    Error::new(ErrorKind::InvalidTemplate, slot.span.clone()).because(cause)
}

impl Skeleton {
    pub(super) fn new(template: &str) -> Result<Self> {
        let (mut skeleton, mut reader) = (Self::default(), Reader::new(template));
        while let Some(piece) = reader.piece()? {
            match piece {
                Piece::Literal(text) => skeleton.text.put(text)?,
                Piece::BeyondAscii(c) => skeleton.text.put_char(c)?,
                Piece::Expression(operator) => {
                    let mut lead = Some(operator.first);
                    while let Some(first) = lead {
                        let variable = reader.variable()?;
                        skeleton.add(template, operator, first, &variable)?;
                        lead = (!variable.is_last).then_some(operator.separator);
                    }
                }
            }
        }
        skeleton.check_names()?;
        skeleton.start_path_after_host()?;
        Ok(skeleton)
    }

    fn add(
        &mut self,
        template: &str,
        operator: &Operator,
        lead: &'static str,
        variable: &Variable<'_>,
    ) -> Result {
        let Variable { name, is_exploded, .. } = *variable;
        if let Some((_, span)) = &variable.prefix {
            return Err(Error::new(ErrorKind::InvalidTemplate, span.clone()).because(Cause::MatchedPrefix));
        }
        let key = if operator.if_empty.is_some() { [name, "="] } else { ["", ""] };
        let joined =
            |pieces: &[&str]| String::filled(|out| pieces.iter().try_for_each(|piece| out.put(piece)));
        let (lead_start, is_pair) = (self.text.len(), operator.separator == "&");
        self.text.put(&joined(&[lead, key[0], key[1]])?)?;
        self.slots.put_item(Slot {
            variable: self.variables.len(),
            at: self.text.len(),
            lead: (lead, lead_start),
            is_pair,
            may_be_wide: operator.allows_reserved || (is_exploded && operator.separator == "/"),
            span: offset_in(template, name)..offset_in(template, name) + name.len(),
        })?;
        // A scheme starts with a letter, and a port is all digits.
        self.text.put(if self.text.is_empty() { "a" } else { "0" })?;
        let separator = joined(&[operator.separator, key[0], key[1]])?;
        self.variables.put_item(RouteVariable {
            name: joined(&[name])?,
            separator: is_exploded
                .then(|| Literal::new(separator.as_bytes(), false)?.for_searching())
                .transpose()?,
            is_pair,
            keeps_escapes: operator.allows_reserved,
        })
    }

    fn check_names(&self) -> Result {
        let name = |slot: &Slot| self.variables[slot.variable].name();
        let mut sorted = Vec::filled(|sorted| self.slots.iter().try_for_each(|slot| sorted.put_item(slot)))?;
        sorted.sort_unstable_by_key(|slot| (name(slot), slot.at));
        let repeated = sorted.windows(2).find(|pair| name(pair[0]) == name(pair[1]));
        repeated.map_or(Ok(()), |pair| Err(doubt(pair[1], Cause::RepeatedVariable)))
    }

    /// In `https://example.org{+path}` the variable is the path. As a part of the host, it would take `.example.net`.
    fn start_path_after_host(&mut self) -> Result {
        let scheme_end = scheme_end(self.text.as_bytes());
        let Some(rest) = self.text[scheme_end..].strip_prefix("//").filter(|_| scheme_end > 0) else {
            return Ok(());
        };
        let authority = rest.split(['/', '?', '#']).next().unwrap_or(rest);
        let end = offset_in(&self.text, authority) + authority.len();
        let may_follow_host = |slot: &&Slot| {
            slot.may_be_wide
                && slot.lead.0.is_empty()
                && !self.text[..slot.at].ends_with(['/', '.', '-', ':', '@'])
        };
        match self.slots_in(authority).iter().find(may_follow_host) {
            Some(slot) if slot.at + 1 < end => return Err(doubt(slot, Cause::HostOrPath)),
            Some(&Slot { at, .. }) => self.text.replace_range(at..=at, "/"),
            None => {}
        }
        Ok(())
    }

    /// Where `piece`, a slice of the text without a variable, is in `template`.
    pub(super) fn source_of(&self, piece: &str, template: &str) -> Range<usize> {
        let at = offset_in(&self.text, piece);
        let start = self.slots.iter().rfind(|slot| slot.at < at).map_or(at, |slot| {
            slot.span.end + template[slot.span.end..].find('}').unwrap_or(0) + at - slot.at
        });
        start..start + piece.len()
    }

    /// Those in `piece`, which is a slice of the text.
    pub(super) fn slots_in(&self, piece: &str) -> &[Slot] {
        let start = offset_in(&self.text, piece);
        let [from, to] =
            [start, start + piece.len()].map(|edge| self.slots.partition_point(|slot| slot.at < edge));
        &self.slots[from..to]
    }
}
