package dev.kula.agent.rescue;

import dev.kula.chain.ChainLockId;
import dev.kula.protocol.crypto.Address;
import java.util.Set;

/**
 * What a rescuer is asked to do.
 *
 * @param owners whose locks to close
 * @param payer who pays for gas; only its own payouts can be withdrawn from the Htlc
 * @param withdrawTo where the payer's own owed payouts go
 * @param named locks to act on even if their quota is used up
 */
public record RescueRequest(
        Set<Address> owners,
        Address payer,
        Address withdrawTo,
        Set<ChainLockId> named,
        JournaledLocksAndSecrets journal) {}
