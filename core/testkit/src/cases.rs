//! Random inputs of many characters.

use super::dice::Dice;

/// Two sequences of up to `longest` small values each, none negative.
pub fn pair(dice: &mut Dice, longest: usize) -> [Vec<i64>; 2] {
    let symbols = 1 + dice.below(longest);
    let symbols = dice.pick(&[symbols, symbols, symbols / 4 + 1, symbols / 16 + 2]);
    let (characters, copied) = ([dice.below(7), dice.below(7)], dice.one_in(4));
    let characters = if dice.one_in(3) { characters } else { [characters[0]; 2] };
    let mut sequence = || {
        let lens = [dice.below(longest + 1), longest - dice.below(longest / 4 + 1)];
        let len = dice.pick(&lens);
        let (mut walk, period) = (symbols / 2, 1 + dice.below(symbols));
        let mut value = |index: usize| match characters[usize::from(2 * index > len)] {
            0 | 1 => dice.below(symbols),
            2 => index * symbols / len + dice.below(period),
            3 => {
                walk = (walk + dice.below(5)).saturating_sub(2);
                walk
            }
            4 => dice.below(symbols) >> dice.below(6),
            5 => index % period + dice.below(2),
            _ if dice.one_in(8) => dice.below(symbols),
            _ => index * symbols / len,
        };
        (0..len).map(|index| value(index) as i64).collect::<Vec<_>>()
    };
    let [a, mut b] = [sequence(), sequence()];
    if copied {
        b.iter_mut().zip(&a).filter(|_| !dice.one_in(10)).for_each(|(b, &a)| *b = a);
    }
    [a, b]
}
