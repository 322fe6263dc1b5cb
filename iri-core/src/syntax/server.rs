//! The rules for servers, `request-target` and `authority` (RFC 9112 section 3.2).

use super::layout::Layout;
use super::rule::ParseOptions;
use super::scalar;
use crate::base::buffer::MAX_LEN;
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::part::Part;
use crate::scan::{BLOCK, Block, Simd, dispatch, first, lowest};

/// The layout of the usual target: a path and its query, in ASCII.
#[inline(always)]
pub(super) fn usual_target(bytes: &[u8]) -> Option<Layout> {
    let path_end = dispatch!(usual_path_end(bytes: &[u8]) -> Option<usize>)?;
    Some(Layout::new([0, 0, 0, 0, path_end, bytes.len()]))
}

#[inline(always)]
fn usual_path_end<S: Simd>(simd: S, bytes: &[u8]) -> Option<usize> {
    let (mut at, mut path_end) = (0, bytes.len());
    if !S::IS_VECTOR || !bytes.starts_with(b"/") || bytes.len() > MAX_LEN {
        return None;
    }
    loop {
        let (block, len) = (simd.load(&bytes[at..]), bytes.len() - at);
        if (!block.at_least(b'!') | block.at_least(0x7F) | block.equal_to(b'#')) & first(len) != 0 {
            return None;
        }
        let marks = block.equal_to(b'?');
        path_end = if marks == 0 { path_end } else { path_end.min(at + lowest(marks)) };
        if len <= BLOCK {
            return Some(path_end);
        }
        at += BLOCK;
    }
}

pub(super) fn request_target(text: &str, options: ParseOptions) -> Result<Layout> {
    let bytes = text.as_bytes();
    let scheme_end = scalar::scheme_end(bytes);
    let [host_start, host_end, path_start] = match bytes[scheme_end..] {
        [b'/', ..] | [b'*'] if scheme_end == 0 => [0; 3],
        [b'/', b'/', ..] => host_and_port(text, scheme_end + "//".len(), options)?,
        _ => return Err(Error::new(ErrorKind::MissingScheme, 0..0).because(Cause::TargetForm)),
    };
    let mut path_end = bytes.len();
    for at in path_start..bytes.len() {
        let refused = match bytes[at..] {
            [byte @ (..=b' ' | b'#' | 0x7F), ..] | [0xC2, byte @ ..0xA0, ..] => char::from(byte),
            [b'?', ..] => {
                path_end = path_end.min(at);
                continue;
            }
            _ => continue,
        };
        let part = if at > path_end { Part::Query } else { Part::Path };
        return Err(match refused {
            '#' => {
                fault(ErrorKind::UnexpectedFragment, at, '#', Part::Fragment).because(Cause::TargetFragment)
            }
            _ => fault(ErrorKind::InvalidCharacter, at, refused, part),
        });
    }
    Ok(Layout::new([scheme_end, host_start, host_end, path_start, path_end, bytes.len()]))
}

pub(super) fn authority(text: &str, options: ParseOptions) -> Result<Layout> {
    let [_, host_end, end] = host_and_port(text, 0, options)?;
    match text.as_bytes().get(end) {
        Some(&byte) => Err(fault(ErrorKind::InvalidCharacter, end, byte.into(), Part::Authority)
            .because(Cause::AfterAuthority)),
        None => Ok(Layout::new([0, 0, host_end, end, end, end])),
    }
}

/// The host's start and end, and the authority's end.
fn host_and_port(text: &str, start: usize, options: ParseOptions) -> Result<[usize; 3]> {
    match scalar::authority(text, start, options)? {
        [host_start, ..] if host_start > start => {
            Err(fault(ErrorKind::InvalidCharacter, host_start - 1, '@', Part::Userinfo)
                .because(Cause::Userinfo))
        }
        [_, host_end, _] if host_end == start => Err(Error::new(ErrorKind::MissingHost, start..start)
            .with_part(Part::Host)
            .because(Cause::EmptyHost)),
        edges => Ok(edges),
    }
}

fn fault(kind: ErrorKind, at: usize, c: char, part: Part) -> Error {
    Error::at(kind, at, c).with_part(part)
}
