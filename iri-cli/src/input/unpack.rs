//! Compressed input, told by its signature.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use flate2::bufread::GzDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub(crate) type Source = Box<dyn Read + Send>;

#[derive(Clone, Copy)]
enum Kind {
    Gzip,
    Bzip2,
    Zstd,
    /// What it is, and what to do about it.
    Unread(&'static str),
}

/// `?` stands for any byte.
const SIGNATURES: [(&[u8], Kind); 13] = [
    (b"\x1F\x8B\x08", Kind::Gzip),
    (b"BZh?1AY&SY", Kind::Bzip2),
    (b"BZh?\x17\x72\x45\x38\x50\x90", Kind::Bzip2),
    (b"\x28\xB5\x2F\xFD", Kind::Zstd),
    // A skippable frame.
    (b"?\x2A\x4D\x18", Kind::Zstd),
    (b"\xFD7zXZ\0", Kind::Unread("an xz file; pipe it through xz -dc")),
    (b"\x04\x22\x4D\x18", Kind::Unread("an LZ4 file; pipe it through lz4 -dc")),
    (b"7z\xBC\xAF\x27\x1C", Kind::Unread("a 7z archive; unpack it first")),
    (b"PK\x03\x04", ZIP),
    (b"PK\x05\x06", ZIP),
    (
        b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1",
        Kind::Unread("an xls workbook or another Office file; save the sheet as CSV"),
    ),
    (b"PAR1\x15", Kind::Unread("a Parquet file; export it as CSV or JSON Lines")),
    (b"SQLite format 3\0", Kind::Unread("an SQLite database; export the table as CSV")),
];
const ZIP: Kind =
    Kind::Unread("a zip archive, or an xlsx workbook, which is one; unpack it, or save the sheet as CSV");

/// What `source` holds, decompressed if it must be.
pub(crate) fn unpacked(source: Source) -> io::Result<Source> {
    let (kind, source) = sniffed(source)?;
    let source = BufReader::with_capacity(64 << 10, source);
    let decompressed: Source = match kind {
        None => return Ok(source.into_inner()),
        Some(Kind::Gzip) => Box::new(Named("gzip", GzipMembers(Some(GzDecoder::new(source))))),
        Some(Kind::Bzip2) => Box::new(Named("bzip2", bzip2::bufread::MultiBzDecoder::new(source))),
        Some(Kind::Zstd) => Box::new(Named(
            "zstd",
            ZstdFrames { source, frame: FrameDecoder::new(), is_in_frame: false, proven_len: None },
        )),
        Some(Kind::Unread(what)) => return Err(refusal(what)),
    };
    match sniffed(decompressed)? {
        (None, source) => Ok(source),
        (Some(Kind::Unread(what)), _) => Err(refusal(what)),
        _ => Err(refusal("compressed twice; unpack it once first")),
    }
}

/// `source` itself, which must not be compressed.
pub(super) fn never_packed(source: Source) -> io::Result<Source> {
    match sniffed(source)? {
        (None, source) => Ok(source),
        (Some(Kind::Unread(what)), _) => Err(refusal(what)),
        _ => Err(refusal("compressed, and cannot be rewritten in place; unpack it first")),
    }
}

fn refusal(what: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, format!("this is {what}"))
}

/// It waits for more only while a signature may still come, so a typed line is answered at once.
fn sniffed(mut source: Source) -> io::Result<(Option<Kind>, Source)> {
    let (mut head, mut len) = (vec![0; 512], 0);
    let fits = |signature: &[u8], head: &[u8]| {
        signature.iter().zip(head).all(|(&wanted, &byte)| wanted == byte || (wanted == b'?' && byte != b'\n'))
    };
    loop {
        let read = super::lines::read_once(&mut source, &mut head[len..])?;
        len += read;
        if read == 0 {
            source = Box::new(io::empty());
        }
        if read == 0
            || !SIGNATURES.iter().any(|(signature, _)| len < signature.len() && fits(signature, &head[..len]))
        {
            break;
        }
    }
    head.truncate(len);
    let is_tar =
        head.get(257..).is_some_and(|rest| rest.starts_with(b"ustar\0") || rest.starts_with(b"ustar  \0"));
    let kind = SIGNATURES
        .iter()
        .find(|(signature, _)| len >= signature.len() && fits(signature, &head))
        .map(|found| found.1);
    Ok((
        kind.or(is_tar.then_some(Kind::Unread("a tar archive; pipe it through tar -xO"))),
        Box::new(Cursor::new(head).chain(source)),
    ))
}

