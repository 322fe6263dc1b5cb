//! The names of the components.

use core::fmt;

/// A component of an IRI reference.
///
/// ```text
///         ┌────────── authority ─────────┐
/// https://user:password@example.org:8080/a/b?query#fragment
/// └─┬─┘   └─ userinfo ┘ └── host ─┘ port└┬─┘
/// scheme                                path
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// What precedes the first `:`.
    Scheme,
    /// What precedes `@` in the authority.
    Userinfo,
    /// A name, or an IP address with its brackets.
    Host,
    /// The digits after the host.
    Port,
    /// The only component that is never absent.
    Path,
    /// What follows `?`.
    Query,
    /// What follows `#`.
    Fragment,
    /// The userinfo up to its first `:`.
    User,
    /// The userinfo after its first `:`.
    Password,
    /// Userinfo, host and port together, without the leading `//`.
    Authority,
}

impl Part {
    /// Every part.
    pub const ALL: &[Self] = &[
        Self::Scheme,
        Self::Userinfo,
        Self::Host,
        Self::Port,
        Self::Path,
        Self::Query,
        Self::Fragment,
        Self::User,
        Self::Password,
        Self::Authority,
    ];

    /// The name in lower case, such as `"host"`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Scheme => "scheme",
            Self::Userinfo => "userinfo",
            Self::Host => "host",
            Self::Port => "port",
            Self::Path => "path",
            Self::Query => "query",
            Self::Fragment => "fragment",
            Self::User => "user",
            Self::Password => "password",
            Self::Authority => "authority",
        }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
