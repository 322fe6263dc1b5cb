//! Where a reference holds a password, for any reader.

use core::ops::Range;

use super::browser;
use crate::base::part::Part;
use crate::base::schemes;
use crate::syntax::parts::Parts;
use crate::syntax::rule::Rule;
use crate::syntax::scalar::scheme_end;
use crate::syntax::split;
use crate::types::IriRef;

/// The password in `text`, whose components are `parts`, unless it is empty.
pub(crate) fn find<'t>(text: &'t str, parts: &Parts<'t>) -> Option<&'t str> {
    in_authority(text, parts).or_else(|| {
        let path = Some(parts.path).filter(|_| parts.scheme.is_some() && parts.host.is_none())?;
        let mut wrapped = [wrapped_authority(path), wrapped_web_address(path)].into_iter().flatten();
        wrapped.find_map(|wrapped| in_authority(wrapped, &split(wrapped, Rule::Any).ok()?))
    })
}

/// Not for users: what to hide where any text is repeated, valid or not. Unless `is_whole`, it goes on after `text`.
#[doc(hidden)]
pub fn secret_in(text: &[u8], is_whole: bool) -> Option<Range<usize>> {
    let secret = match IriRef::parse_bytes(text, Rule::IriReference) {
        Ok(iri) if iri.userinfo().is_none() && find(iri.as_str(), &iri.parts()).is_some() => {
            possible_secret(text, is_whole)
        }
        Ok(iri) if is_whole => iri.span(Part::Password),
        _ => possible_secret(text, is_whole),
    };
    secret.filter(|secret| !secret.is_empty())
}

/// In an invalid text a password may hold anything, `/` and `@` too. So this is all between the first colon that
/// ends no scheme and the last `@`.
fn possible_secret(text: &[u8], is_whole: bool) -> Option<Range<usize>> {
    let end = if is_whole { text.iter().rposition(|&byte| byte == b'@')? } else { text.len() };
    let mut colons = (0..end).filter(|&at| text[at] == b':');
    let first = colons.next()?;
    let colon = if text[first..].starts_with(b"://") { colons.next()? } else { first };
    Some(colon + 1..end)
}

/// A browser finds an authority in `https:me:secret@host` too.
fn in_authority<'t>(text: &'t str, parts: &Parts<'t>) -> Option<&'t str> {
    let for_browsers =
        || schemes::is_dns(parts.scheme).then(|| browser::written_authority(text, parts).password())?;
    parts.password().or_else(for_browsers).filter(|password| !password.is_empty())
}

/// `path` from its first slash on, if that is part of `://`, as in `jdbc:mysql://h/db` and `git::https://h/`.
fn wrapped_authority(path: &str) -> Option<&str> {
    let (schemes, rest) = path.split_at(path.find('/')?);
    (schemes.ends_with(':') && rest.starts_with("//")).then_some(rest)
}

/// The web address behind any number of leading schemes. A browser needs no slashes in it.
fn wrapped_web_address(mut path: &str) -> Option<&str> {
    loop {
        let (scheme, after) = path.split_at(scheme_end(path.as_bytes()));
        if schemes::is_dns(Some(scheme.strip_suffix(':')?)) {
            return Some(path);
        }
        path = after;
    }
}
