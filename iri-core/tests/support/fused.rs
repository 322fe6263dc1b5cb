//! The kernels behind `iri_split`, without C. The tier tests and the fuzzer use it.

use super::{ByteParts, Found, Rule, SplitCaller};

#[derive(Clone, Copy)]
struct Compared<'a>(Option<&'a ByteParts<'a>>);

/// The address and length of each component.
fn places(parts: &ByteParts<'_>) -> [Option<*const [u8]>; 7] {
    let ByteParts { scheme, userinfo, host, port, path, query, fragment } = *parts;
    [scheme, userinfo, host, port, Some(path), query, fragment].map(|part| part.map(core::ptr::from_ref))
}

impl SplitCaller for Compared<'_> {
    type Status = bool;

    fn needs_scheme(rule: u32) -> bool {
        rule == Rule::Iri as u32
    }

    fn accept(self, found: Found<'_>) -> bool {
        self.0.map(places) == Some(places(&found.parts()))
    }

    fn split_otherwise(self, _: &[u8], _: u32) -> bool {
        true
    }
}

/// Whether the kernels leave `bytes` to the general route, or find the same slices as it does.
pub(crate) fn splits_as_the_parser_does(bytes: &[u8]) -> bool {
    [Rule::Iri, Rule::IriReference]
        .into_iter()
        .all(|rule| Compared(ByteParts::split(bytes, rule).ok().as_ref()).split(bytes, rule as u32))
}
