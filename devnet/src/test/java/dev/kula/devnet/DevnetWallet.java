package dev.kula.devnet;

import dev.kula.contracts.DevErc1155;
import dev.kula.contracts.DevErc20;
import dev.kula.contracts.DevErc20Permit;
import dev.kula.contracts.DevErc721;
import dev.kula.contracts.Htlc;
import dev.kula.contracts.JointHtlc;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import java.math.BigInteger;
import java.util.random.RandomGenerator;
import org.web3j.crypto.Credentials;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.tx.RawTransactionManager;
import org.web3j.tx.TransactionManager;
import org.web3j.tx.gas.ContractGasProvider;
import org.web3j.tx.gas.StaticGasProvider;

/** A key on one chain of a devnet, with the contracts as that key sees them. */
record DevnetWallet(Devnet devnet, LocalNode node, Credentials key) {
    static final BigInteger ETHER = BigInteger.TEN.pow(18);
    static final BigInteger GAS_PRICE = BigInteger.TEN.pow(10);
    private static final long LOCK_GAS = 400_000;

    static DevnetWallet funded(Devnet devnet, LocalNode node, RandomGenerator random) {
        var wallet = new DevnetWallet(devnet, node, randomKey(random));
        node.fund(wallet.address(), ETHER.multiply(BigInteger.TEN));
        return wallet;
    }

    static Credentials randomKey(RandomGenerator random) {
        return Credentials.create(Bytes32.random(random).toString());
    }

    static BigInteger balance(Devnet devnet, Address owner, ChainAsset asset) throws Exception {
        LocalNode node = devnet.node(asset.chain());
        var reader = new DevnetWallet(devnet, node, randomKey(RandomGenerator.getDefault()));
        String who = owner.toString();
        return switch (asset.kind()) {
            case NATIVE ->
                node.ask(node.web3j().ethGetBalance(who, DefaultBlockParameterName.LATEST))
                        .getBalance();
            case ERC20 -> reader.erc20(asset).balanceOf(who).send();
            case ERC721 ->
                who.equalsIgnoreCase(
                                reader.erc721(asset).ownerOf(asset.tokenId()).send())
                        ? BigInteger.ONE
                        : BigInteger.ZERO;
            case ERC1155 ->
                reader.erc1155(asset).balanceOf(who, asset.tokenId()).send();
        };
    }

    Address address() {
        return Address.parse(key.getAddress());
    }

    Htlc htlc() {
        return htlc(LOCK_GAS);
    }

    Htlc htlc(long gasLimit) {
        return Htlc.load(devnet.network().htlc(node.chain()).toString(), node.web3j(), sender(), gas(gasLimit));
    }

    JointHtlc joint(long gasLimit) {
        Address joint = devnet.network().jointContract(node.chain()).orElseThrow();
        return JointHtlc.load(joint.toString(), node.web3j(), sender(), gas(gasLimit));
    }

    DevErc20Permit erc20WithPermit(ChainAsset asset) {
        return DevErc20Permit.load(asset.contract().toString(), node.web3j(), sender(), gas(LOCK_GAS));
    }

    Signer signer() {
        return Signer.of(key.getEcKeyPair());
    }

    DevErc20 erc20(ChainAsset asset) {
        return DevErc20.load(asset.contract().toString(), node.web3j(), sender(), gas(LOCK_GAS));
    }

    DevErc721 erc721(ChainAsset asset) {
        return DevErc721.load(asset.contract().toString(), node.web3j(), sender(), gas(LOCK_GAS));
    }

    DevErc1155 erc1155(ChainAsset asset) {
        return DevErc1155.load(asset.contract().toString(), node.web3j(), sender(), gas(LOCK_GAS));
    }

    TransactionManager sender() {
        return new RawTransactionManager(node.web3j(), key, node.chain().number(), 2000, 5);
    }

    private static ContractGasProvider gas(long limit) {
        return new StaticGasProvider(GAS_PRICE, BigInteger.valueOf(limit));
    }
}
