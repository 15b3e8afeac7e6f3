//! The toy language's interpreter: a walk over the tree.

use std::collections::HashMap;
use std::io::Write;

use lexgen::Span;

use super::parser::{Block, Expression, Form, Statement, Value};
use super::{Error, fail};

/// Blocks, expressions and calls under way at once.
const MOST_DEPTH: usize = 600;

struct Interpreter<'p, 's> {
    functions: HashMap<&'s str, (&'p [&'s str], &'p Block<'s>)>,
    /// The variables of the current call, the innermost last.
    variables: Vec<(&'s str, Value<'s>)>,
    out: &'p mut dyn Write,
}

pub fn run(program: &Block<'_>, out: &mut dyn Write) -> Result<(), Error> {
    Interpreter {
        functions: HashMap::new(),
        variables: Vec::new(),
        out,
    }
    .block(program, 0)
    .map(drop)
}

impl<'p, 's> Interpreter<'p, 's> {
    /// Runs `block`, and gives the value of a `return` in it.
    fn block(&mut self, block: &'p Block<'s>, depth: usize) -> Result<Option<Value<'s>>, Error> {
        let outer = self.variables.len();
        let returned = block
            .iter()
            .find_map(|statement| self.statement(statement, depth + 1).transpose());
        self.variables.truncate(outer);
        returned.transpose()
    }

    fn statement(
        &mut self,
        statement: &'p Statement<'s>,
        depth: usize,
    ) -> Result<Option<Value<'s>>, Error> {
        match statement {
            Statement::Let(name, value) => {
                self.evaluate(value, depth)
                    .map(|value| self.variables.push((name, value)))?;
            }
            Statement::Assign(name, span, value) => {
                *self.variable(name, span)? = self.evaluate(value, depth)?;
            }
            Statement::Function(name, parameters, body) => {
                self.functions.insert(name, (parameters, body));
            }
            Statement::Return(value) => return self.evaluate(value, depth).map(Some),
            Statement::If(condition, then, otherwise) => {
                let chosen = if self.holds(condition, depth)? {
                    then
                } else {
                    otherwise
                };
                return self.block(chosen, depth);
            }
            Statement::While(condition, body) => {
                while self.holds(condition, depth)? {
                    if let Some(returned) = self.block(body, depth)? {
                        return Ok(Some(returned));
                    }
                }
            }
            Statement::Print(values) => self.print(values, depth)?,
            Statement::Evaluate(expression) => drop(self.evaluate(expression, depth)?),
        }
        Ok(None)
    }

    fn print(&mut self, values: &'p [Expression<'s>], depth: usize) -> Result<(), Error> {
        let mut words = Vec::new();
        for value in values {
            words.push(match self.evaluate(value, depth)? {
                Value::Number(number) => number.to_string(),
                Value::Truth(truth) => truth.to_string(),
                Value::Text(text) => text.to_owned(),
            });
        }
        let span = values.first().map_or(0..0, |first| first.span.clone());
        writeln!(self.out, "{}", words.join(" "))
            .or_else(|error| fail(&span, format!("cannot print: {error}")))
    }

    fn variable(&mut self, name: &str, span: &Span) -> Result<&mut Value<'s>, Error> {
        let found = self
            .variables
            .iter_mut()
            .rev()
            .find(|variable| variable.0 == name);
        found.map_or_else(
            || fail(span, format!("there is no variable `{name}`")),
            |variable| Ok(&mut variable.1),
        )
    }

    fn holds(&mut self, condition: &'p Expression<'s>, depth: usize) -> Result<bool, Error> {
        match self.evaluate(condition, depth)? {
            Value::Truth(truth) => Ok(truth),
            _ => fail(&condition.span, "a condition must be `true` or `false`"),
        }
    }

    fn evaluate(
        &mut self,
        Expression { span, form }: &'p Expression<'s>,
        depth: usize,
    ) -> Result<Value<'s>, Error> {
        match form {
            _ if depth > MOST_DEPTH => fail(span, "the calls go too deep"),
            Form::Constant(value) => Ok(*value),
            Form::Variable(name) => self.variable(name, span).copied(),
            Form::Binary(operator, sides) => apply(
                operator,
                self.evaluate(&sides[0], depth + 1)?,
                self.evaluate(&sides[1], depth + 1)?,
                span,
            ),
            Form::Call(name, arguments) => {
                let Some(&(parameters, body)) = self.functions.get(name) else {
                    return fail(span, format!("there is no function `{name}`"));
                };
                if parameters.len() != arguments.len() {
                    return fail(
                        span,
                        format!(
                            "`{name}` takes {} arguments, not {}",
                            parameters.len(),
                            arguments.len()
                        ),
                    );
                }
                let bind =
                    |(&parameter, argument)| Ok((parameter, self.evaluate(argument, depth + 1)?));
                let bound = parameters
                    .iter()
                    .zip(arguments)
                    .map(bind)
                    .collect::<Result<_, Error>>()?;
                let caller = std::mem::replace(&mut self.variables, bound);
                let returned = self.block(body, depth + 1)?;
                self.variables = caller;
                Ok(returned.unwrap_or(Value::Number(0)))
            }
        }
    }
}

fn apply<'s>(
    operator: &str,
    left: Value<'s>,
    right: Value<'s>,
    span: &Span,
) -> Result<Value<'s>, Error> {
    let number = match (operator, left, right) {
        ("==" | "!=", ..) => return Ok(Value::Truth((left == right) == (operator == "=="))),
        ("/" | "%", Value::Number(_), Value::Number(0)) => return fail(span, "division by zero"),
        (_, Value::Number(a), Value::Number(b)) => match operator {
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "/" => a.checked_div(b),
            "%" => a.checked_rem(b),
            "<" => return Ok(Value::Truth(a < b)),
            "<=" => return Ok(Value::Truth(a <= b)),
            ">" => return Ok(Value::Truth(a > b)),
            _ => return Ok(Value::Truth(a >= b)),
        },
        _ => return fail(span, format!("`{operator}` needs two numbers")),
    };
    number.map_or_else(
        || fail(span, "the result does not fit in 64 bits"),
        |number| Ok(Value::Number(number)),
    )
}
