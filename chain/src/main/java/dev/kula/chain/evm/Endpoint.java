package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.chain.Heads;
import dev.kula.chain.WrongChainException;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.network.ChainConfig;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import org.jspecify.annotations.Nullable;
import org.web3j.protocol.Web3j;
import org.web3j.protocol.core.DefaultBlockParameter;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.Request;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.core.methods.response.EthBlock;
import org.web3j.protocol.core.methods.response.EthGetTransactionReceipt;
import org.web3j.protocol.exceptions.ClientConnectionException;
import org.web3j.protocol.http.HttpService;
import org.web3j.utils.Numeric;

/** One node. It is not believed before its chain and contract are checked, at first and again after any silence. */
final class Endpoint {
    /** Some providers send a JSON-RPC error, such as that of a log range too wide, under one of these. */
    private static final Set<Integer> REFUSING_STATUSES = Set.of(400, 413, 422);

    private static final OkHttpClient HTTP = new OkHttpClient.Builder()
            .followRedirects(false)
            .addInterceptor(Endpoint::readRefusals)
            .build();
    /** web3j asks for a scheduler for its filters. None are used, so this one never starts a thread. */
    private static final ScheduledExecutorService UNUSED = Executors.newScheduledThreadPool(0);

    private static final int SHORTEST_KEY = 6;

    private final ChainConfig config;
    private final URI address;
    private final Web3j client;
    private volatile boolean verified;

    Endpoint(ChainConfig config, URI address, Duration timeout) {
        this.config = config;
        this.address = address;
        OkHttpClient http =
                HTTP.newBuilder().callTimeout(timeout).readTimeout(timeout).build();
        this.client = Web3j.build(new HttpService(address.toString(), http), config.pollMillis(), UNUSED);
    }

    private static okhttp3.Response readRefusals(Interceptor.Chain call) throws IOException {
        okhttp3.Response response = call.proceed(call.request());
        return REFUSING_STATUSES.contains(response.code())
                ? response.newBuilder().code(200).build()
                : response;
    }

    Web3j client() {
        return client;
    }

    void verify() throws IOException {
        if (verified) {
            return;
        }
        BigInteger served = send(client.ethChainId()).getChainId();
        if (!served.equals(BigInteger.valueOf(config.id().number()))) {
            throw new WrongChainException(
                    this + " serves chain " + served + ", but the network file lists it under " + config.id());
        }
        String code = send(client.ethGetCode(config.htlc().toString(), DefaultBlockParameterName.LATEST))
                .getCode();
        if (!Bytes32.keccak256(Numeric.hexStringToByteArray(code)).equals(config.codeHash())) {
            throw new WrongChainException("the code at " + config.htlc() + " on " + config.id()
                    + " is not the Htlc that the network file names, according to " + this);
        }
        verified = true;
    }

    <R extends Response<?>> R ask(Function<Web3j, Request<?, R>> request) throws IOException {
        verify();
        return send(request.apply(client));
    }

    Heads.Block header(DefaultBlockParameter which) throws IOException {
        EthBlock.Block block =
                ask(node -> node.ethGetBlockByNumber(which, false)).getBlock();
        return new Heads.Block(
                block.getNumber().longValueExact(),
                Bytes32.parse(block.getHash()),
                Instant.ofEpochSecond(block.getTimestamp().longValueExact()));
    }

    /** A node that is behind may answer a search of blocks that it lacks with no logs and no error. */
    void requireBlock(long number) throws IOException {
        if (ask(Web3j::ethBlockNumber).getBlockNumber().longValueExact() < number) {
            throw new ChainException(this + " has not reached block " + number + " of " + config.id());
        }
    }

    private <R extends Response<?>> R send(Request<?, R> request) throws IOException {
        R response;
        try {
            response = request.send();
        } catch (IOException | ClientConnectionException e) {
            // Its text may quote the address, so it goes no further.
            response = null;
        }
        if (response == null) {
            verified = false;
            throw new IOException(this + " does not answer");
        }
        if (response.hasError()) {
            throw new NodeRefusal(
                    config.id(),
                    request.getMethod(),
                    withoutKeys(response.getError().getMessage()),
                    response.getError().getData());
        }
        if (response.getResult() == null && !(response instanceof EthGetTransactionReceipt)) {
            throw new NodeRefusal(config.id(), request.getMethod(), "it has no result");
        }
        return response;
    }

    /** A provider that rejects a key may quote it. */
    private String withoutKeys(@Nullable String text) {
        return Stream.of(
                        address.getRawUserInfo(),
                        address.getRawPath(),
                        address.getRawQuery(),
                        address.getPath(),
                        address.getQuery())
                .filter(Objects::nonNull)
                .flatMap(Pattern.compile("[/&=:]")::splitAsStream)
                .filter(part -> part.length() >= SHORTEST_KEY)
                .reduce(String.valueOf(text), (rest, part) -> rest.replace(part, "..."));
    }

    /** Providers put API keys in the path or the query, so only the host is ever shown. */
    @Override
    public String toString() {
        return address.getHost() + (address.getPort() < 0 ? "" : ":" + address.getPort());
    }
}
