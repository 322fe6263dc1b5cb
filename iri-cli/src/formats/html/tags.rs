//! A page's tags and where their attributes stand, through `html5gum`.

use std::mem::swap;
use std::ops::Range;

use html5gum::{Emitter, Error, State, Token, Tokenizer};

use super::tree::{Place, Tree};
use crate::fault::{Fault, Outcome};
use crate::item::Unescaped;

/// More would make the search for an earlier one of the same name slow.
const MAX_ATTRIBUTES: usize = 1024;

#[derive(Default)]
pub(super) struct Tag {
    /// In lower case. The end of the page is an end tag without one.
    pub(super) name: Vec<u8>,
    pub(super) is_end: bool,
    /// An end tag has none.
    pub(super) attributes: Vec<Attribute>,
    pub(super) is_self_closing: bool,
    /// Its element is one of SVG or MathML.
    pub(super) is_foreign: bool,
    /// The name of the tag before it, if that was a start tag.
    pub(super) previous: Vec<u8>,
    /// What stands between that tag and this one.
    pub(super) before: Range<usize>,
    /// That is ordinary text, and no script, title or the like.
    pub(super) follows_text: bool,
    /// The comments and the like in that.
    pub(super) asides: Vec<Range<usize>>,
}

pub(super) struct Attribute {
    pub(super) name: Range<usize>,
    /// Without its quotes.
    pub(super) value: Range<usize>,
    pub(super) has_value: bool,
}

impl Tag {
    /// The name of its element.
    pub(super) fn element(&self) -> &[u8] {
        if self.name == b"image" && !self.is_foreign { b"img" } else { &self.name }
    }

    /// The stretches of text before it, between the comments.
    pub(super) fn texts_before(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = [self.before.start].into_iter().chain(self.asides.iter().map(|aside| aside.end));
        starts
            .zip(self.asides.iter().map(|aside| aside.start).chain([self.before.end]))
            .map(|(start, end)| start..end)
    }

    pub(super) fn attribute(&self, page: &[u8], name: &[u8]) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| page[attribute.name.clone()].eq_ignore_ascii_case(name))
    }
}

/// Gives each tag to `take`, for as long as that says to go on. The result is where the `href` of the page's base is.
///
/// Up to the first SVG, MathML, template or frameset, a tag's name alone says how the text after it is read. If one
/// comes, a tree builder must decide, and it needs the page from its start.
pub(super) fn for_each(
    page: &[u8],
    take: &mut dyn FnMut(&Tag) -> Outcome<bool>,
) -> Outcome<Option<Range<usize>>> {
    let mut base = None;
    if let End::NeedsTree(untaken) = Listener::run(page, take, &mut base, None, 0)? {
        base = None;
        Listener::run(page, take, &mut base, Some(Tree::new(page.len())), untaken)?;
    }
    Ok(base.map(|base| base.href))
}

enum End {
    Done,
    /// For the tag at this offset.
    NeedsTree(usize),
}

struct Base {
    href: Range<usize>,
    /// The first in the tree counts, and a table may have moved it to an earlier offset.
    offset: usize,
}

struct Listener<'a> {
    page: &'a [u8],
    take: &'a mut dyn FnMut(&Tag) -> Outcome<bool>,
    base: &'a mut Option<Base>,
    tree: Option<Tree>,
    /// The tags before this offset have been taken already.
    untaken: usize,
    tag: Tag,
    position: usize,
    tag_start: usize,
    is_in_tag: bool,
    end: Option<Outcome<End>>,
}

impl<'a> Listener<'a> {
    fn run(
        page: &'a [u8],
        take: &'a mut dyn FnMut(&Tag) -> Outcome<bool>,
        base: &'a mut Option<Base>,
        tree: Option<Tree>,
        untaken: usize,
    ) -> Outcome<End> {
        let tag = Tag { follows_text: true, ..Tag::default() };
        let listener = Self {
            page,
            take,
            base,
            tree,
            untaken,
            tag,
            position: 0,
            tag_start: 0,
            is_in_tag: false,
            end: None,
        };
        Tokenizer::new_with_emitter(page, listener).flatten().next().unwrap_or(Ok(End::Done))
    }

