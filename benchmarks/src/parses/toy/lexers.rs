//! The toy language's tokens by logos, and by hand.

use std::borrow::Cow;

use lexgen::Span;
use logos::Logos;

use crate::handwritten::{skip, table};
use crate::parses::unquote;

#[rustfmt::skip]
#[derive(Logos, PartialEq)]
#[logos(skip r"\s+")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
#[logos(skip(r"/\*", nested_comment))]
pub enum Token<'s> {
    #[regex(r"[_\pL][_\pL0-9]*")] Identifier(&'s str),
    #[regex(r"[0-9][_\pL0-9]*", |lexer| number(lexer.slice()))] Number(i64),
    #[token("true", |_| true)] #[token("false", |_| false)] Boolean(bool),
    #[regex(r#""([^"\\\r\n]|\\.)*""#, |lexer| unquote(lexer.slice()))] Text(Cow<'s, str>),
    #[token("let")] Let,
    #[token("fn")] Fn,
    #[token("return")] Return,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("while")] While,
    #[token("print")] Print,
    #[regex("[-+*/%<>]|[<>=!]=")] Operator(&'s str),
    #[token("=")] Assign,
    #[token(",")] Comma,
    #[token("(")] LParen,
    #[token(")")] RParen,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token(";")] Semicolon,
}

#[inline]
fn number(text: &str) -> Option<i64> {
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    let text = text.replace('_', "");
    match text.strip_prefix("0x") {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

fn nested_comment<'s>(lexer: &mut logos::Lexer<'s, Token<'s>>) -> Result<(), ()> {
    lexer.bump(rest_of_comment(lexer.remainder().as_bytes()).ok_or(())?);
    Ok(())
}

fn rest_of_comment(bytes: &[u8]) -> Option<usize> {
    let mut depth = 1;
    let mut pos = 0;
    while depth > 0 {
        pos += memchr::memchr2(b'*', b'/', &bytes[pos..])?;
        let change = match bytes[pos..] {
            [b'/', b'*', ..] => 1,
            [b'*', b'/', ..] => -1,
            _ => 0,
        };
        depth += change;
        pos += if change == 0 { 1 } else { 2 };
    }
    Some(pos)
}

const SPACE: [bool; 256] = table(&[(b'\t', b'\r'), (b' ', b' ')]);
const WORD: [bool; 256] = table(&[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);

/// Outside strings and comments it takes only ASCII.
pub struct ByHand<'s> {
    pub source: &'s str,
    pub pos: usize,
}

impl<'s> ByHand<'s> {
    #[inline]
    fn token(&mut self, start: usize) -> Option<Token<'s>> {
        let bytes = self.source.as_bytes();
        self.pos = start + 1;
        Some(match bytes[start..] {
            [b'0'..=b'9', ..] => Token::Number(number(self.word(start))?),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => match self.word(start) {
                "let" => Token::Let,
                "fn" => Token::Fn,
                "return" => Token::Return,
                "if" => Token::If,
                "else" => Token::Else,
                "while" => Token::While,
                "print" => Token::Print,
                "true" => Token::Boolean(true),
                "false" => Token::Boolean(false),
                name => Token::Identifier(name),
            },
            [b'"', ..] => {
                loop {
                    self.pos += memchr::memchr3(b'"', b'\\', b'\n', bytes.get(self.pos..)?)? + 1;
                    match bytes[self.pos - 1] {
                        b'"' => break,
                        b'\\' => self.pos += 1,
                        _ => return None,
                    }
                }
                Token::Text(unquote(&self.source[start..self.pos])?)
            }
            [b'<' | b'>' | b'=' | b'!', b'=', ..] => {
                self.pos += 1;
                Token::Operator(&self.source[start..self.pos])
            }
            [b'-' | b'+' | b'*' | b'/' | b'%' | b'<' | b'>', ..] => {
                Token::Operator(&self.source[start..self.pos])
            }
            [b'=', ..] => Token::Assign,
            [b',', ..] => Token::Comma,
            [b'(', ..] => Token::LParen,
            [b')', ..] => Token::RParen,
            [b'{', ..] => Token::LBrace,
            [b'}', ..] => Token::RBrace,
            [b';', ..] => Token::Semicolon,
            _ => return None,
        })
    }

    #[inline]
    fn word(&mut self, start: usize) -> &'s str {
        self.pos = skip(self.source.as_bytes(), self.pos, &WORD);
        &self.source[start..self.pos]
    }
}

impl<'s> Iterator for ByHand<'s> {
    type Item = (Result<Token<'s>, ()>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.source.as_bytes();
        loop {
            let start = skip(bytes, self.pos, &SPACE);
            let comment_len = match bytes.get(start..)? {
                [] => return None,
                [b'/', b'/', rest @ ..] => memchr::memchr(b'\n', rest).or(Some(rest.len())),
                [b'/', b'*', rest @ ..] => rest_of_comment(rest),
                _ => return Some((self.token(start).ok_or(()), start..self.pos)),
            };
            self.pos = start + 2 + comment_len.unwrap_or(0);
            if comment_len.is_none() {
                return Some((Err(()), start..self.pos));
            }
        }
    }
}
