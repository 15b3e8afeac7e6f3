//! Numbers what the lexer does with a match, in the order that the runtime's `Machine` describes.

use std::ops::Range;

use automata_core::regex::Unit;
use lexgen_tables::action::SKIP;
use quote::ToTokens;
use syn::Type;

use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Rule};
use crate::machine::Machine;
use crate::parse::{self, Callback, Declaration, Limits, Matcher};
use crate::sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Drops the match.
    Skip,
    /// Yields a variant with no field: this one, counting only those. With no gaps in these numbers,
    /// the compiler needs no branch to make the token.
    Fieldless(u16),
    /// Runs the code that was generated for one rule, and for those with its effect.
    Code(u16),
}

pub struct Actions {
    /// By the index of the rule in the declaration.
    pub by_origin: Vec<Action>,
    /// Likewise, the skip or simple action that does the same with the whole token, but makes no move. Lanes use it.
    pub simple: Vec<Option<Action>>,
    pub fieldless_count: u16,
    /// The rules with code, in the order of their actions. Those that only give their text come first, and
    /// then those with an extension. One that gives its text and also moves or extends is here twice.
    pub with_code: Vec<usize>,
    /// How many of them only give their text, as the one field of their variant.
    pub text_count: u16,
    /// The actions whose callback may read past its match.
    pub reading_ahead: Range<u16>,
    /// The actions of `unterminated`, on rules with no closer.
    pub unfinished: Range<u16>,
    /// How many of the last rules with code only make a move and a simple token.
    pub move_count: usize,
    /// How many actions follow those of the rules, and only give an error: one for each rule with an extension, for a
    /// token that is left open, then those of a layout, and then one for each `reject(end, …)`.
    pub error_count: u16,
}

impl Actions {
    /// A declaration with errors has no grammar.
    pub fn new(declaration: &Declaration, grammar: Option<&Grammar>) -> Self {
        let variants = &declaration.variants;
        let fieldless = Vec::from_iter(
            (0..variants.len()).filter(|&variant| variants[variant].fields.is_empty()),
        );
        let mut effects = Vec::from_iter(0..declaration.rules.len());
        // Unless the grammar has it, there is no such match, and it needs no code.
        for (origin, rule) in declaration.rules.iter().enumerate() {
            if let Matcher::Empty(of) = rule.matcher {
                effects[origin] = of;
            }
        }
        let mut gives_text = vec![false; declaration.rules.len()];
        if let Some(grammar) = grammar {
            for rule in &grammar.rules {
                gives_text[rule.origin] = rule.groups.is_empty()
                    && has_text_as_field(declaration, rule.origin, grammar.unit);
                effects[rule.origin] = rule.effect;
            }
        }

        let mut simple = Vec::new();
        let mut with_code = Vec::new();
        for (origin, rule) in declaration.rules.iter().enumerate() {
            simple.push(without_code(rule, &fieldless));
            if gives_text[origin] && effects[origin] == origin {
                with_code.push(origin);
            }
        }
        let fieldless_count = fieldless.len() as u16;
        let text_count = with_code.len() as u16;
        let number = |index: usize| fieldless_count.wrapping_add(index as u16);
        for (index, &origin) in with_code.iter().enumerate() {
            simple[origin] = Some(Action::Code(number(index)));
        }

        let mut by_origin = vec![Action::Skip; declaration.rules.len()];
        for (origin, rule) in declaration.rules.iter().enumerate() {
            let does_more = rule.mode_move.is_some() || rule.is_extended();
            match simple[origin] {
                Some(action) if !does_more => by_origin[origin] = action,
                _ if effects[origin] == origin => with_code.push(origin),
                _ => {}
            }
        }
        // In this order the rules with an extension are one range, and so are those that read ahead, and the unfinished.
        let reads_ahead = |origin: usize| may_read_ahead(&declaration.rules[origin]);
        let is_unfinished =
            |origin: usize| matches!(declaration.rules[origin].matcher, Matcher::Unfinished(_));
        let only_moves = |origin: usize| {
            let yields = simple[origin].is_some_and(|action| action != Action::Skip);
            yields && !declaration.rules[origin].is_extended()
        };
        sort::by_key(&mut with_code[text_count.into()..], |origin| {
            match (declaration.rules[origin].is_extended(), reads_ahead(origin)) {
                (true, false) => 0,
                (true, true) => 1,
                (false, true) => 2,
                (false, false) if only_moves(origin) => 5,
                (false, false) if is_unfinished(origin) => 4,
                (false, false) => 3,
            }
        });
        let others = with_code[text_count.into()..].iter().rev();
        let move_count = others.take_while(|&&origin| only_moves(origin)).count();
        for (index, &origin) in with_code.iter().enumerate().skip(text_count.into()) {
            by_origin[origin] = Action::Code(number(index));
        }
        for (origin, effect) in effects.into_iter().enumerate() {
            by_origin[origin] = by_origin[effect];
            simple[origin] = simple[effect];
        }
        let range_of = |is_member: &dyn Fn(usize) -> bool| {
            let first = with_code.iter().position(|&origin| is_member(origin));
            let first = first.unwrap_or(with_code.len());
            let members = with_code.iter().filter(|&&origin| is_member(origin));
            number(first)..number(first + members.count())
        };
        let others = with_code[text_count.into()..].iter();
        let extended = others.filter(|&&origin| declaration.rules[origin].is_extended());
        Self {
            error_count: (extended.count() + other_errors(declaration)) as u16,
            text_count,
            move_count,
            by_origin,
            simple,
            fieldless_count,
            reading_ahead: range_of(&reads_ahead),
            unfinished: range_of(&is_unfinished),
            with_code,
        }
    }

