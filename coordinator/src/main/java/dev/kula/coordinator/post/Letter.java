package dev.kula.coordinator.post;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.message.ToAgent;
import dev.kula.protocol.message.ToCoordinator;

/** What one coordinator says to another, or to itself. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
    @JsonSubTypes.Type(value = Letter.RollCall.class, name = "rollCall"),
    @JsonSubTypes.Type(value = Letter.Tell.class, name = "tell"),
    @JsonSubTypes.Type(value = Letter.HangUp.class, name = "hangUp"),
    @JsonSubTypes.Type(value = Letter.Arrived.class, name = "arrived"),
    @JsonSubTypes.Type(value = Letter.Left.class, name = "left"),
    @JsonSubTypes.Type(value = Letter.Said.class, name = "said")
})
sealed interface Letter {
    /** The sender chairs, and asks for every connected agent to say hello. A later term overrules an earlier one. */
    record RollCall(long term) implements Letter {}

    record Tell(Address owner, ToAgent message) implements Letter {}

    record HangUp(Address owner, String why) implements Letter {}

    sealed interface ToChair extends Letter {}

    record Arrived(Address owner) implements ToChair {}

    record Left(Address owner) implements ToChair {}

    /** The sender has checked that the owner signed it. */
    record Said(Address owner, ToCoordinator message) implements ToChair {}
}
