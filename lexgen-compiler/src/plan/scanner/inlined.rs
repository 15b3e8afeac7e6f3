//! Chooses the loop whose code is inlined into the lexer. In most grammars it is that of names.
//!
//! That code takes a run of bytes within one vector, looks at the byte after it, and gives one action. So all that
//! matters is that the machine would do the same. It may count the bytes, as for `[a-z]{1,30}`. It may also ask tests, as
//! for `[a-z]+\b`: those inside the run cannot change the longest match, and the next byte mostly answers the last.

use automata_core::{State, Symbol};
use regex_syntax::is_word_byte;

use super::Accept;
use crate::machine::neighbours::Neighbour;
use crate::plan::byte_set::ByteSet;
use crate::plan::byte_view::ByteView;
use crate::sort;

/// The bytes of the runtime's vector.
pub const INLINED_BYTES: usize = 16;

#[derive(Clone, Copy)]
pub struct InlinedLoop {
    pub run: ByteSet,
    /// The other bytes before which the token may not end, or may be another.
    pub continued_by: ByteSet,
    pub accept: Accept,
}

/// A candidate for the inlined loop, held to the machine.
pub(super) struct LoopCheck<'a> {
    view: &'a ByteView<'a>,
    pub(super) inlined: InlinedLoop,
    /// The classes of the run, and what they are to an assertion.
    classes: Vec<Symbol>,
    before: Vec<Neighbour>,
}

impl<'a> LoopCheck<'a> {
    /// Of the loops that a vector suits, the one to which most of a mode's first bytes lead by a second byte.
    pub(super) fn widest(view: &'a ByteView<'a>, row: &[Option<State>]) -> Option<Self> {
        // Where keywords have states, few letters lead to the loop at once.
        let twice = |(first, &class): (&Option<State>, &Symbol)| view.sure_target((*first)?, class);
        let seconds = row.iter().zip(&view.byte_classes[..0x80]).filter_map(twice);
        let mut candidates = by_frequency(seconds).into_iter();
        candidates.find_map(|state| Self::at(view, state))
    }

    fn at(view: &'a ByteView<'a>, state: State) -> Option<Self> {
        let classes = view.byte_classes.iter();
        let targets = classes.filter_map(|&class| view.sure_target(state, class));
        let run = view.bytes_leading(state, *by_frequency(targets).first()?);
        // A word boundary needs to know whether the last byte was a word's.
        let of_words = run.bytes().filter(|&byte| is_word_byte(byte)).collect();
        let runs = [run, of_words].into_iter();
        runs.filter(|run| run.is_wide() && run.suits_vectors())
            .filter_map(|run| Self::over(view, state, run))
            .find(|check| check.holds_from(state))
    }

    /// The candidate with the action that the most bytes end in at `state`.
    fn over(view: &'a ByteView<'a>, state: State, run: ByteSet) -> Option<Self> {
        let mut classes = Vec::from_iter(view.classes());
        classes.retain(|&class| run.meets(view.bytes_touching(class)));
        let readers = view.machine.past_tests(vec![state]).into_iter();
        let accepts = Vec::from_iter(readers.filter_map(|reader| view.whole_match(reader)));
        let mut check = Self {
            view,
            inlined: InlinedLoop {
                run,
                continued_by: run.complement(),
                accept: *accepts.first()?,
            },
            before: Vec::from_iter(classes.iter().map(|&class| view.neighbours[class as usize])),
            classes,
        };
        let endings = accepts
            .iter()
            .map(|&accept| (accept, check.endings(state, accept)));
        let (accept, endings) = endings.max_by_key(|(_, endings)| endings.count())?;
        check.inlined.accept = accept;
        check.inlined.continued_by = run.union(endings).complement();
        (!endings.is_empty()).then_some(check)
    }

    /// The states that may read `class`. A look-ahead that reads further may not be passed over: the state's own code would
    /// ask it, and what a stream's limit counts must not depend on which of the two has run.
    fn readers(&self, state: State, class: Symbol) -> Vec<Option<State>> {
        let position = self.view.position(&self.before, class);
        if position.looks_further(state) {
            return vec![None];
        }
        position.readers(state)
    }

    /// The bytes before which a match surely ends in `state`, as `accept`.
    fn endings(&self, state: State, accept: Accept) -> ByteSet {
        let view = self.view;
        let bytes = view.bytes_within(|class| {
            let ends = |reader: State| {
                view.whole_match(reader) == Some(accept)
                    && view.machine.dfa.next(reader, class).is_none()
            };
            let readers = self.readers(state, class);
            readers.into_iter().all(|reader| reader.is_some_and(ends))
        });
        view.without_rare_letters(state, bytes)
    }

    /// The bytes before which the inlined code would wrongly end a token in `state`.
    fn false_endings(&self, state: State) -> ByteSet {
        let InlinedLoop {
            run,
            continued_by,
            accept,
        } = self.inlined;
        let sure = self.endings(state, accept);
        run.union(continued_by).union(sure).complement()
    }

    /// Each state to which `class` may lead, unless it may lead nowhere.
    fn targets(&self, state: State, class: Symbol) -> Option<Vec<State>> {
        let is_wide = self.inlined.run.meets(ByteSet::NON_ASCII);
        if is_wide && self.view.has_rare_letters(state) {
            return None;
        }
        let readers = self.readers(state, class).into_iter();
        readers
            .map(|reader| self.view.machine.dfa.next(reader?, class))
            .collect()
    }

    /// Whether the inlined code is right for any run that goes on from `state`.
    fn holds_from(&self, state: State) -> bool {
        let mut reached = vec![(state, 1)];
        let mut index = 0;
        while let Some(&(state, len)) = reached.get(index) {
            index += 1;
            if !self.false_endings(state).is_empty() {
                return false;
            }
            for &class in self.classes.iter().filter(|_| len < INLINED_BYTES) {
                let Some(targets) = self.targets(state, class) else {
                    return false;
                };
                for to in targets {
                    if reached.iter().all(|&(known, _)| known != to) {
                        reached.push((to, len + 1));
                    }
                }
            }
        }
        true
    }

    /// The second bytes for which it is wrong, after a first that leads to `state`. `verdicts` remembers
    /// [`holds_from`](Self::holds_from).
    pub(super) fn exceptions(&self, state: State, verdicts: &mut [Option<bool>]) -> ByteSet {
        let mut exceptions = self.false_endings(state);
        let mut holds =
            |to: State| *verdicts[to as usize].get_or_insert_with(|| self.holds_from(to));
        for &class in &self.classes {
            let targets = self.targets(state, class);
            if !targets.is_some_and(|targets| targets.into_iter().all(&mut holds)) {
                exceptions = exceptions.union(self.view.bytes_touching(class));
            }
        }
        exceptions
    }
}

/// The distinct states, the commonest first.
fn by_frequency(states: impl Iterator<Item = State>) -> Vec<State> {
    let all = Vec::from_iter(states.map(|state| state as usize));
    let mut distinct = sort::distinct(all.clone());
    sort::by_key(&mut distinct, |state| {
        all.iter().filter(|&&other| other != state).count()
    });
    distinct.into_iter().map(|state| state as State).collect()
}
