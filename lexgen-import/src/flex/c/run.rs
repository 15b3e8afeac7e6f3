//! Runs an action on what is known, and lists the paths that it can take.
//!
//! A condition whose value is not known can go either way. The action is run once for each sequence of such choices.

use std::collections::BTreeMap;

use lexgen_compiler::diagnostic::clip;

use super::Declarations;
use super::tokens::{CToken, spell};
use crate::spec::Move;

const MOST_PATHS: usize = 200;
/// The statements and expressions of one path, and how deeply they may nest.
const MOST_STEPS: usize = 5_000;
const MOST_DEPTH: usize = 150;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Unknown,
    Number(i64),
    Character(u8),
    /// A constant, such as a token.
    Name(String),
    /// A string literal, without its quotes.
    Text(String),
    /// `yytext`
    Match,
    /// `yytext[0]`
    FirstByte,
    /// `yyleng` plus this.
    Length(i64),
}

/// What is known as an action starts.
#[derive(Clone, Default)]
pub struct Given {
    pub condition: usize,
    /// The matched text.
    pub text: Option<Vec<u8>>,
    /// Whether the text is none of the literals that the action compares it with.
    pub is_other_text: bool,
    /// The variables whose steps are followed, with their values.
    pub counters: BTreeMap<String, i64>,
    /// More variables whose steps are followed, once the action has set them.
    pub local_counters: Vec<String>,
    /// What `input()` will give.
    pub input: Vec<i64>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum End {
    /// The scanner goes on to its next match.
    Skip,
    Return(Value),
    /// The program ends.
    Exit,
    /// It waits for `input()` in these calls, each of which is an address of a token.
    Wait(Vec<usize>),
    /// It met something that cannot be followed.
    Lost,
}

/// A piece of code, for a message.
#[derive(Clone, Debug, PartialEq)]
pub struct Quote {
    pub offset: usize,
    pub text: String,
}

#[derive(Clone)]
pub struct Path {
    pub end: End,
    pub moves: Vec<Move>,
    /// The argument of `yyless`.
    pub less: Option<Value>,
    pub more: bool,
    /// The message of an error that it reports.
    pub report: Option<String>,
    pub variables: BTreeMap<String, Value>,
    /// What `unput` has put back, the next last.
    pub unread: Vec<i64>,
    /// The conditions that it has had to choose.
    pub choices: Vec<Choice>,
    /// The statement that it returns by.
    pub returns_by: Option<Quote>,
    /// What is not followed, and where.
    pub problems: Vec<Quote>,
}

#[derive(Clone, PartialEq)]
pub struct Choice {
    pub condition: Quote,
    /// Whether it looks like a test for a failure that good input never meets.
    pub is_guard: bool,
    pub holds: bool,
}

pub(super) enum Jump {
    Break,
    Continue,
    Return(Value),
    /// Out of the whole action.
    End(End),
}

pub(super) type Step<T = ()> = Result<T, Jump>;

/// A scanner's code.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub declarations: &'a Declarations,
    /// The start conditions.
    pub conditions: &'a [String],
}

pub(super) struct Run<'a> {
    pub(super) scanner: Scanner<'a>,
    pub(super) given: &'a Given,
    pub(super) path: Path,
    /// How the first choices must go.
    pub(super) script: &'a [bool],
    /// Whether it has asked for memory, which may fail.
    pub(super) has_allocated: bool,
    /// How much of the input has been read.
    pub(super) read: usize,
    /// The calls of the file's functions that are under way.
    pub(super) calls: Vec<&'a CToken>,
    /// Whether a value is being returned, so that any function of the file's must be run.
    pub(super) wants_value: bool,
    steps: usize,
    depth: usize,
}

impl Scanner<'_> {
    /// `code` has its macros expanded.
    pub fn paths(self, code: &[CToken], given: &Given) -> Vec<Path> {
        let mut paths = Vec::new();
        let mut script = Vec::new();
        loop {
            let mut path = self.path(code, given, &script);
            script = Vec::from_iter(path.choices.iter().map(|choice| choice.holds));
            if paths.len() == MOST_PATHS {
                let offset = code[0].offset;
                path.problems.push(Quote {
                    offset,
                    text: "this action has too many branches".into(),
                });
                script.clear();
            }
            paths.push(path);
            // A new choice holds, so the next path turns the last of those over.
            let Some(last) = script.iter().rposition(|&holds| holds) else {
                return paths;
            };
            script.truncate(last);
            script.push(false);
        }
    }

    fn path(self, code: &[CToken], given: &Given, script: &[bool]) -> Path {
        let counters = given.counters.iter();
        let mut run = Run {
            scanner: self,
            given,
            path: Path {
                end: End::Skip,
                moves: Vec::new(),
                less: None,
                more: false,
                report: None,
                variables: counters
                    .map(|(name, &value)| (name.clone(), Value::Number(value)))
                    .collect(),
                unread: Vec::new(),
                choices: Vec::new(),
                returns_by: None,
                problems: Vec::new(),
            },
            script,
            has_allocated: false,
            read: 0,
            calls: Vec::new(),
            wants_value: false,
            steps: 0,
            depth: 0,
        };
        run.path.end = match run.block(code) {
            Ok(()) | Err(Jump::Break | Jump::Continue) => End::Skip,
            Err(Jump::Return(value)) => End::Return(value),
            Err(Jump::End(end)) => end,
        };
        run.path
    }
}

impl<'a> Run<'a> {
    /// Runs `part`, which is not empty, within the limits.
    pub(super) fn nested<T>(
        &mut self,
        part: &'a [CToken],
        run: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Step<T> {
        self.steps += 1;
        if self.steps > MOST_STEPS || self.depth == MOST_DEPTH {
            self.problem(part, "this code is too long to follow");
            return Err(Jump::End(End::Lost));
        }
        self.depth += 1;
        let result = run(self);
        self.depth -= 1;
        result
    }

    /// Inside a function, the place is that of the action's call.
    pub(super) fn quote(&self, code: &[CToken]) -> Quote {
        Quote {
            offset: self.calls.first().copied().unwrap_or(&code[0]).offset,
            text: clip(&spell(code), 80),
        }
    }

    pub(super) fn problem(&mut self, code: &[CToken], what: &str) {
        let Quote { offset, text } = self.quote(code);
        let text = match self.calls.first() {
            Some(call) => format!("in `{}`, {what}: `{text}`", call.text),
            None => format!("{what}, in `{text}`"),
        };
        self.path.problems.push(Quote { offset, text });
    }

    /// The start condition after the moves so far, unless a pop has lost it.
    pub(super) fn condition(&self) -> Option<usize> {
        match self.path.moves.last() {
            None => Some(self.given.condition),
            Some(&(Move::Push(condition) | Move::Switch(condition))) => Some(condition),
            Some(Move::Pop) => None,
        }
    }
}
