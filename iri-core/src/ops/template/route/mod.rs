//! Matching a text against a template: the reverse of expanding it.

mod literal;
mod pattern;
mod query;
mod skeleton;
mod split;
mod values;

use alloc::string::String;
use alloc::vec::Vec;

use crate::base::buffer::check_len;
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::offset_in;
use crate::base::part::Part;
use crate::ops::encode::decoded_bytes;
use crate::scan::{Simd, dispatch};
use literal::Literal;
use pattern::Pattern;
use query::Query;
use skeleton::{Skeleton, doubt};
use split::{dot_segment, has_odd_authority, start_and_rest, survey_path};
pub use values::RouteValue;
use values::set;

/// A URI template that has been checked for matching. Any number of threads can share one.
///
/// Matching takes linear time and allocates nothing. Each value is a slice of the text, and is still encoded. Once it is
/// decoded, it may hold `/` or `..`.
///
/// ```
/// let route = iri_core::Route::parse("/café/{id}{?q,page}")?;
/// assert_eq!(route.matches("/caf%C3%A9/a%2Fb?page=2"), Some([Some("a%2Fb"), None, Some("2")]));
/// assert_eq!(route.matches::<0>("//x/café/7"), None);
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias("router", "URLPattern"))]
pub struct Route {
    variables: Vec<RouteVariable>,
    /// For the scheme, the userinfo, the host and the port, unless the template starts with `/`.
    start: Option<[Option<Pattern>; 4]>,
    path: Pattern,
    /// The path is `/`, or is empty after a host.
    is_root: bool,
    query: Query,
    fragment: Option<Fragment>,
}

#[derive(Clone, Debug)]
enum Fragment {
    /// `{#x}`, which is undefined without a fragment.
    Whole(usize),
    Required(Pattern),
}

/// A variable of a [`Route`].
#[derive(Clone, Debug)]
pub struct RouteVariable {
    name: String,
    /// What stands between the items of a list.
    separator: Option<Literal>,
    is_pair: bool,
    keeps_escapes: bool,
}

const START: [Part; 4] = [Part::Scheme, Part::Userinfo, Part::Host, Part::Port];

impl Route {
    /// Checks `template`. What could not be matched without doubt, such as `{a}{b}` or `{a:3}`, is an error.
    pub fn parse(template: &str) -> Result<Self> {
        check_len(template.len())?;
        let skeleton = Skeleton::new(template)?;
        let (parts, rest) = start_and_rest(&skeleton.text)?;
        let (rest, fragment) =
            rest.split_once('#').map_or((rest, None), |(rest, fragment)| (rest, Some(fragment)));
        let (path, query) = rest.split_once('?').map_or((rest, None), |(path, query)| (path, Some(query)));
        check_leads(&skeleton, query, fragment)?;
        if let Some(dots) = dot_segment(path).filter(|dots| skeleton.slots_in(dots).is_empty()) {
            return Err(Error::new(ErrorKind::InvalidTemplate, skeleton.source_of(dots, template))
                .because(Cause::MatchedDots));
        }
        let pattern =
            |text, part| Pattern::new(text, offset_in(&skeleton.text, text), skeleton.slots_in(text), part);

        let mut start = [const { None }; 4];
        for ((ours, text), part) in start.iter_mut().zip(parts.in_order()).zip(START) {
            *ours = text.map(|text| pattern(text, part)).transpose()?;
        }
        let is_root = if path.is_empty() {
            parts.host.is_some()
        } else {
            path == "/" && skeleton.slots_in(path).is_empty()
        };
        let fragment = fragment.map(|text| match skeleton.slots_in(text) {
            [slot] if slot.lead.0 == "#" && text.len() == 1 => Ok(Fragment::Whole(slot.variable)),
            _ => pattern(text, Part::Fragment).map(Fragment::Required),
        });
        Ok(Self {
            start: (!skeleton.text.starts_with('/')).then_some(start),
            path: pattern(path, Part::Path)?,
            is_root,
            query: query.map_or(Ok(Query::default()), |query| Query::new(&skeleton, query))?,
            fragment: fragment.transpose()?,
            variables: skeleton.variables,
        })
    }

    /// The variables, in the template's order.
    pub fn variables(&self) -> &[RouteVariable] {
        &self.variables
    }

