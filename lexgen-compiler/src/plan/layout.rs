//! The role of each action and each variant in a layout, as the runtime's bits.

use lexgen_tables::role::{BLANK, MAY_END_LINE};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::actions::Actions;
use crate::grammar::layout::Layout;
use crate::grammar::{Grammar, Rule, shape};
use crate::parse::Declaration;

pub struct Roles {
    pub by_action: Vec<u8>,
    pub by_variant: Vec<u8>,
}

impl Roles {
    pub(super) fn new(
        declaration: &Declaration,
        grammar: &Grammar,
        layout: &Layout,
        actions: &Actions,
    ) -> Self {
        let by_variant = Vec::from_iter(layout.roles.iter().map(|role| role.bits()));
        let mut has_breaks = vec![false; by_variant.len()];
        for rule in grammar
            .rules
            .iter()
            .filter(|rule| may_have_line_break(rule))
        {
            if let Some(variant) = rule.variant {
                has_breaks[variant] = true;
            }
        }

        let mut by_action = Vec::new();
        for variant in actions.simple_variants(declaration) {
            let ruled_out = if has_breaks[variant] { 0 } else { MAY_END_LINE };
            by_action.push(by_variant[variant] & !ruled_out);
        }
        let with_code = actions.not_simple().iter();
        by_action.extend(with_code.map(|&origin| {
            layout
                .first_role_of(grammar.rule_from(origin), &grammar.rules)
                .bits()
        }));
        let first_at_end = usize::from(actions.count()) - declaration.end_rejections.len();
        by_action.resize(first_at_end, layout.error_role.bits());
        // The error at the end of the input has no text, so it begins no line.
        by_action.resize(actions.count().into(), BLANK);
        Self {
            by_action,
            by_variant,
        }
    }
}

fn may_have_line_break(rule: &Rule) -> bool {
    let breaks = ClassUnicode::new(['\n', '\r'].map(|own| ClassUnicodeRange::new(own, own)));
    rule.extension.is_some()
        || shape::have_common_member(&shape::characters(&rule.pattern), &breaks)
}
