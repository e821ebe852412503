package dev.kula.cli.bond;

import picocli.CommandLine.Command;

/** {@code kula bond}. */
@Command(
        description = "Post, show or take back a bond, which a market may ask of those who can hold others up.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {BondPostCommand.class, BondShowCommand.class, BondRefundCommand.class})
public final class BondCommand {}
