//! The model-labelled cases in `cases/`: the draft's examples, each choice in the manual, and
//! mistakes that libraries have made.
//!
//! A case passes when the command's JSON holds what `expect` holds. `"error": {}` is any error,
//! `matches` are the texts that `find` gives, and `codes` and `no_codes` are findings that lint must and must not have.
//! `absent` is a text that is nowhere in the JSON.
//!
//! A case with `stdin` is a whole run, beside its `files`. It must give `stdout`, `status` and the `files` that it
//! expects, and `stderr` must be part of its messages. A list holds the outcomes that are all right. `charset` is that of the input and the output.
//!
//! `why` gives the rule behind a case, where that is not obvious.

mod support;

use libtest_mimic::{Arguments, Trial};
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
        [record] if expect.get("codes").or(expect.get("no_codes")).is_some() => {
            let is_found =
                |code: &Value| list(&record["findings"]).iter().any(|finding| finding["code"] == *code);
            record["findings"].is_array()
                && list(&expect["codes"]).iter().all(is_found)
                && !list(&expect["no_codes"]).iter().any(is_found)
        }
        [record] if expect.get("absent").is_some() => {
            record.get("error").is_none() && !record.to_string().contains(expect["absent"].as_str().unwrap())
        }
        [record] => {
            holds(expect, record)
                && record.get("error").is_some()
                    == (expect.get("error").is_some() || expect["valid"] == false)
        }
        _ => false,
    }
}

fn args_of(case: &Value) -> impl Iterator<Item = &str> {
    case["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap())
}

/// What the command gave, if that is wrong.
fn failure(case: &Value) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let charset = if case["charset"].is_string() { encoding_rs::WINDOWS_1252 } else { encoding_rs::UTF_8 };
    for (name, text) in case["files"].as_object().into_iter().flatten() {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, charset.encode(text.as_str().unwrap()).0).unwrap();
    }
    let mut command = assert_cmd::Command::new(support::IRI);
    command.args(args_of(case)).current_dir(&folder);
    let Some(stdin) = case["stdin"].as_str() else {
        let input = format!("{}\0", case["input"].as_str().unwrap());
        let run = support::Run::of(command.args(["--json", "-0"]).write_stdin(input));
        let records: Vec<_> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        return (!passes(&case["expect"], &records) || !run.stderr.is_empty()).then(|| format!("{run:?}"));
    };
    let output = command.write_stdin(charset.encode(stdin).0).output().unwrap();
    let is_met = |expect: &Value| {
        let texts = [&output.stdout[..], &output.stderr];
        let holds = |(name, text): (&String, &Value)| {
            std::fs::read(folder.path().join(name)).unwrap() == *charset.encode(text.as_str().unwrap()).0
        };
        output.status.code().map(i64::from) == expect["status"].as_i64().or(Some(0))
            && expect["stdout"]
                .as_str()
                .is_none_or(|text| texts[0] == text.as_bytes() || texts[0] == &*charset.encode(text).0)
            && expect["files"].as_object().into_iter().flatten().all(holds)
            && String::from_utf8_lossy(texts[1]).contains(expect["stderr"].as_str().unwrap_or_default())
    };
    let outcomes = case["expect"].as_array().map_or(std::slice::from_ref(&case["expect"]), Vec::as_slice);
    (!outcomes.iter().any(is_met)).then(|| format!("{output:?}"))
}

/// A case is named for its file and its line.
fn main() {
    let mut trials = Vec::new();
    for path in support::files_in("cases") {
        let name = path.file_name().unwrap().to_string_lossy();
        for (number, line) in (1..).zip(std::fs::read_to_string(&path).unwrap().lines().map(String::from)) {
            trials.push(Trial::test(format!("{name}:{number}"), move || {
                failure(&serde_json::from_str(&line)?)
                    .map_or(Ok(()), |gave| Err(format!("{line}\n  gave {gave}").into()))
            }));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}
