//! Turns the Public Suffix List into the hash table that `src/tables/suffixes` reads.

#[path = "src/tables/suffixes/node.rs"]
mod node;

use std::collections::HashMap;
use std::path::Path;
use std::{env, fs, io};

use node::*;

const LIST: &str = "data/public-suffixes.txt";

struct Table {
    nodes: Vec<Node>,
    labels: String,
    label_starts: HashMap<String, usize>,
}

impl Table {
    /// The slot of the node for `label` below `parent`, which is added if it is new.
    fn slot(&mut self, parent: u16, label: &str) -> u16 {
        let mut slot = first_slot(parent, label.as_bytes());
        loop {
            let node = &mut self.nodes[usize::from(slot)];
            if *node == Node::default() {
                let start = *self.label_starts.entry(label.into()).or_insert(self.labels.len());
                if start == self.labels.len() {
                    self.labels += label;
                }
                assert!(
                    start < 1 << LABEL_START_BITS && label.len() < 1 << LABEL_LEN_BITS,
                    "{label} does not fit"
                );
                let word = (start << LABEL_LEN_BITS | label.len()) << FLAG_BITS;
                node[..4].copy_from_slice(&(word as u32).to_le_bytes());
                node[4..].copy_from_slice(&parent.to_le_bytes());
            }
            if is_child(node, parent, label.as_bytes(), self.labels.as_bytes()) {
                return slot;
            }
            slot = next_slot(slot);
        }
    }

    fn add(&mut self, rule: &str, is_private: bool) {
        let (name, flag) = match (rule.strip_prefix("*."), rule.strip_prefix('!')) {
            (Some(name), _) => (name, WILDCARD),
            (_, Some(name)) => (name, EXCEPTION),
            _ => (rule, RULE),
        };
        let mut slot = ROOT;
        for label in name.rsplit('.') {
            if slot != ROOT {
                self.nodes[usize::from(slot)][0] |= HAS_CHILDREN;
            }
            slot = self.slot(slot, label);
        }
        self.nodes[usize::from(slot)][0] |= if is_private { private(flag) } else { flag };
    }
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={LIST}");
    if ["CARGO_FEATURE_FIND", "CARGO_FEATURE_SUFFIXES"].iter().all(|feature| env::var_os(feature).is_none()) {
        return Ok(());
    }
    let mut table =
        Table { nodes: vec![Node::default(); SLOTS], labels: String::new(), label_starts: HashMap::new() };
    let (list, mut is_private) = (fs::read_to_string(LIST)?, false);
    assert!(list.lines().count() < SLOTS * 3 / 4, "the list has outgrown the table");
    println!(
        "cargo::rustc-env=SUFFIX_LIST_VERSION={}",
        list.lines().next().unwrap_or("").trim_start_matches("// ")
    );
    for line in list.lines() {
        is_private |= line.contains("BEGIN PRIVATE DOMAINS");
        if !line.starts_with("//") {
            table.add(line, is_private);
        }
    }
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&out).join("suffix-nodes"), table.nodes.as_flattened())?;
    fs::write(Path::new(&out).join("suffix-labels"), table.labels)
}
