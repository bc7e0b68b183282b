//! A container's CPU quota, from files laid out as the kernel's are.

use crate::runtime::sys::quota::{self, UNLIMITED};
use std::ffi::CString;
use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The cores of a process in `groups`. In `mounts`, `@` stands for the folder that holds `files`.
fn cores(groups: &str, mounts: &str, files: &[(&str, &str)]) -> usize {
    static CASES: AtomicUsize = AtomicUsize::new(0);
    let name = format!("lcis quota {} {}", std::process::id(), CASES.fetch_add(1, Ordering::Relaxed));
    let folder = std::env::temp_dir().join(name);
    let mounts = mounts.replace('@', &folder.to_str().unwrap().replace(' ', r"\040"));
    for (name, text) in files.iter().copied().chain([("cgroup", groups), ("mountinfo", &mounts)]) {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), format!("{text}\n")).unwrap();
    }
    let path = |name| CString::new(folder.join(name).to_str().unwrap()).unwrap();
    let cores = quota::cores(&path("cgroup"), &path("mountinfo"));
    fs::remove_dir_all(&folder).unwrap();
    cores
}

const UNIFIED: &str = "30 23 0:26 / @/v2 rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate";

#[test]
fn a_quota_is_rounded_up_to_whole_cores() {
    let with = |max| cores("0::/", UNIFIED, &[("v2/cpu.max", max)]);
    assert_eq!(["5000 100000", "100000 100000", "150000 100000", "400000 50000"].map(with), [1, 1, 2, 8]);
    assert_eq!(["max 100000", "", "100000", "100000 0", "0 100000", "many few"].map(with), [UNLIMITED; 6]);
}

#[test]
fn the_least_quota_among_the_ancestors_counts() {
    let files = [
        ("v2/pods/cpu.max", "600000 100000"),
        ("v2/pods/a:b/cpu.max", "300000 100000"),
        ("v2/pods/a:b/task/cpu.max", "max 100000"),
        ("v2/pods/other/cpu.max", "100000 100000"),
    ];
    let within = |group| cores(group, UNIFIED, &files);
    assert_eq!(
        ["0::/pods/a:b/task", "0::/pods/new", "0::/", "0::/../v2/pods"].map(within),
        [3, 6, UNLIMITED, UNLIMITED]
    );
}

#[test]
fn version_1_is_read_where_a_container_has_its_group_mounted_as_the_root() {
    let overlay = format!("20 1 0:20 / / rw - overlay overlay lowerdir={}", "/layer:".repeat(2000));
    let mounts = format!(
        "{overlay}\n{UNIFIED}\n\
         31 23 0:27 /docker/abc @/cpuset rw - cgroup cgroup rw,cpuset\n\
         32 23 0:28 /docker/abc @/cpu,cpuacct rw master:9 - cgroup cgroup rw,cpu,cpuacct"
    );
    let with = |group: &str, quota| {
        let files = [
            ("cpu,cpuacct/cpu.cfs_quota_us", quota),
            ("cpu,cpuacct/cpu.cfs_period_us", "100000"),
            ("cpuset/cpu.cfs_quota_us", "100000"),
            ("cpuset/cpu.cfs_period_us", "100000"),
        ];
        cores(&format!("5:cpuset:/docker/abc\n4:cpu,cpuacct:{group}\n0::/"), &mounts, &files)
    };
    assert_eq!([with("/docker/abc", "250000"), with("/docker/abc/job", "200000")], [3, 2]);
    assert_eq!([with("/docker/abc", "-1"), with("/docker/abcd", "200000")], [UNLIMITED; 2]);
}

#[test]
fn missing_files_mean_no_quota() {
    assert_eq!(cores("0::/gone", UNIFIED, &[]), UNLIMITED);
    assert_eq!(cores("nonsense", "more nonsense", &[]), UNLIMITED);
    assert_eq!(quota::cores(c"", c""), UNLIMITED);
}
