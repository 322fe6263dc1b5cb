//! Reports: the findings of lint, and the changes of repair.

use alloc::vec::Vec;
use core::ptr;

use iri_core::{Change, ChangeKind};
#[cfg(feature = "full")]
use iri_core::{Finding, LintCode, Severity};
use libc::{c_char, size_t};

use crate::c_text::{c_strings, format};
use crate::guard::guarded;
use crate::handles::slots_of;
use crate::import::with_repair_arguments;
use crate::slots::{Slots, free_handle, new_handle};
use crate::status::{NO_MEMORY, Outcome, report as run};
use crate::*;

/// Owns a list: the findings of iri_lint, or the changes of iri_repair_changes.
#[derive(Debug, Default)]
pub struct iri_report {
    slots: Slots<Vec<Entry>>,
}

#[derive(Debug)]
pub(crate) enum Entry {
    #[cfg(feature = "full")]
    Finding(Finding),
    Change(Change),
}

/// One entry of a report.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct iri_report_entry {
    /// A stable name, such as "mixed-script" or "trimmed". The string is static.
    pub code: *const c_char,
    /// Where it starts, in bytes of the text that was given.
    pub offset: size_t,
    /// Its length; 0 for an insertion.
    pub length: size_t,
    /// One of IRI_SEVERITY_*. A change is a note.
    pub severity: u32,
    /// The character that it is about, where there is one, and 0 otherwise.
    pub code_point: u32,
    /// Zeros, for later releases.
    pub reserved: [u32; 4],
}

impl Entry {
    fn to_c(&self) -> iri_report_entry {
        let (code, span, severity, character) = match self {
            #[cfg(feature = "full")]
            Self::Finding(finding) => {
                let names = c_strings!(LintCode::ALL, 32, |code| code.name());
                let name =
                    LintCode::ALL.iter().position(|&code| code == finding.code()).map(|index| &names[index]);
                let severity = match finding.severity() {
                    Severity::Note => IRI_SEVERITY_NOTE,
                    Severity::Warning => IRI_SEVERITY_WARNING,
                    Severity::Error => IRI_SEVERITY_ERROR,
                };
                (name, finding.span(), severity, finding.character())
            }
            Self::Change(change) => {
                let names = c_strings!(ChangeKind::ALL, 32, |kind| kind.name());
                let name =
                    ChangeKind::ALL.iter().position(|&kind| kind == change.kind()).map(|index| &names[index]);
                (name, change.span(), IRI_SEVERITY_NOTE, None::<char>)
            }
        };
        iri_report_entry {
            code: code.map_or(ptr::null(), |name| name.as_ptr().cast()),
            offset: span.start,
            length: span.len(),
            severity,
            code_point: character.map_or(0, u32::from),
            reserved: [0; 4],
        }
    }
}

impl iri_report {
    /// # Safety
    /// The C contract.
    unsafe fn entries<'a>(report: *const Self) -> &'a [Entry] {
        // SAFETY: the C contract.
        unsafe { Slots::read(slots_of!(report), 0) }.map_or(&[], Vec::as_slice)
    }

    /// # Safety
    /// The C contract.
    pub(crate) unsafe fn write<T>(
        report: *mut Self,
        error: *mut iri_error,
        wrap: fn(T) -> Entry,
        list: impl FnOnce() -> Outcome<Vec<T>>,
    ) -> iri_status {
        let fill = |out: &mut Vec<Entry>| {
            let items = list()?;
            out.clear();
            out.try_reserve(items.len())
                .map(|()| out.extend(items.into_iter().map(wrap)))
                .map_err(|_| NO_MEMORY)
        };
        // SAFETY: the C contract.
        unsafe { run(error, || Slots::write(slots_of!(report), fill)) }
    }
}

/// ==== Reports ====
///
/// Returns a new, empty report, or NULL when out of memory. Free it with iri_report_free.
#[unsafe(no_mangle)]
pub extern "C" fn iri_report_new() -> *mut iri_report {
    new_handle()
}

/// Frees a report. Does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_report_free(report: *mut iri_report) {
    // SAFETY: the C contract.
    unsafe { free_handle(report) }
}

/// Returns the number of entries, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_report_count(report: *const iri_report) -> size_t {
    guarded(0, || {
        // SAFETY: the C contract.
        unsafe { iri_report::entries(report) }.len()
    })
}

/// Sets `out` to an entry and returns true; or returns false past the end, or for NULL. The entries
/// are in the order of the text, and `out` borrows nothing from the report.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_report_get(
    out: *mut iri_report_entry,
    report: *const iri_report,
    index: size_t,
) -> bool {
    guarded(false, || {
        // SAFETY: the C contract, for a pointer that is not NULL.
        unsafe {
            iri_report::entries(report)
                .get(index)
                .filter(|_| !out.is_null())
                .map(|entry| out.write(entry.to_c()))
                .is_some()
        }
    })
}

/// Writes the message of entry `index` and returns its length, like iri_error_format. The message is empty if
/// `index` is past the end or `report` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_report_format(
    out: *mut c_char,
    size: size_t,
    report: *const iri_report,
    index: size_t,
) -> size_t {
    guarded(0, || {
        // SAFETY: the C contract.
        unsafe {
            match iri_report::entries(report).get(index) {
                #[cfg(feature = "full")]
                Some(Entry::Finding(finding)) => format(out, size, format_args!("{finding}")),
                Some(Entry::Change(change)) => format(out, size, format_args!("{change}")),
                None => format(out, size, format_args!("")),
            }
        }
    })
}

/// Lists what iri_repair changes when it is given the same arguments.
///
/// Flags and errors: those of iri_repair.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn iri_repair_changes(
    out: *mut iri_report,
    text: *const c_char,
    len: size_t,
    flags: u32,
    default_scheme: *const c_char,
    error: *mut iri_error,
) -> iri_status {
    // SAFETY: the C contract.
    unsafe {
        iri_report::write(out, error, Entry::Change, || {
            with_repair_arguments((text, len, flags, default_scheme), iri_core::repair_changes)
        })
    }
}
