//! The inputs that are made here, for kinds of text that no package has.

use std::fmt::Write;

use fastrand::Rng;

pub fn mixed(letter: char) -> char {
    match letter {
        'd' => 'д',
        'l' => 'л',
        'p' => '名',
        other => other,
    }
}

pub fn cyrillic(letter: char) -> char {
    let first = if letter.is_ascii_uppercase() {
        'А'
    } else {
        'а'
    };
    if !letter.is_ascii_alphabetic() {
        return letter;
    }
    let index = letter.to_ascii_lowercase() as usize - 'a' as usize;
    (first..).nth(index).unwrap_or(letter)
}

/// Rust source with other letters in its names and comments.
pub fn respelt(source: &str, replace: fn(char) -> char) -> String {
    use lexgen_examples::rust::Token;
    let mut text = String::new();
    let mut end = 0;
    for (token, span) in Token::lexer(source).spanned() {
        if !matches!(token, Ok(Token::Ident | Token::LineComment)) {
            continue;
        }
        text += &source[end..span.start];
        text.extend(source[span.clone()].chars().map(replace));
        end = span.end;
    }
    text + &source[end..]
}

fn prose(rng: &mut Rng, words: std::ops::Range<usize>) -> String {
    const WORDS: &[&str] = &[
        "the",
        "of",
        "a",
        "lexer",
        "state",
        "minimal",
        "token",
        "automaton",
        "reads",
        "every",
        "input",
        "naïve",
        "日本語",
        "https://example.com/a/b",
        "2026",
        "and",
        "to",
        "in",
        "with",
        "class",
    ];
    Vec::from_iter((0..rng.usize(words)).map(|_| WORDS[rng.usize(..WORDS.len())])).join(" ")
}

pub fn messages(rng: &mut Rng) -> String {
    let mut json = String::from("[");
    for id in 0..8000 {
        let user = prose(rng, 1..3);
        let text = prose(rng, 3..50);
        let quote = prose(rng, 0..4);
        let _ = writeln!(
            json,
            r#"{{"id": {id}, "user": "{user}", "text": "{text} \"{quote}\"\n", "seen": {}}},"#,
            rng.bool()
        );
    }
    json + "null]"
}

pub fn queries(rng: &mut Rng) -> String {
    const SHAPES: &[&str] = &[
        "SELECT @, @, count(*) AS @\nFROM @ LEFT OUTER JOIN @ ON @.@ = @.@\nWHERE @ >= # AND @ IS NOT NULL\nGROUP BY @ ORDER BY @ DESC LIMIT #;",
        "INSERT INTO @ (@, @, @) VALUES (#, ~, current_timestamp), (#, ~, NULL);",
        "UPDATE @ SET @ = @ + #.5, @ = ~ WHERE @ IN (SELECT DISTINCT @ FROM @ WHERE @ LIKE ~); -- ~",
        "CREATE TABLE IF NOT EXISTS @ (\n    @ INTEGER PRIMARY KEY,\n    @ VARCHAR(#) NOT NULL DEFAULT ~,\n    @ DECIMAL(#, 2) REFERENCES @ (@) ON DELETE CASCADE\n);",
        "WITH RECURSIVE @ AS (SELECT CASE WHEN @ <> # THEN ~ ELSE coalesce(@, @) END FROM @) SELECT rank() OVER (PARTITION BY @) FROM @;",
    ];
    const NAMES: &[&str] = &[
        "id",
        "o",
        "customer",
        "order_items",
        "created_at",
        "total",
        "name",
        "sku",
        "shipping_address_id",
        "status",
    ];
    let mut sql = String::new();
    while sql.len() < 2_000_000 {
        let mut shape = SHAPES[rng.usize(..SHAPES.len())].to_owned();
        if !rng.bool() {
            shape.make_ascii_lowercase();
        }
        for character in shape.chars() {
            match character {
                '@' => sql += NAMES[rng.usize(..NAMES.len())],
                '#' => sql += &(rng.u32(..100_000) >> rng.u32(..16)).to_string(),
                '~' => sql += &format!("'{}'", prose(rng, 1..5)),
                other => sql.push(other),
            }
        }
        sql.push('\n');
    }
    sql
}
