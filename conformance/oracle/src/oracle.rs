//! The matching rules by brute force.

use crate::blocks::{Addition, Blocks, Role};
use crate::matcher::Matcher;
use crate::spec::{Callback, End, Fields, Flag, MODE_DEPTH, Move, Previous, Rule, Spec};
use crate::{Described, Lexed, Span, digest, digest_error, past_star};

const MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The tokens that a grammar should give.
pub struct Oracle<'a> {
    spec: &'a Spec,
    rules: Vec<Matcher>,
    /// Those that are on at the start.
    flags: u8,
}

fn balance(input: &[u8], mut pos: usize, open: &str, close: &str) -> Option<usize> {
    let mut depth = 1;
    // Of two delimiters that both fit, the longer counts, and of equal ones the closer.
    let delimiters = if open.len() > close.len() {
        [(open, 1), (close, -1)]
    } else {
        [(close, -1), (open, 1)]
    };
    while depth > 0 && pos < input.len() {
        let found = delimiters
            .iter()
            .find(|(delimiter, _)| input[pos..].starts_with(delimiter.as_bytes()));
        match found {
            Some((delimiter, change)) => {
                pos += delimiter.len();
                depth += change;
            }
            None => pos += 1,
        }
    }
    (depth == 0).then_some(pos)
}

impl<'a> Oracle<'a> {
    /// Every rule of `spec` must have a priority.
    pub fn new(spec: &'a Spec) -> Self {
        Self {
            spec,
            rules: spec.rules.iter().map(Matcher::new).collect(),
            flags: 0,
        }
    }

    /// The same oracle, with a bit for each flag that is on at the start.
    #[must_use]
    pub fn with_flags(self, flags: u8) -> Self {
        Self { flags, ..self }
    }

    /// The tokens and errors of `input`, as the machine finds them: a catch-all takes only stray text.
    pub fn lex(&self, input: &[u8]) -> Vec<Lexed> {
        self.tokens(input)
            .into_iter()
            .map(|(lexed, _)| lexed)
            .collect()
    }

    /// [`lex`](Self::lex), with what each error says.
    pub fn lex_with_errors(&self, input: &[u8]) -> Vec<Described> {
        let mut tokens = self.tokens(input);
        for ((variant, _), digest) in &mut tokens {
            *digest *= u64::from(variant.is_none());
        }
        tokens
    }

    /// The tokens and errors of `input`, as the command line gives them: a catch-all stands for each error.
    pub fn lex_catching(&self, input: &[u8]) -> Vec<Lexed> {
        self.describe(input)
            .into_iter()
            .map(|(lexed, _)| lexed)
            .collect()
    }

    /// The tokens and errors of `input` as a derive gives them, with the fields.
    pub fn describe(&self, input: &[u8]) -> Vec<Described> {
        let mut tokens = self.tokens(input);
        for ((variant, _), fields) in &mut tokens {
            if variant.is_none() && self.spec.catches_runs {
                (*variant, *fields) = (self.catch_all(), 0);
            }
        }
        tokens
    }

    fn catch_all(&self) -> Option<usize> {
        self.spec.catches_runs.then(|| self.spec.catch_all())
    }

