//! `--osm` and `--dem` as URLs, against a web server on loopback that drops its connections.

use std::io::{BufRead, BufReader, Write};
use std::sync::{Arc, Mutex};

use crate::support::cli::{Outcome, PRACTICE, stopa};

#[derive(Default)]
struct Site {
    /// The files' version, which is also appended to the map.
    version: u8,
    /// How many more answers are cut off half way, and whether the site then stays down.
    cuts: u8,
    goes_down: bool,
    /// The path and the first byte of each answer.
    served: Vec<(String, usize)>,
}

fn serve(site: Arc<Mutex<Site>>) -> String {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let lines: Vec<_> = BufReader::new(&stream)
                .lines()
                .map_while(Result::ok)
                .take_while(|line| !line.is_empty())
                .collect();
            let header = |name: &str| lines.iter().find_map(|line| line.strip_prefix(name));
            let path = lines[0].split(' ').nth(1).unwrap();
            let mut site = site.lock().unwrap();
            let Ok(mut content) = std::fs::read(PRACTICE.data.join(&path[1..])) else {
                stream
                    .write_all(b"HTTP/1.1 404 Not Found\r\ncontent-length: 0\r\n\r\n")
                    .unwrap();
                continue;
            };
            if site.goes_down && site.cuts == 0 {
                continue;
            }
            content.extend(std::iter::repeat_n(b'\n', site.version.into()));
            let tag = format!("\"v{}\"", site.version);
            let length = content.len();
            let range = header("range: bytes=").filter(|_| header("if-range: ") == Some(&tag));
            let from: usize = range.map_or(0, |range| range.trim_end_matches('-').parse().unwrap());
            let status = if from > 0 {
                format!(
                    "206 Partial Content\r\ncontent-range: bytes {from}-{}/{length}",
                    length - 1
                )
            } else {
                "200 OK".into()
            };
            let to = if site.cuts > 0 {
                (from + length) / 2
            } else {
                length
            };
            site.cuts = site.cuts.saturating_sub(1);
            site.served.push((path.to_owned(), from));
            let head = format!(
                "HTTP/1.1 {status}\r\netag: {tag}\r\nconnection: close\r\ncontent-length: {}\r\n\r\n",
                length - from
            );
            stream
                .write_all(&[head.as_bytes(), &content[from..to]].concat())
                .ok();
        }
    });
    url
}

#[test]
fn a_download_goes_on_where_it_stopped_unless_the_file_has_changed() {
    let data = tempfile::tempdir().unwrap();
    let site = Arc::new(Mutex::new(Site::default()));
    let url = serve(site.clone());
    let half = PRACTICE.data.join("practice.tif").metadata().unwrap().len() as usize / 2;
    let import = |dem: &str| {
        let mut command = stopa(
            data.path(),
            &format!(
                "region import a --osm {url}/practice.osm --dem {url}/{dem} --bbox 15.61,49.64,15.63,49.65"
            ),
        );
        command.env("NO_PROXY", "127.0.0.1");
        command
    };
    let starts = || {
        std::mem::take(&mut site.lock().unwrap().served)
            .into_iter()
            .filter(|(path, _)| path.ends_with(".tif"))
            .map(|(_, from)| from)
            .collect::<Vec<_>>()
    };
    assert!(
        import("missing.tif")
            .fails()
            .contains("missing.tif: the server answered 404")
    );

    *site.lock().unwrap() = Site {
        cuts: 1,
        goes_down: true,
        ..Site::default()
    };
    assert!(import("practice.tif").fails().contains("practice.tif"));
    *site.lock().unwrap() = Site {
        cuts: 1,
        ..Site::default()
    };
    import("practice.tif").succeeds();
    assert_eq!(starts(), [half, half + half / 2]);

    *site.lock().unwrap() = Site {
        version: 1,
        cuts: 1,
        goes_down: true,
        ..Site::default()
    };
    import("practice.tif").fails();
    *site.lock().unwrap() = Site {
        version: 2,
        ..Site::default()
    };
    import("practice.tif").succeeds();
    assert_eq!(starts(), [0]);
}
