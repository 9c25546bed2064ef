//! HTTPS: a server's self-signed certificate, which the app pins, and certificates from files.

use std::path::Path;

use openssl::ssl::{SslConnector, SslMethod, SslVerifyMode};
use stopa_client::Client;
use stopa_domain::{Role, Status};
use stopa_protocol::{ErrorCode, Invitation};
use stopa_sync::{Command, Connection, InvitationLink, View};

use crate::support::cli::{Outcome, PRACTICE, stopa};
use crate::support::eventually;
use crate::support::server::{SERVE, Server};
use crate::support::unit::{Unit, person};

/// The SHA-256 of the certificate that the server shows, as OpenSSL sees it.
fn shown(server: &Server) -> String {
    let mut connector = SslConnector::builder(SslMethod::tls()).unwrap();
    connector.set_verify(SslVerifyMode::NONE);
    let stream = connector
        .build()
        .connect(
            "localhost",
            std::net::TcpStream::connect(&server.url[8..]).unwrap(),
        )
        .unwrap();
    hex::encode(
        stream
            .ssl()
            .peer_certificate()
            .unwrap()
            .digest(openssl::hash::MessageDigest::sha256())
            .unwrap(),
    )
}

async fn sees(client: &Client, test: impl Fn(&View) -> bool) -> View {
    eventually("the phone's view", async || {
        Some(client.view().borrow().clone()).filter(&test)
    })
    .await
}

#[tokio::test(flavor = "multi_thread")]
async fn the_app_pins_a_field_laptops_certificate_from_the_invitation_and_trusts_no_other() {
    let data = PRACTICE.data_folder();
    let server = Server::run(stopa(data.path(), SERVE).arg("--own-certificate"));
    let mut unit = Unit::served_by(server, data, PRACTICE.place).await;
    let anna = unit.add(person("Anna", Role::Handler)).await;
    let invitation: Invitation = unit
        .administrator
        .post(&format!("/people/{anna}/invitation"), &())
        .await;
    let link = InvitationLink::parse(&invitation.link).unwrap();
    assert_eq!(
        (&link.server, link.pin.clone()),
        (&unit.server.url, Some(shown(&unit.server)))
    );

    let join = async |file: &str, pin| {
        let client = Client::start(&unit.data.path().join(file)).await.unwrap();
        client.command(Command::Join {
            link: InvitationLink {
                pin,
                ..link.clone()
            },
            name: "".into(),
            phone: "".into(),
        });
        client
    };
    for (file, pin) in [("none", None), ("other", Some("0".repeat(64)))] {
        let view = sees(&join(file, pin).await, |view| view.login_problem.is_some()).await;
        assert_eq!(view.login_problem.unwrap().code, ErrorCode::Unreachable);
    }
    let phone = join("phone", link.pin.clone()).await;
    phone.command(Command::Refresh);
    sees(&phone, |view| view.connection == Connection::Online).await;
    phone.command(Command::SetStatus {
        status: Status::Standby,
        until: None,
    });
    sees(&phone, |view| {
        view.status == Status::Standby && view.backlog == 0
    })
    .await;

    // Both sides remember it.
    phone.stop().await;
    unit.server.process.kill();
    unit.server = Server::run(&mut stopa(
        unit.data.path(),
        &format!("serve --own-certificate --listen {}", &unit.server.url[8..]),
    ));
    let phone = Client::start(&unit.data.path().join("phone"))
        .await
        .unwrap();
    unit.commander = unit.server.log_in("velitel", None).await;
    unit.page(&unit.open_search().await, &[anna]).await;
    sees(&phone, |view| view.alarm.is_some()).await;
}

/// Writes a new self-signed certificate and its key, and returns the certificate's SHA-256.
fn write_certificate(folder: &Path) -> String {
    let made = rcgen::generate_simple_self_signed(["localhost".to_owned()]).unwrap();
    std::fs::write(
        folder.join("chain.pem"),
        made.cert.pem().replace('\n', "\r\n"),
    )
    .unwrap();
    std::fs::write(folder.join("key.pem"), made.signing_key.serialize_pem()).unwrap();
    hex::encode(openssl::sha::sha256(made.cert.der()))
}

#[tokio::test(flavor = "multi_thread")]
async fn certificate_files_are_served_renewed_without_a_restart_and_named_when_wrong() {
    let data = tempfile::tempdir().unwrap();
    std::fs::write(
        data.path().join("stopa.toml"),
        "tls = { certificate = 'chain.pem', key = 'key.pem' }",
    )
    .unwrap();
    assert!(stopa(data.path(), SERVE).fails().contains("chain.pem"));
    let first = write_certificate(data.path());
    let server = Server::start(data.path());
    let old_key = std::fs::read(data.path().join("key.pem")).unwrap();
    assert_eq!(shown(&server), first);
    let response = server
        .nobody()
        .request("GET", "/info")
        .send()
        .await
        .unwrap();
    assert!(
        response.status().is_success()
            && response.headers().contains_key("strict-transport-security")
    );

    let renewed = write_certificate(data.path());
    assert_eq!(shown(&server), renewed);
    std::fs::write(data.path().join("key.pem"), old_key).unwrap();
    assert_eq!(shown(&server), renewed);
    assert!(
        stopa(data.path(), SERVE)
            .fails()
            .contains("the key does not fit")
    );
}
