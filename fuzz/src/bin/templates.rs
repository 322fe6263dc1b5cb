//! The laws of URI templates, and their expansion against iri-string. A line break starts a value.

#![no_main]

#[path = "../../../iri-core/tests/support/laws.rs"]
#[allow(dead_code, reason = "the other laws have their own target")]
mod laws;

use iri_string::spec::UriSpec;
use iri_string::template::UriTemplateStr;
use iri_string::template::simple_context::{SimpleContext, Value};

libfuzzer_sys::fuzz_target!(|data: &str| {
    let (template, value) = data.split_once('\n').unwrap_or((data, ""));
    laws::templates(template, value);

    // iri-string refuses an apostrophe and some literals beyond ASCII, such as `ß`. It normalizes escapes in
    // values, and writes `;b=` for an empty item, where appendix A has `;b`.
    if template.contains('\'') || !template.is_ascii() || value.contains('%') || value.is_empty() {
        return;
    }
    let (mut ours, mut theirs) = (iri_core::Variables::new(), SimpleContext::new());
    ours.set("a", value)
        .and_then(|()| ours.set_list("b", [value, "z"]))
        .and_then(|()| ours.set_map("c", [("k", value)]))
        .unwrap();
    theirs.insert("a", value);
    theirs.insert("b", Value::List(vec![value.into(), "z".into()]));
    theirs.insert("c", Value::Assoc(vec![("k".into(), value.into())]));
    let expected = UriTemplateStr::new(template)
        .ok()
        .and_then(|template| Some(template.expand::<UriSpec, _>(&theirs).ok()?.to_string()));
    assert_eq!(iri_core::expand(template, &ours).ok(), expected, "{template:?} with {value:?}");
});
