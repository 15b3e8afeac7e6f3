//! Plans the table that a token's first byte is looked up in, which stands for the edges of each mode's start state.
//!
//! An entry names the state that the byte leads to. It may also have an action, which spares the call of that state's
//! function unless the second byte is among its exceptions. In C, `=` is a token by itself unless `=` follows, and `L`
//! leads to the loop of names, in effect, unless a quote follows. To leave an action out is always right.

use automata_core::State;

use super::Accept;
use super::followers::Followers;
use super::inlined::{InlinedLoop, LoopCheck};
use super::start::Start;
use crate::plan::actions::Action;
use crate::plan::byte_set::ByteSet;
use crate::plan::byte_view::ByteView;

pub struct FirstBytes {
    /// For each mode, an entry for each byte.
    pub rows: Vec<Vec<Entry>>,
    /// The blanks whose runs a vector skips.
    pub blanks: Option<ByteSet>,
    pub inlined: Option<InlinedLoop>,
    pub followers: Followers,
}

#[derive(Clone, Copy)]
pub struct Entry {
    /// `None` if it leads nowhere, if that takes a test or a whole character to tell, or if the action always holds.
    pub state: Option<State>,
    /// The action of the inlined loop, or that of the token that is this byte alone. A blank has a skip.
    pub action: Option<Action>,
    /// The second bytes after which that action does not hold.
    pub exceptions: ByteSet,
}

impl FirstBytes {
    pub(super) fn new(view: &ByteView<'_>) -> Self {
        let starts = view.machine.starts().iter();
        let starts = Vec::from_iter(starts.map(|&start| Start::new(view, start)));
        let check = starts
            .iter()
            .find_map(|start| LoopCheck::widest(view, &start.targets));
        let inlined = check.as_ref().map(|check| check.inlined);
        let blanks = common_blanks(&starts);

        // Many bytes lead to one state, in many modes.
        let mut known = vec![[None; 2]; view.machine.dfa.state_count()];
        let mut verdicts = vec![None; known.len()];
        let mut rows = Vec::new();
        for start in starts {
            let mut entries = vec![Entry::NONE; 256];
            for (byte, state) in (0..=u8::MAX).zip(start.targets) {
                let Some(state) = state else {
                    continue;
                };
                // The inlined code tests the first byte together with the rest.
                let check = check
                    .as_ref()
                    .filter(|check| check.inlined.run.contains(byte));
                let entry =
                    known[state as usize][usize::from(check.is_some())].get_or_insert_with(|| {
                        let looping =
                            check.and_then(|check| Entry::looping(check, state, &mut verdicts));
                        looping.unwrap_or_else(|| Entry::single(view, state, inlined))
                    });
                entries[usize::from(byte)] = *entry;
            }
            for byte in start.blanks.bytes() {
                entries[usize::from(byte)].action = Some(Action::Skip);
            }
            rows.push(entries);
        }
        let mut sets = Vec::from_iter(inlined.map(|inlined| inlined.continued_by));
        let with_action = rows.iter().flatten().filter(|entry| entry.action.is_some());
        sets.extend(with_action.map(|entry| entry.exceptions));
        Self {
            rows,
            blanks,
            inlined,
            followers: Followers::new(&sets),
        }
    }
}

impl Entry {
    const NONE: Self = Self {
        state: None,
        action: None,
        exceptions: ByteSet::EMPTY,
    };

    /// The entry for a byte that begins the inlined loop, unless few second bytes keep to that.
    fn looping(check: &LoopCheck<'_>, state: State, verdicts: &mut [Option<bool>]) -> Option<Self> {
        let exceptions = check.exceptions(state, verdicts);
        let entry = Self {
            state: Some(state),
            action: Some(check.inlined.accept.action),
            exceptions,
        };
        check
            .inlined
            .run
            .without(exceptions)
            .is_wide()
            .then_some(entry)
    }

    fn single(view: &ByteView<'_>, state: State, inlined: Option<InlinedLoop>) -> Self {
        let accept = view.whole_match(state);
        let is_distinct =
            |accept: &Accept| inlined.is_none_or(|inlined| inlined.accept.action != accept.action);
        let single = accept.filter(|accept| accept.keywords.is_none() && is_distinct(accept));
        let exceptions = view.continuing_bytes(state);
        let needs_no_call = single.is_some() && exceptions.is_empty();
        Self {
            state: Some(state).filter(|_| !needs_no_call),
            action: single.map(|accept| accept.action),
            exceptions,
        }
    }
}

/// The blanks of the first mode that has any, less those that another mode lacks while it has some of the others.
fn common_blanks(starts: &[Start]) -> Option<ByteSet> {
    let mut common = starts.iter().find(|start| !start.blanks.is_empty())?.blanks;
    for start in starts {
        if start.blanks.meets(common) {
            common = common.without(start.blanks.complement());
        }
    }
    common.suits_vectors().then_some(common)
}
