//! Writes a grammar as Rust code.

use crate::defaults::Defaults;
use crate::spec::{
    Ahead, Callback, Closer, End, Fields, Flag, INDENT_DEPTH, Kind, MODE_DEPTH, Move, Previous,
    Rule, Spec,
};

impl Spec {
    fn lifetime(&self) -> &str {
        let borrows = self
            .rules
            .iter()
            .any(|rule| matches!(rule.fields, Fields::Slice | Fields::Groups));
        if borrows && !self.owns_text {
            "<'s>"
        } else {
            ""
        }
    }

    /// An implementation of `Describe` for the enum.
    pub fn to_description(&self) -> String {
        let (prelude, variant): (_, fn(usize) -> String) = if self.has_kinds {
            ("let kind = Kind::from(&self);", |_| {
                "u16::from(kind).into()".to_owned()
            })
        } else {
            ("", |number| number.to_string())
        };
        let mut arms = String::new();
        for (number, rule) in self.rules.iter().enumerate() {
            let (pattern, fields) = match rule.fields {
                Fields::None => ("", "0"),
                Fields::Slice => ("(text)", "lexgen_oracle::digest(&[Some(text)])"),
                Fields::Parsed | Fields::Length | Fields::Decoded => ("(byte)", "byte.into()"),
                Fields::Groups => (" { x, y }", "lexgen_oracle::digest(&[x, y])"),
            };
            arms += &format!(
                "Token::R{number}{pattern} => ({}, {fields}),\n",
                variant(number)
            );
        }
        for number in [self.end_variant(), self.catch_all()]
            .into_iter()
            .chain(self.layout_variants())
        {
            arms += &format!("Token::R{number} => ({}, 0),\n", variant(number));
        }
        let lifetime = self.lifetime();
        let method =
            format!("fn describe(self) -> (usize, u64) {{ {prelude} match self {{\n{arms}}} }}");
        format!("impl{lifetime} conformance::Describe for Token{lifetime} {{ {method} }}\n")
    }

    /// The enum, with `options` at the start of its attribute `own`.
    pub fn to_enum(&self, own: &str, options: &str) -> String {
        let mut options = format!("{options}utf8 = {}", !self.bytes);
        if self.modes > 0 {
            let modes = Vec::from_iter((0..self.modes).map(|mode| format!("M{mode}"))).join(", ");
            options += &format!(", modes({modes}), limits(mode_depth = {MODE_DEPTH})");
            options += ", mode_group(Both = M0 | M1)";
        }
        if !self.trivia.is_empty() {
            options += &format!(", trivia({})", variants(&self.trivia, ", "));
        }
        if let Some(layout) = &self.layout {
            let [indent, dedent, blank] = self.layout_variants();
            let parts = [
                ("newline", Some(layout.newline)),
                ("indent", Some(indent)),
                ("dedent", Some(dedent)),
                ("open", layout.open),
                ("close", layout.close),
                ("blank", layout.has_blank.then_some(blank)),
            ];
            let parts = parts
                .iter()
                .filter_map(|(part, variant)| Some(format!("{part} = R{}", (*variant)?)));
            options += &format!(
                ", layout({}), limits(indent_depth = {INDENT_DEPTH})",
                Vec::from_iter(parts).join(", ")
            );
        }
        if self.has_extras() {
            options += ", extras = u8";
        }
        if self.has_kinds {
            options += ", kinds = Kind";
        }
        if self.flags > 0 {
            let flags = Vec::from_iter((0..self.flags).map(|flag| format!("F{flag}")));
            options += &format!(", flags({})", flags.join(", "));
        }
        if let Some(end) = &self.end_rejection {
            options += &format!(
                ", reject(end, \"M{}\"{})",
                self.rules.len(),
                end.options(self.modes)
            );
        }
        let defaults = self.has_defaults.then(|| Defaults::of(self));
        if let Some(defaults) = &defaults {
            options += ", ties = first, ignore(ascii_case)";
            options.extend(mode_option(defaults.modes, self.modes).map(|mode| format!(", {mode}")));
        }
        let mut skips = String::new();
        let mut attributes = vec![String::new(); self.rules.len()];
        for (number, rule) in self.rules.iter().enumerate() {
            let native = own == "lexer";
            let arguments = match &defaults {
                Some(defaults) => defaults.rule(self, number).arguments(
                    number,
                    self.modes,
                    native,
                    Some(defaults),
                ),
                None => rule.arguments(number, self.modes, native, None),
            };
            let name = match (rule.skip, rule.close.is_some(), rule.kind) {
                _ if rule.rejects => "reject",
                _ if rule.gathers => "more",
                (true, true, _) => "skip_nested",
                (true, false, _) => "skip",
                (_, true, _) => "nested",
                (_, _, Kind::Regex | Kind::Lazy) => "regex",
                _ => "token",
            };
            if rule.skip {
                skips += &format!("#[{own}({name}({arguments}))]\n");
            } else {
                attributes[self.variant(number)] += &format!("    #[{name}({arguments})]");
            }
        }
        let slice = if self.owns_text {
            "String"
        } else if self.bytes {
            "&'s [u8]"
        } else {
            "&'s str"
        };
        let mut variants = String::new();
        for (number, (rule, attributes)) in self.rules.iter().zip(attributes).enumerate() {
            let fields = match rule.fields {
                Fields::None => String::new(),
                Fields::Slice => format!("({slice})"),
                Fields::Parsed | Fields::Length | Fields::Decoded => "(u8)".to_owned(),
                Fields::Groups => format!(" {{ x: Option<{slice}>, y: Option<{slice}> }}"),
            };
            variants += &format!("{attributes} R{number}{fields},\n");
        }
        if let Some(end) = &self.end {
            variants += &format!("    #[{own}(end{})]", end.options(self.modes));
        }
        let catch_all = if self.catches_runs {
            "    #[catch_all(run)]"
        } else {
            ""
        };
        variants += &format!(
            " R{},\n{catch_all} R{},\n",
            self.end_variant(),
            self.catch_all()
        );
        variants.extend(
            self.layout_variants()
                .map(|number| format!(" R{number},\n")),
        );
        format!(
            "#[{own}({options})]\n{skips}pub enum Token{} {{\n{variants}}}\n",
            self.lifetime()
        )
    }
}