    fn tokens(&self, input: &[u8]) -> Vec<Described> {
        let has_skips = self
            .spec
            .rules
            .iter()
            .any(|rule| rule.skip && !rule.rejects && !rule.gathers);
        let skips_mark = has_skips || !self.spec.catches_runs;
        let mut lexer = Lexer::new(input);
        lexer.flags = self.flags;
        let mut tokens = Vec::new();
        loop {
            lexer.start = lexer.end;
            if let Some(newline) = lexer.blocks.due_newline() {
                tokens.push(self.add(&mut lexer, newline));
            }
            if lexer.end == lexer.input.len() {
                break;
            }
            let attempt = match self.longest_match(&mut lexer) {
                Attempt::Stopped(_)
                    if skips_mark && lexer.start == 0 && lexer.input.starts_with(MARK) =>
                {
                    lexer.end = MARK.len();
                    continue;
                }
                Attempt::Stopped(_) if self.spec.catches_runs => self.stray(&mut lexer),
                attempt => attempt,
            };
            if lexer.gathered == 0
                && self.begins_line(&lexer, attempt)
                && let Some(addition) = lexer.blocks.before_token()
            {
                tokens.push(self.add(&mut lexer, addition));
                continue;
            }
            lexer.own_start = lexer.start;
            lexer.start -= std::mem::take(&mut lexer.gathered);
            let verdict = match attempt {
                Attempt::Matched(rule) => self.finish(&mut lexer, rule),
                Attempt::Unfinished(rule) => self.error(Some(rule), &format!("U{rule}")),
                Attempt::Stopped(rule) => self.error(rule, ""),
                Attempt::Stray => Verdict::token(self.spec.catch_all()),
            };
            let (variant, fields) = match self.lay_out(&mut lexer, verdict) {
                Verdict::Token { variant, fields } => (Some(variant), fields),
                Verdict::Error(digest) => (None, digest),
                Verdict::Skip => continue,
                Verdict::More => {
                    lexer.gathered = lexer.end - lexer.start;
                    continue;
                }
            };
            tokens.push(((variant, lexer.start..lexer.end), fields));
            self.remember(&mut lexer, variant.or(self.catch_all()));
        }
        if lexer.ends_with(self.spec.end_rejection.as_ref()) {
            let digest = digest_error(None, &format!("M{}", self.spec.rules.len()));
            tokens.push(((None, lexer.end - lexer.gathered..lexer.end), digest));
            self.remember(&mut lexer, self.catch_all());
        } else if lexer.gathered > 0 {
            tokens.push((
                (None, lexer.end - lexer.gathered..lexer.end),
                digest_error(None, ""),
            ));
            self.remember(&mut lexer, self.catch_all());
        }
        while let Some(addition) = lexer.blocks.at_end() {
            tokens.push(self.add(&mut lexer, addition));
        }
        if lexer.ends_with(self.spec.end.as_ref()) {
            tokens.push(((Some(self.spec.end_variant()), lexer.end..lexer.end), 0));
        }
        tokens
    }

    /// The role of a variant, or of an error.
    fn role(&self, variant: Option<usize>) -> Role {
        match (self.spec.layout, variant.or(self.catch_all())) {
            (Some(layout), Some(variant)) if variant == layout.newline => Role::Newline,
            (Some(layout), Some(variant)) if Some(variant) == layout.open => Role::Open,
            (Some(layout), Some(variant)) if Some(variant) == layout.close => Role::Close,
            (_, Some(variant)) if self.spec.is_trivia(variant) => Role::Trivia,
            _ => Role::Other,
        }
    }

    /// The rule decides that, before any code of it runs.
    fn begins_line(&self, lexer: &Lexer<'_>, attempt: Attempt) -> bool {
        let role = match attempt {
            Attempt::Matched(rule)
                if self.spec.rules[rule].rejects || self.closed_end(lexer, rule).is_none() =>
            {
                self.role(None)
            }
            Attempt::Matched(rule)
                if self.spec.rules[rule].gathers && self.may_gather_for_line(rule) =>
            {
                Role::Other
            }
            Attempt::Matched(rule) if self.spec.rules[rule].skip => Role::Skip,
            Attempt::Matched(rule) => self.role(Some(self.spec.variant(rule))),
            _ => self.role(None),
        };
        let end = match attempt {
            Attempt::Matched(rule) => self.closed_end(lexer, rule).unwrap_or(lexer.input.len()),
            _ => lexer.end,
        };
        let is_mark = lexer.start == 0 && end <= MARK.len() && lexer.input.starts_with(MARK);
        self.spec.layout.is_some()
            && !is_mark
            && matches!(role, Role::Open | Role::Close | Role::Other)
    }

