//! Keeps Oniguruma's search linear.
//!
//! It tries a pattern at each position of a line. That is quadratic if an attempt can read far, and then fail, over text
//! in which many more attempts begin. A bound on how many of those a loop passes makes it linear again.

use lexgen_compiler::grammar::shape::have_common_member;
use regex_syntax::hir::ClassUnicode;

use super::class::without;
use super::regex::Regex;

/// How often such a loop may pass a character with which its attempt can begin.
pub const MOST_PASSES: u32 = 256;

/// The same pattern, with a bound on each loop that could make a search quadratic.
pub fn bounded(regex: &Regex) -> Regex {
    let start = Prefix {
        firsts: ClassUnicode::empty(),
        may_be_empty: true,
    };
    bound(regex, &start, false)
}

/// The text that an attempt has read.
#[derive(Clone)]
struct Prefix {
    /// What it may begin with.
    firsts: ClassUnicode,
    may_be_empty: bool,
}

impl Prefix {
    fn then(&self, next: &Regex) -> Self {
        let mut longer = self.clone();
        if self.may_be_empty {
            longer.firsts.union(&next.first_characters());
            longer.may_be_empty = next.can_be_empty();
        }
        longer
    }
}

/// `may_be_in_vain` says whether what is read here may not become part of a match.
fn bound(regex: &Regex, prefix: &Prefix, may_be_in_vain: bool) -> Regex {
    let inner = |part: &Regex| bound(part, prefix, may_be_in_vain);
    match regex {
        Regex::Class(_) | Regex::Verbatim(_) => regex.clone(),
        Regex::Ahead(body) => bound(body, prefix, true).ahead(),
        Regex::NotAhead(body) => Regex::NotAhead(Box::new(bound(body, prefix, true))),
        Regex::Capture(body) => inner(body).captured(),
        Regex::Atomic(body) => Regex::Atomic(Box::new(inner(body))),
        Regex::Choice(branches) => Regex::Choice(branches.iter().map(inner).collect()),
        Regex::Sequence(items) => {
            let last_risk = items.iter().rposition(can_fail).unwrap_or(0);
            let mut prefix = prefix.clone();
            let mut all = Vec::new();
            for (index, item) in items.iter().enumerate() {
                all.push(bound(item, &prefix, may_be_in_vain || index < last_risk));
                prefix = prefix.then(item);
            }
            Regex::sequence(all)
        }
        Regex::Repeat { body, min, max } => {
            let prefix = prefix.then(regex);
            let body = bound(body, &prefix, may_be_in_vain);
            if max.is_none() && may_be_in_vain && reads_any(&body, &prefix.firsts) {
                return bound_loop(body, *min, &prefix.firsts);
            }
            body.repeat(*min, *max)
        }
    }
}

/// Only the turns that read one of `firsts` are counted.
fn bound_loop(body: Regex, min: u32, firsts: &ClassUnicode) -> Regex {
    let mut counted = Vec::new();
    let mut free = Vec::new();
    for branch in body.clone().into_branches() {
        match &branch {
            _ if !reads_any(&branch, firsts) => free.push(branch),
            Regex::Class(class) => {
                let others = without(class, firsts);
                counted.push(Regex::Class(without(class, &others)));
                free.extend((!others.ranges().is_empty()).then_some(Regex::Class(others)));
            }
            _ => counted.push(branch),
        }
    }
    if free.is_empty() {
        return body.repeat(min, Some(min.max(MOST_PASSES)));
    }
    let free = Regex::choice(free).repeat(0, None);
    let turn = Regex::sequence([Regex::choice(counted), free.clone()]);
    let least = std::iter::repeat_n(body, min as usize);
    Regex::sequence(least.chain([free, turn.repeat(0, Some(MOST_PASSES))]))
}

fn can_fail(regex: &Regex) -> bool {
    match regex {
        Regex::Class(_) | Regex::Verbatim(_) | Regex::Ahead(_) | Regex::NotAhead(_) => true,
        Regex::Repeat { min: 0, .. } => false,
        Regex::Choice(branches) => branches.iter().all(can_fail),
        _ => regex.parts().iter().any(can_fail),
    }
}

fn reads_any(regex: &Regex, characters: &ClassUnicode) -> bool {
    match regex {
        Regex::Class(class) => have_common_member(class, characters),
        _ => regex.parts().iter().any(|part| reads_any(part, characters)),
    }
}
