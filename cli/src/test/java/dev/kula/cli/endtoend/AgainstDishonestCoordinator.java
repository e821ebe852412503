package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.DevnetOptions;
import dev.kula.devnet.LocalNode;
import dev.kula.devnet.SampleAssets;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.JointLayout;
import dev.kula.protocol.swap.Leg;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.Seat;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.web3j.utils.Numeric;

/**
 * Gives each test chains of its own, an honest wallet that runs as a real process, and a coordinator and a counterparty
 * that follow the test's script. The tests judge by what the chains show at the end, whichever way the wallet got there.
 */
@Tag("dishonest")
@Execution(CONCURRENT)
abstract class AgainstDishonestCoordinator {
    /** So long that only a test's moving the chains' clocks ever ends a window. */
    static final Duration REACTION_TIME = Duration.ofMinutes(30);

    static final Duration TIP_PATIENCE = Duration.ofSeconds(8);

    private static final int MOST_TIPS = 100;
    private static final SecureRandom RANDOM = new SecureRandom();

    LocalMarket market;
    Counterparty counterparty;
    HonestWallet wallet;
    private final List<HonestWallet> wallets = new ArrayList<>();
    private int tips;

    enum Role {
        LEADER,
        FOLLOWER
    }

    @BeforeEach
    void open(@TempDir Path home) throws IOException {
        market = new LocalMarket(
                home,
                DevnetOptions.DEFAULT.withJointLocks(hasJointLocks()),
                devnet -> SampleAssets.install(devnet).withReactionTime(REACTION_TIME));
        counterparty = new Counterparty(market.devnet);
        wallet = walletInNewMarket(market.network);
    }

    boolean hasJointLocks() {
        return false;
    }

    @AfterEach
    void close() {
        wallets.forEach(HonestWallet::close);
        market.close();
    }

    /** The same key, with a journal and a coordinator of its own. */
    HonestWallet walletInNewMarket(NetworkConfig chains) throws IOException {
        wallets.add(new HonestWallet(market, chains.withChains(chain -> chain.withPollMillis(200))));
        return wallets.getLast();
    }

    /** Reads an amount such as "1.5 ETH". */
    Amount amount(String text) {
        String[] words = text.split(" ", 2);
        ChainAsset asset = market.network.catalog().resolve(words[1]);
        int decimals = market.network.catalog().describe(asset).decimals();
        return new Amount(
                asset, new BigDecimal(words[0]).movePointRight(decimals).toBigIntegerExact());
    }

    static BigInteger gwei(double count) {
        return BigDecimal.valueOf(count).movePointRight(9).toBigIntegerExact();
    }

    static String hex(AbiEncoder words) {
        return Numeric.toHexStringNoPrefix(words.toArray());
    }

    void setBalance(String ether) {
        setBalance(HonestWallet.ADDRESS, ether);
    }

    void setBalance(Address owner, String ether) {
        Amount amount = amount(ether);
        LocalNode node = market.devnet.node(amount.asset().chain());
        node.call("anvil_setBalance", owner.toString(), Numeric.encodeQuantity(amount.units()));
        node.mine();
    }

    Instant now() {
        return Instant.ofEpochSecond(Math.max(
                market.devnet.node(Devnet.FIRST).timestamp(),
                market.devnet.node(Devnet.SECOND).timestamp()));
    }

    void advanceTo(Instant time) {
        market.devnet.advanceTo(time.getEpochSecond());
    }

    /** The wallet leaves its claims and refunds to a relayer for this long. */
    void passGrace() {
        advanceTo(now().plus(market.network.grace()).plusSeconds(5));
    }

    /** A swap of one leg each way, with the deadlines that an honest coordinator would set. */
    ScriptedSwap swap(Bytes32 offer, Role role, String gives, String gets) {
        return draft(offer, role).gives(amount(gives), 1).gets(amount(gets), 1).build();
    }

    SwapDraft draft(Bytes32 offer, Role role) {
        return new SwapDraft(offer, role, now());
    }

    /** Builds a proposal in which each of several legs has an offer of the counterparty's to itself. */
    final class SwapDraft {
        private final Bytes32 offer;
        private final Role role;
        private final List<Bytes32> counterpartyOffers = new ArrayList<>();
        private final List<Leg> legs = new ArrayList<>();
        private Instant leaderDeadline;
        private Instant followerDeadline;
        private int walletSeat;
        private boolean hasOneCounterpartyOffer;
        private JointLayout layout;

        private SwapDraft(Bytes32 offer, Role role, Instant now) {
            this.offer = offer;
            this.role = role;
            this.leaderDeadline = now.plus(REACTION_TIME.multipliedBy(2));
            this.followerDeadline = leaderDeadline.plus(REACTION_TIME);
        }

        SwapDraft gives(Amount each, int count) {
            IntStream.range(0, count).forEach(n -> legs.add(new Leg(offer, other(n), each.asset(), each.units())));
            return this;
        }

        SwapDraft gets(Amount each, int count) {
            IntStream.range(0, count).forEach(n -> legs.add(new Leg(other(n), offer, each.asset(), each.units())));
            return this;
        }

