//! Writes the patterns of all modes as a TextMate grammar.
//!
//! A mode is the inside of a rule with `begin` and `end`. A push begins one, and the new mode's pops end it. A switch
//! begins one too, which a switch back ends.

use lexgen_compiler::grammar::{Extension, Rule};
use lexgen_compiler::parse::Move;
use serde_json::{Map, Value, json};

use super::automaton::Automaton;
use super::mode::{Entry, Mode, Pattern};
use super::regex::Regex;
use super::scopes::{Doubt, Scopes, split_name};
use super::{closers, context};

pub struct Writer<'a> {
    pub automaton: &'a Automaton<'a>,
    pub scopes: &'a Scopes,
    pub modes: &'a [Mode],
    pub repository: Map<String, Value>,
    pub doubts: Vec<Doubt>,
}

impl Writer<'_> {
    /// The patterns at the top level. Those of the modes go to the repository.
    pub fn patterns(&mut self) -> Vec<Value> {
        let mut patterns = self.unmatched_pops(0);
        let is_push = |pattern| {
            matches!(
                self.move_of(pattern),
                Some(Move::Push(_) | Move::SwitchAndPush(..))
            )
        };
        if let [only] = self.modes
            && !only.moves.iter().any(is_push)
        {
            patterns.extend(self.of_mode(0));
            return patterns;
        }
        for mode in 0..self.modes.len() {
            let own = self.of_mode(mode);
            self.repository
                .insert(self.key(mode), json!({ "patterns": own }));
        }
        patterns.push(self.include(0));
        patterns
    }

    fn key(&self, mode: usize) -> String {
        let name = split_name(&self.automaton.grammar.modes[mode]).join("-");
        format!("mode-{mode}-{name}")
    }

    fn include(&self, mode: usize) -> Value {
        json!({ "include": format!("#{}", self.key(mode)) })
    }

    fn move_of(&self, pattern: &Pattern) -> Option<Move<u8>> {
        let rule = &self.automaton.grammar.rules[pattern.rule];
        rule.mode_move.filter(|_| !rule.has_closer())
    }

    /// A pop with nothing pushed is an error.
    fn unmatched_pops(&self, mode: usize) -> Vec<Value> {
        let pops = self.modes[mode]
            .moves
            .iter()
            .filter(|pattern| self.move_of(pattern) == Some(Move::Pop));
        let taking = pops.filter(|pattern| !pattern.regex.can_be_empty());
        taking
            .map(|pattern| matching(self.scopes.of_errors.as_deref(), &pattern.regex))
            .collect()
    }

    fn of_mode(&mut self, mode: usize) -> Vec<Value> {
        let Mode { moves, entries, .. } = &self.modes[mode];
        let mut patterns = Vec::new();
        for pattern in moves {
            patterns.extend(self.moving(mode, pattern));
        }
        for entry in entries {
            patterns.extend(match entry {
                Entry::Rule(pattern) => Some(self.token(pattern)),
                Entry::Region { rule, begin, end } => Some(self.spanning(*rule, begin, end)),
                Entry::Group { patterns, error } => self.group(patterns, error),
            });
        }
        let has_strays = self.automaton.grammar.rules.iter().any(Rule::is_stray);
        if let (Some(scope), false) = (&self.scopes.of_errors, has_strays) {
            patterns.push(matching(Some(scope), &Regex::any_character()));
        }
        patterns
    }

    fn token(&mut self, Pattern { rule, regex }: &Pattern) -> Value {
        match &self.automaton.grammar.rules[*rule].extension {
            Some(Extension::Until(until)) => {
                let end = closers::end(self.automaton, *rule, until, &mut self.doubts);
                self.spanning(*rule, regex, &end)
            }
            Some(Extension::Nested { open, close }) => self.nested(*rule, regex, [open, close]),
            _ => matching(self.scopes.of(*rule), regex),
        }
    }

    fn spanning(&self, rule: usize, begin: &Regex, end: &Regex) -> Value {
        named(
            self.scopes.of(rule),
            json!({ "begin": text(begin), "end": text(end) }),
        )
    }

    fn nested(&mut self, rule: usize, begin: &Regex, delimiters: [&Vec<u8>; 2]) -> Value {
        let [open, close] = delimiters.map(|delimiter| String::from_utf8_lossy(delimiter));
        if [&open, &close].iter().any(|delimiter| {
            delimiter.trim_end_matches('\n').contains('\n') || delimiter.ends_with("\n\n")
        }) {
            self.doubts.push((rule, "its delimiters span lines"));
        }
        let key = format!("nested-{rule}");
        let level = |begin: &Regex| {
            let mut level = json!({
                "begin": text(begin),
                "end": text(&Regex::text(&close)),
                "patterns": [{ "include": format!("#{key}") }],
            });
            // Where both delimiters fit, the longer counts.
            if open.len() > close.len() && open.starts_with(&*close) {
                level["applyEndPatternLast"] = true.into();
            }
            level
        };
        self.repository
            .insert(key.clone(), level(&Regex::text(&open)));
        named(self.scopes.of(rule), level(begin))
    }

    fn group(&self, patterns: &[Pattern], error: &Regex) -> Option<Value> {
        let error_scope = self.scopes.of_errors.as_deref();
        let mut branches = Vec::from_iter(
            patterns
                .iter()
                .map(|pattern| (self.scopes.of(pattern.rule), pattern.regex.clone())),
        );
        branches.extend((*error != Regex::NEVER).then(|| (error_scope, error.clone())));
        match &branches[..] {
            [] => None,
            [(scope, regex)] => Some(matching(*scope, regex)),
            _ => {
                let (regex, captures) = with_captures(branches);
                Some(json!({ "match": text(&regex), "captures": captures }))
            }
        }
    }

    fn moving(&mut self, mode: usize, pattern: &Pattern) -> Option<Value> {
        let rule = pattern.rule;
        let (to, switched_from) = match self.move_of(pattern) {
            Some(Move::Pop) => return None,
            Some(Move::Push(to)) => (to, None),
            Some(Move::SwitchAndPush(back, to)) => {
                if usize::from(back) != mode {
                    self.doubts.push((rule, "it both switches and pushes"));
                }
                (to, None)
            }
            Some(Move::Switch(to)) if usize::from(to) != mode => (to, Some(mode as u8)),
            Some(Move::Switch(_)) => {
                return (!pattern.regex.can_be_empty()).then(|| self.token(pattern));
            }
            None => {
                self.doubts.push((rule, "it makes a move after its closer"));
                return Some(self.token(pattern));
            }
        };
        if pattern.regex.can_be_empty() {
            self.doubts.push((rule, "it enters a mode with no text"));
        }
        let (end, captures) = self.way_out(to.into(), switched_from);
        let mut region = json!({ "begin": text(&pattern.regex) });
        if let Some(scope) = self.scopes.of(rule) {
            region["beginCaptures"] = json!({ "0": { "name": scope } });
        }
        region["end"] = text(&end).into();
        region["endCaptures"] = captures;
        region["patterns"] = json!([self.include(to.into())]);
        Some(region)
    }

    /// The `end` of a mode, with its captures.
    fn way_out(&mut self, mode: usize, switched_from: Option<u8>) -> (Regex, Value) {
        let mut branches = Vec::new();
        for pattern in &self.modes[mode].moves {
            let own = self.move_of(pattern);
            if own == Some(Move::Pop) && switched_from.is_some() {
                self.doubts.push((pattern.rule, "it pops after a switch"));
            }
            if own == Some(Move::Pop) || own == switched_from.map(Move::Switch) && own.is_some() {
                branches.push((self.scopes.of(pattern.rule), pattern.regex.clone()));
            }
        }
        // TextMate ends one rule at a time. So a pop in a mode that was switched to must end this one too, by its text.
        let grammar = self.automaton.grammar;
        let later = self.switched_to(mode);
        let is_later_pop = |rule: &&Rule| {
            rule.mode_move == Some(Move::Pop)
                && later.iter().any(|&other| rule.modes.contains(other))
        };
        let pops = Vec::from_iter(grammar.rules.iter().filter(is_later_pop));
        let after_pop = Regex::sequence([
            Regex::verbatim(r"(?!\G)"),
            context::just_after(&pops, &[], ""),
        ]);
        if after_pop != Regex::NEVER {
            branches.insert(0, (None, after_pop));
        }
        with_captures(branches)
    }

    /// The other modes that switches lead to from `mode`.
    fn switched_to(&self, mode: usize) -> Vec<usize> {
        let mut reached = vec![mode];
        let mut index = 0;
        while let Some(&from) = reached.get(index) {
            index += 1;
            for pattern in &self.modes[from].moves {
                if let Some(Move::Switch(to)) = self.move_of(pattern)
                    && !reached.contains(&to.into())
                {
                    reached.push(to.into());
                }
            }
        }
        reached.split_off(1)
    }
}

