//! Reads the little of a grammar's own code that is understood: predicates on the next character, and members that only help them.

use crate::flex::c::{self, CKind, CToken};
use crate::spec::{Class, Pattern};

/// The methods through which a lexer makes its tokens, in lower case and with no `_`.
const LEXER_METHODS: [&str; 17] = [
    "nexttoken",
    "emit",
    "emiteof",
    "emittoken",
    "popmode",
    "pushmode",
    "mode",
    "setmode",
    "skip",
    "more",
    "reset",
    "recover",
    "settype",
    "gettype",
    "setchannel",
    "getalltokens",
    "sempred",
];
/// Java's and C#'s tests of a character.
const TESTS: [(&str, &[&str]); 5] = [
    ("isletter", &[r"\p{L}"]),
    ("isdigit", &[r"\p{Nd}"]),
    ("isletterordigit", &[r"\p{L}", r"\p{Nd}"]),
    ("isuppercase", &[r"\p{Uppercase}"]),
    ("islowercase", &[r"\p{Lowercase}"]),
];
const MOST_DEPTH: usize = 30;

/// The code of `@members`.
#[derive(Default)]
pub struct Members(Vec<CToken>);

fn code_of(braces: &str) -> Vec<CToken> {
    let inside = c::tokens(&braces[1..braces.len() - 1], 0);
    inside
        .filter(|token| !matches!(token.kind, CKind::Comment | CKind::Newline))
        .collect()
}

impl Members {
    /// Adds some, and says whether they only declare fields and methods of their own.
    pub(super) fn add(&mut self, braces: &str) -> bool {
        let code = code_of(braces);
        let overrides = |index: usize| {
            let name = code[index].text.to_lowercase().replace('_', "");
            let is_method = c::starts_with(&code[index + 1..], &["("])
                || c::starts_with(&code[index + 1..], &["=", "function"]);
            let is_bare_block = name == "{"
                && (index == 0 || [";", "}", "static"].contains(&&*code[index - 1].text));
            name == "override" || is_method && LEXER_METHODS.contains(&&*name) || is_bare_block
        };
        // A function may set a field of the lexer's, but only an action would call it, and that is a problem itself.
        let is_harmless = !c::outermost(&code).any(overrides)
            && !code
                .iter()
                .any(|token| token.text == "prototype" || token.text == "def");
        self.0.extend(code);
        is_harmless
    }

    /// The assertion that a predicate stands for.
    pub(super) fn predicate(&self, braces: &str) -> Option<Pattern> {
        self.assertion(&code_of(braces), false, 0)
    }

    fn assertion(&self, code: &[CToken], is_negated: bool, depth: usize) -> Option<Pattern> {
        let split = |operators: &[&str]| {
            let index = c::outermost(code)
                .filter(|&index| operators.contains(&&*code[index].text))
                .last()?;
            Some((&code[..index], &*code[index].text, &code[index + 1..]))
        };
        let inner = |code, is_negated| self.assertion(code, is_negated, depth + 1);
        if depth > MOST_DEPTH {
            return None;
        }
        if let Some((left, operator, right)) = split(&["||"]).or_else(|| split(&["&&"])) {
            let sides = [inner(left, is_negated)?, inner(right, is_negated)?];
            return Some(if (operator == "||") == is_negated {
                Pattern::sequence(sides)
            } else {
                Pattern::choice(sides)
            });
        }
        if let Some((_, operator, right)) =
            split(&["==", "!="]).filter(|(left, ..)| is_next_character(left))
        {
            let is_negated = is_negated != (operator == "!=");
            return Some(match right {
                [only]
                    if only.kind == CKind::Character
                        && only.text.is_ascii()
                        && !only.text.contains("\\u") =>
                {
                    Pattern::ahead(
                        Pattern::letter(char::from(c::integer(only)? as u8), false),
                        is_negated,
                    )
                }
                _ if right.last()?.text == "EOF" || c::spell(right) == "-1" => {
                    Pattern::ahead(Pattern::Class(Class::any()), !is_negated)
                }
                _ => return None,
            });
        }
        let open = c::outermost(code).last()?;
        let inside = code
            .get(open + 1..code.len() - 1)
            .filter(|_| code[open].text == "(")?;
        match &code[..open] {
            [not, ..] if not.text == "!" => inner(&code[1..], !is_negated),
            [] => inner(inside, is_negated),
            [owner @ .., name]
                if inside.is_empty() && ["", "this."].contains(&&*c::spell(owner)) =>
            {
                inner(self.returned_by(&name.text)?, is_negated)
            }
            [owner, _, name]
                if ["Character", "Char", "char"].contains(&&*owner.text)
                    && is_next_character(inside) =>
            {
                let (_, properties) = TESTS
                    .iter()
                    .find(|(test, _)| name.text.eq_ignore_ascii_case(test))?;
                let properties = properties
                    .iter()
                    .map(|&property| property.to_owned())
                    .collect();
                Some(Pattern::ahead(
                    Pattern::Class(Class {
                        properties,
                        ..Class::default()
                    }),
                    is_negated,
                ))
            }
            _ => None,
        }
    }

    /// The value of a method that has no parameters and only returns.
    fn returned_by(&self, name: &str) -> Option<&[CToken]> {
        let head = [name, "(", ")", "{", "return"];
        let start = (0..self.0.len()).find(|&index| c::starts_with(&self.0[index..], &head))?;
        self.0[start + head.len()..]
            .split(|token| token.text == ";")
            .next()
    }
}

/// Whether it is `_input.LA(1)`, as some target spells that.
fn is_next_character(code: &[CToken]) -> bool {
    let text = String::from_iter(code.iter().map(|token| &*token.text))
        .to_lowercase()
        .replace("->", ".");
    let text = text
        .trim_start_matches("(char)")
        .trim_start_matches("this.")
        .trim_start_matches("self.");
    [
        "_input.la(1)",
        "inputstream.la(1)",
        "getinputstream().la(1)",
    ]
    .contains(&text)
}
