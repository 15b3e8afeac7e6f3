//! Writes a spec as a Rust module.

mod case;
mod definitions;
mod literal;
mod rule;

use std::rc::Rc;

use case::Cases;
use definitions::DefinitionNames;
use lexgen_compiler::diagnostic::printable;
use literal::{Speller, Within};

use crate::Problem;
use crate::spec::{Definition, Delimiters, Matcher, Pattern, Rule, Spec, names};

/// rustfmt's limit for the arguments of an attribute on one line.
const ARGUMENTS_WIDTH: usize = 70;
const INDENT: &str = "    ";

pub struct Module {
    pub code: String,
    /// The line and the index of each rule that is written as a pattern, in the order in which the derive reads them.
    pub rules: Vec<(usize, usize)>,
}

struct Writer<'a> {
    spec: &'a Spec,
    cases: Cases,
    definitions: DefinitionNames<'a>,
    modes: Vec<String>,
    lines: Vec<String>,
    rules: Vec<(usize, usize)>,
}

pub fn module(spec: &Spec) -> Module {
    let cases = Cases::choose(&spec.rules);
    let mode_name = |name: &String| names::camel_case(name);
    let mut writer = Writer {
        spec,
        definitions: definitions::used(&spec.rules, &cases.of_rule),
        cases,
        modes: names::distinct(spec.modes.iter().map(mode_name).collect()),
        lines: Vec::new(),
        rules: Vec::new(),
    };
    writer.header();
    writer.options();
    writer.definitions();
    writer.skips();
    writer.variants();
    Module {
        code: writer.lines.join("\n") + "\n",
        rules: writer.rules,
    }
}

/// The patterns that appear in a rule's attribute.
fn written_patterns(rule: &Rule) -> Vec<&Pattern> {
    match &rule.matcher {
        Matcher::Pattern(pattern)
        | Matcher::Delimited(
            Delimiters::Long {
                prefix: pattern, ..
            }
            | Delimiters::Balanced {
                opener: pattern, ..
            },
            _,
        ) => vec![pattern],
        Matcher::Followed(pattern, context) | Matcher::Until(pattern, context) => {
            vec![pattern, context]
        }
        _ => Vec::new(),
    }
}

