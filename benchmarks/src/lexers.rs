//! The contestants for each language.

use lexgen_peers::{BackEnds, Contestant, ERROR, Sink, contestant};

use crate::inputs::Language;
use crate::{handwritten, rustc};

pub struct Contestants {
    pub lexgen: Contestant,
    /// With `optimize = false`.
    pub plain: Contestant,
    pub logos: BackEnds,
    pub handwritten: Option<Contestant>,
}

/// The Python example with no layout, since no peer has one.
pub mod python {
    include!(concat!(env!("OUT_DIR"), "/python_flat.rs"));
}

macro_rules! contestants {
    ($language:ident, $logos:ident, $handwritten:expr) => {
        contestants!(
            $language,
            lexgen_examples::$language::Token,
            $logos,
            $handwritten
        )
    };
    ($language:ident, $tuned:path, $logos:ident, $handwritten:expr) => {{
        mod plain {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($language), ".rs"));
        }
        Contestants {
            lexgen: contestant!(lexgen, $tuned),
            plain: contestant!(lexgen, plain::Token),
            logos: lexgen_peers::$logos,
            handwritten: $handwritten,
        }
    }};
}

pub fn of(language: Language) -> Contestants {
    match language {
        Language::C => contestants!(c, C, Some(handwritten::c::lex)),
        Language::Go => contestants!(go, GO, None),
        Language::JavaScript => contestants!(javascript, JAVASCRIPT, None),
        Language::Lua => contestants!(lua, LUA, None),
        Language::Python => contestants!(python, python::Token, PYTHON, None),
        Language::Json => contestants!(json, JSON, Some(handwritten::json::lex)),
        Language::Sql => contestants!(sql, SQL, None),
        Language::Rust => contestants!(rust, RUST, Some(with_rustc_lexer)),
    }
}

/// rustc_lexer does less than the others: it leaves keywords as identifiers.
fn with_rustc_lexer(text: &str, mut sink: Sink<'_>) -> usize {
    let mut start = 0;
    for token in rustc_lexer::tokenize(text) {
        if let Some(kind) = rustc::translate(token.kind) {
            sink.push(
                kind.map_or(ERROR, |kind| kind as u16),
                start..start + token.len,
            );
        }
        start += token.len;
    }
    sink.len
}
