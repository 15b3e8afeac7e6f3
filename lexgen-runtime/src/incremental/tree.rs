//! A sequence of leaves in a B-tree whose nodes sum up the leaves below them.
//!
//! No leaf knows its offset: that is the sum of the sizes before it. So a splice moves all later leaves without
//! touching them. It costs the leaves that it replaces, and a logarithm of the others.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

/// Tests make the nodes small, so that a few leaves make a tall tree.
const MOST_CHILDREN: usize = if cfg!(any(test, feature = "__testing")) {
    4
} else {
    16
};
const FEWEST_CHILDREN: usize = MOST_CHILDREN / 2;

/// What is known of some neighbouring leaves. The default stands for none.
pub(super) trait Summary: Copy + Default {
    /// The summary of these leaves followed by `next`.
    fn then(self, next: Self) -> Self;
}

pub(super) trait Leaf {
    type Summary: Summary;

    fn summary(&self) -> Self::Summary;
}

/// Invariant: it has at least one leaf, and all its leaves are at the same depth.
#[derive(Clone)]
pub(super) struct Tree<L: Leaf> {
    root: TreeNode<L>,
}

/// A leaf, and where it is in its tree.
pub(super) struct Located<'a, L: Leaf> {
    pub(super) leaf: &'a L,
    pub(super) index: usize,
    /// The summary of all the leaves before it.
    pub(super) before: L::Summary,
}

#[derive(Clone)]
struct TreeNode<L: Leaf> {
    summary: L::Summary,
    leaf_count: usize,
    content: Content<L>,
}

#[derive(Clone)]
enum Content<L: Leaf> {
    Leaf(Box<L>),
    Children(Vec<TreeNode<L>>),
}

impl<L: Leaf> Tree<L> {
    /// `leaves` must not be empty.
    pub(super) fn new(leaves: Vec<L>) -> Self {
        let mut tree = Self {
            root: TreeNode::branch(TreeNode::leaves(leaves)),
        };
        tree.fit_height();
        tree
    }

    pub(super) fn summary(&self) -> L::Summary {
        self.root.summary
    }

    pub(super) fn len(&self) -> usize {
        self.root.leaf_count
    }

    pub(super) fn get(&self, index: usize) -> Option<Located<'_, L>> {
        self.find_from(index, |_, _| true)
    }

    pub(super) fn last(&self) -> Located<'_, L> {
        self.get(self.len() - 1).expect("a tree has a leaf")
    }

    /// The first leaf up to the end of which the summary is `enough`, or else the last leaf.
    pub(super) fn seek(&self, enough: impl Fn(L::Summary) -> bool) -> Located<'_, L> {
        self.find_from(0, |before, own| enough(before.then(own)))
            .unwrap_or_else(|| self.last())
    }

    /// The first leaf from the index `first` on that is `wanted`, given the summary before it and its own.
    /// `wanted` must also hold for each run of leaves around a wanted one.
    pub(super) fn find_from(
        &self,
        first: usize,
        wanted: impl Fn(L::Summary, L::Summary) -> bool,
    ) -> Option<Located<'_, L>> {
        self.root.find(0, L::Summary::default(), first, &wanted)
    }

    /// Replaces the leaves in `range`. Neither that nor `leaves` may be empty.
    pub(super) fn splice(&mut self, range: Range<usize>, leaves: Vec<L>) {
        self.root.splice(range, TreeNode::leaves(leaves));
        self.fit_height();
    }

    fn fit_height(&mut self) {
        loop {
            let children = self.root.children_mut();
            if children.len() > MOST_CHILDREN {
                *children = TreeNode::branches(core::mem::take(children));
            } else if children.len() == 1 && !children[0].is_leaf() {
                self.root = children.remove(0);
            } else {
                return;
            }
        }
    }
}

impl<L: Leaf> TreeNode<L> {
    fn leaves(leaves: Vec<L>) -> Vec<Self> {
        let mut nodes = Vec::with_capacity(leaves.len());
        for leaf in leaves {
            nodes.push(Self {
                summary: leaf.summary(),
                leaf_count: 1,
                content: Content::Leaf(Box::new(leaf)),
            });
        }
        nodes
    }

    fn branch(mut children: Vec<Self>) -> Self {
        children.shrink_to_fit();
        let mut summary = L::Summary::default();
        let mut leaf_count = 0;
        for child in &children {
            summary = summary.then(child.summary);
            leaf_count += child.leaf_count;
        }
        Self {
            summary,
            leaf_count,
            content: Content::Children(children),
        }
    }

    /// Shares `nodes` out evenly among as few parents as can hold them.
    fn branches(nodes: Vec<Self>) -> Vec<Self> {
        let count = nodes.len().div_ceil(MOST_CHILDREN);
        let mut parents = Vec::with_capacity(count);
        let mut nodes = nodes.into_iter();
        for parents_left in (1..=count).rev() {
            let share = nodes.len() / parents_left;
            parents.push(Self::branch(nodes.by_ref().take(share).collect()));
        }
        parents
    }

