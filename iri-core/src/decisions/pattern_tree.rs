//! The one tree that holds all the patterns of a filter.
//!
//! From the root, a host leads to a node. From there a *service*, which is a scheme and a port, leads to another, and from
//! there the segments of a path. So a look-up takes a few steps for each part of the link, whatever the list's size.

use core::net::IpAddr;

use bitflags::bitflags;

use super::class::HostClass;
use super::pattern::Port;
use super::tree::{self, Tree};
use crate::base::error::Result;

bitflags! {
    /// Some of a filter's two lists.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct Lists: u8 {
        const ALLOW = 1;
        const DENY = 1 << 1;
    }

    /// What the patterns for a host name after it. A look-up tries only the services that they can have.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct Services: u8 {
        const ANY = 1;
        const BY_SCHEME = 1 << 1;
        const BY_PORT = 1 << 2;
        const BY_SCHEME_AND_PORT = 1 << 3;
        /// Some pattern has a path.
        const WITH_PATH = 1 << 4;
        /// Some pattern denies a port in every scheme.
        const WITH_DENIED_PORT = 1 << 5;
        /// Some pattern is a bare host. Most patterns are, so these marks spare them a node for the service.
        const ALLOWED_WHOLE = 1 << 6;
        const DENIED_WHOLE = 1 << 7;
    }
}

impl Services {
    pub(super) fn whole_in(list: Lists) -> Self {
        if list == Lists::DENY { Self::DENIED_WHOLE } else { Self::ALLOWED_WHOLE }
    }

    #[inline(always)]
    pub(super) const fn named_by(has_scheme: bool, has_port: bool) -> Self {
        match (has_scheme, has_port) {
            (false, false) => Self::ANY,
            (true, false) => Self::BY_SCHEME,
            (false, true) => Self::BY_PORT,
            (true, true) => Self::BY_SCHEME_AND_PORT,
        }
    }
}

/// Whether a pattern is for the host of its node, or for the names below that.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    Itself,
    Below,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Marks {
    /// Of a host, for each scope.
    services: [Services; 2],
    /// Of a service or a segment: the lists that cover its path, and all below it.
    pub(super) covered_by: Lists,
    /// The lists that cover only what follows it after a slash.
    pub(super) covered_after_slash_by: Lists,
}

impl Marks {
    #[inline(always)]
    pub(super) fn services(self, scope: Scope) -> Services {
        self.services[scope as usize]
    }

    pub(super) fn add_services(&mut self, scope: Scope, services: Services) {
        self.services[scope as usize] |= services;
    }
}

/// The way from a node to a child.
#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    AnyHost,
    /// Without its root dot.
    Name(&'a [u8]),
    Class(HostClass),
    /// The first address, and the length of the prefix.
    Range(IpAddr, u32),
    /// The scheme is in lower case, and empty for any.
    Service(Scope, &'a str, Port),
    Segment(&'a [u8]),
}

impl Step<'_> {
    /// Gives `find` the step's tag and label. A tag has the kind of step in its lowest byte, and a number above that.
    #[inline(always)]
    fn with_key<T>(self, find: impl FnOnce(u32, &[u8]) -> T) -> T {
        let tag = |kind: u8, number: u32| number << u8::BITS | u32::from(kind);
        let (v4, v6);
        let (tag, label): (u32, &[u8]) = match self {
            Self::Name(name) => (tag(0, 0), name),
            Self::AnyHost => (tag(1, 0), b""),
            Self::Class(class) => (tag(2, class as u32), b""),
            Self::Range(IpAddr::V4(first), len) => {
                v4 = first.octets();
                (tag(3, len), &v4)
            }
            Self::Range(IpAddr::V6(first), len) => {
                v6 = first.octets();
                (tag(3, len), &v6)
            }
            Self::Segment(segment) => (tag(4, 0), segment),
            Self::Service(scope, scheme, port) => {
                let port = match port {
                    Port::Any => 0,
                    Port::Unknown => 1,
                    Port::Number(number) => 2 + u32::from(number),
                };
                (tag(5 + scope as u8, port), scheme.as_bytes())
            }
        };
        find(tag, label)
    }
}

pub(super) type Node = tree::Node<Marks>;

#[derive(Clone, Debug, Default)]
pub(super) struct PatternTree(Tree<Marks>);

impl PatternTree {
    pub(super) const fn new() -> Self {
        Self(Tree::new())
    }

    #[inline(always)]
    pub(super) fn child(&self, parent: u32, step: Step<'_>) -> Option<Node> {
        step.with_key(
            #[inline(always)]
            |tag, label| self.0.child(parent, tag, label),
        )
    }

    /// Changes the marks of a child, which is added if it is new, and returns its id.
    pub(super) fn mark(
        &mut self,
        parent: u32,
        step: Step<'_>,
        change: impl FnOnce(&mut Marks),
    ) -> Result<u32> {
        step.with_key(|tag, label| self.0.mark(parent, tag, label, change))
    }
}
