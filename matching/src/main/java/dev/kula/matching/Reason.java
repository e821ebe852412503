package dev.kula.matching;

import java.math.BigDecimal;

/** Why an offer, or the rest of one, has not filled. Later releases may add reasons. */
public sealed interface Reason {
    /** A name for programs, which never changes. */
    String code();

    /** One sentence for people, which names no asset or offer. */
    String words();

    /** No offer of another owner has anything left to give of what this one wants. */
    record NobodyGives() implements Reason {
        @Override
        public String code() {
            return "nobody-gives";
        }

        @Override
        public String words() {
            return "Nobody has what it wants on offer.";
        }
    }

    /** No offer of another owner has room left for what this one can give. */
    record NobodyWants() implements Reason {
        @Override
        public String code() {
            return "nobody-wants";
        }

        @Override
        public String words() {
            return "Nobody is asking for what it gives.";
        }
    }

    /** The offer lies on no ring within the cap, whatever the rates and amounts. */
    record NoRing() implements Reason {
        @Override
        public String code() {
            return "no-ring";
        }

        @Override
        public String words() {
            return "No ring within the cap on legs leads from what it gives to what it wants.";
        }
    }

    /**
     * The offer lies on rings, but their rates do not meet.
     *
     * @param percent how far the product of the best ring's rates is below 1, rounded up to three digits
     */
    record ShortBy(BigDecimal percent) implements Reason {
        @Override
        public String code() {
            return "short";
        }

        @Override
        public String words() {
            return "The rates of the best ring found fall short by " + percent.toPlainString() + "%.";
        }
    }

    /** The offer cannot reach its own minimum, or only minimums keep a ring through it from trading. */
    record MinimumNotMet() implements Reason {
        @Override
        public String code() {
            return "minimum-not-met";
        }

        @Override
        public String words() {
            return "A minimum, its own or a partner's, is more than any one ring can meet.";
        }
    }

    /** The owner has none left of anything that the offer gives. */
    record NotFunded() implements Reason {
        @Override
        public String code() {
            return "not-funded";
        }

        @Override
        public String words() {
            return "Its owner has no funds left for what it gives.";
        }
    }

    /** A valid ring ran through the offer, but others took its partners, or the search did not choose it. */
    record PassedOver() implements Reason {
        @Override
        public String code() {
            return "passed-over";
        }

        @Override
        public String words() {
            return "It could have traded, but its partners went to others or the search did not choose its ring.";
        }
    }

    /** The offer has under a tenth of the floor to give, or its rings that pay are too small for whole amounts or for the floor. */
    record Dust() implements Reason {
        @Override
        public String code() {
            return "dust";
        }

        @Override
        public String words() {
            return "The amounts that it could trade are too small.";
        }
    }

    /** The rings through the offer were too many to go through, so no other reason is proven. */
    record Undecided() implements Reason {
        @Override
        public String code() {
            return "undecided";
        }

        @Override
        public String words() {
            return "No valid ring was found for it, though not every ring could be tried.";
        }
    }
}
