//! A user's Cargo project beside this program, with Cargo's default profiles.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use crate::Outcome;

pub const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

pub struct Project {
    pub folder: PathBuf,
    /// A build that takes longer is stopped.
    pub patience: Duration,
}

pub fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
}

/// The manifest of a package.
pub fn manifest(name: &str, dependencies: &str) -> String {
    format!("[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\n{dependencies}\n")
}

/// The line for a crate of this repository.
pub fn dependency(name: &str) -> String {
    format!("{name}.path = {:?}", format!("{REPOSITORY}/{name}"))
}

impl Project {
    /// The root package has these dependencies.
    pub fn new(name: &str, dependencies: &str) -> Outcome<Self> {
        let project = Self {
            folder: env::current_exe()?.with_file_name("collection").join(name),
            patience: Duration::from_secs(600),
        };
        // Cargo compiles a path incrementally, which is slower the first time. Users depend on git, where it does not.
        let settings = "[workspace]\n[profile.dev.package.\"*\"]\nincremental = false\n";
        project.write("Cargo.toml", &(manifest(name, dependencies) + settings))?;
        fs::copy(
            Path::new(REPOSITORY).join("Cargo.lock"),
            project.folder.join("Cargo.lock"),
        )?;
        Ok(project)
    }

    pub fn write(&self, name: &str, contents: &str) -> Outcome {
        let path = self.folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&self.folder))?;
        Ok(fs::write(path, contents)?)
    }

    pub fn clean(&self) {
        let _ = fs::remove_dir_all(self.folder.join("target"));
    }

    /// The seconds that `cargo build` takes, or why it fails.
    pub fn build(&self, arguments: &[&str]) -> Outcome<f64> {
        let mut command = cargo();
        command.args([
            "build",
            "--quiet",
            "--offline",
            "--target-dir",
            "target",
            "--message-format",
            "short",
        ]);
        command.args(arguments).current_dir(&self.folder);
        self.run(&mut command, &self.folder.join("errors"))
    }

    /// The seconds that a build takes, or why it fails. Its errors go to `log`.
    pub fn run(&self, command: &mut Command, log: &Path) -> Outcome<f64> {
        command.stdin(Stdio::null()).stderr(fs::File::create(log)?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let start = Instant::now();
        let mut child = command.spawn()?;
        while start.elapsed() < self.patience {
            match child.try_wait()? {
                Some(status) if status.success() => return Ok(start.elapsed().as_secs_f64()),
                Some(_) => {
                    let errors = fs::read_to_string(log)?;
                    let first = errors.lines().find(|line| line.contains("error"));
                    return Err(first.unwrap_or("the build failed").into());
                }
                None => std::thread::sleep(Duration::from_millis(2)),
            }
        }
        // To stop the command alone would leave its compiler running.
        let _ = Command::new("kill")
            .args(["--", &format!("-{}", child.id())])
            .status();
        let _ = child.kill();
        child.wait()?;
        Err(format!("the build takes over {} s", self.patience.as_secs()).into())
    }
}
