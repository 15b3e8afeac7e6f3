//! Translates a regular expression from JFLAP's syntax into that of a pattern.
//!
//! `+` is union, `*` is the star, and parentheses group. `!`, `λ` and `ε` are the empty word. Every other character
//! is a symbol, and there are no escapes.

/// The error says what is wrong, and at which character.
pub fn to_pattern(expression: &str) -> Result<String, String> {
    let mut pattern = String::new();
    let mut open_groups = Vec::new();
    let mut previous = None;
    for (column, character) in (1..).zip(expression.chars()) {
        let follows_operand = !matches!(previous, None | Some('(' | '+'));
        let fault = |cause: &str| Err(format!("the `{character}` at character {column} {cause}"));
        match character {
            '+' | '*' if !follows_operand => return fault("has nothing before it"),
            ')' if open_groups.is_empty() => return fault("closes nothing"),
            ')' if previous == Some('+') => return Err(unfinished_union(column - 1)),
            '+' => pattern.push('|'),
            '*' if previous == Some('*') => {}
            '*' => pattern.push('*'),
            '(' => {
                open_groups.push(column);
                pattern.push('(');
            }
            ')' => {
                open_groups.pop();
                pattern.push(')');
            }
            '!' | 'λ' | 'ε' => pattern.push_str("()"),
            symbol => regex_syntax::escape_into(&symbol.to_string(), &mut pattern),
        }
        previous = Some(character);
    }
    if previous == Some('+') {
        return Err(unfinished_union(expression.chars().count()));
    }
    match open_groups.pop() {
        Some(column) => Err(format!("the `(` at character {column} is never closed")),
        None => Ok(pattern),
    }
}

fn unfinished_union(column: usize) -> String {
    format!(
        "the `+` at character {column} has nothing after it; in JFLAP it is union, and `!` is the empty word"
    )
}
