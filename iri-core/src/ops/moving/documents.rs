//! What moving a whole document needs: relative links, and finding what is left. It is for the command.

use alloc::string::String;
use alloc::vec::Vec;

use super::address::Form;
use super::{Move, Verdict};
use crate::base::buffer::{PutItems, Refill};
use crate::base::error::Result;
use crate::base::schemes::is_named;
use crate::ops::resolve::ResolveOptions;
use crate::ops::text::resolve_text;
use crate::syntax::parts::{ByteParts, Parts};
use crate::syntax::rule::Rule;

/// Not for users: whether a link has to be written anew.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "it is hidden")]
pub enum Moved {
    No,
    /// It is under the new address, which lies below the old one.
    Already,
    Yes,
}

impl<'a> Move<'a> {
    /// Not for users: moves a link of a document whose base, before the move, is `base`. Only `Yes` writes to `out`.
    ///
    /// On the web, a link that starts with `//` is meant for any scheme. In RDF it has that of the base.
    #[doc(hidden)]
    pub fn move_in(&self, link: &[u8], base: Option<&str>, is_rdf: bool, out: &mut Vec<u8>) -> Result<Moved> {
        let needs_base = |_: &&str| match link {
            [b'/', b'/', ..] => is_rdf,
            [b'/', ..] => self.from.form() != Form::FromPath,
            _ => ByteParts::split(link, Rule::Bytes).is_ok_and(|parts| parts.scheme.is_none()),
        };
        match base.filter(needs_base) {
            Some(base) => self.move_relative(link, base, out),
            None => Ok(match self.judge(link)? {
                Verdict::Elsewhere => Moved::No,
                Verdict::Arrived => Moved::Already,
                Verdict::Moves(pieces) => {
                    out.refill(|out| pieces.into_iter().try_for_each(|piece| out.put(piece)))?;
                    Moved::Yes
                }
            }),
        }
    }

    fn move_relative(&self, link: &[u8], base: &str, out: &mut Vec<u8>) -> Result<Moved> {
        let resolved = |base: &str, link: &[u8]| {
            let options = ResolveOptions::new().relative_base(true);
            String::filled(|target| resolve_text(base, link, Rule::Any, options, target))
        };
        let moved = |text: &[u8]| String::filled(|result| self.move_text(text, result).map(drop));
        // A base that cannot move is reported where it is declared, and stays.
        let new_base = moved(base.as_bytes());
        let new_base = new_base.as_deref().unwrap_or(base);
        let target = resolved(base, link)?;
        let wanted = moved(target.as_bytes()).map_err(|error| error.map_span(|_| 0..link.len()))?;
        if (new_base == base && wanted == target) || resolved(new_base, link)? == wanted {
            return Ok(Moved::No);
        }
        let keeps_form = |result: &String| resolved(new_base, result.as_bytes()).is_ok_and(|to| to == wanted);
        let result = moved(link).ok().filter(keeps_form);
        out.refill(|out| out.put(result.as_ref().unwrap_or(&wanted).as_bytes())).map(|()| Moved::Yes)
    }

    /// Not for users: whether `text` is a link under the old address as it stands, whatever would become of it.
    #[doc(hidden)]
    pub fn covers(&self, text: &[u8]) -> bool {
        !matches!(self.judge(text), Ok(Verdict::Elsewhere))
    }

    /// Not for users: the old address and the new one.
    #[doc(hidden)]
    pub fn addresses(&self) -> [(&'a str, Parts<'a>); 2] {
        [self.from, self.to].map(|address| (address.text, address.parts))
    }

    /// Not for users: whether running text has a link here that would be under the old address if its scheme were
    /// ignored, and has not arrived. `word` is what stands before its colon, if it has one, and `text` follows that.
    #[doc(hidden)]
    pub fn is_left(&self, word: Option<&str>, text: &str) -> bool {
        // An escape such as `%3D` may run into the scheme.
        let has = |scheme: &&str| {
            word.is_some_and(|word| is_named(word.get(word.len().saturating_sub(scheme.len())..), scheme))
        };
        let scheme =
            [self.to.parts.scheme, Some("https"), Some("http")].into_iter().flatten().find(has).or(word);
        let is_under = |address: &super::Address<'_>| match text.strip_prefix("//") {
            _ if address.parts.host.is_none() => address.starts_prose(text),
            Some(rest) => authorities_in(rest).any(|(parts, tail)| {
                address.has_authority(&Parts { scheme, ..parts }).unwrap_or(true)
                    && address.starts_prose(tail)
            }),
            None => false,
        };
        let may_have_arrived = self.to.parts.scheme.is_none_or(|new| word.is_none() || is_named(scheme, new));
        is_under(&self.from) && !(self.stays_within && may_have_arrived && is_under(&self.to))
    }
}

/// The host and port that running text may start with, and what follows them. A host may end where ASCII does.
fn authorities_in(text: &str) -> impl Iterator<Item = (Parts<'_>, &str)> {
    let run = |text: &str, is_in: &dyn Fn(char) -> bool| text.find(|c| !is_in(c)).unwrap_or(text.len());
    let is_in_name = |c: char| c.is_ascii_alphanumeric() || "-._~".contains(c);
    let is_in_any_name = move |c: char| is_in_name(c) || c == '%' || c.is_alphanumeric();
    let userinfo_len = run(text, &|c| is_in_any_name(c) || c == ':');
    let text = text[userinfo_len..].strip_prefix('@').unwrap_or(text);
    let lens = match text.strip_prefix('[') {
        Some(address) => [address.find(']').map_or(0, |len| len + "[]".len()); 2],
        None => [run(text, &is_in_name), run(text, &is_in_any_name)],
    };
    lens.into_iter().take(if lens[0] == lens[1] { 1 } else { 2 }).filter_map(move |len| {
        let (host, tail) = (text[..len].trim_end_matches('.'), &text[len..]);
        let port = tail.strip_prefix(':').map(|rest| &rest[..run(rest, &|c| c.is_ascii_digit())]);
        let tail = &tail[port.map_or(0, |port| ":".len() + port.len())..];
        // Two slashes and nothing else start a comment.
        (!host.is_empty() || tail.starts_with('/'))
            .then_some((Parts { host: Some(host), port, ..Parts::default() }, tail))
    })
}
