-- The market's final bonds. barred_by is the swap in which the owner was a no-show while it had the bond.
CREATE TABLE bonds (
    id        TEXT NOT NULL,
    asset     TEXT NOT NULL,
    owner     TEXT NOT NULL,
    amount    TEXT NOT NULL,
    deadline  BIGINT NOT NULL,
    barred_by TEXT REFERENCES swaps (id),
    PRIMARY KEY (asset, id)
);
CREATE INDEX bonds_by_owner ON bonds (owner);

-- The last block that was searched for bonds in each asset, so that a change of asset starts a new search.
CREATE TABLE bond_cursors (
    asset TEXT PRIMARY KEY,
    block BIGINT NOT NULL
);
