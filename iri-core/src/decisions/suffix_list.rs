//! A Public Suffix List that is loaded at run time, and the decisions that rest on a list.

use alloc::borrow::Cow;
use alloc::string::String;

use super::host::{Host, in_unicode, or_none, without_root};
use super::tree::{ROOT, Tree};
use crate::base::buffer::{Refill, check_len};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::{names, offset_in, schemes};
use crate::ops::registrable::{Piece, SuffixOptions, piece_of};
use crate::ops::web::host::ends_in_number;
use crate::tables::suffixes::rules::{is_whole, rules};
use crate::tables::suffixes::{self, node};
use crate::tables::{mapping, uts46};
use crate::types::IriRef;

/// A Public Suffix List: the built-in one, or the official file, which a system keeps up to date.
///
/// ```
/// let list = iri_core::SuffixList::new();
/// assert!(list.is_cookie_domain("www.example.co.uk", "example.co.uk")?);
/// assert!(!list.is_cookie_domain("www.example.co.uk", "co.uk")?);
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SuffixList {
    loaded: Option<Tree<u8>>,
}

impl SuffixList {
    /// The built-in list.
    pub const fn new() -> Self {
        Self { loaded: None }
    }

    /// Reads the text of `public_suffix_list.dat`. It must have the lines that begin and end its sections, so that a
    /// download that was cut short is refused.
    ///
    /// ```
    /// use iri_core::{SuffixList, SuffixOptions};
    ///
    /// let list = SuffixList::load("// ===BEGIN ICANN DOMAINS===\nco.example\n// ===END ICANN DOMAINS===\n")?;
    /// assert_eq!(list.domain("a.b.co.example", SuffixOptions::new())?.as_deref(), Some("b.co.example"));
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn load(text: &str) -> Result<Self> {
        check_len(text.len())?;
        let mut tree = Tree::new();
        for (name, flag) in rules(text) {
            let bad = Error::new(ErrorKind::InvalidSuffixList, 0..name.len())
                .shifted(offset_in(text, name))
                .because(Cause::SuffixRule);
            let ascii = or_none(String::filled(|out| uts46::put_ascii(out, name, false)))?;
            let ascii =
                ascii.filter(|ascii| names::is_ordinary(ascii) && !ascii.ends_with('.')).ok_or(bad)?;
            for form in [&*ascii, &in_unicode(&ascii)?] {
                tree.mark_name(form, node::HAS_CHILDREN, flag)?;
            }
        }
        if !is_whole(text) {
            return Err(Error::new(ErrorKind::InvalidSuffixList, text.len()..text.len()));
        }
        Ok(Self { loaded: Some(tree) })
    }

