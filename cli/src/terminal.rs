//! Standard error: messages, the progress bar, and Ctrl-C.

use std::io::{self, Read, Write};
use std::process;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// As shells report a program that SIGINT ended.
const INTERRUPTED: i32 = 130;
/// Shorter runs show no bar.
const BAR_DELAY: Duration = Duration::from_millis(300);
const BAR_STEPS: u64 = 1000;

#[derive(Clone)]
pub struct Terminal {
    /// It draws only if standard error is a terminal.
    bar: ProgressBar,
}

impl Terminal {
    /// Also takes over Ctrl-C.
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg} [{bar:40}] {percent:>3}%").expect("the template is valid");
        let bar =
            ProgressBar::new(BAR_STEPS).with_style(style.progress_chars("=> ")).with_finish(ProgressFinish::AndClear);
        let terminal = Self { bar };

        // The handler has a thread of its own, so it also ends a run that is waiting for input.
        // If it cannot be set, Ctrl-C still ends the program, and only leaves the bar behind.
        let for_handler = terminal.clone();
        let _ = ctrlc::set_handler(move || {
            for_handler.clear();
            for_handler.say("interrupted");
            process::exit(INTERRUPTED);
        });
        terminal
    }

    pub fn say(&self, message: &str) {
        // There is nowhere left to report a failure to write here.
        let _ = writeln!(io::stderr(), "lcis: {message}");
    }

    pub fn report(&self, stage: &'static str, fraction: f64) {
        if self.bar.elapsed() >= BAR_DELAY && !self.bar.is_finished() {
            self.bar.set_message(stage);
            self.bar.set_position((fraction * BAR_STEPS as f64) as u64);
        }
    }

    /// Says it above the bar.
    pub fn warn(&self, name: &str, warning: &str) {
        let say = || self.say(&format!("{name}: warning: {warning}"));
        // Suspending would draw a bar that has not yet been shown.
        if self.bar.message().is_empty() { say() } else { self.bar.suspend(say) }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}

/// A file that reports how much of it has been read.
pub struct Watched<'a, R> {
    pub file: R,
    pub size: u64,
    pub done: u64,
    pub terminal: &'a Terminal,
}

impl<R: Read> Read for Watched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.done += count as u64;
        // Some files of the system claim to be empty.
        if self.size > 0 {
            self.terminal.report("reading", self.done as f64 / self.size as f64);
        }
        Ok(count)
    }
}
