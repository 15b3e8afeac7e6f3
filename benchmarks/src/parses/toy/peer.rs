//! The example's parser over `Peekable`. It stops at the first error, and says nothing of it.

use std::iter::Peekable;
use std::mem::discriminant;

use lexgen::Span;
use lexgen_examples::toy::tree::{Block, Expression, Form, Function, Statement, precedence};

use super::lexers::Token;

const MOST_DEPTH: usize = 100;

struct Parser<I: Iterator> {
    tokens: Peekable<I>,
    span: Span,
}

pub fn parse<'s>(tokens: impl Iterator<Item = (Result<Token<'s>, ()>, Span)>) -> Option<Block<'s>> {
    let mut parser = Parser {
        tokens: tokens.peekable(),
        span: 0..0,
    };
    let mut program = Vec::new();
    while parser.tokens.peek().is_some() {
        program.push(parser.statement(0)?);
    }
    Some(program)
}

fn deeper(depth: usize) -> Option<usize> {
    (depth < MOST_DEPTH).then_some(depth + 1)
}

impl<'s, I: Iterator<Item = (Result<Token<'s>, ()>, Span)>> Parser<I> {
    #[inline]
    fn peek(&mut self) -> Option<&Token<'s>> {
        self.tokens.peek()?.0.as_ref().ok()
    }

    #[inline]
    fn next(&mut self) -> Option<Token<'s>> {
        let (token, span) = self.tokens.next()?;
        self.span = span;
        token.ok()
    }

    #[inline]
    fn at(&mut self, wanted: &Token<'s>) -> bool {
        self.peek().map(discriminant) == Some(discriminant(wanted))
    }

    #[inline]
    fn eat(&mut self, wanted: &Token<'s>) -> Option<Token<'s>> {
        if self.at(wanted) { self.next() } else { None }
    }

    fn name(&mut self) -> Option<&'s str> {
        match self.next()? {
            Token::Identifier(name) => Some(name),
            _ => None,
        }
    }

    fn list<T>(
        &mut self,
        end: &Token<'s>,
        item: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.at(end) {
            items.push(item(self)?);
            if self.eat(&Token::Comma).is_none() {
                break;
            }
        }
        self.eat(end)?;
        Some(items)
    }

    fn block(&mut self, depth: usize) -> Option<Block<'s>> {
        let depth = deeper(depth)?;
        self.eat(&Token::LBrace)?;
        let mut block = Vec::new();
        while self.eat(&Token::RBrace).is_none() {
            block.push(self.statement(depth)?);
        }
        Some(block)
    }

    fn statement(&mut self, depth: usize) -> Option<Statement<'s>> {
        use Token::{Fn, If, Let, Print, Return, While};
        let is_keyword = matches!(self.peek()?, Fn | If | Let | Print | Return | While);
        let statement = match if is_keyword { self.next() } else { None } {
            Some(Fn) => {
                let name = self.name()?;
                self.eat(&Token::LParen)?;
                let parameters = self.list(&Token::RParen, Self::name)?;
                let body = self.block(depth)?;
                return Some(Statement::Function(name, Function { parameters, body }));
            }
            Some(If) => {
                let condition = self.expression(0, depth)?;
                let then = self.block(depth)?;
                let otherwise = self.eat(&Token::Else).map(|_| self.block(depth));
                return Some(Statement::If(
                    condition,
                    then,
                    otherwise.unwrap_or(Some(Vec::new()))?,
                ));
            }
            Some(While) => {
                return Some(Statement::While(
                    self.expression(0, depth)?,
                    self.block(depth)?,
                ));
            }
            Some(Print) => {
                let values = self.list(&Token::Semicolon, |parser| parser.expression(0, depth))?;
                return Some(Statement::Print(values));
            }
            Some(Let) => {
                let name = self.name()?;
                self.eat(&Token::Assign)?;
                Statement::Let(name, self.expression(0, depth)?)
            }
            Some(_) => Statement::Return(self.expression(0, depth)?),
            None => {
                let first = self.expression(0, depth)?;
                match first.form {
                    Form::Variable(name) if self.eat(&Token::Assign).is_some() => {
                        Statement::Assign(name, first.span, self.expression(0, depth)?)
                    }
                    _ => Statement::Evaluate(first),
                }
            }
        };
        self.eat(&Token::Semicolon)?;
        Some(statement)
    }

    fn expression(&mut self, floor: u8, mut depth: usize) -> Option<Expression<'s>> {
        let mut left = self.operand(deeper(depth)?)?;
        while let Some(&Token::Operator(operator)) = self.peek()
            && precedence(operator) > floor
        {
            self.next();
            depth = deeper(depth)?;
            let right = self.expression(precedence(operator), depth)?;
            left = Expression {
                span: left.span.start..right.span.end,
                form: Form::Binary(operator, Box::new([left, right])),
            };
        }
        Some(left)
    }

    fn operand(&mut self, depth: usize) -> Option<Expression<'s>> {
        let token = self.next()?;
        let start = self.span.start;
        let form = match token {
            Token::Number(number) => Form::Number(number),
            Token::Boolean(boolean) => Form::Boolean(boolean),
            Token::Text(text) => Form::Text(text),
            Token::Identifier(name) if self.eat(&Token::LParen).is_some() => Form::Call(
                name,
                self.list(&Token::RParen, |parser| parser.expression(0, depth))?,
            ),
            Token::Identifier(name) => Form::Variable(name),
            Token::LParen => {
                let inner = self.expression(0, depth)?;
                self.eat(&Token::RParen)?;
                inner.form
            }
            Token::Operator("-") => Form::Negation(Box::new(self.operand(deeper(depth)?)?)),
            _ => return None,
        };
        let span = start..self.span.end;
        Some(Expression { span, form })
    }
}
