//! Changes of mode as data, for the rules that need no code of their own.

use core::hint::select_unpredictable;

use super::Action;

/// A move, in a form that is made with no branch on its kind.
#[derive(Clone, Copy, Debug)]
pub struct StackMove {
    /// 1 for a push, and -1 for a pop.
    pub depth_change: i8,
    /// The next mode, unless it pops.
    pub entered: u8,
    /// The mode that a push remembers, if that is not the current one.
    pub remembered: Option<u8>,
}

/// A rule that makes a move and then a simple token.
#[derive(Clone, Copy, Debug)]
pub struct SimpleMove {
    /// The action that makes the token.
    pub action: Action,
    /// The move.
    pub mode_move: StackMove,
}

impl StackMove {
    /// The mode and the depth after it, unless it would fail. Then nothing in use has changed.
    ///
    /// Every move writes the slot above the top of the stack, and reads the top.
    #[inline(always)]
    pub(crate) fn make(self, mode: u8, depth: usize, stack: &mut [u8]) -> Option<(u8, usize)> {
        let next_depth = depth.wrapping_add_signed(self.depth_change.into());
        if next_depth > stack.len() {
            return None;
        }
        // This index does not wait for the move. With nothing pushed, any will do.
        let top = stack.get(depth.saturating_sub(1)).map_or(0, |&mode| mode);
        if let Some(slot) = stack.get_mut(depth) {
            *slot = self.remembered.unwrap_or(mode);
        }
        let next_mode = select_unpredictable(self.depth_change < 0, top, self.entered);
        Some((next_mode, next_depth))
    }
}
