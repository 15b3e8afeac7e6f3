//! Typing into a large rope: `Incremental`, beside lexing afresh and beside tree-sitter, which also parses.

use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use lexgen::{Incremental, LexOwned, Lexer, Span};
use lexgen_examples::{c, javascript};
use ropey::Rope;

use crate::syntax_tree::SyntaxTree;
use crate::{Arguments, Outcome, inputs, memory};
use lexgen_measure::{Table, median, race};

/// For each of `--rounds`, at each size.
const KEYSTROKES: usize = 200;
/// tree-sitter gets the first few of them, since one can take it a second.
const PARSED_KEYSTROKES: usize = 8;

trait Tokens: LexOwned<OwnedSource = str, OwnedExtras = ()> + PartialEq {}

impl<T: LexOwned<OwnedSource = str, OwnedExtras = ()> + PartialEq> Tokens for T {}

/// The tables' rows, which are printed once all are known.
#[derive(Default)]
struct Rows {
    typing: Vec<Vec<String>>,
    comments: Vec<Vec<String>>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut rows = Rows::default();
    if "sqlite3.c".contains(&arguments.only) {
        let language = tree_sitter_c::LANGUAGE.into();
        let text = inputs::sqlite()?;
        measure::<c::Token>("sqlite3.c", &text, &language, arguments.rounds, &mut rows)?;
    }
    if "tsc.js".contains(&arguments.only) {
        let language = tree_sitter_javascript::LANGUAGE.into();
        match inputs::typescript() {
            Some(text) => measure::<javascript::Token>(
                "tsc.js",
                &text,
                &language,
                arguments.rounds,
                &mut rows,
            )?,
            None => eprintln!(
                "note: no rows for tsc.js, since Debian's node-typescript is not installed"
            ),
        }
    }
    let typing = Table::new(&[
        "a keystroke",
        "median, µs",
        "99th percentile, µs",
        "slowest, µs",
        "lexing afresh ÷ median",
        "bytes a token",
    ]);
    for row in rows.typing {
        typing.row(row);
    }
    say!("");
    let comments = Table::new(&[
        "in fresh lexings",
        "opening a comment",
        "taking that back",
        "`Incremental::new`",
    ]);
    for row in rows.comments {
        comments.row(row);
    }
    Ok(())
}

fn measure<T: Tokens>(
    name: &str,
    file: &str,
    language: &tree_sitter::Language,
    rounds: u32,
    rows: &mut Rows,
) -> Outcome {
    let part = last_megabyte(file);
    let texts = [part, &part.repeat(10), file];
    let megabytes = |text: &str| text.len() as f64 / 1e6;
    let names = [
        format!("{name}, the last {:.1} MB", megabytes(part)),
        format!("{name}, that ten times"),
        format!("{name}, all {:.1} MB", megabytes(file)),
    ];
    let mut editors = texts.map(|text| Editor::new(text, Incremental::<T>::new));
    let mut afresh = texts.map(|_| Vec::new());
    for round in 0..rounds {
        for (size, text) in texts.iter().enumerate() {
            afresh[size].push(seconds(|| lex_afresh::<T>(text)));
            editors[size].type_at_random(round, KEYSTROKES, follow);
        }
    }
    for (size, editor) in editors.iter_mut().enumerate() {
        check(&editor.model, &editor.rope)?;
        let afresh = median(&mut afresh[size]);
        let token_count = editor.model.len();
        rows.typing
            .push(editor.row(&names[size], afresh, token_count));

        let mut peer = Editor::new(texts[size], |rope| SyntaxTree::new(language, rope).unwrap());
        for round in 0..rounds {
            peer.type_at_random(round, PARSED_KEYSTROKES, SyntaxTree::edit);
        }
        rows.typing
            .push(peer.row("  tree-sitter, also parsing", afresh, token_count));
        rows.comments
            .push(open_a_comment::<T>(&names[size], texts[size], rounds)?);
    }
    Ok(())
}

/// About the last megabyte of `file`, from the end of a definition at the top level. The first would not be typical:
/// that of sqlite3.c is nearly all comments.
fn last_megabyte(file: &str) -> &str {
    let mut start = 0;
    let mut end_of_line = 0;
    for line in file.split_inclusive('\n') {
        end_of_line += line.len();
        if line.starts_with('}') && file.len() - end_of_line >= 1_000_000 {
            start = end_of_line;
        }
    }
    &file[start..]
}

/// The iterator in a tight loop, which keeps no token.
#[inline(never)]
fn lex_afresh<T: Tokens>(text: &str) {
    for (token, span) in Lexer::<T>::new(text).spanned() {
        black_box((token.ok(), span));
    }
}

