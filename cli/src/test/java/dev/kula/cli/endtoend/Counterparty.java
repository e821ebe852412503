package dev.kula.cli.endtoend;

import dev.kula.contracts.DevErc20;
import dev.kula.contracts.Htlc;
import dev.kula.contracts.JointHtlc;
import dev.kula.devnet.Devnet;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.lock.SignedJointLock;
import dev.kula.protocol.lock.TokenPermit;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.web3j.abi.TypeDecoder;
import org.web3j.abi.TypeReference;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameterNumber;
import org.web3j.protocol.core.RemoteCall;
import org.web3j.tx.ClientTransactionManager;
import org.web3j.tx.gas.StaticGasProvider;
import org.web3j.utils.Numeric;

/** The wallet's dishonest partner on the chains. It calls the contract directly, and shares no code with an agent. */
final class Counterparty {
    private static final StaticGasProvider GAS =
            new StaticGasProvider(BigInteger.TEN.pow(10), BigInteger.valueOf(10_000_000));

    final Signer signer = LocalMarket.account(2);
    private final Devnet devnet;
    private final Set<ChainAsset> approved = new HashSet<>();

    Counterparty(Devnet devnet) {
        this.devnet = devnet;
    }

    /** Locks ether or an ERC-20, labelled as a swap's. */
    void lock(LockTerms terms, Bytes32 label) {
        ChainAsset asset = terms.amount().asset();
        Htlc htlc = htlc(terms.chain());
        if (asset.kind() == AssetKind.ERC20 && approved.add(asset)) {
            send(DevErc20.load(asset.contract().toString(), web3j(terms.chain()), sender(terms.chain()), GAS)
                    .approve(htlc.getContractAddress(), BigInteger.TWO.pow(255)));
        }
        BigInteger value = asset.kind() == AssetKind.NATIVE ? terms.amount().units() : BigInteger.ZERO;
        send(htlc.lock(abi(terms), label.toArray(), value));
    }

    /** Signs a joint lock if it is a sender, and sends it with these other signatures and their permits. */
    void lock(JointLock lock, List<LockSignature> others) {
        lock.transfers().stream()
                .filter(leg -> leg.sender().equals(signer.address()))
                .forEach(leg ->
                        devnet.approveJoint(signer.address(), leg.amount().asset()));
        List<LockSignature> all = SignedJointLock.ifComplete(
                        lock,
                        Stream.concat(others.stream(), Stream.of(LockSignature.of(lock, signer)))
                                .toList())
                .orElseThrow()
                .signatures();
        List<byte[]> signatures =
                all.stream().map(each -> each.signature().toArray()).toList();
        List<Address> senders =
                lock.transfers().stream().map(JointLock.Transfer::sender).toList();
        List<JointHtlc.Permit> permits = all.stream()
                .flatMap(each -> each.permits().stream().map(permit -> abi(senders.indexOf(each.signer()), permit)))
                .toList();
        JointHtlc contract = jointHtlc(lock);
        send(
                lock.isDirect()
                        ? contract.settle(abi(lock), signatures, permits)
                        : contract.lock(abi(lock), signatures, permits));
    }

    /** Claims a joint lock, and leaves all of its payouts owed. */
    void claimWithoutPaying(JointLock lock, List<Secret> secrets) {
        List<byte[]> values =
                secrets.stream().map(secret -> secret.value().toArray()).toList();
        send(jointHtlc(lock).claim(abi(lock), values, BigInteger.ZERO, BigInteger.ZERO));
    }

    /** Claims the lock if the contract still allows it. */
    void claim(LockTerms terms, List<Secret> secrets) {
        List<byte[]> values =
                secrets.stream().map(secret -> secret.value().toArray()).toList();
        send(htlc(terms.chain()).claimBatch(List.of(abi(terms)), values));
    }

    /** Refunds the lock if its deadline has passed, or if one of the waivers is for it. */
    void refund(LockTerms terms, List<RefundWaiver> waivers) {
        byte[] waiver = waivers.stream()
                .filter(each -> each.lock().equals(terms.id()))
                .map(each -> each.signature().toArray())
                .findAny()
                .orElse(new byte[0]);
        send(htlc(terms.chain()).refundBatch(List.of(abi(terms)), List.of(waiver)));
    }

