-- Letters on their way between coordinators. None need outlive a crash: agents and the chair say everything again.
CREATE UNLOGGED TABLE mail (
    ordinal   BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    sender    INTEGER NOT NULL,
    recipient INTEGER NOT NULL,
    body      TEXT NOT NULL
);
CREATE INDEX mail_by_recipient ON mail (recipient, ordinal);

CREATE SEQUENCE mailboxes AS INTEGER CYCLE;
