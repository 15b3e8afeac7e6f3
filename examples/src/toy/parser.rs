//! The toy language's parser: recursive descent, over a cursor.

use lexgen::{Cursor, Grammar, Span};

use super::{Error, Token, fail};

/// Parsing and running recurse, so deeper nesting is refused before it overflows the stack.
const MOST_DEPTH: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'s> {
    Number(i64),
    Truth(bool),
    Text(&'s str),
}

pub struct Expression<'s> {
    pub span: Span,
    pub form: Form<'s>,
}

pub enum Form<'s> {
    Constant(Value<'s>),
    Variable(&'s str),
    Call(&'s str, Vec<Expression<'s>>),
    Binary {
        operator: &'s str,
        left: Box<Expression<'s>>,
        right: Box<Expression<'s>>,
    },
}

pub type Block<'s> = Vec<Statement<'s>>;

pub struct Function<'s> {
    pub parameters: Vec<&'s str>,
    pub body: Block<'s>,
}

pub enum Statement<'s> {
    Let(&'s str, Expression<'s>),
    Assign(&'s str, Span, Expression<'s>),
    Function(&'s str, Function<'s>),
    Return(Expression<'s>),
    If {
        condition: Expression<'s>,
        then: Block<'s>,
        otherwise: Block<'s>,
    },
    While(Expression<'s>, Block<'s>),
    Print(Vec<Expression<'s>>),
    Evaluate(Expression<'s>),
}

struct Parser<'s> {
    cursor: Cursor<'s, Token<'s>>,
}

pub fn parse(source: &str) -> Result<Block<'_>, Error> {
    let mut parser = Parser {
        cursor: Cursor::new(source),
    };
    let mut program = Vec::new();
    while parser.cursor.peek().is_some() {
        program.push(parser.statement(0)?);
    }
    Ok(program)
}

impl<'s> Parser<'s> {
    /// Takes the next token if `accept` makes something of it, and otherwise says what was `wanted`.
    fn take<T>(
        &mut self,
        wanted: &str,
        accept: impl FnOnce(Token<'s>) -> Option<T>,
    ) -> Result<T, Error> {
        let previous = self.cursor.span();
        let token = match self.cursor.next() {
            Some(Ok(token)) => token,
            Some(Err(error)) => return fail(&error.span(), error.message().to_string()),
            None => {
                let message = format!("expected {wanted} after this, found the end of the file");
                return fail(&previous, message);
            }
        };
        if let Some(value) = accept(token) {
            return Ok(value);
        }
        let found = self.cursor.slice().escape_debug();
        fail(
            &self.cursor.span(),
            format!("expected {wanted}, found `{found}`"),
        )
    }

    fn expect(&mut self, wanted: Token<'s>) -> Result<(), Error> {
        let text = wanted.fixed_text().unwrap_or(wanted.name());
        self.take(&format!("`{text}`"), |token| {
            (token == wanted).then_some(())
        })
    }

    fn eat(&mut self, wanted: Token<'s>) -> bool {
        let is_next = self.cursor.peek() == Some(&Ok(wanted));
        if is_next {
            self.cursor.next();
        }
        is_next
    }

    fn name(&mut self) -> Result<&'s str, Error> {
        self.take("a name", |token| {
            if let Token::Name(name) = token {
                Some(name)
            } else {
                None
            }
        })
    }

    /// Items between commas, and then `end`.
    fn list<T>(
        &mut self,
        end: Token<'s>,
        item: impl Fn(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        while !self.eat(end) {
            items.push(item(self)?);
            if !self.eat(Token::Comma) {
                self.expect(end)?;
                break;
            }
        }
        Ok(items)
    }

    fn deeper(&self, depth: usize) -> Result<usize, Error> {
        if depth < MOST_DEPTH {
            Ok(depth + 1)
        } else {
            fail(
                &self.cursor.span(),
                format!("this nests more than {MOST_DEPTH} deep"),
            )
        }
    }

    fn block(&mut self, depth: usize) -> Result<Block<'s>, Error> {
        self.expect(Token::LBrace)?;
        let mut block = Vec::new();
        while self
            .cursor
            .peek()
            .is_some_and(|next| *next != Ok(Token::RBrace))
        {
            block.push(self.statement(self.deeper(depth)?)?);
        }
        self.expect(Token::RBrace)?;
        Ok(block)
    }

