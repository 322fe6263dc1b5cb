//! Sequences of C calls in which handles are their own sources, and text points into them.

#![no_main]

use std::cell::Cell;
use std::ffi::c_char;
use std::ptr::{null, null_mut};

use iri::*;

const LABELS: [*const c_char; 6] = [
    null(),
    null(),
    c"shift_jis".as_ptr(),
    c"utf-16le".as_ptr(),
    c"Latn".as_ptr(),
    c"iso-2022-jp,ascii".as_ptr(),
];

struct State {
    refs: [Cell<*mut iri_ref>; 4],
    buf: *mut iri_buf,
    report: *mut iri_report,
}

/// # Safety
/// `text` is absent, or good.
unsafe fn copied(text: iri_str) -> Vec<u8> {
    // SAFETY: the caller's promise. Both kinds of handle put a NUL after their text.
    unsafe {
        if text.ptr.is_null() {
            return Vec::new();
        }
        assert_eq!(*text.ptr.add(text.len), 0);
        std::slice::from_raw_parts(text.ptr.cast(), text.len).to_vec()
    }
}

impl State {
    /// # Safety
    /// The handles are live or NULL.
    unsafe fn texts(&self) -> Vec<Vec<u8>> {
        // SAFETY: the caller's promise.
        unsafe {
            self.refs
                .iter()
                .map(|handle| iri_text(handle.get()))
                .chain([iri_buf_text(self.buf)])
                .map(|text| copied(text))
                .collect()
        }
    }

