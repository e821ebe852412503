package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockState;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A coordinator and a counterparty that are out to burn the wallet's gas or fill its places, against a default offer. */
class WastedGasTest extends AgainstDishonestCoordinator {
    private static final long MOST_GAS = 1_000_000;

    /** The counterparty tries the most legs first, and repeats each size for as long as the wallet goes along. */
    @ParameterizedTest(name = "all to one offer: {0}")
    @ValueSource(booleans = {true, false})
    void swapsOfManyLegsThatAreCalledOffBurnLittle(boolean toOneOffer) throws IOException {
        Bytes32 offer = wallet.offer("252 DAI", "252 USDC", "--min", "252 DAI");
        wallet.startAgent();

        for (int legs : List.of(63, 12, 4, 2, 1)) {
            while (locksAndIsCalledOff(draft(offer, Role.FOLLOWER)
                    .withOneCounterpartyOffer(toOneOffer)
                    .gives(amount(252 / legs + " DAI"), legs)
                    .gets(amount("252 USDC"), 1)
                    .build())) {
                assertThat(counterparty.gasBurntBy(HonestWallet.ADDRESS)).isLessThan(MOST_GAS);
            }
        }

        assertThat(counterparty.gasBurntBy(HonestWallet.ADDRESS))
                .as(this::logs)
                .isPositive()
                .isLessThan(MOST_GAS);
        assertThat(market.balance(1, "DAI")).isEqualTo("1000000");
    }

    private boolean locksAndIsCalledOff(ScriptedSwap swap) {
        if (!swap.proposeAndPlan() || !swap.walletLocks()) {
            return false;
        }
        swap.abort();
        swap.waiveWalletLocks();
        passGrace();
        await().atMost(KulaProcess.PATIENCE).until(() -> counterparty.seesAll(swap.outgoing(), LockState.REFUNDED));
        swap.letWalletThink();
        return true;
    }

    @Test
    void swapsOfDustBurnLittleAndLeaveTheOfferGood() throws IOException {
        Bytes32 offer = wallet.offer("100 USDC", "100 DAI");
        wallet.startAgent();

        for (int round = 0; round < 12; round++) {
            ScriptedSwap dust = swap(offer, Role.LEADER, "0.000003 USDC", "0.000003 DAI");
            if (dust.proposeAndPlan() && dust.walletLocks()) {
                dust.counterpartyLocks();
                dust.obtainSecret();
                letWalletClaim(dust);
                assertPaid(dust);
            }
        }

        assertThat(counterparty.gasBurntBy(HonestWallet.ADDRESS)).isLessThan(MOST_GAS);
        assertPaid(swap(offer, Role.FOLLOWER, "50 USDC", "50 DAI").untilReleased());
    }

    @Test
    void incomingLocksThatEndInACenturyDoNotHoldTheWalletsPlaces() {
        Bytes32 offer = wallet.offer("1000 DAI", "1 ETH2");
        wallet.startAgent();
        for (int legs : List.of(63, 63, 2)) {
            ScriptedSwap squatter = draft(offer, Role.FOLLOWER)
                    .gives(amount("200 DAI"), 1)
                    .gets(amount("0.1 ETH2"), legs)
                    .followerDeadline(now().plus(Duration.ofDays(36_500)))
                    .build();
            if (squatter.proposeAndPlan() && squatter.walletLocks()) {
                squatter.counterpartyLocks();
                squatter.abort();
                squatter.returnWalletLocks();
            }
        }

        // Past the longest lock-up that the offer allowed.
        advanceTo(now().plus(REACTION_TIME.multipliedBy(81)));
        Bytes32 later = wallet.offer("1 ETH", "3000 USDC", "--expires", "7d");
        ScriptedSwap honest = swap(later, Role.FOLLOWER, "1 ETH", "3000 USDC");
        honest.letWalletThink();
        assertPaid(honest.untilReleased());
    }
}
