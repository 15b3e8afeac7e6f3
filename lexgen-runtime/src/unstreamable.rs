//! Stands in for [`Grammar::Streamed`] where an enum has no such form, as when its extras borrow from
//! the source. With it the trait can promise that form for every enum, which is what lets generic code
//! use a stream with no bounds of its own.

use core::convert::Infallible;
use core::marker::PhantomData;

use crate::__private::Lanes;
use crate::find::memo::Memo;
use crate::lexer::Outcome;
use crate::lexer::modes::Modes;
use crate::machine::lanes::LaneTables;
use crate::machine::{Action, Machine};
use crate::{Error, Grammar, Lex, Lexer, Source};

/// A token of which there are none. No lexer of it is ever made: `Stream::tokens` fails to compile.
#[derive(Debug)]
pub struct Unstreamable<S: ?Sized, X, D, M>(Infallible, PhantomData<(X, D, M)>, PhantomData<S>);

impl<'s, S: Source + ?Sized + 'static, X, D: Modes, M: Memo> Lex<'s> for Unstreamable<S, X, D, M> {
    type Extras = X;
    type Source = S;
    type Error = Error;
    type __Modes = D;
    type __KindWords = [u64; 0];
    type __Memo = M;
    const __MACHINE: &'static Machine = &Machine::EMPTY;
    const __LANE_TABLES: &'static LaneTables = &LaneTables::EMPTY;

    fn __lanes() -> &'static Lanes {
        static LANES: Lanes = Lanes::new();
        &LANES
    }

    fn __simple<const IN_BULK: bool>(_: &Lexer<'s, Self>, _: Action) -> Option<Self> {
        None
    }

    fn __act(_: &mut Lexer<'s, Self>, _: Action) -> Outcome<Self, Error> {
        Outcome::Skip
    }

    fn __error(_: &mut Lexer<'s, Self>, error: Error) -> Error {
        error
    }

    fn __fail(_: &mut Lexer<'s, Self>, error: Error) -> Result<Self, Error> {
        Err(error)
    }
}

impl<S: Source + ?Sized + 'static, X, D: Modes, M: Memo> Grammar<'_> for Unstreamable<S, X, D, M> {
    type Mode = ();
    type Streamed<'a> = Self;
    const STATE_COUNT: usize = 0;
    const __CAN_STREAM: bool = false;
    const __MODES: &'static [()] = &[()];

    fn name(&self) -> &'static str {
        match self.0 {}
    }

    fn fixed_text(&self) -> Option<&'static str> {
        match self.0 {}
    }
}
