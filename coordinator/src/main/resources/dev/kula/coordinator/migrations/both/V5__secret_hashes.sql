-- The hashes that plans have shown. An agent refuses a plan that repeats one of its own, so a party that copied one could
-- get that agent's owner named for backing out.
CREATE TABLE secret_hashes (
    hash TEXT PRIMARY KEY,
    swap TEXT NOT NULL REFERENCES swaps (id)
);
