//! Runs the command in a folder of its own.

use std::fs;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(pub TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lcis"));
        command.current_dir(self.0.path()).args(args).stdin(Stdio::null());
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        self.command(args).output().unwrap().into()
    }

    /// Runs with arguments that have no spaces in them.
    pub fn run_line(&self, args: &str) -> Run {
        self.run(&args.split_whitespace().collect::<Vec<_>>())
    }
}

/// Runs on one file, for JSON.
pub fn read(content: impl AsRef<[u8]>, args: &[&str]) -> Run {
    Folder::new().with("file", content).run(&[args, &["--format", "json", "file"]].concat())
}

/// The options with which `--explain` says that a reading would be fixed.
pub fn explained_options(content: impl AsRef<[u8]>, args: &[&str]) -> Vec<String> {
    let run = read(content, &[args, &["--explain"]].concat());
    let options = run.output().lines().find_map(|line| line.strip_prefix("options: ")).unwrap();
    options.split(' ').map(|word| word.trim_matches('\'').into()).collect()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn output(&self) -> &str {
        assert_eq!(self.status, Some(0), "{self:#?}");
        &self.stdout
    }

    /// Numbers keep their digits.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(self.output()).unwrap()
    }

    /// The values of the JSON, with spaces between them.
    #[track_caller]
    pub fn values(&self) -> String {
        let values: Vec<String> = self.json()["values"].as_array().unwrap().iter().map(Value::to_string).collect();
        values.join(" ")
    }

    #[track_caller]
    pub fn indices(&self, file: usize) -> Vec<usize> {
        serde_json::from_value(self.json()["indices"][file].take()).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert!(self.status == Some(1) && self.stdout.is_empty() && self.stderr.contains(cause), "{cause}: {self:#?}");
    }
}
