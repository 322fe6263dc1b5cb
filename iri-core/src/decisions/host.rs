//! A host in the one form that it is compared in.

use alloc::borrow::Cow;
use alloc::string::String;
use core::net::IpAddr;

use crate::base::buffer::{PutText, Refill};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::names;
pub(super) use crate::base::names::without_root;
use crate::base::part::Part;
use crate::ops::web;
use crate::syntax;
use crate::tables::{mapping, uts46};

#[derive(PartialEq, Eq)]
pub(super) enum Host<'a> {
    /// In ASCII and lower case, with its root dot if it has one.
    Name(Cow<'a, str>),
    Address(IpAddr),
}

impl<'a> Host<'a> {
    /// The host, if the standard and browsers read it alike, and DNS could have it.
    #[inline]
    pub(super) fn undisputed(written: &'a str) -> Result<Self> {
        if names::is_surely_undisputed(written.as_bytes()) {
            Ok(Self::Name(written.into()))
        } else {
            Self::read_with_care(written)
        }
    }

    fn read_with_care(written: &'a str) -> Result<Self> {
        let doubt = Error::new(ErrorKind::Doubtful, 0..written.len())
            .with_part(Part::Host)
            .because(Cause::DoubtfulHost);
        let name: Cow<'_, str> =
            if names::is_ordinary(written) && !web::host::ends_in_number(without_root(written)) {
                written.into()
            } else if let Some(address) = syntax::host::address(written) {
                return Ok(Self::Address(address));
            } else {
                let name = or_none(String::filled(|out| web::host::put(out, written, true)))?;
                name.filter(|name| names::is_ordinary(name) && !web::host::ends_in_number(without_root(name)))
                    .ok_or(doubt)?
                    .into()
            };
        let bare = without_root(&name).as_bytes();
        let has_empty_label = bare.first().is_none_or(|&first| first == b'.')
            || bare.ends_with(b".")
            || bare.windows(2).fold(false, |found, pair| found | (pair == b".."));
        // Some decoders make an ASCII name of bad Punycode.
        if has_empty_label
            || (uts46::may_hold_punycode(&name)
                && or_none(String::filled(|out| uts46::put_ascii_as_browsers(out, &name)))?.is_none())
        {
            return Err(doubt);
        }
        Ok(Self::Name(name))
    }
}

/// `None` for any error but a lack of memory.
pub(super) fn or_none<T>(outcome: Result<T>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::NoMemory => Err(error),
        outcome => Ok(outcome.ok()),
    }
}

/// A name after UTS #46 mapping, without its root dot. It has U+FFFD for what is disallowed.
pub(super) fn mapped(name: &str) -> Result<Cow<'_, str>> {
    if names::is_ordinary(name) {
        return Ok(without_root(name).into());
    }
    let mut mapped = String::filled(|out| mapping::mapped(name.chars()).try_for_each(|c| out.put_char(c)))?;
    mapped.truncate(without_root(&mapped).len());
    Ok(mapped.into())
}

/// Likewise, with each label in Unicode.
#[cfg(any(feature = "lint", feature = "suffixes"))]
pub(super) fn in_unicode(name: &str) -> Result<Cow<'_, str>> {
    let name = mapped(name)?;
    if uts46::may_hold_punycode(&name) { uts46::with_labels_decoded(&name).map(Cow::from) } else { Ok(name) }
}
