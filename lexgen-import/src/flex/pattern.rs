//! Reads flex's patterns.

use std::collections::HashMap;

use indexmap::IndexMap;
use lexgen::{Lexer, Span};

use super::class;
use crate::source::Parsed;
use crate::spec::{Class, Definition, Matcher, Pattern};
use crate::{File, Problem};

const MOST_NESTING: usize = 100;
/// The most tokens in a pattern, with the definitions that flex pastes in as text.
const MOST_TOKENS: usize = 100_000;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(utf8 = false)]
enum PatternToken {
    #[regex(br#""([^"\\\n]|\\.)*""#)]
    Quoted,
    #[regex(br"\[(\^\]|\]|\^[^\]\n\\]|\^?\\.|[^\]\n\\^]|\^?\[:\^?[A-Za-z]+:\])([^\]\n\\]|\\.|\[:\^?[A-Za-z]+:\])*\]")]
    Class,
    #[regex(r"\{[A-Za-z_][A-Za-z_0-9-]*\}")]
    Name,
    #[regex(r"\{[0-9]+(,[0-9]*)?\}")]
    Count,
    #[regex(r"\(|\(\?[isx]*(-[isx]*)?:")]
    Open,
    #[regex(br"\(\?#[^)]*\)")]
    Comment,
    #[regex(br"\\([0-7]{1,3}|x[0-9A-Fa-f]{1,2}|.)")]
    Escape,
    #[regex(r"[ \t\n]")]
    Space,
    #[regex(r"[)|*+?./^$]|\{[-+]\}")]
    Operator,
    #[regex(br#"[^"\[{\\]"#, priority = 0)]
    Byte,
}

/// The byte that follows a backslash, and how many bytes spell it.
pub(super) fn escape(bytes: &[u8]) -> (u8, usize) {
    let number = |skipped: usize, most: usize, radix: u32| {
        let digits = bytes[skipped..]
            .iter()
            .take(most)
            .map_while(|&byte| char::from(byte).to_digit(radix));
        let (value, length) = digits.fold((0, 0), |(value, length), digit| {
            (value * radix + digit, length + 1)
        });
        (value as u8, skipped + length)
    };
    match bytes {
        [b'0'..=b'7', ..] => number(0, 3, 8),
        [b'x', digit, ..] if digit.is_ascii_hexdigit() => number(1, 2, 16),
        [letter, ..] => match b"abtnvfr".iter().position(|known| known == letter) {
            Some(index) => (0x07 + index as u8, 1),
            None => (*letter, 1),
        },
        [] => (b'\\', 0),
    }
}

/// A line of the definitions section. Its pattern is read only if a rule uses it.
pub(super) struct Named {
    pub(super) text: Span,
    pub(super) comments: Vec<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Flags {
    ignores_case: bool,
    dot_matches_all: bool,
    ignores_space: bool,
}

pub(super) struct Patterns<'a> {
    file: &'a File,
    named: &'a IndexMap<&'a str, Named>,
    default_flags: Flags,
    /// A definition takes the flags of the place where it is used.
    resolved: HashMap<(&'a str, Flags), Pattern>,
    /// What is left of the pattern that is being read. The next token is last.
    tokens: Vec<(PatternToken, Span)>,
    /// Where that pattern ends.
    end: usize,
}

/// The tokens of the pattern at `start`, up to white space that `(?x:…)` does not hide.
fn tokens(file: &File, start: usize, end: usize) -> Parsed<Vec<(PatternToken, Span)>> {
    let text = &file.text().as_bytes()[..end];
    let mut lexer = PatternToken::lexer(text);
    lexer.seek(start).expect("the pattern is in the file");
    let mut tokens = Vec::new();
    let mut ignores_space = vec![false];
    while let Some(token) = lexer.next() {
        let is_free = ignores_space.last() == Some(&true);
        match (&token, lexer.slice()) {
            (Ok(PatternToken::Space), _) if !is_free => break,
            (Ok(PatternToken::Space | PatternToken::Comment), _) => continue,
            (Ok(PatternToken::Operator), b"/")
                if is_free && lexer.remainder().starts_with(b"*") =>
            {
                let length = lexer.remainder()[1..]
                    .windows(2)
                    .position(|pair| pair == b"*/");
                lexer.bump(length.map_or(lexer.remainder().len(), |length| length + 3));
                continue;
            }
            (Ok(PatternToken::Open), opener) => ignores_space.push(
                Flags {
                    ignores_space: is_free,
                    ..Flags::default()
                }
                .within(opener)
                .ignores_space,
            ),
            (Ok(PatternToken::Operator), b")") if ignores_space.len() > 1 => {
                ignores_space.pop();
            }
            (Ok(_), _) => {}
            (Err(_), text) => {
                let cause = match text[0] {
                    b'"' => "this text has no closing quote on its line",
                    b'[' => "this class has no `]` on its line",
                    b'{' => "a `{` must start a name or a count, such as `{digit}` or `{1,3}`",
                    _ => "a pattern cannot end in a backslash",
                };
                return Err(file.problem(lexer.span().start, cause));
            }
        }
        tokens.extend(token.map(|token| (token, lexer.span())));
    }
    Ok(tokens)
}

impl Flags {
    /// The flags inside a group that starts so.
    fn within(mut self, opener: &[u8]) -> Self {
        let mut value = true;
        for byte in opener {
            match byte {
                b'-' => value = false,
                b'i' => self.ignores_case = value,
                b's' => self.dot_matches_all = value,
                b'x' => self.ignores_space = value,
                _ => {}
            }
        }
        self
    }
}

impl<'a> Patterns<'a> {
    pub(super) fn new(
        file: &'a File,
        named: &'a IndexMap<&'a str, Named>,
        ignores_case: bool,
    ) -> Self {
        let default_flags = Flags {
            ignores_case,
            ..Flags::default()
        };
        Self {
            file,
            named,
            default_flags,
            resolved: HashMap::new(),
            tokens: Vec::new(),
            end: 0,
        }
    }

