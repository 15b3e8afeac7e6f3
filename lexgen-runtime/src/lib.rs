//! The runtime of lexgen. Depend on `lexgen`, which re-exports all of this and adds the derive.
//!
//! It is a crate apart so that Cargo can build it while it builds the derive, and not afterwards.
#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(feature = "forbid_unsafe", forbid(unsafe_code))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod action;
mod checkpoint;
#[cfg(feature = "alloc")]
mod cursor;
pub mod decode;
#[cfg(feature = "std")]
mod engine;
mod error;
mod find;
#[cfg(feature = "alloc")]
mod incremental;
mod kind;
mod lexer;
mod lines;
mod machine;
#[cfg(feature = "alloc")]
mod parser;
pub mod source;
#[cfg(feature = "alloc")]
mod stream;
#[cfg(feature = "alloc")]
mod tokens;
mod traits;
mod unstreamable;
mod vector;

pub use action::callback::{Filter, FilterResult, Skip, skip};
pub use checkpoint::Checkpoint;
#[cfg(feature = "alloc")]
pub use cursor::{Cursor, SpannedCursor};
#[cfg(feature = "std")]
pub use engine::Engine;
pub use error::{Error, ErrorKind, InvalidOffset};
#[cfg(feature = "alloc")]
pub use incremental::{Change, EditError, Incremental, IncrementalIter, LexOwned, Text};
pub use kind::{HasKind, IntoKindSet, KindSet, KindSetIter, TokenKind, UnknownKind};
pub use lexer::{Lexer, SpannedIter};
pub use lines::{ColumnUnit, Lines, Position};
#[cfg(feature = "alloc")]
pub use parser::{ParseCursor, Unexpected};
pub use source::Source;
#[cfg(feature = "std")]
pub use stream::ReadTokens;
#[cfg(feature = "alloc")]
pub use stream::{Batch, Stream, StreamError, StreamSource};
#[cfg(feature = "alloc")]
pub use tokens::{Tokens, TokensIntoIter, TokensIter};
pub use traits::{Grammar, HasFlags, Lex};

/// A range of byte offsets in the source.
pub type Span = core::ops::Range<usize>;

/// What generated code calls. None of it is public interface: it changes with the derive.
#[doc(hidden)]
pub mod __private {
    pub use crate::__if_alloc as if_alloc;
    #[cfg(feature = "alloc")]
    pub use crate::Tokens;
    pub use crate::action::callback::{
        ForNoField, Inferred, SkipReturned, TakesOther, TakesText, TokenReturned, call,
        call_with_error, returned,
    };
    pub use crate::action::convert::{
        Converter, FromError, FromNothing, IsError, IsOther, keep_message,
    };
    pub use crate::action::errors::{gather, misindented, reject, unterminated};
    pub use crate::action::groups::{Groups, Node};
    pub use crate::action::{cause, cut, field, inspect, simple, value};
    pub use crate::error::Label;
    #[cfg(feature = "std")]
    pub use crate::find::lanes::Lanes;
    pub use crate::find::memo::MemoWords;
    pub use crate::kind::{Discriminants, FitNumbers, fit_numbers, known_kind, words_for};
    pub use crate::lexer::history::WithHistory;
    pub use crate::lexer::modes::{ModeStack, Move, moving, moving_on_empty};
    pub use crate::lexer::{Lexer, Outcome, internal};
    pub use crate::machine::beginnings::Beginnings;
    pub use crate::machine::classes::CharClasses;
    pub use crate::machine::contexts::Contexts;
    pub use crate::machine::extension::{
        Extension, Folding, Nested, Part, Stray, Until, UntilMatch,
    };
    pub use crate::machine::guard::Guard;
    pub use crate::machine::keywords::{FoldingKeyword, KeywordTable, Keywords};
    pub use crate::machine::lanes::LaneTables;
    pub use crate::machine::layout::LayoutTables;
    pub use crate::machine::look::{Behind, Look};
    pub use crate::machine::moves::{SimpleMove, StackMove};
    #[cfg(feature = "__testing")]
    pub use crate::machine::steps::{take as take_steps, take_scans};
    pub use crate::machine::{Action, Class, Ends, Machine, State, Test, scanner};
    pub use crate::traits::BorrowsNothing;
    pub use crate::unstreamable::Unstreamable;
    pub use crate::vector::{
        Probe, rarely, skip_by_table, skip_by_vector, skip_to_opening, skip_to_pair,
    };
    pub use crate::{
        Error, Grammar, HasFlags, HasKind, KindSet, Lex, Source, TokenKind, UnknownKind,
    };
    pub use lexgen_tables::layout::{Blocks, LayoutFault, Level};

    /// A hash of all the code of every crate that writes or reads generated code. `lexgen generate` writes it into a
    /// module, which then compiles with no other. A test in `conformance/tests/behaviour/structure.rs` gives the new value.
    pub const FINGERPRINT: u64 = 0x6A30_76AD_5E70_7207;

    /// A function for each plain name that generated code binds. Imported around that code, they hide any
    /// constant or variant of the user's with such a name, which would turn the binding into a pattern.
    pub mod locals {
        macro_rules! functions {
            ($($name:ident)*) => { $(pub fn $name() {})* };
        }

        functions!(byte bytes ends extras formatter function index kind kinds lead number other pos source state token tokens width words);
    }

    /// Without `std` there are no lanes, and nothing to keep for them.
    #[cfg(not(feature = "std"))]
    #[derive(Debug, Default)]
    pub struct Lanes;

    #[cfg(not(feature = "std"))]
    impl Lanes {
        /// The one value.
        pub const fn new() -> Self {
            Self
        }
    }
}

/// Keeps its items only with the `alloc` feature, which the derive cannot see.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ($($items:tt)*) => {};
}
