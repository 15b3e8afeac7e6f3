//! A grammar as plain data. The oracle reads it, and `code` writes it as an enum.

/// A grammar. Rule `n` makes the variant `Rn`.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    /// Whether the source is `[u8]`.
    pub bytes: bool,
    /// How many modes it declares, or 0.
    pub modes: usize,
    /// Its rules.
    pub rules: Vec<Rule>,
    /// The variants that never count as the previous token.
    pub trivia: Vec<usize>,
    /// When it yields the variant after those of the rules, at the end of the input.
    pub end: Option<End>,
    /// When it yields an error there, whose message is that of a rule after the last.
    pub end_rejection: Option<End>,
    /// How many flags it declares.
    pub flags: usize,
    /// Whether the variant after that for the end is a `#[catch_all(run)]`.
    pub catches_runs: bool,
    /// Whether its fields of text are `String`s, so that the enum borrows nothing.
    pub owns_text: bool,
    /// Whether it is written with `ties`, `ignore` and `mode` on the enum. That changes no token.
    pub has_defaults: bool,
    /// Whether it declares `Kind`, which then gives the number of each token's variant.
    pub has_kinds: bool,
    /// Its `layout`.
    pub layout: Option<Layout>,
}

/// The variants of `layout(…)` that have rules. The others follow the catch-all.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// That of a line break.
    pub newline: usize,
    /// That of an opening bracket.
    pub open: Option<usize>,
    /// That of a closing one.
    pub close: Option<usize>,
    /// Whether it has `blank`.
    pub has_blank: bool,
}

/// The options of `#[lexer(end)]`.
#[derive(Clone, Debug)]
pub struct End {
    /// A bit for each mode.
    pub modes: u8,
    /// What the last token must be.
    pub previous: Option<Previous>,
    /// What a flag must be.
    pub flag: Option<Flag>,
}

/// `when`, or `unless`.
#[derive(Clone, Copy, Debug)]
pub struct Flag {
    /// Its number.
    pub number: usize,
    /// Whether it must be on.
    pub on: bool,
}

/// `until_match`.
#[derive(Clone, Debug)]
pub struct Closer {
    /// Its pattern, in which `{x}` stands for that group.
    pub text: String,
    /// Its trailing look-ahead.
    pub ahead: Option<Ahead>,
}

/// `after`, or if negated `not_after`.
#[derive(Clone, Debug)]
pub struct Previous {
    /// The variants.
    pub variants: Vec<usize>,
    /// Whether the previous token must be none of them.
    pub negated: bool,
}

/// `(?=…)`, or if negated `(?!…)`. Or else the look-behinds that are like them.
#[derive(Clone, Debug)]
pub struct Ahead {
    /// Its pattern.
    pub body: String,
    /// Whether that must not match.
    pub negated: bool,
}

/// One rule.
#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// How to read `text`.
    pub kind: Kind,
    /// The literal, the pattern or the opener.
    pub text: String,
    /// The keyword that the pattern has between its assertions, for inputs to have too.
    pub spelling: Option<String>,
    /// Its trailing look-ahead.
    pub ahead: Option<Ahead>,
    /// The look-aheads inside `text`, where the empty group `(?<ahead0>)` stands for the first.
    pub inner: Vec<Ahead>,
    /// What the previous token must be.
    pub previous: Option<Previous>,
    /// The closer up to which it runs. It may repeat the groups `{x}` and `{y}`.
    pub until: Option<String>,
    /// The look-behinds inside `text`, where `(?<behind0>)` stands for the first.
    pub behind: Vec<Ahead>,
    /// What a flag must be.
    pub flag: Option<Flag>,
    /// The closer up to whose match it runs.
    pub until_match: Option<Closer>,
    /// Whether it has `unterminated`. The message of rule `n` is `Un`.
    pub unterminated: bool,
    /// Whether it is a `reject`, with the message `Mn`. It is then a skip in all else.
    pub rejects: bool,
    /// Whether it is a `more`. It is then a skip in all else.
    pub gathers: bool,
    /// The delimiters of its `until_balanced`.
    pub balanced: Option<[&'static str; 2]>,
    /// The closer of a nested rule.
    pub close: Option<String>,
    /// `None` leaves it to the formula.
    pub priority: Option<usize>,
    /// Whether it is a skip.
    pub skip: bool,
    /// Its callback.
    pub callback: Option<Callback>,
    /// The fields of its variant.
    pub fields: Fields,
    /// An earlier rule whose variant it makes, in place of its own.
    pub shares: Option<usize>,
    /// A bit for each mode that it is in.
    pub modes: u8,
    /// What it does to the mode.
    pub mode_move: Option<Move>,
}

