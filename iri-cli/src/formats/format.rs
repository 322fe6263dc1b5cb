//! What the rest of the command needs to know about a format.

#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// Its value of `--format`.
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    /// What a message calls it.
    pub(crate) title: &'static str,
    /// The extensions that choose it, where the first bytes agree.
    pub(crate) extensions: &'static [&'static str],
    /// Those that it takes of the options that not all formats do.
    pub(crate) options: &'static [&'static str],
    pub(crate) needs_field: bool,
    pub(crate) framing: Framing,
    /// The default of `--max-length`.
    pub(crate) max_len: usize,
    /// Items go by the ABNF alone, so they may hold bidi formatting characters.
    pub(crate) is_rdf: bool,
    /// An item without a scheme is invalid there.
    pub(crate) needs_scheme: bool,
    /// A record can be left out, and the rest is still in the format.
    pub(crate) has_records: bool,
    /// The text names its own charset, and is written back in that.
    pub(crate) declares_charset: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Framing {
    /// One item a line, and the results are lines too.
    List,
    /// Records that end with a line and can be read apart, on several threads. Each fails as a whole.
    Rows,
    /// One text that is read from start to end, since what it declares holds for what follows. Items fail one by one.
    Document,
}

impl Policy {
    /// What a format starts from.
    pub(crate) const ROWS: Self = Self {
        name: "",
        aliases: &[],
        title: "",
        extensions: &[],
        options: &[],
        needs_field: false,
        framing: Framing::Rows,
        max_len: 64 << 20,
        is_rdf: false,
        needs_scheme: false,
        has_records: true,
        declares_charset: false,
    };

    /// Likewise for a document. Its limit is for one statement or token.
    pub(crate) const DOCUMENT: Self =
        Self { framing: Framing::Document, max_len: 16 << 20, has_records: false, ..Self::ROWS };
}
