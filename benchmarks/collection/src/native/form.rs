//! Writes a grammar for re2c and for flex, rule for rule, with tokens numbered as ours are.
//!
//! Each gets its fastest form. It reads bytes, and takes all those outside ASCII alike. A NUL ends the text, so that it
//! needs no other test for the end. The race leaves out the texts on which that gives other tokens.

use lexgen_compiler::grammar::{Grammar, Rule};
use lexgen_compiler::parse::Move;
use regex_syntax::hir::{Class, Hir, HirKind};

use crate::lazy::without_lazy_loops;

/// What `race.txt` loads: `start` prepares a text, and `next` gives a token's kind, or `END`.
const INTERFACE: &str = "
#include <stddef.h>
struct lexer { unsigned char *start, *end; };
enum { ERROR = 0xFFFF, END = 0x10000 };
static unsigned char stack[256], depth;
";

pub fn for_re2c(grammar: &Grammar, variants: &[&str]) -> String {
    let mut cases = String::new();
    let mut blocks = String::new();
    for mode in 0..grammar.modes.len() {
        if mode > 0 {
            cases += &format!("if (mode == {mode}) goto mode_{mode};\n");
        }
        blocks += &format!("mode_{mode}: token = YYCURSOR;\n/*!re2c\n");
        for (pattern, rule) in rules_of(grammar, mode) {
            let skip = match rule.mode_move {
                Some(_) => "goto dispatch;".to_owned(),
                None => format!("goto mode_{mode};"),
            };
            blocks += &format!("{pattern} {{ {} }}\n", action(rule, mode, variants, &skip));
        }
        blocks += "[\\x00] { return END; }\n* { EMIT(ERROR) }\n*/\n";
    }
    format!(
        "{INTERFACE}
static unsigned char mode;
#define ENTER(next) mode = next;
#define EMIT(kind) {{ lexer->start = token; lexer->end = YYCURSOR; return kind; }}
/*!re2c re2c:define:YYCTYPE = \"unsigned char\"; re2c:yyfill:enable = 0; */
void start(struct lexer *lexer, unsigned char *text, size_t len) {{ lexer->end = text; mode = depth = 0; }}
unsigned next(struct lexer *lexer) {{
unsigned char *YYCURSOR = lexer->end, *YYMARKER, *token;
dispatch:
{cases}{blocks}}}
"
    )
}

pub fn for_flex(grammar: &Grammar, variants: &[&str]) -> String {
    let mut conditions = String::new();
    let mut rules = String::new();
    for mode in 0..grammar.modes.len() {
        let name = match mode {
            0 => "INITIAL".to_owned(),
            _ => format!("MODE_{mode}"),
        };
        if mode > 0 {
            conditions += &format!("%x {name}\n");
        }
        for (pattern, rule) in rules_of(grammar, mode) {
            rules += &format!(
                "<{name}>{pattern} {{ {} }}\n",
                action(rule, mode, variants, "")
            );
        }
    }
    format!(
        "%option noyywrap nounput noinput never-interactive
%top{{{INTERFACE}
#define YY_DECL unsigned next(struct lexer *lexer)
#define ENTER(next) BEGIN(next);
#define EMIT(kind) {{ lexer->start = (unsigned char *)yytext; lexer->end = lexer->start + yyleng; return kind; }}
}}
{conditions}%%
{rules}<*>[\\x00-\\xFF] {{ EMIT(ERROR) }}
<<EOF>> {{ return END; }}
%%
void start(struct lexer *lexer, char *text, size_t len) {{
    yy_delete_buffer(YY_CURRENT_BUFFER);
    yy_scan_buffer(text, len + 2);
    BEGIN(depth = 0);
}}
"
    )
}

/// In both tools the first of two rules wins a tie.
fn rules_of(grammar: &Grammar, mode: usize) -> Vec<(String, &Rule)> {
    let mut rules = Vec::from_iter(&grammar.rules);
    rules.retain(|rule| rule.modes.contains(mode));
    rules.sort_by_key(|rule| std::cmp::Reverse(rule.priority));
    let with_pattern = |rule| Some((pattern(&without_lazy_loops(Rule::patterns(rule)[0]))?, rule));
    rules.into_iter().filter_map(with_pattern).collect()
}

fn action(rule: &Rule, mode: usize, variants: &[&str], skip: &str) -> String {
    let mode_move = match rule.mode_move {
        None => String::new(),
        Some(Move::Switch(to)) => format!("ENTER({to})"),
        Some(Move::Push(to)) => format!("stack[depth++] = {mode}; ENTER({to})"),
        Some(Move::SwitchAndPush(back, to)) => format!("stack[depth++] = {back}; ENTER({to})"),
        Some(Move::Pop) => "ENTER(stack[--depth])".to_owned(),
    };
    let is_own = |&variant: &&str| rule.name.as_deref() == Some(variant);
    match variants.iter().position(is_own) {
        Some(kind) => format!("{mode_move} EMIT({kind})"),
        None => format!("{mode_move} {skip}"),
    }
}

/// In the syntax that the two share. `None` if it matches nothing there, as an assertion does.
fn pattern(hir: &Hir) -> Option<String> {
    let parts = hir.kind().subs().iter().map(pattern);
    Some(match hir.kind() {
        HirKind::Empty => "\"\"".to_owned(),
        HirKind::Literal(text) => text
            .0
            .iter()
            .map(|byte| format!("[\\x{byte:02X}]"))
            .collect(),
        HirKind::Class(Class::Unicode(class)) => {
            let mut ranges = Vec::new();
            for range in class
                .iter()
                .filter(|range| range.start().is_ascii() && range.end() > '\0')
            {
                ranges.push((
                    u32::from(range.start()).max(1),
                    u32::from(range.end()).min(0x7F),
                ));
            }
            // A letter in any case may have one rare form, which is left out.
            let has_wide = class
                .iter()
                .any(|range| range.end() > range.start().max('\u{80}'));
            ranges.extend(has_wide.then_some((0x80, 0xFF)));
            let ranges = ranges
                .iter()
                .map(|(low, high)| format!("\\x{low:02X}-\\x{high:02X}"));
            Some(format!("[{}]", String::from_iter(ranges))).filter(|class| class != "[]")?
        }
        HirKind::Class(_) | HirKind::Look(_) => return None,
        HirKind::Capture(group) if group.name.is_some() => return None,
        HirKind::Capture(_) | HirKind::Concat(_) => parts.collect::<Option<_>>()?,
        HirKind::Alternation(_) => {
            let choices = Vec::from_iter(parts.flatten());
            (!choices.is_empty()).then(|| format!("({})", choices.join("|")))?
        }
        HirKind::Repetition(repeat) => match (pattern(&repeat.sub), repeat.min, repeat.max) {
            (None, 0, _) => "\"\"".to_owned(),
            (sub, 0, None) => format!("({})*", sub?),
            (sub, min, None) => format!("({}){{{min},}}", sub?),
            (sub, min, Some(max)) => format!("({}){{{min},{max}}}", sub?),
        },
    })
}
