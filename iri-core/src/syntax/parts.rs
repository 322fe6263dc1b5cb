//! The components as slices.

/// The seven components of a reference, without their delimiters.
///
/// `None` is an absent component, which differs from an empty one. The grammar fixes this list, so
/// the struct will not grow, and can be written as a literal for [`IriRef::build`](crate::IriRef::build).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parts<'a> {
    /// What precedes the first `:`.
    pub scheme: Option<&'a str>,
    /// What precedes `@` in the authority.
    pub userinfo: Option<&'a str>,
    /// Present exactly when there is an authority. An IP literal keeps its brackets.
    pub host: Option<&'a str>,
    /// Any run of digits.
    pub port: Option<&'a str>,
    /// May be empty, but is never absent.
    pub path: &'a str,
    /// What follows `?`.
    pub query: Option<&'a str>,
    /// What follows `#`.
    pub fragment: Option<&'a str>,
}
