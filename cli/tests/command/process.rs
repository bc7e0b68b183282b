//! Pipes, the terminal and Ctrl-C.

use std::fs::File;
use std::io::Read;
use std::process::Stdio;

use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::{Folder, Run};

fn numbers(count: u64, factor: u64) -> String {
    (0..count).map(|index| format!("{}\n", index * factor % count)).collect()
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new().with("a", numbers(100_000, 1));
    for format in ["--format=csv", "--format=json"] {
        let mut child = folder.command(&[format, "a"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.status, &run.stderr[..]), (Some(0), ""));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    let output = Folder::new().with("a", "1").command(&["a"]).stdout(full).output().unwrap();
    Run::from(output).assert_refused("cannot write the answer");
}

#[test]
fn ctrl_c_once_the_bar_shows() {
    // The quadratic method needs minutes for these.
    let folder = Folder::new().with("a", numbers(1_000_000, 7919)).with("b", numbers(1_000_000, 104_729));
    let pty = openpty(&Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 }, None).unwrap();
    let mut command = folder.command(&["--algorithm=quadratic", "--threads=1", "a", "b"]);
    let child = command.env("TERM", "xterm").stdout(Stdio::piped()).stderr(pty.slave).spawn().unwrap();
    // It holds the terminal open, and a read would wait for ever if the child ended early.
    drop(command);

    let mut screen = File::from(pty.master);
    let mut wait_for = |text: &str| {
        let mut shown = Vec::new();
        while !shown.ends_with(text.as_bytes()) {
            let mut byte = [0];
            screen.read_exact(&mut byte).unwrap();
            shown.extend(byte);
        }
    };
    wait_for("solving [");
    kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
    wait_for("interrupted");
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, &run.stdout[..]), (Some(130), ""));
}

/// Runs with 32 MiB of data. One malloc arena keeps the other threads from counting for much of that.
#[cfg(target_os = "linux")]
fn run_in_little_memory(folder: &Folder, args: &str) -> Run {
    let script = format!("ulimit -d 32768 && exec \"$0\" --threads 1 {args}");
    let mut shell = std::process::Command::new("sh");
    shell.current_dir(folder.0.path()).env("MALLOC_ARENA_MAX", "1").args(["-c", &script, env!("CARGO_BIN_EXE_lcis")]);
    shell.output().unwrap().into()
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_reported() {
    let folder = Folder::new().with("long", "1\n".repeat(2_200_000)).with("words", "a\n".repeat(600_000)).with("b", "");
    let many_files = format!("--matrix {}", "b ".repeat(2900));
    for args in ["long", "--text words", &many_files] {
        run_in_little_memory(&folder, args).assert_refused("out of memory");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn printing_does_not_hold_the_other_columns() {
    let remark = "x".repeat(10_000);
    let rows: String = (0..4000).map(|row| format!("{},{remark}\n", if row == 5 { 0 } else { row })).collect();
    let run = run_in_little_memory(&Folder::new().with("a", format!("n,remark\n{rows}")), "--print dropped a");
    assert_eq!(run.output(), format!("n,remark\n0,{remark}\n"));
}
