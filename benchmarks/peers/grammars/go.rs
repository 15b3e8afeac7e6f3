// The Go example for logos. It has no rules that depend on the previous token, so src/go.rs adds the semicolons.
#[logos(subpattern decimal = "[0-9](_?[0-9])*")]
#[logos(subpattern hex = "[0-9a-fA-F](_?[0-9a-fA-F])*")]
#[logos(subpattern integer = "(?&decimal)|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX]_?(?&hex)")]
#[logos(subpattern power = "[+-]?(?&decimal)")]
#[logos(subpattern float = r"((?&decimal)\.(?&decimal)?|\.(?&decimal))([eE](?&power))?|(?&decimal)[eE](?&power)|0[xX](_?(?&hex)(\.(?&hex)?)?|\.(?&hex))[pP](?&power)")]
#[logos(skip(r"[ \t\r]+|//[^\n]*", allow_greedy = true))]
#[logos(skip(r"/\*([^*\n]|\*+[^*/\n])*\*+/", priority = 20))]
pub enum Token {
    #[regex(r"\n|/\*([^*]|\*+[^*/])*\*+/")] LineBreak,
    #[regex(r"[\pL_][\pL\p{Nd}_]*")] Name,
    #[regex("break|continue|fallthrough|return")] Jump,
    #[regex("case|chan|const|default|defer|else|for|func|go|goto|if|import|interface|map|package|range|select|struct|switch|type|var")] Keyword,
    #[regex("(?&integer)")] Int,
    #[regex("(?&float)")] Float,
    #[regex("((?&integer)|(?&float))i")] Imaginary,
    #[regex(r"'([^'\\\n]|\\.[^'\n]*)'")] Rune,
    #[regex(r#""([^"\\\n]|\\.)*"|`[^`]*`"#)] String,
    #[regex(r"([-+*/%&|^<>=!:]|<<|>>|&\^)=?|&&|\|\||<-|\.\.\.|[.,~]")] Operator,
    #[regex(r"\+\+|--")] Step,
    #[regex(r"[(\[{]")] Open,
    #[regex(r"[)\]}]")] Close,
    #[token(";")] Semicolon,
}
