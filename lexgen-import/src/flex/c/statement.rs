//! Runs statements. One that cannot bear on the scanner only makes its variables unknown.

use super::call::is_report;
use super::declarations::assigned;
use super::run::{End, Jump, Run, Step, Value};
use super::tokens::{CKind, CToken, after_brackets, outermost, starts_with};

/// The statements that can be inside one another with no braces, as in a chain of `else if`.
const MOST_CHAINED: usize = 500;
/// Macros that flex or the standard library defines, and that change no token.
const HARMLESS: [&str; 3] = ["ECHO", "YY_USER_ACTION", "YY_BREAK"];

/// How many tokens the first statement has. A label is one by itself.
pub fn length(tokens: &[CToken]) -> usize {
    chained_length(tokens, 0)
}

fn chained_length(tokens: &[CToken], depth: usize) -> usize {
    let from = |start: usize| start + chained_length(&tokens[start..], depth + 1);
    let up_to = |mark: &str| {
        outermost(tokens)
            .find(|&index| tokens[index].text == mark)
            .map_or(tokens.len(), |index| index + 1)
    };
    let head = tokens
        .get(1..)
        .and_then(after_brackets)
        .map(|length| length + 1);
    match (tokens.first().map_or("", |first| &first.text), head) {
        _ if depth > MOST_CHAINED => tokens.len(),
        ("{", _) => after_brackets(tokens).unwrap_or(tokens.len()),
        ("if", Some(head)) => match from(head) {
            end if starts_with(&tokens[end..], &["else"]) => from(end + 1),
            end => end,
        },
        ("while" | "for" | "switch" | "catch", Some(head)) => from(head),
        ("try", _) => from(1),
        ("do", _) => {
            let end = from(1);
            end + outermost(&tokens[end..])
                .take(3)
                .last()
                .map_or(0, |last| last + 1)
        }
        ("case", _) => up_to(":"),
        _ if tokens.get(1).is_some_and(|next| next.text == ":") => 2,
        _ => up_to(";"),
    }
}

fn statements(mut tokens: &[CToken]) -> impl Iterator<Item = &[CToken]> {
    std::iter::from_fn(move || {
        tokens
            .split_off(..length(tokens))
            .filter(|statement| !statement.is_empty())
    })
}

fn inside(brackets: &[CToken]) -> &[CToken] {
    brackets.get(1..brackets.len() - 1).unwrap_or_default()
}

impl<'a> Run<'a> {
    pub(super) fn block(&mut self, tokens: &'a [CToken]) -> Step {
        statements(tokens).try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, tokens: &'a [CToken]) -> Step {
        let Some((first, rest)) = tokens.split_first() else {
            return Ok(());
        };
        let is_compound =
            ["if", "while", "for", "do", "switch", "try", "catch"].contains(&&*first.text);
        if is_compound && !self.bears_on_scanner(tokens) {
            self.forget(tokens);
            return Ok(());
        }
        let (head, body) = rest.split_at(after_brackets(rest).unwrap_or(0));
        let operand = rest
            .split_last()
            .filter(|(last, _)| last.text == ";")
            .map_or(rest, |(_, operand)| operand);
        self.nested(tokens, |run| match &*first.text {
            ";" => Ok(()),
            "{" => run.block(inside(tokens)),
            "if" if !head.is_empty() => {
                let (then, otherwise) = body.split_at(length(body));
                let holds = run.test(inside(head))?;
                run.statement(if holds {
                    then
                } else {
                    otherwise.get(1..).unwrap_or_default()
                })
            }
            "while" if !head.is_empty() => run.repeat(inside(head), &[], body, false),
            "do" => {
                let (body, tail) = operand.split_at(length(operand));
                run.repeat(tail.get(1..).unwrap_or_default(), &[], body, true)
            }
            "for" if !head.is_empty() => {
                match Vec::from_iter(inside(head).split(|token| token.text == ";"))[..] {
                    [start, condition, step] => {
                        run.simple(start)?;
                        run.repeat(condition, step, body, false)
                    }
                    _ => run.lost(tokens),
                }
            }
            "switch" if !head.is_empty() && !body.is_empty() => {
                run.switch(inside(head), inside(body))
            }
            "break" => Err(Jump::Break),
            "continue" => Err(Jump::Continue),
            "return" => {
                let wanted = std::mem::replace(&mut run.wants_value, true);
                let value = run.value(operand);
                run.wants_value = wanted;
                let value = value?;
                run.path.returns_by = Some(run.quote(tokens));
                Err(Jump::Return(value))
            }
            "goto" | "try" | "catch" | "else" => run.lost(tokens),
            _ if tokens[tokens.len() - 1].text == ":" => Ok(()),
            _ => run.simple(&tokens[..operand.len() + 1]),
        })
    }

    fn lost(&mut self, tokens: &[CToken]) -> Step {
        self.problem(tokens, &format!("`{}` is not followed", tokens[0].text));
        Err(Jump::End(End::Lost))
    }

