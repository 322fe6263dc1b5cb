//! Seeded stand-ins for the corpora, with about their sizes, lengths and shares of each shape.

use std::ops::RangeInclusive;

struct Random(u64);

const LATIN: RangeInclusive<char> = 'a'..='z';
/// With about the shares that they have among real titles. The first also takes an accent.
const SCRIPTS: [RangeInclusive<char>; 9] =
    [LATIN, LATIN, '一'..='龥', 'ぁ'..='ん', 'а'..='я', 'а'..='я', 'ب'..='غ', 'क'..='न', '가'..='힣'];

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// What `make` gives in `percent` of the cases, and otherwise nothing.
    fn maybe(&mut self, percent: usize, make: impl FnOnce(&mut Self) -> String) -> String {
        if self.below(100) < percent { make(self) } else { String::new() }
    }

    fn joined(
        &mut self,
        counts: RangeInclusive<usize>,
        separator: &str,
        mut make: impl FnMut(&mut Self) -> String,
    ) -> String {
        let count = counts.start() + self.below(counts.clone().count());
        (0..count).map(|_| make(self)).collect::<Vec<_>>().join(separator)
    }

    fn word_in(&mut self, letters: &RangeInclusive<char>) -> String {
        let most = if *letters.end() > '\u{3000}' { 5 } else { 10 };
        self.joined(3..=most, "", |random| {
            letters.clone().nth(random.below(letters.clone().count())).into_iter().collect()
        })
    }

    fn word(&mut self) -> String {
        self.word_in(&LATIN)
    }

    fn foreign(&mut self, words: RangeInclusive<usize>) -> String {
        let letters = self.pick(&SCRIPTS);
        let text = self.joined(words, "_", |random| random.word_in(&letters));
        if letters == LATIN { text + self.pick(&["é", "ün", "ça"]) } else { text }
    }

    fn web(&mut self) -> String {
        let (scheme, www) = (self.pick(&["http", "http", "https"]), self.pick(&["www.", ""]));
        let (name, suffix) =
            (self.word(), self.pick(&["com", "com", "com", "org", "net", "de", "co.uk", "github.io"]));
        let path = self.joined(0..=5, "/", Self::word) + &self.maybe(30, |_| "/index.html".into());
        let query = self.maybe(15, |random| {
            "?".to_owned() + &random.joined(1..=3, "&", |random| random.joined(2..=2, "=", Self::word))
        });
        format!("{scheme}://{www}{name}.{suffix}/{path}{query}{}", self.maybe(1, |_| "%20a".into()))
    }

    fn rdf(&mut self) -> String {
        let namespaces = [
            "www.w3.org/1999/02/22-rdf-syntax-ns#",
            "www.w3.org/2000/01/rdf-schema#",
            "schema.org/",
            "dbpedia.org/resource/",
            "purl.org/dc/terms/",
        ];
        format!("http://{}{}", self.pick(&namespaces), self.joined(1..=2, "_", Self::word))
    }

    fn intl(&mut self) -> String {
        format!(
            "{}{}",
            self.pick(&["https://xx.wikipedia.org/wiki/", "http://xx.dbpedia.org/resource/"]),
            self.foreign(1..=5)
        )
    }

    fn relative(&mut self) -> String {
        let page = |random: &mut Self| random.joined(1..=3, "/", Self::word) + ".html";
        let reference = match self.below(100) {
            ..52 => "../".repeat(1 + self.below(3)) + &page(self),
            52..75 => format!("#{}.{}", self.word(), self.word()),
            75..83 => self.web(),
            _ => page(self),
        };
        format!(
            "https://docs.example.org/{}/{}\t{reference}",
            self.joined(2..=3, "/", Self::word),
            page(self)
        )
    }

    fn prose(&mut self) -> String {
        let words = self.joined(0..=11, " ", Self::word) + self.pick(&[".", ",", ":", ""]);
        words
            + &self.maybe(24, |random| format!(" [{}]({})", random.word(), random.web()))
            + &self.maybe(16, |random| " ".to_owned() + &random.foreign(1..=2))
    }
}

/// The text of the corpus with this file name.
pub fn file(name: &str) -> String {
    let (lines, line): (usize, fn(&mut Random) -> String) = match name {
        "web.txt" => (17_000, Random::web),
        "rdf.txt" => (33_000, Random::rdf),
        "intl.txt" => (15_000, Random::intl),
        "idn.txt" => (500, |random| {
            format!("https://{}.{}/", random.foreign(1..=1), random.pick(&["com", "中国", "рф"]))
        }),
        "relative.tsv" => (18_000, Random::relative),
        _ => (17_000, Random::prose),
    };
    Random(3987).joined(lines..=lines, "\n", line)
}
