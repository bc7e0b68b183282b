//! A caller's array, written by several threads in no fixed pattern.

use std::sync::atomic::AtomicU32;

/// The same words, for threads to share.
pub fn share_words(words: &mut [u32]) -> &[AtomicU32] {
    const { assert!(align_of::<AtomicU32>() == align_of::<u32>()) };
    // SAFETY: the two types have one size and alignment, and nothing else can reach the words while they are borrowed.
    unsafe { std::slice::from_raw_parts(words.as_mut_ptr().cast(), words.len()) }
}
