//! `libiri.so` and uriparser, called as a C program calls them.

use std::ffi::{c_char, c_int, c_void};
use std::path::Path;
use std::ptr::{null, null_mut};

use libloading::Library;

use crate::Failure;

const RULE_IRI_REFERENCE: u32 = 1;

type Out = *mut c_void;

/// An `iri_ref *`. It is never freed.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Handle(Out);

#[derive(Clone, Copy)]
pub struct Libraries {
    new: unsafe extern "C" fn() -> Handle,
    split: unsafe extern "C" fn(Out, *const u8, usize, u32, Out) -> i32,
    parse: unsafe extern "C" fn(Handle, *const u8, usize, u32, Out) -> i32,
    to_uri: unsafe extern "C" fn(Handle, Handle, u32, *const c_char, Out) -> i32,
    to_iri: unsafe extern "C" fn(Handle, Handle, u32, Out) -> i32,
    normalize: unsafe extern "C" fn(Handle, Handle, u32, Out) -> i32,
    resolve: unsafe extern "C" fn(Handle, Handle, Handle, Out) -> i32,
    uri_parse: unsafe extern "C" fn(Out, *const u8, *const u8, Out) -> c_int,
    uri_free: unsafe extern "C" fn(Out),
}

impl Libraries {
    pub fn load(package: &Path) -> Result<Self, Failure> {
        // SAFETY: neither library runs code when it is loaded, both stay loaded, and each type is the header's.
        unsafe {
            let iri = Box::leak(Box::new(Library::new(package.join("libiri.so"))?));
            let uriparser = Box::leak(Box::new(Library::new("liburiparser.so.1")?));
            Ok(Self {
                new: *iri.get(b"iri_new")?,
                split: *iri.get(b"iri_split")?,
                parse: *iri.get(b"iri_parse")?,
                to_uri: *iri.get(b"iri_to_uri")?,
                to_iri: *iri.get(b"iri_to_iri")?,
                normalize: *iri.get(b"iri_normalize")?,
                resolve: *iri.get(b"iri_resolve")?,
                uri_parse: *uriparser.get(b"uriParseSingleUriExA")?,
                uri_free: *uriparser.get(b"uriFreeUriMembersA")?,
            })
        }
    }

    pub fn handle(&self) -> Handle {
        // SAFETY: it takes no argument.
        unsafe { (self.new)() }
    }

    pub fn split(&self, parts: &mut [usize; 14], text: &str) {
        // SAFETY: `iri_parts` is fourteen words, and the text is a slice.
        let status = unsafe {
            (self.split)(parts.as_mut_ptr().cast(), text.as_ptr(), text.len(), RULE_IRI_REFERENCE, null_mut())
        };
        assert_eq!(status, 0);
    }

    pub fn parse(&self, out: Handle, text: &str) -> Handle {
        // SAFETY: the handle is live, and the text is a slice.
        let status = unsafe { (self.parse)(out, text.as_ptr(), text.len(), RULE_IRI_REFERENCE, null_mut()) };
        assert_eq!(status, 0);
        out
    }

    pub fn write_uri(&self, out: Handle, iri: Handle) {
        // SAFETY: the handles are live.
        let status = unsafe { (self.to_uri)(out, iri, 0, null(), null_mut()) };
        assert_eq!(status, 0);
    }

    pub fn write_iri(&self, out: Handle, uri: Handle) {
        // SAFETY: the handles are live.
        let status = unsafe { (self.to_iri)(out, uri, 0, null_mut()) };
        assert_eq!(status, 0);
    }

    pub fn normalize(&self, out: Handle, iri: Handle) {
        // SAFETY: the handles are live.
        let status = unsafe { (self.normalize)(out, iri, 0, null_mut()) };
        assert_eq!(status, 0);
    }

    pub fn resolve(&self, out: Handle, base: Handle, reference: Handle) {
        // SAFETY: the handles are live.
        let status = unsafe { (self.resolve)(out, base, reference, null_mut()) };
        assert_eq!(status, 0);
    }

    pub fn uriparser(&self, uri: &mut [usize; 32], text: &str) {
        let (uri, text) = (uri.as_mut_ptr().cast(), text.as_bytes().as_ptr_range());
        // SAFETY: `UriUriA` is twenty words, the text is a slice, and only a parsed URI is freed.
        unsafe {
            if (self.uri_parse)(uri, text.start, text.end, null_mut()) == 0 {
                (self.uri_free)(uri);
            }
        }
    }
}
