-- The tables of the SQLite migration, which explains them. "C" orders texts as SQLite does.

CREATE TABLE users (
    id TEXT COLLATE "C" PRIMARY KEY,
    login TEXT COLLATE "C" NOT NULL UNIQUE,
    name TEXT COLLATE "C" NOT NULL,
    role TEXT COLLATE "C" NOT NULL,
    phone TEXT COLLATE "C" NOT NULL,
    password_hash TEXT COLLATE "C" NOT NULL,
    retired BIGINT NOT NULL,
    kind TEXT COLLATE "C" NOT NULL,
    tracker_secret_hash TEXT COLLATE "C" UNIQUE
);

CREATE TABLE dogs (
    user_id TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    ordinal BIGINT NOT NULL,
    name TEXT COLLATE "C" NOT NULL,
    breed TEXT COLLATE "C" NOT NULL,
    PRIMARY KEY (user_id, ordinal)
);

CREATE TABLE certificates (
    user_id TEXT COLLATE "C" NOT NULL,
    dog BIGINT NOT NULL,
    ordinal BIGINT NOT NULL,
    kind TEXT COLLATE "C" NOT NULL,
    number TEXT COLLATE "C" NOT NULL,
    valid_until TEXT COLLATE "C" NOT NULL,
    PRIMARY KEY (user_id, dog, ordinal),
    FOREIGN KEY (user_id, dog) REFERENCES dogs (user_id, ordinal) ON DELETE CASCADE
);

CREATE TABLE sessions (
    id TEXT COLLATE "C" PRIMARY KEY,
    user_id TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    token_hash TEXT COLLATE "C" NOT NULL UNIQUE,
    device_id TEXT COLLATE "C",
    created_at BIGINT NOT NULL,
    attempt BIGINT,
    card_series BIGINT NOT NULL,
    cards_issued BIGINT NOT NULL
);
CREATE INDEX sessions_by_user ON sessions (user_id);

CREATE TABLE invitations (
    user_id TEXT COLLATE "C" PRIMARY KEY REFERENCES users (id),
    code_hash TEXT COLLATE "C" NOT NULL UNIQUE,
    expires_at BIGINT NOT NULL,
    device_id TEXT COLLATE "C"
);

CREATE TABLE push_targets (
    session_id TEXT COLLATE "C" PRIMARY KEY REFERENCES sessions (id) ON DELETE CASCADE,
    address TEXT COLLATE "C" NOT NULL UNIQUE,
    target TEXT COLLATE "C" NOT NULL,
    language TEXT COLLATE "C" NOT NULL
);

CREATE TABLE presence (
    user_id TEXT COLLATE "C" PRIMARY KEY REFERENCES users (id),
    status TEXT COLLATE "C" NOT NULL,
    status_device TEXT COLLATE "C",
    unavailable_until BIGINT,
    lat DOUBLE PRECISION,
    lon DOUBLE PRECISION,
    accuracy DOUBLE PRECISION,
    fix_at BIGINT,
    fix_device TEXT COLLATE "C",
    fix_seq BIGINT,
    last_contact BIGINT,
    terminal TEXT COLLATE "C" UNIQUE,
    call_sign TEXT COLLATE "C"
);

CREATE TABLE searches (
    id TEXT COLLATE "C" PRIMARY KEY,
    details TEXT COLLATE "C" NOT NULL,
    plan_input TEXT COLLATE "C" NOT NULL,
    plan_revision BIGINT NOT NULL,
    lat DOUBLE PRECISION NOT NULL,
    lon DOUBLE PRECISION NOT NULL,
    overlays TEXT COLLATE "C" NOT NULL,
    opened_by TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    opened_at BIGINT NOT NULL,
    closed_at BIGINT,
    reaches TEXT COLLATE "C" NOT NULL,
    track_revision BIGINT NOT NULL,
    find TEXT COLLATE "C",
    erase_at BIGINT
);

CREATE TABLE log (
    search_id TEXT COLLATE "C" NOT NULL REFERENCES searches (id),
    ordinal BIGINT NOT NULL,
    made_at BIGINT NOT NULL,
    author TEXT COLLATE "C" NOT NULL,
    body TEXT COLLATE "C" NOT NULL,
    PRIMARY KEY (search_id, ordinal)
);

CREATE TABLE erased_searches (
    id TEXT COLLATE "C" PRIMARY KEY
);

CREATE TABLE cases (
    imported BIGINT NOT NULL,
    body TEXT COLLATE "C" NOT NULL
);

CREATE TABLE tracks (
    id TEXT COLLATE "C" PRIMARY KEY,
    search_id TEXT COLLATE "C" NOT NULL REFERENCES searches (id),
    digest TEXT COLLATE "C" NOT NULL,
    body TEXT COLLATE "C" NOT NULL,
    points BYTEA NOT NULL,
    UNIQUE (search_id, digest)
);

