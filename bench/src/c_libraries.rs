//! `libiri.so`, uriparser, libpsl and libidn2, called as a C program calls them.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::path::Path;
use std::process::Command;
use std::ptr::{null, null_mut};

use libloading::Library;

use crate::Failure;

const RULE_IRI_REFERENCE: u32 = 1;
const IDNA2008: u32 = 1 << 4;
const IDN2_NONTRANSITIONAL: c_int = 8;

type Out = *mut c_void;

/// An `iri_ref *` or an `iri_buf *`. It is never freed.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Handle(Out);

#[derive(Clone, Copy)]
pub struct Libraries {
    new: unsafe extern "C" fn() -> Handle,
    validate: unsafe extern "C" fn(*const u8, usize, u32, Out) -> i32,
    split: unsafe extern "C" fn(Out, *const u8, usize, u32, Out) -> i32,
    parse: unsafe extern "C" fn(Handle, *const u8, usize, u32, Out) -> i32,
    to_uri: unsafe extern "C" fn(Handle, Handle, u32, *const c_char, Out) -> i32,
    to_iri: unsafe extern "C" fn(Handle, Handle, u32, Out) -> i32,
    normalize: unsafe extern "C" fn(Handle, Handle, u32, Out) -> i32,
    resolve: unsafe extern "C" fn(Handle, Handle, Handle, Out) -> i32,
    resolve_text: unsafe extern "C" fn(
        *mut u8,
        usize,
        *mut usize,
        *const u8,
        usize,
        *const u8,
        usize,
        u32,
        u32,
        Out,
    ) -> i32,
    to_uri_text: unsafe extern "C" fn(*mut u8, usize, *mut usize, *const u8, usize, u32, u32, Out) -> i32,
    buf_new: unsafe extern "C" fn() -> Handle,
    to_ascii: unsafe extern "C" fn(Handle, *const u8, usize, u32, Out) -> i32,
    to_registrable: unsafe extern "C" fn(Handle, *const u8, usize, u32, Out) -> i32,
    psl: Out,
    psl_registrable: unsafe extern "C" fn(Out, *const c_char) -> *const c_char,
    idn2_to_ascii: unsafe extern "C" fn(*const c_char, *mut Out, c_int) -> c_int,
    idn2_free: unsafe extern "C" fn(Out),
    uri_parse: unsafe extern "C" fn(Out, *const u8, *const u8, Out) -> c_int,
    uri_free: unsafe extern "C" fn(Out),
}

impl Libraries {
    pub fn load(package: &Path) -> Result<Self, Failure> {
        // SAFETY: the libraries are safe to load, they stay loaded, and each type is the header's.
        unsafe {
            let iri = Box::leak(Box::new(Library::new(package.join("libiri.so"))?));
            let uriparser = Box::leak(Box::new(Library::new("liburiparser.so.1")?));
            let psl = Box::leak(Box::new(Library::new("libpsl.so.5")?));
            let idn2 = Box::leak(Box::new(Library::new("libidn2.so.0")?));
            Ok(Self {
                new: *iri.get(b"iri_new")?,
                validate: *iri.get(b"iri_validate")?,
                split: *iri.get(b"iri_split")?,
                parse: *iri.get(b"iri_parse")?,
                to_uri: *iri.get(b"iri_to_uri")?,
                to_iri: *iri.get(b"iri_to_iri")?,
                normalize: *iri.get(b"iri_normalize")?,
                resolve: *iri.get(b"iri_resolve")?,
                resolve_text: *iri.get(b"iri_resolve_text")?,
                to_uri_text: *iri.get(b"iri_to_uri_text")?,
                buf_new: *iri.get(b"iri_buf_new")?,
                to_ascii: *iri.get(b"iri_domain_to_ascii")?,
                to_registrable: *iri.get(b"iri_domain_to_registrable")?,
                psl: psl.get::<unsafe extern "C" fn() -> Out>(b"psl_builtin")?(),
                psl_registrable: *psl.get(b"psl_registrable_domain")?,
                idn2_to_ascii: *idn2.get(b"idn2_to_ascii_8z")?,
                idn2_free: *idn2.get(b"idn2_free")?,
                uri_parse: *uriparser.get(b"uriParseSingleUriExA")?,
                uri_free: *uriparser.get(b"uriFreeUriMembersA")?,
            })
        }
    }

