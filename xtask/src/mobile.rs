//! All that can be checked of the phones' code with no SDK.

mod manifest;
mod resources;
mod xml;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::lint::{build_without_warnings, with_clippy};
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

/// Returns the android.jar that `ANDROID_JAR` names, or else the SDK's.
fn android_jar() -> Option<PathBuf> {
    let of_sdk = || {
        Some(Path::new(&std::env::var_os("ANDROID_HOME")?).join("platforms/android-36/android.jar"))
            .filter(|jar| jar.exists())
    };
    std::env::var_os("ANDROID_JAR")
        .map(PathBuf::from)
        .or_else(of_sdk)
}

/// Checks Android's manifest and resources, and lints and type-checks the Kotlin. It can run beside
/// a build.
pub fn check_without_cargo() -> Result<()> {
    let manifest = fs::read_to_string(root().join(MANIFEST))?;
    let resources = resources::check(&android_resources(firebase_settings().as_deref())?)?;
    manifest::check(&manifest, &resources).context(MANIFEST)?;

    command("node_modules/.bin/ktlint --relative app/field/android/src/**/*.kt")
        .args(["app/field/android/*.kts", "tests/**/*.kt"])
        .run_quietly()?;
    let Some(jar) = android_jar() else {
        eprintln!(
            "Skipped: the Kotlin type check, since neither ANDROID_JAR nor ANDROID_HOME gives an android.jar."
        );
        return Ok(());
    };
    let work = target().join("mobile");
    fs::create_dir_all(&work)?;
    type_check(&jar, &manifest, &work)
}

/// Lints the app's Rust as it is built for Android, and parses the iOS sources.
pub fn check_with_cargo() -> Result<()> {
    // The C in it is only compiled, never linked, so this machine's compiler will do.
    let mut rust =
        setup::compiler_for(ANDROID)?.cargo_for(ANDROID, "clippy --package stopa-app --lib");
    rust.env("CC_x86_64_linux_android", "gcc")
        .env("AR_x86_64_linux_android", "ar")
        .args(["--", "-D", "warnings"])
        .run()?;

    let mut apple_files = files("app/field/ios", ".swift")?;
    apple_files.extend(files("app/field/ios/Sources", ".swift")?);
    apple_files.extend(files("mobile-config", ".plist")?);
    apple_files.extend(files("mobile-config", ".entitlements")?);
    build_without_warnings(cargo("build --locked --package xtask-apple"))?;
    with_clippy(cargo("run --locked --package xtask-apple --"))
        .args(apple_files)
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

/// Type-checks the Kotlin, and the permissions and classes that the manifest names. It leaves out
/// `glue`, which needs Tauri's and Firebase's jars.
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
        .run_quietly()
}
