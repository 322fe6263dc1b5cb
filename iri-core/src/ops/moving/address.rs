//! One end of a move, and which links are under it.

use alloc::string::String;

use crate::base::buffer::Refill;
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::escapes::Unit;
use crate::base::part::Part;
use crate::base::{names, offset_in, schemes};
use crate::ops::compare::first_normal_unit;
use crate::ops::dots;
use crate::ops::normalize::{NormalizeOptions, scheme};
use crate::ops::text::normalize_text;
use crate::syntax::parts::{ByteParts, Parts};
use crate::syntax::rule::Rule;

#[derive(Clone, Copy, Debug)]
pub(super) struct Address<'a> {
    pub(super) text: &'a str,
    pub(super) parts: Parts<'a>,
}

#[derive(PartialEq, Eq)]
pub(super) enum Form {
    WithScheme,
    FromHost,
    FromPath,
}

impl<'a> Address<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let parts = crate::split(text, Rule::IriReference)?;
        let has_place = parts.host.is_some()
            || parts.path.starts_with('/')
            || (parts.scheme.is_some() && !parts.path.is_empty());
        let surplus = (parts.userinfo.or(parts.query).or(parts.fragment.filter(|text| !text.is_empty())))
            .map(str::as_bytes)
            .or_else(|| dot_segment_in(parts.path.as_bytes()));
        let (span, cause) = match surplus {
            _ if !has_place => (0..text.len(), Cause::NoAddress),
            Some(surplus) => {
                let start = offset_in(text.as_bytes(), surplus);
                (start..start + surplus.len(), Cause::MoreThanAddress)
            }
            None => return Ok(Self { text, parts }),
        };
        Err(Error::new(ErrorKind::InvalidArgument, span).because(cause))
    }

    pub(super) fn form(&self) -> Form {
        match (self.parts.scheme, self.parts.host) {
            (Some(_), _) => Form::WithScheme,
            (None, Some(_)) => Form::FromHost,
            (None, None) => Form::FromPath,
        }
    }

    pub(super) fn is_of_fragments(&self) -> bool {
        self.parts.fragment.is_some()
    }

    /// Its text from the host on, or from the path if it has none.
    pub(super) fn past_slashes(&self) -> &'a str {
        &self.text[offset_in(self.text, self.parts.host.unwrap_or(self.parts.path))..]
    }

    /// What follows this in `link`, if that is under it.
    pub(super) fn rest_of<'t>(
        &self,
        link: &'t [u8],
        parts: &ByteParts<'t>,
        heeds_scheme: bool,
    ) -> Result<Option<&'t [u8]>> {
        Ok(self.tail_of(link, parts, heeds_scheme)?.and_then(|tail| self.rest_in(tail)))
    }

    /// `link` from its path on, if what precedes that is as here.
    pub(super) fn tail_of<'t>(
        &self,
        link: &'t [u8],
        parts: &ByteParts<'t>,
        heeds_scheme: bool,
    ) -> Result<Option<&'t [u8]>> {
        let text = |bytes: Option<&'t [u8]>| bytes.and_then(|bytes| str::from_utf8(bytes).ok());
        let has_scheme = match (self.parts.scheme, parts.scheme) {
            (Some(ours), Some(theirs)) => !heeds_scheme || ours.as_bytes().eq_ignore_ascii_case(theirs),
            (None, None) => true,
            _ => self.parts.host.is_some(),
        };
        let is_here = has_scheme
            && match (self.parts.host, parts.host) {
                (Some(_), Some(_)) => self.has_authority(&Parts {
                    scheme: text(parts.scheme),
                    host: text(parts.host),
                    port: text(parts.port),
                    ..Parts::default()
                })?,
                // To a browser, `/\a` has the host `a`.
                (None, None) => !parts.path.starts_with(b"/\\"),
                _ => false,
            };
        Ok(is_here.then(|| &link[offset_in(link, parts.path)..]))
    }

    /// Whether the host and the port are equal at level `scheme`. A side that has no scheme takes the other's.
    pub(super) fn has_authority(&self, link: &Parts<'_>) -> Result<bool> {
        let (Some(our_host), Some(their_host)) = (self.parts.host, link.host) else { return Ok(false) };
        let ours = Parts { scheme: self.parts.scheme.or(link.scheme), ..self.parts };
        let theirs = Parts { scheme: link.scheme.or(self.parts.scheme), ..*link };
        let is_literal = |host: &str| names::is_raw_ascii(host) && !host.starts_with('[');
        let has_host = our_host.eq_ignore_ascii_case(their_host) || {
            // With no scheme at all, it is a link of the web.
            let is_dns = ours.scheme.is_none() || schemes::is_dns(ours.scheme);
            let like = Parts { scheme: is_dns.then_some("https"), ..Parts::default() };
            let normal = |host| String::filled(|out| scheme::put_part(out, &like, Part::Host, host, false));
            !(is_literal(our_host) && is_literal(their_host)) && normal(our_host)? == normal(their_host)?
        };
        Ok(has_host && scheme::port(&ours) == scheme::port(&theirs))
    }

    fn rest_in_where<'t>(&self, tail: &'t [u8], ends_path: impl Fn(&[u8]) -> bool) -> Option<&'t [u8]> {
        let path = self.parts.path;
        let folder = path.strip_suffix('/').unwrap_or(path);
        let rest = past_units(tail, folder.as_bytes())?;
        // After a host, no path and the path `/` are the same.
        let is_top = folder.is_empty() && self.parts.host.is_some();
        let (may_end, may_go_on) = (is_top || folder == path, is_top || folder != path);
        match rest {
            [b'#', rest @ ..] if self.is_of_fragments() && may_end => Some(rest),
            [b'/', b'#', rest @ ..] if self.is_of_fragments() && may_go_on => Some(rest),
            _ if self.is_of_fragments() => None,
            _ => (rest.starts_with(b"/") || (may_end && ends_path(rest))).then_some(rest),
        }
    }

    /// What follows this in `tail`, which is a link from its path on. A slash at the end of this is part of that.
    pub(super) fn rest_in<'t>(&self, tail: &'t [u8]) -> Option<&'t [u8]> {
        self.rest_in_where(tail, |rest| matches!(rest, [] | [b'?' | b'#', ..]))
    }

    /// Whether running text starts with a path that is under this.
    pub(super) fn starts_prose(&self, tail: &str) -> bool {
        let ends_path = |rest: &[u8]| {
            tail.split_at_checked(tail.len() - rest.len()).is_some_and(|(word, rest)| !goes_on(word, rest))
        };
        self.rest_in_where(tail.as_bytes(), ends_path).is_some()
    }

    /// Whether a link may be under this once its dot segments are removed.
    pub(super) fn covers_normal_form(&self, link: &[u8]) -> Result<bool> {
        let Ok(link) = str::from_utf8(link) else { return Ok(true) };
        let normal = String::filled(|out| normalize_text(link, Rule::Any, NormalizeOptions::new(), out))?;
        Ok(self.rest_of(normal.as_bytes(), &ByteParts::split(normal.as_bytes(), Rule::Any)?, true)?.is_some())
    }
}

