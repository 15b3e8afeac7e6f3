//! Reads one lexer rule.

use lexgen_compiler::diagnostic::clip;

use super::code::Members;
use super::parser::Parser;
use super::sets;
use super::tokens::Token;
use crate::source::Parsed;
use crate::spec::{Class, Pattern};
use crate::{Place, Problem};

const MOST_NESTING: usize = 100;

pub(super) struct AntlrRule {
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) comments: Vec<String>,
    pub(super) is_fragment: bool,
    pub(super) mode: usize,
    pub(super) alternatives: Vec<Alternative>,
    /// If it is one literal, that as it is written. A parser rule's literal then means this token.
    pub(super) alias: Option<String>,
    /// They hold for each rule that calls this one too.
    pub(super) problems: Vec<Problem>,
}

pub(super) struct Alternative {
    pub(super) pattern: Pattern,
    pub(super) commands: Vec<Command>,
}

pub(super) struct Command {
    pub(super) name: String,
    pub(super) argument: String,
    pub(super) place: Place,
}

struct RuleReader<'a, 'f> {
    parser: &'a mut Parser<'f>,
    ignores_case: bool,
    members: &'a Members,
    problems: Vec<Problem>,
}

fn is_token_name(text: &str) -> bool {
    text.starts_with(char::is_uppercase)
}

pub(super) fn is_next(parser: &Parser<'_>) -> bool {
    parser.ahead(0) == "fragment" || is_token_name(parser.ahead(0))
}

/// The names and values in the braces after `options`.
pub(super) fn options<'a>(parser: &mut Parser<'a>) -> Parsed<Vec<(&'a str, String, Place)>> {
    let mut inside = parser.enter_braces()?;
    let mut options = Vec::new();
    while inside.kind().is_some() {
        let place = inside.place();
        let name = inside.take(Token::Name, "an option")?;
        inside.expect("=")?;
        let mut value = String::new();
        while inside.kind().is_some() && !inside.eat(";") {
            value += inside.bump();
        }
        options.push((name, value, place));
    }
    Ok(options)
}

pub(super) fn read(
    parser: &mut Parser<'_>,
    comments: Vec<Vec<String>>,
    mode: usize,
    mut ignores_case: bool,
    members: &Members,
) -> Parsed<AntlrRule> {
    let is_fragment = parser.eat("fragment");
    let place = parser.place();
    if !is_token_name(parser.ahead(0)) {
        return Err(parser.expected("a name that starts with a capital"));
    }
    let name = parser.bump().to_owned();
    let has_options = parser.eat("options");
    if has_options {
        for (option, value, _) in options(parser)? {
            if option == "caseInsensitive" {
                ignores_case = value == "true";
            }
        }
    }
    parser.expect(":")?;
    let is_one_literal = parser.kind() == Some(Token::Literal)
        && (matches!(parser.ahead(1), ";" | "->") || parser.ahead(1).starts_with('{'));
    let first = parser.ahead(0);

    let mut reader = RuleReader {
        parser,
        ignores_case,
        members,
        problems: Vec::new(),
    };
    let mut alternatives = Vec::new();
    loop {
        let pattern = reader.sequence(0)?;
        let commands = reader.commands()?;
        alternatives.push(Alternative { pattern, commands });
        if !reader.parser.eat("|") {
            break;
        }
    }
    let problems = reader.problems;
    parser.expect(";")?;
    let is_alias = is_one_literal && !has_options && !is_fragment && alternatives.len() == 1;
    Ok(AntlrRule {
        name,
        place,
        comments: [comments, parser.comments_on_line()].concat().concat(),
        is_fragment,
        mode,
        alias: is_alias.then(|| first.to_owned()),
        alternatives,
        problems,
    })
}

impl RuleReader<'_, '_> {
    fn commands(&mut self) -> Parsed<Vec<Command>> {
        let mut commands = Vec::new();
        while self
            .parser
            .eat(if commands.is_empty() { "->" } else { "," })
        {
            let place = self.parser.place();
            // ANTLR takes a command with a capital too.
            let mut name = self.parser.take(Token::Name, "a command")?.to_owned();
            if let Some(first) = name.get_mut(..1) {
                first.make_ascii_lowercase();
            }
            let mut argument = String::new();
            if self.parser.eat("(") {
                if !matches!(self.parser.kind(), Some(Token::Name | Token::Number)) {
                    return Err(self.parser.expected("a name or a number"));
                }
                argument += self.parser.bump();
                self.parser.expect(")")?;
            }
            commands.push(Command {
                name,
                argument,
                place,
            });
        }
        Ok(commands)
    }

    fn sequence(&mut self, depth: usize) -> Parsed<Pattern> {
        let mut parts = Vec::new();
        self.skip_options()?;
        while !matches!(self.parser.ahead(0), "|" | ")" | ";" | "->") {
            if self.parser.kind() == Some(Token::Braces) {
                parts.extend(self.code());
            } else {
                let atom = self.atom(depth)?;
                self.skip_options()?;
                parts.push(self.suffix(atom));
            }
            self.skip_options()?;
        }
        Ok(Pattern::sequence(parts))
    }

