-- Who is in command, and the periods of work. An older search has one, under whoever opened it.
ALTER TABLE searches ADD COLUMN commander TEXT NOT NULL DEFAULT '';
ALTER TABLE searches ADD COLUMN periods TEXT NOT NULL DEFAULT '[]';
UPDATE searches SET commander = (SELECT name FROM users WHERE users.id = searches.opened_by);
UPDATE searches SET periods =
    CAST(json_build_array(json_build_object(
        'commander', commander, 'started_at', opened_at, 'ended_at', closed_at)) AS TEXT);

-- Whether the sun was down when it last set the condition "dark". Null until it has done so.
ALTER TABLE searches ADD COLUMN was_dark BIGINT;

-- When the recipient first went on duty again during a suspension, the latest in which they did.
ALTER TABLE pages ADD COLUMN back_on_duty_at BIGINT;
