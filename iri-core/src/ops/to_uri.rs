//! IRI to URI (draft sections 3.3 to 3.6).

use alloc::borrow::Cow;
use alloc::string::String;

use super::escape::{SHORT, escaped_len, put_escaped};
use super::writer::{changed, compose_fixed};
use crate::base::buffer::{Refill, check_len};
use crate::base::error::Result;
use crate::base::escapes::ESCAPE_LEN;
use crate::base::part::Part;
use crate::base::sink::TextSink;
use crate::base::{chars, escapes};
use crate::scan::{self, Simd, dispatch};
use crate::syntax::layout::Layout;
use crate::syntax::parts::Parts;
use crate::syntax::rule::Rule;
#[cfg(feature = "charsets")]
use crate::tables::charset::Charset;
use crate::types::{Iri, IriRef, Split, Uri, UriRef, View};

/// How IRI to URI writes a host that is not ASCII (section 3.4).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ToUriHost {
    /// With escapes, like every other component.
    #[default]
    Percent,
    /// As a DNS name, by UTS #46. The conversion fails if the host is none. The domains of the
    /// recipients of a `mailto:` are converted too (RFC 6068).
    #[cfg(feature = "idna")]
    Punycode,
    /// `Punycode` for http, https, ws, wss and ftp, and `Percent` for the rest. This is the one for
    /// a URI that will be fetched.
    #[cfg(feature = "idna")]
    Auto,
}

/// Options for IRI to URI. Converting a whole reference also takes a bare [`ToUriHost`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ToUriOptions {
    host: ToUriHost,
    #[cfg(feature = "idna")]
    idna2008: bool,
    #[cfg(feature = "charsets")]
    query_charset: Option<Charset>,
    #[cfg(feature = "charsets")]
    is_in_web_page: bool,
}

impl ToUriOptions {
    /// The defaults: UTF-8 and escapes everywhere.
    #[inline]
    pub const fn new() -> Self {
        Self {
            host: ToUriHost::Percent,
            #[cfg(feature = "idna")]
            idna2008: false,
            #[cfg(feature = "charsets")]
            query_charset: None,
            #[cfg(feature = "charsets")]
            is_in_web_page: false,
        }
    }

    /// How to write the host.
    #[must_use]
    #[inline]
    pub const fn host(mut self, host: ToUriHost) -> Self {
        self.host = host;
        self
    }

    /// Holds a host that is converted to Punycode against IDNA2008 too: no symbols or emoji, its
    /// rules for context and hyphens, and letters, digits and hyphens as the only ASCII.
    #[cfg(feature = "idna")]
    #[must_use]
    #[inline]
    pub const fn idna2008(self, idna2008: bool) -> Self {
        Self { idna2008, ..self }
    }

    /// The charset of the document that the IRI came from, for the query of http and https (section 3.5).
    #[cfg(feature = "charsets")]
    #[must_use]
    #[inline]
    pub const fn query_charset(self, charset: Charset) -> Self {
        Self { query_charset: Some(charset), ..self }
    }

    /// Not for users: the base is http or https, so the query of a relative reference takes the charset too.
    #[cfg(feature = "charsets")]
    #[doc(hidden)]
    #[must_use]
    pub const fn in_web_page(self, is_in_web_page: bool) -> Self {
        Self { is_in_web_page, ..self }
    }

    /// Whether the host of `iri` takes more than escapes.
    #[cfg(feature = "idna")]
    #[inline(always)]
    fn converts_host(&self, iri: &Parts<'_>) -> bool {
        self.host != ToUriHost::Percent
            && iri.host.is_some_and(|host| !crate::base::names::is_raw_ascii(host))
            && (self.host == ToUriHost::Punycode || crate::base::schemes::is_dns(iri.scheme))
    }

    #[cfg(feature = "idna")]
    #[inline(always)]
    fn converts_addresses(&self, iri: &Parts<'_>) -> bool {
        self.host == ToUriHost::Punycode && super::mailto::is_mailto(iri)
    }

    /// The charset for the query of `iri`, unless that is UTF-8.
    #[cfg(feature = "charsets")]
    #[inline(always)]
    fn legacy_charset(&self, iri: &Parts<'_>) -> Option<Charset> {
        let is_http =
            || crate::base::schemes::is_http(iri.scheme) || (self.is_in_web_page && iri.scheme.is_none());
        self.query_charset.filter(|charset| !charset.is_utf8_in_query() && is_http())
    }

