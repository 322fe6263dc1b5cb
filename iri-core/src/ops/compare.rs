//! Comparing and hashing by normal forms.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::dots::{Dotless, Removal};
use super::normalize::{Level, normal_unit};
use crate::base::chars;
use crate::base::error::Result;
use crate::base::escapes::Unit;
use crate::base::part::Part;
use crate::syntax::parts::ByteParts;
use crate::types::{Iri, IriRef};

impl<S: AsRef<str>> IriRef<S> {
    /// Orders two references by the bytes of their normal forms at `level`.
    ///
    /// At the levels `String` and `Syntax`, a side that is already normal takes no allocation.
    ///
    /// ```
    /// use iri_core::{IriRef, Level};
    ///
    /// let (a, b) = (IriRef::parse("HTTP://h/é")?, IriRef::parse("http://h/%c3%a9")?);
    /// assert!(a.compare(&b, Level::Syntax)?.is_eq());
    /// assert!(a.compare(&b, Level::String)?.is_ne());
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn compare<T: AsRef<str>>(&self, other: &IriRef<T>, level: Level) -> Result<Ordering> {
        Ok(self.normalize_with(level)?.as_str().cmp(other.normalize_with(level)?.as_str()))
    }

    /// Feeds the normal form at `level` to `state`, so that references that [`compare`](Self::compare) equal hash alike.
    ///
    /// ```
    /// use std::hash::{DefaultHasher, Hasher};
    /// use iri_core::{IriRef, Level};
    ///
    /// let (mut one, mut other) = (DefaultHasher::new(), DefaultHasher::new());
    /// IriRef::parse("/é")?.hash_at(Level::Syntax, &mut one)?;
    /// IriRef::parse("/%c3%a9")?.hash_at(Level::Syntax, &mut other)?;
    /// assert_eq!(one.finish(), other.finish());
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn hash_at<H: Hasher>(&self, level: Level, state: &mut H) -> Result {
        self.normalize_with(level).map(|normal| normal.hash(state))
    }
}

impl<S: AsRef<str>> Iri<S> {
    /// Whether this lies at or below the folder of `root`, by whole segments of the `syntax` normal forms.
    ///
    /// The folder is the path through its last `/`. A root without one, such as a URN, holds only its own path.
    ///
    /// ```
    /// use iri_core::Iri;
    ///
    /// let root = Iri::parse("http://h/docs/index.html")?;
    /// assert!(Iri::parse("HTTP://h/%64ocs/a/b")?.is_under(&root)?);
    /// assert!(!Iri::parse("http://h/docs/%2E%2E/secret")?.is_under(&root)?);
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn is_under<T: AsRef<str>>(&self, root: &Iri<T>) -> Result<bool> {
        Ok(is_under(&self.0.as_borrowed().byte_parts(), &root.0.as_borrowed().byte_parts()))
    }
}

/// It compares the normal forms without writing them, and so takes no memory. Both have a scheme.
pub(super) fn is_under(iri: &ByteParts<'_>, root: &ByteParts<'_>) -> bool {
    let is_same = |part, ours: Option<&[u8]>, theirs: Option<&[u8]>| match (ours, theirs) {
        (Some(ours), Some(theirs)) => {
            ours == theirs || normal_units(ours, part).eq(normal_units(theirs, part))
        }
        _ => ours == theirs,
    };
    let has_same_start = is_same(Part::Scheme, iri.scheme, root.scheme)
        && is_same(Part::Host, iri.host, root.host)
        && is_same(Part::Userinfo, iri.userinfo, root.userinfo)
        && iri.port == root.port;
    if !has_same_start {
        return false;
    }
    let paths = [iri, root]
        .map(|parts| if parts.path.is_empty() && parts.host.is_some() { b"/" } else { parts.path });
    if paths.into_iter().all(is_surely_normal)
        && let Some(last_slash) = paths[1].iter().rposition(|&byte| byte == b'/')
    {
        return paths[0].starts_with(&paths[1][..=last_slash]);
    }
    let [ours, theirs] =
        paths.map(|path| Dotless { directory: None, path, removal: Removal::Decoding }.backwards());
    // The segments come last first. The root's last one is no part of its folder, unless it is the only one.
    let (depth, root_depth) = (ours.clone().count(), theirs.clone().count());
    let (skipped, root_skipped) = match root_depth {
        1 if depth == 1 => (0, 0),
        2.. if depth >= root_depth => (depth - root_depth + 1, 1),
        _ => return false,
    };
    ours.skip(skipped).zip(theirs.skip(root_skipped)).all(|(a, b)| is_same(Part::Path, Some(a), Some(b)))
}

/// Whether a path starts with `/`, and has no escape and no segment that starts with a dot.
fn is_surely_normal(path: &[u8]) -> bool {
    let [b'/', rest @ ..] = path else { return false };
    let pairs = path.iter().zip(rest);
    !pairs.fold(false, |found, (&before, &byte)| found | (byte == b'%') | (before == b'/') & (byte == b'.'))
}

/// What a component stands for. What no URI may hold raw counts as its escape.
fn normal_units(mut rest: &[u8], part: Part) -> impl Iterator<Item = Unit> {
    core::iter::from_fn(move || {
        let (unit, len) = first_normal_unit(rest, part)?;
        rest = &rest[len..];
        Some(unit)
    })
}

/// The first of those, and the length of its spelling.
#[inline]
pub(super) fn first_normal_unit(text: &[u8], part: Part) -> Option<(Unit, usize)> {
    let stray = *text.first()?;
    let (unit, len) = Unit::first_in(text).map_or((Unit::Byte(stray), 1), |unit| (unit, unit.len()));
    match normal_unit(unit, part, true) {
        Unit::Raw(c) if !chars::URI.contains_ascii(c) => Some((Unit::Escaped(c), len)),
        unit => Some((unit, len)),
    }
}
