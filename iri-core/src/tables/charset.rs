//! Legacy charsets, through `encoding_rs`, without replacement characters or near matches.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use core::str::FromStr;

use encoding_rs::{DecoderResult, EncoderResult, Encoding};

use crate::base::buffer::{PutItems, PutText, Refill, check_len};
use crate::base::error::{Error, ErrorKind, Result};

/// A charset, parsed from a label of the WHATWG Encoding Standard.
///
/// That standard reads `us-ascii` and `iso-8859-1` as windows-1252, and so does this type. Only
/// when text is written for a document, by [`encode`](Self::encode) and
/// [`IriRef::to_xml`](crate::IriRef::to_xml), do they mean themselves, as do `iso-8859-9` and
/// `iso-8859-11`. Other labels mean what they do in browsers, so `gb2312` is GBK.
///
/// ```
/// let charset: iri_core::Charset = "sjis".parse()?;
/// assert_eq!(charset.encode("表")?, b"\x95\x5C");
/// assert_eq!(charset.decode(b"\x95\x5C")?, "表");
/// assert_eq!(charset.encode("aé").unwrap_err().span(), 1..3);
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset {
    pub(crate) encoding: &'static Encoding,
    /// The last character that the label promises.
    last: char,
    /// The label names an ISO charset, which has controls where its Windows superset has characters.
    lacks_windows_extras: bool,
}

/// A stretch of the result of decoding or encoding.
pub(crate) enum Piece<T> {
    Converted(T),
    /// These bytes of the input have no counterpart.
    Refused(Range<usize>),
}

const CHUNK: usize = 512;

impl Charset {
    /// UTF-8.
    pub const UTF_8: Self =
        Self { encoding: &encoding_rs::UTF_8_INIT, last: char::MAX, lacks_windows_extras: false };
    /// ASCII, which a document in nearly any charset can hold.
    pub const US_ASCII: Self =
        Self { encoding: &encoding_rs::WINDOWS_1252_INIT, last: '\u{7F}', lacks_windows_extras: false };

