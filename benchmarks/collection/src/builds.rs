//! A clean build of an imported grammar with the derive, beside one of the module that `lexgen generate` writes.

use crate::folder::entries;
use crate::imported::import_antlr;
use crate::project::{Project, REPOSITORY, cargo, dependency};
use crate::{Arguments, Outcome};
use lexgen_measure::{Table, race};

const ROUNDS: u32 = 3;
const MAIN: &str = "mod token;
fn main() {
    let text = std::env::args().collect::<String>();
    token::Token::lexer(&text).for_each(|token| drop(std::hint::black_box(token)));
}";

pub fn run(arguments: &Arguments) -> Outcome {
    let projects = [
        Project::new("derived", &dependency("lexgen"))?,
        Project::new("generated", &dependency("lexgen-runtime"))?,
    ];
    let table = Table::new(&["grammar", "profile", "derive, s", "generated, s", "share"]);
    for entry in entries(arguments)? {
        let mut generate = cargo();
        generate.args([
            "run",
            "--quiet",
            "--release",
            "-p",
            "lexgen-cli",
            "--",
            "generate",
        ]);
        let generated = generate
            .arg(entry.grammar.canonicalize()?)
            .current_dir(REPOSITORY)
            .output()?;
        if !generated.status.success() {
            return Err(String::from_utf8_lossy(&generated.stderr).into());
        }
        let modules = [
            import_antlr(&entry.grammar)?.code,
            String::from_utf8(generated.stdout)?,
        ];
        for (project, module) in projects.iter().zip(modules) {
            project.write("src/main.rs", MAIN)?;
            project.write("src/token.rs", &module)?;
        }
        for profile in ["dev", "release"] {
            let mut failure = None;
            let times = race(ROUNDS, projects.len(), |index| {
                projects[index].clean();
                failure = failure
                    .take()
                    .or(projects[index].build(&["--profile", profile]).err());
            });
            if let Some(failure) = failure {
                return Err(failure);
            }
            let figures =
                [times[0], times[1], times[1] / times[0]].map(|figure| format!("{figure:.2}"));
            table.row(
                [entry.name.clone(), profile.to_owned()]
                    .into_iter()
                    .chain(figures),
            );
        }
    }
    Ok(())
}
