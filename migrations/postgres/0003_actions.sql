-- The SQLite migration of this number explains each step.

CREATE TABLE actions (
    id TEXT COLLATE "C" PRIMARY KEY,
    route TEXT COLLATE "C" NOT NULL,
    done_at BIGINT NOT NULL
);
CREATE INDEX actions_by_time ON actions (done_at);
