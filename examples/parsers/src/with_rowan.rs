//! rowan keeps every byte. So this lexer skips nothing, and a catch-all variant stands in for its errors.
//! The variants with no rule are the kinds of the tree's nodes.

use lexgen::Lexer;
use rowan::{GreenNode, GreenNodeBuilder, SyntaxKind};

#[rustfmt::skip]
#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    // Matching the byte-order mark keeps it from being skipped.
    #[regex(r"[\s\u{FEFF}]+")] Space,
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number,
    #[regex("[+*]")] Operator,
    #[token("(")] Open,
    #[token(")")] Close,
    #[catch_all] Unknown,
    Group,
    Root,
}

impl From<Kind> for SyntaxKind {
    fn from(kind: Kind) -> Self {
        Self(kind as u16)
    }
}

/// A tree with a node for each pair of brackets. Its text is the source, whatever that is.
pub fn parse(source: &str) -> GreenNode {
    let mut tree = GreenNodeBuilder::new();
    let mut depth = 0;
    tree.start_node(Kind::Root.into());
    for (kind, span) in Kind::lexer(source).spanned() {
        let kind = kind.expect("the catch-all leaves no errors");
        if kind == Kind::Open {
            tree.start_node(Kind::Group.into());
            depth += 1;
        }
        tree.token(kind.into(), &source[span]);
        if kind == Kind::Close && depth > 0 {
            tree.finish_node();
            depth -= 1;
        }
    }
    for _ in 0..=depth {
        tree.finish_node();
    }
    tree.finish()
}
