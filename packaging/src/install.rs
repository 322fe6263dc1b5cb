//! Installing and uninstalling, from one list of files.

use std::fs;
use std::path::{Path, PathBuf};

use crate::build::SHELLS;
use crate::descriptions::{self, Tree};
use crate::options::Options;
use crate::platform::Platform;
use crate::system::{self, Result};
use crate::{manual, toolchain};

enum Content {
    Program(PathBuf),
    File(PathBuf),
    Text(String),
    /// Leads to this neighbour.
    Link(String),
}

/// Each destination, without the staging folder, and what goes there.
fn files(options: &Options, platform: &Platform, with_command: bool) -> Result<Vec<(String, Content)>> {
    use Content::*;
    let (folders, format) = (&options.folders, platform.format());
    let prefix = folders.prefix.as_deref().unwrap_or("/");
    let folder = |given: Option<&str>, default: &str| match given.unwrap_or(default) {
        folder if Path::new(folder).has_root() => folder.to_owned(),
        folder => format!("{}/{folder}", prefix.trim_end_matches('/')),
    };
    let [bindir, libdir, includedir, datadir] = [
        (&folders.bindir, "bin"),
        (&folders.libdir, "lib"),
        (&folders.includedir, "include"),
        (&folders.datadir, "share"),
    ]
    .map(|(given, default)| folder(given.as_deref(), default));
    let mandir = folder(folders.mandir.as_deref(), &format!("{datadir}/man"));
    let tree = Tree { prefix, bindir: &bindir, libdir: &libdir, includedir: &includedir };
    let (built, source) = (|name: &str| options.out.join(name), |name: &str| options.source.join(name));

    let descriptions =
        descriptions::for_pkg_config(platform, &tree, folders.pc_prefix.as_deref().unwrap_or(prefix));
    let mut files = vec![
        (format!("{libdir}/{}", format.archive()), File(built(format.archive()))),
        (format!("{libdir}/{}", format.small_archive()), File(built(format.small_archive()))),
    ];
    let pages = manual::pages(&options.header()?, &platform.version);
    files.extend(pages.into_iter().map(|(name, text)| (format!("{mandir}/man3/{name}.3"), Text(text))));
    files.extend(descriptions.map(|(name, text)| (format!("{libdir}/pkgconfig/{name}"), Text(text))));
    let cmake = format!("{libdir}/cmake/iri");
    files.extend(
        descriptions::for_cmake(platform, &tree, &cmake)
            .map(|(name, text)| (format!("{cmake}/{name}"), Text(text))),
    );
    files.extend(
        ["iri.h", "iri.hpp"].map(|name| (format!("{includedir}/{name}"), File(source("include").join(name)))),
    );
    for part in system::tree(&source("include/iri"))? {
        files.push((
            format!("{includedir}/iri/{}", part.file_name().unwrap_or_default().display()),
            File(part),
        ));
    }
    files.extend(
        ["LICENSE-MIT", "LICENSE-APACHE", "NOTICES"]
            .map(|name| (format!("{datadir}/doc/iri/{name}"), File(source(name)))),
    );
    if let Some(shared) = platform.shared() {
        files.push((
            format!("{}/{}", if format.is_pe() { &bindir } else { &libdir }, shared.file),
            Program(built(&shared.file)),
        ));
        files.extend(shared.import_library.map(|name| (format!("{libdir}/{name}"), File(built(name)))));
        files.extend(shared.links.into_iter().map(|(link, name)| (format!("{libdir}/{link}"), Link(name))));
    }
    if with_command {
        files.push((format!("{bindir}/{}", format.command()), Program(built(format.command()))));
        files.push((format!("{mandir}/man1/iri.1"), File(built("iri.1"))));
        let places = [
            "bash-completion/completions/iri",
            "zsh/site-functions/_iri",
            "fish/vendor_completions.d/iri.fish",
        ];
        files.extend(
            SHELLS
                .iter()
                .zip(places)
                .map(|(shell, place)| (format!("{datadir}/{place}"), File(built(&format!("iri.{shell}"))))),
        );
    }
    Ok(files)
}

fn staged(options: &Options, destination: &str) -> PathBuf {
    match options.folders.destdir.clone().or(std::env::var("DESTDIR").ok()).filter(|stage| !stage.is_empty())
    {
        // A drive's letter has no place inside the staging folder.
        Some(stage) => {
            format!("{stage}/{}", destination.split_once(":/").map_or(destination, |pair| pair.1)).into()
        }
        None => destination.into(),
    }
}

/// Prints each destination.
pub fn install(options: &Options, with_command: bool) -> Result {
    for (destination, content) in files(options, &Platform::saved(options)?, with_command)? {
        let path = staged(options, &destination);
        let mode = if matches!(content, Content::Program(_)) { 0o755 } else { 0o644 };
        make_folders(path.parent().unwrap_or(&path))?;
        match (&content, &options.tools.install) {
            (Content::Link(name), _) => system::link(name, &path)?,
            (Content::Text(text), _) => system::write(&path, text).and_then(|()| set_mode(&path, mode))?,
            (Content::Program(from) | Content::File(from), None) => {
                system::copy(from, &path).and_then(|()| set_mode(&path, mode))?
            }
            (Content::Program(from) | Content::File(from), Some(install)) => {
                system::output(
                    system::program(install).args(["-m", &format!("{mode:o}")]).arg(from).arg(&path),
                )?;
            }
        }
        println!("{destination}");
    }
    Ok(())
}

/// What is installed is for all users, whatever the umask.
fn make_folders(folder: &Path) -> Result {
    let missing: Vec<_> =
        folder.ancestors().take_while(|folder| !folder.exists() && *folder != Path::new("")).collect();
    system::At::at(fs::create_dir_all(folder), folder)?;
    missing.into_iter().try_for_each(|folder| set_mode(folder, 0o755))
}

fn set_mode(_path: &Path, _mode: u32) -> Result {
    #[cfg(unix)]
    system::At::at(fs::set_permissions(_path, std::os::unix::fs::PermissionsExt::from_mode(_mode)), _path)?;
    Ok(())
}

pub fn uninstall(options: &Options) -> Result {
    let platform = Platform::saved(options).or_else(|_| toolchain::platform(options))?;
    for (destination, _) in files(options, &platform, true)? {
        let path = staged(options, &destination);
        system::remove(&path)?;
        // Our own folders go with their last file.
        let is_part_of_header =
            path.extension().is_some_and(|end| end == "hpp") && !path.ends_with("iri.hpp");
        _ = path
            .parent()
            .filter(|folder| {
                is_part_of_header || folder.ends_with("cmake/iri") || folder.ends_with("doc/iri")
            })
            .map(fs::remove_dir);
    }
    Ok(())
}
