//! Reads a pattern given by itself, with the syntax and the limits of a `#[regex]`.

use automata_core::regex::Unit;
use lexgen_compiler::Flavor;
use lexgen_compiler::diagnostic::Diagnostics;
use lexgen_compiler::grammar::{ByteOrderMark, Contexts, Grammar, Patterns, Rule};
use lexgen_compiler::parse::{Definition, Limits, Text};
use proc_macro2::{Ident, Span};
use regex_syntax::ast::{self, Ast};

use crate::arguments::Reading;
use crate::error::Outcome;

fn definitions(reading: &Reading) -> Outcome<Vec<(Ident, &str)>> {
    let mut definitions = Vec::new();
    for definition in &reading.define {
        if let Some((name, pattern)) = definition.split_once('=')
            && let Ok(name) = syn::parse_str(name)
        {
            definitions.push((name, pattern));
        } else {
            let form = "--define takes a name and a pattern, as in 'digit=[0-9]'";
            return Err(format!("{form}, not '{definition}'").into());
        }
    }
    Ok(definitions)
}

/// An enum with the pattern as its only rule.
pub fn as_enum(pattern: &str, reading: &Reading) -> Outcome<String> {
    let define =
        |(name, pattern): (Ident, &str)| format!("#[lexer(define({name} = {pattern:?}))]\n");
    let options: String = definitions(reading)?.into_iter().map(define).collect();
    let limit = reading.limit.min(Limits::MOST.dfa_states);
    Ok(format!(
        "#[derive(Lexer)]\n#[lexer(limits(dfa_states = {limit}))]\n{options}enum Token {{\n    #[regex({pattern:?})]\n    Match,\n}}\n"
    ))
}

/// A grammar with the pattern as its only rule. Unlike an enum's, it may match the empty string.
pub fn grammar(source: &str, reading: &Reading) -> Outcome<Grammar> {
    let span = Span::call_site();
    let mut diagnostics = Diagnostics::default();
    let text = |pattern: &str| Text {
        bytes: pattern.into(),
        is_byte_string: false,
        span,
    };
    let defined = definitions(reading)?
        .into_iter()
        .map(|(name, pattern)| Definition {
            name,
            text: text(pattern),
            bare: true,
        });
    let limits = Limits {
        dfa_states: reading.limit,
        ..Limits::default()
    };
    let limits = Limits {
        nfa_states: limits.nfa_states.max(reading.limit),
        ..limits
    };
    let patterns = Patterns::new(
        &Vec::from_iter(defined),
        limits,
        Flavor::Lexer,
        &mut diagnostics,
    );
    let plain = patterns.parse(
        &text(source),
        None,
        usize::MAX,
        Default::default(),
        &mut diagnostics,
    );
    let Some(plain) = plain.filter(|_| !diagnostics.has_errors()) else {
        let errors = diagnostics
            .0
            .iter()
            .map(|error| format!("{}\nhelp: {}", error.message, error.help));
        return Err(Vec::from_iter(errors).join("\n").into());
    };
    let grouped = with_choices_grouped(source).and_then(|source| {
        patterns.parse(
            &text(&source),
            None,
            usize::MAX,
            Default::default(),
            &mut diagnostics,
        )
    });
    let pattern = grouped.unwrap_or(plain);
    Ok(Grammar {
        unit: if pattern.properties().is_utf8() {
            Unit::Char
        } else {
            Unit::Byte
        },
        modes: vec![String::new()],
        contexts: Contexts::ONE,
        flags: Vec::new(),
        ends: Vec::new(),
        catch_all: None,
        ties: None,
        rules: vec![Rule::plain("Match", source, pattern)],
        limits,
        optimize: false,
        layout: None,
        byte_order_mark: ByteOrderMark::Ordinary,
        span,
    })
}

/// regex-syntax makes `a|b` into `[ab]`, unless each choice is a group. Then the NFA is the textbook's.
/// A flag set in one choice reaches into the next, so such a pattern is left alone.
fn with_choices_grouped(source: &str) -> Option<String> {
    struct Choices(Vec<(usize, char)>);
    impl ast::Visitor for Choices {
        type Output = Vec<(usize, char)>;
        type Err = ();

        fn visit_pre(&mut self, ast: &Ast) -> Result<(), ()> {
            if let Ast::Alternation(alternation) = ast {
                let ends = |choice: &Ast| {
                    [
                        (choice.span().start.offset, '('),
                        (choice.span().end.offset, ')'),
                    ]
                };
                self.0.extend(alternation.asts.iter().flat_map(ends));
            }
            if matches!(ast, Ast::Flags(_)) {
                Err(())
            } else {
                Ok(())
            }
        }

        fn finish(self) -> Result<Self::Output, ()> {
            Ok(self.0)
        }
    }
    let mut brackets = ast::visit(
        &ast::parse::Parser::new().parse(source).ok()?,
        Choices(Vec::new()),
    )
    .ok()?;
    brackets.sort_unstable();
    let mut grouped = String::new();
    let mut copied = 0;
    for (offset, bracket) in brackets {
        grouped += &source[copied..offset];
        grouped.push(bracket);
        copied = offset;
    }
    Some(grouped + &source[copied..])
}
