//! A scanner's tokens, from flex and a C compiler.

use std::process::Command;

use tempfile::TempDir;

use super::imported::Token;

/// The scanner may return these names, and characters.
const NAMES: [&str; 8] = ["A", "B", "C", "D", "E", "F", "G", "END"];

/// It reads texts with a zero after each, and prints a line of tokens for each.
const DRIVER: &str = r#"
int main(void) {
    char *text = NULL;
    size_t room = 0;
    FILE *nothing = tmpfile();
    while (getdelim(&text, &room, 0, stdin) > 0) {
        yyout = stderr;
        yy_scan_string(text);
        YY_CURRENT_BUFFER->yy_input_file = nothing; /* `input` reads on from here at the end of a text. */
        char *base = YY_CURRENT_BUFFER->yy_ch_buf;
        yy_set_bol(1);
        for (int token; (token = yylex()); ) {
            if (token == END) { printf("%d %zu %zu ", token, strlen(text), strlen(text)); break; }
            printf("%d %td %td ", token, yytext - base, yytext - base + yyleng);
        }
        printf("\n");
        yylex_destroy();
    }
}
"#;

pub struct Flex(TempDir);

fn run(command: &mut Command) -> Result<String, String> {
    let output = command
        .output()
        .map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

impl Flex {
    pub fn start() -> Result<Self, String> {
        run(Command::new("flex").arg("--version"))?;
        Ok(Self(tempfile::tempdir().unwrap()))
    }

    /// The tokens of each text.
    pub fn lex(&self, scanner: &str, texts: &[String]) -> Result<Vec<Vec<Token>>, String> {
        let folder = self.0.path();
        std::fs::write(folder.join("scanner.l"), scanner).unwrap();
        let program = format!(
            "enum {{ NONE = 255, {} }};\n#include \"lex.yy.c\"\n{DRIVER}",
            NAMES.join(", ")
        );
        std::fs::write(folder.join("main.c"), program).unwrap();
        std::fs::write(folder.join("texts"), texts.join("\0") + "\0").unwrap();
        run(Command::new("flex")
            .args(["--noyywrap", "scanner.l"])
            .current_dir(folder))?;
        run(Command::new("cc")
            .args(["-w", "-funsigned-char", "main.c", "-o", "scanner"])
            .current_dir(folder))?;
        let input = std::fs::File::open(folder.join("texts")).unwrap();
        let output = run(Command::new(folder.join("scanner")).stdin(input))?;
        Ok(output.lines().map(tokens).collect())
    }
}

fn tokens(line: &str) -> Vec<Token> {
    let numbers = Vec::from_iter(
        line.split_whitespace()
            .map(|number| number.parse::<usize>().unwrap()),
    );
    let token = |&[kind, start, end]: &[usize; 3]| {
        let name = match u8::try_from(kind) {
            Ok(byte) => format!("{:?}", char::from(byte)),
            Err(_) => NAMES[kind - 256].to_owned(),
        };
        Token {
            name: Some(name),
            span: start..end,
        }
    };
    numbers.as_chunks().0.iter().map(token).collect()
}
