//! Plans the generated scanner: the code of each state, and how control passes between them.
//!
//! The scanner is a `match` with an arm for each state, inside one labelled block for each state.
//! An arm breaks to its state's label, and the state's code follows the end of that block. With the
//! states in reverse post-order, a forward edge is a `break`, which is a direct jump. Only an edge that
//! closes a cycle goes round the `match`.

use automata_core::regex::{Test, Unit};
use automata_core::{State, Symbol};

use super::actions::{Action, Actions};
use super::byte_set::{ByteSet, Probe};
use super::order::reverse_post_order;
use crate::grammar::Grammar;
use crate::machine::look::{self, Side};
use crate::machine::witness::encode;
use crate::machine::{Machine, keywords};

/// Blocks nest as deep as they are many, and rustc walks them by recursion.
const MOST_BLOCKS: usize = 160;
/// rustc's time grows faster than the size of a function. States past this many, the furthest from
/// the start, get no code: their tokens are left to the table walk.
const MOST_WITH_CODE: usize = 640;
const MOST_PROBES: usize = 5;
/// A set of this many bytes is one of letters, or of the inside of a string or comment.
const WIDE: usize = 24;

pub struct Scanner {
    /// In the order of their code: blocks first.
    pub states: Vec<StatePlan>,
    /// For each mode, an index into `states`.
    pub starts: Vec<usize>,
    /// The sets of bytes that are tested by a lookup.
    pub sets: Vec<ByteSet>,
    /// Whether a token's start goes past the `match`. A flag says so: a test of the state would be folded
    /// back into the `match`, and cost every token a jump through its table.
    pub tests_start_first: bool,
}

pub struct StatePlan {
    pub state: State,
    /// The value that stands for it in the `match`.
    pub number: u16,
    /// Whether its code follows a labelled block, rather than stands in its arm.
    pub has_block: bool,
    /// A shortest text that leads to it.
    pub example: Vec<u8>,
    pub body: Body,
}

pub enum Body {
    /// Leaves the token to the table walk.
    Walk,
    /// Asks a test, and jumps by whether it fails or holds.
    Test(usize, [Jump; 2]),
    Read(Box<Read>),
}

/// A state that reads a character.
#[derive(Default)]
pub struct Read {
    /// Whether it is only ever entered at the start of a token.
    pub is_entry: bool,
    /// Bytes to drop first, since each is a skip by itself.
    pub blanks: Option<Run>,
    /// Bytes that lead back to this state.
    pub run: Option<Run>,
    /// Bytes that are a whole token with no field, and its action. They share one arm and a lookup,
    /// which is one branch to predict and not many.
    pub singles: Vec<(u8, u16)>,
    /// The edge of the letters, which is tested before the rest.
    pub likely: Option<(ByteSet, Jump)>,
    pub edges: Vec<(ByteSet, Jump)>,
    pub wide: Wide,
    /// What it accepts if no edge fits.
    pub accept: Option<Accept>,
    /// Whether more input could take it anywhere.
    pub has_edges: bool,
}

/// The edges for characters outside ASCII.
#[derive(Default)]
pub enum Wide {
    #[default]
    None,
    /// They all lead the same way, so none need be decoded.
    All(Jump),
    ByClass(Vec<(Vec<Symbol>, Jump)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    /// To the state with this index in the plan. `remember` says to note the match so far first.
    To { index: usize, remember: bool },
    /// To the table walk.
    Walk,
    /// Nowhere: back to the last match.
    Stuck,
}

#[derive(Clone, Copy)]
pub struct Accept {
    pub action: Action,
    /// The table of keywords to look in.
    pub keywords: Option<usize>,
}

pub struct Run {
    pub bytes: ByteSet,
    /// How to test many bytes at once, if that pays.
    pub probes: Option<(Vec<Probe>, bool)>,
    /// How many bytes to test singly before that.
    pub singly: usize,
    /// The run passes through tests, whose outcome is known only where another of its bytes follows.
    pub stops_short: bool,
}

struct Planner<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    actions: &'a Actions,
    index_of: Vec<usize>,
    entered: Vec<bool>,
    /// The class of each byte that is read directly.
    byte_classes: Vec<Symbol>,
    /// The classes that have other members.
    wide_classes: Vec<Symbol>,
}

