//! `Cursor` as a parser uses it: the tokens of patterns hold their text, and each is fetched by a call.

use lexgen::{Cursor, Engine, Lexer};
use lexgen_peers::{Contestant, ERROR, PARSERS as LOGOS, Sink, kind};

use super::iterator::{agree, time, tokens};
use super::parser::LEXGEN;
use crate::inputs::{self, Input, Language};
use crate::memory::Watch;
use crate::{Arguments, Outcome};
use lexgen_measure::{Table, megabytes_a_second};

/// The contestants with the best engine and with AVX2, given how they take each token. Each use has its own enum,
/// as each parser would.
macro_rules! cursors {
    ($file:literal, $advance:ident) => {{
        #[allow(warnings, clippy::all)]
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }

        struct Parser<'s> {
            cursor: Cursor<'s, generated::Token<'s>>,
            token: Option<Result<generated::Token<'s>, ()>>,
        }

        #[allow(dead_code)]
        impl Parser<'_> {
            #[inline(never)]
            fn bump(&mut self) {
                self.token = self.cursor.next().map(|token| token.map_err(drop));
            }

            #[inline(never)]
            fn peek(&mut self) -> Option<u16> {
                Some(self.cursor.peek()?.as_ref().map_or(ERROR, kind))
            }

            #[inline(always)]
            fn take(&mut self) -> Option<u16> {
                self.bump();
                Some(self.token.as_ref()?.as_ref().map_or(ERROR, kind))
            }

            #[inline(always)]
            fn peek_and_take(&mut self) -> Option<u16> {
                let kind = self.peek()?;
                self.bump();
                Some(kind)
            }

            #[inline(always)]
            fn take_and_branch(&mut self) -> Option<u16> {
                self.take().inspect(|&kind| lexgen_peers::branch_on(kind))
            }
        }

        fn parse(text: &str, mut sink: Sink<'_>, engine: Engine) -> usize {
            let mut parser = Parser {
                cursor: Cursor::with_engine(Lexer::new(text), engine),
                token: None,
            };
            while let Some(kind) = parser.$advance() {
                sink.push(kind, parser.cursor.span());
            }
            sink.len
        }

        let contestants: [Contestant; 2] = [
            |text, sink| parse(text, sink, Engine::Avx512),
            |text, sink| parse(text, sink, Engine::Avx2),
        ];
        contestants
    }};
}

/// The contestants that only take each token: with the best engine, and with AVX2.
pub fn taking(language: Language) -> [Contestant; 2] {
    match language {
        Language::C => cursors!("c_fields.rs", take),
        Language::Go => cursors!("go_fields.rs", take),
        Language::JavaScript => cursors!("javascript_fields.rs", take),
        Language::Json => cursors!("json_fields.rs", take),
        Language::Lua => cursors!("lua_fields.rs", take),
        Language::Python => cursors!("python_fields.rs", take),
        Language::Rust => cursors!("rust_fields.rs", take),
        Language::Sql => cursors!("sql_fields.rs", take),
    }
}

fn memory() -> Outcome {
    let text = inputs::sqlite()?.repeat(10);
    let watch = Watch::start();
    let count = Cursor::<lexgen_examples::c::Token>::new(&text).count();
    let added = watch.peak_added();
    say!("Taking {count} tokens from a cursor adds {added} kB to the peak memory.");
    Ok(())
}

pub fn run(arguments: &Arguments) -> Outcome {
    memory()?;
    let has_avx512 = super::bulk::engines()[0] == Engine::Avx512;
    let mut headings = vec![
        "input",
        "cursor",
        "lexer",
        "logos",
        "cursor / logos",
        "cursor / lexer",
    ];
    if has_avx512 {
        headings.push("with AVX2 / logos");
    }
    say!("Speeds are in MB/s.\n");
    let table = Table::new(&headings);
    let row = |name: &str, input: &Input, cursors: [Contestant; 2], lexer, logos| -> Outcome {
        let mut contestants = vec![cursors[0], lexer, logos];
        if has_avx512 {
            contestants.push(cursors[1]);
        }
        for text in &input.texts {
            let expected = tokens(logos, text);
            for &contestant in &contestants {
                agree("lexgen", input, &expected, &tokens(contestant, text))?;
            }
        }
        let times = time(&contestants, input, arguments.rounds);
        let mut row = vec![name.to_owned()];
        row.extend(
            times[..3]
                .iter()
                .map(|&time| megabytes_a_second(input.bytes(), time)),
        );
        let mut ratios = vec![times[2] / times[0], times[1] / times[0]];
        ratios.extend(times.get(3).map(|time| times[2] / time));
        row.extend(ratios.iter().map(|ratio| format!("{ratio:.2}")));
        table.row(row);
        Ok(())
    };

    let inputs = inputs::all(arguments)?;
    for input in &inputs {
        if let (lexer, Some(logos)) = super::parser::taking(input.language) {
            row(&input.name, input, taking(input.language), lexer, logos)?;
        }
    }
    if let Some(input) = inputs.iter().find(|input| input.name == "sqlite3.c") {
        let cursors = cursors!("c_fields.rs", peek_and_take);
        row(
            "a peek before each token",
            input,
            cursors,
            LEXGEN.peek,
            LOGOS.peek,
        )?;
        let cursors = cursors!("c_fields.rs", take_and_branch);
        row(
            "a branch on each kind",
            input,
            cursors,
            LEXGEN.branch,
            LOGOS.branch,
        )?;
    }
    Ok(())
}
