//! The links that `--embedded` adds: in CSS, in a refresh, in SVG and in `background`.

use std::ops::Range;

use super::links::Holds;
use super::tags::Tag;
use super::{Html, IDENTIFIER, IN_REFRESH, IN_STRING, IN_URL, MARKUP};
use crate::fault::Outcome;
use crate::formats::markup::MarkupCharset;
use crate::formats::{Found, css};
use crate::item::Item;

/// The attributes of SVG that are properties of CSS, and may hold a `url()`.
const PAINTED: &str = "clip-path cursor fill filter marker-end marker-mid marker-start mask stroke";

pub(super) fn held_by(page: &[u8], tag: &Tag, attribute: &[u8], value: &[u8]) -> Option<Holds> {
    let is = |name: &str| attribute.eq_ignore_ascii_case(name.as_bytes());
    let is_refresh = || {
        let kind = tag.attribute(page, b"http-equiv").filter(|_| tag.name == b"meta");
        kind.is_some_and(|kind| page[kind.value.clone()].eq_ignore_ascii_case(b"refresh"))
    };
    match tag.is_foreign {
        _ if is("style") => Some(Holds::Css),
        true if PAINTED.split(' ').any(is) => Some(Holds::Css),
        // One such as `#icon` is local, whatever the base.
        true => {
            ((is("href") || is("xlink:href")) && !value.trim_ascii().starts_with(b"#")).then_some(Holds::Url)
        }
        false if is("background") => Some(Holds::Url),
        false => (is("content") && is_refresh()).then_some(Holds::Refresh),
    }
}

impl Html {
    /// `sheet` is a style element, or an attribute with that `quote` after decoding.
    pub(super) fn add_css(&self, page: &[u8], sheet: &Item<'_>, quote: u8, found: &mut Found) -> Outcome {
        // A link needs one of these, and most style attributes have neither.
        if memchr::memchr2(b'(', b'@', sheet.text).is_none() {
            return Ok(());
        }
        css::for_each(sheet.text, if quote == 0 { self.charset } else { MarkupCharset::UTF_8 }, |link| {
            if !link.is_item_for(self.purpose) {
                return Ok(());
            }
            let role = match link.kind {
                css::Kind::Unquoted => IN_URL,
                css::Kind::Quoted => IN_STRING,
                css::Kind::Bad => IN_URL | MARKUP,
            } | if link.is_identifier { IDENTIFIER } else { 0 };
            self.add(
                page,
                sheet.in_chunk(link.span.start)..sheet.in_chunk(link.span.end),
                role | quote,
                found,
            )
        })
    }

    pub(super) fn add_refresh(
        &self,
        page: &[u8],
        content: &Item<'_>,
        quote: u8,
        found: &mut Found,
    ) -> Outcome {
        link_of_refresh(content.text).map_or(Ok(()), |link| {
            self.add(
                page,
                content.in_chunk(link.start)..content.in_chunk(link.end),
                IN_REFRESH | quote,
                found,
            )
        })
    }
}

/// By the HTML Standard's steps for a declarative refresh. `content` has been trimmed.
fn link_of_refresh(content: &[u8]) -> Option<Range<usize>> {
    let time_len = content.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count();
    let rest = match (&content[time_len..], content[time_len..].trim_ascii_start()) {
        _ if time_len == 0 => return None,
        (_, [b';' | b',', rest @ ..]) => rest.trim_ascii_start(),
        (whole, rest) if rest.len() < whole.len() => rest,
        _ => return None,
    };
    let named = rest.split_at_checked("url".len()).filter(|(name, _)| name.eq_ignore_ascii_case(b"url"));
    let rest = named.and_then(|(_, rest)| rest.trim_ascii_start().strip_prefix(b"=")).unwrap_or(rest);
    let (rest, len) = match rest.trim_ascii_start() {
        [quote @ (b'"' | b'\''), rest @ ..] => (rest, memchr::memchr(*quote, rest).unwrap_or(rest.len())),
        rest => (rest, rest.len()),
    };
    let start = content.len() - rest.len();
    Some(crate::formats::markup::trimmed(content, start..start + len)).filter(|link| !link.is_empty())
}
