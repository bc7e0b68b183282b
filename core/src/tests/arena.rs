//! The arena's splitting, merging and growing in place, with and without a limit.

use crate::runtime::error::Error;
use crate::runtime::sys::{Arena, Buf};
use lcis_testkit::dice::{Dice, each_seed};

/// Fills, grows and drops buffers at random, each with a byte of its own. Returns how many growths met the limit.
fn churn(dice: &mut Dice, arena: &Arena, limit: usize) -> usize {
    let mut buffers: Vec<Buf<u8>> = (0..12).map(|_| Buf::new(arena)).collect();
    let mut refusals = 0;
    for _ in 0..300 {
        let index = dice.below(buffers.len());
        let buffer = &mut buffers[index];
        let most = dice.pick(&[10, 200, 5000, 60_000]);
        if dice.one_in(3) {
            assert!(buffer.take().iter().all(|&byte| byte == index as u8));
        } else if let Err(error) = buffer.pad_to(buffer.len() + 1 + dice.below(most), index as u8) {
            assert_eq!(error, Error::MemoryLimit);
            refusals += 1;
        }
        assert!(buffers[index].is_empty() || buffers[index].as_ptr().addr().is_multiple_of(64));
        let in_use: usize = buffers.iter().map(|buffer| buffer.len()).sum();
        assert!(arena.held() <= limit && limit - arena.held() <= arena.available());
        assert!(arena.available() <= limit - in_use);
    }
    assert!(buffers.iter().enumerate().all(|(index, buffer)| buffer.iter().all(|&byte| byte == index as u8)));
    refusals
}

#[test]
fn blocks_keep_their_contents_within_the_limit_and_all_come_back() {
    each_seed(0..60, |dice| {
        let (arena, limit) = (Arena::new(), dice.pick(&[0, 100, 20_000, 200_001, 30 << 20, usize::MAX]));
        arena.set_limit(limit);
        for _ in 0..4 {
            let _steady = dice.one_in(2).then(|| arena.steady(0));
            let _lean = dice.one_in(2).then(|| arena.lean());
            assert_eq!(churn(dice, &arena, limit) > 0, limit < 1 << 20);
            assert_eq!(arena.available(), limit);
        }
        arena.trim();
        assert_eq!(arena.held(), 0);
    });
}

#[test]
fn a_result_finds_room_after_a_steady_call_took_the_whole_limit() {
    let arena = Arena::new();
    arena.set_limit(1 << 20);
    drop(arena.steady(0));
    let mut scratch = Buf::new(&arena);
    scratch.push(0u8).unwrap();
    assert!(arena.output::<u8>(800 << 10, 0).is_ok());
}

#[cfg(address_sanitizer)]
#[test]
#[allow(unsafe_code)]
fn the_sanitizer_knows_where_blocks_end_and_which_are_free() {
    unsafe extern "C" {
        safe fn __asan_address_is_poisoned(address: *const u8) -> std::ffi::c_int;
    }
    let arena = Arena::new();
    let [mut first, mut second] = [(); 2].map(|()| Buf::new(&arena));
    first.pad_to(128, 0u8).unwrap();
    second.pad_to(5, 0u8).unwrap();
    let forbidden = |start: *const u8, offset| __asan_address_is_poisoned(start.wrapping_offset(offset)) != 0;
    assert_eq!([-1, 0, 127, 128].map(|offset| forbidden(first.as_ptr(), offset)), [true, false, false, true]);
    assert_eq!([4, 5, 1000].map(|offset| forbidden(second.as_ptr(), offset)), [false, true, true]);
    second.pad_to(1001, 0).unwrap();
    assert_eq!([1000, 1001].map(|offset| forbidden(second.as_ptr(), offset)), [false, true]);
    let stale = first.as_ptr();
    drop(first);
    assert!(forbidden(stale, 0) && forbidden(stale, 127));
}
