//! What `iri.h` declares and says. Exports, symbol versions and the references all come from this, so none can disagree.

pub struct Header {
    /// What holds for every function.
    pub rules: Vec<Block>,
    pub sections: Vec<Section>,
}

pub struct Section {
    pub title: String,
    pub introduction: Vec<Block>,
    pub items: Vec<Item>,
}

pub struct Item {
    pub kind: Kind,
    pub name: String,
    /// A constant's value, or else the lines of the declaration, without comments.
    pub code: String,
    pub comment: Vec<Block>,
    pub fields: Vec<Item>,
    pub is_in_small: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Constant,
    Type,
    Field,
    Function,
}

pub enum Block {
    Paragraph(String),
    /// Indented lines, which keep their layout.
    Table(String),
}

/// A piece of a paragraph.
#[derive(Debug, PartialEq, Eq)]
pub enum Span<'a> {
    Prose(&'a str),
    /// What stands between backticks, which is mostly a parameter.
    Code(&'a str),
    /// A name of ours, or a short form such as `IRI_PART_*` or `_INVALID_PORT`.
    Name(&'a str),
}

impl Header {
    pub fn parse(text: &str) -> Self {
        let (mut rules, mut sections) = (Vec::new(), Vec::<Section>::new());
        let mut is_in_small = true;
        // An empty line parts each declaration, with its comment, from the next.
        for piece in text.split("\n\n") {
            let (comment, code) = split_comment(piece);
            let title = comment.first().and_then(|line| line.strip_prefix("==== ")?.strip_suffix(" ===="));
            if let Some(title) = title {
                let introduction = blocks(&comment[1..]);
                sections.push(Section { title: title.into(), introduction, items: Vec::new() });
            } else if let Some(heading) = comment.iter().position(|line| line.starts_with("Rules that apply"))
            {
                rules = blocks(&comment[heading + 1..]);
            } else if code.contains("IRI_SMALL") {
                is_in_small = code.starts_with("#endif");
            } else if let (Some(section), Some(item)) = (sections.last_mut(), Item::parse(&comment, code)) {
                section.items.push(Item { is_in_small, ..item });
            }
        }
        Self { rules, sections }
    }

    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.sections.iter().flat_map(|section| &section.items)
    }

    pub fn functions(&self) -> impl Iterator<Item = &Item> {
        self.items().filter(|item| item.kind == Kind::Function)
    }
}

impl Section {
    pub fn has_functions(&self) -> bool {
        self.items.iter().any(|item| item.kind == Kind::Function)
    }
}

impl Item {
    fn parse(comment: &[&str], code: &str) -> Option<Self> {
        let last_word = |text: &'_ str| text.rsplit([' ', '*']).next().map(String::from);
        let mut fields = Vec::new();
        let (kind, name, code) = if let Some(definition) = code.strip_prefix("#define ") {
            let (name, value) = definition.split_once(' ')?;
            (Kind::Constant, name.into(), value.into())
        } else if let Some((start, body)) = code.split_once("{\n").filter(|_| code.starts_with("typedef ")) {
            let (body, end) = body.rsplit_once('}')?;
            for (comment, code) in body.split_inclusive(";\n").map(split_comment) {
                fields.extend(Self::parse(&comment, code));
            }
            let lines: String = fields.iter().map(|field| format!("    {}\n", field.code)).collect();
            (Kind::Type, last_word(end.strip_suffix(';')?)?, format!("{start}{{\n{lines}}}{end}"))
        } else if code.starts_with("typedef ") {
            (Kind::Type, last_word(code.strip_suffix(';')?)?, code.into())
        } else {
            let kind = if code.ends_with(");") { Kind::Function } else { Kind::Field };
            let name = last_word(code.strip_suffix(';')?.split(['(', '[']).next()?)?;
            // Each struct has a typedef, which is shorter to read.
            let words: Vec<_> = code.split_whitespace().collect();
            (kind, name, words.join(" ").replace("struct iri_", "iri_"))
        };
        Some(Self { kind, name, code, comment: blocks(comment), fields, is_in_small: true })
    }

    pub fn paragraphs(&self) -> impl Iterator<Item = &str> {
        self.comment.iter().map(|(Block::Paragraph(text) | Block::Table(text))| text.as_str())
    }

    /// The first sentence, without its full stop.
    pub fn summary(&self) -> &str {
        let first = self.paragraphs().next().unwrap_or("");
        first.split(". ").next().unwrap_or(first).trim_end_matches('.')
    }

    /// A function's declaration in lines of at most `width` columns, as far as its parameters allow.
    pub fn prototype(&self, width: usize) -> String {
        let indent = " ".repeat(self.code.find('(').map_or(0, |at| at + 1));
        let mut lines = Vec::<String>::new();
        for parameter in self.code.split_inclusive(',') {
            match lines.last_mut() {
                Some(line) if line.len() + parameter.len() <= width => *line += parameter,
                Some(_) => lines.push(format!("{indent}{}", parameter.trim_start())),
                None => lines.push(parameter.into()),
            }
        }
        lines.join("\n")
    }
}

/// The lines of the comment that starts `piece`, without their stars, and the code after it.
fn split_comment(piece: &str) -> (Vec<&str>, &str) {
    let Some((comment, code)) = piece.trim_start().strip_prefix("/*").and_then(|rest| rest.split_once("*/"))
    else {
        return (Vec::new(), piece.trim());
    };
    let lines = comment.lines().map(|line| match line.trim().strip_prefix('*') {
        Some(text) => text.strip_prefix(' ').unwrap_or(text),
        None => line.trim(),
    });
    (lines.skip_while(|line| line.is_empty()).collect(), code.trim())
}

fn blocks(comment: &[&str]) -> Vec<Block> {
    let runs = comment.split(|line| line.is_empty());
    let runs = runs.flat_map(|lines| lines.chunk_by(|a, b| a.starts_with(' ') == b.starts_with(' ')));
    runs.map(|lines| match lines[0].starts_with(' ') {
        true => Block::Table(lines.join("\n")),
        false => Block::Paragraph(lines.join(" ")),
    })
    .collect()
}

pub fn spans(paragraph: &str) -> Vec<Span<'_>> {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let (mut spans, mut rest) = (Vec::new(), paragraph);
    while let Some(first) = rest.chars().next() {
        if let Some((code, after)) = rest.strip_prefix('`').and_then(|rest| rest.split_once('`')) {
            spans.push(Span::Code(code));
            rest = after;
            continue;
        }
        let len = rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()).max(first.len_utf8());
        let (word, after) =
            rest.split_at(len + usize::from(rest[..len].ends_with('_') && rest[len..].starts_with('*')));
        let is_name = ["iri_", "IRI_", "_"].iter().any(|start| word.starts_with(start))
            && (first != '_' || word[1..].starts_with(char::is_uppercase));
        spans.push(if is_name { Span::Name(word) } else { Span::Prose(word) });
        rest = after;
    }
    spans
}

