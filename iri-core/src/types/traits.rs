//! The standard traits, which treat each type as its text.

use alloc::string::String;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::str::FromStr;

use super::{Iri, IriRef, Uri, UriRef};
use crate::base::buffer::Refill;
use crate::base::error::{Error, Result};

macro_rules! like_text {
    ($($name:ident),*) => {$(
        impl<S: AsRef<str>> AsRef<str> for $name<S> {
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl<S: AsRef<str>> Borrow<str> for $name<S> {
            fn borrow(&self) -> &str {
                self.as_str()
            }
        }

        impl<S: AsRef<str>> fmt::Display for $name<S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl<S: AsRef<str>> fmt::Debug for $name<S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.as_str()).finish()
            }
        }

        impl<S: AsRef<str>, T: AsRef<str> + ?Sized> PartialEq<T> for $name<S> {
            fn eq(&self, other: &T) -> bool {
                self.as_str() == other.as_ref()
            }
        }

        impl<S: AsRef<str>> PartialEq<$name<S>> for &str {
            fn eq(&self, other: &$name<S>) -> bool {
                other == self
            }
        }

        impl<S: AsRef<str>> PartialEq<$name<S>> for String {
            fn eq(&self, other: &$name<S>) -> bool {
                other == self
            }
        }

        impl<S: AsRef<str>> Eq for $name<S> {}

        impl<S: AsRef<str>, T: AsRef<str>> PartialOrd<$name<T>> for $name<S> {
            fn partial_cmp(&self, other: &$name<T>) -> Option<Ordering> {
                Some(self.as_str().cmp(other.as_str()))
            }
        }

        impl<S: AsRef<str>> Ord for $name<S> {
            fn cmp(&self, other: &Self) -> Ordering {
                self.as_str().cmp(other.as_str())
            }
        }

        impl<S: AsRef<str>> Hash for $name<S> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.as_str().hash(state);
            }
        }

        impl<'a> TryFrom<&'a str> for $name<&'a str> {
            type Error = Error;

            fn try_from(text: &'a str) -> Result<Self> {
                Self::parse(text)
            }
        }

        impl TryFrom<String> for $name {
            type Error = Error;

            fn try_from(text: String) -> Result<Self> {
                let layout = $name::parse(&text)?.layout;
                Ok(Self::from_checked(IriRef { text, layout }))
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                let parsed = $name::parse(text)?;
                let mut owned = IriRef::filled(|out| out.ensure_capacity(text.len()))?;
                owned.text.push_str(text);
                owned.layout = parsed.layout;
                Ok(Self::from_checked(owned))
            }
        }

        impl<S: AsRef<str> + Into<String>> From<$name<S>> for String {
            fn from(value: $name<S>) -> Self {
                value.into_inner().into()
            }
        }
    )*};
}

like_text!(IriRef, Iri, UriRef, Uri);
