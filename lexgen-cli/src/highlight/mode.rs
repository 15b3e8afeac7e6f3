//! The patterns of one mode, in the order in which TextMate tries them.

use std::cmp::Reverse;

use automata_core::{State, Symbol};
use lexgen_compiler::grammar::shape::have_common_member;
use regex_syntax::hir::ClassUnicode;

use super::attempts::{Attempts, Winner};
use super::automaton::Automaton;
use super::elimination::TooLarge;
use super::linear::bounded;
use super::lines::{LineEnds, looks_open};
use super::regex::Regex;
use super::scopes::{Doubt, Scopes};
use super::spelling::{End, text_at, words};
use super::{assertions, class, context};

const TOO_LARGE: &str = "its exact pattern would be too large";

/// A rule's pattern. It holds only after the patterns that come before it have failed.
#[derive(Clone)]
pub struct Pattern {
    pub rule: usize,
    pub regex: Regex,
}

pub enum Entry {
    Rule(Pattern),
    /// A token that goes on in later lines.
    Region {
        rule: usize,
        begin: Regex,
        end: Regex,
    },
    /// Patterns that are tried as one, and then what an error takes. Together they match whatever they have read, so
    /// a search never reads that again.
    Group {
        patterns: Vec<Pattern>,
        error: Regex,
    },
}

pub struct Mode {
    /// The rules that make a move. Each pattern holds whatever is tried before it, and has its loops bounded.
    pub moves: Vec<Pattern>,
    pub entries: Vec<Entry>,
    pub doubts: Vec<Doubt>,
}

struct ModeWriter<'a> {
    /// With all the rules.
    attempts: Attempts<'a>,
    doubts: Vec<Doubt>,
}

impl Mode {
    pub fn new(automaton: &Automaton<'_>, scopes: &Scopes, mode: usize) -> Self {
        let grammar = automaton.grammar;
        let line_ends = LineEnds::new(automaton, scopes, mode);
        let mut writer = ModeWriter {
            attempts: Attempts {
                automaton,
                line_ends: Some(&line_ends),
                start: automaton.start(mode),
                competes: &|_| true,
                has_regions: true,
                is_in_region: false,
                has_exact_guards: true,
            },
            doubts: line_ends.doubts.clone(),
        };
        let own = (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].modes.contains(mode));
        let (moving, mut order): (Vec<_>, Vec<_>) =
            own.partition(|&rule| grammar.rules[rule].mode_move.is_some());
        let mut moves = Vec::from_iter(
            moving
                .into_iter()
                .filter_map(|rule| writer.pattern(rule, &|_| true, true)),
        );
        moves.sort_by_key(|pattern| context::is_unconditional(grammar, pattern.rule));
        moves
            .iter_mut()
            .for_each(|pattern| pattern.regex = bounded(&pattern.regex));

        let mut entries = Vec::new();
        for (&state, region) in &line_ends.regions {
            match writer.region(state, region.rule) {
                Ok(entry) => entries.extend(entry),
                Err(TooLarge) => {
                    let doubt = (region.rule, TOO_LARGE);
                    if !writer.doubts.contains(&doubt) {
                        writer.doubts.push(doubt);
                        entries.extend(by_delimiters(automaton, scopes, region.rule));
                    }
                }
            }
        }
        order.sort_by_cached_key(|&rule| rank(automaton, rule));
        entries.extend(writer.in_order(&order));
        Self {
            moves,
            entries,
            doubts: writer.doubts,
        }
    }
}

/// For a comment or a string, a region from the text that begins all of its matches to that which ends them.
fn by_delimiters(automaton: &Automaton<'_>, scopes: &Scopes, rule: usize) -> Option<Entry> {
    if !looks_open(automaton, scopes, rule) {
        return None;
    }
    let pattern = &automaton.grammar.rules[rule].pattern;
    let [begin, end] = [End::First, End::Last].map(|end| Regex::text(&text_at(pattern, end)));
    (begin != Regex::EMPTY && end != Regex::EMPTY).then_some(Entry::Region { rule, begin, end })
}

/// Any order is right. In this one few patterns need a guard: what is spelt out comes first, and the longer before the
/// shorter.
fn rank(automaton: &Automaton<'_>, number: usize) -> impl Ord + use<> {
    let rule = &automaton.grammar.rules[number];
    let length = rule.pattern.properties().minimum_len();
    (
        is_plain(automaton, number),
        Reverse((length, rule.strength())),
        number,
    )
}

/// Whether a rule is an ordinary match that is not spelt out, and so can be part of a group.
fn is_plain(automaton: &Automaton<'_>, number: usize) -> bool {
    let rule = &automaton.grammar.rules[number];
    let is_spelt = rule.unfinished.is_none() && words(&rule.pattern).is_some();
    !is_spelt && !rule.has_closer() && context::is_unconditional(automaton.grammar, number)
}