fn follow<T: Tokens>(tokens: &mut Incremental<T>, range: Span, new_len: usize, text: &Rope) {
    tokens.edit(range, new_len, text).expect("the edit fits");
}

fn check<T: Tokens>(tokens: &Incremental<T>, text: &Rope) -> Outcome {
    if !tokens
        .iter()
        .eq(Lexer::<T>::new(&text.to_string()).spanned())
    {
        return Err("the edited tokens are not those of a fresh lexing".into());
    }
    Ok(())
}

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// A rope, and a model of it that is told of each edit.
struct Editor<M> {
    rope: Rope,
    model: M,
    /// The memory that the model took when it was made.
    bytes: Option<usize>,
    times: Vec<f64>,
}

impl<M> Editor<M> {
    fn new(text: &str, make: impl FnOnce(&Rope) -> M) -> Self {
        let rope = Rope::from_str(text);
        let before = memory::allocated();
        let model = make(&rope);
        let bytes = memory::allocated()
            .zip(before)
            .map(|(after, before)| after - before);
        Self {
            rope,
            model,
            bytes,
            times: Vec::new(),
        }
    }

    /// Each keystroke is at a new place, so it finds cold caches. Its character is drawn from the text. It is then
    /// taken back, untimed, so that the text stays a program.
    fn type_at_random(&mut self, seed: u32, count: usize, follow: fn(&mut M, Span, usize, &Rope)) {
        let mut rng = Rng::with_seed(seed.into());
        let len = self.rope.len_chars();
        for _ in 0..count {
            let typed = match self.rope.char(rng.usize(..len)) {
                '\n' | '\r' => ' ',
                character => character,
            };
            let place = rng.usize(..len);
            let start = self.rope.char_to_byte(place);
            self.rope.insert_char(place, typed);
            let time =
                seconds(|| follow(&mut self.model, start..start, typed.len_utf8(), &self.rope));
            self.times.push(time);
            self.rope.remove(place..=place);
            follow(
                &mut self.model,
                start..start + typed.len_utf8(),
                0,
                &self.rope,
            );
        }
    }

    fn row(&mut self, name: &str, afresh: f64, token_count: usize) -> Vec<String> {
        self.times.sort_by(f64::total_cmp);
        let percentile = |share: usize| self.times[(self.times.len() - 1) * share / 100];
        let microseconds = |share| format!("{:.1}", percentile(share) * 1e6);
        let bytes_a_token = match self.bytes {
            Some(bytes) => format!("{:.1}", bytes as f64 / token_count as f64),
            None => "unknown".to_owned(),
        };
        vec![
            name.to_owned(),
            microseconds(50),
            microseconds(99),
            microseconds(100),
            format!("{:.1}", afresh / percentile(50)),
            bytes_a_token,
        ]
    }
}

/// The worst case. A real comment would soon close the new one, so the text's own are made harmless, and the one
/// closer is at its very end.
fn open_a_comment<T: Tokens>(name: &str, text: &str, rounds: u32) -> Outcome<Vec<String>> {
    let text = format!(" {}*/", without_block_comments::<T>(text));
    let mut rope = Rope::from_str(&text);
    let mut tokens = Incremental::<T>::new(&rope);
    let mut all_were_replaced = true;
    let times = race(rounds, 4, |contestant| match contestant {
        0 => lex_afresh::<T>(&text),
        1 => {
            rope.insert(0, "/*");
            follow(&mut tokens, 0..0, 2, &rope);
            all_were_replaced &= tokens.is_empty();
        }
        2 => {
            rope.remove(0..2);
            follow(&mut tokens, 0..2, 0, &rope);
        }
        _ => drop(black_box(Incremental::<T>::new(&rope))),
    });
    check(&tokens, &rope)?;
    if !all_were_replaced {
        return Err("the comment did not take in the whole text".into());
    }
    let mut row = vec![name.to_owned()];
    for time in &times[1..] {
        row.push(format!("{:.2}", time / times[0]));
    }
    Ok(row)
}

/// The tokens of `text` and the white space between them, with no `*/` left.
fn without_block_comments<T: Tokens>(text: &str) -> String {
    let mut kept = String::new();
    let mut previous_end = 0;
    for (_, span) in Lexer::<T>::new(text).spanned() {
        let gap = &text[previous_end..span.start];
        kept += if gap.contains("/*") { "\n" } else { gap };
        kept += &text[span.clone()];
        previous_end = span.end;
    }
    kept.replace("*/", "* /")
}
