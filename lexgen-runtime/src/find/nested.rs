//! Finds the closer that balances an opener, in one pass that can pause.

use crate::machine::extension::Nested;
use crate::machine::steps;
use crate::vector::find_either;

/// How far the search has come, counted from the end of the first opener.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Balance {
    pos: usize,
    depth: usize,
}

impl Balance {
    pub(crate) const OPEN: Self = Self { pos: 0, depth: 1 };

    /// Where in `bytes` the balancing closer ends, if it has come. Where both delimiters fit, the longer
    /// one counts, and of equal ones the closer.
    pub(crate) fn run(
        &mut self,
        &Nested { open, close }: &Nested,
        bytes: &[u8],
        partial: bool,
    ) -> Option<usize> {
        loop {
            let next = find_either(bytes, self.pos, open[0], close[0]);
            steps::add(next - self.pos + 1);
            self.pos = next;
            let rest = &bytes[self.pos..];
            let unfinished =
                |delimiter: &[u8]| delimiter.len() > rest.len() && starts_with(delimiter, rest);
            if rest.is_empty() || partial && (unfinished(open) || unfinished(close)) {
                return None;
            }
            let opens = starts_with(rest, open);
            let closes = starts_with(rest, close);
            if closes && !(opens && open.len() > close.len()) {
                self.pos += close.len();
                self.depth -= 1;
                if self.depth == 0 {
                    return Some(self.pos);
                }
            } else if opens {
                self.pos += open.len();
                self.depth += 1;
            } else {
                self.pos += 1;
            }
        }
    }
}

/// Delimiters are so short that this beats a call to `memcmp`.
fn starts_with(text: &[u8], prefix: &[u8]) -> bool {
    text.len() >= prefix.len() && prefix.iter().zip(text).all(|(a, b)| a == b)
}
