//! What the code outside the rules declares, and which of its names bear on the scanner.

use std::collections::{HashMap, HashSet};

use super::macros::Macros;
use super::tokens::{CKind, CToken, after_brackets, arguments, integer, tokens};

/// What changes the tokens if an action does it, other than `return`.
pub(super) const STEERING: [&str; 28] = [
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
    "YY_NEW_FILE",
    "yy_flush_buffer",
    "longjmp",
    "exit",
    "abort",
    "throw",
    "YY_FATAL_ERROR",
];
/// Those that need not be written as calls.
pub(super) const STEERING_WORDS: [&str; 5] =
    ["BEGIN", "REJECT", "YY_FLUSH_BUFFER", "YY_NEW_FILE", "throw"];
const ASSIGNMENTS: [&str; 9] = ["=", "+=", "-=", "*=", "/=", "|=", "&=", "++", "--"];

pub struct Function {
    pub(super) parameters: Vec<String>,
    /// With its braces, and with macros expanded.
    pub body: Vec<CToken>,
}

#[derive(Default)]
pub struct Declarations {
    pub macros: Macros,
    pub functions: HashMap<String, Vec<Function>>,
    /// The functions and macros that steer the scanner, by themselves or through others. A macro that returns is one.
    steering: HashSet<String>,
    /// The names that some code assigns to, each with the number that it is first given outside the rules.
    variables: HashMap<String, Option<i64>>,
    /// A steering function whose address is taken, so that any call may be one of it.
    pub pointed_to: Option<String>,
    /// The first members of enums that start at 0.
    zeros: HashSet<String>,
}

