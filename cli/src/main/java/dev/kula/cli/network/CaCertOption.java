package dev.kula.cli.network;

import dev.kula.formats.BadInputException;
import dev.kula.formats.text.TextFile;
import dev.kula.protocol.network.TrustedCertificates;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The certificate that vouches for a coordinator which no public authority does. */
public final class CaCertOption {
    @Option(
            names = "--ca-cert",
            paramLabel = "FILE",
            defaultValue = "${env:KULA_CA_CERT}",
            description = "Trust this PEM certificate alone for the coordinator: its own, or its issuer's."
                    + " Default: $KULA_CA_CERT, else the one that join or deploy was given.")
    @Nullable
    Path file;

    public Optional<TrustedCertificates> read() {
        return Optional.ofNullable(file)
                .filter(path -> !path.toString().isEmpty())
                .map(path -> BadInputException.checking(
                        path.toString(),
                        () -> TrustedCertificates.parse(
                                TextFile.read(path, new ArrayList<>()).text())));
    }
}
