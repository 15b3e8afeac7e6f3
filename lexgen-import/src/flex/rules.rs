//! Reads the second section of a scanner: the rules, with their start conditions and the text of their actions.

use super::c::{self, CKind, CToken};
use super::definitions::{Definitions, comment, end_of_code, next_line};
use super::pattern::Patterns;
use crate::File;
use crate::source::Parsed;
use crate::spec::Matcher;

pub(super) struct FlexRule<'a> {
    pub(super) start: usize,
    pub(super) pattern: &'a str,
    pub(super) comments: Vec<String>,
    /// Empty if it names none.
    pub(super) conditions: Vec<usize>,
    pub(super) matcher: Matcher,
    /// `None` for `|`, which stands for the next rule's action.
    pub(super) action: Option<Vec<CToken>>,
}

#[derive(Default)]
pub(super) struct Rules<'a> {
    pub(super) rules: Vec<FlexRule<'a>>,
    /// The code before the first rule, which runs at each call of the scanner.
    pub(super) entry_code: Vec<CToken>,
    /// The third section.
    pub(super) user_code: &'a str,
}

fn skip_blanks(text: &str, offset: usize) -> usize {
    text.len() - text[offset..].trim_start_matches([' ', '\t']).len()
}

pub(super) fn read<'a>(file: &'a File, definitions: &'a Definitions<'a>) -> Parsed<Rules<'a>> {
    let text = file.text();
    let mut patterns = Patterns::new(file, &definitions.named, definitions.ignores_case);
    let mut section = Rules::default();
    // For each open scope, where it starts and its conditions.
    let mut scopes: Vec<(usize, Vec<usize>)> = Vec::new();
    let mut comments = Vec::new();
    let mut has_begun = false;
    let mut line = definitions.end;
    while line < text.len() && !text[line..].starts_with("%%") {
        let start = skip_blanks(text, line);
        let rest = &text[start..];
        if rest.starts_with('\n') {
            line = start + 1;
        } else if rest.starts_with("/*") || rest.starts_with("//") {
            let lines;
            (lines, line) = comment(file, start)?;
            comments.extend(lines);
        } else if rest.starts_with("%{") || start > line && !has_begun {
            line = if rest.starts_with("%{") {
                end_of_code(file, start)?
            } else {
                next_line(text, start)
            };
            section.entry_code.extend(c::tokens(&text[..line], start));
        } else if rest.starts_with('}') && scopes.pop().is_some() {
            line = start + 1;
        } else {
            has_begun = true;
            let (mut conditions, mut pattern_start) =
                conditions(file, start, &definitions.conditions)?;
            conditions.extend(scopes.last().iter().flat_map(|scope| &scope.1));
            conditions.sort_unstable();
            conditions.dedup();
            if pattern_start > start {
                pattern_start = text.len() - text[pattern_start..].trim_start().len();
                if let [b'{', next, ..] = text.as_bytes()[pattern_start..]
                    && !next.is_ascii_alphabetic()
                    && next != b'_'
                {
                    scopes.push((pattern_start, conditions));
                    line = pattern_start + 1;
                    continue;
                }
            }
            let (matcher, end) = match text[pattern_start..].starts_with("<<EOF>>") {
                true => (Matcher::End, pattern_start + "<<EOF>>".len()),
                false => patterns.rule(pattern_start)?,
            };
            let action;
            (action, line) = read_action(file, skip_blanks(text, end))?;
            section.rules.push(FlexRule {
                start,
                pattern: &text[pattern_start..end],
                comments: std::mem::take(&mut comments),
                conditions,
                matcher,
                action,
            });
        }
    }
    if let Some((start, _)) = scopes.pop() {
        return Err(file.problem(start, "this scope is never closed"));
    }
    if let Some(last) = section.rules.last().filter(|last| last.action.is_none()) {
        return Err(file.problem(last.start, "the action `|` needs a rule after it"));
    }
    section.user_code = &text[line..];
    Ok(section)
}

/// The start conditions in `<` and `>` at `start`, if there are any, and where they end.
fn conditions(file: &File, start: usize, known: &[String]) -> Parsed<(Vec<usize>, usize)> {
    let rest = &file.text()[start..];
    if !rest.starts_with('<') || rest.starts_with("<<EOF>>") {
        return Ok((Vec::new(), start));
    }
    let Some((list, _)) = rest[1..].split_once('>') else {
        return Err(file.problem(start, "this `<` has no `>`; to match it, write `\"<\"`"));
    };
    let mut conditions = Vec::new();
    for name in list
        .split(',')
        .map(|name| name.trim_matches(['\\', '\n', ' ', '\t']))
    {
        match known.iter().position(|known| known == name) {
            Some(condition) => conditions.push(condition),
            None if name == "*" => conditions.extend(0..known.len()),
            None => {
                let name =
                    lexgen_compiler::diagnostic::clip(name.lines().next().unwrap_or_default(), 30);
                return Err(file.problem(start, format!("there is no start condition `{name}`")));
            }
        }
    }
    Ok((conditions, start + list.len() + 2))
}

/// The action at `start`, and the start of the next line. An action runs to the end of a line on which no brace is open.
fn read_action(file: &File, start: usize) -> Parsed<(Option<Vec<CToken>>, usize)> {
    let text = file.text();
    if text[start..].starts_with('|') {
        return Ok((None, next_line(text, start)));
    }
    let mut tokens = Vec::new();
    let mut depth = 0;
    for token in c::tokens(text, start) {
        match &*token.text {
            "{" | "%{" => depth += 1,
            "}" | "%}" => depth -= 1,
            "/" if text[token.offset..].starts_with("/*") => {
                return Err(file.problem(token.offset, "this comment is never closed"));
            }
            _ if token.kind == CKind::Newline && depth <= 0 => {
                return Ok((Some(tokens), token.offset + 1));
            }
            _ => {}
        }
        tokens.push(token);
    }
    Err(file.problem(start, "this action's `{` is never closed"))
}
