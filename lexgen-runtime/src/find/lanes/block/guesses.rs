//! Reads a block's guesses in order.

use super::Block;
use crate::Span;
use crate::find::lanes::ESCAPE;

/// The guesses of a block that are still ahead. Indices count from the first of those.
pub(crate) struct Guesses<'b> {
    block: &'b Block,
    next: usize,
    coded: &'b [u16],
}

impl Block {
    pub(crate) fn guesses(&self) -> Guesses<'_> {
        Guesses {
            block: self,
            next: 0,
            coded: &self.coded[..self.coded_count],
        }
    }
}

impl Guesses<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.next == self.block.count
    }

    pub(crate) fn base(&self) -> usize {
        self.block.base
    }

    #[inline]
    pub(crate) fn starts(&self) -> &[u16] {
        &self.block.starts[self.next..]
    }

    #[inline]
    pub(crate) fn ends(&self) -> &[u16] {
        &self.block.ends[self.next..]
    }

    #[inline]
    pub(crate) fn actions(&self) -> &[u16] {
        &self.block.actions[self.next..]
    }

    #[inline]
    pub(crate) fn span(&self, index: usize) -> Span {
        self.base() + usize::from(self.starts()[index])
            ..self.base() + usize::from(self.ends()[index])
    }

    /// The indices of the guesses whose action is not plain.
    #[inline]
    pub(crate) fn coded(&self) -> impl Iterator<Item = usize> {
        self.coded
            .iter()
            .map(|&index| usize::from(index) - self.next)
    }

    /// How many guesses to copy at once: up to the next escape, but not so many that it costs much when
    /// an action undoes them.
    pub(crate) fn stretch(&self) -> usize {
        const MOST_CODED: usize = 32;
        let stop = self
            .coded()
            .enumerate()
            .find(|&(nth, index)| self.actions()[index] == ESCAPE || nth == MOST_CODED);
        stop.map_or(self.block.count - self.next, |(_, index)| index)
    }

    #[inline]
    pub(crate) fn skip(&mut self, count: usize) {
        self.next += count;
    }

    /// Drops the guesses that end by `pos`. Returns whether a lane began a token at `pos`.
    pub(crate) fn seek(&mut self, pos: usize) -> bool {
        let (ends, offset) = (
            &self.block.ends[..self.block.count],
            pos.wrapping_sub(self.base()),
        );
        // Mostly it is the next one, but a long comment may hide hundreds.
        let near = ends[self.next..]
            .iter()
            .take(4)
            .take_while(|&&end| usize::from(end) <= offset)
            .count();
        self.next += if near < 4 {
            near
        } else {
            ends[self.next..].partition_point(|&end| usize::from(end) <= offset)
        };
        self.coded = &self.coded[self
            .coded
            .iter()
            .take_while(|&&index| usize::from(index) < self.next)
            .count()..];
        offset == ends[..self.next].last().map_or(0, |&end| usize::from(end))
    }
}
