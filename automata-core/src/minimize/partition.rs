//! A refinable partition, after Valmari and Lehtinen: each block is a stretch of one array, with its
//! marked states at the front. Marking is O(1), and a split costs no more than the marking did.

use crate::{NONE, State};

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    /// The end of the marked states.
    marked: u32,
    end: u32,
}

#[derive(Clone, Copy)]
struct Place {
    block: u32,
    index: u32,
}

pub(crate) struct Partition {
    states: Vec<State>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    /// The blocks that have a marked state.
    touched: Vec<u32>,
}

impl Partition {
    /// A partition of some of the states below `state_count`.
    pub(super) fn new<'a>(state_count: usize, blocks: impl Iterator<Item = &'a [State]>) -> Self {
        let places = vec![
            Place {
                block: NONE,
                index: 0
            };
            state_count
        ];
        let mut partition = Self {
            states: Vec::new(),
            places,
            blocks: Vec::new(),
            touched: Vec::new(),
        };
        for members in blocks {
            let block = partition.block_count();
            let start = partition.states.len() as u32;
            for (index, &state) in (start..).zip(members) {
                partition.places[state as usize] = Place { block, index };
            }
            partition.states.extend_from_slice(members);
            partition.blocks.push(Block {
                start,
                marked: start,
                end: partition.states.len() as u32,
            });
        }
        partition
    }

    pub(super) fn block_count(&self) -> u32 {
        self.blocks.len() as u32
    }

    pub(crate) fn block_of(&self, state: State) -> Option<u32> {
        Some(self.places[state as usize].block).filter(|&block| block != NONE)
    }

    pub(super) fn members(&self, block: u32) -> &[State] {
        let Block { start, end, .. } = self.blocks[block as usize];
        &self.states[start as usize..end as usize]
    }

    /// Marks a state that is not marked yet. A state in no block is ignored.
    pub(super) fn mark(&mut self, state: State) {
        let Place {
            block: number,
            index,
        } = self.places[state as usize];
        let Some(block) = self.blocks.get_mut(number as usize) else {
            return;
        };
        if block.marked == block.start {
            self.touched.push(number);
        }
        let displaced = self.states[block.marked as usize];
        self.states[index as usize] = displaced;
        self.states[block.marked as usize] = state;
        self.places[displaced as usize].index = index;
        self.places[state as usize].index = block.marked;
        block.marked += 1;
    }

    /// Splits one block into its marked and unmarked states, and returns its number with that of the
    /// new block, which is the smaller part. `None` once no marks are left.
    pub(super) fn split(&mut self) -> Option<(u32, u32)> {
        loop {
            let old = self.touched.pop()?;
            let Block { start, marked, end } = self.blocks[old as usize];
            self.blocks[old as usize].marked = start;
            if marked == end {
                continue;
            }
            let front = Block {
                start,
                marked: start,
                end: marked,
            };
            let back = Block {
                start: marked,
                marked,
                end,
            };
            let (smaller, larger) = if marked - start <= end - marked {
                (front, back)
            } else {
                (back, front)
            };
            let new = self.block_count();
            self.blocks[old as usize] = larger;
            self.blocks.push(smaller);
            for &state in &self.states[smaller.start as usize..smaller.end as usize] {
                self.places[state as usize].block = new;
            }
            return Some((old, new));
        }
    }
}
