//! The toy language's syntax tree.

use std::borrow::Cow;

use lexgen::Span;

#[derive(Debug, PartialEq)]
pub struct Expression<'s> {
    pub span: Span,
    pub form: Form<'s>,
}

#[derive(Debug, PartialEq)]
pub enum Form<'s> {
    Number(i64),
    Boolean(bool),
    Text(Cow<'s, str>),
    Variable(&'s str),
    Call(&'s str, Vec<Expression<'s>>),
    Negation(Box<Expression<'s>>),
    Binary(&'s str, Box<[Expression<'s>; 2]>),
}

pub type Block<'s> = Vec<Statement<'s>>;

#[derive(Debug, PartialEq)]
pub struct Function<'s> {
    pub parameters: Vec<&'s str>,
    pub body: Block<'s>,
}

#[derive(Debug, PartialEq)]
pub enum Statement<'s> {
    Let(&'s str, Expression<'s>),
    Assign(&'s str, Span, Expression<'s>),
    Function(&'s str, Function<'s>),
    Return(Expression<'s>),
    /// The condition, and the blocks for `true` and for `false`.
    If(Expression<'s>, Block<'s>, Block<'s>),
    While(Expression<'s>, Block<'s>),
    Print(Vec<Expression<'s>>),
    Evaluate(Expression<'s>),
}

/// How tightly an operator binds.
#[must_use]
pub fn precedence(operator: &str) -> u8 {
    match operator {
        "*" | "/" | "%" => 3,
        "+" | "-" => 2,
        _ => 1,
    }
}
