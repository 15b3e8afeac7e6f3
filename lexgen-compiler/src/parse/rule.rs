//! Reads one rule: the arguments of `#[token]`, `#[regex]`, `#[nested]`, `skip`, `skip_nested`, `more` or `reject`.

use proc_macro2::{Span, TokenStream};
use syn::{Ident, LitBool};

use super::arguments::{self, Argument, Text, Value, misused, set_once};
use super::{Callback, Condition, Modes, Options, reject};
use crate::diagnostic::{Diagnostics, suggest};

#[derive(Clone)]
pub struct WrittenRule {
    pub matcher: Matcher,
    /// The literal, the pattern, or the opener.
    pub text: Text,
    /// `None` for a skip or a `reject`.
    pub variant: Option<usize>,
    /// The message, if its match is an error.
    pub rejection: Option<String>,
    /// Whether it is a `more`.
    pub gathers: bool,
    /// The message for a token of it that begins and does not end.
    pub unterminated: Option<String>,
    pub callback: Option<Callback>,
    /// The function that makes the field from the matched text.
    pub value: Option<Callback>,
    pub priority: Option<usize>,
    pub case: Option<Case>,
    /// Whether it has `ignore()`, which turns the enum's default off.
    pub(super) keeps_case: bool,
    pub condition: Condition,
    /// The closer up to which the token runs.
    pub until: Option<WrittenCloser>,
    pub mode_move: Option<Move<Ident>>,
    pub allowed: Allowed,
    /// Its TextMate category.
    pub highlight: Option<String>,
    /// How many definitions come before it.
    pub definitions: usize,
}

/// The warnings that a rule turns off.
#[derive(Clone, Copy, Default)]
pub struct Allowed {
    pub shadowed: bool,
    pub greedy: bool,
}

#[derive(Clone)]
pub enum Matcher {
    Literal,
    Regex,
    Nested {
        close: Text,
    },
    /// Any one character, where no other rule matches. It stands for `#[catch_all(run)]`.
    Stray,
    /// A text that begins a match of the rule with this index, where no rule matches. It stands for `unterminated`.
    Unfinished(usize),
    /// The empty match of the rule with this index, if its pattern has one.
    Empty(usize),
}

#[derive(Clone)]
pub struct WrittenCloser {
    pub text: Text,
    pub kind: CloserKind,
}

#[derive(Clone)]
pub enum CloserKind {
    /// `until`
    Text,
    /// `until_match`
    Pattern,
    /// `until_balanced`
    Balanced { open: Text },
}

impl CloserKind {
    pub fn option(&self) -> &'static str {
        match self {
            Self::Text => "until",
            Self::Pattern => "until_match",
            Self::Balanced { .. } => "until_balanced",
        }
    }
}

/// Which letters match in either case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Unicode,
    Ascii,
}

/// What a rule does to the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move<Mode> {
    Push(Mode),
    Pop,
    Switch(Mode),
    /// Switches to the first, so that a pop comes back to that, and pushes the second.
    SwitchAndPush(Mode, Mode),
}

impl<Mode> Move<Mode> {
    /// The modes that it names.
    pub fn targets(&self) -> Vec<&Mode> {
        match self {
            Move::Pop => Vec::new(),
            Move::Push(mode) | Move::Switch(mode) => vec![mode],
            Move::SwitchAndPush(switched, pushed) => vec![switched, pushed],
        }
    }

    /// The same move, with each mode converted, unless that fails for one.
    pub fn convert<Other>(
        &self,
        mut convert: impl FnMut(&Mode) -> Option<Other>,
    ) -> Option<Move<Other>> {
        Some(match self {
            Move::Pop => Move::Pop,
            Move::Push(mode) => Move::Push(convert(mode)?),
            Move::Switch(mode) => Move::Switch(convert(mode)?),
            Move::SwitchAndPush(switched, pushed) => {
                Move::SwitchAndPush(convert(switched)?, convert(pushed)?)
            }
        })
    }
}

