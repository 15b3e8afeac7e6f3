//! A recursive-descent parser of Lua 5.4.

use lexgen_peers::lua::{comment, long_string};

use super::source::{Id, Language, NONE, Parser, Source, tokens};

tokens! {
    [
        #[lexer(skip r"[ \t\n\v\f\r]+|^#![^\r\n]*")]
        #[lexer(skip(r"--\[(?<level>=*)\[", until = "]{level}]"))]
        #[lexer(skip r"--(\[=*)?|--([^\[\r\n]|\[=*[^=\[\r\n])[^\r\n]*")]
    ] [
        #[logos(skip r"[ \t\n\v\f\r]+")]
        #[logos(skip(r"#![^\r\n]*", allow_greedy = true))]
        #[logos(skip("--", comment))]
    ]
    And = "and" Break = "break" Do = "do" Else = "else" ElseIf = "elseif" End = "end" False = "false" For = "for"
    Function = "function" Goto = "goto" If = "if" In = "in" Local = "local" Nil = "nil" Not = "not" Or = "or"
    Repeat = "repeat" Return = "return" Then = "then" True = "true" Until = "until" While = "while"
    Plus = "+" Minus = "-" Star = "*" Slash = "/" Floor = "//" Percent = "%" Caret = "^" Hash = "#" Ampersand = "&"
    Tilde = "~" Bar = "|" Left = "<<" Right = ">>" Equal = "==" Unequal = "~=" AtMost = "<=" AtLeast = ">=" Less = "<"
    Greater = ">" Assign = "=" LParen = "(" RParen = ")" LBrace = "{" RBrace = "}" LBracket = "[" RBracket = "]"
    Label = "::" Semicolon = ";" Colon = ":" Comma = "," Dot = "." Concat = ".." Ellipsis = "...";

    Name(&'s str) as Text [#[regex("[A-Za-z_][A-Za-z0-9_]*")]] [#[regex("[A-Za-z_][A-Za-z0-9_]*")]]
    Number(f64) as Number [
        #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|0[xX][[:xdigit:]]+", value = number)]
    ] [
        #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|0[xX][[:xdigit:]]+", |lexer| number(lexer.slice()))]
    ]
    Text(&'s str) as Text [
        #[regex(r#""([^"\\\r\n]|\\(?s:.))*"|'([^'\\\r\n]|\\(?s:.))*'"#)]
        #[regex(r"\[(?<level>=*)\[", until = "]{level}]")]
    ] [
        #[regex(r#""([^"\\\r\n]|\\(?s:.))*"|'([^'\\\r\n]|\\(?s:.))*'"#)]
        #[regex(r"\[=*\[", long_string)]
    ]
}

fn number(text: &str) -> Option<f64> {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => Some(u64::from_str_radix(&text[2..], 16).ok()? as f64),
        _ => text.parse().ok(),
    }
}

pub struct Lua;

impl<'s> Language<'s> for Lua {
    type Kind = Kind;
    type Ours = Ours<'s>;
    type Theirs = Theirs<'s>;

    fn file<S: Source<'s, Kind>>(parser: &mut Parser<'s, '_, S>) -> Option<Id> {
        parser.block()
    }
}

const UNARY: u8 = 12;

/// How tightly a binary operator holds its left operand, and its right.
fn binding(kind: Kind) -> Option<(u8, u8)> {
    use Kind::*;
    Some(match kind {
        Or => (1, 1),
        And => (2, 2),
        Less | Greater | AtMost | AtLeast | Unequal | Equal => (3, 3),
        Bar => (4, 4),
        Tilde => (5, 5),
        Ampersand => (6, 6),
        Left | Right => (7, 7),
        Concat => (9, 8),
        Plus | Minus => (10, 10),
        Star | Slash | Floor | Percent => (11, 11),
        Caret => (14, 13),
        _ => return None,
    })
}

impl<'s, S: Source<'s, Kind>> Parser<'s, '_, S> {
    fn name(&mut self) -> Option<Id> {
        let name = self.tokens.eat(Kind::Name)?;
        Some(self.leaf(name))
    }

