//! Changes of mode.

use super::{Matcher, Rule};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Move {
    Push(usize),
    Pop,
    Switch(usize),
}

/// Shortens each rule's moves, so that nearly all fit the options of a rule.
pub(super) fn simplify(rules: &mut [Rule]) {
    // Some grammars only ever push. Their stack would reach its limit, and nothing reads it.
    let has_pop = rules.iter().any(|rule| rule.moves.contains(&Move::Pop));
    for rule in rules {
        let mut moves = Vec::new();
        for &next in &rule.moves {
            match next {
                Move::Push(mode) if !has_pop => append(&mut moves, Move::Switch(mode)),
                _ => append(&mut moves, next),
            }
        }
        if let (Some(Move::Switch(mode)), [only]) = (moves.first(), &rule.modes[..])
            && mode == only
            && !matches!(&rule.matcher, Matcher::Pattern(pattern) if pattern.can_be_empty())
        {
            moves.remove(0);
        }
        rule.moves = moves;
    }
}

fn append(moves: &mut Vec<Move>, next: Move) {
    let both = match (moves.last(), next) {
        (Some(Move::Switch(_)), Move::Switch(_) | Move::Pop) => Some(next),
        (Some(Move::Push(_)), Move::Switch(mode)) => Some(Move::Push(mode)),
        (Some(Move::Pop), Move::Push(mode)) => Some(Move::Switch(mode)),
        (Some(Move::Push(_)), Move::Pop) => None,
        _ => return moves.push(next),
    };
    moves.pop();
    if let Some(both) = both {
        append(moves, both);
    }
}
