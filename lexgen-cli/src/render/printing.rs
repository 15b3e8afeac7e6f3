//! Prints generated Rust. After prettyplease, it changes only white space between tokens, and adds only comments.
//!
//! A cycle of states nests one labelled block for each, and a state's code follows the end of its block. Without the
//! indentation of those blocks, the states read as a list.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::Visit;

/// How far prettyplease indents a block.
const STEP: usize = 4;

/// A file of generated code, with `indent` before each line.
pub fn print(file: &syn::File, indent: &str) -> String {
    lay_out(file, indent, false)
}

/// A file that has only functions of the scanner.
pub fn print_scanner(file: &syn::File) -> String {
    lay_out(file, "", true)
}

fn lay_out(file: &syn::File, indent: &str, is_scanner: bool) -> String {
    let code = prettyplease::unparse(file);
    // Only what is read again has spans in the printed text.
    let tokens: TokenStream = code.parse().expect("prettyplease prints Rust");
    let mut in_literals = HashSet::new();
    add_lines_in_literals(tokens.clone(), &mut in_literals);
    let mut states = StateBlocks {
        is_scanner,
        blocks: Vec::new(),
    };
    states.visit_file(&syn::parse2(tokens).expect("prettyplease prints Rust"));

    let mut blocks = states.blocks.into_iter().peekable();
    let mut open = Vec::new();
    let mut printed = String::new();
    for (number, line) in (1..).zip(code.split_terminator('\n')) {
        let closed = open.pop_if(|block: &mut StateBlock| block.last_line == number);
        if in_literals.contains(&number) || line.is_empty() {
            printed += line;
        } else {
            let own_indent = line.len() - line.trim_start_matches(' ').len();
            printed += indent;
            printed += &line[own_indent.min(STEP * open.len())..];
        }
        if let Some(block) = closed {
            printed += &format!(" // State {}:", block.label);
        }
        printed.push('\n');
        open.extend(blocks.next_if(|block| block.first_line == number));
    }
    printed
}

/// Adds the numbers of the lines that begin inside a token.
fn add_lines_in_literals(tokens: TokenStream, lines: &mut HashSet<usize>) {
    for tree in tokens {
        match tree {
            TokenTree::Group(group) => add_lines_in_literals(group.stream(), lines),
            _ => lines.extend(tree.span().start().line + 1..=tree.span().end().line),
        }
    }
}

struct StateBlock {
    label: String,
    first_line: usize,
    last_line: usize,
}

/// Finds the scanner's labelled blocks that span lines, in order. Those of callbacks are no states.
struct StateBlocks {
    is_scanner: bool,
    blocks: Vec<StateBlock>,
}

impl Visit<'_> for StateBlocks {
    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        self.is_scanner =
            matches!(&*item.self_ty, syn::Type::Path(own) if own.path.is_ident("__LexgenScanner"));
        if self.is_scanner {
            syn::visit::visit_item_impl(self, item);
        }
        self.is_scanner = false;
    }

    fn visit_expr_block(&mut self, block: &syn::ExprBlock) {
        let braces = block.block.brace_token.span;
        let [first_line, last_line] = [braces.open(), braces.close()].map(|span| span.start().line);
        if let Some(label) = &block.label
            && self.is_scanner
            && first_line < last_line
        {
            self.blocks.push(StateBlock {
                label: label.name.ident.to_string(),
                first_line,
                last_line,
            });
        }
        syn::visit::visit_expr_block(self, block);
    }
}
