//! Origins (RFC 6454).

use alloc::string::String;

use super::normalize::scheme;
use crate::base::buffer::{PutText, Refill};
use crate::base::error::{ErrorKind, Result};
use crate::base::part::Part;
use crate::base::schemes;
use crate::syntax::parts::Parts;
use crate::syntax::rule::{ParseOptions, Rule};
use crate::syntax::split;
use crate::types::IriRef;

impl Parts<'_> {
    /// [`IriRef::origin`], with the span of an error in the host.
    pub fn origin(&self) -> Result<Option<String>> {
        if let Some(url) = self.wrapped_by_blob() {
            return none_if_invalid(url.origin());
        }
        let (Some(name), Some(host)) = (self.scheme, self.host) else { return Ok(None) };
        if host.is_empty() || !schemes::is_dns(self.scheme) {
            return Ok(None);
        }
        String::filled(|out| {
            scheme::put_part(out, self, Part::Scheme, name, true)?;
            out.put("://")?;
            scheme::put_part(out, self, Part::Host, host, true)?;
            scheme::port(self).map_or(Ok(()), |port| out.put_char(':').and_then(|()| out.put(port)))
        })
        .map(Some)
    }

    /// The http or https URL within a `blob:`, which has the origin and the site of that.
    pub(crate) fn wrapped_by_blob(&self) -> Option<Self> {
        if self.host.is_some() || !schemes::is_named(self.scheme, "blob") {
            return None;
        }
        let wrapped = split(self.path, ParseOptions::new(Rule::Iri).allow_bidi_formatting(true)).ok();
        wrapped.filter(|url| schemes::is_http(url.scheme))
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// The origin in ASCII, for http, https, ws, wss and ftp with a host. It fails where IRI to URI would for the host.
    /// A `blob:` has the origin of the http or https URL that it wraps.
    ///
    /// ```
    /// let iri = iri_core::IriRef::parse("HTTPS://me@Bücher.example:443/a")?;
    /// assert_eq!(iri.origin()?.as_deref(), Some("https://xn--bcher-kva.example"));
    /// assert_eq!(iri.effective_port()?, Some(443));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn origin(&self) -> Result<Option<String>> {
        self.parts().origin().map_err(|error| error.shifted(self.layout.host_start()))
    }

    /// Whether both have an [`origin`](Self::origin), and the same one. A host that is no valid name has none.
    ///
    /// ```
    /// use iri_core::IriRef;
    ///
    /// assert!(IriRef::parse("https://example.org/a")?.is_same_origin(&IriRef::parse("HTTPS://example.org:443/b")?)?);
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn is_same_origin<T: AsRef<str>>(&self, other: &IriRef<T>) -> Result<bool> {
        let [ours, theirs] = [self.origin(), other.origin()].map(none_if_invalid);
        let ours = ours?;
        Ok(ours.is_some() && ours == theirs?)
    }
}

fn none_if_invalid(origin: Result<Option<String>>) -> Result<Option<String>> {
    match origin {
        Err(error) if !matches!(error.kind(), ErrorKind::NoMemory | ErrorKind::TooLong) => Ok(None),
        origin => origin,
    }
}