fn variants(numbers: &[usize], separator: &str) -> String {
    Vec::from_iter(numbers.iter().map(|number| format!("R{number}"))).join(separator)
}

/// The option for the modes with these `bits`, in a grammar that declares `count`.
fn mode_option(bits: u8, count: usize) -> Option<String> {
    let names = match bits {
        _ if count == 0 => return None,
        _ if bits.count_ones() as usize == count => "*".to_owned(),
        0b11 => "Both".to_owned(),
        _ => Vec::from_iter(
            (0..count)
                .filter(|mode| bits >> mode & 1 == 1)
                .map(|mode| format!("M{mode}")),
        )
        .join(" | "),
    };
    Some(format!("mode = {names}"))
}

fn look_ahead(Ahead { body, negated }: &Ahead) -> String {
    format!("(?{}{body})", if *negated { '!' } else { '=' })
}

impl End {
    /// Each with a comma before it.
    fn options(&self, modes: usize) -> String {
        let previous = self.previous.as_ref().map(Previous::option);
        let options = [
            mode_option(self.modes, modes),
            previous,
            self.flag.map(Flag::option),
        ];
        options
            .iter()
            .flatten()
            .map(|option| format!(", {option}"))
            .collect()
    }
}

impl Flag {
    fn option(self) -> String {
        format!(
            "{} = F{}",
            if self.on { "when" } else { "unless" },
            self.number
        )
    }
}

impl Previous {
    fn option(&self) -> String {
        let name = if self.negated { "not_after" } else { "after" };
        format!("{name} = {}", variants(&self.variants, " | "))
    }
}

