//! Compressed input.

mod support;

use std::io::Write;

use support::{Run, run};

fn packed(text: &[u8]) -> [(&'static str, Vec<u8>); 3] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(text).and_then(|()| bzip2.write_all(text)).unwrap();
    let zstd = ruzstd::encoding::compress_to_vec(text, ruzstd::encoding::CompressionLevel::Fastest);
    [("gzip", gzip.finish().unwrap()), ("bzip2", bzip2.finish().unwrap()), ("zstd", zstd)]
}

#[test]
fn all_members_are_read_although_a_line_spans_two() {
    for ((name, first), (_, second)) in packed("é\na".as_bytes()).into_iter().zip(packed(b"b\n")) {
        assert_eq!(run("to-uri", [first, second].concat()), Run::new(0, "%C3%A9\nab\n", ""), "{name}");
    }
}

#[test]
fn a_file_that_is_cut_short_or_damaged_is_trouble() {
    let text: String = (0..5000).map(|n| format!("x:{n}\n")).collect();
    for (name, bytes) in packed(text.as_bytes()) {
        let mut damaged = bytes.clone();
        damaged[bytes.len() / 2] ^= 0x10;
        let trailed = [&bytes[..], b"more"].concat();
        for input in [&bytes[..bytes.len() / 2], &bytes[..bytes.len() - 1], &damaged, &trailed] {
            let run = run("check --exit-zero", input);
            assert!(
                run.status == 2 && run.stderr.contains(&format!("the {name} data is cut short")),
                "{run:?}"
            );
        }
    }
}

#[test]
fn other_kinds_are_named_once() {
    for (bytes, name) in [
        (&b"\xFD7zXZ\0\0\n\xFF\n"[..], "xz"),
        (b"PK\x03\x04\n\xFF\n", "xlsx"),
        (b"\x28\xB5\x2F\xFD\0\x90", "zstd -dc --long"),
        (b"\x28\xB5\x2F\xFD\0\x89", "zstd -dc --long"),
        (b"\x28\xB5\x2F\xFD\xA0\x01\0\0\x08", "zstd -dc --long"),
        (b"PAR1\x15\x04\n\xFF", "Parquet"),
    ] {
        let run = run("repair", bytes);
        assert_eq!((run.status, &*run.stdout, run.stderr.lines().count()), (2, "", 1));
        assert!(run.stderr.contains(name), "{run:?}");
    }
}

#[test]
fn text_and_raw_data_are_not_taken_for_it() {
    assert_eq!(run("to-uri", "BZh9\nPAR1\n"), Run::new(0, "BZh9\nPAR1\n", ""));
    assert_eq!(run("encode", b"\x1F\x8B\x08\n"), Run::new(0, "%1F%8B%08\n", ""));
}
