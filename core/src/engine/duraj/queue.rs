//! Van Emde Boas queues in the deterministic, space-saving form of Appendix A: O(log log n) an operation.
//!
//! A key splits into a high and a low half. A queue keeps its least and greatest entries itself, the rest in one
//! *cluster* for each high half, and the high halves in use in a *summary*. Clusters and summary are queues again, and
//! an operation recurses into only one of them. Where keys have few bits, a balanced tree ends the recursion.
//!
//! Unlike in the paper, a queue of any size also stays a tree until it has a few dozen entries. That takes constant
//! time, and lets a million nearly empty queues cost twenty bytes an entry.

pub use super::tree::Entry;
use super::tree::{DOWN, NIL, Trees, UP, beyond, next_index};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// Keys of up to this many bits are kept in a tree. This is the paper's K², about log² n at the greatest n.
const TREE_BITS: u32 = 10;
/// The most entries that a tree of longer keys takes.
const FEW: u16 = 32;

#[derive(Clone, Copy)]
pub enum Queue {
    Tree { root: u32, len: u16 },
    Split { node: u32 },
}

impl Queue {
    pub const EMPTY: Self = Self::Tree { root: NIL, len: 0 };
}

#[derive(Clone, Copy)]
struct Node {
    /// The least and the greatest entry, which are in no cluster. They are the same if there is only one.
    ends: Option<[Entry; 2]>,
    /// The place of the summary in `Forest::parts`. The clusters follow it: they stand for the paper's array H.
    summary: usize,
}

/// The memory of any number of queues over the same keys.
pub struct Forest<'m> {
    bits: u32,
    trees: Trees<'m>,
    nodes: Buf<'m, Node>,
    parts: Buf<'m, Queue>,
}

/// A key of `bits` bits in two halves, and the parts of a node that they lead to.
struct Halves {
    high: u32,
    low: u32,
    high_bits: u32,
    low_bits: u32,
    summary: usize,
}

impl Halves {
    fn new(node: Node, bits: u32, key: u32) -> Self {
        let low_bits = bits / 2;
        Self {
            high: key >> low_bits,
            low: key % (1 << low_bits),
            high_bits: bits - low_bits,
            low_bits,
            summary: node.summary,
        }
    }

    fn cluster(&self, high: u32) -> usize {
        self.summary + 1 + high as usize
    }

    fn join(&self, high: u32, low: Entry) -> Entry {
        Entry { key: high << self.low_bits | low.key, ..low }
    }
}

impl<'m> Forest<'m> {
    /// For keys up to `greatest`.
    pub fn new(cx: &Cx<'m, '_>, greatest: u32) -> Result<Self> {
        Ok(Self { bits: greatest.max(1).ilog2() + 1, trees: Trees::new(cx)?, nodes: cx.buf(), parts: cx.buf() })
    }

    pub fn min(&self, queue: Queue) -> Option<Entry> {
        self.end(queue, DOWN)
    }

    pub fn next(&self, queue: Queue, key: u32) -> Option<Entry> {
        self.neighbour(queue, self.bits, key, UP)
    }

    pub fn prev(&self, queue: Queue, key: u32) -> Option<Entry> {
        self.neighbour(queue, self.bits, key, DOWN)
    }

    pub fn find(&self, queue: Queue, key: u32) -> Option<Entry> {
        key.checked_sub(1).map_or_else(|| self.min(queue), |before| self.next(queue, before)).filter(|at| at.key == key)
    }

    /// Adds an entry whose key is not there.
    pub fn insert(&mut self, queue: &mut Queue, entry: Entry) -> Result<()> {
        *queue = self.with(*queue, self.bits, entry)?;
        Ok(())
    }

    /// Removes a key that is there.
    pub fn delete(&mut self, queue: &mut Queue, key: u32) {
        *queue = self.without(*queue, self.bits, key);
    }

    fn end(&self, queue: Queue, direction: usize) -> Option<Entry> {
        match queue {
            Queue::Tree { root, .. } => self.trees.end(root, direction),
            Queue::Split { node } => self.nodes[node as usize].ends.map(|ends| ends[direction]),
        }
    }

    /// The entry of cluster `high` that is last in this direction, with its whole key.
    fn cluster_end(&self, halves: &Halves, high: u32, direction: usize) -> Option<Entry> {
        self.end(self.parts[halves.cluster(high)], direction).map(|low| halves.join(high, low))
    }

