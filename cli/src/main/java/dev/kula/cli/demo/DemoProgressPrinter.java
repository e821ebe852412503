package dev.kula.cli.demo;

import dev.kula.agent.seat.SeatEffect;
import dev.kula.agent.seat.SeatId;
import dev.kula.agent.settle.SeatEffectRunner;
import dev.kula.cli.terminal.TextTable;
import dev.kula.formats.text.DisplayText;
import dev.kula.matching.Market;
import dev.kula.matching.Want;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the demo's progress: step by step for a few swaps, and in totals for many. */
final class DemoProgressPrinter {
    private static final int MOST_SWAPS_TOLD = 3;
    private static final int MOST_OFFERS_TOLD = 12;

    private final PrintWriter out;
    private final Queue<ObservedEffect> acts = new ConcurrentLinkedQueue<>();
    private final Set<String> told = new HashSet<>();

    private record ObservedEffect(String owner, SeatId seat, SeatEffect effect) {}

    DemoProgressPrinter(PrintWriter out) {
        this.out = out;
    }

    /** Wraps an owner's effect runner, to record what the agent sends. */
    SeatEffectRunner watching(String owner, SeatEffectRunner effects) {
        return (seat, effect) -> {
            if (effect instanceof SeatEffect.SendAcceptance
                    || effect instanceof SeatEffect.SendSignature
                    || effect instanceof SeatEffect.SendSecret
                    || effect instanceof SeatEffect.SendWaivers) {
                acts.add(new ObservedEffect(owner, seat, effect));
            }
            effects.run(seat, effect);
        };
    }

    void say(String line) {
        out.println(DisplayText.safe(line));
    }

    void heading(String line) {
        out.println();
        say(line);
    }

    void offers(MarketNameLookup names) {
        Market market = names.market();
        heading("Agents signed " + DisplayText.count(names.offers().size(), "offer")
                + " and posted them to the coordinator.");
        if (market.offers().size() <= MOST_OFFERS_TOLD) {
            TextTable table = new TextTable();
            market.offers()
                    .forEach(offer -> table.add(
                            offer.owner(),
                            "gives up to "
                                    + offer.gives().stream()
                                            .map(give -> names.amount(give.asset(), give.max()))
                                            .collect(Collectors.joining(" or ")),
                            "for " + offer.wants().stream().map(Want::asset).collect(Collectors.joining(" or "))));
            table.print(out, "  ");
        }
    }

    void proposals(List<SwapSnapshot> swaps, MarketNameLookup names, Instant now) {
        heading("The round found " + DisplayText.count(swaps.size(), "swap") + ".");
        for (SwapSnapshot swap : swaps.size() <= MOST_SWAPS_TOLD ? swaps : List.<SwapSnapshot>of()) {
            Proposal proposal = swap.proposal();
            say("  Swap " + swap.id().brief()
                    + (proposal.isDirect()
                            ? " is all tokens on one chain, so one transaction makes every payment or none."
                            : " is led by " + names.ownerOfSeat(proposal, proposal.leader())
                                    + ". Legs into the leader end first, so whoever pays has time to collect."));
            TextTable table = new TextTable();
            for (Leg leg : proposal.legs()) {
                if (leg.asset() instanceof ChainAsset asset) {
                    table.add(
                            names.owner(leg.from()) + " -> " + names.owner(leg.to()),
                            names.amount(leg),
                            "on chain " + asset.chain().number(),
                            "deadline in "
                                    + Duration.between(now, swap.deadlineOf(leg))
                                            .toSeconds() + " s",
                            lockNameOf(leg, swap));
                }
            }
            table.print(out, "    ");
        }
    }

    private static String lockNameOf(Leg leg, SwapSnapshot swap) {
        return swap.jointLockOf(leg)
                .filter(lock -> !swap.proposal().isDirect())
                .map(lock -> "joint lock " + (swap.proposal().jointGroups().indexOf(lock) + 1))
                .orElse("");
    }

    void progress(List<SwapSnapshot> swaps, MarketNameLookup names) {
        List<ObservedEffect> fresh =
                Stream.generate(acts::poll).takeWhile(Objects::nonNull).toList();
        if (swaps.size() > MOST_SWAPS_TOLD) {
            long ended = swaps.stream().filter(SwapSnapshot::hasEnded).count();
            if (told.add("quarter " + 4 * ended / swaps.size())) {
                say("  " + ended + " of " + swaps.size() + " swaps have ended");
            }
            return;
        }
        for (SwapSnapshot swap : swaps) {
            List<ObservedEffect> own = fresh.stream()
                    .filter(act -> act.seat().swap().equals(swap.id()))
                    .toList();
            tell(
                    own,
                    SeatEffect.SendAcceptance.class,
                    swap.proposal().joint() == null
                            ? "Accept: each seat checks the swap, draws a secret and signs its hash."
                            : "Accept: each seat checks the swap. Only one that crosses between locks needs a secret.",
                    "accepts");
            tell(
                    own,
                    SeatEffect.SendSignature.class,
                    "Sign: a joint lock takes all its legs at once, with a signature from each sender.",
                    "signs");
            Function<Leg, String> received = leg -> names.owner(leg.to()) + " received " + names.amount(leg);
            if (swap.proposal().isDirect()) {
                tell(
                        swap,
                        LockState.CLAIMED::equals,
                        "Settle: with every signature, anyone can send the swap. The relayer does.",
                        received);
                continue;
            }
            // The API lags behind the agents, and a release proves that every leg is locked.
            boolean released = own.stream().anyMatch(act -> act.effect() instanceof SeatEffect.SendSecret);
            tell(
                    swap,
                    state -> released || state != LockState.NONE,
                    "Lock: all at once, under a hashlock that takes every "
                            + (swap.proposal().joint() == null ? "" : "crossing ") + "seat's secret to open.",
                    leg -> names.owner(leg.from()) + " locked " + names.amount(leg) + " for " + names.owner(leg.to()));
            tell(
                    own,
                    SeatEffect.SendSecret.class,
                    "Release: a seat that sees its own payment locked gives up its secret, the leader last.",
                    "releases");
            tell(
                    swap,
                    LockState.CLAIMED::equals,
                    "Claim: with every secret, anyone can pay out every leg. The relayer does.",
                    received);
            String abort = "Abort: a seat that cannot be made to pay waives what it is owed, which refunds it at once.";
            tell(own, SeatEffect.SendWaivers.class, abort, "waives");
            tell(
                    swap,
                    LockState.REFUNDED::equals,
                    abort,
                    leg -> names.owner(leg.from()) + " got " + names.amount(leg) + " back");
        }
    }

    private void tell(List<ObservedEffect> own, Class<? extends SeatEffect> kind, String lesson, String verb) {
        own.stream()
                .filter(act -> kind.isInstance(act.effect()))
                .forEach(act -> once(lesson, act.seat(), act.owner() + " " + verb));
    }

    private void tell(SwapSnapshot swap, Predicate<LockState> reached, String lesson, Function<Leg, String> words) {
        swap.locks().forEach((number, state) -> {
            if (reached.test(state)) {
                once(
                        lesson,
                        swap.id() + " leg " + number,
                        words.apply(swap.proposal().legs().get(number)));
            }
        });
    }

    private void once(String lesson, Object subject, String line) {
        if (told.add(lesson)) {
            heading(lesson);
        }
        if (told.add(subject + line)) {
            say("  " + line);
        }
    }
}
