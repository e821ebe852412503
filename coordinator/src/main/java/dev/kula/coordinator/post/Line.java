package dev.kula.coordinator.post;

import dev.kula.protocol.message.ToAgent;

/** The way to one connected agent. Neither method blocks. */
public interface Line {
    void send(ToAgent message);

    /** Says why, and hangs up. */
    void refuse(String why);
}