    fn neighbour(&self, queue: Queue, bits: u32, key: u32, direction: usize) -> Option<Entry> {
        let node = match queue {
            Queue::Tree { root, .. } => return self.trees.neighbour(root, key, direction),
            Queue::Split { node } => self.nodes[node as usize],
        };
        let (ends, back) = (node.ends?, 1 - direction);
        if beyond(ends[back].key, key, direction) {
            return Some(ends[back]);
        } else if !beyond(ends[direction].key, key, direction) {
            return None;
        }
        let halves = Halves::new(node, bits, key);
        if self.cluster_end(&halves, halves.high, direction).is_some_and(|last| beyond(last.key, key, direction)) {
            let low = self.neighbour(self.parts[halves.cluster(halves.high)], halves.low_bits, halves.low, direction);
            return low.map(|low| halves.join(halves.high, low));
        }
        match self.neighbour(self.parts[node.summary], halves.high_bits, halves.high, direction) {
            Some(high) => self.cluster_end(&halves, high.key, back),
            None => Some(ends[direction]),
        }
    }

    fn with(&mut self, queue: Queue, bits: u32, mut entry: Entry) -> Result<Queue> {
        let index = match queue {
            Queue::Tree { root, len } if bits <= TREE_BITS || len < FEW => {
                return Ok(Queue::Tree { root: self.trees.insert(root, entry)?, len: len + 1 });
            }
            Queue::Tree { root, .. } => {
                let split = self.split(root, bits)?;
                return self.with(split, bits, entry);
            }
            Queue::Split { node } => node as usize,
        };
        let ends = self.nodes[index].ends.get_or_insert([entry; 2]);
        let alone = ends[DOWN].key == ends[UP].key;
        for direction in [DOWN, UP] {
            if beyond(entry.key, ends[direction].key, direction) {
                std::mem::swap(&mut entry, &mut ends[direction]);
                break;
            }
        }
        if !alone {
            // If the summary takes an entry then the cluster is empty, and takes its own in constant time.
            let halves = Halves::new(self.nodes[index], bits, entry.key);
            let (summary, cluster) = (halves.summary, halves.cluster(halves.high));
            if self.min(self.parts[cluster]).is_none() {
                self.parts[summary] =
                    self.with(self.parts[summary], halves.high_bits, Entry { key: halves.high, value: 0 })?;
            }
            self.parts[cluster] =
                self.with(self.parts[cluster], halves.low_bits, Entry { key: halves.low, ..entry })?;
        }
        Ok(queue)
    }

    /// Turns a tree into a node with empty clusters, and moves its entries there.
    fn split(&mut self, mut root: u32, bits: u32) -> Result<Queue> {
        let (queue, summary) = (Queue::Split { node: next_index(self.nodes.len())? }, self.parts.len());
        self.parts.pad_to(summary + 1 + (1 << bits.div_ceil(2)), Queue::EMPTY)?;
        self.nodes.push(Node { ends: None, summary })?;
        while let Some(entry) = self.trees.end(root, DOWN) {
            root = self.trees.delete(root, entry.key);
            self.with(queue, bits, entry)?;
        }
        Ok(queue)
    }

    fn without(&mut self, queue: Queue, bits: u32, mut key: u32) -> Queue {
        let index = match queue {
            Queue::Tree { root, len } => return Queue::Tree { root: self.trees.delete(root, key), len: len - 1 },
            Queue::Split { node } => node as usize,
        };
        let node = self.nodes[index];
        let mut ends = node.ends.expect("the key is there");
        if let Some(direction) = ends.iter().position(|end| end.key == key) {
            // The nearest entry of the clusters becomes the end, and is what they lose.
            let nearest = self.end(self.parts[node.summary], direction);
            let nearest = nearest.and_then(|high| self.cluster_end(&Halves::new(node, bits, key), high.key, direction));
            ends[direction] = nearest.unwrap_or(ends[1 - direction]);
            self.nodes[index].ends = (ends[direction].key != key).then_some(ends);
            let Some(nearest) = nearest else { return queue };
            key = nearest.key;
        }
        let halves = Halves::new(node, bits, key);
        let cluster = halves.cluster(halves.high);
        self.parts[cluster] = self.without(self.parts[cluster], halves.low_bits, halves.low);
        if self.min(self.parts[cluster]).is_none() {
            self.parts[node.summary] = self.without(self.parts[node.summary], halves.high_bits, halves.high);
        }
        queue
    }

    /// The depth of a queue that is a tree.
    #[cfg(test)]
    pub fn tree_depth(&self, queue: Queue) -> Option<usize> {
        if let Queue::Tree { root, .. } = queue { Some(self.trees.depth(root)) } else { None }
    }
}
