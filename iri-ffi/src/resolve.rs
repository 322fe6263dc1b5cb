//! Resolving, relativizing, normalizing and comparing.

use core::hash::Hasher;
use core::mem::MaybeUninit;
use core::ptr;

use iri_core::{Iri, IriRef, Level, NormalizeOptions, RelativizeOptions, RelativizeStyle, ResolveOptions};
use libc::c_int;
use siphasher::sip::SipHasher13;

use crate::arguments::Flags;
use crate::status::{Blame, NO_MEMORY, Outcome, report};
use crate::stored::{Header, Stored};
use crate::*;

/// # Safety
/// As for [`iri_ref::read`].
#[inline(always)]
unsafe fn read_iri<'a>(handle: *const iri_ref, argument: u32) -> Outcome<Iri<&'a str>> {
    // SAFETY: the caller's promise.
    Iri::try_from(unsafe { iri_ref::read(handle, argument) }?).blame(argument)
}

/// The level among `flags`, with what `read` makes of the others.
#[inline(always)]
fn with_level<T>(flags: u32, argument: u32, read: impl FnOnce(Level, &mut Flags) -> T) -> Outcome<T> {
    const LEVELS: &[(u32, Level)] = &[
        (IRI_LEVEL_STRING, Level::String),
        #[cfg(feature = "full")]
        (IRI_LEVEL_SCHEME, Level::Scheme),
    ];
    #[cfg(not(feature = "full"))]
    arguments::without_table(flags & (IRI_LEVEL_STRING | IRI_LEVEL_SCHEME) == IRI_LEVEL_SCHEME, argument)?;
    arguments::flags(flags, argument, |flags| read(flags.choose(Level::Syntax, LEVELS), flags))
}

#[inline(always)]
pub(crate) fn resolve_options(flags: u32, argument: u32) -> Outcome<ResolveOptions> {
    arguments::flags(flags, argument, |flags| {
        ResolveOptions::new().relative_base(flags.take(IRI_RELATIVE_BASE))
    })
}

#[inline(always)]
pub(crate) fn relativize_options(flags: u32, argument: u32) -> Outcome<RelativizeOptions> {
    const STYLES: &[(u32, RelativizeStyle)] = &[
        (IRI_RELATIVIZE_PATH, RelativizeStyle::Path),
        (IRI_RELATIVIZE_CONVENTIONAL, RelativizeStyle::Conventional),
    ];
    arguments::flags(flags, argument, |flags| {
        RelativizeOptions::new()
            .style(flags.choose(RelativizeStyle::Shortest, STYLES))
            .relative_base(flags.take(IRI_RELATIVE_BASE))
    })
}

/// ==== Resolving and comparing ====
///
/// Resolves `ref` against `base` by the strict algorithm of RFC 3986. The base's fragment is ignored.
///
/// Errors: IRI_ERR_MISSING_SCHEME if the base has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_resolve(
    out: *mut iri_ref,
    base: *const iri_ref,
    r#ref: *const iri_ref,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            read_iri(base, 2)?.resolve_into(iri_ref::read(r#ref, 3)?, out).blame(3)
        })
    }
}

/// Like iri_resolve, but sets `*out` to a new handle such as iri_clone makes. For a result that you keep, this is
/// the fastest way. Free it with iri_free. Since 0.1.2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_resolve_new(
    out: *mut *mut iri_ref,
    base: *const iri_ref,
    r#ref: *const iri_ref,
    error: *mut iri_error,
) -> iri_status {
    #[cold]
    fn long(base: Iri<&str>, reference: IriRef<&str>) -> Outcome<*mut Header> {
        Ok(Stored::with_copy(base.resolve(reference).blame(3)?.as_borrowed().into()))
    }
    let mut room = [MaybeUninit::uninit(); 1024];
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            let (out, base, reference) =
                (arguments::non_null(out, 1)?, read_iri(base, 2)?, iri_ref::read(r#ref, 3)?);
            let new = match base.resolve_within(reference, &mut room) {
                Some(target) => Stored::with_copy(target),
                None => long(base, reference)?,
            };
            (!new.is_null()).then(|| out.write(new.cast())).ok_or(NO_MEMORY)
        })
    }
}

