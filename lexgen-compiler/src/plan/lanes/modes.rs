//! Chooses the modes that a lane follows together, and the one that it takes for the true mode.
//!
//! A *family* is a set of modes that share most of their rules. A lane follows all modes of one family. Where they
//! disagree on a token's end, as on `/` in JavaScript, it goes by its *lead*: a set of modes that never disagree. The
//! lead for the next token follows from this one's move and variant. All of this is guesswork, on which only speed
//! depends: a token's code says in which modes it is right.

use automata_core::{Interner, State};

use super::symbols::{Symbol, Symbols};
use crate::grammar::{Grammar, Rule, Situation};
use crate::machine::Machine;
use crate::parse::Move;

/// Each lead has its own copy of the states for white space and comments.
const MOST_LEADS_A_FAMILY: usize = 4;
/// Two modes that differ in more pairs of states than this are taken to disagree.
const MOST_PAIRS: usize = 256;

/// Its sets have a bit for each of the machine's modes.
pub(super) struct Lead {
    pub(super) modes: u64,
    pub(super) family: u64,
    /// How many other leads it was seen to read further than.
    greed: usize,
}

/// Its sets have a bit for each of the grammar's modes.
pub(super) struct ModeFamilies {
    /// The first is the one in which a lane starts.
    pub(super) leads: Vec<Lead>,
    /// The family with most rules.
    pub(super) main: u64,
    pub(super) unfollowed: u64,
    /// For each mode, its family, and the modes to which a pop in it may return.
    families: Vec<u64>,
    returns: Vec<u64>,
    /// For each of the machine's modes.
    lead_of: Vec<usize>,
}

/// The indices of the bits that are set.
pub(super) fn members(set: u64) -> impl Iterator<Item = usize> {
    let end = u64::BITS - set.leading_zeros();
    (0..end as usize).filter(move |index| set >> index & 1 == 1)
}

impl ModeFamilies {
    pub(super) fn new(grammar: &Grammar, machine: &Machine, symbols: &Symbols) -> Self {
        let order = by_size(grammar);
        let families = families(grammar, &order);
        let mut modes = Self {
            leads: Vec::new(),
            main: families[order[0]],
            unfollowed: 0,
            returns: returns(grammar, &families),
            families,
            lead_of: vec![0; machine.mode_count],
        };
        modes.unfollowed = modes.find_unfollowed(grammar);
        for mode in order {
            for (start, origin) in machine.modes.origins.iter().enumerate() {
                if usize::from(origin.mode) == mode && modes.unfollowed >> mode & 1 == 0 {
                    modes.assign_lead(machine, symbols, start);
                }
            }
        }
        modes
    }

    /// Lanes enter a family only if they can always tell when the lexer does. If they missed one entry, they would
    /// take the family's closer for its opener, and be wrong from there on.
    fn find_unfollowed(&self, grammar: &Grammar) -> u64 {
        let mut entered = self.families[0];
        let mut popping = 0;
        for rule in &grammar.rules {
            if rule.mode_move == Some(Move::Pop) {
                popping |= rule.modes.first_word();
            }
            let family = destination(rule).map_or(0, |mode| self.families[mode]);
            if rule.modes.first_word() & !family != 0 {
                entered |= family;
            }
        }
        let mut uncertain = 0;
        for mode in members(popping & all_modes(grammar)) {
            for target in members(self.returns[mode]) {
                if self.returns[mode] & !self.families[target] != 0 {
                    uncertain |= self.families[target];
                }
            }
        }
        all_modes(grammar) & !self.main & (uncertain | !entered)
    }

    /// Adds one of the machine's modes to the first lead of its family that agrees with it, or else to a new one.
    fn assign_lead(&mut self, machine: &Machine, symbols: &Symbols, start: usize) {
        let mut family = 0;
        let grammar_modes = self.families[usize::from(machine.modes.origins[start].mode)];
        for (other, origin) in machine.modes.origins.iter().enumerate() {
            family |= (grammar_modes >> origin.mode & 1) << other;
        }
        let new_lead = self.leads.len();
        // For each lead that disagrees, whichever of it and the new one reads further.
        let mut greedy_leads = Vec::new();
        for (number, lead) in self.leads.iter_mut().enumerate() {
            if lead.family != family {
                continue;
            }
            let founder = lead.modes.trailing_zeros() as usize;
            let pair = [founder, start].map(|mode| machine.starts()[mode]);
            let has_room = greedy_leads.len() + 1 < MOST_LEADS_A_FAMILY;
            let Some(index) = greedier(machine, symbols, pair).filter(|_| has_room) else {
                lead.modes |= 1 << start;
                self.lead_of[start] = number;
                return;
            };
            greedy_leads.push([number, new_lead][index]);
        }
        self.lead_of[start] = new_lead;
        self.leads.push(Lead {
            modes: 1 << start,
            family,
            greed: 0,
        });
        for greedy in greedy_leads {
            self.leads[greedy].greed += 1;
        }
    }