    fn init_tag(&mut self, is_end: bool) {
        self.tag.name.clear();
        self.tag.attributes.clear();
        (self.tag.is_end, self.tag.is_self_closing, self.is_in_tag) = (is_end, false, true);
    }

    /// The tokenizer's next state, and the place of the current tag's element.
    fn build(&mut self) -> (Option<State>, Option<Place>) {
        if let Some(tree) = &mut self.tree {
            let built = tree.tag(self.page, &self.tag, self.tag_start);
            if tree.is_too_deep() {
                self.end
                    .get_or_insert(Err(Fault::malformed("the elements are nested too deep", self.tag_start)));
            }
            return built;
        }
        let state = match &self.tag.name[..] {
            _ if self.tag.is_end => None,
            b"title" | b"textarea" => Some(State::RcData),
            b"script" => Some(State::ScriptData),
            b"style" | b"iframe" | b"xmp" | b"noembed" | b"noframes" => Some(State::RawText),
            b"plaintext" => Some(State::PlainText),
            name => {
                if matches!(name, b"svg" | b"math" | b"template" | b"frameset")
                    || (name == b"base" && self.base.is_some())
                {
                    self.end.get_or_insert(Ok(End::NeedsTree(self.tag_start)));
                }
                None
            }
        };
        (state, Some(Place::default()))
    }

    fn note_base(&mut self, place: Place) {
        let offset = place.moved_to.unwrap_or(self.tag_start);
        if let Some(href) = self.tag.attribute(self.page, b"href")
            && !(place.is_foreign || place.is_in_template)
            && self.base.as_ref().is_none_or(|first| offset < first.offset)
        {
            *self.base = Some(Base { href: href.value.clone(), offset });
        }
    }

    fn give_tag(&mut self) {
        self.tag.before.end = self.tag_start.max(self.tag.before.start);
        if self.end.is_none() && self.tag_start >= self.untaken {
            self.end = (self.take)(&self.tag).map(|goes_on| (!goes_on).then_some(End::Done)).transpose();
        }
        self.tag.asides.clear();
        self.is_in_tag = false;
    }

    fn end_aside(&mut self) {
        match self.tag.asides.try_reserve(1) {
            Ok(()) => self.tag.asides.push(self.tag_start..self.position),
            Err(_) => self.end = Some(Err(Fault::no_memory())),
        }
    }
}

