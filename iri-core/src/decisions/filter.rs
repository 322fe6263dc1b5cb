//! Allowing and denying links.

use alloc::borrow::Cow;
use alloc::string::String;
use core::net::IpAddr;

use super::class::{HostClass, embedded};
use super::host::{Host, or_none, without_root};
use super::pattern::{Hosts, MAX_NAME_LEN, Pattern, Port, comparable, doubt_in, escaped_dot_segment, masked};
use super::pattern_tree::{Lists, Node, PatternTree, Scope, Services, Step};
use super::tree::ROOT;
use crate::base::buffer::{PutText, Refill};
use crate::base::error::{Cause, Error, ErrorKind, Result};
use crate::base::part::Part;
use crate::base::{offset_in, schemes};
use crate::ops::plain::has_plain_host;
use crate::ops::web::{FromWebOptions, from_web_href_with};
use crate::scan;
use crate::syntax::parts::Parts;
use crate::syntax::rule::Rule;
use crate::syntax::split;
use crate::tables::idna2003::{self, Reading};

/// Patterns to allow and to deny. A link passes if it matches no denied pattern and, where there is an allow list, an
/// allowed one. Whatever is in doubt is refused.
///
/// A pattern is `[scheme://]host[:port][/path]`. Its host is a name, `*.name` for what is below that, `.name` for
/// both, `*`, an IP address, a range such as `10.0.0.0/8`, or one of `@loopback`, `@private`, `@link-local`, `@reserved` and
/// `@internal`. A filter works on text, and so knows nothing of DNS or of redirects: see [`HostClass::of_address`].
///
/// ```
/// use iri_core::{ErrorKind, Filter};
///
/// let mut filter = Filter::new();
/// filter.allow("https://.example.org/docs")?;
/// filter.deny("old.example.org")?;
/// assert!(filter.check("https://www.example.org/docs/a").is_ok());
/// assert_eq!(filter.check("https://example.org/docs/../admin").unwrap_err().kind(), ErrorKind::NotAllowed);
/// # Ok::<(), iri_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Filter {
    tree: PatternTree,
    /// The lists that exist, even if they are empty.
    lists: Lists,
    /// A pattern was refused, so the filter is not what its maker meant.
    is_spoilt: bool,
    has_any: bool,
    prefix_lens: PrefixLens,
    /// The length of the shortest name. It spares nearly every link the look-up of its top-level domain.
    shortest_name: Option<usize>,
}

/// For IPv4 and IPv6, the set of prefix lengths that some range has.
#[derive(Clone, Debug, Default)]
struct PrefixLens([[u64; 3]; 2]);

impl PrefixLens {
    fn insert(&mut self, address: IpAddr, len: u32) {
        self.0[usize::from(address.is_ipv6())][len as usize / 64] |= 1 << (len % 64);
    }

    /// Those for the address's version of IP.
    fn of(&self, address: IpAddr) -> impl Iterator<Item = u32> {
        let words = self.0[usize::from(address.is_ipv6())];
        let longest = if address.is_ipv6() { 128 } else { 32 };
        (0..=longest).filter(move |&len| words[len as usize / 64] >> (len % 64) & 1 == 1)
    }
}

impl Filter {
    /// A filter without lists, which refuses every link until it has one.
    pub const fn new() -> Self {
        Self {
            tree: PatternTree::new(),
            lists: Lists::empty(),
            is_spoilt: false,
            has_any: false,
            prefix_lens: PrefixLens([[0; 3]; 2]),
            shortest_name: None,
        }
    }

    /// Adds a pattern to the allow list. Without a scheme it is for http, https, ws, wss and ftp only.
    /// After an error the filter refuses every link.
    pub fn allow(&mut self, pattern: &str) -> Result {
        self.add(pattern, Lists::ALLOW)
    }

    /// Adds a pattern to the deny list. After an error the filter refuses every link.
    pub fn deny(&mut self, pattern: &str) -> Result {
        self.add(pattern, Lists::DENY)
    }

    /// Not for users: adds a pattern for the command, which may go on after a bad one.
    #[doc(hidden)]
    pub fn add_unless_bad(&mut self, pattern: &str, is_allowed: bool, has_subdomains: bool) -> Result {
        let mut pattern = Pattern::parse(pattern)?;
        let list = if is_allowed { Lists::ALLOW } else { Lists::DENY };
        if let Hosts::Name { below, .. } = &mut pattern.hosts {
            *below |= has_subdomains;
        }
        self.lists |= list;
        self.insert(&pattern, list).inspect_err(|_| self.is_spoilt = true)
    }

