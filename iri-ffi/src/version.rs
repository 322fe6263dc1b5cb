//! What the library says about itself.

use libc::c_char;

/// ==== Version ====
///
/// The major version of this header.
pub const IRI_VERSION_MAJOR: u32 = 0;
/// The minor version. It stays at 1, because Cargo would treat 0.2 as an incompatible release.
pub const IRI_VERSION_MINOR: u32 = 1;
/// The patch version. Every release raises it, whether it adds features or only fixes bugs.
pub const IRI_VERSION_PATCH: u32 = 2;
/// The major, minor and patch versions as one number, for `#if`. Version 0.1.1 is 1001.
pub const IRI_VERSION_NUMBER: u32 =
    IRI_VERSION_MAJOR * 1000000 + IRI_VERSION_MINOR * 1000 + IRI_VERSION_PATCH;

/// ==== The library ====
///
/// Returns the version of the library that is running, such as "0.1.1". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn iri_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Returns the vector instructions in use, as a static string: "avx512", "avx2", "neon" or "portable".
///
/// The library chooses the best set that the CPU has when it first needs one, unless the environment variable
/// IRI_SIMD names a lower set. If that variable is set, the full library may allocate once to read it. Every set
/// gives the same results.
#[unsafe(no_mangle)]
pub extern "C" fn iri_simd_tier() -> *const c_char {
    match iri_core::simd_tier() {
        "avx512" => c"avx512".as_ptr(),
        "avx2" => c"avx2".as_ptr(),
        "neon" => c"neon".as_ptr(),
        _ => c"portable".as_ptr(),
    }
}

/// Returns the version of Unicode that domain names, character properties and normalization follow, such as "18.0".
/// The string is static. It ends in '+' if the library was built with newer data than it knows by name.
/// Since 0.1.2.
#[cfg(feature = "full")]
#[unsafe(no_mangle)]
pub extern "C" fn iri_unicode_version() -> *const c_char {
    iri_core::unicode_version_with_nul().as_ptr()
}

/// Returns the version of the built-in Public Suffix List, such as "psl 2.1.281". The string is static, and is for
/// people to read. If the library was built with the system's list, it is the version that this states, or else
/// "unknown". Since 0.1.2.
#[cfg(feature = "full")]
#[unsafe(no_mangle)]
pub extern "C" fn iri_suffix_list_version() -> *const c_char {
    const VERSION: &str = iri_core::SUFFIX_LIST_VERSION;
    crate::c_text::c_strings!([VERSION], VERSION.len() + 1, |version| version)[0].as_ptr().cast()
}
