//! What allocates and what does not, in Rust and through the C interface, and what happens when memory runs out.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::ptr::{null, null_mut};

use iri::*;
use iri_core::{IriRef, Level, Rule, ToIriOptions, ToUriOptions};

thread_local! {
    static COUNT: Cell<usize> = const { Cell::new(0) };
    /// How many more large allocations succeed.
    static LARGE_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Anything above this grows with the input.
const LARGE: usize = 32 << 10;

struct Metered;

// SAFETY: it passes each call to `System`, or fails it. The default `realloc` goes through `alloc`.
unsafe impl GlobalAlloc for Metered {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        COUNT.set(COUNT.get() + 1);
        if layout.size() > LARGE && LARGE_LEFT.replace(LARGE_LEFT.get().saturating_sub(1)) == 0 {
            return null_mut();
        }
        // SAFETY: the caller's promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Metered = Metered;

fn allocations(run: impl FnOnce()) -> usize {
    let before = COUNT.get();
    run();
    COUNT.get() - before
}

const TEXTS: [&str; 7] = [
    "https://例え.jp/résumé?q=猫#f",
    "HTTP://u:p@[::1]:80/a/./b/../%7e%c3%a9%FF",
    "../../a%20b/c",
    "",
    "s:/.//a%2F",
    "http://example.org/a/very/long/path/that/does/not/fit/in/one/block/of/sixty-four/bytes/–/at/all",
    "#é",
];

#[test]
fn validating_splitting_walking_and_finding_allocate_nothing() {
    let count = allocations(|| {
        for text in TEXTS.into_iter().chain(["http://a b", "//[::x]"]) {
            assert_eq!(
                iri_core::validate(text, Rule::IriReference).is_ok(),
                iri_core::split(text, Rule::IriReference).is_ok()
            );
            let walked = IriRef::parse(text).map(|iri| {
                iri.segments().flat_map(iri_core::decoded_bytes).count() + iri.query_pairs().count()
            });
            std::hint::black_box((walked.ok(), iri_core::find(text).count()));
            // SAFETY: the text is a slice, and zeros are valid `iri_parts`.
            unsafe {
                let (ptr, len) = (text.as_ptr().cast(), text.len());
                let status = iri_split(&mut std::mem::zeroed(), ptr, len, IRI_RULE_IRI_REFERENCE, null_mut());
                assert_eq!(status, iri_validate(ptr, len, IRI_RULE_IRI_REFERENCE, &mut iri_error::default()));
            }
        }
    });
    assert_eq!(count, 0);
}

#[test]
fn matching_allocates_nothing() {
    let route = iri_core::Route::parse("{s}://{h}.jp/{a}é{+b}?q={q}{&r*}{#f}").unwrap();
    let count = allocations(|| {
        let found = TEXTS.iter().filter_map(|text| route.matches::<7>(text));
        let items = found.flat_map(|values| route.variables().iter().zip(values));
        assert_eq!(
            items.filter_map(|(variable, value)| Some(variable.items(value?).count())).sum::<usize>(),
            6
        );
    });
    assert_eq!(count, 0);
}

#[test]
fn calls_without_handles_allocate_nothing() {
    let (mut array, e) = ([0; 100], null_mut());
    let (out, size) = (array.as_mut_ptr(), array.len());
    let texts = TEXTS
        .into_iter()
        .map(str::as_bytes)
        .chain([&b"a b/../%"[..], b"s:/\xE9/../\x80"])
        .map(|text| (text.as_ptr().cast(), text.len()));
    // SAFETY: each text is a slice, and `out` has `size` bytes.
    let count = allocations(|| unsafe {
        for ((base, base_len), (text, len)) in
            texts.clone().flat_map(|base| texts.clone().map(move |text| (base, text)))
        {
            for rule in [IRI_RULE_IRI_REFERENCE, IRI_RULE_ANY, IRI_RULE_BYTES] {
                let mut parts = std::mem::zeroed();
                iri_split(&mut parts, text, len, rule, e);
                iri_build_text(out, size, null_mut(), &parts, rule, e);
                iri_to_uri_text(out, size, null_mut(), text, len, rule, 0, e);
                iri_is_under_text(&mut false, text, len, base, base_len, rule, e);
                iri_resolve_text(
                    out,
                    size,
                    null_mut(),
                    base,
                    base_len,
                    text,
                    len,
                    rule,
                    IRI_RELATIVE_BASE,
                    e,
                );
                iri_relativize_text(out, size, null_mut(), base, base_len, text, len, rule, 0, e);
                iri_relativize_text(
                    out,
                    size,
                    null_mut(),
                    base,
                    base_len,
                    text,
                    len,
                    rule,
                    IRI_RELATIVE_BASE,
                    e,
                );
                iri_normalize_text(out, size, null_mut(), text, len, rule, IRI_AS_URI, e);
            }
            iri_encode_text(out, size, null_mut(), text, len, IRI_PLACE_SEGMENT, 0, e);
            iri_decode_text(out, size, null_mut(), text, len, 0, e);
            iri_decode_text(out, size, null_mut(), text, len, IRI_LENIENT, e);
            iri_escape_text(out, size, null_mut(), text, len, c"/".as_ptr(), e);
            iri_scheme_len(text, len);
        }
        let ascii_host = b"http://h/\xE9";
        assert_eq!(
            iri_to_uri_text(
                out,
                size,
                null_mut(),
                ascii_host.as_ptr().cast(),
                10,
                IRI_RULE_BYTES,
                IRI_HOST_AUTO,
                e
            ),
            IRI_OK
        );
        assert_eq!(iri_validate_domain(c"www.Bücher.example".as_ptr(), 19, 0, e), IRI_OK);
        let [from, to, link] = [c"http://old/a", c"https://new", c"HTTP://OLD:80/%61/b c"].map(CStr::as_ptr);
        assert_eq!(iri_move_text(out, size, null_mut(), from, 12, to, 11, link, 21, e), IRI_OK);
        assert_eq!(CStr::from_ptr(out), c"https://new/b c");
    });
    assert_eq!(count, 0);
}

#[test]
fn comparing_normal_forms_allocates_nothing() {
    for text in TEXTS {
        let normal = IriRef::parse(text).unwrap().normalize().unwrap().into_owned();
        let compare = |level| {
            assert!(normal.compare(&normal, level).unwrap().is_eq());
            normal.hash_at(level, &mut std::hash::DefaultHasher::new()).unwrap();
        };
        assert_eq!(
            allocations(|| [Level::String, Level::Syntax].into_iter().for_each(compare)),
            0,
            "{normal}"
        );
    }
}

#[test]
fn a_warm_loop_allocates_nothing_in_rust() {
    let (base, mut out) = (iri_core::Iri::parse("http://h/a/b/c").unwrap(), IriRef::new());
    let mut pass = || {
        for iri in TEXTS.map(|text| IriRef::parse(text).unwrap()) {
            iri.to_uri_into(ToUriOptions::new(), &mut out).unwrap();
            iri.to_iri_into(ToIriOptions::new(), &mut out).unwrap();
            iri.normalize_into(Level::Syntax, &mut out).unwrap();
            base.resolve_into(iri, &mut out).unwrap();
        }
    };
    assert_ne!(allocations(&mut pass), 0);
    assert_eq!(allocations(&mut pass), 0);
}

#[test]
fn a_warm_loop_allocates_nothing_in_c() {
    let [base, input, out] = [(); 3].map(|()| iri_new());
    // SAFETY: the handles live until they are freed, and each text is a slice.
    unsafe {
        let parse = |out, text: &str| {
            iri_parse(out, text.as_ptr().cast(), text.len(), IRI_RULE_IRI_REFERENCE, null_mut())
        };
        parse(base, "http://h/a/b/c");
        let pass = || {
            for text in TEXTS {
                let statuses = [
                    parse(input, text),
                    iri_to_uri(out, input, 0, null(), null_mut()),
                    iri_to_iri(out, out, 0, null_mut()),
                    iri_resolve(out, base, input, null_mut()),
                    iri_normalize(input, input, 0, null_mut()),
                ];
                assert_eq!(statuses, [IRI_OK; 5]);
            }
        };
        assert_ne!(allocations(pass), 0);
        assert_eq!(allocations(pass), 0);
        [base, input, out].into_iter().for_each(|handle| iri_free(handle));
    }
}

#[test]
fn a_shrunk_handle_keeps_its_text_and_no_spare() {
    let handle = iri_new();
    // SAFETY: the handle lives until it is freed.
    unsafe {
        let parse = || assert_eq!(iri_parse(handle, c"s:a".as_ptr(), 3, IRI_RULE_IRI, null_mut()), IRI_OK);
        parse();
        assert_eq!(allocations(parse), 0);
        iri_shrink_to_fit(handle);
        assert_eq!(CStr::from_ptr(iri_text(handle).ptr), c"s:a");
        assert_eq!(allocations(parse), 2);
        iri_free(handle);
    }
}

/// # Safety
/// `out` is live.
unsafe fn parse_to(out: *mut iri_ref, text: &str) {
    // SAFETY: the caller's promise, and the text is a slice.
    let status =
        unsafe { iri_parse(out, text.as_ptr().cast(), text.len(), IRI_RULE_IRI_REFERENCE, null_mut()) };
    assert_eq!(status, IRI_OK);
}

#[test]
fn one_pass_of_two_texts_or_more_warms_a_handle_whatever_their_order() {
    let texts = [1, 200, 3000].map(|len| "a".repeat(len));
    for count in [2, 3] {
        for order in 0..3usize.pow(count) {
            let [input, out] = [(); 2].map(|()| iri_new());
            // SAFETY: the handles live until they are freed.
            unsafe {
                let pass = || {
                    for place in 0..count {
                        parse_to(input, &texts[order / 3usize.pow(place) % 3]);
                        assert_eq!(iri_normalize(out, input, 0, null_mut()), IRI_OK);
                    }
                };
                pass();
                assert_eq!(allocations(pass), 0, "order {order} of {count}");
                [input, out].into_iter().for_each(|handle| iri_free(handle));
            }
        }
    }
}

#[test]
fn a_value_that_is_only_kept_takes_one_allocation_and_a_view_none() {
    let (base, link) = ("http://h/a/b", "../c%20d#f");
    // SAFETY: zeros are a view, each text is a slice, and the handles live until they are freed.
    unsafe {
        let [mut base_view, mut link_view] = [std::mem::zeroed(); 2];
        let count = allocations(|| {
            for (view, text) in [(&mut base_view, base), (&mut link_view, link)] {
                iri_view_parse(view, text.as_ptr().cast(), text.len(), IRI_RULE_IRI_REFERENCE, null_mut());
            }
            let mut kept = null_mut();
            iri_resolve_new(&mut kept, iri_view_handle(&base_view), iri_view_handle(&link_view), null_mut());
            iri_normalize(kept, kept, 0, null_mut());
            iri_set(kept, IRI_PART_FRAGMENT, null(), 0, null_mut());
            kept = iri_compact(kept);
            assert_eq!(CStr::from_ptr(iri_text(kept).ptr), c"http://h/c%20d");
            iri_free(kept);
        });
        assert_eq!(count, 1);
        let written_once = || {
            let handle = iri_new();
            parse_to(handle, link);
            iri_free(handle);
        };
        assert_eq!(allocations(written_once), 2);
    }
}

#[test]
fn keeping_a_value_without_memory_loses_nothing() {
    let (text, handle) = (format!("s:/{}", "a".repeat(2 * LARGE)), iri_new());
    // SAFETY: the handle lives until it is freed.
    unsafe {
        parse_to(handle, &text);
        let mut kept = null_mut();
        LARGE_LEFT.set(0);
        let outcome = (
            iri_clone(handle),
            iri_compact(handle),
            iri_resolve_new(&mut kept, handle, iri_empty(), null_mut()),
        );
        LARGE_LEFT.set(usize::MAX);
        assert_eq!((outcome, kept), ((null_mut(), handle, IRI_ERR_NO_MEMORY), null_mut()));
        assert_eq!(iri_text(handle).len, text.len());
        iri_free(handle);
    }
}

/// Fails each large allocation of each call in turn. One that is not fallible aborts the test.
#[test]
fn running_out_of_memory_is_a_status_and_leaves_the_handle_whole() {
    type Call = unsafe fn(
        *mut iri_ref,
        *mut iri_buf,
        *mut iri_report,
        *const iri_ref,
        (*const c_char, usize),
    ) -> iri_status;
    // SAFETY: each gets live handles, and a text that is a slice.
    let calls: [Call; 24] = unsafe {
        [
            |out, _, _, _, (ptr, len)| iri_parse(out, ptr, len, IRI_RULE_LEIRI, null_mut()),
            |out, _, _, _, (ptr, len)| {
                iri_parse_charset(out, ptr, len, IRI_RULE_LEIRI, c"utf-8".as_ptr(), null_mut())
            },
            |out, _, _, big, _| iri_copy(out, big, null_mut()),
            |out, _, _, big, _| iri_to_uri(out, big, 0, c"latin1".as_ptr(), null_mut()),
            |out, _, _, big, _| iri_to_iri(out, big, 0, null_mut()),
            |out, _, _, big, _| iri_resolve(out, big, big, null_mut()),
            |out, _, _, big, _| iri_relativize(out, big, big, 0, null_mut()),
            |out, _, _, big, _| iri_normalize(out, big, IRI_LEVEL_SCHEME, null_mut()),
            |_, _, _, big, _| iri_compare(&mut 0, big, big, 0, null_mut()),
            |out, _, _, _, (ptr, len)| iri_set(out, IRI_PART_PATH, ptr, len, null_mut()),
            |out, _, _, _, (ptr, len)| iri_append_query(out, ptr, len, ptr, len, null_mut()),
            |_, _, _, big, _| iri_sort_query(big.cast_mut(), null_mut()),
            |out, _, _, _, (ptr, len)| iri_repair(out, ptr, len, IRI_REPAIR_TYPED, null(), null_mut()),
            |out, _, _, _, (ptr, len)| iri_from_path(out, ptr, len, 0, c"latin1".as_ptr(), null_mut()),
            |out, _, _, _, (ptr, len)| iri_from_xml(out, ptr, len, IRI_LENIENT, null(), null_mut()),
            |out, _, _, big, _| iri_match_key(out, big, IRI_FOLD_CASE, c"latin1".as_ptr(), null_mut()),
            |_, buf, _, _, (ptr, len)| iri_encode(buf, ptr, len, IRI_PLACE_SEGMENT, 0, null_mut()),
            |_, buf, _, _, (ptr, len)| iri_decode(buf, ptr, len, 0, null_mut()),
            |_, buf, _, _, (ptr, len)| iri_text_to_uri(buf, ptr, len, null_mut()),
            |_, buf, _, big, _| iri_to_xml(buf, big, null(), null_mut()),
            |_, buf, _, big, _| iri_to_charset(buf, big, c"utf-16le".as_ptr(), null_mut()),
            |_, buf, _, big, _| iri_display(buf, big, 0, null(), null_mut()),
            |_, _, report, _, (ptr, len)| iri_lint(report, ptr, len, null_mut()),
            |_, _, report, _, (ptr, len)| {
                iri_repair_changes(report, ptr, len, IRI_REPAIR_TYPED, null(), null_mut())
            },
        ]
    };
    let [host, path, query] = ["%41é", "/É%41Ａ/./%FF", "é=%41&"].map(|piece| piece.repeat(6000));
    let text = format!("http://{host}{path}?{query}");
    let text = (text.as_ptr().cast(), text.len());
    for (index, call) in calls.into_iter().enumerate() {
        let succeeds_with = |allowed: &usize| {
            let (out, buf, report, big) = (iri_new(), iri_buf_new(), iri_report_new(), iri_new());
            // SAFETY: the handles live until they are freed, and each text is a slice.
            unsafe {
                assert_eq!(iri_parse(big, text.0, text.1, IRI_RULE_IRI, null_mut()), IRI_OK);
                assert_eq!(iri_parse(out, c"s:old".as_ptr(), 5, IRI_RULE_IRI, null_mut()), IRI_OK);
                // With no large spare, `big` must allocate when it is edited.
                let fresh = iri_new();
                LARGE_LEFT.set(1);
                assert_eq!(iri_copy(fresh, big, null_mut()), IRI_OK);
                LARGE_LEFT.set(*allowed);
                let status = call(out, buf, report, fresh, text);
                LARGE_LEFT.set(usize::MAX);
                if status != IRI_OK {
                    assert_eq!(status, IRI_ERR_NO_MEMORY, "call {index}");
                    assert_eq!((CStr::from_ptr(iri_text(out).ptr), iri_text(fresh).len), (c"s:old", text.1));
                    assert_eq!((iri_buf_text(buf).len, iri_report_count(report)), (0, 0));
                }
                [out, big, fresh].into_iter().for_each(|handle| iri_free(handle));
                iri_buf_free(buf);
                iri_report_free(report);
                status == IRI_OK
            }
        };
        assert!(matches!((0..200).find(succeeds_with), Some(1..)), "call {index}");
    }
}

/// The userinfo fills the buffer, so that it is the host that makes it grow.
#[test]
fn running_out_of_memory_within_a_domain_name_is_an_error() {
    for user_len in (LARGE..4 * LARGE).step_by(509) {
        let text = format!("http://{}@{}", "u".repeat(user_len), "é.".repeat(200));
        let (iri, mut out) = (IriRef::parse(&text).unwrap(), IriRef::new());
        out.ensure_capacity(text.len()).unwrap();
        LARGE_LEFT.set(0);
        let outcome = iri.to_uri_into(iri_core::ToUriHost::Auto, &mut out);
        LARGE_LEFT.set(usize::MAX);
        assert_eq!(outcome.unwrap_err().kind(), iri_core::ErrorKind::NoMemory);
    }
}
