-- A task's kind, place, instruction, times and debrief, as JSON.
ALTER TABLE assignments ADD COLUMN details TEXT NOT NULL DEFAULT '{}';
