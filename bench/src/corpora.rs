//! The inputs: the files of a folder or their stand-ins, and shapes that are made from them.

use std::fs;
use std::path::Path;

use iri_core::IriRef;

use crate::Failure;

pub type Items = &'static [&'static str];

pub struct Corpora {
    /// `web`, `rdf` and `intl`: the lines that are valid IRIs.
    pub lists: [(&'static str, Items); 3],
    pub idn: Items,
    /// Base and reference.
    pub relative: &'static [(&'static str, &'static str)],
    pub prose: &'static str,
}

/// The texts, laid out one after another as in a file. They live as long as the process.
pub fn items(texts: impl IntoIterator<Item = String>) -> Items {
    texts.into_iter().collect::<Vec<_>>().join("\n").leak().split('\n').collect::<Vec<_>>().leak()
}

pub fn parsed(text: &'static str) -> IriRef<&'static str> {
    IriRef::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

impl Corpora {
    /// Without a folder, they are generated.
    pub fn read(folder: Option<&Path>) -> Result<Self, Failure> {
        let read = |name: &str| -> Result<&'static str, Failure> {
            let Some(path) = folder.map(|folder| folder.join(name)) else {
                return Ok(crate::generated::file(name).leak());
            };
            Ok(fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?.leak())
        };
        let list = |name: &str| -> Result<Items, Failure> {
            let lines = read(&format!("{name}.txt"))?.lines();
            Ok(lines.filter(|line| iri_core::Iri::parse(line).is_ok()).collect::<Vec<_>>().leak())
        };
        Ok(Self {
            lists: [("web", list("web")?), ("rdf", list("rdf")?), ("intl", list("intl")?)],
            idn: list("idn")?,
            relative: read("relative.tsv")?
                .lines()
                .filter_map(|line| line.split_once('\t'))
                .collect::<Vec<_>>()
                .leak(),
            prose: read("prose.txt")?,
        })
    }

    /// The URIs of `intl`.
    pub fn intl_uris(&self) -> Items {
        items(self.lists[2].1.iter().filter_map(|text| Some(parsed(text).to_uri().ok()?.to_string())))
    }

    /// What real traffic has and the corpora lack, made from the lines of `web`.
    pub fn shapes(&self) -> Vec<(&'static str, Items)> {
        let reshape = |count: usize, shape: &dyn Fn(usize, &str, &str, &str) -> String| {
            let web = self.lists[0].1.iter().map(|text| parsed(text).into_parts()).take(count).enumerate();
            items(
                web.map(|(n, parts)| {
                    shape(n, parts.scheme.unwrap_or(""), parts.host.unwrap_or(""), parts.path)
                }),
            )
        };
        let tracking = |n: usize| {
            (0..64)
                .map(|k| format!("utm_{k}=%7B{:x}%2C{k}%7D-Campaign_x&", (n + k) * 2_654_435_761))
                .collect::<String>()
        };
        let damage = |n: usize, text: String| {
            let at = (0..=n * 7919 % text.len()).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            format!("{}{}{}", &text[..at], [" ", "%z", "|", "\""][n % 4], &text[at..])
        };
        vec![
            (
                "port",
                reshape(usize::MAX, &|n, scheme, host, path| {
                    format!("{scheme}://{host}:{}{path}", 80 + n % 9000)
                }),
            ),
            (
                "userinfo",
                reshape(usize::MAX, &|n, scheme, host, path| {
                    format!("{scheme}://user{n}:secret@{host}{path}")
                }),
            ),
            (
                "IPv6",
                reshape(usize::MAX, &|n, scheme, _, path| {
                    format!("{scheme}://[2001:db8:{:x}::{n:x}]{path}", n % 251)
                }),
            ),
            (
                "2 KB query",
                reshape(500, &|n, scheme, host, path| format!("{scheme}://{host}{path}?{}", tracking(n))),
            ),
            (
                "1 MB data:",
                reshape(2, &|_, _, _, _| {
                    format!("data:image/png;base64,{}", "iVBORw0KGgo+AAA/".repeat(1 << 16))
                }),
            ),
            (
                "invalid",
                reshape(usize::MAX, &|n, scheme, host, path| damage(n, format!("{scheme}://{host}{path}"))),
            ),
        ]
    }
}
