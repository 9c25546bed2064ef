//! Positions for a desktop, which has no GPS receiver. They come from the GPX file that
//! `STOPA_REPLAY` names.

use std::sync::Arc;
use std::time::Duration;

use stopa_client::Client;
use stopa_domain::{Position, Status};
use stopa_geodata::{FileError, drawing};

/// Reads the positions to replay. There are none if no file is named.
pub fn track() -> Result<Vec<Position>, FileError> {
    let Some(file) = std::env::var_os("STOPA_REPLAY") else {
        return Ok(Vec::new());
    };
    let lines = drawing::read_file(file.as_ref())?
        .into_iter()
        .flat_map(|track| track.lines());
    Ok(lines
        .flatten()
        .filter_map(|point| Position::new(point.y, point.x).ok())
        .collect())
}

/// Gives the client fixes from `track`.
///
/// It stands at the first point until the handler is in action, then takes a point a second, and
/// stays at the last.
pub async fn feed(client: Arc<Client>, track: Vec<Position>) {
    let mut demand = client.demand();
    let mut index = 0;
    loop {
        match track.get(index) {
            Some(&position) => client.fix(position, None),
            None => client.no_fix(),
        }
        let is_tracking = demand.borrow_and_update().is_tracking;
        tokio::select! {
            changed = demand.changed() => if changed.is_err() { return },
            () = tokio::time::sleep(Duration::from_secs(1)), if is_tracking => {
                let is_in_action = client.view().borrow().status == Status::InAction;
                if is_in_action && index + 1 < track.len() {
                    index += 1;
                }
            }
        }
    }
}
