//! Which kind of machine an address reaches.

use core::fmt;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

/// Which kind of machine a host is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HostClass {
    /// This machine: `127.0.0.0/8`, `::1`, and `localhost` with the names under it.
    Loopback,
    /// RFC 1918, RFC 6598 and `fc00::/7`.
    Private,
    /// `169.254.0.0/16` and `fe80::/10`.
    LinkLocal,
    /// Multicast, and all else that IANA's special-purpose registries call not globally reachable.
    Reserved,
    /// Any other address.
    Public,
    /// No address. It may resolve to any.
    Name,
}

use HostClass::{LinkLocal, Loopback, Private, Public, Reserved};

/// The first range that holds an address decides.
const IPV4: [([u8; 4], u32, HostClass); 17] = [
    ([127, 0, 0, 0], 8, Loopback),
    ([10, 0, 0, 0], 8, Private),
    ([100, 64, 0, 0], 10, Private),
    ([172, 16, 0, 0], 12, Private),
    ([192, 168, 0, 0], 16, Private),
    ([169, 254, 0, 0], 16, LinkLocal),
    ([0, 0, 0, 0], 8, Reserved),
    ([192, 0, 0, 9], 32, Public),
    ([192, 0, 0, 10], 32, Public),
    ([192, 0, 0, 0], 24, Reserved),
    ([192, 0, 2, 0], 24, Reserved),
    ([192, 88, 99, 2], 32, Reserved),
    ([198, 18, 0, 0], 15, Reserved),
    ([198, 51, 100, 0], 24, Reserved),
    ([203, 0, 113, 0], 24, Reserved),
    ([224, 0, 0, 0], 4, Reserved),
    ([240, 0, 0, 0], 4, Reserved),
];

const IPV6: [([u16; 8], u32, HostClass); 18] = [
    ([0, 0, 0, 0, 0, 0, 0, 1], 128, Loopback),
    ([0xFC00, 0, 0, 0, 0, 0, 0, 0], 7, Private),
    ([0xFE80, 0, 0, 0, 0, 0, 0, 0], 10, LinkLocal),
    ([0, 0, 0, 0, 0, 0, 0, 0], 128, Reserved),
    ([0x64, 0xFF9B, 1, 0, 0, 0, 0, 0], 48, Reserved),
    ([0x100, 0, 0, 0, 0, 0, 0, 0], 63, Reserved),
    ([0x2001, 1, 0, 0, 0, 0, 0, 1], 128, Public),
    ([0x2001, 1, 0, 0, 0, 0, 0, 2], 127, Public),
    ([0x2001, 3, 0, 0, 0, 0, 0, 0], 32, Public),
    ([0x2001, 4, 0x112, 0, 0, 0, 0, 0], 48, Public),
    ([0x2001, 0x20, 0, 0, 0, 0, 0, 0], 28, Public),
    ([0x2001, 0x30, 0, 0, 0, 0, 0, 0], 28, Public),
    ([0x2001, 0, 0, 0, 0, 0, 0, 0], 23, Reserved),
    ([0x2001, 0xDB8, 0, 0, 0, 0, 0, 0], 32, Reserved),
    ([0x3FFF, 0, 0, 0, 0, 0, 0, 0], 20, Reserved),
    ([0x5F00, 0, 0, 0, 0, 0, 0, 0], 16, Reserved),
    // Site-local addresses have left the registry, but networks still use them.
    ([0xFEC0, 0, 0, 0, 0, 0, 0, 0], 10, Reserved),
    ([0xFF00, 0, 0, 0, 0, 0, 0, 0], 8, Reserved),
];

/// The IPv4 address within a mapped, translated, compatible, NAT64 or 6to4 address.
pub(super) fn embedded(address: Ipv6Addr) -> Option<Ipv4Addr> {
    let bits = address.to_bits();
    match address.segments() {
        [0, 0, 0, 0, 0, 0, 0, 0 | 1] => None,
        [0, 0, 0, 0, 0, 0 | 0xFFFF, ..] | [0, 0, 0, 0, 0xFFFF, 0, ..] | [0x64, 0xFF9B, 0, 0, 0, 0, ..] => {
            Some((bits as u32).into())
        }
        [0x2002, ..] => Some(((bits >> 80) as u32).into()),
        _ => None,
    }
}

impl HostClass {
    /// The class of an address, such as the one that a program is about to connect to. An IPv6 address that
    /// embeds an IPv4 one has the class of that.
    ///
    /// ```
    /// use iri_core::HostClass;
    ///
    /// assert_eq!(HostClass::of_address([10, 0, 0, 1].into()), HostClass::Private);
    /// ```
    pub fn of_address(address: IpAddr) -> Self {
        let class = match address {
            IpAddr::V4(address) => {
                let holds = |start: [u8; 4], len| {
                    (u32::from_be_bytes(start) ^ address.to_bits()).leading_zeros() >= len
                };
                IPV4.iter().find(|range| holds(range.0, range.1)).map(|range| range.2)
            }
            IpAddr::V6(address) => {
                embedded(address).map(|inner| Self::of_address(inner.into())).or_else(|| {
                    let holds = |start: [u16; 8], len| {
                        (Ipv6Addr::from(start).to_bits() ^ address.to_bits()).leading_zeros() >= len
                    };
                    IPV6.iter().find(|range| holds(range.0, range.1)).map(|range| range.2)
                })
            }
        };
        class.unwrap_or(Public)
    }

    /// A stable name for programs, such as `"link-local"`.
    pub const fn name(self) -> &'static str {
        match self {
            Loopback => "loopback",
            Private => "private",
            LinkLocal => "link-local",
            Reserved => "reserved",
            Public => "public",
            Self::Name => "name",
        }
    }
}

impl fmt::Display for HostClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
