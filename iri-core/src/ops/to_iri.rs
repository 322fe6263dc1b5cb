//! URI to IRI (draft section 4).

use alloc::borrow::Cow;
use alloc::string::String;

use super::writer::{changed, rewrite};
use crate::base::buffer::{PutText, Refill};
use crate::base::chars::{self, ByteSet};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::escapes::{self, ESCAPE_LEN, Unit};
use crate::base::part::Part;
use crate::scan::{self, BLOCK, Block, Simd, VectorSet, dispatch};
use crate::syntax::rule::Rule;
use crate::syntax::split_bytes;
#[cfg(feature = "idna")]
use crate::tables::appropriate;
use crate::types::{Iri, IriRef, View};

/// Which escaped characters URI to IRI decodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Policy {
    /// Those that are appropriate for people (section 5.1): nothing invisible, no width variant,
    /// no look-alike of syntax, no combining mark without a base. Look-alike hosts are for `display`.
    #[cfg(feature = "idna")]
    Safe = 0,
    /// Whatever is valid in its component. This is for data, not for eyes.
    All = 1,
}

/// What URI to IRI does with the Punycode labels of a host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ToIriHost {
    /// `Unicode` for http, https, ws, wss and ftp, and `Keep` for the rest.
    #[cfg(feature = "idna")]
    Auto = 0,
    /// Decodes those that are valid and that the policy accepts, also in the domains of a `mailto:`. A bad label
    /// is no error: it stays.
    #[cfg(feature = "idna")]
    Unicode = 1,
    /// Leaves them.
    Keep = 2,
}

/// Options for URI to IRI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ToIriOptions {
    host: ToIriHost,
    policy: Policy,
    escaped_query: bool,
}

impl ToIriOptions {
    /// The defaults: [`Policy::Safe`] and [`ToIriHost::Auto`].
    #[cfg(feature = "idna")]
    pub const fn new() -> Self {
        Self { host: ToIriHost::Auto, policy: Policy::Safe, escaped_query: false }
    }

    /// [`Policy::All`] and [`ToIriHost::Keep`], which need no tables. They decode all that the
    /// default IRI to URI escapes, and so also such escapes as the IRI had of its own.
    pub const fn for_data() -> Self {
        Self { host: ToIriHost::Keep, policy: Policy::All, escaped_query: false }
    }

    /// What to do with Punycode labels.
    #[must_use]
    pub const fn host(self, host: ToIriHost) -> Self {
        Self { host, ..self }
    }

    /// Which characters to decode.
    #[must_use]
    pub const fn policy(self, policy: Policy) -> Self {
        Self { policy, ..self }
    }

    /// Leaves the query as it is, for a page in a legacy charset. A browser would write the query's characters in
    /// that charset, and so ask for another resource (section 4, reason 4).
    #[must_use]
    pub const fn escaped_query(self, escaped_query: bool) -> Self {
        Self { escaped_query, ..self }
    }

    /// Whether `iri` may have a Punycode label that is to be decoded.
    #[inline]
    fn decodes_labels(self, _iri: &View<'_>) -> bool {
        #[cfg(feature = "idna")]
        if self.host != ToIriHost::Keep {
            return _iri
                .host()
                .is_some_and(|host| crate::tables::uts46::may_hold_punycode(host) || host.contains('%'))
                && (self.host == ToIriHost::Unicode || crate::base::schemes::is_dns(_iri.scheme()));
        }
        false
    }

    /// Whether the domains of mail addresses in `iri` are to be decoded.
    #[inline]
    fn decodes_addresses(self, _iri: &View<'_>) -> bool {
        #[cfg(feature = "idna")]
        if self.host == ToIriHost::Unicode {
            return super::mailto::is_mailto(&_iri.parts());
        }
        false
    }
}

