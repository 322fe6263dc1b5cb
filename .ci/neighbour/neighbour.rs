//! Another Rust static library, which unwinds.

/// Gives 1 for a panic that it caught.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_catches() -> i32 {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err().into()
}
