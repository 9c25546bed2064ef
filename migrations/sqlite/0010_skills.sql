-- What a member can do, as a JSON list of texts.
ALTER TABLE users ADD COLUMN skills TEXT NOT NULL DEFAULT '[]';

-- The hour that a page is for, and the same as a sentence. NULL and empty for a page for now.
ALTER TABLE pages ADD COLUMN needed_at BIGINT;
ALTER TABLE pages ADD COLUMN notice TEXT NOT NULL DEFAULT '';
ALTER TABLE page_changes ADD COLUMN needed_at BIGINT;

-- When the recipient has said that they will be there.
ALTER TABLE pages ADD COLUMN promised_at BIGINT;

-- Whether the recipient had come to the search already when they were asked for that hour.
ALTER TABLE pages ADD COLUMN is_asked_again BIGINT NOT NULL DEFAULT 0;

-- The meeting point until a commander sets one. NULL for an older search, and far from any road.
ALTER TABLE searches ADD COLUMN proposed_lat DOUBLE PRECISION;
ALTER TABLE searches ADD COLUMN proposed_lon DOUBLE PRECISION;
