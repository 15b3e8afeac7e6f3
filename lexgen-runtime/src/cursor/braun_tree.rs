//! A sequence that is cloned in constant time, and changed in logarithmic time (Braun and Rem, 1983).
//!
//! The root holds the first item. The rest are dealt in turn to its two subtrees, which are trees of the same kind.

use core::mem;
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct BraunTree<X> {
    root: BraunLink<X>,
    len: usize,
}

type BraunLink<X> = Option<Arc<BraunNode<X>>>;

#[derive(Clone)]
struct BraunNode<X> {
    item: X,
    subtrees: [BraunLink<X>; 2],
}

impl<X: Clone> BraunTree<X> {
    #[inline]
    pub(super) fn new() -> Self {
        Self { root: None, len: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn get_mut(&mut self, index: usize) -> Option<&mut X> {
        let node = link_to(&mut self.root, index)?.as_mut()?;
        Some(&mut Arc::make_mut(node).item)
    }

    pub(super) fn push_back(&mut self, item: X) {
        let link = link_to(&mut self.root, self.len).expect("all earlier items are there");
        let subtrees = [None, None];
        *link = Some(Arc::new(BraunNode { item, subtrees }));
        self.len += 1;
    }

    #[inline]
    pub(super) fn pop_front(&mut self) -> Option<X> {
        self.len = self.len.checked_sub(1)?;
        pop_front(&mut self.root)
    }
}

/// The link for the item with this index. The nodes on the way are copied if they are shared.
fn link_to<X: Clone>(mut link: &mut BraunLink<X>, mut index: usize) -> Option<&mut BraunLink<X>> {
    while let Some(among_rest) = index.checked_sub(1) {
        let node = Arc::make_mut(link.as_mut()?);
        link = &mut node.subtrees[among_rest % 2];
        index = among_rest / 2;
    }
    Some(link)
}

fn pop_front<X: Clone>(link: &mut BraunLink<X>) -> Option<X> {
    let node = Arc::make_mut(link.as_mut()?);
    let Some(second) = pop_front(&mut node.subtrees[0]) else {
        return link.take().map(|leaf| Arc::unwrap_or_clone(leaf).item);
    };
    node.subtrees.swap(0, 1);
    Some(mem::replace(&mut node.item, second))
}
