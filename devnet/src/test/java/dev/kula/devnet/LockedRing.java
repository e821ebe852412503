package dev.kula.devnet;

import static dev.kula.devnet.Devnet.FIRST;

import dev.kula.contracts.Htlc;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockTerms;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.web3j.abi.TypeDecoder;
import org.web3j.abi.TypeEncoder;
import org.web3j.abi.TypeReference;
import org.web3j.protocol.core.methods.response.TransactionReceipt;
import org.web3j.utils.Numeric;

/** Wallet i has locked leg i for wallet i + 1. Each leg has a token of its own, new to its recipient and the Htlc. */
record LockedRing(List<DevnetWallet> wallets, List<LockTerms> legs, List<byte[]> secrets, long lockGas) {
    private static final BigInteger AMOUNT = new BigInteger("1500000000000000000");

    static LockedRing locked(Devnet devnet, AssetKind kind, int size, int secretCount, RandomGenerator random)
            throws Exception {
        LocalNode node = devnet.node(FIRST);
        List<DevnetWallet> wallets = Stream.generate(() -> DevnetWallet.funded(devnet, node, random))
                .limit(size)
                .toList();
        List<byte[]> secrets = Stream.generate(() -> Bytes32.random(random).toArray())
                .limit(secretCount)
                .toList();
        var hashes = ByteBuffer.allocate(Bytes32.LENGTH * secretCount);
        secrets.forEach(secret -> hashes.put(Bytes32.sha256(secret).toArray()));
        byte[] swapId = Bytes32.random(random).toArray();

        List<LockTerms> legs = new ArrayList<>();
        long gas = 0;
        for (int i = 0; i < size; i++) {
            DevnetWallet sender = wallets.get(i);
            var terms = new LockTerms(
                    sender.address(),
                    wallets.get((i + 1) % size).address(),
                    endow(devnet, sender, kind),
                    Bytes32.sha256(hashes.array()),
                    Instant.ofEpochSecond(node.timestamp() + 3600),
                    i);
            legs.add(terms);
            gas += lock(sender, terms, swapId).getGasUsed().longValueExact();
        }
        return new LockedRing(wallets, legs, secrets, gas);
    }

    List<Htlc.Terms> abiLegs() {
        return legs.stream().map(LockedRing::abi).toList();
    }

    /** The sender keeps some and approves without limit, so that no emptied slot earns its lock a gas refund. */
    private static Amount endow(Devnet devnet, DevnetWallet sender, AssetKind kind) throws Exception {
        ChainAsset asset = switch (kind) {
            case NATIVE -> ChainAsset.nativeOf(FIRST);
            case ERC20 -> devnet.deployErc20(FIRST, "X", 18);
            case ERC721 -> devnet.deployErc721(FIRST, "X").withTokenId(BigInteger.TEN);
            case ERC1155 -> devnet.deployErc1155(FIRST).withTokenId(BigInteger.TEN);
        };
        boolean unique = kind == AssetKind.ERC721;
        var amount = new Amount(asset, unique ? BigInteger.ONE : AMOUNT);
        devnet.mint(sender.address(), amount, unique ? new Amount(asset.withTokenId(AMOUNT), BigInteger.ONE) : amount);
        if (kind == AssetKind.ERC20) {
            BigInteger unlimited = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);
            sender.erc20(asset)
                    .approve(sender.htlc().getContractAddress(), unlimited)
                    .send();
        }
        return amount;
    }

    private static TransactionReceipt lock(DevnetWallet sender, LockTerms leg, byte[] swapId) throws Exception {
        ChainAsset asset = leg.amount().asset();
        Htlc.Terms terms = abi(leg);
        Htlc htlc = sender.htlc();
        String to = htlc.getContractAddress();
        byte[] data = Numeric.hexStringToByteArray(TypeEncoder.encode(terms) + Numeric.toHexStringNoPrefix(swapId));
        var transaction = switch (asset.kind()) {
            case NATIVE -> htlc.lock(terms, swapId, terms.amount);
            case ERC20 -> htlc.lock(terms, swapId, BigInteger.ZERO);
            case ERC721 -> sender.erc721(asset).safeTransferFrom(terms.sender, to, terms.tokenId, data);
            case ERC1155 -> sender.erc1155(asset).safeTransferFrom(terms.sender, to, terms.tokenId, terms.amount, data);
        };
        return transaction.send();
    }

    private static Htlc.Terms abi(LockTerms terms) {
        return TypeDecoder.decodeStaticStruct(
                Numeric.toHexStringNoPrefix(terms.encode().toArray()), 0, TypeReference.create(Htlc.Terms.class));
    }
}