    /// The lead after a token that each of these rules takes in its set of the machine's modes.
    ///
    /// Of several it is the one with the shortest tokens. If that is wrong, it is soon in step again, whereas a long
    /// token would hide many.
    pub(super) fn next_lead(&self, machine: &Machine, takers: &[(&Rule, u64)]) -> Option<usize> {
        let mut best: Option<usize> = None;
        for &(rule, starts) in takers {
            for origin in members(starts).map(|start| machine.modes.origins[start]) {
                let targets = match rule.mode_move {
                    Some(Move::Pop) => self.returns[usize::from(origin.mode)],
                    _ => 1 << destination(rule).unwrap_or(origin.mode.into()),
                };
                let targets = match targets & !self.unfollowed {
                    0 => self.main,
                    followed => followed,
                };
                let context = rule.next_context.unwrap_or(origin.context);
                for target in members(targets) {
                    let next = Situation {
                        mode: target as u8,
                        context,
                        ..origin
                    };
                    let lead = self.lead_of[machine.modes.get(next)];
                    if best.is_none_or(|best| self.leads[lead].greed < self.leads[best].greed) {
                        best = Some(lead);
                    }
                }
            }
        }
        best
    }
}

/// The mode that the rule's move names as the next.
fn destination(rule: &Rule) -> Option<usize> {
    match rule.mode_move? {
        Move::Push(mode) | Move::Switch(mode) | Move::SwitchAndPush(_, mode) => Some(mode.into()),
        Move::Pop => None,
    }
}

pub(super) fn all_modes(grammar: &Grammar) -> u64 {
    u64::MAX >> (u64::BITS as usize - grammar.modes.len())
}

/// The grammar's modes, those with most rules first.
fn by_size(grammar: &Grammar) -> Vec<usize> {
    let mut order = Vec::from_iter(0..grammar.modes.len());
    crate::sort::by_key(&mut order, |mode| !count_rules(grammar, 1 << mode));
    order
}

/// How many rules belong to all of `modes`.
fn count_rules(grammar: &Grammar, modes: u64) -> usize {
    let rules = grammar.rules.iter();
    rules
        .filter(|rule| rule.modes.first_word() & modes == modes)
        .count()
}

/// The family of each mode. A mode joins the first larger one that has more than half of its rules.
fn families(grammar: &Grammar, order: &[usize]) -> Vec<u64> {
    let mut founders = vec![0; order.len()];
    let mut by_founder = vec![0; order.len()];
    for &mode in order {
        let size = count_rules(grammar, 1 << mode);
        let is_kin = |&&other: &&usize| {
            by_founder[other] != 0 && 2 * count_rules(grammar, 1 << mode | 1 << other) > size
        };
        founders[mode] = *order.iter().find(is_kin).unwrap_or(&mode);
        by_founder[founders[mode]] |= 1 << mode;
    }
    Vec::from_iter(founders.into_iter().map(|founder| by_founder[founder]))
}

/// For each mode, the modes that a push into its family remembers.
fn returns(grammar: &Grammar, families: &[u64]) -> Vec<u64> {
    let mut returns = vec![0; families.len()];
    for rule in &grammar.rules {
        let (remembered, entered) = match rule.mode_move {
            Some(Move::Push(to)) => (rule.modes.first_word() & all_modes(grammar), to),
            Some(Move::SwitchAndPush(switched, to)) => (1 << switched, to),
            _ => continue,
        };
        for mode in members(families[usize::from(entered)]) {
            returns[mode] |= remembered;
        }
    }
    returns
}

/// The index of the start state that reads on where the other ends a token. `None` if that never happens.
fn greedier(machine: &Machine, symbols: &Symbols, starts: [State; 2]) -> Option<usize> {
    let mut seen = Interner::new();
    let mut pairs = vec![starts];
    let mut explored = 0;
    while let Some(&pair) = pairs.get(explored) {
        explored += 1;
        if explored > MOST_PAIRS {
            return Some(1);
        }
        for symbol in &symbols.all {
            let Symbol::Character(after) = *symbol else {
                continue;
            };
            let position = symbols.position(machine, None, after);
            let [Ok(Some(a)), Ok(Some(b))] = pair.map(|state| position.pass_tests(state)) else {
                continue;
            };
            match [a, b].map(|state| machine.dfa.next(state, after.class)) {
                [Some(a), Some(b)] if a != b && seen.intern(&[a, b]).1 => pairs.push([a, b]),
                [Some(_), None] if machine.rule(b).is_some() => return Some(0),
                [None, Some(_)] if machine.rule(a).is_some() => return Some(1),
                _ => {}
            }
        }
    }
    None
}
