//! Where the links of a style sheet stand, through `cssparser`.

use std::borrow::Cow;
use std::ops::Range;

use cssparser::{Parser, Token};

use crate::fault::{Outcome, put};
use crate::formats::markup::MarkupCharset;

pub(crate) struct Link {
    /// Without its quotes, and the blanks around it.
    pub(crate) span: Range<usize>,
    pub(crate) kind: Kind,
    /// It names a namespace.
    pub(crate) is_identifier: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Unquoted,
    Quoted,
    /// It needs quotes that it lacks, so browsers ignore it.
    Bad,
}

/// Gives each link to `take`, but for empty ones and those such as `#id`, which are local.
pub(crate) fn for_each(css: &[u8], charset: MarkupCharset, mut take: impl FnMut(Link) -> Outcome) -> Outcome {
    let text = tokenizable(css, charset)?;
    let (mut at, mut wants_string, mut is_identifier) = (0, false, false);
    // The depth of parentheses within an `image-set()`, whose own strings are links.
    let mut depth_in_set = 0_usize;
    loop {
        // A parser would skip the inside of a block, or recurse. A new one for each token does neither.
        let mut parser = Parser::new(&text[at..]);
        let Ok(token) = parser.next_including_whitespace_and_comments().cloned() else { return Ok(()) };
        let span = at..at + parser.position().byte_index();
        at = span.end;
        let is = |name: &str, names: &[&str]| names.iter().any(|known| name.eq_ignore_ascii_case(known));
        let follows_opener = std::mem::take(&mut wants_string);
        let mut link = None;
        match &token {
            Token::WhiteSpace(_) | Token::Comment(_) => wants_string = follows_opener,
            Token::AtKeyword(name) => {
                (wants_string, is_identifier) = (is(name, &["import"]), is(name, &["namespace"]))
            }
            Token::Semicolon | Token::CurlyBracketBlock | Token::CloseCurlyBracket => {
                (is_identifier, depth_in_set) = (false, 0)
            }
            Token::Function(name) => {
                wants_string = is(name, &["url", "src"]);
                depth_in_set +=
                    usize::from(depth_in_set > 0 || is(name, &["image-set", "-webkit-image-set"]));
            }
            Token::ParenthesisBlock => depth_in_set += usize::from(depth_in_set > 0),
            Token::CloseParenthesis => depth_in_set = depth_in_set.saturating_sub(1),
            Token::UnquotedUrl(value) => link = Some((value, Kind::Unquoted)),
            Token::BadUrl(value) => link = Some((value, Kind::Bad)),
            Token::QuotedString(value) if follows_opener || depth_in_set == 1 => {
                link = Some((value, Kind::Quoted))
            }
            _ => {}
        }
        if let Some((value, kind)) = link
            && !matches!(value.trim_ascii().as_bytes(), [] | [b'#', ..])
        {
            take(Link { span: inside(text.as_bytes(), span, kind), kind, is_identifier })?;
        }
    }
}

/// `css` with the same tokens at the same offsets, in UTF-8.
fn tokenizable(css: &[u8], charset: MarkupCharset) -> Outcome<Cow<'_, str>> {
    if let Some(text) =
        iri_core::as_utf8(css).ok().filter(|text| charset.legacy().is_none() || text.is_ascii())
    {
        return Ok(text.into());
    }
    let mut ascii = Vec::new();
    put(&mut ascii, css)?;
    for (at, byte) in ascii.iter_mut().enumerate() {
        if !byte.is_ascii() || charset.continues_character(css, at) {
            *byte = b'_';
        }
    }
    Ok(String::from_utf8(ascii).unwrap_or_default().into())
}

/// What a token holds. At the end of the text it need not be closed.
fn inside(css: &[u8], token: Range<usize>, kind: Kind) -> Range<usize> {
    let (opener, closer) =
        if kind == Kind::Quoted { (css[token.start], css[token.start]) } else { (b'(', b')') };
    let start = token.start + memchr::memchr(opener, &css[token.clone()]).map_or(0, |at| at + 1);
    let is_escaped =
        |at: usize| css[start..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
    let is_closed = css[start..token.end].ends_with(&[closer]) && !is_escaped(token.end - 1);
    let end = token.end - usize::from(is_closed);
    let span = crate::formats::markup::trimmed(css, start..end);
    // A blank after a backslash belongs to the escape.
    span.start..span.end + usize::from(span.end < end && is_escaped(span.end))
}
