//! Reads an ANTLR 4 grammar into a spec.

mod automaton;
mod calls;
mod code;
mod delimiters;
mod grammar;
mod laziness;
mod parser;
mod rule;
mod sets;
mod tokens;

use automaton::Comparison;
use calls::Resolver;
use grammar::DEFAULT_MODE;
pub use grammar::Grammar;
use rule::Command;

use crate::source::Parsed;
use crate::spec::{Instead, Matcher, Move, Pattern, Rule, Spec};

/// With a lazy loop, a recursive rule's automaton at least doubles with each level.
/// These depths are tried in turn.
pub const LAZY_DEPTHS: [usize; 3] = [4, 2, 1];

const LEFT_OPEN: &str = "Left open, it is one error. ANTLR would go back to a shorter match.";

struct Translator<'a> {
    grammar: &'a Grammar,
    resolver: Resolver<'a>,
    spec: Spec,
    /// For each rule of the spec, whether its tokens are off the default channel.
    is_hidden: Vec<bool>,
}

/// A recursive rule with a lazy loop is followed to `lazy_depth`.
pub fn translate(grammar: &Grammar, lazy_depth: usize) -> Parsed<Spec> {
    let mode_name = |mode: &String| {
        if mode == DEFAULT_MODE {
            "Default".to_owned()
        } else {
            mode.clone()
        }
    };
    let mut translator = Translator {
        grammar,
        resolver: Resolver::new(grammar, lazy_depth),
        spec: Spec {
            header: grammar.header.clone(),
            modes: grammar.modes.iter().map(mode_name).collect(),
            default_modes: vec![0],
            problems: grammar.problems.clone(),
            ..Spec::default()
        },
        is_hidden: Vec::new(),
    };
    translator.add_literals()?;
    for rule in grammar.rules.values().filter(|rule| !rule.is_fragment) {
        translator.add_rule(rule)?;
    }
    for name in &grammar.declared {
        translator.spec.named_variant(name);
    }
    translator.mark_trivia();
    Ok(translator.spec)
}

impl Translator<'_> {
    /// A literal in a parser rule is a token that comes before all lexer rules, unless one of those is just that literal.
    fn add_literals(&mut self) -> Parsed {
        for (quoted, place) in &self.grammar.literals {
            if self
                .grammar
                .rules
                .values()
                .any(|rule| rule.alias.as_ref() == Some(quoted))
            {
                continue;
            }
            let values = sets::code_points(quoted).map_err(|cause| place.problem(cause))?;
            let text = String::from_iter(values.iter().copied().filter_map(char::from_u32));
            let pattern = sets::literal(&values, self.grammar.ignores_case);
            let variant = Some(self.spec.literal_variant(quoted, &text));
            self.spec.rules.push(Rule {
                variant,
                ..Rule::new(
                    place.clone(),
                    format!("`{quoted}`"),
                    Matcher::Pattern(pattern),
                )
            });
            self.is_hidden.push(false);
        }
        Ok(())
    }

    fn add_rule(&mut self, source: &rule::AntlrRule) -> Parsed {
        let mut rule = Rule::new(
            source.place.clone(),
            format!("`{}`", source.name),
            Matcher::Nothing,
        );
        rule.modes = vec![source.mode];
        rule.comments.clone_from(&source.comments);
        let spelled = |commands: &[Command]| {
            Vec::from_iter(
                commands
                    .iter()
                    .map(|command| (command.name.clone(), command.argument.clone())),
            )
        };
        let commands = &source.alternatives[0].commands;
        if source
            .alternatives
            .iter()
            .all(|other| spelled(&other.commands) == spelled(commands))
        {
            let pattern = match self.resolver.rule(&source.name, &source.place)? {
                Pattern::Name(own) if own.name == source.name && own.recursion.is_none() => {
                    own.pattern.clone()
                }
                pattern => pattern,
            };
            return self.add_alternatives(rule, &source.name, &pattern, commands);
        }
        self.resolver.problems.clone_from(&source.problems);
        for alternative in &source.alternatives {
            let pattern = self.resolver.pattern(&alternative.pattern)?;
            pattern
                .check_size()
                .map_err(|cause| source.place.problem(format!("{} {cause}", rule.label)))?;
            self.add_alternatives(rule.clone(), &source.name, &pattern, &alternative.commands)?;
            rule.comments.clear();
        }
        Ok(())
    }

    /// Adds the rules for some alternatives that have the same commands.
    fn add_alternatives(
        &mut self,
        mut rule: Rule,
        name: &str,
        pattern: &Pattern,
        commands: &[Command],
    ) -> Parsed {
        rule.problems = std::mem::take(&mut self.resolver.problems);
        let is_hidden = self.follow_commands(&mut rule, name, commands)?;
        let matchers = matchers(pattern, &mut rule);
        self.spec.rules.extend(rule.split(matchers));
        self.is_hidden.resize(self.spec.rules.len(), is_hidden);
        Ok(())
    }

    /// Sets the rule's variant and moves. Returns whether its tokens are off the default channel.
    fn follow_commands(
        &mut self,
        rule: &mut Rule,
        name: &str,
        commands: &[Command],
    ) -> Parsed<bool> {
        let mut token = Some(name);
        let mut is_hidden = false;
        for Command {
            name,
            argument,
            place,
        } in commands
        {
            let mode = || {
                let number = argument
                    .parse()
                    .ok()
                    .filter(|&number| number < self.grammar.modes.len());
                let mode = self.grammar.modes.get_index_of(argument).or(number);
                mode.ok_or_else(|| place.problem(format!("there is no mode `{argument}`")))
            };
            match (&**name, argument.is_empty()) {
                ("skip", true) => (token, rule.instead) = (None, Instead::Skip),
                ("more", true) => (token, rule.instead) = (None, Instead::More),
                ("popMode", true) => rule.moves.push(Move::Pop),
                ("pushMode", false) => rule.moves.push(Move::Push(mode()?)),
                ("mode", false) => rule.moves.push(Move::Switch(mode()?)),
                ("channel", false) => {
                    is_hidden = argument != "DEFAULT_TOKEN_CHANNEL" && argument != "0"
                }
                ("type", false)
                    if self.grammar.rules.contains_key(argument)
                        || self.grammar.declared.contains(argument) =>
                {
                    (token, rule.instead) = (Some(argument.as_str()), Instead::Skip);
                }
                ("type", false) if argument == "EOF" || argument.parse::<u32>().is_ok() => {
                    rule.problems
                        .push(place.problem(format!("`type({argument})` is not followed")));
                }
                ("type", false) => {
                    return Err(place.problem(format!("there is no token `{argument}`")));
                }
                _ => {
                    return Err(
                        place.problem(format!("`{name}` is no command, or not with this argument"))
                    );
                }
            }
        }
        rule.variant = token.map(|token| self.spec.named_variant(token));
        if token != Some(name) {
            rule.comments.push(name.to_owned());
        }
        Ok(is_hidden)
    }

    /// A variant is trivia if all its rules send it to another channel.
    fn mark_trivia(&mut self) {
        let mut is_ever_visible = vec![false; self.spec.variants.len()];
        for (rule, &is_hidden) in self.spec.rules.iter().zip(&self.is_hidden) {
            if let Some(variant) = rule.variant {
                is_ever_visible[variant] |= !is_hidden;
            }
        }
        for (rule, &is_hidden) in self.spec.rules.iter_mut().zip(&self.is_hidden) {
            match rule.variant {
                Some(variant) if is_hidden && is_ever_visible[variant] => {
                    rule.add_problem(format!(
                        "{} hides a token that another rule does not, so it is not trivia",
                        rule.label
                    ));
                }
                Some(variant) if is_hidden => self.spec.variants[variant].is_trivia = true,
                _ => {}
            }
        }
    }
}

