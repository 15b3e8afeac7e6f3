//! A grammar as plain data. The build script writes enums from it, and the oracle reads it.

/// A grammar. Rule `n` makes the variant `Rn`.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    /// Whether the source is `[u8]`.
    pub bytes: bool,
    /// How many modes it declares, or 0.
    pub modes: usize,
    /// Its rules.
    pub rules: Vec<Rule>,
}

/// One rule.
#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// How to read `text`.
    pub kind: Kind,
    /// The literal, the pattern or the opener.
    pub text: String,
    /// The body of a trailing look-ahead, and whether that is negated.
    pub ahead: Option<(String, bool)>,
    /// The closer of a nested rule.
    pub close: Option<String>,
    /// `None` leaves it to the formula.
    pub priority: Option<usize>,
    /// Whether it is a skip.
    pub skip: bool,
    /// Whether it has the callback that takes one more `0` or `1`, and refuses a match that ends in `_`.
    pub callback: bool,
    /// A bit for each mode that it is in.
    pub modes: u8,
    /// What it does to the mode.
    pub step: Option<Step>,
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

/// A change of mode.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// `push`
    Push(usize),
    /// `pop`
    Pop,
    /// `switch`
    Switch(usize),
}

/// The `mode_depth` of every grammar here. It is small, so that inputs reach it.
pub const MODE_DEPTH: usize = 3;

/// What patterns and inputs are made of: few enough to collide often, with each length of UTF-8, the
/// two characters that fold to ASCII, and what assertions look at.
pub const CHARACTERS: [char; 18] =
    ['a', 'b', 'k', 's', 'A', 'S', '0', '1', '_', '-', '*', ' ', '\n', '\r', 'é', '\u{17F}', '\u{212A}', '🦀'];

impl Spec {
    /// A grammar drawn from `seed`. A `classic` one keeps to what logos and lexgen treat alike.
    pub fn random(seed: u64, classic: bool) -> Self {
        crate::random::grammar(&mut fastrand::Rng::with_seed(seed), classic)
    }

    /// The enum, with `options` at the start of its attribute `own`.
    pub fn to_enum(&self, own: &str, options: &str) -> String {
        let mut options = format!("{options}utf8 = {}", !self.bytes);
        if self.modes > 0 {
            let modes = Vec::from_iter((0..self.modes).map(|mode| format!("M{mode}"))).join(", ");
            options += &format!(", modes({modes}), limits(mode_depth = {MODE_DEPTH})");
        }
        let (mut skips, mut variants) = (String::new(), String::new());
        for (number, rule) in self.rules.iter().enumerate() {
            let arguments = rule.arguments(self.modes, own == "lexer");
            match (rule.skip, rule.close.is_some(), rule.kind) {
                (true, nested, _) => {
                    skips += &format!("#[{own}({}({arguments}))]\n", if nested { "skip_nested" } else { "skip" })
                }
                (_, true, _) => variants += &format!("    #[nested({arguments})]"),
                (_, _, Kind::Regex | Kind::Lazy) => variants += &format!("    #[regex({arguments})]"),
                _ => variants += &format!("    #[token({arguments})]"),
            }
            variants += &format!(" R{number},\n");
        }
        format!("#[{own}({options})]\n{skips}pub enum Token {{\n{variants}}}\n")
    }
}

impl Rule {
    fn arguments(&self, modes: usize, native: bool) -> String {
        let text = match &self.ahead {
            Some((ahead, negated)) => format!("(?:{})(?{}{ahead})", self.text, if *negated { '!' } else { '=' }),
            None => self.text.clone(),
        };
        let own_modes = (0..modes).filter(|mode| self.modes >> mode & 1 == 1).map(|mode| format!("M{mode}"));
        let arguments = [
            Some(format!("{text:?}")),
            self.close.as_ref().map(|close| format!("{close:?}")),
            self.callback.then(|| "conformance::callback".to_owned()),
            self.priority.map(|priority| format!("priority = {priority}")),
            (self.kind == Kind::AnyAsciiCase).then(|| "ignore(ascii_case)".to_owned()),
            (modes > 0).then(|| format!("mode = {}", Vec::from_iter(own_modes).join(" | "))),
            self.step.map(|step| match step {
                Step::Push(mode) => format!("push = M{mode}"),
                Step::Pop => "pop".to_owned(),
                Step::Switch(mode) => format!("switch = M{mode}"),
            }),
            Some(if native { "allow_shadowed" } else { "allow_greedy = true" }.to_owned()),
            // logos takes no option after this one.
            (self.kind == Kind::AnyCase).then(|| "ignore(case)".to_owned()),
        ];
        Vec::from_iter(arguments.into_iter().flatten()).join(", ")
    }
}
