//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

const INPUTS: &str = "\
An INPUT is one of:
  a Rust file with an enum that derives Lexer or Logos
  an ANTLR 4 grammar (.g4) or a flex scanner (.l)
  a word automaton (.dfa, .nfa, JFLAP's .jff) or a tree automaton (Timbuk)
  a pattern, such as '(a|b)*abb'
  -, for any of these on standard input

Exit status: 0 if all is well, 1 if check or tokenize finds an error, diff a difference, or --check a file that is
out of date, and if a scanner or its colours are only partly translated; 2 for trouble, and if diff has no proof either way.

Examples:
  lexgen tokenize src/token.rs program.txt
  lexgen explain '(a|b)*abb'
  lexgen explain src/token.rs --html token.html
  lexgen diff old.rs new.rs
  lexgen import scanner.l -o src/token.rs";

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

#[derive(Args, Clone)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The enum to take, if a Rust file has several: Token, module::Token, or Token:LINE
    #[arg(long = "enum", global = true, value_name = "NAME")]
    pub enum_name: Option<String>,
    /// Take only the rules of this variant, or with `skip` the skips
    #[arg(long, global = true, value_name = "VARIANT")]
    pub rule: Option<String>,
    /// Turn these flags of a grammar on; without this all are off, and `diff` tries every setting
    #[arg(long, global = true, value_name = "FLAG,…", value_delimiter = ',')]
    pub flags: Option<Vec<String>>,
    /// Take each INPUT as a pattern, even if it looks like a file's name; - reads one from standard input
    #[arg(long, global = true)]
    pub pattern: bool,
    /// Name a pattern for use in others, as in --define 'digit=[0-9]'
    #[arg(long, global = true, value_name = "NAME=PATTERN")]
    pub define: Vec<String>,
    /// Also look in this folder for the grammars that an ANTLR grammar imports
    #[arg(long, global = true, value_name = "FOLDER")]
    pub lib: Vec<PathBuf>,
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
    Tokenize(Tokenize),
    /// Show the derive's diagnostics, and report on the machine
    Check(Single),
    /// Print the scanner that the derive generates
    Expand(Expand),
    /// Show each step from the NFA to the minimal DFA, as a textbook would
    Explain(Explain),
    /// Draw an automaton as SVG, DOT or Mermaid
    Graph(Graph),
    /// Write the minimal automaton, in the format that was read or that -o's ending names
    Minimize(Minimize),
    /// Run a file's tapes, or the given words or terms
    Run(Run),
    /// Say whether the language is empty, finite or a single word, with witnesses
    Decide(Single),
    /// Prove two inputs equivalent, or print a shortest input on which they differ
    Diff(Diff),
    /// Print inputs that cover every transition
    Sample(Single),
    /// Translate an ANTLR 4 grammar or a flex scanner into a Rust module
    Import(Import),
    /// Write a module again with the derive's output in place of the derive
    Generate(Generate),
    /// Write a TextMate grammar, or a VS Code extension, that colours the tokens
    Highlight(Highlight),
}

#[derive(Args)]
pub struct Highlight {
    /// A Rust file with a derived enum, a .g4 or .l file, or - for standard input
    pub grammar: String,
    /// The name of the language, which ends each scope
    #[arg(long, value_name = "NAME", value_parser = language_name)]
    pub language: String,
    /// Write a VS Code extension into this folder
    #[arg(
        long,
        value_name = "FOLDER",
        requires = "suffix",
        conflicts_with = "output"
    )]
    pub vscode: Option<PathBuf>,
    /// How the names of the language's files end, as in .toy
    #[arg(long, value_name = "SUFFIX,…", value_delimiter = ',', requires = "vscode", value_parser = suffix)]
    pub suffix: Vec<String>,
    /// Write nothing, and fail if a file that -o or --vscode names is out of date
    #[arg(long)]
    pub check: bool,
}

/// It becomes part of each scope, of a package's name and of a path.
fn language_name(text: &str) -> Result<String, &'static str> {
    let is_allowed = |one: char| one.is_ascii_alphanumeric() || "-_".contains(one);
    if !text.starts_with(|one: char| one.is_ascii_alphanumeric()) || !text.chars().all(is_allowed) {
        return Err(
            "write it with ASCII letters, digits, - and _, and begin with a letter or a digit",
        );
    }
    Ok(text.to_owned())
}