/// How a rule matches.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    /// `#[token]`
    #[default]
    Literal,
    /// `#[token]` with `ignore(case)`
    AnyCase,
    /// `#[token]` with `ignore(ascii_case)`
    AnyAsciiCase,
    /// `#[regex]`
    Regex,
    /// `#[regex]` with a lazy repeat
    Lazy,
}

/// What a callback does. Each is a closure that logos takes too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Callback {
    /// Refuses a match that ends in `_`, and otherwise takes one more `0` or `1`.
    Bump,
    /// Refuses a match of two bytes. It cannot read ahead.
    Refuse,
    /// Skips a match whose length is odd.
    Skip,
    /// Takes the text up to the next `*` and that too, if there is one.
    Search,
    /// Gives back the last byte of a longer match, if that is ASCII.
    GiveBack,
    /// Sets this mode.
    SetMode(usize),
    /// Turns this flag over.
    Toggle(usize),
    /// Before a `0`, replaces the lexer with a new one for the remainder.
    Replace,
    /// Adds one to the extras.
    Count,
    /// Likewise, and refuses the match at every third count.
    RefuseThird,
}

/// The fields of a variant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Fields {
    /// It has none.
    #[default]
    None,
    /// The matched text.
    Slice,
    /// The text as a `u8`.
    Parsed,
    /// The groups `x` and `y`, each in an `Option`.
    Groups,
    /// By `value`, the length of the text, unless that is 2.
    Length,
    /// By `value`, `decode::integer` of the text after its first byte.
    Decoded,
}

/// A change of mode.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// `push`
    Push(usize),
    /// `pop`
    Pop,
    /// `switch`
    Switch(usize),
    /// `switch` and `push`
    SwitchAndPush(usize, usize),
}

/// The `mode_depth` of every grammar here. It is small, so that inputs reach it.
pub const MODE_DEPTH: usize = 3;

/// Likewise their `indent_depth`.
pub const INDENT_DEPTH: usize = 3;

/// What patterns and inputs are made of: few enough to collide often, with each length of UTF-8, the
/// two characters that fold to ASCII, and what assertions look at.
pub const CHARACTERS: [char; 18] = [
    'a', 'b', 'k', 's', 'A', 'S', '0', '1', '_', '-', '*', ' ', '\n', '\r', 'é', '\u{17F}',
    '\u{212A}', '🦀',
];

impl Spec {
    /// Whether some rule has this callback.
    pub fn has(&self, callback: Callback) -> bool {
        self.rules
            .iter()
            .any(|rule| rule.callback == Some(callback))
    }

    /// Whether it has `extras = u8`.
    pub fn has_extras(&self) -> bool {
        self.has(Callback::Count) || self.has(Callback::RefuseThird)
    }

    /// The number of the variant that a rule makes.
    pub fn variant(&self, rule: usize) -> usize {
        self.rules[rule].shares.unwrap_or(rule)
    }

    /// The number of the variant for the end of the input.
    pub fn end_variant(&self) -> usize {
        self.rules.len()
    }

    /// The number of the catch-all variant.
    pub fn catch_all(&self) -> usize {
        self.rules.len() + 1
    }

    /// The numbers of a layout's `indent`, `dedent` and `blank`.
    pub fn layout_variants(&self) -> [usize; 3] {
        [2, 3, 4].map(|place| self.rules.len() + place)
    }

    /// Whether this variant is trivia, as a layout's `blank` is.
    pub fn is_trivia(&self, variant: usize) -> bool {
        self.trivia.contains(&variant) || variant == self.layout_variants()[2]
    }
}

impl Previous {
    /// Whether it holds after a token of this variant, or after none.
    pub fn holds(&self, previous: Option<usize>) -> bool {
        previous.is_some_and(|variant| self.variants.contains(&variant)) != self.negated
    }
}
