//! Resolution (draft section 5.5, RFC 3986 section 5.2).

use alloc::borrow::Cow;

use super::dots::{self, dot_segments_in, scan_for_dot_segment};
use super::writer::{changed, compose};
use crate::base::buffer::{MAX_LEN, PutText};
use crate::base::error::Result;
use crate::base::part::Part;
use crate::scan::{self, BLOCK, Block, Simd, dispatch, lowest};
use crate::syntax::layout::Layout;
use crate::syntax::parts::Parts;
use crate::types::{Iri, IriRef, View};

impl<S: AsRef<str>> Iri<S> {
    /// Resolves `reference` against this base, whose fragment is ignored. It may be any of the four
    /// types: a borrowed one, or a reference to one.
    ///
    /// This is the strict algorithm of RFC 3986, and it changes nothing but dot segments. Where the
    /// result has no authority and its path begins with `//`, the path gets the prefix `/.`.
    ///
    /// ```
    /// use iri_core::{Iri, IriRef};
    ///
    /// let base = Iri::parse("http://example.org/a/b/c?q")?;
    /// let target = base.resolve(IriRef::parse("../é#f")?)?;
    /// assert_eq!(target, "http://example.org/a/é#f");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn resolve<'r>(&self, reference: impl Into<IriRef<&'r str>>) -> Result<Iri<Cow<'r, str>>> {
        resolved(self.0.as_borrowed(), reference.into()).map(Iri)
    }

    /// Like [`resolve`](Self::resolve), into a buffer.
    #[inline]
    pub fn resolve_into<'r>(&self, reference: impl Into<IriRef<&'r str>>, out: &mut IriRef) -> Result {
        resolve(&self.0.as_borrowed(), &reference.into(), out)
    }
}

#[inline]
fn resolved<'r>(base: View<'_>, reference: View<'r>) -> Result<IriRef<Cow<'r, str>>> {
    let is_resolved = reference.layout.has_scheme() && !dots::has_dot_segment(reference.path());
    changed(reference, is_resolved, |out| resolve(&base, &reference, out))
}

#[inline(always)]
fn resolve(base: &View<'_>, reference: &View<'_>, out: &mut IriRef) -> Result {
    let most = base.layout.query_end() + reference.text.len();
    if most <= MAX_LEN {
        out.prepare(most)?;
        if dispatch!(splice(base: &View<'_>, reference: &View<'_>, out: &mut IriRef) -> bool) {
            return Ok(());
        }
    }
    resolve_by_segments(*base, *reference, out)
}

/// Nearly every result is a start of the base followed by an end of the reference. Tells whether this one is.
#[inline(always)]
fn splice<S: Simd>(simd: S, base: &View<'_>, reference: &View<'_>, out: &mut IriRef) -> bool {
    let Some((kept, skipped)) = seam(simd, base, reference) else { return false };
    scan::append(simd, &mut out.text, &base.text[..kept]);
    scan::append(simd, &mut out.text, &reference.text[skipped..]);

    let (ours, theirs) = (&base.layout, &reference.layout);
    let moved = |edge: usize| (edge + kept).wrapping_sub(skipped);
    out.layout = if theirs.path_start() == 0 {
        let path_end = if theirs.path_end() == 0 { ours.path_end() } else { moved(theirs.path_end()) };
        ours.with_ends(path_end, moved(theirs.query_end()))
    } else {
        Layout::new(theirs.edges().map(moved))
    };
    true
}

/// How much of the base to keep and of the reference to skip, unless dot segments need more than that.
#[inline(always)]
fn seam<S: Simd>(simd: S, base: &View<'_>, reference: &View<'_>) -> Option<(usize, usize)> {
    let (ours, theirs) = (&base.layout, &reference.layout);
    let path = &reference.text.as_bytes()[theirs.path()];
    if theirs.path_end() == 0 {
        return Some((if theirs.has_query() { ours.path_end() } else { ours.query_end() }, 0));
    }
    if theirs.path_start() > 0 || path.starts_with(b"/") {
        let kept = match (theirs.has_scheme(), theirs.has_authority()) {
            (true, _) => 0,
            (false, true) => ours.scheme_end(),
            (false, false) => ours.path_start(),
        };
        return (!scan_for_dot_segment(simd, path)).then_some((kept, 0));
    }

    const EVERY_THIRD: u64 = 0x9249_2492_4924_9249;
    let here = if path.starts_with(b"./") { 2 } else { 0 };
    let block = simd.load(&path[here..]);
    let (dots, slashes) = (block.equal_to(b'.'), block.equal_to(b'/'));
    let climb = lowest(!(dots & dots >> 1 & slashes >> 2) & EVERY_THIRD);
    let base_path = &base.text.as_bytes()[ours.path()];
    if !ours.has_authority() || scan_for_dot_segment(simd, &path[here + climb..]) {
        return None;
    }
    Some((ours.path_start() + ancestor_len(simd, base_path, climb / 3)?, here + climb))
}

/// The length of the directory of `path`, `levels` up, if the path has a slash and no dot segment.
#[inline(always)]
fn ancestor_len<S: Simd>(simd: S, path: &[u8], levels: usize) -> Option<usize> {
    if path.len() >= BLOCK {
        if scan_for_dot_segment(simd, path) {
            return None;
        }
        let mut len = scan::through_last_slash(simd, path);
        for _ in 0..levels {
            len = scan::through_last_slash(simd, &path[..len - 1]).max(1);
        }
        return Some(len);
    }
    let block = simd.load(path);
    let slashes = block.equal_to(b'/');
    if slashes == 0 || dot_segments_in(block, path.len(), true) != 0 {
        return None;
    }
    Some(simd.nth(slashes, (slashes.count_ones() as usize - 1).saturating_sub(levels)) + 1)
}

/// The algorithm as printed.
#[inline(never)]
fn resolve_by_segments(base: View<'_>, reference: View<'_>, out: &mut IriRef) -> Result {
    let (ours, theirs) = (base.into_parts(), reference.into_parts());
    let mut target = Parts { scheme: theirs.scheme.or(ours.scheme), ..theirs };
    let mut directory = None;
    if theirs.scheme.is_none() && theirs.host.is_none() {
        target = Parts { path: theirs.path, query: theirs.query, fragment: theirs.fragment, ..ours };
        if theirs.path.is_empty() {
            return compose(
                out,
                &Parts { path: ours.path, query: theirs.query.or(ours.query), ..target },
                &mut |_, text, out| out.put(text),
            );
        }
        if !theirs.path.starts_with('/') {
            directory = ours.path.rsplit_once('/').map(|(directory, _)| directory).or(ours.host.map(|_| ""));
        }
    }
    compose(out, &target, &mut |part, text, out| match part {
        Part::Path => {
            let pieces =
                directory.into_iter().flat_map(|directory| directory.split('/')).chain(text.split('/'));
            dots::put_without_dots(out, pieces, |piece, out| out.put(piece))
        }
        _ => out.put(text),
    })
}
