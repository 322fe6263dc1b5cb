//! Choosing the tier, once.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use super::{avx2::Avx2, avx512::Avx512};

#[derive(Clone, Copy)]
pub(crate) enum Tier {
    Portable,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(Avx2),
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx512(Avx512),
}

/// The vector instructions in use: `"avx512"`, `"avx2"` or `"portable"`.
///
/// The best tier that the CPU has is chosen at the first use of the library. With the `std` feature,
/// the environment variable `IRI_SIMD` can name a lower one. Every tier gives the same results.
pub fn simd_tier() -> &'static str {
    match Tier::current() {
        Tier::Portable => "portable",
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Tier::Avx2(_) => "avx2",
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        Tier::Avx512(_) => "avx512",
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
impl Tier {
    #[inline(always)]
    pub(crate) fn current() -> Self {
        Self::Portable
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod x86 {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

    use super::{Avx2, Avx512, Tier};

    cpufeatures::new!(has_avx2, "avx2", "bmi1", "bmi2", "popcnt");
    cpufeatures::new!(has_avx512, "avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2");

    const UNCHOSEN: u8 = 0;
    const PORTABLE: u8 = 1;
    const AVX2: u8 = 2;
    const AVX512: u8 = 3;

    /// Never above what the CPU has.
    static CHOSEN: AtomicU8 = AtomicU8::new(UNCHOSEN);

    #[cold]
    #[inline(never)]
    fn choose() -> u8 {
        let best = match (has_avx2::get(), has_avx512::get()) {
            (true, true) => AVX512,
            (true, false) => AVX2,
            (false, _) => PORTABLE,
        };
        #[cfg(feature = "std")]
        let best = match std::env::var_os("IRI_SIMD") {
            Some(cap) if cap == "portable" => PORTABLE,
            Some(cap) if cap == "avx2" => best.min(AVX2),
            _ => best,
        };
        CHOSEN.store(best, Relaxed);
        best
    }

    impl Tier {
        #[inline(always)]
        pub(crate) fn current() -> Self {
            let mut chosen = CHOSEN.load(Relaxed);
            if chosen == UNCHOSEN {
                chosen = choose();
            }
            #[cfg(any(test, fuzzing))]
            let chosen = chosen.min(super::CAP.get());
            match chosen {
                // SAFETY: `choose` found the features of this tier.
                AVX512 => Self::Avx512(unsafe { Avx512::new() }),
                // SAFETY: `choose` found the features of this tier, or of one that includes them.
                AVX2 => Self::Avx2(unsafe { Avx2::new() }),
                _ => Self::Portable,
            }
        }
    }
}

#[cfg(any(test, fuzzing))]
std::thread_local!(static CAP: core::cell::Cell<u8> = const { core::cell::Cell::new(u8::MAX) });

/// Runs `check` on each tier that this CPU has, the portable one first.
#[cfg(any(test, fuzzing))]
#[cfg_attr(not(fuzzing), expect(unreachable_pub))]
pub fn on_each_tier(mut check: impl FnMut()) {
    for (cap, name) in (1..).zip(["portable", "avx2", "avx512"]) {
        CAP.set(cap);
        if simd_tier() == name {
            check();
        }
    }
    CAP.set(u8::MAX);
}
