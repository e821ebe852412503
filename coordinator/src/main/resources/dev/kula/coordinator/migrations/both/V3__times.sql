-- When the coordinator took the offer. It is 0 for an offer that is older than this column.
ALTER TABLE offers ADD COLUMN placed_at BIGINT NOT NULL DEFAULT 0;

-- When each swap first showed each state. A swap that is older than this table has no rows.
CREATE TABLE swap_steps (
    swap       TEXT NOT NULL REFERENCES swaps (id),
    state      TEXT NOT NULL,
    reached_at BIGINT NOT NULL,
    PRIMARY KEY (swap, state)
);
