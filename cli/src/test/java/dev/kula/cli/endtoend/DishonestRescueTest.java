package dev.kula.cli.endtoend;

import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.Plan;
import java.io.IOException;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Attacks on a wallet whose agent stops after it has released, and that rests on {@code rescue} or {@code watch}. */
class DishonestRescueTest extends AgainstDishonestCoordinator {
    enum Stop {
        CTRL_C,
        KILL
    }

    @ParameterizedTest
    @EnumSource
    void aLeaderThatStopsWithEverySecretIsPaidThoughNobodyClaimsInTime(Stop stop) {
        Bytes32 offer = wallet.offer("1 ETH", "3000 USDC");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap swap = swap(offer, Role.LEADER, "1 ETH", "3000 USDC").untilReleased();
        if (stop == Stop.CTRL_C) {
            agent.interrupt();
        } else {
            agent.close();
        }
        wallet.startRescue();
        letWalletClaim(swap);

        // The follower shows no secret until the leader's incoming lock has expired.
        advanceTo(deadlineOf(swap));
        assertPaid(swap);
    }

    @ParameterizedTest(name = "journal kept: {0}")
    @ValueSource(booleans = {true, false})
    void junkUnderTheRealHashlockDoesNotPriceOutTheClaim(boolean keepsJournal) throws IOException {
        Bytes32 offer = wallet.offer("1 ETH", "3000 USDC");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap swap = swap(offer, Role.FOLLOWER, "1 ETH", "3000 USDC").untilReleased();
        agent.close();
        if (!keepsJournal) {
            wallet.loseJournal();
        }
        // Enough for a few claims, and too little for a batch of 32.
        setBalance("0.002 ETH2");

        LockTerms real = swap.incoming().getFirst();
        ChainAsset junk = market.devnet.deployErc20(Devnet.SECOND, "JUNK", 18);
        market.devnet.mint(counterparty.signer.address(), new Amount(junk, BigInteger.TEN.pow(32)));
        for (int leg = 0; leg < 31; leg++) {
            // Half of it counts more base units than the real payment does.
            var amount = new Amount(junk, BigInteger.TEN.pow(leg % 2 * 30));
            counterparty.lock(toWallet(amount, real.hashlock(), real.deadline(), leg), swap.id());
        }
        swap.counterpartyClaims();
        wallet.startRescue();

        assertPaid(swap);
    }

    @Test
    void earlierDustDoesNotUseUpAWatchtowersCareForARealPayment() {
        ChainAsset nft = market.devnet.deployErc721(Devnet.FIRST, "RARE").withTokenId(BigInteger.ONE);
        market.devnet.mint(HonestWallet.ADDRESS, new Amount(nft, BigInteger.ONE));
        Secret secret = Secret.random(new SecureRandom());
        Instant deadline = now().plus(Duration.ofDays(1));
        List<LockTerms> dust = IntStream.range(0, 10)
                .mapToObj(leg ->
                        toWallet(amount("0.000001 USDC"), Plan.hashlockOf(List.of(secret.hash())), deadline, leg))
                .toList();
        dust.forEach(lock -> counterparty.lock(lock, secret.hash()));
        // Claiming one shows the secret that opens the other nine.
        counterparty.claim(dust.getFirst(), List.of(secret));
        KulaProcess watchtower = wallet.startWatchtower();

        Bytes32 offer = wallet.offer(nft.toString(), "3000 USDC");
        KulaProcess agent = wallet.startAgent();
        watchtower.says("is ready");
        ScriptedSwap swap = draft(offer, Role.FOLLOWER)
                .gives(new Amount(nft, BigInteger.ONE), 1)
                .gets(amount("3000 USDC"), 1)
                .build()
                .untilReleased();
        agent.close();
        // A watchtower may as well leave all the dust alone.
        happens(Duration.ofSeconds(5), () -> counterparty.stateOf(dust.get(1)) == LockState.CLAIMED);

        assertPaid(swap);
    }

    private LockTerms toWallet(Amount amount, Bytes32 hashlock, Instant deadline, int leg) {
        return new LockTerms(counterparty.signer.address(), HonestWallet.ADDRESS, amount, hashlock, deadline, leg);
    }
}