    /// Gives the filter an allow list, even if no pattern follows. An empty one allows nothing.
    pub fn start_allow_list(&mut self) {
        self.lists |= Lists::ALLOW;
    }

    /// Likewise a deny list. An empty one denies only what is in doubt.
    pub fn start_deny_list(&mut self) {
        self.lists |= Lists::DENY;
    }

    /// Whether the link passes. An error is a refusal, and says why: [`Denied`](ErrorKind::Denied),
    /// [`NotAllowed`](ErrorKind::NotAllowed), [`Doubtful`](ErrorKind::Doubtful), or why the text is no IRI.
    ///
    /// ```
    /// use iri_core::{ErrorKind, Filter};
    ///
    /// let mut filter = Filter::new();
    /// filter.deny("@internal")?;
    /// assert!(filter.check("https://example.org/").is_ok());
    /// assert_eq!(filter.check("http://10.0.0.1/").unwrap_err().kind(), ErrorKind::Denied);
    /// # Ok::<(), iri_core::Error>(())
    /// ```
    pub fn check(&self, link: &str) -> Result {
        if self.lists.is_empty() || self.is_spoilt {
            return Err(Error::new(ErrorKind::InvalidArgument, 0..0).because(Cause::NoList));
        }
        let parts = split(link, Rule::Iri)?;
        let written =
            parts.host.filter(|host| !host.is_empty()).ok_or_else(|| doubt(link, link, Cause::NoHost))?;
        let is_plain = has_plain_host(link);
        // Node's `url.parse` ends the host there, and others do not decode it.
        if !is_plain && written.contains('%') {
            return Err(doubt(link, written, Cause::EscapeInHost).with_part(Part::Host));
        }
        let host = match is_plain {
            true => Host::Name(written.into()),
            false => Host::undisputed(written).map_err(|error| error.shifted(offset_in(link, written)))?,
        };
        let port_start = offset_in(link, written) + written.len() + ":".len();
        if parts.port_number().map_err(|error| error.shifted(port_start))? == Some(0) {
            return Err(doubt(link, parts.port.unwrap_or(link), Cause::PortZero).with_part(Part::Port));
        }
        self.check_at(&host, link, &parts)?;
        if is_plain || written.is_ascii() || self.passes_by_idna2003(written, link, &parts)? {
            Ok(())
        } else {
            Err(doubt(link, written, Cause::OlderIdna).with_part(Part::Host))
        }
    }

    /// Not for users, since it is no guard: [`check`](Self::check) for the command's `--on-doubt pass`. An invalid or doubtful
    /// link is judged as a browser reads it, and passes if it then has no host.
    #[doc(hidden)]
    pub fn check_as_browser(&self, link: &str) -> Result {
        use ErrorKind::{Denied, InvalidArgument, NoMemory, NotAllowed};
        match self.check(link) {
            Err(error) if !matches!(error.kind(), Denied | NotAllowed | InvalidArgument | NoMemory) => {}
            verdict => return verdict,
        }
        // Of the relative links, only such as `//host/a` have a host of their own. They take the page's scheme.
        let start =
            link.trim_start_matches(|c| c <= ' ').bytes().filter(|byte| !b"\t\n\r".contains(byte)).take(2);
        let options = match start.filter(|byte| matches!(byte, b'/' | b'\\')).count() {
            2 => FromWebOptions::new().base("https://page.invalid/"),
            _ => FromWebOptions::new(),
        };
        let href = or_none(from_web_href_with(link, options))?;
        let parts = split(href.as_deref().unwrap_or(""), Rule::Any)?;
        let Some(written) = parts.host.filter(|host| !host.is_empty()) else { return Ok(()) };
        let host =
            or_none(Host::undisputed(written))?.map_or_else(|| lower_case(written).map(Host::Name), Ok)?;
        self.search(&host, link, &parts, false)
    }

    /// Whether a link that passes would also pass as older programs read its host.
    fn passes_by_idna2003(&self, written: &str, link: &str, parts: &Parts<'_>) -> Result<bool> {
        match idna2003::reading(written)? {
            Reading::Same => Ok(true),
            Reading::Mapped(name) => {
                let verdict = Host::undisputed(&name).and_then(|host| self.check_at(&host, link, parts));
                Ok(or_none(verdict)?.is_some())
            }
            Reading::Unknown => Ok(false),
        }
    }

    /// Whether the link passes, where `host` is a reading of its host.
    #[inline]
    fn check_at(&self, host: &Host<'_>, link: &str, parts: &Parts<'_>) -> Result {
        // A browser drops the host of `file://localhost`, and takes no port or userinfo there.
        if schemes::is_named(parts.scheme, "file")
            && (parts.port.or(parts.userinfo).is_some()
                || matches!(host, Host::Name(name) if without_root(name) == "localhost"))
        {
            return Err(doubt(link, parts.host.unwrap_or(link), Cause::DoubtfulHost));
        }
        self.search(host, link, parts, true)
    }

