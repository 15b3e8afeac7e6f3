//! Explores the lanes' automaton, breadth first: the product of a family's DFAs, with restarts.
//!
//! Invariant: a mode stays in a node only while its own DFA has read exactly the token so far, and stays in a
//! token's code only if it accepts there and cannot read on. So leaving a mode out is always safe.

use automata_core::{Dfa, Interner, State};
use lexgen_tables::lanes::LOST;

use super::Losses;
use super::closers::{Closing, ClosingStep};
use super::codes::Coder;
use super::modes::{ModeFamilies, members};
use super::symbols::{Character, Symbol, Symbols};
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::machine::neighbours::{Position, Undecided};

pub(super) const LOST_NODE: usize = 0;
/// Minimising may merge many copies of a state, but exploring each costs build time.
const MOST_COPIES: usize = 4;
/// In place of a code: the token goes on.
const GOES_ON: u32 = u32::MAX;

/// A state of the DFA, with the set of the machine's modes that are in it.
#[derive(Clone, Copy)]
struct Reader {
    state: State,
    modes: u64,
}

/// A rule, with the set of the machine's modes in which it takes the token.
#[derive(Clone, Copy)]
pub(super) struct Taker {
    pub(super) rule: usize,
    pub(super) modes: u64,
}

#[derive(Clone)]
struct ProductNode {
    lead: usize,
    /// What the last character is to an assertion, if that is known.
    before: Option<usize>,
    progress: Progress,
}

#[derive(Clone)]
enum Progress {
    /// In these states of the DFA. With none, the token is left to the scanner, and ends here.
    Matching(Vec<Reader>),
    /// Past the opener of this rule.
    Closing(Taker, Closing),
}

/// What a character does to a node.
enum ProductEdge {
    Reads(Progress),
    /// The token ends before the character, and these rules take it.
    Ends(Vec<Taker>),
    /// Likewise, but the rules depend on whether this look-ahead fails or holds.
    EndsByTest(usize, [Vec<Taker>; 2]),
}

const GIVES_UP: ProductEdge = ProductEdge::Reads(Progress::Matching(Vec::new()));

pub(super) struct Product<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    symbols: &'a Symbols,
    modes: &'a ModeFamilies,
    pub(super) coder: Coder<'a>,
    /// See [`between_quotes`].
    between_quotes: Vec<State>,
    keys: Interner,
    nodes: Vec<ProductNode>,
    /// A state for each node. Its label is an index in `endings`.
    pub(super) dfa: Dfa,
    /// Lists with an entry for each symbol: the code of the token that ends before it, or [`GOES_ON`].
    endings: Vec<Vec<u32>>,
    ending_keys: Interner,
    /// The targets of the first character of a token, by lead and by the character before.
    restarts: Vec<Vec<State>>,
    /// The sets of rules that have taken a token, and for each its code and the next lead.
    taker_keys: Interner,
    verdicts: Vec<(u16, usize)>,
    pub(super) losses: Losses,
}

impl<'a> Product<'a> {
    pub(super) fn explore(
        grammar: &'a Grammar,
        machine: &'a Machine,
        symbols: &'a Symbols,
        modes: &'a ModeFamilies,
        coder: Coder<'a>,
    ) -> Self {
        let mut product = Self {
            grammar,
            machine,
            symbols,
            modes,
            coder,
            between_quotes: between_quotes(grammar, machine),
            keys: Interner::new(),
            nodes: Vec::new(),
            dfa: Dfa::new(symbols.all.len()),
            endings: Vec::new(),
            ending_keys: Interner::new(),
            restarts: vec![Vec::new(); modes.leads.len() * (symbols.sides.len() + 1)],
            taker_keys: Interner::new(),
            verdicts: Vec::new(),
            losses: Losses::default(),
        };
        let lost = product.add(ProductNode {
            lead: 0,
            before: None,
            progress: Progress::Matching(Vec::new()),
        });
        product.dfa.add_start(lost);
        let mut explored = 0;
        while explored < product.nodes.len() {
            product.add_edges(explored);
            explored += 1;
        }
        product
    }

