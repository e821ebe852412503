package dev.kula.devnet;

import dev.kula.devnet.ContractDeployer.Grant;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.NetworkConfig;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Two local chains with an Htlc on each, and a JointHtlc if asked. Every method returns once its effect is in a block. */
public final class Devnet implements AutoCloseable {
    public static final ChainId FIRST = new ChainId(31337);
    public static final ChainId SECOND = new ChainId(31338);

    /** The phrase that Ethereum's development tools share. Anyone can take what its accounts hold on a real chain. */
    public static final String MNEMONIC = "test test test test test test test test test test test junk";

    private static final Duration LEAST_REACTION_TIME = Duration.ofSeconds(30);
    private static final int BLOCKS_TO_REACT = 12;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final List<LocalChain> chains;
    private final NetworkConfig network;

    private Devnet(List<LocalChain> chains, Duration blockTime) {
        Duration blocks = blockTime.multipliedBy(BLOCKS_TO_REACT);
        this.chains = chains;
        this.network = new NetworkConfig(
                NetworkConfig.VERSION,
                Bytes32.random(RANDOM),
                NetworkConfig.LOCAL_COORDINATOR,
                blocks.compareTo(LEAST_REACTION_TIME) > 0 ? blocks : LEAST_REACTION_TIME,
                chains.stream().map(LocalChain::config).toList(),
                List.of());
    }

    /** Whether a network is some devnet's. A market that was deployed by hand on the same chain ids is not. */
    public static boolean made(NetworkConfig network) {
        return network.chains().stream()
                .allMatch(chain -> List.of(FIRST, SECOND).contains(chain.id())
                        && chain.htlc().equals(ContractDeployer.htlcOn(chain.id())));
    }

    public static Devnet start() {
        return start(DevnetOptions.DEFAULT);
    }

    /** If either chain does not start, stops the other and throws a {@link DevnetException}. */
    public static Devnet start(DevnetOptions options) {
        List<CompletableFuture<LocalChain>> starting = List.of(
                startChain(FIRST, options, options.firstPort()), startChain(SECOND, options, options.secondPort()));
        try {
            return new Devnet(starting.stream().map(CompletableFuture::join).toList(), options.blockTime());
        } catch (RuntimeException e) {
            starting.forEach(each -> each.thenAccept(chain -> chain.node().close())
                    .exceptionally(neverStarted -> null)
                    .join());
            throw e instanceof CompletionException && e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static CompletableFuture<LocalChain> startChain(ChainId id, DevnetOptions options, int port) {
        return CompletableFuture.supplyAsync(() -> LocalChain.start(id, options, port), Thread.ofPlatform()::start);
    }

    /** Both chains, under a market id of their own, with no assets listed. */
    public NetworkConfig network() {
        return network;
    }

    public LocalNode node(ChainId chain) {
        return find(chain).node();
    }

    /** The first ten accounts of {@link #MNEMONIC}. Each starts with 10,000 ether on both chains. */
    public List<Address> accounts() {
        LocalNode node = node(FIRST);
        return node.ask(node.web3j().ethAccounts()).getAccounts().stream()
                .map(Address::parse)
                .toList();
    }

    public ChainAsset deployErc20(ChainId chain, String symbol, int decimals) {
        return ChainAsset.erc20(chain, find(chain).deployer().deployErc20(symbol, decimals));
    }

    /** An ERC-20 with EIP-2612 permits, in a domain whose name is the symbol and whose version is 1. */
    public ChainAsset deployErc20WithPermit(ChainId chain, String symbol, int decimals) {
        return ChainAsset.erc20(chain, find(chain).deployer().deployErc20WithPermit(symbol, decimals));
    }

    /** Returns token 0 of the new collection; {@link ChainAsset#withTokenId} names the others. */
    public ChainAsset deployErc721(ChainId chain, String symbol) {
        return new ChainAsset(chain, AssetKind.ERC721, find(chain).deployer().deployErc721(symbol), BigInteger.ZERO);
    }

    /** Returns token 0 of the new collection; {@link ChainAsset#withTokenId} names the others. */
    public ChainAsset deployErc1155(ChainId chain) {
        return new ChainAsset(chain, AssetKind.ERC1155, find(chain).deployer().deployErc1155(), BigInteger.ZERO);
    }

    public void mint(Address owner, Amount... amounts) {
        mint(Map.of(owner, List.of(amounts)));
    }

    /** Adds exactly these amounts to what the owners hold, in ether or in tokens that this devnet deployed. */
    public void mint(Map<Address, List<Amount>> holdings) {
        Map<ChainAsset, List<Grant>> byContract = new LinkedHashMap<>();
        holdings.forEach((owner, amounts) -> amounts.stream()
                .filter(amount -> amount.units().signum() > 0)
                .forEach(amount -> byContract
                        .computeIfAbsent(amount.asset().withTokenId(BigInteger.ZERO), contract -> new ArrayList<>())
                        .add(grant(owner, amount))));
        byContract.forEach((token, grants) -> find(token.chain()).deployer().mint(token, grants));
        // Ether is added outside any transaction, so mine a block for readers that only look again after a new one.
        byContract.keySet().stream()
                .filter(token -> token.kind() == AssetKind.NATIVE)
                .forEach(ether -> node(ether.chain()).mine());
    }

    private static Grant grant(Address owner, Amount amount) {
        Require.that(
                amount.asset().kind() != AssetKind.ERC721 || amount.units().equals(BigInteger.ONE),
                "there is only one of " + amount.asset() + ", not " + amount.units());
        return new Grant(owner, amount.asset().tokenId(), amount.units());
    }

    /**
     * Gives the JointHtlc an owner's standing approval: without limit for an ERC-20, and for the whole collection of an
     * ERC-721 or ERC-1155. It needs no key and leaves the owner's ether as it was, but uses the owner's next nonce, so
     * call it while the owner sends nothing.
     */
    public void approveJoint(Address owner, ChainAsset token) {
        ContractDeployer deployer = find(token.chain()).deployer();
        Address joint = network.jointContract(token.chain())
                .orElseThrow(() -> new IllegalArgumentException("this devnet was started without joint locks"));
        deployer.approve(owner, token, joint);
    }

    /** Moves both chains' clocks forward to this many seconds since 1970, and mines. */
    public void advanceTo(long timestamp) {
        chains.forEach(chain -> chain.node().advanceTo(timestamp));
    }

    private LocalChain find(ChainId id) {
        return chains.stream()
                .filter(chain -> chain.config().id().equals(id))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the devnet has chains " + FIRST + " and " + SECOND + ", not " + id));
    }

    @Override
    public void close() {
        chains.forEach(chain -> chain.node().close());
    }
}
