//! References that promise more: a scheme, ASCII, or both.

use alloc::string::String;
use core::ops::Deref;

use super::IriRef;
use crate::base::error::{Error, Result};
use crate::syntax::rule::{ParseOptions, Rule};
use crate::syntax::scalar;

/// A valid IRI: an [`IriRef`] with a scheme, so it can be a base. It may have a fragment.
///
/// ```
/// use iri_core::{Iri, IriRef};
///
/// let iri = Iri::parse("https://例え.jp/résumé")?;
/// assert_eq!((iri.scheme(), iri.path()), ("https", "/résumé"));
/// assert!(Iri::try_from(IriRef::parse("résumé")?).is_err());
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Iri<S = String>(pub(crate) IriRef<S>);

/// A valid URI reference: an [`IriRef`] in ASCII.
#[derive(Clone, Copy)]
pub struct UriRef<S = String>(pub(crate) IriRef<S>);

/// A valid URI: an [`Iri`] in ASCII.
#[derive(Clone, Copy)]
pub struct Uri<S = String>(pub(crate) Iri<S>);

impl<S: AsRef<str>> Iri<S> {
    /// The scheme, in the case that it was written in.
    #[inline]
    pub fn scheme(&self) -> &str {
        self.0.scheme().unwrap_or_default()
    }
}

/// Checks a valid reference against a narrower rule, with the error that parsing would give.
#[inline(always)]
fn narrow<S: AsRef<str>>(iri: IriRef<S>, rule: Rule) -> Result<IriRef<S>> {
    #[cold]
    fn parse_again(text: &str, rule: Rule) -> Result {
        scalar::parse(text, ParseOptions::new(rule).allow_bidi_formatting(true)).map(drop)
    }
    if !rule.admits(&iri.layout, iri.as_str().as_bytes()) {
        parse_again(iri.as_str(), rule)?;
    }
    Ok(iri)
}

/// What a narrower type repeats from the one that it wraps, so that its promise is kept.
macro_rules! narrower {
    ($name:ident wraps $inner:ident, $rule:ident) => {
        impl<S> $name<S> {
            /// Wraps a reference that is known to match this type's rule.
            #[inline]
            pub(super) fn from_checked(iri: IriRef<S>) -> Self {
                Self($inner::from_checked(iri))
            }
        }

        impl<'a> $name<&'a str> {
            #[doc = concat!("Parses under [`Rule::", stringify!($rule), "`], without allocating.")]
            #[inline]
            pub fn parse(text: &'a str) -> Result<Self> {
                IriRef::parse_with(text, Rule::$rule).map(Self::from_checked)
            }

            /// Like [`IriRef::parse_with`], and the text must be of this type too.
            #[inline]
            pub fn parse_with(text: &'a str, options: impl Into<ParseOptions>) -> Result<Self> {
                IriRef::parse_with(text, options)?.try_into()
            }
        }

        impl<S: AsRef<str>> $name<S> {
            /// A borrowed copy.
            #[inline]
            pub fn as_borrowed(&self) -> $name<&str> {
                $name(self.0.as_borrowed())
            }

            /// An owned value without spare capacity. The text is copied unless it is owned already.
            pub fn into_owned(self) -> $name
            where
                S: Into<String>,
            {
                $name(self.0.into_owned())
            }

            /// The text, in the storage that holds it.
            pub fn into_inner(self) -> S {
                self.0.into_inner()
            }
        }

        impl<S> Deref for $name<S> {
            type Target = $inner<S>;

            #[inline]
            fn deref(&self) -> &$inner<S> {
                &self.0
            }
        }

        impl<S> From<$name<S>> for $inner<S> {
            #[inline]
            fn from(narrower: $name<S>) -> Self {
                narrower.0
            }
        }

        impl<S: AsRef<str>> TryFrom<IriRef<S>> for $name<S> {
            type Error = Error;

            #[inline]
            fn try_from(iri: IriRef<S>) -> Result<Self> {
                narrow(iri, Rule::$rule).map(Self::from_checked)
            }
        }
    };
}

narrower!(Iri wraps IriRef, Iri);
narrower!(UriRef wraps IriRef, UriReference);
narrower!(Uri wraps Iri, Uri);

impl<S> IriRef<S> {
    #[inline]
    pub(super) fn from_checked(iri: Self) -> Self {
        iri
    }
}

impl<S> From<Uri<S>> for IriRef<S> {
    fn from(uri: Uri<S>) -> Self {
        uri.0.0
    }
}

impl<S> From<Uri<S>> for UriRef<S> {
    fn from(uri: Uri<S>) -> Self {
        Self(uri.0.0)
    }
}

macro_rules! narrows {
    ($($from:ident => $to:ident),*) => {$(
        impl<S: AsRef<str>> TryFrom<$from<S>> for $to<S> {
            type Error = Error;

            fn try_from(value: $from<S>) -> Result<Self> {
                value.0.try_into()
            }
        }
    )*};
}

narrows!(Iri => Uri, Iri => UriRef, UriRef => Uri, UriRef => Iri);
