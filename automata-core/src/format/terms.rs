//! Reads terms such as `f(a, g(b))`, with no recursion.

use std::collections::HashMap;

use super::cursor::Cursor;
use super::{ParseError, TreeFile, quote};
use crate::tree::Term;

impl TreeFile {
    /// The term that `text` spells, such as `f(a, g(b))`. A constant may be written `a()`.
    ///
    /// # Errors
    ///
    /// If it is malformed, or has a symbol that the automaton lacks or that takes other arguments.
    pub fn term(&self, text: &str) -> Result<Term, ParseError> {
        let mut cursor = Cursor::new(text, text);
        let mut nodes: Vec<(&str, usize)> = Vec::new();
        let mut open: Vec<usize> = Vec::new();
        loop {
            if let Some(&parent) = open.last() {
                nodes[parent].1 += 1;
            }
            nodes.push((cursor.name("a symbol")?, 0));
            if cursor.eat("(") && !cursor.eat(")") {
                open.push(nodes.len() - 1);
                continue;
            }
            while !open.is_empty() && cursor.eat(")") {
                open.pop();
            }
            if open.is_empty() {
                break;
            } else if !cursor.eat(",") {
                return Err(cursor.expected("`,` or `)`"));
            }
        }
        if !cursor.is_done() {
            return Err(cursor.expected("the end of the term"));
        }

        let signature = self.signature();
        let symbols: HashMap<(&str, usize), u32> = signature.clone().zip(0..).collect();
        let resolve = |(name, arity): (&str, usize)| match symbols.get(&(name, arity)) {
            Some(&symbol) => Ok((symbol, arity)),
            None => Err(ParseError::new(
                text,
                name,
                match signature.clone().find(|known| known.0 == name) {
                    Some((_, declared)) => {
                        format!("{} has arity {declared}, not {arity}", quote(name))
                    }
                    None => format!("{} is not a symbol of the automaton", quote(name)),
                },
            )),
        };
        Ok(Term {
            nodes: nodes.into_iter().map(resolve).collect::<Result<_, _>>()?,
        })
    }
}
