//! What a grammar's matches are to its layout, and the actions for the items that the layout adds.

use lexgen_tables::layout::LayoutFault;
use lexgen_tables::role::Role;

use super::Action;

/// The tables of `layout(…)`.
#[derive(Debug)]
pub struct LayoutTables {
    /// The role of each action's rule.
    pub by_action: &'static [u8],
    /// The role of each variant, for a token that code has made.
    pub by_variant: &'static [u8],
    /// The variant that stands for every error.
    pub catch_all: Option<usize>,
    /// The fieldless action for the end of a line.
    pub newline: Action,
    /// Likewise where a block opens.
    pub indent: Action,
    /// Likewise where one closes.
    pub dedent: Action,
    /// Likewise for a line break that ends nothing, or else [`Action::SKIP`].
    pub blank: Action,
    /// The first of the actions that give a [`LayoutFault`], in that enum's order.
    pub first_fault: u16,
}

impl LayoutTables {
    /// For a grammar that has no layout.
    pub const NONE: Self = Self {
        by_action: &[],
        by_variant: &[],
        catch_all: None,
        newline: Action::SKIP,
        indent: Action::SKIP,
        dedent: Action::SKIP,
        blank: Action::SKIP,
        first_fault: 0,
    };

    #[inline(always)]
    pub(crate) fn role_of(&self, action: Action) -> Role {
        match self.by_action.get(usize::from(action.0)) {
            Some(&role) => Role(role),
            None => self.role_of_variant(None),
        }
    }

    /// `None` stands for an error.
    #[inline(always)]
    pub(crate) fn role_of_variant(&self, variant: Option<usize>) -> Role {
        Role(
            variant
                .or(self.catch_all)
                .map_or(0, |variant| self.by_variant[variant]),
        )
    }

    pub(crate) fn failing(&self, fault: LayoutFault) -> Action {
        Action(self.first_fault + fault as u16)
    }
}
