//! Tells an input's format by its name or its text.

use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Rust,
    Antlr,
    Flex,
    Pattern,
    Words,
    Jflap,
    Trees,
    /// A format that is known and not read, with its name for a message.
    Foreign(&'static str),
}

const MATA: Kind = Kind::Foreign("an automaton in the Mata or VTF format");
const BA: Kind = Kind::Foreign("a Büchi automaton in the BA format");
const DOT: Kind = Kind::Foreign("a drawing in Graphviz's DOT language");
const HOA: Kind = Kind::Foreign("an ω-automaton in the HOA format");

fn extension(name: &str) -> Option<String> {
    Some(Path::new(name).extension()?.to_str()?.to_ascii_lowercase())
}

impl Kind {
    /// Among the formats that are read.
    pub fn by_extension(name: &str) -> Option<Self> {
        match &*extension(name)? {
            "rs" => Some(Self::Rust),
            "g4" => Some(Self::Antlr),
            "l" | "ll" | "lex" | "flex" | "lpp" | "lxx" => Some(Self::Flex),
            "dfa" | "nfa" => Some(Self::Words),
            "jff" => Some(Self::Jflap),
            "timbuk" | "tmb" => Some(Self::Trees),
            _ => None,
        }
    }

    pub fn foreign_by_extension(name: &str) -> Option<Self> {
        match &*extension(name)? {
            "mata" | "vtf" => Some(MATA),
            "ba" => Some(BA),
            "dot" | "gv" => Some(DOT),
            "hoa" => Some(HOA),
            _ => None,
        }
    }

    /// No text is a pattern by its content, since nearly any text could be.
    pub fn by_content(text: &str) -> Option<Self> {
        let lines = text.split(['\n', '\r']).map(str::trim);
        let lines =
            Vec::from_iter(lines.filter(|line| !line.is_empty() && !line.starts_with("//")));
        let opening = lines.first()?;
        let has_line_with = |keyword: &str| {
            let mut firsts = lines
                .iter()
                .filter_map(|line| line.split_whitespace().next());
            firsts.any(|first| first.eq_ignore_ascii_case(keyword))
        };
        if opening.starts_with("<?xml") || opening.starts_with('<') && text.contains("<structure") {
            Some(Self::Jflap)
        } else if ["#", "[", "derive", "enum"]
            .iter()
            .all(|part| text.contains(part))
        {
            Some(Self::Rust)
        } else if has_line_with("%%") {
            Some(Self::Flex)
        } else if text.contains(';')
            && text.contains(':')
            && lines.iter().any(|line| declares_grammar(line))
        {
            Some(Self::Antlr)
        } else if has_line_with("enddef") {
            Some(Self::Words)
        } else if has_line_with("ops") || has_line_with("transitions") {
            Some(Self::Trees)
        } else if let Some(foreign) = foreign_by_content(&lines) {
            Some(foreign)
        } else {
            has_line_with("start").then_some(Self::Words)
        }
    }
}

fn declares_grammar(line: &str) -> bool {
    ["grammar ", "lexer grammar ", "parser grammar "]
        .iter()
        .any(|start| line.starts_with(start))
}

fn foreign_by_content(lines: &[&str]) -> Option<Kind> {
    let is_comment = |line: &str| line.starts_with(['#', '*']) || line.starts_with("/*");
    let opening = lines.iter().find(|line| !is_comment(line))?;
    let first_word = opening.split([' ', '\t', '{', '-']).next()?;
    let has_brace = lines.iter().any(|line| line.contains('{'));
    // `a,[p]->[q]`, where the brackets may be left out.
    let is_ba_transition = |line: &&str| {
        let left = line.split_once("->").map(|(left, _)| left);
        left.is_some_and(|left| left.contains(',') && !left.contains('('))
    };
    match first_word {
        "@NFA" | "@DFA" | "@AFA" | "@NFT" | "@NTA" => Some(MATA),
        "HOA:" => Some(HOA),
        "digraph" | "graph" | "strict" if has_brace => Some(DOT),
        _ if lines.len() == 1 && !opening.contains("]->[") => None,
        _ => lines.iter().any(is_ba_transition).then_some(BA),
    }
}

fn has_only_path_characters(argument: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "/._- ".contains(c);
    argument.chars().all(is_plain)
}

/// Whether an argument that names no file is far more likely a mistyped path than a pattern.
pub fn is_surely_a_path(argument: &str) -> bool {
    let folder = Path::new(argument).parent();
    let is_in_a_folder = argument.contains('/') && folder.is_some_and(Path::is_dir);
    // A pattern such as `a+.l` is no flex file.
    let is_telling = |kind| kind != Kind::Flex || has_only_path_characters(argument);
    Kind::by_extension(argument).is_some_and(is_telling)
        || has_only_path_characters(argument) && (is_in_a_folder || argument.ends_with(".txt"))
}

/// Whether the user may have meant a file.
pub fn looks_like_a_path(argument: &str) -> bool {
    // Windows's drives and separators, and a home folder that the shell did not expand.
    let plain = argument.replace(":\\", "/").replace("~/", "/");
    let is_word = |extension: String| extension.starts_with(char::is_alphabetic);
    let has_extension = extension(&plain).is_some_and(is_word);
    is_surely_a_path(argument)
        || Path::new(argument).is_file()
        || has_only_path_characters(&plain) && plain.contains('/')
        || has_only_path_characters(&plain.replace('\\', "/"))
            && has_extension
            && !plain.contains("\\.")
}
