//! Writes the front's tables, as the runtime's `Front` reads them.

use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{self, byte, number, numbers, optional};
use crate::plan::byte_set::ByteSet;
use crate::plan::front::{Begins, Ending, Followers, Front, Number, RunToken};

pub(super) fn front(front: &Front) -> TokenStream {
    let mut entries = Vec::new();
    for entry in front.entries.iter().flatten() {
        entries.push(code(entry.begins));
        entries.push(match entry.begins {
            Begins::Other => Followers::ANY,
            _ => front.followers.mask(entry.continued_by),
        });
    }
    let entries = numbers(&entries);
    let followers = numbers(&front.followers.0);
    let blanks = optional(front.blanks.map(run));
    let highest_blank = byte(
        front
            .blanks
            .and_then(|blanks| blanks.bytes().last())
            .unwrap_or(0),
    );
    let [word, space, string] = front.run_tokens().map(|(begins, token)| {
        optional(token.map(|token| run_token(&token, front.can_go_on(begins))))
    });
    let number = optional(
        front
            .number
            .map(|number| number_token(number, &front.followers)),
    );
    quote! {
        __lexgen::Front {
            entries: #entries,
            followers: #followers,
            blanks: #blanks,
            highest_blank: #highest_blank,
            word: #word,
            space: #space,
            string: #string,
            number: #number,
        }
    }
}

/// An action, or one of the constants of the runtime's `Front`.
fn code(begins: Begins) -> u16 {
    match begins {
        Begins::Other => 0,
        Begins::Single(action) => action.number(),
        Begins::Sign => 0xFFFA,
        Begins::Number => 0xFFFB,
        Begins::Blank => 0xFFFC,
        Begins::Word => 0xFFFD,
        Begins::Space => 0xFFFE,
        Begins::String => 0xFFFF,
    }
}

fn run(bytes: ByteSet) -> TokenStream {
    let (probes, inverted) = bytes.probes();
    let probes = probes.iter().map(literals::probe);
    quote!(__lexgen::Run { probes: &[#(#probes),*], inverted: #inverted })
}

fn run_token(token: &RunToken, can_go_on: bool) -> TokenStream {
    let run = run(token.run);
    let closer = optional(token.closer.map(byte));
    let action = literals::action(token.accept.action);
    let keywords = optional(token.accept.keywords.map(number));
    quote!(__lexgen::RunToken { run: #run, closer: #closer, can_go_on: #can_go_on, action: #action, keywords: #keywords })
}

fn number_token(token: Number, followers: &Followers) -> TokenStream {
    let ending = |ending: Ending| {
        let action = literals::action(ending.action);
        let continued_by = number(followers.mask(ending.continued_by));
        quote!(__lexgen::Ending { action: #action, continued_by: #continued_by })
    };
    let whole = ending(token.whole);
    let fraction = optional(token.fraction.map(ending));
    quote!(__lexgen::Number { whole: #whole, fraction: #fraction })
}
