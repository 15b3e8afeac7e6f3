//! The scope of each rule: its category, its variant's name, and the language.

use lexgen_compiler::grammar::{Grammar, Rule};
use lexgen_compiler::parse::{Declaration, Move};

use super::category::{self, Hints, QUOTES};
use super::spelling::words;

/// A rule, and why its tokens may get the wrong scope.
pub type Doubt = (usize, &'static str);

pub struct Scopes {
    /// For each rule. A skip of blanks has none.
    scopes: Vec<Option<String>>,
    /// That of the catch-all variant, which any error has.
    pub of_errors: Option<String>,
    pub doubts: Vec<Doubt>,
}

impl Scopes {
    pub fn new(declaration: &Declaration, grammar: &Grammar, language: &str) -> Self {
        let scope = |category: &str, name: &[String]| {
            let parts = [category, &name.join("-"), language];
            Vec::from_iter(parts.into_iter().filter(|part| !part.is_empty())).join(".")
        };
        let quoted = quoted_modes(grammar);
        let of_rule = |rule: &Rule| {
            let variant = rule.variant.map(|variant| &declaration.variants[variant]);
            let name = rule.name.as_deref().map(split_name).unwrap_or_default();
            let hints = Hints {
                name: &name,
                is_trivia: variant
                    .is_some_and(|variant| declaration.options.trivia.contains(&variant.name)),
                is_quoted: (0..quoted.len()).all(|mode| quoted[mode] || !rule.modes.contains(mode)),
            };
            let given = declaration.rules[rule.origin].highlight.as_deref();
            let given = given.or(variant.and_then(|variant| variant.highlight.as_deref()));
            let given = given.filter(|_| rule.rejection.is_none());
            Some(scope(
                given.or_else(|| category::infer(rule, &hints))?,
                &name,
            ))
        };
        let of_errors = declaration.catch_all.map(|variant| {
            let category = declaration.variants[variant].highlight.as_deref();
            let name = split_name(grammar.catch_all.as_deref().unwrap_or_default());
            scope(category.unwrap_or("invalid.illegal"), &name)
        });
        let mut scopes = Self {
            scopes: grammar.rules.iter().map(of_rule).collect(),
            of_errors,
            doubts: Vec::new(),
        };
        for (number, rule) in grammar.rules.iter().enumerate() {
            if rule.rejection.is_some() && scopes.of_errors.is_some() {
                scopes.scopes[number] = scopes.of_errors.clone();
            } else if rule.gathers {
                scopes.follow_gathering(grammar, number);
            }
        }
        scopes
    }

    pub fn of(&self, rule: usize) -> Option<&str> {
        self.scopes[rule].as_deref()
    }

    pub fn is_in(&self, rule: usize, category: &str) -> bool {
        self.of(rule)
            .is_some_and(|scope| scope.split('.').next() == Some(category))
    }

    /// The text of a `more` has the scope of the token that ends the gathering.
    fn follow_gathering(&mut self, grammar: &Grammar, rule: usize) {
        let mut modes = next_modes(grammar, &grammar.rules[rule], None);
        let mut endings = Vec::new();
        let mut index = 0;
        while let Some(&mode) = modes.get(index) {
            index += 1;
            for (number, next) in grammar
                .rules
                .iter()
                .enumerate()
                .filter(|(_, next)| next.modes.contains(mode))
            {
                if next.gathers {
                    let mut new = next_modes(grammar, next, Some(mode));
                    new.retain(|mode| !modes.contains(mode));
                    modes.extend(new);
                } else if next.rejection.is_none() {
                    endings.push(number);
                }
            }
        }
        endings.sort_by_key(|&ending| grammar.rules[ending].mode_move.is_none());
        let Some(&ending) = endings.first() else {
            return;
        };
        self.scopes[rule] = self.scopes[ending].clone();
        if endings
            .iter()
            .any(|&other| self.of(other) != self.of(ending))
        {
            self.doubts
                .push((rule, "it begins more than one kind of token"));
        }
    }
}

/// The modes that may follow a match of `rule`, in `mode` or else in any of its own.
fn next_modes(grammar: &Grammar, rule: &Rule, mode: Option<usize>) -> Vec<usize> {
    let all = 0..grammar.modes.len();
    match (rule.mode_move, mode) {
        (Some(Move::Push(to) | Move::Switch(to) | Move::SwitchAndPush(_, to)), _) => {
            vec![to.into()]
        }
        (Some(Move::Pop), _) => all.collect(),
        (None, Some(mode)) => vec![mode],
        (None, None) => all.filter(|&mode| rule.modes.contains(mode)).collect(),
    }
}

/// For each mode, whether it is entered by a quote.
fn quoted_modes(grammar: &Grammar) -> Vec<bool> {
    let mut quoted = vec![false; grammar.modes.len()];
    for rule in &grammar.rules {
        let is_quote = |words: Vec<String>| {
            words
                .iter()
                .all(|word| word.ends_with(|one| QUOTES.contains(one)))
        };
        if let Some(Move::Push(to @ 1..) | Move::Switch(to @ 1..)) = rule.mode_move {
            quoted[usize::from(to)] |= words(&rule.pattern).is_some_and(is_quote);
        }
    }
    quoted
}

/// The words of `ElseIf`, `HTMLTag` or `KEY_WORD`, in lower case.
pub fn split_name(name: &str) -> Vec<String> {
    let letters = Vec::from_iter(name.chars());
    let mut spaced = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let follows_lower = index > 0 && !letters[index - 1].is_uppercase();
        let precedes_lower = letters
            .get(index + 1)
            .is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && (follows_lower || precedes_lower) {
            spaced.push('_');
        }
        spaced.extend(letter.to_lowercase());
    }
    spaced
        .split('_')
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}
