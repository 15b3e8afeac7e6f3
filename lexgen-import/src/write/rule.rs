//! Writes one rule as an attribute, or as an option of the enum's.

use super::Writer;
use super::literal::{self, Within};
use crate::spec::{DEFAULT_PRIORITY, Delimiters, Instead, Matcher, Move, Pattern, Rule};

impl Writer<'_> {
    pub(super) fn rule(&mut self, index: usize, indent: &str) {
        let rule = &self.spec.rules[index];
        self.comments(&rule.comments, indent);
        self.problems(&rule.problems, indent);
        for note in &rule.notes {
            self.comments(
                &[format!("NOTE (line {}): {}", note.place.line, note.message)],
                indent,
            );
        }
        let ignores_case = self.cases.of_rule[index];
        let Some((kind, mut arguments)) = self.matcher(rule, ignores_case) else {
            if let Matcher::End = rule.matcher {
                self.end(rule, indent);
            }
            return;
        };
        if let (Instead::Reject(message), None) = (&rule.instead, rule.variant) {
            arguments.insert(1, format!("{message:?}"));
        }
        arguments.extend(self.rule_options(rule, ignores_case));
        if let Some(dialect) = &rule.dialect
            && let Some(flag) = self.spec.flags.get(&dialect.condition)
        {
            let option = if dialect.applies_if != flag.is_on_if {
                "unless"
            } else {
                "when"
            };
            arguments.push(format!("{option} = {}", flag.name));
        }
        let list = arguments.join(", ");
        let line = match (rule.variant, &rule.instead, kind) {
            (Some(_), ..) => format!("#[{kind}({list})]"),
            (_, Instead::Reject(_), _) => format!("reject({list}),"),
            (_, Instead::More, _) => format!("more({list}),"),
            (.., "nested") => format!("skip_nested({list}),"),
            _ if arguments.len() == 1 => format!("skip {list},"),
            _ => format!("skip({list}),"),
        };
        self.lines.push(format!("{indent}{line}"));
        self.rules.push((self.lines.len(), index));
    }

    fn end(&mut self, rule: &Rule, indent: &str) {
        let mut modes = String::new();
        if rule.modes.len() < self.modes.len() {
            modes = format!(", mode = {}", self.mode_list(&rule.modes));
        }
        let line = match (&rule.instead, rule.variant) {
            (Instead::Reject(message), None) => format!("{indent}reject(end, {message:?}{modes}),"),
            _ => format!("{indent}#[lexer(end{modes})]"),
        };
        self.lines.push(line);
    }

    /// The attribute's name, and the arguments that say what it matches.
    fn matcher(&self, rule: &Rule, ignores_case: bool) -> Option<(&'static str, Vec<String>)> {
        let text = |text: &str| literal::text(text, self.spec.is_bytes);
        let balanced = |opener: &Pattern, open: &str, close: &str| {
            let opener = self.spell(ignores_case, |speller| {
                speller.pattern(opener, Within::Choice)
            });
            (
                "regex",
                vec![
                    opener,
                    format!("until_balanced({}, {})", text(open), text(close)),
                ],
            )
        };
        let regex = match &rule.matcher {
            Matcher::End | Matcher::Nothing => return None,
            Matcher::Pattern(pattern) => {
                if let Some(fixed) = spelled_text(pattern).filter(|_| rule.variant.is_some()) {
                    return Some(("token", vec![text(&fixed)]));
                }
                self.spell(ignores_case, |speller| {
                    speller.pattern(pattern, Within::Choice)
                })
            }
            Matcher::Followed(pattern, context) => self.spell(ignores_case, |speller| {
                speller.pattern(pattern, Within::Sequence);
                speller.text += "(?=";
                speller.pattern(context, Within::Choice);
                speller.text += ")";
            }),
            Matcher::Until(opener, closer) => {
                let [opener, closer] = [opener, closer].map(|pattern| {
                    self.spell(ignores_case, |speller| {
                        speller.pattern(pattern, Within::Choice)
                    })
                });
                return Some(("regex", vec![opener, format!("until_match = {closer}")]));
            }
            Matcher::Delimited(
                Delimiters::Balanced {
                    opener,
                    open,
                    close,
                },
                _,
            ) => return Some(balanced(opener, open, close)),
            Matcher::Delimited(Delimiters::Nested { open, close }, _)
                if rule.instead != Instead::Skip =>
            {
                let opener =
                    Pattern::sequence(open.chars().map(|letter| Pattern::letter(letter, false)));
                return Some(balanced(&opener, open, close));
            }
            Matcher::Delimited(Delimiters::Nested { open, close }, _) => {
                return Some(("nested", vec![text(open), text(close)]));
            }
            Matcher::Delimited(
                Delimiters::Long {
                    prefix,
                    fill,
                    open,
                    close,
                    suffix,
                },
                _,
            ) => {
                let exactly = |text: &str| {
                    Pattern::sequence(text.chars().map(|value| Pattern::letter(value, false)))
                };
                let opener = self.spell(ignores_case, |speller| {
                    speller.pattern(prefix, Within::Sequence);
                    speller.text += "(?<level>";
                    speller.pattern(&exactly(fill).repeat(0, None, false), Within::Choice);
                    speller.text += ")";
                    speller.pattern(&exactly(open), Within::Sequence);
                });
                let [close, suffix] =
                    [close, suffix].map(|part| part.replace('{', "{{").replace('}', "}}"));
                let closer = text(&format!("{close}{{level}}{suffix}"));
                return Some(("regex", vec![opener, format!("until = {closer}")]));
            }
        };
        Some(("regex", vec![regex]))
    }

    fn rule_options(&self, rule: &Rule, ignores_case: bool) -> Vec<String> {
        let mut options = Vec::new();
        if rule.priority != DEFAULT_PRIORITY {
            options.push(format!("priority = {}", rule.priority));
        }
        match (ignores_case, self.cases.by_default) {
            (true, false) => options.push("ignore(ascii_case)".into()),
            (false, true) => options.push("ignore()".into()),
            _ => {}
        }
        if rule.modes != self.spec.default_modes {
            options.push(format!("mode = {}", self.mode_list(&rule.modes)));
        }
        // The options hold one move, or a switch and then a push. A callback makes any others.
        let in_options = match rule.moves[..] {
            [Move::Switch(_), Move::Push(_), ..] => 2,
            _ => rule.moves.len().min(1),
        };
        let (first, rest) = rule.moves.split_at(in_options);
        for &mode_move in first {
            options.push(match mode_move {
                Move::Push(mode) => format!("push = {}", self.modes[mode]),
                Move::Pop => "pop".into(),
                Move::Switch(mode) => format!("switch = {}", self.modes[mode]),
            });
        }
        if rule.is_shadowed {
            options.push("allow_shadowed".into());
        }
        if rule.is_greedy {
            options.push("allow_greedy".into());
        }
        if !rest.is_empty() {
            options.push(self.callback(rest));
        }
        options
    }

    fn callback(&self, moves: &[Move]) -> String {
        let mut body = String::new();
        for &mode_move in moves {
            body += &match mode_move {
                Move::Push(mode) => format!("lexer.push_mode(TokenMode::{})?; ", self.modes[mode]),
                Move::Pop => "lexer.pop_mode()?; ".into(),
                Move::Switch(mode) => format!("lexer.set_mode(TokenMode::{}); ", self.modes[mode]),
            };
        }
        format!("|lexer| -> Result<(), lexgen::Error> {{ {body}Ok(()) }}")
    }
}

/// The text of a pattern that is nothing but letters, which all ignore case or all keep it.
fn spelled_text(pattern: &Pattern) -> Option<String> {
    let is_spelled =
        !pattern.has(&|part| !matches!(part, Pattern::Letter(_) | Pattern::Sequence(_)));
    let letters = pattern.fixed_text().filter(|_| is_spelled)?;
    let text = String::from_iter(letters.iter().map(|letter| letter.value));
    // The derive warns of a token that looks like a class.
    let looks_like_class = text.contains('[') && text.contains('-') && text.contains(']');
    (!looks_like_class).then_some(text)
}
