//! Plans the automaton that the bulk engine walks in lanes.
//!
//! A lane reads one byte a step, and never stops or goes back. So its automaton is the DFA with the restart folded
//! in: where a token ends, the edge is that of a start state, flagged to say that a token begins. A lane has no
//! stack of modes, so it follows the DFAs of several modes at once, and gives each token a *code* that says what
//! each mode makes of it. Whatever a lane cannot follow leads to [`LOST`], and the scanner takes that token.
//!
//! A state also knows the kind of the last character, so with the next one it answers any assertion. If there are too
//! many states, those nearest the start are kept: an order by guessed frequency does no better. Comments are walked byte
//! by byte too, since the branch to pass a stretch by vector costs more than the stretch saves.
//!
//! The steps are: `symbols` groups the bytes, `modes` chooses the modes to follow together, `product` explores
//! the automaton with the help of `closers` and [`codes`], this file minimises it and cuts it to size, `prefixes`
//! uses the room that is left, and [`pack`] lays it out for a vector.

mod closers;
pub mod codes;
mod modes;
pub mod pack;
mod prefixes;
mod product;
mod symbols;

use automata_core::{State, minimize};
pub use closers::is_followed_exactly;
use codes::{Coder, Codes};
use lexgen_tables::lanes::{BEGINS, LOST};
use modes::{ModeFamilies, all_modes};
use pack::Packed;
use product::Product;
use symbols::Symbols;

use super::actions::Actions;
use super::keywords::Keywords;
use crate::grammar::Grammar;
use crate::machine::{self, Machine};

/// The runtime's `LaneTables`, and what they leave out. A grammar with no lanes has no states.
#[derive(Default)]
pub struct Lanes {
    /// The symbol of each byte.
    pub symbols: Vec<u8>,
    /// For each state and then for [`LOST`], an edge for each symbol.
    pub edges: Vec<Vec<u8>>,
    pub packed: Option<Packed>,
    /// For each state, the code of a token that ends in it.
    pub state_codes: Vec<u16>,
    pub codes: Codes,
    /// The machine that they follow, if that is not the scanner's. It may have stand-ins after the grammar's rules.
    pub own_machine: Option<Machine>,
    /// Their one table of keywords, if that is not the scanner's only one.
    pub own_keywords: Option<Keywords>,
    /// A bit for each of the grammar's modes in which a code that is an action does not hold.
    pub other_modes: u64,
    pub losses: Losses,
}

/// What lanes leave to the scanner, other than errors and backtracking.
#[derive(Default)]
pub struct Losses {
    /// A bit for each of the grammar's modes that they never enter.
    pub modes: u64,
    /// The test states whose answer is not always plain from the characters on either side.
    pub tests: Vec<State>,
    /// The states of the DFA for which there was no room.
    pub states: Vec<State>,
}

impl Lanes {
    /// Lanes keep a set of the machine's modes in a word, and a context in a byte.
    pub fn have_room_for(grammar: &Grammar, machine: &Machine) -> bool {
        machine.mode_count <= u64::BITS as usize && grammar.contexts.count <= u8::MAX.into()
    }

    pub(super) fn new(
        grammar: &Grammar,
        scanner_machine: &Machine,
        actions: &Actions,
        keywords: &[Keywords],
    ) -> Self {
        if !grammar.optimize || !Self::have_room_for(grammar, scanner_machine) {
            return Self::default();
        }
        let smaller = machine::for_lanes(grammar, scanner_machine);
        let (grammar, machine) = match &smaller {
            Some((grammar, machine)) => (grammar, machine),
            None => (grammar, scanner_machine),
        };
        let needs_keywords = smaller.is_some() || keywords.len() > 1;
        let own_keywords = needs_keywords.then(|| Keywords::merged(grammar, machine, actions));
        let keywords = own_keywords.as_ref().or(keywords.first());
        let symbols = Symbols::new(grammar, machine, scanner_machine);
        let modes = ModeFamilies::new(grammar, machine, &symbols);
        let coder = Coder::new(grammar, machine, actions, keywords, modes.leads[0].family);
        let mut product = Product::explore(grammar, machine, &symbols, &modes, coder);
        let numbers = number_states(&product);

        let mut edges = Vec::new();
        let mut state_codes = Vec::new();
        for (node, &number) in numbers.iter().enumerate() {
            match number {
                Some(LOST) => product.note_no_room(node),
                Some(number) if usize::from(number) == edges.len() => {
                    edges.push(edges_of(&product, node, &numbers));
                    state_codes.push(product.code_of(node));
                }
                _ => {}
            }
        }
        edges.push(edges_of(&product, product::LOST_NODE, &numbers));
        let codes = product.coder.codes;
        let losses = Losses {
            modes: modes.unfollowed,
            ..product.losses
        };
        let mut lanes = Self {
            packed: None,
            symbols: symbols.of_byte,
            edges,
            state_codes,
            codes,
            other_modes: all_modes(grammar) & !modes.main,
            own_machine: None,
            own_keywords,
            losses,
        };
        prefixes::split_states(&mut lanes, &machine.lifted.keywords);
        lanes.packed = Packed::new(&lanes.symbols, &lanes.edges);
        lanes.own_machine = smaller.map(|(_, machine)| machine);
        lanes
    }
}

/// The state for each node, or `None` if no lane reaches it. Equivalent nodes share one. Nodes are in order of their
/// distance from a token's start, so those that are left over are the farthest.
fn number_states(product: &Product<'_>) -> Vec<Option<u8>> {
    let mut of_class = vec![None; product.dfa.state_count()];
    let mut count = 0;
    let mut numbers = Vec::new();
    for (node, class) in classes(product).into_iter().enumerate() {
        let Some(class) = class else {
            numbers.push(None);
            continue;
        };
        let number = &mut of_class[class as usize];
        if number.is_none() && node != product::LOST_NODE && count < LOST {
            *number = Some(count);
            count += 1;
        }
        numbers.push(Some(*number.get_or_insert(LOST)));
    }
    numbers
}

/// For each node that a lane can reach, a number that it shares only with equivalent nodes.
fn classes(product: &Product<'_>) -> Vec<Option<State>> {
    let dfa = &product.dfa;
    if product.may_repeat_itself() {
        let classes = minimize::hopcroft(dfa);
        return Vec::from_iter(dfa.states().map(|node| classes.class_of(node)));
    }
    let mut classes = vec![None; dfa.state_count()];
    for node in dfa.reachable_from(dfa.starts()) {
        classes[node as usize] = Some(node);
    }
    classes
}

fn edges_of(product: &Product<'_>, node: usize, numbers: &[Option<u8>]) -> Vec<u8> {
    let mut edges = Vec::new();
    for (symbol, target) in product.dfa.edges(node as State) {
        let flag = if product.ends_before(node, symbol) {
            BEGINS
        } else {
            0
        };
        edges.push(flag | numbers[target as usize].unwrap_or(LOST));
    }
    edges
}
