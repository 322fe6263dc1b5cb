//! `html5ever`'s tree builder, which says how the text after a tag is read, and where its element goes. No tree is kept.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{self, TagKind, Token, TokenSink, TokenSinkResult};
use html5ever::tree_builder::{ElementFlags, NodeOrText, QuirksMode, TreeBuilder, TreeBuilderOpts, TreeSink};
use html5ever::{Attribute, ExpandedName, QualName, local_name, ns};
use html5gum::State;

use super::tags::Tag;

/// The builder may search all open elements at each tag. It gets so many steps, and this many more for each byte of
/// the page. That keeps the time linear, and lets a page nest some thousands deep.
const FREE_STEPS: u64 = 1 << 26;
const STEPS_PER_BYTE: u64 = 64;

/// This keeps the memory bounded.
const MAX_DEPTH: u32 = 1 << 16;

/// The attributes that the builder looks at.
const ATTRIBUTES: [(&[u8], &str); 5] = [
    (b"input", "type"),
    (b"annotation-xml", "encoding"),
    (b"font", "color"),
    (b"font", "face"),
    (b"font", "size"),
];

pub(super) struct Tree {
    builder: TreeBuilder<Rc<Node>, Sink>,
    /// It stands for the text since the last tag, of which only the kind matters.
    text: &'static str,
    max_steps: u64,
}

/// Where an element is.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) is_foreign: bool,
    pub(super) is_in_template: bool,
    /// The offset of the table that it was moved in front of, by itself or with what is around it.
    pub(super) moved_to: Option<usize>,
    depth: u32,
}

impl Tree {
    /// Scripting is off, as it is for a crawler.
    pub(super) fn new(page_len: usize) -> Self {
        let options = TreeBuilderOpts { scripting_enabled: false, ..Default::default() };
        Self {
            builder: TreeBuilder::new(Sink::default(), options),
            text: "",
            max_steps: FREE_STEPS + STEPS_PER_BYTE * page_len as u64,
        }
    }

    pub(super) fn is_too_deep(&self) -> bool {
        self.builder.sink.steps.get() > self.max_steps
    }

    pub(super) fn text(&mut self, text: &[u8]) {
        self.text = match (self.text, text) {
            ("x", _) | (_, []) => return,
            (_, [0]) => return drop(self.take(Token::NullCharacterToken)),
            ("", b"\n") => "\n",
            _ if text.iter().all(u8::is_ascii_whitespace) => " ",
            _ => "x",
        };
    }

    /// It says whether a table closes a paragraph.
    pub(super) fn doctype(&mut self, written: &[u8]) {
        let text = |bytes: html5gum::HtmlString| StrTendril::from(&*String::from_utf8_lossy(&bytes));
        for token in html5gum::Tokenizer::new(written).flatten() {
            if let html5gum::Token::Doctype(value) = token {
                _ = self.take(Token::DoctypeToken(tokenizer::Doctype {
                    name: Some(text(value.name)),
                    public_id: value.public_identifier.map(text),
                    system_id: value.system_identifier.map(text),
                    force_quirks: value.force_quirks,
                }));
            }
        }
    }

    /// Takes the tag at `start`. Gives the tokenizer's next state, and the place of the tag's element if it makes one.
    pub(super) fn tag(&mut self, page: &[u8], tag: &Tag, start: usize) -> (Option<State>, Option<Place>) {
        let attribute = |&(element, name): &(&[u8], &str)| {
            let value =
                &page[(element == tag.name).then(|| tag.attribute(page, name.as_bytes()))??.value.clone()];
            // The builder opens each distinct `font` again in each paragraph, so only their attributes' names are given.
            let value = String::from_utf8_lossy(if element == b"font" { b"" } else { value });
            Some(Attribute { name: QualName::new(None, ns!(), name.into()), value: (*value).into() })
        };
        let token = Token::TagToken(tokenizer::Tag {
            kind: if tag.is_end { TagKind::EndTag } else { TagKind::StartTag },
            name: String::from_utf8_lossy(&tag.name).into(),
            self_closing: tag.is_self_closing,
            attrs: ATTRIBUTES.iter().filter_map(attribute).collect(),
            had_duplicate_attributes: false,
        });
        self.flush();
        self.builder.sink.offset.set(start);
        self.builder.sink.newest.take();
        let state = match self.take(token) {
            TokenSinkResult::RawData(RawKind::Rcdata) => Some(State::RcData),
            TokenSinkResult::RawData(RawKind::Rawtext) => Some(State::RawText),
            TokenSinkResult::RawData(_) => Some(State::ScriptData),
            TokenSinkResult::Plaintext => Some(State::PlainText),
            _ => None,
        };
        (
            state,
            self.builder
                .sink
                .newest
                .take()
                .map(|node| Place { is_foreign: node.name.ns != ns!(html), ..node.place.get() }),
        )
    }

