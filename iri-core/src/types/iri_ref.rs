//! The type that has all the accessors.

use alloc::string::String;
use core::ffi::CStr;
use core::net::IpAddr;
use core::ops::Range;

use super::lists::{QueryPairs, Segments};
use crate::base::buffer::{Grow, NO_MEMORY, Refill};
use crate::base::error::Result;
use crate::base::part::Part;
use crate::base::sink::TextSink;
use crate::scan::{self, append_to, dispatch};
use crate::syntax::host::{self, HostKind};
use crate::syntax::layout::Layout;
use crate::syntax::parts::{ByteParts, Parts};
use crate::syntax::rule::{ParseOptions, Rule};
use crate::syntax::{self};

/// A valid IRI reference: an IRI, or a reference relative to one.
///
/// `S` holds the text: `&str` after parsing, `String` when owned, and `Cow<str>` as the result of an
/// operation that may have had nothing to change. `From` also gives `Box<str>` and `Arc<str>`.
/// [`Iri`](crate::Iri), [`UriRef`](crate::UriRef)
/// and [`Uri`](crate::Uri) promise more, and dereference to this type.
///
/// `==`, `Ord` and `Hash` go by the text alone; see [`compare`](Self::compare) for other levels.
///
/// ```
/// use iri_core::IriRef;
///
/// let iri = IriRef::parse("https://例え.jp:8080/résumé?")?;
/// assert_eq!(iri.host(), Some("例え.jp"));
/// assert_eq!(iri.port_number()?, Some(8080));
/// assert_eq!((iri.query(), iri.fragment()), (Some(""), None));
///
/// let owned: IriRef = iri.into_owned();
/// assert_eq!(owned, "https://例え.jp:8080/résumé?");
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct IriRef<S = String> {
    pub(crate) text: S,
    pub(crate) layout: Layout,
}

/// What operations work on, so that they are compiled once for all kinds of storage.
pub(crate) type View<'a> = IriRef<&'a str>;

/// Bytes with their layout. They need not be valid, or even UTF-8, so this never reaches a user.
pub(crate) type Split<'a> = IriRef<&'a [u8]>;

impl<'a, T: AsRef<[u8]> + ?Sized> IriRef<&'a T> {
    #[inline(always)]
    pub(crate) fn bytes(&self) -> &'a [u8] {
        self.text.as_ref()
    }

    #[inline(always)]
    pub(crate) fn as_split(&self) -> Split<'a> {
        IriRef { text: self.bytes(), layout: self.layout }
    }

    #[inline]
    pub(crate) fn byte_parts(&self) -> ByteParts<'a> {
        self.layout.byte_parts(self.bytes())
    }
}

impl<'a> IriRef<&'a str> {
    /// Parses an IRI reference, without allocating and without changing anything.
    ///
    /// ```
    /// use iri_core::IriRef;
    ///
    /// assert_eq!(IriRef::parse("../é#top")?.fragment(), Some("top"));
    /// assert!(IriRef::parse("a b").is_err());
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[doc(alias("new"))]
    #[inline]
    pub fn parse(text: &'a str) -> Result<Self> {
        Self::parse_with(text, Rule::IriReference)
    }

    /// Parses under another rule or with options.
    ///
    /// The result is the text as it stands, so a LEIRI rule refuses here what only a LEIRI may
    /// hold. [`IriRef::from_leiri`] converts such text. [`Rule::Any`] and [`Rule::Bytes`] are refused.
    #[inline]
    pub fn parse_with(text: &'a str, options: impl Into<ParseOptions>) -> Result<Self> {
        syntax::parse(text, options.into().without_leiri()?).map(|layout| Self { text, layout })
    }

    /// Like [`parse_with`](Self::parse_with), and checks for UTF-8 in the same pass.
    #[inline(always)]
    pub fn parse_bytes(bytes: &'a [u8], options: impl Into<ParseOptions>) -> Result<Self> {
        syntax::parse_bytes(bytes, options.into().without_leiri()?)
            .map(|(text, layout)| Self { text, layout })
    }

    /// The components, which live as long as the parsed text. Those of the accessors live as long as this value.
    #[inline]
    pub fn into_parts(self) -> Parts<'a> {
        self.layout.parts(self.text)
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// The text.
    #[doc(alias("href"))]
    #[inline]
    pub fn as_str(&self) -> &str {
        self.text.as_ref()
    }

