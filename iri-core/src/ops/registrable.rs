//! A host's public suffix, its registrable domain and what precedes that, by the Public Suffix List.

use alloc::borrow::Cow;
use alloc::string::String;
use core::ops::Range;

use super::web::host::ends_in_number;
use crate::base::buffer::{PutText, Refill, check_len};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::escapes;
use crate::base::names::{self, without_root};
use crate::syntax::parts::Parts;
use crate::tables::{mapping, suffixes, uts46};
use crate::types::IriRef;

/// Which copy of the Public Suffix List is built in: the release of the `psl` crate that it comes from.
///
/// To build another list in, set the environment variable `IRI_SUFFIX_LIST` to the absolute path of a
/// `public_suffix_list.dat`. This is then the version that the file states, or else `unknown`.
pub const SUFFIX_LIST_VERSION: &str = env!("SUFFIX_LIST_VERSION");

/// Options for the Public Suffix List.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SuffixOptions {
    pub(crate) icann_only: bool,
}

impl SuffixOptions {
    /// The defaults: the private section counts, so `github.io` is a suffix.
    pub const fn new() -> Self {
        Self { icann_only: false }
    }

    /// Goes by the list's ICANN section alone.
    #[must_use]
    pub const fn icann_only(self, icann_only: bool) -> Self {
        Self { icann_only }
    }

    fn built_in(self) -> impl Fn(&str) -> usize {
        move |name| suffixes::suffix_labels(name.as_bytes(), self.icann_only)
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// The registrable domain: the host's public suffix and one more label.
    ///
    /// It is in lower case, with escapes decoded and no root dot, and each label stays in Unicode or in Punycode.
    /// An IP address has none, and neither has a host that is no domain name.
    ///
    /// ```
    /// let iri = iri_core::IriRef::parse("https://a.b.Example.co.uk./")?;
    /// assert_eq!(iri.subdomain()?.as_deref(), Some("a.b"));
    /// assert_eq!(iri.domain()?.as_deref(), Some("example.co.uk"));
    /// assert_eq!(iri.suffix()?.as_deref(), Some("co.uk"));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    #[doc(alias("registrable_domain", "etld_plus_one"))]
    pub fn domain(&self) -> Result<Option<Cow<'_, str>>> {
        self.parts().domain_with(SuffixOptions::new())
    }

    /// The public suffix, written like the [`domain`](Self::domain). Where the list has no rule, it is the last label.
    #[doc(alias("public_suffix", "etld"))]
    pub fn suffix(&self) -> Result<Option<Cow<'_, str>>> {
        self.parts().suffix_with(SuffixOptions::new())
    }

    /// The labels before the [`domain`](Self::domain), written like it.
    pub fn subdomain(&self) -> Result<Option<Cow<'_, str>>> {
        self.parts().subdomain_with(SuffixOptions::new())
    }

    /// Like [`domain`](Self::domain), with options.
    pub fn domain_with(&self, options: SuffixOptions) -> Result<Option<Cow<'_, str>>> {
        self.parts().domain_with(options)
    }

    /// Like [`suffix`](Self::suffix), with options.
    pub fn suffix_with(&self, options: SuffixOptions) -> Result<Option<Cow<'_, str>>> {
        self.parts().suffix_with(options)
    }

    /// Like [`subdomain`](Self::subdomain), with options.
    pub fn subdomain_with(&self, options: SuffixOptions) -> Result<Option<Cow<'_, str>>> {
        self.parts().subdomain_with(options)
    }
}

impl<'a> Parts<'a> {
    /// [`IriRef::domain`], with options.
    pub fn domain_with(&self, options: SuffixOptions) -> Result<Option<Cow<'a, str>>> {
        piece_of(self.host.unwrap_or(""), options.built_in(), Piece::Domain)
    }

    /// [`IriRef::suffix`], with options.
    pub fn suffix_with(&self, options: SuffixOptions) -> Result<Option<Cow<'a, str>>> {
        piece_of(self.host.unwrap_or(""), options.built_in(), Piece::Suffix)
    }

    /// [`IriRef::subdomain`], with options.
    pub fn subdomain_with(&self, options: SuffixOptions) -> Result<Option<Cow<'a, str>>> {
        piece_of(self.host.unwrap_or(""), options.built_in(), Piece::Subdomain)
    }
}

/// [`IriRef::domain`] for a bare name. Having none is an error.
///
/// ```
/// assert_eq!(iri_core::domain_to_registrable("www.example.co.uk")?, "example.co.uk");
/// # Ok::<(), iri_core::Error>(())
/// ```
pub fn domain_to_registrable(name: &str) -> Result<Cow<'_, str>> {
    domain_to_registrable_with(name, SuffixOptions::new())
}

/// Like [`domain_to_registrable`], with options.
#[inline]
pub fn domain_to_registrable_with(name: &str, options: SuffixOptions) -> Result<Cow<'_, str>> {
    piece_of(name, options.built_in(), Piece::Domain)?
        .ok_or(Error::new(ErrorKind::NoRegistrableDomain, 0..name.len()))
}

#[derive(Clone, Copy)]
pub(crate) enum Piece {
    Subdomain,
    Domain,
    Suffix,
}

/// `by_rules` says how many labels of a name a list's rules make its suffix.
#[inline]
pub(crate) fn piece_of(
    host: &str,
    by_rules: impl Fn(&str) -> usize,
    piece: Piece,
) -> Result<Option<Cow<'_, str>>> {
    let suffix_labels = |name: &str| by_rules(without_root(name)).max(1);
    check_len(host.len())?;
    if names::is_ordinary(host) {
        return Ok(span(host, suffix_labels(host), piece).map(|span| host[span].into()));
    }
    let seen = escapes::look_through(host)?;
    let mut name =
        String::filled(|out| mapping::mapped(seen.as_str().chars()).try_for_each(|c| out.put_char(c)))?;
    if name.contains(mapping::is_refused) {
        return Ok(None);
    }
    let labels = suffix_labels(&in_one_form(&name)?);
    Ok(span(&name, labels, piece).map(|span| {
        name.truncate(span.end);
        name.drain(..span.start);
        name.into()
    }))
}

/// The list has each rule all in Unicode and all in Punycode, and a name may mix the two.
fn in_one_form(name: &str) -> Result<Cow<'_, str>> {
    if name.is_ascii() || !uts46::may_hold_punycode(name) {
        Ok(name.into())
    } else {
        uts46::with_labels_decoded(name).map(Cow::from)
    }
}

fn span(name: &str, suffix_labels: usize, piece: Piece) -> Option<Range<usize>> {
    let name = without_root(name);
    if name.split('.').any(str::is_empty) || ends_in_number(name) {
        return None;
    }
    let start_of_last =
        |labels: usize| name.rsplit('.').nth(labels - 1).map(|label| crate::base::offset_in(name, label));
    match piece {
        Piece::Subdomain => Some(0..start_of_last(suffix_labels + 1)?.checked_sub(1)?),
        Piece::Domain => Some(start_of_last(suffix_labels + 1)?..name.len()),
        Piece::Suffix => Some(start_of_last(suffix_labels)?..name.len()),
    }
}
