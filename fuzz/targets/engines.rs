//! The compiled example lexers: the iterator, the plain machine, each bulk engine, a cursor and a stream must agree.
#![no_main]

use lexgen::{Cursor, Engine, Stream, Tokens};

/// Spanned tokens in a form that the tuned and the plain enum share.
macro_rules! drain {
    ($items:expr) => {
        Vec::from_iter($items.map(|(token, span)| (token.map(|token| token as usize), span)))
    };
}

macro_rules! compare {
    ($language:ident, $text:expr, $chunk:expr) => {{
        use lexgen_examples::$language::Token;
        mod plain {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($language), ".rs"));
        }
        let expected = drain!(Token::lexer($text).spanned());
        assert_eq!(drain!(plain::Token::lexer($text).spanned()), expected);
        for engine in [Engine::Portable, Engine::Avx2, Engine::Avx512] {
            let mut tokens = Tokens::new();
            tokens.__fill_forcing(&mut Token::lexer($text), engine);
            assert!(
                tokens.iter().eq(Token::lexer($text).spanned()),
                "{engine:?}"
            );
            let mut cursor = Cursor::__forcing(Token::lexer($text), engine);
            for (token, span) in &tokens {
                if span.end % $chunk == 0 {
                    let checkpoint = cursor.checkpoint();
                    cursor.peek_nth(span.start % 3);
                    cursor.nth(span.start % 5);
                    cursor.rewind(&checkpoint);
                }
                assert_eq!((cursor.next(), cursor.span()), (Some(token), span));
            }
            assert_eq!(cursor.next(), None);
        }
        let mut stream = Stream::<Token>::new();
        let mut streamed = Vec::new();
        for chunk in $text.as_bytes().chunks($chunk) {
            stream.push(chunk);
            streamed.extend(drain!(stream.tokens().map(Result::unwrap)));
        }
        stream.finish();
        streamed.extend(drain!(stream.tokens().map(Result::unwrap)));
        assert_eq!(streamed, expected);
    }};
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [language, chunk, length, text @ ..] = data else {
        return;
    };
    // Lanes need a long input. A box of exactly its size lets the sanitizer see any read past its end.
    let text = String::from_utf8_lossy(text);
    let text = text
        .repeat(1 + usize::from(*length).pow(4) / 100_000 / text.len().max(1))
        .into_boxed_str();
    let text = &*text;
    let chunk = usize::from(*chunk) + 1;
    match language % 8 {
        0 => compare!(c, text, chunk),
        1 => compare!(json, text, chunk),
        2 => compare!(python, text, chunk),
        3 => compare!(rust, text, chunk),
        4 => compare!(go, text, chunk),
        5 => compare!(javascript, text, chunk),
        6 => compare!(lua, text, chunk),
        _ => compare!(sql, text, chunk),
    }
});
