//! The charset that a page declares.

use encoding_rs::{Encoding, X_USER_DEFINED};

use super::tags;
use crate::fault::Outcome;
use crate::formats::markup::MarkupCharset;

/// By the first `meta` that names a known charset, among the bytes that browsers look at first, or else before
/// the body. Failing that, by an XML declaration.
pub(super) fn declared_charset(page: &[u8]) -> Option<Outcome<MarkupCharset>> {
    const PRESCAN_LEN: usize = 1024;
    charset_in(&page[..page.len().min(PRESCAN_LEN)], false)
        .or_else(|| charset_in(page, true))
        .or_else(|| labelled(xml_label(page)?))
}

fn labelled(label: &[u8]) -> Option<Outcome<MarkupCharset>> {
    let is_user_defined = Encoding::for_label(label) == Some(X_USER_DEFINED);
    MarkupCharset::labelled(if is_user_defined { b"windows-1252" } else { label })
}

fn xml_label(page: &[u8]) -> Option<&[u8]> {
    let declaration = page.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let after_name = &declaration[memchr::memmem::find(declaration, b"encoding")? + "encoding".len()..];
    match after_name.trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start() {
        [quote @ (b'"' | b'\''), rest @ ..] => Some(&rest[..memchr::memchr(*quote, rest)?]),
        _ => None,
    }
}

fn charset_in(page: &[u8], ends_at_body: bool) -> Option<Outcome<MarkupCharset>> {
    let mut charset = None;
    _ = tags::for_each(page, &mut |tag| {
        if tag.name == b"meta" {
            let value = |name| tag.attribute(page, name).map(|attribute| &page[attribute.value.clone()]);
            let is_type = value(b"http-equiv").is_some_and(|name| name.eq_ignore_ascii_case(b"content-type"));
            charset = value(b"charset")
                .or_else(|| charset_parameter(value(b"content").filter(|_| is_type)?))
                .and_then(labelled);
        }
        Ok(charset.is_none() && !(ends_at_body && tag.name == b"body"))
    });
    charset
}

fn charset_parameter(content: &[u8]) -> Option<&[u8]> {
    let name = content.windows("charset".len()).position(|word| word.eq_ignore_ascii_case(b"charset"))?;
    let value = content[name + "charset".len()..].trim_ascii_start().strip_prefix(b"=")?;
    value.split(|byte| byte.is_ascii_whitespace() || b"\"';".contains(byte)).find(|label| !label.is_empty())
}