    /// There `<![CDATA[` starts text, and no comment.
    pub(super) fn is_in_foreign_element(&mut self) -> bool {
        self.flush();
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }

    fn flush(&mut self) {
        if !self.text.is_empty() {
            _ = self.builder.process_token(Token::CharacterTokens(std::mem::take(&mut self.text).into()), 1);
        }
    }

    fn take(&mut self, token: Token) -> TokenSinkResult<Rc<Node>> {
        self.flush();
        self.builder.process_token(token, 1)
    }
}

struct Node {
    name: QualName,
    offset: usize,
    place: Cell<Place>,
    holds_html: bool,
}

impl Node {
    /// The document, a comment, or the contents of a template.
    fn nameless(place: Place) -> Rc<Self> {
        Rc::new(Self {
            name: QualName::new(None, ns!(), local_name!("")),
            offset: 0,
            place: place.into(),
            holds_html: false,
        })
    }
}

#[derive(Default)]
struct Sink {
    /// That of the current tag.
    offset: Cell<usize>,
    newest: RefCell<Option<Rc<Node>>>,
    steps: Cell<u64>,
}

impl Sink {
    #[inline]
    fn step(&self) {
        self.steps.set(self.steps.get() + 1);
    }

    fn put(&self, child: &NodeOrText<Rc<Node>>, around: Place) {
        let NodeOrText::AppendNode(child) = child else { return };
        child.place.set(Place { depth: around.depth + 1, ..around });
        if around.depth == MAX_DEPTH {
            self.steps.set(u64::MAX / 2);
        }
    }
}

impl TreeSink for Sink {
    type Handle = Rc<Node>;
    type Output = ();
    type ElemName<'a> = ExpandedName<'a>;

    #[inline]
    fn elem_name<'a>(&'a self, node: &'a Rc<Node>) -> ExpandedName<'a> {
        self.step();
        node.name.expanded()
    }

    #[inline]
    fn same_node(&self, a: &Rc<Node>, b: &Rc<Node>) -> bool {
        self.step();
        Rc::ptr_eq(a, b)
    }

    fn create_element(&self, name: QualName, _: Vec<Attribute>, flags: ElementFlags) -> Rc<Node> {
        let holds_html = flags.mathml_annotation_xml_integration_point;
        let node = Rc::new(Node { name, offset: self.offset.get(), place: Cell::default(), holds_html });
        self.newest.replace(Some(node.clone()));
        node
    }

    fn append(&self, parent: &Rc<Node>, child: NodeOrText<Rc<Node>>) {
        self.put(&child, parent.place.get());
    }

    fn append_before_sibling(&self, table: &Rc<Node>, child: NodeOrText<Rc<Node>>) {
        let place = table.place.get();
        self.put(&child, Place { moved_to: place.moved_to.or(Some(table.offset)), ..place });
    }

    fn append_based_on_parent_node(&self, table: &Rc<Node>, _: &Rc<Node>, child: NodeOrText<Rc<Node>>) {
        self.append_before_sibling(table, child);
    }

    fn get_template_contents(&self, template: &Rc<Node>) -> Rc<Node> {
        Node::nameless(Place { is_in_template: true, ..template.place.get() })
    }

    fn is_mathml_annotation_xml_integration_point(&self, node: &Rc<Node>) -> bool {
        node.holds_html
    }

    fn get_document(&self) -> Rc<Node> {
        Node::nameless(Place::default())
    }

    fn create_comment(&self, _: StrTendril) -> Rc<Node> {
        Node::nameless(Place::default())
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> Rc<Node> {
        Node::nameless(Place::default())
    }

    fn finish(self) {}
    fn parse_error(&self, _: Cow<'static, str>) {}
    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}
    fn set_quirks_mode(&self, _: QuirksMode) {}
    fn add_attrs_if_missing(&self, _: &Rc<Node>, _: Vec<Attribute>) {}
    fn remove_from_parent(&self, _: &Rc<Node>) {}
    fn reparent_children(&self, _: &Rc<Node>, _: &Rc<Node>) {}
}