impl WrittenRule {
    fn new(matcher: Matcher, text: Text, variant: Option<usize>) -> Self {
        Self {
            matcher,
            text,
            variant,
            rejection: None,
            gathers: false,
            unterminated: None,
            callback: None,
            value: None,
            priority: None,
            case: None,
            keeps_case: false,
            condition: Condition::default(),
            until: None,
            mode_move: None,
            allowed: Allowed::default(),
            highlight: None,
            definitions: 0,
        }
    }

    /// The rule for a variant with `#[catch_all(run)]`.
    pub(super) fn stray(variant: usize, span: Span) -> Self {
        let text = Text {
            bytes: b"(?s:.)".to_vec(),
            is_byte_string: false,
            span,
        };
        Self {
            condition: Condition {
                modes: Some(Modes::All),
                ..Condition::default()
            },
            allowed: Allowed {
                shadowed: true,
                greedy: false,
            },
            ..Self::new(Matcher::Stray, text, Some(variant))
        }
    }

    /// The rule that its `unterminated` implies, given its own index. For a rule with a closer there is none.
    pub(super) fn unfinished(&self, origin: usize) -> Option<Self> {
        let message = self.unterminated.clone().filter(|_| !self.is_extended())?;
        Some(Self {
            rejection: Some(message),
            ..Self::new(Matcher::Unfinished(origin), self.text.clone(), self.variant)
        })
    }

    /// Whether its pattern may match no text. The move then keeps the lexer from standing still.
    pub fn may_be_empty(&self) -> bool {
        let is_plain = self.variant.is_none() && self.callback.is_none() && self.until.is_none();
        is_plain
            && matches!(
                (&self.matcher, &self.mode_move),
                (Matcher::Regex, Some(Move::Pop | Move::Switch(_)))
            )
    }

    /// The rule for that empty match, given its own index.
    pub(super) fn empty_match(&self, origin: usize) -> Option<Self> {
        self.may_be_empty().then(|| Self {
            matcher: Matcher::Empty(origin),
            unterminated: None,
            ..self.clone()
        })
    }

    /// Takes from the enum what it does not say itself.
    pub(super) fn take_defaults(&mut self, options: &Options) {
        let has_letter =
            |text: &Text| String::from_utf8_lossy(&text.bytes).contains(char::is_alphabetic);
        let can_have_case = match &self.matcher {
            Matcher::Literal | Matcher::Regex => true,
            Matcher::Nested { close } => has_letter(&self.text) || has_letter(close),
            Matcher::Stray | Matcher::Unfinished(_) | Matcher::Empty(_) => false,
        };
        if can_have_case && !self.keeps_case {
            self.case = self.case.or(options.case);
        }
        if self.condition.modes.is_none() {
            self.condition.modes.clone_from(&options.condition.modes);
        }
    }

    /// Whether its token may go on past the match with which it wins.
    pub fn is_extended(&self) -> bool {
        self.until.is_some()
            || matches!(
                self.matcher,
                Matcher::Nested { .. } | Matcher::Stray | Matcher::Empty(_)
            )
    }

    /// Its text, if all its tokens are spelt so.
    pub fn fixed_text(&self) -> Option<&str> {
        let is_fixed = matches!(self.matcher, Matcher::Literal) && !self.is_extended();
        str::from_utf8(&self.text.bytes).ok().filter(|_| is_fixed)
    }

    /// Whether its matches can be dropped with nothing else done.
    pub fn is_plain_skip(&self) -> bool {
        let skips = match &self.callback {
            None => self.variant.is_none(),
            Some(callback) => {
                let path = callback.tokens.to_string().replace(' ', "");
                matches!(
                    path.trim_start_matches("::"),
                    "logos::skip" | "lexgen::skip"
                )
            }
        };
        skips
            && !self.gathers
            && self.rejection.is_none()
            && self.mode_move.is_none()
            && !self.is_extended()
    }
}

const FORMS: &[&str] = &[
    "callback = my_function",
    "value = lexgen::decode::integer",
    "priority = 3",
    "ignore(case)",
    "mode = Code | Text",
    "after = Name | Number",
    "not_after = Name | Number",
    "when = Modern",
    "unless = Modern",
    "until = \"*/\"",
    "until_match = r\"\\n\\k<tag>\\b\"",
    "until_balanced(\"/*\", \"*/\")",
    "unterminated = \"open string\"",
    "push = Text",
    "pop",
    "switch = Text",
    "highlight = \"comment\"",
    "allow_shadowed",
    "allow_greedy = true",
];

