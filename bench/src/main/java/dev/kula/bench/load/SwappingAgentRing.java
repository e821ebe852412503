package dev.kula.bench.load;

import dev.kula.agent.Agent;
import dev.kula.chain.Chains;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.offer.OfferLine;
import dev.kula.protocol.swap.GasBudget;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** Three agents that swap repeatedly. They use their own tokens, so that no other ring's offers match theirs. */
final class SwappingAgentRing {
    static final int SEATS = 3;

    private static final BigInteger UNITS = BigInteger.TEN.pow(18);
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private final List<Signer> owners;
    private final List<ChainAsset> gives = new ArrayList<>();
    private final Random salts = new Random(1);
    private int settled;

    /** Deploys a token for each seat, on alternate chains, and funds its owner. */
    SwappingAgentRing(Devnet devnet, int number, List<Signer> owners) {
        this.owners = owners;
        for (int seat = 0; seat < SEATS; seat++) {
            ChainId chain = (number + seat) % 2 == 0 ? Devnet.FIRST : Devnet.SECOND;
            gives.add(devnet.deployErc20(chain, "R" + number + "S" + seat, 18));
            devnet.mint(owners.get(seat).address(), new Amount(gives.get(seat), UNITS.pow(2)));
        }
    }

    /** Posts an offer for each seat, and returns once the coordinator shows that they have filled. */
    void swap(NetworkConfig network, Function<Signer, Agent> agentOf, CoordinatorApiClient api)
            throws InterruptedException {
        List<Bytes32> offers = new ArrayList<>();
        for (int seat = 0; seat < SEATS; seat++) {
            Signer owner = owners.get(seat);
            OfferLine give = OfferLine.of(gives.get(seat), UNITS, BigInteger.ONE);
            OfferLine want = OfferLine.of(wants(seat), UNITS, BigInteger.ONE);
            offers.add(agentOf.apply(owner)
                    .offers()
                    .post(FundedTraders.offer(network, owner, give, want, GasBudget.UNLIMITED.salt(salts))));
        }
        long end = System.nanoTime() + PATIENCE.toNanos();
        while (!api.read("/api/v1/offers/" + offers.getFirst())
                .path("state")
                .asText()
                .equals("filled")) {
            if (System.nanoTime() > end) {
                throw new IllegalStateException(
                        "offer " + offers.getFirst() + " did not fill in " + PATIENCE.toSeconds() + " s");
            }
            Thread.sleep(POLL);
        }
        settled++;
    }

    /** Checks on the chains, without trusting the coordinator, that every counted swap has paid every seat. */
    void requirePaid(Chains chains) {
        BigInteger due = UNITS.multiply(BigInteger.valueOf(settled));
        for (int seat = 0; seat < SEATS; seat++) {
            Address owner = owners.get(seat).address();
            BigInteger held = chains.get(wants(seat).chain()).balance(owner, wants(seat));
            if (!held.equals(due)) {
                throw new IllegalStateException(owner + " holds " + held + " of " + wants(seat) + ", not " + due);
            }
        }
    }

    private ChainAsset wants(int seat) {
        return gives.get((seat + 1) % SEATS);
    }
}
