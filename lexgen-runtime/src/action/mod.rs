//! What the generated actions call: callbacks, fields and named groups.

pub(crate) mod callback;
pub(crate) mod convert;
pub mod cut;
pub(crate) mod field;
pub(crate) mod groups;

/// Takes one token out of a constant table. The compiler reads it in place, and copies nothing.
#[inline(always)]
pub fn nth<T, const N: usize>(table: [Option<T>; N], index: u16) -> Option<T> {
    core::mem::ManuallyDrop::new(table)
        .get_mut(usize::from(index))?
        .take()
}

/// Whether [`nth`] is fast for a token with fields. Unoptimised, it does copy the whole table.
pub const fn suits_table<T>() -> bool {
    cfg!(any(not(debug_assertions), feature = "__testing")) && size_of::<Option<T>>() <= 48
}
