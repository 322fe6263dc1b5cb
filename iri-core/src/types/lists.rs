//! Walking path segments and query pairs, without allocating.

use core::iter::FusedIterator;
use core::str::Split;

use crate::syntax::parts::ByteParts;

/// The segments of a path, as written.
///
/// A leading `/` starts no segment, and a trailing one ends in an empty segment. The empty path
/// has none. [`decoded_bytes`](crate::decoded_bytes) gives the data of each, also without allocating.
///
/// ```
/// let segments: Vec<_> = iri_core::IriRef::parse("/a/b%20c/")?.segments().map(String::from).collect();
/// assert_eq!(segments, ["a", "b%20c", ""]);
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Segments<'a>(Split<'a, char>);

impl<'a> Segments<'a> {
    /// The segments of `path`.
    pub fn new(path: &'a str) -> Self {
        let mut segments = path.split('/');
        if path.is_empty() || path.starts_with('/') {
            segments.next();
        }
        Self(segments)
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.0.next()
    }
}

impl DoubleEndedIterator for Segments<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back()
    }
}

impl FusedIterator for Segments<'_> {}

/// One pair of a query, as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct QueryPair<'a> {
    /// What precedes the first `=`.
    pub key: &'a str,
    /// What follows it, or `None` where there is no `=`.
    pub value: Option<&'a str>,
}

impl<'a> QueryPair<'a> {
    pub(crate) fn of(text: &'a str) -> Self {
        match text.split_once('=') {
            Some((key, value)) => Self { key, value: Some(value) },
            None => Self { key: text, value: None },
        }
    }
}

/// The pairs of a query: what stands between its `&`, unless that is nothing.
///
/// ```
/// let iri = iri_core::IriRef::parse("?a=1&&b")?;
/// let pairs: Vec<_> = iri.query_pairs().map(|pair| (pair.key, pair.value)).collect();
/// assert_eq!(pairs, [("a", Some("1")), ("b", None)]);
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct QueryPairs<'a>(Split<'a, char>);

impl<'a> QueryPairs<'a> {
    /// The pairs of `query`, which comes without its `?`.
    pub fn new(query: &'a str) -> Self {
        Self(query.split('&'))
    }
}

impl<'a> Iterator for QueryPairs<'a> {
    type Item = QueryPair<'a>;

    fn next(&mut self) -> Option<QueryPair<'a>> {
        self.0.find(|text| !text.is_empty()).map(QueryPair::of)
    }
}

impl DoubleEndedIterator for QueryPairs<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.rfind(|text| !text.is_empty()).map(QueryPair::of)
    }
}

impl FusedIterator for QueryPairs<'_> {}

impl<'a> ByteParts<'a> {
    /// Not for users: the first of [`Segments`], for C's cursors.
    #[doc(hidden)]
    pub fn first_segment(path: &'a [u8]) -> Option<&'a [u8]> {
        path.split(|&byte| byte == b'/').nth(usize::from(matches!(path, [] | [b'/', ..])))
    }

    /// Not for users: the key and value of the first of [`QueryPairs`], for C's cursors.
    #[doc(hidden)]
    pub fn first_query_pair(query: &'a [u8]) -> Option<(&'a [u8], Option<&'a [u8]>)> {
        let mut halves =
            query.split(|&byte| byte == b'&').find(|pair| !pair.is_empty())?.splitn(2, |&byte| byte == b'=');
        Some((halves.next()?, halves.next()))
    }

    /// Not for users: the last of [`Segments`], for C's cursors.
    #[doc(hidden)]
    pub fn last_segment(path: &'a [u8]) -> Option<&'a [u8]> {
        path.rsplit(|&byte| byte == b'/').next().filter(|_| !path.is_empty())
    }

    /// Not for users: the whole text of the last of [`QueryPairs`], for C's cursors.
    #[doc(hidden)]
    pub fn last_query_pair(query: &'a [u8]) -> Option<&'a [u8]> {
        query.rsplit(|&byte| byte == b'&').find(|pair| !pair.is_empty())
    }
}