/// `kind` is `token`, `regex` or `nested`. As the first option, one of `callback_words` names a callback.
pub(super) fn read(
    kind: &str,
    near: Span,
    arguments: Vec<Argument>,
    variant: Option<usize>,
    callback_words: &[&str],
    diagnostics: &mut Diagnostics,
) -> Option<WrittenRule> {
    let mut arguments = arguments.into_iter();
    let help = match kind {
        "token" => "start with the text to match, such as `\"if\"`",
        "regex" => "start with a pattern, such as `\"[0-9]+\"`",
        _ => "start with the opener and the closer, such as `\"/*\", \"*/\"`",
    };
    let mut text = || {
        let tokens = arguments
            .next()
            .map(|argument| argument.tokens())
            .unwrap_or_default();
        arguments::parse::<Text>(tokens, near, help, diagnostics)
    };
    let (text, matcher) = match kind {
        "token" => (text()?, Matcher::Literal),
        "regex" => (text()?, Matcher::Regex),
        _ => (text()?, Matcher::Nested { close: text()? }),
    };
    let mut rule = WrittenRule::new(matcher, text, variant);
    for (position, argument) in arguments.enumerate() {
        match argument.named() {
            Some((name, Value::Flag))
                if position == 0 && callback_words.iter().any(|word| name == word) =>
            {
                rule.callback = Callback::new(argument.tokens(), argument.span(), diagnostics);
            }
            _ => read_option(&argument, &mut rule, diagnostics),
        }
    }
    if let Some(callback) = &rule.callback {
        callback.check_takes_lexer(diagnostics);
    }
    Some(rule)
}

