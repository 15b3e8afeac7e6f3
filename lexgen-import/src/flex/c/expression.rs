//! Evaluates expressions, as far as their values are known.

use super::call::{has_any, is_report};
use super::declarations::STEERING_WORDS;
use super::run::{Choice, Run, Step, Value};
use super::tokens::{CKind, CToken, after_brackets, arguments, integer, outermost, spell};

/// The loosest first.
const BINARY: [&[&str]; 9] = [
    &["||"],
    &["&&"],
    &["|", "^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
/// A size that is compared with this or more is taken for a limit that good input stays under.
const LEAST_LIMIT: i64 = 8;
/// Parts of the name of a variable that is set after a failure.
const FAILURES: [&str; 9] = [
    "err", "null", "long", "overflow", "bad", "invalid", "fail", "broken", "illegal",
];

fn ends_operand(token: &CToken) -> bool {
    token.kind != CKind::Mark || [")", "]", "++", "--"].contains(&&*token.text)
}

/// The two sides of the last of these operators that is in no brackets, and that.
fn split<'t>(
    tokens: &'t [CToken],
    operators: &[&str],
) -> Option<(&'t [CToken], &'t str, &'t [CToken])> {
    let is_binary = |&index: &usize| {
        index > 0
            && operators.contains(&&*tokens[index].text)
            && ends_operand(&tokens[index - 1])
            && cast_length(tokens) != Some(index)
    };
    let index = outermost(tokens).filter(is_binary).last()?;
    Some((&tokens[..index], &tokens[index].text, &tokens[index + 1..]))
}

/// How many tokens the cast has with which `tokens` start.
fn cast_length(tokens: &[CToken]) -> Option<usize> {
    if tokens.first()?.text == "static_cast" {
        return tokens.iter().position(|token| token.text == "(");
    }
    let end = after_brackets(tokens).filter(|_| tokens[0].text == "(")?;
    let words = &tokens[1..end - 1];
    let is_type = words
        .iter()
        .all(|token| token.kind == CKind::Name || token.text == "::" || token.text == "*");
    let is_plainly_one = words
        .iter()
        .any(|token| ["int", "char", "unsigned", "long"].contains(&&*token.text));
    let next = tokens.get(end)?;
    (is_type && (is_plainly_one || next.kind != CKind::Mark || next.text == "(")).then_some(end)
}

/// The last name of `a::b::c`.
fn last_of_path(tokens: &[CToken]) -> Option<&CToken> {
    let is_path = tokens
        .iter()
        .all(|token| token.kind == CKind::Name || token.text == "::");
    tokens
        .last()
        .filter(|last| is_path && last.kind == CKind::Name)
}

impl<'a> Run<'a> {
    pub(super) fn number(&self, value: &Value) -> Option<i64> {
        match value {
            Value::Number(number) => Some(*number),
            Value::Character(byte) => Some((*byte).into()),
            Value::Name(name) => self.scanner.declarations.number(name),
            _ => None,
        }
    }

    /// Whether a condition holds on this path.
    pub(super) fn test(&mut self, tokens: &'a [CToken]) -> Step<bool> {
        let value = self.value(tokens)?;
        Ok(match self.number(&value) {
            Some(number) => number != 0,
            None => !tokens.is_empty() && self.choose(tokens, self.is_guard(tokens)),
        })
    }

    pub(super) fn choose(&mut self, condition: &[CToken], is_guard: bool) -> bool {
        let holds = self
            .script
            .get(self.path.choices.len())
            .copied()
            .unwrap_or(true);
        let condition = self.quote(condition);
        self.path.choices.push(Choice {
            condition,
            is_guard,
            holds,
        });
        holds
    }

    /// Whether it tests a size against a limit, a pointer for `NULL`, or a variable that is named for a failure.
    fn is_guard(&self, condition: &[CToken]) -> bool {
        let declarations = self.scanner.declarations;
        let is_limit = |token: &CToken| match token.kind {
            CKind::Number => integer(token).is_some_and(|number| number >= LEAST_LIMIT),
            CKind::Name => match declarations.number(&token.text) {
                Some(number) => number >= LEAST_LIMIT,
                None => {
                    has_any(&token.text, &["max", "limit", "sizeof", "_end", "capacity"])
                        || !token.text.contains(char::is_lowercase)
                            && has_any(&token.text, &["size", "len"])
                }
            },
            _ => false,
        };
        let is_failure =
            |token: &CToken| token.kind == CKind::Name && has_any(&token.text, &FAILURES);
        let reads_text = condition.windows(2).any(|pair| {
            pair[0].text == "yytext" && pair[1].text == "["
                || pair[0].text == "*" && pair[1].text == "yytext"
        });
        let is_plain = !reads_text
            && condition
                .iter()
                .all(|token| token.kind != CKind::Character && token.text != "%");
        let tests_allocation = self.has_allocated
            && condition
                .iter()
                .all(|token| token.kind == CKind::Name || token.text == "!");
        tests_allocation
            || is_plain
                && condition
                    .iter()
                    .any(|token| is_limit(token) || is_failure(token))
    }

    pub(super) fn value(&mut self, tokens: &'a [CToken]) -> Step<Value> {
        if tokens.is_empty() {
            return Ok(Value::Unknown);
        }
        self.nested(tokens, |run| run.operation(tokens))
    }

    fn operation(&mut self, tokens: &'a [CToken]) -> Step<Value> {
        if STEERING_WORDS.contains(&&*tokens[0].text)
            && !self.scanner.declarations.is_declared(&tokens[0].text)
        {
            return self.steer(tokens, &tokens[0].text, &[&tokens[1..]]);
        }
        if tokens.iter().any(|token| token.text == "return") {
            self.problem(tokens, "a `return` inside an expression is not followed");
            return Ok(Value::Unknown);
        }
        if let Some((left, _, right)) = split(tokens, &[","]) {
            self.value(left)?;
            return self.value(right);
        }
        let is_loosest = |&index: &usize| {
            ["=", "+=", "-=", "*=", "/=", "|=", "&=", "?"].contains(&&*tokens[index].text)
        };
        if let Some(index) = outermost(tokens).find(is_loosest) {
            let (left, operator, right) =
                (&tokens[..index], &*tokens[index].text, &tokens[index + 1..]);
            if operator == "?" {
                return self.conditional(left, right);
            }
            let value = self.value(right)?;
            return self.assign(left, operator, value);
        }
        if tokens.windows(2).any(|pair| pair[1].text == "<<")
            && (0..tokens.len().min(3)).any(|start| is_report(&tokens[start..]))
        {
            self.report(tokens);
        }
        if let Some(length) = cast_length(tokens).filter(|_| tokens[0].text == "static_cast")
            && after_brackets(&tokens[length..]) == Some(tokens.len() - length)
        {
            return self.value(&tokens[length..]);
        }
        match BINARY.iter().find_map(|operators| split(tokens, operators)) {
            Some((left, "||", right)) => Ok(Value::Number(
                (self.test(left)? || self.test(right)?).into(),
            )),
            Some((left, "&&", right)) => Ok(Value::Number(
                (self.test(left)? && self.test(right)?).into(),
            )),
            Some((left, operator, right)) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                Ok(self.compute(&left, operator, &right))
            }
            None => self.unary(tokens),
        }
    }

    fn conditional(&mut self, condition: &'a [CToken], arms: &'a [CToken]) -> Step<Value> {
        let mut open = 0;
        let is_own_colon = |&index: &usize| {
            open += i32::from(arms[index].text == "?") - i32::from(arms[index].text == ":");
            open < 0
        };
        let colon = outermost(arms).find(is_own_colon).unwrap_or(arms.len());
        let holds = self.test(condition)?;
        self.value(if holds {
            &arms[..colon]
        } else {
            arms.get(colon + 1..).unwrap_or_default()
        })
    }

    fn compute(&self, left: &Value, operator: &str, right: &Value) -> Value {
        let result = match (left, self.number(left), operator, self.number(right)) {
            (&Value::Length(extra), _, "+", Some(number)) => {
                return Value::Length(extra.saturating_add(number));
            }
            (&Value::Length(extra), _, "-", Some(number)) => {
                return Value::Length(extra.saturating_sub(number));
            }
            (_, Some(a), "+", Some(b)) => a.checked_add(b),
            (_, Some(a), "-", Some(b)) => a.checked_sub(b),
            (_, Some(a), "==", Some(b)) => Some((a == b).into()),
            (_, Some(a), "!=", Some(b)) => Some((a != b).into()),
            (_, Some(a), "<", Some(b)) => Some((a < b).into()),
            (_, Some(a), ">", Some(b)) => Some((a > b).into()),
            (_, Some(a), "<=", Some(b)) => Some((a <= b).into()),
            (_, Some(a), ">=", Some(b)) => Some((a >= b).into()),
            _ => None,
        };
        result.map_or(Value::Unknown, Value::Number)
    }

    fn assign(&mut self, target: &'a [CToken], operator: &str, value: Value) -> Step<Value> {
        let [name] = target else {
            self.value(target)?;
            if target.first().is_some_and(|first| first.text == "yytext")
                || spell(target) == "*yytext"
            {
                self.path.variables.insert("yytext".into(), Value::Unknown);
            }
            // Whatever it holds, a message is for a failure.
            if has_any(&spell(target), &["err"])
                && let Value::Text(message) = &value
            {
                self.path.report = Some(message.clone());
            }
            return Ok(if operator == "=" {
                value
            } else {
                Value::Unknown
            });
        };
        let old = self.name(name);
        // Only a counter's steps are followed. Any other variable would give a loop endless states.
        let is_counter = self.given.counters.contains_key(&name.text)
            || self.given.local_counters.contains(&name.text);
        let new = match operator {
            "=" => value,
            "+=" | "-=" if is_counter => self.compute(&old, &operator[..1], &value),
            _ => Value::Unknown,
        };
        if ["yy_start", "yy_c_buf_p", "yyin", "yyleng"].contains(&&*name.text) {
            self.problem(target, "the scanner's own state is changed");
        }
        self.path.variables.insert(name.text.clone(), new.clone());
        Ok(new)
    }

    fn unary(&mut self, tokens: &'a [CToken]) -> Step<Value> {
        let (first, rest) = (&*tokens[0].text, &tokens[1..]);
        let (front, last) = (&tokens[..tokens.len() - 1], &*tokens[tokens.len() - 1].text);
        let step = |operator| if operator == "++" { "+=" } else { "-=" };
        if let Some(length) = cast_length(tokens) {
            return self.value(&tokens[length..]);
        }
        match (first, last) {
            ("++" | "--", _) => self.assign(rest, step(first), Value::Number(1)),
            ("!", _) => Ok(Value::Number((!self.test(rest)?).into())),
            ("-" | "*" | "&" | "~" | "+", _) => {
                let operand = self.value(rest)?;
                if let ("&", [name]) = (first, rest) {
                    self.path
                        .variables
                        .insert(name.text.clone(), Value::Unknown);
                }
                Ok(match first {
                    "-" => self.compute(&Value::Number(0), "-", &operand),
                    "*" => self.element(&operand, &Value::Number(0)),
                    _ => Value::Unknown,
                })
            }
            (_, "++" | "--") => {
                let old = if let [name] = front {
                    self.name(name)
                } else {
                    Value::Unknown
                };
                self.assign(front, step(last), Value::Number(1))?;
                Ok(old)
            }
            (_, ")" | "]" | "}") => self.bracketed(tokens),
            _ => match (last_of_path(tokens), tokens) {
                (Some(name), _) => {
                    self.check_macro(tokens, name);
                    Ok(self.name(name))
                }
                (_, [only]) => Ok(literal(only)),
                // It is a member of something, which may have calls in it.
                _ => self
                    .value(front.split_last().map_or(front, |(_, owner)| owner))
                    .map(|_| Value::Unknown),
            },
        }
    }

    /// A macro that is still there has several definitions.
    pub(super) fn check_macro(&mut self, code: &[CToken], name: &CToken) {
        let declarations = self.scanner.declarations;
        if declarations.macros.has(&name.text) && declarations.steers(&name.text) {
            self.problem(
                code,
                &format!("the preprocessor decides what `{}` does", name.text),
            );
        }
    }

    fn name(&self, name: &CToken) -> Value {
        let name = &*name.text;
        if let Some(value) = self.path.variables.get(name) {
            return value.clone();
        }
        let condition = self
            .scanner
            .conditions
            .iter()
            .position(|condition| condition == name);
        match (name, condition) {
            (_, Some(condition)) => Value::Number(condition as i64),
            ("YY_START" | "YYSTATE", _) => self
                .condition()
                .map_or(Value::Unknown, |own| Value::Number(own as i64)),
            ("yytext", _) => Value::Match,
            ("yyleng", _) => self.length(),
            ("false" | "NULL" | "nullptr" | "YY_NULL" | "YYEOF", _) => Value::Number(0),
            ("true", _) => Value::Number(1),
            ("EOF", _) => Value::Number(-1),
            _ if self.scanner.declarations.is_variable(name) => Value::Unknown,
            _ => Value::Name(name.to_owned()),
        }
    }

    /// The matched text, if that is known and still whole.
    pub(super) fn text(&self) -> Option<&'a [u8]> {
        self.given
            .text
            .as_deref()
            .filter(|_| self.path.less.is_none())
    }

    pub(super) fn length(&self) -> Value {
        match self.text() {
            Some(text) => Value::Number(text.len() as i64),
            None if self.path.less.is_none() => Value::Length(0),
            None => Value::Unknown,
        }
    }

    fn element(&self, array: &Value, index: &Value) -> Value {
        let index = self
            .number(index)
            .and_then(|index| usize::try_from(index).ok());
        match (array, index, self.text()) {
            (Value::Match, Some(index), Some(text)) => text
                .get(index)
                .map_or(Value::Unknown, |&byte| Value::Character(byte)),
            (Value::Match, Some(0), None) => Value::FirstByte,
            _ => Value::Unknown,
        }
    }

    /// Parentheses, an element of an array, or a call.
    fn bracketed(&mut self, tokens: &'a [CToken]) -> Step<Value> {
        let open = outermost(tokens).last().unwrap_or(0);
        let (before, inside) = (
            &tokens[..open],
            tokens.get(open + 1..tokens.len() - 1).unwrap_or_default(),
        );
        match (&*tokens[open].text, last_of_path(before)) {
            ("(", _) if before.is_empty() => self.value(inside),
            ("(", Some(name)) => self.call(tokens, name, before.len() > 1, &arguments(inside)),
            ("[", _) => {
                let (array, index) = (self.value(before)?, self.value(inside)?);
                Ok(self.element(&array, &index))
            }
            _ => {
                if is_report(&tokens[open.saturating_sub(1)..]) {
                    self.report(tokens);
                }
                self.value(before)?;
                self.value(inside).map(|_| Value::Unknown)
            }
        }
    }
}

fn literal(token: &CToken) -> Value {
    match (token.kind, integer(token)) {
        (CKind::String, _) => Value::Text(token.text[1..token.text.len() - 1].to_owned()),
        (CKind::Character, Some(byte)) => Value::Character(byte as u8),
        (_, number) => number.map_or(Value::Unknown, Value::Number),
    }
}