    /// A borrowed copy.
    #[inline]
    pub fn as_borrowed(&self) -> IriRef<&str> {
        IriRef { text: self.as_str(), layout: self.layout }
    }

    /// An owned reference without spare capacity. The text is copied unless it is owned already.
    pub fn into_owned(self) -> IriRef
    where
        S: Into<String>,
    {
        let mut owned = IriRef { text: self.text.into(), layout: self.layout };
        owned.shrink_to_fit();
        owned
    }

    /// The text, in the storage that holds it.
    pub fn into_inner(self) -> S {
        self.text
    }

    /// Copies this reference into `out`, reusing its buffer.
    #[inline]
    pub fn copy_into(&self, out: &mut IriRef) -> Result {
        use scan::append;
        out.prepare(self.as_str().len())?;
        let (text, buffer) = (self.as_str(), &mut out.text);
        dispatch!(append(buffer: &mut String, text: &str) -> ());
        out.layout = self.layout;
        Ok(())
    }

    /// A component as written, without its delimiters, or `None` if it is absent.
    ///
    /// ```
    /// use iri_core::{IriRef, Part};
    ///
    /// let iri = IriRef::parse("ftp://me:secret@example.org/")?;
    /// assert_eq!((iri.get(Part::User), iri.get(Part::Query)), (Some("me"), None));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[inline]
    pub fn get(&self, part: Part) -> Option<&str> {
        self.layout.get(self.as_str(), part)
    }

    /// Where in the text [`get`](Self::get) finds a component.
    #[inline]
    pub fn span(&self, part: Part) -> Option<Range<usize>> {
        self.layout.span(self.as_str().as_bytes(), part)
    }

    /// All components at once.
    #[inline]
    pub fn parts(&self) -> Parts<'_> {
        self.layout.parts(self.as_str())
    }

    /// The scheme, in the case that it was written in.
    #[doc(alias("protocol"))]
    #[inline]
    pub fn scheme(&self) -> Option<&str> {
        self.get(Part::Scheme)
    }

    /// Userinfo, host and port together.
    #[inline]
    pub fn authority(&self) -> Option<&str> {
        self.get(Part::Authority)
    }

    /// What precedes `@` in the authority.
    #[inline]
    pub fn userinfo(&self) -> Option<&str> {
        self.get(Part::Userinfo)
    }

    /// The userinfo up to its first `:`.
    #[doc(alias("username"))]
    pub fn user(&self) -> Option<&str> {
        self.get(Part::User)
    }

    /// The userinfo after its first `:`.
    pub fn password(&self) -> Option<&str> {
        self.get(Part::Password)
    }

    /// The host. An IP literal keeps its brackets.
    #[doc(alias("host_str", "hostname"))]
    #[inline]
    pub fn host(&self) -> Option<&str> {
        self.get(Part::Host)
    }

    /// Whether the host is a name or an address.
    pub fn host_kind(&self) -> Option<HostKind> {
        self.host().map(HostKind::of)
    }

    /// The host's address, if it is of kind IPv4 or IPv6.
    ///
    /// ```
    /// assert_eq!(iri_core::IriRef::parse("//192.0.2.1")?.host_address(), Some([192, 0, 2, 1].into()));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn host_address(&self) -> Option<IpAddr> {
        self.host().and_then(host::address)
    }

    /// The port: any run of digits, even an empty one.
    #[inline]
    pub fn port(&self) -> Option<&str> {
        self.get(Part::Port)
    }

    /// The port as a number, or `None` if it is absent or empty. It fails above 65535.
    #[doc(alias("port_u16"))]
    pub fn port_number(&self) -> Result<Option<u16>> {
        self.parts().port_number().map_err(|error| error.shifted(self.layout.host_end() + 1))
    }

    /// The port's number, or else the default of the scheme, if that is a common one. It fails above 65535.
    ///
    /// ```
    /// assert_eq!(iri_core::IriRef::parse("https://example.org/")?.effective_port()?, Some(443));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[doc(alias("port_or_known_default"))]
    pub fn effective_port(&self) -> Result<Option<u16>> {
        self.parts().effective_port().map_err(|error| error.shifted(self.layout.host_end() + 1))
    }

    /// The path, which may be empty.
    #[inline]
    pub fn path(&self) -> &str {
        &self.as_str()[self.layout.path()]
    }

    /// What follows `?`.
    #[doc(alias("search"))]
    #[inline]
    pub fn query(&self) -> Option<&str> {
        self.get(Part::Query)
    }

    /// What follows `#`.
    #[doc(alias("hash"))]
    #[inline]
    pub fn fragment(&self) -> Option<&str> {
        self.get(Part::Fragment)
    }

    /// The segments of the path, as written.
    #[doc(alias("path_segments"))]
    pub fn segments(&self) -> Segments<'_> {
        Segments::new(self.path())
    }

    /// The last segment of the path, as written. It is empty after a trailing `/`, and the empty path has none.
    ///
    /// ```
    /// let iri = iri_core::IriRef::parse("/files/a.tar.gz?download")?;
    /// assert_eq!((iri.file_name(), iri.extension()), (Some("a.tar.gz"), Some("gz")));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn file_name(&self) -> Option<&str> {
        self.parts().file_name()
    }

    /// What follows the last dot of the file name, unless that is its first character.
    pub fn extension(&self) -> Option<&str> {
        self.parts().extension()
    }

    /// The text up to and including the `#`, or else the last `/`, or else the last `:`. Without any of them it is empty.
    ///
    /// ```
    /// let term = iri_core::IriRef::parse("http://xmlns.com/foaf/0.1/name")?;
    /// assert_eq!((term.namespace(), term.local_name()), ("http://xmlns.com/foaf/0.1/", "name"));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn namespace(&self) -> &str {
        let text = self.as_str();
        let last = text.find('#').or_else(|| text.rfind('/')).or_else(|| text.rfind(':'));
        &text[..last.map_or(0, |last| last + 1)]
    }

    /// What follows the [`namespace`](Self::namespace).
    pub fn local_name(&self) -> &str {
        &self.as_str()[self.namespace().len()..]
    }

    /// The `key=value` pairs of the query, as written.
    pub fn query_pairs(&self) -> QueryPairs<'_> {
        QueryPairs::new(self.query().unwrap_or(""))
    }
}

