//! What the server sends besides the API, and how it packs its answers.

use crate::support::server::Server;

/// The answer to a client that takes what a browser does over HTTPS, not unpacked.
pub async fn as_sent(server: &Server, path: &str) -> reqwest::Response {
    let url = format!("{}/{path}", server.nobody().url);
    let http = reqwest::Client::builder()
        .no_proxy()
        .no_gzip()
        .build()
        .unwrap();
    http.get(url)
        .header("accept-encoding", "gzip, deflate, br")
        .send()
        .await
        .unwrap()
}

#[tokio::test]
async fn only_a_large_answer_is_packed() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    for (route, is_packed) in [("openapi.json", true), ("v1/no-such-route", false)] {
        let response = as_sent(&server, &format!("api/{route}")).await;
        assert_eq!(
            response.headers().contains_key("content-encoding"),
            is_packed,
            "{route}"
        );
    }
}

#[tokio::test]
async fn the_notices_name_the_servers_and_the_uis_libraries_and_the_font() {
    let data = tempfile::tempdir().unwrap();
    let server = Server::start(data.path());
    let url = format!("{}/third-party-notices.txt", server.url);
    let answer = server.nobody().http.get(url).send().await.unwrap();
    let notices = answer.error_for_status().unwrap().text().await.unwrap();
    for words in [
        "\naxum v",
        "\nyew v",
        "\nmaplibre-gl ",
        "\nlucide-static ",
        "SIL OPEN FONT LICENSE",
        "Bitstream",
        "Microsoft Corporation",
    ] {
        assert!(notices.contains(words), "{words}");
    }
    // These are only for the tests and the phones' packages.
    for words in ["\nfantoccini v", "\ntauri v"] {
        assert!(!notices.contains(words), "{words}");
    }
}
