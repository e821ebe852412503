package dev.kula.cli.trade;

import dev.kula.agent.StoppingWarnings;
import dev.kula.agent.journal.HistoryLedger;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.seat.SeatState;
import dev.kula.agent.settle.SeatStatusText;
import dev.kula.agent.trade.TradeRunner;
import dev.kula.cli.offer.OfferDescriber;
import dev.kula.cli.terminal.CommandOutput;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.AssetCatalog;
import dev.kula.protocol.swap.Proposal;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Prints a line to standard error whenever something about a trade changes. */
final class TradeProgressPrinter implements TradeRunner.Listener {
    private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

    private final AssetCatalog catalog;
    private final CommandOutput output;
    private final Map<Object, String> lastLines = new HashMap<>();

    /** What a line can be about, besides a seat or a lock. */
    private enum Topic {
        AGENT,
        OFFER,
        SIGNATURE
    }

    TradeProgressPrinter(AssetCatalog catalog, CommandOutput output) {
        this.catalog = catalog;
        this.output = output;
    }

    @Override
    public void agentStarted() {
        print(
                Topic.AGENT,
                lastLines.containsKey(Topic.AGENT)
                        ? "The other process has stopped, so the wallet's agent now runs here."
                        : "Running the wallet's agent.");
    }

    @Override
    public void agentRunsElsewhere() {
        print(Topic.AGENT, "Another process runs the wallet's agent, and will settle this trade.");
    }

    @Override
    public void posted(Bytes32 offer) {
        print(Topic.OFFER, "Posted offer " + offer + ". Waiting for a match; Ctrl-C withdraws it.");
    }

    @Override
    public void waits(String reason) {
        print(Topic.OFFER, "Not matched: " + reason);
    }

    @Override
    public void swapSeen(HistoryLedger.RecordedSeat recorded, LockReadings readings) {
        SeatState seat = recorded.state();
        String swap = "Swap " + seat.id().swap().brief();
        print(
                seat.id().swap(),
                swap + ", among " + seat.proposal().seats().size() + " parties" + layoutOf(seat.proposal()) + ": "
                        + new OfferDescriber(catalog).exchange(seat) + ".");
        // A seat closes because of its legs, and otherwise acts before them.
        if (!(seat instanceof SeatState.Closed)) {
            print(seat.id(), swap + ": " + standing(seat));
        }
        List<LockTerms> locks = recorded.locks();
        for (int leg = 0; leg < locks.size(); leg++) {
            LockTerms lock = locks.get(leg);
            LockReading reading = readings.of(lock);
            if (reading.latest() != LockState.NONE
                    || (lastLines.containsKey(lock) && !reading.equals(LockReading.UNKNOWN))) {
                print(
                        lock,
                        "  leg " + (leg + 1) + " of " + locks.size() + ": " + catalog.format(lock.amount()) + " from "
                                + nameOf(lock.sender(), seat) + " to " + nameOf(lock.recipient(), seat) + ": "
                                + standing(lock, reading));
            }
        }
        if (seat instanceof SeatState.Closed) {
            print(seat.id(), swap + ": " + standing(seat));
        }
    }

    @Override
    public void innerSeatSigned(SeatId seat, boolean isOnlySeat) {
        print(
                List.of(Topic.SIGNATURE, seat),
                "Swap " + seat.swap().brief() + ": " + SeatStatusText.ofSigned(isOnlySeat) + ".");
    }

    @Override
    public void finishesOtherSwaps() {
        print(Topic.AGENT, "The offer is done. Finishing the wallet's other swaps before stopping its agent.");
    }

    @Override
    public void finishesSwapsAfter(RuntimeException fault) {
        print(
                Topic.AGENT,
                "The trade has failed: " + fault.getMessage()
                        + ". Finishing the wallet's swaps before stopping its agent.");
    }

    @Override
    public void withdrew(Bytes32 offer) {
        print(Topic.OFFER, "Withdrew offer " + offer.brief() + ".");
    }

    @Override
    public void leavesSwapsToOtherAgent() {
        print(Topic.AGENT, "Leave the other process running: its agent finishes any swap that is under way.");
    }

    @Override
    public void leavesUnattended(List<SeatState> seats, boolean isRecovering) {
        StoppingWarnings.of(seats, isRecovering, catalog).forEach(output::warn);
        if (seats.isEmpty() && !isRecovering) {
            print(Topic.AGENT, "No swap is under way, and nothing is locked.");
        }
    }

    private static String standing(SeatState seat) {
        return switch (seat) {
            case SeatState.Accepted accepted -> "accepted; waiting for the others to accept.";
            case SeatState.Locking locking -> "locking. Nobody can take your funds yet.";
            case SeatState.Released released -> "released your secret. Keep the agent running until you are paid.";
            case SeatState.GaveUp gaveUp -> "called off. Whatever you locked comes back.";
            default -> SeatStatusText.progress(seat) + ".";
        };
    }

    private static String layoutOf(Proposal proposal) {
        if (proposal.joint() == null) {
            return "";
        }
        return proposal.isDirect()
                ? ", in one transaction"
                : ", with " + DisplayText.count(proposal.jointGroups().size(), "joint lock");
    }

    private static String standing(LockTerms lock, LockReading reading) {
        return reading.latest() == LockState.NONE
                ? "dropped from its chain"
                : (lock.isDirect() ? "paid" : reading.latest().name().toLowerCase(Locale.ROOT))
                        + (reading.finalState() == reading.latest() ? "" : ", not yet final");
    }

    private static String nameOf(Address party, SeatState seat) {
        return party.equals(seat.proposal().seats().get(seat.seat()).owner()) ? "you" : party.brief();
    }

    private void print(Object topic, String line) {
        if (!line.equals(lastLines.put(topic, line))) {
            output.err().println(CLOCK.format(LocalTime.now(ZoneOffset.UTC)) + "  " + DisplayText.safe(line));
            output.err().flush();
        }
    }
}
