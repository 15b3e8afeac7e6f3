//! Writes the code of one state of the scanner.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::ScannerWriter;
use crate::emit::literals::{self, byte, number};
use crate::plan::byte_set::ByteSet;
use crate::plan::scanner::{Accept, Body, ByteRun, Jump, Literal, Read, Route, TestLoop, Wide};

/// The expression for an attempt that stops at `pos`.
pub(super) fn exit(accept: Option<Accept>, pos: &TokenStream) -> TokenStream {
    let Some(Accept { action, keywords }) = accept else {
        return quote!(Machine::fall_back(bytes, #pos, ends, __LEXGEN_MACHINE));
    };
    if let Some(table) = keywords {
        let name = format_ident!("keywords_{table}");
        return quote!(Self::#name(bytes, #pos, ends));
    }
    let action = number(action.number());
    quote!(Scanned { end: #pos, action: Action(#action) })
}

fn stop(accept: Option<Accept>) -> TokenStream {
    let exit = exit(accept, &quote!(pos));
    quote!(return #exit;)
}

impl ScannerWriter<'_> {
    /// Statements that leave by `return` or `continue`. A state with no code has none.
    pub(super) fn code(&self, index: usize) -> TokenStream {
        let body = &self.states[index].body;
        let code = self.statements(index, body);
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

    fn statements(&self, index: usize, body: &Body) -> TokenStream {
        match body {
            Body::Walk | Body::Inside => quote!(),
            &Body::Final(accept) => stop(Some(accept)),
            Body::Test(test, jumps, passing) => {
                let passing = passing
                    .as_ref()
                    .map(|passing| self.test_loop(index, passing));
                let test = format_ident!("test_{test}");
                let [fails, holds] = jumps.map(|jump| self.jump(index, jump, &quote!()));
                quote! {
                    #passing
                    match Self::#test(bytes, pos, ends) {
                        Some(true) => { #holds }
                        Some(false) => { #fails }
                        None => return Scanned::WALK,
                    }
                }
            }
            Body::Literal(literal) => self.literal(index, literal),
            Body::Read(read) => {
                let edges = self.read(index, read);
                let stop = stop(read.accept);
                quote!(#edges #stop)
            }
        }
    }

    fn repeats(&self, from: usize, jump: Jump) -> bool {
        let scanner = &self.built.plan.scanner;
        matches!(jump, Jump::To { index, .. } if scanner.route(from, index) == Route::Repeat)
    }

    fn literal(&self, index: usize, literal: &Literal) -> TokenStream {
        let text = proc_macro2::Literal::byte_string(&literal.text);
        let width = number(literal.text.len());
        let ignores_case = literal.ignores_case;
        let jump = self.jump(index, literal.jump, &quote!());
        let stop = stop(None);
        quote! {
            let width = __lexgen::scanner::common_prefix(bytes, pos, #text, #ignores_case);
            pos += width;
            if width == #width { #jump }
            #stop
        }
    }

    fn test_loop(&self, index: usize, passing: &TestLoop) -> TokenStream {
        let read = self.read(index, &passing.read);
        let forget = passing.passes_matches.then(|| quote!(ends.forget();));
        quote!(#read #forget)
    }

    /// Statements that go on to the next if no edge fits.
    fn read(&self, index: usize, read: &Read) -> TokenStream {
        let closer = read.closer.map(|pair| {
            let probes = pair.map(|byte| ByteSet::from_iter([byte]).direct_probes());
            let pair = literals::lists_of_probes(&probes);
            quote!(pos = __lexgen::skip_to_pair(bytes, pos, #pair);)
        });
        let run = read.run.as_ref().map(|run| self.skip(run));

        let mut arms = TokenStream::new();
        for &(bytes, jump) in &read.edges {
            let pattern = literals::ranges(&bytes.ranges(), byte);
            let jump = self.jump(index, jump, &quote!(pos += 1;));
            arms.extend(quote!(#pattern => { #jump }));
        }
        for &(bytes, jump) in &read.looked_up {
            let (table, bit) = self.set(bytes);
            let jump = self.jump(index, jump, &quote!(pos += 1;));
            arms.extend(quote!(byte if #table[byte as usize] & #bit != 0 => { #jump }));
        }
        arms.extend(self.wide(index, &read.wide));
        // Unlike `get`, an index calls nothing in a debug build.
        let edges = (!arms.is_empty())
            .then(|| quote!(if pos < bytes.len() { match bytes[pos] { #arms _ => {} } }));
        quote!(#closer #run #edges)
    }

    /// The table and bit that stand for `bytes`.
    fn set(&self, bytes: ByteSet) -> (TokenStream, proc_macro2::Literal) {
        let sets = &self.built.plan.scanner.sets;
        let index = sets.iter().position(|&set| set == bytes);
        let index = index.expect("the plan lists each set that it looks up");
        let table = format_ident!("SETS_{}", index / 8);
        (quote!(Self::#table), number(1u32 << (index % 8)))
    }

    fn skip(&self, run: &ByteRun) -> TokenStream {
        let (table, bit) = self.set(run.bytes);
        let singly = number(run.singly);
        let end = match &run.probes {
            None => quote!(__lexgen::skip_by_table(bytes, pos, (#table, #bit))),
            Some((probes, inverted)) => {
                let probes = probes.iter().map(literals::probe);
                quote!(__lexgen::skip_by_vector(bytes, pos, (#table, #bit), #singly, &[#(#probes),*], #inverted))
            }
        };
        if run.period > 1 {
            let period = number(run.period);
            quote!(pos += (#end - pos) / #period * #period;)
        } else {
            quote!(pos = #end;)
        }
    }

    fn wide(&self, index: usize, wide: &Wide) -> TokenStream {
        let edges = match wide {
            Wide::None => return quote!(),
            Wide::All(jump) => {
                let consume = quote!(pos += __lexgen::CharClasses::width(lead););
                let jump = self.jump(index, *jump, &consume);
                return quote!(lead @ 0x80.. => { #jump });
            }
            Wide::ByClass(edges) => edges,
        };
        let repeats = |jump| self.repeats(index, jump);
        let arms = edges.iter().map(|(classes, jump)| {
            // Such characters come in words, and between two the state's scan would find nothing.
            let stay = repeats(*jump).then(|| {
                quote!(if let Some(0x80..) = bytes.get(pos) {
                    continue;
                })
            });
            let classes = classes.iter().map(|&class| number(class));
            let jump = self.jump(index, *jump, &quote!(pos += width; #stay));
            quote!((Class(#(#classes)|*), width) => { #jump })
        });
        if !edges.iter().any(|edge| repeats(edge.1)) {
            return quote!(0x80.. => match __LEXGEN_MACHINE.classes.decode(bytes, pos) { #(#arms)* _ => {} },);
        }
        quote! {
            0x80.. => {
                __lexgen::rarely();
                loop {
                    match __LEXGEN_MACHINE.classes.decode_in_loop(bytes, pos) {
                        #(#arms)*
                        _ => break
                    }
                }
            }
        }
    }

    fn jump(&self, from: usize, jump: Jump, consume: &TokenStream) -> TokenStream {
        let (to, remember) = match jump {
            Jump::To { index, remember } => (index, remember),
            Jump::Walk => return quote!(return Scanned::WALK;),
            Jump::Stuck => return stop(None),
        };
        let row = self.row(from);
        let remember = remember.then(|| quote!(ends.remember(#row, pos);));
        let go = match self.built.plan.scanner.route(from, to) {
            Route::Repeat => quote!(continue 'again;),
            Route::Break => {
                let label = self.label(to);
                quote!(break #label;)
            }
            Route::Dispatch => {
                let state = self.value(to);
                quote!(state = #state; continue 'scan;)
            }
            Route::Call => {
                let call = self.call(to, &quote!(pos));
                quote!(return #call;)
            }
        };
        quote!(#remember #consume #go)
    }
}
