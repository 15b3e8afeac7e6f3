//! Derives a pattern that matches just where an attempt on one line has a given outcome.
//!
//! TextMate takes the first pattern that matches. So a rule's pattern need only beat the rules that come after it. Where
//! one of those could have a longer match, a look-ahead says that none has: `if(?![a-z])`.

use std::collections::{HashMap, HashSet};

use automata_core::{Dfa, State, Symbol, minimize};
use indexmap::IndexMap;
use lexgen_compiler::machine::Test;

use super::assertions;
use super::attempts::{Attempts, Reach, Winner};
use super::elimination::{self, TooLarge};
use super::regex::Regex;

impl Attempts<'_> {
    /// The pattern for an attempt whose longest match is `wanted`. Those matches end in some of `goals`.
    pub fn longest(
        &self,
        wanted: &dyn Fn(Winner) -> bool,
        goals: &[State],
    ) -> Result<Regex, TooLarge> {
        let leading = self.automaton.leading_to(goals);
        let is_on_way = |place| match place {
            Reach::Inside(state) | Reach::LineEnd(state) | Reach::Region(state) => {
                leading.contains(&state)
            }
            Reach::Dead => false,
        };
        let is_wanted = |place| self.outcome(place).is_some_and(wanted);
        let places = self.explore(Reach::Inside(self.start), &is_on_way, &|_| true);
        let ends = Vec::from_iter(places.iter().copied().filter(|&place| is_wanted(place)));
        let contested = self.contested(&ends, &is_wanted);
        let mut guards = Vec::new();
        for &end in &ends {
            let longer = match contested.contains(&end) {
                false => Regex::NEVER,
                true if self.has_exact_guards => self.longer_from(end)?,
                true => self.next_characters(end),
            };
            guards.push((end, longer.negated()));
        }
        self.ending_in(&places, guards)
    }

    /// The pattern for an attempt that has any match, up to the first.
    pub fn shortest(&self) -> Result<Regex, TooLarge> {
        let start = Reach::Inside(self.start);
        match self.outcome(start) {
            Some(_) => Ok(Regex::EMPTY),
            None => self.longer_from(start),
        }
    }

    /// The pattern for an attempt with no match, up to where it stops. It may be empty.
    pub fn failing(&self) -> Result<Regex, TooLarge> {
        let guard = |place| {
            let symbols = Vec::from_iter(self.edges(place).map(|edge| edge.0));
            let can_stop = symbols.len() < self.automaton.class_count();
            can_stop.then(|| self.edge(&symbols).negated())
        };
        self.without_match(Reach::Inside(self.start), &guard)
    }

    /// What an error takes that begins with one of `firsts`. It holds only where all rules have failed.
    pub fn error(&self, firsts: &[Symbol]) -> Result<Regex, TooLarge> {
        self.error_from(Reach::Inside(self.start), firsts)
    }

    fn error_from(&self, from: Reach, firsts: &[Symbol]) -> Result<Regex, TooLarge> {
        let mut by_target = IndexMap::<Reach, Vec<Symbol>>::new();
        for (symbol, to) in self
            .edges(from)
            .filter(|edge| self.is_test(from) || firsts.contains(&edge.0))
        {
            by_target.entry(to).or_default().push(symbol);
        }
        let mut branches = Vec::new();
        for (to, symbols) in by_target {
            let rest = match self.is_test(from) {
                true => self.error_from(to, firsts)?,
                false => self.without_match(to, &|_| Some(Regex::EMPTY))?,
            };
            branches.push(Regex::sequence([self.edge(&symbols), rest]));
        }
        Ok(Regex::exclusive(branches))
    }

    /// The longest text with no match after which `guard` holds. An attempt cannot stop where that gives `None`.
    fn without_match(
        &self,
        start: Reach,
        guard: &dyn Fn(Reach) -> Option<Regex>,
    ) -> Result<Regex, TooLarge> {
        let has_no_match = |place| self.outcome(place).is_none();
        if !has_no_match(start) {
            return Ok(Regex::NEVER);
        }
        let places = self.explore(start, &has_no_match, &|_| true);
        let readers = places.iter().filter(|&&place| !self.is_test(place));
        let guards = readers.filter_map(|&place| Some((place, guard(place)?)));
        self.ending_in(&places, guards.collect())
    }

    /// The pattern for the paths through `places` to one that has a guard, which must then hold.
    fn ending_in(&self, places: &[Reach], guards: Vec<(Reach, Regex)>) -> Result<Regex, TooLarge> {
        let mut distinct = Vec::new();
        let mut labels = HashMap::new();
        for (place, guard) in guards {
            labels.insert(place, intern(&mut distinct, guard));
        }
        let label = |place| labels.get(&place).copied();
        self.write(&self.dfa(places, &|_| true, &label, false), &distinct)
    }

    /// Whether an attempt that begins with one of `firsts` can pass a match, and then loop over more of them in vain.
    pub fn may_overrun(&self, firsts: &[Symbol]) -> bool {
        let start = Reach::Inside(self.start);
        let readers = self.explore(start, &|_| true, &|place| self.is_test(place));
        let edges = readers.iter().flat_map(|&reader| self.edges(reader));
        let seconds = edges
            .filter(|edge| firsts.contains(&edge.0))
            .map(|edge| edge.1);
        let mut matches = self.explore_all(seconds.collect(), &|_| true, &|_| true);
        matches.retain(|&place| self.outcome(place).is_some());
        let has_no_match = |place| self.outcome(place).is_none();
        let past = self.explore_all(matches, &has_no_match, &|_| true);
        past.into_iter()
            .filter(|&from| has_no_match(from))
            .any(|from| {
                let edges = self
                    .edges(from)
                    .filter(|&(class, to)| firsts.contains(&class) && has_no_match(to));
                let targets = edges.map(|edge| edge.1).collect();
                self.explore_all(targets, &has_no_match, &|_| true)
                    .contains(&from)
            })
    }

    /// Those of `ends` from which a longer match may come that is not wanted.
    fn contested(&self, ends: &[Reach], is_wanted: &dyn Fn(Reach) -> bool) -> HashSet<Reach> {
        let is_rival = |place| self.outcome(place).is_some() && !is_wanted(place);
        let places = self.explore_all(ends.to_vec(), &|_| true, &|place| !is_rival(place));
        let mut sources = HashMap::<Reach, Vec<Reach>>::new();
        for &from in places.iter().filter(|&&place| !is_rival(place)) {
            for (_, to) in self.edges(from) {
                sources.entry(to).or_default().push(from);
            }
        }
        let mut contested = HashSet::new();
        let mut pending = Vec::from_iter(places.into_iter().filter(|&place| is_rival(place)));
        while let Some(place) = pending.pop() {
            if contested.insert(place) {
                pending.extend(sources.remove(&place).unwrap_or_default());
            }
        }
        contested
    }

    /// The pattern for the text from `from` to the next match of any kind.
    pub fn longer_than(&self, from: State) -> Result<Regex, TooLarge> {
        self.longer_from(Reach::Inside(from))
    }

    fn next_characters(&self, from: Reach) -> Regex {
        let readers = self.explore(from, &|_| true, &|place| self.is_test(place));
        let edges = readers
            .into_iter()
            .filter(|&place| !self.is_test(place))
            .flat_map(|place| self.edges(place));
        self.edge(&Vec::from_iter(edges.map(|edge| edge.0)))
    }

    fn longer_from(&self, from: Reach) -> Result<Regex, TooLarge> {
        let goes_on = |place| self.outcome(place).is_none();
        let seconds = self.edges(from).map(|edge| edge.1).collect();
        // The first entry is only the start. If the same place comes again, it is a match.
        let places = [vec![from], self.explore_all(seconds, &|_| true, &goes_on)].concat();
        let label = |place| (!goes_on(place)).then_some(0);
        let mut dfa = self.dfa(&places, &goes_on, &label, true);
        dfa.set_label(0, None);
        self.write(&dfa, &[Regex::EMPTY])
    }

    /// A state for each of `places`. No edge leads back to a start that `is_apart`, and it always goes on.
    fn dfa(
        &self,
        places: &[Reach],
        goes_on: &dyn Fn(Reach) -> bool,
        label: &dyn Fn(Reach) -> Option<u32>,
        is_apart: bool,
    ) -> Dfa {
        let numbered = places.iter().copied().zip(0..).skip(is_apart.into());
        let numbers = HashMap::<Reach, State>::from_iter(numbered);
        let mut dfa = Dfa::new(self.automaton.machine.dfa.symbol_count());
        for &place in places {
            dfa.add_state(label(place));
        }
        for (from, &place) in (0..).zip(places) {
            for (symbol, to) in self.edges(place).filter(|_| from == 0 || goes_on(place)) {
                if let Some(&to) = numbers.get(&to) {
                    dfa.set_edge(from, symbol, to);
                }
            }
        }
        dfa.add_start(0);
        dfa
    }

    fn write(&self, dfa: &Dfa, guards: &[Regex]) -> Result<Regex, TooLarge> {
        elimination::pattern(
            &minimize::minimal(dfa),
            &|symbols| self.edge(symbols),
            guards,
        )
    }

    fn edge(&self, symbols: &[Symbol]) -> Regex {
        let Some(first) = symbols.first() else {
            return Regex::NEVER;
        };
        match (*first as usize).checked_sub(self.automaton.class_count()) {
            None => Regex::Class(self.automaton.characters(symbols)),
            Some(_) if symbols.len() == 2 => Regex::EMPTY,
            Some(outcome) if outcome % 2 == 1 => self.test(outcome / 2),
            Some(outcome) => self.test(outcome / 2).negated(),
        }
    }

    fn test(&self, test: usize) -> Regex {
        let machine = &self.automaton.machine;
        match &machine.tests[test] {
            &Test::Look(look) => assertions::look(look),
            Test::Behind(behind) => assertions::behind(behind),
            &Test::Ahead { start, negated } => {
                let body = Attempts {
                    start: machine.dfa.starts()[start],
                    ..*self
                };
                let written = || assertions::as_written(machine.bodies[test].as_ref());
                let ahead = body.shortest().unwrap_or_else(|TooLarge| written()).ahead();
                if negated { ahead.negated() } else { ahead }
            }
        }
    }
}

fn intern(all: &mut Vec<Regex>, regex: Regex) -> u32 {
    let known = all.iter().position(|other| *other == regex);
    known.unwrap_or_else(|| {
        all.push(regex);
        all.len() - 1
    }) as u32
}
