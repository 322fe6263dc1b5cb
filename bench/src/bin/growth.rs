//! How time and memory grow from 400 KB to 4 MB, for every operation on awkward shapes.
//!
//! Its optional arguments are a part of the name of the operations to run, and the larger size in bytes.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use iri_core::*;

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Metered;

fn meter(freed: usize, taken: usize) {
    let live = LIVE.load(Relaxed) - freed + taken;
    LIVE.store(live, Relaxed);
    PEAK.store(PEAK.load(Relaxed).max(live), Relaxed);
}

// SAFETY: it passes each call to `System`.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        meter(0, layout.size());
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        meter(layout.size(), 0);
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        meter(layout.size(), size);
        // SAFETY: the caller's promise.
        unsafe { System.realloc(pointer, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Metered = Metered;

/// Each is repeated after each of `HEADS`.
const UNITS: &str = "a/../|../|a/|a|é|a.|é.|xn--9ca.|%41|%C3%A9|%FF|%|\u{301}|\u{301}\u{316}|%CC%81|\u{200C}|\u{628}\u{200C}\u{64E}|\
    \u{AD}|\u{202E}|aа|а.|(|<http://a|\"|b=1&a=2&|@|:|http://|mailto:a|a.comを|&#x41;|\\u00e9|\\|&|'http://a/b|_http://a_|~a.com/~|\x1B[1m|a.b@|a.b+|\\na.|\u{FE0F}|0.|/.|a@é,|{a}|{?a*,b}|{a.|\
    ](http://a]|'http://a]|%22a@|(a@|(\u{5D0})1|(\u{5D0}|\u{5D0},1@|ß";
const HEADS: [&str; 4] = ["http://h/a", "http://h/?", "http://a", "mailto:a@"];

fn on_iri<T>(text: &str, operation: impl FnOnce(Iri<&str>) -> T) {
    let parsed = IriRef::parse_with(text, ParseOptions::new(Rule::Iri).allow_bidi_formatting(true));
    black_box(parsed.and_then(Iri::try_from).map(operation)).ok();
}

fn charset(label: &str) -> Charset {
    label.parse().unwrap()
}

type Operation = (&'static str, fn(&str));

const OPERATIONS: &[Operation] = &[
    ("parse", |text| _ = black_box(split(text, Rule::LeiriReference))),
    ("parse_charset", |text| {
        _ = black_box(IriRef::parse_charset(text.as_bytes(), charset("latin1"), Rule::Iri))
    }),
    ("to_uri", |text| on_iri(text, |iri| iri.to_uri().is_ok())),
    ("to_uri with options", |text| {
        let options =
            ToUriOptions::new().host(ToUriHost::Auto).idna2008(true).query_charset(charset("latin1"));
        on_iri(text, |iri| iri.to_uri_with(options).is_ok());
    }),
    ("to_iri", |text| on_iri(text, |iri| iri.to_iri().is_ok())),
    ("domain", |text| _ = black_box((domain_to_ascii(&text[7..]), domain_to_unicode(&text[7..])))),
    ("resolve", |text| {
        on_iri(text, |iri| IriRef::parse(&text[7..]).and_then(|tail| iri.resolve(tail).map(drop)))
    }),
    ("relativize", |text| {
        on_iri(text, |iri| iri.relativize_with(IriRef::parse("/x").unwrap(), RelativizeStyle::Path).is_ok())
    }),
    ("any text", |text| {
        let (tail, mut out) = (&text[7..], String::new());
        _ = resolve_text(tail, tail, Rule::Any, ResolveOptions::new().relative_base(true), &mut out);
        _ = relativize_text(
            tail,
            tail.trim_end_matches('/'),
            Rule::Any,
            RelativizeOptions::new().relative_base(true),
            &mut out,
        );
        _ = black_box(normalize_text(text, Rule::Any, NormalizeOptions::new(), &mut out));
    }),
    ("text in one call", |text| {
        let mut out = String::new();
        _ = to_uri_text(text, Rule::Bytes, ToUriHost::Punycode, &mut out);
        _ = split(text, Rule::Any).and_then(|parts| build_text(parts, Rule::Any, &mut out));
        _ = escape_text(text, "/", &mut out);
        _ = black_box(domain_to_ascii_with(&text[7..], DomainOptions::new().keep_ascii_labels(true)));
    }),
    ("is_under", |text| on_iri(text, |iri| iri.is_under(&iri))),
    ("normalize", |text| on_iri(text, |iri| iri.normalize().is_ok())),
    ("normalize at scheme", |text| on_iri(text, |iri| iri.normalize_with(Level::Scheme).is_ok())),
    ("set", |text| _ = black_box(IriRef::new().edit(Edit::Set(Part::Path, text)).is_ok())),
    ("remove", |text| {
        on_iri(text, |iri| {
            (iri.edit(Edit::RemoveQuery(b"a")).is_ok(), iri.edit(Edit::RemoveSegment(1)).is_ok())
        })
    }),
    ("sort_query", |text| on_iri(text, |iri| iri.edit(Edit::SortQuery).is_ok())),
    ("encode, decode", |text| _ = black_box((encode(text.as_bytes(), Place::Segment), decode(text)))),
    ("from_leiri", |text| _ = black_box(IriRef::from_leiri(text))),
    ("repair", |text| _ = black_box(repair_changes(text, RepairOptions::new().typed(true)))),
    ("paths", |text| {
        _ = black_box(
            IriRef::from_path(text.as_bytes(), PathStyle::Windows).map(|iri| iri.to_path(PathStyle::Windows)),
        )
    }),
    ("xml", |text| {
        on_iri(text, |iri| iri.to_xml(Charset::US_ASCII));
        black_box(IriRef::from_xml_with(text.as_bytes(), FromXmlOptions::new().lenient(true))).ok();
    }),
    ("from_turtle", |text| {
        _ = black_box(IriRef::from_turtle_with(text, FromTurtleOptions::new().lenient(true)))
    }),
    ("from_web", |text| _ = black_box(IriRef::from_web_with(&text[7..], FromWebOptions::new().base(text)))),
    ("set_query, keep_query", |text| {
        on_iri(text, |iri| {
            (
                iri.edit(Edit::SetQuery(b"a", None)).is_ok(),
                iri.edit(Edit::KeepQuery(&[b"a"], &[b"c"])).is_ok(),
                iri.query_values(b"a").count(),
            )
        })
    }),
    ("replace_prefix, local_name", |text| {
        on_iri(text, |iri| {
            (iri.edit(Edit::ReplacePrefix(&[("http:", "x:")])).is_ok(), iri.local_name().len())
        })
    }),
    ("filter", |text| {
        let mut filter = iri_core::Filter::new();
        _ = black_box((filter.deny("*/a"), filter.check(text), filter.allow(text), filter.check(text)));
    }),
    ("host_class, is_same_site", |text| on_iri(text, |iri| (iri.host_class(), iri.is_same_site(&iri)))),
    ("cookie, skeleton, imitation", |text| {
        let mut names = iri_core::ProtectedNames::default();
        _ = black_box((
            names.protect("example.org"),
            names.lint(text),
            iri_core::domain_to_skeleton(&text[7..]),
        ));
        _ = black_box(iri_core::SuffixList::new().is_cookie_domain(&text[7..], &text[7..]));
    }),
    ("origin, extension", |text| {
        on_iri(text, |iri| (iri.origin(), iri.effective_port(), iri.extension().is_some()))
    }),
    ("registrable", |text| _ = black_box(domain_to_registrable(&text[7..]))),
    ("expand", |text| {
        let mut variables = Variables::new();
        _ = (variables.set("long", text), variables.set_list("a", ["é", ""]));
        _ = black_box((expand(text, &variables), expand("{long}{+long}{#long:9999}", &variables)));
    }),
    ("match a route", |text| {
        let target = &text[7..];
        _ = black_box((split(text, Rule::RequestTarget), split(target, Rule::Authority)));
        let templates =
            ["/{+a}/{b}a{c}a{d}a{e}b", "http://{a}.{b}.{c}x", "{s}:{+a}aab{b}", "/?a=2&b=2{&c,a*}"];
        for template in templates.into_iter().chain([text]) {
            black_box(Route::parse(template).map(|route| route.matches::<4>(text))).ok();
        }
    }),
    ("move", |text| {
        for (from, to) in [("http://h/a", "http://n/#"), ("//é", "//a/"), (text, "s:/"), ("http://h", text)]
        {
            let Ok(moving) = Move::new(from, to) else { continue };
            _ = black_box((moving.move_text(text, &mut String::new()), moving.is_left(None, &text[5..])));
            _ = black_box(moving.move_in(&text.as_bytes()[7..], Some(text), true, &mut Vec::new()));
        }
    }),
    // Both grow here, and each template fails only at its very end.
    ("match with a long template", |text| {
        let many = |each: fn(usize) -> String| (0..text.len() / 12).map(each).collect::<String>();
        let run = "a".repeat(text.len());
        for (template, text) in [
            (many(|n| format!("{{v{n}}}a")) + "b", &run),
            (format!("{{a}}{}b{{c}}", &run[run.len() / 2..]), &run),
            (format!("{{+a}}{}/b", many(|n| format!("{{/v{n}}}"))), &"a/".repeat(text.len() / 2)),
            (
                format!("/?b{}", many(|n| format!("{{&v{n}}}"))),
                &format!("/?{}", "v1&".repeat(text.len() / 3)),
            ),
        ] {
            assert!(Route::parse(&template).unwrap().matches::<1>(text).is_none());
        }
    }),
    ("lint", |text| _ = black_box(lint(text))),
    ("display", |text| on_iri(text, |iri| iri.display())),
    ("find", |text| _ = black_box(find_with(text, FindOptions::new().bare(true).any_scheme(true)).count())),
    ("find in ASCII", |text| {
        _ = black_box(find_with(text, FindOptions::new().bare(true).ascii(true)).count())
    }),
    ("match_key", |text| {
        let legacy = [charset("shift_jis")];
        on_iri(text, |iri| iri.match_key_with(MatchKeyOptions::new().legacy(&legacy).fold_case(true)));
    }),
];

/// The best time in seconds, and the peak of memory in bytes.
fn cost(operation: fn(&str), text: &str, runs: usize) -> (f64, f64) {
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    let time = |_| {
        let start = Instant::now();
        operation(black_box(text));
        start.elapsed().as_secs_f64()
    };
    ((0..runs).map(time).fold(f64::INFINITY, f64::min), (PEAK.load(Relaxed) - before) as f64)
}

/// The greatest value, and the shape that gave it.
#[derive(Default)]
struct Worst(f64, String);

fn main() {
    // glibc reuses small blocks but maps each large one afresh, and so only those would pay for page faults.
    // SAFETY: no other thread runs, and both settings are plain numbers.
    unsafe {
        libc::mallopt(libc::M_MMAP_MAX, 0);
        libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
    }
    let only = std::env::args().nth(1).unwrap_or_default();
    let large_len = std::env::args().nth(2).map_or(4_000_000, |len| len.parse().expect("a number of bytes"));
    println!("| Operation | Time, ratio | Memory, ratio | Time at {large_len} bytes, ms | Memory, MB |");
    println!("|---|---|---|---|---|");
    for (name, operation) in OPERATIONS.iter().copied().filter(|(name, _)| name.contains(&only)) {
        let mut worst: [Worst; 4] = Default::default();
        for (head, unit) in HEADS.into_iter().flat_map(|head| UNITS.split('|').map(move |unit| (head, unit)))
        {
            let [small, large] =
                [large_len / 10, large_len].map(|len| format!("{head}{}", unit.repeat(len / unit.len())));
            let measure = |runs| (cost(operation, &small, runs), cost(operation, &large, runs));
            // A high ratio is mostly noise, so it is measured again, and better.
            let (small, large) = Some(measure(1))
                .filter(|(small, large)| large.0 < 12.0 * small.0)
                .unwrap_or_else(|| measure(5));
            // Below a tenth of a millisecond, or a few pages, a ratio tells of caches and not of growth.
            let figures =
                [large.0 / small.0.max(1e-4), large.1 / small.1.max(16384.0), large.0 * 1e3, large.1 / 1e6];
            for (worst, figure) in worst.iter_mut().zip(figures).filter(|(worst, figure)| *figure > worst.0) {
                *worst = Worst(figure, format!("{head}{}…", unit.escape_default()));
            }
        }
        println!(
            "| {name} | {} |",
            worst.map(|Worst(figure, shape)| format!("{figure:.1} `{shape}`")).join(" | ")
        );
    }
}
