//! Input as people save it, and input that is wrong.

mod support;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use support::{IRI, Run, run};

const CLEAN: &str = "https://例え.jp/é\nhttp://h/🦉\n";
const URIS: &str = "https://%E4%BE%8B%E3%81%88.jp/%C3%A9\nhttp://h/%F0%9F%A6%89\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn lines_as_people_save_them_give_the_clean_result() {
    let marked = format!("\u{FEFF}{CLEAN}");
    let spellings = [
        marked.clone(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().into(),
        CLEAN.replace('\n', " \t\n\n \n\t"),
        marked.replace('\n', "\n\u{FEFF}"),
    ];
    for text in spellings.into_iter().chain([CLEAN.into()]) {
        for bytes in
            [text.clone().into_bytes(), utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]
        {
            assert_eq!(run("to-uri", &bytes), Run::new(0, URIS, ""), "{}", bytes.escape_ascii());
        }
    }
}

#[test]
fn blanks_are_data_where_the_contract_says() {
    assert_eq!(run("encode", " a\t\n\n \n").stdout, "%20a%09\n%20\n");
    assert_eq!(run("resolve", " s:/a/b \t c \ns:/a?q\t\n").stdout, "s:/a/c\ns:/a?q\n");
    assert_eq!(run("encode -0", "\u{FEFF}\n\0\0").stdout, "\u{FEFF}%0A\0\0");
}

#[test]
fn another_encoding_is_named_and_never_guessed() {
    let advice = "name the input's encoding with --encoding";
    assert_eq!(
        run("to-uri", b"a\xE9\nb\n"),
        Run::new(1, "b\n", &format!("<stdin>:1:2: the bytes are not UTF-8; {advice}\n"))
    );
    assert_eq!(run("to-uri --encoding latin1", b"a\xE9\n").stdout, "a%C3%A9\n");
    let bad_line = format!("<stdin>:2:2: the bytes are not Shift_JIS; {advice}\n");
    assert_eq!(run("encode --encoding sjis", b"\x95\x5C\na\x95\nb\n"), Run::new(1, "表\nb\n", &bad_line));
    assert!(run("to-uri --json", b"\xFF\xFEa\0\x00\xD8\n\0").stdout.contains("unpaired-surrogate"));
    for (args, end) in [("", "\n"), ("", "\r"), (" -0", "\0")] {
        let result = run(&format!("to-uri --encoding iso-2022-jp{args}"), format!("\x1B$B$&{end}b{end}"));
        assert!(result.status == 1 && result.stdout.starts_with('b'), "{result:?}");
    }
    assert_eq!(run("from-xml --charset iso-2022-kr a", "").status, 2);
    assert!(run("from-path --charset sjis", b"\xFF\xFF\xFFab\0cdefg").stderr.starts_with("<stdin>:1:6:"));
    assert!(
        matches!(run("to-uri", b"\xFF\xFE\0\0a\0\0\0"), Run { status: 2, stderr, .. } if stderr.contains("UTF-32"))
    );
    assert_eq!(run("to-uri --encoding klingon", "").status, 2);
}

#[test]
fn some_commands_take_any_bytes() {
    assert_eq!(run("encode", b"\xE9\n").stdout, "%E9\n");
    assert_eq!(run("from-path --style posix", b"/\xE9\n").stdout, "file:///%E9\n");
    assert_eq!(run("from-path --encoding latin1 --charset latin1", b"\xE9\n").stdout, "é\n");
    assert_eq!(run("find -Hn", b"\n\xE9http://a.b/c \xE9\n"), Run::new(0, "<stdin>:2:http://a.b/c\n", ""));
    let cut = run("find", b"http://a.b/caf\xE9\n");
    assert!(
        cut.status == 0
            && cut.stderr.starts_with("<stdin>:1:15: warning")
            && cut.stderr.contains("--encoding")
    );
}

#[test]
fn a_stray_nul_does_not_make_utf16() {
    assert_eq!(run("to-uri", "http://h/a\0b\nhttp://h/c\n").stdout, "http://h/c\n");
    assert_eq!(run("find", b"\x89http://a.b/x\0http://c.de/f\0\n").stdout, "http://a.b/x\nhttp://c.de/f\n");
}

#[test]
fn utf16_with_little_ascii_needs_no_mark() {
    for text in
        ["é\n", "日本語\n", "пример.рф", "一般的な一覧はこちらです。一度ご覧ください。一部のみ。一つ目\n"]
    {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(run("decode", utf16(text, order)).stdout.trim_end(), text.trim_end());
        }
    }
}

