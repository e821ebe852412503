package dev.kula.devnet;

import dev.kula.contracts.JointHtlc;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.TokenPermit;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.web3j.crypto.Credentials;
import org.web3j.protocol.core.methods.response.TransactionReceipt;

/** Party i pays party i + 1 through the JointHtlc. Each leg has a token of its own, new to its recipient and the contract. */
final class JointRing {
    private static final BigInteger AMOUNT = new BigInteger("1500000000000000000");
    private static final long GAS_LIMIT = 10_000_000;

    private final Devnet devnet;
    private final AssetKind kind;
    private final Approval approval;
    private final RandomGenerator random;
    private final List<Credentials> parties;
    private final Bytes32 swap;
    private final List<byte[]> secrets;
    private long approvalGas;

    /** How a sender lets the contract move its leg. */
    enum Approval {
        STANDING,
        /** A transaction that approves just the leg. */
        EXACT,
        PERMIT
    }

    JointRing(Devnet devnet, AssetKind kind, Approval approval, int size, int secretCount, RandomGenerator random) {
        this.devnet = devnet;
        this.kind = kind;
        this.approval = approval;
        this.random = random;
        this.parties = Stream.generate(() -> DevnetWallet.randomKey(random))
                .limit(size)
                .toList();
        this.swap = Bytes32.random(random);
        this.secrets = Stream.generate(() -> Bytes32.random(random).toArray())
                .limit(secretCount)
                .toList();
    }

    /** Funds and approves some legs in a row. They are a direct swap if the ring has no secrets. */
    JointLock terms(ChainId chain, int firstLeg, int legs) throws Exception {
        Address contract = devnet.network().jointContract(chain).orElseThrow();
        List<JointLock.Transfer> transfers = new ArrayList<>();
        for (int leg = firstLeg; leg < firstLeg + legs; leg++) {
            DevnetWallet sender = party(chain, leg);
            transfers.add(new JointLock.Transfer(
                    sender.address(), party(chain, leg + 1).address(), endow(sender, contract), leg));
        }
        Instant lockBy = Instant.ofEpochSecond(devnet.node(chain).timestamp() + 600);
        if (secrets.isEmpty()) {
            return new JointLock(contract, swap, transfers, Bytes32.ZERO, lockBy, Instant.EPOCH, List.of());
        }
        var hashes = ByteBuffer.allocate(Bytes32.LENGTH * secrets.size());
        secrets.forEach(secret -> hashes.put(Bytes32.sha256(secret).toArray()));
        return new JointLock(
                contract,
                swap,
                transfers,
                Bytes32.sha256(hashes.array()),
                lockBy,
                lockBy.plusSeconds(3600),
                List.of(transfers.getLast().recipient()));
    }

    /** Sends {@code settle} or {@code lock} from an account that is no party. */
    TransactionReceipt open(JointLock lock) throws Exception {
        List<byte[]> signatures = new ArrayList<>();
        List<JointHtlc.Permit> permits = new ArrayList<>();
        for (JointLock.Transfer leg : lock.transfers()) {
            DevnetWallet sender = party(lock.chain(), leg.number());
            signatures.add(LockSignature.of(lock, sender.signer()).signature().toArray());
            if (approval == Approval.PERMIT) {
                permits.add(permit(sender, lock, permits.size()));
            }
        }
        JointHtlc joint = relayer(lock.chain(), GAS_LIMIT);
        return (lock.isDirect()
                        ? joint.settle(abi(lock), signatures, permits)
                        : joint.lock(abi(lock), signatures, permits))
                .send();
    }

    /** Claims with a payout for every leg. */
    TransactionReceipt claim(JointLock lock, long payoutGas, long gasLimit) throws Exception {
        BigInteger everyLeg = BigInteger.TWO.pow(lock.transfers().size()).subtract(BigInteger.ONE);
        return relayer(lock.chain(), gasLimit)
                .claim(abi(lock), secrets, everyLeg, BigInteger.valueOf(payoutGas))
                .send();
    }

    JointHtlc relayer(ChainId chain, long gasLimit) {
        return DevnetWallet.funded(devnet, devnet.node(chain), random).joint(gasLimit);
    }

    DevnetWallet party(ChainId chain, int index) {
        return new DevnetWallet(devnet, devnet.node(chain), parties.get(index % parties.size()));
    }

    /** The gas of the approvals that were given for these legs alone. */
    long approvalGas() {
        return approvalGas;
    }

    /** The sender keeps some, so that no emptied balance earns the lock a gas refund. */
    private Amount endow(DevnetWallet sender, Address contract) throws Exception {
        ChainId chain = sender.node().chain();
        ChainAsset asset = switch (kind) {
            case NATIVE -> throw new IllegalArgumentException("a joint lock holds no ether");
            case ERC20 ->
                approval == Approval.PERMIT
                        ? devnet.deployErc20WithPermit(chain, "X", 18)
                        : devnet.deployErc20(chain, "X", 18);
            case ERC721 -> devnet.deployErc721(chain, "X").withTokenId(BigInteger.TEN);
            case ERC1155 -> devnet.deployErc1155(chain).withTokenId(BigInteger.TEN);
        };
        boolean unique = kind == AssetKind.ERC721;
        var amount = new Amount(asset, unique ? BigInteger.ONE : AMOUNT);
        devnet.mint(sender.address(), amount, unique ? new Amount(asset.withTokenId(AMOUNT), BigInteger.ONE) : amount);
        if (approval == Approval.STANDING) {
            devnet.approveJoint(sender.address(), asset);
        } else if (approval == Approval.EXACT) {
            sender.node().fund(sender.address(), DevnetWallet.ETHER);
            var approve = unique
                    ? sender.erc721(asset).approve(contract.toString(), asset.tokenId())
                    : sender.erc20(asset).approve(contract.toString(), AMOUNT);
            approvalGas += approve.send().getGasUsed().longValueExact();
        }
        return amount;
    }

    private static JointHtlc.Permit permit(DevnetWallet sender, JointLock lock, int index) throws Exception {
        Amount amount = lock.transfers().get(index).amount();
        Bytes32 domain = Bytes32.of(
                sender.erc20WithPermit(amount.asset()).DOMAIN_SEPARATOR().send());
        byte[] signature = TokenPermit.of(
                        sender.signer(), lock.contract(), amount, lock.lockBy(), domain, BigInteger.ZERO)
                .signature()
                .toArray();
        return new JointHtlc.Permit(
                BigInteger.valueOf(index),
                amount.units(),
                BigInteger.valueOf(lock.lockBy().getEpochSecond()),
                BigInteger.valueOf(signature[64]),
                Arrays.copyOf(signature, 32),
                Arrays.copyOfRange(signature, 32, 64));
    }

    static JointHtlc.JointTerms abi(JointLock lock) {
        return new JointHtlc.JointTerms(
                lock.swap().toArray(),
                lock.transfers().stream().map(JointRing::abi).toList(),
                lock.hashlock().toArray(),
                BigInteger.valueOf(lock.lockBy().getEpochSecond()),
                BigInteger.valueOf(lock.deadline().getEpochSecond()),
                lock.crossingRecipients().stream().map(Address::toString).toList());
    }

    private static JointHtlc.JointLeg abi(JointLock.Transfer leg) {
        ChainAsset asset = leg.amount().asset();
        return new JointHtlc.JointLeg(
                leg.sender().toString(),
                leg.recipient().toString(),
                BigInteger.valueOf(asset.kind().code()),
                asset.contract().toString(),
                asset.tokenId(),
                leg.amount().units(),
                BigInteger.valueOf(leg.number()));
    }
}
