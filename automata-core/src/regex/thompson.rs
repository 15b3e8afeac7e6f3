//! Thompson's construction, in the form of Aho, Sethi and Ullman: linear in the pattern once its
//! counted repeats are written out.
//!
//! An assertion becomes an edge that asks for a [`Test`]. The body of a look-ahead becomes an
//! automaton of its own, with its own start state.

use std::collections::BTreeMap;

use regex_syntax::hir::{Capture, Class, Hir, HirKind, Look, Repetition};

use super::utf8::Encodings;
use super::{Alphabet, Ranges, Unit};
use crate::interner::Interner;
use crate::nfa::{Builder, Fragment, Step};
use crate::{Label, NONE, Nfa, State, TooLarge};

/// Many large sets that overlap cost their number squared. Each state that the limit allows also allows
/// this many steps in making the alphabet.
const STEPS_PER_STATE: usize = 40;

/// regex-syntax's tree has no look-ahead, so a group with this name, which no pattern can spell,
/// stands for `(?=…)`.
#[doc(hidden)]
pub const LOOK_AHEAD: &str = "=";

/// The name of the group that stands for `(?!…)`. See [`LOOK_AHEAD`].
#[doc(hidden)]
pub const NEGATIVE_LOOK_AHEAD: &str = "!";

/// If `group` stands for a look-ahead, whether that is negated.
#[doc(hidden)]
pub fn look_ahead(group: &Capture) -> Option<bool> {
    match group.name.as_deref()? {
        LOOK_AHEAD => Some(false),
        NEGATIVE_LOOK_AHEAD => Some(true),
        _ => None,
    }
}

/// Likewise for `(?<=…)`, whose body is one character.
#[doc(hidden)]
pub const LOOK_BEHIND: &str = "<=";

/// Likewise for `(?<!…)`.
#[doc(hidden)]
pub const NEGATIVE_LOOK_BEHIND: &str = "<!";

/// If `group` stands for a look-behind, whether that is negated.
#[doc(hidden)]
pub fn look_behind(group: &Capture) -> Option<bool> {
    match group.name.as_deref()? {
        LOOK_BEHIND => Some(false),
        NEGATIVE_LOOK_BEHIND => Some(true),
        _ => None,
    }
}

/// Whether `group` stands for a look-ahead or a look-behind, and so consumes nothing.
#[doc(hidden)]
pub fn looks_around(group: &Capture) -> bool {
    look_ahead(group).or(look_behind(group)).is_some()
}

/// Whether `pattern` has a lazy repeat outside its look-aheads.
#[doc(hidden)]
pub fn is_lazy(pattern: &Hir) -> bool {
    match pattern.kind() {
        HirKind::Repetition(repeat) if !repeat.greedy && repeat.max != Some(repeat.min) => true,
        HirKind::Capture(group) if look_ahead(group).is_some() => false,
        kind => kind.subs().iter().any(is_lazy),
    }
}

/// A condition on a position in the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// An anchor or word boundary, which depends on the two characters around the position.
    Look(Look),
    /// Whether some prefix of the rest of the input is accepted from a start state.
    Ahead {
        /// An index into [`Nfa::starts`].
        start: usize,
        /// Whether the test holds when no prefix is accepted instead.
        negated: bool,
        /// What it looks at.
        body: Hir,
    },
    /// Whether the input before the position ends in a match of `body`. Whoever answers it must have had the alphabet
    /// [`distinguish`](Thompson::distinguish) its characters.
    Behind {
        /// Whether the test holds when it does not instead.
        negated: bool,
        /// What it looks at.
        body: Hir,
    },
}

/// What [`Thompson`] builds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RegexNfa {
    /// The automaton. Its start states are those that were added, then those of the look-aheads.
    pub nfa: Nfa,
    /// What its symbols stand for.
    pub alphabet: Alphabet,
    /// What its tests stand for: anchors and word boundaries first, then look-aheads, and then look-behinds.
    pub tests: Vec<Test>,
}

impl RegexNfa {
    /// What the test with this index looks at, if it is a look-ahead.
    #[doc(hidden)]
    pub fn body_of(&self, test: usize) -> Option<&Hir> {
        match &self.tests[test] {
            Test::Ahead { body, .. } => Some(body),
            _ => None,
        }
    }

    /// The label of the pattern that `state` was made for.
    #[doc(hidden)]
    pub fn owner(&self, state: State) -> Option<Label> {
        let fragments = &self.nfa.fragments;
        let fragment = fragments.get(fragments.partition_point(|own| own.end <= state))?;
        (fragment.first <= state).then_some(fragment.label)
    }
}

