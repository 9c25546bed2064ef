-- The requests with an Idempotency-Key that have been carried out, so that none is carried out twice.
CREATE TABLE actions (
    -- A hash of the user's id and the key.
    id TEXT PRIMARY KEY,
    -- A hash of the key, the method and the URL.
    route TEXT NOT NULL,
    done_at BIGINT NOT NULL
);
CREATE INDEX actions_by_time ON actions (done_at);
