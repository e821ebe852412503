package dev.kula.coordinator.cluster;

import dev.kula.coordinator.store.ClusterMailbox;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StorageException;
import dev.kula.protocol.json.Json;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Moves letters between the switchboard and the mailbox of a shared database. */
public final class MailboxPoller implements AutoCloseable {
    private static final Duration LONGEST_WAIT = Duration.ofMillis(10);
    private static final Duration SHIFT = Duration.ofMillis(250);
    private static final int MOST_UNREAD = 256;

    private final Storage storage;
    private final MessageRouter switchboard;
    private volatile @Nullable ClusterMailbox mailbox;

    public MailboxPoller(Storage storage, MessageRouter switchboard) {
        this.storage = storage;
        this.switchboard = switchboard;
    }

    /** Works for a quarter of a second. After a failure it takes a new mailbox, which the others see as a new coordinator. */
    public void carry() {
        ClusterMailbox open = open();
        try {

            switchboard.meet(open.peers());
            long began = System.nanoTime();
            while (System.nanoTime() - began < SHIFT.toNanos()) {
                exchange(open);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public boolean isInTouch() {
        return mailbox != null;
    }

    private ClusterMailbox open() {
        try {
            ClusterMailbox open = Objects.requireNonNullElseGet(mailbox, storage::openMailbox);
            mailbox = open;
            return open;
        } catch (StorageException e) {
            switchboard.hangUpOnEveryone();
            throw e;
        }
    }

    private void exchange(ClusterMailbox open) {
        ClusterOutbox outbox = switchboard.outbox();
        // Agents wait for a chair that is behind, as they would if it were here.
        if (!outbox.isNextForTheChair() || open.unread() < MOST_UNREAD) {
            open.send(outbox.take().stream()
                    .map(each -> new ClusterMailbox.Mail(each.to(), Json.write(each.letter())))
                    .toList());
        }
        for (ClusterMailbox.Mail mail : open.receive(LONGEST_WAIT)) {
            switchboard.receive(mail.peer(), Json.read(mail.body(), ClusterMessage.class));
            open.keepAlive();
        }
        if (open.isDrained()) {
            switchboard.drained();
        }
    }

    @Override
    public void close() {
        ClusterMailbox open = mailbox;
        mailbox = null;
        switchboard.loseTouch();
        if (open != null) {
            open.close();
        }
    }
}
