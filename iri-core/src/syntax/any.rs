//! The rule `any`: splitting at the delimiters, whatever stands between them (RFC 3986 appendix B).

use super::layout::Layout;
use super::scalar::scheme_end;

pub(super) fn split(text: &str) -> Layout {
    let query_end = text.find('#').unwrap_or(text.len());
    let path_end = text[..query_end].find('?').unwrap_or(query_end);
    let scheme_end = scheme_end(text.as_bytes());
    let Some(rest) = text[scheme_end..path_end].strip_prefix("//") else {
        return Layout::new([scheme_end, scheme_end, scheme_end, scheme_end, path_end, query_end]);
    };
    let (start, authority) = (scheme_end + 2, &rest[..rest.find('/').unwrap_or(rest.len())]);
    let host_start = authority.rfind('@').map_or(0, |at| at + 1);
    let host_end = host_start + host_len(&authority[host_start..]);
    Layout::new([
        scheme_end,
        start + host_start,
        start + host_end,
        start + authority.len(),
        path_end,
        query_end,
    ])
}

/// A port is all digits or nothing, after a colon outside brackets.
fn host_len(host_and_port: &str) -> usize {
    let host = host_and_port.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix(':');
    host.filter(|host| host.rfind('[') <= host.rfind(']')).unwrap_or(host_and_port).len()
}
