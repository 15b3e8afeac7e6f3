//! Asks Linux for huge pages under a large new column. With small ones, faults take as long as the lexing does.

use alloc::vec::Vec;
use core::ffi::{c_int, c_void};

const HUGE_PAGE: usize = 2 << 20;
const MADV_HUGEPAGE: c_int = 14;

unsafe extern "C" {
    fn madvise(address: *mut c_void, len: usize, advice: c_int) -> c_int;
}

/// Only whole huge pages inside the vector's memory are asked for. A refusal costs nothing but the time.
pub(super) fn prefer_huge_pages<T>(column: &mut Vec<T>) {
    let start = column.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let len = (column.capacity() * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range is the vector's own, and this advice changes no contents.
        unsafe { madvise(start.add(skipped).cast(), len, MADV_HUGEPAGE) };
    }
}
