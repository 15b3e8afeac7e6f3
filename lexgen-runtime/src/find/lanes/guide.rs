//! Guesses one block after another for a lexer, and leaves to the scanner the stretches on which that is faster.
//!
//! It keeps an account, in bytes. A block that loses time to the scanner adds a *debt*: so many bytes that the loss is a
//! small share of the time that the scanner takes for them. The scanner then takes those bytes. A block that saves time
//! earns a credit against later losses. The account goes by counts and never by a clock.
//!
//! What one input leaves owing passes to the grammar's next. So many short inputs do not each pay for a trial.

use core::sync::atomic::Ordering::Relaxed;

use super::cost::{self, AMPLE_CREDIT};
use super::{Advice, Block, Guesser, Settings};
use crate::vector::IS_OPTIMISED;
use crate::vector::compact::Compactor;
use crate::{Lex, Span};

/// In a shorter input, lanes have too many seams.
const SHORTEST_INPUT: usize = 3 * Block::LEAST / 2;
/// With little credit, a block is this short. It only has to show whether lanes pay.
const TRIAL: usize = Block::MOST / 4;
/// A grammar starts with this debt, for the time to unpack its table and to touch a block's memory. An input of this
/// length repays that, and is judged by itself.
pub(super) const FIRST_DEBT: isize = 384 << 10;
/// Text may change, so neither a debt nor a credit may grow for ever.
const MOST_DEBT: isize = 512 << 10;
const MOST_CREDIT: isize = 2 * AMPLE_CREDIT;
/// After a jump to a far place, the scanner takes this many bytes. So many jumps do not cost a block each.
const AFTER_A_JUMP: usize = 4 * Block::LEAST;

pub(crate) struct Guide {
    pub(crate) guesser: Guesser,
    pub(crate) block: Block,
    /// The stretch that is left to the scanner.
    scanned: Span,
    credit: isize,
}

impl Guide {
    /// A guide for this `rest` of a source, unless the scanner is faster.
    #[inline]
    pub(crate) fn new<'s, T: Lex<'s>>(rest: Span, settings: Settings) -> Option<Self> {
        let shortest = if settings.forced {
            Block::LEAST
        } else {
            SHORTEST_INPUT
        };
        // Unoptimised, each step of a lane is several calls.
        let may_pay = IS_OPTIMISED || settings.forced;
        if !T::__LANE_TABLES.has_states() || !may_pay || rest.len() < shortest {
            return None;
        }
        Self::for_long_input::<T>(rest, settings)
    }

    #[inline(never)]
    fn for_long_input<'s, T: Lex<'s>>(rest: Span, settings: Settings) -> Option<Self> {
        let compactor = Compactor::new(settings.limit)?;
        let account = T::__lanes().account(compactor.engine());
        let len = rest.len() as isize;
        // A long input's allowance covers a bad start, such as a long comment.
        let mut credit = (len / 2).min(MOST_CREDIT);
        if len < FIRST_DEBT && !settings.forced {
            credit = account.load(Relaxed);
            if credit + len < 0 {
                account.store(credit + len, Relaxed);
                return None;
            }
        }
        Some(Self {
            guesser: Guesser::new::<T>(compactor, settings),
            block: Block::take_spare(rest.start),
            scanned: 0..0,
            credit: credit.max(0),
        })
    }

    /// Advises a lexer that is at `pos` in `bytes`, which must be the same on every call.
    #[inline]
    pub(crate) fn advise(&mut self, bytes: &[u8], pos: usize) -> Advice {
        if pos >= self.block.base
            && let Some(advice) = self.block.advise(pos)
        {
            return advice;
        }
        self.advise_outside_block(bytes, pos)
    }

    #[inline(never)]
    fn advise_outside_block(&mut self, bytes: &[u8], pos: usize) -> Advice {
        if pos + Block::MOST < self.block.base && !self.scanned.contains(&pos) {
            self.leave_to_scanner(pos..pos + AFTER_A_JUMP, bytes);
        }
        loop {
            if self.scanned.contains(&pos) {
                return Advice::ScanUntil(self.scanned.end);
            }
            if let Some(advice) = self.block.advise(pos) {
                return advice;
            }
            // To guess the same bytes over and over would take quadratic time.
            let earliest = pos.max(self.block.base + self.block.len / 2);
            let debt = self.judge_block(bytes.len().saturating_sub(earliest));
            let next_start = earliest + debt;
            let left = bytes.len().saturating_sub(next_start);
            if left < Block::LEAST {
                self.leave_to_scanner(pos..usize::MAX, bytes);
            } else if next_start > pos {
                self.leave_to_scanner(pos..next_start, bytes);
            } else {
                let is_trial = self.credit < AMPLE_CREDIT / 4
                    && left > 2 * TRIAL
                    && !self.guesser.settings.forced;
                let most = if is_trial { TRIAL } else { Block::MOST };
                self.guesser.guess(&mut self.block, bytes, pos, most);
            }
        }
    }

    fn leave_to_scanner(&mut self, stretch: Span, bytes: &[u8]) {
        self.block.clear(stretch.end.min(bytes.len()));
        self.scanned = stretch;
    }

    /// Enters the block in the account, and gives the debt. After the block, the input has `left` bytes.
    fn judge_block(&mut self, left: usize) -> usize {
        if self.block.len == 0 || self.guesser.settings.forced {
            return 0;
        }
        let balance = cost::balance(self.credit, &self.block, &self.guesser);
        let debt = (-balance).clamp(0, MOST_DEBT);
        self.credit = balance.clamp(0, MOST_CREDIT);
        let unpaid = (debt - left as isize).max(0);
        self.guesser.account.store(self.credit - unpaid, Relaxed);
        debt as usize
    }
}
