//! Chains, scores and memberships of points, against the definitions.

use super::harness::{order_of, view_of};
use crate::api::NumberKeys;
use crate::prepare::line::{self, Gather};
use crate::runtime::simd::Isa;
use crate::runtime::sys::Arena;
use crate::strategy::tuning::TUNING;
use crate::strategy::{Call, Options};
use crate::{Argument, Compared, Dynamic, Points, Scores, Solver, Subsequence, Ties, View};
use lcis_testkit::dice::Dice;
use lcis_testkit::oracle::Order;
use lcis_testkit::points::{self, Answer, Table};
use lcis_testkit::typed;

/// One random table, short enough for a search of all subsets or else for counting its chains.
pub fn compare_points(dice: &mut Dice) {
    let (order, longest) = (dice.pick(&Order::ALL), dice.pick(&[5, 10, 10, 10, 60, 700]));
    let table = points::table(dice, longest);
    let expected = table.count_chains(order);
    if table.values.len() <= 10 {
        assert_eq!(table.search(order), expected, "the oracles differ");
    }
    assert_eq!(in_any_types(dice, &table, order), expected, "{table:?} {order:?}");
    assert_on_every_isa(&table, order, &expected);
}

fn answer_of([latest, earliest]: [Subsequence; 2], scored: &Scores) -> Answer {
    assert_eq!(latest.weight(), earliest.weight());
    Answer {
        latest: latest.indices(0).to_vec(),
        earliest: earliest.indices(0).to_vec(),
        weight: latest.weight(),
        scores: scored.scores().to_vec(),
        membership: scored.membership().iter().map(|&membership| membership as u8).collect(),
    }
}

fn answer(points: &Points, order: Order) -> Answer {
    let mut solver = Solver::new();
    solver.set_order(order_of(order)).set_min_length(usize::MAX);
    let chains = [Ties::Latest, Ties::Earliest].map(|ties| solver.chain(points, ties).unwrap());
    answer_of(chains, &solver.scores(points).unwrap())
}

/// The public calls' answer, with each column laid out as some type of number, or compared.
fn in_any_types(dice: &mut Dice, table: &Table, order: Order) -> Answer {
    let columns = [Some(&table.values), table.x.as_ref(), table.groups.as_ref()];
    let laid_out = columns.map(|column| column.map(|column| typed::lay_out_all(dice, &[column]).remove(0)));
    let [values, x, groups] = laid_out.each_ref().map(|typed| typed.as_ref().map(view_of));
    let [compared_values, compared_x, compared_groups] =
        columns.map(|column| column.filter(|_| dice.one_in(4)).map(|column| Compared::new(column, Ord::cmp)));
    let weights = table.weights.as_deref().unwrap_or_default();
    let narrow: Vec<i8> = weights.iter().map(|&weight| weight as i8).collect();
    let unsigned: Vec<u16> = weights.iter().map(|&weight| weight.max(0) as u16).collect();
    let singles: Vec<f32> = weights.iter().map(|&weight| weight as f32).collect();
    let doubles: Vec<f64> = weights.iter().map(|&weight| weight as f64).collect();
    let weights: View<Dynamic> = dice.pick(&[
        View::new(&narrow).to_dynamic(),
        View::new(&unsigned).to_dynamic(),
        View::new(&singles).to_dynamic(),
        View::new(&doubles).to_dynamic(),
    ]);

    let mut points = compared_values.as_ref().map_or(Points::new(values.as_ref().unwrap()), Points::new);
    points = x.as_ref().map_or(points, |x| points.x(x));
    points = compared_x.as_ref().map_or(points, |x| points.x(x));
    points = groups.as_ref().map_or(points, |groups| points.groups(groups));
    points = compared_groups.as_ref().map_or(points, |groups| points.groups(groups));
    answer(&if table.weights.is_some() { points.weights(&weights) } else { points }, order)
}

fn assert_on_every_isa(table: &Table, order: Order, expected: &Answer) {
    fn keys(column: &[i64], order: crate::Order) -> NumberKeys<'_> {
        NumberKeys::new(View::new(column), Argument::A, order).unwrap()
    }
    let [x, weights, groups] = [&table.x, &table.weights, &table.groups]
        .map(|column| column.as_ref().map(|column| keys(column, crate::Order::Increasing)));
    let table = line::Table {
        values: &keys(&table.values, order_of(order)),
        x: x.as_ref().map(|keys| keys as &dyn Gather),
        weights: weights.as_ref().map(NumberKeys::as_weights),
        groups: groups.as_ref().map(|keys| keys as &dyn Gather),
    };
    let options = Options { order: order_of(order), ..Options::DEFAULT };
    for isa in Isa::all() {
        let call = Call { options, arena: &Arena::new(), isa, tuning: &TUNING, progress: None };
        let chains = [Ties::Latest, Ties::Earliest].map(|ties| call.chain(&table, ties).unwrap());
        assert!(answer_of(chains, &call.scores(&table).unwrap()) == *expected, "{isa:?}");
    }
}

