//! The network between one phone and the server, which a test can take away.

use std::sync::{Arc, Mutex};

use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::JoinSet;

/// The server's address, the open connections, and whether they have stalled.
type Link = (String, JoinSet<()>, watch::Sender<bool>);

/// A TCP proxy between one phone and the server.
pub struct Network {
    /// The URL that the phone uses in place of the server's.
    pub url: String,
    /// The link to the server, or `None` while there is no signal.
    link: Arc<Mutex<Option<Link>>>,
}

impl Network {
    /// Starts a proxy to the server at this URL.
    pub async fn to(server: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let network = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            link: Arc::default(),
        };
        network.connect(server);
        let link = network.link.clone();
        tokio::spawn(async move {
            while let Ok((mut phone, _)) = listener.accept().await {
                if let Some((server, connections, stall)) = &mut *link.lock().unwrap() {
                    let connecting = TcpStream::connect(server.clone());
                    let mut stall = stall.subscribe();
                    connections.spawn(async move {
                        let Ok(mut server) = connecting.await else {
                            return;
                        };
                        tokio::select! {
                            biased;
                            _ = stall.wait_for(|&has_stalled| has_stalled) => {}
                            _ = tokio::io::copy_bidirectional(&mut phone, &mut server) => return,
                        }
                        std::future::pending().await
                    });
                }
            }
        });
        network
    }

    /// Leads new connections to the server at this URL, and closes any that are open.
    pub fn connect(&self, server: &str) {
        *self.link.lock().unwrap() = Some((
            server.trim_start_matches("http://").to_owned(),
            JoinSet::new(),
            Default::default(),
        ));
    }

    /// Stops all traffic but keeps the connections open, so that neither side is told.
    pub fn stall(&self) {
        self.link
            .lock()
            .unwrap()
            .as_ref()
            .unwrap()
            .2
            .send_replace(true);
    }

    /// Closes the open connections, and every new one until `connect` is called.
    pub fn cut(&self) {
        *self.link.lock().unwrap() = None;
    }
}
