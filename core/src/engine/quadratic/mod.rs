//! The dynamic program: O(nm) time, and O(n + m) memory for the chain too.
//!
//! To trace, it splits as Sakai does. It runs forwards over the first half of the rows and backwards over the second,
//! and joins a chain that ends in one column to one that starts in a later column of a higher symbol. The two halves
//! are left as regions, which together have at most half the cells.

mod strips;

use super::tiny;
use crate::model::answer::{Answer, Goal, Pairs, Part};
use crate::model::pair::Pair;
use crate::model::problem::{Element, Problem};
use crate::prepare::Keys;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use strips::last_row;

/// What the program needs to know beside the two sequences.
#[derive(Clone, Copy)]
pub struct Rules {
    pub symbols: usize,
    pub strict: bool,
    /// No chain is longer.
    pub most: usize,
}

/// About what the length costs, in cycles, for sides of these lengths.
pub fn cost(cx: &Cx, [n, m]: [usize; 2], most: usize) -> u64 {
    strips::cost(cx, n.max(m), n.min(m), most)
}

pub fn length(cx: &Cx, [a, b]: [&[Element]; 2], rules: Rules) -> Result<usize> {
    let ending = last_row(cx, if a.len() < b.len() { [b, a] } else { [a, b] }, rules)?;
    Ok(ending.iter().copied().max().unwrap_or(0) as usize)
}

pub fn solve<'m>(cx: &Cx<'m, '_>, problem: &Problem, goal: Goal) -> Result<Answer<'m>> {
    goal.expect(cx, 0, cost(cx, problem.lengths(), goal.most));
    let mut elements = [problem.sides[0].in_order(cx)?, problem.sides[1].in_order(cx)?];
    let rules = Rules { symbols: problem.symbols(), strict: problem.strict, most: goal.most };
    if !goal.trace {
        return Ok(Answer::of_length(cx, length(cx, [&elements[0], &elements[1]], rules)?));
    }
    let turned = elements[0].len() < elements[1].len();
    let (long, short) = (usize::from(turned), usize::from(!turned));
    if elements[short].len() <= tiny::COLUMNS && elements[long].len() <= cx.tuning.tiny_rows.max(1) {
        return solve_tiny(cx, [&elements[0], &elements[1]], problem.strict);
    }

    let run = |rows: &[Element], columns: &[Element]| last_row(cx, [rows, columns], rules);
    let [rows, columns] = elements.get_disjoint_mut([long, short]).expect("the sides differ");
    let (half, symbols) = (rows.len() / 2, problem.symbols());
    let middle = rows[half].position;
    let ending = run(&rows[..half], columns)?;
    mirror(cx, &mut rows[half..], symbols)?;
    mirror(cx, columns, symbols)?;
    let mut starting = run(&rows[half..], columns)?;
    mirror(cx, columns, symbols)?;
    starting.reverse();

    let [(first, end), (second, start)] = join(cx, problem, columns, &ending, &starting)?;
    let (first, mut answer) = (first as usize, Answer::of_length(cx, (first + second) as usize));
    let halves = [
        (0..first, 0..end.symbol as usize + 1, 0..middle, 0..end.position + 1),
        (first..answer.length, start.symbol as usize..symbols, middle..u32::MAX, start.position..u32::MAX),
    ];
    for (place, symbols, rows, columns) in halves.into_iter().filter(|half| !half.0.is_empty()) {
        let positions = if turned { [columns, rows] } else { [rows, columns] };
        answer.parts.push(Part { places: place, pairs: Pairs::Within(problem.region(symbols, positions)) })?;
    }
    Ok(answer)
}

/// Reverses the order of the elements and that of their symbols.
fn mirror(cx: &Cx, elements: &mut [Element], symbols: usize) -> Result<()> {
    let len = elements.len();
    cx.stretches(len.div_ceil(2), 4, |range| {
        for index in range {
            let flip = |element: Element| Element { symbol: symbols as u32 - 1 - element.symbol, ..element };
            (elements[index], elements[len - 1 - index]) = (flip(elements[len - 1 - index]), flip(elements[index]));
        }
        Ok(())
    })
}

/// The best two halves: the length and last column of the first, and the length and first column of the second.
fn join(
    cx: &Cx,
    problem: &Problem,
    columns: &[Element],
    ending: &[u32],
    starting: &[u32],
) -> Result<[(u32, Element); 2]> {
    // A Fenwick tree over symbols, of the best (length, column) that ends left of the current column.
    let mut tree = cx.filled(problem.symbols() + 1, (0u32, 0u32))?;
    let mut best = [(0, Element { position: 0, symbol: 0 }); 2];
    for (index, &column) in columns.iter().enumerate() {
        let (mut before, mut node) = ((0, 0), column.symbol as usize + usize::from(!problem.strict));
        while node > 0 {
            before = before.max(tree[node]);
            node &= node - 1;
        }
        let joined = [(before.0, columns[before.1 as usize]), (starting[index], column)];
        for halves in [joined, [(ending[index], column), (0, column)]] {
            if halves[0].0 + halves[1].0 > best[0].0 + best[1].0 {
                best = halves;
            }
        }
        let mut node = column.symbol as usize + 1;
        while node < tree.len() && tree[node].0 < ending[index] {
            tree[node] = (ending[index], index as u32);
            node += node & node.wrapping_neg();
        }
        cx.tick(60)?;
    }
    Ok(best)
}

fn solve_tiny<'m>(cx: &Cx<'m, '_>, [a, b]: [&[Element]; 2], strict: bool) -> Result<Answer<'m>> {
    let mut links = [Pair::default(); tiny::COLUMNS];
    let length = tiny::solve(cx.isa, [&a, &b], strict, Some(&mut links))?;
    cx.tick(2000 + 30 * (a.len() + b.len()))?;
    let place = |Pair { x, y }| Pair { x: a[x as usize - 1].position, y: b[y as usize - 1].position };
    Answer::of_chain(cx, cx.collect(length, |index| place(links[index]))?)
}

impl Keys for &[Element] {
    fn len(&self) -> usize {
        <[Element]>::len(self)
    }

    fn read(&self, start: usize, keys: &mut [u64]) -> Result<()> {
        keys.iter_mut().zip(&self[start..]).for_each(|(key, element)| *key = element.symbol.into());
        Ok(())
    }

    fn may_hold_nan(&self) -> bool {
        false
    }
}
