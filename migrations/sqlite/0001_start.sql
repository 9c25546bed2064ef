-- Only BIGINT, DOUBLE PRECISION, TEXT and BLOB, so that one set of queries can serve PostgreSQL too.
-- Ids are UUIDs, times are milliseconds since 1970 by the server's clock, and JSON is that of stopa-protocol.

-- Guests and trackers are here too, so that they have positions, trails and sectors as people do.
CREATE TABLE users (
    id TEXT PRIMARY KEY,
    login TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    role TEXT NOT NULL,
    phone TEXT NOT NULL,
    password_hash TEXT NOT NULL,
    retired BIGINT NOT NULL,
    kind TEXT NOT NULL,
    tracker_secret_hash TEXT UNIQUE
);

CREATE TABLE dogs (
    user_id TEXT NOT NULL REFERENCES users (id),
    ordinal BIGINT NOT NULL,
    name TEXT NOT NULL,
    breed TEXT NOT NULL,
    PRIMARY KEY (user_id, ordinal)
);

CREATE TABLE certificates (
    user_id TEXT NOT NULL,
    dog BIGINT NOT NULL,
    ordinal BIGINT NOT NULL,
    kind TEXT NOT NULL,
    number TEXT NOT NULL,
    valid_until TEXT NOT NULL,
    PRIMARY KEY (user_id, dog, ordinal),
    FOREIGN KEY (user_id, dog) REFERENCES dogs (user_id, ordinal) ON DELETE CASCADE
);

CREATE TABLE sessions (
    id TEXT PRIMARY KEY,
    user_id TEXT NOT NULL REFERENCES users (id),
    token_hash TEXT NOT NULL UNIQUE,
    -- NULL for a console.
    device_id TEXT,
    created_at BIGINT NOT NULL,
    attempt BIGINT,
    -- Of casualties' cards: this login's series, and the highest count that has arrived in it.
    card_series BIGINT NOT NULL,
    cards_issued BIGINT NOT NULL
);
CREATE INDEX sessions_by_user ON sessions (user_id);

CREATE TABLE invitations (
    user_id TEXT PRIMARY KEY REFERENCES users (id),
    code_hash TEXT NOT NULL UNIQUE,
    expires_at BIGINT NOT NULL,
    -- The phone that has used it.
    device_id TEXT
);

CREATE TABLE push_targets (
    session_id TEXT PRIMARY KEY REFERENCES sessions (id) ON DELETE CASCADE,
    address TEXT NOT NULL UNIQUE,
    target TEXT NOT NULL,
    language TEXT NOT NULL
);

-- One row for each user, with only the latest position.
CREATE TABLE presence (
    user_id TEXT PRIMARY KEY REFERENCES users (id),
    status TEXT NOT NULL,
    status_device TEXT,
    unavailable_until BIGINT,
    lat DOUBLE PRECISION,
    lon DOUBLE PRECISION,
    accuracy DOUBLE PRECISION,
    fix_at BIGINT,
    fix_device TEXT,
    fix_seq BIGINT,
    last_contact BIGINT,
    -- The address of the radio terminal that they hold.
    terminal TEXT UNIQUE,
    call_sign TEXT
);

CREATE TABLE searches (
    id TEXT PRIMARY KEY,
    details TEXT NOT NULL,
    plan_input TEXT NOT NULL,
    plan_revision BIGINT NOT NULL,
    -- Of the last sighting.
    lat DOUBLE PRECISION NOT NULL,
    lon DOUBLE PRECISION NOT NULL,
    overlays TEXT NOT NULL,
    opened_by TEXT NOT NULL REFERENCES users (id),
    opened_at BIGINT NOT NULL,
    closed_at BIGINT,
    reaches TEXT NOT NULL,
    track_revision BIGINT NOT NULL,
    find TEXT,
    erase_at BIGINT
);

-- Pages and messages are not repeated here; they join it when it is read.
CREATE TABLE log (
    search_id TEXT NOT NULL REFERENCES searches (id),
    ordinal BIGINT NOT NULL,
    made_at BIGINT NOT NULL,
    author TEXT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (search_id, ordinal)
);
CREATE TRIGGER log_is_not_edited BEFORE UPDATE ON log BEGIN SELECT RAISE(ABORT, 'the log cannot be edited'); END;
CREATE TRIGGER log_goes_only_with_its_search BEFORE DELETE ON log
    WHEN OLD.search_id NOT IN (SELECT id FROM erased_searches) BEGIN SELECT RAISE(ABORT, 'the log cannot be edited'); END;