#[cfg(feature = "idna")]
impl Default for ToIriOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// Not for users: [`ToIriOptions::escaped_query`] after the fact, for any operation that has made `result` of `original`.
///
/// It is `None` where no escape of the query was decoded. It fails with [`ErrorKind::Doubtful`] where the query had
/// raw characters too, since those cannot be told from the decoded ones.
#[doc(hidden)]
pub fn with_escaped_query(original: &[u8], result: &str) -> Result<Option<String>> {
    let [old, new] = [original, result.as_bytes()]
        .map(|text| split_bytes(text, Rule::Any).ok().and_then(|parts| parts.query).unwrap_or(""));
    let raw_len = |query: &str| query.bytes().filter(|byte| !byte.is_ascii()).count();
    if raw_len(new) <= raw_len(old) || !old.contains('%') {
        return Ok(None);
    }
    if !old.is_ascii() {
        return Err(Error::new(ErrorKind::Doubtful, 0..0));
    }
    let (before, rest) = result.split_at(crate::base::offset_in(result, new));
    let query = super::to_uri::text_to_uri(new)?;
    String::filled(|out| {
        [before, &query, &rest[new.len()..]].into_iter().try_for_each(|piece| out.put(piece))
    })
    .map(Some)
}

impl<S: AsRef<str>> IriRef<S> {
    /// Decodes the escapes and Punycode labels that stand for characters fit to be read.
    ///
    /// Raw characters stay, and no charset but UTF-8 is ever guessed. [`ToUriHost::Auto`](crate::ToUriHost::Auto)
    /// leads back to an equivalent URI.
    ///
    /// ```
    /// let uri = iri_core::IriRef::parse("http://xn--99zt52a.example.org/D%C3%BCrst%e2%80%ae%2f%FC")?;
    /// assert_eq!(uri.to_iri()?, "http://納豆.example.org/Dürst%E2%80%AE%2f%FC");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[cfg(feature = "idna")]
    pub fn to_iri(&self) -> Result<IriRef<Cow<'_, str>>> {
        self.to_iri_with(ToIriOptions::new())
    }

    /// URI to IRI, with options.
    pub fn to_iri_with(&self, options: ToIriOptions) -> Result<IriRef<Cow<'_, str>>> {
        let iri = self.as_borrowed();
        changed(
            iri,
            !iri.text.contains('%') && !options.decodes_labels(&iri) && !options.decodes_addresses(&iri),
            |out| to_iri(&iri, options, out),
        )
    }

    /// Like [`to_iri_with`](Self::to_iri_with), into a buffer.
    #[inline]
    pub fn to_iri_into(&self, options: ToIriOptions, out: &mut IriRef) -> Result {
        to_iri(&self.as_borrowed(), options, out)
    }
}

impl<S: AsRef<str>> Iri<S> {
    /// [`IriRef::to_iri`], with a result that is known to have a scheme.
    #[cfg(feature = "idna")]
    pub fn to_iri(&self) -> Result<Iri<Cow<'_, str>>> {
        self.0.to_iri().map(Iri)
    }

    /// [`IriRef::to_iri_with`], with a result that is known to have a scheme.
    pub fn to_iri_with(&self, options: ToIriOptions) -> Result<Iri<Cow<'_, str>>> {
        self.0.to_iri_with(options).map(Iri)
    }
}

