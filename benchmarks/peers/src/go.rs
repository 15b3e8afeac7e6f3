//! The Go example for logos, which has no rules that depend on the previous token. So the loop adds the semicolons.

use logos::Logos;

use crate::{ERROR, Sink};

#[rustfmt::skip]
#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(subpattern decimal = "[0-9](_?[0-9])*")]
#[logos(subpattern hex = "[0-9a-fA-F](_?[0-9a-fA-F])*")]
#[logos(subpattern integer = "(?&decimal)|0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX]_?(?&hex)")]
#[logos(subpattern power = "[+-]?(?&decimal)")]
#[logos(subpattern float = r"((?&decimal)\.(?&decimal)?|\.(?&decimal))([eE](?&power))?|(?&decimal)[eE](?&power)|0[xX](_?(?&hex)(\.(?&hex)?)?|\.(?&hex))[pP](?&power)")]
#[logos(skip(r"[ \t\r]+|//[^\n]*", allow_greedy = true))]
#[logos(skip(r"/\*([^*\n]|\*+[^*/\n])*\*+/", priority = 20))]
enum Token {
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

pub fn lex(text: &str, mut sink: Sink<'_>) -> usize {
    use Token::{Keyword, LineBreak, Open, Operator, Semicolon};
    let mut ends_statement = false;
    for (token, span) in Token::lexer(text).spanned() {
        if token == Ok(LineBreak) && !ends_statement {
            continue;
        }
        ends_statement = !matches!(
            token,
            Ok(LineBreak | Keyword | Operator | Open | Semicolon) | Err(())
        );
        // In the example, both kinds of semicolon are the first variant.
        let token = token.map(|token| if token == Semicolon { LineBreak } else { token });
        sink.push(token.map_or(ERROR, |token| token as u16), span);
    }
    if ends_statement {
        sink.push(LineBreak as u16, text.len()..text.len());
    }
    sink.len
}