/// Builds one NFA from any number of patterns. See the [crate's example](crate).
///
/// A pattern with a lazy repeat matches what a backtracking search prefers, as in the `regex` crate.
/// Any other pattern accepts all the words of its language.
#[derive(Debug)]
pub struct Thompson<'p> {
    unit: Unit,
    limit: usize,
    nfa: Builder,
    /// Each set as the flat list of the ends of its ranges.
    sets: Interner,
    /// Spares hashing a large class again for each copy that a counted repeat makes.
    set_of_class: BTreeMap<usize, u32>,
    looks: Vec<Look>,
    look_aheads: Vec<LookAhead<'p>>,
    /// Look-ahead edges wait for `finish`, since their tests are numbered after all of `looks`.
    look_ahead_edges: Vec<LookAroundEdge>,
    look_behinds: Vec<Test>,
    look_behind_edges: Vec<LookAroundEdge>,
    /// Whether the order of edges matters in the current pattern.
    ordered: bool,
}

#[derive(Debug)]
struct LookAhead<'p> {
    body: &'p Hir,
    negated: bool,
    /// Where its own automaton begins. That is built after the pattern that has it.
    entry: State,
}

#[derive(Debug)]
struct LookAroundEdge {
    from: State,
    to: State,
    /// An index in [`Thompson::look_aheads`] or [`Thompson::look_behinds`].
    number: usize,
}

impl<'p> Thompson<'p> {
    /// The label of the state in which the body of a look-ahead has matched.
    #[doc(hidden)]
    pub const LOOK_AHEAD_LABEL: Label = Label::MAX - 1;

    /// A builder that refuses to make more than `limit` states.
    pub fn new(unit: Unit, limit: usize) -> Self {
        Self {
            unit,
            limit,
            nfa: Builder::new(),
            sets: Interner::new(),
            set_of_class: BTreeMap::new(),
            looks: Vec::new(),
            look_aheads: Vec::new(),
            look_ahead_edges: Vec::new(),
            look_behinds: Vec::new(),
            look_behind_edges: Vec::new(),
            ordered: false,
        }
    }

    /// Adds the states for `pattern`, which accept with `label`, and returns the first.
    ///
    /// With [`Unit::Char`], the parts of a pattern that match only invalid UTF-8 match nothing.
    ///
    /// # Errors
    ///
    /// If the automaton passes the limit. The culprit is the pattern with the most states.
    pub fn add_pattern(&mut self, pattern: &'p Hir, label: Label) -> Result<State, TooLarge> {
        self.add_with_look_aheads(pattern, label, label)
    }

    /// [`add_pattern`](Self::add_pattern), for a pattern that accepts as the body of a look-ahead does. `owner` is
    /// blamed for its size.
    #[doc(hidden)]
    pub fn add_helper(&mut self, pattern: &'p Hir, owner: Label) -> Result<State, TooLarge> {
        self.add_with_look_aheads(pattern, owner, Self::LOOK_AHEAD_LABEL)
    }

    fn add_with_look_aheads(
        &mut self,
        pattern: &'p Hir,
        owner: Label,
        accepts: Label,
    ) -> Result<State, TooLarge> {
        let mut look_ahead = self.look_aheads.len();
        let entry = self.add_fragment(pattern, owner, accepts)?;
        while let Some(&LookAhead { body, .. }) = self.look_aheads.get(look_ahead) {
            self.look_aheads[look_ahead].entry =
                self.add_fragment(body, owner, Self::LOOK_AHEAD_LABEL)?;
            look_ahead += 1;
        }
        Ok(entry)
    }

    /// Adds a start state from which any of the patterns that begin at `entries` may match.
    pub fn add_start(&mut self, entries: &[State]) {
        if let [only] = *entries {
            return self.nfa.add_start(only);
        }
        let start = self.nfa.add_state();
        for &entry in entries {
            self.nfa.add_step(start, Step::Empty, entry);
        }
        self.nfa.add_start(start);
    }

    /// Makes the alphabet tell the members of `set` from the rest, though no pattern may need that.
    pub fn distinguish(&mut self, set: &[(u32, u32)]) {
        self.set(set.iter().copied());
    }

