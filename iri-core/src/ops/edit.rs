//! Changing one component, and building a reference from components.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use super::dots::is_dot_segment;
use super::encode::{Place, decoded_bytes};
use super::query::{self, NewPair};
use super::verbatim;
use super::writer::{self, changed, compose};
use crate::base::buffer::{PutItems, PutText, Refill};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::part::Part;
use crate::base::{chars, escapes};
use crate::syntax::parts::{ByteParts, Parts};
use crate::syntax::rule::{ParseOptions, Rule};
use crate::syntax::{self, host, scalar};
use crate::types::{Iri, IriRef, QueryPair, Segments, View};

/// One change to a reference.
///
/// It changes its own component only, apart from the least that keeps the text parsing back the
/// same: `/`, `/.` or `./` before the path. The span of an error is in the edit's own text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<'a> {
    /// Sets a component from its text: escapes stay, and whatever else may not stand there is
    /// escaped, a stray `%` included. A bad scheme, port or IP literal is refused, and so is a
    /// port or userinfo without a host. So is a host that ends in a port; any other `:` outside brackets is escaped.
    Set(Part, &'a str),
    /// Removes a component. With the host goes the whole authority, and the path becomes empty.
    Unset(Part),
    /// Appends raw data as a segment, in place of a trailing empty one. `.` and `..` are refused.
    AppendSegment(&'a [u8]),
    /// Removes the segment with this index among [`IriRef::segments`].
    RemoveSegment(usize),
    /// Appends a key and a value, both raw data. Without a value there is no `=`.
    AppendQuery(&'a [u8], Option<&'a [u8]>),
    /// Puts such a pair in place of the first with this decoded key, and removes the later ones. Where there is none, it appends.
    SetQuery(&'a [u8], Option<&'a [u8]>),
    /// Removes the pairs whose decoded key is none of the first list, and starts with none of the second.
    KeepQuery(&'a [&'a [u8]], &'a [&'a [u8]]),
    /// Removes the pairs whose decoded key is this. With the last pair goes the `?`.
    RemoveQuery(&'a [u8]),
    /// Removes the pairs whose decoded key starts with this.
    RemoveQueryPrefix(&'a [u8]),
    /// Sorts the pairs by the bytes of their decoded keys, keeping the order of equal ones. Empty pairs go last.
    SortQuery,
    /// Takes pairs of an old and a new prefix of the whole text, and replaces the longest old one that it starts with, if
    /// any. The result must be valid, and the span of an error is in that.
    ReplacePrefix(&'a [(&'a str, &'a str)]),
}

impl<S: AsRef<str>> IriRef<S> {
    /// This reference with one change.
    ///
    /// ```
    /// use iri_core::{Edit, IriRef, Part};
    ///
    /// let iri = IriRef::parse("http://example.org/docs/?utm_source=x")?;
    /// let iri = iri.edit(Edit::AppendSegment("a/b é".as_bytes()))?;
    /// let iri = iri.edit(Edit::RemoveQueryPrefix(b"utm_"))?;
    /// assert_eq!(iri.edit(Edit::Set(Part::Scheme, "https"))?, "https://example.org/docs/a%2Fb%20é");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn edit(&self, edit: Edit<'_>) -> Result<IriRef<Cow<'_, str>>> {
        changed(self.as_borrowed(), false, |out| self.edit_into(edit, out))
    }

    /// Like [`edit`](Self::edit), into a buffer.
    #[inline]
    pub fn edit_into(&self, edit: Edit<'_>, out: &mut IriRef) -> Result {
        let iri = &self.as_borrowed();
        if verbatim::write(iri, edit, out) { Ok(()) } else { out.refill(|out| apply(iri, edit, out)) }
    }

    /// Not for users: the length of the result, if the edit only cuts off the end and moves no edge. C makes such
    /// an edit where the text is.
    #[doc(hidden)]
    #[inline(always)]
    pub fn len_after_cut(&self, edit: Edit<'_>) -> Option<usize> {
        matches!(edit, Edit::Unset(Part::Fragment)).then(|| self.layout.query_end())
    }
}

impl<S: AsRef<str>> Iri<S> {
    /// [`IriRef::edit`], with a result that is known to have a scheme. Losing that is an error.
    pub fn edit(&self, edit: Edit<'_>) -> Result<Iri<Cow<'_, str>>> {
        self.0.edit(edit).and_then(with_scheme)
    }
}

fn with_scheme<S>(edited: IriRef<S>) -> Result<Iri<S>> {
    if !edited.layout.has_scheme() {
        return Err(Error::new(ErrorKind::MissingScheme, 0..0).with_part(Part::Scheme));
    }
    Ok(Iri(edited))
}

impl Iri {
    /// Replaces this with the result of [`edit`](Self::edit). On failure nothing changes.
    ///
    /// ```
    /// use iri_core::{Edit, Iri, Part};
    ///
    /// let mut iri: Iri = "http://example.org/".parse()?;
    /// iri.apply(Edit::Set(Part::Port, "8080"))?;
    /// assert_eq!(iri, "http://example.org:8080/");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[doc(alias(
        "set_host",
        "set_path",
        "set_port",
        "set_query",
        "set_fragment",
        "set_scheme",
        "query_pairs_mut",
        "path_segments_mut"
    ))]
    #[inline]
    pub fn apply(&mut self, edit: Edit<'_>) -> Result {
        if !verbatim::apply(&mut self.0, edit)? {
            *self = edited(&self.0.as_borrowed(), edit).and_then(with_scheme)?;
        }
        Ok(())
    }
}

