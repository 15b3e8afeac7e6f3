//! Writes a grammar for logos, rule for rule, as a library that numbers its tokens as ours does.

use lexgen_compiler::grammar::shape::map_groups;
use lexgen_compiler::grammar::{Grammar, Rule};
use lexgen_compiler::parse::Move;

use crate::lazy::without_lazy_loops;
use crate::speed::library;

/// The error says why logos cannot have it.
pub fn write(grammar: &Grammar, variants: &[&str]) -> Result<String, String> {
    if grammar.rules.iter().any(|rule| rule.extension.is_some()) {
        return Err("it has a nested rule or a closer".into());
    }
    if grammar.modes.len() > 1 {
        return Ok(with_modes(grammar, variants));
    }
    let rules = Vec::from_iter(&grammar.rules);
    Ok(library(&module("Token", &rules, variants), "logos::Lexer"))
}

/// A rule that moves gets a variant of its own, after the others.
fn module(name: &str, rules: &[&Rule], variants: &[&str]) -> String {
    let (moving, staying): (Vec<&Rule>, _) =
        rules.iter().partition(|rule| rule.mode_move.is_some());
    let mut code = "#[derive(logos::Logos, Clone, Copy)]\n".to_owned();
    for rule in staying.iter().filter(|rule| rule.skips) {
        code += &format!("#[logos(skip({}))]\n", arguments(rule));
    }
    code += &format!("pub enum {name} {{\n");
    for &variant in variants {
        for rule in staying
            .iter()
            .filter(|rule| rule.name.as_deref() == Some(variant))
        {
            code += &format!("    #[regex({})]\n", arguments(rule));
        }
        code += &format!("    {variant},\n");
    }
    for rule in moving {
        code += &format!("    #[regex({})] Move_{},\n", arguments(rule), rule.origin);
    }
    code + "}\n"
}

/// An enum for each mode, and a loop that changes between their lexers.
fn with_modes(grammar: &Grammar, variants: &[&str]) -> String {
    let [mut modules, mut lexers, mut entries, mut arms] = [const { String::new() }; 4];
    for mode in 0..grammar.modes.len() {
        let rules = Vec::from_iter(
            grammar
                .rules
                .iter()
                .filter(|rule| rule.modes.contains(mode)),
        );
        modules += &module(&format!("Token{mode}"), &rules, variants);
        lexers += &format!("M{mode}(logos::Lexer<'s, Token{mode}>),");
        entries += &format!("{mode} => Mode::M{mode}(at(self.text, pos)),");
        let moves = String::from_iter(
            rules
                .iter()
                .filter_map(|rule| move_arm(rule, mode, variants)),
        );
        arms += &format!(
            "Mode::M{mode}(inner) => {{
                let token = inner.next()?;
                let span = inner.span();
                match token {{
                    {moves}
                    Ok(token) => (token as u16, span),
                    Err(()) => (u16::MAX, span),
                }}
            }}"
        );
    }
    format!(
        "{modules}
        enum Mode<'s> {{ {lexers} }}
        pub struct Lexer<'s> {{ text: &'s str, mode: Mode<'s>, stack: Vec<u8> }}
        fn at<'s, T: logos::Logos<'s, Source = str, Extras = ()>>(text: &'s str, pos: usize) -> logos::Lexer<'s, T> {{
            let mut lexer = T::lexer(text);
            lexer.bump(pos);
            lexer
        }}
        impl Lexer<'_> {{
            #[inline]
            fn enter(&mut self, mode: u8, pos: usize) {{ self.mode = match mode {{ {entries} _ => unreachable!() }}; }}
        }}
        pub fn lexer(text: &str) -> Lexer<'_> {{ Lexer {{ text, mode: Mode::M0(at(text, 0)), stack: Vec::new() }} }}
        #[inline(never)]
        pub fn next(lexer: &mut Lexer<'_>) -> Option<(u16, usize, usize)> {{
            loop {{
                let (kind, span) = match &mut lexer.mode {{ {arms} }};
                return Some((kind, span.start, span.end));
            }}
        }}"
    )
}

fn move_arm(rule: &Rule, mode: usize, variants: &[&str]) -> Option<String> {
    let next_mode = match rule.mode_move? {
        Move::Switch(to) => to.to_string(),
        Move::Push(to) => format!("{{ lexer.stack.push({mode}); {to} }}"),
        Move::SwitchAndPush(back, to) => format!("{{ lexer.stack.push({back}); {to} }}"),
        Move::Pop => "lexer.stack.pop()?".to_owned(),
    };
    let kind = variants
        .iter()
        .position(|&variant| rule.name.as_deref() == Some(variant));
    let outcome = kind.map_or("continue".to_owned(), |kind| format!("({kind}, span)"));
    let origin = rule.origin;
    Some(format!(
        "Ok(Token{mode}::Move_{origin}) => {{ let mode = {next_mode}; lexer.enter(mode, span.end); {outcome} }}"
    ))
}

fn arguments(rule: &Rule) -> String {
    let pattern = without_lazy_loops(&map_groups(&rule.pattern, &|group| *group.sub));
    format!(
        "{:?}, priority = {}, allow_greedy = true",
        pattern.to_string(),
        rule.priority
    )
}
