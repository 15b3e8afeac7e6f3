//! A lexer as both readers give it: rules in the source's order, of which the first wins a tie.

mod class;
mod dialects;
mod matching;
mod moves;
pub mod names;
mod pattern;

pub use class::Class;
pub use dialects::{Dialect, Flag};
use indexmap::IndexMap;
pub use moves::Move;
pub use pattern::{Definition, Letter, Pattern};

use crate::{Place, Problem};

#[derive(Clone, Default)]
pub struct Spec {
    /// The comments at the top of the file, a paragraph each.
    pub header: Vec<Vec<String>>,
    /// Whether the source is bytes. A `char` of a pattern is then the byte with that value.
    pub is_bytes: bool,
    /// As the source calls them. Lexing starts in the first.
    pub modes: Vec<String>,
    /// The modes of a rule that names none.
    pub default_modes: Vec<usize>,
    /// By what the source calls each: a name, or a literal in single quotes.
    pub variants: IndexMap<String, Variant>,
    pub rules: Vec<Rule>,
    /// Those that are no one rule's.
    pub problems: Vec<Problem>,
    /// By the condition of a dialect, its flag.
    pub flags: IndexMap<String, Flag>,
    /// The inside of `limits(…)`.
    pub limits: Vec<String>,
    /// Whether definitions are written with `subpattern`, because a bare name could be taken for text.
    pub needs_subpatterns: bool,
}

#[derive(Clone)]
pub struct Variant {
    /// Its name in Rust, unless another has that.
    pub name: String,
    pub is_trivia: bool,
}

#[derive(Clone)]
pub struct Rule {
    pub place: Place,
    /// How a message refers to it.
    pub label: String,
    pub comments: Vec<String>,
    pub matcher: Matcher,
    pub variant: Option<usize>,
    /// What it is if it has no variant.
    pub instead: Instead,
    pub modes: Vec<usize>,
    pub moves: Vec<Move>,
    /// The rule always applies if the dialect has no flag.
    pub dialect: Option<Dialect>,
    pub problems: Vec<Problem>,
    /// What is left out, though good input gives the same tokens.
    pub notes: Vec<Problem>,
    /// Whether the tool adds it by itself. It is then left out if it can never win.
    pub is_implicit: bool,
    pub priority: usize,
    pub is_shadowed: bool,
    /// Whether it runs past its first closer, as its source does.
    pub is_greedy: bool,
}

#[derive(Clone, PartialEq)]
pub enum Instead {
    Skip,
    More,
    /// An error with this message.
    Reject(String),
}

#[derive(Clone, PartialEq)]
pub enum Matcher {
    Pattern(Pattern),
    /// A pattern, and what must follow it.
    Followed(Pattern, Pattern),
    /// A recursive rule that the lexer carries on from its opener. The pattern is the same to a fixed depth.
    Delimited(Delimiters, Pattern),
    /// An opener, and the closer up to which the token runs.
    Until(Pattern, Pattern),
    End,
    /// Only its comments are written.
    Nothing,
}

#[derive(Clone, PartialEq)]
pub enum Delimiters {
    Nested {
        open: String,
        close: String,
    },
    /// `opener`, and then the text up to the `close` that balances one `open`.
    Balanced {
        opener: Pattern,
        open: String,
        close: String,
    },
    /// `prefix`, some copies of `fill`, and `open`. It ends at `close`, as many copies, and `suffix`.
    Long {
        prefix: Pattern,
        fill: String,
        open: String,
        close: String,
        suffix: String,
    },
}

pub const DEFAULT_PRIORITY: usize = 1;

impl Rule {
    /// A skip in the first mode.
    pub fn new(place: Place, label: String, matcher: Matcher) -> Self {
        Self {
            place,
            label,
            comments: Vec::new(),
            matcher,
            variant: None,
            instead: Instead::Skip,
            notes: Vec::new(),
            modes: vec![0],
            moves: Vec::new(),
            dialect: None,
            problems: Vec::new(),
            is_implicit: false,
            priority: DEFAULT_PRIORITY,
            is_shadowed: false,
            is_greedy: false,
        }
    }

