package dev.kula.chain.evm;

import dev.kula.chain.ChainException;
import dev.kula.chain.queue.GasFees;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.chain.queue.RollupDataFee;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Bytes32;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.web3j.crypto.Hash;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.methods.request.Transaction;
import org.web3j.protocol.core.methods.response.EthBlock;
import org.web3j.utils.Numeric;

/** Asks a chain what a transaction costs: the fee per gas, the size of a block, and a rollup's charge for data. */
final class FeeOracle {
    private static final Logger LOG = LoggerFactory.getLogger(FeeOracle.class);

    /** Arbitrum reports a limit of 2^50, which is no measure of what it can mine. */
    private static final BigInteger MOST_BLOCK_GAS = BigInteger.valueOf(60_000_000);

    /** The OP Stack's GasPriceOracle. On other chains the address holds no code. */
    private static final String L1_FEE_ORACLE = "0x420000000000000000000000000000000000000F";

    /** An account with no code, so that a call to it costs only its data. */
    private static final String NO_CODE = "0x000000000000000000000000000000000000dEaD";

    /** A chain that is no rollup charges less than this for the sample, even at 64 gas a byte. */
    private static final long SAMPLE_GAS_WITHOUT_ROLLUP = 70_000;

    /** Rollups compress before they charge, so the sample is made of hashes, which do not compress. */
    private static final String SAMPLE = IntStream.range(0, RollupDataFee.BYTES / Bytes32.LENGTH)
            .mapToObj(word -> Bytes32.keccak256("sample " + word).toString().substring(2))
            .collect(Collectors.joining());

    private final FailoverNodePool nodes;
    private final SuggestedTip tip;
    private final InstantSource clock;
    private final Duration measureEvery;
    private volatile long blockGasLimit;
    private volatile RollupDataFee dataCharge = RollupDataFee.NONE;
    private volatile Instant measureAgainAt = Instant.MIN;

    FeeOracle(FailoverNodePool nodes, InstantSource clock, Duration measureEvery) {
        this.nodes = nodes;
        this.tip = new SuggestedTip(nodes);
        this.clock = clock;
        this.measureEvery = measureEvery;
    }

    GasFees marketFees() {
        return GasFees.quote(newestBlock().getBaseFeePerGas(), tip.get());
    }

    long blockGasLimit() {
        if (blockGasLimit == 0) {
            newestBlock();
        }
        return blockGasLimit;
    }

    private EthBlock.Block newestBlock() {
        EthBlock.Block block = nodes.ask(node -> node.ethGetBlockByNumber(DefaultBlockParameterName.LATEST, false))
                .getBlock();
        if (block == null || block.getBaseFeePerGasRaw() == null || block.getGasLimitRaw() == null) {
            throw new ChainException("a node gave a newest block with no base fee or gas limit");
        }
        blockGasLimit = block.getGasLimit().min(MOST_BLOCK_GAS).longValueExact();
        return block;
    }

    /** The last measured rollup data fee. */
    RollupDataFee dataCharge() {
        return dataCharge;
    }

    /** If no node answers, this throws once and then waits its usual time, so that it cannot hold up every claim. */
    void measureDataChargeIfStale() {
        if (clock.instant().isBefore(measureAgainAt)) {
            return;
        }
        try {
            measureDataCharge();
        } catch (RpcErrorException refusal) {
            LOG.debug("cannot measure the charge for data: {}", refusal.getMessage());
        } catch (ChainException silence) {
            measureAgainAt = clock.instant().plus(measureEvery);
            throw silence;
        }
    }

    /** Keeps the last measurement if the nodes refuse or hang, for a caller that must go on without a new one. */
    void tryToMeasureDataCharge() {
        try {
            measureDataCharge();
        } catch (ChainException e) {
            LOG.debug("cannot measure the charge for data: {}", e.getMessage());
        }
    }

    /** Throws if the nodes refuse, since the last measurement may be far too low. */
    void measureDataCharge() {
        dataCharge = new RollupDataFee(dataCharge.gas(), dataFee());
        dataCharge = new RollupDataFee(dataGas(), dataCharge.wei());
        measureAgainAt = clock.instant().plus(measureEvery);
    }

    private long dataGas() {
        var sample = new Transaction(null, null, null, null, NO_CODE, null, "0x" + SAMPLE);
        BigInteger gas = nodes.askOptional(node -> node.ethEstimateGas(sample)).getAmountUsed();
        return Math.max(
                0, gas.min(BigInteger.valueOf(MinimumGasLimits.MOST)).longValueExact() - SAMPLE_GAS_WITHOUT_ROLLUP);
    }

    private BigInteger dataFee() {
        String data = Hash.sha3String("getL1Fee(bytes)").substring(0, 10)
                + Numeric.toHexStringNoPrefix(new AbiEncoder()
                        .add(Bytes32.LENGTH)
                        .add(RollupDataFee.BYTES)
                        .toArray())
                + SAMPLE;
        var call = new Transaction(null, null, null, null, L1_FEE_ORACLE, null, data);
        String answer = nodes.askOptional(node -> node.ethCall(call, DefaultBlockParameterName.LATEST))
                .getValue();
        return answer.matches("0x\\p{XDigit}{64}") ? Numeric.toBigInt(answer) : BigInteger.ZERO;
    }
}
