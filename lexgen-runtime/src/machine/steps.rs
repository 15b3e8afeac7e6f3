//! Counts the machine's steps, so that tests can check that time is linear without a clock.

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
