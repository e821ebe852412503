package dev.kula.cli.rescue;

import dev.kula.formats.BadInputException;
import dev.kula.protocol.crypto.Bytes32;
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
            description = "Act on this lock even if it looks like junk. Repeatable.")
    List<String> ids = new ArrayList<>();

    Set<Bytes32> named() {
        return ids.stream()
                .map(id -> BadInputException.checking("--lock", () -> Bytes32.parse(id)))
                .collect(Collectors.toSet());
    }
}
