//! `lexgen graph`.

use automata_core::minimize::hopcroft;
use clap::ValueEnum;
use lexgen_compiler::export::Graph;

use crate::arguments::Reading;
use crate::input::Input;
use crate::model::words::Words;
use crate::model::{rules, trees};
use crate::output::Output;
use crate::render::{document, svg};
use crate::{Outcome, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// A Rust file, an automaton file, a pattern, or - for standard input
    input: String,
    /// [default: by the extension of the output file, or else svg]
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Which automaton to draw
    #[arg(long, value_enum, default_value_t = Stage::Minimal)]
    stage: Stage,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Svg,
    #[value(alias = "gv")]
    Dot,
    #[value(alias = "mmd")]
    Mermaid,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Stage {
    /// The Thompson NFA, or a file as it is
    Nfa,
    /// The result of the subset construction
    Subsets,
    /// The minimal automaton
    Minimal,
}

fn graph(input: &Input, stage: Stage, reading: &Reading) -> Outcome<Graph> {
    let words = match input {
        Input::Trees(file) if stage == Stage::Nfa => return Ok(trees::graph(file)),
        Input::Trees(file) => {
            let (file, _) = trees::deterministic(file, reading)?;
            return Ok(trees::graph(&if stage == Stage::Minimal {
                trees::minimal(&file, &trees::congruence(&file))
            } else {
                file
            }));
        }
        Input::Words(file) => Words::of_file(file, reading)?,
        Input::Grammar(grammar) | Input::Pattern(grammar) => Words::of_grammar(grammar, reading)?,
    };
    Ok(match stage {
        Stage::Nfa => words.source_graph(),
        Stage::Subsets => words.graph(&words.dfa, &words.names),
        Stage::Minimal => {
            let minimal = words.minimal(&hopcroft(&words.dfa));
            words.graph(&minimal.dfa, &minimal.names)
        }
    })
}

pub fn run(arguments: &Arguments, reading: &Reading, out: &mut Output) -> Outcome {
    let input = input::read(&arguments.input, reading, out)?;
    let whole = graph(&input, arguments.stage, reading)?;
    let by_extension = out
        .path
        .as_ref()
        .and_then(|path| Format::from_str(path.extension()?.to_str()?, true).ok());
    let text = match (
        arguments.format.or(by_extension).unwrap_or(Format::Svg),
        &input,
    ) {
        _ if out.json => String::new(),
        (Format::Dot, _) => whole.to_dot(),
        (Format::Mermaid, _) => whole.to_mermaid(),
        (Format::Svg, Input::Grammar(grammar))
            if !svg::is_legible(&whole) && rules::names(grammar).len() > 1 =>
        {
            let of_rule = |name| {
                Ok((
                    name,
                    graph(
                        &Input::Grammar(rules::only(grammar, name)),
                        arguments.stage,
                        reading,
                    )?,
                ))
            };
            svg::stacked(
                &rules::names(grammar)
                    .into_iter()
                    .map(of_rule)
                    .collect::<Outcome<Vec<_>>>()?,
            )
        }
        (Format::Svg, _) => {
            svg::draw(&whole).map_err(|cause| format!("{cause}; --format dot has no limit"))?
        }
    };
    out.either(|| document::graph_json(&whole), || text)
}
