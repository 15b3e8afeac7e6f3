//! Lifts keywords out of the DFA.
//!
//! A rule with few spellings needs no states if some other rule, its host, matches each of them
//! anyway and has a lower priority. The match then has the same length without the keyword, and a
//! lookup of the matched text says whether the keyword wins.

use std::collections::BTreeMap;

use automata_core::State;
use automata_core::regex::{Unit, is_lazy, look_ahead};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::Machine;
use crate::grammar::{Grammar, shape};

/// Unicode folds these two characters, and no others, onto ASCII letters.
const FOLDS: [(u8, char); 2] = [(b's', '\u{17F}'), (b'k', '\u{212A}')];
const MOST_SPELLINGS: usize = 4096;
/// The spellings of all rules must fit a hash table with 16-bit slots, with room to spare.
const MOST_KEYWORDS: usize = 20_000;
/// A larger class is no part of a keyword.
const MOST_CLASS_MEMBERS: usize = 4;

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
    /// For each host rule, the keywords to look for when it wins.
    pub hosts: BTreeMap<usize, Vec<usize>>,
    /// The states in which a rare character could continue a keyword.
    pub wary_states: Vec<State>,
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
    let spellings = |(number, rule): (usize, &crate::grammar::Rule)| {
        let spelled = paths(&rule.pattern)?.into_iter().map(|path| spell(number, &path)).collect::<Option<Vec<_>>>()?;
        Some(spelled.concat()).filter(|spellings| spellings.len() <= MOST_SPELLINGS)
    };
    let mut keywords: Vec<Keyword> = Vec::new();
    for spellings in rules.filter_map(spellings) {
        if keywords.len() + spellings.len() <= MOST_KEYWORDS {
            keywords.extend(spellings);
        }
    }

    // Spellings that the hash cannot tell apart stay in the DFA, which sorts out any tie between them.
    let fold = keywords.iter().any(|keyword| keyword.ignore_case);
    let mut first_with_key = BTreeMap::new();
    let mut refused = vec![false; grammar.rules.len()];
    for keyword in &keywords {
        let key = if fold { folded(&keyword.text) } else { keyword.text.clone() };
        if let Some(other) = first_with_key.insert(key, keyword.rule) {
            (refused[other], refused[keyword.rule]) = (true, true);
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

/// A part of a spelling.
#[derive(Clone, Copy)]
enum Part<'p> {
    Text(&'p [u8]),
    Class(&'p Class),
}

/// The ways through a pattern of literals, classes and choices.
fn paths(pattern: &Hir) -> Option<Vec<Vec<Part<'_>>>> {
    let paths = match pattern.kind() {
        HirKind::Empty => vec![Vec::new()],
        HirKind::Literal(literal) => vec![vec![Part::Text(&literal.0)]],
        HirKind::Class(class) => vec![vec![Part::Class(class)]],
        HirKind::Capture(group) if look_ahead(group).is_none() => paths(&group.sub)?,
        HirKind::Repetition(repeat) if (repeat.min, repeat.max) == (0, Some(1)) => {
            [paths(&repeat.sub)?, vec![Vec::new()]].concat()
        }
        HirKind::Alternation(choices) => choices.iter().map(paths).collect::<Option<Vec<_>>>()?.concat(),
        HirKind::Concat(parts) => {
            parts.iter().try_fold(vec![Vec::new()], |heads, part| product(heads, &paths(part)?))?
        }
        _ => return None,
    };
    (paths.len() <= MOST_SPELLINGS).then_some(paths)
}

/// Each of `heads` followed by each of `tails`.
fn product<T: Clone>(mut heads: Vec<Vec<T>>, tails: &[Vec<T>]) -> Option<Vec<Vec<T>>> {
    if let [tail] = tails {
        heads.iter_mut().for_each(|head| head.extend_from_slice(tail));
        return Some(heads);
    }
    let all = heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()));
    (heads.len() * tails.len() <= MOST_SPELLINGS).then(|| all.collect())
}

fn members(class: &Class) -> Option<Vec<Vec<u8>>> {
    let members: Vec<Vec<u8>> = match class {
        Class::Unicode(class) => class
            .iter()
            .flat_map(|r| r.start()..=r.end())
            .take(MOST_CLASS_MEMBERS + 1)
            .map(|c| c.to_string().into())
            .collect(),
        Class::Bytes(class) => class.iter().flat_map(|r| r.start()..=r.end()).map(|byte| vec![byte]).collect(),
    };
    (members.len() <= MOST_CLASS_MEMBERS).then_some(members)
}

