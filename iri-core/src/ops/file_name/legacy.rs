//! File names in a legacy charset, to and from names in UTF-8. Bytes that are no characters stay as they are.
//!
//! Separators are found, and checked for, in the UTF-8: in Shift_JIS a trail byte can be a backslash.
//! So each direction makes sure that the other gives its input back.

use alloc::vec::Vec;

use crate::base::buffer::{PutItems, Refill};
use crate::base::error::{Error, ErrorKind, Result};
use crate::tables::charset::{Charset, Piece};

pub(super) fn to_utf8(name: &[u8], charset: Charset) -> Result<Vec<u8>> {
    let utf8 = decoded(name, charset)?;
    match encoded(&utf8, charset) {
        Ok(back) => check_same(name, &back)?,
        Err(error) if error.kind() == ErrorKind::Unencodable => check_same(name, &[])?,
        Err(error) => return Err(error),
    }
    Ok(utf8)
}

pub(super) fn from_utf8(utf8: &[u8], charset: Charset) -> Result<Vec<u8>> {
    let name = encoded(utf8, charset)?;
    check_same(utf8, &decoded(&name, charset)?)?;
    Ok(name)
}

fn check_same(given: &[u8], back: &[u8]) -> Result {
    let same = given.iter().zip(back).take_while(|(a, b)| a == b).count();
    if given == back { Ok(()) } else { Err(Error::new(ErrorKind::Unencodable, same..given.len())) }
}

fn decoded(name: &[u8], charset: Charset) -> Result<Vec<u8>> {
    // UTF-16 makes NUL, dots and slashes of other characters.
    if !charset.keeps_ascii() {
        return Err(Error::new(ErrorKind::UnknownCharset, 0..0));
    }
    Vec::filled(|out| {
        charset.decode_pieces(name, |piece| match piece {
            Piece::Converted(text) => out.put(text.as_bytes()),
            Piece::Refused(span) => out.put(&name[span]),
        })
    })
}

fn encoded(utf8: &[u8], charset: Charset) -> Result<Vec<u8>> {
    let name = Vec::filled(|out| {
        utf8.utf8_chunks().try_for_each(|chunk| {
            charset.as_labelled_by_whatwg().put_exactly(out, chunk.valid())?;
            out.put(chunk.invalid())
        })
    })?;
    // ISO-2022-JP writes some characters with a slash, which a file system would take as one.
    let slashes = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'/').count();
    if charset.keeps_ascii() && slashes(&name) != slashes(utf8) {
        return Err(Error::new(ErrorKind::Unencodable, 0..utf8.len()));
    }
    Ok(name)
}
