//! Merges the rules of a variant that has more than rustc takes attributes.

use crate::spec::{Matcher, Pattern, Rule, Spec};

/// rustc's limit of recursion is 128, and each attribute counts against it.
const MANY_RULES: usize = 48;
const MOST_RULES: usize = 100;

/// The priorities must be set. Neighbours among a variant's rules are then neighbours in the module.
pub(super) fn merge_rules(spec: &mut Spec) {
    let counts = count_rules(spec);
    let mut latest: Vec<Option<usize>> = vec![None; spec.variants.len()];
    for rule in std::mem::take(&mut spec.rules) {
        if let Some(variant) = rule.variant {
            if counts[variant] > MANY_RULES
                && let Some(index) = latest[variant]
                && absorb(&mut spec.rules[index], &rule)
            {
                continue;
            }
            latest[variant] = Some(spec.rules.len());
        }
        spec.rules.push(rule);
    }
    for (count, last) in count_rules(spec).into_iter().zip(latest) {
        if let Some(last) = last.filter(|_| count > MOST_RULES) {
            spec.rules[last].add_problem(format!(
                "this token has {count} rules, for which the crate needs a higher `recursion_limit`"
            ));
        }
    }
}

fn count_rules(spec: &Spec) -> Vec<usize> {
    let mut counts = vec![0; spec.variants.len()];
    for variant in spec.rules.iter().filter_map(|rule| rule.variant) {
        counts[variant] += 1;
    }
    counts
}

/// Whether `next` could be made a part of `rule`.
fn absorb(rule: &mut Rule, next: &Rule) -> bool {
    let (Matcher::Pattern(own), Matcher::Pattern(other)) = (&mut rule.matcher, &next.matcher)
    else {
        return false;
    };
    let have_same_options =
        (rule.priority, &rule.modes, &rule.moves) == (next.priority, &next.modes, &next.moves);
    if !have_same_options || rule.dialect != next.dialect || own.is_lazy() || other.is_lazy() {
        return false;
    }
    *own = Pattern::choice([std::mem::replace(own, Pattern::NOTHING), other.clone()]);
    rule.is_shadowed &= next.is_shadowed;
    rule.comments.extend_from_slice(&next.comments);
    rule.problems.extend_from_slice(&next.problems);
    true
}