    /// The automaton with its alphabet.
    ///
    /// # Errors
    ///
    /// If the alphabet takes as much work as the limit's number of ordinary states.
    pub fn finish(mut self) -> Result<RegexNfa, TooLarge> {
        let mut tests: Vec<Test> = self.looks.iter().copied().map(Test::Look).collect();
        for edge in &self.look_ahead_edges {
            let test = (self.looks.len() + edge.number) as u32;
            self.nfa.add_step(edge.from, Step::Test(test), edge.to);
        }
        for &LookAhead {
            body,
            negated,
            entry,
        } in &self.look_aheads
        {
            tests.push(Test::Ahead {
                start: self.nfa.start_count(),
                negated,
                body: body.clone(),
            });
            self.nfa.add_start(entry);
        }
        for edge in &self.look_behind_edges {
            let test = (tests.len() + edge.number) as u32;
            self.nfa.add_step(edge.from, Step::Test(test), edge.to);
        }
        tests.append(&mut self.look_behinds);
        let ranges = |set| {
            self.sets
                .get(set)
                .chunks_exact(2)
                .map(|ends| (ends[0], ends[1]))
                .collect()
        };
        let sets: Vec<Ranges> = (0..self.sets.len() as u32).map(ranges).collect();
        let most_steps = self.limit.max(10_000).saturating_mul(STEPS_PER_STATE);
        let alphabet =
            Alphabet::within(self.unit, &sets, most_steps).ok_or_else(|| self.too_large())?;
        let classes = sets.iter().map(|set| alphabet.classes_in(set)).collect();
        Ok(RegexNfa {
            nfa: self
                .nfa
                .finish_with(alphabet.class_count(), tests.len(), classes),
            alphabet,
            tests,
        })
    }

    fn too_large(&self) -> TooLarge {
        let largest = self
            .nfa
            .fragments
            .iter()
            .max_by_key(|fragment| fragment.end - fragment.first);
        TooLarge {
            limit: self.limit,
            culprit: largest.map(|fragment| fragment.label),
        }
    }

    fn add_fragment(
        &mut self,
        pattern: &'p Hir,
        owner: Label,
        accepts: Label,
    ) -> Result<State, TooLarge> {
        let lazy = owner == accepts && is_lazy(pattern);
        self.ordered = lazy || has_named_group(pattern);
        let first = self.nfa.add_state();
        let last = self.build(pattern, first);
        self.nfa.fragments.push(Fragment {
            first,
            end: self.nfa.state_count() as State,
            label: owner,
            ordered: lazy,
        });
        let last = last.ok_or_else(|| self.too_large())?;
        self.nfa.set_label(last, accepts);
        Ok(first)
    }

    /// Adds `pattern` after `from` and returns its last state. Neither has an edge out of it yet.
    /// `None` means that the limit was passed.
    fn build(&mut self, pattern: &'p Hir, from: State) -> Option<State> {
        match pattern.kind() {
            HirKind::Empty => self.step(from, Step::Empty),
            HirKind::Literal(literal) => self.literal(&literal.0, from),
            HirKind::Class(class) => self.class(class, from),
            HirKind::Look(look) => {
                let known = self.looks.iter().position(|known| known == look);
                let test = known.unwrap_or(self.looks.len());
                if known.is_none() {
                    self.looks.push(*look);
                }
                self.step(from, Step::Test(test as u32))
            }
            HirKind::Repetition(repeat) => self.repeat(repeat, from),
            HirKind::Capture(group) => self.group(group, from),
            HirKind::Concat(parts) => {
                let mut state = from;
                for part in parts {
                    state = self.build(part, state)?;
                }
                Some(state)
            }
            HirKind::Alternation(choices) => {
                let mut ends = Vec::with_capacity(choices.len());
                for choice in choices {
                    let entry = self.step(from, Step::Empty)?;
                    ends.push(self.build(choice, entry)?);
                }
                let join = self.state()?;
                for end in ends {
                    self.nfa.add_step(end, Step::Empty, join);
                }
                Some(join)
            }
        }
    }

    fn literal(&mut self, bytes: &[u8], from: State) -> Option<State> {
        let values: Vec<u32> = match (self.unit, std::str::from_utf8(bytes)) {
            (Unit::Byte, _) => bytes.iter().map(|&byte| byte.into()).collect(),
            (Unit::Char, Ok(text)) => text.chars().map(u32::from).collect(),
            (Unit::Char, Err(_)) => return self.state(),
        };
        let mut state = from;
        for value in values {
            let set = self.set([(value, value)].into_iter());
            state = self.step(state, Step::Symbols(set))?;
        }
        Some(state)
    }

    fn class(&mut self, class: &'p Class, from: State) -> Option<State> {
        let address = std::ptr::from_ref(class).addr();
        let set = match (self.set_of_class.get(&address), class) {
            (Some(&set), _) => set,
            (_, Class::Unicode(class)) if self.unit == Unit::Byte && !class.is_ascii() => {
                return self.encodings(&Encodings::of(class), from);
            }
            (_, Class::Unicode(class)) => {
                self.set(class.iter().map(|r| (r.start().into(), r.end().into())))
            }
            (_, Class::Bytes(class)) => {
                let max = if self.unit == Unit::Byte { 0xFF } else { 0x7F };
                let ranges = class.iter().filter(|range| range.start() <= max);
                self.set(ranges.map(|range| (range.start().into(), range.end().min(max).into())))
            }
        };
        self.set_of_class.insert(address, set);
        self.step(from, Step::Symbols(set))
    }

