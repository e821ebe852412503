package dev.kula.agent.seat;

import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.lock.LockReading;
import dev.kula.protocol.lock.LockState;
import dev.kula.protocol.lock.Readings;
import dev.kula.protocol.lock.Terms;
import dev.kula.protocol.swap.Plan;
import dev.kula.protocol.swap.Proposal;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The agent's rules, each with one of them broken. */
public final class BrokenRules {
    private BrokenRules() {}

    /** Rule 10 needs a final log of every incoming lock, so it would also stand in for rules 1 and 2. */
    private static class WithAnyLabel extends SeatRules {
        @Override
        boolean isLabelledFor(Plan plan, Bytes32 label) {
            return true;
        }
    }

    public static SeatRules countingLocksThatAreNotFinal() {
        return new WithAnyLabel() {
            @Override
            boolean counts(LockReading incoming) {
                return incoming.latest() == LockState.LOCKED;
            }
        };
    }

    public static SeatRules releasingOnAnyIncomingLeg() {
        return new WithAnyLabel() {
            @Override
            boolean isSureToBePaid(List<Terms> incoming, Readings seen) {
                return incoming.stream().anyMatch(lock -> counts(seen.of(lock)));
            }
        };
    }

    public static SeatRules takingAnyLadder() {
        return new SeatRules() {
            @Override
            boolean leavesTimeToReact(Proposal proposal, int follower) {
                return true;
            }
        };
    }

    public static SeatRules leadingWithoutTheOtherSecrets() {
        return new SeatRules() {
            @Override
            boolean holdsOtherSecrets(SeatState.Locking leader) {
                return leader.allLocked();
            }
        };
    }

    public static SeatRules leadingUntilTheDeadline() {
        return new SeatRules() {
            @Override
            boolean hasTimeToClaim(Proposal proposal, Instant now) {
                return now.isBefore(proposal.seats().get(proposal.leader()).deadline());
            }
        };
    }

    public static SeatRules releasingAfterGivingUp() {
        return new SeatRules() {
            private final Set<SeatId> hasWavered = new HashSet<>();

            @Override
            SeatState afterGivingUp(SeatState.Locking seat) {
                return hasWavered.add(seat.id()) ? seat : super.afterGivingUp(seat);
            }
        };
    }

    public static SeatRules waivingBeforeExpiryIsFinal() {
        return new SeatRules() {
            @Override
            boolean mayWaive(SeatState.Exposed seat, Readings seen) {
                return super.mayWaive(seat, seen)
                        || seat.outgoing().stream()
                                .allMatch(lock -> seen.of(lock).isExpired(lock.deadline()));
            }
        };
    }

    public static SeatRules takingAnyLabel() {
        return new WithAnyLabel();
    }

    public static SeatRules releasingWithNoGasToClaim() {
        return new SeatRules() {
            @Override
            boolean canClaim(ReleaseFacts facts) {
                return true;
            }
        };
    }

    public static SeatRules forgettingSignedLocks() {
        return new SeatRules() {
            @Override
            public boolean stillHoldsFunds(boolean mayStillLock, LockReading outgoing) {
                return false;
            }

            @Override
            boolean canClaim(ReleaseFacts facts) {
                return true;
            }
        };
    }

    public static SeatRules believingTheJournal() {
        return new SeatRules() {
            @Override
            boolean mayHaveReleased(boolean wasReadFromDisk) {
                return false;
            }
        };
    }

    public static SeatRules goingOnInARestoredCopy() {
        return new SeatRules() {
            @Override
            boolean goesOnInRestoredCopy() {
                return true;
            }
        };
    }

    public static SeatRules stoppingAtOnce() {
        return new SeatRules() {
            @Override
            public boolean claimsBeforeStopping() {
                return false;
            }
        };
    }
}
