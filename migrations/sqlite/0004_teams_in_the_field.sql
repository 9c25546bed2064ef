-- The charge of the user's phone in percent, and when it was reported.
ALTER TABLE presence ADD COLUMN battery BIGINT;
ALTER TABLE presence ADD COLUMN battery_at BIGINT;

-- When the user last began to search.
ALTER TABLE presence ADD COLUMN in_action_at BIGINT;

-- Set for an SOS that has no good position yet, and takes its author's next one.
ALTER TABLE messages ADD COLUMN awaits_fix BIGINT NOT NULL DEFAULT 0;
CREATE INDEX messages_awaiting_fix ON messages (received_at) WHERE awaits_fix = 1;