impl ModeWriter<'_> {
    /// The pattern for where `rule` beats its `rivals`, unless it never does.
    fn pattern(
        &mut self,
        number: usize,
        rivals: &dyn Fn(usize) -> bool,
        has_regions: bool,
    ) -> Option<Pattern> {
        let automaton = self.attempts.automaton;
        let grammar = automaton.grammar;
        let rule = &grammar.rules[number];
        let attempts = Attempts {
            competes: &|other| rivals(other) && context::is_sure_rival(grammar, number, other),
            has_regions,
            ..self.attempts
        };
        let longest = |has_exact_guards| {
            let attempts = Attempts {
                has_exact_guards,
                ..attempts
            };
            attempts.longest(
                &|outcome| outcome == Winner::Rule(number),
                &automaton.states_of[number],
            )
        };
        let mut regex = longest(true).unwrap_or_else(|TooLarge| {
            self.doubts.push((number, TOO_LARGE));
            longest(false).unwrap_or_else(|TooLarge| assertions::as_written(Some(&rule.pattern)))
        });
        if regex == Regex::NEVER {
            return None;
        }
        if rule.is_empty() {
            regex = regex.ahead();
        } else if let Some(opener) = rule.opener() {
            let own = Attempts {
                competes: &|other| other == number,
                ..attempts
            };
            let mut longer = automaton.states_of[number]
                .iter()
                .map(|&state| own.longer_than(state).ok());
            let first = longer.next().flatten();
            let guard = first.clone().filter(|_| longer.all(|other| other == first));
            if guard.is_none() || automata_core::regex::is_lazy(&opener.pattern) {
                self.doubts
                    .push((number, "its groups are found by backtracking"));
            }
            let (written, _) = assertions::with_groups(&opener.pattern);
            regex = Regex::sequence([
                regex.ahead(),
                written,
                guard.map_or(Regex::EMPTY, Regex::negated),
            ]);
        }
        Some(Pattern {
            rule: number,
            regex: Regex::sequence([context::condition(grammar, number), regex]),
        })
    }

    fn region(&self, state: State, rule: usize) -> Result<Option<Entry>, TooLarge> {
        let begin = self
            .attempts
            .longest(&|outcome| outcome == Winner::Region(state), &[state])?;
        if begin == Regex::NEVER {
            return Ok(None);
        }
        let inside = Attempts {
            start: state,
            is_in_region: true,
            ..self.attempts
        };
        let onward = inside.automaton.machine.dfa.reachable_from(&[state]);
        let matched = inside.longest(&|outcome| matches!(outcome, Winner::Rule(_)), &onward)?;
        let rest = matched.either(inside.failing()?);
        // After a line feed, the next line must have its say.
        let is_in_line = rest.can_be_empty().then(|| Regex::any_character().ahead());
        let anchor = Regex::verbatim(r"(?:\G|^)");
        Ok(Some(Entry::Region {
            rule,
            begin: bounded(&begin),
            end: Regex::sequence([anchor].into_iter().chain(is_in_line).chain([rest])),
        }))
    }

    fn in_order(&mut self, order: &[usize]) -> Vec<Entry> {
        let automaton = self.attempts.automaton;
        let mut places = vec![None; automaton.grammar.rules.len()];
        for (place, &rule) in order.iter().enumerate() {
            places[rule] = Some(place);
        }
        let mut entries = Vec::new();
        let mut plain = Vec::new();
        for (place, &rule) in order.iter().enumerate() {
            let Some(mut pattern) =
                self.pattern(rule, &|other| places[other] >= Some(place), false)
            else {
                continue;
            };
            if is_plain(automaton, rule) {
                plain.push(pattern);
            } else {
                pattern.regex = bounded(&pattern.regex);
                entries.push(Entry::Rule(pattern));
            }
        }
        let mut grouped = ClassUnicode::empty();
        for (firsts, patterns) in by_first_characters(plain) {
            let is_linear = patterns
                .iter()
                .all(|pattern| bounded(&pattern.regex) == pattern.regex);
            let classes = classes_in(automaton, &firsts);
            if is_linear || self.attempts.may_overrun(&classes) {
                entries.extend(patterns.into_iter().map(|Pattern { rule, regex }| {
                    let regex = bounded(&regex);
                    Entry::Rule(Pattern { rule, regex })
                }));
                continue;
            }
            let is_member = |rule: usize| patterns.iter().any(|pattern| pattern.rule == rule);
            let error = self.error(&classes, &is_member, order);
            grouped.union(&firsts);
            entries.push(Entry::Group { patterns, error });
        }
        grouped.negate();
        let error = bounded(&self.error(&classes_in(automaton, &grouped), &|_| true, order));
        entries.push(Entry::Group {
            patterns: Vec::new(),
            error,
        });
        entries
    }

    /// What an error takes that begins with one of `classes`, where none of the `rules` matches.
    fn error(
        &mut self,
        classes: &[Symbol],
        rules: &dyn Fn(usize) -> bool,
        order: &[usize],
    ) -> Regex {
        let attempts = Attempts {
            competes: rules,
            has_regions: false,
            ..self.attempts
        };
        attempts.error(classes).unwrap_or_else(|TooLarge| {
            self.doubts.extend(
                order
                    .first()
                    .map(|&rule| (rule, "the pattern for its errors would be too large")),
            );
            Regex::NEVER
        })
    }
}

/// Sorts the patterns into sets that begin with different characters, and keeps their order within each.
fn by_first_characters(patterns: Vec<Pattern>) -> Vec<(ClassUnicode, Vec<Pattern>)> {
    let mut sets: Vec<(ClassUnicode, Vec<(usize, Pattern)>)> = Vec::new();
    for (place, pattern) in patterns.into_iter().enumerate() {
        let mut firsts = pattern.regex.first_characters();
        let mut members = vec![(place, pattern)];
        let own = firsts.clone();
        for (others, patterns) in sets.extract_if(.., |set| have_common_member(&set.0, &own)) {
            firsts.union(&others);
            members.extend(patterns);
        }
        members.sort_by_key(|member| member.0);
        sets.push((firsts, members));
    }
    let unnumbered =
        |members: Vec<(usize, Pattern)>| members.into_iter().map(|member| member.1).collect();
    sets.into_iter()
        .map(|(firsts, members)| (firsts, unnumbered(members)))
        .collect()
}

fn classes_in(automaton: &Automaton<'_>, characters: &ClassUnicode) -> Vec<Symbol> {
    let classes = 0..automaton.class_count() as Symbol;
    classes
        .filter(|&own| class::is_within(&automaton.characters(&[own]), characters))
        .collect()
}
