//! The C example's grammar through re2c and the C compiler, if both are installed.

use std::fmt::Write;

use lexgen::Grammar;
use lexgen_examples::c::Token;

/// As the C code lays a token out.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Found {
    pub kind: u16,
    pub start: u32,
    pub end: u32,
}

pub struct Re2c(libloading::Library);

/// A NUL ends the input, which is re2c's fastest way to find the end.
const HEAD: &str = r#"
#include <stddef.h>
#include <stdint.h>
struct found { uint16_t kind; uint32_t start, end; };
#define EMIT(kind) { *next++ = (struct found){ kind, start - text, YYCURSOR - text }; continue; }
size_t lex(const unsigned char *text, struct found *out) {
    const unsigned char *YYCURSOR = text, *YYMARKER;
    for (struct found *next = out;;) {
        const unsigned char *start = YYCURSOR;
        /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;
        "\x00" { return next - out; }
        [ \t\n\v\f\r]+ | "\\" "\r"? "\n" | "//" [^\n\x00]* | "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" { continue; }
        * { EMIT(65535) }
"#;

fn grammar() -> String {
    let literals = include_str!("../../examples/src/c.rs")
        .split("#[token(\"")
        .skip(1)
        .filter_map(|rest| rest.split_once("\")]"));
    let literals = literals.filter_map(|(text, _)| Token::lexer(text).next()?.ok());
    let literals = literals.map(|token| {
        (
            format!("{:?}", token.fixed_text().unwrap_or_default()),
            token,
        )
    });
    let quoted =
        |quote| format!(r#"[{quote}] ([^{quote}\\\n\x00] | "\\\r\n" | "\\" [^\x00])* [{quote}]"#);
    let patterns = [
        ("[A-Za-z_][A-Za-z0-9_]*".to_owned(), Token::Identifier),
        (
            r#""."? [0-9] ([0-9A-Za-z_.] | [eEpP][+-])*"#.to_owned(),
            Token::Number,
        ),
        (quoted('"'), Token::String),
        (quoted('\''), Token::Character),
    ];
    let mut grammar = HEAD.to_owned();
    for (pattern, token) in literals.chain(patterns) {
        let _ = writeln!(grammar, "        {pattern} {{ EMIT({}) }}", token as u16);
    }
    grammar + "        */\n    }\n}\n"
}

impl Re2c {
    pub fn build() -> Option<Self> {
        let commands = [
            "re2c --bit-vectors --computed-gotos c.re -o c.c",
            "cc -O3 -shared -fPIC c.c -o peer.so",
        ];
        crate::native::build("c.re", &grammar(), &commands).map(Self)
    }

    /// Writes the tokens of `text` to `room`, and returns how many there are.
    pub fn lex(&self, text: &std::ffi::CStr, room: &mut [Found]) -> usize {
        assert!(room.len() >= text.count_bytes());
        // SAFETY: `lex` has this type. It reads no further than the NUL, and writes at most a token a byte.
        unsafe {
            let lex = self
                .0
                .get::<unsafe extern "C" fn(*const std::ffi::c_char, *mut Found) -> usize>(b"lex");
            lex.map_or(0, |lex| lex(text.as_ptr(), room.as_mut_ptr()))
        }
    }
}
