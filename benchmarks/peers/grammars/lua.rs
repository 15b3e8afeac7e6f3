// The Lua example for logos. Its callbacks are in src/lua.rs.
#[logos(skip r"[ \t\n\v\f\r]+")]
#[logos(skip(r"#![^\r\n]*", allow_greedy = true))]
#[logos(skip("--", comment))]
pub enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("and|break|do|else|elseif|end|false|for|function|goto|if|in|local|nil|not|or|repeat|return|then|true|until|while")] Keyword,
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?")] Number,
    #[regex(r#""([^"\\\r\n]|\\z[ \t\n\v\f\r]*|\\\r\n|\\\n\r|\\(?s:.))*""#)]
    #[regex(r#"'([^'\\\r\n]|\\z[ \t\n\v\f\r]*|\\\r\n|\\\n\r|\\(?s:.))*'"#)]
    #[regex(r"\[=*\[", long_string)] String,
    #[regex(r"[-+*/%^#&~|<>=(){}\[\];:,.]|//|<<|>>|[=~<>]=|::|\.\.\.?")] Operator,
}