impl Emitter for Listener<'_> {
    /// The one token ends the reading.
    type Token = Outcome<End>;

    #[inline]
    fn pop_token(&mut self) -> Option<Outcome<End>> {
        self.end.take()
    }

    #[inline]
    fn move_position(&mut self, offset: isize) {
        self.position = self.position.wrapping_add_signed(offset);
    }

    fn start_open_tag(&mut self) {
        self.tag_start = self.position.saturating_sub(1);
    }

    fn init_start_tag(&mut self) {
        self.init_tag(false);
    }

    fn init_end_tag(&mut self) {
        self.init_tag(true);
    }

    fn push_tag_name(&mut self, name: &[u8]) {
        self.tag.name.extend_from_slice(name);
    }

    fn set_self_closing(&mut self) {
        self.tag.is_self_closing = true;
    }

    /// The first byte of its name has been read.
    fn init_attribute(&mut self) {
        if self.tag.attributes.len() == MAX_ATTRIBUTES {
            self.end = Some(Err(Fault::malformed(
                format!("a tag has more than {MAX_ATTRIBUTES} attributes"),
                self.position,
            )));
            return;
        }
        let ends_name = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>' | b'=');
        let end =
            self.position + self.page[self.position..].iter().take_while(|byte| !ends_name(byte)).count();
        self.tag.attributes.push(Attribute {
            name: self.position - 1..end,
            value: end..end,
            has_value: false,
        });
    }

    fn init_attribute_value(&mut self) {
        let (start, rest) = (self.position, &self.page[self.position..]);
        let len = match self.page[start - 1] {
            quote @ (b'"' | b'\'') => memchr::memchr(quote, rest),
            _ => rest.iter().position(|&byte| byte.is_ascii_whitespace() || byte == b'>'),
        };
        if let Some(attribute) = self.tag.attributes.last_mut() {
            (attribute.value, attribute.has_value) = (start..start + len.unwrap_or(0), true);
        }
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        if self.tag.is_end {
            self.tag.attributes.clear();
        }
        let (state, place) = self.build();
        self.tag.is_foreign = place.is_some_and(|place| place.is_foreign);
        if let Some(place) = place.filter(|_| self.tag.name == b"base") {
            self.note_base(place);
        }
        self.give_tag();
        let is_code = !self.tag.is_end
            && !self.tag.is_self_closing
            && matches!(&self.tag.name[..], b"script" | b"style");
        (self.tag.before.start, self.tag.follows_text) = (self.position, state.is_none() && !is_code);
        swap(&mut self.tag.previous, &mut self.tag.name);
        if self.tag.is_end {
            self.tag.previous.clear();
        }
        state
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        self.tag.is_end && self.tag.name == self.tag.previous
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.tree.as_mut().is_some_and(Tree::is_in_foreign_element)
    }

    #[inline]
    fn emit_string(&mut self, text: &[u8]) {
        self.tree.iter_mut().for_each(|tree| tree.text(text));
    }

    fn emit_current_doctype(&mut self) {
        self.tree.iter_mut().for_each(|tree| tree.doctype(&self.page[self.tag_start..self.position]));
        self.end_aside();
    }

    fn emit_current_comment(&mut self) {
        self.end_aside();
    }

    fn emit_current_processing_instruction(&mut self) {
        self.end_aside();
    }

    /// A tag that is cut short is no text.
    fn emit_eof(&mut self) {
        if !self.is_in_tag {
            self.tag_start = self.page.len();
        }
        self.init_tag(true);
        self.give_tag();
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }

    fn emit_error(&mut self, _: Error) {}
    fn set_last_start_tag(&mut self, _: Option<&[u8]>) {}
    fn push_attribute_name(&mut self, _: &[u8]) {}
    fn push_attribute_value(&mut self, _: &[u8]) {}
    fn init_comment(&mut self) {}
    fn push_comment(&mut self, _: &[u8]) {}
    fn init_doctype(&mut self) {}
    fn set_force_quirks(&mut self) {}
    fn push_doctype_name(&mut self, _: &[u8]) {}
    fn set_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn set_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn init_processing_instruction(&mut self) {}
    fn push_processing_instruction_target(&mut self, _: &[u8]) {}
    fn push_processing_instruction_data(&mut self, _: &[u8]) {}
}

/// Decodes the `&` that `written` starts with and what may belong to it, and gives their length.
pub(super) fn unescape_reference(
    written: &[u8],
    is_in_attribute: bool,
    text: &mut Unescaped,
) -> Outcome<usize> {
    if written.starts_with(b"&amp;") {
        return text.replace("&amp;".len(), b"&").map(|()| "&amp;".len());
    }
    let name_end =
        1 + written[1..].iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'#').count();
    let piece = &written[..name_end + usize::from(matches!(written.get(name_end), Some(b';' | b'=')))];
    // The tokenizer has the table of names, and the rules for those without a semicolon.
    let page = if is_in_attribute { [b"<a b='", piece, b"'>"].concat() } else { piece.to_vec() };
    let decoded = match Tokenizer::new(&page).flatten().find(|token| !matches!(token, Token::Error(_))) {
        Some(Token::StartTag(tag)) => tag.attributes.into_values().next().map(|value| value.value.0),
        Some(Token::String(string)) => Some(string.value.0),
        _ => None,
    };
    match decoded {
        Some(decoded) if decoded != piece => text.replace(piece.len(), &decoded)?,
        _ => text.keep(piece)?,
    }
    Ok(piece.len())
}
