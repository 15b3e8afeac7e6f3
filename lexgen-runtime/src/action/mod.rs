//! From a match to a token: callbacks, fields and named groups.

pub(crate) mod callback;
pub(crate) mod convert;
pub(crate) mod field;
pub(crate) mod groups;

/// What a rule's action makes of its match.
#[derive(Debug)]
pub enum Outcome<T, E> {
    /// A token.
    Emit(T),
    /// Nothing.
    Skip,
    /// An error of the lexer's own, which has no span yet.
    Fault(crate::Error),
    /// An error that a callback returned.
    Fail(E),
}

impl<T, E> Outcome<T, E> {
    /// A token, or a fault.
    #[inline(always)]
    pub fn of(result: Result<T, crate::Error>) -> Self {
        result.map_or_else(Outcome::Fault, Outcome::Emit)
    }
}

/// Takes one token out of a constant table. The compiler reads it in place, and copies nothing.
#[inline(always)]
pub fn nth<T, const N: usize>(table: [Option<T>; N], index: u16) -> Option<T> {
    core::mem::ManuallyDrop::new(table).get_mut(usize::from(index))?.take()
}

/// Whether [`nth`] is fast for a token with fields. Unoptimised, it does copy the whole table.
pub const fn suits_table<T>() -> bool {
    cfg!(any(not(debug_assertions), feature = "__testing")) && size_of::<Option<T>>() <= 32
}
