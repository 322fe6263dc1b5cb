//! Folders, and rewriting in place, where that takes more than a case can say.

#![cfg(unix)]

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use support::{IRI, Run, shell};

#[test]
fn a_folder_is_read_in_order_whatever_the_threads() {
    let run = shell(
        "mkdir s; for n in $(seq 100 399); do echo \"<a href=$n>\" >s/$n.html; done
        iri normalize --extract -j 8 -f s",
    );
    assert_eq!(run, Run::new(0, &(100..400).map(|n| format!("{n}\n")).collect::<String>(), ""));
}

#[test]
fn links_and_pipes_in_a_folder_are_counted_and_not_followed() {
    let run = shell(
        "mkdir s t; echo '<a href=é>' >t/a.html; ln -s ../t s/d; ln -s ../t/a.html s/l.html; mkfifo s/p.html
        iri to-uri --in-place -f s; cat t/a.html",
    );
    let note = "iri: note: 3 files were not read (symbolic links or special files: 3)\n";
    assert_eq!(run, Run::new(0, "<a href=é>\n", note));
}

#[test]
fn a_run_never_reads_its_own_output() {
    let run = shell("echo http://h/a >a.md; iri find -j 1 -f . >z.md; cat z.md");
    assert_eq!(run, Run::new(0, "http://h/a\n", ""));
}

#[test]
fn a_named_link_stays_and_its_file_keeps_its_permissions() {
    let run = shell(
        "mkdir t; echo é >t/a; chmod 751 t/a; ln -s t/a l
        iri to-uri --in-place -f l; readlink l; ls -l t/a | cut -c1-10; cat t/a; ls -A t",
    );
    assert_eq!(run, Run::new(0, "t/a\n-rwxr-x--x\n%C3%A9\na\n", ""));
}

#[test]
fn a_file_that_does_not_change_is_not_touched() {
    let run = shell(
        "mkdir s; echo '<a href=a>' >s/a.html; touch -t 200001010000 s/a.html s then
        iri to-uri --in-place -f s; find s -newer then",
    );
    assert_eq!(run, Run::new(0, "", ""));
}

#[test]
fn a_compressed_file_is_refused_and_the_others_are_rewritten() {
    let run = shell(
        "mkdir s; echo '<a href=é>' | tee s/b.html | gzip >s/a.html.gz; cp s/a.html.gz copy
        iri to-uri --in-place -f s; echo $?; cmp s/a.html.gz copy; cat s/b.html",
    );
    let message = "iri: s/a.html.gz: this is compressed, and cannot be rewritten in place; unpack it first\n";
    assert_eq!(run, Run::new(0, "2\n<a href=%C3%A9>\n", message));
}

#[test]
fn a_compressed_file_holds_up_a_move_only_if_it_has_the_old_address() {
    let run = shell(
        "mkdir s; for host in new old; do echo \"<a href='//$host/'/>\" | gzip >s/a.xml.gz
        iri move --from //old --to //new --in-place -f s; echo $?; done",
    );
    assert_eq!((&*run.stdout, run.stderr.lines().count()), ("0\n2\n", 2), "{run:?}");
}

fn in_place(args: &str, path: &Path) -> Run {
    let words = args.split(' ').chain(["--in-place", "-f", path.to_str().unwrap()]);
    support::run_with(words, "")
}

#[test]
fn utf_16_stays_what_it_was() {
    let folder = tempfile::tempdir().unwrap();
    // The long stretch of one character puts a window's end within it.
    let padding = "猫".repeat(100_000);
    for (name, text) in [
        ("a.txt", " http://h/é\r\n\r\nhttp://h/a#*"),
        ("a.ttl", "<http://h/s> <http://h/p> <http://h/é> .\r\n#*"),
        ("a.html", "<p class=note><a href=\"http://h/é\">*"),
        ("a.md", "See http://h/é and *"),
    ] {
        for (mark, to_bytes) in [("\u{FEFF}", u16::to_le_bytes as fn(u16) -> _), ("", u16::to_be_bytes)] {
            let saved = |text: &str| -> Vec<u8> {
                [mark, &text.replace('*', &padding)].concat().encode_utf16().flat_map(to_bytes).collect()
            };
            let (path, text) = (folder.path().join(name), format!("{}{text}", "\n".repeat(100)));
            fs::write(&path, saved(&text)).unwrap();
            assert_eq!(in_place("edit --replace-prefix http://h/é http://h/ü", &path), Run::new(0, "", ""));
            assert!(fs::read(&path).unwrap() == saved(&text.replace('é', "ü")), "{name}");
        }
    }
}

#[test]
fn a_file_whose_bytes_would_not_survive_is_left() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.txt");
    // Shift_JIS has two codes for U+2252, and would write the other.
    for bytes in [&b"a b\n\x87\x90\n"[..], b"a b\n\x81\n"] {
        fs::write(&path, bytes).unwrap();
        let run = in_place("repair --encoding sjis", &path);
        assert!(run.status == 2 && run.stderr.contains("left as it was"), "{run:?}");
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

/// A folder of `count` pages, and the text of one before and after `to-uri`.
fn site(count: usize, links: usize) -> (tempfile::TempDir, [String; 2]) {
    let folder = tempfile::tempdir().unwrap();
    let texts = ["<a href=é>\n", "<a href=%C3%A9>\n"].map(|link| link.repeat(links));
    (0..count).for_each(|n| fs::write(folder.path().join(format!("{n:03}.html")), &texts[0]).unwrap());
    (folder, texts)
}

/// How many pages are new. All others are old.
fn new_pages(folder: &Path, count: usize, texts: &[String; 2]) -> usize {
    let age = |n| {
        let text = fs::read_to_string(folder.join(format!("{n:03}.html"))).unwrap();
        texts.iter().position(|whole| *whole == text).unwrap()
    };
    (0..count).map(age).sum()
}

#[test]
fn a_killed_run_leaves_each_file_old_or_new_and_the_next_finishes() {
    const COUNT: usize = 150;
    let (folder, texts) = site(COUNT, 2000);
    // Nobody reads the messages about this page, so the run cannot come to its end.
    fs::write(folder.path().join("075-bad.html"), "<a href='%'>\n".repeat(20_000)).unwrap();
    let mut command = Command::new(IRI);
    command.args(["to-uri", "--in-place", "-j", "2", "-f"]).arg(folder.path());
    let mut child = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
    while fs::read_to_string(folder.path().join("020.html")).unwrap() == texts[0] {
        assert!(child.try_wait().unwrap().is_none());
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!((1..COUNT).contains(&new_pages(folder.path(), COUNT, &texts)));
    assert_eq!(in_place("to-uri --summary", folder.path()).status, 1);
    assert_eq!(new_pages(folder.path(), COUNT, &texts), COUNT);
}

#[test]
fn a_write_that_fails_leaves_the_old_file_and_nothing_else() {
    let (folder, texts) = site(3, 20_000);
    fs::write(folder.path().join("small.html"), "<a href=é>").unwrap();
    let path = folder.path().display();
    let run = shell(&format!("trap '' XFSZ; ulimit -f 64; iri to-uri --in-place -f '{path}'"));
    assert_eq!((run.status, run.stderr.matches("the file is left as it was").count()), (2, 3), "{run:?}");
    assert_eq!(new_pages(folder.path(), 3, &texts), 0);
    assert_eq!(fs::read_to_string(folder.path().join("small.html")).unwrap(), "<a href=%C3%A9>");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
}