impl Declarations {
    /// `actions` are those of the rules.
    pub fn new<'a>(code: &str, actions: impl Iterator<Item = &'a [CToken]>) -> Self {
        let mut declarations = Self::default();
        let all = Vec::from_iter(tokens(code, 0).filter(|token| token.kind != CKind::Comment));
        let mut outside_directives = Vec::new();
        for line in all.split(|token| token.kind == CKind::Newline) {
            match line {
                [hash, define, name, rest @ ..] if hash.text == "#" && define.text == "define" => {
                    declarations.macros.add(name, rest)
                }
                [hash, ..] if hash.text == "#" => {}
                _ => outside_directives.extend_from_slice(line),
            }
        }
        declarations.add_globals(&outside_directives);
        for action in actions {
            let action = declarations.macros.expand(action.to_vec());
            for name in assigned(&action) {
                declarations.variables.entry(name.to_owned()).or_default();
            }
        }
        for name in assigned(&all) {
            if !declarations.is_constant(name, &outside_directives) {
                declarations.variables.entry(name.to_owned()).or_default();
            }
        }
        declarations.find_steering();
        let is_pointed_to = |pair: &&[CToken]| {
            let name = &pair[0].text;
            declarations.functions.contains_key(name)
                && declarations.steers(name)
                && pair[1].text != "("
        };
        let pointed_to = outside_directives.windows(2).find(is_pointed_to);
        declarations.pointed_to = pointed_to.map(|pair| pair[0].text.clone());
        declarations
    }

    /// Whether the file gives `name` its value in an enum, or as a `const`.
    fn is_constant(&self, name: &str, code: &[CToken]) -> bool {
        let has = |statement: &[CToken], words: &[&str]| {
            statement.iter().any(|token| words.contains(&&*token.text))
        };
        let mut statements = code.split(|token| token.text == ";");
        let first = statements.find(|statement| assigned(statement).any(|other| other == name));
        first.is_some_and(|statement| {
            has(statement, &["enum", "const", "constexpr"]) && !has(statement, &["*", "("])
        })
    }

    fn add_globals(&mut self, mut tokens: &[CToken]) {
        let mut is_constant = false;
        while let [name, rest @ ..] = tokens {
            tokens = rest;
            let next = rest.first().map_or("", |next| &next.text);
            match (&*name.text, next) {
                ("const" | "constexpr", _) => is_constant = true,
                (";" | "}", _) => is_constant = false,
                ("enum", _) => tokens = self.add_enum(rest),
                (_, "(") if name.kind == CKind::Name => {
                    tokens = self.add_function(name, rest);
                    is_constant = false;
                }
                (_, ";" | ",")
                    if name.kind == CKind::Name
                        && !is_constant
                        && name.text.contains(char::is_lowercase) =>
                {
                    self.variables.entry(name.text.clone()).or_insert(Some(0));
                }
                (_, "=") if name.kind == CKind::Name && !is_constant => {
                    let value = rest.get(1).filter(|_| {
                        rest.get(2)
                            .is_some_and(|end| end.text == ";" || end.text == ",")
                    });
                    self.variables.insert(
                        name.text.clone(),
                        value.and_then(|value| {
                            integer(value).or((value.text == "false").then_some(0))
                        }),
                    );
                    tokens = &rest[rest.len().min(2)..];
                }
                _ => {}
            }
        }
    }

    /// It gives the tokens after the enum.
    fn add_enum<'t>(&mut self, tokens: &'t [CToken]) -> &'t [CToken] {
        let open = tokens
            .iter()
            .take(6)
            .position(|token| token.text == "{" || token.text == ";");
        let Some((open, length)) =
            open.and_then(|open| Some((open, after_brackets(&tokens[open..])?)))
        else {
            return tokens;
        };
        for (index, member) in arguments(&tokens[open + 1..open + length - 1])
            .into_iter()
            .enumerate()
        {
            match member {
                [name] if index == 0 => self.zeros.extend([name.text.clone()]),
                [name, _, value] if integer(value) == Some(0) => {
                    self.zeros.extend([name.text.clone()]);
                }
                _ => {}
            }
        }
        &tokens[open + length..]
    }

    /// A function is a name, parentheses and braces. Between the last two may stand a word such as `const`, or the types of
    /// its parameters in the old style. It gives the tokens after the function, or after the parentheses.
    fn add_function<'t>(&mut self, name: &CToken, tokens: &'t [CToken]) -> &'t [CToken] {
        let Some(end) = after_brackets(tokens) else {
            return &[];
        };
        let rest = &tokens[end..];
        let is_between = |token: &CToken| {
            token.kind == CKind::Name || ["*", ";", ",", "[", "]"].contains(&&*token.text)
        };
        let open = rest
            .iter()
            .position(|token| !is_between(token))
            .unwrap_or(0);
        if rest.get(open).is_none_or(|open| open.text != "{") || rest[0].text == ";" {
            return rest;
        }
        let close = after_brackets(&rest[open..]).map_or(rest.len(), |length| open + length);
        let last_name = |parameter: &[CToken]| {
            let declarator = parameter
                .split(|token| token.text == "=")
                .next()
                .unwrap_or_default();
            let name = declarator.iter().rfind(|token| token.kind == CKind::Name);
            name.map(|name| name.text.clone()).unwrap_or_default()
        };
        let function = Function {
            parameters: arguments(&tokens[1..end - 1])
                .into_iter()
                .map(last_name)
                .collect(),
            body: self.macros.expand(rest[open..close].to_vec()),
        };
        self.functions
            .entry(name.text.clone())
            .or_default()
            .push(function);
        &rest[close..]
    }

    fn find_steering(&mut self) {
        loop {
            let jumps = |body: &[CToken]| {
                body.iter()
                    .any(|token| token.text == "return" || token.text == "goto")
            };
            let macros = self
                .macros
                .all()
                .filter(|(_, body)| jumps(body) || self.first_steering(body).is_some());
            let steers = |all: &[Function]| {
                all.iter()
                    .any(|function| self.first_steering(&function.body).is_some())
            };
            let functions = self.functions.iter().filter(|(_, all)| steers(all));
            let names = macros
                .map(|(name, _)| name)
                .chain(functions.map(|(name, _)| name));
            let steering = HashSet::from_iter(names.cloned());
            if steering == self.steering {
                return;
            }
            self.steering = steering;
        }
    }

    /// The first name in `tokens` that steers the scanner.
    pub fn first_steering<'a>(&self, tokens: &'a [CToken]) -> Option<&'a CToken> {
        let steers = |&index: &usize| {
            let name = &*tokens[index].text;
            let is_call = tokens.get(index + 1).is_some_and(|next| next.text == "(");
            let is_known = STEERING.contains(&name) || self.steering.contains(name);
            is_known && (is_call || STEERING_WORDS.contains(&name) || self.macros.has(name))
        };
        (0..tokens.len()).find(steers).map(|index| &tokens[index])
    }

    /// Whether the file's own function or macro of this name changes the tokens.
    pub fn steers(&self, name: &str) -> bool {
        self.steering.contains(name)
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.macros.has(name) || self.functions.contains_key(name)
    }

    pub fn is_variable(&self, name: &str) -> bool {
        self.variables.contains_key(name)
    }

    /// The number that a variable starts with, if it is declared outside the rules.
    pub fn first_value(&self, name: &str) -> Option<i64> {
        *self.variables.get(name)?
    }

    /// The number that a constant stands for, if that matters and the file gives it.
    pub fn number(&self, name: &str) -> Option<i64> {
        self.macros
            .number(name)
            .or(self.zeros.contains(name).then_some(0))
    }
}

/// The plain names that `tokens` assign to or step.
pub fn assigned(tokens: &[CToken]) -> impl Iterator<Item = &str> {
    let text = |index: Option<usize>| {
        index
            .and_then(|index| tokens.get(index))
            .map_or("", |token| &*token.text)
    };
    let is_assigned = move |&index: &usize| {
        let (before, after) = (text(index.checked_sub(1)), text(Some(index + 1)));
        let is_member = [".", "->"].contains(&before);
        tokens[index].kind == CKind::Name
            && !is_member
            && (ASSIGNMENTS.contains(&after) || ["++", "--"].contains(&before))
    };
    (0..tokens.len())
        .filter(is_assigned)
        .map(|index| &*tokens[index].text)
}
