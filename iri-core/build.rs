//! Turns the Public Suffix List into the hash table that `src/tables/suffixes` reads.

#[path = "src/tables/suffixes/node.rs"]
mod node;
#[path = "src/base/punycode.rs"]
mod punycode;
#[path = "src/tables/suffixes/rules.rs"]
mod rules;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use node::*;

const OWN_LIST: &str = "data/public-suffixes.txt";
/// The absolute path of a `public_suffix_list.dat` to take in place of our own.
const LIST_VARIABLE: &str = "IRI_SUFFIX_LIST";

struct Table {
    nodes: Vec<Node>,
    labels: String,
    label_starts: HashMap<String, usize>,
    len: usize,
}

impl Table {
    /// The slot of the node for `label` below `parent`, which is added if it is new.
    fn slot(&mut self, parent: u16, label: &str) -> u16 {
        let mut slot = first_slot(parent, label.as_bytes());
        loop {
            let node = &mut self.nodes[usize::from(slot)];
            if *node == Node::default() {
                self.len += 1;
                assert!(self.len < SLOTS * 7 / 8, "the list has outgrown the table");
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

    fn add(&mut self, name: &str, flag: u8) {
        let mut slot = ROOT;
        for label in name.rsplit('.') {
            if slot != ROOT {
                self.nodes[usize::from(slot)][0] |= HAS_CHILDREN;
            }
            slot = self.slot(slot, label);
        }
        self.nodes[usize::from(slot)][0] |= flag;
    }
}

/// Taking Punycode from `idna` would build all of that crate's tables once more.
fn ascii_label(label: &str) -> String {
    if label.is_ascii() {
        return label.into();
    }
    let mut ascii = String::from("xn--");
    punycode::encode(&label.chars().collect::<Vec<_>>(), |byte| ascii.push(byte.into()));
    ascii
}

fn read_list(path: &Path) -> io::Result<String> {
    let list = fs::read_to_string(path)?;
    if !rules::is_whole(&list) {
        return Err(io::Error::other("this is not a whole Public Suffix List"));
    }
    Ok(list)
}

fn main() -> io::Result<()> {
    let path =
        PathBuf::from(env::var_os(LIST_VARIABLE).filter(|path| !path.is_empty()).unwrap_or(OWN_LIST.into()));
    println!("cargo::rerun-if-env-changed={LIST_VARIABLE}\ncargo::rerun-if-changed={}", path.display());
    if ["CARGO_FEATURE_FIND", "CARGO_FEATURE_SUFFIXES"].iter().all(|feature| env::var_os(feature).is_none()) {
        return Ok(());
    }
    let mut table = Table {
        nodes: vec![Node::default(); SLOTS],
        labels: String::new(),
        label_starts: HashMap::new(),
        len: 0,
    };
    let list = read_list(&path).inspect_err(|error| println!("cargo::error={}: {error}", path.display()))?;
    let version = list.lines().find_map(|line| {
        line.strip_prefix("// VERSION: ").or(line.strip_prefix("// ").filter(|line| line.starts_with("psl ")))
    });
    println!("cargo::rustc-env=SUFFIX_LIST_VERSION={}", version.unwrap_or("unknown"));
    for (name, flag) in rules::rules(&list) {
        table.add(name, flag);
        table.add(&name.split('.').map(ascii_label).collect::<Vec<_>>().join("."), flag);
    }
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&out).join("suffix-nodes"), table.nodes.as_flattened())?;
    fs::write(Path::new(&out).join("suffix-labels"), table.labels)
}