    /// If not, it is as minimal as the DFA.
    pub(super) fn may_repeat_itself(&self) -> bool {
        self.copies() > 1
    }

    fn copies(&self) -> usize {
        self.modes.leads.len() * self.symbols.sides.len()
    }

    fn ending(&self, node: usize) -> &[u32] {
        &self.endings[self.dfa.label(node as State).unwrap_or(0) as usize]
    }

    pub(super) fn ends_before(&self, node: usize, symbol: u32) -> bool {
        self.ending(node)[symbol as usize] != GOES_ON
    }

    /// The code of a token that ends in `node`.
    pub(super) fn code_of(&mut self, node: usize) -> u16 {
        let codes = Vec::from_iter(self.ending(node).iter().map(|&code| code.try_into().ok()));
        self.coder.code_by_next(&codes)
    }

    pub(super) fn note_no_room(&mut self, node: usize) {
        self.note_no_room_for(&self.nodes[node].progress.clone());
    }

    fn note_no_room_for(&mut self, progress: &Progress) {
        if let Progress::Matching(readers) = progress {
            self.losses
                .states
                .extend(readers.iter().map(|reader| reader.state));
        }
    }

    fn add(&mut self, node: ProductNode) -> State {
        let mut key = vec![node.lead as u32, node.before.unwrap_or(usize::MAX) as u32];
        match &node.progress {
            Progress::Matching(readers) => {
                for reader in readers {
                    extend_key(&mut key, reader.state, reader.modes);
                }
            }
            Progress::Closing(taker, closing) => {
                // No state has this number, so the key is not that of any readers.
                key.push(State::MAX);
                extend_key(&mut key, taker.rule as u32, taker.modes);
                closing.extend_key(&mut key);
            }
        }
        let room = 1 + usize::from(LOST) * self.copies().min(MOST_COPIES);
        let (number, is_new) = self.keys.intern(&key);
        if number as usize >= room {
            if is_new {
                self.note_no_room_for(&node.progress);
            }
            return LOST_NODE as State;
        }
        if is_new {
            self.nodes.push(node);
            self.dfa.add_state(None);
        }
        number
    }

    fn add_edges(&mut self, number: usize) {
        let node = self.nodes[number].clone();
        let mut ending = vec![GOES_ON; self.symbols.all.len()];
        for (index, &symbol) in self.symbols.all.iter().enumerate() {
            let target = match symbol {
                Symbol::Continuation => number as State,
                Symbol::Unnamed => LOST_NODE as State,
                Symbol::Character(character) => match self.step(&node, character) {
                    ProductEdge::Reads(progress) => self.add_after(node.lead, character, progress),
                    ProductEdge::Ends(takers) => {
                        let (code, lead) = self.verdict(node.lead, &takers);
                        ending[index] = code.into();
                        self.restart(lead, node.before, index)
                    }
                    ProductEdge::EndsByTest(test, takers) => {
                        let [fails, holds] = takers.map(|takers| self.verdict(node.lead, &takers));
                        ending[index] = self.coder.code_by_test(test, [fails.0, holds.0]).into();
                        self.restart(fails.1, node.before, index)
                    }
                },
            };
            self.dfa.set_edge(number as State, index as u32, target);
        }
        let (label, is_new) = self.ending_keys.intern(&ending);
        if is_new {
            self.endings.push(ending);
        }
        self.dfa.set_label(number as State, Some(label));
    }

    fn add_after(&mut self, lead: usize, character: Character, progress: Progress) -> State {
        self.add(ProductNode {
            lead,
            before: Some(character.side).filter(|_| self.symbols.sides.len() > 1),
            progress,
        })
    }