impl IriRef {
    /// Replaces this with the result of [`edit`](Self::edit). On failure nothing changes.
    #[inline]
    pub fn apply(&mut self, edit: Edit<'_>) -> Result {
        if !verbatim::apply(self, edit)? {
            *self = edited(&self.as_borrowed(), edit)?;
        }
        Ok(())
    }

    /// A reference with these components, each taken as [`Edit::Set`] takes it. The span of an
    /// error is in the component that it names.
    ///
    /// ```
    /// use iri_core::{IriRef, Parts};
    ///
    /// let parts = Parts { scheme: Some("https"), host: Some("例え.jp"), path: "a b", ..Parts::default() };
    /// assert_eq!(IriRef::build(parts)?, "https://例え.jp/a%20b");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[doc(alias("builder", "from_parts"))]
    pub fn build(parts: Parts<'_>) -> Result<IriRef> {
        Self::filled(|out| Self::build_into(parts, out))
    }

    /// Like [`build`](Self::build), into a buffer.
    pub fn build_into(parts: Parts<'_>, out: &mut IriRef) -> Result {
        out.refill(|out| {
            check_host(&parts.into())?;
            compose(out, &parts, &mut |part, text, out| put_component(out, part, text))
        })
    }
}

/// The result in a new string, which most edits do not outgrow. A long source says little about its result's length.
fn edited(iri: &View<'_>, edit: Edit<'_>) -> Result<IriRef> {
    const USUAL_GROWTH: usize = 24;
    IriRef::filled(|out| {
        out.ensure_capacity(iri.text.len().min(verbatim::USUAL_LEN) + USUAL_GROWTH)?;
        apply(iri, edit, out)
    })
}

pub(super) fn check_host(parts: &ByteParts<'_>) -> Result {
    let orphan = parts.userinfo.map(|_| Part::Userinfo).or(parts.port.map(|_| Part::Port));
    match orphan {
        Some(part) if parts.host.is_none() => Err(Error::new(ErrorKind::MissingHost, 0..0).with_part(part)),
        _ => Ok(()),
    }
}

/// Appends component text, with escapes for what may not stand in `part`.
#[inline(never)]
fn put_component(out: &mut String, part: Part, text: &str) -> Result {
    put_component_by(out, part, text, |c| chars::is_international(c, part))
}

/// Likewise, where `stays_raw` judges all but the ASCII that a URI may hold in `part`.
#[inline]
pub(super) fn put_component_by(
    out: &mut impl PutText,
    part: Part,
    text: &str,
    stays_raw: impl Fn(char) -> bool,
) -> Result {
    if part == Part::Host {
        check_no_port(text)?;
    }
    match part {
        Part::Scheme => scalar::check_scheme(text)?,
        Part::Port => scalar::check_port(text)?,
        Part::Host if text.starts_with('[') => host::check_ip_literal(text)?,
        _ => {
            let starts_escape = |at| escapes::byte_at(text.as_bytes(), at).is_some();
            return escapes::put_text_by(out, text, chars::ascii_of(part), |at, c| {
                stays_raw(c) || starts_escape(at)
            });
        }
    }
    out.put(text)
}

fn check_no_port(host: &str) -> Result {
    let before_digits = host.trim_end_matches(|c: char| c.is_ascii_digit());
    let Some(name) = before_digits.strip_suffix(':') else { return Ok(()) };
    let kind = match (name.starts_with('['), name.ends_with(']')) {
        (true, false) => return Ok(()),
        (true, true) => ErrorKind::InvalidIpLiteral,
        (false, _) => ErrorKind::InvalidCharacter,
    };
    Err(Error::at(kind, name.len(), ':').with_part(Part::Host).because(Cause::PortInHost))
}