/// Whether `rest` surely continues the name that ends `word`. Chinese and Japanese put no blank after a link.
fn goes_on(word: &str, rest: &str) -> bool {
    const FIRST_IDEOGRAPH: char = '\u{2E80}';
    let is_after_ascii = word.bytes().next_back().is_some_and(|byte| byte.is_ascii());
    match rest.trim_start_matches('.').chars().next() {
        Some(c) if c >= FIRST_IDEOGRAPH && is_after_ascii => false,
        Some(c) => !word.is_empty() && (c.is_alphanumeric() || "-_~%+=@".contains(c)),
        None => false,
    }
}

/// What follows `start` in `text`, where the two are compared as at level `syntax`.
fn past_units<'t>(mut text: &'t [u8], mut start: &[u8]) -> Option<&'t [u8]> {
    while let Some((ours, our_len)) = first_normal_unit(start, Part::Path) {
        let (_, their_len) = first_normal_unit(text, Part::Path).filter(|theirs| theirs.0 == ours)?;
        (start, text) = (&start[our_len..], &text[their_len..]);
    }
    Some(text)
}

/// The first one, escaped or not.
pub(super) fn dot_segment_in(path: &[u8]) -> Option<&[u8]> {
    let past_dot = |text| match first_normal_unit(text, Part::Path) {
        Some((Unit::Raw('.'), len)) => Some(len),
        _ => None,
    };
    dots::segments(path).find(|segment| {
        past_dot(segment).is_some_and(|len| len + past_dot(&segment[len..]).unwrap_or(0) == segment.len())
    })
}
