-- A mark's number in its search. The message's body has it too. Null for any other message.
ALTER TABLE messages ADD COLUMN mark_number BIGINT;
CREATE INDEX messages_by_mark_number ON messages (search_id, mark_number) WHERE mark_number IS NOT NULL;

-- The marks so far are numbered in the order of their arrival. Calls for help and radio statuses get no number.
-- No typed text can match the patterns, since JSON escapes its quotation marks.
UPDATE messages SET
    mark_number = numbered.number,
    body = substr(body, 1, length(body) - 1) || ',"finding":{"number":' || CAST(numbered.number AS TEXT)
        || ',"is_private":' || CASE WHEN is_withheld = 0 THEN 'false' ELSE 'true' END || '}}'
FROM (
    SELECT id, ROW_NUMBER() OVER (PARTITION BY search_id ORDER BY received_at, id) AS number
    FROM messages
    WHERE search_id IS NOT NULL AND body LIKE '%"mark":{%' AND body NOT LIKE '%"radio":{%'
        AND body NOT LIKE '%"kind":"sos"%' AND body NOT LIKE '%"kind":"casualties"%'
) AS numbered
WHERE messages.id = numbered.id;

-- Clients hold these marks without their numbers. No cursor is good any longer, so each gets a snapshot.
DELETE FROM earlier_logs WHERE EXISTS (SELECT 1 FROM messages WHERE mark_number IS NOT NULL);
UPDATE event_log SET name = name || '-9' WHERE EXISTS (SELECT 1 FROM messages WHERE mark_number IS NOT NULL);
