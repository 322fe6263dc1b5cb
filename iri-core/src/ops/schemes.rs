//! What is known of particular schemes.

/// Those whose hosts are DNS names, with their default ports.
const DNS_SCHEMES: [(&str, u16); 5] = [("https", 443), ("http", 80), ("wss", 443), ("ws", 80), ("ftp", 21)];

/// The default port, if `scheme` is a DNS scheme.
#[inline]
pub(crate) fn default_port(scheme: Option<&str>) -> Option<u16> {
    let scheme = scheme?;
    DNS_SCHEMES.iter().find(|(name, _)| scheme.eq_ignore_ascii_case(name)).map(|&(_, port)| port)
}

#[inline]
pub(crate) fn is_dns(scheme: Option<&str>) -> bool {
    default_port(scheme).is_some()
}

#[inline]
pub(crate) fn is_named(scheme: Option<&str>, name: &str) -> bool {
    scheme.is_some_and(|scheme| scheme.eq_ignore_ascii_case(name))
}

/// The namespace of a URN's path, if it is well-formed (RFC 8141), and what follows its colon.
pub(crate) fn urn_parts(path: &str) -> Option<(&str, &str)> {
    path.split_once(':').filter(|(namespace, _)| {
        matches!(namespace.len(), 2..=32)
            && namespace.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
            && namespace.trim_matches('-') == *namespace
    })
}

pub(crate) fn is_uuid(text: &str) -> bool {
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && text.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-')
}

/// The domain names in a list of mail addresses, as written. A literal in escaped brackets is none.
pub(crate) fn mail_domains(addresses: &str) -> impl Iterator<Item = &str> {
    let domains = addresses.split(',').filter_map(|address| Some(address.rsplit_once('@')?.1));
    domains.filter(|domain| !matches!(domain.as_bytes(), [] | [b'%', b'5', b'B' | b'b', ..]))
}
