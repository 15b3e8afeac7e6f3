//! Counts the machine's steps, so that tests can check without a clock that time is linear, and that lanes
//! do the work.

#[cfg(feature = "__testing")]
std::thread_local!(static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

/// Notes that `_steps` characters were read. It compiles to nothing outside those tests.
#[inline(always)]
pub(crate) fn add(_steps: usize) {
    #[cfg(feature = "__testing")]
    STEPS.set(STEPS.get() + _steps);
}

/// The steps on this thread since the last call.
#[cfg(feature = "__testing")]
pub fn take() -> usize {
    STEPS.take()
}

#[cfg(feature = "__testing")]
std::thread_local!(static SCANS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

/// Notes that a match is sought with no help from lanes.
#[inline(always)]
pub(crate) fn add_scan() {
    #[cfg(feature = "__testing")]
    SCANS.set(SCANS.get() + 1);
}

/// A number that grows with those matches on this thread, by one or two for each, since the last call.
#[cfg(feature = "__testing")]
pub fn take_scans() -> usize {
    SCANS.take()
}
