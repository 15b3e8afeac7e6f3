//! The generated Rust, laid out for a reader.

use lexgen_compiler::Built;
use lexgen_compiler::diagnostic::{printable, quoted};
use syn::visit_mut::VisitMut;
use syn::{ImplItem, ImplItemFn, ItemImpl, parse_quote};

use super::printing;
use crate::model::names::GeneratedNames;

const WIDTH: usize = 96;
/// A longer list is cut short.
const MOST_LISTED: usize = 50;

/// A comment on the states, and then all the code.
pub fn whole(file: &syn::File, built: &Built, names: &GeneratedNames) -> String {
    comment(&describe(built, names)) + &printing::print(file, "")
}

/// A comment on the states, and then the scanner's functions without their tables.
pub fn scanner(mut file: syn::File, built: &Built, names: &GeneratedNames) -> String {
    let mut finder = ScannerFinder::default();
    finder.visit_file_mut(&mut file);
    let mut scanner = finder.0.expect("the derive writes a scanner");
    PathShortener.visit_item_impl_mut(&mut scanner);
    let functions = scanner.items.into_iter().filter_map(|item| match item {
        ImplItem::Fn(ImplItemFn { sig, block, .. }) => Some(parse_quote!(#sig #block)),
        _ => None,
    });
    let functions = Vec::from_iter(functions.map(|file| printing::print_scanner(&file)));

    let mut paragraphs = describe(built, names);
    paragraphs
        .push("--full adds the tables, and the code that makes a token of each match.".into());
    comment(&paragraphs) + &functions.join("\n")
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

/// The long paths guard against names in the user's module, and would only be in a reader's way.
struct PathShortener;

impl VisitMut for PathShortener {
    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        let names = Vec::from_iter(path.segments.iter().map(|segment| &segment.ident));
        let prefix_len = match names[..] {
            [first, _, ..] if first == "Self" => 1,
            [first, second, _, ..] if first == "core" && second == "option" => 2,
            _ => 0,
        };
        if prefix_len > 0 {
            path.leading_colon = None;
            path.segments = path.segments.iter().skip(prefix_len).cloned().collect();
        }
        syn::visit_mut::visit_path_mut(self, path);
    }
}
