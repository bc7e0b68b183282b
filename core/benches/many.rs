//! Times one sequence, several, a matrix and points, for `docs/many.md` and `docs/chains.md`. Every answer is checked
//! against another way to get it.
//!
//! Usage: `cargo bench -p lcis --bench many [-- one|several|matrix|points]`

use lcis::{Order, Points, Solver, Ties};
use lis::LisExt;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hint::{black_box, select_unpredictable};
use std::time::{Duration, Instant};

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> i64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) % bound) as i64
    }

    fn uniform(&mut self, len: usize, symbols: u64) -> Vec<i64> {
        (0..len).map(|_| self.below(symbols)).collect()
    }

    /// `0..len` after some swaps of two random elements.
    fn swapped(&mut self, len: usize, swaps: usize) -> Vec<i64> {
        let mut values: Vec<i64> = (0..len as i64).collect();
        (0..swaps).for_each(|_| values.swap(self.below(len as u64) as usize, self.below(len as u64) as usize));
        values
    }

    /// A copy with one value in a hundred replaced.
    fn edited(&mut self, values: &[i64], symbols: u64) -> Vec<i64> {
        values.iter().map(|&value| if self.below(100) == 0 { self.below(symbols) } else { value }).collect()
    }
}

/// The least time of up to five runs, in milliseconds, and the result.
fn time<T>(mut work: impl FnMut() -> T) -> (f64, T) {
    let (begun, mut least, mut runs) = (Instant::now(), Duration::MAX, 0);
    loop {
        let start = Instant::now();
        let result = black_box(work());
        least = least.min(start.elapsed());
        runs += 1;
        if runs == 5 || begun.elapsed() > Duration::from_secs(1) {
            return (least.as_secs_f64() * 1e3, result);
        }
    }
}

fn patience(values: &[i64], search: impl Fn(&[i64], i64) -> usize) -> usize {
    let mut tails = Vec::new();
    for &value in values {
        if tails.last().is_none_or(|&last| last < value) {
            tails.push(value);
        } else {
            let pile = search(&tails, value);
            tails[pile] = value;
        }
    }
    tails.len()
}

fn search_with_branches(tails: &[i64], value: i64) -> usize {
    let (mut low, mut high) = (0, tails.len());
    while low < high {
        let middle = (low + high) / 2;
        // Without the hint, the compiler may remove the branch.
        if tails[middle] < value { low = black_box(middle + 1) } else { high = middle }
    }
    low
}

fn search_without_branches(tails: &[i64], value: i64) -> usize {
    let (mut found, mut size) = (0, tails.len());
    while size > 1 {
        found = select_unpredictable(tails[found + size / 2 - 1] < value, found + size / 2, found);
        size -= size / 2;
    }
    found
}

fn one(random: &mut Random) {
    const N: usize = 1_000_000;
    println!("| A million values | length | patience | solve | `ris` | `lis` | `longest-increasing-subsequence` |");
    let inputs = [
        ("random", N, random.uniform(N, u64::MAX)),
        ("a trend under noise", N, (0..N as i64).map(|index| index / 20 + random.below(2000)).collect()),
        ("nearly sorted", N, random.swapped(N, N / 20)),
        ("one swap in 1,000", N, random.swapped(N, N / 1000)),
        ("sorted", N, random.swapped(N, 0)),
        ("reversed", N, (0..N as i64).rev().collect()),
        ("sorted, 100 to a call", 100, random.swapped(N, 0)),
        ("random, 10 to a call", 10, random.uniform(N, u64::MAX)),
        ("random, 100 to a call", 100, random.uniform(N, u64::MAX)),
        ("random, 1,000 to a call", 1000, random.uniform(N, u64::MAX)),
    ];
    for (name, per_call, values) in inputs {
        let run = |length: &dyn Fn(&[i64]) -> usize| time(|| values.chunks(per_call).map(length).sum::<usize>());
        let with_branches = run(&|values| patience(values, search_with_branches));
        let without = run(&|values| patience(values, search_without_branches));
        let runs = [
            run(&|values| Solver::new().length_n(&[values]).unwrap()),
            if with_branches.0 < without.0 { with_branches } else { without },
            run(&|values| Solver::new().solve_n(&[values]).unwrap().len()),
            run(&|values| ris::lis(values, |x, y| x < y).len()),
            run(&|values| values.longest_increasing_subsequence().len()),
            run(&|values| longest_increasing_subsequence::lis(values).len()),
        ];
        assert!(runs.iter().all(|run| run.1 == without.1), "{name}: {runs:?}");
        println!("| {name} | {} |", runs.map(|run| format!("{:.1}", run.0)).join(" | "));
    }
}

