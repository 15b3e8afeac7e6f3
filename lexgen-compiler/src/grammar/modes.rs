//! Resolves the names of modes and of their groups.

use syn::Ident;

use crate::bit_set::BitSet;
use crate::diagnostic::{Diagnostics, Reported, suggest};
use crate::parse::{self, Modes, Move, Options};

pub(super) struct ModeNames {
    /// Empty if the enum declares none.
    pub(super) modes: Vec<String>,
    /// Each with its modes.
    groups: Vec<(String, BitSet)>,
}

impl ModeNames {
    pub(super) fn new(options: &Options, diagnostics: &mut Diagnostics) -> Self {
        let modes = options
            .modes
            .iter()
            .flatten()
            .map(Ident::to_string)
            .collect();
        let mut names = Self {
            modes,
            groups: Vec::new(),
        };
        for group in &options.mode_groups {
            let name = group.name.to_string();
            if names.modes.contains(&name) || names.group(&group.name).is_some() {
                let message = format!("`{name}` already names a mode or a group");
                diagnostics.error(group.name.span(), message, "give this group another name");
            }
            let members = names.union(&group.members, diagnostics);
            names
                .groups
                .push((name, members.unwrap_or(BitSet::below(1))));
        }
        names
    }

    pub(super) fn all(&self) -> BitSet {
        BitSet::below(self.modes.len().max(1))
    }

    pub(super) fn set(&self, modes: &Modes, diagnostics: &mut Diagnostics) -> Option<BitSet> {
        match modes {
            Modes::All => Some(self.all()),
            Modes::Named(names) => self.union(names, diagnostics),
        }
    }

    /// The rule's move, if it has one.
    pub(super) fn mode_move(
        &self,
        rule: &parse::WrittenRule,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Move<u8>>, Reported> {
        let Some(written) = &rule.mode_move else {
            return Ok(None);
        };
        if *written == Move::Pop && self.modes.is_empty() {
            self.mode(&Ident::new("pop", rule.text.span), diagnostics)
                .ok_or(Reported)?;
            return Ok(None);
        }
        let mode_move = written.convert(|name| self.mode(name, diagnostics));
        mode_move.map(Some).ok_or(Reported)
    }

    fn group(&self, name: &Ident) -> Option<&BitSet> {
        let group = self.groups.iter().find(|(group, _)| name == group);
        group.map(|(_, members)| members)
    }

    fn union(&self, names: &[Ident], diagnostics: &mut Diagnostics) -> Option<BitSet> {
        let mut union = BitSet::default();
        let mut are_known = true;
        for name in names {
            if let Some(members) = self.group(name) {
                union.insert_all(members);
            } else if let Some(mode) = self.mode(name, diagnostics) {
                union.insert(mode.into());
            } else {
                are_known = false;
            }
        }
        are_known.then_some(union)
    }

    fn mode(&self, name: &Ident, diagnostics: &mut Diagnostics) -> Option<u8> {
        if let Some(mode) = self.modes.iter().position(|mode| name == mode) {
            return Some(mode as u8);
        }
        if self.modes.is_empty() {
            let help = "declare them on the enum with the option `modes(First, Second)`";
            diagnostics.error(
                name.span(),
                "this rule uses modes, but the enum has none",
                help,
            );
        } else if self.group(name).is_some() {
            let message = format!("`{name}` is a group, and a lexer is in one mode at a time");
            diagnostics.error(name.span(), message, "name one of its modes");
        } else {
            let groups = self.groups.iter().map(|(group, _)| group);
            let known = Vec::from_iter(self.modes.iter().chain(groups).cloned());
            diagnostics.error(
                name.span(),
                format!("unknown mode `{name}`"),
                suggest(&name.to_string(), &known),
            );
        }
        None
    }
}
