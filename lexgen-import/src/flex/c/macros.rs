//! A file's own macros.

use std::collections::HashMap;

use super::tokens::{CKind, CToken, after_brackets, arguments, integer, spell};

/// Macros are expanded this deep, and to this many tokens.
const MOST_DEPTH: usize = 16;
const MOST_TOKENS: usize = 10_000;

struct Macro {
    parameters: Option<Vec<String>>,
    body: Vec<CToken>,
}

#[derive(Default)]
pub struct Macros(HashMap<String, Vec<Macro>>);

impl Macros {
    pub fn add(&mut self, name: &CToken, mut body: &[CToken]) {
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
        self.0
            .entry(name.text.clone())
            .or_default()
            .push(Macro { parameters, body });
    }

    /// The name and the body of each definition.
    pub fn all(&self) -> impl Iterator<Item = (&String, &[CToken])> {
        self.0
            .iter()
            .flat_map(|(name, all)| all.iter().map(move |one| (name, &one.body[..])))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// The value of a macro that is only a number.
    pub fn number(&self, name: &str) -> Option<i64> {
        match &self.0.get(name)?[..] {
            [
                Macro {
                    parameters: None,
                    body,
                },
            ] if body.len() == 1 && body[0].kind == CKind::Number => integer(&body[0]),
            _ => None,
        }
    }

    /// A macro stays as it is if it is defined twice, or is only a number, since it may then be a token's name.
    pub fn expand(&self, mut tokens: Vec<CToken>) -> Vec<CToken> {
        for _ in 0..MOST_DEPTH {
            let mut expanded: Vec<CToken> = Vec::new();
            let mut rest = &tokens[..];
            let mut has_changed = false;
            while let [first, after @ ..] = rest {
                match self
                    .expansion(first, after)
                    .filter(|_| expanded.len() < MOST_TOKENS)
                {
                    Some((body, used)) => {
                        expanded.extend(body);
                        rest = &after[used..];
                        has_changed = true;
                    }
                    None => {
                        expanded.push(first.clone());
                        rest = after;
                    }
                }
            }
            tokens = expanded;
            if !has_changed {
                break;
            }
        }
        tokens
    }

    /// What a macro stands for, and how many of the tokens after its name are its arguments.
    fn expansion(&self, name: &CToken, after: &[CToken]) -> Option<(Vec<CToken>, usize)> {
        let [Macro { parameters, body }] = &self.0.get(&name.text)?[..] else {
            return None;
        };
        if self.number(&name.text).is_some() || body.iter().any(|token| token.text == name.text) {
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
