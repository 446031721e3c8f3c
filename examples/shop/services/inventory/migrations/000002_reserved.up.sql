SET lock_timeout = '5s';

-- A constant default rewrites no row.
ALTER TABLE stock ADD COLUMN IF NOT EXISTS reserved integer NOT NULL DEFAULT 0;