CREATE TABLE erased_searches (
    id TEXT PRIMARY KEY
);

-- Outcomes, with nothing that leads back to a search or a person.
CREATE TABLE cases (
    imported BIGINT NOT NULL,
    body TEXT NOT NULL
);

CREATE TABLE tracks (
    id TEXT PRIMARY KEY,
    search_id TEXT NOT NULL REFERENCES searches (id),
    -- The same for a track that comes again, even if it has grown.
    digest TEXT NOT NULL,
    body TEXT NOT NULL,
    -- As recorded, in postcard: segments of (latitude, longitude, optional time).
    points BLOB NOT NULL,
    UNIQUE (search_id, digest)
);

-- The zones, notices and tables. The sectors have rows of their own.
CREATE TABLE plans (
    search_id TEXT PRIMARY KEY REFERENCES searches (id),
    body TEXT NOT NULL
);

-- Copies, so that importing the region again does not change a search.
CREATE TABLE search_sectors (
    search_id TEXT NOT NULL REFERENCES searches (id),
    name TEXT NOT NULL,
    retired BIGINT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (search_id, name)
);

CREATE TABLE sector_edits (
    id TEXT PRIMARY KEY,
    search_id TEXT NOT NULL REFERENCES searches (id),
    made_by TEXT NOT NULL REFERENCES users (id),
    made_at BIGINT NOT NULL,
    replaced TEXT NOT NULL,
    made TEXT NOT NULL,
    undone_at BIGINT
);

CREATE TABLE files (
    id TEXT PRIMARY KEY,
    search_id TEXT NOT NULL REFERENCES searches (id),
    media_type TEXT NOT NULL,
    content BLOB NOT NULL
);

CREATE TABLE casualties (
    search_id TEXT NOT NULL REFERENCES searches (id),
    number TEXT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (search_id, number)
);

-- An incident's hospitals, checklist and stays in the danger zone.
CREATE TABLE scenes (
    search_id TEXT PRIMARY KEY REFERENCES searches (id),
    body TEXT NOT NULL
);

-- They only grow, and outlive what they have numbered.
CREATE TABLE counters (
    name TEXT PRIMARY KEY,
    last BIGINT NOT NULL
);

-- Each is one imported table, as a ReadinessData that holds nothing else.
CREATE TABLE readiness_data (
    name TEXT PRIMARY KEY,
    row_count BIGINT NOT NULL,
    is_generated BIGINT NOT NULL,
    body TEXT NOT NULL
);

-- A commander's latest question about readiness. One server works it out, and any of them reports on it.
CREATE TABLE runs (
    user_id TEXT PRIMARY KEY REFERENCES users (id),
    id TEXT NOT NULL,
    progress DOUBLE PRECISION NOT NULL,
    touched_at BIGINT NOT NULL,
    answer TEXT
);

-- Who saw or changed personal data. It outlives searches and guests, so it refers to neither.
CREATE TABLE audit (
    ordinal BIGINT PRIMARY KEY,
    made_at BIGINT NOT NULL,
    user_id TEXT NOT NULL,
    name TEXT NOT NULL,
    address TEXT NOT NULL,
    deed TEXT NOT NULL,
    matter TEXT NOT NULL,
    route TEXT NOT NULL
);
CREATE INDEX audit_by_time ON audit (made_at);

CREATE TABLE objects (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    lat DOUBLE PRECISION NOT NULL,
    lon DOUBLE PRECISION NOT NULL
);

-- Other systems' ways in.
CREATE TABLE api_keys (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    secret_hash TEXT NOT NULL UNIQUE,
    made_at BIGINT NOT NULL,
    scope TEXT NOT NULL
);

CREATE TABLE settings (
    name TEXT PRIMARY KEY,
    body TEXT NOT NULL
);

CREATE TABLE pages (
    id TEXT PRIMARY KEY,
    search_id TEXT NOT NULL REFERENCES searches (id),
    user_id TEXT NOT NULL REFERENCES users (id),
    state TEXT NOT NULL,
    round BIGINT NOT NULL,
    sent_at BIGINT NOT NULL,
    changed_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL,
    first_sent_at BIGINT NOT NULL,
    UNIQUE (search_id, user_id)
);
CREATE INDEX pages_by_user ON pages (user_id);