    LockState stateOf(LockTerms terms) {
        byte[] id = terms.id().toArray();
        int code = send(terms.joint()
                        .map(lock -> jointHtlc(lock).stateOf(id))
                        .orElseGet(() -> htlc(terms.chain()).stateOf(id)))
                .intValueExact();
        return List.of(LockState.NONE, LockState.LOCKED, LockState.CLAIMED, LockState.REFUNDED)
                .get(code);
    }

    boolean seesAll(List<LockTerms> locks, LockState state) {
        return locks.stream().allMatch(lock -> stateOf(lock) == state);
    }

    long newestBlock(ChainId chain) {
        return send(new RemoteCall<>(web3j(chain).ethBlockNumber()::send))
                .getBlockNumber()
                .longValueExact();
    }

    /** The gas of every transaction that an address has sent, on both chains. */
    long gasBurntBy(Address owner) throws IOException {
        long gas = 0;
        for (ChainId chain : List.of(Devnet.FIRST, Devnet.SECOND)) {
            Web3j node = web3j(chain);
            long newest = newestBlock(chain);
            for (long block = 1; block <= newest; block++) {
                gas += node
                        .ethGetBlockReceipts(new DefaultBlockParameterNumber(block))
                        .send()
                        .getBlockReceipts()
                        .orElseThrow()
                        .stream()
                        .filter(receipt -> Address.parse(receipt.getFrom()).equals(owner))
                        .mapToLong(receipt -> receipt.getGasUsed().longValueExact())
                        .sum();
            }
        }
        return gas;
    }

    private Htlc htlc(ChainId chain) {
        return Htlc.load(devnet.network().htlc(chain).toString(), web3j(chain), sender(chain), GAS);
    }

    private JointHtlc jointHtlc(JointLock lock) {
        return JointHtlc.load(lock.contract().toString(), web3j(lock.chain()), sender(lock.chain()), GAS);
    }

    private Web3j web3j(ChainId chain) {
        return devnet.node(chain).web3j();
    }

    private ClientTransactionManager sender(ChainId chain) {
        return new ClientTransactionManager(web3j(chain), signer.address().toString(), 10_000, 5);
    }

    private static Htlc.Terms abi(LockTerms terms) {
        return TypeDecoder.decodeStaticStruct(
                Numeric.toHexStringNoPrefix(terms.encode().toArray()), 0, TypeReference.create(Htlc.Terms.class));
    }

    private static JointHtlc.JointTerms abi(JointLock lock) {
        return new JointHtlc.JointTerms(
                lock.swap().toArray(),
                lock.legs().stream().map(Counterparty::jointLeg).toList(),
                lock.hashlock().toArray(),
                BigInteger.valueOf(lock.lockBy().getEpochSecond()),
                BigInteger.valueOf(lock.deadline().getEpochSecond()),
                lock.crossingRecipients().stream().map(Address::toString).toList());
    }

    private static JointHtlc.JointLeg jointLeg(LockTerms leg) {
        Htlc.Terms same = abi(leg);
        return new JointHtlc.JointLeg(
                same.sender, same.recipient, same.kind, same.token, same.tokenId, same.amount, same.leg);
    }

    private static JointHtlc.Permit abi(int position, TokenPermit permit) {
        byte[] signature = permit.signature().toArray();
        return new JointHtlc.Permit(
                BigInteger.valueOf(position),
                permit.value(),
                BigInteger.valueOf(permit.deadline().getEpochSecond()),
                BigInteger.valueOf(signature[64]),
                Arrays.copyOf(signature, 32),
                Arrays.copyOfRange(signature, 32, 64));
    }

    private static <T> T send(RemoteCall<T> call) {
        try {
            return call.send();
        } catch (Exception e) {
            throw new IllegalStateException("the counterparty's call failed", e);
        }
    }
}