pub(super) fn plan(grammar: &Grammar, machine: &Machine, actions: &Actions) -> Scanner {
    let (dfa, alphabet) = (&machine.dfa, &machine.alphabet);
    let breadth_first = machine.states();
    let block_count = if grammar.optimize { breadth_first.len().min(MOST_BLOCKS) } else { 0 };
    let mut is_block = vec![false; dfa.state_count()];
    breadth_first[..block_count].iter().for_each(|&state| is_block[state as usize] = true);
    let mut order = reverse_post_order(dfa, machine.starts(), &is_block);
    order.extend_from_slice(&breadth_first[block_count..]);

    let direct = if grammar.unit == Unit::Char { 0x80 } else { 0x100 };
    let mut planner = Planner {
        grammar,
        machine,
        actions,
        index_of: vec![0; dfa.state_count()],
        entered: vec![false; dfa.state_count()],
        byte_classes: (0..direct).map(|byte| alphabet.class_of(byte)).collect(),
        wide_classes: machine.wide_classes(),
    };
    for (index, &state) in order.iter().enumerate() {
        planner.index_of[state as usize] = index;
        dfa.edges(state).for_each(|(_, to)| planner.entered[to as usize] = true);
    }

    let mut examples = examples(machine, &breadth_first);
    let plan_state = |(index, &state): (usize, &State)| StatePlan {
        state,
        number: 0,
        has_block: index < block_count,
        example: std::mem::take(&mut examples[state as usize]),
        body: if index < MOST_WITH_CODE { planner.body(state) } else { Body::Walk },
    };
    let mut states: Vec<StatePlan> = order.iter().enumerate().map(plan_state).collect();
    let starts: Vec<usize> = machine.starts().iter().map(|&start| planner.index_of[start as usize]).collect();
    number(&mut states, &starts);
    Scanner { sets: sets(&states), tests_start_first: grammar.optimize && starts.len() == 1, states, starts }
}

/// Numbers first the states that the `match` is really entered with. The compiler can then prove the
/// other arms unused, and optimise as if those states had no way in but their edges.
fn number(states: &mut [StatePlan], starts: &[usize]) {
    let mut dispatched = vec![false; states.len()];
    for (from, state) in states.iter().enumerate() {
        for jump in state.body.jumps() {
            if let Jump::To { index, .. } = jump {
                dispatched[index] |= route(states, from, index) == Route::Dispatch;
            }
        }
    }
    let mut indices: Vec<usize> = (0..states.len()).collect();
    indices.sort_by_key(|index| (!starts.contains(index), !dispatched[*index]));
    indices.into_iter().enumerate().for_each(|(number, index)| states[index].number = number as u16);
}

/// How one state's code reaches another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Break,
    /// Round the state's own loop.
    Repeat,
    /// Round the `match`.
    Dispatch,
}

pub fn route(states: &[StatePlan], from: usize, to: usize) -> Route {
    match (states[from].has_block, states[to].has_block) {
        (true, true) if from == to => Route::Repeat,
        (true, true) if from < to => Route::Break,
        (false, true) => Route::Break,
        _ => Route::Dispatch,
    }
}

impl Body {
    pub fn jumps(&self) -> Vec<Jump> {
        match self {
            Body::Walk => Vec::new(),
            Body::Test(_, jumps) => jumps.to_vec(),
            Body::Read(read) => {
                let wide = match &read.wide {
                    Wide::None => Vec::new(),
                    Wide::All(jump) => vec![*jump],
                    Wide::ByClass(edges) => edges.iter().map(|edge| edge.1).collect(),
                };
                read.likely.iter().chain(&read.edges).map(|edge| edge.1).chain(wide).collect()
            }
        }
    }
}