    /// # Safety
    /// The handles are live or NULL.
    unsafe fn call(
        &self,
        [function, handles, source, flag]: [u8; 4],
        given: &[u8],
        e: *mut iri_error,
    ) -> iri_status {
        let places = [0, 2, 4].map(|shift| &self.refs[usize::from(handles >> shift & 3)]);
        let [out, a, b] = places.map(Cell::get);
        let (buf, part, label) =
            (self.buf, u32::from(source >> 4) % 12, LABELS[usize::from(flag >> 5) % LABELS.len()]);
        let (flags, rule) = (
            1u32 << (flag & 31),
            match flag % 11 {
                9 => IRI_RULE_ANY,
                10 => IRI_RULE_BYTES,
                rule => rule.into(),
            },
        );
        // SAFETY: the caller's promise, and each text is good when its call starts.
        unsafe {
            let iri_str { ptr, len } = match source & 3 {
                0 => iri_get(a, u32::from(source >> 2 & 7)),
                1 if source & 4 == 0 => iri_text(a),
                1 => iri_buf_text(buf),
                _ => iri_str { ptr: given.as_ptr().cast(), len: given.len() },
            };
            let (mut array, base) = (vec![0; usize::from(handles)], iri_text(b));
            let (to, size) = (array.as_mut_ptr(), array.len());
            match function % 59 {
                0 => iri_parse(out, ptr, len, rule, e),
                1 => iri_parse_charset(out, ptr, len, rule, label, e),
                2 => iri_copy(out, a, e),
                3 => iri_to_uri(out, a, flags, label, e),
                4 => iri_to_iri(out, a, flags, e),
                5 => iri_resolve(out, a, b, e),
                6 => iri_relativize(out, a, b, flags, e),
                7 => iri_normalize(out, a, flags, e),
                8 => iri_set(out, part, ptr, len, e),
                9 => iri_append_segment(out, ptr, len, e),
                10 => iri_remove_segment(out, flag.into(), e),
                11 => iri_append_query(out, ptr, len, ptr, len, e),
                12 => iri_remove_query(out, ptr, len, flags, e),
                13 => iri_sort_query(out, e),
                14 => iri_repair(out, ptr, len, flags, label, e),
                15 => iri_from_path(out, ptr, len, flags, label, e),
                16 => iri_from_xml(out, ptr, len, flags, label, e),
                17 => iri_match_key(out, a, flags, label, e),
                18 => iri_encode(buf, ptr, len, IRI_PLACE_USERINFO + part, flags, e),
                19 => iri_decode(buf, ptr, len, flags, e),
                20 => iri_to_path(buf, a, flags, label, e),
                21 => iri_to_xml(buf, a, label, e),
                22 => iri_display(buf, a, flags, label, e),
                23 => iri_domain_to_ascii(buf, ptr, len, flags, e),
                24 => iri_domain_to_unicode(buf, ptr, len, flags, e),
                25 => iri_part_to_uri(buf, a, part, flags, label, e),
                26 => iri_lint(self.report, ptr, len, e),
                27 => iri_repair_changes(self.report, ptr, len, flags, label, e),
                28 => iri_find(&mut iri_text(null()), ptr, len, &mut usize::from(handles), flags, label, e),
                29 => iri_resolve_with(out, a, b, flags, e),
                30 => iri_is_under(&mut false, a, b, e),
                31 => iri_validate_domain(ptr, len, flags, e),
                32 => iri_resolve_text(to, size, null_mut(), base.ptr, base.len, ptr, len, rule, flags, e),
                33 => iri_relativize_text(to, size, null_mut(), base.ptr, base.len, ptr, len, rule, flags, e),
                34 => iri_normalize_text(to, size, null_mut(), ptr, len, rule, flags, e),
                35 => iri_encode_text(to, size, null_mut(), ptr, len, IRI_PLACE_USERINFO + part, flags, e),
                36 => iri_decode_text(to, size, null_mut(), ptr, len, flags, e),
                37 => iri_from_turtle(out, ptr, len, flags, e),
                38 => iri_from_web(out, ptr, len, base.ptr, base.len, label, e),
                39 => iri_from_web_href(buf, ptr, len, base.ptr, base.len, label, e),
                40 => iri_set_query(out, ptr, len, base.ptr, base.len, e),
                41 => iri_keep_query(out, &iri_str { ptr, len }, 1, &base, usize::from(flag & 1), e),
                42 => {
                    let (mut cursor, mut value) = (usize::from(handles >> 6), base);
                    while iri_next_query_value(&mut value, a, ptr, len, &mut cursor, flags) {}
                    IRI_OK
                }
                43 => iri_origin(buf, a, e),
                44 => iri_is_same_origin(&mut false, a, b, e),
                45 => iri_effective_port(&mut 0, a, e),
                46 => [iri_domain, iri_suffix, iri_subdomain][part as usize % 3](buf, a, flags, e),
                47 => iri_domain_to_registrable(buf, ptr, len, flags, e),
                50 => {
                    _ = (iri_namespace(a), iri_local_name(b));
                    iri_replace_prefix(out, &base, &iri_str { ptr, len }, 1, e)
                }
                51 => iri_to_uri_text(to, size, null_mut(), ptr, len, rule, flags, e),
                52 => iri_escape_text(to, size, null_mut(), ptr, len.max(iri_scheme_len(ptr, len)), label, e),
                53 => iri_is_under_text(&mut false, ptr, len, base.ptr, base.len, rule, e),
                58 => {
                    iri_move_text(to, size, null_mut(), base.ptr, base.len, c"s:/".as_ptr(), 3, ptr, len, e)
                }
                54 => iri_suffix_list_suffix(buf, null(), ptr, len, flags, e),
                55 => {
                    places[0].set(iri_compact(out));
                    IRI_OK
                }
                56 if !out.is_null() => {
                    let mut new = out;
                    let status = iri_resolve_new(&mut new, a, b, e);
                    if status == IRI_OK {
                        iri_free(places[0].replace(new));
                    }
                    status
                }
                57 => {
                    let mut view = iri_view_of(a);
                    iri_view_parse(&mut view, ptr, len, rule, null_mut());
                    iri_resolve(out, b, iri_view_handle(&view), e)
                }
                48 => {
                    let variables = iri_variables_new();
                    iri_variables_set_list(
                        variables,
                        base.ptr,
                        base.len,
                        [base, iri_str { ptr, len }].as_ptr(),
                        2,
                        e,
                    );
                    let status = iri_expand(buf, ptr, len, variables, flags, e);
                    iri_variables_free(variables);
                    status
                }
                _ => {
                    let mut parts = std::mem::zeroed();
                    match iri_split(&mut parts, ptr, len, rule, e) {
                        IRI_OK => {
                            let (mut cursor, mut pair) = (usize::from(handles >> 6), std::mem::zeroed());
                            while iri_parts_next_query_pair(&mut pair, &parts, &mut cursor)
                                && iri_parts_next_segment(&mut pair.key, &parts, &mut cursor)
                            {
                            }
                            while iri_parts_previous_query_pair(&mut pair, &parts, &mut cursor)
                                && iri_parts_previous_segment(&mut pair.key, &parts, &mut cursor)
                            {
                            }
                            assert_eq!(
                                iri_parts_host_address(null_mut(), &parts) == 16,
                                iri_parts_host_kind(&parts) == IRI_HOST_KIND_IPV6
                            );
                            iri_build_text(to, size, null_mut(), &parts, rule, e);
                            iri_build(out, &parts, e)
                        }
                        status => status,
                    }
                }
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let state = State {
        refs: [iri_new(), iri_new(), iri_new(), null_mut()].map(Cell::new),
        buf: iri_buf_new(),
        report: iri_report_new(),
    };
    // SAFETY: the handles live until they are freed at the end, and each buffer has the size that is given.
    unsafe {
        // A call can make a text several times as long, so their number is bounded.
        for (&choices, given) in
            data.split(|&byte| byte == b'\n').filter_map(<[u8]>::split_first_chunk).take(6)
        {
            let (before, mut error) = (state.texts(), iri_error::default());
            let status = state.call(choices, given, &mut error);
            let after = state.texts();
            assert!(
                status == error.status && status != IRI_ERR_INTERNAL && (status == IRI_OK || before == after)
            );
            for text in &after[..3] {
                let rule = IRI_RULE_IRI_REFERENCE | IRI_ALLOW_BIDI_FORMATTING;
                assert_eq!(iri_validate(text.as_ptr().cast(), text.len(), rule, null_mut()), IRI_OK);
            }
            let mut message = vec![0; given.len()];
            assert!(iri_error_format(message.as_mut_ptr(), message.len(), &error) < 256);
            assert!(iri_report_format(message.as_mut_ptr(), message.len(), state.report, 0) < 256);
        }
        state.refs.into_iter().for_each(|handle| iri_free(handle.get()));
        iri_buf_free(state.buf);
        iri_report_free(state.report);
    }
});
