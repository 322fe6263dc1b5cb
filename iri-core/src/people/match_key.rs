//! One key for all the forms under which a resource may be asked for (draft section 7.7).

use alloc::string::String;
use core::fmt::{self, Write};

use encoding_rs::DecoderResult;
use icu_casemap::CaseMapper;
use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use writeable::Writeable;

use crate::base::buffer::{PutText, Refill};
use crate::base::chars;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::escapes::{self, ESCAPE_LEN};
use crate::base::part::Part;
use crate::ops::dots::is_dot_segment;
use crate::ops::plain::{Plain, plain};
use crate::ops::writer::rewrite;
use crate::tables::charset::Charset;
use crate::types::{IriRef, View};

/// Options for match keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MatchKeyOptions<'a> {
    legacy: &'a [Charset],
    fold_case: bool,
    fold_accents: bool,
}

impl<'a> MatchKeyOptions<'a> {
    /// The defaults: no legacy charset, and no folding.
    pub const fn new() -> Self {
        Self { legacy: &[], fold_case: false, fold_accents: false }
    }

    /// A path or query whose escapes are not UTF-8 is read in the first of these that decodes it without error.
    #[must_use]
    pub const fn legacy(self, legacy: &'a [Charset]) -> Self {
        Self { legacy, ..self }
    }

    /// Applies Unicode's full case folding to the path and the query.
    #[must_use]
    pub const fn fold_case(self, fold_case: bool) -> Self {
        Self { fold_case, ..self }
    }

    /// Removes diacritics from the path and the query. Vowel signs and voicing marks stay.
    #[must_use]
    pub const fn fold_accents(self, fold_accents: bool) -> Self {
        Self { fold_accents, ..self }
    }
}

impl<S: AsRef<str>> IriRef<S> {
    /// A key under which a server can look up all forms of this name: the `syntax` normal form in NFC.
    ///
    /// It is for look-up only: it may name another resource, and it may change with the Unicode version.
    ///
    /// ```
    /// use iri_core::{IriRef, MatchKeyOptions};
    ///
    /// let legacy = ["windows-1252".parse()?];
    /// assert_eq!(IriRef::parse("/r%E9sum%E9")?.match_key_with(MatchKeyOptions::new().legacy(&legacy))?, "/résumé");
    /// assert_eq!(IriRef::parse("/re%CC%81sum%C3%A9")?.match_key()?, "/résumé");
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn match_key(&self) -> Result<IriRef> {
        self.match_key_with(MatchKeyOptions::new())
    }

    /// Like [`match_key`](Self::match_key), with options. It fails where folding would make a dot segment.
    pub fn match_key_with(&self, options: MatchKeyOptions<'_>) -> Result<IriRef> {
        IriRef::filled(|out| self.match_key_into(options, out))
    }

    /// Like [`match_key_with`](Self::match_key_with), into a buffer.
    pub fn match_key_into(&self, options: MatchKeyOptions<'_>, out: &mut IriRef) -> Result {
        let iri = self.as_borrowed();
        let is_key = |Plain { is_ascii }| {
            is_ascii
                || (!options.fold_accents
                    && ComposingNormalizerBorrowed::new_nfc()
                        .is_normalized(&iri.text[iri.layout.path_start()..]))
        };
        if !options.fold_case && plain(iri.text).is_some_and(is_key) {
            return iri.copy_into(out);
        }
        out.refill(|out| write_key(iri, options, out))
    }
}

fn write_key(iri: View<'_>, options: MatchKeyOptions<'_>, out: &mut IriRef) -> Result {
    let in_utf8 = IriRef::filled(|out| {
        rewrite(iri, out, |part, text, out| match part {
            Part::Path | Part::Query if !escapes::are_utf8(text) => put_legacy(out, text, options.legacy),
            _ => out.put(text),
        })
    })?;
    let normal = in_utf8.normalize()?;
    let folded = rewrite(normal.as_borrowed(), out, |part, text, out| match part {
        Part::Path => put_folded_path(out, text, options),
        Part::Query => put_folded(out, text, part, options),
        _ => put_folded(out, text, part, MatchKeyOptions::new()),
    });
    folded.map_err(|error| error.map_span(|_| iri.layout.path()))
}

/// Appends `text` with its escapes in UTF-8, if one of `charsets` reads them, and as it is otherwise.
fn put_legacy(out: &mut String, text: &str, charsets: &[Charset]) -> Result {
    let start = out.len();
    for &charset in charsets.iter().filter(|charset| !charset.is_utf16()) {
        if put_transcoded(out, text, charset)? {
            return Ok(());
        }
        out.truncate(start);
    }
    out.put(text)
}