    /// The same, with the calls without handles taken from the small archive, which is made a shared library for that.
    pub fn with_small_archive(self, package: &Path) -> Result<Self, Failure> {
        let shared = package.join("small-for-bench.so");
        let mut cc = Command::new("cc");
        cc.args(["-shared", "-Wl,--whole-archive"])
            .arg(package.join("libiri-small.a"))
            .args(["-Wl,--no-whole-archive", "-o"]);
        if !cc.arg(&shared).status()?.success() {
            return Err("the small archive could not be linked".into());
        }
        // SAFETY: as in `load`.
        unsafe {
            let small = Box::leak(Box::new(Library::new(shared)?));
            Ok(Self {
                split: *small.get(b"iri_split")?,
                resolve_text: *small.get(b"iri_resolve_text")?,
                ..self
            })
        }
    }

    pub fn handle(&self) -> Handle {
        // SAFETY: it takes no argument.
        unsafe { (self.new)() }
    }

    pub fn validate(&self, text: &str) {
        // SAFETY: the text is a slice.
        let status = unsafe { (self.validate)(text.as_ptr(), text.len(), RULE_IRI_REFERENCE, null_mut()) };
        assert_eq!(status, 0);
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

    pub fn resolve_text(&self, out: &mut [u8], base: &str, text: &str) {
        // SAFETY: each pointer comes with the length of its slice.
        let status = unsafe {
            (self.resolve_text)(
                out.as_mut_ptr(),
                out.len(),
                &mut 0,
                base.as_ptr(),
                base.len(),
                text.as_ptr(),
                text.len(),
                RULE_IRI_REFERENCE,
                0,
                null_mut(),
            )
        };
        assert_eq!(status, 0);
    }

    pub fn write_uri_text(&self, out: &mut [u8], text: &str) {
        // SAFETY: each pointer comes with the length of its slice.
        let status = unsafe {
            (self.to_uri_text)(
                out.as_mut_ptr(),
                out.len(),
                &mut 0,
                text.as_ptr(),
                text.len(),
                RULE_IRI_REFERENCE,
                0,
                null_mut(),
            )
        };
        assert_eq!(status, 0);
    }

    pub fn buffer(&self) -> Handle {
        // SAFETY: it takes no argument.
        unsafe { (self.buf_new)() }
    }

    pub fn write_ascii(&self, buffer: Handle, name: &CStr) -> bool {
        // SAFETY: the handle is live, and the name is a slice.
        unsafe {
            (self.to_ascii)(buffer, name.as_ptr().cast(), name.count_bytes(), IDNA2008, null_mut()) == 0
        }
    }

    pub fn write_registrable(&self, buffer: Handle, name: &CStr) -> bool {
        // SAFETY: the handle is live, and the name is a slice.
        unsafe { (self.to_registrable)(buffer, name.as_ptr().cast(), name.count_bytes(), 0, null_mut()) == 0 }
    }

    pub fn libpsl(&self, name: &CStr) -> bool {
        // SAFETY: the list is the built-in one, and the name is a C string.
        unsafe { !(self.psl_registrable)(self.psl, name.as_ptr()).is_null() }
    }

    pub fn libidn2(&self, name: &CStr) -> bool {
        let mut ascii = null_mut();
        // SAFETY: the name is a C string, and the result is the library's own, or NULL.
        unsafe {
            let status = (self.idn2_to_ascii)(name.as_ptr(), &mut ascii, IDN2_NONTRANSITIONAL);
            (self.idn2_free)(ascii);
            status == 0
        }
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
