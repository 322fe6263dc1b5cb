//! Every tier against the scalar parser and the portable tier, around the edges of blocks and of pages.

use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use crate::base::chars::ByteSet;
use crate::scan::tier::on_each_tier;
use crate::scan::{Simd, VectorSet, dispatch};
use crate::syntax::{self, scalar};
use crate::*;

#[path = "../tests/support/fused.rs"]
mod fused;

/// Memory whose neighbours cannot be read. Valgrind hides AVX-512, so nothing else shows whether
/// that tier reads past its input.
struct Fenced(&'static mut [u8]);

impl Fenced {
    #[cfg(unix)]
    fn new() -> Self {
        const PAGES: usize = 1 << 16;
        // SAFETY: a new mapping, of which only the readable middle is borrowed. It is never unmapped.
        unsafe {
            let all = libc::mmap(
                core::ptr::null_mut(),
                3 * PAGES,
                libc::PROT_NONE,
                libc::MAP_PRIVATE | libc::MAP_ANON,
                -1,
                0,
            );
            assert_ne!(all, libc::MAP_FAILED);
            let middle = all.cast::<u8>().add(PAGES);
            assert_eq!(libc::mprotect(middle.cast(), PAGES, libc::PROT_READ | libc::PROT_WRITE), 0);
            Self(core::slice::from_raw_parts_mut(middle, PAGES))
        }
    }

    #[cfg(not(unix))]
    fn new() -> Self {
        Self(vec![0; 1 << 16].leak())
    }

    fn at_end(&mut self, bytes: &[u8]) -> &[u8] {
        let start = self.0.len() - bytes.len();
        self.0[start..].copy_from_slice(bytes);
        &self.0[start..]
    }

    fn at_start(&mut self, bytes: &[u8]) -> &[u8] {
        self.0[..bytes.len()].copy_from_slice(bytes);
        &self.0[..bytes.len()]
    }
}

fn assert_parsers_agree(bytes: &[u8], rule: Rule) {
    let expected = as_utf8(bytes).and_then(|text| scalar::parse(text, rule.into()));
    on_each_tier(|| {
        let context = || format!("{} under {rule:?} on {}", bytes.escape_ascii(), simd_tier());
        assert_eq!(as_utf8(bytes).ok(), str::from_utf8(bytes).ok(), "{}", context());
        assert_eq!(syntax::parse_bytes(bytes, rule.into()).map(|parsed| parsed.1), expected, "{}", context());
        assert!(fused::splits_as_the_parser_does(bytes), "{}", context());
        if let Ok(text) = str::from_utf8(bytes) {
            assert_eq!(syntax::parse(text, rule.into()), expected, "{}", context());
        }
    });
}

/// `head` and filler, with `probe` at each place near a block's edge, and each length near one after it.
fn around_edges(head: &str, probe: &[u8], mut check: impl FnMut(&[u8])) {
    let near_edge = |n: &usize| matches!(n, 0..=9 | 30..=33 | 56..=67 | 119..=130 | 182..=186);
    for at in (head.len()..190).filter(near_edge) {
        for len in (at + probe.len()..195).filter(|len| near_edge(len) || *len == at + probe.len()) {
            let mut text = vec![b'a'; len];
            text[..head.len()].copy_from_slice(head.as_bytes());
            text[at..at + probe.len()].copy_from_slice(probe);
            check(&text);
        }
    }
}

#[test]
fn reports_the_tiers_that_this_cpu_lacks() {
    let mut tested = Vec::new();
    on_each_tier(|| tested.push(simd_tier()));
    for tier in crate::scan::arch::TIERS.iter().filter(|tier| !tested.contains(tier)) {
        _ = std::io::Write::write_fmt(&mut std::io::stderr(), format_args!("skipped the tier {tier}\n"));
    }
    assert_eq!(tested[0], "portable");
}

#[test]
fn parsers_agree_around_block_edges_beside_a_guard_page() {
    let valid = "a : :// / // ? # ## ?# @ @@ :80 :80/ :8a/ @[::1]:1/ [::1] [v1.a]/ [ ] % %4 %41 %4g é 猫 🦉 \u{85} \u{A0} \u{200E} \u{2013} \u{E000} ?\u{E000} \u{FFFE}";
    let broken: [&[u8]; 12] = [
        b" ",
        b"\0",
        b"\x80",
        b"\xC3",
        b"\xC0\xAF",
        b"\xE7\x8C",
        b"\xE0\x80\x80",
        b"\xED\xA0\x80",
        b"\xF0\x9F\xA6",
        b"\xF4\x90\x80\x80",
        b"\xC3\xA9\xA9",
        b"\xF0\x9F\xA6\x89\x89",
    ];
    let mut fenced = Fenced::new();
    for head in ["", "s:", "//", "http://", "https://h/", "s://u@h:1/?", "/#", "s://é/"] {
        for probe in valid.split(' ').map(str::as_bytes).chain(broken) {
            around_edges(head, probe, |text| assert_parsers_agree(fenced.at_end(text), Rule::IriReference));
        }
    }
}

#[test]
fn parsers_agree_on_every_arrangement_of_an_ipv6_address() {
    let mut valid = 0;
    // Each bit says whether a group is there, between colons.
    for (count, present) in (1..=10).flat_map(|count| (0..1 << count).map(move |present| (count, present))) {
        for odd_one in ["f", "Ab01", "12345", "g", "1.2.3.4", "]", "[", "%41"] {
            let group = |n: usize| ["", if n == present % count { odd_one } else { "0" }][present >> n & 1];
            let address = (0..count).map(group).collect::<Vec<_>>().join(":");
            for [before, after] in
                [["//[", "]"], ["http://u:p@[", "]:80/]"], ["s://[", "]]/"], ["s://[", "/]"]]
            {
                let text = [before, &address, after].concat();
                assert_parsers_agree(text.as_bytes(), Rule::IriReference);
                valid += usize::from(validate(&text, Rule::IriReference).is_ok());
            }
        }
    }
    assert!(valid > 100);
    for padding in 35..64 {
        assert_parsers_agree(format!("s://{}@[1:2:3:4:5:6:7:8]/", "u".repeat(padding)).as_bytes(), Rule::Iri);
    }
}

#[test]
fn parsers_agree_on_every_prefix_under_every_rule() {
    use Rule::*;
    let text =
        format!("https://u:p@[::1]:80/{}?{}#{}", "é/%41".repeat(12), "猫=🦉".repeat(9), "f".repeat(70));
    let mut fenced = Fenced::new();
    for rule in [Iri, IriReference, AbsoluteIri, RelativeRef, Uri, UriReference, Leiri, LeiriReference] {
        for (start, end) in
            [0, 6, 20].into_iter().flat_map(|start| (start..=text.len()).map(move |end| (start, end)))
        {
            assert_parsers_agree(fenced.at_end(&text.as_bytes()[start..end]), rule);
            assert_parsers_agree(fenced.at_start(&text.as_bytes()[start..end]), rule);
        }
    }
}

#[test]
fn parsers_agree_on_every_code_point() {
    let mut text = String::new();
    for c in '\0'..=char::MAX {
        for head in ["http://h/", "s://h?", "//"] {
            text.clear();
            text.push_str(head);
            text.push(c);
            assert_parsers_agree(text.as_bytes(), Rule::IriReference);
        }
    }
}

#[test]
fn parsers_agree_on_every_lead_and_second_byte() {
    for (lead, second) in (0x80..=0xFF).flat_map(|lead| (0..=0xFF).map(move |second| (lead, second))) {
        for tail in [&b""[..], b"\x80", b"\xBF\xBF", b"\x80a"] {
            assert_parsers_agree(&[&[b'/', lead, second], tail].concat(), Rule::IriReference);
        }
    }
}

/// The result of every operation that has a kernel.
fn results(iri: IriRef<&str>) -> Vec<String> {
    let base = Iri::parse("http://h/a/b/c?q").unwrap();
    let mut out = IriRef::new();
    let mut results = Vec::new();
    let mut record = |operation: &dyn Fn(&mut IriRef) -> Result<(), Error>| {
        operation(&mut out).unwrap();
        assert_eq!(
            Ok(out.layout),
            scalar::parse(out.as_str(), Rule::IriReference.into()),
            "{iri} gave {out}"
        );
        results.push(out.to_string());
    };
    record(&|out| iri.copy_into(out));
    record(&|out| iri.to_uri_into(ToUriOptions::new(), out));
    record(&|out| iri.to_iri_into(ToIriOptions::for_data(), out));
    #[cfg(feature = "idna")]
    record(&|out| iri.to_iri_into(ToIriOptions::new(), out));
    record(&|out| iri.normalize_into(Level::Syntax, out));
    record(&|out| base.resolve_into(iri, out));
    record(&|out| base.relativize_into(iri, RelativizeStyle::Path, out));
    if let Ok(iri) = Iri::try_from(iri) {
        record(&|out| iri.resolve_into(IriRef::parse("../../x")?, out));
        record(&|out| iri.relativize_into(base, RelativizeStyle::Path, out));
    }
    #[cfg(feature = "idna")]
    {
        record(&|out| iri.normalize_into(Level::Scheme, out));
        results.push(format!("{:?}", from_web_href(iri.as_str())));
        results.push(format!("{:?}", crate::ops::plain::plain(iri.as_str()).map(|plain| plain.is_ascii)));
    }
    results.push(format!("{:?}", split(iri.as_str(), Rule::RequestTarget)));
    #[cfg(feature = "templates")]
    results.push(format!("{:?}", Route::parse("/{+a}{?q}{#b}").unwrap().matches::<3>(iri.as_str())));
    #[cfg(feature = "lint")]
    results.push(iri.display().unwrap());
    #[cfg(feature = "find")]
    results.extend(
        find_with(iri.as_str(), FindOptions::new().bare(true)).map(|found| found.as_str().to_string()),
    );
    results
}

fn assert_operations_agree(text: &str) {
    let Ok(iri) = IriRef::parse(text) else { return };
    let mut portable = None;
    on_each_tier(|| {
        let results = results(iri);
        assert_eq!(&results, portable.get_or_insert_with(|| results.clone()), "{text} on {}", simd_tier());
    });
}

#[test]
fn operations_agree_around_block_edges_beside_a_guard_page() {
    let mut fenced = Fenced::new();
    for head in ["", "http://", "http://h/", "http://h/a/?", "../", "/a?q="] {
        for probe in "/ /. /./ /../ /%2e/ /%2E. ' -- .. .1/ A é 🦉é猫 %41 %2f %c3%a9 %E7%8C%AB%CC%81 /%CC%81 %C3 %A9 %C3é %E7%8Ca%AB %E0%80%80 %ED%A0%80 %C0%AF %E2%80%8B # .xn--9ca/ ,http://x".split(' ') {
            around_edges(head, probe.as_bytes(), |text| assert_operations_agree(str::from_utf8(fenced.at_end(text)).unwrap()));
        }
    }
}

#[test]
fn unescaping_keeps_or_refuses_a_bad_escape() {
    fn unescaped<S: Simd>(simd: S, text: &str) -> Option<String> {
        static NOTHING: VectorSet = VectorSet::new(ByteSet::of(b""));
        let mut out = String::with_capacity(text.len() + scan::SLACK);
        scan::replace_unescaped(simd, &mut out, text, &NOTHING).map(|_| out)
    }
    for probe in ["%", "%4", "%é", "%4é", "%6猫", "%猫", "%ф", "%4ф", "%g1", "%4%", "%%"] {
        around_edges("", probe.as_bytes(), |text| {
            let text = &*str::from_utf8(text).unwrap().replace('a', "z");
            on_each_tier(|| {
                let result = dispatch!(unescaped(text: &str) -> Option<String>);
                assert!(
                    result.is_none_or(|result| result.as_bytes() == text.as_bytes()),
                    "{text} on {}",
                    simd_tier()
                );
            });
        });
    }
}

#[test]
fn escaping_and_decoding_agree_on_every_code_point() {
    let all: Vec<char> =
        ('\u{80}'..=char::MAX).filter(|&c| validate(&format!("?{c}"), Rule::IriReference).is_ok()).collect();
    for run in all.chunks(29) {
        let text = format!(
            "?{}",
            run.iter().flat_map(|&c| [c, 'a'].into_iter().take(1 + c as usize % 2)).collect::<String>()
        );
        let expected = text_to_uri(&text).unwrap();
        on_each_tier(|| {
            assert_eq!(IriRef::parse(&text).unwrap().to_uri().unwrap(), expected);
            assert_eq!(
                IriRef::parse(&expected).unwrap().to_iri_with(ToIriOptions::for_data()).unwrap(),
                text
            );
        });
    }
    // The safe policy looks at neighbours, and its kernel takes characters below U+10000.
    for c in '\u{80}'..'\u{10100}' {
        for text in [format!("/{c}"), format!("/{c}\u{93F}")] {
            assert_operations_agree(&text_to_uri(&text).unwrap());
        }
    }
}
