//! The model-labelled cases in `cases/`: the draft's examples, each choice in the manual, and
//! mistakes that libraries have made.
//!
//! A case passes when the command's JSON holds what `expect` holds. `"error": {}` is any error,
//! `matches` are the texts that `find` gives, and `codes` and `no_codes` are findings that lint must and must not have.

mod support;

use serde_json::Value;

fn holds(expected: &Value, actual: &Value) -> bool {
    match expected.as_object() {
        Some(members) => {
            members.iter().all(|(key, value)| actual.get(key).is_some_and(|actual| holds(value, actual)))
        }
        None => expected == actual,
    }
}

fn passes(expect: &Value, records: &[Value]) -> bool {
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    match records {
        _ if expect.get("matches").is_some() => {
            records.iter().map(|record| &record["text"]).eq(&list(&expect["matches"]))
        }
        [record] if expect.get("codes").is_some() => {
            let is_found =
                |code: &Value| list(&record["findings"]).iter().any(|finding| finding["code"] == *code);
            record["findings"].is_array()
                && list(&expect["codes"]).iter().all(is_found)
                && !list(&expect["no_codes"]).iter().any(is_found)
        }
        [record] => {
            holds(expect, record)
                && record.get("error").is_some()
                    == (expect.get("error").is_some() || expect["valid"] == false)
        }
        _ => false,
    }
}

#[test]
fn every_case_passes() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let text: String = files.map(|entry| std::fs::read_to_string(entry.unwrap().path()).unwrap()).collect();
    let failures: Vec<_> = (text.lines())
        .filter_map(|line| {
            let case: Value = serde_json::from_str(line).unwrap();
            let args = case["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap());
            let run = support::run_with(
                args.chain(["--json", "-0"]),
                format!("{}\0", case["input"].as_str().unwrap()),
            );
            let records: Vec<_> =
                run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
            (!passes(&case["expect"], &records) || !run.stderr.is_empty())
                .then(|| format!("{line}\n  gave {}{}", run.stdout, run.stderr))
        })
        .collect();
    assert!(text.lines().count() > 250 && failures.is_empty(), "{}", failures.join("\n"));
}
