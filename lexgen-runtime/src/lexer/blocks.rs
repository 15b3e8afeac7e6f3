//! The room for a layout's state, which only a grammar with a layout has.

use lexgen_tables::layout::{Blocks, Level};

/// A grammar's [`Blocks`], or `()` if it has no layout.
pub trait MaybeBlocks: Copy + core::fmt::Debug + 'static {
    const START: Self;
    const IS_PRESENT: bool;

    fn get(&self) -> Option<&Blocks>;

    fn get_mut(&mut self) -> Option<&mut Blocks>;
}

impl MaybeBlocks for () {
    const START: Self = ();
    const IS_PRESENT: bool = false;

    #[inline(always)]
    fn get(&self) -> Option<&Blocks> {
        None
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Blocks> {
        None
    }
}

impl<const LIMIT: usize> MaybeBlocks for Blocks<[Level; LIMIT]> {
    const START: Self = Self::new([Level::ZERO; LIMIT]);
    const IS_PRESENT: bool = true;

    #[inline(always)]
    fn get(&self) -> Option<&Blocks> {
        Some(self)
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Blocks> {
        Some(self)
    }
}
