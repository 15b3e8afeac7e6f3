//! A `bool` that is set through a shared reference: an `AtomicBool`, which keeps a lexer `Send` and `Sync`, or a `Cell`
//! on a target that has none.
//!
//! No stable `cfg` tells the two kinds of target apart, since `target_has_atomic` also asks for compare-and-swap. So
//! name resolution does: a glob import hides the stand-in wherever `core` has the real type.

use core::cell::Cell;
use core::sync::atomic::Ordering;

pub(super) type SharedBool = <() as Select>::SharedBool;

pub(super) trait Select {
    type SharedBool;
}

const _: () = {
    #[allow(unused_imports)] // It is unused on a target with no atomics.
    use core::sync::atomic::*;

    impl Select for () {
        type SharedBool = AtomicBool;
    }
};

#[derive(Debug, Default)]
#[allow(dead_code)] // It is unused on a target with atomics.
pub(super) struct AtomicBool(Cell<bool>);

#[allow(dead_code)]
impl AtomicBool {
    pub(super) fn load(&self, _: Ordering) -> bool {
        self.0.get()
    }

    pub(super) fn store(&self, value: bool, _: Ordering) {
        self.0.set(value);
    }
}