    /// Whether a `more` can lead, by modes alone, to a token that begins a line.
    fn may_gather_for_line(&self, more: usize) -> bool {
        let rules = &self.spec.rules;
        let modes_after = |rule: &Rule| match rule.mode_move {
            None => rule.modes,
            Some(Move::Pop) => u8::MAX,
            Some(Move::Push(mode) | Move::Switch(mode) | Move::SwitchAndPush(_, mode)) => 1 << mode,
        };
        let mut modes = modes_after(&rules[more]);
        for rule in rules.iter().cycle().take(rules.len() * rules.len()) {
            if rule.gathers && rule.modes & modes != 0 {
                modes |= modes_after(rule);
            }
        }
        let begins = |number| {
            matches!(
                self.role(Some(self.spec.variant(number))),
                Role::Open | Role::Close | Role::Other
            )
        };
        (0..rules.len())
            .any(|number| !rules[number].skip && rules[number].modes & modes != 0 && begins(number))
    }

    /// The item for an addition, which is at the lexer's start.
    fn add(&self, lexer: &mut Lexer<'_>, addition: Addition) -> Described {
        let [indent, dedent, _] = self.spec.layout_variants();
        let (variant, digest) = match addition {
            Addition::Newline => (self.spec.layout.map(|layout| layout.newline), 0),
            Addition::Indent => (Some(indent), 0),
            Addition::Dedent => (Some(dedent), 0),
            Addition::Error => (None, digest_error(None, "")),
        };
        lexer.end = lexer.start;
        self.remember(lexer, variant.or(self.catch_all()));
        ((variant, lexer.start..lexer.end), digest)
    }

    fn lay_out(&self, lexer: &mut Lexer<'_>, verdict: Verdict) -> Verdict {
        let Some(layout) = self.spec.layout else {
            return verdict;
        };
        let role = match verdict {
            Verdict::Token { variant, .. } => self.role(Some(variant)),
            Verdict::Error(_) => self.role(None),
            Verdict::Skip | Verdict::More => Role::Skip,
        };
        let own_start = lexer.own_start.min(lexer.end);
        let mut text = &lexer.input[own_start..lexer.end];
        if own_start == 0 {
            text = text.strip_prefix(MARK).unwrap_or(text);
        }
        match lexer.blocks.pass(role, text) {
            true if layout.has_blank => Verdict::token(self.spec.layout_variants()[2]),
            true => Verdict::Skip,
            false => verdict,
        }
    }

    fn remember(&self, lexer: &mut Lexer<'_>, variant: Option<usize>) {
        if !variant.is_some_and(|variant| self.spec.is_trivia(variant)) {
            lexer.previous = variant;
        }
    }

    fn is_boundary(&self, input: &[u8], pos: usize) -> bool {
        self.spec.bytes || input.get(pos).is_none_or(|byte| byte & 0xC0 != 0x80)
    }

    /// Takes the characters from the lexer's start up to one at which a rule matches.
    fn stray(&self, lexer: &mut Lexer<'_>) -> Attempt {
        let mut probe = lexer.clone();
        self.remember(&mut probe, self.catch_all());
        let has_match = |&pos: &usize| {
            probe.start = pos;
            self.is_boundary(probe.input, pos)
                && !matches!(self.longest_match(&mut probe), Attempt::Stopped(_))
        };
        lexer.end = (lexer.start + 1..lexer.input.len())
            .find(has_match)
            .unwrap_or(lexer.input.len());
        Attempt::Stray
    }

    /// What wins at the lexer's start. The lexer's end becomes that of the match, or of the error.
    fn longest_match(&self, lexer: &mut Lexer<'_>) -> Attempt {
        let Lexer { input, start, .. } = *lexer;
        let is_boundary = |&pos: &usize| self.is_boundary(input, pos);
        let mut best = None;
        let mut unfinished = None;
        // How far each rule has read.
        let mut stops = Vec::new();
        for (number, rule) in self.spec.rules.iter().enumerate() {
            if !lexer.is_in(rule.modes, rule.previous.as_ref(), rule.flag) {
                continue;
            }
            let (end, stop) = self.rules[number].at(input, start);
            let stop = (start..=stop).rev().find(is_boundary).unwrap();
            best = best.max(end.map(|end| (end, rule.priority, number)));
            let has_closer = rule.close.is_some()
                || rule.until.is_some()
                || rule.until_match.is_some()
                || rule.balanced.is_some();
            if rule.unterminated && !has_closer {
                unfinished = unfinished.max(Some((stop, rule.priority, number)));
            }
            stops.push((stop, number));
        }
        if let Some((end, _, rule)) =
            unfinished.filter(|own| own.0 > best.map_or(start, |best| best.0))
        {
            lexer.end = end;
            return Attempt::Unfinished(rule);
        }
        if let Some((end, _, rule)) = best {
            lexer.end = end;
            return Attempt::Matched(rule);
        }
        let furthest = stops.iter().max().map_or(start, |&(stop, _)| stop);
        lexer.end = furthest.max((start + 1..).find(is_boundary).unwrap());
        stops.retain(|&(stop, rule)| stop == lexer.end && !self.spec.rules[rule].rejects);
        let under_way = Vec::from_iter(stops.into_iter().map(|(_, rule)| rule));
        let is_sole = |&rule: &usize| {
            under_way
                .iter()
                .all(|&other| self.name(other) == self.name(rule))
        };
        Attempt::Stopped(under_way.first().copied().filter(is_sole))
    }