#[cfg(test)]
pub const SAMPLE: &str = "\
/*\n * Title\n *\n * Rules that apply to every function:\n *\n * Errors are\n * these:\n *   A  one\n *   B  two\n */\n
/* ==== Types ==== */\n
/**\n * The first.\n */\n#define IRI_FIRST (1 << 0)\n
/**\n * A pair.\n */\ntypedef struct iri_pair {\n  /**\n   * Its key.\n   */\n  struct iri_str key;\n  uint32_t rest[4];\n} iri_pair;\n
/*\n * ==== Jobs ====\n *\n * Two of them.\n */\n
#ifndef IRI_SMALL\n
/**\n * Like iri_old, for `a` or \"*.b\". Since\n * 0.1.10.\n */\nconst char *iri_late(struct iri_pair *a,\n    int b);\n
#endif /* IRI_SMALL */\n
/**\n * Takes IRI_FIRST.\n */\nvoid iri_old(void);\n
#ifdef __cplusplus\n}  // extern \"C\"\n#endif\n";

#[test]
fn reads_each_kind_of_declaration() {
    let header = Header::parse(SAMPLE);
    let items: Vec<_> = header.items().map(|item| (&*item.name, &*item.code, item.is_in_small)).collect();
    assert_eq!(
        items,
        [
            ("IRI_FIRST", "(1 << 0)", true),
            (
                "iri_pair",
                "typedef struct iri_pair {\n    iri_str key;\n    uint32_t rest[4];\n} iri_pair;",
                true
            ),
            ("iri_late", "const char *iri_late(iri_pair *a, int b);", false),
            ("iri_old", "void iri_old(void);", true),
        ]
    );
    let late = header.functions().next().unwrap();
    assert_eq!(late.summary(), "Like iri_old, for `a` or \"*.b\"");
    assert_eq!(late.prototype(35), "const char *iri_late(iri_pair *a,\n                     int b);");
    assert!(
        matches!(&header.rules[..], [Block::Paragraph(text), Block::Table(_)] if text == "Errors are these:")
    );
}

#[test]
fn finds_names_and_code_in_prose() {
    let mut spans = spans("IRI_PART_*, _PORT or `*é` in iri_get; not \"_dmarc\", libiri_x or é");
    spans.retain(|span| !matches!(span, Span::Prose(_)));
    assert_eq!(
        spans,
        [Span::Name("IRI_PART_*"), Span::Name("_PORT"), Span::Code("*é"), Span::Name("iri_get")]
    );
}
