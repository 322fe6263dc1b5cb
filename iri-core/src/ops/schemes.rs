//! The schemes whose hosts are DNS names.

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
