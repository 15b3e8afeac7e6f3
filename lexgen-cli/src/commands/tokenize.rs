//! `lexgen tokenize`.

use std::io::Write;

use automata_core::regex::Unit;
use lexgen::{ColumnUnit, Lines};
use lexgen_compiler::diagnostic::quoted;
use lexgen_compiler::machine::run::{Piece, Run};
use serde_json::json;

use crate::Outcome;
use crate::arguments::Reading;
use crate::input::text::{self, Source};
use crate::model::rules;
use crate::model::tokens::Token;
use crate::output::Output;

#[derive(clap::Args)]
pub struct Arguments {
    /// A Rust file with a derived enum, or a pattern
    grammar: String,
    /// The file to split into tokens, or - for standard input
    file: String,
}

pub fn run(arguments: &Arguments, reading: &Reading, out: &mut Output) -> Outcome<bool> {
    if arguments.grammar == "-" && arguments.file == "-" {
        return Err("only one of the two can be standard input".into());
    }
    let derived = crate::input::derived(&arguments.grammar, reading, out)?;
    let grammar = rules::chosen(&derived.built(out)?.grammar, reading)?;
    let machine = rules::stages(&grammar, reading)?.machine;
    let (input, columns) = match grammar.unit {
        Unit::Char => (
            Source::read(&arguments.file, out)?.text.into_bytes(),
            ColumnUnit::Chars,
        ),
        Unit::Byte => (text::bytes(&arguments.file, out)?, ColumnUnit::Bytes),
    };

    let (mut run, mut lines) = (Run::new(&grammar, &machine, &input), Lines::new(&input));
    let (mut matched, mut errors, mut separator) = (vec![0usize; grammar.rules.len()], 0, "");
    let width = rules::names(&grammar)
        .into_iter()
        .chain(grammar.ends.iter().map(|end| &end.name[..]))
        .map(|name| name.chars().count())
        .fold("error".len(), usize::max);
    if out.json {
        write!(out, "{{\"tokens\":[")?;
    }
    for (piece, span) in &mut run {
        if let Piece::Match(rule) = piece {
            matched[rule] += 1;
        }
        let Some(token) = Token::new(&grammar, &input, (piece, span)) else {
            continue;
        };
        let at = lines.position(token.span.start, columns);
        errors += usize::from(token.kind.is_err());
        if out.json {
            let mut object = token.to_json();
            (object["line"], object["column"]) = (at.line.into(), at.column.into());
            write!(out, "{}\n{object}", std::mem::replace(&mut separator, ","))?;
        } else {
            let cause = token
                .kind
                .err()
                .map(|cause| format!("  {cause}"))
                .unwrap_or_default();
            writeln!(
                out,
                "{:<9} {:<width$} {}{cause}",
                at.to_string(),
                token.kind.unwrap_or("error"),
                quoted(token.text)
            )?;
        }
    }

    let with_callbacks = grammar
        .rules
        .iter()
        .zip(matched)
        .filter(|(rule, _)| rule.has_callback);
    let open_mode = run.open_mode().map(|mode| &grammar.modes[mode]);
    if out.json {
        let callbacks = with_callbacks
            .map(|(rule, matches)| json!({ "rule": rules::name(rule), "matches": matches }));
        let (callbacks, open_mode) = (serde_json::Value::from_iter(callbacks), json!(open_mode));
        writeln!(
            out,
            "\n],\"errors\":{errors},\"open_mode\":{open_mode},\"callbacks_not_run\":{callbacks}}}"
        )?;
    } else {
        for (rule, matches) in with_callbacks {
            out.note(&format!(
                "did not run the callback of {}; matches: {matches}",
                rule.describe()
            ));
        }
        open_mode
            .into_iter()
            .for_each(|mode| out.note(&format!("the input ends inside the mode `{mode}`")));
    }
    Ok(errors == 0)
}
