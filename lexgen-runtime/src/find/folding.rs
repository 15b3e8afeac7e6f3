//! The rare spellings of lifted keywords that ignore case. The hash does not know them.

use crate::machine::{Action, Found, Input, Machine};

/// Unicode folds these two characters, and no others, onto ASCII letters.
pub(crate) const FOLDS: [(u8, &[u8]); 2] =
    [(b's', "\u{17F}".as_bytes()), (b'k', "\u{212A}".as_bytes())];

/// Lets the spellings of keywords with `ſ` or the Kelvin sign compete with `best`, the DFA's match.
/// A lifted keyword wins every tie of length. `None` means that more input could change the winner.
/// `furthest` is raised to the last position that is read.
pub(super) fn with_rare_spellings(
    machine: &Machine,
    input: Input<'_>,
    mode: u16,
    mut best: Found,
    furthest: &mut usize,
) -> Option<Found> {
    let keywords = machine.folding_keywords;
    let text = &input.bytes[best.start..];
    // They are sorted by length, and a rare character must be the first that is not ASCII.
    let longest = keywords.last().map_or(0, |keyword| keyword.text.len());
    if !matches!(
        text.iter().take(longest).find(|byte| !byte.is_ascii()),
        Some(0xC5 | 0xE2)
    ) {
        return Some(best);
    }
    for keyword in keywords.iter().filter(|keyword| keyword.is_in(mode)) {
        let guard = &keyword.guard;
        let (length, is_spelt) = common_prefix(keyword.text, text);
        if !machine.all_hold(guard.before, input, best.start, furthest)? {
            continue;
        }
        let mut end = best.start + length;
        *furthest = end.max(*furthest);
        let whole = is_spelt && machine.all_hold(guard.after, input, end, furthest)?;
        if whole && (best.action == Action::NO_MATCH || end >= best.end) {
            best = Found::new(best.start, end, guard.action);
        } else if !is_spelt && input.partial && length == text.len() {
            return None;
        } else if best.action == Action::NO_MATCH {
            end = machine.boundary_up_to(input.bytes, end);
            best.end = best.end.max(end);
        }
    }
    Some(best)
}

/// How many bytes of `text` agree with some spelling of `keyword`, and whether that is all of it.
fn common_prefix(keyword: &[u8], text: &[u8]) -> (usize, bool) {
    let mut length = 0;
    for letter in keyword {
        if text
            .get(length)
            .is_some_and(|byte| byte.eq_ignore_ascii_case(letter))
        {
            length += 1;
            continue;
        }
        let Some((_, rare)) = FOLDS
            .iter()
            .find(|(ascii, _)| ascii.eq_ignore_ascii_case(letter))
        else {
            return (length, false);
        };
        let agreed = rare
            .iter()
            .zip(&text[length..])
            .take_while(|(a, b)| a == b)
            .count();
        length += agreed;
        if agreed < rare.len() {
            return (length, false);
        }
    }
    (length, true)
}