    fn statement(&mut self, depth: usize) -> Result<Statement<'s>, Error> {
        let start = self.cursor.checkpoint();
        let first = self.take("a statement", Some)?;
        let span = self.cursor.span();
        let statement = match first {
            Token::Fn => {
                let name = self.name()?;
                self.expect(Token::LParen)?;
                let parameters = self.list(Token::RParen, Self::name)?;
                let body = self.block(depth)?;
                return Ok(Statement::Function(name, Function { parameters, body }));
            }
            Token::If => {
                let condition = self.expression(0, depth)?;
                let then = self.block(depth)?;
                let otherwise = if self.eat(Token::Else) {
                    self.block(depth)?
                } else {
                    Vec::new()
                };
                return Ok(Statement::If {
                    condition,
                    then,
                    otherwise,
                });
            }
            Token::While => {
                let condition = self.expression(0, depth)?;
                let body = self.block(depth)?;
                return Ok(Statement::While(condition, body));
            }
            Token::Print => {
                let values = self.list(Token::Semicolon, |parser| parser.expression(0, depth))?;
                return Ok(Statement::Print(values));
            }
            Token::Let => {
                let name = self.name()?;
                self.expect(Token::Assign)?;
                Statement::Let(name, self.expression(0, depth)?)
            }
            Token::Return => Statement::Return(self.expression(0, depth)?),
            Token::Name(name) if self.eat(Token::Assign) => {
                Statement::Assign(name, span, self.expression(0, depth)?)
            }
            _ => {
                self.cursor.rewind(&start);
                Statement::Evaluate(self.expression(0, depth)?)
            }
        };
        self.expect(Token::Semicolon)?;
        Ok(statement)
    }

    /// An expression whose operators bind more tightly than `floor`.
    fn expression(&mut self, floor: u8, mut depth: usize) -> Result<Expression<'s>, Error> {
        let mut left = self.operand(self.deeper(depth)?)?;
        while let Some(&Ok(Token::Operator(operator))) = self.cursor.peek() {
            let binding = match operator {
                "*" | "/" | "%" => 3,
                "+" | "-" => 2,
                _ => 1,
            };
            if binding <= floor {
                break;
            }
            self.cursor.next();
            depth = self.deeper(depth)?;
            let right = self.expression(binding, depth)?;
            left = Expression {
                span: left.span.start..right.span.end,
                form: Form::Binary {
                    operator,
                    left: Box::new(left),
                    right: Box::new(right),
                },
            };
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Result<Expression<'s>, Error> {
        use Token::{LParen, Name, Number, Operator, Text, Truth};
        let begins = |token| {
            matches!(
                token,
                Number(_) | Truth(_) | Text { .. } | Name(_) | LParen | Operator("-")
            )
            .then_some(token)
        };
        let token = self.take("an expression", begins)?;
        let first = self.cursor.span();
        let form = match token {
            Number(number) => Form::Constant(Value::Number(number)),
            Truth(truth) => Form::Constant(Value::Truth(truth)),
            Text { text } => Form::Constant(Value::Text(text)),
            Name(name) if self.eat(LParen) => Form::Call(
                name,
                self.list(Token::RParen, |parser| parser.expression(0, depth))?,
            ),
            Name(name) => Form::Variable(name),
            LParen => {
                let inner = self.expression(0, depth)?;
                self.expect(Token::RParen)?;
                inner.form
            }
            _ => {
                let zero = Expression {
                    span: first.clone(),
                    form: Form::Constant(Value::Number(0)),
                };
                let operand = self.expression(3, depth)?;
                Form::Binary {
                    operator: "-",
                    left: Box::new(zero),
                    right: Box::new(operand),
                }
            }
        };
        Ok(Expression {
            span: first.start..self.cursor.span().end,
            form,
        })
    }
}
