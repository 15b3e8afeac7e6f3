//! The cursor and the buffer in the speed suite: their library, and their ratios to logos and to the iterator.

use lexgen_measure::{Table, geometric_mean};

/// The places in a race's times.
pub const ITERATOR: usize = 6;
const BRANCHING_ITERATOR: usize = 7;
pub const LOGOS: usize = 8;
const BRANCHING_LOGOS: usize = 9;

/// The names of our contestants, in the order of the race, and whether each one's parser branches on the kind.
const CONTESTANTS: [(&str, bool); 8] = [
    ("cursor", false),
    ("cursor, AVX2", false),
    ("buffer", false),
    ("buffer, AVX2", false),
    ("cursor, branching", true),
    ("cursor, branching, AVX2", true),
    ("iterator", false),
    ("iterator, branching", true),
];

/// The seconds of each contestant. Those of logos may be NaN.
pub struct Race {
    pub bytes: usize,
    pub times: Vec<f64>,
}

/// A grammar's race on its files, and on those joined into one text if that has no error.
pub struct Races {
    pub name: String,
    pub is_held_out: bool,
    pub by_file: Race,
    pub joined: Option<Race>,
    /// Beside re2c and flex, if one of them gives the same tokens.
    pub native: Option<Race>,
}

/// A library with a cursor and a buffer. Each has its own enum, as each program would.
pub fn library(module: &str) -> String {
    format!(
        "pub use lexgen::Engine;
        pub mod cursor {{
            {module}
            pub fn lexer(text: &str, engine: lexgen::Engine) -> lexgen::Cursor<'_, Token> {{
                lexgen::Cursor::with_engine(lexgen::Lexer::new(text), engine)
            }}
            #[inline(never)]
            pub fn next(cursor: &mut lexgen::Cursor<'_, Token>) -> Option<(u16, usize, usize)> {{
                let kind = cursor.next()?.map_or(u16::MAX, |token| token as u16);
                let span = cursor.span();
                Some((kind, span.start, span.end))
            }}
        }}
        pub mod buffer {{
            {module}
            pub type Buffer = lexgen::Tokens<Token>;
            pub fn fill<'a>(buffer: &'a mut Buffer, text: &str, engine: lexgen::Engine)
                -> impl Iterator<Item = (u16, usize, usize)> + use<'a> {{
                buffer.fill_with(&mut lexgen::Lexer::new(text), engine);
                let items = buffer.iter();
                items.map(|(token, span)| (token.map_or(u16::MAX, |token| token as u16), span.start, span.end))
            }}
        }}"
    )
}

impl Race {
    fn to_logos(&self, contestant: usize) -> Option<f64> {
        let branches = CONTESTANTS[contestant].1;
        let logos = self.times[if branches { BRANCHING_LOGOS } else { LOGOS }];
        Some(logos / self.times[contestant]).filter(|ratio| !ratio.is_nan())
    }

    fn to_iterator(&self, contestant: usize) -> f64 {
        let branches = CONTESTANTS[contestant].1;
        self.times[if branches {
            BRANCHING_ITERATOR
        } else {
            ITERATOR
        }] / self.times[contestant]
    }
}

fn mean(ratios: impl Iterator<Item = f64>) -> String {
    let ratios = Vec::from_iter(ratios);
    format!("{:.2} of {}", geometric_mean(&ratios), ratios.len())
}

pub fn summarize(all: &[Races]) {
    say!(
        "\nSpeeds to the iterator's, by file. Without AVX-512, the best engine is the one of the next column.\n"
    );
    let mut headings = vec!["grammar"];
    headings.extend(
        CONTESTANTS[..ITERATOR]
            .iter()
            .map(|contestant| contestant.0),
    );
    let table = Table::new(&headings);
    for races in all {
        let ratios =
            (0..ITERATOR).map(|contestant| format!("{:.2}", races.by_file.to_iterator(contestant)));
        table.row([races.name.clone()].into_iter().chain(ratios));
    }

    say!("");
    let table = Table::new(&[
        "geometric mean",
        "to logos, by file",
        "to logos, joined",
        "to the iterator, by file",
        "worst",
        "below 0.95",
    ]);
    for (contestant, (name, _)) in CONTESTANTS.into_iter().enumerate() {
        let to_iterator = Vec::from_iter(
            all.iter()
                .map(|races| races.by_file.to_iterator(contestant)),
        );
        table.row([
            name.to_owned(),
            mean(
                all.iter()
                    .filter_map(|races| races.by_file.to_logos(contestant)),
            ),
            mean(
                all.iter()
                    .filter_map(|races| races.joined.as_ref()?.to_logos(contestant)),
            ),
            mean(to_iterator.iter().copied()),
            format!(
                "{:.2}",
                to_iterator.iter().copied().fold(f64::MAX, f64::min)
            ),
            to_iterator
                .iter()
                .filter(|&&ratio| ratio < 0.95)
                .count()
                .to_string(),
        ]);
    }
}
