//! What is inside a handle that is written to: a value, and a spare that the next result is written to.
//!
//! A call only reads the value and only writes the spare, and swaps their roles when it succeeds.
//! That is why a failed call changes nothing, and why a destination may be its own source without
//! a shared and an exclusive reference ever meeting. No reference to a whole handle is made.

use alloc::alloc::{Layout, alloc};
use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::status::{Failure, Outcome};

/// Up to this capacity the spare grows along with the value, so that one pass warms a loop.
const WARM_CAPACITY: usize = 1 << 20;

/// A smaller spare would have to grow at once, for the slack that kernels need.
const LEAST_SPARE: usize = 192;

pub(crate) trait Value: Default {
    /// Whether a handle is often written only once, so that the spare should come only with the second result.
    const IS_OFTEN_KEPT: bool = false;

    fn capacity(&self) -> usize;

    /// Tries to reach that capacity. Failing only means that a later call allocates.
    fn prepare(&mut self, capacity: usize);
}

impl<T> Value for Vec<T> {
    fn capacity(&self) -> usize {
        self.capacity()
    }

    fn prepare(&mut self, capacity: usize) {
        self.clear();
        _ = self.try_reserve_exact(capacity);
    }
}

impl Value for iri_core::IriRef {
    const IS_OFTEN_KEPT: bool = true;

    #[inline(always)]
    fn capacity(&self) -> usize {
        self.capacity()
    }

    #[cold]
    fn prepare(&mut self, capacity: usize) {
        _ = self.ensure_capacity(capacity);
    }
}

#[derive(Debug, Default)]
pub(crate) struct Slots<T> {
    values: [T; 2],
    second_is_current: bool,
}

impl<T: Value> Slots<T> {
    #[inline(always)]
    pub(crate) fn value_mut(&mut self) -> &mut T {
        &mut self.values[usize::from(self.second_is_current)]
    }

    pub(crate) fn prepare_spare(&mut self, capacity: usize) {
        self.values[usize::from(!self.second_is_current)].prepare(capacity);
    }

    /// # Safety
    /// `slots` is live, and no [`write`](Self::write) is running.
    #[inline(always)]
    pub(crate) unsafe fn has_spare(slots: *const Self) -> bool {
        // SAFETY: the caller's promise.
        unsafe { (*slots).values[usize::from(!(*slots).second_is_current)].capacity() > 0 }
    }

    /// # Safety
    /// `slots` is NULL or live, and is not written for `'a`, except by a [`write`](Self::write) whose `fill` holds the result.
    #[inline(always)]
    pub(crate) unsafe fn read<'a>(slots: *const Self, argument: u32) -> Outcome<&'a T> {
        if slots.is_null() {
            return Err(Failure::InvalidArgument(argument));
        }
        // SAFETY: the caller's promise.
        Ok(unsafe { Self::current(slots) })
    }

    /// # Safety
    /// As for [`read`](Self::read), but `slots` is not NULL.
    #[inline(always)]
    pub(crate) unsafe fn current<'a>(slots: *const Self) -> &'a T {
        // SAFETY: the caller's promise. The reference covers the current value alone.
        unsafe { &(*slots).values[usize::from((*slots).second_is_current)] }
    }

    /// Frees the spare, and lets `shrink` have the value.
    ///
    /// # Safety
    /// `slots` is NULL, or live and used by no other thread. Nothing is borrowed from it.
    pub(crate) unsafe fn shrink(slots: *mut Self, shrink: impl FnOnce(&mut T)) {
        // SAFETY: the caller's promise.
        if let Some(Self { values, second_is_current }) = unsafe { slots.as_mut() } {
            values[usize::from(!*second_is_current)] = T::default();
            shrink(&mut values[usize::from(*second_is_current)]);
        }
    }

    /// Lets `fill` write the spare, and makes that the value if it succeeds. The destination is
    /// always the first argument.
    ///
    /// # Safety
    /// `slots` is NULL, or live and used by no other thread. What was borrowed from it is not used after `fill`.
    #[inline(always)]
    pub(crate) unsafe fn write(slots: *mut Self, fill: impl FnOnce(&mut T) -> Outcome) -> Outcome {
        if slots.is_null() {
            return Err(Failure::InvalidArgument(1));
        }
        // SAFETY: the caller's promise. While `fill` runs, only the spare is borrowed exclusively.
        unsafe {
            let was_second = (*slots).second_is_current;
            let spare = &mut (*slots).values[usize::from(!was_second)];
            let old = &raw mut (*slots).values[usize::from(was_second)];
            if T::IS_OFTEN_KEPT && spare.capacity() == 0 && (1..=WARM_CAPACITY).contains(&(*old).capacity()) {
                spare.prepare((*old).capacity().max(LEAST_SPARE));
            }
            fill(spare)?;
            let (capacity, old) = (spare.capacity(), &mut *old);
            (*slots).second_is_current = !was_second;
            if old.capacity() < capacity
                && capacity <= WARM_CAPACITY
                && !(T::IS_OFTEN_KEPT && old.capacity() == 0)
            {
                old.prepare(capacity);
            }
        }
        Ok(())
    }
}

/// A new handle, or NULL. Unlike `Box::new`, this does not abort when memory runs out.
pub(crate) fn new_handle<H: Default>() -> *mut H {
    handle_with(H::default())
}

/// Likewise, with a value.
pub(crate) fn handle_with<H>(value: H) -> *mut H {
    const { assert!(size_of::<H>() > 0) };
    // SAFETY: the layout is not empty, and the memory is written only where there is some.
    unsafe {
        let handle = alloc(Layout::new::<H>()).cast::<H>();
        if !handle.is_null() {
            handle.write(value);
        }
        handle
    }
}

/// # Safety
/// `handle` is NULL, or comes from [`new_handle`] and is not used again.
pub(crate) unsafe fn free_handle<H>(handle: *mut H) {
    if !handle.is_null() {
        // SAFETY: `new_handle` allocates as `Box` does.
        drop(unsafe { Box::from_raw(handle) });
    }
}
