//! Comparing and hashing by normal forms.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use super::normalize::Level;
use crate::base::error::Result;
use crate::types::IriRef;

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
