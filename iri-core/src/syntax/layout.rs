//! Where the components of a text are.

use core::ops::Range;

use super::parts::{ByteParts, InOrder, Parts};
use crate::base::part::Part;

/// The edges of the components. An absent component has no room for its delimiter.
///
/// ```text
/// https://user@example.org:8080/a/b?query#fragment
///       │      │          │    │   │     └ query_end
///       │      │          │    │   └ path_end
///       │      │          │    └ path_start
///       │      │          └ host_end
///       │      └ host_start (equal to scheme_end without an authority)
///       └ scheme_end (0 without a scheme)
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Layout(pub(crate) [u32; 6]);

impl Layout {
    /// From the six edges in order. They fit, since no text passes `MAX_LEN`.
    #[inline(always)]
    pub(crate) const fn new([a, b, c, d, e, f]: [usize; 6]) -> Self {
        Self([a as u32, b as u32, c as u32, d as u32, e as u32, f as u32])
    }

    #[inline(always)]
    pub(crate) const fn edges(&self) -> [usize; 6] {
        let [a, b, c, d, e, f] = self.0;
        [a as usize, b as usize, c as usize, d as usize, e as usize, f as usize]
    }

    /// A copy of a layout that a kernel has just stored. The compiler would load two edges at once,
    /// and a load that spans two stores has to wait until both reach the cache.
    #[inline(always)]
    pub(crate) fn copied_by_edges(&self) -> Self {
        // SAFETY: each is a live reference.
        Self(self.0.each_ref().map(|edge| unsafe { core::ptr::read_volatile(edge) }))
    }

    /// Gives each stretch between two edges the length that `new_len` gives. It works in place, since
    /// a result would make its callers pass their common case through the stack too.
    #[inline(never)]
    pub(crate) fn stretch(&mut self, new_len: impl Fn(Range<usize>) -> usize) {
        let (mut old, mut new) = (0, 0);
        *self = Self::new(self.edges().map(|edge| {
            (old, new) = (edge, new + new_len(old..edge));
            new
        }));
    }

    /// The same scheme and authority, with another path and query.
    #[inline(always)]
    pub(crate) const fn with_ends(self, path_end: usize, query_end: usize) -> Self {
        let [a, b, c, d, ..] = self.0;
        Self([a, b, c, d, path_end as u32, query_end as u32])
    }

    #[inline(always)]
    pub(crate) const fn scheme_end(&self) -> usize {
        self.0[0] as usize
    }

    #[inline(always)]
    pub(crate) const fn host_start(&self) -> usize {
        self.0[1] as usize
    }

    #[inline(always)]
    pub(crate) const fn host_end(&self) -> usize {
        self.0[2] as usize
    }

    #[inline(always)]
    pub(crate) const fn path_start(&self) -> usize {
        self.0[3] as usize
    }

    #[inline(always)]
    pub(crate) const fn path_end(&self) -> usize {
        self.0[4] as usize
    }

    #[inline(always)]
    pub(crate) const fn query_end(&self) -> usize {
        self.0[5] as usize
    }

    #[inline(always)]
    pub(crate) const fn has_scheme(&self) -> bool {
        self.scheme_end() > 0
    }

    #[inline(always)]
    pub(crate) const fn has_authority(&self) -> bool {
        self.host_start() > self.scheme_end()
    }

    #[inline(always)]
    pub(crate) const fn has_query(&self) -> bool {
        self.query_end() > self.path_end()
    }

    #[inline(always)]
    pub(crate) const fn path(&self) -> Range<usize> {
        self.path_start()..self.path_end()
    }

    /// Where `part` is in `text`, without its delimiters.
    #[inline(always)]
    pub(crate) fn span(&self, text: &[u8], part: Part) -> Option<Range<usize>> {
        let [scheme_end, host_start, host_end, path_start, path_end, query_end] = self.edges();
        let authority_start = scheme_end + 2;
        let userinfo = || (host_start > authority_start).then(|| authority_start..host_start - 1);
        let colon = |userinfo: &Range<usize>| {
            text[userinfo.clone()].iter().position(|&byte| byte == b':').map(|at| userinfo.start + at)
        };
        match part {
            Part::Scheme => self.has_scheme().then(|| 0..scheme_end - 1),
            Part::Authority => self.has_authority().then_some(authority_start..path_start),
            Part::Userinfo => userinfo(),
            Part::User => userinfo().map(|all| all.start..colon(&all).unwrap_or(all.end)),
            Part::Password => userinfo().and_then(|all| Some(colon(&all)? + 1..all.end)),
            // Under the rule `authority`, the host has no `//` before it.
            Part::Host => (host_end > scheme_end).then_some(host_start..host_end),
            Part::Port => (path_start > host_end).then_some(host_end + 1..path_start),
            Part::Path => Some(self.path()),
            Part::Query => self.has_query().then_some(path_end + 1..query_end),
            Part::Fragment => (text.len() > query_end).then_some(query_end + 1..text.len()),
        }
    }

    #[inline(always)]
    pub(crate) fn get<'a>(&self, text: &'a str, part: Part) -> Option<&'a str> {
        self.span(text.as_bytes(), part).map(|span| &text[span])
    }

    #[inline(always)]
    pub(crate) fn parts<'a>(&self, text: &'a str) -> Parts<'a> {
        Parts::from_order(self.slices(text.as_bytes(), |span| &text[span]))
    }

    #[inline(always)]
    pub(crate) fn byte_parts<'a>(&self, bytes: &'a [u8]) -> ByteParts<'a> {
        ByteParts::from_order(self.slices(bytes, |span| &bytes[span]))
    }

    /// [`slices`](Self::slices) for a text that was just parsed. The usual shape takes a branch that is well predicted,
    /// in place of a choice for each of four components.
    #[inline(always)]
    pub(crate) fn usual_slices<'a, T: ?Sized>(
        &self,
        text: &[u8],
        slice: impl Fn(Range<usize>) -> &'a T + Copy,
    ) -> InOrder<'a, T> {
        let [scheme_end, host_start, host_end, path_start, ..] = self.edges();
        if scheme_end > 0 && host_start == scheme_end + "//".len() && host_end == path_start {
            let [.., path, query, fragment] = self.slices(text, slice);
            return [
                Some(slice(0..scheme_end - 1)),
                None,
                Some(slice(host_start..host_end)),
                None,
                path,
                query,
                fragment,
            ];
        }
        self.slices(text, slice)
    }

    #[inline(always)]
    fn slices<'a, T: ?Sized>(
        &self,
        text: &[u8],
        slice: impl Fn(Range<usize>) -> &'a T + Copy,
    ) -> InOrder<'a, T> {
        [
            self.span(text, Part::Scheme).map(slice),
            self.span(text, Part::Userinfo).map(slice),
            self.span(text, Part::Host).map(slice),
            self.span(text, Part::Port).map(slice),
            Some(slice(self.path())),
            self.span(text, Part::Query).map(slice),
            self.span(text, Part::Fragment).map(slice),
        ]
    }
}
