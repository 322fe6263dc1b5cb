//! The command's line reader, on input that comes in small reads, against a naive split of the whole.

#![no_main]

use std::io::Read;

use encoding_rs::{GB18030, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};
use iri_cli::trial::{Line, LineReader, converted};

struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

fn naive_lines(mut text: &[u8], null: bool, max_len: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let len = text
            .iter()
            .take_while(|&&byte| if null { byte != 0 } else { byte != b'\n' && byte != b'\r' })
            .count();
        lines.push((lines.len() as u64 + 1, (len <= max_len).then(|| text[..len].to_vec())));
        text = text[len..].strip_prefix(b"\r\n").or(text.get(len + 1..)).unwrap_or_default();
    }
    lines
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((bytes, &[mode, read_len, chunk_len, max_len])) = data.split_last_chunk() else { return };
    let encoding = [None, Some(UTF_8), Some(UTF_16LE), Some(UTF_16BE), Some(SHIFT_JIS), Some(GB18030)]
        [usize::from(mode >> 1) % 6];
    let (null, max_len) = (mode & 1 == 1, usize::from(max_len) + 1);
    let reader = LineReader {
        encoding,
        null,
        is_exact: mode >= 128,
        max_len,
        chunk_len: usize::from(chunk_len % 32) + 1,
    };
    let Ok((encoding, lines)) = reader.read(Trickle(bytes, usize::from(read_len % 16) + 1)) else { return };

    let without_mark =
        encoding_rs::Encoding::for_bom(bytes).filter(|_| !null).map_or(bytes, |(_, len)| &bytes[len..]);
    let whole = encoding.map_or(without_mark.to_vec(), |encoding| converted(without_mark, encoding));
    assert_eq!(lines, naive_lines(&whole, null, max_len));
});
