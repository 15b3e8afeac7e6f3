//! Builds a machine with as many keywords lifted out as leave its tokens the same.

use super::{Overflow, Stages, Starts, conflicts, keywords};
use crate::grammar::Grammar;

/// Lifts out every candidate, and puts back those that the rest of the machine does not cover.
pub(super) fn lift_and_minimize(grammar: &Grammar) -> Result<Stages, Overflow> {
    let mut keywords =
        keywords::candidates(grammar, &Starts::new(grammar).ok_or(Overflow::Starts)?);
    loop {
        let mut stages = Stages::new(grammar, &keywords)?;
        match keywords::lift(grammar, &stages.machine, keywords) {
            Err(fewer) => keywords = fewer,
            // A keyword may outrank two rules on the only text on which they tie.
            Ok(lifted)
                if !lifted.keywords.is_empty() && !conflicts::ties(grammar, &stages).is_empty() =>
            {
                return Ok(Stages::new(grammar, &[]).unwrap_or(stages));
            }
            Ok(lifted) => {
                stages.machine.lifted = lifted;
                return Ok(stages);
            }
        }
    }
}
