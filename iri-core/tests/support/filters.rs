//! What a filter must hold for any text. The fuzzer uses it too.

use std::net::IpAddr;

use iri_core::{
    Error, ErrorKind, Filter, HostClass, IriRef, Rule, SuffixList, SuffixOptions, from_web_href, split,
};

pub(crate) struct Filters {
    allowing: Filter,
    denying: Filter,
}

/// The host and the port by the standard's reading, and by the browsers'. They would look the first up as an `http` host.
fn readings(link: &str) -> [(String, Option<u16>); 2] {
    [link.into(), from_web_href(link).unwrap()].map(|text: String| {
        let parts = split(&text, Rule::Any).unwrap();
        let looked_up = from_web_href(&format!("http://{}/", parts.host.unwrap())).unwrap();
        (looked_up["http://".len()..].trim_end_matches(['/', '.']).into(), parts.effective_port().unwrap())
    })
}

impl Filters {
    pub(crate) fn new() -> Self {
        let (mut allowing, mut denying) = (Filter::new(), Filter::new());
        ["a.example:80", "https://*.é.example", "x://10.0.0.0/8:*"]
            .iter()
            .for_each(|pattern| allowing.allow(pattern).unwrap());
        ["@loopback", "10.0.0.0/8", ".a.example"].iter().for_each(|pattern| denying.deny(pattern).unwrap());
        Self { allowing, denying }
    }

    /// Tells whether each of the two filters passed it.
    pub(crate) fn hold_for(&self, link: &str) -> [bool; 2] {
        let passes = [&self.allowing, &self.denying].map(|filter| filter.check(link).is_ok());
        // Reading as a browser does only ever settles a doubt.
        for filter in [&self.allowing, &self.denying] {
            let is_verdict = |error: Error| matches!(error.kind(), ErrorKind::Denied | ErrorKind::NotAllowed);
            let (strict, lenient) = (filter.check(link), filter.check_as_browser(link));
            assert!(lenient.err().is_none_or(is_verdict), "{link}");
            assert!(strict == lenient || strict.is_err_and(|error| !is_verdict(error)), "{link}");
        }
        for (host, port) in passes.contains(&true).then(|| readings(link)).into_iter().flatten() {
            let address =
                host.trim_matches(['[', ']']).parse::<IpAddr>().ok().map(|address| address.to_canonical());
            let is_in_range = matches!(address, Some(IpAddr::V4(address)) if address.octets()[0] == 10);
            let is_allowed = is_in_range
                || (&*host, port) == ("a.example", Some(80))
                || (host.ends_with(".xn--9ca.example") && port == Some(443));
            let is_denied = is_in_range
                || address.is_some_and(|address| address.is_loopback() || address.is_unspecified())
                || [".localhost", ".a.example"].iter().any(|name| format!(".{host}").ends_with(name));
            assert!((is_allowed || !passes[0]) && !(is_denied && passes[1]), "{link}: {host} {port:?}");
        }
        if let Ok(iri) = IriRef::parse(link) {
            assert!(!passes[1] || iri.host_class().unwrap() != Some(HostClass::Loopback), "{link}");
            let (list, host) = (SuffixList::new(), iri.host().unwrap_or(""));
            assert_eq!(list.domain(host, SuffixOptions::new()), iri.domain());
            assert!(
                !passes[1] || (iri.is_same_site(&iri).unwrap() && list.is_cookie_domain(host, host).unwrap()),
                "{link}"
            );
        }
        passes
    }
}
