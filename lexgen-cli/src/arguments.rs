//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::commands;

const INPUTS: &str = "\
An INPUT is one of:
  a Rust file with an enum that derives Lexer or Logos
  a word automaton (.dfa, .nfa) or a tree automaton (Timbuk)
  a pattern, such as '(a|b)*abb'
  -, for any of these on standard input

Exit status: 0 if all is well, 1 if check or tokenize finds an error or diff a difference, 2 for trouble.

Examples:
  lexgen tokenize src/token.rs program.txt
  lexgen explain '(a|b)*abb'
  lexgen explain src/token.rs --html token.html
  lexgen diff old.rs new.rs";

/// See, check and prove a lexer, a pattern or an automaton.
#[derive(Parser)]
#[command(name = "lexgen", version, after_help = INPUTS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print the result as JSON
    #[arg(long, global = true, help_heading = "Output")]
    pub json: bool,
    /// Write the result to this file, which a failed run leaves as it was
    #[arg(
        long,
        short,
        global = true,
        value_name = "FILE",
        help_heading = "Output"
    )]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The enum to take, if a Rust file has several
    #[arg(long = "enum", global = true, value_name = "NAME")]
    pub enum_name: Option<String>,
    /// Take only the rules of this variant, or with `skip` the skips
    #[arg(long, global = true, value_name = "VARIANT")]
    pub rule: Option<String>,
    /// Take each INPUT as a pattern, even if it looks like a file's name
    #[arg(long, global = true)]
    pub pattern: bool,
    /// Name a pattern for use in others, as in --define 'digit=[0-9]'
    #[arg(long, global = true, value_name = "NAME=PATTERN")]
    pub define: Vec<String>,
    /// The most states to build from a pattern or automaton file; searches and terms get ten times this
    #[arg(long, global = true, value_name = "STATES", default_value_t = 100_000)]
    pub limit: usize,
}

impl Reading {
    /// The limit for pairs of states, transitions of tree automata, and nodes of terms.
    pub fn search_limit(&self) -> usize {
        self.limit.saturating_mul(10)
    }
}

/// The arguments of a command that takes only an input.
#[derive(Args)]
pub struct Single {
    /// A Rust file, an automaton file, a pattern, or - for standard input
    pub input: String,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the tokens of a file, with no compile step
    Tokenize(commands::tokenize::Arguments),
    /// Show the derive's diagnostics, and report on the machine
    Check(Single),
    /// Print the Rust that the derive generates
    Expand(Single),
    /// Show each step from the NFA to the minimal DFA, as a textbook would
    Explain(commands::explain::Arguments),
    /// Draw an automaton as SVG, DOT or Mermaid
    Graph(commands::graph::Arguments),
    /// Write the minimal automaton, in the format that was read
    Minimize(commands::minimize::Arguments),
    /// Run a file's tapes, or the given words or terms
    Run(commands::run::Arguments),
    /// Say whether the language is empty, finite or a single word, with witnesses
    Decide(Single),
    /// Prove two inputs equivalent, or print a shortest input on which they differ
    Diff(commands::diff::Arguments),
    /// Print inputs that cover every transition
    Sample(Single),
}