#[test]
fn a_long_line_is_refused_briefly_and_the_next_is_served() {
    for len in [1025, 1 << 20] {
        let input = format!("a\r\n{}\r\nb c\n{}\n", "x".repeat(len), "y".repeat(1024));
        let result = run("to-uri --max-length 1K --on-error keep", &input);
        assert_eq!(result.stdout, format!("a\n\nb c\n{}\n", "y".repeat(1024)));
        assert!(
            result.stderr.starts_with("<stdin>:2:1: the line is longer than 1024 bytes")
                && result.stderr.contains("\n<stdin>:3:2:")
        );
        assert!(run("to-uri --max-length 1K --json", &input).stdout.lines().nth(1).unwrap().len() < 256);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_line_that_does_not_fit_in_memory_is_refused_too() {
    for (limit, message) in [("1M", "longer than"), ("1G", "out of memory")] {
        let script = format!(
            "(head -c 150M /dev/zero; printf '\\né') | (ulimit -v 100000; iri to-uri --max-length {limit})"
        );
        assert!(
            matches!(support::shell(&script), Run { status: 1, stdout, stderr } if stdout == "%C3%A9\n" && stderr.contains(message))
        );
    }
}

#[test]
fn threads_keep_the_order_and_the_line_numbers() {
    let input: String =
        (1..=200_000).map(|n| if n % 50_000 == 0 { "%\r\n".into() } else { format!("é/{n}\r\n") }).collect();
    let alone = run("to-uri -j 1", &input);
    assert_eq!(alone.stdout.lines().count(), 199_996);
    assert!(
        alone
            .stderr
            .lines()
            .map(|line| line.split(':').nth(1).unwrap())
            .eq(["50000", "100000", "150000", "200000"])
    );
    assert!(run("to-uri -j 7", &input) == alone);
    assert_eq!(run("to-uri -j 7 --on-error stop", &input).stdout.lines().count(), 49_999);
}

/// Each answer is read before the next line is written, so a command that held one back would hang.
#[test]
fn a_slow_line_is_answered_at_once_even_with_a_character_split_between_reads() {
    for line in [
        Vec::from("é/🦉\r\n"),
        utf16("é/🦉/abcd\r\n", u16::to_le_bytes),
        utf16("é/🦉/abcd\n", u16::to_be_bytes),
    ] {
        let mut child =
            Command::new(IRI).arg("to-uri").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut stdin, mut stdout) =
            (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
        for _ in 0..2 {
            for byte in &line {
                stdin.write_all(&[*byte]).unwrap();
                std::thread::sleep(std::time::Duration::from_millis(2));
            }
            let mut answer = String::new();
            stdout.read_line(&mut answer).unwrap();
            assert!(answer.starts_with("%C3%A9/%F0%9F%A6%89"), "{answer}");
        }
        drop(stdin);
        assert!(stdout.bytes().next().is_none() && child.wait().unwrap().success());
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_read_is_trouble_and_the_others_are_still_read() {
    let result = support::shell("echo a >good; iri to-uri -f missing -f good/file -f good b");
    assert_eq!((result.status, &*result.stdout), (2, "b\na\n"));
    assert!(
        result.stderr.starts_with("iri: missing: No such file")
            && result.stderr.contains("iri: good/file: Not a directory")
    );
}

#[cfg(unix)]
#[test]
fn operands_need_not_be_utf8_and_the_locale_does_not_matter() {
    let result = support::shell(
        r#"export LC_ALL=C; e=$(printf '\351'); iri from-path "/$e"; iri to-uri --encoding latin1 "$e"; iri to-uri "$e" é"#,
    );
    assert_eq!((result.status, &*result.stdout), (1, "file:///%E9\n%C3%A9\n%C3%A9\n"));
    assert!(result.stderr.starts_with("<operand>:1:1: the bytes are not UTF-8"));
}

#[cfg(windows)]
#[test]
fn operands_are_unicode_whatever_the_encoding_of_files() {
    assert_eq!(run("normalize --encoding shift_jis é", "").stdout, "é\n");
    assert_eq!(run("from-path --charset shift_jis 表", "").stdout, "表\n");
    assert_eq!(run("from-xml --charset shift_jis 表", "").stdout, "表\n");
}

#[cfg(unix)]
#[test]
fn variables_come_from_a_file_as_people_save_it() {
    let run = support::shell(
        r#"printf '\357\273\277{"a": "b"}\r\n' >v.json; iri expand --vars @v.json '{a}'; iri expand --vars '{"a":[[]]}' x"#,
    );
    assert!(
        run.stdout == "b\n" && run.status == 2 && run.stderr.contains("in 'a': a list or a map cannot"),
        "{run:?}"
    );
}
