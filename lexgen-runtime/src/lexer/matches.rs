//! The matches for a cursor, a buffer or a stream: a guess of the lanes where that is right, and otherwise the scanner's.
//!
//! Where lanes do not pay, the scanner is called for each token. To scan ahead into columns is slower, most of all for a
//! parser that branches on the kind: the processor would miss once in the scanner and once more in the parser.

use super::View;
use super::next::{Finder, Scanning};
use crate::find::lanes::{Advice, Block, Guide, Settings};
use crate::machine::Action;
use crate::source::BYTE_ORDER_MARK;
use crate::{Engine, Lex, Lexer, Source};

/// Who finds the next match.
///
/// PERF: it is packed as an offset up to which the scanner does, so that a cursor's usual case is one comparison. The
/// cursor's rows of `lexgen-readers` show it.
#[derive(Clone, Copy, PartialEq)]
struct Turn(usize);

impl Turn {
    /// The guide's next guess follows the lexer's current token.
    const LANES: Self = Self(0);
    /// The guide must be asked. But the scanner always takes the tokens up to just after a byte-order mark, since lanes
    /// take `\A` to be false.
    const UNKNOWN: Self = Self(BYTE_ORDER_MARK.len() + 1);
    const SCANNER: Self = Self(usize::MAX);

    #[inline(always)]
    fn scanner_until(offset: usize) -> Self {
        Self(offset)
    }

    #[inline(always)]
    fn is_scanners_at(self, offset: usize) -> bool {
        offset < self.0
    }

    /// After the lexer has moved by other means than a guess.
    #[inline(always)]
    fn out_of_step(self) -> Self {
        Self(self.0.max(Self::UNKNOWN.0))
    }
}

/// Its methods must all be given the same lexer.
pub(crate) struct Matches {
    /// `None` if lanes do not pay.
    pub(crate) guide: Option<Guide>,
    /// The settings for a guide that is made only when it is first asked.
    postponed: Option<Settings>,
    /// What the guide reads.
    view: View,
    turn: Turn,
}

impl Matches {
    /// For no lexer.
    pub(crate) const NONE: Self = Self {
        guide: None,
        postponed: None,
        view: View::NONE,
        turn: Turn::SCANNER,
    };

    #[inline]
    pub(crate) fn new<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>, settings: Settings) -> Self {
        let rest = lexer.token.end..lexer.source.len();
        let guide = Guide::new::<T>(rest, settings);
        Self {
            turn: guide.as_ref().map_or(Turn::SCANNER, |_| Turn::UNKNOWN),
            guide,
            postponed: None,
            view: lexer.view(),
        }
    }

    /// Matches for a cursor or a stream. Many of those take a few tokens, which must not cost a block each. So the scanner first takes
    /// a share of what that block would hold.
    #[inline]
    pub(crate) fn postponed<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>, settings: Settings) -> Self {
        let rest = lexer.source.len() - lexer.token.end;
        let turn = match rest {
            ..Block::LEAST => Turn::SCANNER,
            _ if settings.forced => Turn::UNKNOWN,
            _ => Turn::scanner_until(lexer.token.end + rest.min(Block::MOST) / 16),
        };
        Self {
            guide: None,
            postponed: Some(settings),
            view: lexer.view(),
            turn,
        }
    }

    /// Those for a clone of the cursor.
    pub(crate) fn for_clone<'s, T: Lex<'s>>(&self, lexer: &Lexer<'s, T>) -> Self {
        let settings = self.guide.as_ref().map(|guide| guide.guesser.settings);
        Self::postponed(
            lexer,
            settings
                .or(self.postponed)
                .unwrap_or(Settings::up_to(Engine::Scalar)),
        )
    }

    /// The offset up to which the scanner finds the matches.
    #[inline(always)]
    pub(crate) fn scan_until(&self) -> usize {
        self.turn.0
    }

    #[cold]
    fn make_postponed_guide<'s, T: Lex<'s>>(&mut self, lexer: &Lexer<'s, T>, settings: Settings) {
        *self = Self::new(lexer, settings);
    }

    /// Goes on with the guesses of `block`, which gets the present ones.
    #[cfg(feature = "rayon")]
    pub(crate) fn swap_block(&mut self, block: &mut Block) {
        if let Some(guide) = &mut self.guide {
            core::mem::swap(&mut guide.block, block);
            self.turn = Turn::UNKNOWN;
        }
    }

    /// The block whose next guess follows the current token. If there is none, it sets `turn`.
    #[inline(always)]
    pub(crate) fn get_in_step<'s, T: Lex<'s>>(
        &mut self,
        lexer: &Lexer<'s, T>,
    ) -> Option<&mut Block> {
        if self.turn != Turn::LANES && !self.turn.is_scanners_at(lexer.token.end) {
            if let Some(settings) = self.postponed {
                self.make_postponed_guide(lexer, settings);
            }
            let guide = self.guide.as_mut().filter(|_| lexer.view() == self.view);
            let advice = guide.map(|guide| guide.advise(lexer.source.__bytes(), lexer.token.end));
            self.turn = match advice {
                Some(Advice::Take) => Turn::LANES,
                Some(Advice::ScanUntil(end)) => Turn::scanner_until(end),
                None => Turn::SCANNER,
            };
        }
        let guide = self.guide.as_mut().filter(|_| self.turn == Turn::LANES)?;
        Some(&mut guide.block)
    }
}

impl<'s, T: Lex<'s>> Finder<'s, T> for Matches {
    #[inline(always)]
    fn find(&mut self, lexer: &mut Lexer<'s, T>) -> Action {
        if let Some(block) = self.get_in_step(lexer)
            && let Some(action) = lexer.action_for(block.code(block.next))
        {
            block.take(&mut lexer.token);
            return action;
        }
        self.turn = self.turn.out_of_step();
        Scanning.find(lexer)
    }

    #[inline(always)]
    fn find_simplified(&mut self, lexer: &mut Lexer<'s, T>) -> Option<Action> {
        if self.turn.is_scanners_at(lexer.token.end) {
            return Scanning.find_simplified(lexer);
        }
        self.take_guess(lexer)
    }

    #[inline(always)]
    fn take_guess(&mut self, lexer: &mut Lexer<'s, T>) -> Option<Action> {
        if self.turn != Turn::LANES {
            return None;
        }
        let block = &mut self.guide.as_mut()?.block;
        let action = lexer.simplify(block.code(block.next))?;
        block.take(&mut lexer.token);
        Some(action)
    }

    #[inline(always)]
    fn put_back(&mut self) {
        if let (Turn::LANES, Some(guide)) = (self.turn, &mut self.guide) {
            guide.block.next -= 1;
        }
    }

    fn find_again(&mut self, lexer: &Lexer<'s, T>) {
        if let Some(guide) = &mut self.guide {
            guide.block.rewind(lexer.token.end);
            self.turn = Turn::UNKNOWN;
        }
    }

    #[inline(always)]
    fn pause(&mut self, lexer: &Lexer<'s, T>) -> Option<usize> {
        let was_in_step = self.turn == Turn::LANES;
        self.turn = self.turn.out_of_step();
        was_in_step.then_some(lexer.token.end)
    }

    #[inline(always)]
    fn resume(&mut self, lexer: &Lexer<'s, T>, paused_at: Option<usize>) {
        if paused_at == Some(lexer.token.end) && lexer.view() == self.view {
            self.turn = Turn::LANES;
        }
    }
}

impl Drop for Matches {
    #[inline]
    fn drop(&mut self) {
        if let Some(guide) = self.guide.take() {
            guide.block.give_back();
        }
    }
}