    /// Options in `<` and `>` change no token.
    fn skip_options(&mut self) -> Parsed {
        if self.parser.eat("<") {
            while !self.parser.eat(">") {
                if matches!(self.parser.ahead(0), "" | ";") {
                    return Err(self.parser.expected("`>`"));
                }
                self.parser.bump();
            }
        }
        Ok(())
    }

    /// It gives the assertion for a predicate that is understood.
    fn code(&mut self) -> Option<Pattern> {
        let place = self.parser.place();
        let braces = self.parser.bump();
        let words = Vec::from_iter(braces.split_whitespace());
        let code = clip(&words.join(" "), 200);
        if self.parser.eat("?") {
            let assertion = self.members.predicate(braces);
            if assertion.is_none() {
                self.problems
                    .push(place.problem(format!("the predicate `{code}?` is taken as true")));
            }
            return assertion;
        }
        if words.concat() != "{}" {
            self.problems
                .push(place.problem(format!("the action `{code}` is not run")));
        }
        None
    }

    fn suffix(&mut self, atom: Pattern) -> Pattern {
        let (min, max) = match self.parser.ahead(0) {
            "?" => (0, Some(1)),
            "*" => (0, None),
            "+" => (1, None),
            _ => return atom,
        };
        self.parser.bump();
        atom.repeat(min, max, self.parser.eat("?"))
    }

    fn atom(&mut self, depth: usize) -> Parsed<Pattern> {
        let place = self.parser.place();
        if depth > MOST_NESTING {
            return Err(place.problem(format!("parentheses nest more than {MOST_NESTING} deep")));
        }
        if self.parser.eat("(") {
            // ANTLR 4 ignores the options of a block.
            if self.parser.eat("options") {
                options(self.parser)?;
            }
            self.parser.eat(":");
            let mut choices = vec![self.sequence(depth + 1)?];
            while self.parser.eat("|") {
                choices.push(self.sequence(depth + 1)?);
            }
            self.parser.expect(")")?;
            return Ok(Pattern::choice(choices));
        }
        if self.parser.eat(".") {
            return Ok(Pattern::Class(Class::any()));
        }
        if self.parser.eat("EOF") {
            return Ok(Pattern::EndOfInput);
        }
        let mut class = Class::default();
        if self.parser.eat("~") {
            self.negated_set(&mut class)?;
            return Ok(Pattern::Class(class.negated()));
        }
        match self.parser.kind() {
            Some(Token::Name) if self.parser.ahead(1) == ":" => Err(self.parser.expected("`;`")),
            Some(Token::Name) if is_token_name(self.parser.ahead(0)) => {
                Ok(Pattern::Call(self.parser.bump().to_owned(), place))
            }
            Some(Token::Literal) if self.parser.ahead(1) != ".." => {
                Ok(sets::literal(&self.literal()?, self.ignores_case))
            }
            Some(Token::Literal | Token::Brackets) => {
                self.set_member(&mut class)?;
                Ok(Pattern::class(class))
            }
            _ => Err(self
                .parser
                .expected("a literal, a set, a lexer rule or `;`")),
        }
    }

    fn negated_set(&mut self, class: &mut Class) -> Parsed {
        if !self.parser.eat("(") {
            return self.set_member(class);
        }
        self.set_member(class)?;
        while self.parser.eat("|") {
            self.set_member(class)?;
        }
        self.parser.expect(")")
    }

    fn set_member(&mut self, class: &mut Class) -> Parsed {
        let place = self.parser.place();
        if self.parser.kind() == Some(Token::Brackets) {
            let unknown = sets::add_set(class, self.parser.bump(), self.ignores_case)
                .map_err(|cause| place.problem(cause))?;
            for name in unknown {
                self.problems.push(place.problem(format!(
                    "the property `{name}` is not known, and is left out of its set"
                )));
            }
            return Ok(());
        }
        let low = self.character()?;
        let high = if self.parser.eat("..") {
            self.character()?
        } else {
            low
        };
        if low > high {
            return Err(place.problem("this range runs backwards"));
        }
        sets::add_range(class, low, high, self.ignores_case);
        Ok(())
    }

    fn literal(&mut self) -> Parsed<Vec<u32>> {
        let place = self.parser.place();
        let quoted = self.parser.take(Token::Literal, "a literal or a set")?;
        sets::code_points(quoted).map_err(|cause| place.problem(cause))
    }

    fn character(&mut self) -> Parsed<u32> {
        let place = self.parser.place();
        match self.literal()?[..] {
            [only] => Ok(only),
            _ => Err(place.problem("in a set or a range, a literal must be one character")),
        }
    }
}