    /// The node after the first character of a token.
    fn restart(&mut self, lead: usize, before: Option<usize>, symbol: usize) -> State {
        let sides = self.symbols.sides.len();
        let row = lead * (sides + 1) + before.unwrap_or(sides);
        if self.restarts[row].is_empty() {
            let mut readers = Vec::new();
            for start in members(self.modes.leads[lead].family) {
                add_reader(&mut readers, self.machine.starts()[start], 1 << start);
            }
            let start = ProductNode {
                lead,
                before,
                progress: Progress::Matching(readers),
            };
            for &symbol in &self.symbols.all {
                let mut target = LOST_NODE as State;
                if let Symbol::Character(character) = symbol
                    && let ProductEdge::Reads(progress) = self.step(&start, character)
                {
                    target = self.add_after(lead, character, progress);
                }
                self.restarts[row].push(target);
            }
        }
        self.restarts[row][symbol]
    }

    fn step(&mut self, node: &ProductNode, character: Character) -> ProductEdge {
        let position = self.symbols.position(self.machine, node.before, character);
        let readers = match &node.progress {
            Progress::Matching(readers) if readers.is_empty() => {
                return ProductEdge::Ends(Vec::new());
            }
            Progress::Matching(readers) => readers,
            Progress::Closing(taker, closing) => {
                return self.step_closing(*taker, closing, position, character);
            }
        };
        let step = |assumed| {
            self.step_matching(
                node,
                readers,
                Position {
                    assumed,
                    ..position
                },
                character,
            )
        };
        let state = match step(None) {
            Ok(edge) => return edge,
            Err(Undecided(state)) => state,
        };
        let mut edge = GIVES_UP;
        if let Some((test, _)) = self.machine.test(state)
            && self.machine.tests[test].is_look_ahead()
            && let Ok(ProductEdge::Ends(fails)) = step(Some((test, false)))
            && let Ok(ProductEdge::Ends(holds)) = step(Some((test, true)))
        {
            edge = ProductEdge::EndsByTest(test, [fails, holds]);
        }
        let knows_before = node.before.is_some() || self.symbols.sides.len() == 1;
        if knows_before && !self.losses.tests.contains(&state) {
            self.losses.tests.push(state);
        }
        edge
    }

    fn step_matching(
        &self,
        node: &ProductNode,
        readers: &[Reader],
        position: Position<'_>,
        character: Character,
    ) -> Result<ProductEdge, Undecided> {
        let is_quoted = |reader: &Reader| self.between_quotes.contains(&reader.state);
        if character.byte == Some(b'\n') && readers.iter().any(is_quoted) {
            return Ok(ProductEdge::Ends(Vec::new()));
        }
        let mut next_readers = Vec::new();
        let mut takers = Vec::new();
        let mut undecided = 0;
        let mut open_test = None;
        for &Reader { state, modes } in readers {
            match position.pass_tests(state) {
                Ok(None) => {}
                Ok(Some(state)) if self.may_spell_rarely(state, character) => undecided |= modes,
                Ok(Some(state)) => {
                    if let Some(next) = self.machine.dfa.next(state, character.class) {
                        add_reader(&mut next_readers, next, modes);
                    } else if let Some(rule) = self.machine.rule(state) {
                        add_taker(&mut takers, rule, modes);
                    }
                }
                Err(test) => {
                    undecided |= modes;
                    open_test = Some(test);
                }
            }
        }

        // If the lead has no match, it was a wrong guess, and the rest of its family decides.
        let lead = &self.modes.leads[node.lead];
        for deciders in [lead.modes, lead.family] {
            if next_readers
                .iter()
                .any(|reader| reader.modes & deciders != 0)
            {
                return Ok(ProductEdge::Reads(Progress::Matching(next_readers)));
            }
            if undecided & deciders != 0 {
                return open_test.map_or(Ok(GIVES_UP), Err);
            }
            if let Some(&taker) = takers.iter().find(|taker| taker.modes & deciders != 0) {
                let closing = |taker: &Taker| Closing::start(&self.grammar.rules[taker.rule]);
                if let Some(closing) = closing(&taker) {
                    return Ok(self.step_closing(taker, &closing, position, character));
                }
                takers.retain(|taker| closing(taker).is_none());
                return Ok(ProductEdge::Ends(takers));
            }
        }
        Ok(GIVES_UP)
    }

