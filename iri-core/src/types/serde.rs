//! The serde form, which is the text as a string.
//!
//! Reading checks it against the type's rule. Bidi formatting characters pass, since a value may
//! have been parsed with them allowed, and whatever was stored must open again.

use alloc::borrow::Cow;
use alloc::string::String;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Iri, IriRef, Uri, UriRef};
use crate::syntax::rule::{ParseOptions, Rule};

macro_rules! as_string {
    ($($name:ident: $rule:ident),*) => {$(
        impl<S: AsRef<str>> Serialize for $name<S> {
            fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
                serializer.serialize_str(self.as_str())
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                checked(String::deserialize(deserializer)?, Rule::$rule).map(Self::from_checked)
            }
        }

        impl<'de> Deserialize<'de> for $name<Cow<'_, str>> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <$name>::deserialize(deserializer).map(Self::from)
            }
        }

        impl<'de: 'a, 'a> Deserialize<'de> for $name<&'a str> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                checked(<&str>::deserialize(deserializer)?, Rule::$rule).map(Self::from_checked)
            }
        }
    )*};
}

as_string!(IriRef: IriReference, Iri: Iri, UriRef: UriReference, Uri: Uri);

fn checked<S: AsRef<str>, E: serde::de::Error>(text: S, rule: Rule) -> Result<IriRef<S>, E> {
    let options = ParseOptions::new(rule).allow_bidi_formatting(true);
    let layout = IriRef::parse_with(text.as_ref(), options).map_err(E::custom)?.layout;
    Ok(IriRef { text, layout })
}
