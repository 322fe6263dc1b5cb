//! Compiles only if neither `iri-core` nor anything under it links `std`, which has a panic handler of its own.

#![no_std]

pub use iri_core::validate;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