impl Writer<'_> {
    /// The source's text stays text: it can neither end the comment nor make it a doc comment.
    fn comments(&mut self, lines: &[String], indent: &str) {
        for line in lines {
            let text = printable(&line.replace('\t', "    "));
            self.lines
                .push(format!("{indent}// {text}").trim_end().to_owned());
        }
    }

    fn problems(&mut self, problems: &[Problem], indent: &str) {
        for Problem { place, message } in problems {
            self.comments(
                &[format!("NOT TRANSLATED (line {}): {message}", place.line)],
                indent,
            );
        }
    }

    fn header(&mut self) {
        for paragraph in self.spec.header.iter().filter(|lines| !lines.is_empty()) {
            self.comments(paragraph, "");
            self.lines.push(String::new());
        }
        self.problems(&self.spec.problems, "");
        if names::displease_clippy(&self.spec.variant_names()) {
            self.lines
                .push("#[allow(clippy::enum_variant_names, clippy::upper_case_acronyms)]".into());
        }
        self.lines
            .push("#[derive(lexgen::Lexer, Clone, Copy, Debug, PartialEq, Eq, Hash)]".into());
    }

    fn options(&mut self) {
        let spec = self.spec;
        let mut options = vec!["ties = first"];
        if spec.is_bytes {
            options.push("utf8 = false");
        }
        if self.cases.by_default {
            options.push("ignore(ascii_case)");
        }
        self.lines.push(format!("#[lexer({})]", options.join(", ")));
        self.list("limits", &spec.limits);
        let flags = Vec::from_iter(spec.flags.values().map(|flag| flag.name.clone()));
        self.list("flags", &flags);
        if self.has_modes() {
            self.list("modes", &self.modes.clone());
        }
        if spec.default_modes != [0] {
            self.lines.push(format!(
                "#[lexer(mode = {})]",
                self.mode_list(&spec.default_modes)
            ));
        }
        let mut trivia = Vec::new();
        for (name, variant) in spec.variant_names().into_iter().zip(spec.variants.values()) {
            if variant.is_trivia {
                trivia.push(name);
            }
        }
        self.list("trivia", &trivia);
    }

    fn has_modes(&self) -> bool {
        self.modes.len() > 1 || self.spec.rules.iter().any(|rule| !rule.moves.is_empty())
    }

    fn mode_list(&self, modes: &[usize]) -> String {
        if modes.len() == self.modes.len() {
            return "*".to_owned();
        }
        Vec::from_iter(modes.iter().map(|&mode| &*self.modes[mode])).join(" | ")
    }

    fn list(&mut self, option: &str, items: &[String]) {
        let joined = items.join(", ");
        if joined.len() > ARGUMENTS_WIDTH {
            self.lines.push(format!("#[lexer({option}("));
            self.lines
                .extend(items.iter().map(|item| format!("    {item},")));
            self.lines.push("))]".into());
        } else if !items.is_empty() {
            self.lines.push(format!("#[lexer({option}({joined}))]"));
        }
    }

    /// The literal for the pattern that `spell` builds.
    fn spell(&self, ignores_case: bool, spell: impl FnOnce(&mut Speller<'_>)) -> String {
        let name_of =
            |definition: &Rc<Definition>| &*self.definitions[&Rc::as_ptr(definition)].name;
        let mut speller = Speller {
            ignores_case,
            is_bytes: self.spec.is_bytes,
            name_of: &name_of,
            text: String::new(),
            needs_bytes: false,
        };
        spell(&mut speller);
        speller.finish()
    }

    fn definitions(&mut self) {
        if self.definitions.is_empty() {
            return;
        }
        let (opener, keyword, closer) = match self.spec.needs_subpatterns {
            true => ("#[lexer(", "subpattern ", ")]"),
            false => ("#[lexer(define(", "", "))]"),
        };
        self.lines.push(opener.into());
        for index in 0..self.definitions.len() {
            let used = &self.definitions[index];
            let definition = used.definition;
            let pattern = self.spell(used.ignores_case, |speller| {
                speller.pattern(&definition.pattern, Within::Choice)
            });
            let line = format!("{INDENT}{keyword}{} = {pattern},", used.name);
            self.comments(&definition.comments, INDENT);
            self.lines.push(line);
        }
        self.lines.push(closer.into());
    }

    /// They share one attribute, as the definitions do, since rustc takes only about a hundred on one item.
    fn skips(&mut self) {
        let rules = &self.spec.rules;
        let skips =
            Vec::from_iter((0..rules.len()).filter(|&index| rules[index].variant.is_none()));
        let has_any = skips
            .iter()
            .any(|&index| !matches!(rules[index].matcher, Matcher::Nothing));
        self.lines.extend(has_any.then(|| "#[lexer(".into()));
        for index in skips {
            self.rule(index, if has_any { INDENT } else { "" });
        }
        self.lines.extend(has_any.then(|| ")]".into()));
    }

    fn variants(&mut self) {
        let spec = self.spec;
        let mut rules_of = vec![Vec::new(); spec.variants.len()];
        for (index, rule) in spec.rules.iter().enumerate() {
            if let Some(variant) = rule.variant {
                rules_of[variant].push(index);
            }
        }
        if rules_of.is_empty() {
            return self.lines.push("pub enum Token {}".into());
        }
        self.lines.push("pub enum Token {".into());
        for (name, rules) in spec.variant_names().into_iter().zip(rules_of) {
            for &index in &rules {
                self.rule(index, INDENT);
            }
            if rules
                .iter()
                .all(|&index| matches!(spec.rules[index].matcher, Matcher::Nothing))
            {
                self.lines.push(format!("{INDENT}#[allow(dead_code)]"));
            }
            self.lines.push(format!("{INDENT}{name},"));
        }
        self.lines.push("}".into());
    }
}
