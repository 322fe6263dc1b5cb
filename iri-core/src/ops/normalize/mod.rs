//! Normal forms (RFC 3987 section 5.3).
//!
//! People store the `syntax` form as a key, so it must never change, and it uses no Unicode table.

use alloc::borrow::Cow;

use super::dots;
use super::to_uri::ToUriOptions;
use super::writer::{changed, unguarded_path};
use crate::base::chars::{self, ByteSet};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::escapes::{self, Unit};
use crate::base::part::Part;
use crate::base::sink::TextSink;
use crate::scan::{self, BLOCK, Block, Simd, VectorSet, dispatch, first, lowest};
use crate::syntax::parts::ByteParts;
use crate::types::{Iri, IriRef, Split, View};
use syntax::Form;
pub(super) use syntax::normal_unit;

/// How much two references may differ and still be equal. No level applies NFC, or drops an empty `?` or `#`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Not at all. This is what RDF and XML namespaces use, and what `==` means.
    String,
    /// In escapes, in the case of the scheme and of the host's ASCII, and in dot segments.
    #[default]
    Syntax,
    /// Also in default ports, in how a port or an IPv6 address is written, for http, https, ws, wss and ftp in
    /// an empty path and the IDNA form of the host, and in the spellings of one `file:`, `urn:` or `mailto:` name.
    /// Unlike `Syntax`, it keeps the dot segments of a URN, a `mailto:` and a `data:`, and the ASCII escapes of a URN.
    #[cfg(feature = "idna")]
    Scheme,
}

/// Options for normalizing. Functions that take these also take a bare [`Level`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NormalizeOptions {
    level: Level,
    uri: bool,
}

impl NormalizeOptions {
    /// The defaults: an IRI at [`Level::Syntax`].
    #[inline]
    pub const fn new() -> Self {
        Self { level: Level::Syntax, uri: false }
    }

    /// The level whose normal form to give.
    #[must_use]
    #[inline]
    pub const fn level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// Gives the normal form's URI. At level `Scheme`, a DNS scheme's host is then in Punycode.
    #[must_use]
    #[inline]
    pub const fn uri(self, uri: bool) -> Self {
        Self { uri, ..self }
    }
}

impl From<Level> for NormalizeOptions {
    #[inline]
    fn from(level: Level) -> Self {
        Self::new().level(level)
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// The normal form at [`Level::Syntax`], which is the same in every release and fit to be stored.
    ///
    /// ```
    /// let iri = iri_core::IriRef::parse("HTTP://Example.org/a/../%7e%c3%a9%2f")?;
    /// assert_eq!(iri.normalize()?, "http://example.org/~é%2F");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[doc(alias("canonicalize", "uriNormalizeSyntaxA"))]
    pub fn normalize(&self) -> Result<IriRef<Cow<'_, str>>> {
        self.normalize_with(Level::Syntax)
    }

    /// Like [`normalize`](Self::normalize), at another level or as a URI.
    pub fn normalize_with(&self, options: impl Into<NormalizeOptions>) -> Result<IriRef<Cow<'_, str>>> {
        let (iri, options) = (self.as_borrowed(), options.into());
        let is_normal = (!options.uri || iri.text.is_ascii())
            && (options.level == Level::String || (options.level == Level::Syntax && is_syntax_normal(&iri)));
        changed(iri, is_normal, |out| iri.normalize_into(options, out))
    }

    /// Like [`normalize_with`](Self::normalize_with), into a buffer.
    #[inline]
    pub fn normalize_into(&self, options: impl Into<NormalizeOptions>, out: &mut IriRef) -> Result {
        let (iri, options) = (&self.as_borrowed(), options.into());
        if options == NormalizeOptions::new() {
            out.prepare(iri.text.len())?;
            if dispatch!(copy_if_surely_normal(iri: &View<'_>, out: &mut IriRef) -> bool) {
                return Ok(());
            }
        }
        normalize(*iri, options, out)
    }

    /// Not for users: true only if normalizing changes nothing, so that C can leave a handle as it is.
    #[doc(hidden)]
    #[inline(always)]
    pub fn is_surely_normal(&self, options: NormalizeOptions) -> bool {
        let iri = &self.as_borrowed();
        options == NormalizeOptions::new() && dispatch!(is_surely_normal(iri: &View<'_>) -> bool)
    }
}

impl<S: AsRef<str>> Iri<S> {
    /// [`IriRef::normalize`], with a result that is known to have a scheme.
    pub fn normalize(&self) -> Result<Iri<Cow<'_, str>>> {
        self.0.normalize().map(Iri)
    }

    /// [`IriRef::normalize_with`], with a result that is known to have a scheme.
    pub fn normalize_with(&self, options: impl Into<NormalizeOptions>) -> Result<Iri<Cow<'_, str>>> {
        self.0.normalize_with(options).map(Iri)
    }
}

static UPPER_CASE: VectorSet = VectorSet::new(ByteSet::range(b'A', b'Z'));