/// Writes `parts`, with `write` in place of copying `edited`.
fn replace(
    out: &mut IriRef,
    parts: Parts<'_>,
    edited: Part,
    mut write: impl FnMut(&mut String) -> Result,
) -> Result {
    check_host(&parts.into())?;
    compose(out, &parts, &mut |part, text, out| if part == edited { write(out) } else { out.put(text) })
}

type Write<'w> = &'w dyn Fn(&mut String) -> Result;

/// One copy serves all edits.
#[inline(never)]
fn splice(iri: &View<'_>, part: Part, out: &mut IriRef, write: Option<Write<'_>>) -> Result {
    writer::splice(*iri, part, out, write)
}

pub(super) fn apply(iri: &View<'_>, edit: Edit<'_>, out: &mut IriRef) -> Result {
    let query = || iri.query().unwrap_or("");
    let new_path = |out, write: Write<'_>| splice(iri, Part::Path, out, Some(write));
    let new_query = |out, write: Write<'_>| splice(iri, Part::Query, out, Some(write));
    match edit {
        Edit::Set(part, text) => set(iri, part, Some(text), out),
        Edit::Unset(part) => set(iri, part, None, out),
        Edit::AppendSegment(data) if is_dot_segment(data) => {
            Err(Error::new(ErrorKind::DotSegment, 0..data.len()).with_part(Part::Path))
        }
        Edit::AppendSegment(data) => new_path(out, &|out| {
            let path = iri.path();
            out.put(path)?;
            let needs_slash = if path.is_empty() { iri.host().is_some() } else { !path.ends_with('/') };
            out.put(if needs_slash { "/" } else { "" })?;
            escapes::put_data(out, data, |c| Place::Segment.allows(c))
        }),
        Edit::RemoveSegment(index) => new_path(out, &|out| put_without_segment(out, iri.path(), index)),
        Edit::AppendQuery(key, value) => new_query(out, &|out| {
            query::put_appended(out, query(), NewPair { key, value, scheme: iri.scheme() })
        }),
        Edit::SetQuery(key, value) => {
            new_query(out, &|out| query::put_set(out, query(), NewPair { key, value, scheme: iri.scheme() }))
        }
        Edit::KeepQuery(keys, prefixes) => remove_pairs(iri, out, |written| {
            !keys.iter().any(|key| query::is_key(written, key))
                && !prefixes.iter().any(|prefix| query::starts_key(written, prefix))
        }),
        Edit::RemoveQuery(key) => remove_pairs(iri, out, |written| query::is_key(written, key)),
        Edit::RemoveQueryPrefix(prefix) => {
            remove_pairs(iri, out, |written| query::starts_key(written, prefix))
        }
        Edit::SortQuery if iri.query().is_none() => iri.copy_into(out),
        Edit::SortQuery => new_query(out, &|out| put_sorted(out, query())),
        Edit::ReplacePrefix(pairs) => replace_prefix(iri, pairs, out),
    }
}

fn replace_prefix(iri: &View<'_>, pairs: &[(&str, &str)], out: &mut IriRef) -> Result {
    let fitting = pairs.iter().filter_map(|(old, new)| Some((iri.as_str().strip_prefix(old)?, new)));
    let Some((rest, new)) = fitting.min_by_key(|(rest, _)| rest.len()) else { return iri.copy_into(out) };
    out.text.put(new)?;
    out.text.put(rest)?;
    // Bidi formatting that the reference was allowed to have may stay, but none may come in.
    let options = ParseOptions::new(Rule::IriReference);
    let had_bidi = syntax::parse(iri.as_str(), options).is_err();
    out.layout = syntax::parse(&out.text, options.allow_bidi_formatting(had_bidi))?;
    Ok(())
}

fn set(iri: &View<'_>, part: Part, text: Option<&str>, out: &mut IriRef) -> Result {
    if matches!(part, Part::Path | Part::Query | Part::Fragment)
        || (part == Part::Host && text.is_some() && iri.layout.has_authority())
    {
        let write = |out: &mut String| put_component(out, part, text.unwrap_or(""));
        return splice(iri, part, out, text.is_some().then_some(&write));
    }
    let mut parts = iri.into_parts();
    match (part, text) {
        (Part::Scheme, _) => parts.scheme = text,
        (Part::Userinfo, _) => parts.userinfo = text,
        (Part::Port, _) => parts.port = text,
        (Part::User, _) => return set_credentials(parts, part, text, iri.password(), out),
        (Part::Password, _) => return set_credentials(parts, part, iri.user(), text, out),
        (Part::Authority, Some(authority)) => return set_authority(parts, authority, out),
        (_, Some(_)) => parts.host = text,
        (_, None) => parts = Parts { userinfo: None, host: None, port: None, ..parts },
    }
    replace(out, parts, part, |out| put_component(out, part, text.unwrap_or("")))
}

