//! The instruction set of a CPU for which there is no vector tier.

pub(crate) const TIERS: &[&str] = &["portable"];

pub(super) fn best_tier() -> u8 {
    0
}

macro_rules! on_tier {
    ([$($kernel:tt)*] ($($name:ident: $type:ty),*) -> $output:ty, $portable:ident) => {
        $portable($($name),*)
    };
}

pub(crate) use on_tier;
