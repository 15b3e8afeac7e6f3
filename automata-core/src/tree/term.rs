//! Terms and contexts, stored flat so that nothing recurses on them.

use crate::Symbol;

/// A tree of symbols. A *context* is a term with one [`HOLE`](Self::HOLE) among its leaves.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    /// Each symbol with its number of children, parents first.
    pub(crate) nodes: Vec<(Symbol, usize)>,
}

impl Term {
    /// The leaf that marks the gap in a context.
    pub const HOLE: Symbol = Symbol::MAX;

    /// `symbol(children)`.
    pub fn new(symbol: Symbol, children: impl IntoIterator<Item = Term>) -> Self {
        let mut nodes = vec![(symbol, 0)];
        for child in children {
            nodes[0].1 += 1;
            nodes.extend(child.nodes);
        }
        Self { nodes }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// This context with `inner` in its hole.
    #[must_use]
    pub fn plug(&self, inner: &Term) -> Term {
        let expand = |node| {
            if node == &(Self::HOLE, 0) {
                &inner.nodes[..]
            } else {
                std::slice::from_ref(node)
            }
        };
        Self {
            nodes: self.nodes.iter().flat_map(expand).copied().collect(),
        }
    }

    /// The root's value, where `node` makes a node's from its symbol and its children's values.
    pub fn fold<T>(&self, mut node: impl FnMut(Symbol, Vec<T>) -> T) -> T {
        let mut values = Vec::new();
        for &(symbol, arity) in self.nodes.iter().rev() {
            let children = values.drain(values.len() - arity..).rev().collect();
            values.push(node(symbol, children));
        }
        values.swap_remove(0)
    }

    /// The term as `f(a,g(b))`, with `□` for a hole.
    pub fn to_text<S: AsRef<str>>(&self, names: &[S]) -> String {
        let mut text = String::new();
        let mut unfinished = Vec::new();
        for &(symbol, arity) in &self.nodes {
            text += names.get(symbol as usize).map_or("□", S::as_ref);
            if arity > 0 {
                text.push('(');
                unfinished.push(arity);
                continue;
            }
            while let Some(left) = unfinished.pop() {
                text.push(if left == 1 { ')' } else { ',' });
                if left > 1 {
                    unfinished.push(left - 1);
                    break;
                }
            }
        }
        text
    }
}
