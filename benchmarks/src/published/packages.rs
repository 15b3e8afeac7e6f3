//! The parsers, and the input for each.

pub struct Package {
    pub name: &'static str,
    pub version: &'static str,
    /// Where its input is.
    pub input: Input,
    /// What logos 0.16 asks to have changed in a package that was written for an earlier one: a file, a text
    /// and its replacement. Both engines get the changed source.
    pub changes: &'static [(&'static str, &'static str, &'static str)],
    /// An iterator over the tokens of `text`, by the package's own lexer.
    pub tokens: &'static str,
    /// Parses `text`, and gives whether that went well.
    pub parse: &'static str,
}

pub struct Input {
    /// The package that has the texts.
    pub package: &'static str,
    pub version: &'static str,
    /// A file or folder in it.
    pub path: &'static str,
    pub extension: &'static str,
    /// Cuts a file into the texts that are parsed.
    pub texts: fn(&str) -> Vec<&str>,
}

fn whole(file: &str) -> Vec<&str> {
    vec![file]
}

/// GitHub's schema, which is in a snapshot after its header.
const GRAPHQL: Input = Input {
    package: "cynic-parser",
    version: "0.11.2",
    path: "tests/snapshots/actual_schemas__github__snapshot.snap",
    extension: "snap",
    texts: |file| file.splitn(3, "---\n").skip(2).collect(),
};

pub const PACKAGES: [Package; 7] = [
    Package {
        name: "bluejay-parser",
        version: "0.5.0",
        input: GRAPHQL,
        changes: &[],
        tokens: "crate::lexer::LogosLexer::new(text)",
        parse: "<crate::ast::definition::DefinitionDocument as crate::ast::Parse>::parse(text).result.is_ok()",
    },
    Package {
        name: "cynic-parser",
        version: "0.11.2",
        input: GRAPHQL,
        changes: &[
            ("src/lexer/tokens.rs", CYNIC_SKIP, CYNIC_GREEDY_SKIP),
            (
                "src/schema_coordinates/lexer.rs",
                CYNIC_SKIP,
                CYNIC_GREEDY_SKIP,
            ),
        ],
        tokens: "logos::Lexer::<crate::lexer::Token>::new(text).spanned()",
        parse: "crate::parse_type_system_document(text).is_ok()",
    },
    Package {
        name: "protox-parse",
        version: "0.10.0",
        input: Input {
            package: "protobuf-parse",
            version: "3.7.2",
            path: "src/proto",
            extension: "proto",
            texts: whole,
        },
        changes: &[],
        tokens: "logos::Lexer::<crate::lex::Token>::new(text).spanned()",
        parse: "crate::parse(\"input.proto\", text).is_ok()",
    },
    Package {
        name: "starlark_syntax",
        version: "0.14.2",
        input: Input {
            package: "starlark_syntax",
            version: "0.14.2",
            path: "testcases",
            extension: "star",
            texts: whole,
        },
        changes: &[(
            "src/lexer.rs",
            r##"r#"#[^\r\n]*"#,"##,
            r##"r#"#[^\r\n]*"#, allow_greedy = true, callback ="##,
        )],
        tokens: "{
            let map = crate::codemap::CodeMap::new(String::new(), text.to_owned());
            crate::lexer::Lexer::new(text, &crate::dialect::Dialect::AllOptionsInternal, map)
        }",
        parse: "{
            let dialect = crate::dialect::Dialect::AllOptionsInternal;
            crate::syntax::AstModule::parse(\"input.star\", text.to_owned(), &dialect).is_ok()
        }",
    },
    Package {
        name: "wac-parser",
        version: "0.12.0",
        input: Input {
            package: "wac-parser",
            version: "0.12.0",
            path: "tests",
            extension: "wac",
            texts: whole,
        },
        changes: &[
            (
                "src/lexer.rs",
                r#"r"//[^\n]*", logos::skip)"#,
                r#"r"//[^\n]*", logos::skip, allow_greedy = true)"#,
            ),
            (
                "src/lexer.rs",
                r#"r"//[^\n]*")"#,
                r#"r"//[^\n]*", allow_greedy = true)"#,
            ),
        ],
        tokens: "logos::Lexer::<crate::lexer::Token>::new(text).spanned()",
        parse: "crate::Document::parse(text).is_ok()",
    },
    Package {
        name: "wasm-wave",
        version: "0.264.0",
        input: Input {
            package: "wasm-wave",
            version: "0.264.0",
            path: "tests",
            extension: "waves",
            texts: |file| file.split_terminator(";\n").collect(),
        },
        changes: &[],
        tokens: "logos::Lexer::<crate::lex::Token>::new(text).spanned()",
        parse: "crate::untyped::UntypedFuncCall::parse(text).is_ok()",
    },
    Package {
        name: "yara-x-parser",
        version: "1.15.0",
        input: Input {
            package: "yara-x-parser",
            version: "1.15.0",
            path: "src",
            extension: "in",
            texts: whole,
        },
        changes: &[
            ("src/tokenizer/mod.rs", "source = [u8]", "utf8 = false"),
            (
                "src/tokenizer/mod.rs",
                r##"r#"//[^\n]*"#)"##,
                r##"r#"//[^\n]*"#, allow_greedy = true)"##,
            ),
        ],
        tokens: "{
            let mut tokenizer = crate::tokenizer::Tokenizer::new(text.as_bytes());
            std::iter::from_fn(move || tokenizer.next_token())
        }",
        parse: "crate::Parser::new(text.as_bytes()).into_ast().errors().is_empty()",
    },
];

const CYNIC_SKIP: &str = r#"skip r"[ \t\r\n\f,\ufeff]+|#[^\n\r]*""#;
const CYNIC_GREEDY_SKIP: &str = r#"skip(r"[ \t\r\n\f,\ufeff]+|#[^\n\r]*", allow_greedy = true)"#;
