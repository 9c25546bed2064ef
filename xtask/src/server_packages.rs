//! The server as a tarball and a .deb, in `target/packages`.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::notices;
use crate::shell::{Run, command, root, target};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Copies files and the manual into `folder`. Each file has its source, its place and its mode.
fn stage(folder: &Path, files: &[(&Path, &str, &str)], manual: &str) -> Result<()> {
    for (source, place, mode) in files {
        command("install -D -m")
            .arg(mode)
            .arg(source)
            .arg(folder.join(place))
            .run()?;
    }
    fs::create_dir_all(folder.join(manual))?;
    let notices = root().join("dist/console").join(notices::FILE_NAME);
    fs::copy(notices, folder.join(manual).join(notices::FILE_NAME))?;
    command("cp -r --parents README.md SECURITY.md CONTRIBUTING.md docs packaging/stopa.toml")
        .arg(folder.join(manual))
        .run()
}

/// Packs the release build, which must be there.
pub fn build() -> Result<()> {
    let out = target().join("packages");
    let binary = target().join("release/stopa");
    fs::remove_dir_all(&out).ok();
    let [unit, settings, postinst, prerm, admin] = [
        "stopa.service",
        "stopa.toml",
        "debian/postinst",
        "debian/prerm",
        "debian/stopa-admin",
    ]
    .map(|name| root().join("packaging").join(name));

    let name = format!(
        "stopa-{VERSION}-{}-{}",
        std::env::consts::OS,
        std::env::consts::ARCH
    );
    stage(
        &out.join(&name),
        &[
            (&binary, "stopa", "755"),
            (&settings, "stopa.toml", "644"),
            (&unit, "stopa.service", "644"),
        ],
        ".",
    )?;
    command(&format!(
        "tar --owner=0 --group=0 -czf {name}.tar.gz {name}"
    ))
    .current_dir(&out)
    .run()?;
    fs::remove_dir_all(out.join(&name))?;

    let tree = out.join("debian/stopa");
    let files: [(&Path, _, _); 6] = [
        (&binary, "usr/bin/stopa", "755"),
        (&admin, "usr/sbin/stopa-admin", "755"),
        (&settings, "etc/stopa/stopa.toml", "644"),
        (&unit, "usr/lib/systemd/system/stopa.service", "644"),
        (&postinst, "DEBIAN/postinst", "755"),
        (&prerm, "DEBIAN/prerm", "755"),
    ];
    stage(&tree, &files, "usr/share/doc/stopa")?;
    fs::write(
        out.join("debian/control"),
        "Source: stopa\n\nPackage: stopa\nArchitecture: any\n",
    )?;
    let missing = "the tarball is made, but a .deb needs Debian's dpkg-dev";
    let libraries = command("dpkg-shlibdeps -O debian/stopa/usr/bin/stopa")
        .current_dir(&out)
        .read()
        .context(missing)?;
    let architecture = command("dpkg --print-architecture")
        .read()
        .context(missing)?;
    let maintainer = std::env::var("DEBEMAIL").unwrap_or("Stopa's developers".into());
    let control = format!(
        "Package: stopa\nVersion: {VERSION}\nArchitecture: {architecture}\nMaintainer: {maintainer}\nSection: net\n\
         Priority: optional\nDepends: adduser, {}\nDescription: finding missing people with search dogs\n \
         The server, with the commander's console and the handlers' web app.\n",
        libraries.trim_start_matches("shlibs:Depends=")
    );
    fs::write(tree.join("DEBIAN/control"), control)?;
    fs::write(tree.join("DEBIAN/conffiles"), "/etc/stopa/stopa.toml\n")?;
    command("dpkg-deb --root-owner-group -Zgzip --build debian/stopa .")
        .current_dir(&out)
        .run()?;
    fs::remove_dir_all(out.join("debian"))?;
    eprintln!("The packages are in {}.", out.display());
    Ok(())
}
