//! The items that `move` adds: each attribute and text that is wholly a link under the old address.

use std::ops::Range;

use iri_core::Move;

use super::tags::{Attribute, Tag};
use super::{Html, links};
use crate::fault::Outcome;
use crate::formats::markup::trimmed;
use crate::formats::moving::{is_old_link, may_be_link, reads_text};
use crate::formats::{Found, Spelling};
use crate::item::Unescaped;

impl Html {
    pub(super) fn add_old_text(
        &self,
        moving: &Move<'_>,
        page: &[u8],
        tag: &Tag,
        found: &mut Found,
    ) -> Outcome {
        if !(tag.follows_text || matches!(&tag.previous[..], b"title" | b"textarea")) || !reads_text(moving) {
            return Ok(());
        }
        tag.texts_before().try_for_each(|text: Range<usize>| match trimmed(page, text) {
            text if may_be_link(&page[text.clone()]) => {
                self.add_if_old(moving, page, found, |found| self.add(page, text, 0, found))
            }
            _ => Ok(()),
        })
    }

    pub(super) fn add_old_value(
        &self,
        moving: &Move<'_>,
        page: &[u8],
        attribute: &Attribute,
        found: &mut Found,
    ) -> Outcome {
        let holds = links::guessed(&page[attribute.name.clone()]);
        if holds == links::Holds::Url && !may_be_link(page[attribute.value.clone()].trim_ascii()) {
            return Ok(());
        }
        self.add_if_old(moving, page, found, |found| self.add_attribute(page, attribute, holds, found))
    }

    /// Keeps those fields of `add` that are such links.
    fn add_if_old(
        &self,
        moving: &Move<'_>,
        page: &[u8],
        found: &mut Found,
        add: impl FnOnce(&mut Found) -> Outcome,
    ) -> Outcome {
        let start = found.fields.len();
        add(found)?;
        let is_other = |field: &mut crate::formats::Field| {
            let (written, mut text) = (&page[field.inside.clone()], Unescaped::default());
            match field.needs_decoding {
                true => self.decode(field, written, &mut text).is_err() || !is_old_link(moving, &text.text),
                false => !is_old_link(moving, written),
            }
        };
        found.fields.extract_if(start.., is_other).for_each(drop);
        Ok(())
    }
}
