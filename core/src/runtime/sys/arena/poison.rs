//! Tells AddressSanitizer which bytes of a chunk may be touched. To it a chunk is one allocation, so it would otherwise
//! miss every overrun of a block, and every use of a free one.
//!
//! Stable Rust cannot ask whether a sanitizer is on, so such a build passes `--cfg address_sanitizer`.

/// The forbidden bytes that follow every block, at the least.
pub const FENCE: usize = if cfg!(address_sanitizer) { 64 } else { 0 };

#[cfg(address_sanitizer)]
unsafe extern "C" {
    // These change the sanitizer's records, and never the memory itself.
    #[link_name = "__asan_poison_memory_region"]
    pub safe fn forbid(start: *const u8, len: usize);
    #[link_name = "__asan_unpoison_memory_region"]
    pub safe fn allow(start: *const u8, len: usize);
}

#[cfg(not(address_sanitizer))]
pub fn forbid(_start: *const u8, _len: usize) {}

#[cfg(not(address_sanitizer))]
pub fn allow(_start: *const u8, _len: usize) {}
