//! Just enough of C to read a scanner's actions: tokens, macros, and which functions steer the scanner.

use std::collections::{HashMap, HashSet};

use lexgen::Lexer;

/// What changes the tokens if an action does it, other than `return`.
const STEERING: [&str; 21] = [
    "BEGIN",
    "yy_push_state",
    "yy_pop_state",
    "yyterminate",
    "REJECT",
    "yyless",
    "yymore",
    "unput",
    "yyunput",
    "input",
    "yyinput",
    "yylex",
    "yyrestart",
    "yy_set_bol",
    "yy_switch_to_buffer",
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yy_scan_string",
    "yy_scan_bytes",
    "yy_scan_buffer",
    "YY_FLUSH_BUFFER",
];
/// Those that are not written as calls.
const STEERING_WORDS: [&str; 3] = ["BEGIN", "REJECT", "YY_FLUSH_BUFFER"];
/// Macros are expanded this deep, and to this many tokens.
const MOST_DEPTH: usize = 16;
const MOST_TOKENS: usize = 10_000;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"[ \t\r\f\v]+|\\\n")]
pub(super) enum CKind {
    #[token("\n")]
    Newline,
    #[regex(r"//[^\n]*|/\*(?s:.)*?\*/")]
    Comment,
    #[regex("[A-Za-z_][A-Za-z_0-9]*")]
    Name,
    #[regex("[0-9][A-Za-z_0-9]*")]
    Number,
    #[regex(r"'([^'\\\n]|\\.)+'")]
    Character,
    #[regex(r#""([^"\\\n]|\\(?s:.))*""#)]
    String,
    #[regex(r"::|->|##|[=!<>]=|%\{|%\}")]
    #[regex("(?s:.)", priority = 0)]
    Mark,
}

#[derive(Clone, Debug)]
pub(super) struct CToken {
    pub(super) kind: CKind,
    pub(super) text: String,
    /// Where it is in the text that was read. A macro's tokens are where the macro is used.
    pub(super) offset: usize,
    pub(super) follows_space: bool,
}

/// The tokens of `text` from `start` on.
pub(super) fn tokens(text: &str, start: usize) -> impl Iterator<Item = CToken> {
    let mut lexer = CKind::lexer(text);
    lexer.seek(start).expect("code starts at a character");
    lexer.spanned().map(|(kind, span)| CToken {
        kind: kind.unwrap_or(CKind::Mark),
        follows_space: text[..span.start].ends_with(char::is_whitespace),
        offset: span.start,
        text: text[span].to_owned(),
    })
}

pub(super) fn spell(tokens: &[CToken]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.follows_space && !text.is_empty() {
            text.push(' ');
        }
        text += &token.text;
    }
    text
}

/// The index just after the bracket that closes the one with which `tokens` start.
pub(super) fn after_brackets(tokens: &[CToken]) -> Option<usize> {
    let mut depth = 0usize;
    for (index, token) in tokens.iter().enumerate() {
        match &*token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.checked_sub(1)?,
            _ => {}
        }
        if depth == 0 {
            return (index > 0).then_some(index + 1);
        }
    }
    None
}

/// The parts between the commas that are in no brackets.
pub(super) fn arguments(mut tokens: &[CToken]) -> Vec<&[CToken]> {
    let mut arguments = Vec::new();
    let mut end = 0;
    while end < tokens.len() {
        if tokens[end].text == "," {
            arguments.push(&tokens[..end]);
            tokens = &tokens[end + 1..];
            end = 0;
        } else {
            end += after_brackets(&tokens[end..]).unwrap_or(1);
        }
    }
    arguments.push(tokens);
    arguments
}

struct Macro {
    parameters: Option<Vec<String>>,
    body: Vec<CToken>,
}

/// What the code outside the rules declares.
#[derive(Default)]
pub(super) struct Declarations {
    macros: HashMap<String, Vec<Macro>>,
    functions: HashMap<String, Vec<CToken>>,
    /// The functions and macros that steer the scanner, by themselves or through others.
    steering: HashSet<String>,
    /// The macros that return.
    returning: HashSet<String>,
}

impl Declarations {
    pub(super) fn new(code: &str) -> Self {
        let mut declarations = Self::default();
        let all = Vec::from_iter(tokens(code, 0).filter(|token| token.kind != CKind::Comment));
        let mut outside_directives = Vec::new();
        for line in all.split(|token| token.kind == CKind::Newline) {
            match line {
                [hash, define, name, rest @ ..] if hash.text == "#" && define.text == "define" => {
                    declarations.add_macro(name, rest)
                }
                [hash, ..] if hash.text == "#" => {}
                _ => outside_directives.extend_from_slice(line),
            }
        }
        declarations.add_functions(&outside_directives);
        declarations.find_steering();
        declarations
    }

    fn add_macro(&mut self, name: &CToken, mut body: &[CToken]) {
        let mut parameters = None;
        if body
            .first()
            .is_some_and(|first| first.text == "(" && !first.follows_space)
            && let Some(end) = after_brackets(body)
        {
            parameters = Some(
                arguments(&body[1..end - 1])
                    .into_iter()
                    .map(spell)
                    .collect(),
            );
            body = &body[end..];
        }
        let body = body.to_vec();
        self.macros
            .entry(name.text.clone())
            .or_default()
            .push(Macro { parameters, body });
    }

