//! Reads a `.g4` file, and those that it imports. Of a parser rule it keeps only the literals.

use indexmap::{IndexMap, IndexSet};

use super::code::Members;
use super::parser::Parser;
use super::rule::{self, AntlrRule};
use super::tokens::Token;
use crate::source::Parsed;
use crate::source::is_licence;
use crate::{File, Place, Problem};

pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";
const MOST_IMPORTS: usize = 100;

type Load<'a> = &'a mut dyn FnMut(&str) -> Result<File, String>;

#[derive(Default)]
pub struct Grammar {
    pub(super) header: Vec<Vec<String>>,
    pub(super) ignores_case: bool,
    pub(super) modes: IndexSet<String>,
    /// The names in `tokens { … }`.
    pub(super) declared: Vec<String>,
    pub(super) rules: IndexMap<String, AntlrRule>,
    /// The literals of parser rules, as they are written.
    pub(super) literals: IndexMap<String, Place>,
    pub(super) problems: Vec<Problem>,
    members: Members,
    parser_rules: IndexSet<String>,
    /// The grammars that have been read.
    names: IndexSet<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum GrammarKind {
    Lexer,
    Parser,
    Combined,
}

impl Grammar {
    pub fn read(file: &File, load: Load<'_>) -> Parsed<Self> {
        let mut grammar = Self::default();
        grammar.modes.insert(DEFAULT_MODE.to_owned());
        grammar.add_file(file, load)?;
        if grammar.literals.is_empty() && grammar.rules.values().all(|rule| rule.is_fragment) {
            return Err(file.problem(0, "this grammar has no tokens"));
        }
        Ok(grammar)
    }

    /// Of two rules with one name, that which was read first stands.
    fn add_file(&mut self, file: &File, load: Load<'_>) -> Parsed {
        let is_root = self.names.is_empty();
        let mut parser = Parser::new(file, 0..file.text().len())?;
        self.keep_comments(parser.comments_before(), is_root);
        let place = parser.place();
        let kind = if parser.eat("lexer") {
            GrammarKind::Lexer
        } else if parser.eat("parser") {
            GrammarKind::Parser
        } else {
            GrammarKind::Combined
        };
        parser.expect("grammar")?;
        self.names
            .insert(parser.take(Token::Name, "the grammar's name")?.to_owned());
        parser.expect(";")?;
        if kind == GrammarKind::Parser && is_root {
            return Err(place.problem(
                "this is a parser grammar; give the lexer grammar that its `tokenVocab` names",
            ));
        }

        let mut imports = Vec::new();
        let mut own_rules = IndexSet::new();
        let mut mode = 0;
        while parser.kind().is_some() {
            let comments = parser.comments_before();
            if rule::is_next(&parser) {
                let (licences, comments) = comments
                    .into_iter()
                    .partition(|lines| is_licence(lines) && own_rules.is_empty());
                self.keep_comments(licences, true);
                let rule = rule::read(
                    &mut parser,
                    comments,
                    mode,
                    self.ignores_case,
                    &self.members,
                )?;
                if !own_rules.insert(rule.name.clone()) {
                    return Err(rule
                        .place
                        .problem(format!("the rule `{}` is defined twice", rule.name)));
                }
                self.rules.entry(rule.name.clone()).or_insert(rule);
                continue;
            }
            let is_list = parser.ahead(1).starts_with('{');
            let is_parser_rule = match parser.ahead(0) {
                "options" | "tokens" | "channels" => !is_list,
                word => !["import", "mode", "@"].contains(&word),
            };
            self.keep_comments(
                comments,
                is_root && !is_parser_rule && own_rules.is_empty() && self.parser_rules.is_empty(),
            );
            if is_parser_rule {
                self.parser_rule(&mut parser)?;
                continue;
            }
            match parser.bump() {
                "options" => self.options(&mut parser, kind, is_root)?,
                "tokens" => self.declared.extend(names(&mut parser)?),
                "channels" => drop(names(&mut parser)?),
                "import" => imports.extend(imported(&mut parser)?),
                "mode" => {
                    mode = self
                        .modes
                        .insert_full(parser.take(Token::Name, "the mode's name")?.to_owned())
                        .0;
                    parser.expect(";")?;
                }
                _ => self.named_action(&mut parser, kind)?,
            }
        }
        self.keep_comments(parser.comments_before(), false);

        for (name, place) in imports {
            if self.names.len() > MOST_IMPORTS {
                return Err(place.problem(format!("there are more than {MOST_IMPORTS} imports")));
            }
            if self.names.insert(name.clone()) {
                let file = load(&name)
                    .map_err(|cause| place.problem(format!("cannot import `{name}`: {cause}")))?;
                self.add_file(&file, load)?;
            }
        }
        Ok(())
    }