    #[inline(never)]
    fn search(&self, host: &Host<'_>, link: &str, parts: &Parts<'_>, has_doubts: bool) -> Result {
        let mut search =
            Search { tree: &self.tree, link, parts, has_doubts, path: None, found: Lists::empty() };
        if self.has_any {
            search.visit(Step::AnyHost, Scope::Itself, Lists::all())?;
        }
        match host {
            Host::Name(name) => search.visit_name(without_root(name), self.shortest_name),
            Host::Address(address) => search.visit_address(address.to_canonical(), &self.prefix_lens),
        }?;
        if search.found.contains(Lists::DENY) {
            Err(Error::new(ErrorKind::Denied, 0..link.len()))
        } else if self.lists.contains(Lists::ALLOW) && !search.found.contains(Lists::ALLOW) {
            Err(Error::new(ErrorKind::NotAllowed, 0..link.len()))
        } else {
            Ok(())
        }
    }

    fn add(&mut self, pattern: &str, list: Lists) -> Result {
        self.lists |= list;
        Pattern::parse(pattern)
            .and_then(|pattern| self.insert(&pattern, list))
            .inspect_err(|_| self.is_spoilt = true)
    }

    fn insert(&mut self, pattern: &Pattern<'_>, list: Lists) -> Result {
        let (scheme, path) = (lower_case(pattern.scheme.unwrap_or(""))?, comparable(pattern.path)?);
        // A default port that we do not know may be any.
        let port =
            if pattern.port == Port::Unknown && list == Lists::DENY { Port::Any } else { pattern.port };
        let mut services = Services::named_by(pattern.scheme.is_some(), port != Port::Any);
        services.set(Services::WITH_DENIED_PORT, services == Services::BY_PORT && list == Lists::DENY);
        services.set(Services::WITH_PATH, path.len() > 1);
        let segments = path.strip_suffix(b"/").unwrap_or(&path);
        let is_after_slash = !segments.is_empty() && path.ends_with(b"/");
        let is_whole = services == Services::ANY;
        let services = if is_whole { Services::whole_in(list) } else { services };

        let mut insert_at = |host: Step<'_>, scope: Scope| {
            let mut parent = self.tree.mark(ROOT, host, |marks| marks.add_services(scope, services))?;
            if is_whole {
                return Ok(());
            }
            let mut step = Step::Service(scope, &scheme, port);
            for segment in segments.split(|&byte| byte == b'/').skip(1) {
                (parent, step) = (self.tree.mark(parent, step, |_| ())?, Step::Segment(segment));
            }
            self.tree
                .mark(parent, step, |marks| match is_after_slash {
                    true => marks.covered_after_slash_by |= list,
                    false => marks.covered_by |= list,
                })
                .map(drop)
        };
        match pattern.hosts {
            Hosts::Any => {
                self.has_any = true;
                insert_at(Step::AnyHost, Scope::Itself)
            }
            Hosts::Classes(classes) => {
                classes.iter().try_for_each(|&class| insert_at(Step::Class(class), Scope::Itself))
            }
            Hosts::Range(address, len) => {
                self.prefix_lens.insert(address, len);
                insert_at(Step::Range(address, len), Scope::Itself)
            }
            Hosts::Name { ref name, itself, below } => {
                let name = without_root(name).as_bytes();
                self.shortest_name = Some(name.len().min(self.shortest_name.unwrap_or(usize::MAX)));
                let scopes = [itself.then_some(Scope::Itself), below.then_some(Scope::Below)];
                scopes.into_iter().flatten().try_for_each(|scope| insert_at(Step::Name(name), scope))
            }
        }
    }
}

/// A look-up of one link.
struct Search<'a> {
    tree: &'a PatternTree,
    link: &'a str,
    parts: &'a Parts<'a>,
    /// A path or a port that programs read in different ways is refused. `parts` are then slices of `link`.
    has_doubts: bool,
    /// As it is compared, once a pattern with a path has fitted the host.
    path: Option<Cow<'a, [u8]>>,
    /// The lists that have a match.
    found: Lists,
}

