//! A parser of TOML. It keeps a number or a date as the words that it is made of.

use super::source::{Id, Language, NONE, Parser, Source, tokens};

tokens! {
    [#[lexer(skip r"[ \t\r]+|#[^\n]*")]] [#[logos(skip(r"[ \t\r]+|#[^\n]*", allow_greedy = true))]]
    Newline = "\n" Equals = "=" Dot = "." Comma = "," LBracket = "[" RBracket = "]" LBrace = "{" RBrace = "}";

    Word(&'s str) as Text [#[regex("[-+:_A-Za-z0-9]+")]] [#[regex("[-+:_A-Za-z0-9]+")]]
    Text(&'s str) as Text [
        #[regex(r#""([^"\\\n]|\\.)*"|'[^'\n]*'"#)]
        #[regex(r#""""("{0,2}([^"\\]|\\(?s:.)))*"{3,5}|'{3}('{0,2}[^'])*'{3,5}"#)]
    ] [
        #[regex(r#""([^"\\\n]|\\.)*"|'[^'\n]*'"#)]
        #[regex(r#""""("{0,2}([^"\\]|\\(?s:.)))*"{3,5}|'{3}('{0,2}[^'])*'{3,5}"#)]
    ]
}

pub struct Toml;

impl<'s> Language<'s> for Toml {
    type Kind = Kind;
    type Ours = Ours<'s>;
    type Theirs = Theirs<'s>;

    fn file<S: Source<'s, Kind>>(parser: &mut Parser<'s, '_, S>) -> Option<Id> {
        let mut lines = NONE;
        while let Some(kind) = parser.peek_past_newlines() {
            let line = if kind == Kind::LBracket {
                parser.header()?
            } else {
                parser.pair()?
            };
            lines = parser.branch(&"file", lines, line);
        }
        Some(lines)
    }
}

impl<'s, S: Source<'s, Kind>> Parser<'s, '_, S> {
    fn peek_past_newlines(&mut self) -> Option<Kind> {
        while self.tokens.eat(Kind::Newline).is_some() {}
        self.tokens.peek()
    }

    fn header(&mut self) -> Option<Id> {
        self.tokens.take();
        let inside = match self.tokens.peek()? {
            Kind::LBracket => self.header()?,
            _ => self.dotted()?,
        };
        self.tokens.eat(Kind::RBracket)?;
        Some(self.branch(&"header", inside, NONE))
    }

    fn dotted(&mut self) -> Option<Id> {
        if !matches!(self.tokens.peek()?, Kind::Word | Kind::Text) {
            return None;
        }
        let first = self.tokens.take()?;
        let first = self.leaf(first);
        if self.tokens.eat(Kind::Dot).is_none() {
            return Some(first);
        }
        let rest = self.dotted()?;
        Some(self.branch(&"dotted", first, rest))
    }

    fn pair(&mut self) -> Option<Id> {
        let key = self.dotted()?;
        self.tokens.eat(Kind::Equals)?;
        let value = self.value()?;
        Some(self.branch(&"pair", key, value))
    }

    fn value(&mut self) -> Option<Id> {
        match self.tokens.peek()? {
            Kind::LBracket => self.items(Kind::RBracket, Self::value),
            Kind::LBrace => self.items(Kind::RBrace, Self::pair),
            _ => self.dotted(),
        }
    }

    #[inline(always)]
    fn items(&mut self, closer: Kind, item: impl Fn(&mut Self) -> Option<Id>) -> Option<Id> {
        self.tokens.take();
        let mut items = NONE;
        while self.peek_past_newlines()? != closer {
            let next = item(self)?;
            items = self.branch(&"items", items, next);
            if self.peek_past_newlines()? != closer {
                self.tokens.eat(Kind::Comma)?;
            }
        }
        self.tokens.take();
        Some(items)
    }
}
