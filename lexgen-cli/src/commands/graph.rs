//! `lexgen graph`.

use automata_core::minimize::hopcroft;
use lexgen_compiler::export::Graph;

use crate::analysis::report::graph_json;
use crate::arguments::{self, GraphFormat, Reading, Stage};
use crate::error::Outcome;
use crate::input::{self, Input, rules};
use crate::model::language::{self, Language};
use crate::model::trees;
use crate::model::words::Words;
use crate::output::Output;
use crate::render::{jflap, svg};

pub fn run(arguments: &arguments::Graph, reading: &Reading, out: &mut Output) -> Outcome {
    let input = input::read(&arguments.input, reading, out)?;
    let stage = arguments.stage;
    let whole = || graph(&input, stage, reading);
    if out.json {
        let json = graph_json(&whole()?);
        return out.either(|| json, String::new);
    }
    let text = match arguments
        .format
        .or(out.format())
        .unwrap_or(GraphFormat::Svg)
    {
        GraphFormat::Dot => whole()?.to_dot(),
        GraphFormat::Mermaid => whole()?.to_mermaid(),
        GraphFormat::Svg => draw(&input, &whole()?, stage, reading)?,
        GraphFormat::Jff => jflap::write(&language_at(&input, stage, reading)?)?,
    };
    out.either(Default::default, || text)
}

fn graph(input: &Input, stage: Stage, reading: &Reading) -> Outcome<Graph> {
    let words = match input {
        Input::Words(file, _) => Words::of_file(file, reading)?,
        Input::Grammar(grammar) | Input::Pattern(grammar) => Words::of_grammar(grammar, reading)?,
        Input::Trees(file) if stage == Stage::Nfa => return Ok(trees::graph(file)),
        Input::Trees(file) => {
            let (mut file, _) = trees::deterministic(file, reading)?;
            if stage == Stage::Minimal {
                file = trees::minimal(&file, &trees::congruence(&file));
            }
            return Ok(trees::graph(&file));
        }
    };
    Ok(graph_of_words(&words, stage))
}

fn graph_of_words(words: &Words, stage: Stage) -> Graph {
    match stage {
        Stage::Nfa => words.source_graph(),
        Stage::Subsets => words.graph(&words.dfa, &words.names),
        Stage::Minimal => {
            let minimal = words.minimal(&hopcroft(&words.dfa));
            words.graph(&minimal.dfa, &minimal.names)
        }
    }
}

/// A large grammar is drawn one rule at a time.
fn draw(input: &Input, whole: &Graph, stage: Stage, reading: &Reading) -> Outcome<String> {
    if let Input::Grammar(grammar) = input
        && !svg::is_legible(whole)
        && rules::names(grammar).len() > 1
    {
        let mut graphs = Vec::new();
        for name in rules::names(grammar) {
            let words = Words::of_rule(grammar, name, reading)?;
            graphs.push((name, graph_of_words(&words, stage)));
        }
        return Ok(svg::stacked(&graphs));
    }
    svg::draw(whole).map_err(|cause| format!("{cause}; --format dot has no limit").into())
}

fn language_at(input: &Input, stage: Stage, reading: &Reading) -> Outcome<Language> {
    if stage == Stage::Nfa {
        return Language::of(input, reading);
    }
    let words = language::deterministic(input, reading)?;
    if stage == Stage::Subsets {
        return Ok(Language::of_dfa(&words.dfa, words.names, words.symbols));
    }
    let minimal = words.minimal(&hopcroft(&words.dfa));
    Ok(Language::of_dfa(&minimal.dfa, minimal.names, words.symbols))
}
