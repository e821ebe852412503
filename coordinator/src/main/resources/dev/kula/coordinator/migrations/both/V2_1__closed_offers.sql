-- Filled only by a coordinator that prunes. While an offer is still in offers, due is when it was first seen closed.
-- Once it is pruned, this row alone keeps it from being posted again, and due is its expiry.
CREATE TABLE closed_offers (
    id     TEXT PRIMARY KEY,
    pruned INTEGER NOT NULL,
    due    BIGINT NOT NULL
);
CREATE INDEX closed_offers_by_due ON closed_offers (pruned, due);

-- One row: the highest revision of any pruned offer. A coordinator that is further behind may have missed its closing.
CREATE TABLE pruned_revision (
    revision BIGINT NOT NULL
);
INSERT INTO pruned_revision (revision) VALUES (0);
