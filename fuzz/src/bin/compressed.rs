//! The decompressors end in data or an error, and text passes through them unchanged.

#![no_main]

use std::io::Read;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let signature = [&b"\x1F\x8B\x08"[..], b"BZh11AY&SY", b"\x28\xB5\x2F\xFD", b"x:"][data.len() % 4];
    let (input, mut output) = ([signature, data].concat(), Vec::new());
    let source = iri_cli::trial::unpacked(input.clone());
    let outcome = source.and_then(|source| source.take(1 << 20).read_to_end(&mut output));
    assert!(signature != b"x:" || data.contains(&0) || (outcome.is_ok() && output == input));
});
