//! Turning a stream in any encoding into UTF-8.
//!
//! A sequence that cannot be decoded becomes the byte `FF`, which UTF-8 never holds. So its line
//! fails at the right place, and the others go on. `encoding_rs_io` would put U+FFFD there.

use std::io::{self, Cursor, ErrorKind, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub(crate) const UNDECODABLE: u8 = 0xFF;
const READ_LEN: usize = 64 << 10;

pub(crate) struct Decoded<R> {
    source: R,
    /// `None` for UTF-8, which passes through unchecked: the core checks each item as it parses it.
    decoder: Option<Decoder>,
    ready: Cursor<Vec<u8>>,
    is_finished: bool,
    /// A byte-order mark has been taken from the stream.
    pub(crate) has_lost_mark: bool,
}

impl<R: Read> Decoded<R> {
    /// With `detect`, a byte-order mark decides the encoding, then `named`, then the look of the first bytes.
    /// With `keeps_mark`, UTF-8's mark stays in the stream.
    pub(crate) fn new(
        mut source: R,
        named: Option<&'static Encoding>,
        detect: bool,
        keeps_mark: bool,
    ) -> io::Result<Self> {
        let (mut head, mut is_finished) = (Vec::new(), false);
        // A line that is typed must be answered before the next one comes.
        while detect && !is_finished && head.len() < 64 && !head.contains(&b'\n') && !head.contains(&b'\r') {
            is_finished = read_more(&mut source, &mut head)?;
        }
        if [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF", b"<\0\0\0", b"\0\0\0<"]
            .iter()
            .any(|start| head.starts_with(*start))
        {
            return Err(io::Error::new(ErrorKind::InvalidData, "this is UTF-32; save it as UTF-8 or UTF-16"));
        }
        let (encoding, mark_len) =
            Encoding::for_bom(&head).unwrap_or_else(|| (named.unwrap_or_else(|| guess(&head)), 0));
        let has_lost_mark =
            head.drain(..if keeps_mark && encoding == UTF_8 { 0 } else { mark_len }).len() > 0;
        let mut decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        if let Some(decoder) = &mut decoder {
            head = transcode(decoder, &head, is_finished);
        }
        Ok(Self { source, decoder, ready: Cursor::new(head), is_finished, has_lost_mark })
    }

    pub(crate) fn transcoded_from(&self) -> Option<&'static Encoding> {
        self.decoder.as_ref().map(Decoder::encoding)
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let len = self.ready.read(buffer)?;
            if len > 0 || self.is_finished {
                return Ok(len);
            }
            let Some(decoder) = &mut self.decoder else { return self.source.read(buffer) };
            let mut raw = Vec::new();
            self.is_finished = read_more(&mut self.source, &mut raw)?;
            self.ready = Cursor::new(transcode(decoder, &raw, self.is_finished));
        }
    }
}

/// Appends what one read gives, and tells whether that was the end.
fn read_more(source: &mut impl Read, bytes: &mut Vec<u8>) -> io::Result<bool> {
    let start = bytes.len();
    bytes.resize(start + READ_LEN, 0);
    let len = super::lines::read_once(source, &mut bytes[start..])?;
    bytes.truncate(start + len);
    Ok(len == 0)
}

pub(crate) fn converted(bytes: &[u8], encoding: &'static Encoding) -> Vec<u8> {
    transcode(&mut encoding.new_decoder_without_bom_handling(), bytes, true)
}

fn transcode(decoder: &mut Decoder, mut bytes: &[u8], is_last: bool) -> Vec<u8> {
    let (mut utf8, mut piece) = (Vec::with_capacity(bytes.len()), [0; 4096]);
    loop {
        let (outcome, read, written) = decoder.decode_to_utf8_without_replacement(bytes, &mut piece, is_last);
        utf8.extend_from_slice(&piece[..written]);
        let consumed;
        (consumed, bytes) = bytes.split_at(read);
        match outcome {
            DecoderResult::InputEmpty => return utf8,
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(_, read_after) => {
                utf8.push(UNDECODABLE);
                // ISO-2022-JP swallows a line end that comes in the wrong state. Lines must stay apart.
                let is_swallowed = decoder.encoding() == encoding_rs::ISO_2022_JP && read_after == 0;
                if is_swallowed && let Some(&end @ (b'\n' | b'\r' | 0)) = consumed.last() {
                    utf8.push(end);
                    *decoder = encoding_rs::ISO_2022_JP.new_decoder_without_bom_handling();
                }
            }
        }
    }
}

/// UTF-16 without a byte-order mark shows in the zero beside each ASCII character. In text that is
/// mostly in another script those are few, but then it is not UTF-8, and has no words in plain ASCII.
fn guess(head: &[u8]) -> &'static Encoding {
    let head = &head[..head.len().min(4096)];
    if !head.contains(&0) {
        return UTF_8;
    }
    let units = head.as_chunks::<2>().0;
    let evidence = |read: fn([u8; 2]) -> u16| {
        let is_ascii = |&unit: &[u8; 2]| matches!(read(unit), 0x09 | 0x0A | 0x0D | 0x20..=0x7E);
        let ascii = units.iter().filter(|unit| is_ascii(unit)).count();
        // Alone, a unit may be a character such as U+4E00 in the other byte order.
        let line_ends = units.iter().filter(|&&unit| matches!(read(unit), 0x0A | 0x0D)).count();
        (line_ends + units.windows(2).filter(|pair| pair.iter().all(is_ascii)).count(), ascii)
    };
    let (little, big) = (evidence(u16::from_le_bytes), evidence(u16::from_be_bytes));
    let ((_, ascii), encoding) = if little >= big { (little, UTF_16LE) } else { (big, UTF_16BE) };

    let is_utf8 = str::from_utf8(head).map_or_else(|error| error.error_len().is_none(), |_| true);
    let has_controls = head.iter().any(|byte| matches!(byte, 0x01..=0x08 | 0x0E..=0x1A));
    let least_share = if is_utf8 && !has_controls { 2 } else { 64 };
    let in_words = head
        .windows(6)
        .filter(|run| run.iter().all(|&byte| byte.is_ascii_lowercase() || b" ./:".contains(&byte)))
        .count();
    if ascii * least_share > units.len() && ascii > in_words { encoding } else { UTF_8 }
}