    /// A declaration or an expression.
    fn simple(&mut self, mut tokens: &'a [CToken]) -> Step {
        if self.is_unknown_macro(tokens) {
            self.problem(
                tokens,
                &format!(
                    "`{}` is not defined in this file, and may return a token",
                    tokens[0].text
                ),
            );
            self.path.returns_by = Some(self.quote(tokens));
        }
        if self
            .scanner
            .declarations
            .first_steering(&tokens[..tokens.len().min(1)])
            .is_none()
        {
            let is_in_type = |token: &&CToken| {
                token.kind == CKind::Name || ["*", "&", "::"].contains(&&*token.text)
            };
            let words = tokens.iter().take_while(is_in_type).count();
            if words > 1 && tokens[0].kind == CKind::Name && tokens[words - 2].text != "::" {
                tokens = &tokens[words - 1..];
                for index in
                    outermost(tokens).filter(|&index| index == 0 || tokens[index - 1].text == ",")
                {
                    self.path
                        .variables
                        .insert(tokens[index].text.clone(), Value::Unknown);
                }
            }
        }
        self.value(tokens).map(drop)
    }

    /// Whether a statement that starts so is a macro of some header's.
    fn is_unknown_macro(&self, tokens: &[CToken]) -> bool {
        let Some((name, rest)) = tokens.split_first() else {
            return false;
        };
        let declarations = self.scanner.declarations;
        let is_alone = rest.first().is_none_or(|next| next.text == ";");
        let looks_like_one =
            is_alone || rest[0].text == "(" && !name.text.contains(char::is_lowercase);
        let is_known = declarations.is_declared(&name.text)
            || declarations.is_variable(&name.text)
            || HARMLESS.contains(&&*name.text);
        let is_keyword = ["break", "continue", "return"].contains(&&*name.text);
        name.kind == CKind::Name
            && looks_like_one
            && !is_known
            && !is_keyword
            && declarations
                .first_steering(&tokens[..tokens.len().min(2)])
                .is_none()
    }

    /// Whether running `tokens` could change the tokens, report an error, or change a variable that is being followed.
    pub(super) fn bears_on_scanner(&self, tokens: &[CToken]) -> bool {
        let is_loop = ["while", "for", "do"].contains(&&*tokens[0].text);
        let leaves = |token: &CToken| match &*token.text {
            "return" | "goto" => true,
            "break" => !is_loop && tokens[0].text != "switch",
            "continue" => !is_loop,
            _ => false,
        };
        let starts_statement = |index: usize| {
            index > 0 && [";", "{", "}", ")", "else", ":"].contains(&&*tokens[index - 1].text)
        };
        let is_macro = |index: usize| {
            starts_statement(index)
                && tokens[index].text.contains(char::is_uppercase)
                && self.is_unknown_macro(&tokens[index..])
        };
        let is_followed = |name: &str| {
            self.given.counters.contains_key(name)
                || !self.given.input.is_empty() && self.path.variables.contains_key(name)
        };
        tokens.iter().any(leaves)
            || self.scanner.declarations.first_steering(tokens).is_some()
            || assigned(tokens).any(is_followed)
            || (0..tokens.len()).any(|index| {
                is_macro(index)
                    || is_report(&tokens[index..])
                    || self.touches_counter(&tokens[index].text)
            })
    }

    /// Whether the file's function of this name names a counter.
    pub(super) fn touches_counter(&self, name: &str) -> bool {
        let functions = self
            .scanner
            .declarations
            .functions
            .get(name)
            .into_iter()
            .flatten();
        functions
            .flat_map(|function| &function.body)
            .any(|token| self.given.counters.contains_key(&token.text))
    }

    pub(super) fn forget(&mut self, tokens: &[CToken]) {
        for name in assigned(tokens) {
            self.path.variables.insert(name.to_owned(), Value::Unknown);
        }
    }

    /// A loop whose condition is not known runs at most twice, which shows each way out of it.
    fn repeat(
        &mut self,
        condition: &'a [CToken],
        step: &'a [CToken],
        body: &'a [CToken],
        mut is_entered: bool,
    ) -> Step {
        let mut guesses = 0;
        loop {
            let choices = self.path.choices.len();
            if !std::mem::take(&mut is_entered) && !condition.is_empty() && !self.test(condition)? {
                return Ok(());
            }
            match self.statement(body) {
                Err(Jump::Break) => return Ok(()),
                Ok(()) | Err(Jump::Continue) => {}
                Err(jump) => return Err(jump),
            }
            self.value(step)?;
            if body.is_empty() {
                return Ok(());
            }
            self.nested(body, |_| Ok(()))?;
            guesses +=
                usize::from(self.path.choices.len() > choices && self.given.input.is_empty());
            if guesses == 2 {
                return Ok(());
            }
        }
    }

    fn switch(&mut self, subject: &'a [CToken], body: &'a [CToken]) -> Step {
        let value = self.value(subject)?;
        let all = Vec::from_iter(statements(body));
        let mut start = all
            .iter()
            .position(|statement| statement[0].text == "default");
        for (index, label) in all
            .iter()
            .enumerate()
            .filter(|(_, label)| label[0].text == "case")
        {
            let case = self.value(inside(label))?;
            let holds = match self.number(&value).zip(self.number(&case)) {
                Some((own, case)) => own == case,
                None => self.choose(if subject.is_empty() { label } else { subject }, false),
            };
            if holds {
                start = Some(index);
                break;
            }
        }
        match all[start.unwrap_or(all.len())..]
            .iter()
            .try_for_each(|statement| self.statement(statement))
        {
            Err(Jump::Break) => Ok(()),
            result => result,
        }
    }
}
