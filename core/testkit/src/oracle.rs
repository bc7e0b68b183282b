//! The definitions, computed as plainly as possible. They share nothing with the engines.

#[derive(Clone, Copy, Debug)]
pub struct Order {
    pub strict: bool,
    pub falling: bool,
}

impl Order {
    /// By their values in the C interface.
    pub const ALL: [Self; 4] = [
        Self { strict: true, falling: false },
        Self { strict: false, falling: false },
        Self { strict: true, falling: true },
        Self { strict: false, falling: true },
    ];

    pub fn allows(self, before: i64, after: i64) -> bool {
        if before == after { !self.strict } else { (before < after) != self.falling }
    }
}

/// (index in a, index in b, level)
pub type Found = (usize, usize, usize);

/// The textbook dynamic program.
pub fn length([a, b]: [&[i64]; 2], order: Order) -> usize {
    let mut ending = vec![0; b.len()];
    for &value in a {
        let before = ending.clone();
        let mut best = 0;
        for (j, &other) in b.iter().enumerate() {
            if other == value {
                ending[j] = ending[j].max(best + 1);
            }
            if order.allows(other, value) {
                best = best.max(before[j]);
            }
        }
    }
    ending.into_iter().max().unwrap_or(0)
}

/// Every matching pair with its level, by trying every pair before it.
pub fn levels([a, b]: [&[i64]; 2], order: Order) -> Vec<Found> {
    let mut pairs: Vec<Found> = Vec::new();
    for (i, &value) in a.iter().enumerate() {
        for j in (0..b.len()).filter(|&j| b[j] == value) {
            let before = pairs.iter().filter(|&&(x, y, _)| x < i && y < j && order.allows(a[x], value));
            pairs.push((i, j, 1 + before.map(|pair| pair.2).max().unwrap_or(0)));
        }
    }
    pairs
}

/// The pairs that no other of their symbol dominates, sorted.
pub fn significant([a, b]: [&[i64]; 2], order: Order) -> Vec<Found> {
    let pairs = levels([a, b], order);
    let dominated = |&(i, j, level): &Found| {
        pairs.iter().any(|&(x, y, other)| (x, y) != (i, j) && x <= i && y <= j && a[x] == a[i] && other >= level)
    };
    pairs.iter().copied().filter(|pair| !dominated(pair)).collect()
}

pub fn assert_chain([a, b]: [&[i64]; 2], order: Order, [xs, ys]: [&[usize]; 2], length: usize) {
    assert_eq!((xs.len(), ys.len()), (length, length), "the chain's length");
    assert!(xs.iter().zip(ys).all(|(&x, &y)| a[x] == b[y]), "a link does not match");
    assert!(xs.is_sorted_by(|x, next| x < next) && ys.is_sorted_by(|y, next| y < next), "the indices do not rise");
    assert!(xs.is_sorted_by(|&x, &next| order.allows(a[x], a[next])), "the values are out of order");
}
