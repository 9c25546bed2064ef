-- What commanders have entered for a row of attendance. The rest is worked out when it is read.
CREATE TABLE attendance_corrections (
    search_id TEXT NOT NULL REFERENCES searches (id),
    user_id TEXT NOT NULL,
    part BIGINT NOT NULL,
    -- Set for a row that a commander has added, and that has nothing but this.
    is_added BIGINT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (search_id, user_id, part)
);

-- Members' rows of the searches that have been erased. They hold no place, and name no search.
CREATE TABLE past_attendance (
    user_id TEXT NOT NULL REFERENCES users (id),
    -- When the search was opened, which the rows of one search share.
    opened_at BIGINT NOT NULL,
    kind TEXT NOT NULL,
    began_at BIGINT NOT NULL,
    hours DOUBLE PRECISION NOT NULL,
    field_min BIGINT NOT NULL,
    driven_km DOUBLE PRECISION NOT NULL,
    walked_km DOUBLE PRECISION NOT NULL
);
CREATE INDEX past_attendance_by_user ON past_attendance (user_id);
