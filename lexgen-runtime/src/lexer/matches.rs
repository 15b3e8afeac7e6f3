//! The matches for a cursor, a buffer or a stream: a guess of the lanes where that is right, and otherwise the scanner's.

use super::View;
use super::next::{Finder, Scanning};
use crate::find::lanes::{Advice, Block, Guide, Settings};
use crate::machine::Action;
use crate::source::BYTE_ORDER_MARK;
use crate::{Engine, Lex, Lexer, Source};

/// The guide's next guess follows the lexer's current token.
const IN_STEP: usize = 0;
/// The guide must be asked. But the scanner always takes the tokens up to just after a byte-order mark, since lanes take
/// `\A` to be false.
const OUT_OF_STEP: usize = BYTE_ORDER_MARK.len() + 1;

/// Its methods must all be given the same lexer.
pub(crate) struct Matches {
    /// `None` if lanes do not pay.
    pub(crate) guide: Option<Guide>,
    /// The settings for a guide that is made only when it is first asked.
    postponed: Option<Settings>,
    /// What the guide reads.
    view: View,
    /// Until the lexer has come this far, the scanner finds the matches. Or else it is [`IN_STEP`].
    pub(crate) scan_until: usize,
}

impl Matches {
    /// For no lexer.
    pub(crate) const NONE: Self = Self {
        guide: None,
        postponed: None,
        view: View::NONE,
        scan_until: usize::MAX,
    };

    #[inline]
    pub(crate) fn new<'s, T: Lex<'s>>(lexer: &Lexer<'s, T>, settings: Settings) -> Self {
        let rest = lexer.token.end..lexer.source.len();
        let guide = Guide::new::<T>(rest, settings);
        Self {
            scan_until: guide.as_ref().map_or(usize::MAX, |_| OUT_OF_STEP),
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
        let scan_until = match rest {
            ..Block::LEAST => usize::MAX,
            _ if settings.forced => OUT_OF_STEP,
            _ => lexer.token.end + rest.min(Block::MOST) / 16,
        };
        Self {
            guide: None,
            postponed: Some(settings),
            view: lexer.view(),
            scan_until,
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

    #[cold]
    fn make_postponed_guide<'s, T: Lex<'s>>(&mut self, lexer: &Lexer<'s, T>, settings: Settings) {
        *self = Self::new(lexer, settings);
    }

    /// Goes on with the guesses of `block`, which gets the present ones.
    #[cfg(feature = "rayon")]
    pub(crate) fn swap_block(&mut self, block: &mut Block) {
        if let Some(guide) = &mut self.guide {
            core::mem::swap(&mut guide.block, block);
            self.scan_until = OUT_OF_STEP;
        }
    }

    /// The block whose next guess follows the current token. If there is none, it sets `scan_until`.
    #[inline(always)]
    pub(crate) fn get_in_step<'s, T: Lex<'s>>(
        &mut self,
        lexer: &Lexer<'s, T>,
    ) -> Option<&mut Block> {
        if self.scan_until != IN_STEP && lexer.token.end >= self.scan_until {
            if let Some(settings) = self.postponed {
                self.make_postponed_guide(lexer, settings);
            }
            let guide = self.guide.as_mut().filter(|_| lexer.view() == self.view);
            let advice = guide.map(|guide| guide.advise(lexer.source.__bytes(), lexer.token.end));
            self.scan_until = match advice {
                Some(Advice::Take) => IN_STEP,
                Some(Advice::ScanUntil(end)) => end,
                None => usize::MAX,
            };
        }
        let guide = self.guide.as_mut().filter(|_| self.scan_until == IN_STEP)?;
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
        self.scan_until = self.scan_until.max(OUT_OF_STEP);
        Scanning.find(lexer)
    }

    #[inline(always)]
    fn find_simplified(&mut self, lexer: &mut Lexer<'s, T>) -> Option<Action> {
        if lexer.token.end < self.scan_until {
            return Scanning.find_simplified(lexer);
        }
        self.take_guess(lexer)
    }

    #[inline(always)]
    fn take_guess(&mut self, lexer: &mut Lexer<'s, T>) -> Option<Action> {
        if self.scan_until != IN_STEP {
            return None;
        }
        let block = &mut self.guide.as_mut()?.block;
        let action = lexer.simplify(block.code(block.next))?;
        block.take(&mut lexer.token);
        Some(action)
    }

    #[inline(always)]
    fn put_back(&mut self) {
        if let (IN_STEP, Some(guide)) = (self.scan_until, &mut self.guide) {
            guide.block.next -= 1;
        }
    }

    fn find_again(&mut self, lexer: &Lexer<'s, T>) {
        if let Some(guide) = &mut self.guide {
            guide.block.rewind(lexer.token.end);
            self.scan_until = OUT_OF_STEP;
        }
    }

    #[inline(always)]
    fn pause(&mut self, lexer: &Lexer<'s, T>) -> Option<usize> {
        let was_in_step = self.scan_until == IN_STEP;
        self.scan_until = self.scan_until.max(OUT_OF_STEP);
        was_in_step.then_some(lexer.token.end)
    }

    #[inline(always)]
    fn resume(&mut self, lexer: &Lexer<'s, T>, paused_at: Option<usize>) {
        if paused_at == Some(lexer.token.end) && lexer.view() == self.view {
            self.scan_until = IN_STEP;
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