/// True only if `iri` is its own `syntax` form. It gives up at whatever would take long to judge.
#[inline(always)]
fn is_surely_normal<S: Simd, T: AsRef<[u8]> + ?Sized>(simd: S, iri: &IriRef<&T>) -> bool {
    let (bytes, layout) = (iri.bytes(), &iri.layout);
    let mut block = simd.load(bytes);
    let mut suspects = block.in_set(&UPPER_CASE) & first(layout.host_end());
    let mut at = 0;
    loop {
        suspects |= block.equal_to(b'/') << 1 & block.equal_to(b'.');
        let mut leads = block.equal_to_either(b'%', 0xE2);
        while leads != 0 {
            if !starts_with_lasting_escape(&bytes[at + lowest(leads)..]) {
                return false;
            }
            leads &= leads - 1;
        }
        if bytes.len() - at <= BLOCK {
            return suspects == 0
                && layout.host_end() <= BLOCK
                && bytes.get(layout.path_start()) != Some(&b'.');
        }
        // Blocks overlap so that `/.` lies whole in one.
        at += BLOCK - 1;
        block = simd.load(&bytes[at..]);
    }
}

/// Whether it is an escape in upper case, of ASCII that is never decoded.
#[inline(always)]
fn starts_with_lasting_escape(bytes: &[u8]) -> bool {
    let [b'%', high @ b'0'..=b'7', low @ (b'0'..=b'9' | b'A'..=b'F'), ..] = *bytes else { return false };
    !chars::UNRESERVED.contains((high - b'0') << 4 | if low > b'9' { low - b'A' + 10 } else { low - b'0' })
}

#[inline(always)]
fn copy_if_surely_normal<S: Simd>(simd: S, iri: &View<'_>, out: &mut IriRef) -> bool {
    let is_normal = is_surely_normal(simd, iri);
    if is_normal {
        scan::append(simd, &mut out.text, iri.text);
        out.layout = iri.layout;
    }
    is_normal
}

/// Exactly whether `iri` is its own `syntax` form, found without allocating.
fn is_syntax_normal(iri: &View<'_>) -> bool {
    let is_normal = |part: Part| {
        let text = iri.get(part).unwrap_or("");
        escapes::units(text).all(|(at, unit)| {
            let is_raw = matches!(unit, Unit::Raw(_));
            normal_unit(unit, part, false) == unit
                && (is_raw || !text[at..at + unit.len()].contains(char::is_lowercase))
        })
    };
    dispatch!(is_surely_normal(iri: &View<'_>) -> bool)
        || ([Part::Scheme, Part::Userinfo, Part::Host, Part::Path, Part::Query, Part::Fragment]
            .into_iter()
            .all(is_normal)
            && (is_relative_path(&iri.byte_parts())
                || !dots::has_dot_segment(unguarded_path(*iri).as_bytes())))
}

#[inline(never)]
fn normalize(iri: View<'_>, options: NormalizeOptions, out: &mut IriRef) -> Result {
    match options.level {
        Level::String if options.uri => iri.to_uri_into(ToUriOptions::new(), out),
        Level::String => iri.copy_into(out),
        Level::Syntax => write_syntax_form(iri, options.uri, out),
        #[cfg(feature = "idna")]
        Level::Scheme => scheme::write_form(iri, options.uri, out),
    }
}

fn write_syntax_form(iri: View<'_>, as_uri: bool, out: &mut IriRef) -> Result {
    let (parts, form) = (iri.byte_parts(), Form { as_uri, escapes_leiri: false });
    out.refill_fixed(iri.text.len(), |out, layout| form.write(&parts, out).map(|written| *layout = written))
}

/// The normal form of a text that is split, but need not be valid. Level `Scheme` would allocate, and is refused.
#[inline(always)]
pub(super) fn write(
    text: &Split<'_>,
    options: NormalizeOptions,
    is_leiri: bool,
    out: &mut TextSink<'_>,
) -> Result {
    if options.level != Level::Syntax {
        return Err(Error::new(ErrorKind::InvalidArgument, 0..0));
    }
    if !options.uri && !is_leiri && dispatch!(is_surely_normal(text: &Split<'_>) -> bool) {
        return out.put_raw(text.text);
    }
    Form { as_uri: options.uri, escapes_leiri: is_leiri }.write(&text.byte_parts(), out).map(drop)
}

/// Dot segments in a relative path mean something, so they stay.
pub(crate) fn is_relative_path(parts: &ByteParts<'_>) -> bool {
    parts.scheme.is_none() && parts.host.is_none() && !parts.path.starts_with(b"/")
}

#[cfg(feature = "idna")]
pub(crate) mod scheme;
mod syntax;

#[test]
fn the_shortcut_for_escapes_gives_what_the_general_route_gives() {
    let (mut general, mut out, mut shortcuts) = (IriRef::new(), IriRef::new(), 0);
    for start in ["s://", "s://h/", "s:?", "#", ""] {
        for padding in [0, 1].into_iter().chain(BLOCK - 10..BLOCK + 2).map(|len| "a".repeat(len)) {
            for byte in 0..=u8::MAX {
                for escapes in [alloc::format!("%{byte:02X}"), alloc::format!("%20%{byte:02x}")] {
                    let text = [start, &padding, &escapes].concat();
                    let iri = IriRef::parse(&text).unwrap();
                    write_syntax_form(iri, false, &mut general).unwrap();
                    iri.normalize_into(Level::Syntax, &mut out).unwrap();
                    assert_eq!(out, general);
                    shortcuts += usize::from(is_surely_normal(scan::portable::Portable, &iri));
                }
            }
        }
    }
    assert!(shortcuts > 0);
}
