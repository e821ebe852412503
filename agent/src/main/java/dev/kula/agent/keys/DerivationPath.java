package dev.kula.agent.keys;

import dev.kula.protocol.Require;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.web3j.crypto.Bip32ECKeyPair;

/** A BIP-32 path, which picks one of a phrase's keys. A hardened step has its top bit set. */
public record DerivationPath(List<Integer> steps) {
    private static final int HARDENED = Bip32ECKeyPair.HARDENED_BIT;
    private static final int MOST_STEPS = 255;
    private static final int BIP_44 = 44;
    private static final Pattern STEP = Pattern.compile("([0-9]{1,10})(['hH\u2019\u2032]?)");

    public DerivationPath {
        steps = List.copyOf(steps);
    }

    /** The path that most wallets use: m/44'/60'/0'/0/account. */
    public static DerivationPath ofAccount(int account) {
        Require.that(account >= 0, "accounts are numbered from 0");
        return new DerivationPath(List.of(BIP_44 | HARDENED, 60 | HARDENED, HARDENED, 0, account));
    }

    /** Reads m/44'/60'/1'/0/0 or m/44h/60h/1h/0/0. A refusal does not quote the text, in case it is a misplaced phrase. */
    public static DerivationPath parse(String text) {
        String[] parts = text.strip().replaceFirst("^[mM]/", "").split("/", -1);
        Require.that(parts.length <= MOST_STEPS, "a path has at most " + MOST_STEPS + " steps");
        List<Integer> steps = new ArrayList<>();
        for (String part : parts) {
            Matcher step = STEP.matcher(part);
            Require.that(
                    step.matches() && Long.parseLong(step.group(1)) <= Integer.MAX_VALUE,
                    "step " + (steps.size() + 1) + " is no number below 2^31; write a path such as m/44h/60h/1h/0/0");
            steps.add(Integer.parseInt(step.group(1)) | (step.group(2).isEmpty() ? 0 : HARDENED));
        }
        Require.that(parts.length > 1 || text.contains("/"), "write a whole path, such as m/44h/60h/1h/0/0");
        // A shell removes apostrophes in pairs, and what is left would quietly name another wallet.
        Require.that(
                steps.getFirst() != BIP_44,
                "44 is not hardened, so the shell may have removed the apostrophes; write h for each, as in m/44h/60h/1h/0/0");
        return new DerivationPath(steps);
    }

    /** The form that {@link #parse} reads, with h for a hardened step. */
    @Override
    public String toString() {
        return steps.stream()
                .map(step -> (step & ~HARDENED) + ((step & HARDENED) == 0 ? "" : "h"))
                .collect(Collectors.joining("/", "m/", ""));
    }
}