    pub fn add_problem(&mut self, message: impl Into<String>) {
        let problem = self.place.problem(message);
        if !self.problems.contains(&problem) {
            self.problems.push(problem);
        }
    }

    /// Whether no token shows which of the two has matched.
    pub fn does_the_same(&self, other: &Self) -> bool {
        let is_plain =
            |rule: &Self| !matches!(rule.matcher, Matcher::Delimited(..) | Matcher::Until(..));
        self.variant == other.variant
            && self.instead == other.instead
            && self.moves == other.moves
            && is_plain(self)
            && is_plain(other)
    }

    /// A rule for each of `matchers`. The first keeps the comments.
    pub fn split(mut self, matchers: impl IntoIterator<Item = Matcher>) -> Vec<Self> {
        let mut rules = Vec::new();
        for matcher in matchers {
            rules.push(Self {
                matcher,
                ..self.clone()
            });
            self.comments.clear();
            self.problems.clear();
            self.notes.clear();
        }
        rules
    }
}

impl Spec {
    /// The variant for a token's name. It is added if it is new.
    pub fn named_variant(&mut self, name: &str) -> usize {
        self.variant(name.to_owned(), names::camel_case(name))
    }

    /// The variant for a token that has only a text. `quoted` is how the source spells that.
    pub fn literal_variant(&mut self, quoted: &str, text: &str) -> usize {
        self.variant(quoted.to_owned(), names::of_text(text))
    }

    fn variant(&mut self, key: String, name: String) -> usize {
        let entry = self.variants.entry(key);
        let index = entry.index();
        entry.or_insert(Variant {
            name,
            is_trivia: false,
        });
        index
    }

    /// Distinct names. A token that the source has named gets its name before a literal does.
    pub fn variant_names(&self) -> Vec<String> {
        let mut order = Vec::from_iter(0..self.variants.len());
        let keys = Vec::from_iter(self.variants.keys());
        order.sort_by_key(|&index| keys[index].starts_with('\''));
        let wanted = order.iter().map(|&index| self.variants[index].name.clone());
        let mut names = vec![String::new(); order.len()];
        for (&index, name) in order.iter().zip(names::distinct(wanted.collect())) {
            names[index] = name;
        }
        names
    }

    /// The derive refuses a nested rule whose opener starts with another's, unless it says what it counts.
    fn spell_out_longer_openers(&mut self) {
        let matchers = self.rules.iter().map(|rule| &rule.matcher);
        let openers = Vec::from_iter(matchers.filter_map(|matcher| match matcher {
            Matcher::Delimited(Delimiters::Nested { open, .. }, _) => Some(open.clone()),
            _ => None,
        }));
        for rule in &mut self.rules {
            if let Matcher::Delimited(delimiters, _) = &mut rule.matcher
                && let Delimiters::Nested { open, close } = delimiters.clone()
                && openers
                    .iter()
                    .any(|other| *other != open && open.starts_with(other))
            {
                let opener =
                    Pattern::sequence(open.chars().map(|letter| Pattern::letter(letter, false)));
                *delimiters = Delimiters::Balanced {
                    opener,
                    open,
                    close,
                };
            }
        }
    }

    /// Says the same more plainly: with the fewest moves, and with a rule for each fixed text.
    pub fn simplify(&mut self) {
        moves::simplify(&mut self.rules);
        self.spell_out_longer_openers();
        for mut rule in std::mem::take(&mut self.rules) {
            let mut texts = None;
            if let Matcher::Pattern(pattern) = &rule.matcher {
                if pattern.is_nothing() {
                    rule.matcher = Matcher::Nothing;
                } else if rule.variant.is_some() && !pattern.is_lazy() {
                    texts = Option::<Vec<_>>::from_iter(
                        pattern.choices().into_iter().map(Pattern::fixed_text),
                    );
                }
            }
            match texts {
                Some(texts) => {
                    let matchers = texts
                        .iter()
                        .map(|text| Matcher::Pattern(Pattern::text(text)));
                    self.rules.extend(rule.split(matchers));
                }
                None => self.rules.push(rule),
            }
        }
    }
}