    /// The values of the first `N` variables, if `text` matches. One that is undefined has `None`.
    #[inline]
    pub fn matches<'t, const N: usize>(&self, text: &'t str) -> Option<[Option<&'t str>; N]> {
        let mut values = [None; N];
        self.capture(text, &mut values).map(|()| values)
    }

    /// Like [`matches`](Self::matches), into as many `values` as you give. A text that does not match
    /// is the error [`NoMatch`](ErrorKind::NoMatch), and leaves them all `None`.
    #[inline]
    pub fn match_into<'t>(&self, text: &'t str, values: &mut [Option<&'t str>]) -> Result {
        values.fill(None);
        self.match_as(text, values)
    }

    /// Not for users: [`match_into`](Self::match_into) for C's strings, which must be undefined at the start.
    #[doc(hidden)]
    #[inline]
    pub fn match_as<'t, V: RouteValue<'t>>(&self, text: &'t str, values: &mut [V]) -> Result {
        self.capture(text, values).ok_or_else(|| {
            values.fill(V::UNDEFINED);
            check_len(text.len()).err().unwrap_or(Error::new(ErrorKind::NoMatch, 0..0))
        })
    }

    #[inline(always)]
    fn capture<'t, V: RouteValue<'t>>(&self, text: &'t str, values: &mut [V]) -> Option<()> {
        let route = self;
        dispatch!(['t, V: RouteValue<'t>] capture(route: &Route, text: &'t str, values: &mut [V]) -> Option<()>)
    }

    /// Matches the scheme and the authority. Gives what follows them, and tells whether there is a host.
    #[inline(never)]
    fn capture_start<'t>(
        &self,
        text: &'t str,
        values: &mut [impl RouteValue<'t>],
    ) -> Option<(&'t str, bool)> {
        let (parts, rest) = start_and_rest(text).ok()?;
        if let Some(start) = &self.start {
            start.iter().zip(parts.in_order()).try_for_each(|pair| match pair {
                (Some(pattern), Some(text)) => pattern.capture_elsewhere(text, values),
                (None, None) => Some(()),
                _ => None,
            })?;
            (!has_odd_authority(&parts)).then_some(())?;
        }
        Some((rest, parts.host.is_some()))
    }
}

#[inline(always)]
fn capture<'t, S: Simd, V: RouteValue<'t>>(
    simd: S,
    route: &Route,
    text: &'t str,
    values: &mut [V],
) -> Option<()> {
    check_len(text.len()).ok()?;
    let (rest, has_host) = if route.start.is_none() && text.starts_with('/') {
        (text, false)
    } else {
        route.capture_start(text, values)?
    };
    let (path_len, slashes) = survey_path(simd, rest)?;
    let (path, rest) = rest.split_at(path_len);
    // After a host, the empty path is the root (RFC 9112 section 3.2.1).
    if !(has_host && route.is_root && path.len() <= "/".len()) {
        route.path.capture(path, slashes, values)?;
    }
    if route.query.is_empty() && route.fragment.is_none() {
        return Some(());
    }
    let rest = route.query.capture(simd, rest.strip_prefix('?').unwrap_or(rest), values)?;
    match (&route.fragment, rest.strip_prefix('#')) {
        (Some(Fragment::Whole(variable)), Some(fragment)) => set(values, *variable, fragment),
        (Some(Fragment::Required(pattern)), fragment) => pattern.capture_elsewhere(fragment?, values)?,
        _ => {}
    }
    Some(())
}

/// Checks that `{?x}`, `{&x}` and `{#x}` are in the components that they are for.
fn check_leads(skeleton: &Skeleton, query: Option<&str>, fragment: Option<&str>) -> Result {
    let [query, fragment] = [query, fragment].map(|text| {
        text.map(|text| offset_in(&skeleton.text, text)..offset_in(&skeleton.text, text) + text.len())
    });
    let misplaced = skeleton.slots.iter().find_map(|slot| {
        let (is_placed, cause) = match slot.lead {
            ("?", at) => (query.as_ref().is_some_and(|query| query.start == at + 1), Cause::MisplacedPair),
            ("&", at) => (query.as_ref().is_some_and(|query| query.contains(&at)), Cause::MisplacedPair),
            ("#", at) => {
                (fragment.as_ref().is_some_and(|fragment| fragment.start == at + 1), Cause::SecondFragment)
            }
            _ => return None,
        };
        (!is_placed).then(|| doubt(slot, cause))
    });
    misplaced.map_or(Ok(()), Err)
}

impl RouteVariable {
    /// The name, as the template writes it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it has a `*`. Its value is then the stretch of the text that holds all its [`items`](Self::items).
    pub fn is_list(&self) -> bool {
        self.separator.is_some()
    }

    /// Whether it is in `{+x}` or `{#x}`. Expansion passes their escapes through, so their values are not to be decoded.
    pub fn keeps_escapes(&self) -> bool {
        self.keeps_escapes
    }

    /// The items of a value that this variable has taken. One that is no list has that value as its only item.
    ///
    /// ```
    /// let route = iri_core::Route::parse("/search{?tag*}")?;
    /// let Some([Some(tags)]) = route.matches("/search?tag=a&page=2&tag=b") else { panic!() };
    /// assert!(route.variables()[0].items(tags).eq(["a", "b"]));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn items<'t>(&self, value: &'t str) -> impl Iterator<Item = &'t str> {
        let mut cursor = 0;
        core::iter::from_fn(move || self.next_item(value.as_bytes(), &mut cursor).map(|span| &value[span]))
    }

    /// Not for users: a step of [`items`](Self::items), for C's cursors. The cursor starts at 0.
    #[doc(hidden)]
    pub fn next_item(&self, value: &[u8], cursor: &mut usize) -> Option<core::ops::Range<usize>> {
        let len_before =
            |from: usize, byte| from + value[from..].iter().take_while(|&&other| other != byte).count();
        loop {
            let start = Some(*cursor).filter(|&start| start <= value.len())?;
            let (end, next) = match &self.separator {
                Some(_) if self.is_pair => Some((len_before(start, b'&'), len_before(start, b'&') + 1)),
                Some(separator) => separator.find(value, start),
                None => None,
            }
            .unwrap_or((value.len(), value.len() + 1));
            *cursor = next;
            if !self.is_pair || start == 0 {
                return Some(start..end);
            }
            // After the first item come whole pairs, of this key and of others.
            let (key, item) = query::halves(str::from_utf8(&value[start..end]).ok()?);
            if decoded_bytes(key).eq(decoded_bytes(&self.name)) {
                return Some(end - item.len()..end);
            }
        }
    }
}
