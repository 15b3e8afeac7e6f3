//! The DFA as the lanes walk it: by bytes, with the restart folded in.
//!
//! Where an accepting state has no edge for a byte, the entry is the start state's edge, flagged to say
//! that a token begins there. Whatever a table cannot do (going back to an earlier match, an error, a
//! test, an extension) leads to one more state, whose "token" is [`ESCAPE`].
//!
//! In text, the first byte of a character outside ASCII stands for its class (see [`wide`](super::wide)),
//! and its other bytes keep the state.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::walk::Walker;
use super::wide;
use crate::Engine;
use crate::find::folding::FOLDS;
use crate::machine::Machine;
use crate::machine::keywords::Keywords;
use crate::vector::permute::Permuter;

/// The action of a guess that the scanner must redo.
pub(crate) const ESCAPE: u16 = 0xFE00;
/// This plus a state's number is the action of a match in which to look for keywords.
pub(super) const HOST: u16 = 0xFF00;
/// Set in a trace byte where a token begins. The other bits are the state.
pub(super) const BEGINS: u8 = 0x80;
/// The states nearest the start get the numbers below this one, and the rest count as it.
pub(super) const LOST: u8 = 0x7F;

/// An entry is its trace byte times this: the offset of its row, with the trace byte as its low byte.
pub(super) const STRIDE: usize = 257;
const ENTRIES: usize = (1 << 16) + 256;

#[derive(Debug)]
pub(crate) struct Table {
    /// So large that any entry plus any byte is inside it. Only the rows in use are ever touched.
    pub(super) entries: Box<[u16; ENTRIES]>,
    /// The same entries, if a vector can walk them.
    permuter: Option<Permuter>,
    /// The action for a token that ends in each state.
    pub(super) actions: [u16; 128],
    /// The keyword table of each state.
    pub(super) keywords: [u16; 128],
    pub(super) names: Option<wide::Names>,
}

/// How the text so far stands to the keywords. Telling this from the first two bytes spares most
/// identifiers their lookup.
#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    Empty,
    /// One byte, folded, that some keyword starts with.
    First(u8),
    Possible,
    Impossible,
}

/// A state of the table: one of the DFA, and a spelling.
type Node = (u16, Spelling);

struct Builder<'m> {
    machine: &'m Machine,
    /// The first two bytes of each keyword, folded. Empty if there are too many to be worth the states, or
    /// some are not ASCII.
    openings: Vec<[u8; 2]>,
    /// The classes that begin the rare spellings of keywords.
    rare_classes: Vec<u16>,
    nodes: Vec<Node>,
}

fn fold(byte: u8) -> u8 {
    byte & !0x20
}

impl Builder<'_> {
    fn spelling_after(&self, spelling: Spelling, byte: u8) -> Spelling {
        match spelling {
            Spelling::Empty if self.openings.is_empty() => Spelling::Possible,
            Spelling::Empty if self.openings.iter().any(|opening| opening[0] == fold(byte)) => {
                Spelling::First(fold(byte))
            }
            Spelling::First(first) if self.openings.contains(&[first, fold(byte)]) => {
                Spelling::Possible
            }
            Spelling::Possible => Spelling::Possible,
            _ => Spelling::Impossible,
        }
    }

    /// Where `byte` leads from `node`.
    fn edge(&mut self, (state, spelling): Node, byte: u8) -> Option<u8> {
        let (machine, row) = (self.machine, self.machine.row(state));
        let to = match byte {
            0x80..wide::FIRST if machine.utf8 => state,
            _ => match wide::class_of(machine, byte)
                .filter(|class| !self.rare_classes.contains(class))
            {
                Some(class) => row.next(class)?,
                None => return Some(LOST),
            },
        };
        // Only the states that can be hosts need their spelling, so the others are not split by it.
        let is_host = self.machine.row(to).keywords().is_some();
        let node = (
            to,
            if is_host {
                self.spelling_after(spelling, byte)
            } else {
                Spelling::Possible
            },
        );
        Some(match self.nodes.iter().position(|&known| known == node) {
            Some(known) => known as u8,
            None if self.nodes.len() == usize::from(LOST)
                || self.machine.row(to).test().is_some() =>
            {
                LOST
            }
            None => {
                self.nodes.push(node);
                self.nodes.len() as u8 - 1
            }
        })
    }

    fn action(&self, number: u8) -> u16 {
        let (state, spelling) = self.nodes[usize::from(number)];
        let row = self.machine.row(state);
        match row
            .action()
            .filter(|&action| self.machine.extension_of(action).is_none())
        {
            Some(_) if row.keywords().is_some() && spelling != Spelling::Impossible => {
                HOST + u16::from(number)
            }
            action => action.unwrap_or(ESCAPE),
        }
    }
}