    /// [`IriRef::domain`] by this list, for a host or a bare name.
    pub fn domain<'a>(&self, host: &'a str, options: SuffixOptions) -> Result<Option<Cow<'a, str>>> {
        piece_of(host, |name| self.suffix_labels(name, options), Piece::Domain)
    }

    /// Likewise [`IriRef::suffix`].
    pub fn suffix<'a>(&self, host: &'a str, options: SuffixOptions) -> Result<Option<Cow<'a, str>>> {
        piece_of(host, |name| self.suffix_labels(name, options), Piece::Suffix)
    }

    /// Likewise [`IriRef::subdomain`].
    pub fn subdomain<'a>(&self, host: &'a str, options: SuffixOptions) -> Result<Option<Cow<'a, str>>> {
        piece_of(host, |name| self.suffix_labels(name, options), Piece::Subdomain)
    }

    /// Whether a name is a public suffix, as libpsl says: any single label is one, and so is the parent of a wildcard
    /// rule. So is a name that cannot be mapped, which is the safe answer.
    ///
    /// ```
    /// use iri_core::{SuffixList, SuffixOptions};
    ///
    /// assert!(SuffixList::new().is_public_suffix("co.uk", SuffixOptions::new())?);
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn is_public_suffix(&self, name: &str, options: SuffixOptions) -> Result<bool> {
        check_len(name.len())?;
        let name = in_unicode(name)?;
        Ok(self.is_suffix(name.strip_prefix('.').unwrap_or(&name), options))
    }

    /// Whether `host` may set a cookie for `domain`, as libpsl says: both are the same, or the host is a name below the
    /// domain, and the domain is below the host's public suffix. So `a.s3.amazonaws.com` cannot set one for `amazonaws.com`.
    /// Both must have a root dot, or neither. Only the host is mapped by UTS #46, so `ｅxample.org` is not `example.org`'s domain.
    pub fn is_cookie_domain(&self, host: &str, domain: &str) -> Result<bool> {
        check_len(host.len().max(domain.len()))?;
        let domain = domain.trim_start_matches('.');
        let is_spelled_for_host = host.ends_with(domain)
            || mapping::mapped(domain.chars()).eq(domain.chars().map(|c| c.to_ascii_lowercase()));
        // The last character that mapping does not remove decides.
        let has_root = |name: &str| {
            name.chars().rev().find_map(|c| mapping::mapped([c].into_iter()).last()) == Some('.')
        };
        if !is_spelled_for_host || has_root(host) != has_root(domain) {
            return Ok(false);
        }
        let (host, domain) = (in_unicode(host)?, in_unicode(domain)?);
        Ok(
            match host
                .strip_suffix(&*domain)
                .filter(|_| !domain.is_empty() && !host.contains(char::REPLACEMENT_CHARACTER))
            {
                Some("") => true,
                Some(rest) => {
                    rest.ends_with('.')
                        && !ends_in_number(&host)
                        && !host.contains(':')
                        && !self.is_suffix(&host, SuffixOptions::new())
                        && domain.split('.').count() > self.suffix_labels(&host, SuffixOptions::new()).max(1)
                }
                None => false,
            },
        )
    }

    /// HTML's test: both have the same scheme, and the same registrable domain or, where there is none, the same host.
    /// As in HTML, a root dot makes another site. A reference without a host, or with one that programs read in different
    /// ways, is on no site. A `blob:` is on the site of the http or https URL that it wraps. Unlike HTML, this also gives a
    /// site to a link that has no origin, such as `ssh://example.org`.
    pub fn is_same_site<S: AsRef<str>, T: AsRef<str>>(&self, a: &IriRef<S>, b: &IriRef<T>) -> Result<bool> {
        let [a, b] = [a.parts(), b.parts()].map(|parts| parts.wrapped_by_blob().unwrap_or(parts));
        let [ours, theirs] = [a.host, b.host].map(|host| or_none(Host::undisputed(host.unwrap_or(""))));
        let (Some(ours), Some(theirs)) = (ours?, theirs?) else { return Ok(false) };
        if !b.scheme.is_some_and(|scheme| schemes::is_named(a.scheme, scheme)) {
            return Ok(false);
        }
        let (Host::Name(a), Host::Name(b)) = (&ours, &theirs) else { return Ok(ours == theirs) };
        let [of_a, of_b] = [a, b].map(|name| self.domain(without_root(name), SuffixOptions::new()));
        let of_a = of_a?;
        Ok(a == b || (of_a.is_some() && of_a == of_b? && a.ends_with('.') == b.ends_with('.')))
    }

    fn is_suffix(&self, name: &str, options: SuffixOptions) -> bool {
        let node = name
            .rsplit('.')
            .try_fold((self.root(), 0), |(parent, _), label| self.child(parent, label.as_bytes()));
        name.contains(char::REPLACEMENT_CHARACTER)
            || self.suffix_labels(name, options).max(1) == name.split('.').count()
            || node.is_some_and(|(_, flags)| suffixes::has(flags, node::WILDCARD, options.icann_only))
    }

    #[inline]
    fn suffix_labels(&self, name: &str, options: SuffixOptions) -> usize {
        suffixes::suffix_labels_in(
            self.root(),
            |parent, label| self.child(parent, label),
            name.as_bytes(),
            options.icann_only,
        )
    }

    fn root(&self) -> u32 {
        if self.loaded.is_some() { ROOT } else { node::ROOT.into() }
    }

    #[inline]
    fn child(&self, parent: u32, label: &[u8]) -> Option<(u32, u8)> {
        match &self.loaded {
            Some(tree) => tree.child(parent, 0, label).map(|node| (node.id, node.marks)),
            None => suffixes::child(parent as u16, label).map(|(slot, flags)| (slot.into(), flags)),
        }
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// [`SuffixList::is_same_site`] by the built-in list.
    ///
    /// ```
    /// use iri_core::IriRef;
    ///
    /// assert!(IriRef::parse("https://a.example.org")?.is_same_site(&IriRef::parse("https://b.example.org:8443")?)?);
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn is_same_site<T: AsRef<str>>(&self, other: &IriRef<T>) -> Result<bool> {
        SuffixList::new().is_same_site(self, other)
    }
}
