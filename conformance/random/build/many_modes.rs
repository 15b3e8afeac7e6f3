//! Writes an enum with more modes and contexts than fit a word, or a byte.

const MODES: usize = 256;
const KEYWORDS: usize = 300;

pub fn write(name: &str) {
    let folder = std::env::var_os("OUT_DIR").expect("Cargo sets it");
    std::fs::write(std::path::Path::new(&folder).join(name), source())
        .expect("the folder is writable");
}

/// Each mode has a `>` that enters the next. After the keyword `k7`, and only there, `w7` is a keyword too.
fn source() -> String {
    let modes = Vec::from_iter((0..MODES).map(|mode| format!("M{mode}")));
    let last = MODES - 1;
    let mut source = format!(
        "#[derive(lexgen::Lexer, Clone, Debug, PartialEq)]
        #[lexer(modes({}), skip(\" \", mode = *))]
        enum Token {{
            #[regex(\"[a-zſ0-9]+\", mode = *)] Name,
            #[token(\"is\", ignore(case), priority = 9, mode = M{last})] Is,
            #[token(\"<\", mode = *, pop)] Leave,
            #[lexer(end, mode = M{last})] End,
            #[catch_all(run)] Other,",
        modes.join(", ")
    );
    for mode in 0..last {
        let next = mode + 1;
        source += &format!("#[token(\">\", mode = M{mode}, push = M{next})] Enter{next},");
    }
    for number in 0..KEYWORDS {
        source += &format!("#[token(\"k{number}\", mode = M0 | M{last})] K{number},");
        source +=
            &format!("#[token(\"w{number}\", mode = M0 | M{last}, after = K{number})] W{number},");
    }
    source + "}"
}
