//! Describes a machine as a graph, and writes graphs as DOT or Mermaid.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use automata_core::regex::{Alphabet, Test, Unit};
use automata_core::{Dfa, State, Symbol};
use regex_syntax::hir::Hir;

use crate::Built;
use crate::diagnostic::{Diagnostics, clip, printable};
use crate::parse::Declaration;

/// An automaton, ready to draw. Its texts are plain, and each writer escapes them.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<(State, State, String)>,
    pub starts: Vec<State>,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub name: String,
    /// Present for an accepting state, though it may be empty.
    pub accepts: Option<String>,
}

impl Node {
    pub fn caption(&self) -> String {
        printable(format!("{} {}", self.name, self.accepts.as_deref().unwrap_or("")).trim_end())
    }
}

impl Graph {
    /// One edge for all the symbols between two states, which `describe` names.
    pub fn of_dfa(dfa: &Dfa, node: impl Fn(State) -> Node, describe: impl Fn(&[Symbol]) -> String) -> Self {
        let mut graph =
            Graph { nodes: dfa.states().map(node).collect(), edges: Vec::new(), starts: dfa.starts().to_vec() };
        for from in dfa.states() {
            let mut symbols: BTreeMap<State, Vec<Symbol>> = BTreeMap::new();
            dfa.edges(from).for_each(|(symbol, to)| symbols.entry(to).or_default().push(symbol));
            graph.edges.extend(symbols.into_iter().map(|(to, symbols)| (from, to, describe(&symbols))));
        }
        graph
    }

    pub fn to_dot(&self) -> String {
        let text = |text: &str| printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let mut dot = String::from("digraph {\n    rankdir=LR;\n");
        for (number, node) in self.nodes.iter().enumerate() {
            let rings = 1 + usize::from(node.accepts.is_some());
            let _ = writeln!(dot, "    n{number} [label=\"{}\", peripheries={rings}];", text(&node.caption()));
        }
        for (number, start) in self.starts.iter().enumerate() {
            let _ = writeln!(dot, "    start{number} [shape=point];\n    start{number} -> n{start};");
        }
        for (from, to, label) in &self.edges {
            let _ = writeln!(dot, "    n{from} -> n{to} [label=\"{}\"];", text(label));
        }
        dot + "}\n"
    }

    pub fn to_mermaid(&self) -> String {
        let escape = |c: char| if c.is_alphanumeric() || c == ' ' { c.to_string() } else { format!("#{};", c as u32) };
        let text = |text: &str| printable(text).chars().map(escape).collect::<String>();
        let mut mermaid = String::from("flowchart LR\n");
        for (number, node) in self.nodes.iter().enumerate() {
            let (open, close) = if node.accepts.is_some() { ("(((", ")))") } else { ("((", "))") };
            let _ = writeln!(mermaid, "    n{number}{open}\"{}\"{close}", text(&node.caption()));
        }
        for (number, start) in self.starts.iter().enumerate() {
            let _ = writeln!(mermaid, "    start{number}[start] --> n{start}");
        }
        for (from, to, label) in &self.edges {
            let _ = writeln!(mermaid, "    n{from} -->|\"{}\"| n{to}", text(label));
        }
        mermaid
    }
}

/// A set of characters or bytes in the syntax of a pattern, cut short if it is long.
pub fn describe_set(alphabet: &Alphabet, wanted: impl Fn(Symbol) -> bool) -> String {
    const MOST_RANGES: usize = 8;
    let (members, others) = (alphabet.ranges(&wanted), alphabet.ranges(|class| !wanted(class)));
    let show = |value: u32, special: &str| match char::from_u32(value)
        .filter(|c| alphabet.unit() == Unit::Char || c.is_ascii())
    {
        Some(' ') => "␣".to_owned(),
        Some(c) if special.contains(c) => format!("\\{c}"),
        Some(c @ ('\t' | '\n' | '\r')) => c.escape_default().to_string(),
        Some(c) if c.is_ascii_graphic() || c.escape_debug().len() == 1 => c.to_string(),
        _ if value < 0x100 => format!("\\x{value:02X}"),
        _ => format!("\\u{{{value:X}}}"),
    };
    let (caret, ranges) = match members[..] {
        [(low, high)] if low == high => return show(low, ""),
        _ if others.is_empty() => return "any".to_owned(),
        _ if members.last().is_some_and(|last| last.1 == alphabet.unit().max()) => ("^", others),
        _ => ("", members),
    };
    let range = |&(low, high): &(u32, u32)| match (high - low, show(low, "\\]^-"), show(high, "\\]^-")) {
        (0, low, _) => low,
        (1, low, high) => low + &high,
        (_, low, high) => format!("{low}-{high}"),
    };
    let more = if ranges.len() > MOST_RANGES { "…" } else { "" };
    format!("[{caret}{}{more}]", ranges.iter().take(MOST_RANGES).map(range).collect::<String>())
}

/// The symbols of one edge in a machine: classes, or outcomes of a test.
pub fn describe_symbols(alphabet: &Alphabet, tests: &[Test], symbols: &[Symbol]) -> String {
    let outcome = |symbol: &Symbol| {
        let offset = (*symbol as usize).checked_sub(alphabet.class_count())?;
        Some(format!("{} {}", if offset % 2 == 1 { "if" } else { "unless" }, describe_test(tests[offset / 2])))
    };
    match symbols.iter().map(outcome).collect::<Option<Vec<_>>>() {
        Some(outcomes) => outcomes.join(", "),
        None => describe_set(alphabet, |class| symbols.binary_search(&class).is_ok()),
    }
}

pub fn describe_test(test: Test) -> String {
    match test {
        Test::Look(look) => Hir::look(look).to_string(),
        Test::Ahead { start, negated } => format!("(?{}start {start})", if negated { '!' } else { '=' }),
    }
}

/// Acts on `export_dir`: a path that ends in `.dot` or `.mmd` is that one file, and any other is a
/// folder for both.
pub(crate) fn write_graphs(
    declaration: &Declaration,
    Built { grammar, machine, .. }: &Built,
    diagnostics: &mut Diagnostics,
) {
    let Some(option) = &declaration.options.export_dir else { return };
    let accepts = |rule: usize| grammar.rules[rule].name.as_deref().map_or("skip".to_owned(), |name| clip(name, 40));
    let node = |state: State| Node {
        name: state.to_string(),
        accepts: machine.dfa.label(state).map(|_| machine.rule(state).map(accepts).unwrap_or_default()),
    };
    let graph =
        Graph::of_dfa(&machine.dfa, node, |symbols| describe_symbols(&machine.alphabet, &machine.tests, symbols));

    let given = option.value();
    let given = Path::new(&given);
    for (extension, text) in [("dot", graph.to_dot()), ("mmd", graph.to_mermaid())] {
        let path = match given.extension().filter(|&given| given == "dot" || given == "mmd") {
            Some(given) if given != extension => continue,
            Some(_) => given.to_owned(),
            None => given.join(declaration.name.to_string().to_lowercase()).with_extension(extension),
        };
        if let Err(error) =
            path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(&path, text))
        {
            let help = "name a folder that can be written, or remove `export_dir`";
            return diagnostics.error(
                option.span(),
                format!("cannot write `{}`: {error}", printable(&path.to_string_lossy())),
                help,
            );
        }
    }
}