/// Like iri_resolve, but takes flags.
///
/// Flags: IRI_RELATIVE_BASE. With it, a leading "../" is kept, and a result that is the directory
/// that the base is relative to is written "./".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_resolve_with(
    out: *mut iri_ref,
    base: *const iri_ref,
    r#ref: *const iri_ref,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            iri_ref::read(base, 2)?
                .resolve_into(iri_ref::read(r#ref, 3)?, resolve_options(flags, 4)?, out)
                .blame_or_base(3, 2)
        })
    }
}

/// Sets `out` to a reference that leads from `base` to `target`: resolving it against `base` has the same result
/// as resolving `target`. By default it is as short as possible.
///
/// Flags: IRI_RELATIVIZE_PATH or IRI_RELATIVIZE_CONVENTIONAL; IRI_RELATIVE_BASE.
///
/// Errors: IRI_ERR_MISSING_SCHEME if the base has no scheme. With IRI_RELATIVE_BASE that is allowed, and the
/// error is IRI_ERR_UNKNOWN_PLACE if the result would depend on the unknown location.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_relativize(
    out: *mut iri_ref,
    base: *const iri_ref,
    target: *const iri_ref,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_ref::write(out, error, |out| {
            iri_ref::read(base, 2)?
                .relativize_into(iri_ref::read(target, 3)?, relativize_options(flags, 4)?, out)
                .blame_or_base(3, 2)
        })
    }
}

/// Sets `out` to the normal form of `ref`. At the default level the result is the same in every release, so it
/// is safe to store.
///
/// Flags: IRI_LEVEL_STRING or IRI_LEVEL_SCHEME; IRI_AS_URI. Errors: with IRI_LEVEL_SCHEME and IRI_AS_URI
/// together, those of iri_to_uri for a host.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_normalize(
    out: *mut iri_ref,
    r#ref: *const iri_ref,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let options =
        with_level(flags, 3, |level, flags| NormalizeOptions::new().level(level).uri(flags.take(IRI_AS_URI)));
    // SAFETY: the C contract.
    unsafe {
        iri_ref::change(out, error, |stored| {
            let (iri, options) = (iri_ref::read(r#ref, 2)?, options?);
            if ptr::eq(out, r#ref) && iri.is_surely_normal(options) {
                return Ok(());
            }
            stored.write(|out| iri.normalize_into(options, out).blame(2))
        })
    }
}

/// Sets `out` to -1, 0 or 1 if the normal form of `a` sorts before, equal to or after that of `b`. Except at
/// IRI_LEVEL_SCHEME, it does not allocate for a reference that is already in normal form.
///
/// Flags: IRI_LEVEL_STRING or IRI_LEVEL_SCHEME.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_compare(
    out: *mut c_int,
    a: *const iri_ref,
    b: *const iri_ref,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            let out = arguments::non_null(out, 1)?;
            out.write(
                iri_ref::read(a, 2)?
                    .compare(&iri_ref::read(b, 3)?, with_level(flags, 4, |level, _| level)?)
                    .blame(0)? as c_int,
            );
            Ok(())
        })
    }
}

/// Sets `out` to whether `ref` is in or below the directory of `root`, which is the root's path up to and
/// including its last '/'. It compares the scheme, the authority and whole segments, after normalizing both at
/// IRI_LEVEL_SYNTAX. A backslash or "%2F" is not a separator.
///
/// Errors: IRI_ERR_MISSING_SCHEME if either has no scheme.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_is_under(
    out: *mut bool,
    r#ref: *const iri_ref,
    root: *const iri_ref,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            arguments::non_null(out, 1)?.write(read_iri(r#ref, 2)?.is_under(&read_iri(root, 3)?).blame(0)?);
            Ok(())
        })
    }
}

/// Sets `out` to a hash that is the same for references that iri_compare finds equal. Pass a secret random
/// `seed` if the references come from untrusted input. The value may change between releases, so store the
/// normal form rather than the hash.
///
/// Flags: IRI_LEVEL_STRING or IRI_LEVEL_SCHEME.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_hash(
    out: *mut u64,
    r#ref: *const iri_ref,
    seed: u64,
    flags: u32,
    error: *mut iri_error,
) -> iri_status {
    let mut hasher = SipHasher13::new();
    hasher.write_u64(seed);
    // SAFETY: the C contract.
    unsafe {
        report(error, || {
            let out = arguments::non_null(out, 1)?;
            iri_ref::read(r#ref, 2)?
                .hash_at(with_level(flags, 4, |level, _| level)?, &mut hasher)
                .blame(2)?;
            out.write(hasher.finish());
            Ok(())
        })
    }
}
