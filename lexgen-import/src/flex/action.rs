//! Finds what an action does to the tokens. Its other statements become comments.

use lexgen_compiler::diagnostic::clip;

use super::c::{self, CKind, CToken, Declarations, after_brackets};
use super::pattern::escape;
use crate::source::comment_lines;
use crate::spec::Move;
use crate::{File, Problem};

const MOST_NESTING: usize = 100;

#[derive(Clone, Default)]
pub(super) struct Action {
    /// `None` if it does not return.
    pub(super) returned: Option<Returned>,
    pub(super) moves: Vec<Move>,
    pub(super) comments: Vec<String>,
    pub(super) problems: Vec<Problem>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Returned {
    Name(String),
    Byte(u8),
    /// `yytext[0]`
    FirstByte,
    /// It ends the tokens.
    End,
}

struct ActionReader<'a> {
    file: &'a File,
    declarations: &'a Declarations,
    conditions: &'a [String],
    /// The names that the action assigns to.
    variables: Vec<String>,
    /// What a statement returns that is not translated.
    guess: Option<Returned>,
    action: Action,
}

pub(super) fn read(
    tokens: &[CToken],
    file: &File,
    declarations: &Declarations,
    conditions: &[String],
) -> Action {
    let mut action = Action::default();
    let mut code = Vec::new();
    let mut has_directive = false;
    for line in tokens.split(|token| token.kind == CKind::Newline) {
        if line.first().is_some_and(|first| first.text == "#") {
            has_directive = true;
            action.comments.push(c::spell(line));
            continue;
        }
        for token in line {
            match token.kind {
                CKind::Comment => action.comments.extend(comment_lines(&token.text)),
                _ if token.text == "%{" || token.text == "%}" => {}
                _ => code.push(token.clone()),
            }
        }
    }
    let code = declarations.expand(code);
    let mut variables = Vec::new();
    for statement in code.split(|token| token.text == ";") {
        if let Some(equals) = statement.iter().position(|token| token.text == "=")
            && let [before @ .., name] = &statement[..equals]
            && before
                .last()
                .is_none_or(|last| last.text != "." && last.text != "->")
        {
            variables.push(name.text.clone());
        }
    }
    let mut reader = ActionReader {
        file,
        declarations,
        conditions,
        variables,
        guess: None,
        action,
    };
    reader.block(&code, 0);
    if has_directive && let Some(control) = reader.first_control(&code) {
        reader.problem(
            control,
            "the preprocessor decides what this action does".into(),
        );
    }
    Action {
        returned: reader.action.returned.or(reader.guess),
        ..reader.action
    }
}

/// How many tokens the first statement has.
fn statement_length(tokens: &[CToken]) -> usize {
    let mut end = 0;
    while let Some(token) = tokens.get(end) {
        end += after_brackets(&tokens[end..]).unwrap_or(1);
        let next = tokens.get(end).map_or("", |next| &next.text);
        let goes_on = next == "else" || tokens[0].text == "do" && next == "while";
        if (token.text == ";" || token.text == "{") && !goes_on {
            break;
        }
    }
    end
}

fn without_parentheses(mut tokens: &[CToken]) -> &[CToken] {
    while tokens.first().is_some_and(|first| first.text == "(")
        && after_brackets(tokens) == Some(tokens.len())
    {
        tokens = &tokens[1..tokens.len() - 1];
    }
    tokens
}

/// The last name of `a::b::c`.
fn last_of_path(tokens: &[CToken]) -> Option<&str> {
    let is_path = tokens
        .iter()
        .rev()
        .enumerate()
        .all(|(index, token)| match index % 2 {
            0 => token.kind == CKind::Name,
            _ => token.text == "::",
        });
    Some(&*tokens.last().filter(|_| is_path)?.text)
}

