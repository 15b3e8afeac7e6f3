//! Shows that long work is going on.

use std::io::{self, IsTerminal};
use std::sync::mpsc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// A spinner on a terminal's standard error. It appears only once the work has taken a second.
pub struct Progress {
    stop: mpsc::Sender<()>,
    thread: Option<JoinHandle<()>>,
}

impl Progress {
    pub fn start() -> Option<Self> {
        if !io::stderr().is_terminal() {
            return None;
        }
        let (stop, stopped) = mpsc::channel();
        let thread = Some(thread::spawn(move || spin(&stopped)));
        Some(Self { stop, thread })
    }
}

fn spin(stopped: &mpsc::Receiver<()>) {
    let style = ProgressStyle::with_template("{spinner} working, {elapsed} so far")
        .expect("the template is sound");
    let spinner = ProgressBar::new_spinner().with_style(style);
    let mut wait = Duration::from_secs(1);
    while stopped.recv_timeout(wait).is_err() {
        spinner.tick();
        wait = Duration::from_millis(100);
    }
    spinner.finish_and_clear();
}

impl Drop for Progress {
    fn drop(&mut self) {
        let _ = self.stop.send(());
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}
