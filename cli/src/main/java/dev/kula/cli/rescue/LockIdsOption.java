package dev.kula.cli.rescue;

import dev.kula.chain.search.LockSearch;
import dev.kula.cli.network.NetworkOptions;
import dev.kula.cli.terminal.TypedId;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.ShortId;
import dev.kula.protocol.network.NetworkConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** The --lock option, which names locks to act on even if they look like junk. */
final class LockIdsOption {
    @Option(
            names = "--lock",
            paramLabel = "ID",
            description = "Act on this lock even if it looks like junk. Its first 8 digits will do. Repeatable.")
    List<String> ids = new ArrayList<>();

    /** A short id is looked for among the locks that these owners sent or are to receive. */
    Set<Bytes32> named(NetworkConfig network, Set<Address> owners) {
        List<TypedId> typed =
                ids.stream().map(id -> TypedId.of(id, ShortId.BRIEF_DIGITS)).toList();
        List<Bytes32> known =
                typed.stream().allMatch(each -> each.id().whole().isPresent()) ? List.of() : locksOf(owners, network);
        return typed.stream()
                .map(each -> each.id()
                        .whole()
                        .or(() -> each.among(known))
                        .orElseThrow(() ->
                                each.refusal("starts the id of no lock of " + owners + "; give --lock all its digits")))
                .collect(Collectors.toSet());
    }

    private static List<Bytes32> locksOf(Set<Address> owners, NetworkConfig network) {
        var search = new LockSearch(NetworkOptions.connect(network));
        return owners.stream()
                .flatMap(owner -> search.of(owner).stream())
                .map(lock -> lock.terms().id())
                .toList();
    }
}
