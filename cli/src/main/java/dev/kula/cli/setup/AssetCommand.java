package dev.kula.cli.setup;

import picocli.CommandLine.Command;

/** {@code kula asset}. */
@Command(
        description = "List a token in the network file.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = AssetAddCommand.class)
public final class AssetCommand {}
