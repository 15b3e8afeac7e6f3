//! Translates a lexer that was written for ANTLR 4 or flex into a module that derives `Lexer`.
//!
//! Each reader, `antlr` or `flex`, makes a `spec`: the rules in the source's order, as exact patterns. `fit` then asks
//! the compiler which of them compete, and adds only the priorities and limits that are needed. `write` spells the module.
//!
//! The `lexgen` command is the public interface. This crate serves that exact version, and may change in any release.
#![forbid(unsafe_code)]

mod antlr;
mod fit;
mod flex;
mod source;
mod spec;
mod write;

use fit::Fit;
pub use source::{File, Place, Problem};

/// A translated lexer.
#[derive(Clone, Debug)]
pub struct Imported {
    /// The module.
    pub code: String,
    /// Each way in which it differs from its source. All are comments in the module too.
    pub problems: Vec<Problem>,
    /// What is left out though good input gives the same tokens, such as a check of a string's length.
    pub notes: Vec<Problem>,
    /// For each variant, its name and what the source calls it: a name, or a literal in single quotes.
    pub variants: Vec<(String, String)>,
}

/// Translates an ANTLR 4 lexer or combined grammar. `load` gives the file of a grammar that it imports, or says why it
/// cannot. `limit` is the most states that an automaton may have.
///
/// # Errors
///
/// If a file is broken.
pub fn antlr(
    file: &File,
    load: &mut dyn FnMut(&str) -> Result<File, String>,
    limit: usize,
) -> Result<Imported, Problem> {
    let grammar = antlr::Grammar::read(file, load)?;
    let mut spec = spec::Spec::default();
    // If a rule is left out, the likely cause is that it was unrolled into too large an automaton.
    for depth in antlr::LAZY_DEPTHS {
        spec = antlr::translate(&grammar, depth)?;
        if fit::fit(&mut spec, limit) == Fit::Whole {
            break;
        }
    }
    Ok(finish(spec))
}

/// Translates a flex scanner. `limit` is the most states that an automaton may have.
///
/// # Errors
///
/// If the file is broken.
pub fn flex(file: &File, limit: usize) -> Result<Imported, Problem> {
    let mut spec = flex::read(file)?;
    fit::fit(&mut spec, limit);
    spec.declare_flags();
    Ok(finish(spec))
}

fn finish(spec: spec::Spec) -> Imported {
    let mut problems = spec.problems.clone();
    for problem in spec.rules.iter().flat_map(|rule| &rule.problems) {
        if !problems.contains(problem) {
            problems.push(problem.clone());
        }
    }
    problems.sort_by(|a, b| a.place.cmp(&b.place));
    let mut notes = Vec::from_iter(spec.rules.iter().flat_map(|rule| rule.notes.clone()));
    notes.dedup();
    let names = spec.variant_names().into_iter();
    Imported {
        code: write::module(&spec).code,
        problems,
        notes,
        variants: names.zip(spec.variants.into_keys()).collect(),
    }
}
