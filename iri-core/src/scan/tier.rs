//! Choosing the tier, once. A tier is an index into the instruction set's `TIERS`, and 0 is the portable one.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::arch::{TIERS, best_tier};

const UNCHOSEN: u8 = u8::MAX;

static CHOSEN: AtomicU8 = AtomicU8::new(UNCHOSEN);

/// The vector instructions in use: `"avx512"`, `"avx2"`, `"neon"` or `"portable"`.
///
/// The best tier that the CPU has is chosen at the first use of the library. With the feature `std` or `getenv`,
/// the environment variable `IRI_SIMD` can name a lower one. Every tier gives the same results.
pub fn simd_tier() -> &'static str {
    TIERS[usize::from(current())]
}

/// The tier in use, which is never above the best that the CPU has.
#[inline(always)]
pub(crate) fn current() -> u8 {
    let mut chosen = CHOSEN.load(Relaxed);
    if chosen == UNCHOSEN {
        chosen = choose();
    }
    #[cfg(any(test, fuzzing))]
    let chosen = chosen.min(CAP.get());
    chosen
}

/// Where the tier is kept. Every kernel is called just after that was read.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
pub(super) fn address() -> *const u8 {
    CHOSEN.as_ptr()
}

#[cold]
#[inline(never)]
fn choose() -> u8 {
    let best = best_tier();
    #[cfg(any(feature = "std", feature = "getenv"))]
    let best = named_tier().map_or(best, |cap| best.min(cap as u8));
    CHOSEN.store(best, Relaxed);
    best
}

/// The tier that `IRI_SIMD` names. Here `std::env` would allocate for the name, and many calls promise not to.
#[cfg(all(any(feature = "std", feature = "getenv"), windows))]
fn named_tier() -> Option<usize> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetEnvironmentVariableA(name: *const core::ffi::c_char, value: *mut u8, size: u32) -> u32;
    }
    let mut value = [0; 16];
    // SAFETY: the name is a C string, and the size is the array's.
    let len =
        unsafe { GetEnvironmentVariableA(c"IRI_SIMD".as_ptr(), value.as_mut_ptr(), value.len() as u32) };
    TIERS.iter().position(|name| Some(name.as_bytes()) == value.get(..len as usize))
}

/// `std::env` takes the lock that `set_var` does, which a call of `getenv` would go around. It allocates only for a
/// variable that is set.
#[cfg(all(feature = "std", not(windows)))]
fn named_tier() -> Option<usize> {
    std::env::var_os("IRI_SIMD").and_then(|value| TIERS.iter().position(|&name| value == name))
}

#[cfg(all(feature = "getenv", not(feature = "std"), not(windows)))]
fn named_tier() -> Option<usize> {
    use core::ffi::{CStr, c_char};
    unsafe extern "C" {
        fn getenv(name: *const c_char) -> *const c_char;
    }
    // SAFETY: the name is a C string, and so is a result that is not null. Whoever changes the environment must
    // keep other threads from reading it.
    let value = unsafe {
        let value = getenv(c"IRI_SIMD".as_ptr());
        (!value.is_null()).then(|| CStr::from_ptr(value))?
    };
    TIERS.iter().position(|name| name.as_bytes() == value.to_bytes())
}

#[cfg(any(test, fuzzing))]
std::thread_local!(static CAP: core::cell::Cell<u8> = const { core::cell::Cell::new(u8::MAX) });

/// Runs `check` on each tier that this CPU has, the portable one first.
#[cfg(any(test, fuzzing))]
#[cfg_attr(not(fuzzing), expect(unreachable_pub))]
pub fn on_each_tier(mut check: impl FnMut()) {
    for cap in 0..=current() {
        CAP.set(cap);
        check();
    }
    CAP.set(u8::MAX);
}
