//! The bytes that XML parsers read as browsers do. A browser takes most labels for a larger charset, and maps a few
//! characters in another way. A parser takes a label at its word.

use std::ops::RangeInclusive;

use encoding_rs::Encoding;

/// Whether every parser reads `bytes`, which are one character in `encoding`, as that character. `is_extended` says
/// that the label names the larger charset itself.
pub(super) fn is_portable(encoding: &'static Encoding, is_extended: bool, bytes: &[u8]) -> bool {
    let is_euc = matches!(bytes, [0xA1..=0xFE, 0xA1..=0xFE]);
    let others: &[RangeInclusive<u32>] = match (encoding.name(), is_extended) {
        ("GBK" | "EUC-KR", false) if !is_euc => return false,
        ("GBK", false) => {
            &[0xA1A4..=0xA1A4, 0xA1AA..=0xA1AA, 0xA2A1..=0xA2AA, 0xA6D9..=0xA6F5, 0xA8BB..=0xA8C0]
        }
        ("GBK" | "gb18030", _) => {
            &[0x80..=0x80, 0xA6D9..=0xA6F3, 0xA8BC..=0xA8BF, 0xA989..=0xA995, 0xFE50..=0xFEA0]
        }
        ("Shift_JIS", false) => &[
            0x8160..=0x8161,
            0x817C..=0x817C,
            0x8191..=0x8192,
            0x81CA..=0x81CA,
            0x8740..=0x879C,
            0xED40..=0xFCFC,
        ],
        ("EUC-JP", _) => &[
            0xA1C1..=0xA1C2,
            0xA1DD..=0xA1DD,
            0xA1F1..=0xA1F2,
            0xA2CC..=0xA2CC,
            0xADA1..=0xADFE,
            0xF9A1..=0xFEFE,
        ],
        ("Big5", _) => &[0xA145..=0xA15A, 0xA1C2..=0xA247, 0xA3C0..=0xA3E1, 0xC6A1..=0xC8FE, 0xF9D6..=0xFEFE],
        ("EUC-KR", false) => &[0xA4D4..=0xA4D4],
        ("KOI8-U", _) => &[0xAE..=0xAE, 0xBE..=0xBE],
        ("windows-874", _) => &[0xA0..=0xA0],
        ("windows-1255", _) => &[0xCA..=0xCA],
        ("macintosh", _) => &[0xC6..=0xC6],
        _ => &[],
    };
    let code = bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
    !others.iter().any(|range| range.contains(&code))
}

/// Whether `label` names one of those larger charsets.
pub(super) fn is_extended(label: &str) -> bool {
    ["31j", "932", "949", "gbk"].iter().any(|mark| label.to_ascii_lowercase().contains(mark))
}
