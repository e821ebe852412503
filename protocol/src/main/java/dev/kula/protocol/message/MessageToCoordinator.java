package dev.kula.protocol.message;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.Require;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.network.NetworkConfig;
import dev.kula.protocol.swap.Proposal;
import dev.kula.protocol.swap.ProposalAcceptance;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message from an agent on the stream, always inside a {@link SignedEnvelope}. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = MessageToCoordinator.Hello.class, name = "hello"),
    @JsonSubTypes.Type(value = MessageToCoordinator.Accept.class, name = "accept"),
    @JsonSubTypes.Type(value = MessageToCoordinator.Decline.class, name = "decline"),
    @JsonSubTypes.Type(value = MessageToCoordinator.Sign.class, name = "sign"),
    @JsonSubTypes.Type(value = MessageToCoordinator.Release.class, name = "release"),
    @JsonSubTypes.Type(value = MessageToCoordinator.GiveUp.class, name = "giveUp")
})
public sealed interface MessageToCoordinator {
    /**
     * The first message of a connection: its envelope proves whose agent this is.
     *
     * @param jointLocks the contracts in which the agent takes joint locks; null if there are none
     */
    record Hello(@JsonSetter(nulls = Nulls.SET) @Nullable List<ContractOnChain> jointLocks)
            implements MessageToCoordinator {
        public Hello() {
            this(null);
        }

        public static Hello of(NetworkConfig network) {
            List<ContractOnChain> contracts = network.chains().stream()
                    .flatMap(
                            chain -> network
                                    .jointContract(chain.id())
                                    .map(contract -> new ContractOnChain(chain.id(), contract))
                                    .stream())
                    .toList();
            return new Hello(contracts.isEmpty() ? null : contracts);
        }
    }

    /** One contract on one chain. */
    record ContractOnChain(ChainId chain, Address contract) {}

    /** A message that only the seat's owner may send. */
    sealed interface FromSeat extends MessageToCoordinator {
        Bytes32 swap();

        int seat();
    }

    /** Accepts a proposal. */
    record Accept(ProposalAcceptance acceptance) implements FromSeat {
        @Override
        public Bytes32 swap() {
            return acceptance.swap();
        }

        @Override
        public int seat() {
            return acceptance.seat();
        }
    }

    /** Declines a proposal or its plan. The seat has locked nothing and never will. */
    record Decline(Bytes32 swap, int seat, String reason) implements FromSeat {}

    /** Signs a joint lock, for every seat that the owner has in it. A later one replaces an earlier one's permits. */
    record Sign(Bytes32 swap, int seat, LockSignature signature) implements FromSeat {}

    /** Hands over the seat's secret. */
    record Release(Bytes32 swap, int seat, Secret secret) implements FromSeat {}

    /** The seat will never claim, and waives its incoming legs. */
    record GiveUp(Bytes32 swap, int seat, List<RefundWaiver> waivers) implements FromSeat {
        public GiveUp {
            waivers = List.copyOf(waivers);
            Require.that(waivers.size() <= Proposal.MOST_LEGS, "a swap has at most 1,024 waivers");
        }
    }
}
