package dev.kula.coordinator.cluster;

import dev.kula.coordinator.store.ClusterMailbox;
import dev.kula.coordinator.store.Storage;
import dev.kula.coordinator.store.StorageException;
import dev.kula.protocol.json.Json;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Moves messages between this coordinator's router and its mailbox in the shared database. */
public final class MailboxPoller implements AutoCloseable {
    private static final Duration LONGEST_WAIT = Duration.ofMillis(10);
    private static final Duration POLL_FOR = Duration.ofMillis(250);
    private static final int MOST_UNREAD = 256;

    private final Storage storage;
    private final MessageRouter router;
    private volatile @Nullable ClusterMailbox mailbox;

    public MailboxPoller(Storage storage, MessageRouter router) {
        this.storage = storage;
        this.router = router;
    }

    /**
     * Exchanges messages for a quarter of a second. After a failure it opens a new mailbox, which the others see as a
     * new coordinator.
     */
    public void poll() {
        ClusterMailbox open = open();
        try {

            router.updatePeers(open.peers());
            long began = System.nanoTime();
            while (System.nanoTime() - began < POLL_FOR.toNanos()) {
                exchange(open);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public boolean isConnected() {
        return mailbox != null;
    }

    private ClusterMailbox open() {
        try {
            ClusterMailbox open = Objects.requireNonNullElseGet(mailbox, storage::openMailbox);
            mailbox = open;
            return open;
        } catch (StorageException e) {
            router.disconnectAll();
            throw e;
        }
    }

    private void exchange(ClusterMailbox open) {
        ClusterOutbox outbox = router.outbox();
        // If the primary is behind, stop sending. Agents then wait, as they would if the primary were this coordinator.
        if (!outbox.isNextForPrimary() || open.unread() < MOST_UNREAD) {
            open.send(outbox.take().stream()
                    .map(each -> new ClusterMailbox.Mail(each.to(), Json.write(each.clusterMessage())))
                    .toList());
        }
        for (ClusterMailbox.Mail mail : open.receive(LONGEST_WAIT)) {
            router.receive(mail.peer(), Json.read(mail.body(), ClusterMessage.class));
            open.keepAlive();
        }
        if (open.isDrained()) {
            router.drained();
        }
    }

    @Override
    public void close() {
        ClusterMailbox open = mailbox;
        mailbox = null;
        router.forgetPeers();
        if (open != null) {
            open.close();
        }
    }
}
