//! Writes the machine as data, in the layout that the runtime's `machine` module reads.

use automata_core::regex::{Alphabet, Unit};
use automata_core::{Dfa, Label, State};
use lexgen_tables::NONE;
use lexgen_tables::action::SKIP;
use lexgen_tables::row::{ACTION, EXITS, FINAL, FIRST_TARGET, KEYWORDS, TEST};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::classes::{assertion, classes};
use super::literals::{self, hex, number, numbers, optional};
use super::{contexts, extensions, layout, moves, scanner};
use crate::Built;
use crate::grammar::ByteOrderMark;
use crate::machine::keywords::Keyword;
use crate::machine::{Beginnings, Machine, Test, test_in};
use crate::parse::{Callback, Declaration};
use crate::plan::actions::Action;
use crate::plan::keywords::{GuardEntry, KeywordTable, Keywords};
use crate::plan::trie::Trie;
use crate::sort;

pub(super) fn machine(declaration: &Declaration, built: &Built) -> TokenStream {
    let Built {
        grammar,
        machine,
        plan,
    } = built;
    let utf8 = grammar.unit == Unit::Char;
    let classes = classes(&plan.classes);
    let (row_len, rows) = rows(
        &machine.dfa,
        &machine.alphabet,
        &plan.exits,
        |state| match machine.rule(state) {
            Some(rule) => {
                let keywords = machine.lifted.table_of(rule);
                [
                    action(built, rule).number(),
                    keywords.map_or(NONE, |table| table as u16),
                ]
            }
            None => [SKIP, NONE],
        },
    );
    let wide_classes = machine.wide_classes().into_iter().map(literals::class);
    let starts = machine.starts().iter().map(|&start| literals::state(start));
    let tests = machine.tests.iter().enumerate().map(|(index, test)| match *test {
        Test::Look(_) | Test::Behind(_) => {
            let assertion = assertion(test);
            quote!(__lexgen::Test::Look(#assertion))
        }
        Test::Ahead { start, negated } => {
            let start = literals::state(machine.dfa.starts()[start]);
            let is_bounded = machine.is_bounded(index);
            quote!(__lexgen::Test::Ahead { start: #start, negated: #negated, is_bounded: #is_bounded })
        }
    });
    let word = plan
        .word
        .as_ref()
        .map_or(quote!(__lexgen::CharClasses::UNUSED), self::classes);
    let keywords = keywords(&plan.keywords);
    let longest_passed = number(machine.lifted.longest_passed);
    let first_guard = number(plan.actions.count());
    let guards = plan
        .guards
        .iter()
        .map(|GuardEntry { action, tests }| guard(*action, tests));
    let folding = folding_keywords(built, machine);
    let extensions = extensions::all(built);
    let moves = moves::fields(built);
    let contexts = contexts::tables(declaration, built);
    let layout = layout::tables(declaration, built);
    let fieldless = number(plan.actions.fieldless_count);
    let simple = number(plan.actions.simple_count());
    let scanner = scanner::tables(&plan.scanner);
    let first_reading_ahead = number(plan.actions.reading_ahead.start);
    let end_of_reading_ahead = number(plan.actions.reading_ahead.end);
    let errors_read_ahead = declaration
        .options
        .error_callback
        .as_ref()
        .is_some_and(Callback::may_read_ahead);
    let has_more = declaration.rules.iter().any(|rule| rule.gathers);
    let has_callbacks = declaration.has_callbacks();
    let may_change_extras = super::cursors::may_change_extras(declaration, &plan.actions);
    let first_error = number(plan.actions.first_error());
    let mut labels = Vec::new();
    if declaration.shows_errors() {
        let variants = plan
            .actions
            .not_simple()
            .iter()
            .map(|&origin| declaration.variant_of(origin));
        labels.extend(variants.map(|variant| literals::label(variant, None)));
    }
    let beginnings = optional(
        plan.beginning_classes
            .as_ref()
            .map(|trie| beginnings(declaration, built, trie)),
    );
    let skips_byte_order_mark = grammar.byte_order_mark == ByteOrderMark::Skipped;
    let begins_after_byte_order_mark = grammar.byte_order_mark != ByteOrderMark::Ordinary;
    let [first_unfinished, end_of_unfinished] =
        [plan.actions.unfinished.start, plan.actions.unfinished.end].map(number);
    quote! {
        __lexgen::Machine {
            utf8: #utf8,
            classes: #classes,
            wide_classes: &[#(#wide_classes),*],
            row_len: #row_len,
            rows: #rows,
            starts: &[#(#starts),*],
            tests: &[#(#tests),*],
            word: #word,
            keywords: #keywords,
            longest_passed_keyword: #longest_passed,
            first_guard: #first_guard,
            guards: &[#(#guards),*],
            folding_keywords: #folding,
            fieldless_actions: #fieldless,
            simple_actions: #simple,
            scanner: #scanner,
            extensions: #extensions,
            #moves
            first_error: #first_error,
            labels: &[#(#labels),*],
            beginnings: #beginnings,
            contexts: #contexts,
            layout: #layout,
            has_callbacks: #has_callbacks,
            has_more: #has_more,
            may_change_extras: &[#(#may_change_extras),*],
            reading_ahead: #first_reading_ahead..#end_of_reading_ahead,
            errors_read_ahead: #errors_read_ahead,
            unfinished: #first_unfinished..#end_of_unfinished,
            skips_byte_order_mark: #skips_byte_order_mark,
            begins_after_byte_order_mark: #begins_after_byte_order_mark,
        }
    }
}

fn action(built: &Built, rule: usize) -> Action {
    built.plan.actions.of(&built.grammar.rules[rule])
}

/// The length of a row, and a row for each state. `header` gives the action and the keywords of one that has a label.
fn rows(
    dfa: &Dfa,
    alphabet: &Alphabet,
    exits: &[Option<[u8; 2]>],
    header: impl Fn(State) -> [u16; 2],
) -> (Literal, Literal) {
    let row_len = FIRST_TARGET + alphabet.class_count().max(2);
    let mut rows = vec![NONE; dfa.state_count() * row_len];
    for (state, row) in dfa.states().zip(rows.chunks_mut(row_len)) {
        if dfa.label(state).is_some() {
            [row[ACTION], row[KEYWORDS]] = header(state);
        }
        if let Some((test, targets)) = test_in(dfa, alphabet.class_count(), state) {
            row[TEST] = test as u16;
            row[FIRST_TARGET..FIRST_TARGET + 2]
                .copy_from_slice(&targets.map(|to| to.map_or(NONE, |to| to as u16)));
            continue;
        }
        if let Some(&Some(exits)) = exits.get(state as usize) {
            row[EXITS] = u16::from_le_bytes(exits);
        }
        row[TEST] = FINAL;
        for (class, to) in dfa.edges(state) {
            row[TEST] = NONE;
            row[FIRST_TARGET + class as usize] = to as u16;
        }
    }
    (number(row_len), numbers(&rows))
}

fn beginnings(declaration: &Declaration, built: &Built, trie: &Trie) -> TokenStream {
    let Beginnings { alphabet, dfa } = &built.machine.beginnings;
    let rules: Vec<Label> = dfa.states().filter_map(|state| dfa.label(state)).collect();
    let (row_len, rows) = rows(dfa, alphabet, &[], |state| {
        let index = rules
            .iter()
            .position(|&rule| Some(rule) == dfa.label(state));
        [index.map_or(NONE, |index| index as u16), NONE]
    });
    let origins = rules
        .iter()
        .map(|&rule| built.grammar.rules[rule as usize].origin);
    let labels = origins.map(|origin| literals::label(declaration.variant_of(origin), None));
    let starts = numbers(&Vec::from_iter(
        dfa.starts().iter().map(|&start| start as u16),
    ));
    let classes = classes(trie);
    quote! {
        __lexgen::Beginnings { classes: #classes, row_len: #row_len, rows: #rows, starts: #starts, labels: &[#(#labels),*] }
    }
}

pub(super) fn keywords(all: &[Keywords]) -> TokenStream {
    let all = all.iter().map(|keywords| {
        let identifier_action = number(keywords.identifier_action);
        let short = optional(keywords.short.as_ref().map(keyword_table));
        let long = optional(keywords.long.as_ref().map(keyword_table));
        quote!(__lexgen::Keywords { identifier_action: __lexgen::Action(#identifier_action), short: #short, long: #long })
    });
    quote!(&[#(#all),*])
}

fn keyword_table(table: &KeywordTable) -> TokenStream {
    let multipliers = table.hash.multipliers.iter().copied().map(hex);
    let bits = number(table.hash.bits);
    let displacements = numbers(&table.hash.displacements);
    let keys = Literal::byte_string(&table.keys);
    let case_masks = Literal::byte_string(&table.case_masks);
    let actions = numbers(&table.actions.concat());
    let differs_by_mode = table.actions.len() > 1;
    quote! {
        __lexgen::KeywordTable {
            multipliers: &[#(#multipliers),*],
            bits: #bits,
            displacements: #displacements,
            keys: #keys,
            case_masks: #case_masks,
            actions: #actions,
            differs_by_mode: #differs_by_mode,
        }
    }
}

fn guard(action: u16, tests: &[Vec<usize>; 2]) -> TokenStream {
    let action = number(action);
    let [before, after] = tests
        .each_ref()
        .map(|tests| tests.iter().copied().map(number));
    quote!(__lexgen::Guard { action: __lexgen::Action(#action), before: &[#(#before),*], after: &[#(#after),*] })
}

fn folding_keywords(built: &Built, machine: &Machine) -> TokenStream {
    let mut keywords: Vec<&Keyword> = machine
        .lifted
        .keywords
        .iter()
        .filter(|keyword| keyword.folds)
        .collect();
    sort::by_key(&mut keywords, |keyword| keyword.text.len());
    let entries = keywords.into_iter().map(|keyword| {
        let text = Literal::byte_string(&keyword.text);
        let guard = guard(
            action(built, keyword.rule).number(),
            &machine.tests_of(&keyword.guard),
        );
        let modes = Literal::byte_string(&keyword.modes.to_bytes());
        quote!(__lexgen::FoldingKeyword { text: #text, guard: #guard, modes: #modes })
    });
    quote!(&[#(#entries),*])
}