CREATE TABLE plans (
    search_id TEXT COLLATE "C" PRIMARY KEY REFERENCES searches (id),
    body TEXT COLLATE "C" NOT NULL
);

CREATE TABLE search_sectors (
    search_id TEXT COLLATE "C" NOT NULL REFERENCES searches (id),
    name TEXT COLLATE "C" NOT NULL,
    retired BIGINT NOT NULL,
    body TEXT COLLATE "C" NOT NULL,
    PRIMARY KEY (search_id, name)
);

CREATE TABLE sector_edits (
    id TEXT COLLATE "C" PRIMARY KEY,
    search_id TEXT COLLATE "C" NOT NULL REFERENCES searches (id),
    made_by TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    made_at BIGINT NOT NULL,
    replaced TEXT COLLATE "C" NOT NULL,
    made TEXT COLLATE "C" NOT NULL,
    undone_at BIGINT
);

CREATE TABLE files (
    id TEXT COLLATE "C" PRIMARY KEY,
    search_id TEXT COLLATE "C" NOT NULL REFERENCES searches (id),
    media_type TEXT COLLATE "C" NOT NULL,
    content BYTEA NOT NULL
);

CREATE TABLE casualties (
    search_id TEXT COLLATE "C" NOT NULL REFERENCES searches (id),
    number TEXT COLLATE "C" NOT NULL,
    body TEXT COLLATE "C" NOT NULL,
    PRIMARY KEY (search_id, number)
);

CREATE TABLE scenes (
    search_id TEXT COLLATE "C" PRIMARY KEY REFERENCES searches (id),
    body TEXT COLLATE "C" NOT NULL
);

CREATE TABLE counters (
    name TEXT COLLATE "C" PRIMARY KEY,
    last BIGINT NOT NULL
);

CREATE TABLE readiness_data (
    name TEXT COLLATE "C" PRIMARY KEY,
    row_count BIGINT NOT NULL,
    is_generated BIGINT NOT NULL,
    body TEXT COLLATE "C" NOT NULL
);

CREATE TABLE runs (
    user_id TEXT COLLATE "C" PRIMARY KEY REFERENCES users (id),
    id TEXT COLLATE "C" NOT NULL,
    progress DOUBLE PRECISION NOT NULL,
    touched_at BIGINT NOT NULL,
    answer TEXT COLLATE "C"
);

CREATE TABLE audit (
    ordinal BIGINT PRIMARY KEY,
    made_at BIGINT NOT NULL,
    user_id TEXT COLLATE "C" NOT NULL,
    name TEXT COLLATE "C" NOT NULL,
    address TEXT COLLATE "C" NOT NULL,
    deed TEXT COLLATE "C" NOT NULL,
    matter TEXT COLLATE "C" NOT NULL,
    route TEXT COLLATE "C" NOT NULL
);
CREATE INDEX audit_by_time ON audit (made_at);

CREATE TABLE objects (
    id TEXT COLLATE "C" PRIMARY KEY,
    name TEXT COLLATE "C" NOT NULL,
    lat DOUBLE PRECISION NOT NULL,
    lon DOUBLE PRECISION NOT NULL
);

CREATE TABLE api_keys (
    id TEXT COLLATE "C" PRIMARY KEY,
    name TEXT COLLATE "C" NOT NULL,
    secret_hash TEXT COLLATE "C" NOT NULL UNIQUE,
    made_at BIGINT NOT NULL,
    scope TEXT COLLATE "C" NOT NULL
);

CREATE TABLE settings (
    name TEXT COLLATE "C" PRIMARY KEY,
    body TEXT COLLATE "C" NOT NULL
);

CREATE TABLE pages (
    id TEXT COLLATE "C" PRIMARY KEY,
    search_id TEXT COLLATE "C" NOT NULL REFERENCES searches (id),
    user_id TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    state TEXT COLLATE "C" NOT NULL,
    round BIGINT NOT NULL,
    sent_at BIGINT NOT NULL,
    changed_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL,
    first_sent_at BIGINT NOT NULL,
    UNIQUE (search_id, user_id)
);
CREATE INDEX pages_by_user ON pages (user_id);

CREATE TABLE page_changes (
    page_id TEXT COLLATE "C" NOT NULL REFERENCES pages (id),
    round BIGINT NOT NULL,
    state TEXT COLLATE "C" NOT NULL,
    changed_at BIGINT NOT NULL
);

