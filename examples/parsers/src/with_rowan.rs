//! rowan keeps every byte. So this lexer skips nothing, and a catch-all variant stands in for its errors.
//! The variants with no rule are the kinds of the tree's nodes.

use lexgen::Lexer;
use rowan::{GreenNodeBuilder, Language, SyntaxKind, SyntaxNode};

#[rustfmt::skip]
#[derive(Lexer)]
#[lexer(kinds = Kind)]
pub enum Token {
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
        Self(kind.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Arithmetic {}

impl Language for Arithmetic {
    type Kind = Kind;

    fn kind_from_raw(raw: SyntaxKind) -> Kind {
        Kind::try_from(raw.0).expect("only `parse` makes trees")
    }

    fn kind_to_raw(kind: Kind) -> SyntaxKind {
        kind.into()
    }
}

/// A tree with a node for each pair of brackets. Its text is the source, whatever that is.
pub fn parse(source: &str) -> SyntaxNode<Arithmetic> {
    let mut tree = GreenNodeBuilder::new();
    let mut depth = 0;
    tree.start_node(Kind::Root.into());
    for (token, span) in Token::lexer(source).spanned() {
        let kind = Kind::from(&token.expect("the catch-all leaves no errors"));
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
    SyntaxNode::new_root(tree.finish())
}
