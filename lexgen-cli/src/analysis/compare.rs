//! Whether two lexers give the same tokens for every input, by breadth-first search of their product.
//!
//! Stacks of modes are unbounded, so only their tops are kept. Deeper frames become a set of pairs, any
//! of which a pop may uncover. That adds runs and loses none, so a search that finds no difference is a
//! proof, and one that it finds is checked by running both lexers.

use std::collections::{BTreeMap, BTreeSet};

use automata_core::Symbol;
use automata_core::regex::{Alphabet, Unit};
use indexmap::IndexMap;
use lexgen_compiler::machine::look::Side;
use lexgen_compiler::machine::run::Piece;
use regex_syntax::hir::Hir;

use super::lexing::{Configuration, Lexing, Place, Step};
use crate::error::Outcome;
use crate::model::language::looks_behind_at_character;
use crate::model::{symbols, tokens};

/// The frames that are kept exactly, and the most by which one stack may outgrow the other.
const DEPTH: usize = 3;

#[derive(Clone, PartialEq, Eq, Hash)]
struct ConfigurationPair {
    sides: [Configuration; 2],
    buried: BTreeSet<[u8; 2]>,
    before: Side,
    /// Whether the two current pieces began at the same place.
    aligned: bool,
    differs: bool,
}

/// What a user can see of one step.
#[derive(PartialEq)]
struct Yield<'a> {
    /// Of the token that ends here. An error's cause does not count.
    kind: Option<Result<&'a str, ()>>,
    /// Stray pieces join into one token, so they equal only each other.
    is_stray: bool,
    /// What follows the end of the input.
    at_end: Vec<Option<&'a str>>,
    /// The callback that runs here, and the modes that it sees.
    callback: Option<(&'a str, Vec<&'a str>)>,
}

/// The spelling of each callback, by the origin of its rule.
pub type Callbacks = BTreeMap<usize, String>;

impl<'a> Yield<'a> {
    fn of(lexer: &'a Lexing, callbacks: &'a Callbacks, step: &Step) -> Self {
        let grammar = &lexer.grammar;
        let callback = match step.ended {
            Some(Piece::Match(rule)) => callbacks.get(&grammar.rules[rule].origin),
            _ => None,
        };
        let modes = || {
            let modes = step.to.pushed.iter().chain([&step.to.mode]);
            modes
                .map(|&mode| &*grammar.modes[usize::from(mode)])
                .collect()
        };
        let kind = step.ended.and_then(|piece| tokens::kind(grammar, piece));
        let at_end = step
            .at_end
            .iter()
            .flatten()
            .filter_map(|&piece| tokens::kind(grammar, piece));
        Self {
            kind: kind.map(|kind| kind.map_err(drop)),
            is_stray: matches!(step.ended, Some(Piece::Match(rule)) if grammar.rules[rule].is_stray()),
            at_end: at_end.map(Result::ok).collect(),
            callback: callback.map(|callback| (callback.as_str(), modes())),
        }
    }
}

