//! What holds only for the UIs as a release builds them. `cargo xtask test --release-ui` runs it.

use crate::assets::as_sent;
use crate::support::project_root;
use crate::support::server::Server;

#[tokio::test]
async fn the_phones_first_load_is_under_1600_kilobytes() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    let mut bytes = 0;
    for file in std::fs::read_dir(project_root().join("dist/app")).unwrap() {
        let response = as_sent(
            &server,
            &format!("app/{}", file.unwrap().file_name().display()),
        )
        .await;
        bytes += response
            .error_for_status()
            .unwrap()
            .bytes()
            .await
            .unwrap()
            .len();
    }
    assert!((500_000..1_600_000).contains(&bytes), "{bytes}");
}