#[cfg(test)]
mod cases {
    use super::*;
    use crate::runtime::context::LONGEST_STEP;
    use crate::{Algorithm, Error, Membership};
    use lcis_testkit::dice::each_seed;

    const INCREASING: Order = Order::ALL[0];

    #[test]
    fn any_table_agrees_with_the_definitions() {
        each_seed(0..6000, compare_points);
    }

    /// Those of 4 rows, with 3 values, 2 xs and 2 weights to choose from.
    #[test]
    fn every_tiny_table_agrees_with_a_search_of_all_subsets() {
        for code in 0..12i64.pow(4) {
            let column = |unit: i64, bound: i64| (0..4).map(|row| code / 12i64.pow(row) / unit % bound).collect();
            let (values, x, mut weights): (Vec<i64>, Vec<i64>, Vec<i64>) = (column(1, 3), column(3, 2), column(6, 2));
            weights.iter_mut().for_each(|weight| *weight += 1);
            let table =
                Table { values: values.clone(), x: Some(x.clone()), weights: Some(weights.clone()), groups: None };
            for order in Order::ALL {
                assert_eq!(answer(&Points::new(&values).x(&x).weights(&weights), order), table.search(order));
            }
        }
    }

    /// The staircase grows at either end, in the middle, or everywhere, and heavy rows overrule many leaves at once.
    #[test]
    fn tall_staircases_agree_with_counting() {
        each_seed(0..16, |dice| {
            let (len, order, shape) = (3000, dice.pick(&Order::ALL), dice.below(4));
            let mut value = |row: i64| match if dice.one_in(50) { 3 } else { shape } {
                0 => row - row % 8 / 7,
                1 => len - row,
                2 => [row / 2, len - row / 2][row as usize % 2],
                _ => dice.below(len as usize) as i64,
            };
            let values: Vec<i64> = (0..len).map(&mut value).collect();
            let weights =
                values.iter().map(|&value| if dice.one_in(700) { 1 << 26 } else { 1 + value.pow(2) }).collect();
            let values = values.iter().map(|&value| if order.falling { len - value } else { value }).collect();
            let table = Table { values, weights: Some(weights), ..Table::default() };
            assert_on_every_isa(&table, order, &table.count_chains(order));
        });
    }

    /// Equal weights make the staircase as tall as the chain is long, and must give what patience sorting gives.
    #[test]
    fn long_sequences_give_one_answer_by_every_call() {
        each_seed(0..8, |dice| {
            let (order, noise) = (dice.pick(&Order::ALL), dice.pick(&[1, 30, 30_000]));
            let mut value = |row: i64| match dice.below(100) {
                0 => dice.pick(&[i64::MIN, i64::MAX, row / 3, 2 * row]),
                _ => row + dice.below(noise) as i64,
            };
            let values: Vec<i64> =
                (0..80_000).map(|row| if order.falling { !value(row) } else { value(row) }).collect();
            let plain = answer(&Points::new(&values), order);
            assert!(answer(&Points::new(&values).weights(&vec![1; values.len()]), order) == plain);
            assert!(Solver::new().set_order(order_of(order)).solve_n(&[&values]).unwrap().indices(0) == plain.latest);
        });
    }

    #[test]
    fn no_step_is_too_long_to_report_on() {
        each_seed(0..1, |dice| {
            let [values, x, weights] =
                [(); 3].map(|()| (0..400_000).map(|_| dice.below(1 << 30) as u32).collect::<Vec<_>>());
            let groups: Vec<u32> = x.iter().map(|x| x % 50_000).collect();
            let plain = Points::new(&values);
            for points in [plain, plain.x(&x).weights(&weights), plain.x(&groups), plain.groups(&groups)] {
                LONGEST_STEP.set(0);
                answer(&points, INCREASING);
                assert!(LONGEST_STEP.get() < 2 * TUNING.pacing.poll_cost + 1_000_000, "{}", LONGEST_STEP.get());
            }
        });
    }