struct Product<'a> {
    lexers: [&'a Lexing; 2],
    callbacks: [&'a Callbacks; 2],
    /// A character of each class that either lexer tells apart.
    examples: Vec<u32>,
    /// What each class is to an assertion.
    sides: Vec<Side>,
    /// Each with its parent and the class that led from it.
    nodes: IndexMap<ConfigurationPair, (usize, Symbol)>,
    /// Why finding no difference would prove nothing.
    doubt: Option<String>,
}

/// A shortest input on which the tokens differ in kind or span, if callbacks do nothing. `None` if there is none.
pub fn difference(lexers: [&Lexing; 2], limit: usize) -> Outcome<Option<Vec<u8>>> {
    let no_callbacks = Callbacks::new();
    let mut product = Product::new(lexers, [&no_callbacks; 2])?;
    product.add_root(Default::default(), Side::Edge);
    let mut index = 0;
    while let Some(found) = product.search(index, limit)? {
        let input = product.input(found);
        if tokens_differ(lexers, &input) {
            return Ok(Some(input));
        }
        product.doubt.get_or_insert_with(|| why_mistaken(lexers));
        product.check_size(found, limit)?;
        index = found + 1;
    }
    product
        .doubt
        .map_or(Ok(None), |doubt| Err(no_proof(&doubt)))
}

/// Proves that two lexers run the same callbacks on the same matches. A callback may leave its lexer at any place, in
/// any mode and after any token, so the search starts from all of those.
pub fn prove_with_callbacks(
    lexers: [&Lexing; 2],
    callbacks: [&Callbacks; 2],
    previous: &[[u16; 2]],
    limit: usize,
) -> Outcome {
    let mut product = Product::new(lexers, callbacks)?;
    let mut neighbours = BTreeSet::from_iter(product.sides.iter().copied());
    neighbours.insert(Side::Edge);
    let [old_modes, new_modes] = lexers.map(|lexer| &lexer.grammar.modes);
    for (old_mode, name) in old_modes.iter().enumerate() {
        let Some(new_mode) = new_modes
            .iter()
            .position(|other| other == name)
            .or((old_mode == 0).then_some(0))
        else {
            continue;
        };
        for &[old_context, new_context] in previous {
            let old = Configuration::between_tokens(old_mode as u8, old_context);
            let new = Configuration::between_tokens(new_mode as u8, new_context);
            for &before in &neighbours {
                product.add_root([old.clone(), new.clone()], before);
            }
        }
    }
    if product.search(0, limit)?.is_some() {
        return Err(no_proof(
            "they run their callbacks on different matches, or differ where only a callback can take them",
        ));
    }
    product.doubt.map_or(Ok(()), |doubt| Err(no_proof(&doubt)))
}

pub fn no_proof(doubt: &str) -> Box<dyn std::error::Error> {
    format!("no difference was found, but there is no proof: {doubt}").into()
}

fn tokens_differ(lexers: [&Lexing; 2], input: &[u8]) -> bool {
    let [old, new] = lexers.map(|lexer| {
        let tokens = tokens::all(&lexer.grammar, &lexer.machine, input);
        Vec::from_iter(
            tokens
                .into_iter()
                .map(|token| (token.kind.ok(), token.span)),
        )
    });
    old != new
}

/// Why the search may miss a run of `lexer`.
fn doubt_about(lexer: &Lexing) -> Option<String> {
    if let Some(doubt) = lexer.inexactness() {
        return Some(doubt);
    }
    let is_unicode = |pattern: &&Hir| pattern.properties().look_set().contains_word_unicode();
    for rule in lexer
        .grammar
        .rules
        .iter()
        .filter(|_| lexer.grammar.unit == Unit::Byte)
    {
        let assertion = if rule.patterns().iter().any(is_unicode) {
            "Unicode word boundary"
        } else if looks_behind_at_character(rule) {
            "look-behind"
        } else {
            continue;
        };
        let cause = "was tried only beside ASCII, since the grammar lexes bytes";
        return Some(format!("the {assertion} in {} {cause}", rule.describe()));
    }
    None
}

/// Why the search found a difference that the lexers do not have.
fn why_mistaken(lexers: [&Lexing; 2]) -> String {
    let mut rules = lexers.iter().flat_map(|lexer| &lexer.grammar.rules);
    match rules.find(|rule| rule.is_stray()) {
        Some(rule) => format!(
            "the search cannot match the runs of {} with other tokens",
            rule.describe()
        ),
        None => "their modes nest in ways that the search cannot follow".to_owned(),
    }
}

impl ConfigurationPair {
    /// The nodes that this one stands for, in which a pop finds a frame if there is any.
    fn uncovered(&self) -> Vec<ConfigurationPair> {
        if self.buried.is_empty() || self.sides.iter().all(|side| !side.pushed.is_empty()) {
            return vec![self.clone()];
        }
        let mut nodes = Vec::new();
        for frames in &self.buried {
            let mut node = self.clone();
            for (side, &frame) in node.sides.iter_mut().zip(frames) {
                side.pushed.insert(0, frame);
            }
            // These frames may or may not have been the last.
            nodes.push(node.clone());
            node.buried.clear();
            nodes.push(node);
        }
        nodes
    }
}

impl<'a> Product<'a> {
    fn new(lexers: [&'a Lexing; 2], callbacks: [&'a Callbacks; 2]) -> Outcome<Self> {
        let [a, b] = lexers.map(|lexer| &lexer.machine);
        if a.alphabet.unit() != b.alphabet.unit() {
            return Err("one grammar lexes `str` and the other bytes".into());
        }
        let sets = [a, b].map(|machine| symbols::classes(&machine.alphabet));
        let alphabet = Alphabet::new(a.alphabet.unit(), &sets.concat());
        Ok(Self {
            lexers,
            callbacks,
            examples: alphabet.examples(),
            sides: symbols::sides(&alphabet, a.tests.iter().chain(&b.tests)),
            nodes: IndexMap::new(),
            doubt: lexers.into_iter().find_map(doubt_about),
        })
    }

    fn add_root(&mut self, sides: [Configuration; 2], before: Side) {
        let root = ConfigurationPair {
            sides,
            buried: BTreeSet::new(),
            before,
            aligned: true,
            differs: false,
        };
        self.nodes.insert(root, (0, 0));
    }

    /// Visits the nodes from `index` on, up to the first that differs if the input ends there.
    fn search(&mut self, mut index: usize, limit: usize) -> Outcome<Option<usize>> {
        let classes = super::readable_first(&self.examples);
        while let Some((node, _)) = self.nodes.get_index(index) {
            let uncovered = node.uncovered();
            for node in &uncovered {
                for &class in &classes {
                    let example = self.examples[class as usize];
                    for next in self.successors(node, self.sides[class as usize], Some(example)) {
                        self.add(next, (index, class));
                    }
                }
            }
            if uncovered.iter().any(|node| self.differs_at_end(node)) {
                return Ok(Some(index));
            }
            self.check_size(index, limit)?;
            index += 1;
        }
        Ok(None)
    }

    fn check_size(&self, index: usize, limit: usize) -> Outcome {
        if self.nodes.len() <= limit {
            return Ok(());
        }
        let progress = format!("no difference up to {} characters", self.length(index));
        Err(
            format!("the search passes the limit of {limit}, with {progress}; --limit raises it")
                .into(),
        )
    }

    fn differs_at_end(&self, node: &ConfigurationPair) -> bool {
        let ends = self.successors(node, Side::Edge, None);
        ends.iter().any(|end| end.differs)
    }

    fn successors(
        &self,
        node: &ConfigurationPair,
        after: Side,
        value: Option<u32>,
    ) -> Vec<ConfigurationPair> {
        let [old_steps, new_steps] = [0, 1].map(|side| {
            let lexer = self.lexers[side];
            let place = Place {
                sides: [node.before, after],
                next: value.map(|value| lexer.machine.alphabet.class_of(value)),
            };
            lexer.steps(&node.sides[side], place)
        });
        let mut successors = Vec::new();
        for old in &old_steps {
            for new in &new_steps {
                let old_yield = Yield::of(self.lexers[0], self.callbacks[0], old);
                let new_yield = Yield::of(self.lexers[1], self.callbacks[1], new);
                let is_seen = old_yield.kind.is_some() || old_yield.callback.is_some();
                let began_apart = is_seen && !node.aligned;
                let differs = node.differs || old_yield != new_yield || began_apart;
                let aligned = match (old.ended, new.ended) {
                    (None, None) => node.aligned,
                    (Some(_), Some(_)) => true,
                    _ => false,
                };
                successors.push(ConfigurationPair {
                    sides: [old.to.clone(), new.to.clone()],
                    buried: node.buried.clone(),
                    before: after,
                    // Once they differ it no longer matters, and one value makes fewer nodes.
                    aligned: aligned || differs,
                    differs,
                });
            }
        }
        successors
    }

    fn add(&mut self, mut node: ConfigurationPair, origin: (usize, Symbol)) {
        let depths = node.sides.each_ref().map(|side| side.pushed.len());
        if depths.iter().all(|&depth| depth > DEPTH) {
            node.buried
                .insert(node.sides.each_mut().map(|side| side.pushed.remove(0)));
        }
        // With frames buried, the depth is unknown, so the two must reach their limits together.
        let limits = self.lexers.map(|lexer| lexer.grammar.limits.mode_depth);
        let is_out_of_step =
            !node.buried.is_empty() && (depths[0] != depths[1] || limits[0] != limits[1]);
        if is_out_of_step || depths[0].abs_diff(depths[1]) > DEPTH {
            self.doubt =
                Some("their modes nest to different depths, or have different limits".into());
        }
        if depths[0].abs_diff(depths[1]) <= DEPTH {
            self.nodes.entry(node).or_insert(origin);
        }
    }

    /// The classes that led to a node, the last first.
    fn trail(&self, index: usize) -> impl Iterator<Item = Symbol> {
        let indices = std::iter::successors(Some(index), |&index| Some(self.nodes[index].0));
        indices
            .take_while(|&index| index != 0)
            .map(|index| self.nodes[index].1)
    }

    fn length(&self, index: usize) -> usize {
        self.trail(index).count().saturating_sub(1)
    }

    fn input(&self, index: usize) -> Vec<u8> {
        let mut word = Vec::from_iter(self.trail(index));
        word.reverse();
        super::spell(&word, self.lexers[0].grammar.unit, &self.examples)
    }
}
