//! logos's lexers for the examples' grammars, and what all contestants have in common: each writes the
//! kind, start and end of every token to a reused array.

mod go;
pub mod lua;
mod parser;
mod rust;

pub use parser::{Parsers, branch_on, kind};

/// The kind of an error.
pub const ERROR: u16 = u16::MAX;

/// Where tokens go. It has room for one a byte, so writing never grows it.
pub struct Sink<'a> {
    tokens: &'a mut [(u16, u32, u32)],
    /// How many it has been given.
    pub len: usize,
}

impl<'a> Sink<'a> {
    /// A sink that fills `tokens` from the start.
    pub fn new(tokens: &'a mut [(u16, u32, u32)]) -> Self {
        Self { tokens, len: 0 }
    }

    /// Adds a token.
    #[inline(always)]
    pub fn push(&mut self, kind: u16, span: std::ops::Range<usize>) {
        self.tokens[self.len] = (kind, span.start as u32, span.end as u32);
        self.len += 1;
    }
}

/// Lexes a text, and returns the number of tokens.
pub type Contestant = fn(&str, Sink<'_>) -> usize;

/// The [`Contestant`] for a derived enum.
#[macro_export]
macro_rules! contestant {
    ($library:ident, $token:ty) => {
        |text, mut sink| {
            for (token, span) in $library::Lexer::<$token>::new(text).spanned() {
                sink.push(token.map_or($crate::ERROR, |token| token as u16), span);
            }
            sink.len
        }
    };
}

/// A contestant for the enum in a file that the build script wrote, with `items` in scope.
macro_rules! generated {
    ($file:literal $($items:item)*) => {{
        #[allow(warnings, clippy::all)]
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/", $file));
            $($items)*
        }
        contestant!(logos, generated::Token)
    }};
}

/// logos with its default back end, and then with `state_machine_codegen`.
pub type BackEnds = [Option<Contestant>; 2];

/// For C.
pub static C: BackEnds = [
    Some(generated!("c_tail_calls.rs")),
    Some(generated!("c_state_machine.rs")),
];
/// For Go.
pub static GO: BackEnds = [Some(go::lex), None];
/// logos cannot tell a regular expression from a division without a lexer written around it.
pub static JAVASCRIPT: BackEnds = [None, None];
/// Only as a parser uses it.
pub static LUA: BackEnds = [None, None];
/// For Python.
pub static PYTHON: BackEnds = [Some(generated!("python_tail_calls.rs")), None];
/// For JSON.
pub static JSON: BackEnds = [
    Some(generated!("json_tail_calls.rs")),
    Some(generated!("json_state_machine.rs")),
];
/// For Rust.
pub static RUST: BackEnds = [
    Some(generated!("rust_tail_calls.rs" crate::rust::callbacks!('s, Token);)),
    Some(generated!("rust_state_machine.rs" crate::rust::callbacks!('s, Token);)),
];
/// For SQL.
pub static SQL: BackEnds = [Some(generated!("sql_tail_calls.rs")), None];

/// logos as parsers use it.
pub static PARSERS: Parsers = parsers!(logos, crate::rust::callbacks!('s, Token<'s>););
/// The same for Go.
pub static GO_PARSER: Contestant = go::PARSER;
/// The same for Lua.
pub static LUA_PARSER: Contestant = lua::PARSER;
/// The same for Python.
pub static PYTHON_PARSER: Contestant = parser!(logos, "python_fields.rs");
/// The same for SQL.
pub static SQL_PARSER: Contestant = parser!(logos, "sql_fields.rs");