/// A decompressor whose errors name it.
struct Named<R>(&'static str, R);

impl<R: Read> Read for Named<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|error| match (error.raw_os_error(), error.kind()) {
            (Some(_), _) | (_, ErrorKind::QuotaExceeded) => error,
            _ => {
                io::Error::new(ErrorKind::InvalidData, format!("the {} data is cut short or damaged", self.0))
            }
        })
    }
}

/// Like `MultiGzDecoder`, but zeros may follow the last member, as they do on tapes and block devices.
struct GzipMembers(Option<GzDecoder<BufReader<Source>>>);

impl Read for GzipMembers {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let Some(member) = &mut self.0 else { return Ok(0) };
            if let len @ 1.. = member.read(buffer)? {
                return Ok(len);
            }
            let Some(mut source) = self.0.take().map(GzDecoder::into_inner) else { return Ok(0) };
            if source.fill_buf()?.first().is_some_and(|&byte| byte != 0) {
                self.0 = Some(GzDecoder::new(source));
            } else if source.bytes().any(|byte| !matches!(byte, Ok(0))) {
                return Err(ErrorKind::InvalidData.into());
            }
        }
    }
}

const MAX_WINDOW_LEN: u64 = 128 << 20;

/// The window that a frame asks for, by the start of its header (RFC 8878, section 3.1.1.1).
fn window_len([.., descriptor, window]: [u8; 6], content_len: u64) -> u64 {
    const SINGLE_SEGMENT: u8 = 0x20;
    if descriptor & SINGLE_SEGMENT != 0 {
        content_len
    } else {
        (8 + u64::from(window & 7)) << (7 + (window >> 3))
    }
}

/// `ruzstd` reads one frame, and leaves its checksum to the caller.
struct ZstdFrames {
    source: BufReader<Source>,
    frame: FrameDecoder,
    is_in_frame: bool,
    /// How much memory is known to be there for the window, or `None` once the window is full.
    proven_len: Option<usize>,
}

impl Read for ZstdFrames {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_in_frame {
                if self.source.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.frame.can_collect() > 0 {
                self.proven_len = None;
                return self.frame.read(buffer);
            } else if !self.frame.is_finished() {
                self.prove_memory()?;
                self.frame
                    .decode_blocks(&mut self.source, BlockDecodingStrategy::UptoBlocks(1))
                    .map_err(io::Error::other)?;
            } else if self
                .frame
                .get_checksum_from_data()
                .is_some_and(|sum| Some(sum) != self.frame.get_calculated_checksum())
            {
                return Err(ErrorKind::InvalidData.into());
            } else {
                self.is_in_frame = false;
            }
        }
    }
}

impl ZstdFrames {
    /// `ruzstd` doubles its buffer while the window fills, and panics if it cannot. So this asks for that memory first.
    fn prove_memory(&mut self) -> io::Result<()> {
        const MAX_BLOCK_LEN: usize = 128 << 10;
        const MAX_BUFFER_LEN: usize = 256 << 20;
        let held = (self.frame.blocks_decoded() + 2).saturating_mul(MAX_BLOCK_LEN);
        let needed = held.min(MAX_BUFFER_LEN).next_power_of_two();
        if self.proven_len.is_some_and(|proven| proven < needed) {
            let mut probe = Vec::<u8>::new();
            probe
                .try_reserve_exact(needed + MAX_BLOCK_LEN)
                .map_err(|_| io::Error::new(ErrorKind::QuotaExceeded, "out of memory for the zstd window"))?;
            std::hint::black_box(probe);
            self.proven_len = Some(needed);
        }
        Ok(())
    }

    fn start_frame(&mut self) -> io::Result<()> {
        let too_large = || {
            let message = "the zstd window is too large; pipe it through zstd -dc --long=31";
            Err(io::Error::new(ErrorKind::QuotaExceeded, message))
        };
        // No header is shorter.
        let mut start = [0; 6];
        self.source.read_exact(&mut start)?;
        match self.frame.reset(start.chain(&mut self.source)) {
            // Before 0.9, `ruzstd` takes any window in the first frame.
            Ok(()) if window_len(start, self.frame.content_size()) > MAX_WINDOW_LEN => return too_large(),
            Ok(()) => (self.is_in_frame, self.proven_len) = (true, Some(0)),
            Err(FrameDecoderError::DictNotProvided { .. }) => {
                return Err(io::Error::new(
                    ErrorKind::QuotaExceeded,
                    "the zstd data needs a dictionary; pipe it through zstd -dc -D FILE",
                ));
            }
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length, ..
            })) => {
                if io::copy(&mut (&mut self.source).take(length.into()), &mut io::sink())? < length.into() {
                    return Err(ErrorKind::UnexpectedEof.into());
                }
            }
            Err(FrameDecoderError::WindowSizeTooBig { .. }) => return too_large(),
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}
