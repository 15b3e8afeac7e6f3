//! Reads each rule in each of its start conditions, and apart for each text that its action treats apart.

use std::collections::HashMap;

use super::action::{Code, Reading, Yield};
use super::c::run::{Given, Quote, Scanner};
use super::c::{self, CKind};
use super::{counter, dialect, input_loop};
use crate::spec::{Dialect, Matcher, Move, Pattern};

/// A rule whose action looks at its text is split into no more than this many.
const MOST_TEXTS: usize = 40;
/// The counters that are tried.
const MOST_COUNTERS: usize = 6;

/// A rule as it is written.
pub(super) struct Source {
    pub(super) conditions: Vec<usize>,
    pub(super) matcher: Matcher,
    pub(super) code: Code,
}

/// What a rule does with some of its matches, in one start condition.
pub(super) struct Case {
    pub(super) source: usize,
    pub(super) condition: usize,
    pub(super) matcher: Matcher,
    pub(super) reading: Reading,
    pub(super) dialect: Option<Dialect>,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    sources: &'a [Source],
    /// How many actions name each word.
    mentions: HashMap<&'a str, usize>,
}

/// Takes from each rule the conditions in which an earlier rule has its pattern, since its action never runs there. A rule
/// that never runs at all is left for the reader to see.
pub(super) fn drop_hidden_conditions(sources: &mut [Source]) {
    for index in 0..sources.len() {
        let (earlier, [source, ..]) = sources.split_at_mut(index) else {
            continue;
        };
        let twins = Vec::from_iter(
            earlier
                .iter()
                .filter(|other| other.matcher == source.matcher),
        );
        let is_open =
            |condition: &usize| !twins.iter().any(|twin| twin.conditions.contains(condition));
        if source.conditions.iter().any(is_open) {
            source.conditions.retain(is_open);
        }
    }
}

/// In the order in which they win a tie.
pub(super) fn read(scanner: Scanner<'_>, sources: &[Source]) -> Vec<Case> {
    let mut mentions = HashMap::new();
    for token in sources.iter().flat_map(|source| &source.code.tokens) {
        *mentions.entry(&*token.text).or_default() += 1;
    }
    let reader = Reader {
        scanner,
        sources,
        mentions,
    };
    let mut counted = reader.resolve_counter().unwrap_or_default();
    let mut cases = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        for &condition in &source.conditions {
            let given = reader.given(source, condition);
            let reading = counted
                .remove(&(index, condition))
                .unwrap_or_else(|| reader.read(source, &given));
            let parts = reader
                .parts(source, &given, &reading)
                .unwrap_or_else(|| vec![(source.matcher.clone(), reading)]);
            for (matcher, mut reading) in parts {
                if let Yield::Waiting(_) = reading.effect.yields {
                    let offset = source.code.tokens[0].offset;
                    let text = "this action reads on with `input`, and not just to a closer".into();
                    reading.problems.push(Quote { offset, text });
                    reading.effect.yields =
                        last_returned(&source.code).map_or(Yield::Nothing, Yield::Name);
                }
                cases.push(Case {
                    source: index,
                    condition,
                    matcher,
                    reading,
                    dialect: None,
                });
            }
        }
    }
    for index in 0..cases.len() {
        cases[index].dialect = dialect::find(scanner, sources, &cases[index..]);
    }
    cases
}

