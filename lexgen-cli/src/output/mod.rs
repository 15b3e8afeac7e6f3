//! Where results go: standard output, or a file that is replaced only when the run has succeeded.

mod progress;

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use lexgen_compiler::diagnostic::printable;
use progress::Progress;
use same_file::Handle;
use serde_json::Value;
use tempfile::TempPath;

use crate::error::Outcome;

pub struct Output {
    pub json: bool,
    path: Option<PathBuf>,
    writer: BufWriter<Box<dyn Write>>,
    draft: Option<Draft>,
    /// The regular file that the result would change, if that exists already.
    destination: Option<Handle>,
    is_partial: bool,
    progress: Option<Progress>,
    to_terminal: bool,
}

/// A file that is being written, and the one that it will replace.
struct Draft {
    path: TempPath,
    target: PathBuf,
}

pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}

/// [`printable`], keeping line breaks.
pub fn printable_lines(text: &str) -> String {
    Vec::from_iter(text.split('\n').map(printable)).join("\n")
}

/// What an earlier run wrote at `path`, if anything. A checkout may since have changed its line breaks.
pub fn earlier(path: &Path) -> Outcome<Option<String>> {
    match fs::read(path) {
        Ok(bytes) => {
            let text = String::from_utf8_lossy(&bytes);
            Ok(Some(
                text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n"),
            ))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(format!("cannot read {}: {error}", path.display()).into()),
    }
}

impl Output {
    pub fn new(path: Option<PathBuf>, json: bool) -> Outcome<Self> {
        let path = path.filter(|path| path != Path::new("-"));
        let (writer, draft): (Box<dyn Write>, _) = match &path {
            Some(path) => match open(path) {
                Ok((file, draft)) => (Box::new(file), draft),
                Err(error) => {
                    return Err(format!("cannot write {}: {}", path.display(), error.kind()).into());
                }
            },
            None => (Box::new(io::stdout()), None),
        };
        let destination = match &path {
            // To open a pipe could wait for ever.
            Some(path) => path.is_file().then(|| Handle::from_path(path).ok()),
            None => Some(Handle::stdout().ok().filter(is_regular)),
        };
        let to_terminal = path.is_none() && io::stdout().is_terminal();
        Ok(Self {
            json,
            path,
            writer: BufWriter::new(writer),
            draft,
            destination: destination.flatten(),
            is_partial: false,
            progress: Progress::start(),
            to_terminal,
        })
    }

    /// Whether the result would change the file that `bytes` were read from. A pipe does not say where its bytes come
    /// from, so it counts as that file if they are the same.
    pub fn would_replace(&self, input: &Handle, bytes: &[u8]) -> bool {
        if is_regular(input) {
            return self.destination.as_ref() == Some(input);
        }
        let (Some(draft), false) = (&self.draft, bytes.is_empty()) else {
            return false;
        };
        let is_as_long =
            fs::metadata(&draft.target).is_ok_and(|old| old.len() == bytes.len() as u64);
        is_as_long && fs::read(&draft.target).is_ok_and(|old| old == bytes)
    }

    /// Names a part of a scanner that was not translated. Any result then holds for only the rest.
    pub fn not_translated(&mut self, problem: &str) {
        self.is_partial = true;
        self.aside(printable_lines(&format!("not translated: {problem}\n")).as_bytes());
    }

    /// Whether some input was only partly translated.
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    /// Whether the file at `path` holds `text`. If not, a note says so.
    pub fn check(&mut self, path: &Path, text: &str) -> Outcome<bool> {
        let is_current = earlier(path)?.is_some_and(|earlier| earlier == text);
        if !is_current {
            let name = path.display();
            self.note(&format!(
                "{name} is out of date; run this again without --check"
            ));
        }
        Ok(is_current)
    }

    /// The format that the output file's extension names.
    pub fn format<Format: ValueEnum>(&self) -> Option<Format> {
        let extension = self.path.as_ref()?.extension()?.to_str()?;
        Format::from_str(extension, true).ok()
    }

    /// Writes one of the two forms of a result.
    pub fn either(
        &mut self,
        json: impl FnOnce() -> Value,
        text: impl FnOnce() -> String,
    ) -> Outcome {
        let text = if self.json {
            format!("{:#}\n", json())
        } else {
            text()
        };
        self.text(&text)
    }

    /// Writes a result that has only one form.
    pub fn text(&mut self, text: &str) -> Outcome {
        match self.write_all(text.as_bytes()) {
            // The verdict still counts when no one reads the reasons.
            Err(error) if is_closed_pipe(&error) => Ok(()),
            written => Ok(written?),
        }
    }

    /// Says something beside the result, on standard error.
    pub fn note(&mut self, text: &str) {
        self.aside(format!("note: {}\n", printable_lines(text)).as_bytes());
    }

    pub fn aside(&mut self, text: &[u8]) {
        self.progress = None;
        let _ = self.writer.flush();
        let _ = io::stderr().write_all(text);
    }

    /// Stops the spinner, which would run into what a user types.
    pub fn quiet(&mut self) {
        self.progress = None;
    }

    pub fn finish(mut self) -> Outcome {
        let mut written = self.writer.flush();
        if let (Ok(()), Some(draft)) = (&written, self.draft) {
            written = draft.path.persist(draft.target).map_err(io::Error::from);
        }
        match written {
            Err(error) if !is_closed_pipe(&error) => {
                Err(format!("cannot write the result: {error}").into())
            }
            _ => Ok(()),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.to_terminal {
            self.progress = None;
        }
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn is_regular(handle: &Handle) -> bool {
    handle.as_file().metadata().is_ok_and(|data| data.is_file())
}

fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced.
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return Ok((File::create(path)?, None));
    }
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    let draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    let (file, path) = draft.into_parts();
    if let Some(existing) = existing {
        file.set_permissions(existing.permissions())?;
    }
    Ok((file, Some(Draft { path, target })))
}
