//! The front's tables: whatever token they give, the machine must give too.

use lexgen_compiler::Built;
use lexgen_compiler::machine::Origin;
use lexgen_compiler::machine::run::Run;
use lexgen_compiler::plan::actions::Action;
use lexgen_compiler::plan::byte_set::ByteSet;
use lexgen_compiler::plan::front::{Begins, Entry, Front, RunToken};

use crate::keywords::action_in;

/// Reads the tables of one of the machine's modes as the runtime does.
struct Reader<'a> {
    built: &'a Built,
    front: &'a Front,
    mode: usize,
    input: &'a [u8],
}

impl Reader<'_> {
    fn entry(&self, pos: usize) -> Option<Entry> {
        Some(self.front.entries[self.mode][usize::from(*self.input.get(pos)?)])
    }

    fn end_of_run(&self, from: usize, is_in_run: impl Fn(u8) -> bool) -> Option<usize> {
        (from..self.input.len()).find(|&pos| !is_in_run(self.input[pos]))
    }

    fn ending_at(&self, end: usize, continued_by: ByteSet, action: u16) -> Option<(u16, usize)> {
        let followers = &self.front.followers;
        let classes = followers.0[usize::from(*self.input.get(end)?)];
        (classes & followers.mask(continued_by) == 0).then_some((action, end))
    }

    fn number(&self, first: usize) -> Option<(u16, usize)> {
        let number = self.front.number.unwrap();
        let mut end = self.end_of_run(first + 1, |byte| byte.is_ascii_digit())?;
        let mut ending = number.whole;
        if let Some(fraction) = number.fraction
            && self.input[end] == b'.'
            && self.input.get(end + 1)?.is_ascii_digit()
        {
            end = self.end_of_run(end + 1, |byte| byte.is_ascii_digit())?;
            ending = fraction;
        }
        self.ending_at(end, ending.continued_by, ending.action.number())
    }

    fn run_token(&self, start: usize, token: RunToken, entry: Entry) -> Option<(u16, usize)> {
        let mut action = token.accept.action.number();
        if let Some(closer) = token.closer {
            let end = self.end_of_run(start + 1, |byte| token.run.contains(byte))?;
            return (self.input[end] == closer).then_some((action, end + 1));
        }
        let end = self.end_of_run(start, |byte| token.run.contains(byte))?;
        if let Some(table) = token.accept.keywords {
            let keywords = &self.built.plan.keywords[table];
            action = action_in(keywords, &self.input[start..end], self.mode).unwrap_or(action);
        }
        self.ending_at(end, entry.continued_by, action)
    }

    /// The action and the end of the token at `start`, unless it is left to the scanner.
    fn token(&self, start: usize) -> Option<(u16, usize)> {
        let entry = self.entry(start)?;
        match entry.begins {
            Begins::Other => None,
            Begins::Blank => {
                let blanks = self.front.blanks.unwrap();
                let end = self.end_of_run(start, |byte| blanks.contains(byte))?;
                Some((Action::SKIP, end))
            }
            Begins::Single(action) => {
                self.ending_at(start + 1, entry.continued_by, action.number())
            }
            Begins::Word => self.run_token(start, self.front.word.unwrap(), entry),
            Begins::Space => self.run_token(start, self.front.space.unwrap(), entry),
            Begins::String => self.run_token(start, self.front.string.unwrap(), entry),
            Begins::Number => self.number(start),
            Begins::Sign if self.entry(start + 1)?.begins != Begins::Number => None,
            Begins::Sign => self.number(start + 1),
        }
    }
}

/// Blanks may be several skips, or a part of one. All that shows is where the next token begins.
fn after_skips(built: &Built, run: &mut Run<'_>, mut pos: usize, origin: Origin) -> usize {
    while let Some((rule, end)) = run.match_at(pos, origin)
        && built.plan.actions.of(&built.grammar.rules[rule]) == Action::Skip
    {
        pos = end;
    }
    pos
}

/// Holds the front to the machine at each position of `input`, in each mode. Returns how many tokens it gave.
pub fn check_front(built: &Built, input: &[u8]) -> usize {
    let mut run = Run::new(&built.grammar, &built.machine, input);
    let mut answers = 0;
    for (mode, &origin) in built.machine.modes.origins.iter().enumerate() {
        let reader = Reader {
            built,
            front: built.plan.front.as_ref().unwrap(),
            mode,
            input,
        };
        for start in 0..input.len() {
            let Some((action, end)) = reader.token(start) else {
                continue;
            };
            answers += 1;
            if action == Action::SKIP {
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
