//! Finds what an action does to the tokens. That is so only if all its paths agree, but for rare failures.

use lexgen_compiler::diagnostic::clip;

use super::c::run::{End, Given, Path, Quote, Scanner, Value};
use super::c::{self, CKind, CToken, Declarations};
use crate::source::comment_lines;
use crate::spec::Move;

/// Parts of the name of a token that stands for an error.
const ERROR_TOKENS: [&str; 8] = [
    "ERR", "FAULT", "INVALID", "ILLEGAL", "BAD", "UNKNOWN", "UNDEF", "FAIL",
];

/// An action's code.
#[derive(Clone, Default)]
pub(super) struct Code {
    /// With its macros expanded.
    pub(super) tokens: Vec<CToken>,
    /// Its comments, and the statements that a user may have to port.
    pub(super) comments: Vec<String>,
    /// Whether it has any such statement.
    pub(super) does_more: bool,
    pub(super) has_directive: bool,
}

/// What an action does.
#[derive(Clone, PartialEq)]
pub(super) struct Effect {
    pub(super) yields: Yield,
    pub(super) moves: Vec<Move>,
    /// The argument of `yyless`.
    pub(super) less: Option<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Yield {
    Nothing,
    More,
    /// An error with this message.
    Report(String),
    Name(String),
    Byte(u8),
    /// `yytext[0]`
    FirstByte,
    /// It ends the tokens.
    End,
    /// It reads on with `input()`.
    Waiting(Vec<usize>),
}

/// The likeliest path through an action.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) effect: Effect,
    pub(super) path: Path,
    pub(super) problems: Vec<Quote>,
    /// The guards that are left out.
    pub(super) notes: Vec<Quote>,
}

impl Code {
    pub(super) fn new(tokens: &[CToken], declarations: &Declarations) -> Self {
        let mut code = Self::default();
        let mut written = Vec::new();
        for line in tokens.split(|token| token.kind == CKind::Newline) {
            if c::starts_with(line, &["#"]) {
                code.has_directive = true;
                code.comments.push(c::spell(line));
                continue;
            }
            for token in line {
                match token.kind {
                    CKind::Comment => code.comments.extend(comment_lines(&token.text)),
                    _ if token.text == "%{" || token.text == "%}" => {}
                    _ => written.push(token.clone()),
                }
            }
        }
        let mut rest = match &written[..] {
            [open, inside @ .., _]
                if open.text == "{" && c::statement_length(&written) == written.len() =>
            {
                inside
            }
            all => all,
        };
        while let Some(statement) = rest
            .split_off(..c::statement_length(rest))
            .filter(|statement| !statement.is_empty())
        {
            if !is_plain(&declarations.macros.expand(statement.to_vec())) {
                code.comments.push(c::spell(statement));
                code.does_more = true;
            }
        }
        code.tokens = declarations.macros.expand(written);
        code
    }

    pub(super) fn names(&self, name: &str) -> bool {
        self.tokens.iter().any(|token| token.text == name)
    }

    /// The variables that it both raises and lowers.
    pub(super) fn counters(tokens: &[CToken]) -> Vec<String> {
        let stepped = |operators: [&'static str; 2]| {
            let is_step = move |token: &CToken| operators.contains(&&*token.text);
            tokens
                .windows(2)
                .filter_map(move |pair| match (is_step(&pair[0]), is_step(&pair[1])) {
                    (_, true) if pair[0].kind == CKind::Name => Some(&pair[0].text),
                    (true, _) if pair[1].kind == CKind::Name && pair[0].text == operators[0] => {
                        Some(&pair[1].text)
                    }
                    _ => None,
                })
        };
        let mut names = Vec::from_iter(
            stepped(["--", "-="])
                .filter(|&name| stepped(["++", "+="]).any(|other| other == name))
                .cloned(),
        );
        names.sort();
        names.dedup();
        names
    }

    /// One for each of its paths.
    fn readings(&self, scanner: Scanner<'_>, given: &Given) -> Vec<Reading> {
        let paths = scanner.paths(&self.tokens, given).into_iter();
        paths
            .map(|path| Reading::of(path, scanner.declarations))
            .collect()
    }

    /// What each of its paths does.
    pub(super) fn effects(&self, scanner: Scanner<'_>, given: &Given) -> Vec<Effect> {
        let readings = self.readings(scanner, given).into_iter();
        readings.map(|reading| reading.effect).collect()
    }

    /// `is_own` says whether a token is this rule's alone, which makes it the likelier.
    pub(super) fn read(
        &self,
        scanner: Scanner<'_>,
        given: &Given,
        is_own: &dyn Fn(&str) -> bool,
    ) -> Reading {
        let mut readings = self.readings(scanner, given);
        let mut problems =
            Vec::from_iter(readings.iter().flat_map(|reading| reading.problems.clone()));
        let likeliness = |reading: &Reading| {
            let is_own = matches!(&reading.effect.yields, Yield::Name(name) if is_own(name));
            (
                !reading.fails(),
                is_own,
                reading.effect.yields != Yield::Nothing,
            )
        };
        let likeliest = (0..readings.len())
            .rev()
            .max_by_key(|&index| likeliness(&readings[index]));
        let mut reading = readings.swap_remove(likeliest.unwrap_or(0));
        for other in readings
            .iter()
            .filter(|other| other.effect != reading.effect)
        {
            let is_own =
                |choice: &&c::run::Choice| !reading.path.choices.iter().any(|own| own == *choice);
            let mut choices = other.path.choices.iter().filter(is_own);
            let Some(Quote { offset, text }) = choices
                .clone()
                .next()
                .or(other.path.choices.last())
                .map(|choice| choice.condition.clone())
            else {
                continue;
            };
            let only_reports = matches!(
                (&other.effect.yields, &reading.effect.yields),
                (Yield::Report(_), Yield::Nothing | Yield::Report(_))
            ) && other.effect.moves == reading.effect.moves
                && other.effect.less == reading.effect.less;
            if only_reports || other.fails() && choices.any(|choice| choice.is_guard) {
                let text = format!("the failure that `{text}` guards against is not checked");
                reading.notes.push(Quote { offset, text });
            } else {
                let what = if other.effect.yields == reading.effect.yields {
                    "the start condition"
                } else {
                    "the token"
                };
                let text = format!("{what} depends on code, in `{text}`");
                problems.push(Quote { offset, text });
            }
        }
        let is_decisive = reading.effect.yields != Yield::Nothing
            || !reading.effect.moves.is_empty()
            || scanner.declarations.first_steering(&self.tokens).is_some()
            || self.names("return");
        if self.has_directive && is_decisive {
            let text = "the preprocessor decides what this action does".into();
            problems.push(Quote {
                offset: self.tokens[0].offset,
                text,
            });
        }
        Reading {
            problems,
            ..reading
        }
    }
}