impl IriRef {
    /// The empty reference, as a buffer for the operations whose names end in `_into`.
    pub const fn new() -> Self {
        Self { text: String::new(), layout: Layout::new([0; 6]) }
    }

    /// Empties the buffer, and makes room for a kernel to write `len` bytes.
    #[inline(always)]
    pub(crate) fn prepare(&mut self, len: usize) -> Result {
        self.empty();
        self.text.make_room_with_slack(len, scan::SLACK)
    }

    /// Replaces this with the text that `fill` writes, in about `guess` bytes, and the layout that it sets.
    #[inline(always)]
    pub(crate) fn refill_fixed(
        &mut self,
        guess: usize,
        mut fill: impl FnMut(&mut TextSink<'_>, &mut Layout) -> Result,
    ) -> Result {
        self.refill(
            #[inline(always)]
            |Self { text, layout }| {
                append_to(
                    text,
                    guess + scan::SLACK,
                    #[inline(always)]
                    |out| fill(out, layout),
                )
            },
        )
    }

    /// The length of text that the buffer can hold without allocating.
    pub fn capacity(&self) -> usize {
        self.text.capacity()
    }

    /// Makes the capacity at least `capacity`.
    pub fn ensure_capacity(&mut self, capacity: usize) -> Result {
        self.text.try_reserve_exact(capacity.saturating_sub(self.text.len())).map_err(|_| NO_MEMORY)
    }

    /// Gives back the spare capacity that operations leave, for a reference that will be kept long.
    pub fn shrink_to_fit(&mut self) {
        self.text.shrink_to_fit();
    }

    /// The text as a C string, without copying: a NUL is put after it in the buffer.
    #[inline]
    pub fn to_c_str(&mut self) -> Result<&CStr> {
        self.text.make_room_with_slack(0, 1)?;
        // SAFETY: there is room for the NUL, which stays outside the string's length. No valid
        // reference holds another.
        unsafe {
            let bytes = self.text.as_mut_vec();
            bytes.as_mut_ptr().add(bytes.len()).write(0);
            Ok(CStr::from_bytes_with_nul_unchecked(core::slice::from_raw_parts(
                bytes.as_ptr(),
                bytes.len() + 1,
            )))
        }
    }
}

impl Default for IriRef {
    fn default() -> Self {
        Self::new()
    }
}

impl Refill for IriRef {
    #[inline(always)]
    fn empty(&mut self) {
        self.text.clear();
        self.layout = Layout::default();
    }
}