    /// The action that yields a variant with no field.
    pub fn yielding(declaration: &Declaration, variant: usize) -> Action {
        let earlier = declaration.variants[..variant].iter();
        Action::Fieldless(earlier.filter(|variant| variant.fields.is_empty()).count() as u16)
    }

    /// The variant that each simple action yields.
    pub fn simple_variants(&self, declaration: &Declaration) -> Vec<usize> {
        let variants = &declaration.variants;
        let fieldless = (0..variants.len()).filter(|&variant| variants[variant].fields.is_empty());
        let with_text = self.with_code[..self.text_count.into()].iter();
        let with_text = with_text.filter_map(|&origin| declaration.rules[origin].variant);
        fieldless.chain(with_text).collect()
    }

    /// The actions below this neither fail nor run the user's code.
    pub fn simple_count(&self) -> u16 {
        self.fieldless_count + self.text_count
    }

    /// The numbers of actions are below this.
    pub fn count(&self) -> u16 {
        self.first_error() + self.error_count
    }

    /// The first of the actions that only give an error.
    pub fn first_error(&self) -> u16 {
        self.fieldless_count
            .wrapping_add(self.with_code.len() as u16)
    }

    /// The action for the declaration's `reject(end, …)` with this index.
    pub fn rejecting_end(&self, declaration: &Declaration, index: usize) -> u16 {
        let later = declaration.end_rejections.len() - index;
        self.count() - later as u16
    }

    /// The action for the first of the [`layout_faults`].
    pub fn first_layout_fault(&self, declaration: &Declaration) -> u16 {
        self.count() - other_errors(declaration) as u16
    }

    /// The rules whose actions are not simple, in the order of those.
    pub fn not_simple(&self) -> &[usize] {
        &self.with_code[self.text_count.into()..]
    }

    pub fn of(&self, rule: &Rule) -> Action {
        self.by_origin[rule.origin]
    }
}

/// The names of the runtime's `LayoutFault`s, in the order of their actions.
pub fn layout_faults(declaration: &Declaration) -> &'static [&'static str] {
    match declaration.options.layout {
        Some(_) => &["InconsistentDedent", "AmbiguousTabs", "TooDeep"],
        None => &[],
    }
}

/// How many actions give an error that is no rule's.
fn other_errors(declaration: &Declaration) -> usize {
    layout_faults(declaration).len() + declaration.end_rejections.len()
}

/// Reports a grammar whose actions would not fit their 16 bits. Each guard of a keyword takes a number too.
pub fn check_count(
    declaration: &Declaration,
    grammar: &Grammar,
    machine: &Machine,
    diagnostics: &mut Diagnostics,
) {
    let actions = Actions::new(declaration, Some(grammar));
    let keywords = machine.lifted.keywords.iter();
    let guarded = keywords.filter(|keyword| machine.tests_of(&keyword.guard) != [[], []]);
    let closers = grammar.rules.iter().filter(|rule| rule.extension.is_some());
    let errors = closers.count() + other_errors(declaration);
    let count =
        usize::from(actions.fieldless_count) + actions.with_code.len() + errors + guarded.count();
    if count > Limits::VARIANTS {
        let message = format!(
            "this grammar has more than {} variants and rules together",
            Limits::VARIANTS
        );
        diagnostics.error(
            grammar.span,
            message,
            "split it, and `morph` between its parts",
        );
    }
}

/// The action that makes the rule's token, if that needs no code of its own. `fieldless` lists the variants with no
/// field.
fn without_code(rule: &parse::WrittenRule, fieldless: &[usize]) -> Option<Action> {
    if rule.rejection.is_some() || rule.gathers {
        return None;
    }
    if rule.is_plain_skip() || rule.variant.is_none() && rule.callback.is_none() {
        return Some(Action::Skip);
    }
    if rule.callback.is_some() || rule.value.is_some() {
        return None;
    }
    let number = fieldless.binary_search(&rule.variant?).ok()?;
    Some(Action::Fieldless(number as u16))
}

fn has_text_as_field(declaration: &Declaration, origin: usize, unit: Unit) -> bool {
    let rule = &declaration.rules[origin];
    let Some(variant) = rule.variant.filter(|_| rule.rejection.is_none()) else {
        return false;
    };
    let [field] = Vec::from_iter(&declaration.variants[variant].fields)[..] else {
        return false;
    };
    is_text(&field.ty, unit)
        && rule.value.is_none()
        && rule.callback.as_ref().is_none_or(Callback::only_slices)
}

/// Whether `ty` is written as a slice of the source.
fn is_text(ty: &Type, unit: Unit) -> bool {
    match ty {
        Type::Group(group) => is_text(&group.elem, unit),
        Type::Reference(reference) => {
            let referent = reference.elem.to_token_stream().to_string();
            let source = if unit == Unit::Char { "str" } else { "[u8]" };
            reference.mutability.is_none() && referent == source
        }
        _ => false,
    }
}

fn may_read_ahead(rule: &parse::WrittenRule) -> bool {
    rule.callback.as_ref().is_some_and(Callback::may_read_ahead)
}

impl Action {
    pub fn number(self) -> u16 {
        match self {
            Action::Skip => SKIP,
            Action::Fieldless(number) | Action::Code(number) => number,
        }
    }
}
