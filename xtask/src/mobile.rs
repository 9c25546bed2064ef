//! All that can be checked of the phones' code with no SDK.

mod manifest;
mod resources;
mod xml;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::phone_packages::{android_resources, firebase_settings};
use crate::setup::{self, ANDROID};
use crate::shell::{Run, cargo, command, root, target};

const KOTLIN: &str = "app/field/android/src/main/java";
const MANIFEST: &str = "mobile-config/AndroidManifest.xml";

fn files(folder: &str, ending: &str) -> Result<Vec<PathBuf>> {
    let paths = fs::read_dir(root().join(folder))?
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    Ok(paths
        .into_iter()
        .filter(|path| path.to_string_lossy().ends_with(ending))
        .collect())
}

/// The one that `ANDROID_JAR` names, or else the SDK's.
fn android_jar() -> Option<PathBuf> {
    let of_sdk = || {
        Some(Path::new(&std::env::var_os("ANDROID_HOME")?).join("platforms/android-36/android.jar"))
            .filter(|jar| jar.exists())
    };
    std::env::var_os("ANDROID_JAR")
        .map(PathBuf::from)
        .or_else(of_sdk)
}

pub fn check() -> Result<()> {
    let manifest = fs::read_to_string(root().join(MANIFEST))?;
    let resources = resources::check(&android_resources(firebase_settings().as_deref())?)?;
    manifest::check(&manifest, &resources).context(MANIFEST)?;

    let work = target().join("mobile");
    fs::create_dir_all(&work)?;
    // The C in it is only compiled, never linked, so this machine's compiler will do.
    let mut rust =
        setup::compiler_for(ANDROID)?.cargo_for(ANDROID, "clippy --package stopa-app --lib");
    rust.env("CC_x86_64_linux_android", "gcc")
        .env("AR_x86_64_linux_android", "ar")
        .args(["--", "-D", "warnings"])
        .run()?;

    command("node_modules/.bin/ktlint --relative app/field/android/src/**/*.kt app/field/android/*.kts tests/**/*.kt")
        .run()?;
    match android_jar() {
        Some(jar) => type_check(&jar, &manifest, &work)?,
        None => eprintln!(
            "Skipped: the Kotlin type check, since neither ANDROID_JAR nor ANDROID_HOME gives an android.jar."
        ),
    }

    let apple = [
        ("app/field/ios", ".swift"),
        ("app/field/ios/Sources", ".swift"),
        ("mobile-config", ".plist"),
        ("mobile-config", ".entitlements"),
    ];
    let apple = apple
        .iter()
        .map(|(folder, ending)| files(folder, ending))
        .collect::<Result<Vec<_>>>()?;
    cargo("run --locked --package xtask-apple --")
        .args(apple.concat())
        .run()
}

/// The values of `android:name` that begin with `prefix`, without it.
fn names<'a>(manifest: &'a str, prefix: &str) -> Vec<&'a str> {
    manifest
        .split(&format!("android:name=\"{prefix}"))
        .skip(1)
        .filter_map(|rest| rest.split('"').next())
        .collect()
}

/// All but `glue`, which needs Tauri's and Firebase's jars. The manifest's permissions and classes are checked with it.
fn type_check(jar: &Path, manifest: &str, work: &Path) -> Result<()> {
    let permissions = names(manifest, "android.permission.")
        .into_iter()
        .map(|name| format!("android.Manifest.permission.{name},"));
    let (glue, classes): (Vec<_>, Vec<_>) = names(manifest, "cz.stopa.field.")
        .into_iter()
        .partition(|name| name.starts_with("glue."));
    for name in glue {
        ensure!(
            root()
                .join(KOTLIN)
                .join(format!("cz/stopa/field/{}.kt", name.replace('.', "/")))
                .exists(),
            "{MANIFEST} names {name}, which does not exist"
        );
    }
    let named: String = permissions
        .chain(
            classes
                .iter()
                .map(|name| format!("cz.stopa.field.{name}::class,")),
        )
        .collect();
    fs::write(
        work.join("Manifest.kt"),
        format!("val named: List<Any> = listOf({named})"),
    )?;
    let mut kotlinc = command("bash node_modules/kotlin-compiler/bin/kotlinc -classpath");
    kotlinc
        .arg(jar)
        .arg("-d")
        .arg(work.join("classes"))
        .arg(work.join("Manifest.kt"));
    kotlinc
        .args(files(&format!("{KOTLIN}/cz/stopa/field"), ".kt")?)
        .run()
}
