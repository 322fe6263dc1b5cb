//! What is known of particular schemes.

use crate::syntax::parts::Parts;

/// Those whose hosts are DNS names, with their default ports.
const DNS_SCHEMES: [(&str, u16); 5] = [("https", 443), ("http", 80), ("wss", 443), ("ws", 80), ("ftp", 21)];

const OTHER_PORTS: [(&str, u16); 25] = [
    ("amqp", 5672),
    ("amqps", 5671),
    ("coap", 5683),
    ("coaps", 5684),
    ("ftps", 990),
    ("git", 9418),
    ("gopher", 70),
    ("imap", 143),
    ("imaps", 993),
    ("ipp", 631),
    ("ipps", 631),
    ("ldap", 389),
    ("ldaps", 636),
    ("mqtt", 1883),
    ("nfs", 2049),
    ("nntp", 119),
    ("pop", 110),
    ("redis", 6379),
    ("rsync", 873),
    ("rtsp", 554),
    ("sftp", 22),
    ("smtp", 25),
    ("snmp", 161),
    ("ssh", 22),
    ("telnet", 23),
];

pub(crate) fn default_port(scheme: Option<&str>) -> Option<u16> {
    DNS_SCHEMES.iter().chain(&OTHER_PORTS).find(|(name, _)| is_named(scheme, name)).map(|&(_, port)| port)
}

#[inline]
pub(crate) fn is_dns(scheme: Option<&str>) -> bool {
    DNS_SCHEMES.iter().any(|(name, _)| is_named(scheme, name))
}

#[inline]
pub(crate) fn is_named(scheme: Option<&str>, name: &str) -> bool {
    scheme.is_some_and(|scheme| scheme.eq_ignore_ascii_case(name))
}

/// Whether the path is a list of mail addresses.
#[inline]
pub(crate) fn is_mailto(parts: &Parts<'_>) -> bool {
    parts.host.is_none() && is_named(parts.scheme, "mailto")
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

/// Those in the headers of a `mailto:` that name recipients. There, an address may end in an escaped `>`.
#[cfg(feature = "lint")]
pub(crate) fn recipient_domains<'t>(parts: &Parts<'t>) -> impl Iterator<Item = &'t str> + use<'t> {
    let names_recipients = |key: &str| ["to", "cc", "bcc"].iter().any(|name| key.eq_ignore_ascii_case(name));
    let lists =
        parts.query_pairs().filter(move |pair| names_recipients(pair.key)).filter_map(|pair| pair.value);
    lists
        .flat_map(mail_domains)
        .map(|domain| ["%3E", "%3e"].iter().find_map(|end| domain.strip_suffix(end)).unwrap_or(domain))
}
