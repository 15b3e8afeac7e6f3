//! Finds the definitions that the rules use, and names them.

use std::rc::Rc;

use indexmap::IndexMap;

use crate::spec::{Definition, Pattern, Rule, names};

pub(super) struct Used<'a> {
    pub(super) definition: &'a Rc<Definition>,
    pub(super) name: String,
    /// Whether every rule that uses it ignores case.
    pub(super) ignores_case: bool,
}

/// By each one's address.
pub(super) type DefinitionNames<'a> = IndexMap<*const Definition, Used<'a>>;

/// They are in the source's order, except that each comes after those that it uses.
pub(super) fn used<'a>(rules: &'a [Rule], ignores_case: &[bool]) -> DefinitionNames<'a> {
    let mut found = DefinitionNames::new();
    for (rule, &ignores_case) in rules.iter().zip(ignores_case) {
        for pattern in super::written_patterns(rule) {
            visit(pattern, ignores_case, &mut found);
        }
    }
    found.sort_by(|_, a, _, b| a.definition.place.cmp(&b.definition.place));
    let mut ordered = DefinitionNames::new();
    for used in found.values() {
        add(used.definition, used.ignores_case, &mut ordered);
    }
    let wanted = ordered
        .values()
        .map(|used| names::snake_case(&used.definition.name));
    let distinct = names::distinct(wanted.collect());
    for (used, name) in ordered.values_mut().zip(distinct) {
        used.name = name;
    }
    ordered
}

fn visit<'a>(pattern: &'a Pattern, ignores_case: bool, found: &mut DefinitionNames<'a>) {
    if let Pattern::Name(definition) = pattern {
        add(definition, ignores_case, found);
    }
    for part in pattern.parts() {
        visit(part, ignores_case, found);
    }
}

fn add<'a>(definition: &'a Rc<Definition>, ignores_case: bool, found: &mut DefinitionNames<'a>) {
    let address = Rc::as_ptr(definition);
    if found
        .get(&address)
        .is_some_and(|used| ignores_case || !used.ignores_case)
    {
        return;
    }
    visit(&definition.pattern, ignores_case, found);
    found.insert(
        address,
        Used {
            definition,
            name: String::new(),
            ignores_case,
        },
    );
}
