-- A row for each user who has joined a search: the team that they have founded.
CREATE TABLE teams (
    search_id TEXT NOT NULL REFERENCES searches (id),
    -- The founding source.
    id TEXT NOT NULL REFERENCES users (id),
    -- Set while the founder is a source of another team. This row is then no team.
    merged_into TEXT,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    heads BIGINT NOT NULL DEFAULT 1,
    leader TEXT NOT NULL DEFAULT '',
    leader_phone TEXT NOT NULL DEFAULT '',
    organisation TEXT NOT NULL DEFAULT '',
    call_sign TEXT NOT NULL DEFAULT '',
    channel TEXT NOT NULL DEFAULT '',
    check_in_min BIGINT NOT NULL DEFAULT 30,
    joined_at BIGINT NOT NULL,
    left_at BIGINT,
    last_check_in BIGINT,
    -- Where a commander last said that the team was, and when.
    lat DOUBLE PRECISION,
    lon DOUBLE PRECISION,
    reported_at BIGINT,
    back_by BIGINT,
    back_by_set_at BIGINT,
    PRIMARY KEY (search_id, id)
);
CREATE INDEX teams_by_founder ON teams (id);
CREATE INDEX teams_by_host ON teams (search_id, merged_into);

-- Set for the user who founds a team that has no device. They go with their search.
ALTER TABLE users ADD COLUMN is_stand_in BIGINT NOT NULL DEFAULT 0;

-- Each member, guest and tracker who has ever joined a search becomes a team of one. In the details,
-- only the map of units has a user's id before a unit's word.
INSERT INTO teams (search_id, id, name, kind, joined_at, left_at)
SELECT p.search_id, p.user_id, u.name,
    CASE
        WHEN s.details LIKE '%"' || p.user_id || '":"dog"%' THEN 'area-dog'
        WHEN s.details LIKE '%"' || p.user_id || '":"line"%' THEN 'line'
        WHEN s.details LIKE '%"' || p.user_id || '":"rider"%' THEN 'rider'
        WHEN s.details LIKE '%"' || p.user_id || '":"quad"%' THEN 'quad'
        WHEN s.details LIKE '%"' || p.user_id || '":"drone"%' THEN 'drone'
        WHEN s.details LIKE '%"' || p.user_id || '":"helicopter"%' THEN 'helicopter'
        WHEN s.details LIKE '%"' || p.user_id || '":"boat"%' THEN 'boat'
        WHEN s.details LIKE '%"' || p.user_id || '":"diver"%' THEN 'diver'
        WHEN u.kind = 'member' THEN 'area-dog'
        WHEN u.kind = 'vehicle' THEN 'patrol'
        ELSE 'line'
    END,
    COALESCE(
        (SELECT MIN(c.changed_at) FROM page_changes c
         WHERE c.page_id = p.id AND c.state IN ('accepted', 'arrived')),
        p.changed_at
    ),
    CASE WHEN p.state IN ('accepted', 'arrived') THEN NULL ELSE p.changed_at END
FROM pages p
JOIN searches s ON s.id = p.search_id
JOIN users u ON u.id = p.user_id
WHERE p.state IN ('accepted', 'arrived')
    OR EXISTS (SELECT 1 FROM page_changes c WHERE c.page_id = p.id AND c.state IN ('accepted', 'arrived'));