fn read_option(argument: &Argument, rule: &mut WrittenRule, diagnostics: &mut Diagnostics) {
    let positional = |rule: &mut WrittenRule, diagnostics: &mut Diagnostics| {
        let callback = Callback::new(argument.tokens(), argument.span(), diagnostics);
        set_once(
            &mut rule.callback,
            callback,
            &Ident::new("callback", argument.span()),
            diagnostics,
        );
    };
    let Some((name, value)) = argument.named() else {
        return positional(rule, diagnostics);
    };
    let span = name.span();
    match (name.to_string().as_str(), value) {
        ("callback", Value::Assigned(tokens)) => {
            set_once(
                &mut rule.callback,
                Callback::new(tokens, span, diagnostics),
                &name,
                diagnostics,
            );
        }
        ("value", Value::Assigned(tokens)) => {
            let function = Callback::for_value(tokens, span, diagnostics);
            set_once(&mut rule.value, function, &name, diagnostics);
        }
        ("describe", Value::Assigned(_)) => diagnostics.error(
            span,
            "`describe` is an option of a variant, and not of a rule",
            "give the variant `#[lexer(describe = \"…\")]`",
        ),
        ("highlight", value @ Value::Assigned(_)) => {
            let category = arguments::category(&name, value, diagnostics);
            set_once(&mut rule.highlight, category, &name, diagnostics);
        }
        ("priority", Value::Assigned(tokens)) => {
            let priority = arguments::number(
                tokens,
                span,
                "write a whole number, such as `priority = 3`",
                diagnostics,
            );
            set_once(&mut rule.priority, priority, &name, diagnostics);
        }
        ("ignore", Value::List(tokens)) => {
            rule.keeps_case |= tokens.is_empty();
            read_case(&name, tokens, &mut rule.case, diagnostics);
        }
        (option, Value::Assigned(tokens))
            if Condition::OPTIONS.contains(&option) && !tokens.is_empty() =>
        {
            rule.condition.read(&name, tokens, diagnostics);
        }
        (option @ ("until" | "until_match"), Value::Assigned(tokens)) => {
            let is_pattern = option == "until_match";
            let help = if is_pattern {
                r#"write the closer as a pattern, such as `until_match = r"\n\k<tag>\b"`"#
            } else {
                "write the closer as a string, such as `until = \"]{level}]\"`"
            };
            let text = arguments::parse(tokens, span, help, diagnostics);
            let kind = if is_pattern {
                CloserKind::Pattern
            } else {
                CloserKind::Text
            };
            let closer = text.map(|text| WrittenCloser { text, kind });
            set_once(&mut rule.until, closer, &name, diagnostics);
        }
        ("until_balanced", Value::List(tokens)) => {
            let help = "write it like `until_balanced(\"/*\", \"*/\")`";
            let [open, close] = &arguments::split(tokens)[..] else {
                return diagnostics.error(
                    span,
                    "`until_balanced` needs an opener and a closer",
                    help,
                );
            };
            let [open, close] =
                [open, close].map(|text| arguments::parse(text.tokens(), span, help, diagnostics));
            let closer = open.zip(close).map(|(open, text)| WrittenCloser {
                text,
                kind: CloserKind::Balanced { open },
            });
            set_once(&mut rule.until, closer, &name, diagnostics);
        }
        ("unterminated", Value::Assigned(tokens)) => {
            let help = "write the message as a string, such as `unterminated = \"open string\"`";
            let message = reject::read_message(tokens, span, help, diagnostics);
            set_once(&mut rule.unterminated, message, &name, diagnostics);
        }
        ("push" | "switch", Value::Assigned(tokens)) => {
            if let Some(mode) = arguments::parse(tokens, span, "name one of the modes", diagnostics)
            {
                add_move(&name, mode, &mut rule.mode_move, diagnostics);
            }
        }
        ("pop", Value::Flag) => set_once(&mut rule.mode_move, Some(Move::Pop), &name, diagnostics),
        ("allow_shadowed", Value::Flag) => rule.allowed.shadowed = true,
        ("allow_greedy", Value::Flag) => rule.allowed.greedy = true,
        (flag @ ("allow_shadowed" | "allow_greedy"), Value::Assigned(tokens)) => {
            let value =
                arguments::parse::<LitBool>(tokens, span, "write `true` or `false`", diagnostics);
            let is_on = value.is_some_and(|value| value.value);
            rule.allowed.shadowed |= is_on && flag == "allow_shadowed";
            rule.allowed.greedy |= is_on && flag == "allow_greedy";
        }
        ("priority" | "mode" | "ignore", Value::Other(rest))
            if !arguments::is_punct(&rest.0[0], ':') =>
        {
            misused(&name, FORMS, diagnostics)
        }
        ("ignore_case" | "ignore_ascii_case", _) => misused(&name, FORMS, diagnostics),
        (_, Value::Flag) if rule.callback.is_some() => misused(&name, FORMS, diagnostics),
        (_, Value::Flag | Value::Other(_)) => positional(rule, diagnostics),
        _ => misused(&name, FORMS, diagnostics),
    }
}

/// Reads the inside of `ignore(…)`.
pub(super) fn read_case(
    name: &Ident,
    tokens: TokenStream,
    slot: &mut Option<Case>,
    diagnostics: &mut Diagnostics,
) {
    for flag in arguments::split(tokens) {
        let case = match flag.tokens().to_string().as_str() {
            "case" => Some(Case::Unicode),
            "ascii_case" => Some(Case::Ascii),
            other => {
                let help = suggest(other, &["case", "ascii_case"]);
                diagnostics.error(flag.span(), format!("cannot ignore `{other}`"), help);
                None
            }
        };
        set_once(slot, case, name, diagnostics);
    }
}

/// Adds a `push` or a `switch`. A rule may have one of each.
fn add_move(
    verb: &Ident,
    mode: Ident,
    mode_move: &mut Option<Move<Ident>>,
    diagnostics: &mut Diagnostics,
) {
    match (mode_move.clone(), verb == "push") {
        (Some(Move::Switch(switched)), true) => {
            *mode_move = Some(Move::SwitchAndPush(switched, mode))
        }
        (Some(Move::Push(pushed)), false) => *mode_move = Some(Move::SwitchAndPush(mode, pushed)),
        (_, true) => set_once(mode_move, Some(Move::Push(mode)), verb, diagnostics),
        (_, false) => set_once(mode_move, Some(Move::Switch(mode)), verb, diagnostics),
    }
}
