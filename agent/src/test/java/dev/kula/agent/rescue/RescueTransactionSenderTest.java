package dev.kula.agent.rescue;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.agent.rescue.RescueAction.Act;
import dev.kula.agent.rescue.RescueAction.Status;
import dev.kula.agent.rescue.RescueTransactionSender.ClaimsToCome;
import dev.kula.agent.rescue.RescueTransactionSender.Due;
import dev.kula.agent.seat.SeatFixture;
import dev.kula.chain.Chain;
import dev.kula.chain.TransactionPublisher;
import dev.kula.chain.TransactionPurpose;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RescueTransactionSenderTest {
    private static final BigInteger BALANCE = BigInteger.valueOf(1000);

    private final SeatFixture swap = new SeatFixture("rescue");
    private final LockTerms lock = swap.plan.locks().getFirst();
    private List<Object> lowPriority = List.of();
    private BigInteger spare = BALANCE;
    private final List<Object> pendingClaims = new ArrayList<>();

    private final Chain chain = fake(Chain.class, (self, method, args) -> switch (method.getName()) {
        case "config" -> SeatFixture.NETWORK.chains().getFirst();
        case "balance" -> BALANCE;
        case "gasToSettle" -> BigInteger.TEN;
        default -> throw new AssertionError(method);
    });
    private final TransactionPublisher publisher =
            fake(TransactionPublisher.class, (self, method, args) -> switch (method.getName()) {
                case "isIdle" -> false;
                case "isPending" -> args[0] != TransactionPurpose.CLAIM || pendingClaims.contains(args[1]);
                case "finalMoney" -> new TransactionPublisher.FinalMoney(BALANCE, spare, true);
                case "setLowPriority" -> {
                    lowPriority = List.of(args);
                    yield true;
                }
                case "claim" -> pendingClaims.addAll((List<?>) args[0]);
                case "refund" -> true;
                default -> throw new AssertionError(method);
            });
    private final RescueTransactionSender sender = new RescueTransactionSender(
            chain,
            publisher,
            new RescueRequest(
                    Set.of(lock.sender()), lock.sender(), lock.sender(), Set.of(), JournaledLocksAndSecrets.NONE),
            new RescueRules());

    private static <T> T fake(Class<T> type, InvocationHandler answers) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, answers));
    }

    private void send(int vouchedToCome, Due... due) {
        sender.send(List.of(due), new ClaimsToCome(vouchedToCome, Set.of()), Map.of(lock.hashlock(), swap.secrets));
    }

    private void sendWhileWaiting(Set<Bytes32> swaps, Due... due) {
        sender.send(List.of(due), new ClaimsToCome(0, swaps), Map.of(lock.hashlock(), swap.secrets));
    }

    private Due due(Act act, RescuePriority priority) {
        return new Due(new RescueAction(lock, act, lock.sender(), Status.DUE), priority, true);
    }

    @Test
    void aRefundThatWasSentEarlierMustLeaveTheMoneyOfClaimsThatTurnUp() {
        send(0, due(Act.REFUND, RescuePriority.VOUCHED));
        send(3);

        assertThat(lowPriority).containsExactly(Set.of(TransactionPurpose.REFUND.of(lock)), BigInteger.valueOf(30));
    }

    @Test
    void aClaimHasLowPriorityUntilItIsVouchedFor() {
        send(1, due(Act.CLAIM, RescuePriority.JUNK));
        assertThat(lowPriority).containsExactly(Set.of(TransactionPurpose.CLAIM.of(lock)), BigInteger.TEN);

        send(1, due(Act.CLAIM, RescuePriority.VOUCHED));
        assertThat(lowPriority).first().isEqualTo(Set.of());
    }

    @Test
    void theClaimsOfABatchThatGaveWayGoAgainOneAtATimeBeforeItsMoneyIsFinal() {
        LockTerms second = swap.plan.locks().getLast();
        Due best = due(Act.CLAIM, RescuePriority.LISTED);
        Due next =
                new Due(new RescueAction(second, Act.CLAIM, second.sender(), Status.DUE), RescuePriority.LISTED, true);
        send(1, best, next);
        assertThat(pendingClaims).containsExactly(lock, second);

        spare = BigInteger.ZERO;
        pendingClaims.clear();
        send(1, best, next);
        send(1, best, next);
        assertThat(pendingClaims).containsExactly(lock);

        send(1, next);
        assertThat(pendingClaims).containsExactly(lock, second);
    }

    @Test
    void aSwapThatHasGatheredTheWholeBalanceSharesItOnceWithOneThatFallsDue() {
        Bytes32 waiting = Bytes32.keccak256("waits");
        for (int round = 0; round < 10; round++) {
            sendWhileWaiting(Set.of(waiting, Bytes32.keccak256("comes and goes")));
            sendWhileWaiting(Set.of(waiting));
        }
        spare = BigInteger.valueOf(990);

        sendWhileWaiting(Set.of(waiting), due(Act.CLAIM, RescuePriority.LISTED));
        assertThat(pendingClaims).containsExactly(lock);

        sendWhileWaiting(Set.of(waiting), due(Act.CLAIM, RescuePriority.LISTED));
        assertThat(lowPriority).last().isEqualTo(BigInteger.valueOf(500));
    }

    @Test
    void aSwapThatWaitsKeepsTheMoneyForOneClaimHoweverManyOthersFallDue() {
        Bytes32 waiting = Bytes32.keccak256("waits");
        var reserves = new SwapGasReserves();
        reserves.update(Set.of(waiting), Set.of(), BALANCE);

        for (int round = 0; round < 10; round++) {
            Bytes32 due = Bytes32.keccak256("due " + round);
            reserves.topUp(due, BigInteger.TEN);
            reserves.update(Set.of(waiting), Set.of(due), BALANCE);
        }

        assertThat(reserves.of(waiting)).isEqualTo(BigInteger.TEN);
    }
}
