//! Checking what a connection may see, and filling its queue from the database.

use std::cmp::Reverse;
use std::sync::Arc;

use stopa_domain::{Deed, Matter, Participant, Role};
use stopa_protocol::{
    Account, Cursor, Event, FIRST_VERSION, MAX_PLAIN_MESSAGES, RegionInfo, ServerMessage, TriageKit,
};

use crate::accounts;
use crate::accounts::audit;
use crate::accounts::sessions::{Caller, authenticate};
use crate::base::clock::now;
use crate::base::db::{Conn, events};
use crate::base::error::Result;
use crate::base::events::{Audience, Entry, Kind};
use crate::callout::{candidates, statuses};
use crate::searches::standing;
use crate::sync::feed::positions::Positions;
use crate::sync::feed::progress::FeedProgress;
use crate::sync::feed::queue::SendQueue;
use crate::sync::feed::{Feed, FirstFrame, Welcomed, snapshot};

/// Who is at the other end, and what they may see.
struct Rights {
    caller: Caller,
    audiences: Vec<Audience>,
    /// Where the log ended. The rights are no older than any event up to there.
    end: Cursor,
    /// Whether the audiences differ from those that the feed listened to before.
    have_changed: bool,
}

impl Feed {
    /// Checks the token, the role and the searches, and listens to what they allow.
    async fn check_rights(&mut self) -> Result<Rights> {
        let conn = &mut *self.state.base.db.read_urgent().await?;
        let mut have_changed = false;
        loop {
            let end = events::end(conn).await?;
            let caller = authenticate(conn, &self.token).await?;
            let audiences = audiences(conn, &caller).await?;
            let has_trails =
                self.protocol == FIRST_VERSION && audiences.contains(&Audience::Commanders);
            let mut listened_to = audiences.clone();
            if has_trails {
                listened_to.push(Audience::Trails);
            }
            let is_change = self.listener.listen_to(listened_to);
            if !is_change {
                return Ok(Rights {
                    caller,
                    audiences,
                    end,
                    have_changed,
                });
            }
            // An event may have been missed before the change, so look again.
            have_changed = true;
        }
    }

    /// Fills the queue anew from the database, with all that the client has not been sent and may
    /// now see.
    pub(super) async fn reload(&mut self) -> Result<()> {
        let regions = self.state.maps.regions.infos().await?;
        let Rights {
            caller,
            audiences,
            end,
            have_changed,
        } = self.check_rights().await?;
        let is_phone = caller.session.device.is_some();
        let is_commander = audiences.contains(&Audience::Commanders);
        self.phone = is_phone.then(|| caller.clone());
        let mut reader = self.state.base.db.read().await?;
        let conn = &mut *reader;

        // A console with another role must drop what the old one showed.
        let has_new_role = have_changed && !is_phone && self.last_welcomed.is_some();
        let may_resume = !has_new_role && self.first_frame != Some(FirstFrame::Snapshot);
        let mut resumed = self.progress.take().filter(|_| may_resume);
        if let Some(sent) = &resumed
            && !events::can_resume(conn, &end, &sent.log, sent.seq).await?
        {
            resumed = None;
        }
        self.prepare_welcome(conn, &caller, regions).await?;

        let is_snapshot = resumed.is_none();
        let fresh = || FeedProgress {
            log: String::new(),
            seq: end.seq,
            history: Some(String::new()),
            trails: None,
        };
        let mut progress = FeedProgress {
            log: end.log.clone(),
            ..resumed.unwrap_or_else(fresh)
        };
        let missed = missed_events(conn, &audiences, progress.seq, end.seq).await?;
        let has_joined = missed
            .iter()
            .any(|entry| matches!(entry.kind, Kind::Joined));
        if is_snapshot {
            self.first_frame = Some(FirstFrame::Snapshot);
        } else if is_phone && has_joined {
            // The phone lacks what happened in that search before, so it gets every item again.
            progress.history = Some(String::new());
        }
        let has_missed_trails = is_commander && self.wants_trails() && !is_snapshot;
        progress.trails = has_missed_trails.then(|| progress.trails.unwrap_or(progress.seq));

        let mut current = match &progress.history {
            Some(_) if is_phone => {
                snapshot::of_phone(&self.state.features, conn, &caller.account).await?
            }
            Some(_) if is_commander => {
                snapshot::of_console(&self.state.features, conn, &caller.account, self.protocol)
                    .await?
            }
            _ => Vec::new(),
        };
        // A client that resumes gets any change of status from the log, with a number that it can
        // judge it by.
        current.retain(|event| is_snapshot || !matches!(event, Event::OwnStatus { .. }));
        let last_key = progress.history.as_deref().unwrap_or_default();
        self.queue = SendQueue::new(snapshot::ordered(current, self.protocol, last_key));
        let mut teammates = Vec::new();
        let is_team = audiences
            .iter()
            .any(|audience| matches!(audience, Audience::Teams(_)));
        if is_team {
            // The teams of a closed search still hear each other, but no longer see each other.
            for page in standing::joined_pages(conn, caller.account.id).await? {
                teammates.extend(statuses::teammates(conn, page.search).await?);
            }
        }
        drop(reader);

        for entry in missed {
            if !matches!(entry.kind, Kind::Access | Kind::Joined | Kind::Position(_)) {
                self.queue.push(Arc::new(entry));
            }
        }
        self.positions = is_phone
            .then(|| Positions::new(caller.account.id, teammates, progress.history.as_deref()));
        self.queued_to = end.seq;
        self.progress = Some(progress);
        if is_commander {
            self.note_in_audit(caller.account);
        }
        Ok(())
    }

