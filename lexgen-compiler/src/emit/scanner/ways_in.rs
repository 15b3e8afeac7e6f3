//! Writes the ways into the scanner: the tables that the runtime's `Scanner` has, and the dispatch that it calls.

use std::collections::HashMap;

use automata_core::State;
use lexgen_tables::action::{SKIP, WALK};
use proc_macro2::TokenStream;
use quote::quote;

use super::ScannerWriter;
use crate::emit::literals::{self, number, numbers, optional};
use crate::plan::actions::Action;
use crate::plan::byte_set::ByteSet;
use crate::plan::scanner::{Dispatch, Entry, FirstBytes, Followers, InlinedLoop, Scanner};

pub(in crate::emit) fn tables(plan: &Scanner) -> TokenStream {
    let leaves = plan.dispatch.leaves().into_iter();
    let states = leaves.map(|leaf| leaf.map(|index| plan.states[index].state));
    let functions = HashMap::from_iter(states.zip(0..));
    let mut rows = Vec::new();
    let mut blanks = None;
    let mut inlined = None;
    if let Some(table) = &plan.first_bytes {
        for entries in &table.rows {
            rows.push(numbers(&row(entries, &table.followers, &functions)));
        }
        blanks = table.blanks.map(|run| self::blanks(run, table));
        inlined = table.inlined.map(|inlined| inlined_loop(inlined, table));
    }
    let blanks = optional(blanks);
    let inlined = optional(inlined);
    quote! {
        __lexgen::scanner::Scanner {
            first_bytes: &[#(__lexgen::scanner::FirstBytes(*#rows)),*],
            enter: __LexgenScanner::enter,
            blanks: #blanks,
            inlined: #inlined,
        }
    }
}

fn row(
    entries: &[Entry],
    followers: &Followers,
    functions: &HashMap<Option<State>, u16>,
) -> Vec<u16> {
    let mut row = Vec::new();
    for (entry, class) in entries.iter().zip(followers.0) {
        let (action, exceptions) = match entry.action {
            None => (WALK, Followers::ANY),
            Some(Action::Skip) => (SKIP, followers.mask(entry.exceptions) | Followers::ANY),
            Some(action) => (action.number(), followers.mask(entry.exceptions)),
        };
        row.extend([action, exceptions, class, functions[&entry.state]]);
    }
    row
}

fn blanks(run: ByteSet, table: &FirstBytes) -> TokenStream {
    let (probes, inverted) = run.probes();
    let probes = probes.iter().map(literals::probe);
    let is_blank = |entry: &Entry| entry.action == Some(Action::Skip);
    let rows = table.rows.iter();
    let highest = rows.filter_map(|row| row.iter().rposition(is_blank)).max();
    let highest = literals::byte(highest.unwrap_or(0) as u8);
    let has_all = |row: &Vec<Entry>| run.bytes().all(|byte| is_blank(&row[usize::from(byte)]));
    let mut modes = Vec::from_iter(table.rows.iter().map(has_all));
    if !modes.contains(&false) {
        modes.clear();
    }
    quote! {
        __lexgen::scanner::Blanks {
            probes: &[#(#probes),*],
            inverted: #inverted,
            highest: #highest,
            modes: &[#(#modes),*],
        }
    }
}

fn inlined_loop(inlined: InlinedLoop, table: &FirstBytes) -> TokenStream {
    let (probes, inverted) = inlined.run.probes();
    let probes = probes.iter().map(literals::probe);
    let continued_by = number(table.followers.mask(inlined.continued_by));
    let has_exceptions =
        table.rows.iter().flatten().any(|entry| {
            entry.action == Some(inlined.accept.action) && !entry.exceptions.is_empty()
        });
    let action = literals::action(inlined.accept.action);
    let keywords = optional(inlined.accept.keywords.map(number));
    quote! {
        __lexgen::scanner::InlinedLoop {
            probes: &[#(#probes),*],
            inverted: #inverted,
            continued_by: #continued_by,
            has_exceptions: #has_exceptions,
            action: #action,
            keywords: #keywords,
        }
    }
}

impl ScannerWriter<'_> {
    pub(super) fn enter(&self) -> TokenStream {
        let scanner = &self.built.plan.scanner;
        // Without an inlined loop, most tokens come this way, and the lexer has room for it.
        let inline = match scanner.first_bytes.as_ref().map(|table| table.inlined) {
            Some(None) => quote!(#[inline]),
            _ => quote!(#[inline(never)]),
        };
        let dispatch = self.dispatch(&scanner.dispatch);
        quote! {
            #inline
            fn enter(bytes: &[u8], pos: usize, ends: &mut Ends, function: u16) -> Scanned {
                #dispatch
            }
        }
    }

    fn dispatch(&self, tree: &Dispatch) -> TokenStream {
        match tree {
            Dispatch::Enter(None) => self.start_again(),
            &Dispatch::Enter(Some(index)) if !self.states[index].has_own_function() => {
                self.call(index, &quote!(pos))
            }
            &Dispatch::Enter(Some(index)) => {
                let state = self.value(index);
                quote!((const { Self::scan(#state) })(bytes, pos, ends))
            }
            Dispatch::Branch { split, halves } => {
                let split = number(*split);
                let [low, high] = halves.each_ref().map(|half| self.dispatch(half));
                quote!(if function < #split { #low } else { #high })
            }
        }
    }

    /// Goes back to a token's first byte, and begins in the mode's start state.
    fn start_again(&self) -> TokenStream {
        let starts = &self.built.plan.scanner.starts;
        let call = |&start: &usize| self.call(start, &quote!(pos - 1));
        let mut code = call(&starts[0]);
        if starts.len() > 1 {
            let modes = (1..starts.len()).map(number);
            let others = starts[1..].iter().map(call);
            code = quote!(match ends.mode() { #(#modes => #others,)* _ => #code });
        }
        code
    }
}
