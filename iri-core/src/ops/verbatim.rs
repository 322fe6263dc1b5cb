//! The common edits: a host, path, query or fragment whose new text needs no escape and no guard.

use super::edit::Edit;
use super::writer::Slot;
use crate::base::error::Result;
use crate::base::part::Part;
use crate::base::{buffer, chars};
use crate::scan::{self, Output, Simd, VectorSet, dispatch};
use crate::types::{IriRef, View};

/// Up to this length, an edit reserves room for all of its source, although the result may be shorter.
pub(super) const USUAL_LEN: usize = 1024;

/// Replaces `out` with the result of `edit`, if that is such an edit of short texts, and tells whether it was.
/// If not, `out` must be emptied.
#[inline(always)]
pub(super) fn write(iri: &View<'_>, edit: Edit<'_>, out: &mut IriRef) -> bool {
    let Edit::Set(part @ (Part::Host | Part::Path | Part::Query | Part::Fragment), text) = edit else {
        return false;
    };
    iri.text.len() + text.len() <= USUAL_LEN
        && out.prepare(iri.text.len() + "#".len() + text.len()).is_ok()
        && dispatch!(copy_around(iri: &View<'_>, part: Part, text: &str, out: &mut IriRef) -> bool)
}

#[inline(always)]
fn copy_around<S: Simd>(simd: S, iri: &View<'_>, part: Part, text: &str, out: &mut IriRef) -> bool {
    let (Some(escaped), slot) = (escaped_in(iri, part, text), Slot::of(iri, part)) else { return false };
    out.text.append_start(simd, iri.text, slot.old.start);
    if let Some(delimiter) = slot.delimiter {
        scan::append_delimiter(&mut out.text, delimiter);
    }
    if !scan::append_if_short_without(simd, &mut out.text, text, escaped) {
        return false;
    }
    out.layout = slot.layout_with_end(&iri.layout, out.text.len());
    if slot.old.end < iri.text.len() {
        out.text.append(simd, &iri.text[slot.old.end..]);
    }
    true
}

/// Makes `edit` where the text is, if it is such an edit, and tells whether it was. On failure nothing changes.
#[inline(always)]
pub(super) fn apply(target: &mut IriRef, edit: Edit<'_>) -> Result<bool> {
    if let Some(len) = target.len_after_cut(edit) {
        target.text.truncate(len);
        return Ok(true);
    }
    let Edit::Set(part, text) = edit else { return Ok(false) };
    set(target, part, text)
}

fn set(target: &mut IriRef, part: Part, text: &str) -> Result<bool> {
    let iri = &target.as_borrowed();
    if !dispatch!(is_verbatim(iri: &View<'_>, part: Part, text: &str) -> bool) {
        return Ok(false);
    }
    let slot = Slot::of(iri, part);
    let new_end = buffer::replace(&mut target.text, slot.old.clone(), slot.delimiter, text)?;
    target.layout = slot.layout_with_end(&target.layout, new_end);
    Ok(true)
}

#[inline(always)]
fn is_verbatim<S: Simd>(simd: S, iri: &View<'_>, part: Part, text: &str) -> bool {
    let Some(escaped) = escaped_in(iri, part, text) else { return false };
    scan::position_in(simd, text.as_bytes(), escaped) == text.len()
}

/// The bytes that would send `text` the general way, unless it must go there anyway.
#[inline(always)]
fn escaped_in(iri: &View<'_>, part: Part, text: &str) -> Option<&'static VectorSet> {
    static NOT_IN_HOST: VectorSet = VectorSet::new(chars::REG_NAME.complement());
    static NOT_IN_PATH: VectorSet = VectorSet::new(chars::PATH.complement());
    static NOT_IN_QUERY: VectorSet = VectorSet::new(chars::QUERY.complement());
    Some(match part {
        Part::Host if iri.layout.has_authority() => &NOT_IN_HOST,
        Part::Path if iri.layout.has_authority() && text.starts_with('/') => &NOT_IN_PATH,
        Part::Query | Part::Fragment => &NOT_IN_QUERY,
        _ => return None,
    })
}

#[test]
fn both_shortcuts_give_what_the_general_route_gives() {
    use crate::base::buffer::Refill;
    let mut texts = alloc::vec::Vec::from_iter((0..128).map(|byte| alloc::format!("/{}", char::from(byte))));
    texts.extend((0..128).map(|byte| alloc::format!("a{}1", char::from(byte))));
    texts.extend(["", "//a", "é", "/%41"].map(Into::into));
    for len in [62, 63, 64, 127, 128, 300] {
        texts.extend(["a", "/", " "].map(|last| alloc::format!("{}{last}", "/".repeat(len))));
        texts.push("a".repeat(len));
    }
    let long = alloc::format!("s://é{0}/é{0}?é{0}#é{0}", "b".repeat(60));
    let (mut out, mut shortcuts) = (IriRef::new(), 0);
    for source in ["", "a", "s:", "s:a?#", "//", "//h?q", "s://u@[::1]:1#f", "s://h/a?q#f", &long] {
        let iri = IriRef::parse(source).unwrap();
        for edit in Part::ALL.iter().flat_map(|&part| texts.iter().map(move |text| Edit::Set(part, text))) {
            let general = IriRef::filled(|out| super::edit::apply(&iri, edit, out));
            scan::tier::on_each_tier(|| {
                let (mut owned, is_written) = (iri.into_owned(), write(&iri, edit, &mut out));
                let is_applied = apply(&mut owned, edit).unwrap();
                assert!(is_applied || !is_written);
                let expected = if is_applied { general.as_ref().unwrap().as_borrowed() } else { iri };
                assert_eq!(owned.as_raw(), expected.as_raw(), "{edit:?} on {source}");
                assert!(!is_written || out.as_raw() == expected.as_raw(), "{edit:?} on {source}");
                shortcuts += usize::from(is_written);
            });
        }
    }
    assert!(shortcuts > 1000);
}
