package dev.kula.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.devnet.Devnet;
import dev.kula.devnet.LocalNode;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.Finality;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.methods.response.EthBlock;
import org.web3j.protocol.core.methods.response.EthCall;
import org.web3j.protocol.core.methods.response.Transaction;
import org.web3j.protocol.http.HttpService;

/** Blocks that are not final make the wallet forget a claim that it must pay for, or a lock that it has signed. */
@SuppressWarnings("try")
class DishonestGasMoneyTest extends AgainstDishonestCoordinator {
    private static final int CONFIRMATIONS = 120;
    private LocalNode node;
    private KulaProcess agent;
    private Bytes32 etherOffer;
    private ScriptedSwap target;
    private ChainForks forks;

    @BeforeEach
    void lockASwapThatPaysInManyLegs() throws IOException {
        wallet = walletInNewMarket(market.network.withChains(chain -> chain.id().equals(Devnet.FIRST)
                ? chain.withFinality(new Finality.Confirmations(CONFIRMATIONS))
                : chain));
        node = market.devnet.node(Devnet.FIRST);
        forks = new ChainForks(node, counterparty, CONFIRMATIONS);
        Bytes32 offer = wallet.offer("24000 USDC", "24000 DAI");
        etherOffer = wallet.offer("11 ETH", "30000 USDC");
        setBalance("10 ETH");
        agent = wallet.startAgent();
        target = draft(offer, Role.FOLLOWER)
                .gives(amount("24000 USDC"), 1)
                .gets(amount("750 DAI"), 32)
                .build()
                .untilLocked();
        node.call("anvil_mine", CONFIRMATIONS);
    }

    @Test
    void aPaymentThatIsNotFinalDoesNotFreeTheGasForItsClaim() {
        try (var fee = new SteadyBaseFee(node, ChainForks.BASE_FEE)) {
            target.obtainSecret();
            ScriptedSwap draining = drain("9.9955 ETH");
            Runnable undo = forks.fork();
            forks.giveWallet(amount("1 ETH").units());
            target.incoming().forEach(lock -> counterparty.claim(lock, target.allSecrets()));
            target.letWalletThink();
            if (draining.proposeAndPlan()) {
                locksSoon(draining);
            }
            undo.run();
            // The wallet sends its lock again by itself.
            locksSoon(draining);
            finish();
        }
        assertPaid(target);
    }

    @Test
    void aLockThatGaveWayStillCountsUntilItsNonceIsFinal() throws Exception {
        try (var fee = new SteadyBaseFee(node, ChainForks.BASE_FEE)) {
            ScriptedSwap draining = drain("10.5 ETH");
            Runnable undoAgain = forks.fork();
            Runnable undo = forks.fork();
            forks.giveWallet(amount("2 ETH").units());
            assertThat(draining.proposeAndPlan() && draining.walletLocks())
                    .as(this::logs)
                    .isTrue();
            Transaction lock = lastOfWallet();
            String raw = new Request<String, EthCall>(
                            "eth_getRawTransactionByHash",
                            List.of(lock.getHash()),
                            new HttpService(node.rpc().toString()),
                            EthCall.class)
                    .send()
                    .getValue();
            undo.run();
            // The wallet cannot afford the lock now, and gives its nonce to an empty transfer.
            happens(Duration.ofSeconds(15), () -> walletNonce().compareTo(lock.getNonce()) > 0);
            target.askForSecret();

            // A real node switches to another branch in one step.
            signal("-STOP");
            undoAgain.run();
            forks.giveWallet(lock.getValue()
                    .add(lock.getGas().multiply(lock.getMaxFeePerGas()))
                    .subtract(amount("10 ETH").units()));
            node.call("eth_sendRawTransaction", raw);
            node.mine();
            signal("-CONT");
            finish();
        }
        assertPaidOrNotPaying(target);
    }

    private ScriptedSwap drain(String ether) {
        return draft(etherOffer, Role.FOLLOWER)
                .gives(amount(ether), 1)
                .gets(amount("30000 USDC"), 1)
                .laterBy(REACTION_TIME.multipliedBy(10))
                .build();
    }

    private void finish() {
        target.counterpartyClaims();
        if (target.hasWalletPaid()) {
            letWalletClaim(target);
        }
        advanceTo(deadlineOf(target));
    }

    private void signal(String name) throws IOException, InterruptedException {
        new ProcessBuilder("sh", "-c", "kill " + name + " " + agent.pid())
                .start()
                .waitFor();
    }

    private BigInteger walletNonce() {
        try {
            return node.web3j()
                    .ethGetTransactionCount(HonestWallet.ADDRESS.toString(), DefaultBlockParameterName.LATEST)
                    .send()
                    .getTransactionCount();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Transaction lastOfWallet() throws IOException {
        for (long block = counterparty.newestBlock(node.chain()); ; block--) {
            for (EthBlock.TransactionResult<?> each : node.web3j()
                    .ethGetBlockByNumber(new DefaultBlockParameterNumber(block), true)
                    .send()
                    .getBlock()
                    .getTransactions()) {
                if (each.get() instanceof Transaction sent
                        && sent.getFrom().equalsIgnoreCase(HonestWallet.ADDRESS.toString())) {
                    return sent;
                }
            }
        }
    }
}