fn examples(machine: &Machine, breadth_first: &[State]) -> Vec<Vec<u8>> {
    const LONGEST: usize = 40;
    let members = machine.alphabet.examples();
    let mut texts: Vec<Option<Vec<u8>>> = vec![None; machine.dfa.state_count()];
    machine.starts().iter().for_each(|&start| texts[start as usize] = Some(Vec::new()));
    for &state in breadth_first {
        let mut edges: Vec<(Symbol, State)> =
            machine.dfa.edges(state).filter(|&(_, to)| texts[to as usize].is_none()).collect();
        edges.sort_by_key(|&(symbol, _)| !matches!(members.get(symbol as usize), Some(0x61..=0x7A)));
        for (symbol, to) in edges {
            let mut text = texts[state as usize].clone().unwrap_or_default();
            if let Some(&member) = members.get(symbol as usize).filter(|_| text.len() < LONGEST) {
                encode(machine.alphabet.unit(), member, &mut text);
            }
            texts[to as usize].get_or_insert(text);
        }
    }
    texts.into_iter().map(Option::unwrap_or_default).collect()
}

/// Collects `items` by their jump, in the order in which the jumps first come.
fn group<T, Set: FromIterator<T>>(items: impl Iterator<Item = (T, Jump)>) -> Vec<(Set, Jump)> {
    let mut groups: Vec<(Vec<T>, Jump)> = Vec::new();
    for (item, jump) in items.filter(|item| item.1 != Jump::Stuck) {
        match groups.iter_mut().rev().find(|group| group.1 == jump) {
            Some(group) => group.0.push(item),
            None => groups.push((vec![item], jump)),
        }
    }
    groups.into_iter().map(|(items, jump)| (items.into_iter().collect(), jump)).collect()
}

