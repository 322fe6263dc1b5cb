//! A tree in one hash table, so that a step costs the same however many children there are.

use alloc::vec::Vec;

use hashbrown::HashTable;

use crate::base::buffer::{NO_MEMORY, PutItems};
use crate::base::error::Result;

pub(super) const ROOT: u32 = 0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node<M> {
    pub(super) id: u32,
    pub(super) marks: M,
    /// Kept so that growing the table, and passing over a wrong node, read no label.
    hash: u32,
    parent: u32,
    tag: u32,
    start: u32,
    len: u32,
}

/// The way from a node to a child is a label, and a tag that says what kind of label that is. Each node
/// has marks of the type `M`.
#[derive(Clone, Debug, Default)]
pub(super) struct Tree<M> {
    nodes: HashTable<Node<M>>,
    labels: Vec<u8>,
}

impl<M> Node<M> {
    fn label<'a>(&self, labels: &'a [u8]) -> &'a [u8] {
        &labels[self.start as usize..][..self.len as usize]
    }

    #[inline(always)]
    fn is(&self, hash: u32, parent: u32, tag: u32, label: &[u8], labels: &[u8]) -> bool {
        // Most nodes for a service have no label, and `memcmp` is slow on the dangling pointer of an empty slice.
        (self.hash, self.parent, self.tag, self.len as usize) == (hash, parent, tag, label.len())
            && (label.is_empty() || self.label(labels) == label)
    }
}

/// It needs no secret: the keys come from the program's own lists, and a link only looks them up.
#[inline(always)]
fn hash(parent: u32, tag: u32, label: &[u8]) -> u32 {
    let mix = |sum: u64, word: u64| {
        let product = u128::from(sum ^ word) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    };
    let start = mix(u64::from(parent) << 32 | u64::from(tag), (label.len() as u64) << 56);
    // The last bytes overlap those before them, so that none are left for a loop.
    let sum = match (label.last_chunk(), label.first_chunk().zip(label.last_chunk())) {
        (Some(&last), _) => {
            let words = label[..label.len() - 1].as_chunks().0.iter();
            mix(words.fold(start, |sum, &word| mix(sum, u64::from_le_bytes(word))), u64::from_le_bytes(last))
        }
        (_, Some((&first, &last))) => {
            mix(start, u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last)))
        }
        _ => mix(start, label.iter().fold(0, |word, &byte| word << 8 | u64::from(byte))),
    };
    (sum >> 32) as u32
}

/// The table looks at both ends of its key.
#[inline(always)]
fn key_of(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<M: Copy + Default> Tree<M> {
    pub(super) const fn new() -> Self {
        Self { nodes: HashTable::new(), labels: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn child(&self, parent: u32, tag: u32, label: &[u8]) -> Option<Node<M>> {
        let hash = hash(parent, tag, label);
        let mut nodes = self.nodes.iter_hash(key_of(hash));
        // Unlike `find`, this loop is inlined.
        loop {
            let node = nodes.next()?;
            if node.is(hash, parent, tag, label, &self.labels) {
                return Some(*node);
            }
        }
    }

    /// Changes the marks of a child, which is added if it is new, and returns its id.
    pub(super) fn mark(
        &mut self,
        parent: u32,
        tag: u32,
        label: &[u8],
        change: impl FnOnce(&mut M),
    ) -> Result<u32> {
        let (Self { nodes, labels }, hash) = (self, hash(parent, tag, label));
        if let Some(node) = nodes.find_mut(key_of(hash), |node| node.is(hash, parent, tag, label, labels)) {
            change(&mut node.marks);
            return Ok(node.id);
        }
        let (id, start) = (u32::try_from(nodes.len() + 1).map_err(|_| NO_MEMORY)?, labels.len() as u32);
        labels.put(label)?;
        let rehash = |node: &Node<M>| key_of(node.hash);
        nodes.try_reserve(1, rehash).map_err(|_| NO_MEMORY)?;
        let mut node = Node { id, marks: M::default(), hash, parent, tag, start, len: label.len() as u32 };
        change(&mut node.marks);
        nodes.insert_unique(key_of(hash), node, rehash);
        Ok(id)
    }
}

#[cfg(feature = "suffixes")]
impl Tree<u8> {
    /// Adds flags to the nodes of a domain name, whose labels lead down from the right with the tag 0.
    pub(super) fn mark_name(&mut self, name: &str, flags_above: u8, flags: u8) -> Result<u32> {
        let (mut labels, mut id) = (name.as_bytes().rsplit(|&byte| byte == b'.').peekable(), ROOT);
        while let Some(label) = labels.next() {
            let added = if labels.peek().is_some() { flags_above } else { flags };
            id = self.mark(id, 0, label, |marks| *marks |= added)?;
        }
        Ok(id)
    }
}