-- Every state that a page has been in.
CREATE TABLE page_changes (
    page_id TEXT NOT NULL REFERENCES pages (id),
    round BIGINT NOT NULL,
    state TEXT NOT NULL,
    changed_at BIGINT NOT NULL
);

-- What is to be sent, and what became of it. The text is made when its turn comes.
CREATE TABLE deliveries (
    id TEXT PRIMARY KEY,
    channel TEXT NOT NULL,
    purpose TEXT NOT NULL,
    search_id TEXT REFERENCES searches (id),
    page_id TEXT REFERENCES pages (id),
    round BIGINT NOT NULL,
    address TEXT NOT NULL,
    state TEXT NOT NULL,
    changed_at BIGINT NOT NULL,
    cause TEXT NOT NULL,
    -- NULL when there is nothing more to do.
    due_at BIGINT,
    handovers BIGINT NOT NULL,
    -- Since the last handover.
    failures BIGINT NOT NULL
);
CREATE INDEX deliveries_due ON deliveries (channel, due_at);
CREATE INDEX deliveries_by_page ON deliveries (page_id);
CREATE INDEX deliveries_by_search ON deliveries (search_id);

CREATE TABLE assignments (
    id TEXT PRIMARY KEY,
    search_id TEXT NOT NULL REFERENCES searches (id),
    user_id TEXT NOT NULL REFERENCES users (id),
    sector TEXT NOT NULL,
    assigned_by TEXT NOT NULL REFERENCES users (id),
    assigned_at BIGINT NOT NULL,
    withdrawn_at BIGINT,
    progress TEXT NOT NULL,
    FOREIGN KEY (search_id, sector) REFERENCES search_sectors (search_id, name)
);
CREATE INDEX assignments_by_search ON assignments (search_id, sector);

-- With neither a search nor a recipient, it is a notice to the unit.
CREATE TABLE messages (
    id TEXT PRIMARY KEY,
    search_id TEXT REFERENCES searches (id),
    from_id TEXT NOT NULL REFERENCES users (id),
    to_id TEXT REFERENCES users (id),
    received_at BIGINT NOT NULL,
    body TEXT NOT NULL
);
CREATE INDEX messages_by_search ON messages (search_id, received_at);

CREATE TABLE message_photos (
    message_id TEXT PRIMARY KEY REFERENCES messages (id),
    content BLOB NOT NULL
);

-- Of a photo that is still arriving.
CREATE TABLE photo_pieces (
    message_id TEXT NOT NULL REFERENCES messages (id),
    ordinal BIGINT NOT NULL,
    data TEXT NOT NULL,
    PRIMARY KEY (message_id, ordinal)
);

CREATE TABLE trail_points (
    search_id TEXT NOT NULL REFERENCES searches (id),
    user_id TEXT NOT NULL REFERENCES users (id),
    seq BIGINT NOT NULL,
    device_id TEXT NOT NULL,
    lat DOUBLE PRECISION NOT NULL,
    lon DOUBLE PRECISION NOT NULL,
    accuracy DOUBLE PRECISION,
    status TEXT NOT NULL,
    -- By the phone's clock; the same, corrected for that clock's error; and when it arrived.
    taken_at BIGINT NOT NULL,
    estimated_at BIGINT NOT NULL,
    received_at BIGINT NOT NULL,
    PRIMARY KEY (search_id, user_id, seq, device_id)
);

-- The numbers of the records that have arrived, so that a repeat changes nothing. Rejected ones are kept whole.
CREATE TABLE device_records (
    user_id TEXT NOT NULL REFERENCES users (id),
    device_id TEXT NOT NULL,
    seq BIGINT NOT NULL,
    problem TEXT,
    rejected_body TEXT,
    PRIMARY KEY (user_id, device_id, seq)
);

-- One row. Taking a number locks it until the commit, so events commit in the order of their numbers.
CREATE TABLE event_log (
    id BIGINT PRIMARY KEY,
    name TEXT NOT NULL,
    last_seq BIGINT NOT NULL
);

CREATE TABLE events (
    seq BIGINT PRIMARY KEY,
    audience TEXT NOT NULL,
    -- A new event replaces the one with the same audience and topic.
    topic TEXT NOT NULL,
    body TEXT NOT NULL,
    UNIQUE (audience, topic)
);
CREATE INDEX events_by_audience ON events (audience, seq);
