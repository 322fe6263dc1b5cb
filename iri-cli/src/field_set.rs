//! Sets of the values of `--field`.

/// A bit for each value, by its index. Any beyond the bits count as members.
#[derive(Clone, Copy, Default)]
pub(crate) struct FieldSet(u128);

impl FieldSet {
    pub(crate) const ALL: Self = Self(!0);

    pub(crate) fn of(index: usize) -> Self {
        Self(if index < u128::BITS as usize { 1 << index } else { 0 })
    }

    pub(crate) fn contains(self, index: usize) -> bool {
        self.0 & Self::of(index).0 == Self::of(index).0
    }

    pub(crate) fn add(&mut self, others: Self) {
        self.0 |= others.0;
    }
}
