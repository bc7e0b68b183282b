//! The paper's H for all queues at once: a hash table of the clusters that are not empty.
//!
//! It is chained, and grows by linear hashing: one bucket is split for each cluster added. So no operation stops to
//! rebuild the table, and there are never more buckets than there have been clusters at one time.

use super::pool::{Linked, NONE, Pool};
use super::queue::Queue;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// A cluster's name: the node that it belongs to, and the high half of its keys.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Name {
    pub node: u32,
    pub high: u32,
}

#[derive(Clone, Copy)]
struct Cluster {
    name: Name,
    queue: Queue,
    /// The next cluster of the bucket.
    next: u32,
}

#[derive(Clone, Copy)]
struct Bucket {
    first: u32,
}

impl Linked for Cluster {
    fn link(&mut self) -> &mut u32 {
        &mut self.next
    }
}

impl Linked for Bucket {
    fn link(&mut self) -> &mut u32 {
        &mut self.first
    }
}

pub struct Clusters<'m> {
    clusters: Pool<'m, Cluster>,
    buckets: Pool<'m, Bucket>,
}

impl Name {
    fn hash(self) -> u32 {
        // 2^64 over the golden ratio. Folding between two products lets every bit of the name reach the low bits.
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        let product = (u64::from(self.node) << 32 | u64::from(self.high)).wrapping_mul(ODD);
        ((product ^ (product >> 32)).wrapping_mul(ODD) >> 32) as u32
    }
}

impl<'m> Clusters<'m> {
    pub fn new(cx: &Cx<'m, '_>, scale: u32) -> Result<Self> {
        let mut buckets = Pool::new(cx, scale);
        buckets.add(Bucket { first: NONE })?;
        Ok(Self { clusters: Pool::new(cx, scale), buckets })
    }

    /// The cluster's queue, which is empty if it is not in the table.
    pub fn get(&self, name: Name) -> Queue {
        self.find(name).map_or(Queue::EMPTY, |index| self.clusters[index].queue)
    }

    /// Enters a cluster that is not in the table.
    pub fn add(&mut self, name: Name, queue: Queue) -> Result<()> {
        debug_assert!(self.find(name).is_none() && !queue.is_empty());
        let index = self.clusters.add(Cluster { name, queue, next: NONE })?;
        self.link(index);
        if self.clusters.len() > self.buckets.len() { self.split_a_bucket() } else { Ok(()) }
    }

    /// Changes the queue of a cluster that is in the table. An empty one leaves it.
    pub fn replace(&mut self, name: Name, queue: Queue) {
        let index = self.find(name).expect("the cluster is in the table");
        if !queue.is_empty() {
            self.clusters[index].queue = queue;
            return;
        }
        let (bucket, after) = (self.bucket_of(name), self.clusters[index].next);
        let before = self.chain(bucket).find(|&before| self.clusters[before].next == index);
        match before {
            Some(before) => self.clusters[before].next = after,
            None => self.buckets[bucket].first = after,
        }
        self.clusters.remove(index);
    }

    /// With 2^k + j buckets, the first j have been split, and take k + 1 bits of the hash. The others take k.
    fn bucket_of(&self, name: Name) -> u32 {
        let half = 1 << self.buckets.len().ilog2();
        let bucket = name.hash() & (half | (half - 1));
        if bucket < self.buckets.len() { bucket } else { bucket - half }
    }

    fn chain(&self, bucket: u32) -> impl Iterator<Item = u32> {
        let present = |index: u32| (index != NONE).then_some(index);
        std::iter::successors(present(self.buckets[bucket].first), move |&index| present(self.clusters[index].next))
    }

    fn find(&self, name: Name) -> Option<u32> {
        self.chain(self.bucket_of(name)).find(|&index| self.clusters[index].name == name)
    }

    /// Puts a cluster at the head of its bucket.
    fn link(&mut self, index: u32) {
        let bucket = self.bucket_of(self.clusters[index].name);
        self.clusters[index].next = std::mem::replace(&mut self.buckets[bucket].first, index);
    }

    fn split_a_bucket(&mut self) -> Result<()> {
        let new = self.buckets.add(Bucket { first: NONE })?;
        let old = new - (1 << new.ilog2());
        let mut index = std::mem::replace(&mut self.buckets[old].first, NONE);
        while index != NONE {
            let next = self.clusters[index].next;
            self.link(index);
            index = next;
        }
        Ok(())
    }

    /// The most clusters in one bucket.
    #[cfg(test)]
    pub fn longest_chain(&self) -> usize {
        (0..self.buckets.len()).map(|bucket| self.chain(bucket).count()).max().unwrap_or(0)
    }
}
