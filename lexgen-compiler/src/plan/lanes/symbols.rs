//! Groups the bytes that lanes treat alike.
//!
//! In text, lanes read a copy in which the first byte of a character outside ASCII names that character's class.

use automata_core::regex::Unit;
use automata_core::{Interner, Symbol as Class};
use lexgen_tables::lanes::{FIRST_NAME, OTHER_NAME};

use super::closers::delimiters;
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::machine::keywords::rare_units;
use crate::machine::look::Side;
use crate::machine::neighbours::{Neighbour, Position, neighbour};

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
    /// The byte, if it is a line feed or a delimiter has it.
    pub(super) byte: Option<u8>,
    /// Whether it could be part of a rare spelling of a keyword.
    pub(super) is_rare_letter: bool,
}

pub(super) struct Symbols {
    pub(super) of_byte: Vec<u8>,
    pub(super) all: Vec<Symbol>,
    /// One of each kind of neighbour that the grammar's assertions tell apart.
    pub(super) sides: Vec<Neighbour>,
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
        for both in grammar.rules.iter().filter_map(delimiters) {
            for byte in [both.close, both.open].concat() {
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

    /// The position between a side, if that is known, and a character. A lane is never at either end of the input.
    pub(super) fn position<'a>(
        &'a self,
        machine: &'a Machine,
        before: Option<usize>,
        after: Character,
    ) -> Position<'a> {
        Position {
            machine,
            before: before.map_or(&self.sides, |before| &self.sides[before..=before]),
            after: self.sides[after.side],
            class: after.class,
            assumed: None,
        }
    }

    fn number_side(&mut self, machine: &Machine, member: u32) -> usize {
        let side = neighbour(machine, member);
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
