//! Any number of sequences: random inputs, and the definition computed plainly.

use super::cases;
use super::dice::Dice;
use super::oracle::Order;

/// `count` sequences of up to `longest` small values each. They are unrelated, or edited copies of the first, or
/// shuffles of one run of distinct values.
pub fn group(dice: &mut Dice, count: usize, longest: usize) -> Vec<Vec<i64>> {
    let [first, second] = cases::pair(dice, longest);
    let (kind, symbols, odds) = (dice.below(5), 1 + dice.below(longest), dice.pick(&[2, 5, 20, 400]));
    let symbols = dice.pick(&[symbols, symbols / 4 + 2]);
    let mut sequence = |index: usize| -> Vec<i64> {
        match kind {
            0 => (0..longest - dice.below(longest / 4 + 1)).map(|_| dice.below(symbols) as i64).collect(),
            1 => {
                let mut values: Vec<i64> = (0..longest as i64).collect();
                (0..2 * longest / odds).for_each(|_| values.swap(dice.below(longest), dice.below(longest)));
                values
            }
            2 => {
                first.iter().map(|&value| if dice.one_in(odds) { dice.below(symbols) as i64 } else { value }).collect()
            }
            3 => [&first, &second][index % 2].iter().copied().filter(|_| !dice.one_in(odds)).collect(),
            _ => cases::pair(dice, longest)[0].clone(),
        }
    };
    (0..count).map(&mut sequence).collect()
}

/// The longest chain, by extending every chain by every value until none can be extended.
pub fn length(sequences: &[&[i64]], order: Order) -> usize {
    // A chain is known by its last value, and by where each sequence goes on after its earliest occurrence.
    let mut ends: Vec<(Option<i64>, Vec<usize>)> = vec![(None, vec![0; sequences.len()])];
    let mut values = sequences[0].to_vec();
    values.sort_unstable();
    values.dedup();
    for length in 0.. {
        let mut longer = Vec::new();
        for (last, starts) in &ends {
            for &value in values.iter().filter(|&&value| last.is_none_or(|last| order.allows(last, value))) {
                let after = |(sequence, &start): (&&[i64], &usize)| {
                    sequence[start..].iter().position(|&other| other == value).map(|offset| start + offset + 1)
                };
                let next: Option<Vec<usize>> = sequences.iter().zip(starts).map(after).collect();
                longer.extend(next.map(|next| (Some(value), next)));
            }
        }
        if longer.is_empty() {
            return length;
        }
        longer.sort_unstable();
        longer.dedup();
        ends = longer;
    }
    unreachable!("a chain cannot grow for ever")
}

/// The longest chain of one sequence, by trying every element before each.
pub fn length_of_one(values: &[i64], order: Order) -> usize {
    let mut ending: Vec<usize> = Vec::new();
    for &value in values {
        let before = ending.iter().zip(values).filter(|&(_, &other)| order.allows(other, value));
        ending.push(1 + before.map(|(&length, _)| length).max().unwrap_or(0));
    }
    ending.into_iter().max().unwrap_or(0)
}

/// `0..len` shuffled, either wholly or by turning stretches round.
pub fn shuffled(dice: &mut Dice, len: usize) -> Vec<i64> {
    let mut values: Vec<i64> = (0..len as i64).collect();
    if dice.one_in(3) {
        for _ in 0..8 {
            let start = dice.below(len);
            values[start..len.min(start + dice.below(len / 2))].reverse();
        }
    } else {
        (1..len).for_each(|index| values.swap(index, dice.below(index + 1)));
    }
    values
}

/// The longest chain of permutations of `0..len`, by trying every value before each.
pub fn length_of_permutations(sequences: &[&[i64]], order: Order) -> usize {
    let mut places = vec![Vec::new(); sequences[0].len()];
    for sequence in sequences {
        sequence.iter().enumerate().for_each(|(index, &value)| places[value as usize].push(index));
    }
    if order.falling {
        places.reverse();
    }
    let mut ending: Vec<usize> = Vec::new();
    for own in &places {
        let before = ending.iter().zip(&places).filter(|(_, other)| other.iter().zip(own).all(|(x, y)| x < y));
        ending.push(1 + before.map(|(&length, _)| length).max().unwrap_or(0));
    }
    ending.into_iter().max().unwrap_or(0)
}

/// Checks that `indices` pick one chain of this length from every sequence.
pub fn assert_chain(sequences: &[&[i64]], order: Order, indices: &[&[usize]], length: usize) {
    assert_eq!(indices.len(), sequences.len(), "the number of sequences");
    for (sequence, own) in sequences.iter().zip(indices) {
        super::oracle::assert_chain([sequences[0], sequence], order, [indices[0], own], length);
    }
}