    fn name(&self, rule: usize) -> Option<String> {
        (!self.spec.rules[rule].skip).then(|| format!("R{}", self.spec.variant(rule)))
    }

    fn error(&self, rule: Option<usize>, message: &str) -> Verdict {
        let name = rule.and_then(|rule| self.name(rule));
        Verdict::Error(digest_error(name.as_deref(), message))
    }

    /// The number that stands for the fields of the lexer's token, or `None` if they cannot be made.
    fn fields(&self, rule: usize, lexer: &Lexer<'_>, matched: Span) -> Option<u64> {
        let text = &lexer.input[lexer.start..lexer.end];
        match self.spec.rules[rule].fields {
            Fields::None => Some(0),
            Fields::Slice => Some(digest(&[Some(text)])),
            Fields::Parsed => std::str::from_utf8(text)
                .ok()?
                .parse::<u8>()
                .ok()
                .map(u64::from),
            Fields::Length => (text.len() != 2).then_some((text.len() as u8).into()),
            Fields::Decoded => crate::values::decoded(text).map(u64::from),
            Fields::Groups => Some(digest(&self.rules[rule].groups(lexer.input, matched))),
        }
    }

    /// Where the token of the lexer's match ends, unless its closer never comes.
    fn closed_end(&self, lexer: &Lexer<'_>, number: usize) -> Option<usize> {
        let rule = &self.spec.rules[number];
        let matched = lexer.start..lexer.end;
        let matcher = &self.rules[number];
        match (&rule.close, &rule.until, &rule.until_match) {
            (Some(close), ..) => balance(lexer.input, lexer.end, &rule.text, close),
            (_, Some(_), _) => matcher.close(rule, self.spec.bytes, lexer.input, matched),
            (.., Some(closer)) => {
                matcher.close_by_pattern(closer, self.spec.bytes, lexer.input, matched)
            }
            _ => match rule.balanced {
                Some([open, close]) => balance(lexer.input, lexer.end, open, close),
                None => Some(lexer.end),
            },
        }
    }

    fn finish(&self, lexer: &mut Lexer<'_>, number: usize) -> Verdict {
        let rule = &self.spec.rules[number];
        let matched = lexer.own_start..lexer.end;
        let end = self.closed_end(
            &Lexer {
                start: matched.start,
                ..lexer.clone()
            },
            number,
        );
        lexer.end = end.unwrap_or(lexer.input.len());
        if end.is_none() {
            let message = if rule.unterminated {
                &format!("U{number}")
            } else {
                ""
            };
            return self.error(Some(number), message);
        }
        let before = lexer.modes.clone();
        let reply = match self.fields(number, lexer, matched.clone()) {
            Some(fields) if lexer.make_move(rule.mode_move) => {
                let reply = rule
                    .callback
                    .map_or(Reply::Keep, |callback| lexer.call(callback));
                (reply, fields)
            }
            _ => (Reply::Refuse, 0),
        };
        match reply {
            (Reply::Refuse, _) => {
                lexer.modes = before;
                if matched.is_empty() {
                    lexer.end = (lexer.end + 1..)
                        .find(|&end| self.is_boundary(lexer.input, end))
                        .unwrap();
                }
                self.error(Some(number), "")
            }
            _ if rule.rejects => self.error(None, &format!("M{number}")),
            _ if rule.gathers => Verdict::More,
            (Reply::Keep, fields) if !rule.skip => Verdict::Token {
                variant: self.spec.variant(number),
                fields,
            },
            _ => Verdict::Skip,
        }
    }
}