    /// One or more items, with commas between them.
    #[inline(always)]
    fn list(&mut self, item: impl Fn(&mut Self) -> Option<Id>) -> Option<Id> {
        let mut list = item(self)?;
        while self.tokens.eat(Kind::Comma).is_some() {
            let next = item(self)?;
            list = self.branch(&"list", list, next);
        }
        Some(list)
    }

    fn expressions(&mut self) -> Option<Id> {
        self.list(|parser| parser.expression(0))
    }

    fn is_at_end_of_block(&mut self) -> bool {
        matches!(
            self.tokens.peek(),
            None | Some(Kind::End | Kind::Else | Kind::ElseIf | Kind::Until)
        )
    }

    fn block(&mut self) -> Option<Id> {
        let mut block = NONE;
        while !self.is_at_end_of_block() {
            let statement = self.statement()?;
            block = self.branch(&"block", block, statement);
        }
        Some(block)
    }

    fn block_until(&mut self, closer: Kind) -> Option<Id> {
        let block = self.block()?;
        self.tokens.eat(closer)?;
        Some(block)
    }

    fn statement(&mut self) -> Option<Id> {
        let kind = self.tokens.peek()?;
        if matches!(kind, Kind::Name | Kind::LParen) {
            let targets = self.list(Self::suffixed)?;
            return self.assignment(&"assign", targets);
        }
        self.tokens.take();
        let (label, left, right) = match kind {
            Kind::Semicolon | Kind::Break => (&"empty", NONE, NONE),
            Kind::Goto => (&"goto", self.name()?, NONE),
            Kind::Label => (
                &"label",
                self.name()?,
                self.tokens.eat(Kind::Label).map(|_| NONE)?,
            ),
            Kind::Do => (&"do", self.block_until(Kind::End)?, NONE),
            Kind::While => (&"while", self.expression(0)?, self.loop_body()?),
            Kind::Repeat => (
                &"repeat",
                self.block_until(Kind::Until)?,
                self.expression(0)?,
            ),
            Kind::If => return self.conditional(),
            Kind::For => (&"for", self.loop_head()?, self.loop_body()?),
            Kind::Function => (&"function", self.function_name()?, self.function()?),
            Kind::Local if self.tokens.eat(Kind::Function).is_some() => {
                (&"function", self.name()?, self.function()?)
            }
            Kind::Local => {
                let names = self.list(Self::local)?;
                return self.assignment(&"local", names);
            }
            Kind::Return
                if self.is_at_end_of_block() || self.tokens.peek() == Some(Kind::Semicolon) =>
            {
                (&"return", NONE, NONE)
            }
            Kind::Return => (&"return", self.expressions()?, NONE),
            _ => return None,
        };
        Some(self.branch(label, left, right))
    }

    fn assignment(&mut self, label: &'static &'static str, targets: Id) -> Option<Id> {
        if self.tokens.eat(Kind::Assign).is_none() {
            return Some(targets);
        }
        let values = self.expressions()?;
        Some(self.branch(label, targets, values))
    }

    fn local(&mut self) -> Option<Id> {
        let name = self.name()?;
        if self.tokens.eat(Kind::Less).is_some() {
            self.name()?;
            self.tokens.eat(Kind::Greater)?;
        }
        Some(name)
    }

    fn conditional(&mut self) -> Option<Id> {
        let condition = self.expression(0)?;
        self.tokens.eat(Kind::Then)?;
        let block = self.block()?;
        let arm = self.branch(&"then", condition, block);
        let otherwise = if self.tokens.eat(Kind::ElseIf).is_some() {
            self.conditional()?
        } else {
            self.tokens.eat(Kind::Else);
            self.block_until(Kind::End)?
        };
        Some(self.branch(&"if", arm, otherwise))
    }

    fn loop_head(&mut self) -> Option<Id> {
        let names = self.list(Self::name)?;
        if self.tokens.eat(Kind::In).is_none() {
            self.tokens.eat(Kind::Assign)?;
        }
        let values = self.expressions()?;
        Some(self.branch(&"in", names, values))
    }