/// What the rules for `pattern` match. Problems and remarks go to `rule`.
fn matchers(pattern: &Pattern, rule: &mut Rule) -> Vec<Matcher> {
    let label = rule.label.clone();
    let mut matchers = Vec::new();
    let mut rest = Vec::new();
    for choice in recursive_choices(pattern) {
        if !choice.has(&delimiters::is_recursive) {
            rest.push(choice.clone());
        } else if let Some(delimiters) = delimiters::recognise(choice) {
            rule.comments.push(LEFT_OPEN.to_owned());
            matchers.push(Matcher::Delimited(delimiters, choice.clone()));
        } else {
            rule.add_problem(format!(
                "{label} is recursive, and is followed only to a fixed depth"
            ));
            rest.push(choice.clone());
        }
    }
    let rest = if matchers.is_empty() {
        pattern.clone()
    } else {
        Pattern::choice(rest)
    };

    // ANTLR too stops at the end of the input before it tries a rule there.
    let empty = rest.only_empty();
    if !rule.moves.is_empty()
        && !empty.is_nothing()
        && !empty.has(&|part| *part == Pattern::EndOfInput)
    {
        let moves_on = matches!(rule.moves[..], [Move::Pop | Move::Switch(_)]);
        if moves_on && rest == Pattern::EMPTY && rule.variant.take().is_some() {
            rule.add_problem(format!(
                "{label} is an empty token, so here it only changes the mode"
            ));
        }
        if moves_on && rule.variant.is_none() {
            matchers.push(Matcher::Pattern(empty));
        } else {
            rule.add_problem(format!("{label} changes the mode on an empty match, which only a `pop` or a `switch` with no token can here"));
        }
    }
    let has_look = pattern.has(&|part| matches!(part, Pattern::Look { .. }));
    if has_look && (pattern.is_lazy() || pattern.has(&|part| matches!(part, Pattern::Name(own) if own.is_reordered || own.recursion.is_some()))) {
        rule.add_problem(format!("{label} has the predicate beside a lazy loop or recursion, so it may end elsewhere than in ANTLR"));
    }
    let is_reordered =
        |part: &Pattern| matches!(part, Pattern::Name(definition) if definition.is_reordered);
    if rest.is_lazy() && rest.has(&is_reordered) {
        rule.add_problem(format!("{label} has a lazy loop and calls a recursive rule, so it may end elsewhere than in ANTLR"));
    }
    let (patterns, comparison) = laziness::rules_for(&rest);
    match comparison {
        Comparison::Same => {}
        Comparison::DifferOn(text) => rule.add_problem(format!(
            "the lazy loops of {label} end elsewhere than in ANTLR on {text:?}"
        )),
        Comparison::TooLarge => rule.add_problem(format!(
            "the lazy loops of {label} are too large to compare with ANTLR's"
        )),
    }
    for pattern in patterns {
        match pattern.without_empty() {
            Some(pattern) if pattern.is_nothing() => {}
            Some(pattern) => matchers.push(Matcher::Pattern(pattern)),
            None => rule.add_problem(format!(
                "{label} is left out: it is too large without its empty match"
            )),
        }
    }
    if matchers.is_empty() {
        matchers.push(Matcher::Nothing);
    }
    matchers
}

/// The alternatives of `pattern`, through the definitions that only lead to a recursive one.
fn recursive_choices(pattern: &Pattern) -> Vec<&Pattern> {
    match pattern {
        Pattern::Choice(parts) => parts.iter().flat_map(recursive_choices).collect(),
        Pattern::Name(definition)
            if definition.recursion.is_none() && pattern.has(&delimiters::is_recursive) =>
        {
            recursive_choices(&definition.pattern)
        }
        _ => vec![pattern],
    }
}
