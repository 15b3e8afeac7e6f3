//! Holds random sequences of the cursors' methods to a plain model: a lexer that is at the last token taken, and that
//! looks ahead by cloning itself.

use std::fmt::Debug;

use fastrand::Rng;
use lexgen::{Cursor, Engine, Grammar, HasKind, KindSet, Lexer, ParseCursor, Span};
use lexgen_oracle::Described;

use crate::{Describe, DescribeError, describe};

/// An enum that the model can follow.
pub trait Modelled<'s>:
    Grammar<'s, Extras: Count, Error: DescribeError> + HasKind + Describe + Clone
{
}

impl<'s, T: Grammar<'s, Extras: Count, Error: DescribeError> + HasKind + Describe + Clone>
    Modelled<'s> for T
{
}

/// Extras that a parser can change.
pub trait Count: Copy + Default + PartialEq + Debug + 'static {
    /// Changes them, if they have more than one value.
    fn bump(&mut self);
}

impl Count for () {
    fn bump(&mut self) {}
}

impl Count for u8 {
    fn bump(&mut self) {
        *self = self.wrapping_add(1);
    }
}

/// Sets one flag of a grammar, in each reader.
pub struct SetFlag<'s, T: Modelled<'s>>(
    pub fn(&mut Lexer<'s, T>, bool),
    pub fn(&mut Cursor<'s, T>, bool),
    pub fn(&mut ParseCursor<'s, T>, bool),
);

/// Makes one change to the model and to a cursor. The two have methods of the same names, but no trait.
macro_rules! steer {
    ($lexer:expr, $cursor:expr, $rng:expr) => {{
        let mode = T::__MODES[$rng.usize(..T::__MODES.len())];
        let n = $rng.usize(..3);
        match $rng.u8(..7) {
            0 => {
                $lexer.set_mode(mode);
                $cursor.set_mode(mode);
            }
            1 => assert_eq!($lexer.push_mode(mode), $cursor.push_mode(mode)),
            2 => assert_eq!($lexer.pop_mode(), $cursor.pop_mode()),
            3 => assert_eq!($lexer.give_back(n), $cursor.give_back(n)),
            4 => {
                $lexer.close_brackets();
                $cursor.close_brackets();
            }
            5 => {
                $lexer.extras.bump();
                $cursor.extras_mut().bump();
            }
            _ => {
                $cursor.drop_peeked();
                assert_eq!($lexer.extras, *$cursor.extras());
            }
        }
    }};
}

fn step<'s, T: Modelled<'s>>(lexer: &mut Lexer<'s, T>) -> Option<Described> {
    let item = lexer.next()?;
    Some(describe((item, lexer.span())))
}

/// How many steps a check takes for each byte of its source, at most.
const STEPS_PER_BYTE: usize = 3;

/// Checks both cursors on `source`, with lanes forced.
pub fn check<'s, T: Modelled<'s>>(
    source: &'s T::Source,
    engine: Engine,
    set_flag: Option<&SetFlag<'s, T>>,
    rng: &mut Rng,
) {
    let lexer = Lexer::<T>::new(source);
    let steps = STEPS_PER_BYTE * lexgen::Source::len(source) + 20;
    check_cursor(lexer.clone(), engine, steps, set_flag, rng);
    check_parse_cursor(lexer, engine, steps, set_flag, rng);
}

fn check_cursor<'s, T: Modelled<'s>>(
    mut lexer: Lexer<'s, T>,
    engine: Engine,
    steps: usize,
    set_flag: Option<&SetFlag<'s, T>>,
    rng: &mut Rng,
) {
    let mut cursor = Cursor::__forcing(lexer.clone(), engine);
    let mut saved = (lexer.clone(), cursor.checkpoint());
    for _ in 0..steps {
        match rng.u8(..100) {
            0..3 => saved = (lexer.clone(), cursor.checkpoint()),
            3 => {
                lexer = saved.0.clone();
                cursor.rewind(&saved.1);
            }
            4 if rng.u8(..20) == 0 => cursor = cursor.clone(),
            5..12 => steer!(lexer, cursor, rng),
            12 => {
                let Some(set_flag) = set_flag else { continue };
                let on = rng.bool();
                set_flag.0(&mut lexer, on);
                set_flag.1(&mut cursor, on);
            }
            13..40 => {
                let n = rng.usize(..5);
                let mut ahead = lexer.clone();
                let items = Vec::from_iter(std::iter::from_fn(|| step(&mut ahead)).take(n + 1));
                let (expected, span) = (items.get(n), items.first().map(|item| item.0.1.clone()));
                let found = cursor
                    .peek_nth(n)
                    .map(|item| describe((item.clone(), 0..0)));
                assert_eq!(
                    found.map(|item| (item.0.0, item.1)),
                    expected.map(|item| (item.0.0, item.1))
                );
                assert_eq!(cursor.peek_span(), span);
            }
            _ => assert_eq!(
                cursor.next().map(|item| describe((item, cursor.span()))),
                step(&mut lexer)
            ),
        }
        assert_eq!((cursor.span(), cursor.mode()), (lexer.span(), lexer.mode()));
        assert!(cursor.slice() == lexer.slice());
    }
}

/// The model of a parse cursor.
#[derive(Clone)]
struct Parser<'s, T: Modelled<'s>> {
    lexer: Lexer<'s, T>,
    /// The errors before the last token taken.
    error_count: usize,
    last_error: Option<Span>,
    tried: KindSet<T::Kind>,
}

/// What lies between two tokens that a parser sees, and the second.
struct Gap<T> {
    trivia: Vec<Span>,
    errors: Vec<Span>,
    token: Option<T>,
}

fn next_visible<'s, T: Modelled<'s>>(lexer: &mut Lexer<'s, T>) -> Gap<T> {
    let mut gap = Gap {
        trivia: Vec::new(),
        errors: Vec::new(),
        token: None,
    };
    while gap.token.is_none()
        && let Some(item) = lexer.next()
    {
        match item {
            Ok(token) if token.__is_trivia() => gap.trivia.push(lexer.span()),
            Ok(token) => gap.token = Some(token),
            Err(_) => gap.errors.push(lexer.span()),
        }
    }
    gap
}

impl<'s, T: Modelled<'s>> Parser<'s, T> {
    /// Takes the next token, if it has one of these kinds.
    fn eat(&mut self, kinds: KindSet<T::Kind>) -> Option<T> {
        let mut ahead = self.lexer.clone();
        let mut gap = next_visible(&mut ahead);
        let token = gap.token.filter(|token| kinds.contains(token.kind()))?;
        self.lexer = ahead;
        self.error_count += gap.errors.len();
        self.last_error = gap.errors.pop().or(self.last_error.take());
        self.tried = KindSet::EMPTY;
        Some(token)
    }

    fn check_look(&self, input: &mut ParseCursor<'s, T>, rng: &mut Rng) {
        let mut ahead = self.lexer.clone();
        let gap = next_visible(&mut ahead);
        let kind = gap.token.as_ref().map(T::kind);
        match rng.u8(..5) {
            0 => assert_eq!(input.peek_kind(), kind),
            1 => assert_eq!(
                input.peek().cloned().map(T::describe),
                gap.token.map(T::describe)
            ),
            2 => {
                assert_eq!(input.peek_span(), kind.map(|_| ahead.span()));
                assert!(input.peek_slice() == kind.map(|_| ahead.slice()));
            }
            3 => {
                let error = input.unexpected();
                assert_eq!(
                    (error.expected(), error.is_lexical()),
                    (self.tried, !gap.errors.is_empty())
                );
                assert!(
                    error
                        .found()
                        .is_none_or(|found| Some(found) == kind && error.span() == ahead.span())
                );
                let is_clean = self.error_count == 0 && gap.errors.is_empty();
                assert_eq!(
                    input.expect_end().is_ok(),
                    is_clean && error.found().is_none()
                );
            }
            _ => {
                let n = rng.usize(1..5);
                let later = std::iter::from_fn(|| next_visible(&mut ahead).token);
                let expected = gap.token.and_then(|_| { later }.nth(n - 1));
                assert_eq!(
                    input.peek_nth(n).cloned().map(T::describe),
                    expected.map(T::describe)
                );
            }
        }
        assert!(
            input
                .trivia()
                .iter()
                .map(|trivia| &trivia.1)
                .eq(&gap.trivia)
        );
        assert_eq!(input.error_spans()[self.error_count..], gap.errors);
    }
}

fn check_parse_cursor<'s, T: Modelled<'s>>(
    lexer: Lexer<'s, T>,
    engine: Engine,
    steps: usize,
    set_flag: Option<&SetFlag<'s, T>>,
    rng: &mut Rng,
) {
    let mut cursor = Cursor::__forcing(lexer.clone(), engine);
    if rng.bool() {
        cursor.peek_nth(2);
    }
    let mut input = ParseCursor::from(cursor);
    let mut model = Parser {
        lexer,
        error_count: 0,
        last_error: None,
        tried: KindSet::EMPTY,
    };
    let mut saved = (model.clone(), input.checkpoint());
    // A parser that has never steered finds its matches earlier.
    let steers = rng.u8(..4) > 0;
    for _ in 0..steps {
        match rng.u8(..100) {
            0..3 => saved = (model.clone(), input.checkpoint()),
            3 => {
                let here = (model, input.checkpoint());
                input.rewind(&saved.1);
                model = std::mem::replace(&mut saved, here).0;
            }
            4 if rng.u8(..20) == 0 => input = input.clone(),
            5..12 if steers => steer!(model.lexer, input, rng),
            12 if steers => {
                let Some(set_flag) = set_flag else { continue };
                let on = rng.bool();
                set_flag.0(&mut model.lexer, on);
                set_flag.2(&mut input, on);
            }
            13..40 => model.check_look(&mut input, rng),
            40..60 => {
                let kinds = KindSet::<T::Kind>::all()
                    .iter()
                    .filter(|_| rng.bool())
                    .collect();
                model.tried |= kinds;
                assert_eq!(
                    input.eat(kinds).map(T::describe),
                    model.eat(kinds).map(T::describe)
                );
            }
            _ => assert_eq!(
                input.next().map(T::describe),
                model.eat(KindSet::all()).map(T::describe)
            ),
        }
        assert_eq!(
            (input.span(), input.mode()),
            (model.lexer.span(), model.lexer.mode())
        );
        assert!(input.slice() == model.lexer.slice());
        assert_eq!(
            input.error_spans()[..model.error_count].last(),
            model.last_error.as_ref()
        );
    }
}
