//! The toy language's parser: recursive descent, which goes on after an error at the next statement.

use lexgen::{KindSet, ParseCursor, Unexpected};

use super::tree::{Block, Expression, Form, Function, Statement, precedence};
use super::{Error, Kind, Token, fail};

/// Parsing and running recurse, so deeper nesting is refused before it overflows the stack.
const MOST_DEPTH: usize = 100;
const KEYWORDS: KindSet<Kind> = Kind::set(&[
    Kind::Let,
    Kind::Fn,
    Kind::Return,
    Kind::If,
    Kind::While,
    Kind::Print,
]);
const OPERANDS: KindSet<Kind> = Kind::set(&[
    Kind::Identifier,
    Kind::Number,
    Kind::Boolean,
    Kind::Text,
    Kind::LParen,
]);

type Parsed<T> = Result<T, Error>;

struct Parser<'s, 'a> {
    input: &'a mut ParseCursor<'s, Token<'s>>,
    errors: &'a mut Vec<Error>,
}

/// The program, or all its errors in order.
pub fn parse(source: &str) -> Result<Block<'_>, Vec<Error>> {
    let mut input = ParseCursor::new(source);
    let mut errors = Vec::new();
    let program: Result<_, Unexpected<Kind>> = input.parse(|input| {
        let errors = &mut errors;
        Ok(Parser { input, errors }.statements(None, 0))
    });
    errors.extend(input.errors().iter().map(Error::from));
    errors.sort_by_key(|error| error.span.start);
    match program {
        Ok(program) if errors.is_empty() => Ok(program),
        _ => Err(errors),
    }
}

impl<'s> Parser<'s, '_> {
    fn statements(&mut self, end: Option<Kind>, depth: usize) -> Block<'s> {
        let mut block = Vec::new();
        while self.input.peek_kind().is_some_and(|next| Some(next) != end) {
            let start = self.input.span().end;
            match self.statement(depth) {
                Ok(statement) => block.push(statement),
                Err(error) => self.recover(error, start),
            }
        }
        block
    }

    /// Goes on to the statement after the one that began at `start`.
    fn recover(&mut self, error: Error, start: usize) {
        // A lexical error leaves a gap in its statement, which needs no second report.
        let last_lexical = self.input.error_spans().last();
        if last_lexical.is_none_or(|span| span.start < start) {
            self.errors.push(error);
        }
        if self.input.span().end == start {
            self.input.next();
        }
        let mut open_braces = 0;
        while let Some(next) = self.input.peek_kind() {
            if open_braces == 0 && (KEYWORDS | Kind::RBrace).contains(next) {
                return;
            }
            self.input.next();
            open_braces += i32::from(next == Kind::LBrace) - i32::from(next == Kind::RBrace);
            if open_braces == 0 && next == Kind::Semicolon {
                return;
            }
        }
    }

    fn name(&mut self) -> Parsed<&'s str> {
        self.input.expect(Kind::Identifier)?;
        Ok(self.input.slice())
    }

    /// Items between commas, and then `end`.
    fn list<T>(&mut self, end: Kind, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.input.at(end) {
            items.push(item(self)?);
            if self.input.eat(Kind::Comma).is_none() {
                break;
            }
        }
        self.input.expect(end)?;
        Ok(items)
    }

    fn deeper(&self, depth: usize) -> Parsed<usize> {
        if depth >= MOST_DEPTH {
            return fail(
                &self.input.span(),
                format!("this nests more than {MOST_DEPTH} deep"),
            );
        }
        Ok(depth + 1)
    }

    fn block(&mut self, depth: usize) -> Parsed<Block<'s>> {
        let depth = self.deeper(depth)?;
        self.input.expect(Kind::LBrace)?;
        let block = self.statements(Some(Kind::RBrace), depth);
        self.input.expect(Kind::RBrace)?;
        Ok(block)
    }

    fn statement(&mut self, depth: usize) -> Parsed<Statement<'s>> {
        let statement = match self.input.eat(KEYWORDS) {
            Some(Token::Fn) => {
                let name = self.name()?;
                self.input.expect(Kind::LParen)?;
                let parameters = self.list(Kind::RParen, Self::name)?;
                let body = self.block(depth)?;
                return Ok(Statement::Function(name, Function { parameters, body }));
            }
            Some(Token::If) => {
                let condition = self.expression(0, depth)?;
                let then = self.block(depth)?;
                let otherwise = self.input.eat(Kind::Else).map(|_| self.block(depth));
                return Ok(Statement::If(
                    condition,
                    then,
                    otherwise.unwrap_or(Ok(Vec::new()))?,
                ));
            }
            Some(Token::While) => {
                return Ok(Statement::While(
                    self.expression(0, depth)?,
                    self.block(depth)?,
                ));
            }
            Some(Token::Print) => {
                let values = self.list(Kind::Semicolon, |parser| parser.expression(0, depth))?;
                return Ok(Statement::Print(values));
            }
            Some(Token::Let) => {
                let name = self.name()?;
                self.input.expect(Kind::Assign)?;
                Statement::Let(name, self.expression(0, depth)?)
            }
            Some(_) => Statement::Return(self.expression(0, depth)?),
            None => {
                let first = self.expression(0, depth)?;
                match first.form {
                    Form::Variable(name) if self.input.eat(Kind::Assign).is_some() => {
                        Statement::Assign(name, first.span, self.expression(0, depth)?)
                    }
                    _ => Statement::Evaluate(first),
                }
            }
        };
        self.input.expect(Kind::Semicolon)?;
        Ok(statement)
    }

    /// An expression whose operators bind more tightly than `floor`. Only `at`, `eat` and `expect` add to what an error
    /// lists, so it uses `peek` for what may merely continue an expression.
    fn expression(&mut self, floor: u8, mut depth: usize) -> Parsed<Expression<'s>> {
        let mut left = self.operand(self.deeper(depth)?)?;
        while let Some(&Token::Operator(operator)) = self.input.peek()
            && precedence(operator) > floor
        {
            self.input.next();
            depth = self.deeper(depth)?;
            let right = self.expression(precedence(operator), depth)?;
            left = Expression {
                span: left.span.start..right.span.end,
                form: Form::Binary(operator, Box::new([left, right])),
            };
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Parsed<Expression<'s>> {
        let is_negation = matches!(self.input.peek(), Some(Token::Operator("-")));
        let token = self.input.expect(if is_negation {
            Kind::Operator.into()
        } else {
            OPERANDS
        })?;
        let start = self.input.span().start;
        let form = match token {
            Token::Number(number) => Form::Number(number),
            Token::Boolean(boolean) => Form::Boolean(boolean),
            Token::Text(text) => Form::Text(text),
            Token::Identifier(name) if self.input.peek_kind() == Some(Kind::LParen) => {
                self.input.next();
                Form::Call(
                    name,
                    self.list(Kind::RParen, |parser| parser.expression(0, depth))?,
                )
            }
            Token::Identifier(name) => Form::Variable(name),
            Token::LParen => {
                let inner = self.expression(0, depth)?;
                self.input.expect(Kind::RParen)?;
                inner.form
            }
            _ => Form::Negation(Box::new(self.operand(self.deeper(depth)?)?)),
        };
        let span = start..self.input.span().end;
        Ok(Expression { span, form })
    }
}
