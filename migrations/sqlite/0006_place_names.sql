-- The name of the place where the person was last seen. It is empty for an older search.
ALTER TABLE searches ADD COLUMN place_name TEXT NOT NULL DEFAULT '';
