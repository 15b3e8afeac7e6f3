//! JSON. No parser says what is wrong with bad input, so all three return the same type.

use std::borrow::Cow;
use std::iter::Peekable;

use lexgen::{ParseCursor, decode};
use logos::Logos;

use super::{unescape, unquote};
use crate::handwritten::json as by_hand;

#[derive(Debug, PartialEq)]
pub enum Json<'s> {
    Null,
    Boolean(bool),
    Number(f64),
    Text(Cow<'s, str>),
    Array(Vec<Json<'s>>),
    Object(Vec<(Cow<'s, str>, Json<'s>)>),
}

#[rustfmt::skip]
#[derive(lexgen::Lexer)]
#[lexer(kinds = Kind, skip r"[ \t\n\r]+")]
enum Token<'s> {
    #[regex(r#""([^"\\\x00-\x1F]|\\[^\x00-\x1F])*""#, value = decode::string)] Text(Cow<'s, str>),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", value = decode::float)] Number(f64),
    #[token("true")] True,
    #[token("false")] False,
    #[token("null")] Null,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token("[")] LBracket,
    #[token("]")] RBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
}

pub fn with_lexgen(source: &str) -> Option<Json<'_>> {
    let mut input = ParseCursor::new(source);
    let value = value(&mut input)?;
    input.expect_end().ok().map(|()| value)
}

fn value<'s>(input: &mut ParseCursor<'s, Token<'s>>) -> Option<Json<'s>> {
    use Kind::{False, LBrace, LBracket, Null, Number, Text, True};
    Some(
        match input.eat(Text | Number | True | False | Null | LBrace | LBracket)? {
            Token::Text(text) => Json::Text(text),
            Token::Number(number) => Json::Number(number),
            Token::True => Json::Boolean(true),
            Token::False => Json::Boolean(false),
            Token::LBracket => {
                let mut items = Vec::new();
                while input.eat(Kind::RBracket).is_none() {
                    if !items.is_empty() {
                        input.eat(Kind::Comma)?;
                    }
                    items.push(value(input)?);
                }
                Json::Array(items)
            }
            Token::LBrace => {
                let mut members = Vec::new();
                while input.eat(Kind::RBrace).is_none() {
                    if !members.is_empty() {
                        input.eat(Kind::Comma)?;
                    }
                    let Token::Text(key) = input.eat(Text)? else {
                        return None;
                    };
                    input.eat(Kind::Colon)?;
                    members.push((key, value(input)?));
                }
                Json::Object(members)
            }
            _ => Json::Null,
        },
    )
}

#[rustfmt::skip]
#[derive(Logos)]
#[logos(skip r"[ \t\n\r]+")]
enum Peer<'s> {
    #[regex(r#""([^"\\\x00-\x1F]|\\[^\x00-\x1F])*""#, |lexer| unquote(lexer.slice()))] Text(Cow<'s, str>),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lexer| lexer.slice().parse().ok())] Number(f64),
    #[token("true")] True,
    #[token("false")] False,
    #[token("null")] Null,
    #[token("{")] LBrace,
    #[token("}")] RBrace,
    #[token("[")] LBracket,
    #[token("]")] RBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
}

pub fn with_logos(source: &str) -> Option<Json<'_>> {
    with_peekable(Peer::lexer(source))
}

pub fn by_hand(source: &str) -> Option<Json<'_>> {
    let mut pos = 0;
    with_peekable(std::iter::from_fn(|| {
        let start = by_hand::skip_space(source.as_bytes(), pos);
        let first = *source.as_bytes().get(start)?;
        pos = start + 1;
        Some(token_by_hand(source, first, &mut pos).ok_or(()))
    }))
}

/// `pos` is after the `first` byte.
#[inline]
fn token_by_hand<'s>(source: &'s str, first: u8, pos: &mut usize) -> Option<Peer<'s>> {
    let bytes = source.as_bytes();
    let start = *pos - 1;
    let mut word = |text: &[u8], token| {
        *pos = start + text.len();
        bytes[start..].starts_with(text).then_some(token)
    };
    match first {
        b't' => word(b"true", Peer::True),
        b'f' => word(b"false", Peer::False),
        b'n' => word(b"null", Peer::Null),
        b'{' => Some(Peer::LBrace),
        b'}' => Some(Peer::RBrace),
        b'[' => Some(Peer::LBracket),
        b']' => Some(Peer::RBracket),
        b':' => Some(Peer::Colon),
        b',' => Some(Peer::Comma),
        b'"' => {
            let mut has_escape = false;
            loop {
                *pos = by_hand::next_special(bytes, *pos) + 1;
                match bytes.get(*pos - 1)? {
                    b'"' => break,
                    b'\\' if *pos < bytes.len() => *pos += 1,
                    _ => return None,
                }
                has_escape = true;
            }
            let inside = &source[start + 1..*pos - 1];
            let text = if has_escape {
                unescape(inside)?.into()
            } else {
                inside.into()
            };
            Some(Peer::Text(text))
        }
        _ => {
            *pos += usize::from(first == b'-');
            bytes.get(*pos - 1).filter(|digit| digit.is_ascii_digit())?;
            by_hand::number(bytes, pos);
            source[start..*pos].parse().ok().map(Peer::Number)
        }
    }
}

fn with_peekable<'s>(tokens: impl Iterator<Item = Result<Peer<'s>, ()>>) -> Option<Json<'s>> {
    let mut tokens = tokens.peekable();
    let value = peer_value(&mut tokens)?;
    tokens.next().is_none().then_some(value)
}

fn peer_value<'s>(
    tokens: &mut Peekable<impl Iterator<Item = Result<Peer<'s>, ()>>>,
) -> Option<Json<'s>> {
    Some(match tokens.next()?.ok()? {
        Peer::Text(text) => Json::Text(text),
        Peer::Number(number) => Json::Number(number),
        Peer::True => Json::Boolean(true),
        Peer::False => Json::Boolean(false),
        Peer::Null => Json::Null,
        Peer::LBracket => {
            let mut items = Vec::new();
            while !matches!(tokens.peek()?, Ok(Peer::RBracket)) {
                if !items.is_empty() && !matches!(tokens.next()?, Ok(Peer::Comma)) {
                    return None;
                }
                items.push(peer_value(tokens)?);
            }
            tokens.next();
            Json::Array(items)
        }
        Peer::LBrace => {
            let mut members = Vec::new();
            while !matches!(tokens.peek()?, Ok(Peer::RBrace)) {
                if !members.is_empty() && !matches!(tokens.next()?, Ok(Peer::Comma)) {
                    return None;
                }
                let (Ok(Peer::Text(key)), Ok(Peer::Colon)) = (tokens.next()?, tokens.next()?)
                else {
                    return None;
                };
                members.push((key, peer_value(tokens)?));
            }
            tokens.next();
            Json::Object(members)
        }
        _ => return None,
    })
}
