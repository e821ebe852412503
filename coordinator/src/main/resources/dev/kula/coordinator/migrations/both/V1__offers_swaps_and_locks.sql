-- Ids and addresses are text as the API prints them; times are seconds since 1970.
-- Columns named body hold JSON, whose form belongs to the schema's version: a change to it needs a migration.

-- One row: the market that all the rest belongs to.
CREATE TABLE market (
    id TEXT PRIMARY KEY
);

-- Each transaction that adds or changes offers gives them the next revision, by which other coordinators find them.
CREATE TABLE offers (
    id       TEXT PRIMARY KEY,
    ordinal  BIGINT NOT NULL UNIQUE,
    revision BIGINT NOT NULL,
    owner    TEXT NOT NULL,
    state    TEXT NOT NULL,
    filled   TEXT NOT NULL,
    body     TEXT NOT NULL
);
CREATE INDEX offers_by_revision ON offers (revision);
CREATE INDEX offers_by_owner ON offers (owner, ordinal);
CREATE INDEX offers_by_state ON offers (state, ordinal);

-- A swap is live while it needs following, which can outlast the state that it shows.
CREATE TABLE swaps (
    id       TEXT PRIMARY KEY,
    ordinal  BIGINT NOT NULL UNIQUE,
    state    TEXT NOT NULL,
    live     INTEGER NOT NULL,
    hashlock TEXT,
    body     TEXT NOT NULL
);
CREATE INDEX swaps_by_hashlock ON swaps (hashlock);
CREATE INDEX swaps_by_state ON swaps (state, ordinal);
CREATE INDEX swaps_by_live ON swaps (live, ordinal);

CREATE TABLE swap_owners (
    owner TEXT NOT NULL,
    swap  TEXT NOT NULL REFERENCES swaps (id),
    PRIMARY KEY (owner, swap)
);

CREATE TABLE swap_locks (
    id   TEXT PRIMARY KEY,
    swap TEXT NOT NULL REFERENCES swaps (id)
);
CREATE INDEX swap_locks_by_swap ON swap_locks (swap);

-- Rows above their chain's cursor are not final, and are replaced on each new block.
CREATE TABLE lock_changes (
    lock_id TEXT NOT NULL,
    chain   BIGINT NOT NULL,
    state   TEXT NOT NULL,
    block   BIGINT NOT NULL,
    tx      TEXT NOT NULL,
    PRIMARY KEY (lock_id, chain, state)
);
CREATE INDEX lock_changes_by_block ON lock_changes (chain, block);
CREATE INDEX lock_changes_by_tx ON lock_changes (tx);

CREATE TABLE cursors (
    chain BIGINT PRIMARY KEY,
    block BIGINT NOT NULL
);

CREATE TABLE rounds (
    ordinal BIGINT PRIMARY KEY,
    body    TEXT NOT NULL
);

CREATE TABLE relayer_transactions (
    chain   BIGINT NOT NULL,
    account TEXT NOT NULL,
    nonce   BIGINT NOT NULL,
    body    TEXT NOT NULL,
    PRIMARY KEY (chain, account, nonce)
);

-- Why an open offer has not filled, and for how many rounds since its last swap it has been passed over.
CREATE TABLE standings (
    offer  TEXT PRIMARY KEY,
    passes INTEGER NOT NULL,
    reason TEXT NOT NULL,
    detail TEXT NOT NULL
);

-- The owners of open offers that the last round went without.
CREATE TABLE absentees (
    owner TEXT PRIMARY KEY
);

-- The latest bar of each owner that was named a no-show, and the swap that it held up.
CREATE TABLE bars (
    owner    TEXT PRIMARY KEY,
    offences INTEGER NOT NULL,
    ends     BIGINT NOT NULL,
    swap     TEXT NOT NULL REFERENCES swaps (id)
);
CREATE INDEX bars_by_end ON bars (ends);
