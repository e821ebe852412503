package dev.kula.cli.rescue;

import dev.kula.chain.ChainLockId;
import dev.kula.chain.search.LockSearch;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.TypedId;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.DisplayText;
import dev.kula.protocol.asset.ChainId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.ShortId;
import dev.kula.protocol.network.ChainConfig;
import dev.kula.protocol.network.NetworkConfig;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** The --lock option, which names locks to act on even if they look like junk. */
final class LockIdsOption {
    @Option(
            names = "--lock",
            paramLabel = "ID",
            description = "Act on this lock even if it looks like junk. Its first 8 digits will do."
                    + " Write CHAIN/ID to leave out a copy on another chain. Repeatable.")
    List<String> ids = new ArrayList<>();

    /** The id as typed, and the chains on which it counts. */
    private record TypedLock(List<ChainId> chains, TypedId id) {
        static TypedLock parse(String text, NetworkConfig network) {
            int slash = text.indexOf('/');
            List<ChainId> chains = network.chains().stream()
                    .map(ChainConfig::id)
                    .filter(chain -> slash < 0 || text.startsWith(chain + "/"))
                    .toList();
            if (chains.isEmpty()) {
                throw new BadInputException(
                        DisplayText.quoted(text) + " names no chain of the network; write it like eip155:1/ID");
            }
            return new TypedLock(chains, TypedId.of(text.substring(slash + 1), ShortId.BRIEF_DIGITS));
        }
    }

    /** A short id is looked for among the locks that these owners sent or are to receive. */
    Set<ChainLockId> named(NetworkConfig network, Set<Address> owners) {
        List<TypedLock> typed =
                ids.stream().map(text -> TypedLock.parse(text, network)).toList();
        List<Bytes32> known =
                typed.stream().allMatch(each -> each.id().id().whole().isPresent())
                        ? List.of()
                        : locksOf(owners, network);
        Set<ChainLockId> named = new HashSet<>();
        for (TypedLock lock : typed) {
            TypedId each = lock.id();
            Bytes32 id = each.id()
                    .whole()
                    .or(() -> each.among(known))
                    .orElseThrow(() ->
                            each.refusal("starts the id of no lock of " + owners + "; give --lock all its digits"));
            lock.chains().forEach(chain -> named.add(new ChainLockId(chain, id)));
        }
        return named;
    }

    private static List<Bytes32> locksOf(Set<Address> owners, NetworkConfig network) {
        var search = new LockSearch(NetworkOptions.connect(network));
        return owners.stream()
                .flatMap(owner -> search.of(owner).stream())
                .map(lock -> lock.terms().id())
                .toList();
    }
}
