//! Makes the tokens that have no field, or the matched text as their one field, from a constant table.

use crate::machine::Action;
use crate::traits::Slice;
use crate::vector::IS_OPTIMISED;
use crate::{Lex, Lexer};

/// Whether [`from_table`] is fast for these tokens. Unoptimised, it copies the whole table.
pub const fn suits_table<T>() -> bool {
    IS_OPTIMISED && size_of::<Option<T>>() <= 48
}

/// The token for a simple action. The compiler reads `table` in place, and copies nothing.
///
/// In the table each text is empty. `set_text` replaces it, and returns whether the token has one. Once it is known that
/// it has, all the arms of `set_text` are the same store, and the compiler needs no branch.
#[inline(always)]
pub fn from_table<'s, T: Lex<'s>, const N: usize>(
    table: [Option<T>; N],
    lexer: &Lexer<'s, T>,
    action: Action,
    set_text: impl FnOnce(&mut T, Slice<'s, T>) -> bool,
) -> Option<T> {
    let mut token = nth(table, action)?;
    if !T::__MACHINE.is_fieldless(action) {
        let has_text = set_text(&mut token, lexer.slice());
        debug_assert!(has_text);
        #[cfg(not(feature = "forbid_unsafe"))]
        #[allow(unsafe_code)]
        // SAFETY: the derive writes the table's entries after the fieldless ones and the arms of `set_text` from one
        // list.
        unsafe {
            core::hint::assert_unchecked(has_text);
        }
    }
    Some(token)
}

#[inline(always)]
fn nth<T, const N: usize>(table: [Option<T>; N], action: Action) -> Option<T> {
    let mut table = core::mem::ManuallyDrop::new(table);
    let entry = table.get_mut(usize::from(action.0))?;
    // To take the entry is a write, for which the compiler does copy the table in some loops.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    // SAFETY: the table is neither dropped nor read again, so the token has one owner. The derive writes no `None` in it.
    return Some(unsafe { core::ptr::read(entry).unwrap_unchecked() });
    #[cfg(feature = "forbid_unsafe")]
    return entry.take();
}
