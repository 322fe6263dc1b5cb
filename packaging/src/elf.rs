//! Linking the ELF shared library, with a symbol version for each release.
//!
//! rustc gives the linker a version script without names, which cannot be combined with one that has them. So the
//! library is linked here, from the archive.

use std::collections::BTreeMap;
use std::path::Path;

use crate::header::Header;
use crate::options::Options;
use crate::platform::{Platform, Shared};
use crate::system::{self, Result};

/// What has no "Since" in its comment came with this.
const FIRST_RELEASE: [u32; 3] = [0, 1, 0];

fn release_in(paragraph: &str) -> Option<[u32; 3]> {
    let mut numbers = paragraph.split_once("Since ")?.1.split('.').map(|number| number.parse().ok());
    Some([numbers.next()??, numbers.next()??, numbers.next()??])
}

fn version_script(header: &Header) -> String {
    let mut releases = BTreeMap::<_, String>::new();
    for function in header.functions() {
        let release = function.paragraphs().find_map(release_in).unwrap_or(FIRST_RELEASE);
        *releases.entry(release).or_default() += &format!("    {};\n", function.name);
    }
    let (mut script, mut ending) = (String::new(), "  local: *;\n};\n".to_owned());
    for ([major, minor, patch], names) in releases {
        let version = format!("IRI_{major}.{minor}.{patch}");
        script += &format!("{version} {{\n  global:\n{names}{ending}");
        ending = format!("}} {version};\n");
    }
    script
}

pub fn link(options: &Options, platform: &Platform, shared: &Shared, archive: &Path, strips: bool) -> Result {
    let (header, script) = (options.header()?, "libiri.map");
    system::write(&options.out.join(script), &version_script(&header))?;
    let library = options.out.join(&shared.file);
    system::make_way(&library)?;
    let mut cc = system::program(options.tools.cc.as_deref().unwrap_or("cc"));
    cc.args(["-shared", "-o"]).arg(&library).args(&shared.link_arguments);
    // `-Wl,` would cut a path at its commas.
    cc.args(["-Xlinker", "--version-script", "-Xlinker"]).arg(options.out.join(script));
    // As rustc links.
    cc.arg("-Wl,--gc-sections,--as-needed,-O1,-z,relro,-z,now,-z,noexecstack");
    cc.args(strips.then_some("-Wl,--strip-debug")).args(&options.ldflags);
    cc.args(header.functions().map(|function| format!("-Wl,--undefined={}", function.name)));
    system::output(cc.arg(archive).args(system::words(&platform.native_libs))).map(drop).map_err(|error| {
        format!("{error}\nThe shared library is linked by CC, which must build for {}.", platform.target)
            .into()
    })
}

#[test]
fn each_release_is_a_version_that_follows_the_one_before() {
    let header =
        Header::parse(&format!("{}\n/**\n * Since 0.1.9.\n */\nint iri_mid(void);", crate::header::SAMPLE));
    assert_eq!(
        version_script(&header).split_whitespace().collect::<Vec<_>>().join(" "),
        "IRI_0.1.0 { global: iri_old; local: *; }; IRI_0.1.9 { global: iri_mid; } IRI_0.1.0; \
         IRI_0.1.10 { global: iri_late; } IRI_0.1.9;"
    );
}
