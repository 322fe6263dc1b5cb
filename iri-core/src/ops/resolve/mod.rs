//! Resolution (draft section 5.5, RFC 3986 section 5.2).

mod splice;
pub(super) mod target;

use alloc::borrow::Cow;
use alloc::string::String;
use core::mem::MaybeUninit;

use super::dots;
use super::writer::changed;
use crate::base::buffer::Refill;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::part::Part;
use crate::base::sink::TextSink;
use crate::scan::dispatch;
use crate::syntax::layout::Layout;
use crate::types::{Iri, IriRef, Split, View};
use splice::splice;
use target::Target;

/// Options for resolving.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ResolveOptions {
    pub(super) relative_base: bool,
}

impl ResolveOptions {
    /// The defaults: the base must have a scheme.
    #[inline]
    pub const fn new() -> Self {
        Self { relative_base: false }
    }

    /// Takes a base without a scheme too. Against any IRI with a host, the result then leads where
    /// the base and the reference lead in turn. So a leading `../` stays, and the folder itself is `./`.
    #[must_use]
    #[inline]
    pub const fn relative_base(self, relative_base: bool) -> Self {
        Self { relative_base }
    }
}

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
    #[doc(alias("resolve_against", "urljoin", "uriAddBaseUriA", "xmlBuildURI"))]
    pub fn resolve<'r>(&self, reference: impl Into<IriRef<&'r str>>) -> Result<Iri<Cow<'r, str>>> {
        resolved(self.0.as_borrowed(), reference.into()).map(Iri)
    }

    /// Parses `reference` and resolves it against this base. It must be valid: for a link from a web page, which may
    /// hold spaces or backslashes, use `Iri::from_web_with` and give the base there.
    ///
    /// ```
    /// let base = iri_core::Iri::parse("http://example.org/a/b")?;
    /// assert_eq!(base.join("../é")?, "http://example.org/é");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[inline]
    pub fn join(&self, reference: &str) -> Result<Iri> {
        owned_target(&self.0.as_borrowed(), &IriRef::parse(reference)?).map(Iri)
    }

    /// Like [`resolve`](Self::resolve), into a buffer.
    #[inline(always)]
    pub fn resolve_into<'r>(&self, reference: impl Into<IriRef<&'r str>>, out: &mut IriRef) -> Result {
        resolve(&self.0.as_borrowed(), &reference.into(), out)
    }

    /// Not for users: like [`resolve`](Self::resolve), into an array. `None` means that the result is longer.
    #[doc(hidden)]
    #[inline(always)]
    pub fn resolve_within<'o>(
        &self,
        reference: IriRef<&str>,
        room: &'o mut [MaybeUninit<u8>],
    ) -> Option<IriRef<&'o str>> {
        target_within(&self.0.as_borrowed(), &reference, room)
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// Like [`Iri::resolve`], with options, under which this base may lack a scheme.
    ///
    /// ```
    /// use iri_core::{IriRef, ResolveOptions};
    ///
    /// let (base, options) = (IriRef::parse("docs/index.xml")?, ResolveOptions::new().relative_base(true));
    /// assert_eq!(base.resolve_with(IriRef::parse("../../e.xml")?, options)?, "../e.xml");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn resolve_with<'r>(
        &self,
        reference: impl Into<IriRef<&'r str>>,
        options: ResolveOptions,
    ) -> Result<IriRef<Cow<'r, str>>> {
        check_base(&self.layout, options.relative_base)?;
        resolved(self.as_borrowed(), reference.into())
    }

    /// Like [`resolve_with`](Self::resolve_with), into a buffer.
    #[inline]
    pub fn resolve_into<'r>(
        &self,
        reference: impl Into<IriRef<&'r str>>,
        options: ResolveOptions,
        out: &mut IriRef,
    ) -> Result {
        check_base(&self.layout, options.relative_base).inspect_err(|_| out.empty())?;
        resolve(&self.as_borrowed(), &reference.into(), out)
    }
}

#[inline(always)]
pub(super) fn check_base(base: &Layout, may_be_relative: bool) -> Result {
    if base.has_scheme() || may_be_relative {
        return Ok(());
    }
    Err(Error::new(ErrorKind::MissingScheme, 0..0).with_part(Part::Scheme).in_base())
}

#[inline]
fn resolved<'r>(base: View<'_>, reference: View<'r>) -> Result<IriRef<Cow<'r, str>>> {
    let is_resolved = reference.layout.has_scheme() && !dots::has_dot_segment(reference.path().as_bytes());
    changed(reference, is_resolved, |out| owned_target(&base, &reference).map(|target| *out = target))
}

/// The result without spare capacity. The kernel spills past its end, so it writes to the stack.
#[inline(always)]
fn owned_target(base: &View<'_>, reference: &View<'_>) -> Result<IriRef> {
    const ROOM: usize = 512;
    let mut owned = IriRef::new();
    if base.layout.path_end() + reference.text.len() <= ROOM
        && let Some(target) = target_within(base, reference, &mut [MaybeUninit::uninit(); ROOM])
    {
        owned.ensure_capacity(target.text.len())?;
        owned.text.push_str(target.text);
        owned.layout = target.layout;
    } else {
        resolve(base, reference, &mut owned)?;
        owned.shrink_to_fit();
    }
    Ok(owned)
}

#[inline(always)]
fn target_within<'o>(
    base: &View<'_>,
    reference: &View<'_>,
    room: &'o mut [MaybeUninit<u8>],
) -> Option<View<'o>> {
    let (mut out, mut layout) = (TextSink::new(room), Layout::default());
    write(&base.as_split(), &reference.as_split(), &mut out, &mut layout).ok()?;
    // SAFETY: the result is pieces of two texts, which were cut at ASCII delimiters.
    let text = unsafe { str::from_utf8_unchecked(out.into_written()?) };
    Some(IriRef { text, layout: layout.copied_by_edges() })
}

#[inline(always)]
fn resolve(base: &View<'_>, reference: &View<'_>, out: &mut IriRef) -> Result {
    // The two together may pass the limit where the result does not.
    if out.prepare(base.layout.query_end() + reference.text.len()).is_ok() {
        let IriRef { text, layout } = out;
        if dispatch!(splice(base: &View<'_>, reference: &View<'_>, text: &mut String, layout: &mut Layout) -> bool)
        {
            return Ok(());
        }
    }
    resolve_by_segments(base, reference, out)
}

#[inline(never)]
fn resolve_by_segments(base: &View<'_>, reference: &View<'_>, out: &mut IriRef) -> Result {
    out.refill_fixed(reference.text.len(), |out, layout| {
        write_by_segments(&base.as_split(), &reference.as_split(), out, layout)
    })
}

#[inline(always)]
pub(super) fn write(
    base: &Split<'_>,
    reference: &Split<'_>,
    out: &mut TextSink<'_>,
    layout: &mut Layout,
) -> Result {
    if dispatch!(splice(base: &Split<'_>, reference: &Split<'_>, out: &mut TextSink<'_>, layout: &mut Layout) -> bool)
    {
        return Ok(());
    }
    write_by_segments(base, reference, out, layout)
}

#[inline(never)]
fn write_by_segments(
    base: &Split<'_>,
    reference: &Split<'_>,
    out: &mut TextSink<'_>,
    layout: &mut Layout,
) -> Result {
    *layout = Target::of(base.byte_parts(), reference.byte_parts()).write(out)?;
    Ok(())
}
