//! Writing a reference component by component, so that it parses back to the same components.

use alloc::borrow::Cow;
use alloc::string::String;
use core::ops::Range;

use crate::base::buffer::{Grow, PutText, Refill, check_len};
use crate::base::error::Result;
use crate::base::part::Part;
use crate::base::sink::TextSink;
use crate::syntax::layout::Layout;
use crate::syntax::parts::{ByteParts, InOrder, Parts};
use crate::types::{IriRef, View};

/// Replaces `out` with a reference that has the components that `parts` has.
///
/// `write` gets each of them and appends valid text for it. Userinfo and port need a host.
#[inline]
pub(crate) fn compose(
    out: &mut IriRef,
    parts: &Parts<'_>,
    write: &mut dyn FnMut(Part, &str, &mut String) -> Result,
) -> Result {
    out.refill(|IriRef { text, layout }| {
        let mut write_guarded = |part, component: &str, text: &mut String| {
            let start = text.len();
            write(part, component, text)?;
            if part == Part::Path {
                guard_path(text, start, parts.scheme.is_some(), parts.host.is_some())?;
            }
            Ok(())
        };
        *layout = put_parts(text, String::len, parts.in_order(), &mut write_guarded)?;
        Ok(())
    })
}

/// [`compose`] for an empty sink, which cannot be read back. So `write` must guard the path.
#[inline]
pub(crate) fn compose_fixed<'o>(
    out: &mut TextSink<'o>,
    parts: &ByteParts<'_>,
    write: &mut dyn FnMut(Part, &[u8], &mut TextSink<'o>) -> Result,
) -> Result<Layout> {
    let layout = put_parts(out, TextSink::needed, parts.in_order(), write)?;
    check_len(out.needed()).map(|()| layout)
}

#[inline(always)]
fn put_parts<O: PutText, T: ?Sized>(
    out: &mut O,
    len: impl Fn(&O) -> usize,
    [scheme, userinfo, host, port, path, query, fragment]: InOrder<'_, T>,
    mut write: impl FnMut(Part, &T, &mut O) -> Result,
) -> Result<Layout> {
    if let Some(scheme) = scheme {
        write(Part::Scheme, scheme, out)?;
        out.put_char(':')?;
    }
    let scheme_end = len(out);
    let (mut host_start, mut host_end) = (scheme_end, scheme_end);
    if let Some(host) = host {
        out.put("//")?;
        if let Some(userinfo) = userinfo {
            write(Part::Userinfo, userinfo, out)?;
            out.put_char('@')?;
        }
        host_start = len(out);
        write(Part::Host, host, out)?;
        host_end = len(out);
        if let Some(port) = port {
            out.put_char(':')?;
            write(Part::Port, port, out)?;
        }
    }
    let path_start = len(out);
    path.map_or(Ok(()), |path| write(Part::Path, path, out))?;
    let path_end = len(out);
    if let Some(query) = query {
        out.put_char('?')?;
        write(Part::Query, query, out)?;
    }
    let layout = Layout::new([scheme_end, host_start, host_end, path_start, path_end, len(out)]);
    if let Some(fragment) = fragment {
        out.put_char('#')?;
        write(Part::Fragment, fragment, out)?;
    }
    Ok(layout)
}

/// [`compose`] on the components of `source`. The span of an error from `write` counts from its
/// component, and is moved to count from the start of `source`.
#[inline]
pub(crate) fn rewrite(
    source: View<'_>,
    out: &mut IriRef,
    mut write: impl FnMut(Part, &str, &mut String) -> Result,
) -> Result {
    compose(out, &source.into_parts(), &mut |part, text, out| {
        write(part, text, out).map_err(|error| error.shifted(source.span(part).map_or(0, |span| span.start)))
    })
}

/// Replaces `out`, which is empty, with `source`, in which `write` has written its host, path, query or fragment.
/// Without `write`, a query or fragment is left out. This is [`compose`] in three pieces.
#[inline(always)]
pub(crate) fn splice(
    source: View<'_>,
    part: Part,
    out: &mut IriRef,
    write: Option<impl FnOnce(&mut String) -> Result>,
) -> Result {
    let (slot, text) = (Slot::of(&source, part), &mut out.text);
    text.put(&source.text[..slot.old.start])?;
    if let Some(write) = write {
        slot.delimiter.map_or(Ok(()), |byte| text.put_char(byte.into()))?;
        write(text)?;
    }
    if part == Part::Path {
        guard_path(text, slot.old.start, source.layout.has_scheme(), source.layout.has_authority())?;
    }
    out.layout = slot.layout_with_end(&source.layout, text.len());
    text.put(&source.text[slot.old.end..])
}

/// The place of a host, path, query or fragment.
pub(super) struct Slot {
    /// What stands there now, with its delimiter.
    pub(super) old: Range<usize>,
    pub(super) delimiter: Option<u8>,
    /// The index of the first edge that comes after it.
    first_moved: usize,
}

impl Slot {
    #[inline(always)]
    pub(super) fn of(iri: &View<'_>, part: Part) -> Self {
        let [_, host_start, host_end, path_start, path_end, query_end] = iri.layout.edges();
        let (old, delimiter, first_moved) = match part {
            Part::Host => (host_start..host_end, None, 2),
            Part::Path => (path_start..path_end, None, 4),
            Part::Query => (path_end..query_end, Some(b'?'), 5),
            _ => (query_end..iri.text.len(), Some(b'#'), 6),
        };
        Self { old, delimiter, first_moved }
    }

    /// What `layout` becomes once this place ends at `end`.
    #[inline(always)]
    pub(super) fn layout_with_end(&self, layout: &Layout, end: usize) -> Layout {
        let (edges, growth) = (layout.edges(), end.wrapping_sub(self.old.end));
        Layout::new(core::array::from_fn(|index| {
            edges[index].wrapping_add(if index < self.first_moved { 0 } else { growth })
        }))
    }
}

/// Guards the path that `text` holds from `start` on.
#[inline]
fn guard_path(text: &mut String, start: usize, has_scheme: bool, has_authority: bool) -> Result {
    let guard = path_guard(&text.as_bytes()[start..], has_scheme, has_authority);
    if !guard.is_empty() {
        text.make_room(guard.len())?;
        text.insert_str(start, guard);
    }
    Ok(())
}

/// The least that must precede `path`, so that it is not read as part of a host, as an authority
/// or as a scheme.
#[inline]
pub(crate) fn path_guard(path: &[u8], has_scheme: bool, has_authority: bool) -> &'static str {
    if has_authority {
        if path.is_empty() || path.starts_with(b"/") { "" } else { "/" }
    } else if path.starts_with(b"//") {
        "/."
    } else if !has_scheme && path.iter().find(|&&b| b == b':' || b == b'/') == Some(&b':') {
        "./"
    } else {
        ""
    }
}

/// `path` without the `/.` that [`path_guard`] puts before `//`.
pub(crate) fn unguarded_path(iri: View<'_>) -> &str {
    let path = &iri.text[iri.layout.path()];
    if !iri.layout.has_authority() && path.starts_with("/.//") { &path[2..] } else { path }
}

/// What `write` makes of `source`, or `source` itself if that is known to be, or turns out, the same.
#[inline]
pub(crate) fn changed<'a>(
    source: View<'a>,
    is_unchanged: bool,
    write: impl FnOnce(&mut IriRef) -> Result,
) -> Result<IriRef<Cow<'a, str>>> {
    if is_unchanged {
        return Ok(source.into());
    }
    let result = IriRef::filled(write)?;
    Ok(if result == source { source.into() } else { result.into() })
}