    fn loop_body(&mut self) -> Option<Id> {
        self.tokens.eat(Kind::Do)?;
        self.block_until(Kind::End)
    }

    fn function_name(&mut self) -> Option<Id> {
        let mut path = self.name()?;
        while matches!(self.tokens.peek(), Some(Kind::Dot | Kind::Colon)) {
            self.tokens.take();
            let name = self.name()?;
            path = self.branch(&"field", path, name);
        }
        Some(path)
    }

    fn function(&mut self) -> Option<Id> {
        self.tokens.eat(Kind::LParen)?;
        let mut parameters = NONE;
        if self.tokens.eat(Kind::RParen).is_none() {
            parameters = self.list(|parser| match parser.tokens.eat(Kind::Ellipsis) {
                Some(_) => Some(NONE),
                None => parser.name(),
            })?;
            self.tokens.eat(Kind::RParen)?;
        }
        let body = self.block_until(Kind::End)?;
        Some(self.branch(&"closure", parameters, body))
    }

    fn expression(&mut self, limit: u8) -> Option<Id> {
        let mut left = self.operand()?;
        while let Some((_, right)) = self
            .tokens
            .peek()
            .and_then(binding)
            .filter(|binding| binding.0 > limit)
        {
            self.tokens.take();
            let right = self.expression(right)?;
            left = self.branch(&"binary", left, right);
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Id> {
        match self.tokens.peek()? {
            Kind::Not | Kind::Minus | Kind::Hash | Kind::Tilde => {
                self.tokens.take();
                let operand = self.expression(UNARY)?;
                Some(self.branch(&"unary", operand, NONE))
            }
            Kind::Number | Kind::Text | Kind::Nil | Kind::True | Kind::False | Kind::Ellipsis => {
                let literal = self.tokens.take()?;
                Some(self.leaf(literal))
            }
            Kind::Function => {
                self.tokens.take();
                self.function()
            }
            Kind::LBrace => self.table(),
            _ => self.suffixed(),
        }
    }

    /// An expression between the next token and `closer`.
    fn enclosed(&mut self, closer: Kind) -> Option<Id> {
        self.tokens.take();
        let inside = self.expression(0)?;
        self.tokens.eat(closer)?;
        Some(inside)
    }

    fn suffixed(&mut self) -> Option<Id> {
        let mut base = match self.tokens.peek()? {
            Kind::LParen => self.enclosed(Kind::RParen)?,
            _ => self.name()?,
        };
        loop {
            let (label, suffix) = match self.tokens.peek() {
                Some(Kind::Dot | Kind::Colon) => {
                    self.tokens.take();
                    (&"field", self.name()?)
                }
                Some(Kind::LBracket) => (&"index", self.enclosed(Kind::RBracket)?),
                Some(Kind::LParen) => (&"call", self.arguments()?),
                Some(Kind::Text | Kind::LBrace) => (&"call", self.operand()?),
                _ => return Some(base),
            };
            base = self.branch(label, base, suffix);
        }
    }

    fn arguments(&mut self) -> Option<Id> {
        self.tokens.take();
        if self.tokens.eat(Kind::RParen).is_some() {
            return Some(NONE);
        }
        let arguments = self.expressions()?;
        self.tokens.eat(Kind::RParen)?;
        Some(arguments)
    }

    fn table(&mut self) -> Option<Id> {
        self.tokens.take();
        let mut fields = NONE;
        while self.tokens.eat(Kind::RBrace).is_none() {
            let mut field = match self.tokens.peek()? {
                Kind::LBracket => self.enclosed(Kind::RBracket)?,
                _ => self.expression(0)?,
            };
            if self.tokens.eat(Kind::Assign).is_some() {
                let value = self.expression(0)?;
                field = self.branch(&"pair", field, value);
            }
            fields = self.branch(&"table", fields, field);
            if self.tokens.peek()? != Kind::RBrace && self.tokens.eat(Kind::Comma).is_none() {
                self.tokens.eat(Kind::Semicolon)?;
            }
        }
        Some(fields)
    }
}