fn named(scope: Option<&str>, mut rule: Value) -> Value {
    if let (Some(scope), Some(fields)) = (scope, rule.as_object_mut()) {
        fields.shift_insert(0, "name".to_owned(), scope.into());
    }
    rule
}

fn matching(scope: Option<&str>, regex: &Regex) -> Value {
    named(scope, json!({ "match": text(regex) }))
}

/// One pattern for all the branches, in which each that has a scope is a group.
fn with_captures(branches: Vec<(Option<&str>, Regex)>) -> (Regex, Value) {
    let mut captures = Map::new();
    let mut regexes = Vec::new();
    for (scope, regex) in branches {
        let Some(scope) = scope else {
            regexes.push(regex);
            continue;
        };
        captures.insert((captures.len() + 1).to_string(), json!({ "name": scope }));
        regexes.push(regex.captured());
    }
    (Regex::choice(regexes), captures.into())
}

/// The engine takes any backslash before a digit for a repeat of a group, and before a `G` for an anchor, even if it is
/// escaped. The anchor would turn off its cache of searches.
fn text(regex: &Regex) -> String {
    let written = regex.to_string();
    let mut pieces = written.split(r"\\");
    let mut text = String::from_iter(pieces.next());
    for piece in pieces {
        let misleads = piece.starts_with(|next: char| next.is_ascii_digit() || next == 'G');
        text += if misleads { r"\x{5C}" } else { r"\\" };
        text += piece;
    }
    text
}
