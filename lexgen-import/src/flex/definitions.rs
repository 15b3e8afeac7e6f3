//! Reads the first section of a scanner: options, start conditions, definitions and code.

use indexmap::IndexMap;

use super::c;
use super::pattern::Named;
use crate::source::{comment_lines, is_licence};
use crate::{File, Problem};

#[derive(Default)]
pub(super) struct Definitions<'a> {
    pub(super) header: Vec<Vec<String>>,
    pub(super) named: IndexMap<&'a str, Named>,
    /// The first is `INITIAL`.
    pub(super) conditions: Vec<String>,
    /// Those in which a rule that names none is active.
    pub(super) inclusive: Vec<usize>,
    pub(super) ignores_case: bool,
    pub(super) has_default_rule: bool,
    pub(super) code: String,
    pub(super) problems: Vec<Problem>,
    /// Where the rules start.
    pub(super) end: usize,
}

/// The offset after the line that has `offset` in it.
pub(super) fn next_line(text: &str, offset: usize) -> usize {
    text[offset..]
        .find('\n')
        .map_or(text.len(), |length| offset + length + 1)
}

/// The end of the block of code at `start`, which runs to a line that starts with `%}`.
pub(super) fn end_of_code(file: &File, start: usize) -> Result<usize, Problem> {
    let text = file.text();
    let mut offset = next_line(text, start);
    if text[start..offset].contains("%}") {
        return Ok(offset);
    }
    while offset < text.len() {
        let line = offset;
        offset = next_line(text, line);
        if text[line..offset].trim_start().starts_with("%}") {
            return Ok(offset);
        }
    }
    Err(file.problem(start, "this `%{` is never closed"))
}

/// The comment at `start`, and where it ends.
pub(super) fn comment(file: &File, start: usize) -> Result<(Vec<String>, usize), Problem> {
    match c::tokens(file.text(), start).next() {
        Some(token) if token.kind == c::CKind::Comment => {
            Ok((comment_lines(&token.text), start + token.text.len()))
        }
        _ => Err(file.problem(start, "this comment is never closed")),
    }
}

impl<'a> Definitions<'a> {
    pub(super) fn read(file: &'a File) -> Result<Self, Problem> {
        let text = file.text();
        let mut section = Self {
            conditions: vec!["INITIAL".to_owned()],
            inclusive: vec![0],
            has_default_rule: true,
            ..Self::default()
        };
        let mut comments = Vec::new();
        let mut start = 0;
        while !text[start..].starts_with("%%") {
            if start == text.len() {
                return Err(file.problem(start - 1, "there is no `%%` before the rules"));
            }
            let mut end = next_line(text, start);
            let line = text[start..end].trim_end();
            let content = line.trim_start();
            if content.starts_with("/*") || content.starts_with("//") {
                let lines;
                (lines, end) = comment(file, start + line.len() - content.len())?;
                let is_first = section.code.is_empty()
                    && section.named.is_empty()
                    && section.conditions.len() == 1;
                if is_licence(&lines) || is_first && section.header.is_empty() {
                    section.header.push(lines);
                } else {
                    comments.extend(lines);
                }
            } else if line.starts_with("%{") || line.starts_with("%top") {
                end = if line.starts_with("%{") {
                    end_of_code(file, start)?
                } else {
                    end_of_braces(file, start)?
                };
                section.add_code(&text[start..end]);
                comments.clear();
            } else if content.len() < line.len() {
                section.code += &text[start..end];
            } else if line.starts_with('%') {
                section.directive(file, start, line)?;
                comments.clear();
            } else if !line.is_empty() && !line.starts_with("#line") {
                section.definition(file, start, line, std::mem::take(&mut comments))?;
            }
            start = end;
        }
        section.end = next_line(text, start);
        Ok(section)
    }

    /// A licence often stands in the first block of code.
    fn add_code(&mut self, code: &str) {
        let comments = c::tokens(code, 0).filter(|token| token.kind == c::CKind::Comment);
        let mut paragraphs: Vec<Vec<String>> = Vec::new();
        let mut last_end = None;
        for token in comments {
            let is_next_line = last_end
                .is_some_and(|end| code[end..token.offset].trim_matches([' ', '\t']) == "\n");
            match paragraphs.last_mut() {
                Some(paragraph) if is_next_line => paragraph.extend(comment_lines(&token.text)),
                _ => paragraphs.push(comment_lines(&token.text)),
            }
            last_end = Some(token.offset + token.text.len());
        }
        self.header
            .extend(paragraphs.into_iter().filter(|lines| is_licence(lines)));
        self.code += code;
    }

    fn directive(&mut self, file: &File, start: usize, line: &str) -> Result<(), Problem> {
        let before_comment = line.split("/*").next().unwrap_or(line);
        let mut words = before_comment.split_whitespace();
        let directive = words.next().unwrap_or_default().to_lowercase();
        match directive.as_bytes()[1..] {
            _ if directive == "%option" => {
                for option in words {
                    self.option(option, file, start);
                }
            }
            [kind @ (b's' | b'x'), ..] => {
                for name in words {
                    if !self.conditions.iter().any(|known| known == name) {
                        self.inclusive
                            .extend((kind == b's').then_some(self.conditions.len()));
                        self.conditions.push(name.to_owned());
                    }
                }
            }
            // These only size lex's tables, or choose the type of `yytext`.
            [
                b'a' | b'c' | b'e' | b'k' | b'n' | b'o' | b'p' | b'r',
                ref size @ ..,
            ] if size.iter().all(u8::is_ascii_digit) => {}
            _ if directive == "%array" || directive == "%pointer" => {}
            _ => return Err(file.problem(start, format!("`{directive}` is no directive of flex"))),
        }
        Ok(())
    }

    fn option(&mut self, option: &str, file: &File, start: usize) {
        let option = option.to_lowercase();
        let mut name = &*option;
        let mut is_on = true;
        while let Some(rest) = name.strip_prefix("no") {
            name = rest;
            is_on = !is_on;
        }
        match name {
            "case-insensitive" | "caseless" => self.ignores_case = is_on,
            "case-sensitive" | "caseful" => self.ignores_case = !is_on,
            "default" => self.has_default_rule = is_on,
            "lex-compat" | "posix-compat" if is_on => {
                let message = format!(
                    "`{name}` changes what counts and definitions apply to; they are read as flex does by default"
                );
                self.problems.push(file.problem(start, message));
            }
            _ => {}
        }
    }

    fn definition(
        &mut self,
        file: &File,
        start: usize,
        line: &'a str,
        comments: Vec<String>,
    ) -> Result<(), Problem> {
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
        let (name, rest) = line.split_at(line.find(|c| !is_in_name(c)).unwrap_or(line.len()));
        let pattern = rest.trim_start();
        if !name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
            return Err(file.problem(start, "expected a definition, a directive or `%%`"));
        }
        if pattern.is_empty() {
            return Err(file.problem(start, format!("`{name}` has no pattern")));
        }
        let end = start + line.len();
        let named = Named {
            text: end - pattern.len()..end,
            comments,
        };
        if self.named.insert(name, named).is_some() {
            return Err(file.problem(start, format!("`{name}` is defined twice")));
        }
        Ok(())
    }
}

fn end_of_braces(file: &File, start: usize) -> Result<usize, Problem> {
    let mut depth = 0;
    for token in c::tokens(file.text(), start) {
        match &*token.text {
            "{" => depth += 1,
            "}" if depth <= 1 => return Ok(token.offset + 1),
            "}" => depth -= 1,
            _ => {}
        }
    }
    Err(file.problem(start, "this `%top{` is never closed"))
}
