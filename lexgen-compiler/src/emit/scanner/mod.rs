//! Writes the scanner that [`plan::scanner`](crate::plan::scanner) planned: the `match` on states, and its functions.

mod state;
mod ways_in;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;
pub(super) use ways_in::tables;

use super::literals::{self, number};
use crate::diagnostic::quoted;
use crate::plan::byte_set::ByteSet;
use crate::plan::scanner::{Accept, Body, Cycle, Jump, StatePlan};
use crate::{Built, sort};

struct ScannerWriter<'a> {
    built: &'a Built,
    states: &'a [StatePlan],
    /// For each state of the machine. Without them, the code has numbers.
    names: Option<&'a [String]>,
    /// For each rule.
    descriptions: Vec<String>,
}

/// The type `__LexgenScanner`'s functions and tables.
pub(super) fn implementation(built: &Built, names: Option<&[String]>) -> TokenStream {
    let scanner = &built.plan.scanner;
    let writer = ScannerWriter {
        built,
        states: &scanner.states,
        names,
        descriptions: built.grammar.describe_matches(),
    };
    let scan = if built.grammar.optimize {
        writer.functions()
    } else {
        writer.cycle(0)
    };
    let enter = writer.enter();
    let look_ups = (0..built.plan.keywords.len()).map(look_up);
    let tests = (0..built.machine.tests.len()).map(test);
    let constants = (0..scanner.states.len()).map(|index| writer.constants(index));
    let sets = set_tables(&scanner.sets);
    let lints = names.map(|_| quote!(#[allow(non_snake_case)]));
    quote! {
        use ::core::option::Option::{None, Some};
        use ::core::primitive::{bool, u8, u16, usize};
        use __lexgen::scanner::{Scan, Scanned};
        use __lexgen::{Action, Class, Ends, Machine};
        #(#constants)*

        #lints
        impl __LexgenScanner {
            #scan
            #enter
            #(#look_ups)*
            #(#tests)*
            #sets
        }
    }
}

/// Many states may end in this, so it is never inlined.
fn look_up(table: usize) -> TokenStream {
    let name = format_ident!("keywords_{table}");
    let table = number(table);
    quote! {
        #[inline(never)]
        fn #name(bytes: &[u8], pos: usize, ends: &mut Ends) -> Scanned {
            __LEXGEN_MACHINE.look_up(#table, bytes, pos, ends)
        }
    }
}

/// The compiler inlines this where few states ask it.
fn test(test: usize) -> TokenStream {
    let name = format_ident!("test_{test}");
    let test = number(test);
    quote! {
        fn #name(bytes: &[u8], pos: usize, ends: &mut Ends) -> ::core::option::Option<bool> {
            __LEXGEN_MACHINE.test(#test, bytes, pos, ends)
        }
    }
}

/// Eight sets share a table, with a bit each.
fn set_tables(sets: &[ByteSet]) -> TokenStream {
    let table = |(index, sets): (usize, &[ByteSet])| {
        let mut table = [0u8; 256];
        for (bit, set) in sets.iter().enumerate() {
            for byte in set.bytes() {
                table[usize::from(byte)] |= 1 << bit;
            }
        }
        let name = format_ident!("SETS_{index}");
        let table = Literal::byte_string(&table);
        quote!(const #name: &'static [u8; 256] = #table;)
    };
    sets.chunks(8).enumerate().map(table).collect()
}

impl ScannerWriter<'_> {
    fn name(&self, index: usize) -> Option<&str> {
        Some(&self.names?[self.states[index].state as usize])
    }

    /// What stands for a state in a `match`.
    fn value(&self, index: usize) -> TokenStream {
        match self.name(index) {
            Some(name) => format_ident!("{name}").into_token_stream(),
            None => number(self.states[index].number).into_token_stream(),
        }
    }

    /// What stands for a state in the machine's table.
    fn row(&self, index: usize) -> TokenStream {
        match self.name(index) {
            Some(name) => format_ident!("ROW_OF_{name}").into_token_stream(),
            None => literals::state(self.states[index].state),
        }
    }

    /// Defines the names that `value` and `row` give.
    fn constants(&self, index: usize) -> TokenStream {
        if self.names.is_none() {
            return quote!();
        }
        let state = &self.states[index];
        let name = self.value(index);
        let value = number(state.number);
        let mut constants = quote!(const #name: u16 = #value;);
        let remembers = |jump: &Jump| matches!(jump, Jump::To { remember: true, .. });
        if state.body.jumps().iter().any(remembers) {
            let name = self.row(index);
            let row = literals::state(state.state);
            constants.extend(quote!(const #name: __lexgen::State = #row;));
        }
        constants
    }

    /// The function that has a state's code. That of a cycle is called after its first state.
    fn function_name(&self, index: usize) -> Ident {
        if !self.built.grammar.optimize {
            return format_ident!("scan");
        }
        let (kind, index) = match self.states[index].place {
            Some(place) => (
                "cycle",
                self.built.plan.scanner.cycles[place.cycle].members[0],
            ),
            None => ("state", index),
        };
        format_ident!("{kind}_{}", self.value(index).to_string())
    }

    /// That of the block that a state's code follows.
    fn label(&self, index: usize) -> Lifetime {
        let label = match self.name(index) {
            Some(name) => format!("'{name}"),
            None => format!("'state_{}", self.states[index].number),
        };
        Lifetime::new(&label, Span::call_site())
    }

    /// `scan`, which gives each state's function, and those functions.
    fn functions(&self) -> TokenStream {
        let all = Vec::from_iter(0..self.states.len());
        let arms = self.arms(&all, true, |index| self.function_value(index));
        let mut functions = quote! {
            const fn scan(state: u16) -> Scan {
                match state { #arms }
            }
        };
        for (index, state) in self.states.iter().enumerate() {
            if state.has_own_function() {
                functions.extend(self.function(index));
            }
        }
        functions.extend((0..self.built.plan.scanner.cycles.len()).map(|cycle| self.cycle(cycle)));
        functions
    }

    fn function_value(&self, index: usize) -> TokenStream {
        let state = &self.states[index];
        match (&state.body, state.place) {
            (Body::Walk | Body::Inside, _) => quote!(__lexgen::scanner::walk),
            (Body::Final(Accept { action, keywords }), _) => match keywords {
                Some(table) => {
                    let name = format_ident!("keywords_{table}");
                    quote!(Self::#name)
                }
                None => {
                    let action = number(action.number());
                    quote!(__lexgen::scanner::accept::<#action>)
                }
            },
            (_, Some(_)) => {
                let call = self.call(index, &quote!(pos));
                quote!(|bytes, pos, ends| #call)
            }
            (_, None) => {
                let name = self.function_name(index);
                quote!(Self::#name)
            }
        }
    }

    fn function(&self, index: usize) -> TokenStream {
        let name = self.function_name(index);
        let code = self.code(index);
        let inline = self.states[index]
            .is_entered
            .then(|| quote!(#[inline(never)]));
        quote!(#inline fn #name(bytes: &[u8], mut pos: usize, ends: &mut Ends) -> Scanned { #code })
    }

    fn cycle(&self, cycle: usize) -> TokenStream {
        let Cycle { members, blocks } = &self.built.plan.scanner.cycles[cycle];
        let with_blocks = &members[..*blocks];
        let name = self.function_name(members[0]);
        let is_whole_scanner = !self.built.grammar.optimize;
        let arms = self.arms(members, is_whole_scanner, |index| {
            if with_blocks.contains(&index) {
                let label = self.label(index);
                return quote!(break #label);
            }
            let code = self.code(index);
            quote!({ #code })
        });
        // Every arm with code leaves by a jump. The others are empty, which spares rustc most of their cost.
        let is_empty = |&index: &usize| matches!(self.states[index].body, Body::Walk);
        let walk = (members.iter().any(is_empty)).then(|| quote!(return Scanned::WALK;));
        let mut nest = quote!(match state { #arms } #walk);
        for &index in with_blocks {
            let label = self.label(index);
            let code = self.code(index);
            nest = quote!(#label: { #nest } #code);
        }
        quote! {
            #[inline(never)]
            fn #name(bytes: &[u8], mut pos: usize, ends: &mut Ends, mut state: u16) -> Scanned {
                'scan: loop { #nest }
            }
        }
    }

    fn arms(
        &self,
        indices: &[usize],
        has_comments: bool,
        value_of: impl Fn(usize) -> TokenStream,
    ) -> TokenStream {
        let mut indices = indices.to_vec();
        sort::by_key(&mut indices, |index| self.states[index].number.into());
        let mut arms = TokenStream::new();
        for &index in &indices {
            if has_comments {
                let comment = self.comment(index);
                arms.extend(quote!(#[doc = #comment]));
            }
            let state = self.value(index);
            let pattern = match (indices.last() == Some(&index), self.names) {
                (false, _) => state,
                (true, Some(_)) => quote!(#state | _),
                (true, None) => quote!(_),
            };
            let value = value_of(index);
            arms.extend(quote!(#pattern => #value,));
        }
        arms
    }

    fn comment(&self, index: usize) -> String {
        let state = &self.states[index];
        let mut comment = format!(" After {}", quoted(&state.example));
        if let Some(rule) = self.built.machine.rule(state.state) {
            comment += &format!(": {}", self.descriptions[rule]);
        }
        comment
    }

    /// The expression that goes on in a state at `pos`.
    fn call(&self, index: usize, pos: &TokenStream) -> TokenStream {
        let state = &self.states[index];
        let name = self.function_name(index);
        match (&state.body, state.place) {
            (_, Some(_)) => {
                let value = self.value(index);
                quote!(Self::#name(bytes, #pos, ends, #value))
            }
            (Body::Walk | Body::Inside, None) => {
                let row = literals::state(state.state);
                quote!(Machine::go_on(bytes, #pos, ends, __LEXGEN_MACHINE, #row))
            }
            (&Body::Final(accept), None) => state::exit(Some(accept), pos),
            (_, None) => quote!(Self::#name(bytes, #pos, ends)),
        }
    }
}