impl Search<'_> {
    #[inline]
    fn visit_name(&mut self, name: &str, shortest: Option<usize>) -> Result {
        let end = &name.as_bytes()[name.len().saturating_sub(MAX_NAME_LEN + 1)..];
        self.visit(Step::Name(end), Scope::Itself, Lists::all())?;
        for dot in scan::positions_of(b'.', &end[..end.len().saturating_sub(shortest.unwrap_or(usize::MAX))])
        {
            self.visit(Step::Name(&end[dot + 1..]), Scope::Below, Lists::all())?;
        }
        if HostClass::of_name(name) == HostClass::Loopback {
            self.visit(Step::Class(HostClass::Loopback), Scope::Itself, Lists::all())?;
        }
        Ok(())
    }

    fn visit_address(&mut self, address: IpAddr, prefix_lens: &PrefixLens) -> Result {
        // An embedded address is another machine's, but may be reached through that. So it is denied, and never allowed.
        let inner =
            if let IpAddr::V6(address) = address { embedded(address).map(IpAddr::from) } else { None };
        let by_class = if inner.is_some() { Lists::DENY } else { Lists::all() };
        self.visit(Step::Class(HostClass::of_address(address)), Scope::Itself, by_class)?;
        if address.is_unspecified() {
            self.visit(Step::Class(HostClass::Loopback), Scope::Itself, Lists::DENY)?;
        }
        for (address, lists) in
            [(address, Lists::all())].into_iter().chain(inner.map(|inner| (inner, Lists::DENY)))
        {
            for len in prefix_lens.of(address) {
                self.visit(Step::Range(masked(address, len), len), Scope::Itself, lists)?;
            }
        }
        Ok(())
    }

    /// Looks for matches of `lists` among the patterns of a host.
    #[inline(always)]
    fn visit(&mut self, host: Step<'_>, scope: Scope, lists: Lists) -> Result {
        match self.tree.child(ROOT, host) {
            Some(host) if !host.marks.services(scope).is_empty() => self.visit_services(host, scope, lists),
            _ => Ok(()),
        }
    }

    fn visit_services(&mut self, host: Node, scope: Scope, lists: Lists) -> Result {
        let services = host.marks.services(scope);
        if services.contains(Services::WITH_PATH) && self.path.is_none() {
            let path = self.parts.path;
            if let Some(at) = doubt_in(path).filter(|_| self.has_doubts) {
                return Err(doubt(self.link, &path[at..=at], Cause::DoubtfulPath).with_part(Part::Path));
            }
            if let Some(segment) = escaped_dot_segment(path).filter(|_| self.has_doubts) {
                return Err(doubt(self.link, segment, Cause::EscapedDots).with_part(Part::Path));
            }
            self.path = Some(comparable(self.parts.path)?);
        }
        if self.has_doubts
            && services.contains(Services::WITH_DENIED_PORT)
            && self.parts.effective_port()?.is_none()
        {
            return Err(doubt(self.link, self.link, Cause::UnknownPort));
        }
        let without_scheme = if schemes::is_dns(self.parts.scheme) { Lists::all() } else { Lists::DENY };
        for list in
            (lists & without_scheme).iter().filter(|&list| services.contains(Services::whole_in(list)))
        {
            self.found |= list;
        }
        for (has_scheme, has_port) in [(false, false), (true, false), (false, true), (true, true)] {
            if !services.contains(Services::named_by(has_scheme, has_port)) {
                continue;
            }
            let scheme = lower_case(self.parts.scheme.filter(|_| has_scheme).unwrap_or(""))?;
            let port = if has_port { Port::exactly(self.parts.effective_port()?) } else { Port::Any };
            if let Some(service) = self.tree.child(host.id, Step::Service(scope, &scheme, port)) {
                self.found |=
                    self.covering(service) & if has_scheme { lists } else { lists & without_scheme };
            }
        }
        Ok(())
    }

    /// The lists whose patterns from `node` on cover the path.
    fn covering(&self, mut node: Node) -> Lists {
        let mut lists = node.marks.covered_by;
        for segment in self.path.as_deref().unwrap_or_default().split(|&byte| byte == b'/').skip(1) {
            lists |= node.marks.covered_after_slash_by;
            let Some(child) = self.tree.child(node.id, Step::Segment(segment)) else { break };
            node = child;
            lists |= node.marks.covered_by;
        }
        lists
    }
}

/// The refusal of `link` for a slice of it.
fn doubt(link: &str, piece: &str, cause: Cause) -> Error {
    Error::new(ErrorKind::Doubtful, 0..piece.len()).shifted(offset_in(link, piece)).because(cause)
}

fn lower_case(text: &str) -> Result<Cow<'_, str>> {
    if !text.bytes().any(|byte| byte.is_ascii_uppercase()) {
        return Ok(text.into());
    }
    let mut lower = String::filled(|out| out.put(text))?;
    lower.make_ascii_lowercase();
    Ok(lower.into())
}