/// Feeds the decoder byte by byte, since a trail byte may be raw or escaped, and ASCII that is no
/// trail byte must stay as it is written. Tells whether all of it decoded.
fn put_transcoded(out: &mut String, text: &str, charset: Charset) -> Result<bool> {
    // Raw characters beyond ASCII are in Unicode already, and end a run of bytes.
    for run in text.split_inclusive(|c: char| !c.is_ascii()) {
        let (mut bytes, unicode) = run.split_at(run.bytes().take_while(u8::is_ascii).count());
        let mut decoder = charset.encoding.new_decoder_without_bom_handling();
        while let Some(&first) = bytes.as_bytes().first() {
            let escaped = escapes::byte_at(bytes.as_bytes(), 0);
            let (written, rest) = bytes.split_at(if escaped.is_some() { ESCAPE_LEN } else { 1 });
            let (byte, mut decoded) = (escaped.unwrap_or(first), [0; 16]);
            let (outcome, _, len) =
                decoder.decode_to_utf8_without_replacement(&[byte], &mut decoded, rest.is_empty());
            match (outcome, &decoded[..len]) {
                (DecoderResult::InputEmpty, &[ascii]) if ascii == byte => out.put(written)?,
                (DecoderResult::InputEmpty, decoded) => escapes::put_bytes(out, decoded)?,
                _ => return Ok(false),
            }
            bytes = rest;
        }
        out.put(unicode)?;
    }
    Ok(true)
}

fn put_folded_path(out: &mut String, path: &str, options: MatchKeyOptions<'_>) -> Result {
    for (index, segment) in path.split('/').enumerate() {
        if index > 0 {
            out.put_char('/')?;
        }
        let start = out.len();
        put_folded(out, segment, Part::Path, options)?;
        if is_dot_segment(&out.as_bytes()[start..]) && !is_dot_segment(segment.as_bytes()) {
            return Err(Error::new(ErrorKind::DotSegment, 0..0).with_part(Part::Path));
        }
        // Nor may a rootless path become absolute, by a first segment that is all accents.
        if index == 0 && out.len() == start {
            put_folded(out, segment, Part::Path, options.fold_accents(false))?;
        }
    }
    Ok(())
}

/// Folds and composes the text between delimiters and escapes, which themselves stay.
fn put_folded(out: &mut String, mut text: &str, part: Part, options: MatchKeyOptions<'_>) -> Result {
    while !text.is_empty() {
        let end = text.bytes().position(|byte| byte.is_ascii() && !chars::UNRESERVED.contains(byte));
        let (run, rest) = text.split_at(end.unwrap_or(text.len()));
        put_folded_run(out, run, part, options)?;
        let (syntax, rest) =
            rest.split_at(if rest.starts_with('%') { ESCAPE_LEN } else { rest.len().min(1) });
        out.put(syntax)?;
        text = rest;
    }
    Ok(())
}

fn put_folded_run(out: &mut String, run: &str, part: Part, options: MatchKeyOptions<'_>) -> Result {
    // The Kelvin sign gives an ASCII `K`, which a host in normal form must not hold.
    let lower_ascii = options.fold_case || part == Part::Host;
    let mut put = |c: char| match c {
        _ if chars::UNRESERVED.contains_ascii(c) && lower_ascii => out.put_char(c.to_ascii_lowercase()),
        _ if chars::UNRESERVED.contains_ascii(c) || chars::is_international(c, part) => out.put_char(c),
        _ => escapes::put_char(out, c),
    };
    if run.is_ascii() {
        return run.chars().try_for_each(put);
    }
    let decomposed = DecomposingNormalizerBorrowed::new_nfd().normalize_iter(run.chars());
    let kept = decomposed.filter(|&c| !(options.fold_accents && is_diacritic(c)));
    let folded = kept.flat_map(|c| match options.fold_case {
        true => case_folded(c),
        false => [Some(c), None, None],
    });
    ComposingNormalizerBorrowed::new_nfc().normalize_iter(folded.flatten()).try_for_each(&mut put)
}

/// Full case folding gives at most three characters. They are gathered without allocating.
fn case_folded(c: char) -> [Option<char>; 3] {
    struct Gathered([Option<char>; 3]);
    impl Write for Gathered {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0
                .iter_mut()
                .filter(|slot| slot.is_none())
                .zip(text.chars())
                .for_each(|(slot, c)| *slot = Some(c));
            Ok(())
        }
    }
    let mut gathered = Gathered([None; 3]);
    _ = CaseMapper::new().fold(c.encode_utf8(&mut [0; 4])).write_to(&mut gathered);
    gathered.0
}

/// The blocks of combining diacritical marks, which belong to no one script.
fn is_diacritic(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36F}' | '\u{1AB0}'..='\u{1AFF}' | '\u{1DC0}'..='\u{1DFF}' | '\u{20D0}'..='\u{20FF}' | '\u{FE20}'..='\u{FE2F}')
}