    /// Whether escaping the bytes beyond ASCII is all that there is to do.
    #[inline(always)]
    fn only_escapes(&self, iri: &View<'_>) -> bool {
        *self == Self::new() || self.only_escapes_at(&site_of(iri))
    }

    #[inline(always)]
    fn only_escapes_at(&self, _iri: &Parts<'_>) -> bool {
        #[cfg(feature = "idna")]
        if self.converts_host(_iri) || self.converts_addresses(_iri) {
            return false;
        }
        #[cfg(feature = "charsets")]
        if self.legacy_charset(_iri).is_some() {
            return false;
        }
        true
    }

    /// Whether `part` of `iri` takes more than escapes.
    fn converts(&self, _iri: &Parts<'_>, part: Part) -> bool {
        match part {
            #[cfg(feature = "idna")]
            Part::Host => self.converts_host(_iri),
            #[cfg(feature = "idna")]
            Part::Path | Part::Query if self.converts_addresses(_iri) => true,
            #[cfg(feature = "charsets")]
            Part::Query => self.legacy_charset(_iri).is_some(),
            _ => false,
        }
    }

    /// Appends the URI form of `text`, which is `part` of `iri`.
    fn put_part(&self, _iri: &Parts<'_>, part: Part, text: &str, out: &mut String) -> Result {
        match part {
            #[cfg(feature = "idna")]
            Part::Host if self.converts_host(_iri) => {
                super::domain::put_punycode_host(out, text, self.idna2008)
            }
            #[cfg(feature = "idna")]
            Part::Path | Part::Query if self.converts_addresses(_iri) => {
                super::domain::put_punycode_addresses(out, part, text, self.idna2008)
            }
            #[cfg(feature = "charsets")]
            Part::Query => match self.legacy_charset(_iri) {
                Some(charset) => put_legacy_query(out, text, charset),
                None => put_escaped(out, text),
            },
            _ => put_escaped(out, text),
        }
    }
}

/// The scheme and the host, which are all that the options look at.
#[inline(always)]
fn site_of<'a>(iri: &'a View<'_>) -> Parts<'a> {
    Parts { scheme: iri.scheme(), host: iri.host(), ..Parts::default() }
}

impl From<ToUriHost> for ToUriOptions {
    #[inline]
    fn from(host: ToUriHost) -> Self {
        Self::new().host(host)
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// Maps to a URI reference: each character beyond ASCII becomes the escapes of its UTF-8, and
    /// nothing else changes.
    ///
    /// ```
    /// let iri = iri_core::IriRef::parse("http://é.example/red%09rosé")?;
    /// assert_eq!(iri.to_uri()?, "http://%C3%A9.example/red%09ros%C3%A9");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[doc(alias("encode_to_uri", "to_uri_ref"))]
    pub fn to_uri(&self) -> Result<UriRef<Cow<'_, str>>> {
        self.to_uri_with(ToUriOptions::new())
    }

