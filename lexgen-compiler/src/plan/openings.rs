//! Plans the vector that passes text in which no match begins: inside a token that waits for the closer of an
//! `until_match`, or inside a run of `catch_all(run)`.
//!
//! It tests three bytes at each position: the one before a match, its first and its second. So for `(?m:^)[ \t]*END` it
//! stops only at the start of a line, and there only at two bytes that the closer can have. To stop is always right.

use automata_core::{State, Symbol};

use super::byte_set::{ByteSet, Probe};
use super::byte_view::ByteView;
use crate::machine::look::Side;
use crate::machine::neighbours::Neighbour;

/// With more probes for one byte, the vector would be slow.
const MOST_PROBES: usize = 4;
/// The last byte of a byte-order mark, after which the input begins for assertions.
const END_OF_MARK: u8 = 0xBF;

/// The probes for the three bytes. With none, any byte will do.
pub type Opening = [Vec<Probe>; 3];

pub struct CloserPlan {
    /// Where its two parts start.
    pub starts: [State; 2],
    /// Every closer begins at one of these, if they are known.
    pub openings: Option<Vec<Opening>>,
    /// Whether the runtime first tries the closer at one place after another.
    pub has_trials: bool,
}

/// For each rule with `until_match`, its origin and its plan.
pub(super) fn closers(view: &ByteView<'_>) -> Vec<(usize, CloserPlan)> {
    let (grammar, machine) = (view.grammar, view.machine);
    let mut plans = Vec::new();
    for (number, rule) in grammar.rules.iter().enumerate() {
        if rule.closer_pattern().is_some() {
            let starts = machine.closer_starts(grammar, number);
            let first_part = starts[usize::from(rule.opener().is_none())];
            let plan = CloserPlan {
                starts,
                openings: openings(view, first_part),
                has_trials: grammar.optimize,
            };
            plans.push((rule.origin, plan));
        }
    }
    plans
}

/// For each of the machine's modes, the openings of the matches that end a run of `catch_all(run)`.
pub(super) fn after_strays(view: &ByteView<'_>) -> Vec<Option<Vec<Opening>>> {
    if !view.grammar.rules.iter().any(|rule| rule.is_stray()) {
        return Vec::new();
    }
    let starts = view.machine.starts().iter();
    starts.map(|&start| openings(view, start)).collect()
}

/// First bytes share an opening, unless only one of them limits the byte before or the byte after. `None` if the
/// openings would pass nothing.
fn openings(view: &ByteView<'_>, start: State) -> Option<Vec<Opening>> {
    if !view.grammar.optimize {
        return None;
    }
    let mut groups = [[ByteSet::EMPTY; 3]; 4];
    for class in view.classes() {
        let Some(seconds) = second_bytes(view, start, &[], class) else {
            continue;
        };
        let before = bytes_before(view, start, class);
        let group = &mut groups
            [2 * usize::from(before == ByteSet::ALL) + usize::from(seconds == ByteSet::ALL)];
        for (all, own) in group
            .iter_mut()
            .zip([before, view.bytes_touching(class), seconds])
        {
            *all = all.union(own);
        }
    }
    let mut groups = groups.to_vec();
    // The machine does not know the rare spellings of lifted keywords.
    if !view.machine.lifted.rare_letter_states.is_empty() {
        groups.push([ByteSet::ALL, ByteSet::NON_ASCII, ByteSet::ALL]);
        groups.push([ByteSet::ALL, ByteSet::ALL, ByteSet::NON_ASCII]);
    }
    groups.retain(|sets| !sets.contains(&ByteSet::EMPTY));
    let openings = Vec::from_iter(groups.iter().map(|sets| sets.map(covering_probes)));
    let passes_some = |opening: &Opening| opening.iter().any(|probes| !probes.is_empty());
    openings.iter().all(passes_some).then_some(openings)
}

/// The bytes that may follow the first byte of a match that begins with `class`. `None` if there is no such match.
fn second_bytes(
    view: &ByteView<'_>,
    start: State,
    before: &[Neighbour],
    class: Symbol,
) -> Option<ByteSet> {
    let machine = view.machine;
    let is_stray = |rule: usize| view.grammar.rules[rule].is_stray();
    let accepts =
        |state| machine.dfa.label(state).is_some() && !machine.rule(state).is_some_and(is_stray);
    let mut seconds = ByteSet::EMPTY;
    for reader in view
        .position(before, class)
        .readers(start)
        .into_iter()
        .flatten()
    {
        let next = machine.past_tests(Vec::from_iter(machine.dfa.next(reader, class)));
        if accepts(reader) || next.iter().copied().any(accepts) {
            return Some(ByteSet::ALL);
        }
        for (second, _) in next.iter().flat_map(|&state| machine.dfa.edges(state)) {
            seconds = seconds.union(view.bytes_touching(second));
        }
    }
    if view.wide_classes.contains(&class) && !seconds.is_empty() {
        seconds = seconds.union(ByteSet::NON_ASCII);
    }
    (!seconds.is_empty()).then_some(seconds)
}

/// The bytes after which a match may begin with `class`.
fn bytes_before(view: &ByteView<'_>, start: State, class: Symbol) -> ByteSet {
    if view.machine.test(start).is_none() {
        return ByteSet::ALL;
    }
    let may_follow = |before: Neighbour| second_bytes(view, start, &[before], class).is_some();
    let mut bytes = ByteSet::from_iter(may_follow(Some(Side::Edge)).then_some(END_OF_MARK));
    for other in view.classes() {
        if may_follow(view.neighbours[other as usize]) {
            bytes = bytes.union(view.bytes_touching(other));
        }
    }
    bytes
}

/// Few probes that hit all of `set`. The narrowest gaps between its ranges are filled until they are few enough.
fn covering_probes(mut set: ByteSet) -> Vec<Probe> {
    while set.direct_probes().len() > MOST_PROBES {
        let ranges = set.ranges();
        let gaps = ranges.windows(2).map(|pair| pair[0].1..pair[1].0);
        let narrowest = gaps.min_by_key(|gap| gap.len());
        set = set.union(narrowest.into_iter().flatten().collect());
    }
    if set == ByteSet::ALL {
        return Vec::new();
    }
    set.direct_probes()
}