    /// Notes in the audit log that a commander has seen the console. It does so in a task of its
    /// own, so that a busy database does not keep an SOS from the console.
    fn note_in_audit(&self, account: Account) {
        let state = self.state.clone();
        let address = self.address;
        tokio::spawn(async move {
            let what = (Deed::Saw, Matter::Console);
            audit::note(&state.accounts, &account, address, what, "GET /events").await
        });
    }

    /// Prepares a welcome, unless the last one told the same.
    async fn prepare_welcome(
        &mut self,
        conn: &mut Conn,
        caller: &Caller,
        regions: Arc<Vec<RegionInfo>>,
    ) -> Result<()> {
        let account = &caller.account;
        let config = &self.state.base.config;
        let certified_until = if self.phone.is_some() && account.kind == Participant::Member {
            candidates::certified_until(conn, config, account.id).await?
        } else {
            None
        };
        let earlier = self.last_welcomed.replace(Welcomed {
            account: account.clone(),
            regions: regions.clone(),
            certified_until,
        });
        if earlier == self.last_welcomed {
            return Ok(());
        }

        let series = accounts::db::sessions::card_series(conn, caller.session.id)
            .await?
            .filter(|_| self.phone.is_some());
        let aerial = config.tile_sources.iter().find(|source| source.aerial);
        self.welcome = Some(ServerMessage::Welcome {
            account: caller.account.clone(),
            regions: regions.to_vec(),
            now: now(),
            web_push_key: self.state.delivery.senders.web_push.public_key.clone(),
            aerial: aerial.cloned(),
            certified_until,
            triage: series.map(|(series, issued)| TriageKit {
                series,
                issued,
                breathing: config.triage,
            }),
        });
        Ok(())
    }
}

/// Returns the audiences whose events the caller may see. It refuses a console with no role above
/// a handler's.
async fn audiences(conn: &mut Conn, caller: &Caller) -> Result<Vec<Audience>> {
    let user = caller.account.id;
    let mut audiences = vec![Audience::Access(user)];
    if caller.session.device.is_some() {
        let searches = standing::heard_searches(conn, user).await?;
        audiences.extend(searches.into_iter().map(Audience::Teams));
        audiences.push(Audience::User(user));
    } else {
        let console_user = caller.clone().require(Role::InformationCentre)?;
        if !console_user.holds(Role::Commander) {
            // Medics and the information centre hear nothing of searches. They ask for their
            // incident.
            return Ok(audiences);
        }
        audiences.push(Audience::Commanders);
    }
    if caller.account.kind == Participant::Member {
        audiences.extend([Audience::Unit, Audience::Person(user)]);
    }
    Ok(audiences)
}

/// Returns the audiences' events above `after` and up to `end`, in the log's order. The oldest of a
/// search's chat is left out if there is more than a phone keeps.
async fn missed_events(
    conn: &mut Conn,
    audiences: &[Audience],
    after: i64,
    end: i64,
) -> Result<Vec<Entry>> {
    if after >= end {
        return Ok(Vec::new());
    }
    let mut missed = Vec::new();
    for &audience in audiences {
        let mut entries = events::between(conn, audience, after, end).await?;
        if matches!(audience, Audience::Teams(_)) {
            entries.sort_by_key(|entry| Reverse(entry.seq));
            let mut chat_count = 0;
            entries.retain(|entry| {
                let is_chat = matches!(entry.kind, Kind::Chat);
                chat_count += usize::from(is_chat);
                !is_chat || chat_count <= MAX_PLAIN_MESSAGES
            });
        }
        missed.extend(entries);
    }
    missed.sort_by_key(|entry| entry.seq);
    Ok(missed)
}
