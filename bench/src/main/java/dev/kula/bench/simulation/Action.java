package dev.kula.bench.simulation;

import dev.kula.protocol.crypto.Secret;
import dev.kula.protocol.lock.Refund;
import dev.kula.protocol.lock.Terms;
import java.util.List;

/** What a transaction asks of the Htlc. */
sealed interface Action {
    record Lock(Terms terms) implements Action {}

    record Claim(List<Terms> locks, List<Secret> secrets) implements Action {}

    record TakeBack(List<Refund> refunds) implements Action {}

    record Nothing() implements Action {}
}
