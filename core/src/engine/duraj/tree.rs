//! The "standard dictionary" of Appendix A: Andersson's balanced trees, many in one pool. A tree is its root's index.

use super::pool::{Linked, Pool};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    pub key: u32,
    pub value: u32,
}

/// The two directions along the keys. They also index a node's children.
pub const DOWN: usize = 0;
pub const UP: usize = 1;
/// The empty tree: node 0, whose rank is 0.
pub const NIL: u32 = 0;

/// A left child's rank is one less than its parent's. A right child's may be equal, but then not its own right child's.
#[derive(Clone, Copy, Default)]
struct Node {
    entry: Entry,
    children: [u32; 2],
    rank: u32,
}

impl Linked for Node {
    fn link(&mut self) -> &mut u32 {
        &mut self.children[DOWN]
    }
}

pub struct Trees<'m> {
    nodes: Pool<'m, Node>,
}

/// Whether `key` lies beyond `from` in this direction.
pub fn beyond(key: u32, from: u32, direction: usize) -> bool {
    if direction == UP { key > from } else { key < from }
}

impl<'m> Trees<'m> {
    pub fn new(cx: &Cx<'m, '_>, scale: u32) -> Result<Self> {
        let mut nodes = Pool::new(cx, scale);
        let nil = nodes.add(Node::default())?;
        debug_assert_eq!(nil, NIL);
        Ok(Self { nodes })
    }

    fn node(&self, tree: u32) -> Node {
        self.nodes[tree]
    }

    fn node_mut(&mut self, tree: u32) -> &mut Node {
        &mut self.nodes[tree]
    }

    /// The last entry in this direction.
    pub fn end(&self, mut tree: u32, direction: usize) -> Option<Entry> {
        let mut last = None;
        while tree != NIL {
            (last, tree) = (Some(self.node(tree).entry), self.node(tree).children[direction]);
        }
        last
    }

    /// The first entry beyond `key` in this direction.
    pub fn neighbour(&self, mut tree: u32, key: u32, direction: usize) -> Option<Entry> {
        let mut nearest = None;
        while tree != NIL {
            let Node { entry, children, .. } = self.node(tree);
            let found = beyond(entry.key, key, direction);
            (nearest, tree) =
                if found { (Some(entry), children[1 - direction]) } else { (nearest, children[direction]) };
        }
        nearest
    }

    /// Adds an entry whose key is not there, and returns the new root.
    pub fn insert(&mut self, tree: u32, entry: Entry) -> Result<u32> {
        if tree == NIL {
            return self.nodes.add(Node { entry, children: [NIL; 2], rank: 1 });
        }
        let side = usize::from(entry.key > self.node(tree).entry.key);
        self.node_mut(tree).children[side] = self.insert(self.node(tree).children[side], entry)?;
        let tree = self.skew(tree);
        Ok(self.split(tree))
    }

    /// Removes a key that is there, and returns the new root.
    pub fn delete(&mut self, tree: u32, mut key: u32) -> u32 {
        let Node { entry, children, .. } = self.node(tree);
        let mut side = usize::from(key > entry.key);
        if key == entry.key {
            // A node with no right child is a leaf. Any other takes its successor's entry, which is deleted instead.
            let Some(successor) = self.end(children[UP], DOWN) else {
                self.nodes.remove(tree);
                return NIL;
            };
            self.node_mut(tree).entry = successor;
            (key, side) = (successor.key, UP);
        }
        self.node_mut(tree).children[side] = self.delete(children[side], key);
        self.rebalance(tree)
    }

    fn rebalance(&mut self, tree: u32) -> u32 {
        let [left, right] = self.node(tree).children;
        let rank = self.node(left).rank.min(self.node(right).rank) + 1;
        if rank >= self.node(tree).rank {
            return tree;
        }
        self.node_mut(tree).rank = rank;
        self.node_mut(right).rank = self.node(right).rank.min(rank);
        let tree = self.skew(tree);
        let right = self.mend_right(tree, Self::skew);
        self.mend_right(right, Self::skew);
        let tree = self.split(tree);
        self.mend_right(tree, Self::split);
        tree
    }

    /// Applies `mend` to the right subtree, and returns that.
    fn mend_right(&mut self, tree: u32, mend: fn(&mut Self, u32) -> u32) -> u32 {
        let right = mend(self, self.node(tree).children[UP]);
        self.node_mut(tree).children[UP] = right;
        right
    }

    /// Mends a left child of its parent's rank.
    fn skew(&mut self, tree: u32) -> u32 {
        let Node { children, rank, .. } = self.node(tree);
        if tree != NIL && self.node(children[DOWN]).rank == rank { self.lift(tree, DOWN) } else { tree }
    }

    /// Mends a right grandchild of its grandparent's rank.
    fn split(&mut self, tree: u32) -> u32 {
        let Node { children, rank, .. } = self.node(tree);
        if tree == NIL || self.node(self.node(children[UP]).children[UP]).rank != rank {
            return tree;
        }
        self.node_mut(children[UP]).rank += 1;
        self.lift(tree, UP)
    }

    /// Rotates a child above its parent.
    fn lift(&mut self, tree: u32, side: usize) -> u32 {
        let child = self.node(tree).children[side];
        self.node_mut(tree).children[side] = std::mem::replace(&mut self.node_mut(child).children[1 - side], tree);
        child
    }

    #[cfg(test)]
    pub fn depth(&self, tree: u32) -> usize {
        if tree == NIL {
            0
        } else {
            1 + self.node(tree).children.map(|child| self.depth(child)).into_iter().max().unwrap()
        }
    }
}
