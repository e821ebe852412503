package dev.kula.agent.standing;

import java.util.function.Function;

/**
 * Something that an owner is after, which one offer at a time serves.
 *
 * @param purpose marks its offers in the journal, so it must not change between releases
 * @param drafter reads the owner's files afresh at each call, and throws if they give no safe answer
 */
public record StandingOfferIntent(String purpose, Function<WalletPosition, OfferDraft> drafter) {}