    /// Like [`to_uri`](Self::to_uri), with options.
    pub fn to_uri_with(&self, options: impl Into<ToUriOptions>) -> Result<UriRef<Cow<'_, str>>> {
        let (iri, options) = (self.as_borrowed(), options.into());
        changed(iri, iri.text.is_ascii() && options.only_escapes(&iri), |out| iri.to_uri_into(options, out))
            .map(UriRef)
    }

    /// Like [`to_uri_with`](Self::to_uri_with), into a buffer.
    #[inline(always)]
    pub fn to_uri_into(&self, options: impl Into<ToUriOptions>, out: &mut IriRef) -> Result {
        let (text, layout, options) = (self.as_str(), &self.layout, options.into());
        if !options.only_escapes(&self.as_borrowed()) || text.len() > SHORT {
            return convert_each_part(text, layout, options, out);
        }
        out.prepare(ESCAPE_LEN * text.len())?;
        if dispatch!(copy_if_ascii(text: &str, out: &mut IriRef) -> bool) {
            out.layout = *layout;
        } else {
            dispatch!(escape_whole(text: &str, layout: &Layout, out: &mut IriRef) -> ());
        }
        Ok(())
    }

    /// One component of the URI (section 11.2.2), or `None` if it is absent. Only the host and
    /// the authority can fail for a bad host.
    ///
    /// ```
    /// use iri_core::{IriRef, Part, ToUriOptions};
    ///
    /// let path = IriRef::parse("http://h/é?q")?.part_to_uri(Part::Path, ToUriOptions::new())?;
    /// assert_eq!(path.as_deref(), Some("/%C3%A9"));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn part_to_uri(&self, part: Part, options: ToUriOptions) -> Result<Option<String>> {
        let mut out = String::new();
        self.part_to_uri_into(part, options, &mut out)?;
        Ok(self.span(part).map(|_| out))
    }

    /// Like [`part_to_uri`](Self::part_to_uri), into a buffer, which an absent component leaves empty.
    pub fn part_to_uri_into(&self, part: Part, options: ToUriOptions, out: &mut String) -> Result {
        let iri = self.as_borrowed();
        out.refill(|out| {
            let mut put = |part, span: core::ops::Range<usize>| {
                options
                    .put_part(&site_of(&iri), part, &iri.text[span.clone()], out)
                    .map_err(|error| error.shifted(span.start))
            };
            match (part, iri.span(part), iri.span(Part::Host)) {
                (Part::Authority, Some(authority), Some(host)) => {
                    put(Part::Userinfo, authority.start..host.start)?;
                    put(Part::Host, host.clone())?;
                    put(Part::Port, host.end..authority.end)
                }
                (_, span, _) => span.map_or(Ok(()), |span| put(part, span)),
            }
        })
    }
}

impl<S: AsRef<str>> Iri<S> {
    /// [`IriRef::to_uri`], with a result that is known to have a scheme.
    pub fn to_uri(&self) -> Result<Uri<Cow<'_, str>>> {
        self.to_uri_with(ToUriOptions::new())
    }

    /// [`IriRef::to_uri_with`], with a result that is known to have a scheme.
    pub fn to_uri_with(&self, options: impl Into<ToUriOptions>) -> Result<Uri<Cow<'_, str>>> {
        self.0.to_uri_with(options).map(|uri| Uri(Iri(uri.0)))
    }
}

/// Section 3.3 for any text, valid or not: escapes each character that no URI may hold, and leaves `%` alone.
///
/// ```
/// assert_eq!(iri_core::text_to_uri("é <100%>")?, "%C3%A9%20%3C100%%3E");
/// # Ok::<(), iri_core::Error>(())
/// ```
pub fn text_to_uri(text: &str) -> Result<Cow<'_, str>> {
    check_len(text.len())?;
    if text.bytes().all(|byte| chars::URI.contains(byte)) {
        return Ok(Cow::Borrowed(text));
    }
    String::filled(|out| text_to_uri_into(text, out)).map(Cow::Owned)
}

/// Like [`text_to_uri`], into a buffer.
pub fn text_to_uri_into(text: &str, out: &mut String) -> Result {
    bytes_to_uri_into(text.as_bytes(), out)
}

/// Like [`text_to_uri_into`], and escapes bytes that are not UTF-8 too.
pub fn bytes_to_uri_into(bytes: &[u8], out: &mut String) -> Result {
    out.refill(|out| escapes::put_data(out, bytes, |c| chars::URI.contains_ascii(c)))
}

#[inline(always)]
fn copy_if_ascii<S: Simd>(simd: S, text: &str, out: &mut IriRef) -> bool {
    scan::append_if_ascii(simd, &mut out.text, text)
}

#[inline(always)]
fn escape_whole<S: Simd>(simd: S, text: &str, layout: &Layout, out: &mut IriRef) {
    let text = text.as_bytes();
    let in_first_block = scan::append_escaped(simd, &mut out.text, text);
    // Mostly the escapes are all in a path that ends the text.
    if scan::lowest(in_first_block) >= layout.path_start() && layout.path_end() == text.len() {
        out.layout = layout.with_ends(out.text.len(), out.text.len());
    } else {
        out.layout = *layout;
        out.layout.stretch(|span| escaped_len(&text[span]));
    }
}

