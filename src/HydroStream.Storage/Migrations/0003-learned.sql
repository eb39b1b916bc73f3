-- Format 3 keeps the tables of format 2. It adds a basin's learned parameters, and says what each forecast rests on.
-- An older program would ignore both and rewrite the history, so it must not open this store.

-- InfluxDB is compared with the store again, because its points have gained fields.
DELETE FROM documents WHERE name = 'projection';
