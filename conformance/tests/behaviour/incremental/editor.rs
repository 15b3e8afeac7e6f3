//! A text whose tokens are checked after each edit.

use std::fmt::Debug;

use conformance::edits::Chunks;
use fastrand::Rng;
use lexgen::__private::take_steps;
use lexgen::{Change, Incremental, LexOwned, Lexer, Span};

/// A text and its tokens.
pub struct Editor<T: LexOwned> {
    pub text: String,
    pub tokens: Incremental<T>,
    /// Its twin, which is given the text in tiny chunks.
    chunked: Incremental<T>,
    /// The steps of the machine in the last edit.
    pub steps: usize,
}

impl<T> Editor<T>
where
    T: LexOwned<OwnedSource = str, OwnedExtras: Default + Debug> + Debug + PartialEq,
{
    pub fn new(text: &str) -> Self {
        Self::with(text, Incremental::new(text))
    }

    pub fn with(text: &str, tokens: Incremental<T>) -> Self {
        let editor = Self {
            text: text.to_owned(),
            chunked: tokens.clone(),
            tokens,
            steps: 0,
        };
        editor.check();
        editor
    }

    pub fn edit(&mut self, range: Span, inserted: &str) -> Change {
        self.text.replace_range(range.clone(), inserted);
        take_steps();
        let change = self.tokens.edit(range.clone(), inserted.len(), &self.text);
        self.steps = take_steps();
        let chunks = Chunks {
            bytes: self.text.clone().into_bytes(),
            size: 3,
        };
        self.chunked.edit(range, inserted.len(), &chunks).unwrap();
        self.check();
        change.unwrap()
    }

    pub fn check(&self) {
        let mut lexer = Lexer::<T>::new(&self.text).spanned();
        let expected = Vec::from_iter(&mut lexer);
        for tokens in [&self.tokens, &self.chunked] {
            assert_eq!(Vec::from_iter(tokens), expected, "{:?}", self.text);
            assert_eq!(tokens.len(), expected.len());
            assert_eq!(tokens.is_empty(), expected.is_empty());
            assert_eq!(tokens.extras(), &lexer.extras);
        }
    }

    /// Inserts and deletes `pieces`, which are ASCII.
    pub fn edit_at_random(&mut self, pieces: &[&str]) {
        let mut rng = Rng::with_seed(1);
        for _ in 0..600 {
            let start = rng.usize(..=self.text.len());
            let end = self.text.len().min(start + rng.usize(..3));
            self.edit(start..end, rng.choice(pieces).unwrap());
        }
    }
}
