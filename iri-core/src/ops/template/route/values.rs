//! The caller's room for the values of the first so many variables.

/// Not for users: how a language holds a value, so that matching can write to the caller's own array.
pub trait RouteValue<'t>: Copy {
    /// That of a variable that the text does not have.
    const UNDEFINED: Self;

    /// That of a slice of the text.
    fn of(value: &'t str) -> Self;

    /// Where it starts, if it is defined.
    fn address(&self) -> Option<usize>;
}

impl<'t> RouteValue<'t> for Option<&'t str> {
    const UNDEFINED: Self = None;

    #[inline(always)]
    fn of(value: &'t str) -> Self {
        Some(value)
    }

    #[inline(always)]
    fn address(&self) -> Option<usize> {
        self.map(|value| value.as_ptr().addr())
    }
}

#[inline(always)]
pub(super) fn set<'t, V: RouteValue<'t>>(values: &mut [V], variable: usize, value: &'t str) {
    if let Some(slot) = values.get_mut(variable) {
        *slot = V::of(value);
    }
}

/// Where in `text` the value of `variable` starts, if it has one so far.
#[inline(always)]
pub(super) fn start_in<'t>(text: &str, values: &[impl RouteValue<'t>], variable: usize) -> Option<usize> {
    Some(values.get(variable)?.address()? - text.as_ptr().addr())
}
