-- What the swaps that have ended count against each offer's gas budget.
CREATE TABLE offer_gas (
    offer TEXT PRIMARY KEY,
    total BIGINT NOT NULL,
    waste BIGINT NOT NULL
);

-- Ended swaps that offer_gas does not count yet, because they are older than it. The next chair counts them.
CREATE TABLE uncounted_swaps (
    swap TEXT PRIMARY KEY
);
INSERT INTO uncounted_swaps (swap)
SELECT id FROM swaps
WHERE live = 0 AND hashlock IS NOT NULL
  AND id IN (SELECT swap FROM swap_owners WHERE owner IN (SELECT owner FROM offers WHERE state = 'open'));

-- Each owner's share of each transaction that the relayer signed. Until the transaction is final, gas is a share of
-- its gas limit and tx is its hash. Afterwards gas is a share of what it used, and tx is null.
CREATE TABLE relayer_gas (
    chain      BIGINT NOT NULL,
    account    TEXT NOT NULL,
    nonce      BIGINT NOT NULL,
    owner      TEXT NOT NULL,
    gas        BIGINT NOT NULL,
    charged_at BIGINT NOT NULL,
    tx         TEXT,
    PRIMARY KEY (chain, account, nonce, owner)
);
CREATE INDEX relayer_gas_by_time ON relayer_gas (chain, charged_at);
CREATE INDEX relayer_gas_by_tx ON relayer_gas (tx);
