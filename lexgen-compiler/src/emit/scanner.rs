//! Writes the scanner that [`plan::scanner`](crate::plan::scanner) planned.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;

use super::literals::{self, byte, number};
use crate::Built;
use crate::diagnostic::quoted;
use crate::plan::byte_set::ByteSet;
use crate::plan::scanner::{Accept, Body, Jump, Read, Route, Run, StatePlan, Wide, route};

struct Writer<'a> {
    built: &'a Built,
    states: &'a [StatePlan],
    /// For each state of the machine. Without them, the code has numbers.
    names: Option<&'a [String]>,
    labels: Vec<Lifetime>,
    /// For each rule.
    descriptions: Vec<String>,
}

/// The body of `scan`.
pub(super) fn body(built: &Built, names: Option<&[String]>) -> TokenStream {
    let scanner = &built.plan.scanner;
    let states = &scanner.states[..];
    let with_blocks = states.iter().take_while(|state| state.has_block);
    let writer = Writer {
        built,
        states,
        names,
        descriptions: built.grammar.describe_matches(),
        labels: with_blocks
            .map(|state| label(built, state, names))
            .collect(),
    };

    let mut by_number = vec![0; states.len()];
    for (index, state) in states.iter().enumerate() {
        by_number[usize::from(state.number)] = index;
    }
    let arms = by_number.iter().map(|&index| writer.arm(index));
    let shortcut = scanner.tests_start_first.then(|| {
        let label = &writer.labels[scanner.starts[0]];
        quote!(if !resumes { break #label; })
    });
    // Every arm with code leaves by a jump. The others are empty, which spares rustc most of their cost.
    let has_empty_arms = states.iter().any(|state| matches!(state.body, Body::Walk));
    let walk = has_empty_arms.then(|| quote!(return Found::walk(start);));
    let mut nest = quote!(#shortcut match state { #(#arms)* } #walk);
    for (index, label) in writer.labels.iter().enumerate() {
        let code = writer.code(index);
        nest = quote!(#label: { #nest } #code);
    }

    let constants = by_number.iter().map(|&index| writer.constants(index));
    let sets = set_tables(&scanner.sets);
    let start = writer.start_state();
    let resumes = scanner
        .tests_start_first
        .then(|| quote!(let mut resumes = false;));
    quote! {
        use ::core::option::Option::{None, Some};
        use __lexgen::{Action, Class, Found};
        #(#constants)*

        let mut start = from;
        let mut pos = from;
        let mut last = __lexgen::Machine::NO_MATCH_YET;
        let mut state: ::core::primitive::u16 = #start;
        #resumes
        'scan: loop { #nest }
        #sets
        __LEXGEN_MACHINE.fall_back(bytes, start, pos, mode, last, furthest)
    }
}

fn label(built: &Built, plan: &StatePlan, names: Option<&[String]>) -> Lifetime {
    let label = match names {
        Some(names) => format!("'{}", names[plan.state as usize]),
        None => format!("'{}_{}", role(built, plan), plan.number),
    };
    Lifetime::new(&label, Span::call_site())
}

/// A word for what a state does.
fn role(built: &Built, plan: &StatePlan) -> String {
    let rule = built.machine.rule(plan.state);
    match rule.map(|rule| &built.grammar.rules[rule].name) {
        Some(Some(name)) if name.is_ascii() => name.to_lowercase(),
        Some(None) => "skip".to_owned(),
        None if built.machine.starts().contains(&plan.state) => "start".to_owned(),
        _ => "state".to_owned(),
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
        quote!(const #name: &[::core::primitive::u8; 256] = #table;)
    };
    sets.chunks(8).enumerate().map(table).collect()
}

impl Writer<'_> {
    fn name(&self, index: usize) -> Option<&str> {
        Some(&self.names?[self.states[index].state as usize])
    }

    /// What stands for a state in the `match`.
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
        let mut constants = quote!(const #name: ::core::primitive::u16 = #value;);
        let remembers = |jump: &Jump| matches!(jump, Jump::To { remember: true, .. });
        if state.body.jumps().iter().any(remembers) {
            let name = self.row(index);
            let row = literals::state(state.state);
            constants.extend(quote!(const #name: __lexgen::State = #row;));
        }
        constants
    }

    /// The expression for the start state of `mode`.
    fn start_state(&self) -> TokenStream {
        let starts = &self.built.plan.scanner.starts;
        let first = self.value(starts[0]);
        if starts.len() == 1 {
            return first;
        }
        let modes = (1..starts.len()).map(number);
        let others = starts[1..].iter().map(|&start| self.value(start));
        quote!(match mode { #(#modes => #others,)* _ => #first })
    }

    fn arm(&self, index: usize) -> TokenStream {
        let state = &self.states[index];
        let mut doc = format!(" After {}", quoted(&state.example));
        if let Some(rule) = self.built.machine.rule(state.state) {
            doc += &format!(": {}", self.descriptions[rule]);
        }
        let value = self.value(index);
        let is_last = usize::from(state.number) + 1 == self.states.len();
        let pattern = match (is_last, self.names) {
            (false, _) => value,
            (true, Some(_)) => quote!(#value | _),
            (true, None) => quote!(_),
        };
        let code = match self.labels.get(index) {
            Some(label) => quote!(break #label),
            None => self.code(index),
        };
        quote!(#[doc = #doc] #pattern => { #code })
    }

    fn code(&self, index: usize) -> TokenStream {
        match &self.states[index].body {
            Body::Walk => quote!(),
            Body::Test(test, jumps) => {
                let test = number(*test);
                let [fails, holds] = jumps.map(|jump| self.jump(index, jump, &quote!()));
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
            let pattern = pattern(bytes, read.is_entry && self.built.grammar.optimize);
            let jump = self.jump(index, jump, &quote!(pos += 1;));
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
            let set = self.set(bytes);
            let jump = self.jump(index, jump, &quote!(pos += 1;));
            quote!(if __lexgen::contains(#set, byte) { #jump })
        });
        let single = self.single_bytes(read);
        (likely.is_some() || single.is_some())
            .then(|| quote!(if let Some(&byte) = bytes.get(pos) { #likely #single }))
    }

    /// Finishes the tokens of one byte by a lookup.
    fn single_bytes(&self, read: &Read) -> Option<TokenStream> {
        if read.singles.is_empty() {
            return None;
        }
        let mut actions = [0; 256];
        for &(byte, action) in &read.singles {
            actions[usize::from(byte)] = action;
        }
        let actions = literals::numbers(&actions);
        let set = self.set(read.single_bytes());
        Some(quote! {
            if __lexgen::contains(#set, byte) {
                return Found::single(start, byte, #actions);
            }
        })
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
        let table = format_ident!("SETS_{}", index / 8);
        let bit = number(1u32 << (index % 8));
        quote!((#table, #bit))
    }

    fn skip(&self, run: &Run) -> TokenStream {
        let set = self.set(run.bytes);
        let singly = number(run.singly);
        let end = match &run.probes {
            None => quote!(__lexgen::skip_by_table(bytes, pos, #set)),
            Some((probes, inverted)) => {
                let count = number(probes.len());
                let probes = probes.iter().map(literals::probe);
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
                    let classes = classes.iter().map(|&class| number(class));
                    let jump = self.jump(index, *jump, &quote!(pos += width; #stay));
                    quote!((Class(#(#classes)|*), width) => { #jump })
                });
                if edges.iter().any(|edge| self.repeats(index, edge.1)) {
                    quote! {
                        Some(0x80..) => {
                            __lexgen::rarely();
                            loop {
                                match __LEXGEN_MACHINE.classes.decode_in_loop(bytes, pos) {
                                    #(#arms)*
                                    _ => break
                                }
                            }
                        }
                    }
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
        let row = self.row(from);
        let remember = remember.then(|| quote!(last = (#row, pos);));
        let go = match (route(self.states, from, to), self.labels.get(to)) {
            (Route::Break, Some(label)) => quote!(break #label;),
            (Route::Repeat, _) => quote!(continue 'again;),
            _ => {
                let state = self.value(to);
                let tests_start_first = self.built.plan.scanner.tests_start_first;
                let resumes = tests_start_first.then(|| quote!(resumes = true;));
                quote!(state = #state; #resumes continue 'scan;)
            }
        };
        quote!(#remember #consume #go)
    }

    fn accept(&self, Accept { action, keywords }: Accept) -> TokenStream {
        let own = number(action.number());
        match keywords.map(number) {
            None => quote!(return Found::new(start, pos, Action(#own));),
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
