//! The toy language's interpreter: a walk over the tree.

use std::collections::HashMap;
use std::io::Write;

use lexgen::Span;

use super::tree::{Block, Expression, Form, Function, Statement};
use super::{Error, fail};

/// Blocks, expressions and calls under way at once.
const MOST_DEPTH: usize = 600;

#[derive(Clone, Copy, PartialEq)]
enum Value<'p> {
    Number(i64),
    Boolean(bool),
    Text(&'p str),
}

struct Interpreter<'p, 's> {
    functions: HashMap<&'s str, &'p Function<'s>>,
    /// The variables of the current call, the innermost last.
    variables: Vec<(&'s str, Value<'p>)>,
    out: &'p mut dyn Write,
}

pub fn run(program: &Block<'_>, out: &mut dyn Write) -> Result<(), Error> {
    let mut interpreter = Interpreter {
        functions: HashMap::new(),
        variables: Vec::new(),
        out,
    };
    interpreter.block(program, 0)?;
    Ok(())
}

impl<'p, 's> Interpreter<'p, 's> {
    /// Runs `block`, and gives the value of a `return` in it.
    fn block(&mut self, block: &'p Block<'s>, depth: usize) -> Result<Option<Value<'p>>, Error> {
        let outer = self.variables.len();
        let mut returned = None;
        for statement in block {
            returned = self.statement(statement, depth + 1)?;
            if returned.is_some() {
                break;
            }
        }
        self.variables.truncate(outer);
        Ok(returned)
    }

    fn statement(
        &mut self,
        statement: &'p Statement<'s>,
        depth: usize,
    ) -> Result<Option<Value<'p>>, Error> {
        match statement {
            Statement::Let(name, value) => {
                let value = self.evaluate(value, depth)?;
                self.variables.push((name, value));
            }
            Statement::Assign(name, span, value) => {
                *self.variable(name, span)? = self.evaluate(value, depth)?;
            }
            Statement::Function(name, function) => {
                self.functions.insert(name, function);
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
                Value::Boolean(boolean) => boolean.to_string(),
                Value::Text(text) => text.to_owned(),
            });
        }
        let span = values.first().map_or(0..0, |first| first.span.clone());
        writeln!(self.out, "{}", words.join(" "))
            .or_else(|error| fail(&span, format!("cannot print: {error}")))
    }

    fn variable(&mut self, name: &str, span: &Span) -> Result<&mut Value<'p>, Error> {
        for (known, value) in self.variables.iter_mut().rev() {
            if *known == name {
                return Ok(value);
            }
        }
        fail(span, format!("there is no variable `{name}`"))
    }

    fn holds(&mut self, condition: &'p Expression<'s>, depth: usize) -> Result<bool, Error> {
        match self.evaluate(condition, depth)? {
            Value::Boolean(boolean) => Ok(boolean),
            _ => fail(&condition.span, "a condition must be `true` or `false`"),
        }
    }

    fn evaluate(
        &mut self,
        Expression { span, form }: &'p Expression<'s>,
        depth: usize,
    ) -> Result<Value<'p>, Error> {
        match form {
            _ if depth > MOST_DEPTH => fail(span, "the calls go too deep"),
            Form::Number(number) => Ok(Value::Number(*number)),
            Form::Boolean(boolean) => Ok(Value::Boolean(*boolean)),
            Form::Text(text) => Ok(Value::Text(text)),
            Form::Negation(operand) => {
                let operand = self.evaluate(operand, depth + 1)?;
                apply("-", Value::Number(0), operand, span)
            }
            Form::Variable(name) => self.variable(name, span).copied(),
            Form::Binary(operator, operands) => {
                let [left, right] = &**operands;
                let left = self.evaluate(left, depth + 1)?;
                let right = self.evaluate(right, depth + 1)?;
                apply(operator, left, right, span)
            }
            Form::Call(name, arguments) => self.call(name, arguments, span, depth + 1),
        }
    }

    fn call(
        &mut self,
        name: &str,
        arguments: &'p [Expression<'s>],
        span: &Span,
        depth: usize,
    ) -> Result<Value<'p>, Error> {
        let Some(&function) = self.functions.get(name) else {
            return fail(span, format!("there is no function `{name}`"));
        };
        let wanted = function.parameters.len();
        let given = arguments.len();
        if wanted != given {
            return fail(
                span,
                format!("`{name}` takes {wanted} arguments, not {given}"),
            );
        }
        let mut variables = Vec::new();
        for (&parameter, argument) in function.parameters.iter().zip(arguments) {
            variables.push((parameter, self.evaluate(argument, depth)?));
        }
        let callers_variables = std::mem::replace(&mut self.variables, variables);
        let returned = self.block(&function.body, depth)?;
        self.variables = callers_variables;
        Ok(returned.unwrap_or(Value::Number(0)))
    }
}

fn apply<'p>(
    operator: &str,
    left: Value<'p>,
    right: Value<'p>,
    span: &Span,
) -> Result<Value<'p>, Error> {
    let number = match (operator, left, right) {
        ("==" | "!=", ..) => return Ok(Value::Boolean((left == right) == (operator == "=="))),
        ("/" | "%", Value::Number(_), Value::Number(0)) => return fail(span, "division by zero"),
        (_, Value::Number(a), Value::Number(b)) => match operator {
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "/" => a.checked_div(b),
            "%" => a.checked_rem(b),
            "<" => return Ok(Value::Boolean(a < b)),
            "<=" => return Ok(Value::Boolean(a <= b)),
            ">" => return Ok(Value::Boolean(a > b)),
            _ => return Ok(Value::Boolean(a >= b)),
        },
        _ => return fail(span, format!("`{operator}` needs two numbers")),
    };
    match number {
        Some(number) => Ok(Value::Number(number)),
        None => fail(span, "the result does not fit in 64 bits"),
    }
}