fn spell(rule: usize, path: &[Part<'_>]) -> Option<Vec<Keyword>> {
    if let Some(keyword) = spell_ignoring_case(rule, path) {
        return Some(vec![keyword]);
    }
    let texts = path.iter().try_fold(vec![Vec::new()], |heads, part| match part {
        Part::Text(text) => product(heads, &[text.to_vec()]),
        Part::Class(class) => product(heads, &members(class)?),
    })?;
    Some(texts.into_iter().map(|text| Keyword { rule, text, ignore_case: false, folds: false }).collect())
}

/// The keyword for a path of ASCII in which every letter has both its cases, and either every `s` and
/// `k` has its rare form too, or none has.
fn spell_ignoring_case(rule: usize, path: &[Part<'_>]) -> Option<Keyword> {
    let (mut text, mut folds) = (Vec::new(), None);
    for part in path {
        let ranges: Vec<(u32, u32)> = match part {
            Part::Text(other) if other.iter().all(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()) => {
                text.extend_from_slice(other);
                continue;
            }
            Part::Text(_) => return None,
            Part::Class(Class::Unicode(class)) => {
                class.iter().take(4).map(|r| (r.start().into(), r.end().into())).collect()
            }
            Part::Class(Class::Bytes(class)) => {
                class.iter().take(4).map(|r| (r.start().into(), r.end().into())).collect()
            }
        };
        let letter = u8::try_from(ranges.first()?.0).ok().filter(u8::is_ascii_uppercase)?.to_ascii_lowercase();
        let rare = FOLDS.iter().find(|fold| fold.0 == letter).map(|fold| fold.1);
        let forms =
            [letter.to_ascii_uppercase().into(), letter.into(), rare.unwrap_or('\0')].map(|c| (c as u32, c as u32));
        let has_rare = ranges == forms;
        if !has_rare && ranges != forms[..2] || rare.is_some() && *folds.get_or_insert(has_rare) != has_rare {
            return None;
        }
        text.push(letter);
    }
    let ignore_case = text.iter().any(u8::is_ascii_alphabetic);
    ignore_case.then_some(Keyword { rule, text, ignore_case, folds: folds == Some(true) })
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
        ends.winners.iter().for_each(|&host| lifted.hosts.entry(host).or_default().push(number));
    }
    if refused.contains(&true) {
        keywords.retain(|keyword| !refused[keyword.rule]);
        return Err(keywords);
    }
    Ok(Lifted { keywords, ..lifted })
}

/// Where the spellings of a keyword lead, whatever the outcomes of the tests on the way.
struct Ends {
    all_accept: bool,
    winners: Vec<usize>,
    /// The winners for the spellings with a rare character.
    rare_winners: Vec<usize>,
}

impl Ends {
    fn of(machine: &Machine, keyword: &Keyword, starts: &[State], wary_states: &mut Vec<State>) -> Self {
        let unit = machine.alphabet.unit();
        let (mut plain, mut rare) = (Reached::from(machine, starts.iter().copied().map(Some)), Reached::default());
        for value in units(unit, &keyword.text) {
            let cases =
                if keyword.ignore_case { [value, (value as u8).to_ascii_uppercase().into()] } else { [value; 2] };
            let mut next_rare = rare.after(machine, &cases);
            if let Some((_, form)) = FOLDS.iter().find(|fold| keyword.folds && u32::from(fold.0) == value) {
                let before = Reached { states: [&plain.states[..], &rare.states].concat(), lost: false };
                let form = units(unit, form.to_string().as_bytes());
                next_rare
                    .states
                    .extend(form.into_iter().fold(before, |reached, value| reached.after(machine, &[value])).states);
                for state in &plain.states {
                    wary_states.extend((!wary_states.contains(state)).then_some(state));
                }
            }
            (plain, rare) = (plain.after(machine, &cases), next_rare);
        }
        let winners = |reached: &Reached| {
            let mut rules: Vec<usize> = reached.states.iter().filter_map(|&state| machine.rule(state)).collect();
            rules.sort_unstable();
            rules.dedup();
            rules
        };
        let all_accept = !plain.lost && plain.states.iter().all(|&state| machine.rule(state).is_some());
        Self { all_accept, winners: winners(&plain), rare_winners: winners(&rare) }
    }
}

/// States that are not test states, and whether some path to them ran out of edges.
#[derive(Default)]
struct Reached {
    states: Vec<State>,
    lost: bool,
}

impl Reached {
    fn from(machine: &Machine, targets: impl Iterator<Item = Option<State>>) -> Self {
        let (mut reached, mut pending) = (Self::default(), Vec::from_iter(targets));
        while let Some(target) = pending.pop() {
            match target.map(|state| (state, machine.test(state))) {
                None => reached.lost = true,
                Some((_, Some((_, outcomes)))) => pending.extend(outcomes),
                Some((state, None)) => reached.states.extend((!reached.states.contains(&state)).then_some(state)),
            }
        }
        reached
    }

    fn after(&self, machine: &Machine, values: &[u32]) -> Self {
        let targets = self.states.iter().flat_map(|&state| values.iter().map(move |&value| machine.next(state, value)));
        let next = Self::from(machine, targets);
        Self { lost: self.lost || next.lost, ..next }
    }
}