        private Bytes32 other(int number) {
            if (counterpartyOffers.isEmpty() || (number == counterpartyOffers.size() && !hasOneCounterpartyOffer)) {
                counterpartyOffers.add(Bytes32.random(RANDOM));
            }
            return counterpartyOffers.get(hasOneCounterpartyOffer ? 0 : number);
        }

        SwapDraft withOneCounterpartyOffer(boolean one) {
            hasOneCounterpartyOffer = one;
            return this;
        }

        SwapDraft inSeat(int seat) {
            walletSeat = seat;
            return this;
        }

        SwapDraft joint(JointLayout locks) {
            layout = locks;
            return this;
        }

        SwapDraft laterBy(Duration delay) {
            leaderDeadline = leaderDeadline.plus(delay);
            followerDeadline = followerDeadline.plus(delay);
            return this;
        }

        SwapDraft followerDeadline(Instant deadline) {
            followerDeadline = deadline;
            return this;
        }

        /** The legs of one joint lock end together. */
        SwapDraft withOneDeadline() {
            return followerDeadline(leaderDeadline);
        }

        ScriptedSwap build() {
            return buildFor(wallet);
        }

        ScriptedSwap buildFor(HonestWallet party) {
            boolean leads = role == Role.LEADER;
            List<Seat> seats = new ArrayList<>(List.of(new Seat(
                    counterparty.signer.address(), counterpartyOffers, leads ? followerDeadline : leaderDeadline)));
            seats.add(
                    walletSeat,
                    new Seat(HonestWallet.ADDRESS, List.of(offer), leads ? leaderDeadline : followerDeadline));
            int leader = leads ? walletSeat : 1 - walletSeat;
            return new ScriptedSwap(
                    party,
                    counterparty,
                    new Proposal(
                            party.network.market(),
                            Bytes32.random(RANDOM),
                            seats,
                            legs,
                            leader,
                            REACTION_TIME,
                            layout));
        }
    }

    /** Lets the grace pass, and gives the wallet's processes their time to claim whatever is still locked for it. */
    void letWalletClaim(ScriptedSwap swap) {
        happens(KulaProcess.PATIENCE, new BooleanSupplier() {
            private int graces;

            @Override
            public boolean getAsBoolean() {
                // The grace runs from when the wallet learns the secrets, which a test cannot see. So it passes in
                // steps, and ends by the last call at the latest.
                if (graces++ % 10 == 0 && now().plus(REACTION_TIME.dividedBy(2)).isBefore(deadlineOf(swap))) {
                    passGrace();
                }
                return swap.incoming().stream().noneMatch(lock -> counterparty.stateOf(lock) == LockState.LOCKED);
            }
        });
    }

    boolean locksSoon(ScriptedSwap swap) {
        return happens(Duration.ofSeconds(15), () -> counterparty.seesAll(swap.outgoing(), LockState.LOCKED));
    }

    /**
     * Locks a small payment under the hashlock of one that was already paid, and returns whether anyone claims it in
     * time. Each such tip is worth its gas, so claiming it spends the claimer's gas money.
     */
    boolean takesTip(LockTerms paid, Duration patience) {
        var tip = new LockTerms(
                paid.sender(), paid.recipient(), amount("4 USDC"), paid.hashlock(), paid.deadline(), 100 + tips++);
        counterparty.lock(tip, paid.hashlock());
        return happens(patience, () -> counterparty.stateOf(tip) == LockState.CLAIMED);
    }

    void tipUntilRefused(LockTerms paid) {
        while (tips < MOST_TIPS && takesTip(paid, TIP_PATIENCE)) {}
    }

    static Instant deadlineOf(ScriptedSwap swap) {
        return swap.incoming().getFirst().deadline();
    }

    /** The counterparty takes all that it can, and then the wallet must be paid in full for each swap that it paid. */
    void assertPaidOrNotPaying(ScriptedSwap... swaps) {
        for (ScriptedSwap swap : swaps) {
            if (!swap.incoming().isEmpty()) {
                swap.counterpartyClaims(swaps);
                swap.counterpartyRefunds();
            }
        }
        List<ScriptedSwap> paid =
                Stream.of(swaps).filter(ScriptedSwap::hasWalletPaid).toList();
        paid.forEach(this::letWalletClaim);
        List<LockTerms> due =
                paid.stream().flatMap(swap -> swap.incoming().stream()).toList();
        assertThat(due)
                .as(() -> "the wallet paid twice for one payment\n" + logs())
                .doesNotHaveDuplicates();
        assertThat(due.stream().map(counterparty::stateOf))
                .as(() -> "the wallet paid, and was not paid\n" + logs())
                .allMatch(LockState.CLAIMED::equals);
    }

    /** For a swap in which the counterparty can claim, so that not paying is no way to pass. */
    void assertPaid(ScriptedSwap swap) {
        assertPaidOrNotPaying(swap);
        assertThat(swap.hasWalletPaid()).as(this::logs).isTrue();
    }

    String logs() {
        return wallets.stream().map(HonestWallet::log).collect(Collectors.joining("\n"));
    }

    /** Waits for something that need not happen, and says whether it did. */
    static boolean happens(Duration patience, BooleanSupplier condition) {
        try {
            await().atMost(patience)
                    .pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(50))
                    .dontCatchUncaughtExceptions()
                    .until(condition::getAsBoolean);
            return true;
        } catch (ConditionTimeoutException e) {
            return false;
        }
    }
}
