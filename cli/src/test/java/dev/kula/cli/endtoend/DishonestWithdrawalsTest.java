package dev.kula.cli.endtoend;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.web3j.protocol.core.DefaultBlockParameterName;

/** A junk token whose payout fails, and whose withdrawal burns ten times the gas limit of a claim. */
@SuppressWarnings("try")
class DishonestWithdrawalsTest extends AgainstDishonestCoordinator {
    /** It answers balanceOf. Any other call reverts with under 3,200,000 gas, and else burns it all and returns true. */
    private static final String BURNER =
            "0x366024146019576230d4005a106022575b6101f45a116010575b60015f5260205ff35b5f5ffd";

    @Test
    void withdrawingJunkDoesNotSpendTheGasOfAClaimThatTheJournalNames() throws IOException {
        Bytes32 small = wallet.offer("10 DAI", "10 USDC");
        Bytes32 large = wallet.offer("10 ETH", "30000 USDC");
        KulaProcess agent = wallet.startAgent();
        ScriptedSwap settled = swap(small, Role.FOLLOWER, "10 DAI", "10 USDC").untilReleased();
        settled.counterpartyClaims();
        LockTerms paid = settled.incoming().getFirst();
        counterparty.claim(paid, settled.allSecrets());
        ScriptedSwap waiting =
                swap(large, Role.FOLLOWER, "10 ETH", "30000 USDC").untilReleased();
        agent.close();

        LocalNode node = market.devnet.node(Devnet.SECOND);
        ChainAsset token = market.devnet.deployErc20(Devnet.SECOND, "JUNK", 18);
        var unit = new Amount(token, BigInteger.ONE);
        market.devnet.mint(counterparty.signer.address(), unit);
        var junk = new LockTerms(paid.sender(), paid.recipient(), unit, paid.hashlock(), paid.deadline(), 100);
        counterparty.lock(junk, settled.id());
        // As the token's owner could upgrade it.
        node.call("anvil_setCode", token.contract().toString(), BURNER);
        counterparty.claim(junk, settled.allSecrets());

        try (var fee = new SteadyBaseFee(node, gwei(5))) {
            // More than an agent asks of itself before it releases.
            setBalance("0.021 ETH2");
            BigInteger before = balanceOn(node);
            wallet.startRescue().says("USDC");
            happens(Duration.ofSeconds(8), () -> !balanceOn(node).equals(before));
        }
        try (var fee = new SteadyBaseFee(node, gwei(8))) {
            waiting.counterpartyClaims();
            letWalletClaim(waiting);
            advanceTo(deadlineOf(waiting));
        }
        assertPaid(waiting);
    }

    private static BigInteger balanceOn(LocalNode node) {
        try {
            return node.web3j()
                    .ethGetBalance(HonestWallet.ADDRESS.toString(), DefaultBlockParameterName.LATEST)
                    .send()
                    .getBalance();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