/// Whether a statement does only what a rule's options say.
fn is_plain(statement: &[CToken]) -> bool {
    let has = |marks: &[&str]| {
        statement
            .iter()
            .filter(|token| marks.contains(&&*token.text))
            .count()
    };
    let is_call = statement
        .windows(2)
        .skip(1)
        .any(|pair| pair[0].kind == CKind::Name && pair[1].text == "(");
    let words = [
        ";",
        "break",
        "continue",
        "return",
        "BEGIN",
        "yy_push_state",
        "yy_pop_state",
        "yyterminate",
    ];
    statement
        .first()
        .is_none_or(|first| words.contains(&&*first.text))
        && !is_call
        && has(&["=", "?"]) == 0
        && has(&[";"]) <= 1
}

impl Reading {
    fn of(path: Path, declarations: &Declarations) -> Self {
        let mut problems = path.problems.clone();
        let mut mark = |what: &str| {
            if let Some(Quote { offset, text }) = &path.returns_by {
                problems.push(Quote {
                    offset: *offset,
                    text: format!("{what}, in `{text}`"),
                });
            }
        };
        let guess = || {
            path.returns_by
                .as_ref()
                .and_then(|quote| guess(&quote.text))
        };
        let yields = match &path.end {
            End::Skip if path.more => Yield::More,
            End::Skip if !path.problems.is_empty() && guess().is_some() => {
                Yield::Name(guess().unwrap_or_default())
            }
            End::Skip | End::Lost => path
                .report
                .as_deref()
                .map_or(Yield::Nothing, |format| Yield::Report(message(format))),
            End::Exit => Yield::End,
            End::Wait(calls) => Yield::Waiting(calls.clone()),
            End::Return(Value::Number(-1 | 0) | Value::Character(0)) => Yield::End,
            End::Return(Value::Name(name)) if declarations.number(name) == Some(0) => Yield::End,
            End::Return(Value::Name(name)) => Yield::Name(name.clone()),
            End::Return(Value::Character(byte)) => Yield::Byte(*byte),
            End::Return(Value::FirstByte) => Yield::FirstByte,
            End::Return(Value::Number(number)) => {
                let kind = path.variables.values().find_map(|value| {
                    if let Value::Name(name) = value {
                        Some(name)
                    } else {
                        None
                    }
                });
                if kind.is_some() {
                    mark("the token's kind seems to be in a variable");
                }
                Yield::Name(kind.cloned().unwrap_or(number.to_string()))
            }
            End::Return(_) => {
                mark("the token depends on code");
                Yield::Name(guess().unwrap_or("Token".into()))
            }
        };
        if path.more && yields != Yield::More {
            mark("`yymore` joins a token to the next");
        }
        Self {
            effect: Effect {
                yields,
                moves: path.moves.clone(),
                less: path.less.clone(),
            },
            problems,
            notes: Vec::new(),
            path,
        }
    }

    /// Whether it is the way of a failure.
    pub(super) fn fails(&self) -> bool {
        self.path.report.is_some() || self.effect.yields.is_error()
    }
}

impl Yield {
    pub(super) fn is_error(&self) -> bool {
        match self {
            Self::Name(name) => ERROR_TOKENS
                .iter()
                .any(|part| name.to_uppercase().replace("DEFAULT", "").contains(part)),
            other => matches!(other, Self::Report(_)),
        }
    }

    pub(super) fn is_token(&self) -> bool {
        matches!(self, Self::Name(_) | Self::Byte(_) | Self::FirstByte)
    }
}

/// The message in a format of `printf`'s, less the words that have a conversion.
pub(super) fn message(format: &str) -> String {
    let format = format
        .replace("\\n", " ")
        .replace("\\t", " ")
        .replace('\\', "");
    let words = Vec::from_iter(format.split_whitespace().filter(|word| !word.contains('%')));
    match words.join(" ").trim_matches([':', ',', ' ']) {
        "" => "invalid input".to_owned(),
        message => clip(message, 120),
    }
}

/// A name for the token that some code computes: the first constant that it is given, or else its first name.
fn guess(code: &str) -> Option<String> {
    let names = Vec::from_iter(
        c::tokens(code, 0).filter(|token| token.kind == CKind::Name && token.text != "return"),
    );
    let is_constant = |name: &&CToken| !name.text.contains(char::is_lowercase);
    let constant = names.iter().skip(1).find(is_constant);
    constant.or(names.first()).map(|name| name.text.clone())
}