impl Table {
    /// `None` if every token starts with a test, or depends on the token before it, so that lanes could follow
    /// none.
    pub(super) fn new(machine: &Machine) -> Option<Self> {
        const MOST_OPENINGS: usize = 128;
        if machine.contexts.count > 1 {
            return None;
        }
        let start = *machine
            .starts
            .first()
            .filter(|&&start| machine.row(start).test().is_none())?;
        let openings = machine
            .keywords
            .iter()
            .flat_map(Keywords::prefixes)
            .map(|opening| opening.map(fold));
        let are_worthwhile = |openings: &Vec<[u8; 2]>| {
            openings.len() <= MOST_OPENINGS && openings.as_flattened().is_ascii()
        };
        let openings = Some(Vec::from_iter(openings))
            .filter(are_worthwhile)
            .unwrap_or_default();
        let rare_forms = FOLDS
            .iter()
            .filter(|_| !machine.folding_keywords.is_empty());
        let rare_classes = rare_forms
            .map(|(_, form)| machine.classes.read(form, 0, machine.utf8).0)
            .collect();
        let mut builder = Builder {
            machine,
            openings,
            rare_classes,
            nodes: vec![(start, Spelling::Empty)],
        };
        let mut rows = Vec::new();
        while let Some(&node) = builder.nodes.get(rows.len()) {
            rows.push(core::array::from_fn::<_, 256, _>(|byte| {
                builder.edge(node, byte as u8)
            }));
        }

        let mut table = Self {
            entries: vec![0; ENTRIES].try_into().ok()?,
            permuter: None,
            actions: [ESCAPE; 128],
            keywords: [0; 128],
            names: wide::Names::new(machine),
        };
        let restarts = rows[0].map(|to| BEGINS | to.unwrap_or(LOST));
        let mut folded = vec![(LOST, restarts)];
        for (number, edges) in (0..).zip(&rows) {
            let row = machine.row(builder.nodes[usize::from(number)].0);
            let stuck = |byte: usize| {
                if row.action().is_some() {
                    restarts[byte]
                } else {
                    LOST
                }
            };
            folded.push((
                number,
                core::array::from_fn(|byte| edges[byte].unwrap_or(stuck(byte))),
            ));
            table.actions[usize::from(number)] = builder.action(number);
            table.keywords[usize::from(number)] = row.keywords().unwrap_or(0);
        }
        folded
            .iter()
            .for_each(|&(state, targets)| table.set_row(state, targets));
        table.permuter = Permuter::new(&folded, &restarts);
        Some(table)
    }

    fn set_row(&mut self, state: u8, targets: [u8; 256]) {
        for trace in [state, state | BEGINS] {
            self.entries[usize::from(trace) * STRIDE..][..256]
                .copy_from_slice(&targets.map(|to| u16::from(to) * STRIDE as u16));
        }
    }

    /// The fastest way to walk this with `engine`.
    pub(super) fn walker(&self, engine: Engine) -> Walker<'_> {
        self.permuter
            .as_ref()
            .filter(|_| engine >= Engine::Avx512)
            .map_or(Walker::Scalar(self), Walker::Vector)
    }
}
