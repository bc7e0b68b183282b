//! The CPU quota of this process's control group, in version 1 or 2 of those, read without allocating.
//!
//! `/proc/self/cgroup` names the group, and `/proc/self/mountinfo` says where its hierarchy is mounted. The quota is
//! the least among the group and those of its ancestors that the mount shows.

use std::ffi::CStr;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::os::fd::FromRawFd;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What `cores` says when there is no quota, or none can be read.
pub const UNLIMITED: usize = usize::MAX;
/// The longest line and the longest path that are handled: Linux's `PATH_MAX`.
const LONGEST: usize = 4096;

/// The quota in cores, as it was within about a second. Reading it takes longer than a short call does, but it can
/// change while the process runs.
pub fn current() -> usize {
    static CORES: AtomicUsize = AtomicUsize::new(0);
    static READ_AT: AtomicUsize = AtomicUsize::new(0);
    // SAFETY: `time` accepts a null pointer.
    let now = unsafe { libc::time(std::ptr::null_mut()) } as usize;
    if READ_AT.swap(now, Ordering::Relaxed) != now || CORES.load(Ordering::Relaxed) == 0 {
        CORES.store(cores(c"/proc/self/cgroup", c"/proc/self/mountinfo"), Ordering::Relaxed);
    }
    CORES.load(Ordering::Relaxed)
}

/// The quota in cores, rounded up so that all of it can be used.
pub fn cores(groups: &CStr, mounts: &CStr) -> usize {
    let mut least = UNLIMITED;
    each_line(groups, &mut |line| {
        if let Some(group) = Group::parse(line) {
            each_line(mounts, &mut |mount| least = least.min(group.cores_under(mount).unwrap_or(UNLIMITED)));
        }
    });
    least
}

/// A group in a hierarchy that may control the CPU.
struct Group<'a> {
    is_version_2: bool,
    path: &'a [u8],
}

fn lists_cpu(names: &[u8]) -> bool {
    names.split(|&byte| byte == b',').any(|name| name == b"cpu")
}

impl<'a> Group<'a> {
    /// A line is `ID:CONTROLLERS:PATH`, with no controllers in version 2.
    fn parse(line: &'a [u8]) -> Option<Self> {
        let mut fields = line.splitn(3, |&byte| byte == b':');
        let controllers = fields.nth(1)?;
        let group = Self { is_version_2: controllers.is_empty(), path: fields.next()? };
        // A group outside the process's namespace has a path that leaves the mount.
        let is_visible = !group.path.starts_with(b"/..");
        (is_visible && (group.is_version_2 || lists_cpu(controllers))).then_some(group)
    }

    /// `None` unless `mount` shows this group. It is `ID PARENT DEVICE ROOT PLACE ... - TYPE SOURCE OPTIONS`.
    fn cores_under(&self, mount: &[u8]) -> Option<usize> {
        let mut fields = mount.split(|&byte| byte == b' ');
        let root = fields.nth(3)?;
        let place = fields.next()?;
        let mut fields = fields.skip_while(|&field| field != b"-");
        let kind = fields.nth(1)?;
        let options = fields.nth(1)?;
        let is_ours = if self.is_version_2 { kind == b"cgroup2" } else { kind == b"cgroup" && lists_cpu(options) };
        if !is_ours {
            return None;
        }

        // A container often has its own group mounted as the root.
        let mut folder = Path::unescaped(root)?;
        let below = self.path.strip_prefix(folder.bytes().strip_suffix(b"/").unwrap_or(folder.bytes()))?;
        if below.first().is_some_and(|&byte| byte != b'/') {
            return None;
        }
        folder = Path::unescaped(place)?;
        let mut least = self.cores_in(&mut folder).unwrap_or(UNLIMITED);
        for name in below.split(|&byte| byte == b'/').filter(|name| !name.is_empty()) {
            folder.push(b"/")?;
            folder.push(name)?;
            least = least.min(self.cores_in(&mut folder).unwrap_or(UNLIMITED));
        }
        Some(least)
    }

    /// One group's own quota. Where it has none, the file says `max` or `-1`.
    fn cores_in(&self, folder: &mut Path) -> Option<usize> {
        let (quota, period) = if self.is_version_2 {
            (folder.number_in(b"/cpu.max", 0)?, folder.number_in(b"/cpu.max", 1)?)
        } else {
            (folder.number_in(b"/cpu.cfs_quota_us", 0)?, folder.number_in(b"/cpu.cfs_period_us", 0)?)
        };
        if quota == 0 || period == 0 { None } else { usize::try_from(quota.div_ceil(period)).ok() }
    }
}

/// A path on the stack. What would make it too long gives `None`.
struct Path {
    buffer: [u8; LONGEST],
    len: usize,
}

impl Path {
    /// `mountinfo` writes spaces and the like as a backslash and three octal digits.
    fn unescaped(text: &[u8]) -> Option<Self> {
        let mut path = Self { buffer: [0; LONGEST], len: 0 };
        let mut pieces = text.split(|&byte| byte == b'\\');
        path.push(pieces.next()?)?;
        for piece in pieces {
            let (digits, rest) = piece.split_at_checked(3)?;
            path.push(&[u8::from_str_radix(str::from_utf8(digits).ok()?, 8).ok()?])?;
            path.push(rest)?;
        }
        Some(path)
    }

    fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    fn push(&mut self, bytes: &[u8]) -> Option<()> {
        self.buffer.get_mut(self.len..self.len + bytes.len())?.copy_from_slice(bytes);
        self.len += bytes.len();
        Some(())
    }

    /// Word number `index` of a one-line file in this folder, if it is a natural number.
    fn number_in(&mut self, file: &[u8], index: usize) -> Option<u64> {
        let folder_len = self.len;
        let mut number = None;
        if self.push(file).and_then(|()| self.push(b"\0")).is_some()
            && let Ok(path) = CStr::from_bytes_with_nul(self.bytes())
        {
            each_line(path, &mut |line| {
                number = str::from_utf8(line).ok().and_then(|line| line.split(' ').nth(index)?.parse().ok());
            });
        }
        self.len = folder_len;
        number
    }
}

/// Visits the lines of a file, as far as it can be read. A line that is too long is skipped, as an overlay's mount
/// may be.
fn each_line(path: &CStr, visit: &mut dyn FnMut(&[u8])) {
    // `File::open` allocates for a long path.
    // SAFETY: `path` ends in NUL.
    let descriptor = unsafe { libc::open(path.as_ptr(), libc::O_RDONLY | libc::O_CLOEXEC) };
    if descriptor < 0 {
        return;
    }
    // SAFETY: the descriptor is open, and has no other owner.
    let mut file = unsafe { File::from_raw_fd(descriptor) };
    let mut piece = [0; 1024];
    let mut line = [0; LONGEST];
    let mut len = 0usize;
    loop {
        let count = match file.read(&mut piece) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Ok(0) | Err(_) => return,
            Ok(count) => count,
        };
        for &byte in &piece[..count] {
            if byte == b'\n' {
                line.get(..len).map(&mut *visit);
                len = 0;
                continue;
            }
            if let Some(place) = line.get_mut(len) {
                *place = byte;
            }
            len += 1;
        }
    }
}
