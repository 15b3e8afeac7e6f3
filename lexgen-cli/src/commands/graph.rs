//! `lexgen graph`.

use std::error::Error;

use automata_core::minimize::hopcroft;
use lexgen_compiler::export::Graph;

use crate::analysis::report::graph_json;
use crate::arguments::{self, GraphFormat, Reading, Stage};
use crate::error::Outcome;
use crate::input::{self, Input, rules};
use crate::model::language::{self, Language};
use crate::model::words::{Words, nfa_of_file};
use crate::model::{graphs, trees};
use crate::output::Output;
use crate::render::{jflap, svg};

pub fn run(arguments: &arguments::Graph, reading: &Reading, out: &mut Output) -> Outcome {
    let input = input::read(&arguments.input, reading, out)?;
    let stage = arguments.stage;
    let with_advice = |error| advise(error, &input, stage);
    let whole = || graph(&input, stage, reading).map_err(with_advice);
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
        GraphFormat::Svg => draw(&input, &whole()?, stage, reading).map_err(with_advice)?,
        GraphFormat::Jff => {
            jflap::write(&language_at(&input, stage, reading).map_err(with_advice)?)?
        }
    };
    out.either(Default::default, || text)
}

/// Points to the NFA, if `error` is about the size of a later stage.
fn advise(error: Box<dyn Error>, input: &Input, stage: Stage) -> Box<dyn Error> {
    let is_deterministic = matches!(input, Input::Words(file, _) if file.to_dfa().is_some());
    let message = error.to_string();
    let is_about_size = message.contains("limit") && !message.contains("Thompson");
    if stage == Stage::Nfa || is_deterministic || !is_about_size {
        return error;
    }
    format!("{message}; --stage nfa draws the automaton before the subset construction").into()
}

fn graph(input: &Input, stage: Stage, reading: &Reading) -> Outcome<Graph> {
    let words = match input {
        Input::Words(file, _) if stage == Stage::Nfa && file.to_dfa().is_none() => {
            let (nfa, symbols) = nfa_of_file(file);
            return Ok(graphs::of_nfa(&nfa, file.states(), &symbols, &[]));
        }
        Input::Grammar(grammar) | Input::Pattern(grammar) if stage == Stage::Nfa => {
            return graphs::of_grammar(grammar, reading);
        }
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
            let graph = match stage {
                Stage::Nfa => graphs::of_grammar(&rules::only(grammar, name), reading)?,
                _ => graph_of_words(&Words::of_rule(grammar, name, reading)?, stage),
            };
            graphs.push((name, graph));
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
