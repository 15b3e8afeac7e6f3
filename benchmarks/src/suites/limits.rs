//! What a grammar at each of the derive's limits costs a debug build, and how soon one past it is refused.

#[path = "../../../lexgen-compiler/tests/limits/grammars.rs"]
mod grammars;

use grammars::{LIMITS, Limit, one_rule};

use crate::project::{Build, PATIENCE, Project};
use crate::{Arguments, Outcome};
use lexgen_measure::Table;

const GIGABYTE: usize = 1_000_000_000;

/// One step past the limit would not show how soon a real blow-up is stopped.
const BLOW_UP: Limit = Limit {
    name: "`[ab]*a[ab]{n}`, then n = 18",
    most: 13,
    cause: "DFA too large",
    grammar: |count| {
        let count = if count > 13 { 18 } else { count };
        one_rule("", &format!("[ab]*a[ab]{{{count}}}"))
    },
};

/// The seconds until a grammar of this size is built or refused, whichever is right.
fn time(project: &mut Project, limit: &Limit, size: usize) -> Outcome<String> {
    let fits = size <= limit.most;
    project.memory = Some(if fits { 2 * GIGABYTE } else { GIGABYTE });
    let grammar = (limit.grammar)(size);
    let Some(Build { seconds, error }) =
        project.build(&grammar.options, &grammar.variants, "build")?
    else {
        return Ok(format!("over {}", PATIENCE.as_secs()));
    };
    let is_right = match &error {
        None => fits,
        Some(error) => !fits && error.contains(limit.cause),
    };
    if !is_right {
        let outcome = error.unwrap_or("it builds".into());
        return Err(format!("{} at {size}: {outcome}", limit.name).into());
    }
    Ok(format!("{seconds:.1}"))
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut project = Project::lexgen()?;
    project.build("", "", "build")?;
    say!(
        "Seconds for a debug build. Each process is held to 2 GB, and where it should refuse, to 1 GB.\n"
    );
    let table = Table::new(&["limit", "size", "builds in", "more is refused in"]);
    for limit in LIMITS.iter().chain([&BLOW_UP]) {
        if limit.name.contains(&arguments.only) {
            let built = time(&mut project, limit, limit.most)?;
            let refused = time(&mut project, limit, limit.most + 1)?;
            table.row([
                limit.name.to_owned(),
                limit.most.to_string(),
                built,
                refused,
            ]);
        }
    }
    Ok(())
}
