//! Van Emde Boas queues, as in Appendix A: O(log log n) an operation, in memory that is linear in their entries.
//!
//! A key splits into a high and a low half. A queue keeps its least and greatest entries itself, the rest in one
//! *cluster* for each high half, and the high halves in use in a *summary*. Clusters and summary are queues again, and
//! an operation recurses into only one of them. Where keys have few bits, a balanced tree ends the recursion.
//!
//! The clusters are found by hashing, as in the version of Mehlhorn and Näher that the paper cites. Its other version
//! has an array of √n for each queue, and there can be nearly n queues.
//!
//! Unlike in the paper, a queue of any size also stays a tree until it has a few dozen entries. That takes constant
//! time, and lets a million nearly empty queues cost twenty bytes an entry.

use super::clusters::{Clusters, Name};
use super::pool::{Linked, Pool};
pub use super::tree::Entry;
use super::tree::{DOWN, NIL, Trees, UP, beyond};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// Keys of up to this many bits are kept in a tree. This is the paper's K², about log² n at the greatest n.
const TREE_BITS: u32 = 10;
/// The most entries that a tree of longer keys takes.
const FEW: u16 = 32;

#[derive(Clone, Copy)]
pub enum Queue {
    Tree {
        root: u32,
        len: u16,
    },
    /// Never empty: a node that loses its last entry is given back.
    Split {
        node: u32,
    },
}

impl Queue {
    pub const EMPTY: Self = Self::Tree { root: NIL, len: 0 };

    pub fn is_empty(self) -> bool {
        matches!(self, Self::Tree { len: 0, .. })
    }
}

#[derive(Clone, Copy)]
struct Node {
    /// The least and the greatest entry, which are in no cluster. They are the same if there is only one.
    ends: [Entry; 2],
    summary: Queue,
}

impl Linked for Node {
    fn link(&mut self) -> &mut u32 {
        &mut self.ends[DOWN].key
    }
}

/// The memory of any number of queues over the same keys.
pub struct Forest<'m> {
    bits: u32,
    trees: Trees<'m>,
    nodes: Pool<'m, Node>,
    clusters: Clusters<'m>,
}

/// How a node divides its keys.
#[derive(Clone, Copy)]
struct Halves {
    node: u32,
    high_bits: u32,
    low_bits: u32,
}

impl Halves {
    fn new(node: u32, bits: u32) -> Self {
        Self { node, high_bits: bits - bits / 2, low_bits: bits / 2 }
    }

    fn high(self, key: u32) -> u32 {
        key >> self.low_bits
    }

    fn low(self, key: u32) -> u32 {
        key % (1 << self.low_bits)
    }

    fn cluster(self, high: u32) -> Name {
        Name { node: self.node, high }
    }

    fn join(self, high: u32, low: Entry) -> Entry {
        Entry { key: high << self.low_bits | low.key, ..low }
    }
}

