//! Turns a DFA into a pattern whose first match by backtracking is its longest, by the elimination of states.
//!
//! The paths from a state are its loops, any number of times, and then a way out. A way out that is tried after a loop
//! has been given back is a prefix of that loop, since the DFA has one path. So longer matches are always tried first,
//! and no text is matched in two ways. The pattern can be exponentially large, so the work has a limit.

use std::collections::{BTreeMap, HashSet};

use automata_core::{Dfa, State, Symbol};

use super::regex::Regex;

/// A pattern may spell out each state about twice, and this many more.
const SPARE_VISITS: usize = 3000;
/// The most states that the searches for one pattern may look at.
const MOST_STEPS: usize = 1_000_000;

/// The pattern would be too large.
pub struct TooLarge;

/// `edge` gives the pattern for some symbols that lead the same way, and `endings` what must hold for each label.
pub fn pattern(
    dfa: &Dfa,
    edge: &dyn Fn(&[Symbol]) -> Regex,
    endings: &[Regex],
) -> Result<Regex, TooLarge> {
    let mut edges = Vec::new();
    for state in dfa.states() {
        let mut by_target = BTreeMap::<State, Vec<Symbol>>::new();
        for (symbol, to) in dfa.edges(state) {
            by_target.entry(to).or_default().push(symbol);
        }
        let mut grouped = Vec::from_iter(by_target);
        grouped.sort_by_key(|(_, symbols)| symbols[0]);
        edges.push(Vec::from_iter(
            grouped.iter().map(|(to, symbols)| (*to, edge(symbols))),
        ));
    }
    let mut elimination = Elimination {
        dfa,
        edges: &edges,
        endings,
        is_closed: vec![false; dfa.state_count()],
        visits: 0,
        steps: 0,
    };
    let regex = elimination.paths(dfa.starts()[0], Goal::Match)?;
    regex.is_shallow().then_some(regex).ok_or(TooLarge)
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Match,
    /// The first arrival at this state, which is closed.
    State(State),
}

struct Elimination<'a> {
    dfa: &'a Dfa,
    edges: &'a [Vec<(State, Regex)>],
    endings: &'a [Regex],
    /// The states that a path may not pass.
    is_closed: Vec<bool>,
    visits: usize,
    steps: usize,
}

impl Elimination<'_> {
    fn paths(&mut self, from: State, goal: Goal) -> Result<Regex, TooLarge> {
        let Some(path) = self.one_path(from, goal) else {
            return Ok(Regex::NEVER);
        };
        self.visits += 1;
        if self.visits > 2 * self.dfa.state_count() + SPARE_VISITS || self.steps > MOST_STEPS {
            return Err(TooLarge);
        }
        // What follows a state that all paths pass is written once.
        let is_passed =
            |&state: &State| self.closing(state, |own| own.one_path(from, goal).is_none());
        if let Some(middle) = path[1..].iter().copied().find(is_passed) {
            let head = self.closing(middle, |own| own.paths(from, Goal::State(middle)))?;
            return Ok(Regex::sequence([head, self.paths(middle, goal)?]));
        }
        self.closing(from, |own| {
            let loops = own.first_steps(from, Goal::State(from))?;
            let ways_out = own.first_steps(from, goal)?;
            let ending = own.ending(from, goal).cloned();
            let rest = Regex::choice([ways_out].into_iter().chain(ending));
            Ok(Regex::sequence([loops.repeat(0, None), rest]))
        })
    }

    /// The paths that take at least one edge of `from`, which is closed.
    fn first_steps(&mut self, from: State, goal: Goal) -> Result<Regex, TooLarge> {
        let mut branches = Vec::new();
        for (to, edge) in &self.edges[from as usize] {
            if goal == Goal::State(*to) {
                branches.push(edge.clone());
            } else if !self.is_closed[*to as usize] {
                branches.push(Regex::sequence([edge.clone(), self.paths(*to, goal)?]));
            }
        }
        Ok(Regex::exclusive(branches))
    }

    fn ending(&self, state: State, goal: Goal) -> Option<&Regex> {
        let label = self.dfa.label(state).filter(|_| goal == Goal::Match)?;
        Some(&self.endings[label as usize])
    }

    fn closing<R>(&mut self, state: State, work: impl FnOnce(&mut Self) -> R) -> R {
        self.is_closed[state as usize] = true;
        let result = work(self);
        self.is_closed[state as usize] = false;
        result
    }

    /// The open states on a shortest path to the goal, if there is one.
    fn one_path(&mut self, from: State, goal: Goal) -> Option<Vec<State>> {
        // Each state, with the index of the one before it.
        let mut reached = vec![(from, 0)];
        let mut seen = HashSet::from([from]);
        let mut index = 0;
        loop {
            let &(state, _) = reached.get(index)?;
            self.steps += 1;
            let targets = self.edges[state as usize].iter().map(|edge| edge.0);
            if self.ending(state, goal).is_some()
                || targets.clone().any(|to| goal == Goal::State(to))
            {
                break;
            }
            let new = targets.filter(|&to| !self.is_closed[to as usize] && seen.insert(to));
            reached.extend(new.map(|to| (to, index)));
            index += 1;
        }
        let mut path = vec![reached[index].0];
        while index > 0 {
            index = reached[index].1;
            path.push(reached[index].0);
        }
        path.reverse();
        Some(path)
    }
}
