//! What a grammar at each of the derive's limits costs a debug build, and how soon one past it is refused.

use crate::measure::Table;
use crate::project::{Build, PATIENCE, Project};
use crate::{Arguments, Outcome};

const GIGABYTE: usize = 1_000_000_000;

/// A name, the greatest size that fits, and the options and variants for a size.
type Limit = (&'static str, usize, fn(usize) -> (String, String));

fn rule(limits: &str, pattern: &str) -> (String, String) {
    (
        format!("limits({limits})"),
        format!("#[regex({pattern:?})] A"),
    )
}

const LIMITS: [Limit; 10] = [
    ("nesting", 250, |depth| {
        rule("", &format!("{}a{}", "(".repeat(depth), ")".repeat(depth)))
    }),
    ("nesting, raised", 1000, |depth| {
        rule(
            "nesting = 1000",
            &format!("{}a{}", "(".repeat(depth), ")".repeat(depth)),
        )
    }),
    ("repeat", 2000, |count| {
        rule("", &format!(r"\pL{{1,{count}}}"))
    }),
    ("NFA states", 250_000, |states| {
        rule(
            "repeat = 300000",
            &format!(r"a|\P{{any}}b{{{}}}", states - 6),
        )
    }),
    ("DFA states", 25_000, |states| {
        rule("repeat = 70000", &format!("a{{{}}}", states - 1))
    }),
    ("DFA states, raised", 65_000, |states| {
        rule(
            "repeat = 70000, dfa_states = 70000",
            &format!("a{{{}}}", states - 1),
        )
    }),
    ("`[ab]*a[ab]{n}`, then n = 18", 13, |count| {
        rule(
            "",
            &format!("[ab]*a[ab]{{{}}}", if count > 13 { 18 } else { count }),
        )
    }),
    ("modes", 64, |count| {
        let modes = Vec::from_iter((0..count).map(|number| format!("M{number}")));
        let variants = modes
            .iter()
            .map(|mode| format!("#[token(\"a\", mode = {mode}, push = M0)] {mode},"));
        (format!("modes({})", modes.join(", ")), variants.collect())
    }),
    ("rules", 32_500, |count| {
        // rustc takes only so many attributes on a variant, and its time is quadratic in the variants.
        let variant = |number: usize| {
            if number.is_multiple_of(50) {
                format!("K{number},\n")
            } else {
                String::new()
            }
        };
        let keywords = String::from_iter(
            (1..count).map(|number| format!("#[token(\"k{number}\")] {}", variant(number))),
        );
        (
            String::new(),
            keywords + "Last, #[regex(\"[a-z0-9]+\")] Name",
        )
    }),
    ("NFA states × groups", 16_000, |cells| {
        let pattern = format!("(?<x>a{{{}}})(?<y>b)", cells.div_ceil(2) - 7);
        (
            "limits(repeat = 9000)".to_owned(),
            format!("#[regex({pattern:?})] A {{ x: String, y: String }}"),
        )
    }),
];

pub fn run(arguments: &Arguments) -> Outcome {
    let mut project = Project::lexgen()?;
    project.build("", "", "build")?;
    println!(
        "Seconds for a debug build. Each process is held to 2 GB, and where it should refuse, to 1 GB.\n"
    );
    let table = Table::new(&["limit", "size", "builds in", "more is refused in"]);
    for (name, most, grammar) in LIMITS
        .into_iter()
        .filter(|(name, ..)| name.contains(&arguments.only))
    {
        let mut time = |size: usize| -> Outcome<String> {
            project.memory = Some(if size == most { 2 * GIGABYTE } else { GIGABYTE });
            let (options, variants) = grammar(size);
            Ok(match project.build(&options, &variants, "build")? {
                None => format!("over {}", PATIENCE.as_secs()),
                Some(Build {
                    seconds,
                    error: None,
                }) if size == most => format!("{seconds:.1}"),
                // A refusal points into the user's file, and a crash does not.
                Some(Build {
                    seconds,
                    error: Some(error),
                }) if size > most && error.starts_with("src") => {
                    format!("{seconds:.1}")
                }
                Some(Build { error, .. }) => {
                    return Err(format!(
                        "{name} at {size}: {}",
                        error.unwrap_or("it builds".into())
                    )
                    .into());
                }
            })
        };
        table.row([
            name.to_owned(),
            most.to_string(),
            time(most)?,
            time(most + 1)?,
        ]);
    }
    Ok(())
}
