//! Memory in huge pages, for a large new column. With small pages, the faults take as long as the lexing does.
//!
//! Linux keeps the advice for as long as the memory is mapped. So it is given only for a mapping that is made here and
//! unmapped whole, and never for the allocator's.

use alloc::vec::Vec;
use core::ffi::{c_int, c_void};
use core::marker::PhantomData;
use core::ptr::{self, NonNull};
use core::slice;

const HUGE_PAGE: usize = 2 << 20;
/// No target's pages are smaller.
const SMALL_PAGE: usize = 4096;

const PROT_READ_WRITE: c_int = 0x1 | 0x2;
const MAP_PRIVATE_ANONYMOUS: c_int = 0x2 | 0x20;
const MAP_FAILED: usize = usize::MAX;
const MADV_HUGEPAGE: c_int = 14;

unsafe extern "C" {
    fn mmap(
        address: *mut c_void,
        len: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn munmap(address: *mut c_void, len: usize) -> c_int;
    fn madvise(address: *mut c_void, len: usize, advice: c_int) -> c_int;
}

/// The owner of `bytes` of mapped memory, which is a whole number of huge pages.
struct Mapping {
    start: NonNull<c_void>,
    bytes: usize,
}

// SAFETY: it owns its memory, as a `Box<[u8]>` does.
unsafe impl Send for Mapping {}
// SAFETY: as above.
unsafe impl Sync for Mapping {}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the memory is this mapping's, and nothing borrows it any more.
        unsafe { munmap(self.start.as_ptr(), self.bytes) };
    }
}

/// Items that need no drop. Invariant: the mapping has room for `len` of them, and those are initialised.
pub(super) struct Pages<T> {
    mapping: Mapping,
    len: usize,
    items: PhantomData<T>,
}

impl<T> Pages<T> {
    /// `None` if huge pages do not suit so many of these items, or are not to be had.
    pub(super) fn with_room(count: usize) -> Option<Self> {
        let bytes = count.checked_mul(size_of::<T>())?;
        if bytes < HUGE_PAGE || core::mem::needs_drop::<T>() || align_of::<T>() > SMALL_PAGE {
            return None;
        }
        let bytes = bytes.checked_next_multiple_of(HUGE_PAGE)?;
        // SAFETY: a new anonymous mapping touches no other memory.
        let start = unsafe {
            mmap(
                ptr::null_mut(),
                bytes,
                PROT_READ_WRITE,
                MAP_PRIVATE_ANONYMOUS,
                -1,
                0,
            )
        };
        let start = NonNull::new(start).filter(|start| start.addr().get() != MAP_FAILED)?;
        // SAFETY: the range is the new mapping, and this advice changes no contents.
        unsafe { madvise(start.as_ptr(), bytes, MADV_HUGEPAGE) };
        Some(Self {
            mapping: Mapping { start, bytes },
            len: 0,
            items: PhantomData,
        })
    }

    fn first(&self) -> *mut T {
        self.mapping.start.as_ptr().cast()
    }

    pub(super) fn capacity(&self) -> usize {
        self.mapping.bytes / size_of::<T>()
    }

    #[inline(always)]
    pub(super) fn as_slice(&self) -> &[T] {
        // SAFETY: by the invariant of `Pages`. A mapping starts at a page, which is aligned enough.
        unsafe { slice::from_raw_parts(self.first(), self.len) }
    }

    #[inline(always)]
    pub(super) fn as_mut_slice(&mut self) -> &mut [T] {
        // SAFETY: as in `as_slice`, and the borrow is exclusive.
        unsafe { slice::from_raw_parts_mut(self.first(), self.len) }
    }

    pub(super) fn resize_with(&mut self, len: usize, mut make: impl FnMut() -> T) {
        assert!(len <= self.capacity());
        let first = self.first();
        for index in self.len..len {
            // SAFETY: the index is within the capacity.
            unsafe { first.add(index).write(make()) };
        }
        self.len = len;
    }

    /// Appends all its items to `items`, and is then empty.
    pub(super) fn move_to(&mut self, items: &mut Vec<T>) {
        let len = core::mem::take(&mut self.len);
        // SAFETY: these items were initialised, and with `len` at 0 each is read only here.
        items.extend((0..len).map(|index| unsafe { self.first().add(index).read() }));
    }

    /// Unmaps the huge pages after the first that hold no item.
    pub(super) fn shrink_to_fit(&mut self) {
        let needed = (self.len * size_of::<T>())
            .max(1)
            .next_multiple_of(HUGE_PAGE);
        let bytes = core::mem::replace(&mut self.mapping.bytes, needed);
        if bytes > needed {
            drop(Mapping {
                // SAFETY: the offset is inside the mapping, whose owner has just given up the rest.
                start: unsafe { self.mapping.start.byte_add(needed) },
                bytes: bytes - needed,
            });
        }
    }
}
