package dev.kula.cli.daemons;

import dev.kula.cli.terminal.DurationConverter;
import dev.kula.coordinator.store.DatabaseAddress;
import dev.kula.formats.BadInputException;
import dev.kula.formats.text.TextFile;
import dev.kula.formats.toml.TomlTableReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** A TOML file whose keys are the flags of a command of type {@code C}. Each value is read just as its flag is. */
final class TomlConfigFile<C> {

    private static final Pattern VARIABLE = Pattern.compile("\\$(KULA_\\w+)");
    /** The flags of a group choose the same thing, so giving one outside the file overrides the whole group in it. */
    private static final List<List<String>> ALTERNATIVES =
            List.of(List.of("--keystore", "--mnemonic-file"), List.of("--account", "--derivation-path"));

    private final TextFile file;
    private final Supplier<C> blank;
    private final List<Setting<C>> settings = new ArrayList<>();

    /** One key of the file. {@code alone} is a command that was given only this key, to check its value by itself. */
    private record Setting<C>(String key, int line, OptionSpec option, C alone) {}

    private TomlConfigFile(TextFile file, Supplier<C> blank) {
        this.file = file;
        this.blank = blank;
    }

    /** Refuses an unknown key or an unreadable value, even one that a flag overrides. */
    static <C> TomlConfigFile<C> read(Path path, Supplier<C> blank, List<String> warnings) {
        var config = new TomlConfigFile<>(TextFile.read(path, warnings), blank);
        config.parse();
        return config;
    }

    /** Sets each option that neither a flag nor the variable named in its help has set. */
    void fill(CommandSpec command, Map<String, String> environment) {
        for (Setting<C> setting : settings) {
            String flag = setting.option().longestName();
            List<String> rivals = ALTERNATIVES.stream()
                    .filter(group -> group.contains(flag))
                    .findFirst()
                    .orElse(List.of(flag));
            if (rivals.stream().noneMatch(rival -> isChosen(command, rival, environment))) {
                command.findOption(flag).setValue(besideFile(setting.option().getValue()));
            }
        }
    }

    /** A relative path is resolved against the file's folder. */
    private Object besideFile(Object value) {
        return switch (value) {
            case Path path -> file.path().resolveSibling(path);
            case DatabaseAddress.File(Path path) ->
                new DatabaseAddress.File(file.path().resolveSibling(path));
            default -> value;
        };
    }

    /** Tries each setting by itself, so that a value out of range is reported at its line. */
    void check(Consumer<C> trial) {
        for (Setting<C> setting : settings) {
            try {
                trial.accept(setting.alone());
            } catch (IllegalArgumentException | BadInputException refusal) {
                throw file.error(setting.line(), setting.key() + ": " + refusal.getMessage());
            }
        }
    }

    private static boolean isChosen(CommandSpec command, String flag, Map<String, String> environment) {
        Matcher variable =
                VARIABLE.matcher(String.join(" ", command.findOption(flag).description()));
        return command.commandLine().getParseResult().hasMatchedOption(flag)
                || (variable.find()
                        && !environment.getOrDefault(variable.group(1), "").isEmpty());
    }

    private void parse() {
        List<String> keys = commandOf(blank.get()).getCommandSpec().options().stream()
                .map(option -> option.longestName().substring(2))
                .map(name -> name.equals("config") ? TomlTableReader.VERSION : name)
                .toList();
        TomlTableReader toml = TomlTableReader.parse(file).withKeys(keys);
        for (String key : toml.keys()) {
            if (!key.equals(TomlTableReader.VERSION)) {
                settings.add(toml.required(key, text -> setting(key, text, toml.lineOf(key))));
            }
        }
    }

    private CommandLine commandOf(C command) {
        return new CommandLine(command)
                .registerConverter(Duration.class, new DurationConverter())
                .setCaseInsensitiveEnumValuesAllowed(true);
    }

    private Setting<C> setting(String key, String text, int line) {
        C alone = blank.get();
        CommandLine command = commandOf(alone);
        try {
            command.parseArgs("--" + key + "=" + text);
        } catch (ParameterException refusal) {
            String why = String.valueOf(refusal.getMessage()).replaceFirst("^Invalid value for option '[^']*': ", "");
            throw file.error(line, key + ": " + why);
        }
        return new Setting<>(key, line, command.getCommandSpec().findOption("--" + key), alone);
    }
}