impl Reader<'_> {
    fn given(&self, source: &Source, condition: usize) -> Given {
        let mut given = Given {
            condition,
            ..Given::default()
        };
        match &source.matcher {
            Matcher::Pattern(pattern) => given.text = exact_text(pattern),
            // A variable that only such actions set is a flag against running twice.
            Matcher::End => {
                let others = self
                    .sources
                    .iter()
                    .filter(|other| !matches!(other.matcher, Matcher::End));
                for name in c::assigned(&source.code.tokens)
                    .filter(|name| !others.clone().any(|other| other.code.names(name)))
                {
                    given.counters.extend(
                        self.scanner
                            .declarations
                            .first_value(name)
                            .map(|value| (name.to_owned(), value)),
                    );
                }
            }
            _ => {}
        }
        given
    }

    fn read(&self, source: &Source, given: &Given) -> Reading {
        source.code.read(self.scanner, given, &|name| {
            self.mentions.get(name) == Some(&1)
        })
    }

    fn resolve_counter(&self) -> Option<counter::Readings> {
        let functions = self.scanner.declarations.functions.values().flatten();
        let actions = self.sources.iter().flat_map(|source| &source.code.tokens);
        let all = Vec::from_iter(
            actions
                .chain(functions.flat_map(|function| &function.body))
                .cloned(),
        );
        Code::counters(&all)
            .iter()
            .take(MOST_COUNTERS)
            .find_map(|name| {
                let read = |condition: usize, value: i64| {
                    let own = self
                        .sources
                        .iter()
                        .enumerate()
                        .filter(|(_, source)| source.conditions.contains(&condition));
                    Vec::from_iter(own.map(|(index, source)| {
                        let mut given = self.given(source, condition);
                        given.counters.insert(name.clone(), value);
                        (
                            index,
                            matches!(source.matcher, Matcher::End),
                            self.read(source, &given),
                        )
                    }))
                };
                let readings =
                    counter::resolve(name, self.scanner.declarations.first_value(name)?, &read)?;
                let pops = |reading: &Reading| reading.effect.moves.contains(&Move::Pop);
                readings.values().any(pops).then_some(readings)
            })
    }

    /// The matchers and readings that say more than the plain `reading` of all the rule's matches.
    fn parts(
        &self,
        source: &Source,
        given: &Given,
        reading: &Reading,
    ) -> Option<Vec<(Matcher, Reading)>> {
        let Matcher::Pattern(pattern) = &source.matcher else {
            return None;
        };
        if let Yield::Waiting(_) = reading.effect.yields {
            return Some(vec![input_loop::recognise(
                &source.code,
                self.scanner,
                given,
                pattern,
            )?]);
        }
        let is_clear = reading.problems.is_empty() && reading.effect.yields != Yield::FirstByte;
        if is_clear || given.text.is_some() || !source.code.names("yytext") {
            return None;
        }
        let for_text = |text: Vec<u8>| {
            let letters = text.iter().map(|&byte| Pattern::letter(byte.into(), false));
            let matcher = Matcher::Pattern(Pattern::sequence(letters));
            (
                matcher,
                self.read(
                    source,
                    &Given {
                        text: Some(text),
                        ..given.clone()
                    },
                ),
            )
        };
        let parts = match short_texts(pattern) {
            Some(texts) => {
                let mut parts = Vec::from_iter(texts.into_iter().map(for_text));
                if parts.len() > MOST_TEXTS {
                    // The exceptions go first, and the rule's own pattern takes the rest.
                    let count = |reading: &Reading| {
                        parts
                            .iter()
                            .filter(|part| part.1.effect == reading.effect)
                            .count()
                    };
                    let usual = parts.iter().max_by_key(|part| count(&part.1))?.1.clone();
                    parts.retain(|(_, reading)| {
                        reading.effect != usual.effect || !reading.problems.is_empty()
                    });
                    parts.push((source.matcher.clone(), usual));
                }
                (parts.len() <= MOST_TEXTS).then_some(parts)?
            }
            None => {
                let literals = source
                    .code
                    .tokens
                    .iter()
                    .filter(|token| token.kind == CKind::String && source.code.names("strcmp"));
                let texts =
                    literals.map(|token| token.text.as_bytes()[1..token.text.len() - 1].to_vec());
                let rest = self.read(
                    source,
                    &Given {
                        is_other_text: true,
                        ..given.clone()
                    },
                );
                let keywords = texts
                    .filter(|text| !text.is_empty() && pattern.matches(text))
                    .map(for_text);
                Vec::from_iter(keywords.chain([(source.matcher.clone(), rest)]))
            }
        };
        let is_plain = |reading: &Reading| reading.problems.is_empty();
        parts
            .iter()
            .all(|(_, reading)| is_plain(reading))
            .then_some(parts)
    }
}

fn exact_text(pattern: &Pattern) -> Option<Vec<u8>> {
    let letters = pattern.fixed_text()?;
    letters
        .iter()
        .map(|letter| (!letter.in_either_case).then_some(letter.value as u8))
        .collect()
}

/// The last name that the code returns.
fn last_returned(code: &Code) -> Option<String> {
    let statements = code.tokens.split(|token| token.text == ";");
    let returning =
        statements.filter(|statement| statement.iter().any(|token| token.text == "return"));
    let names = returning.filter_map(|statement| {
        statement
            .iter()
            .rfind(|token| token.kind == CKind::Name && token.text != "return")
    });
    names
        .map(|name| name.text.clone())
        .rfind(|name| !Yield::Name(name.clone()).is_error())
}

/// The texts that `pattern` matches, if they differ only in their last byte.
fn short_texts(pattern: &Pattern) -> Option<Vec<Vec<u8>>> {
    let parts = pattern.in_sequence();
    let (last, first) = parts.split_last()?;
    let prefix = exact_text(&Pattern::sequence(first.iter().copied().cloned()))?;
    let bytes = (0..=u8::MAX).filter(|&byte| last.matches(&[byte]));
    let texts = bytes.map(|byte| [&prefix[..], &[byte]].concat());
    (last.length() == Some(1)).then(|| texts.collect())
}