    fn is_leaf(&self) -> bool {
        matches!(self.content, Content::Leaf(_))
    }

    fn children_mut(&mut self) -> &mut Vec<Self> {
        match &mut self.content {
            Content::Children(children) => children,
            Content::Leaf(_) => unreachable!("a leaf is changed through its parent"),
        }
    }

    /// `index` and `before` say where this node's first leaf is.
    fn find(
        &self,
        mut index: usize,
        mut before: L::Summary,
        first: usize,
        wanted: &impl Fn(L::Summary, L::Summary) -> bool,
    ) -> Option<Located<'_, L>> {
        let children = match &self.content {
            Content::Children(children) => children,
            Content::Leaf(leaf) => {
                return Some(Located {
                    leaf,
                    index,
                    before,
                });
            }
        };
        for child in children {
            if index + child.leaf_count > first
                && wanted(before, child.summary)
                && let Some(found) = child.find(index, before, first, wanted)
            {
                return Some(found);
            }
            index += child.leaf_count;
            before = before.then(child.summary);
        }
        None
    }

    /// `range` counts from this node's first leaf. The node may be left with any number of children: its parent
    /// sees to that.
    fn splice(&mut self, range: Range<usize>, leaves: Vec<Self>) {
        let mut children = core::mem::take(self.children_mut());
        if children[0].is_leaf() {
            children.splice(range, leaves);
        } else {
            let changed = Self::splice_below(&mut children, range, leaves);
            Self::rebalance(&mut children, changed);
        }
        *self = Self::branch(children);
    }

    /// The first child that has a part of `range` takes all the new leaves. Gives the children that have one.
    fn splice_below(
        children: &mut [Self],
        range: Range<usize>,
        mut leaves: Vec<Self>,
    ) -> Range<usize> {
        let mut changed = 0..0;
        let mut start = 0;
        for (index, child) in children.iter_mut().enumerate() {
            let end = start + child.leaf_count;
            if end <= range.start {
                changed.start = index + 1;
            } else if start < range.end {
                let part = range.start.saturating_sub(start)..range.end.min(end) - start;
                child.splice(part, core::mem::take(&mut leaves));
                changed.end = index + 1;
            }
            start = end;
        }
        changed
    }

    /// If one of the `changed` children is too small or too large, shares their children out again, together with
    /// those of their neighbours.
    fn rebalance(children: &mut Vec<Self>, changed: Range<usize>) {
        let fits = |child: &mut Self| {
            (FEWEST_CHILDREN..=MOST_CHILDREN).contains(&child.children_mut().len())
        };
        if children[changed.clone()].iter_mut().all(fits) {
            return;
        }
        let with_neighbours = changed.start.saturating_sub(1)..children.len().min(changed.end + 1);
        let mut grandchildren = Vec::new();
        for child in &mut children[with_neighbours.clone()] {
            grandchildren.append(child.children_mut());
        }
        children.splice(with_neighbours, Self::branches(grandchildren));
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::Index;
    use proptest::test_runner::RngSeed;

    use super::*;

    impl Summary for usize {
        fn then(self, next: Self) -> Self {
            self + next
        }
    }

    impl Leaf for usize {
        type Summary = usize;

        fn summary(&self) -> usize {
            *self
        }
    }

    fn height(node: &TreeNode<usize>) -> u32 {
        match &node.content {
            Content::Leaf(_) => 0,
            Content::Children(children) => {
                assert!(children.len() <= MOST_CHILDREN);
                1 + height(&children[0])
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 200,
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn it_equals_a_vector_and_stays_low(
            mut twin in vec(0..9usize, 1..200),
            splices in vec((any::<Index>(), prop_oneof![1..3usize, 1..150usize], vec(0..9usize, 1..40)), 0..40),
        ) {
            let mut tree = Tree::new(twin.clone());
            for (start, count, leaves) in splices {
                let start = start.index(twin.len());
                let range = start..twin.len().min(start + count);
                tree.splice(range.clone(), leaves.clone());
                twin.splice(range, leaves);

                let mut sum = 0;
                for (index, &leaf) in twin.iter().enumerate() {
                    let found = tree.get(index).unwrap();
                    prop_assert_eq!((*found.leaf, found.index, found.before), (leaf, index, sum));
                    if leaf > 0 {
                        prop_assert_eq!(tree.seek(|total| total > sum).index, index);
                    }
                    sum += leaf;
                }
                prop_assert_eq!((tree.len(), tree.summary()), (twin.len(), sum));
                prop_assert!(height(&tree.root) <= twin.len().ilog2() + 2);
            }
        }
    }
}
