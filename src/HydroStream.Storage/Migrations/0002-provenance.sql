-- Format 2 keeps the tables of format 1. Its documents say more about what each result was made from, and the series
-- origin/... say which file gave each hour. An older program would ignore both, so it must not open this store.

-- InfluxDB is compared with the store again, because its points have gained fields.
DELETE FROM documents WHERE name = 'projection';
