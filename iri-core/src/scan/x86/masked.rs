//! Where a masked load may point.
//!
//! A CPU ignores a fault in a lane that is masked out, but slowly, and emulators do not ignore it at
//! all. Nor does such a fault bring the page in, so a page that nothing has read is slow every time. Hence all
//! 64 lanes must lie in pages that are in use.

use core::hint::select_unpredictable;
use core::mem::MaybeUninit;

use crate::scan::{BLOCK, tier};

/// The smallest page of x86-64.
const PAGE: usize = 4096;

/// Room for a copy of a text that ends near the end of its page.
pub(super) type Spare = MaybeUninit<[u8; BLOCK]>;

/// The address of `bytes`, or of a copy in `spare`, from which a whole block lies in pages that are in use.
#[inline(always)]
pub(super) fn source(bytes: &[u8], spare: &mut Spare) -> *const u8 {
    // An empty slice may point anywhere. Its load reads no lane, so it goes where the tier was just read.
    let in_use = tier::address().map_addr(|address| address & !(BLOCK - 1));
    let start = select_unpredictable(bytes.is_empty(), in_use, bytes.as_ptr());
    let offset = start.addr() % PAGE;
    if offset <= PAGE - BLOCK {
        return start;
    }
    rarely();
    if offset + bytes.len() > PAGE {
        return start;
    }
    // A loop would take registers from every kernel, and a call to `memcpy` would make it save them all.
    _ = copy_ends::<32>(bytes, spare)
        || copy_ends::<16>(bytes, spare)
        || copy_ends::<8>(bytes, spare)
        || copy_ends::<4>(bytes, spare)
        || copy_ends::<2>(bytes, spare)
        || copy_ends::<1>(bytes, spare);
    spare.as_ptr().cast()
}

/// Marks a branch as unlikely.
#[cold]
#[inline(always)]
fn rarely() {}

/// Copies the first and the last `N` bytes, if there are so many, and at most a block.
#[inline(always)]
fn copy_ends<const N: usize>(bytes: &[u8], spare: &mut Spare) -> bool {
    let (Some(&first), Some(&last), ..=BLOCK) =
        (bytes.first_chunk::<N>(), bytes.last_chunk::<N>(), bytes.len())
    else {
        return false;
    };
    let to = spare.as_mut_ptr().cast::<u8>();
    // SAFETY: both lie within the length of `bytes`, which fits.
    unsafe {
        to.cast::<[u8; N]>().write(first);
        to.add(bytes.len() - N).cast::<[u8; N]>().write(last);
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_empty_text_is_loaded_from_the_page_of_the_tier() {
        let from = source(&[], &mut Spare::uninit()).addr();
        assert_eq!([from / PAGE, (from + BLOCK - 1) / PAGE], [tier::address().addr() / PAGE; 2]);
    }

    #[test]
    fn no_lane_lies_in_a_page_without_the_text() {
        let memory: std::vec::Vec<u8> = (0..=250).cycle().take(3 * PAGE).collect();
        let page_end = 2 * PAGE - memory.as_ptr().addr() % PAGE;
        for start in page_end - 2 * BLOCK..=page_end {
            for len in 0..2 * BLOCK {
                let (bytes, mut spare) = (&memory[start..start + len], Spare::uninit());
                let from = source(bytes, &mut spare);
                // SAFETY: `source` gives the address of `bytes` or of a copy.
                assert_eq!(unsafe { core::slice::from_raw_parts(from, len) }, bytes);
                if from == bytes.as_ptr() {
                    assert!(len > 0 && (from.addr() + BLOCK - 1) / PAGE <= (from.addr() + len - 1) / PAGE);
                }
            }
        }
    }
}