    fn encodings(&mut self, encodings: &Encodings, from: State) -> Option<State> {
        let mut states = (0..encodings.root)
            .map(|_| self.state())
            .collect::<Option<Vec<_>>>()?;
        states.push(from);
        for node in 1..=encodings.root {
            for (range, target) in encodings.edges(node) {
                let set = self.set([range].into_iter());
                self.nfa.add_step(
                    states[node as usize],
                    Step::Symbols(set),
                    states[target as usize],
                );
            }
        }
        Some(states[0])
    }

    fn group(&mut self, group: &'p Capture, from: State) -> Option<State> {
        if let Some(negated) = look_ahead(group) {
            let known = self
                .look_aheads
                .iter()
                .position(|known| known.negated == negated && *known.body == *group.sub);
            let number = known.unwrap_or(self.look_aheads.len());
            let to = self.state()?;
            if known.is_none() {
                self.look_aheads.push(LookAhead {
                    body: &group.sub,
                    negated,
                    entry: NONE,
                });
            }
            self.look_ahead_edges
                .push(LookAroundEdge { from, to, number });
            Some(to)
        } else if let Some(negated) = look_behind(group) {
            let body = (*group.sub).clone();
            let test = Test::Behind { negated, body };
            let known = self.look_behinds.iter().position(|known| *known == test);
            let number = known.unwrap_or(self.look_behinds.len());
            let to = self.state()?;
            if known.is_none() {
                self.look_behinds.push(test);
            }
            self.look_behind_edges
                .push(LookAroundEdge { from, to, number });
            Some(to)
        } else if group.name.is_some() {
            let opened = self.step(from, Step::Mark(2 * group.index))?;
            let end = self.build(&group.sub, opened)?;
            self.step(end, Step::Mark(2 * group.index + 1))
        } else {
            self.build(&group.sub, from)
        }
    }

    fn repeat(&mut self, repeat: &'p Repetition, from: State) -> Option<State> {
        let copies = if repeat.max.is_some() {
            repeat.min
        } else {
            repeat.min.saturating_sub(1)
        };
        let mut state = from;
        for _ in 0..copies {
            state = self.build(&repeat.sub, state)?;
        }
        let Some(max) = repeat.max else {
            return self.unbounded(repeat, state);
        };
        if max == repeat.min {
            return Some(state);
        }
        let exit = self.state()?;
        for _ in repeat.min..max {
            let entry = self.state()?;
            self.fork(state, entry, exit, repeat.greedy);
            state = self.build(&repeat.sub, entry)?;
        }
        self.nfa.add_step(state, Step::Empty, exit);
        Some(exit)
    }

    /// `x*` or `x+`.
    fn unbounded(&mut self, repeat: &'p Repetition, from: State) -> Option<State> {
        // The `regex` crate gives such a star one fork where the textbook has two. Inside an outer
        // loop that can go round on no input, the two shapes prefer different paths.
        let one_fork = self.ordered
            && repeat.min == 0
            && repeat.sub.properties().minimum_len().is_some_and(|n| n > 0);
        let from = if one_fork {
            self.step(from, Step::Empty)?
        } else {
            from
        };
        let entry = self.state()?;
        let end = self.build(&repeat.sub, entry)?;
        let exit = self.state()?;
        match repeat.min {
            0 => self.fork(from, entry, exit, repeat.greedy),
            _ => self.nfa.add_step(from, Step::Empty, entry),
        }
        if one_fork {
            self.nfa.add_step(end, Step::Empty, from);
        } else {
            self.fork(end, entry, exit, repeat.greedy);
        }
        Some(exit)
    }

    fn fork(&mut self, from: State, again: State, exit: State, greedy: bool) {
        let by_preference = if greedy { [again, exit] } else { [exit, again] };
        for to in by_preference {
            self.nfa.add_step(from, Step::Empty, to);
        }
    }

    fn state(&mut self) -> Option<State> {
        (self.nfa.state_count() < self.limit).then(|| self.nfa.add_state())
    }

    fn step(&mut self, from: State, step: Step) -> Option<State> {
        let to = self.state()?;
        self.nfa.add_step(from, step, to);
        Some(to)
    }

    fn set(&mut self, ranges: impl Iterator<Item = (u32, u32)>) -> u32 {
        let ends: Vec<u32> = ranges.flat_map(|(low, high)| [low, high]).collect();
        self.sets.intern(&ends).0
    }
}

fn has_named_group(pattern: &Hir) -> bool {
    match pattern.kind() {
        HirKind::Capture(group) if group.name.is_some() => !looks_around(group),
        kind => kind.subs().iter().any(has_named_group),
    }
}