impl Callback {
    fn to_closure(self) -> String {
        let body = match self {
            Self::Bump => {
                "if conformance::bytes(l.slice()).ends_with(b\"_\") { false } else { \
                 l.bump(usize::from(matches!(conformance::bytes(l.remainder()), [b'0' | b'1', ..]))); true }"
            }
            Self::Refuse => "l.slice().len() != 2",
            Self::Skip => "if l.span().len() % 2 == 1 { Filter::Skip } else { Filter::Emit(()) }",
            Self::Search => "l.bump(lexgen_oracle::past_star(conformance::bytes(l.remainder())))",
            Self::GiveBack => {
                "if conformance::bytes(l.slice()).last().is_some_and(u8::is_ascii) { let _ = l.give_back(1); }"
            }
            Self::SetMode(mode) => &format!("l.set_mode(TokenMode::M{mode})"),
            Self::Toggle(flag) => {
                &format!("let on = l.flag(TokenFlag::F{flag}); l.set_flag(TokenFlag::F{flag}, !on)")
            }
            Self::Count => "l.extras = l.extras.wrapping_add(1);",
            Self::RefuseThird => "l.extras = l.extras.wrapping_add(1); l.extras % 3 != 0",
            Self::Replace => {
                "if conformance::bytes(l.remainder()).starts_with(b\"0\") { *l = Lexer::new(l.remainder()); }"
            }
        };
        format!("|l| {{ {body} }}")
    }
}

impl Rule {
    fn arguments(
        &self,
        number: usize,
        modes: usize,
        native: bool,
        defaults: Option<&Defaults>,
    ) -> String {
        let mut text = match &self.ahead {
            Some(ahead) => format!("(?:{}){}", self.text, look_ahead(ahead)),
            None => self.text.clone(),
        };
        for (number, ahead) in self.inner.iter().enumerate() {
            text = text.replace(&format!("(?<ahead{number}>)"), &look_ahead(ahead));
        }
        for (number, behind) in self.behind.iter().enumerate() {
            let written = look_ahead(behind).replacen("(?", "(?<", 1);
            text = text.replace(&format!("(?<behind{number}>)"), &written);
        }
        let mut arguments = vec![format!("{text:?}")];
        if self.rejects {
            arguments.push(format!("\"M{number}\""));
        }
        if let Some(close) = &self.close {
            arguments.push(format!("{close:?}"));
        }
        if let Some(callback) = self.callback {
            arguments.push(callback.to_closure());
        }
        arguments.extend(crate::values::option(self.fields));
        if let Some(priority) = self.priority {
            arguments.push(format!("priority = {priority}"));
        }
        match (self.kind, defaults) {
            (Kind::AnyAsciiCase, None) => arguments.push("ignore(ascii_case)".to_owned()),
            (Kind::Literal | Kind::Regex | Kind::Lazy, Some(_)) => {
                arguments.push("ignore()".to_owned())
            }
            _ => {}
        }
        if defaults.is_none_or(|defaults| defaults.modes != self.modes) {
            arguments.extend(mode_option(self.modes, modes));
        }
        if let Some(previous) = &self.previous {
            arguments.push(previous.option());
        }
        if let Some(closer) = &self.until {
            arguments.push(format!("until = {closer:?}"));
        }
        if let Some(Closer { text, ahead }) = &self.until_match {
            let text = text.replace("{x}", r"\k<x>");
            let ahead = ahead.as_ref().map(look_ahead).unwrap_or_default();
            arguments.push(format!("until_match = {:?}", format!("(?:{text}){ahead}")));
        }
        if let Some([open, close]) = self.balanced {
            arguments.push(format!("until_balanced({open:?}, {close:?})"));
        }
        if self.unterminated {
            arguments.push(format!("unterminated = \"U{number}\""));
        }
        arguments.extend(self.flag.map(Flag::option));
        if let Some(mode_move) = self.mode_move {
            arguments.push(mode_move.option());
        }
        let allowance = if native {
            "allow_shadowed"
        } else {
            "allow_greedy = true"
        };
        arguments.push(allowance.to_owned());
        // logos takes no option after this one.
        if self.kind == Kind::AnyCase {
            arguments.push("ignore(case)".to_owned());
        }
        arguments.join(", ")
    }
}

impl Move {
    fn option(self) -> String {
        match self {
            Move::Push(mode) => format!("push = M{mode}"),
            Move::Pop => "pop".to_owned(),
            Move::Switch(mode) => format!("switch = M{mode}"),
            Move::SwitchAndPush(switched, pushed) => {
                format!("switch = M{switched}, push = M{pushed}")
            }
        }
    }
}