    /// A function is a name, parentheses and braces. Between the last two may stand a word such as `const`.
    fn add_functions(&mut self, mut tokens: &[CToken]) {
        while let [name, rest @ ..] = tokens {
            tokens = rest;
            if name.kind != CKind::Name || rest.first().is_none_or(|next| next.text != "(") {
                continue;
            }
            tokens = &rest[after_brackets(rest).unwrap_or(rest.len())..];
            let words = tokens
                .iter()
                .position(|token| token.kind != CKind::Name)
                .unwrap_or(0);
            if tokens.get(words).is_some_and(|next| next.text == "{") {
                let end =
                    after_brackets(&tokens[words..]).map_or(tokens.len(), |length| words + length);
                self.functions
                    .entry(name.text.clone())
                    .or_default()
                    .extend_from_slice(&tokens[..end]);
                tokens = &tokens[end..];
            }
        }
    }

    fn find_steering(&mut self) {
        for _ in 0..MOST_DEPTH {
            let macros = self
                .macros
                .iter()
                .flat_map(|(name, all)| all.iter().map(move |one| (name, &one.body)));
            let mut steering = HashSet::new();
            let mut returning = HashSet::new();
            for (name, body) in macros.clone().chain(&self.functions) {
                if self.first_steering(body).is_some() {
                    steering.insert(name.clone());
                }
            }
            for (name, body) in macros {
                if body.iter().any(|token| self.returns(token)) {
                    returning.insert(name.clone());
                }
            }
            if steering == self.steering && returning == self.returning {
                return;
            }
            self.steering = steering;
            self.returning = returning;
        }
    }

    /// The first name in `tokens` that steers the scanner.
    pub(super) fn first_steering<'a>(&self, tokens: &'a [CToken]) -> Option<&'a CToken> {
        let steers = |&index: &usize| {
            let name = &*tokens[index].text;
            let is_call = tokens.get(index + 1).is_some_and(|next| next.text == "(");
            let is_known = STEERING.contains(&name) || self.steering.contains(name);
            is_known
                && (is_call || STEERING_WORDS.contains(&name) || self.macros.contains_key(name))
        };
        (0..tokens.len()).find(steers).map(|index| &tokens[index])
    }

    pub(super) fn returns(&self, token: &CToken) -> bool {
        ["return", "goto"].contains(&&*token.text) || self.returning.contains(&token.text)
    }

    /// Whether the file's own macro of this name changes the tokens.
    pub(super) fn has_controlling_macro(&self, name: &str) -> bool {
        self.macros.contains_key(name)
            && (self.steering.contains(name) || self.returning.contains(name))
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.macros.contains_key(name) || self.functions.contains_key(name)
    }

    /// Expands the macros that change the tokens, and those with arguments that follow a `return`. One that is defined
    /// twice stays as it is.
    pub(super) fn expand(&self, mut tokens: Vec<CToken>) -> Vec<CToken> {
        for _ in 0..MOST_DEPTH {
            let mut expanded: Vec<CToken> = Vec::new();
            let mut rest = &tokens[..];
            while let [first, after @ ..] = rest {
                let is_returned = expanded.last().is_some_and(|last| last.text == "return");
                match self
                    .expansion(first, after, is_returned)
                    .filter(|_| expanded.len() < MOST_TOKENS)
                {
                    Some((body, used)) => {
                        expanded.extend(body);
                        rest = &after[used..];
                    }
                    None => {
                        expanded.push(first.clone());
                        rest = after;
                    }
                }
            }
            tokens = expanded;
        }
        tokens
    }

    /// What a macro stands for, and how many of the tokens after its name are its arguments.
    fn expansion(
        &self,
        name: &CToken,
        after: &[CToken],
        is_returned: bool,
    ) -> Option<(Vec<CToken>, usize)> {
        let [Macro { parameters, body }] = &self.macros.get(&name.text)?[..] else {
            return None;
        };
        let is_wanted =
            self.has_controlling_macro(&name.text) || is_returned && parameters.is_some();
        if !is_wanted || STEERING.contains(&&*name.text) {
            return None;
        }
        let mut values = HashMap::new();
        let mut used = 0;
        if let Some(parameters) = parameters {
            used = after_brackets(after).filter(|_| after[0].text == "(")?;
            values.extend(parameters.iter().zip(arguments(&after[1..used - 1])));
        }
        let mut expanded: Vec<CToken> = Vec::new();
        for token in body {
            let value = values
                .get(&token.text)
                .copied()
                .unwrap_or(std::slice::from_ref(token));
            for (index, part) in value
                .iter()
                .enumerate()
                .take(MOST_TOKENS.saturating_sub(expanded.len()))
            {
                let follows_space = if index == 0 {
                    token.follows_space
                } else {
                    part.follows_space
                };
                if expanded.pop_if(|last| last.text == "##").is_some()
                    && let Some(last) = expanded
                        .last_mut()
                        .filter(|last| last.text.len() < MOST_TOKENS)
                {
                    last.text += &part.text;
                } else {
                    expanded.push(CToken {
                        offset: name.offset,
                        follows_space,
                        ..part.clone()
                    });
                }
            }
        }
        Some((expanded, used))
    }
}