    /// The pattern of the rule at `start`, and where it ends.
    pub(super) fn rule(&mut self, start: usize) -> Parsed<(Matcher, usize)> {
        let own = tokens(self.file, start, self.file.text().len())?;
        let end = own.last().map_or(start, |last| last.1.end);
        self.begin(own, end)?;
        let mut line_start = Pattern::EMPTY;
        if self.eat(b"^") {
            line_start = Pattern::LineStart;
        }
        let ends_line = self
            .tokens
            .first()
            .is_some_and(|last| self.text(&last.1) == b"$");
        if ends_line {
            self.tokens.remove(0);
        }
        let head = Pattern::sequence([line_start, self.choice(self.default_flags, 0)?]);
        let mut context = ends_line.then(|| Pattern::letter('\n', false));
        if context.is_none() && self.eat(b"/") {
            context = Some(self.choice(self.default_flags, 0)?);
        }
        self.finish()?;
        for pattern in context.iter().chain([&head]) {
            pattern
                .check_size()
                .map_err(|cause| self.file.problem(start, format!("this pattern {cause}")))?;
        }
        let matcher = match context {
            Some(context) => Matcher::Followed(head, context),
            None => Matcher::Pattern(head),
        };
        Ok((matcher, end))
    }

    /// flex puts a definition in parentheses, unless it starts with `^` or ends with `$`, or ends a trailing context.
    /// Those are pasted in here.
    fn begin(&mut self, mut pending: Vec<(PatternToken, Span)>, end: usize) -> Parsed {
        let has_context = pending.iter().any(|token| self.text(&token.1) == b"/");
        self.end = end;
        self.tokens.clear();
        let mut pasted = 0;
        while let Some((token, span)) = pending.pop() {
            if token == PatternToken::Name {
                let (_, Named { text, .. }) = self.named(&span)?;
                let is_anchored = matches!(self.text(text), [b'^', ..] | [.., b'$']);
                let inside = || self.definition_tokens(text);
                let ends_context = has_context && self.tokens.is_empty();
                if is_anchored
                    || ends_context && inside()?.iter().any(|token| self.text(&token.1) == b"|")
                {
                    pending.extend(inside()?);
                    pasted += text.len();
                    if pasted > MOST_TOKENS {
                        return Err(self
                            .file
                            .problem(span.start, "this definition refers to itself"));
                    }
                    continue;
                }
            }
            self.tokens.push((token, span));
        }
        Ok(())
    }

    fn definition_tokens(&self, text: &Span) -> Parsed<Vec<(PatternToken, Span)>> {
        let tokens = tokens(self.file, text.start, text.end)?;
        let end = tokens.last().map_or(text.start, |last| last.1.end);
        if end < text.end && !self.text(&(end..text.end)).starts_with(b"(?#") {
            return Err(self.file.problem(
                end,
                "a definition cannot have white space outside quotes and brackets",
            ));
        }
        Ok(tokens)
    }

    fn finish(&self) -> Parsed {
        match self.peek() {
            b"" => Ok(()),
            b")" => Err(self.problem("this `)` closes nothing")),
            _ => Err(self.problem(
                "a rule can have one trailing context, outside parentheses and definitions",
            )),
        }
    }

    fn text(&self, span: &Span) -> &'a [u8] {
        &self.file.text().as_bytes()[span.clone()]
    }

