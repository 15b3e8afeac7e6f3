//! `lexgen tokenize`.

use std::io::Write;

use automata_core::regex::Unit;
use lexgen::{ColumnUnit, Lines};
use lexgen_compiler::diagnostic::{printable, quoted};
use lexgen_compiler::grammar::Grammar;
use lexgen_compiler::machine::run::{Piece, Run};
use serde_json::{Value, json};

use crate::arguments::{Reading, Tokenize};
use crate::error::Outcome;
use crate::input::{self, encoding, rules, text};
use crate::model::stages;
use crate::model::tokens::{self, Token};
use crate::output::Output;

const MARK: &[u8] = "\u{FEFF}".as_bytes();

pub fn run(arguments: &Tokenize, reading: &Reading, out: &mut Output) -> Outcome<bool> {
    if arguments.grammar == "-" && arguments.file == "-" {
        return Err("only one of the two can be standard input".into());
    }
    let derived = input::item(&arguments.grammar, reading, out)?.compile();
    let grammar = rules::chosen(&derived.built()?.grammar, reading)?;
    let grammar = rules::flags_set(&grammar, reading, out)?;
    let machine = stages(&grammar, reading)?.machine;
    let bytes = text::bytes(&arguments.file, out)?;
    let (mut input, columns) = match grammar.unit {
        Unit::Char => (as_utf8(&bytes, &arguments.file)?, ColumnUnit::Chars),
        Unit::Byte => (bytes, ColumnUnit::Bytes),
    };

    // A mark that no token holds is no part of the text, and offsets count from its end.
    let mut skipped = 0;
    if grammar.unit == Unit::Char && input.starts_with(MARK) {
        let (first, _) = Run::new(&grammar, &machine, &input)
            .next()
            .expect("there is input");
        match tokens::kind(&grammar, first) {
            None if first == Piece::ByteOrderMark => skipped = MARK.len(),
            // `derive(Logos)` does not skip it.
            Some(Err(_)) if first == Piece::Unexpected => input = input.split_off(MARK.len()),
            _ => {}
        }
    }

    let mut run = Run::new(&grammar, &machine, &input);
    let mut lines = Lines::new(&input);
    let mut match_counts = vec![0usize; grammar.rules.len()];
    let mut errors = 0;
    let mut separator = "";
    let width = widest_kind(&grammar);
    if out.json {
        write!(out, "{{\"tokens\":[")?;
    }
    for (piece, span) in &mut run {
        if let Piece::Match(rule) | Piece::Blank(rule) = piece {
            match_counts[rule] += 1;
        }
        let Some(mut token) = Token::new(&grammar, &input, (piece, span)) else {
            continue;
        };
        let at = lines.position(token.span.start, columns);
        token.span = token.span.start - skipped..token.span.end - skipped;
        errors += usize::from(token.kind.is_err());
        if out.json {
            let mut object = token.to_json();
            object["line"] = at.line.into();
            object["column"] = at.column.into();
            write!(out, "{separator}\n{object}")?;
            separator = ",";
        } else {
            let at = at.to_string();
            let text = quoted(token.text);
            match token.kind {
                Ok(kind) => writeln!(out, "{at:<9} {kind:<width$} {text}")?,
                Err(cause) => {
                    let cause = printable(cause);
                    let rule = token
                        .rule
                        .map(|rule| format!(" (`{rule}`)"))
                        .unwrap_or_default();
                    writeln!(out, "{at:<9} {:<width$} {text}  {cause}{rule}", "error")?;
                }
            }
        }
    }

    let counted = grammar.rules.iter().zip(match_counts);
    let with_callbacks = counted.filter(|(rule, _)| rule.has_callback);
    let open_mode = run.open_mode().map(|mode| &grammar.modes[mode]);
    if out.json {
        let entry = |(rule, matches)| json!({ "rule": rules::name(rule), "matches": matches });
        let callbacks = Value::from_iter(with_callbacks.map(entry));
        let open_mode = json!(open_mode);
        writeln!(
            out,
            "\n],\"errors\":{errors},\"open_mode\":{open_mode},\"callbacks_not_run\":{callbacks}}}"
        )?;
    } else {
        for (rule, matches) in with_callbacks.filter(|&(_, matches)| matches > 0) {
            let rule = rule.describe();
            out.note(&format!(
                "did not run the callback of {rule}; matches: {matches}"
            ));
        }
        if let Some(mode) = open_mode {
            out.note(&format!("the input ends inside the mode `{mode}`"));
        }
    }
    Ok(errors == 0)
}

/// The text of a file. UTF-8 keeps its byte-order mark, as it does when a program reads it.
fn as_utf8(bytes: &[u8], path: &str) -> Outcome<Vec<u8>> {
    let text = encoding::decode(bytes, text::name(path))?;
    let mark = if bytes.starts_with(MARK) { MARK } else { &[] };
    Ok([mark, text.as_bytes()].concat())
}

fn widest_kind(grammar: &Grammar) -> usize {
    let mut kinds = rules::names(grammar);
    let tokens_at_end = grammar.ends.iter().filter(|end| end.variant.is_some());
    kinds.extend(tokens_at_end.map(|end| end.text.as_str()));
    if let Some(layout) = &grammar.layout {
        let added = [&layout.indent, &layout.dedent]
            .into_iter()
            .chain(&layout.blank);
        kinds.extend(added.map(|added| added.name.as_str()));
    }
    kinds.extend(grammar.catch_all.as_deref());
    let widths = kinds.iter().map(|kind| kind.chars().count());
    widths.fold("error".len(), usize::max)
}
