//! The inverse of resolution.

use alloc::borrow::Cow;
use alloc::string::String;

use super::dots::{self, scan_for_dot_segment};
use super::writer::{changed, path_guard, unguarded_path};
use crate::base::buffer::{PutText, Refill};
use crate::base::error::Result;
use crate::scan::{self, BLOCK, Block, Simd, dispatch};
use crate::syntax::layout::Layout;
use crate::types::{Iri, IriRef, View};

/// Which of the references that lead to a target to give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RelativizeStyle {
    /// One than which none is shorter.
    #[default]
    Shortest,
    /// A relative path wherever one exists, for trees that are moved as a whole.
    Path,
}

impl<S: AsRef<str>> Iri<S> {
    /// A shortest reference that resolves, against this base, to what `target` resolves to.
    ///
    /// ```
    /// use iri_core::{Iri, IriRef, RelativizeStyle};
    ///
    /// let (base, target) = (Iri::parse("http://h/a/b/c")?, IriRef::parse("http://h/x")?);
    /// assert_eq!(base.relativize(target)?, "/x");
    /// assert_eq!(base.relativize_with(target, RelativizeStyle::Path)?, "../../x");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn relativize<'t>(&self, target: impl Into<IriRef<&'t str>>) -> Result<IriRef<Cow<'t, str>>> {
        self.relativize_with(target, RelativizeStyle::Shortest)
    }

    /// Like [`relativize`](Self::relativize), in the given style.
    pub fn relativize_with<'t>(
        &self,
        target: impl Into<IriRef<&'t str>>,
        style: RelativizeStyle,
    ) -> Result<IriRef<Cow<'t, str>>> {
        let target = target.into();
        changed(target, false, |out| self.relativize_into(target, style, out))
    }

    /// Like [`relativize_with`](Self::relativize_with), into a buffer.
    #[inline]
    pub fn relativize_into<'t>(
        &self,
        target: impl Into<IriRef<&'t str>>,
        style: RelativizeStyle,
        out: &mut IriRef,
    ) -> Result {
        relativize(&self.0.as_borrowed(), &target.into(), style, out)
    }
}

fn relativize(base: &View<'_>, target: &View<'_>, style: RelativizeStyle, out: &mut IriRef) -> Result {
    out.refill(|out| dispatch!(write(base: &View<'_>, target: &View<'_>, style: RelativizeStyle, out: &mut IriRef) -> Result))
}

/// A reference to the target: `levels` times `../`, then `prefix`, then the target from `from` on.
#[derive(Clone, Copy)]
struct Route {
    levels: usize,
    prefix: &'static str,
    from: usize,
}

impl Route {
    const fn from(from: usize) -> Self {
        Self { levels: 0, prefix: "", from }
    }

    const fn len_before(self) -> usize {
        "../".len() * self.levels + self.prefix.len()
    }

    /// The length of the reference less that of the target.
    const fn growth(self) -> i64 {
        self.len_before() as i64 - self.from as i64
    }
}

#[inline(always)]
fn write<S: Simd>(
    simd: S,
    base: &View<'_>,
    target: &View<'_>,
    style: RelativizeStyle,
    out: &mut IriRef,
) -> Result {
    let mut resolved = IriRef::new();
    let target = if target.layout.has_scheme()
        && !scan_for_dot_segment(simd, &target.text.as_bytes()[target.layout.path()])
    {
        *target
    } else {
        Iri(*base).resolve_into(target, &mut resolved)?;
        resolved.as_borrowed()
    };
    let route = choose_route(simd, base, &target, style)?;
    out.prepare(route.len_before().saturating_add(target.text.len() - route.from))?;
    const CLIMB: &str = "../../../../../../../../";
    for _ in 0..route.levels / 8 {
        scan::append(simd, &mut out.text, CLIMB);
    }
    scan::append(simd, &mut out.text, &CLIMB[..route.levels % 8 * 3]);
    out.text.push_str(route.prefix);
    scan::append(simd, &mut out.text, &target.text[route.from..]);
    let added = out.text.len() - (target.text.len() - route.from);
    let [a, b, c, d, path_end, query_end] = target.layout.edges().map(|edge| edge.saturating_sub(route.from));
    out.layout = Layout::new([a, b, c, d, path_end + added, query_end + added]);
    Ok(())
}