#[inline]
fn to_iri(iri: &View<'_>, options: ToIriOptions, out: &mut IriRef) -> Result {
    out.prepare(iri.text.len())?;
    let treats_parts_alike = !options.escaped_query && !options.decodes_addresses(iri);
    if treats_parts_alike
        && dispatch!(decode_whole(iri: &View<'_>, options: ToIriOptions, out: &mut IriRef) -> bool)
    {
        Ok(())
    } else {
        decode_each_part(iri, options, out)
    }
}

/// Decodes all escapes at once and then asks whether the policy takes every character, as it
/// nearly always does. Tells whether `out` has the result.
#[inline(always)]
fn decode_whole<S: Simd>(simd: S, iri: &View<'_>, options: ToIriOptions, out: &mut IriRef) -> bool {
    let (text, layout) = (iri.text.as_bytes(), &iri.layout);
    let head = simd.load(text);
    let hyphens = head.equal_to(b'-');
    let may_hold_punycode =
        (hyphens & hyphens >> 1 | head.equal_to(b'%')) & scan::first(layout.host_end()) != 0;
    if !S::IS_VECTOR || layout.host_end() > BLOCK || (may_hold_punycode && options.decodes_labels(iri)) {
        return false;
    }
    static ODD_LEADS: VectorSet =
        VectorSet::new(chars::COMMON_UTF8.union(ByteSet::range(0, 0x7F)).complement());
    let doubtful = match options.policy {
        #[cfg(feature = "idna")]
        Policy::Safe => &appropriate::DOUBTFUL_LEADS,
        Policy::All => &ODD_LEADS,
    };
    let Some(seen) = scan::replace_unescaped(simd, &mut out.text, iri.text, doubtful) else { return false };
    let len = out.text.len();
    out.layout = *layout;
    let unchanged = scan::lowest(seen.in_first_block);
    if unchanged >= layout.path_start() && layout.path_end() == text.len() {
        out.layout = layout.with_ends(len, len);
    } else if len < text.len() {
        out.layout.stretch(|span| decoded_len(&text[span]));
    }
    match options.policy {
        _ if !seen.holds_wanted => true,
        #[cfg(feature = "idna")]
        Policy::Safe => appropriate::scan_for_appropriate(simd, &out.text, unchanged),
        Policy::All => out.text.chars().all(|c| c.is_ascii() || chars::is_international(c, Part::Path)),
    }
}

/// The length of `text` with its escapes of `unreserved` ASCII and of bytes beyond ASCII decoded.
fn decoded_len(text: &[u8]) -> usize {
    let is_decoded = |&at: &usize| {
        escapes::byte_at(text, at).is_some_and(|byte| !byte.is_ascii() || chars::UNRESERVED.contains(byte))
    };
    text.len() - (ESCAPE_LEN - 1) * (0..text.len()).filter(is_decoded).count()
}

#[inline(never)]
fn decode_each_part(iri: &View<'_>, options: ToIriOptions, out: &mut IriRef) -> Result {
    let (_decodes_labels, _decodes_addresses) = (options.decodes_labels(iri), options.decodes_addresses(iri));
    rewrite(*iri, out, |part, text, out| {
        let put_text = |out: &mut String, text: &str| {
            put_decoded(out, text, |c, _written, _rest| match options.policy {
                #[cfg(feature = "idna")]
                Policy::Safe => is_safe(c, _written, _rest),
                Policy::All => chars::is_international(c, part),
            })
        };
        #[cfg(feature = "idna")]
        let put_domain = |out: &mut String, domain: &str| {
            let start = out.len();
            put_text(out, domain)?;
            super::domain::decode_labels(out, start, |label| {
                options.policy == Policy::All || appropriate::is_all_appropriate(label)
            })
        };
        match part {
            Part::Query if options.escaped_query => out.put(text),
            #[cfg(feature = "idna")]
            Part::Host if _decodes_labels => put_domain(out, text),
            #[cfg(feature = "idna")]
            _ if _decodes_addresses => super::mailto::put_by_domains(out, part, text, put_text, put_domain),
            _ => put_text(out, text),
        }
    })
}

/// Appends `text` with the escapes decoded that stand for `unreserved` ASCII, or for a character
/// beyond ASCII that `accept` takes between what is written and the rest of the text.
#[inline]
fn put_decoded(out: &mut String, mut text: &str, accept: impl Fn(char, &str, &str) -> bool) -> Result {
    while let Some(at) = text.bytes().position(|byte| byte == b'%') {
        out.put(&text[..at])?;
        let Some(unit) = Unit::first_of(&text[at..]) else { break };
        let (written, rest) = text[at..].split_at(unit.len());
        put_unit(out, unit, written, |c, out| accept(c, out, rest))?;
        text = rest;
    }
    out.put(text)
}

/// Appends `unit`, which is `written` so. An ASCII escape that stays keeps its case; others get upper case.
#[inline]
pub(crate) fn put_unit(
    out: &mut String,
    unit: Unit,
    written: &str,
    accept: impl Fn(char, &str) -> bool,
) -> Result {
    match unit {
        Unit::Escaped(c) if chars::UNRESERVED.contains_ascii(c) => out.put_char(c),
        Unit::Escaped(c) | Unit::Raw(c) if c.is_ascii() => out.put(written),
        Unit::Escaped(c) | Unit::Raw(c) if accept(c, out) => out.put_char(c),
        Unit::Escaped(c) | Unit::Raw(c) => escapes::put_char(out, c),
        Unit::Byte(byte) => escapes::put_bytes(out, &[byte]),
    }
}

/// The safe policy for `c`, after the result so far and before the rest of the input.
#[cfg(feature = "idna")]
#[inline]
pub(crate) fn is_safe(c: char, written: &str, rest: &str) -> bool {
    let after = escapes::units(rest).map(|(_, unit)| unit.char_or_replacement());
    appropriate::is_appropriate(c, appropriate::before(written), after)
}
