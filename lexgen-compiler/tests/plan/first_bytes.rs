//! The table of first bytes: whatever token it gives, the machine must give too.

use lexgen_compiler::Built;
use lexgen_compiler::grammar::Situation;
use lexgen_compiler::machine::run::Run;
use lexgen_compiler::plan::actions::Action;
use lexgen_compiler::plan::byte_set::ByteSet;
use lexgen_compiler::plan::scanner::INLINED_BYTES;
use lexgen_tables::action::SKIP;

use crate::keywords::action_in;

/// Reads the table as the runtime does. It gives the action and the length of the token with which `text` begins, unless
/// that takes a call.
fn token(built: &Built, mode: usize, text: &[u8]) -> Option<(u16, usize)> {
    let table = built.plan.scanner.first_bytes.as_ref().unwrap();
    let row = &table.rows[mode];
    let entry = row[usize::from(text[0])];
    let action = entry.action?;
    if action == Action::Skip {
        let is_blank = |byte: &&u8| row[usize::from(**byte)].action == Some(Action::Skip);
        return Some((SKIP, text.iter().take_while(is_blank).count()));
    }
    let is_among = |pos: usize, set: ByteSet| {
        let class = text
            .get(pos)
            .map_or(u16::MAX, |&byte| table.followers.0[usize::from(byte)]);
        class & table.followers.mask(set) != 0
    };
    if is_among(1, entry.exceptions) {
        return None;
    }
    let Some(inlined) = table
        .inlined
        .filter(|inlined| inlined.accept.action == action)
    else {
        return Some((action.number(), 1));
    };
    let mut block = text.iter().take(INLINED_BYTES);
    let len = block.position(|&byte| !inlined.run.contains(byte))?;
    if is_among(len, inlined.continued_by) {
        return None;
    }
    let keywords = inlined
        .accept
        .keywords
        .map(|table| &built.plan.keywords[table]);
    let keyword = keywords.and_then(|keywords| action_in(keywords, &text[..len], mode));
    let action = keyword.unwrap_or(action.number());
    // Guards are held to the oracle by the random grammars that are compiled.
    (action < built.plan.actions.count()).then_some((action, len))
}

/// Blanks may be several skips, or a part of one. All that shows is where the next token begins.
fn after_skips(built: &Built, run: &mut Run<'_>, mut pos: usize, origin: Situation) -> usize {
    while let Some((rule, end)) = run.match_at(pos, origin)
        && built.plan.actions.of(&built.grammar.rules[rule]) == Action::Skip
    {
        pos = end;
    }
    pos
}

/// Holds the table to the machine at each position of `input`, in each mode. Returns how many tokens it gave.
pub fn check_first_bytes(built: &Built, input: &[u8]) -> usize {
    let mut run = Run::new(&built.grammar, &built.machine, input);
    let mut answers = 0;
    for (mode, &origin) in built.machine.modes.origins.iter().enumerate() {
        for start in 0..input.len() {
            let Some((action, len)) = token(built, mode, &input[start..]) else {
                continue;
            };
            let end = start + len;
            answers += 1;
            if action == SKIP {
                let mut after_skips = |pos| after_skips(built, &mut run, pos, origin);
                assert_eq!(after_skips(start), after_skips(end), "the skip at {start}");
                continue;
            }
            let (rule, true_end) = run.match_at(start, origin).unwrap();
            let true_action = built.plan.actions.of(&built.grammar.rules[rule]).number();
            assert_eq!((action, end), (true_action, true_end), "at {start}");
        }
    }
    answers
}
