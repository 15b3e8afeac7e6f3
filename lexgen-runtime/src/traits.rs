//! The traits that the derive implements.

use core::fmt::Debug;

use crate::find::memo::Memo;
use crate::kind::Words;
use crate::lexer::Outcome;
use crate::lexer::modes::Modes;
use crate::machine::lanes::LaneTables;
use crate::machine::{Action, Machine};
use crate::{Error, Lexer, Source};

/// An enum of tokens, for code that is generic over them. Only the derive implements it.
///
/// ```
/// use lexgen::{Lex, Lexer};
///
/// fn count<'s, T: Lex<'s, Source = str, Extras = ()>>(text: &'s str) -> usize {
///     T::lexer(text).count()
/// }
///
/// #[derive(Lexer)]
/// enum Bit {
///     #[regex("[01]")]
///     Bit,
/// }
/// assert_eq!(count::<Bit>("0110"), 4);
/// ```
pub trait Lex<'s>: Sized {
    /// The state that callbacks share, set by `#[lexer(extras = …)]`.
    type Extras;

    /// `str`, or `[u8]` with `#[lexer(utf8 = false)]`.
    type Source: Source + ?Sized + 's;

    /// What the lexer yields for bad input, set by `#[lexer(error = …)]`.
    type Error: Clone + PartialEq + Debug + 's;

    /// The next token: the same as `lexer.next()`.
    #[inline]
    fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, Self::Error>> {
        lexer.next()
    }

    /// A lexer over `source`.
    #[inline]
    fn lexer(source: &'s Self::Source) -> Lexer<'s, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer over `source` that starts with these extras.
    #[inline]
    fn lexer_with_extras(source: &'s Self::Source, extras: Self::Extras) -> Lexer<'s, Self> {
        Lexer::with_extras(source, extras)
    }

    #[doc(hidden)]
    type __Modes: Modes;

    #[doc(hidden)]
    type __Memo: Memo;

    /// It has a bit for each kind, if the enum has kinds.
    #[doc(hidden)]
    type __KindWords: Words;

    /// Clones the extras, if callbacks may change them and that takes constant time.
    #[doc(hidden)]
    const __COPY_EXTRAS: Option<Cloner<Self::Extras>> = None;

    /// Views an error as lexgen's own, if it has that type and the enum has kinds.
    #[doc(hidden)]
    const __AS_ERROR: Option<fn(&Self::Error) -> &Error> = None;

    #[doc(hidden)]
    const __MACHINE: &'static Machine;

    #[doc(hidden)]
    const __LANE_TABLES: &'static LaneTables;

    #[doc(hidden)]
    fn __lanes() -> &'static crate::__private::Lanes;

    /// The token for a simple action, whose match is the current token. `IN_BULK` asks for the form that a loop can vectorise.
    #[doc(hidden)]
    fn __simple<const IN_BULK: bool>(lexer: &Lexer<'s, Self>, action: Action) -> Option<Self>;

    /// The index of its variant. Only a grammar with `after`, `not_after` or a layout says.
    #[doc(hidden)]
    fn __variant(&self) -> usize {
        0
    }

    /// Runs any other action on the current match.
    #[doc(hidden)]
    fn __act(lexer: &mut Lexer<'s, Self>, action: Action) -> Outcome<Self, Self::Error>;

    /// Turns an error of the lexer's own into the grammar's type.
    #[doc(hidden)]
    fn __error(lexer: &mut Lexer<'s, Self>, error: Error) -> Self::Error;

    /// Completes an error that the callback of `action` made.
    #[doc(hidden)]
    #[inline]
    fn __locate(_lexer: &mut Lexer<'s, Self>, error: Self::Error, _action: Action) -> Self::Error {
        error
    }

    /// What to yield for an error: the error, or the catch-all variant.
    #[doc(hidden)]
    fn __fail(lexer: &mut Lexer<'s, Self>, error: Self::Error) -> Result<Self, Self::Error>;
}

/// What `derive(Lexer)` adds to [`Lex`]: modes, and descriptions of tokens for a parser's messages.
///
/// ```
/// use lexgen::{Grammar, Lexer};
///
/// #[derive(Lexer)]
/// enum Token {
///     #[token("=>")]
///     Arrow,
///     #[regex("[0-9]+")]
///     Number(u32),
/// }
/// assert_eq!((Token::Arrow.name(), Token::Arrow.fixed_text()), ("Arrow", Some("=>")));
/// assert_eq!((Token::Number(7).name(), Token::Number(7).fixed_text()), ("Number", None));
/// ```
pub trait Grammar<'s>: Lex<'s> {
    /// The enum that `#[lexer(modes(…))]` declares, or `()`.
    type Mode: Copy + Debug + PartialEq + 'static;

    /// The number of live states in the minimal DFA: the arms of the generated `match`.
    const STATE_COUNT: usize;

    /// The name of the variant.
    fn name(&self) -> &'static str;

    /// The variant's text, if all its rules are one literal. Under `ignore(case)` it is as written.
    fn fixed_text(&self) -> Option<&'static str>;

    /// The same enum as a stream gives it, borrowing from the stream's buffer for `'a`. For an enum that
    /// borrows nothing it is `Self`.
    type Streamed<'a>: Grammar<
            'a,
            Source = Self::Source,
            Extras = Self::Extras,
            __Modes = Self::__Modes,
            __Memo = Self::__Memo,
        >;

    /// If not, [`Streamed`](Self::Streamed) is a stand-in.
    #[doc(hidden)]
    const __CAN_STREAM: bool;

    #[doc(hidden)]
    const __MODES: &'static [Self::Mode];
}

/// An enum with `#[lexer(flags(…))]`, whose lexers have `set_flag`.
pub trait HasFlags {
    /// The enum that the option declares.
    type Flag: Copy + Debug + PartialEq + 'static;

    #[doc(hidden)]
    const __FLAGS: &'static [Self::Flag];
}

/// The derive implements this where no token, error or extras can hold on to the source.
#[diagnostic::on_unimplemented(
    message = "`{Self}` borrows from its text, so an `Incremental` cannot keep its tokens",
    label = "the enum, its extras or its error type has the source's lifetime",
    note = "drop the borrowed fields and slice the text by each token's span, or give them owned types such as `String`"
)]
pub trait BorrowsNothing {}

type Cloner<X> = fn(&X) -> X;

/// What a lexer yields.
pub(crate) type Item<'s, T> = Result<T, <T as Lex<'s>>::Error>;

/// A part of a lexer's source.
pub(crate) type Slice<'s, T> = <<T as Lex<'s>>::Source as Source>::Slice<'s>;