fn set_credentials(
    parts: Parts<'_>,
    edited: Part,
    user: Option<&str>,
    password: Option<&str>,
    out: &mut IriRef,
) -> Result {
    let put = |out: &mut String, part, text| {
        if part == edited { put_component(out, part, text) } else { out.put(text) }
    };
    replace(out, Parts { userinfo: user.or(password), ..parts }, Part::Userinfo, |out| {
        put(out, Part::User, user.unwrap_or(""))?;
        let Some(password) = password else { return Ok(()) };
        out.put_char(':')?;
        put(out, Part::Password, password)
    })
}

fn set_authority(parts: Parts<'_>, authority: &str, out: &mut IriRef) -> Result {
    let (userinfo, host, port) = split_authority(authority);
    compose(out, &Parts { userinfo, host: Some(host), port, ..parts }, &mut |part, text, out| match part {
        Part::Userinfo | Part::Host | Part::Port => put_component(out, part, text)
            .map_err(|error| error.shifted(crate::base::offset_in(authority, text))),
        _ => out.put(text),
    })
}

/// Userinfo, host and port of an authority that need not be valid. The last `@` ends the userinfo.
pub(super) fn split_authority(authority: &str) -> (Option<&str>, &str, Option<&str>) {
    let (userinfo, rest) =
        authority.rsplit_once('@').map_or((None, authority), |(userinfo, rest)| (Some(userinfo), rest));
    let literal_len = if rest.starts_with('[') { rest.find(']').unwrap_or(rest.len()) } else { 0 };
    match rest[literal_len..].find(':').map(|colon| literal_len + colon) {
        Some(colon) => (userinfo, &rest[..colon], Some(&rest[colon + 1..])),
        None => (userinfo, rest, None),
    }
}

fn put_without_segment(out: &mut String, path: &str, index: usize) -> Result {
    if Segments::new(path).nth(index).is_none() {
        return Err(Error::new(ErrorKind::NoSuchSegment, 0..0).with_part(Part::Path));
    }
    let mut kept = Segments::new(path).enumerate().filter(|&(i, _)| i != index).map(|(_, segment)| segment);
    if path.starts_with('/') {
        out.put_char('/')?;
    } else if kept.clone().next() == Some("") && kept.clone().nth(1).is_some() {
        // An empty first segment would make a rootless path absolute.
        out.put("./")?;
    }
    put_joined(out, &mut kept, '/')
}

fn remove_pairs(iri: &View<'_>, out: &mut IriRef, is_removed: impl Fn(&str) -> bool) -> Result {
    if !iri.query_pairs().any(|pair| is_removed(pair.key)) {
        return iri.copy_into(out);
    }
    let parts = iri.into_parts();
    let kept = || {
        parts
            .query
            .unwrap_or("")
            .split('&')
            .filter(|pair| pair.is_empty() || !is_removed(QueryPair::of(pair).key))
    };
    let write = |out: &mut String| put_joined(out, &mut kept(), '&');
    splice(iri, Part::Query, out, kept().any(|pair| !pair.is_empty()).then_some(&write))
}

fn put_sorted(out: &mut String, query: &str) -> Result {
    let mut pairs = Vec::new();
    query.split('&').try_for_each(|pair| pairs.put_item((QueryPair::of(pair).key, pair.len())))?;
    // A stable sort would allocate, and abort if it could not. The address is the original order.
    pairs.sort_unstable_by(|&(a, a_len), &(b, b_len)| {
        (a_len == 0)
            .cmp(&(b_len == 0))
            .then_with(|| decoded_bytes(a).cmp(decoded_bytes(b)))
            .then(a.as_ptr().cmp(&b.as_ptr()))
    });
    put_joined(
        out,
        &mut pairs.iter().map(|&(key, len)| &query[crate::base::offset_in(query, key)..][..len]),
        '&',
    )
}

#[inline(never)]
fn put_joined(out: &mut String, items: &mut dyn Iterator<Item = &str>, separator: char) -> Result {
    for (index, item) in items.enumerate() {
        if index > 0 {
            out.put_char(separator)?;
        }
        out.put(item)?;
    }
    Ok(())
}
