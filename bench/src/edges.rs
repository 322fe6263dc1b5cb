//! Texts at which a masked load could be slow: empty ones, and those that end where their page does.

use std::ptr::null_mut;

use crate::c_libraries::Libraries;
use crate::contest::{Contest, Heat};
use crate::contests::{checked, leaked};
use crate::corpora::Items;

const PAGE: usize = 4096;

/// Few enough that the CPU keeps all their pages in its cache of addresses.
const TEXTS: usize = 32;
const CALLS: usize = 16_000;

pub fn all(web: Items, c: Libraries) -> [Heat<'static>; 2] {
    let at_page_ends = Vec::from_iter(web.iter().filter(|text| text.len() < 64).take(TEXTS).map(at_page_end));
    [("empty", vec![""]), ("at a page's end", at_page_ends)].map(|(name, texts)| {
        Contest::new("C: iri_validate", name, leaked(texts.into_iter().cycle().take(CALLS)))
            .peer("oxiri", |text| oxiri::IriRef::parse(checked(text)))
            .ours(move |text| c.validate(text))
    })
}

/// A copy that a page follows which nothing has touched.
fn at_page_end(text: &&str) -> &'static str {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: the mapping is new, is checked, and is never freed.
    let page = unsafe {
        let pages = libc::mmap(null_mut(), 2 * PAGE, access, kind, -1, 0);
        assert_ne!(pages, libc::MAP_FAILED);
        std::slice::from_raw_parts_mut(pages.cast::<u8>(), PAGE)
    };
    let copy = &mut page[PAGE - text.len()..];
    copy.copy_from_slice(text.as_bytes());
    str::from_utf8(copy).unwrap()
}
