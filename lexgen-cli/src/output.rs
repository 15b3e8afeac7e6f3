//! Where results go: standard output, or a file that is replaced only when the run has succeeded.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempPath;

use crate::Outcome;
use crate::progress::Progress;
use crate::render::printable_lines;

pub struct Output {
    pub json: bool,
    pub path: Option<PathBuf>,
    writer: BufWriter<Box<dyn Write>>,
    /// The file that is being written, and the one that it will replace.
    draft: Option<(TempPath, PathBuf)>,
    progress: Option<Progress>,
    to_terminal: bool,
}

pub fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}

impl Output {
    pub fn new(path: Option<PathBuf>, json: bool) -> Outcome<Self> {
        let path = path.filter(|path| path != Path::new("-"));
        let (writer, draft) = match &path {
            Some(path) => open(path)
                .map_err(|error| format!("cannot write {}: {}", path.display(), error.kind()))?,
            None => (Box::new(io::stdout()) as _, None),
        };
        let to_terminal = path.is_none() && io::stdout().is_terminal();
        Ok(Self {
            json,
            path,
            writer: BufWriter::new(writer),
            draft,
            progress: Progress::start(),
            to_terminal,
        })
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
        // The verdict still counts when no one reads the reasons.
        self.write_all(text.as_bytes()).or_else(|error| {
            if is_closed_pipe(&error) {
                Ok(())
            } else {
                Err(error.into())
            }
        })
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
        let written = self.writer.flush().and_then(|()| {
            self.draft
                .map_or(Ok(()), |(draft, path)| Ok(draft.persist(path)?))
        });
        written.or_else(|error| {
            if is_closed_pipe(&error) {
                Ok(())
            } else {
                Err(format!("cannot write the result: {error}").into())
            }
        })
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

type Opened = (Box<dyn Write>, Option<(TempPath, PathBuf)>);

fn open(path: &Path) -> io::Result<Opened> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe cannot be replaced.
    if existing
        .as_ref()
        .is_some_and(|existing| !existing.is_file())
    {
        return Ok((Box::new(File::create(path)?), None));
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let draft = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), |path| {
        File::create_new(path)
    })?;
    let (file, draft) = draft.into_parts();
    existing.map_or(Ok(()), |existing| {
        file.set_permissions(existing.permissions())
    })?;
    Ok((Box::new(file), Some((draft, path))))
}
