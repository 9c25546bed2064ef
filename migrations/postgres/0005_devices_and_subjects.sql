-- What tells a person's logins apart. Both are unknown for older logins.
ALTER TABLE sessions ADD COLUMN device_name TEXT COLLATE "C" NOT NULL DEFAULT '';
ALTER TABLE sessions ADD COLUMN last_contact BIGINT;

-- What exactly was done, and to whose record.
ALTER TABLE audit ADD COLUMN act TEXT COLLATE "C";
ALTER TABLE audit ADD COLUMN subject TEXT COLLATE "C" NOT NULL DEFAULT '';
