-- One row: the JSON of stopa-sync's State.
CREATE TABLE state (
    id BIGINT PRIMARY KEY,
    body TEXT NOT NULL
);

-- Records that the server has not acknowledged.
CREATE TABLE outbox (
    seq BIGINT PRIMARY KEY,
    body TEXT NOT NULL
);

-- The phone's own way in the current search.
CREATE TABLE trail (
    seq BIGINT PRIMARY KEY,
    body TEXT NOT NULL
);

-- Map tiles that have been looked at, so that they are there with no signal.
CREATE TABLE tiles (
    route TEXT PRIMARY KEY,
    body BLOB NOT NULL
);