impl ActionReader<'_> {
    fn problem(&mut self, at: &CToken, message: String) {
        self.action
            .problems
            .push(self.file.problem(at.offset, message));
    }

    fn first_control<'t>(&self, tokens: &'t [CToken]) -> Option<&'t CToken> {
        let returning = || tokens.iter().find(|token| self.declarations.returns(token));
        self.declarations.first_steering(tokens).or_else(returning)
    }

    fn block(&mut self, mut tokens: &[CToken], depth: usize) {
        while !tokens.is_empty() && self.action.returned.is_none() {
            let (statement, rest) = tokens.split_at(statement_length(tokens));
            tokens = rest;
            let texts = Vec::from_iter(statement.iter().map(|token| &*token.text));
            match texts[..] {
                [";"] => {}
                ["break", ";"] => return,
                ["{", .., "}"] if depth < MOST_NESTING => {
                    self.block(&statement[1..texts.len() - 1], depth + 1)
                }
                ["do", "{", .., "}", "while", "(", "0" | "false", ")", ";"]
                    if depth < MOST_NESTING =>
                {
                    self.block(&statement[2..texts.len() - 6], depth + 1);
                }
                [.., ";"] => self.statement(&statement[..texts.len() - 1], ";"),
                _ => self.statement(statement, ""),
            }
        }
    }

    fn statement(&mut self, tokens: &[CToken], ending: &str) {
        let (first, rest) = tokens.split_first().expect("an empty statement is dropped");
        let operand = without_parentheses(rest);
        let is_call = operand.len() < rest.len();
        let condition = self.condition(c::arguments(operand)[0]);
        match (&*first.text, condition) {
            ("BEGIN", Some(mode)) => return self.action.moves.push(Move::Switch(mode)),
            ("yy_push_state", Some(mode)) if is_call => {
                return self.action.moves.push(Move::Push(mode));
            }
            ("yy_pop_state", _) if is_call => return self.action.moves.push(Move::Pop),
            ("yyterminate", _) if is_call => self.action.returned = Some(Returned::End),
            ("return", _) => self.action.returned = self.returned(operand),
            _ => {}
        }
        let code = c::spell(tokens) + ending;
        if let Some(returned) = &self.action.returned {
            // A constructor's arguments or an assignment are what a user has to port.
            if *returned != Returned::End
                && operand
                    .iter()
                    .any(|token| ["(", "=", ","].contains(&&*token.text))
            {
                self.action.comments.push(code);
            }
            return;
        }

        let short = clip(&code, 80);
        if let Some(steering) = self.declarations.first_steering(tokens) {
            let name = &steering.text;
            let message = match &**name {
                _ if self.declarations.is_declared(name) => {
                    format!("`{name}` reads input or changes the start condition, in `{short}`")
                }
                "BEGIN" | "yy_push_state" | "yy_pop_state" => {
                    format!("the start condition depends on code, in `{short}`")
                }
                _ => format!("`{name}` is not run, in `{short}`"),
            };
            self.problem(steering, message);
        }
        if let Some(index) = tokens
            .iter()
            .position(|token| self.declarations.returns(token))
        {
            self.problem(
                &tokens[index],
                format!("the token depends on code, in `{short}`"),
            );
            let value = &tokens[index + 1..];
            let value = &value[..value
                .iter()
                .position(|token| token.text == ";")
                .unwrap_or(value.len())];
            self.guess = self
                .returned(without_parentheses(value))
                .or_else(|| guess(value))
                .or(self.guess.take());
        } else if self.may_return(first) {
            self.problem(
                first,
                format!(
                    "`{}` is not defined in this file, and may return a token",
                    first.text
                ),
            );
            self.guess = guess(rest);
        }
        self.action.comments.push(code);
    }

    /// Whether a statement that starts so looks like a header's macro that returns.
    fn may_return(&self, first: &CToken) -> bool {
        let name = &first.text;
        let is_macro = first.kind == CKind::Name && !name.contains(char::is_lowercase);
        is_macro
            && !self.declarations.is_declared(name)
            && ["RET", "TOK", "KEYWORD"]
                .iter()
                .any(|part| name.contains(part))
    }

    fn condition(&self, tokens: &[CToken]) -> Option<usize> {
        match without_parentheses(tokens) {
            [only] if only.text == "0" => Some(0),
            [only] => self.conditions.iter().position(|name| *name == only.text),
            _ => None,
        }
    }

    /// `None` if the value depends on code.
    fn returned(&self, mut value: &[CToken]) -> Option<Returned> {
        // The value of an assignment or of a comma is its right side. What is on the left changes no token.
        if let Some(last) = value
            .iter()
            .rposition(|token| token.text == "=" || token.text == ",")
            && self.first_control(value).is_none()
            && !value.iter().any(|token| token.text == "?")
            && (value.len() == last + 2 || c::arguments(value).len() > 1)
        {
            value = without_parentheses(&value[last + 1..]);
        }
        // Nor does a cast.
        if value.first()?.text == "("
            && let Some(end) = after_brackets(value)
            && value[1..end - 1]
                .iter()
                .all(|token| token.kind == CKind::Name)
        {
            value = without_parentheses(&value[end..]);
        }
        let text = String::from_iter(value.iter().map(|token| &*token.text));
        match (&*text, value) {
            ("0" | "-1" | "EOF" | "YY_NULL" | "YYEOF" | "NULL" | r"'\0'", _) => Some(Returned::End),
            ("yytext[0]" | "*yytext", _) => Some(Returned::FirstByte),
            (_, [only]) if only.kind == CKind::Number => Some(Returned::Name(text)),
            (_, [only]) if only.kind == CKind::Character => {
                match text.as_bytes()[1..text.len() - 1] {
                    [byte] => Some(Returned::Byte(byte)),
                    [b'\\', ref escaped @ ..] => Some(Returned::Byte(escape(escaped).0)),
                    _ => None,
                }
            }
            _ => {
                // Bison's C++ parsers make the token `NAME` by a call of `make_NAME`.
                let call = value.iter().position(|token| token.text == "(");
                let name = match call
                    .filter(|&open| after_brackets(&value[open..]) == Some(value.len() - open))
                {
                    Some(open) => last_of_path(&value[..open])?.strip_prefix("make_")?,
                    None => last_of_path(value)?,
                };
                let is_variable = self.variables.iter().any(|variable| variable == name);
                (!is_variable).then(|| Returned::Name(name.to_owned()))
            }
        }
    }
}

/// A name for the token that some code computes: the first constant in it, or else the first name.
fn guess(value: &[CToken]) -> Option<Returned> {
    let mut names = value.iter().filter(|token| token.kind == CKind::Name);
    let constant = names
        .clone()
        .find(|name| !name.text.contains(char::is_lowercase));
    constant
        .or(names.next())
        .map(|name| Returned::Name(name.text.clone()))
}