CREATE TABLE deliveries (
    id TEXT COLLATE "C" PRIMARY KEY,
    channel TEXT COLLATE "C" NOT NULL,
    purpose TEXT COLLATE "C" NOT NULL,
    search_id TEXT COLLATE "C" REFERENCES searches (id),
    page_id TEXT COLLATE "C" REFERENCES pages (id),
    round BIGINT NOT NULL,
    address TEXT COLLATE "C" NOT NULL,
    state TEXT COLLATE "C" NOT NULL,
    changed_at BIGINT NOT NULL,
    cause TEXT COLLATE "C" NOT NULL,
    due_at BIGINT,
    handovers BIGINT NOT NULL,
    failures BIGINT NOT NULL
);
CREATE INDEX deliveries_due ON deliveries (channel, due_at);
CREATE INDEX deliveries_by_page ON deliveries (page_id);
CREATE INDEX deliveries_by_search ON deliveries (search_id);

CREATE TABLE assignments (
    id TEXT COLLATE "C" PRIMARY KEY,
    search_id TEXT COLLATE "C" NOT NULL REFERENCES searches (id),
    user_id TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    sector TEXT COLLATE "C" NOT NULL,
    assigned_by TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    assigned_at BIGINT NOT NULL,
    withdrawn_at BIGINT,
    progress TEXT COLLATE "C" NOT NULL,
    FOREIGN KEY (search_id, sector) REFERENCES search_sectors (search_id, name)
);
CREATE INDEX assignments_by_search ON assignments (search_id, sector);

CREATE TABLE messages (
    id TEXT COLLATE "C" PRIMARY KEY,
    search_id TEXT COLLATE "C" REFERENCES searches (id),
    from_id TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    to_id TEXT COLLATE "C" REFERENCES users (id),
    received_at BIGINT NOT NULL,
    body TEXT COLLATE "C" NOT NULL
);
CREATE INDEX messages_by_search ON messages (search_id, received_at);

CREATE TABLE message_photos (
    message_id TEXT COLLATE "C" PRIMARY KEY REFERENCES messages (id),
    content BYTEA NOT NULL
);

CREATE TABLE photo_pieces (
    message_id TEXT COLLATE "C" NOT NULL REFERENCES messages (id),
    ordinal BIGINT NOT NULL,
    data TEXT COLLATE "C" NOT NULL,
    PRIMARY KEY (message_id, ordinal)
);

CREATE TABLE trail_points (
    search_id TEXT COLLATE "C" NOT NULL REFERENCES searches (id),
    user_id TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    seq BIGINT NOT NULL,
    device_id TEXT COLLATE "C" NOT NULL,
    lat DOUBLE PRECISION NOT NULL,
    lon DOUBLE PRECISION NOT NULL,
    accuracy DOUBLE PRECISION,
    status TEXT COLLATE "C" NOT NULL,
    taken_at BIGINT NOT NULL,
    estimated_at BIGINT NOT NULL,
    received_at BIGINT NOT NULL,
    PRIMARY KEY (search_id, user_id, seq, device_id)
);

CREATE TABLE device_records (
    user_id TEXT COLLATE "C" NOT NULL REFERENCES users (id),
    device_id TEXT COLLATE "C" NOT NULL,
    seq BIGINT NOT NULL,
    problem TEXT COLLATE "C",
    rejected_body TEXT COLLATE "C",
    PRIMARY KEY (user_id, device_id, seq)
);

CREATE TABLE event_log (
    id BIGINT PRIMARY KEY,
    name TEXT COLLATE "C" NOT NULL,
    last_seq BIGINT NOT NULL
);

CREATE TABLE events (
    seq BIGINT PRIMARY KEY,
    audience TEXT COLLATE "C" NOT NULL,
    topic TEXT COLLATE "C" NOT NULL,
    body TEXT COLLATE "C" NOT NULL,
    UNIQUE (audience, topic)
);
CREATE INDEX events_by_audience ON events (audience, seq);

CREATE FUNCTION guard_log() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' AND OLD.search_id IN (SELECT id FROM erased_searches) THEN
        RETURN OLD;
    END IF;
    RAISE EXCEPTION 'the log cannot be edited';
END $$;
CREATE TRIGGER log_is_not_edited BEFORE UPDATE OR DELETE ON log FOR EACH ROW EXECUTE FUNCTION guard_log();

-- The regions and the locator's files, which each server copies to its own data folder.
CREATE TABLE bundles (
    name TEXT COLLATE "C" PRIMARY KEY,
    -- Empty once it has been removed.
    version TEXT COLLATE "C" NOT NULL
);

CREATE TABLE bundle_pieces (
    name TEXT COLLATE "C" NOT NULL REFERENCES bundles (name),
    ordinal BIGINT NOT NULL,
    path TEXT COLLATE "C" NOT NULL,
    content BYTEA NOT NULL,
    PRIMARY KEY (name, ordinal)
);