    /// Whether the DFA, which has no states for the rare spellings of lifted keywords, could miss one here.
    fn may_spell_rarely(&self, state: State, character: Character) -> bool {
        character.is_rare_letter && self.machine.lifted.rare_letter_states.contains(&state)
    }

    fn step_closing(
        &self,
        taker: Taker,
        closing: &Closing,
        position: Position<'_>,
        character: Character,
    ) -> ProductEdge {
        match closing.step(self.grammar, taker.rule, position, character) {
            ClosingStep::GoesOn(closing) => ProductEdge::Reads(Progress::Closing(taker, closing)),
            ClosingStep::Ends => ProductEdge::Ends(vec![taker]),
            ClosingStep::GivesUp => GIVES_UP,
        }
    }

    /// The code of a token that `takers` take, and the lead for the next.
    fn verdict(&mut self, lead: usize, takers: &[Taker]) -> (u16, usize) {
        let mut key = vec![lead as u32];
        for taker in takers {
            extend_key(&mut key, taker.rule as u32, taker.modes);
        }
        let (number, is_new) = self.taker_keys.intern(&key);
        if is_new {
            let present_lead = lead;
            let lead = &self.modes.leads[lead];
            let lead_takes = takers.iter().any(|taker| taker.modes & lead.modes != 0);
            let deciders = if lead_takes { lead.modes } else { lead.family };
            let mut rules = Vec::new();
            for taker in takers {
                rules.push((&self.grammar.rules[taker.rule], taker.modes & deciders));
            }
            let next_lead = self
                .modes
                .next_lead(self.machine, &rules)
                .unwrap_or(present_lead);
            let code = self.coder.code_of_takers(takers, lead.family);
            self.verdicts.push((code, next_lead));
        }
        self.verdicts[number as usize]
    }
}

/// The states inside a token that one character both opens and closes, and that may span lines.
///
/// A lane that starts in such a token takes its closer for an opener, and would stay inside out. Few of these tokens do
/// span lines. So lanes give them up at a line's end, and are in step again from there.
fn between_quotes(grammar: &Grammar, machine: &Machine) -> Vec<State> {
    let has_match = |state| {
        machine
            .rule(state)
            .is_some_and(|rule| grammar.rules[rule].unfinished.is_none())
    };
    let mut states = Vec::new();
    for &start in machine.starts() {
        for (quote, opened) in machine.dfa.edges(start) {
            let Some(inside) = machine.next(opened, '\n'.into()) else {
                continue;
            };
            let closed = machine.dfa.next(inside, quote);
            let closes = closed.is_some_and(has_match);
            if closes && !has_match(inside) && !states.contains(&opened) {
                states.extend([opened, inside]);
            }
        }
    }
    states
}

/// The list has each state once, in order, so that equal nodes have equal keys.
fn add_reader(readers: &mut Vec<Reader>, state: State, modes: u64) {
    match readers.binary_search_by_key(&state, |reader| reader.state) {
        Ok(index) => readers[index].modes |= modes,
        Err(index) => readers.insert(index, Reader { state, modes }),
    }
}

/// The list has each rule once, in order.
fn add_taker(takers: &mut Vec<Taker>, rule: usize, modes: u64) {
    match takers.binary_search_by_key(&rule, |taker| taker.rule) {
        Ok(index) => takers[index].modes |= modes,
        Err(index) => takers.insert(index, Taker { rule, modes }),
    }
}

fn extend_key(key: &mut Vec<u32>, state_or_rule: u32, modes: u64) {
    key.extend_from_slice(&[state_or_rule, modes as u32, (modes >> 32) as u32]);
}