    #[test]
    fn the_calls_on_one_sequence_give_the_latest_chain() {
        each_seed(0..1000, |dice| {
            let (order, longest) = (dice.pick(&Order::ALL), dice.pick(&[10, 60, 700]));
            let table = Table { values: points::table(dice, longest).values, ..Table::default() };
            let mut solver = Solver::new();
            solver.set_order(order_of(order));
            let latest = table.count_chains(order).latest;
            let found = solver.solve_n(&[&table.values]).unwrap();
            assert_eq!((found.indices(0), found.weight()), (&latest[..], latest.len() as f64));
            assert_eq!(solver.solve_n_by(&[&table.values], Ord::cmp).unwrap(), found);
        });
    }

    #[test]
    fn the_calls_agree_however_the_weights_are_rounded() {
        each_seed(0..500, |dice| {
            let values: Vec<u8> = (0..40).map(|_| dice.below(12) as u8).collect();
            let kinds = [0.1, 0.2, 0.3, 0.7, 1e-30, 5e-324, 1e18, 1e300];
            let kinds = &kinds[..1 + dice.below(kinds.len())];
            let weights: Vec<f64> = values.iter().map(|_| dice.pick(kinds)).collect();
            let found = answer(&Points::new(&values).weights(&weights), dice.pick(&Order::ALL));
            for chain in [&found.latest, &found.earliest] {
                let sum: f64 = chain.iter().map(|&row| weights[row]).sum();
                assert!((sum / found.weight - 1.0).abs() < 1e-14);
                assert_eq!(found.scores[chain[chain.len() - 1]], found.weight);
                for (row, &membership) in found.membership.iter().enumerate() {
                    assert_ne!(membership, if chain.contains(&row) { 0 } else { 2 });
                }
            }
        });
    }

    #[test]
    fn extreme_weights_are_kept_apart() {
        let whole = answer(&Points::new(&[2, 1]).weights(&[1u64 << 52, (1 << 52) - 1]), INCREASING);
        assert_eq!((whole.latest, whole.scores), (vec![0], vec![2f64.powi(52), 2f64.powi(52) - 1.0]));
        // Each group has a unit of its own, and a weight far below the unit still counts.
        let weights = [1e300, 1e-300, 1e-323, 5e-324];
        let mixed = answer(&Points::new(&[1, 2, 2, 1]).weights(&weights).groups(&[0, 0, 1, 1]), INCREASING);
        assert_eq!((mixed.latest, mixed.scores), (vec![0, 1, 2], vec![1e300, 1e300, 1e-323, 5e-324]));
        assert_eq!(answer(&Points::new(&[1, 2]).weights(&[f64::MAX, -f64::MAX]), INCREASING).weight, f64::MAX);
        assert_eq!(answer(&Points::new(&[1, 2]).weights(&[u64::MAX; 2]), INCREASING).weight, 2f64.powi(65));
    }

    #[test]
    fn bad_arguments_are_named() {
        let refusal = |solver: &mut Solver, points: Points| {
            let (mut scores, mut membership) = ([1.0; 2], [Membership::All; 2]);
            let error = solver.chain(&points, Ties::Latest).unwrap_err();
            assert_eq!(solver.scores(&points), Err(error));
            assert_eq!(solver.scores_into(&points, Some(&mut scores), Some(&mut membership)), Err(error));
            assert_eq!((scores, membership), ([0.0; 2], [Membership::None; 2]));
            error.to_string()
        };
        let (solver, good, nan) = (&mut Solver::new(), Points::new(&[1, 2]), [1.0, f32::NAN]);
        assert_eq!(refusal(solver, Points::new(&[f64::NAN; 2]).x(&[2, 1])), "values[0] is NaN");
        assert_eq!(refusal(solver, good.x(&nan)), "x[1] is NaN");
        assert_eq!(refusal(solver, good.weights(&nan)), "weights[1] is NaN");
        assert_eq!(refusal(solver, good.groups(&nan)), "groups[1] is NaN");
        assert_eq!(refusal(solver, good.x(&[1])), "x and values have different lengths");
        assert_eq!(refusal(solver, good.weights(&[1.0, f64::NEG_INFINITY])), "weights[1] is infinite");
        assert_eq!(refusal(solver, good.weights(&[f64::MAX; 2])), "the total of the weights overflows");
        assert_eq!(solver.scores_into(&good, Some(&mut [0.0]), None), Err(Error::ScoresSize));
        assert_eq!(refusal(solver.set_algorithm(Algorithm::Quadratic), good), Error::NeedsAutoAlgorithm.to_string());
    }
}
