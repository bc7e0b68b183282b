//! Takes the place of the C ABI in checks of the build's rules, since it compiles in seconds.

/// Catches a panic, as the real boundary does, and prints a word from the core and the width of a pointer.
#[unsafe(no_mangle)]
pub extern "C" fn lcis_report() {
    std::panic::set_hook(Box::new(|_| {}));
    assert!(std::panic::catch_unwind(|| panic!("caught")).is_err());
    let tuned = if cfg!(target_feature = "sse3") { " tuned" } else { "" };
    println!("{} {}{tuned}", lcis::WORD, usize::BITS);
}
