//! Makes the tokens that have no field, or the matched text as their one field.

use crate::machine::Action;
use crate::{Lex, Source};

type Text<'s, T> = <<T as Lex<'s>>::Source as Source>::Slice<'s>;

/// Takes one token out of a constant table. The compiler reads it in place, and copies nothing.
#[inline(always)]
pub fn nth<T, const N: usize>(table: [Option<T>; N], action: Action) -> Option<T> {
    let mut table = core::mem::ManuallyDrop::new(table);
    let entry = table.get_mut(usize::from(action.0))?;
    // To take the entry is a write, for which the compiler does copy the table in some loops.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[allow(unsafe_code)]
    // SAFETY: the table is neither dropped nor read again, so the token has one owner.
    return unsafe { core::ptr::read(entry) };
    #[cfg(feature = "forbid_unsafe")]
    return entry.take();
}

/// Whether [`nth`] is fast for a token with fields. Unoptimised, it does copy the whole table.
pub const fn suits_table<T>() -> bool {
    cfg!(any(not(debug_assertions), feature = "__testing")) && size_of::<Option<T>>() <= 48
}

/// The token for a simple action, which matched `text`.
#[inline(always)]
pub(crate) fn by_branch<'s, T: Lex<'s>>(action: Action, text: Text<'s, T>) -> Option<T> {
    let has_texts = T::__MACHINE.fieldless_actions < T::__MACHINE.simple_actions;
    if has_texts && !T::__MACHINE.is_fieldless(action) {
        T::__with_text(action, text)
    } else {
        T::__fieldless::<false>(action)
    }
}

/// `by_branch`, for an enum whose table also has its tokens with a text. There the text is empty, and `set_text`
/// replaces it. That returns whether the token has one.
///
/// Once it is known that it has, all the arms of `set_text` are the same store, and the compiler needs no branch.
#[inline(always)]
pub fn by_table<'s, T: Lex<'s>>(
    action: Action,
    text: Text<'s, T>,
    set_text: impl FnOnce(&mut T, Text<'s, T>) -> bool,
) -> Option<T> {
    if !suits_table::<T>() {
        return by_branch(action, text);
    }
    let mut token = T::__fieldless::<false>(action)?;
    if !T::__MACHINE.is_fieldless(action) {
        let has_text = set_text(&mut token, text);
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
