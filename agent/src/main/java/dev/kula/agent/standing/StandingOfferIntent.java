package dev.kula.agent.standing;

import java.util.function.Function;

/**
 * A goal of the owner, such as a want rule or a market maker's bid, for which the agent keeps one offer standing.
 *
 * @param purpose marks its offers in the journal, so it must not change between releases
 * @param drafter reads the owner's files afresh at each call, and throws if they give no safe answer
 */
public record StandingOfferIntent(String purpose, Function<WalletPosition, OfferDraft> drafter) {}