/// It takes no `View`, which the caller would put on the stack in its common case too.
#[inline(never)]
fn convert_each_part(text: &str, layout: &Layout, options: ToUriOptions, out: &mut IriRef) -> Result {
    let iri = View { text, layout: *layout };
    let site = site_of(&iri);
    #[cfg(feature = "idna")]
    if options.converts_host(&site)
        && text[..layout.host_start()].is_ascii()
        && text[layout.host_end()..].is_ascii()
    {
        return convert_only_host(iri, options.idna2008, out);
    }
    super::writer::rewrite(iri, out, |part, text, out| options.put_part(&site, part, text, out))
}

#[cfg(feature = "idna")]
#[inline(always)]
fn convert_only_host(iri: View<'_>, idna2008: bool, out: &mut IriRef) -> Result {
    let (start, end) = (iri.layout.host_start(), iri.layout.host_end());
    let put_host = |out: &mut String| {
        super::domain::put_punycode_host(out, &iri.text[start..end], idna2008)
            .map_err(|error| error.shifted(start))
    };
    out.refill(|out| super::writer::splice(iri, Part::Host, out, Some(put_host)))
}

/// The URI of a text that matches `rule`.
#[inline(always)]
pub(super) fn write(text: &Split<'_>, rule: Rule, options: ToUriOptions, out: &mut TextSink<'_>) -> Result {
    use scan::put_escaped_if_room;
    let bytes = text.text;
    let is_iri = !rule.takes_any() && !rule.is_leiri();
    if is_iri
        && options == ToUriOptions::new()
        && dispatch!(put_escaped_if_room(out: &mut TextSink<'_>, bytes: &[u8]) -> bool)
    {
        return Ok(());
    }
    write_each_part(text, is_iri, options, out)
}

#[inline(never)]
fn write_each_part(text: &Split<'_>, is_iri: bool, options: ToUriOptions, out: &mut TextSink<'_>) -> Result {
    use scan::put_escaped_if_room;
    let put = |out: &mut TextSink<'_>, bytes: &[u8]| {
        let is_done = (is_iri || bytes.iter().all(|&byte| chars::URI.contains(byte) || !byte.is_ascii()))
            && dispatch!(put_escaped_if_room(out: &mut TextSink<'_>, bytes: &[u8]) -> bool);
        if is_done { Ok(()) } else { escapes::put_bytes_by(out, bytes, &chars::URI) }
    };
    // What is not UTF-8 is no name and in no charset, so it only gets escapes.
    let parts = text.byte_parts();
    let [scheme, host] =
        [parts.scheme, parts.host].map(|part| part.map(|part| str::from_utf8(part).unwrap_or("")));
    let site = Parts { scheme, host, ..Parts::default() };
    if options.only_escapes_at(&site) {
        return put(out, text.text);
    }
    let mut put_part = |part, bytes: &[u8], out: &mut TextSink<'_>| match str::from_utf8(bytes) {
        Ok(component) if options.converts(&site, part) => {
            let converted = String::filled(|converted| options.put_part(&site, part, component, converted))
                .map_err(|error| error.shifted(crate::base::offset_in(text.text, bytes)))?;
            escapes::put_bytes_by(out, converted.as_bytes(), &chars::URI)
        }
        _ => put(out, bytes),
    };
    compose_fixed(out, &parts, &mut put_part).map(drop)
}

/// Of the bytes that a charset gives, all but `unreserved` ones are escaped, because a trail byte
/// can be `\`, `|`, `&` or `=`. What the charset lacks becomes an escaped `&#N;`, as in browsers.
#[cfg(feature = "charsets")]
fn put_legacy_query(out: &mut String, mut query: &str, charset: Charset) -> Result {
    use crate::base::buffer::PutText;
    use crate::tables::charset::Piece;

    while !query.is_empty() {
        let (ascii, rest) = query.split_at(query.find(|c: char| !c.is_ascii()).unwrap_or(query.len()));
        let (run, rest) = rest.split_at(rest.find(|c: char| c.is_ascii()).unwrap_or(rest.len()));
        out.put(ascii)?;
        charset.encode_pieces(run, |piece| match piece {
            Piece::Converted(bytes) => escapes::put_data(out, bytes, |c| chars::UNRESERVED.contains_ascii(c)),
            Piece::Refused(span) => {
                run[span].chars().try_for_each(|c| super::escape::put_character_reference(out, c))
            }
        })?;
        query = rest;
    }
    Ok(())
}
