// The Python example for logos, with no lazy repeat and no look-ahead.
#[logos(skip r"[ \t\x0C]+|\\(\r\n?|\n)")]
#[logos(subpattern digits = "[0-9](_?[0-9])*")]
#[logos(subpattern exponent = "[eE][+-]?(?&digits)")]
#[logos(subpattern float = r"((?&digits)\.(?&digits)?|\.(?&digits))(?&exponent)?|(?&digits)(?&exponent)")]
#[logos(subpattern prefix = "([bfruBFRU]|[bfBF][rR]|[rR][bfBF])?")]
#[logos(subpattern escape = r"\\\r\n|\\(?s:.)")]
pub enum Token {
    #[regex(r"[_\p{XID_Start}]\p{XID_Continue}*")] Name,
    #[regex("0(_?0)*|[1-9](_?[0-9])*|(?&float)|((?&float)|(?&digits))[jJ]")]
    #[regex("0[xX](_?[0-9A-Fa-f])+|0[oO](_?[0-7])+|0[bB](_?[01])+")] Number,
    #[regex(r#"(?&prefix)("([^"\\\r\n]|(?&escape))*"|'([^'\\\r\n]|(?&escape))*')"#)]
    #[regex(r#"(?&prefix)("""("{0,2}([^"\\]|(?&escape)))*"""|'{3}('{0,2}([^'\\]|(?&escape)))*'{3})"#)] String,
    #[regex(r"[-+*/%@&|^<>=:]=?|(\*\*|//|<<|>>)=?|[~,;.]|!=|->|\.\.\.")] Operator,
    #[regex(r"[(\[{]")] Open,
    #[regex(r"[)\]}]")] Close,
    #[regex(r"#[^\r\n]*", allow_greedy = true)] Comment,
    #[regex(r"\r\n?|\n")] Newline,
}
