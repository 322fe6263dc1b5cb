//! Moving links from one address to another.

mod address;
mod documents;

use address::{Address, dot_segment_in};
pub use documents::Moved;

use super::text::Destination;
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::offset_in;
use crate::base::part::Part;
use crate::syntax::parts::ByteParts;
use crate::syntax::rule::Rule;

/// The move of a site or a vocabulary, which takes each link under one address to the same place under another.
///
/// A link is under an address if its scheme, host and port are equal at [`Level::Scheme`](crate::Level::Scheme), and
/// its path is the same or lies below by whole segments, at level `Syntax`. An address that ends in `#` covers only
/// the fragments of that document. The rest of a link keeps its bytes, and need not be valid.
///
/// ```
/// use iri_core::Move;
///
/// let (site, mut out) = (Move::new("https://old.example/docs", "https://new.example/")?, String::new());
/// assert!(site.move_text("HTTPS://old.example:443/docs/my file.pdf", &mut out)?);
/// assert_eq!(out, "https://new.example/my file.pdf");
/// assert!(!site.move_text("https://old.example/docs2", &mut out)?);
/// assert_eq!(out, "https://old.example/docs2");
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[doc(alias("rebase", "relocate", "migrate"))]
pub struct Move<'a> {
    from: Address<'a>,
    to: Address<'a>,
    /// A link that has moved is still under the old host and path.
    stays_within: bool,
}

/// What becomes of a link.
enum Verdict<'t> {
    Elsewhere,
    Arrived,
    /// With the pieces of the result.
    Moves([&'t [u8]; 7]),
}

impl<'a> Move<'a> {
    /// Checks the two addresses. Both have a scheme, or both start with `//` and so hold for every scheme, or both are
    /// absolute paths, which move only links such as `/a`.
    ///
    /// An address is valid, and has no userinfo, query, dot segment or text after a `#`. If `from` ends in `#`, then
    /// `to` ends in `#` or `/`. [`Error::is_in_base`] is true of an error in `from`.
    pub fn new(from: &'a str, to: &'a str) -> Result<Self> {
        let (from, to) = (Address::new(from).map_err(Error::in_base)?, Address::new(to)?);
        let refusal = |cause| Err(Error::new(ErrorKind::InvalidArgument, 0..to.text.len()).because(cause));
        if from.form() != to.form() {
            return refusal(Cause::UnlikeAddresses);
        }
        if from.is_of_fragments() && !to.text.ends_with(['#', '/']) {
            return refusal(Cause::OpenNamespace);
        }
        let stays_within = from.rest_of(to.text.as_bytes(), &to.parts.into(), false)?.is_some();
        Ok(Self { from, to, stays_within })
    }

    /// Writes the link that `text` becomes, and tells whether it has moved. Any other text is written as it is.
    ///
    /// Where the new address lies below the old one, a link that is under the new one already stays. So a move can be
    /// made twice. A link that starts with `//` moves too, and keeps that form, and a userinfo is kept.
    ///
    /// It is an error if a link under the old address has a dot segment, or would get a dot segment or a second `#`.
    pub fn move_text(&self, text: impl AsRef<[u8]>, out: &mut impl Destination) -> Result<bool> {
        let (text, rule, mut has_moved) = (text.as_ref(), out.rule(Rule::Bytes.into()), false);
        out.fill(text.len().saturating_add(self.to.text.len()), |out| {
            crate::validate_bytes(text, rule)?;
            let Verdict::Moves(pieces) = self.judge(text)? else { return out.put_raw(text) };
            has_moved = true;
            pieces.into_iter().try_for_each(|piece| out.put_raw(piece))
        })?;
        Ok(has_moved)
    }

    fn judge<'t>(&'t self, link: &'t [u8]) -> Result<Verdict<'t>> {
        let parts = ByteParts::split(link, Rule::Bytes)?;
        let Some(tail) = self.from.tail_of(link, &parts, true)? else { return Ok(Verdict::Elsewhere) };
        let rest = self.from.rest_in(tail);
        if let Some(dots) = dot_segment_in(parts.path) {
            if rest.is_none() && !self.from.covers_normal_form(link)? {
                return Ok(Verdict::Elsewhere);
            }
            return Err(refusal_at(link, dots, ErrorKind::DotSegment, Cause::MovedDots).with_part(Part::Path));
        }
        match rest {
            None => Ok(Verdict::Elsewhere),
            Some(_) if self.stays_within && self.to.rest_of(link, &parts, true)?.is_some() => {
                Ok(Verdict::Arrived)
            }
            Some(rest) => self.pieces(link, &parts, rest).map(Verdict::Moves),
        }
    }

    fn pieces<'t>(&'t self, link: &'t [u8], parts: &ByteParts<'t>, rest: &'t [u8]) -> Result<[&'t [u8]; 7]> {
        let (to, rest) = (&self.to, self.joinable(link, rest)?);
        let when = |condition, piece: &'static [u8]| if condition { piece } else { b"" };
        let scheme = match (parts.scheme, to.parts.scheme) {
            (None, _) if to.parts.host.is_some() => None,
            (ours, theirs) => theirs.map(str::as_bytes).or(ours),
        };
        let userinfo = match (parts.userinfo, to.parts.host) {
            (Some(userinfo), Some(_)) => &link[offset_in(link, userinfo)..][..=userinfo.len()],
            (Some(userinfo), None) => {
                let start = offset_in(link, userinfo);
                return Err(Error::new(ErrorKind::MissingHost, start..start + userinfo.len()));
            }
            (None, _) => b"",
        };
        // Without a host, a path that starts with two slashes would give one.
        let needs_guard = to.parts.host.is_none() && to.past_slashes() == "/" && rest.starts_with(b"/");
        Ok([
            scheme.unwrap_or_default(),
            when(scheme.is_some(), b":"),
            when(to.parts.host.is_some(), b"//"),
            userinfo,
            to.past_slashes().as_bytes(),
            when(needs_guard, b"./"),
            rest,
        ])
    }

    /// What follows the old address, as it can follow the new one.
    fn joinable<'t>(&self, link: &[u8], rest: &'t [u8]) -> Result<&'t [u8]> {
        let rest = match (self.from.is_of_fragments(), self.to.text.as_bytes().last(), rest) {
            (true, Some(b'#'), _) => return Ok(rest),
            (false, Some(b'/' | b'#'), [b'/', rest @ ..]) | (false, Some(b'#'), [b'#', rest @ ..]) => rest,
            _ => rest,
        };
        if self.to.is_of_fragments()
            && let Some(at) = rest.iter().position(|&byte| byte == b'#')
        {
            return Err(refusal_at(link, &rest[at..], ErrorKind::UnexpectedFragment, Cause::MovedFragment));
        }
        let path = rest.split(|byte| b"?#".contains(byte)).next().unwrap_or_default();
        match dot_segment_in(path).filter(|_| self.from.is_of_fragments()) {
            Some(dots) => Err(refusal_at(link, dots, ErrorKind::DotSegment, Cause::MovedDots)),
            None => Ok(rest),
        }
    }
}

fn refusal_at(link: &[u8], culprit: &[u8], kind: ErrorKind, cause: Cause) -> Error {
    let start = offset_in(link, culprit);
    Error::new(kind, start..start + culprit.len()).because(cause)
}