impl<'m> Forest<'m> {
    /// For keys up to `greatest`, and about `scale` entries.
    pub fn new(cx: &Cx<'m, '_>, greatest: u32, scale: u32) -> Result<Self> {
        Ok(Self {
            bits: greatest.max(1).ilog2() + 1,
            trees: Trees::new(cx, scale)?,
            nodes: Pool::new(cx, scale / u32::from(FEW)),
            clusters: Clusters::new(cx, scale)?,
        })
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
            Queue::Split { node } => Some(self.nodes[node].ends[direction]),
        }
    }

    /// The entry of cluster `high` that is last in this direction, with its whole key.
    fn cluster_end(&self, halves: Halves, high: u32, direction: usize) -> Option<Entry> {
        self.end(self.clusters.get(halves.cluster(high)), direction).map(|low| halves.join(high, low))
    }

    fn neighbour(&self, queue: Queue, bits: u32, key: u32, direction: usize) -> Option<Entry> {
        let halves = match queue {
            Queue::Tree { root, .. } => return self.trees.neighbour(root, key, direction),
            Queue::Split { node } => Halves::new(node, bits),
        };
        let Node { ends, summary } = self.nodes[halves.node];
        let back = 1 - direction;
        if beyond(ends[back].key, key, direction) {
            return Some(ends[back]);
        } else if !beyond(ends[direction].key, key, direction) {
            return None;
        }
        let (high, low) = (halves.high(key), halves.low(key));
        let cluster = self.clusters.get(halves.cluster(high));
        if self.end(cluster, direction).is_some_and(|last| beyond(last.key, low, direction)) {
            return self.neighbour(cluster, halves.low_bits, low, direction).map(|low| halves.join(high, low));
        }
        match self.neighbour(summary, halves.high_bits, high, direction) {
            Some(high) => self.cluster_end(halves, high.key, back),
            None => Some(ends[direction]),
        }
    }

    /// The queue with one more entry.
    fn with(&mut self, queue: Queue, bits: u32, mut entry: Entry) -> Result<Queue> {
        let node = match queue {
            Queue::Tree { root, len } if bits <= TREE_BITS || len < FEW => {
                return Ok(Queue::Tree { root: self.trees.insert(root, entry)?, len: len + 1 });
            }
            Queue::Tree { root, .. } => return self.split(root, bits, entry),
            Queue::Split { node } => node,
        };
        let ends = &mut self.nodes[node].ends;
        let was_alone = ends[DOWN].key == ends[UP].key;
        // A new end displaces the old one into the clusters, unless that is also the other end.
        if let Some(direction) = [DOWN, UP].into_iter().find(|&way| beyond(entry.key, ends[way].key, way)) {
            std::mem::swap(&mut entry, &mut ends[direction]);
        }
        if was_alone {
            return Ok(queue);
        }
        let halves = Halves::new(node, bits);
        let name = halves.cluster(halves.high(entry.key));
        let before = self.clusters.get(name);
        let after = self.with(before, halves.low_bits, Entry { key: halves.low(entry.key), ..entry })?;
        if before.is_empty() {
            // The empty cluster took its entry in constant time, so this is the only recursion.
            self.clusters.add(name, after)?;
            let high = Entry { key: name.high, value: 0 };
            self.nodes[node].summary = self.with(self.nodes[node].summary, halves.high_bits, high)?;
        } else {
            self.clusters.replace(name, after);
        }
        Ok(queue)
    }

    /// A node that holds `first`, and the entries of a tree.
    fn split(&mut self, mut root: u32, bits: u32, first: Entry) -> Result<Queue> {
        let queue = Queue::Split { node: self.nodes.add(Node { ends: [first; 2], summary: Queue::EMPTY })? };
        while let Some(entry) = self.trees.end(root, DOWN) {
            root = self.trees.delete(root, entry.key);
            self.with(queue, bits, entry)?;
        }
        Ok(queue)
    }

    /// The queue with one key fewer.
    fn without(&mut self, queue: Queue, bits: u32, mut key: u32) -> Queue {
        let node = match queue {
            Queue::Tree { root, len } => return Queue::Tree { root: self.trees.delete(root, key), len: len - 1 },
            Queue::Split { node } => node,
        };
        let Node { ends, summary } = self.nodes[node];
        if ends[DOWN].key == ends[UP].key {
            debug_assert!(ends[DOWN].key == key && summary.is_empty());
            self.nodes.remove(node);
            return Queue::EMPTY;
        }
        let halves = Halves::new(node, bits);
        if let Some(direction) = ends.iter().position(|end| end.key == key) {
            // The nearest entry of the clusters becomes the end, and is what they lose.
            let nearest = self.end(summary, direction).and_then(|high| self.cluster_end(halves, high.key, direction));
            self.nodes[node].ends[direction] = nearest.unwrap_or(ends[1 - direction]);
            let Some(nearest) = nearest else { return queue };
            key = nearest.key;
        }
        let name = halves.cluster(halves.high(key));
        let cluster = self.without(self.clusters.get(name), halves.low_bits, halves.low(key));
        self.clusters.replace(name, cluster);
        if cluster.is_empty() {
            // The cluster lost its only entry in constant time, so this is the only recursion.
            self.nodes[node].summary = self.without(summary, halves.high_bits, name.high);
        }
        queue
    }

    #[cfg(test)]
    pub fn longest_chain(&self) -> usize {
        self.clusters.longest_chain()
    }

    /// The depth of a queue that is a tree.
    #[cfg(test)]
    pub fn tree_depth(&self, queue: Queue) -> Option<usize> {
        if let Queue::Tree { root, .. } = queue { Some(self.trees.depth(root)) } else { None }
    }
}
