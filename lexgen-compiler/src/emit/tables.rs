//! Writes the machine as data, in the layout that the runtime's `machine` module reads.

use automata_core::regex::{Test, Unit};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regex_syntax::hir::Look;

use super::literals::{hex, number, numbers};
use crate::Built;
use crate::machine::keywords::Keyword;
use crate::machine::look::word_table;
use crate::parse::{Declaration, Matcher};
use crate::plan::actions::Action;
use crate::plan::groups::{GroupsPlan, Node};
use crate::plan::hash::{KeywordTable, Slot};
use crate::plan::trie::Trie;
use crate::sort;

const NONE: u16 = 0xFFFF;
const FINAL: u16 = 0xFFFE;
const HEADER: usize = 4;

struct Writer<'a> {
    built: &'a Built,
    /// The distinct priorities, in ascending order. An index here is a rank.
    priorities: Vec<usize>,
}

pub(super) fn machine(declaration: &Declaration, built: &Built) -> TokenStream {
    let Built { grammar, machine, plan } = built;
    let priorities = sort::distinct(grammar.rules.iter().map(|rule| rule.priority).collect());
    let writer = Writer { built, priorities };

    let (utf8, classes) = (grammar.unit == Unit::Char, classes(&plan.classes));
    let row_len = HEADER + machine.alphabet.class_count().max(2);
    let (rows, row_len) = (numbers(&writer.rows(row_len)), number(row_len));
    let wide_classes = machine.wide_classes().into_iter().map(number);
    let starts = machine.starts().iter().map(|&start| number(start));
    let tests = machine.tests.iter().map(|test| match *test {
        Test::Look(assertion) => {
            let assertion = look(assertion);
            quote!(__lexgen::Test::Look(#assertion))
        }
        Test::Ahead { start, negated } => {
            let start = number(machine.dfa.starts()[start]);
            quote!(__lexgen::Test::Ahead { start: #start, negated: #negated })
        }
    });
    let word = plan.word.as_ref().map_or(quote!(__lexgen::CharClasses::UNUSED), self::classes);
    let keywords = plan.keyword_tables.iter().map(|table| writer.keyword_table(table));
    let mut folding: Vec<&Keyword> = machine.lifted.keywords.iter().filter(|keyword| keyword.folds).collect();
    sort::by_key(&mut folding, |keyword| keyword.text.len());
    let folding = writer.keyword_list(folding.into_iter());
    let nested = plan.actions.coded.iter().map(|&origin| &declaration.rules[origin]).map_while(|rule| {
        let Matcher::Nested { close } = &rule.matcher else { return None };
        let (open, close) = (Literal::byte_string(&rule.text.bytes), Literal::byte_string(&close.bytes));
        Some(quote!(__lexgen::Nested { open: #open, close: #close }))
    });
    let [plain, first_callback, end_of_callbacks] =
        [plan.actions.plain_count, plan.actions.callbacks.start, plan.actions.callbacks.end].map(number);
    let skips_byte_order_mark = grammar.skips_byte_order_mark;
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
            keywords: &[#(#keywords),*],
            folding_keywords: #folding,
            plain_actions: #plain,
            nested: &[#(#nested),*],
            callback_actions: (#first_callback, #end_of_callbacks),
            skips_byte_order_mark: #skips_byte_order_mark,
        }
    }
}

impl Writer<'_> {
    fn action(&self, rule: usize) -> u16 {
        self.built.plan.actions.of(&self.built.grammar.rules[rule]).number()
    }

    fn rank(&self, rule: usize) -> u16 {
        self.priorities.partition_point(|&priority| priority < self.built.grammar.rules[rule].priority) as u16
    }

    fn rows(&self, row_len: usize) -> Vec<u16> {
        let machine = &self.built.machine;
        let mut rows = vec![NONE; machine.dfa.state_count() * row_len];
        for (state, row) in machine.dfa.states().zip(rows.chunks_mut(row_len)) {
            if let Some(rule) = machine.rule(state) {
                let keywords = machine.lifted.table_of(rule).map_or(NONE, |table| table as u16);
                row[..3].copy_from_slice(&[self.action(rule), self.rank(rule), keywords]);
            } else if machine.dfa.label(state).is_some() {
                row[0] = Action::SKIP;
            }
            if let Some((test, targets)) = machine.test(state) {
                row[3] = test as u16;
                row[HEADER..HEADER + 2].copy_from_slice(&targets.map(|to| to.map_or(NONE, |to| to as u16)));
                continue;
            }
            row[3] = FINAL;
            for (class, to) in machine.dfa.edges(state) {
                (row[3], row[HEADER + class as usize]) = (NONE, to as u16);
            }
        }
        rows
    }

    fn keyword_table(&self, table: &KeywordTable) -> TokenStream {
        let keywords = &self.built.machine.lifted.keywords;
        let (mut keys, mut case_masks, mut actions) = (Vec::new(), Vec::new(), Vec::new());
        let width = 8 * table.multipliers.len();
        for slot in &table.slots {
            // An empty slot has the length 0, which no token has.
            let Slot { key, counted, rule } = slot.unwrap_or(Slot { key: 0, counted: !0, rule: None });
            keys.extend_from_slice(&key.to_le_bytes()[..width]);
            case_masks.extend_from_slice(&counted.to_le_bytes()[..width]);
            actions.push(rule.map_or(NONE, |rule| self.action(rule)));
        }
        actions.push(self.action(table.host));
        let (keys, case_masks) =
            (Literal::byte_string(&keys), Literal::byte_string(if table.ignores_case { &case_masks } else { &[] }));
        let (multipliers, bits) = (table.multipliers.iter().copied().map(hex), number(table.bits));
        let (displacements, actions) = (numbers(&table.displacements), numbers(&actions));
        let long = self.keyword_list(table.long.iter().map(|&index| &keywords[index]));
        quote! {
            __lexgen::Keywords {
                multipliers: &[#(#multipliers),*],
                bits: #bits,
                displacements: #displacements,
                keys: #keys,
                case_masks: #case_masks,
                actions: #actions,
                long: #long,
            }
        }
    }

    fn keyword_list<'k>(&self, keywords: impl Iterator<Item = &'k Keyword>) -> TokenStream {
        let entries = keywords.map(|Keyword { rule, text, ignore_case, .. }| {
            let (text, action, rank) = (Literal::byte_string(text), number(self.action(*rule)), number(self.rank(*rule)));
            let modes = number(self.built.grammar.rules[*rule].modes);
            quote!(__lexgen::Keyword { text: #text, ignore_case: #ignore_case, action: #action, rank: #rank, modes: #modes })
        });
        quote!(&[#(#entries),*])
    }
}

fn look(look: Look) -> TokenStream {
    let variant = match (look, word_table(look)) {
        (_, Some((unicode, [[a, b], [c, d]]))) => quote!(Word { unicode: #unicode, holds: [[#a, #b], [#c, #d]] }),
        (Look::Start, _) => quote!(Start),
        (Look::End, _) => quote!(End),
        (Look::StartLF, _) => quote!(LineStart),
        (Look::EndLF, _) => quote!(LineEnd),
        (Look::StartCRLF, _) => quote!(CrlfLineStart),
        _ => quote!(CrlfLineEnd),
    };
    quote!(__lexgen::Look::#variant)
}

fn classes(Trie { direct, top, middle, leaves, rest }: &Trie) -> TokenStream {
    let ([direct, top, middle, leaves], rest) =
        ([direct, top, middle, leaves].map(|table| numbers(table)), number(*rest));
    quote!(__lexgen::CharClasses { direct: #direct, top: #top, middle: #middle, leaves: #leaves, rest: #rest })
}

pub(super) fn groups(plan: &GroupsPlan) -> TokenStream {
    let nodes = plan.nodes.iter().map(|node| match node {
        Node::Take(row) => quote!(Take(#row)),
        Node::Fork(targets) => quote!(Fork(&[#(#targets),*])),
        Node::Mark(slot, to) => quote!(Mark(#slot, #to)),
        Node::Check(assertion, to) => {
            let assertion = look(*assertion);
            quote!(Check(#assertion, #to))
        }
        Node::Match => quote!(Match),
    });
    let (classes, class_count, targets) =
        (classes(&plan.classes), number(plan.alphabet.class_count()), numbers(&plan.targets));
    quote!(__lexgen::Groups { nodes: &[#(__lexgen::Node::#nodes),*], classes: #classes, class_count: #class_count, targets: #targets })
}