    fn peek(&self) -> &'a [u8] {
        self.tokens.last().map_or(b"", |next| self.text(&next.1))
    }

    fn eat(&mut self, text: &[u8]) -> bool {
        let is_next = self.peek() == text;
        if is_next {
            self.tokens.pop();
        }
        is_next
    }

    fn problem(&self, message: &str) -> Problem {
        self.file.problem(
            self.tokens.last().map_or(self.end, |next| next.1.start),
            message,
        )
    }

    fn named(&self, reference: &Span) -> Parsed<(&'a str, &'a Named)> {
        let name = &self.file.text()[reference.start + 1..reference.end - 1];
        let found = self.named.get(name).map(|named| (name, named));
        found.ok_or_else(|| {
            self.file
                .problem(reference.start, format!("`{name}` is not defined"))
        })
    }

    fn choice(&mut self, flags: Flags, depth: usize) -> Parsed<Pattern> {
        if depth > MOST_NESTING {
            return Err(self.problem(
                "groups and definitions nest too deeply, or a definition refers to itself",
            ));
        }
        let mut choices = Vec::new();
        while choices.is_empty() || self.eat(b"|") {
            let mut parts = vec![self.repeated(flags, depth)?];
            while !matches!(self.peek(), b"" | b"|" | b")" | b"/") {
                parts.push(self.repeated(flags, depth)?);
            }
            choices.push(Pattern::sequence(parts));
        }
        Ok(Pattern::choice(choices))
    }

    fn repeated(&mut self, flags: Flags, depth: usize) -> Parsed<Pattern> {
        let mut pattern = self.atom(flags, depth)?;
        for _ in 0..MOST_NESTING {
            let (min, max) = match self.peek() {
                b"*" => (0, None),
                b"+" => (1, None),
                b"?" => (0, Some(1)),
                [b'{', inside @ .., b'}'] if inside[0].is_ascii_digit() => count(inside)
                    .ok_or_else(|| self.problem("this count is too large, or runs backwards"))?,
                _ => break,
            };
            self.tokens.pop();
            pattern = pattern.repeat(min, max, false);
        }
        Ok(pattern)
    }

    fn atom(&mut self, flags: Flags, depth: usize) -> Parsed<Pattern> {
        let letter = |byte: u8| Pattern::letter(byte.into(), flags.ignores_case);
        let text = self.peek();
        let is_operand = !matches!(
            text,
            b"" | b")" | b"|" | b"*" | b"+" | b"?" | b"/" | b"{-}" | b"{+}"
        );
        let Some((token, span)) = self
            .tokens
            .pop_if(|next| is_operand && next.0 != PatternToken::Count)
        else {
            return Err(self.problem("expected a character, a class or a group"));
        };
        Ok(match token {
            PatternToken::Quoted => {
                Pattern::sequence(unescape(&text[1..text.len() - 1]).into_iter().map(letter))
            }
            PatternToken::Escape => letter(escape(&text[1..]).0),
            PatternToken::Class => Pattern::class(self.class(&span, flags)?),
            PatternToken::Name => self.definition(&span, flags, depth)?,
            PatternToken::Open => {
                let inside = self.choice(flags.within(text), depth + 1)?;
                if !self.eat(b")") {
                    self.finish()?;
                    return Err(self.file.problem(span.start, "this `(` is never closed"));
                }
                inside
            }
            _ if text == b"." && flags.dot_matches_all => Pattern::Class(Class::any()),
            _ if text == b"." => Pattern::Class(Class::of(&[('\n', '\n')]).negated()),
            _ => letter(text[0]),
        })
    }

    /// A class, with the operations that follow it.
    fn class(&mut self, span: &Span, flags: Flags) -> Parsed<Class> {
        let file = self.file;
        let read = |span: &Span| {
            let text = &file.text().as_bytes()[span.clone()];
            class::read(text, flags.ignores_case).map_err(|cause| file.problem(span.start, cause))
        };
        let mut class = read(span)?;
        while let operator @ (b"{-}" | b"{+}") = self.peek() {
            self.tokens.pop();
            let Some((_, span)) = self.tokens.pop_if(|next| next.0 == PatternToken::Class) else {
                return Err(self.problem("expected a class in brackets"));
            };
            let operation = if operator == b"{-}" {
                class::difference
            } else {
                class::union
            };
            class = operation(&class, &read(&span)?);
        }
        Ok(class)
    }

    fn definition(&mut self, reference: &Span, flags: Flags, depth: usize) -> Parsed<Pattern> {
        let (name, named) = self.named(reference)?;
        if let Some(pattern) = self.resolved.get(&(name, flags)) {
            return Ok(pattern.clone());
        }
        let outer_tokens = std::mem::take(&mut self.tokens);
        let outer_end = self.end;
        self.begin(self.definition_tokens(&named.text)?, named.text.end)?;
        let pattern = self.choice(flags, depth + 1)?;
        self.finish()?;
        self.tokens = outer_tokens;
        self.end = outer_end;

        let place = self.file.place(named.text.start);
        pattern
            .check_size()
            .map_err(|cause| place.problem(format!("`{name}` {cause}")))?;
        let pattern = Pattern::name(Definition::new(name, &place, &named.comments, pattern));
        self.resolved.insert((name, flags), pattern.clone());
        Ok(pattern)
    }
}

fn unescape(mut rest: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    while !rest.is_empty() {
        bytes.push(class::take_byte(&mut rest));
    }
    bytes
}

fn count(inside: &[u8]) -> Option<(u32, Option<u32>)> {
    let inside = std::str::from_utf8(inside).ok()?;
    let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
    let min = min.parse().ok()?;
    if max.is_empty() {
        return Some((min, None));
    }
    let max = max.parse().ok()?;
    (min <= max).then_some((min, Some(max)))
}
