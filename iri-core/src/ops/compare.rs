//! Comparing and hashing by normal forms.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::normalize::Level;
use crate::base::error::Result;
use crate::ops::writer::unguarded_path;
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
        let (iri, root) = (self.0.normalize()?, root.0.normalize()?);
        let [path, root_path] = [&iri, &root].map(|iri| match unguarded_path(iri.as_borrowed()) {
            "" if iri.host().is_some() => "/",
            path => path,
        });
        let is_inside =
            root_path.rfind('/').map_or(path == root_path, |slash| path.starts_with(&root_path[..=slash]));
        Ok(is_inside && (iri.scheme(), iri.authority()) == (root.scheme(), root.authority()))
    }
}