/// `target` is resolved.
#[inline(always)]
fn choose_route<S: Simd>(
    simd: S,
    base: &View<'_>,
    target: &View<'_>,
    style: RelativizeStyle,
) -> Result<Route> {
    let (ours, theirs) = (&base.layout, &target.layout);
    let shared = scan::common_prefix_len(simd, base.text.as_bytes(), target.text.as_bytes());
    let same_up_to = |ours: usize, theirs: usize| ours == theirs && shared >= ours;

    if !same_up_to(ours.scheme_end(), theirs.scheme_end()) {
        return Ok(Route::from(0));
    }
    let whole = Route::from(if theirs.has_authority() { theirs.scheme_end() } else { 0 });
    if !same_up_to(ours.path_start(), theirs.path_start()) {
        return Ok(whole);
    }
    if same_up_to(ours.path_end(), theirs.path_end()) {
        if same_up_to(ours.query_end(), theirs.query_end()) {
            return Ok(Route::from(theirs.query_end()));
        }
        if theirs.has_query() {
            return Ok(Route::from(theirs.path_end()));
        }
    }

    let path = unguarded_path(*target);
    let rooted = match path.starts_with('/') {
        true => {
            Route { prefix: path_guard(path, false, false), ..Route::from(theirs.path_end() - path.len()) }
        }
        false => whole,
    };
    let rooted = if whole.growth() < rooted.growth() { whole } else { rooted };
    Ok(match relative_route(simd, &directory(simd, base)?, path, theirs.path_end()) {
        Some(relative) if style == RelativizeStyle::Path || relative.growth() <= rooted.growth() => relative,
        _ => rooted,
    })
}

/// What a relative path is appended to: empty, or ending in `/`, and without dot segments.
#[inline(always)]
fn directory<'a, S: Simd>(simd: S, base: &View<'a>) -> Result<Cow<'a, str>> {
    let path = &base.text[base.layout.path()];
    let directory = match scan::through_last_slash(simd, path.as_bytes()) {
        0 if base.layout.has_authority() => "/",
        len => &path[..len],
    };
    if !scan_for_dot_segment(simd, directory.as_bytes()) {
        return Ok(Cow::Borrowed(directory));
    }
    String::filled(|out| dots::put_without_dots(out, directory.split('/'), |piece, out| out.put(piece)))
        .map(Cow::Owned)
}

/// The shortest relative path from `directory` to `path`, which ends at `path_end` of the target.
#[inline(always)]
fn relative_route<S: Simd>(simd: S, directory: &str, path: &str, path_end: usize) -> Option<Route> {
    let shared = scan::common_prefix_len(simd, directory.as_bytes(), path.as_bytes());
    let shared = scan::through_last_slash(simd, &directory.as_bytes()[..shared]);
    // Climbing out of a rootless directory leads to the root, so no other rootless path is in reach.
    if shared == 0 && (!directory.is_empty() || path.starts_with('/')) {
        return None;
    }
    let levels = scan::count_slashes(simd, &directory.as_bytes()[shared..]);
    let rest = &path[shared..];
    let (levels, prefix) = match levels {
        0 if rest.is_empty() => (0, "."),
        0 if rest.starts_with('/') => (0, "./"),
        0 if simd.load(rest.as_bytes()).equal_to(b':') == 0 && rest.len() <= BLOCK => (0, ""),
        0 => (0, path_guard(rest, false, false)),
        _ if rest.is_empty() => (levels - 1, ".."),
        _ => (levels, ""),
    };
    Some(Route { levels, prefix, from: path_end - rest.len() })
}