fn several(random: &mut Random) {
    println!("| Input | answer | length | solve |");
    let original = random.uniform(100_000, 1000);
    let mut row = |name: &str, count: usize, order: Order, make: &dyn Fn(&mut Random) -> Vec<i64>| {
        let sequences: Vec<_> = (0..count).map(|_| make(random)).collect();
        let (length_time, length) = time(|| Solver::new().set_order(order).length_n(&sequences).unwrap());
        let (solve_time, found) = time(|| Solver::new().set_order(order).solve_n(&sequences).unwrap());
        let values_in = |sequence: usize| found.indices(sequence).iter().map(|&at| sequences[sequence][at]).collect();
        let chain: Vec<i64> = values_in(0);
        assert!(chain.len() == length && chain.is_sorted() && (0..count).all(|sequence| values_in(sequence) == chain));
        println!("| {count} × {name} | {length} | {length_time:.0} | {solve_time:.0} |");
    };
    let (strict, weak) = (Order::Increasing, Order::NonDecreasing);
    row("500,000, nearly sorted", 6, strict, &|random| random.swapped(500_000, 25_000));
    row("100,000 of 1,000 symbols, 1% edited", 5, strict, &|random| random.edited(&original, 1000));
    row("1,000,000 random bytes", 10, strict, &|random| random.uniform(1_000_000, 256));
    row("200,000, shuffled", 3, strict, &|random| random.swapped(200_000, 2_000_000));
    row("5,000 of 500 symbols", 3, strict, &|random| random.uniform(5000, 500));
    row("5,000 of 500 symbols", 4, strict, &|random| random.uniform(5000, 500));
    row("1,000 of 100 symbols", 6, strict, &|random| random.uniform(1000, 100));
    row("10,000 of 4 symbols, non-decreasing", 3, weak, &|random| random.uniform(10_000, 4));
    row("2,000 of 20 symbols, non-decreasing", 3, weak, &|random| random.uniform(2000, 20));
}

fn matrix(random: &mut Random) {
    println!("| Rows × columns | Mean length | loop of calls | matrix | on two threads |");
    for (row_count, column_count, mean) in [(1000, 1000, 32), (400, 400, 100), (100, 200, 500), (1, 100, 50_000)] {
        let mut sequence = |_| {
            let len = mean / 2 + random.below(mean as u64) as usize;
            random.uniform(len, mean as u64)
        };
        let rows: Vec<_> = (0..row_count).map(&mut sequence).collect();
        let columns: Vec<_> = (0..column_count).map(&mut sequence).collect();
        let mut solver = Solver::new();
        let mut length = |cell: usize| solver.length(&rows[cell / column_count], &columns[cell % column_count]);
        let (looped, expected) =
            time(|| (0..row_count * column_count).map(|cell| length(cell).unwrap() as u32).collect::<Vec<_>>());
        let [one, two] = [1, 2].map(|threads| {
            let mut lengths = vec![0; expected.len()];
            let (time, ()) = time(|| Solver::new().set_threads(threads).matrix(&rows, &columns, &mut lengths).unwrap());
            assert!(lengths == expected);
            time
        });
        println!("| {row_count} × {column_count} | {mean} | {looped:.0} | {one:.0} | {two:.0} |");
    }
}

/// The weight of the heaviest increasing subsequence, by a staircase in a search tree.
fn heaviest(values: &[i64], weights: &[i64]) -> i64 {
    let mut steps = BTreeMap::new();
    for (&value, weight) in values.iter().zip(weights) {
        let total = weight + steps.range(..value).next_back().map_or(0, |(_, &total)| total);
        while let Some((&needless, _)) = steps.range(value..).next().filter(|&(_, &other)| other <= total) {
            steps.remove(&needless);
        }
        steps.entry(value).or_insert(total);
    }
    steps.into_values().next_back().unwrap_or(0)
}

fn points(random: &mut Random) {
    const N: usize = 1_000_000;
    println!("| A million rows | chain | scores | plain loop |");
    let row = |name: &str, points: Points, plain: &dyn Fn() -> i64| {
        let (chain_time, found) = time(|| Solver::new().chain(&points, Ties::Latest).unwrap());
        let (scores_time, _) = time(|| Solver::new().scores(&points).unwrap());
        let (plain_time, weight) = time(plain);
        assert_eq!(found.weight(), weight as f64, "{name}");
        println!("| {name} | {chain_time:.1} | {scores_time:.1} | {plain_time:.1} |");
    };
    let length = |values: &[i64]| patience(values, search_without_branches) as i64;
    let (scattered, near, x) = (random.uniform(N, 1 << 62), random.swapped(N, N / 100), random.uniform(N, 1 << 30));
    let weights: Vec<i64> = (0..N).map(|_| 1 + random.below(100)).collect();
    // Each row is a new step before all others, which is the worst for a staircase in one array.
    let falling: Vec<i64> = (1..=N as i64).rev().collect();
    for (name, values, weights) in
        [("random", &scattered, &weights), ("one swap in 100", &near, &weights), ("falling", &falling, &falling)]
    {
        row(&format!("weighted, {name}"), Points::new(values).weights(weights), &|| heaviest(values, weights));
    }
    row("random points", Points::new(&scattered).x(&x), &|| {
        let mut rows: Vec<_> = x.iter().zip(&scattered).map(|(&x, &value)| (x, Reverse(value))).collect();
        rows.sort_unstable();
        length(&rows.iter().map(|(_, Reverse(value))| *value).collect::<Vec<_>>())
    });
    let groups: Vec<i64> = (0..N as i64).map(|row| row / 25).collect();
    row("40,000 groups", Points::new(&near).groups(&groups), &|| near.chunks(25).map(length).sum());
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    println!("Milliseconds, with {:?}.", lcis::simd());
    for (name, table) in [("one", one as fn(&mut Random)), ("several", several), ("matrix", matrix), ("points", points)]
    {
        if words.is_empty() || words.iter().any(|word| word == name) {
            println!();
            table(&mut Random(1));
        }
    }
}