    /// The preferred name, such as `"Shift_JIS"`.
    pub fn name(self) -> &'static str {
        match self.last {
            '\u{7F}' => "US-ASCII",
            '\u{FF}' => "ISO-8859-1",
            _ => self.encoding.name(),
        }
    }

    /// Converts to Unicode, without normalizing (draft section 3.1). A byte-order mark is kept.
    pub fn decode(self, bytes: &[u8]) -> Result<String> {
        String::filled(|out| self.decode_into(bytes, out))
    }

    /// Like [`decode`](Self::decode), into a buffer.
    pub fn decode_into(self, bytes: &[u8], out: &mut String) -> Result {
        out.refill(|out| self.put_decoded(out, bytes))
    }

    /// Converts from Unicode. A character that would not come back from [`decode`](Self::decode) is an error.
    pub fn encode(self, text: &str) -> Result<Vec<u8>> {
        Vec::filled(|out| self.encode_into(text, out))
    }

    /// Like [`encode`](Self::encode), into a buffer.
    pub fn encode_into(self, text: &str, out: &mut Vec<u8>) -> Result {
        out.refill(|out| self.put_exactly(out, text))
    }

    pub(crate) fn put_exactly(self, out: &mut Vec<u8>, text: &str) -> Result {
        match text.char_indices().find(|&(_, c)| !self.holds(c)) {
            Some((at, c)) => Err(Error::at(ErrorKind::Unencodable, at, c)),
            None => self.put_encoded(out, text),
        }
    }

    /// This charset as wide in writing as it is in reading.
    pub(crate) fn as_labelled_by_whatwg(self) -> Self {
        Self { last: char::MAX, lacks_windows_extras: false, ..self }
    }

    pub(crate) fn is_utf16(self) -> bool {
        self.encoding == encoding_rs::UTF_16LE || self.encoding == encoding_rs::UTF_16BE
    }

    /// Whether ASCII text is written as ASCII.
    pub(crate) fn keeps_ascii(self) -> bool {
        self.encoding.output_encoding() == self.encoding
    }

    /// Whether this stands for UTF-8 in a query, as UTF-16 and `replacement` do.
    pub(crate) fn is_utf8_in_query(self) -> bool {
        self.encoding.output_encoding() == encoding_rs::UTF_8
    }

    /// Whether `c` comes back from encoding and decoding. Some encoders take near matches:
    /// Shift_JIS writes the yen sign as a backslash.
    pub(crate) fn holds(self, c: char) -> bool {
        if c > self.last {
            return false;
        }
        if c.is_ascii_graphic() || self.is_utf16() {
            return true;
        }
        let (mut utf8, mut bytes, mut back) = ([0; 4], [0; 32], [0; 32]);
        let text = &*c.encode_utf8(&mut utf8);
        let (encoded, _, len) =
            self.encoding.new_encoder().encode_from_utf8_without_replacement(text, &mut bytes, true);
        if self.lacks_windows_extras && (0x80..0xA0).contains(&bytes[0]) {
            return false;
        }
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        let (_, _, len) = decoder.decode_to_utf8_without_replacement(&bytes[..len], &mut back, true);
        encoded == EncoderResult::InputEmpty && back[..len] == *text.as_bytes()
    }

    pub(crate) fn put_decoded(self, out: &mut String, bytes: &[u8]) -> Result {
        self.decode_pieces(bytes, |piece| match piece {
            Piece::Converted(text) => out.put(text),
            Piece::Refused(span) if self.is_utf16() && span.len() > 1 => {
                Err(Error::new(ErrorKind::UnpairedSurrogate, span))
            }
            Piece::Refused(span) => Err(Error::new(ErrorKind::Undecodable, span)),
        })
    }

    pub(crate) fn put_encoded(self, out: &mut Vec<u8>, text: &str) -> Result {
        if self.encoding == encoding_rs::REPLACEMENT {
            return Err(Error::new(ErrorKind::UnknownCharset, 0..0));
        }
        // `encoding_rs` has no encoder for UTF-16.
        if self.is_utf16() {
            let to_bytes =
                if self.encoding == encoding_rs::UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return text.encode_utf16().try_for_each(|unit| out.put(&to_bytes(unit)));
        }
        self.encode_pieces(text, |piece| match piece {
            Piece::Converted(bytes) => out.put(bytes),
            Piece::Refused(span) => Err(Error::at(
                ErrorKind::Unencodable,
                span.start,
                text[span].chars().next().unwrap_or_default(),
            )),
        })
    }

    pub(crate) fn decode_pieces(self, bytes: &[u8], mut take: impl FnMut(Piece<&str>) -> Result) -> Result {
        check_len(bytes.len())?;
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        let (mut chunk, mut at) = ([0; CHUNK], 0);
        loop {
            let (outcome, read, written) =
                decoder.decode_to_utf8_without_replacement(&bytes[at..], &mut chunk, true);
            at += read;
            take(Piece::Converted(str::from_utf8(&chunk[..written]).unwrap_or_default()))?;
            match outcome {
                DecoderResult::InputEmpty => return Ok(()),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(len, read_after) => {
                    let end = at.saturating_sub(usize::from(read_after));
                    take(Piece::Refused(end.saturating_sub(usize::from(len))..end))?;
                }
            }
        }
    }

    /// Encodes as browsers do, near matches included. A stateful encoder ends in its ASCII state.
    pub(crate) fn encode_pieces(self, text: &str, mut take: impl FnMut(Piece<&[u8]>) -> Result) -> Result {
        let mut encoder = self.encoding.new_encoder();
        let (mut chunk, mut at) = ([0; CHUNK], 0);
        loop {
            let (outcome, read, written) =
                encoder.encode_from_utf8_without_replacement(&text[at..], &mut chunk, true);
            at += read;
            take(Piece::Converted(&chunk[..written]))?;
            match outcome {
                EncoderResult::InputEmpty => return Ok(()),
                EncoderResult::OutputFull => {}
                EncoderResult::Unmappable(_) => {
                    take(Piece::Refused(
                        text[..at].char_indices().next_back().map_or(0, |(start, _)| start)..at,
                    ))?;
                }
            }
        }
    }

    /// The bytes that give `span` of their decoded text, in which any that do not decode stand as they are.
    pub(crate) fn source_of(self, bytes: &[u8], span: Range<usize>) -> Range<usize> {
        let mut decoder = self.encoding.new_decoder_without_bom_handling();
        let (mut read, mut written) = (0, 0);
        let mut read_until = |offset: usize| {
            while written < offset && read < bytes.len() {
                let (outcome, taken, given) =
                    decoder.decode_to_utf8_without_replacement(&bytes[read..=read], &mut [0; 32], false);
                let refused = if let DecoderResult::Malformed(len, _) = outcome { len.into() } else { 0 };
                (read, written) = (read + taken, written + given + refused);
            }
            read
        };
        read_until(span.start)..read_until(span.end)
    }
}

impl FromStr for Charset {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self> {
        let encoding = Encoding::for_label(label.as_bytes())
            .ok_or(Error::new(ErrorKind::UnknownCharset, 0..label.len()))?;
        let is_ascii = ["us-ascii", "ascii", "ansi_x3.4-1968"]
            .iter()
            .any(|name| label.trim_ascii().eq_ignore_ascii_case(name));
        let is_widened = [encoding_rs::WINDOWS_1254, encoding_rs::WINDOWS_874].contains(&encoding);
        let lacks_windows_extras = is_widened && !label.contains("1254") && !label.contains("874");
        let is_latin1 = encoding == encoding_rs::WINDOWS_1252 && !label.contains("1252");
        Ok(if is_ascii {
            Self::US_ASCII
        } else {
            Self { encoding, last: if is_latin1 { '\u{FF}' } else { char::MAX }, lacks_windows_extras }
        })
    }
}