#[derive(Clone, Copy)]
enum Attempt {
    Matched(usize),
    /// The `unterminated` of this rule wins.
    Unfinished(usize),
    /// Nothing does. If only one variant's match was under way, this is a rule of it.
    Stopped(Option<usize>),
    /// A run of text for the catch-all.
    Stray,
}

/// What a callback makes of its match.
enum Reply {
    Keep,
    Skip,
    Refuse,
}

enum Verdict {
    Token { variant: usize, fields: u64 },
    Skip,
    More,
    Error(u64),
}

impl Verdict {
    fn token(variant: usize) -> Self {
        Self::Token { variant, fields: 0 }
    }
}

#[derive(Clone)]
struct Lexer<'a> {
    input: &'a [u8],
    start: usize,
    end: usize,
    /// The pushed modes, and then the current one.
    modes: Vec<usize>,
    /// The variant of the previous token.
    previous: Option<usize>,
    flags: u8,
    blocks: Blocks,
    /// The extras.
    count: u8,
    /// How many bytes before its end belong to the next token.
    gathered: usize,
    /// Where the token's own match starts.
    own_start: usize,
}

impl<'a> Lexer<'a> {
    fn new(input: &'a [u8]) -> Self {
        Self {
            input,
            start: 0,
            end: 0,
            modes: vec![0],
            previous: None,
            flags: 0,
            blocks: Blocks::default(),
            count: 0,
            gathered: 0,
            own_start: 0,
        }
    }

    fn is_in(&self, modes: u8, previous: Option<&Previous>, flag: Option<Flag>) -> bool {
        modes >> self.modes[self.modes.len() - 1] & 1 == 1
            && previous.is_none_or(|previous| previous.holds(self.previous))
            && flag.is_none_or(|flag| (self.flags >> flag.number & 1 == 1) == flag.on)
    }

    fn ends_with(&self, end: Option<&End>) -> bool {
        end.is_some_and(|end| self.is_in(end.modes, end.previous.as_ref(), end.flag))
    }

    /// Returns whether the move is allowed.
    fn make_move(&mut self, mode_move: Option<Move>) -> bool {
        match mode_move {
            Some(Move::Push(mode)) => self.modes.push(mode),
            Some(Move::Pop) => self.modes.truncate(self.modes.len() - 1),
            Some(Move::Switch(mode)) => *self.modes.last_mut().unwrap() = mode,
            Some(Move::SwitchAndPush(switched, pushed)) => {
                *self.modes.last_mut().unwrap() = switched;
                self.modes.push(pushed);
            }
            None => {}
        }
        (1..=MODE_DEPTH + 1).contains(&self.modes.len())
    }

    fn call(&mut self, callback: Callback) -> Reply {
        let text = &self.input[self.start..self.end];
        let rest = &self.input[self.end..];
        match callback {
            Callback::Bump if text.ends_with(b"_") => return Reply::Refuse,
            Callback::Bump if matches!(rest, [b'0' | b'1', ..]) => self.end += 1,
            Callback::Refuse if text.len() == 2 => return Reply::Refuse,
            Callback::Skip if text.len() % 2 == 1 => return Reply::Skip,
            Callback::Search => self.end += past_star(rest),
            Callback::GiveBack if matches!(text, [_, .., ..0x80]) => self.end -= 1,
            Callback::SetMode(mode) => *self.modes.last_mut().unwrap() = mode,
            Callback::Replace if rest.starts_with(b"0") => *self = Self::new(rest),
            Callback::Count | Callback::RefuseThird => {
                self.count = self.count.wrapping_add(1);
                if callback == Callback::RefuseThird && self.count.is_multiple_of(3) {
                    return Reply::Refuse;
                }
            }
            Callback::Toggle(flag) => self.flags ^= 1 << flag,
            _ => {}
        }
        Reply::Keep
    }
}