impl Planner<'_> {
    fn body(&self, state: State) -> Body {
        if let Some((test, targets)) = self.machine.test(state) {
            return Body::Test(test, targets.map(|to| self.jump(state, to)));
        }
        let dfa = &self.machine.dfa;
        let mut jumps: Vec<Jump> = (0..self.machine.alphabet.class_count() as Symbol)
            .map(|class| self.jump(state, dfa.next(state, class)))
            .collect();
        if self.machine.lifted.wary_states.contains(&state) {
            keywords::rare_units(self.grammar.unit)
                .for_each(|rare| jumps[self.machine.alphabet.class_of(rare) as usize] = Jump::Walk);
        }
        let wide: Vec<(Vec<Symbol>, Jump)> =
            group(self.wide_classes.iter().map(|&class| (class, jumps[class as usize])));
        let mut read = Read {
            is_entry: !self.entered[state as usize],
            edges: group((0..=u8::MAX).zip(self.byte_classes.iter().map(|&class| jumps[class as usize]))),
            wide: match &wide[..] {
                [] => Wide::None,
                [(classes, jump)] if *classes == self.wide_classes => Wide::All(*jump),
                _ => Wide::ByClass(wide),
            },
            accept: self.accept(state),
            has_edges: dfa.edges(state).next().is_some(),
            ..Read::default()
        };
        if self.grammar.optimize {
            self.tune(state, &mut read);
        }
        Body::Read(Box::new(read))
    }

    fn jump(&self, from: State, to: Option<State>) -> Jump {
        let accepts = |state| self.machine.rule(state).is_some();
        to.map_or(Jump::Stuck, |to| Jump::To {
            index: self.index_of[to as usize],
            remember: accepts(from) && !accepts(to),
        })
    }

    fn accept(&self, state: State) -> Option<Accept> {
        let rule = self.machine.rule(state)?;
        let keywords = self.machine.lifted.hosts.keys().position(|&host| host == rule);
        Some(Accept { action: self.actions.of(&self.grammar.rules[rule]), keywords })
    }

    fn target(&self, state: State, byte: u8) -> Option<State> {
        self.machine.dfa.next(state, *self.byte_classes.get(usize::from(byte))?)
    }

    /// Takes out of `read` the edges that lead to a state that is `wanted`.
    fn take_edges(&self, state: State, read: &mut Read, wanted: impl Fn(State) -> bool) -> ByteSet {
        let fits = |(bytes, jump): &mut (ByteSet, Jump)| {
            *jump != Jump::Walk && bytes.bytes().next().and_then(|byte| self.target(state, byte)).is_some_and(&wanted)
        };
        read.edges.extract_if(.., fits).fold(ByteSet::default(), |all, (bytes, _)| all.union(bytes))
    }

    fn tune(&self, state: State, read: &mut Read) {
        let mut own = self.take_edges(state, read, |to| to == state);
        if matches!(read.wide, Wide::All(jump) if jump == self.jump(state, Some(state))) {
            // Text is valid UTF-8, so a run that takes every such byte ends between characters.
            (own, read.wide) = (own.union(ByteSet::NON_ASCII), Wide::None);
        }
        read.run = Run::over(own)
            .or_else(|| Some(Run { stops_short: true, ..Run::over(self.loop_through_tests(state, read))? }));
        if !read.is_entry {
            return;
        }
        let blanks = self.take_edges(state, read, |to| self.is_blank(state, to));
        read.blanks = Run::over(blanks);

        let single = |to: State| match self.accept(to) {
            Some(Accept { action: Action::Plain(action), keywords: None })
                if self.machine.dfa.edges(to).next().is_none() =>
            {
                Some(action)
            }
            _ => None,
        };
        let singles = self.take_edges(state, read, |to| single(to).is_some());
        let widest = (0..read.edges.len()).max_by_key(|&edge| read.edges[edge].0.count());
        read.likely = widest.filter(|&edge| read.edges[edge].0.count() >= WIDE).map(|edge| read.edges.remove(edge));
        read.singles = singles.bytes().filter_map(|byte| Some((byte, single(self.target(state, byte)?)?))).collect();
    }

    /// Whether a byte that leads from `start` to `state` can be dropped by itself: `state` is a plain
    /// skip, and whatever would continue it would also begin it.
    fn is_blank(&self, start: State, state: State) -> bool {
        let dfa = &self.machine.dfa;
        self.accept(state).is_some_and(|accept| accept.action == Action::Skip)
            && dfa.edges(state).all(|(class, to)| to == state && dfa.next(start, class) == Some(state))
    }

    /// The ASCII bytes that lead through tests back to `state` when another of them follows, as the
    /// letters do in `[a-z]+\b`.
    fn loop_through_tests(&self, state: State, read: &Read) -> ByteSet {
        let machine = self.machine;
        let returns = |byte: u8, next: u8| {
            let mut at = self.target(state, byte)?;
            while let Some((test, targets)) = machine.test(at) {
                let holds = match machine.tests[test] {
                    Test::Look(look) => look::holds(look, [byte, next].map(|byte| Side::Char(byte.into()))),
                    Test::Ahead { start, negated } => {
                        let start = machine.dfa.starts()[start];
                        let fails = machine.test(start).is_none()
                            && machine.dfa.label(start).is_none()
                            && self.target(start, next).is_none();
                        fails.then_some(negated)?
                    }
                };
                at = targets[usize::from(holds)]?;
            }
            (at == state).then_some(())
        };
        let candidates = read.edges.iter().filter(|_| !machine.tests.is_empty()).flat_map(|edge| edge.0.bytes());
        let bytes: ByteSet = candidates.filter(|&byte| byte.is_ascii() && returns(byte, byte).is_some()).collect();
        let mut kinds: Vec<u8> = bytes.bytes().collect();
        kinds.sort_by_key(|&byte| self.byte_classes[usize::from(byte)]);
        kinds.dedup_by_key(|byte| self.byte_classes[usize::from(*byte)]);
        let closed = kinds.iter().all(|&byte| kinds.iter().all(|&next| returns(byte, next).is_some()));
        if closed { bytes } else { ByteSet::default() }
    }
}

impl Run {
    fn over(bytes: ByteSet) -> Option<Self> {
        // A small set, such as white space or digits, mostly has runs of a byte or two.
        let singly = if bytes.count() < WIDE { 2 } else { 0 };
        let probes = || Some(bytes.probes()).filter(|(probes, _)| probes.len() <= MOST_PROBES);
        (!bytes.is_empty()).then(|| Run { bytes, probes: probes(), singly, stops_short: false })
    }
}

impl Read {
    pub fn single_bytes(&self) -> ByteSet {
        self.singles.iter().map(|single| single.0).collect()
    }
}

fn sets(states: &[StatePlan]) -> Vec<ByteSet> {
    let mut sets = Vec::new();
    for state in states {
        let Body::Read(read) = &state.body else { continue };
        let runs = read.blanks.iter().chain(&read.run).map(|run| run.bytes);
        for set in runs.chain(read.likely.map(|edge| edge.0)).chain([read.single_bytes()]) {
            sets.extend((!set.is_empty() && !sets.contains(&set)).then_some(set));
        }
    }
    sets
}
