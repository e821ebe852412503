package dev.kula.protocol.message;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import dev.kula.protocol.Require;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.RefundWaiver;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A message from the coordinator on the stream. An agent trusts none of them. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = MessageToAgent.Challenge.class, name = "challenge"),
    @JsonSubTypes.Type(value = MessageToAgent.Welcome.class, name = "welcome"),
    @JsonSubTypes.Type(value = MessageToAgent.Problem.class, name = "problem"),
    @JsonSubTypes.Type(value = MessageToAgent.Propose.class, name = "propose"),
    @JsonSubTypes.Type(value = MessageToAgent.Planned.class, name = "plan"),
    @JsonSubTypes.Type(value = MessageToAgent.Signatures.class, name = "signatures"),
    @JsonSubTypes.Type(value = MessageToAgent.AllLocked.class, name = "allLocked"),
    @JsonSubTypes.Type(value = MessageToAgent.Secrets.class, name = "secrets"),
    @JsonSubTypes.Type(value = MessageToAgent.Abort.class, name = "abort"),
    @JsonSubTypes.Type(value = MessageToAgent.Waivers.class, name = "waivers")
})
public sealed interface MessageToAgent {
    /**
     * The first message of a connection. The agent signs the nonce into each {@link SignedEnvelope}, so none can be
     * replayed on another connection.
     */
    record Challenge(Bytes32 nonce) implements MessageToAgent {}

    /** Answers a hello, once the state of the owner's live swaps has been sent again. */
    record Welcome() implements MessageToAgent {}

    /** Says why a message was refused. */
    record Problem(String detail) implements MessageToAgent {}

    /** A message for every seat that the owner has in one swap. */
    sealed interface AboutSwap extends MessageToAgent {
        Bytes32 swap();
    }

    /** Asks for acceptances. */
    record Propose(Proposal proposal) implements AboutSwap {
        @Override
        public Bytes32 swap() {
            return proposal.id();
        }
    }

    /** Every seat has accepted, so the seats may lock. */
    record Planned(Plan plan) implements AboutSwap {
        @Override
        public Bytes32 swap() {
            return plan.id();
        }
    }

    /** Every signature of one joint lock, with which its senders can send it by themselves. */
    record Signatures(Bytes32 swap, List<LockSignature> signatures) implements AboutSwap {
        public Signatures {
            signatures = List.copyOf(signatures);
            Require.that(signatures.size() <= Proposal.MOST_SEATS, "a joint lock has at most 64 signatures");
        }
    }

    /** Every leg is locked. Followers wait for this only so that an abort stays cheap. */
    record AllLocked(Bytes32 swap) implements AboutSwap {}

    /** The followers' secrets, for the leader; or all of them, for everyone. Their order does not matter. */
    record Secrets(Bytes32 swap, List<Secret> secrets) implements AboutSwap {
        public Secrets {
            secrets = List.copyOf(secrets);
            Require.that(secrets.size() <= Proposal.MOST_SEATS, "a swap has at most 64 secrets");
        }
    }

    /**
     * The coordinator has called the swap off.
     *
     * @param plan included for a seat that missed the plan, so that it can waive what others have locked for it
     */
    record Abort(
            Bytes32 swap,
            String reason,
            @JsonSetter(nulls = Nulls.SET) @Nullable Plan plan) implements AboutSwap {
        public Abort(Bytes32 swap, String reason) {
            this(swap, reason, null);
        }
    }

    /** Waivers with which senders can refund by themselves. */
    record Waivers(Bytes32 swap, List<RefundWaiver> waivers) implements AboutSwap {
        public Waivers {
            waivers = List.copyOf(waivers);
            Require.that(waivers.size() <= Proposal.MOST_LEGS, "a swap has at most 1,024 waivers");
        }
    }
}
