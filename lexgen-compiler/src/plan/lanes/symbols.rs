//! Groups the bytes that lanes treat alike.
//!
//! In text, lanes read a copy in which the first byte of a character outside ASCII names that character's class.

use automata_core::regex::Unit;
use automata_core::{Interner, Symbol as Class};
use lexgen_tables::lanes::{FIRST_NAME, OTHER_NAME};

use crate::grammar::folding::Folding;
use crate::grammar::{Extension, Grammar, Rule};
use crate::machine::keywords::rare_units;
use crate::machine::look::Side;
use crate::machine::{Machine, Test};

/// A lane needs a state for each byte of a closer.
const MOST_CLOSER_BYTES: usize = 8;

/// Every character is like one of these to all assertions that look at two.
const SIDES: [char; 5] = [' ', 'a', '\n', '\r', 'é'];

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Character(Character),
    /// A later byte of a character, which changes no state.
    Continuation,
    /// A character whose class has no name.
    Unnamed,
}

#[derive(Clone, Copy)]
pub(super) struct Character {
    pub(super) class: Class,
    /// The index of what it is to an assertion in [`Symbols::sides`].
    pub(super) side: usize,
    /// The byte, if it is a line feed or a closer has it.
    pub(super) byte: Option<u8>,
    /// Whether it could be part of a rare spelling of a keyword.
    pub(super) is_rare_letter: bool,
}

pub(super) struct Symbols {
    pub(super) of_byte: Vec<u8>,
    pub(super) all: Vec<Symbol>,
    /// One of each kind of neighbour that the grammar's assertions tell apart. `None` is a byte that says too little.
    pub(super) sides: Vec<Option<Side>>,
}

impl Symbols {
    /// The copy names the classes of `scanner_machine`, each of which is within one of `machine` outside ASCII.
    pub(super) fn new(grammar: &Grammar, machine: &Machine, scanner_machine: &Machine) -> Self {
        let members = scanner_machine.wide_members();
        let mut wide_classes = scanner_machine.wide_classes();
        for class in &mut wide_classes {
            *class = machine
                .alphabet
                .class_of(members[*class as usize].unwrap_or_default());
        }
        let examples = machine.alphabet.examples();
        let rare_classes =
            Vec::from_iter(rare_units(grammar.unit).map(|unit| machine.alphabet.class_of(unit)));
        let mut is_apart = [false; 256];
        is_apart[usize::from(b'\n')] = true;
        for closer in grammar.rules.iter().filter_map(closer) {
            for byte in closer {
                is_apart[usize::from(byte)] = true;
            }
        }

        let mut symbols = Self {
            of_byte: Vec::new(),
            all: Vec::new(),
            sides: Vec::new(),
        };
        let mut keys = Interner::new();
        for byte in 0..=u8::MAX {
            let class = match (grammar.unit, byte, &wide_classes[..]) {
                (Unit::Byte, ..) | (_, ..0x80, _) => Ok(machine.alphabet.class_of(byte.into())),
                (_, ..FIRST_NAME, _) => Err(Symbol::Continuation),
                (_, _, &[only]) => Ok(only),
                (_, OTHER_NAME, _) => Err(Symbol::Unnamed),
                (_, _, classes) => {
                    let named = classes.get(usize::from(byte - FIRST_NAME));
                    named.copied().ok_or(Symbol::Unnamed)
                }
            };
            let key = match class {
                Ok(class) if is_apart[usize::from(byte)] => [class, byte.into()],
                Ok(class) => [class, u32::MAX],
                Err(Symbol::Continuation) => [u32::MAX, 0],
                Err(_) => [u32::MAX, 1],
            };
            let (number, is_new) = keys.intern(&key);
            symbols.of_byte.push(number as u8);
            if !is_new {
                continue;
            }
            let symbol = match class {
                Ok(class) => Symbol::Character(Character {
                    class,
                    side: symbols.number_side(machine, examples[class as usize]),
                    byte: Some(byte).filter(|_| is_apart[usize::from(byte)]),
                    is_rare_letter: rare_classes.contains(&class),
                }),
                Err(other) => other,
            };
            symbols.all.push(symbol);
        }
        symbols
    }

    /// The alphabet tells apart whatever an assertion does, so any member of a class stands for all.
    fn number_side(&mut self, machine: &Machine, member: u32) -> usize {
        let mut side = Some(Side::of(machine.alphabet.unit(), member));
        if matches!(side, Some(Side::Byte(_))) && machine.tests.iter().any(Test::needs_characters) {
            side = None;
        }
        let is_alike = |&known: &Option<Side>| match (known, side) {
            (Some(known), Some(side)) => are_alike(machine, known, side),
            _ => known == side,
        };
        self.sides.iter().position(is_alike).unwrap_or_else(|| {
            self.sides.push(side);
            self.sides.len() - 1
        })
    }
}

/// Whether no assertion tells `a` from `b`, on either side of a position.
fn are_alike(machine: &Machine, a: Side, b: Side) -> bool {
    for test in &machine.tests {
        for other in SIDES.map(Side::Char) {
            if test.holds_between([a, other]) != test.holds_between([b, other])
                || test.holds_between([other, a]) != test.holds_between([other, b])
            {
                return false;
            }
        }
    }
    true
}

/// The text to which lanes follow a token of `rule` past its opener: the closer, less any groups. Even where that is
/// not the token's end, it mostly is, and the lanes then stay in step for the next one.
pub(super) fn closer(rule: &Rule) -> Option<Vec<u8>> {
    let closer = match rule.extension.as_ref()? {
        Extension::Nested { close, .. } => close.clone(),
        Extension::Until(until) => until.spell(|_| &[])?,
        Extension::Stray | Extension::Empty => return None,
    };
    let fits = (1..=MOST_CLOSER_BYTES).contains(&closer.len()) && closer.is_ascii();
    fits.then_some(closer)
}

/// Whether the first `closer` is always the token's end, and its action needs no more than that end.
pub fn is_followed_exactly(rule: &Rule) -> bool {
    let is_fixed = rule
        .until()
        .is_some_and(|until| until.groups.is_empty() && until.folding == Folding::None);
    is_fixed && rule.groups.is_empty() && closer(rule).is_some()
}
