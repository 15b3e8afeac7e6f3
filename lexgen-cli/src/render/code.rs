//! The generated Rust, laid out for a reader.

use lexgen_compiler::Built;
use lexgen_compiler::diagnostic::{printable, quoted};
use syn::visit_mut::VisitMut;
use syn::{ImplItem, ImplItemFn, ItemImpl, parse_quote};

use crate::model::names::GeneratedNames;

const WIDTH: usize = 96;
/// A longer list is cut short.
const MOST_LISTED: usize = 50;

/// A comment on the states, and then all the code.
pub fn whole(file: &syn::File, built: &Built, names: &GeneratedNames) -> String {
    comment(&describe(built, names)) + &flatten(&prettyplease::unparse(file))
}

/// A comment on the states, and then the scanner's functions without their tables.
pub fn scanner(mut file: syn::File, built: &Built, names: &GeneratedNames) -> String {
    let mut finder = ScannerFinder::default();
    finder.visit_file_mut(&mut file);
    let scanner = finder.0.expect("the derive writes a scanner");
    let functions = scanner.items.iter().filter_map(|item| match item {
        ImplItem::Fn(ImplItemFn { sig, block, .. }) => Some(parse_quote!(#sig #block)),
        _ => None,
    });
    let functions = Vec::from_iter(functions.map(|file| prettyplease::unparse(&file)));

    let mut paragraphs = describe(built, names);
    paragraphs
        .push("--full adds the tables, and the code that makes a token of each match.".into());
    let mut code = comment(&paragraphs);
    for line in flatten(&functions.join("\n")).lines() {
        // The paths guard against names in the user's module, and would only be in a reader's way.
        if line.trim_start().starts_with("///") {
            code += line;
        } else {
            code += &line.replace("Self::", "").replace("::core::option::", "");
        }
        code.push('\n');
    }
    code
}

fn describe(built: &Built, names: &GeneratedNames) -> Vec<String> {
    let machine = &built.machine;
    let mut states = machine.states();
    let name = |state: u32| names.names[state as usize].clone();
    states.sort_by_key(|&state| (name(state).len(), name(state)));
    let mut paragraphs = vec![format!(
        "`scan` has an arm for each state of the minimal DFA, named as in `explain` and `graph`: {}.",
        list(states.into_iter().map(name))
    )];
    if built.grammar.optimize {
        paragraphs[0] += " The arm gives the state's function. The states of a cycle share one, in which a state's \
            code follows the end of the block with its label, so a `break` is a jump to it. A start state's \
            edges are in a table of first bytes, and `enter` calls the function that the table names. \
            --plain prints the textbook form.";
    }
    let matches = built.grammar.describe_matches();
    for (table, identifier_rule) in machine.lifted.identifier_rules.iter().enumerate() {
        let keywords = machine.lifted.keywords_of(identifier_rule);
        paragraphs.push(format!(
            "A match of {} is looked up by `keywords_{table}`, which has these keywords: {}.",
            matches[identifier_rule.rule],
            list(keywords.iter().map(|keyword| quoted(&keyword.text)))
        ));
    }
    if !names.absent.is_empty() {
        let absent = list(names.absent.iter().cloned());
        paragraphs.push(format!(
            "So the states that spell keywords need no code: {absent}."
        ));
    }
    paragraphs
}

fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    let count = items.len();
    let mut text = Vec::from_iter(items.take(MOST_LISTED)).join(", ");
    if count > MOST_LISTED {
        text += &format!(" and {} more", count - MOST_LISTED);
    }
    text
}

fn comment(paragraphs: &[String]) -> String {
    let wrapped = Vec::from_iter(paragraphs.iter().map(|paragraph| wrap(paragraph)));
    wrapped.join("//\n")
}

fn wrap(paragraph: &str) -> String {
    let mut lines = String::new();
    let mut line = String::from("//");
    for word in printable(paragraph).split(' ') {
        if line.len() > 2 && line.len() + word.len() >= WIDTH {
            lines += &format!("{line}\n");
            line.truncate(2);
        }
        line += &format!(" {word}");
    }
    format!("{lines}{line}\n")
}

/// The scanner comes before any of the user's code, so it is the first `impl`.
#[derive(Default)]
struct ScannerFinder(Option<ItemImpl>);

impl VisitMut for ScannerFinder {
    fn visit_item_impl_mut(&mut self, item: &mut ItemImpl) {
        self.0.get_or_insert_with(|| item.clone());
    }
}

/// A cycle nests one labelled block for each state, and a state's code follows the end of its block.
/// Without their indentation the states read as a list.
pub(super) fn flatten(code: &str) -> String {
    let mut flat = String::new();
    let mut open_blocks: Vec<(usize, &str)> = Vec::new();
    for line in code.lines() {
        let text = line.trim_start_matches(' ');
        let indent = line.len() - text.len();
        let closed = open_blocks.pop_if(|(opened_at, _)| *opened_at == indent && text == "}");
        flat += &line[indent.min(4 * open_blocks.len())..];
        if let Some((_, label)) = closed {
            flat += &format!(" // State {label}:");
        }
        flat.push('\n');
        if let Some(label) = text
            .strip_prefix('\'')
            .and_then(|rest| rest.strip_suffix(": {"))
        {
            open_blocks.push((indent, label));
        }
    }
    flat
}
