//! Lifts keywords out of the DFA.
//!
//! A rule with few spellings needs no states if some other rule, its host, matches each of them
//! anyway and has a lower priority. The match then has the same length without the keyword, and a
//! lookup of the matched text says whether the keyword wins.

mod ends;
mod spellings;

use automata_core::regex::{Unit, is_lazy};
use automata_core::{Interner, State};
use ends::Ends;

use super::Machine;
use crate::grammar::{Grammar, shape};

/// Unicode folds these two characters, and no others, onto ASCII letters.
const FOLDS: [(u8, char); 2] = [(b's', '\u{17F}'), (b'k', '\u{212A}')];
/// The spellings of all rules must fit a hash table with 16-bit slots, with room to spare.
const MOST_KEYWORDS: usize = 20_000;

/// One spelling of a rule.
#[derive(Clone, Debug)]
pub struct Keyword {
    pub rule: usize,
    pub text: Vec<u8>,
    /// Whether its ASCII letters match in either case.
    pub ignore_case: bool,
    /// Whether it has an `s` or `k`, and those match their rare forms too.
    pub folds: bool,
}

impl Keyword {
    /// How many bytes of `text` the machine would read along this keyword, and whether that is all of it.
    pub(super) fn common_prefix(&self, text: &[u8], unit: Unit) -> (usize, bool) {
        let mut length = 0;
        for letter in &self.text {
            let rest = &text[length..];
            let rare = FOLDS.iter().find(|fold| self.folds && fold.0 == *letter).map(|fold| fold.1.to_string());
            match (rest.first(), rare) {
                (Some(byte), _) if byte == letter || self.ignore_case && byte.eq_ignore_ascii_case(letter) => {
                    length += 1
                }
                (_, Some(rare)) if rest.starts_with(rare.as_bytes()) => length += rare.len(),
                (_, rare) if unit == Unit::Byte => {
                    return (
                        length + rare.unwrap_or_default().bytes().zip(rest).take_while(|(a, b)| a == *b).count(),
                        false,
                    );
                }
                _ => return (text[..length].utf8_chunks().next().map_or(0, |chunk| chunk.valid().len()), false),
            }
        }
        (length, true)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Lifted {
    pub keywords: Vec<Keyword>,
    /// Each host rule, with the keywords to look for when it wins.
    pub hosts: Vec<(usize, Vec<usize>)>,
    /// The states in which a rare character could continue a keyword.
    pub wary_states: Vec<State>,
}

impl Lifted {
    /// The index of `rule` in `hosts`.
    pub fn table_of(&self, rule: usize) -> Option<usize> {
        self.hosts.iter().position(|host| host.0 == rule)
    }
}

/// What a rare character is to the machine: itself, or its first byte.
pub fn rare_units(unit: Unit) -> impl Iterator<Item = u32> {
    FOLDS.into_iter().map(move |(_, rare)| units(unit, rare.to_string().as_bytes())[0])
}

fn units(unit: Unit, text: &[u8]) -> Vec<u32> {
    match unit {
        Unit::Char => String::from_utf8_lossy(text).chars().map(u32::from).collect(),
        Unit::Byte => text.iter().map(|&byte| byte.into()).collect(),
    }
}

/// The spellings of the rules that might be lifted, in the order of the rules.
pub(super) fn candidates(grammar: &Grammar) -> Vec<Keyword> {
    if !grammar.optimize || !(0..grammar.rules.len()).any(|rule| can_host(grammar, rule)) {
        return Vec::new();
    }
    let rules = grammar
        .rules
        .iter()
        .enumerate()
        .filter(|(_, rule)| !rule.skips && rule.nested.is_none() && !is_lazy(&rule.pattern));
    let mut keywords: Vec<Keyword> = Vec::new();
    for spellings in rules.filter_map(|(number, rule)| spellings::of(number, &rule.pattern)) {
        if keywords.len() + spellings.len() <= MOST_KEYWORDS {
            keywords.extend(spellings);
        }
    }

    // Spellings that the hash cannot tell apart stay in the DFA, which sorts out any tie between them.
    let fold = keywords.iter().any(|keyword| keyword.ignore_case);
    let (mut keys, mut first_with_key) = (Interner::new(), Vec::new());
    let mut refused = vec![false; grammar.rules.len()];
    for keyword in &keywords {
        let key = if fold { folded(&keyword.text) } else { keyword.text.clone() };
        match keys.intern(&units(Unit::Byte, &key)) {
            (_, true) => first_with_key.push(keyword.rule),
            (number, false) => (refused[first_with_key[number as usize]], refused[keyword.rule]) = (true, true),
        }
    }
    keywords.into_iter().filter(|keyword| !refused[keyword.rule]).collect()
}

fn folded(text: &[u8]) -> Vec<u8> {
    let mut plain = Vec::new();
    for chunk in text.utf8_chunks() {
        let unfold = |character| FOLDS.iter().find(|fold| fold.1 == character).map_or(character, |fold| fold.0.into());
        plain.extend(chunk.valid().chars().map(unfold).collect::<String>().bytes());
        plain.extend(chunk.invalid());
    }
    plain.into_iter().map(|byte| byte & !0x20).collect()
}

/// A lookup pays for an identifier, but would only slow down an operator or white space.
fn can_host(grammar: &Grammar, rule: usize) -> bool {
    !grammar.rules[rule].skips && shape::is_unbounded(&grammar.rules[rule].pattern)
}

/// Finds hosts in `machine`, which has no states for `keywords`. The error holds the keywords that are
/// left once the rules with a spelling that has no host are taken out.
pub(super) fn lift(grammar: &Grammar, machine: &Machine, mut keywords: Vec<Keyword>) -> Result<Lifted, Vec<Keyword>> {
    let mut lifted = Lifted::default();
    let mut refused = vec![false; grammar.rules.len()];
    let can_host: Vec<bool> = (0..grammar.rules.len()).map(|rule| can_host(grammar, rule)).collect();
    for (number, keyword) in keywords.iter().enumerate() {
        let own = &grammar.rules[keyword.rule];
        let starts: Vec<State> =
            machine.starts().iter().enumerate().filter(|(mode, _)| own.is_in(*mode)).map(|(_, &s)| s).collect();
        let ends = Ends::of(machine, keyword, &starts, &mut lifted.wary_states);
        let suits = |&host: &usize| {
            can_host[host] && grammar.rules[host].priority < own.priority && grammar.rules[host].modes & !own.modes == 0
        };
        let ties = |&rule: &usize| grammar.rules[rule].priority == own.priority;
        refused[keyword.rule] |=
            !ends.all_accept || !ends.winners.iter().all(suits) || ends.rare_winners.iter().any(ties);
        for host in ends.winners {
            match lifted.table_of(host) {
                Some(table) => lifted.hosts[table].1.push(number),
                None => lifted.hosts.push((host, vec![number])),
            }
        }
    }
    if refused.contains(&true) {
        keywords.retain(|keyword| !refused[keyword.rule]);
        return Err(keywords);
    }
    Ok(Lifted { keywords, ..lifted })
}
