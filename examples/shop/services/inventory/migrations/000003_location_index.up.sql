-- Alone in its file, since golang-migrate runs several statements as one transaction.
CREATE INDEX CONCURRENTLY IF NOT EXISTS stock_location ON stock (location);
