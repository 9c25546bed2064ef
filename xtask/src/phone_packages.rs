//! The Android and iOS packages. They need the makers' SDKs, which this does not install.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use quick_xml::escape::escape;

use crate::setup::{self, Need};
use crate::shell::{Run, cargo, command, root};
use crate::{icon, web};

/// Each need with whether it is met.
fn require(needs: &[(bool, &str)]) -> Result<()> {
    let missing: Vec<_> = needs
        .iter()
        .filter(|(is_met, _)| !is_met)
        .map(|(_, name)| format!("\n  - {name}"))
        .collect();
    ensure!(
        missing.is_empty(),
        "this build needs the following (see docs/phones.md):{}",
        missing.concat()
    );
    Ok(())
}

fn names_a_folder(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|path| Path::new(&path).is_dir())
}

fn tauri(arguments: &str) -> std::process::Command {
    let mut tauri = cargo(&format!("tauri {arguments}"));
    tauri.current_dir(root().join("app"));
    tauri
}

/// Builds the UI, and has Tauri make the system's project with our icons in it.
fn prepare(system: &str, project: &str) -> Result<()> {
    web::build(&setup::prepare(Need::Server)?, web::Profile::Release)?;
    if !tauri("--version")
        .read()
        .is_some_and(|version| version.starts_with("tauri-cli 2."))
    {
        eprintln!("Installing Tauri's command line.");
        cargo("install --locked tauri-cli --version ^2.13").run()?;
    }
    if !root().join("app/gen").join(project).exists() {
        tauri(&format!("{system} init --ci")).run()?;
    }
    tauri("icon ../dist/app/icon.png --output gen/icons --ios-color #1d5b3a").run()
}

/// Firebase reads these resources by itself, so Google's Gradle plugin is not needed.
fn firebase_resources(json: &str) -> Option<String> {
    let settings: serde_json::Value = serde_json::from_str(json).ok()?;
    let is_ours = |client: &&serde_json::Value| {
        client["client_info"]["android_client_info"]["package_name"] == "cz.stopa.app"
    };
    let project = &settings["project_info"];
    let client = settings["client"].as_array()?.iter().find(is_ours)?;
    let values = [
        ("google_app_id", &client["client_info"]["mobilesdk_app_id"]),
        ("google_api_key", &client["api_key"][0]["current_key"]),
        ("gcm_defaultSenderId", &project["project_number"]),
        ("project_id", &project["project_id"]),
    ];
    values
        .iter()
        .map(|(name, value)| {
            Some(format!(
                r#"<string name="{name}">{}</string>"#,
                escape(value.as_str()?)
            ))
        })
        .collect()
}

/// One of the files in Android's `res` folder.
pub struct ResourceFile {
    pub path: &'static str,
    pub content: Vec<u8>,
}

/// The text of `google-services.json`, if the unit has supplied one.
pub fn firebase_settings() -> Option<String> {
    fs::read_to_string(root().join("mobile-config/google-services.json")).ok()
}

/// The sound, the icon and Firebase's settings.
pub fn android_resources(firebase_settings: Option<&str>) -> Result<Vec<ResourceFile>> {
    let firebase = match firebase_settings {
        Some(json) => firebase_resources(json)
            .context("mobile-config/google-services.json has no app cz.stopa.app")?,
        None => String::new(),
    };
    // They are found by name, which the resource shrinker cannot see.
    let keep = r#"<resources xmlns:tools="http://schemas.android.com/tools" tools:keep="@raw/stopa_alarm,@drawable/stopa_paw" />"#;
    Ok(vec![
        ResourceFile {
            path: "raw/stopa_alarm.wav",
            content: stopa_siren::wave(8),
        },
        ResourceFile {
            path: "raw/stopa_keep.xml",
            content: keep.into(),
        },
        ResourceFile {
            path: "drawable-nodpi/stopa_paw.png",
            content: icon::png(true)?,
        },
        ResourceFile {
            path: "values/firebase.xml",
            content: format!("<resources>{firebase}</resources>").into(),
        },
    ])
}

fn write_android_resources() -> Result<()> {
    for file in android_resources(firebase_settings().as_deref())? {
        let path = root().join("app/field/android/generated").join(file.path);
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(path, file.content)?;
    }
    Ok(())
}

fn warn_without(file: &str) -> bool {
    let is_there = root().join("mobile-config").join(file).exists();
    if !is_there {
        eprintln!("There is no mobile-config/{file}, so this build will get no pushes.");
    }
    is_there
}

pub fn android(options: &[&str]) -> Result<()> {
    require(&[
        (
            command("javac -version").read().is_some(),
            "a JDK, 17 or later",
        ),
        (
            names_a_folder("ANDROID_HOME"),
            "the Android SDK with platform 36, in the folder that ANDROID_HOME names",
        ),
        (
            names_a_folder("NDK_HOME"),
            "the Android NDK, in the folder that NDK_HOME names",
        ),
    ])?;
    warn_without("google-services.json");
    write_android_resources()?;
    prepare("android", "android")?;
    tauri("android build").args(options).run()
}

pub fn ios(options: &[&str]) -> Result<()> {
    require(&[
        (
            command("xcodebuild -version").read().is_some(),
            "a Mac with Xcode",
        ),
        (command("pod --version").read().is_some(), "CocoaPods"),
        (
            std::env::var_os("APPLE_DEVELOPMENT_TEAM").is_some(),
            "your team's id in APPLE_DEVELOPMENT_TEAM",
        ),
    ])?;
    prepare("ios", "apple")?;
    let config = root().join("mobile-config");
    let project = root().join("app/gen/apple");
    fs::copy(
        config.join("Stopa.entitlements"),
        project.join("stopa-app_iOS/stopa-app_iOS.entitlements"),
    )?;
    if warn_without("GoogleService-Info.plist") {
        fs::create_dir_all(project.join("assets"))?;
        fs::copy(
            config.join("GoogleService-Info.plist"),
            project.join("assets/GoogleService-Info.plist"),
        )?;
    }
    tauri("ios build").args(options).run()
}
