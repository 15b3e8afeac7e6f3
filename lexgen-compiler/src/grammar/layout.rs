//! Checks `layout(…)` against the enum, and says what each variant is to it.

use lexgen_tables::role::{BLANK, CLOSE, MAY_END_LINE, NEWLINE, OPEN};
use syn::Ident;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::contexts::checked;
use super::{Contexts, Rule};
use crate::diagnostic::Diagnostics;
use crate::parse::{Declaration, Move, WrittenLayout};

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub newline: Added,
    pub indent: Added,
    pub dedent: Added,
    pub blank: Option<Added>,
    /// The role of each variant.
    pub roles: Vec<Role>,
    /// The role of an error, or of the catch-all token that stands for it.
    pub error_role: Role,
}

/// A variant that the layout yields.
#[derive(Clone, Debug, PartialEq)]
pub struct Added {
    pub variant: usize,
    pub name: String,
}

/// What a match is to a layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Newline,
    Open,
    Close,
    Trivia,
    Skip,
    Other,
}

impl Role {
    /// As the runtime has it.
    pub fn bits(self) -> u8 {
        match self {
            Role::Newline => NEWLINE | BLANK,
            Role::Open => OPEN,
            Role::Close => CLOSE,
            Role::Trivia => MAY_END_LINE | BLANK,
            Role::Skip => BLANK,
            Role::Other => 0,
        }
    }
}

impl Layout {
    /// Whether the rule's match begins a line. That of a `more` does if some token that it may start does.
    pub fn first_role_of(&self, rule: &Rule, rules: &[Rule]) -> Role {
        if !rule.gathers {
            return self.role_of(rule);
        }
        let mut is_seen = vec![false; rules.len()];
        let mut pending = vec![rule];
        while let Some(last) = pending.pop() {
            for (next, is_seen) in rules.iter().zip(&mut is_seen) {
                let may_follow = match last.mode_move {
                    None => next.modes.intersects(&last.modes),
                    Some(Move::Pop) => true,
                    Some(Move::Push(mode) | Move::Switch(mode) | Move::SwitchAndPush(_, mode)) => {
                        next.modes.contains(mode.into())
                    }
                };
                if !may_follow
                    || next.rejection.is_some()
                    || next.is_stray()
                    || std::mem::replace(is_seen, true)
                {
                    continue;
                }
                if next.gathers {
                    pending.push(next);
                } else if matches!(self.role_of(next), Role::Open | Role::Close | Role::Other) {
                    return Role::Other;
                }
            }
        }
        Role::Skip
    }

    pub fn role_of(&self, rule: &Rule) -> Role {
        match rule.variant {
            _ if rule.rejection.is_some() => self.error_role,
            Some(variant) if !rule.skips => self.roles[variant],
            _ => Role::Skip,
        }
    }

    pub(super) fn new(
        declaration: &Declaration,
        written: &WrittenLayout,
        contexts: &Contexts,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let is_trivia = |context: &Option<u16>| {
            if context.is_none() {
                Role::Trivia
            } else {
                Role::Other
            }
        };
        let mut parts = Parts {
            declaration,
            roles: contexts.after_variant.iter().map(is_trivia).collect(),
            named: Vec::new(),
            diagnostics,
        };
        let newline = parts.added("newline", &written.newline);
        let indent = parts.added("indent", &written.indent);
        let dedent = parts.added("dedent", &written.dedent);
        let blank = written
            .blank
            .as_ref()
            .and_then(|blank| parts.added("blank", blank));
        for (part, role, names) in [
            ("open", Role::Open, &written.open),
            ("close", Role::Close, &written.close),
        ] {
            for name in names {
                if let Some(variant) = parts.variant(part, name) {
                    parts.roles[variant] = role;
                }
            }
        }
        let mut roles = parts.roles;
        roles[newline.as_ref()?.variant] = Role::Newline;
        Some(Self {
            newline: newline?,
            indent: indent?,
            dedent: dedent?,
            blank,
            error_role: declaration
                .catch_all
                .map_or(Role::Other, |variant| roles[variant]),
            roles,
        })
    }
}

struct Parts<'a> {
    declaration: &'a Declaration,
    roles: Vec<Role>,
    /// Each variant so far, with its part.
    named: Vec<(usize, &'static str)>,
    diagnostics: &'a mut Diagnostics,
}

impl Parts<'_> {
    fn variant(&mut self, part: &'static str, name: &Ident) -> Option<usize> {
        // As trivia, a wrong name for `blank` has been reported.
        let mut unheard = Diagnostics::default();
        let diagnostics = if part == "blank" {
            &mut unheard
        } else {
            &mut *self.diagnostics
        };
        let variant = checked(self.declaration, name, diagnostics)?;
        let (cause, help) =
            if let Some((_, other)) = self.named.iter().find(|named| named.0 == variant) {
                (
                    format!("is already the layout's `{other}`"),
                    "give each part a variant of its own",
                )
            } else if self.declaration.catch_all == Some(variant) {
                (
                    "is the catch-all".to_owned(),
                    "give the layout a variant of its own",
                )
            } else if *self.roles.get(variant)? == Role::Trivia && part != "blank" {
                (
                    "is trivia".to_owned(),
                    "remove it from `trivia`; a line break that ends nothing is `blank`",
                )
            } else {
                self.named.push((variant, part));
                return Some(variant);
            };
        self.diagnostics.error(
            name.span(),
            format!("`{name}` cannot be `{part}`, since it {cause}"),
            help,
        );
        None
    }

    /// A variant that the layout must make with no text.
    fn added(&mut self, part: &'static str, name: &Ident) -> Option<Added> {
        let Declaration {
            variants,
            rules,
            ends,
            ..
        } = self.declaration;
        if !variants
            .iter()
            .any(|variant| variant.name.unraw() == name.unraw())
            && self.declaration.has_removed_variant(name)
        {
            let message = format!("a `cfg` has removed `{name}`, which is the layout's `{part}`");
            self.diagnostics.error(
                name.span(),
                message,
                "put the layout under the same `cfg_attr`",
            );
        }
        let variant = self.variant(part, name)?;
        let fields = &variants[variant].fields;
        if !fields.is_empty() {
            let message =
                format!("the layout makes `{name}` with no text, so it cannot fill a field");
            self.diagnostics
                .error(fields.span(), message, "remove the field");
        }
        let rule = rules.iter().find(|rule| rule.variant == Some(variant));
        let end = ends
            .iter()
            .find(|end| end.variant == variant)
            .map(|end| end.span);
        match (part, rule.map(|rule| rule.text.span), end) {
            ("newline", None, _) => {
                let message = format!("`{name}` has no rule, so no line would end");
                self.diagnostics.error(
                    name.span(),
                    message,
                    r#"give it one, such as `#[regex(r"\r?\n")]`"#,
                );
            }
            (_, _, Some(span)) => {
                let message =
                    format!("the layout yields any `{name}` that the end of the input needs");
                self.diagnostics
                    .error(span, message, "move `end` to a variant of its own");
            }
            ("newline", ..) | (_, None, _) => {}
            (_, Some(span), _) => {
                let message = format!("only the layout makes `{name}`, so it cannot have a rule");
                self.diagnostics
                    .error(span, message, "move the rule to another variant");
            }
        }
        Some(Added {
            variant,
            name: name.unraw().to_string(),
        })
    }
}
