package dev.kula.agent.seat;

import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockReadings;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.LockTerms;
import dev.kula.protocol.swap.JointLayout;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The agent's rules, each with one of them broken. */
public final class BrokenRules {
    private BrokenRules() {}

    /** Rule 10 needs a final log of every incoming lock, so it would also stand in for rules 1 and 2. */
    private static class WithAnyLabel extends SeatSafetyRules {
        @Override
        boolean isLabelledFor(Plan plan, Bytes32 label) {
            return true;
        }
    }

    public static SeatSafetyRules countingLocksThatAreNotFinal() {
        return new WithAnyLabel() {
            @Override
            boolean counts(LockReading incoming) {
                return incoming.latest() == LockState.LOCKED;
            }
        };
    }

    public static SeatSafetyRules releasingOnAnyIncomingLeg() {
        return new WithAnyLabel() {
            @Override
            boolean isSureToBePaid(List<LockTerms> incoming, LockReadings seen) {
                return incoming.stream().anyMatch(lock -> counts(seen.of(lock)));
            }
        };
    }

    public static SeatSafetyRules takingAnyLadder() {
        return new SeatSafetyRules() {
            @Override
            boolean leavesTimeToReact(Proposal proposal, int follower) {
                return true;
            }
        };
    }

    public static SeatSafetyRules leadingWithoutTheOtherSecrets() {
        return new SeatSafetyRules() {
            @Override
            boolean holdsOtherSecrets(SeatState.Locking leader) {
                return leader.allLocked();
            }
        };
    }

    public static SeatSafetyRules leadingUntilTheDeadline() {
        return new SeatSafetyRules() {
            @Override
            boolean hasTimeToClaim(Proposal proposal, Instant now) {
                return now.isBefore(proposal.seats().get(proposal.leader()).deadline());
            }
        };
    }

    public static SeatSafetyRules releasingAfterGivingUp() {
        return new SeatSafetyRules() {
            private final Set<SeatId> hasWavered = new HashSet<>();

            @Override
            SeatState afterGivingUp(SeatState.Locking seat) {
                return hasWavered.add(seat.id()) ? seat : super.afterGivingUp(seat);
            }
        };
    }

    public static SeatSafetyRules waivingBeforeExpiryIsFinal() {
        return new SeatSafetyRules() {
            @Override
            boolean mayWaive(SeatState.Exposed seat, LockReadings seen) {
                return super.mayWaive(seat, seen)
                        || seat.outgoing().stream()
                                .allMatch(lock -> seen.of(lock).isExpired(lock.deadline()));
            }
        };
    }

    public static SeatSafetyRules takingAnyLabel() {
        return new WithAnyLabel();
    }

    public static SeatSafetyRules releasingWithNoGasToClaim() {
        return new SeatSafetyRules() {
            @Override
            boolean canClaim(ReleasePreconditions facts) {
                return true;
            }
        };
    }

    public static SeatSafetyRules forgettingSignedLocks() {
        return new SeatSafetyRules() {
            @Override
            public boolean stillHoldsFunds(boolean mayStillLock, LockReading outgoing) {
                return false;
            }

            @Override
            boolean canClaim(ReleasePreconditions facts) {
                return true;
            }
        };
    }

    public static SeatSafetyRules believingTheJournal() {
        return new SeatSafetyRules() {
            @Override
            boolean mayHaveReleased(boolean wasReadFromDisk) {
                return false;
            }
        };
    }

    public static SeatSafetyRules goingOnInARestoredCopy() {
        return new SeatSafetyRules() {
            @Override
            boolean goesOnInRestoredCopy() {
                return true;
            }
        };
    }

    public static SeatSafetyRules stoppingAtOnce() {
        return new SeatSafetyRules() {
            @Override
            public boolean claimsBeforeStopping() {
                return false;
            }
        };
    }

    /** A plan that holds a declined seat also holds a forged acceptance, which would stand in for the rule. */
    public static SeatSafetyRules signingForSeatsThatDeclined() {
        return new SeatSafetyRules() {
            @Override
            public boolean maySign(Address owner, JointLock lock, Plan plan, Collection<SeatState> live) {
                return true;
            }

            @Override
            boolean isAcceptedByAll(Plan plan) {
                return true;
            }
        };
    }

    public static SeatSafetyRules forgettingSignaturesOnAbort() {
        return new SeatSafetyRules() {
            @Override
            public boolean signatureOutlivesAbort() {
                return false;
            }
        };
    }

    public static SeatSafetyRules believingThatASeatIsInner() {
        return new SeatSafetyRules() {
            @Override
            boolean mayBeInner(Proposal proposal, int seat) {
                return true;
            }
        };
    }

    public static SeatSafetyRules needingNoSayInEarlyRefunds() {
        return new SeatSafetyRules() {
            @Override
            boolean controlsEarlyRefund(Proposal proposal, int seat, JointLayout.Group incoming) {
                return !incoming.crossingRecipients()
                                .contains(proposal.seats().get(seat).owner())
                        || super.controlsEarlyRefund(proposal, seat, incoming);
            }
        };
    }

    public static SeatSafetyRules sharingAWaiverBetweenSeats() {
        return new SeatSafetyRules() {
            @Override
            boolean controlsEarlyRefund(Proposal proposal, int seat, JointLayout.Group incoming) {
                return incoming.crossingRecipients()
                        .contains(proposal.seats().get(seat).owner());
            }
        };
    }
}