    /// Adds comments to the header: all of them, or else only a licence.
    fn keep_comments(&mut self, paragraphs: Vec<Vec<String>>, keeps_all: bool) {
        for lines in paragraphs {
            if (keeps_all || is_licence(&lines)) && !self.header.contains(&lines) {
                self.header.push(lines);
            }
        }
    }

    /// ANTLR ignores the options of an imported grammar, and gives a combined grammar's `superClass` to its parser.
    fn options(&mut self, parser: &mut Parser<'_>, kind: GrammarKind, is_root: bool) -> Parsed {
        for (name, value, place) in rule::options(parser)? {
            match name {
                "caseInsensitive" if is_root => self.ignores_case = value == "true",
                "superClass" if is_root && kind == GrammarKind::Lexer => {
                    let message = format!(
                        "the lexer extends the class `{value}`, whose code may change its tokens"
                    );
                    self.problems.push(place.problem(message));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn named_action(&mut self, parser: &mut Parser<'_>, kind: GrammarKind) -> Parsed {
        let place = parser.place();
        let first = parser.take(Token::Name, "a name such as `header`")?;
        let mut is_for_lexer = kind != GrammarKind::Parser;
        let mut name = first;
        if parser.eat("::") {
            is_for_lexer = first == "lexer";
            name = parser.take(Token::Name, "a name such as `header`")?;
        }
        let code = parser.take(Token::Braces, "`{`")?;
        let is_outside_class = ["header", "preinclude", "postinclude"].contains(&name);
        if is_for_lexer && !is_outside_class && !self.members.add(code) {
            self.problems
                .push(place.problem("this code overrides how the lexer makes its tokens"));
        }
        Ok(())
    }

    fn parser_rule(&mut self, parser: &mut Parser<'_>) -> Parsed {
        let _ = parser.eat("public") || parser.eat("private") || parser.eat("protected");
        let name = parser.take(Token::Name, "a rule")?;
        let is_new = self.parser_rules.insert(name.to_owned());
        while !parser.eat(":") {
            if matches!(parser.ahead(0), "" | ";" | "|") || parser.kind() == Some(Token::Literal) {
                return Err(parser.expected("`:`"));
            }
            parser.bump();
        }
        // Between `<` and `>` a literal is the value of an option.
        let mut is_in_options = false;
        let mut previous = "";
        while !parser.eat(";") {
            match parser.ahead(0) {
                "" => return Err(parser.expected("`;`")),
                // Only a block that starts with options has a colon. Any other follows the next rule's name.
                ":" if !previous.starts_with(['{', '(']) => {
                    return Err(parser
                        .place()
                        .problem(format!("the rule `{name}` has no `;` before this `:`")));
                }
                "<" => is_in_options = true,
                ">" => is_in_options = false,
                text if parser.kind() == Some(Token::Literal) && is_new && !is_in_options => {
                    self.literals
                        .entry(text.to_owned())
                        .or_insert_with(|| parser.place());
                }
                _ => {}
            }
            previous = parser.bump();
        }
        while parser.eat("catch") || parser.eat("finally") {
            if parser.kind() == Some(Token::Brackets) {
                parser.bump();
            }
            parser.take(Token::Braces, "`{`")?;
        }
        parser.comments_on_line();
        Ok(())
    }
}

/// A list of names in braces.
fn names(parser: &mut Parser<'_>) -> Parsed<Vec<String>> {
    let mut inside = parser.enter_braces()?;
    let mut names = Vec::new();
    while inside.kind().is_some() {
        names.push(inside.take(Token::Name, "a name")?.to_owned());
        if inside.kind().is_some() {
            inside.expect(",")?;
        }
    }
    Ok(names)
}

fn imported(parser: &mut Parser<'_>) -> Parsed<Vec<(String, Place)>> {
    let mut names = Vec::new();
    loop {
        if parser.ahead(1) == "=" {
            parser.bump();
            parser.bump();
        }
        let place = parser.place();
        names.push((
            parser.take(Token::Name, "a grammar's name")?.to_owned(),
            place,
        ));
        if !parser.eat(",") {
            parser.expect(";")?;
            return Ok(names);
        }
    }
}
