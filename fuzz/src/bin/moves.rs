//! The laws of moving. The lines are the old address, the new one, and a link.

#![no_main]

#[path = "../../../iri-core/tests/support/moves.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|data: &str| {
    if let [from, to, link] = data.splitn(3, '\n').collect::<Vec<_>>()[..] {
        laws::hold(from, to, link);
    }
});
