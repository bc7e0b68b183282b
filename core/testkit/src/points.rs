//! Random tables of points, and their chains, scores and memberships by the definitions.

use super::dice::Dice;
use super::groups;
use super::oracle::Order;

/// Columns of one length. No element is negative, but for weights.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub values: Vec<i64>,
    pub x: Option<Vec<i64>>,
    pub weights: Option<Vec<i64>>,
    pub groups: Option<Vec<i64>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    pub latest: Vec<usize>,
    pub earliest: Vec<usize>,
    pub weight: f64,
    pub scores: Vec<f64>,
    /// As in the C interface: 0 for none, 1 for some and 2 for all.
    pub membership: Vec<u8>,
}

/// A table of up to `longest` rows, with any choice of columns, which may be in line or nearly so.
pub fn table(dice: &mut Dice, longest: usize) -> Table {
    let values = groups::group(dice, 1, longest).remove(0);
    let len = values.len();
    let mut column = |bounds: &[usize]| {
        let bound = dice.pick(bounds);
        let mut column: Vec<i64> = (0..len).map(|_| dice.below(bound) as i64).collect();
        if len > 0 && dice.one_in(2) {
            column.sort_unstable();
            (0..dice.below(2)).for_each(|_| column.swap(dice.below(len), dice.below(len)));
        }
        dice.one_in(2).then_some(column)
    };
    let (x, groups) = (column(&[2, 5, 2 * longest]), column(&[1, 2, 3, 1 + longest / 4]));
    let (least, spread) = dice.pick(&[(1, 1), (1, 3), (0, 3), (-2, 6), (1, 100)]);
    let weights = dice.one_in(2).then(|| (0..len).map(|_| least + dice.below(spread) as i64).collect());
    Table { values, x, weights, groups }
}

impl Table {
    fn x_of(&self, row: usize) -> i64 {
        self.x.as_ref().map_or(row as i64, |x| x[row])
    }

    fn weight_of(&self, row: usize) -> i64 {
        self.weights.as_ref().map_or(1, |weights| weights[row])
    }

    fn may_follow(&self, order: Order, before: usize, after: usize) -> bool {
        let rising = Order { falling: false, ..order };
        rising.allows(self.x_of(before), self.x_of(after)) && order.allows(self.values[before], self.values[after])
    }

    /// For each group in turn, the line of its rows that may be taken.
    fn lines(&self, order: Order) -> Vec<Vec<usize>> {
        let label = |row: usize| self.groups.as_ref().map_or(0, |groups| groups[row]);
        let sign = if order.strict == order.falling { 1 } else { -1 };
        let mut rows: Vec<usize> = (0..self.values.len()).filter(|&row| self.weight_of(row) > 0).collect();
        rows.sort_by_key(|&row| (label(row), self.x_of(row), sign * self.values[row], row));
        rows.chunk_by(|&row, &next| label(row) == label(next)).map(<[_]>::to_vec).collect()
    }

    fn blank_answer(&self) -> Answer {
        Answer { scores: vec![0.0; self.values.len()], membership: vec![0; self.values.len()], ..Answer::default() }
    }

    /// The answer from a search of all subsets of each group.
    pub fn search(&self, order: Order) -> Answer {
        let mut answer = self.blank_answer();
        for line in self.lines(order) {
            let weight = |chain: &[usize]| chain.iter().map(|&place| self.weight_of(line[place])).sum::<i64>();
            let subsets =
                (1..1u32 << line.len()).map(|bits| (0..line.len()).filter(|at| bits >> at & 1 == 1).collect());
            let is_chain = |places: &Vec<usize>| places.is_sorted_by(|&p, &q| self.may_follow(order, line[p], line[q]));
            let mut chains: Vec<Vec<usize>> = subsets.filter(is_chain).collect();
            for chain in &chains {
                let score = &mut answer.scores[line[chain[chain.len() - 1]]];
                *score = score.max(weight(chain) as f64);
            }
            let best = chains.iter().map(|chain| weight(chain)).max().unwrap();
            chains.retain(|chain| weight(chain) == best);
            for (place, &row) in line.iter().enumerate() {
                let count = chains.iter().filter(|chain| chain.contains(&place)).count();
                answer.membership[row] = u8::from(count > 0) + u8::from(count == chains.len());
            }
            let latest = chains.iter().max_by(|p, q| p.iter().rev().cmp(q.iter().rev())).unwrap();
            answer.latest.extend(latest.iter().map(|&place| line[place]));
            answer.earliest.extend(chains.iter().min().unwrap().iter().map(|&place| line[place]));
            answer.weight += best as f64;
        }
        answer
    }

    /// The same answer in quadratic time. A row is in all best chains if as many of them pass through it as there are.
    pub fn count_chains(&self, order: Order) -> Answer {
        let mut answer = self.blank_answer();
        for line in self.lines(order) {
            let forwards = self.walk(&line, |before, after| self.may_follow(order, before, after));
            let reversed: Vec<usize> = line.iter().rev().copied().collect();
            let backwards = self.walk(&reversed, |after, before| self.may_follow(order, before, after));
            let whole = forwards[line.len()];
            for (place, &row) in line.iter().enumerate() {
                let (to, from) = (forwards[place], backwards[line.len() - 1 - place]);
                answer.scores[row] = to.total as f64;
                if to.total + from.total - self.weight_of(row) == whole.total {
                    answer.membership[row] = 1 + u8::from(to.count * from.count % PRIME == whole.count);
                }
            }
            answer.latest.extend(trace(&forwards, &line).into_iter().rev());
            answer.earliest.extend(trace(&backwards, &reversed));
            answer.weight += whole.total as f64;
        }
        answer
    }

    /// The heaviest chains that end at each place of a line, and then at a place past its end, which weighs nothing.
    fn walk(&self, line: &[usize], links: impl Fn(usize, usize) -> bool) -> Vec<Ending> {
        let mut endings: Vec<Ending> = Vec::new();
        for row in line.iter().map(Some).chain([None]) {
            let mut own = Ending { total: 0, count: 1, link: None };
            for (place, earlier) in endings.iter().enumerate() {
                if earlier.total >= own.total && row.is_none_or(|&row| links(line[place], row)) {
                    let others = if earlier.total == own.total { own.count } else { 0 };
                    own = Ending { total: earlier.total, count: (others + earlier.count) % PRIME, link: Some(place) };
                }
            }
            own.total += row.map_or(0, |&row| self.weight_of(row));
            endings.push(own);
        }
        endings
    }
}

/// Chains are counted modulo this, as there can be exponentially many.
const PRIME: u128 = (1 << 61) - 1;

#[derive(Clone, Copy)]
struct Ending {
    total: i64,
    count: u128,
    /// The last place that comes just before it in one of its heaviest chains.
    link: Option<usize>,
}

/// The rows that the links lead to, from past the end of the line.
fn trace(endings: &[Ending], line: &[usize]) -> Vec<usize> {
    std::iter::successors(endings[line.len()].link, |&place| endings[place].link).map(|place| line[place]).collect()
}