fn suffix(text: &str) -> Result<String, &'static str> {
    match text.trim_start_matches(['*', '.']) {
        "" => Err("write it like .toy"),
        letters => Ok(format!(".{letters}")),
    }
}

#[derive(Args)]
pub struct Import {
    /// A .g4 or .l file, or - for standard input
    pub file: String,
}

#[derive(Args)]
pub struct Generate {
    /// A Rust file with a derived enum, a .g4 or .l file, or - for standard input
    pub grammar: String,
    /// Write nothing, and fail if the file that -o names is out of date
    #[arg(long, requires = "output")]
    pub check: bool,
}

#[derive(Args)]
pub struct Tokenize {
    /// A Rust file with a derived enum, or a pattern
    pub grammar: String,
    /// The file to split into tokens, or - for standard input
    pub file: String,
}

#[derive(Args)]
pub struct Expand {
    /// A Rust file with a derived enum, a pattern, or - for standard input
    pub input: String,
    /// Print the textbook form, as `optimize = false` gives it: keywords are states, and each state's code is in its
    /// arm
    #[arg(long)]
    pub plain: bool,
    /// Print all the code with its tables, and not only the scanner
    #[arg(long, visible_alias = "tables")]
    pub full: bool,
}

#[derive(Args)]
pub struct Explain {
    /// A Rust file, an automaton file, a pattern, or - for standard input
    #[arg(required_unless_present = "html")]
    pub input: Option<String>,
    /// Write one self-contained page, with drawings and a box to step through typed text
    #[arg(long, value_name = "FILE.html", num_args = 0..=1, conflicts_with = "json")]
    pub html: Option<Option<String>>,
}

#[derive(Args)]
pub struct Graph {
    /// A Rust file, an automaton file, a pattern, or - for standard input
    pub input: String,
    /// [default: by the extension of the output file, or else svg]
    #[arg(long, value_enum, ignore_case = true)]
    pub format: Option<GraphFormat>,
    /// Which automaton to draw
    #[arg(long, value_enum, default_value_t = Stage::Minimal)]
    pub stage: Stage,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    Svg,
    #[value(alias = "gv")]
    Dot,
    #[value(alias = "mmd")]
    Mermaid,
    /// A file that JFLAP opens
    #[value(alias = "jflap")]
    Jff,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Stage {
    /// The Thompson NFA, or a file as it is
    Nfa,
    /// The result of the subset construction
    Subsets,
    /// The minimal automaton
    Minimal,
}

#[derive(Args)]
pub struct Minimize {
    /// An automaton file, a pattern, a Rust file, or - for standard input
    pub input: String,
    /// How to find the classes of a word automaton; all give the same result
    #[arg(long, value_enum, default_value_t = Algorithm::Hopcroft)]
    pub algorithm: Algorithm,
    /// How to write a word automaton [default: by the extension of the output file, or else as it was read]
    #[arg(long, value_enum, ignore_case = true)]
    pub format: Option<WordFormat>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Algorithm {
    /// Partition refinement, in O(kn log n)
    Hopcroft,
    /// Mark and reduce: mark pairs to a fixed point, in O(kn³)
    Mark,
    /// Hopcroft and Ullman's table filling with dependency lists, in O(kn²)
    Table,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum WordFormat {
    /// A line for each transition
    #[value(alias = "nfa")]
    Dfa,
    /// JFLAP's XML
    #[value(alias = "jflap")]
    Jff,
}

#[derive(Args)]
pub struct Run {
    /// An automaton file, a pattern, a Rust file, or - for standard input
    pub input: String,
    /// Words such as abb, or terms such as 'f(a,b)'; - reads one a line [default: the file's tapes]
    #[arg(value_name = "WORD")]
    pub words: Vec<String>,
}

#[derive(Args)]
pub struct Diff {
    /// A Rust file, an automaton file, a pattern, or - for standard input
    pub old: String,
    /// The one to compare it with
    pub new: String,
    /// Ask only whether NEW accepts all that OLD does
    #[arg(long)]
    pub inclusion: bool,
}
