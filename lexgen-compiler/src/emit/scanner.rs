//! Writes the scanner that [`plan::scanner`](crate::plan::scanner) planned.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::literals::{self, byte, number};
use crate::Built;
use crate::diagnostic::quoted;
use crate::plan::byte_set::ByteSet;
use crate::plan::scanner::{Accept, Body, Jump, Read, Route, Run, StatePlan, Wide, route};

struct Writer<'a> {
    built: &'a Built,
    states: &'a [StatePlan],
    labels: Vec<Lifetime>,
    /// The expression for the start state.
    start: TokenStream,
}

/// The body of `__scan`.
pub(super) fn body(built: &Built) -> TokenStream {
    let scanner = &built.plan.scanner;
    let states = &scanner.states[..];
    let starts: Vec<Literal> = scanner
        .starts
        .iter()
        .map(|&start| number(states[start].number))
        .collect();
    let modes = (1..starts.len()).map(number);
    let start = match &starts[..] {
        [first, others @ ..] if !others.is_empty() => {
            quote!(match mode { #(#modes => #others,)* _ => #first })
        }
        _ => quote!(#(#starts)*),
    };
    let labels = states
        .iter()
        .take_while(|state| state.has_block)
        .map(|state| label(built, state))
        .collect();
    let writer = Writer {
        built,
        states,
        labels,
        start,
    };

    let mut by_number = vec![0; states.len()];
    (0..states.len()).for_each(|index| by_number[usize::from(states[index].number)] = index);
    let arms = by_number.into_iter().map(|index| writer.arm(index));
    let shortcut = scanner.tests_start_first.then(|| {
        let label = &writer.labels[scanner.starts[0]];
        quote!(if !resumes { break #label; })
    });
    // Every arm with code leaves by a jump. The others are empty, which spares rustc most of their cost.
    let walk = states
        .iter()
        .any(|state| matches!(state.body, Body::Walk))
        .then(|| quote!(return Found::walk(start);));
    let mut nest = quote!(#shortcut match state { #(#arms)* } #walk);
    for (index, label) in writer.labels.iter().enumerate() {
        let code = writer.code(index);
        nest = quote!(#label: { #nest } #code);
    }
    let (sets, start) = (set_tables(&scanner.sets), &writer.start);
    let resumes = scanner
        .tests_start_first
        .then(|| quote!(let mut resumes = false;));
    quote! {
        use ::core::option::Option::{None, Some};
        use __lexgen::Found;
        #sets

        let (mut start, mut pos) = (from, from);
        let mut last = __lexgen::Machine::NO_MATCH_YET;
        let mut state: ::core::primitive::u16 = #start;
        #resumes
        'scan: loop { #nest }
        __LEXGEN_MACHINE.fall_back(bytes, start, pos, mode, last, furthest)
    }
}

fn label(built: &Built, plan: &StatePlan) -> Lifetime {
    let name = match built
        .machine
        .rule(plan.state)
        .map(|rule| &built.grammar.rules[rule].name)
    {
        Some(Some(name)) if name.is_ascii() => name.to_lowercase(),
        Some(None) => "skip".to_owned(),
        None if built.machine.starts().contains(&plan.state) => "start".to_owned(),
        _ => "state".to_owned(),
    };
    Lifetime::new(&format!("'{name}_{}", plan.number), Span::call_site())
}

/// Eight sets share a table, with a bit each.
fn set_tables(sets: &[ByteSet]) -> TokenStream {
    let table = |(index, sets): (usize, &[ByteSet])| {
        let mut table = [0u8; 256];
        for (bit, set) in sets.iter().enumerate() {
            set.bytes()
                .for_each(|byte| table[usize::from(byte)] |= 1 << bit);
        }
        let (name, table) = (format_ident!("SETS_{index}"), Literal::byte_string(&table));
        quote!(const #name: &[::core::primitive::u8; 256] = #table;)
    };
    sets.chunks(8).enumerate().map(table).collect()
}

impl Writer<'_> {
    fn arm(&self, index: usize) -> TokenStream {
        let state = &self.states[index];
        let accepts = self
            .built
            .machine
            .rule(state.state)
            .map(|rule| format!(": {}", self.built.grammar.rules[rule].describe()));
        let doc = format!(
            " After {}{}",
            quoted(&state.example),
            accepts.unwrap_or_default()
        );
        let is_last = usize::from(state.number) + 1 == self.states.len();
        let pattern = if is_last {
            quote!(_)
        } else {
            literals::ranges(&[(state.number, state.number)], number)
        };
        let code = self
            .labels
            .get(index)
            .map_or_else(|| self.code(index), |label| quote!(break #label));
        quote!(#[doc = #doc] #pattern => { #code })
    }

    fn code(&self, index: usize) -> TokenStream {
        match &self.states[index].body {
            Body::Walk => quote!(),
            Body::Test(test, jumps) => {
                let (test, [fails, holds]) = (
                    number(*test),
                    jumps.map(|jump| self.jump(index, jump, &quote!())),
                );
                quote! {
                    match __LEXGEN_MACHINE.test(#test, bytes, pos, partial, furthest) {
                        Some(true) => { #holds }
                        Some(false) => { #fails }
                        None => return Found::walk(start),
                    }
                }
            }
            body @ Body::Read(read) => {
                let code = self.read(index, read);
                if body
                    .jumps()
                    .into_iter()
                    .any(|jump| self.repeats(index, jump))
                {
                    quote!('again: loop { #code })
                } else {
                    code
                }
            }
        }
    }

    fn repeats(&self, from: usize, jump: Jump) -> bool {
        matches!(jump, Jump::To { index, .. } if route(self.states, from, index) == Route::Repeat)
    }

    fn read(&self, index: usize, read: &Read) -> TokenStream {
        let exit = read
            .accept
            .map_or(quote!(break 'scan;), |accept| self.accept(accept));
        if !read.has_edges {
            return exit;
        }
        let [blanks, run] =
            [&read.blanks, &read.run].map(|run| run.as_ref().map(|run| self.skip(run)));
        let begin = read
            .blanks
            .is_some()
            .then(|| quote!(let blanks = ::core::mem::replace(&mut start, pos);));
        let closer = read.closer.map(|pair| {
            let pair = pair.map(byte);
            quote!(pos = __lexgen::skip_to_pair(bytes, pos, [#(#pair),*]);)
        });
        let common = self.common_bytes(index, read);
        let edges = read.edges.iter().map(|&(bytes, jump)| {
            let (pattern, jump) = (
                pattern(bytes, read.is_entry),
                self.jump(index, jump, &quote!(pos += 1;)),
            );
            quote!(Some(#pattern) => { #jump })
        });
        let wide = self.wide(index, &read.wide);
        let resume = if read.blanks.is_some() {
            quote!(blanks)
        } else {
            quote!(start)
        };
        let end = read
            .is_entry
            .then(|| quote!(None => return Found::end(pos),));
        quote! {
            #blanks
            #begin
            #closer
            #run
            #common
            match bytes.get(pos) {
                #(#edges)*
                #wide
                None if partial => return Found::walk(#resume),
                #end
                _ => {}
            }
            #exit
        }
    }

    /// Two plain branches are predicted better than one jump through a table, and are resolved sooner.
    fn common_bytes(&self, index: usize, read: &Read) -> Option<TokenStream> {
        let likely = read.likely.map(|(bytes, jump)| {
            let (set, jump) = (self.set(bytes), self.jump(index, jump, &quote!(pos += 1;)));
            quote!(if __lexgen::contains(#set, byte) { #jump })
        });
        let single = (!read.singles.is_empty()).then(|| {
            let mut actions = [0; 256];
            read.singles.iter().for_each(|&(byte, action)| actions[usize::from(byte)] = action);
            let (set, actions) = (self.set(read.single_bytes()), literals::numbers(&actions));
            quote!(if __lexgen::contains(#set, byte) { return Found::single(start, byte, #actions); })
        });
        (likely.is_some() || single.is_some())
            .then(|| quote!(if let Some(&byte) = bytes.get(pos) { #likely #single }))
    }

    /// The table and bit that stand for `bytes`.
    fn set(&self, bytes: ByteSet) -> TokenStream {
        let index = self
            .built
            .plan
            .scanner
            .sets
            .iter()
            .take_while(|&&set| set != bytes)
            .count();
        let (table, bit) = (
            format_ident!("SETS_{}", index / 8),
            number(1u32 << (index % 8)),
        );
        quote!((#table, #bit))
    }

    fn skip(&self, run: &Run) -> TokenStream {
        let (set, singly) = (self.set(run.bytes), number(run.singly));
        let end = match &run.probes {
            None => quote!(__lexgen::skip_by_table(bytes, pos, #set)),
            Some((probes, inverted)) => {
                let count = number(probes.len());
                let probes = probes.iter().map(|&(fold, low, high)| {
                    let (fold, low, high) = (number(fold), byte(low), byte(high));
                    quote!((#fold, #low, #high))
                });
                quote!(__lexgen::skip_by_vector::<#singly, #count>(bytes, pos, #set, [#(#probes),*], #inverted))
            }
        };
        if run.stops_short {
            quote!(pos = #end.saturating_sub(1).max(pos);)
        } else {
            quote!(pos = #end;)
        }
    }

    fn wide(&self, index: usize, wide: &Wide) -> TokenStream {
        match wide {
            Wide::None => quote!(),
            Wide::All(jump) => {
                let jump = self.jump(
                    index,
                    *jump,
                    &quote!(pos += __lexgen::CharClasses::width(lead);),
                );
                quote!(Some(&lead @ 0x80..) => { #jump })
            }
            Wide::ByClass(edges) => {
                let arms = edges.iter().map(|(classes, jump)| {
                    // Such characters come in words, and between two the state's scan would find nothing.
                    let stay = self.repeats(index, *jump).then(|| {
                        quote!(if let Some(0x80..) = bytes.get(pos) {
                            continue;
                        })
                    });
                    let (classes, jump) = (
                        classes.iter().map(|&class| number(class)),
                        self.jump(index, *jump, &quote!(pos += width; #stay)),
                    );
                    quote!((#(#classes)|*, width) => { #jump })
                });
                if edges.iter().any(|edge| self.repeats(index, edge.1)) {
                    quote!(Some(0x80..) => { __lexgen::rarely(); loop { match __LEXGEN_MACHINE.classes.decode_in_loop(bytes, pos) { #(#arms)* _ => break } } })
                } else {
                    quote!(Some(0x80..) => match __LEXGEN_MACHINE.classes.decode(bytes, pos) { #(#arms)* _ => {} },)
                }
            }
        }
    }

    fn jump(&self, from: usize, jump: Jump, consume: &TokenStream) -> TokenStream {
        let (to, remember) = match jump {
            Jump::To { index, remember } => (index, remember),
            Jump::Walk => return quote!(return Found::walk(start);),
            Jump::Stuck => return quote!(break 'scan;),
        };
        let (row, state) = (
            number(self.states[from].state),
            number(self.states[to].number),
        );
        let remember = remember.then(|| quote!(last = (#row, pos);));
        let go = match (route(self.states, from, to), self.labels.get(to)) {
            (Route::Break, Some(label)) => quote!(break #label;),
            (Route::Repeat, _) => quote!(continue 'again;),
            _ => {
                let resumes = self.set_resumes(true);
                quote!(state = #state; #resumes continue 'scan;)
            }
        };
        quote!(#remember #consume #go)
    }

    fn set_resumes(&self, value: bool) -> Option<TokenStream> {
        self.built
            .plan
            .scanner
            .tests_start_first
            .then(|| quote!(resumes = #value;))
    }

    fn accept(&self, Accept { action, keywords }: Accept) -> TokenStream {
        let own = number(action.number());
        match keywords.map(number) {
            None => quote!(return Found::new(start, pos, #own);),
            Some(table) => {
                quote!(return Found::new(start, pos, __LEXGEN_MACHINE.keywords[#table].find(bytes, start, pos, mode));)
            }
        }
    }
}

/// rustc tests ranges one after another, but makes a jump table of single values.
fn pattern(bytes: ByteSet, one_by_one: bool) -> TokenStream {
    let ranges = if one_by_one {
        bytes.bytes().map(|byte| (byte, byte)).collect()
    } else {
        bytes.ranges()
    };
    literals::ranges(&ranges, byte)
}
