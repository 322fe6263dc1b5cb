//! The laws of matching. The lines are a template, a text, and values. The first line also picks a template that is well formed.

#![no_main]

#[path = "../../../iri-core/tests/support/routes.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|data: &str| {
    let lines: Vec<_> = data.split('\n').collect();
    let [template, text, values @ ..] = &lines[..] else { return };
    laws::ignores_spelling(template, text);
    laws::ignores_spelling(&laws::template(template.as_bytes()), text);
    laws::undoes_expansion(template.as_bytes(), values);
});
