-- What tells a person's logins apart. Both are unknown for older logins.
ALTER TABLE sessions ADD COLUMN device_name TEXT NOT NULL DEFAULT '';
ALTER TABLE sessions ADD COLUMN last_contact BIGINT;

-- What exactly was done, and to whose record.
ALTER TABLE audit ADD COLUMN act TEXT;
ALTER TABLE audit ADD COLUMN subject TEXT NOT NULL DEFAULT '';
