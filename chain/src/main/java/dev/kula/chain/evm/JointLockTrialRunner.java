package dev.kula.chain.evm;

import dev.kula.chain.JointLockTrial;
import dev.kula.chain.queue.CallEncoder;
import dev.kula.chain.queue.MinimumGasLimits;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.SignedJointLock;
import java.math.BigInteger;
import java.util.Optional;
import org.web3j.protocol.core.DefaultBlockParameterName;
import org.web3j.protocol.core.methods.request.Transaction;

/** Runs a signed joint lock on a node without sending it. A claim can do without these requests, so they are optional. */
record JointLockTrialRunner(FailoverNodePool nodes, FeeOracle fees, CallEncoder encoder) {
    JointLockTrial run(SignedJointLock signed) {
        CallEncoder.Encoded call = encoder.lock(signed);
        long most = Math.min(MinimumGasLimits.MOST, fees.blockGasLimit());
        var trial = new Transaction(
                null, null, null, BigInteger.valueOf(most), call.to().toString(), null, call.data());
        try {
            long gas = nodes.askOptional(node -> node.ethEstimateGas(trial))
                    .getAmountUsed()
                    .longValueExact();
            return new JointLockTrial.Passed(Math.min(most, MinimumGasLimits.withMargin(gas)));
        } catch (RpcErrorException noEstimate) {
            return whyItReverts(trial, signed.lock()).orElseThrow(() -> noEstimate);
        }
    }

    /** Not every node gives the cause when it refuses an estimate. A refusal that is no revert is the node's own fault. */
    private Optional<JointLockTrial> whyItReverts(Transaction trial, JointLock lock) {
        try {
            nodes.askOptional(node -> node.ethCall(trial, DefaultBlockParameterName.LATEST));
            return Optional.empty();
        } catch (RpcErrorException refusal) {
            return RevertReasonDecoder.isRevert(refusal)
                    ? Optional.of(new JointLockTrial.Reverted(
                            RevertReasonDecoder.of(refusal), RevertReasonDecoder.senderAtFault(refusal, lock)))
                    : Optional.empty();
        }
    }
}
