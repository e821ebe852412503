package dev.kula.coordinator.store;

/**
 * Why an open offer, or the rest of it, has not filled.
 *
 * @param reason a stable code
 * @param detail the same as a sentence
 * @param passedOver the rounds since its last swap that could have filled it and did not; each raises its priority
 */
public record UnfilledReason(String reason, String detail, int passedOver) {}
