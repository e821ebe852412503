package dev.kula.cli.files;

import dev.kula.cli.terminal.BadInputException;
import dev.kula.cli.terminal.DurationConverter;
import dev.kula.cli.terminal.Text;
import dev.kula.coordinator.store.DatabaseAddress;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** A TOML file whose keys are the flags of a command of type {@code C}. Each value is read just as its flag is. */
public final class ConfigFile<C> {
    private static final String VERSION = "version";
    private static final Pattern VARIABLE = Pattern.compile("\\$(KULA_\\w+)");
    /** With the space around it, which TOML refuses if it was pasted from a page and does not break. */
    private static final Pattern KEY = Pattern.compile("(?m)^\\h*+([\\w-]++)\\h*+=\\h*+");
    /** These name the same thing, so choosing one elsewhere overrides both here. */
    private static final List<String> KEY_SOURCES = List.of("--keystore", "--mnemonic-file");

    private final TextFile file;
    private final Supplier<C> blank;
    private final List<Setting<C>> settings = new ArrayList<>();

    /** {@code alone} is a command that was given only this setting. */
    private record Setting<C>(String key, int line, OptionSpec option, C alone) {}

    private ConfigFile(TextFile file, Supplier<C> blank) {
        this.file = file;
        this.blank = blank;
    }

    /** Refuses an unknown key or an unreadable value, even one that a flag overrides. */
    public static <C> ConfigFile<C> read(Path path, Supplier<C> blank, List<String> warnings) {
        var config = new ConfigFile<>(TextFile.read(path, warnings), blank);
        config.parse();
        return config;
    }

    /** Sets each option that neither a flag nor the variable named in its help has set. */
    public void fill(CommandSpec command, Map<String, String> environment) {
        for (Setting<C> setting : settings) {
            String flag = setting.option().longestName();
            List<String> rivals = KEY_SOURCES.contains(flag) ? KEY_SOURCES : List.of(flag);
            if (rivals.stream().noneMatch(rival -> isChosen(command, rival, environment))) {
                command.findOption(flag).setValue(besideFile(setting.option().getValue()));
            }
        }
    }

    /** Paths count from the file's folder. */
    private Object besideFile(Object value) {
        return switch (value) {
            case Path path -> file.path().resolveSibling(path);
            case DatabaseAddress.File(Path path) ->
                new DatabaseAddress.File(file.path().resolveSibling(path));
            default -> value;
        };
    }

    /** Tries each setting by itself, so that a value out of range is reported at its line. */
    public void check(Consumer<C> trial) {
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
        TomlParseResult toml = Toml.parse(KEY.matcher(file.text()).replaceAll("$1 = "));
        if (toml.hasErrors()) {
            TomlParseError first = toml.errors().getFirst();
            throw file.error(
                    first.position().line(),
                    "not TOML: " + first.getMessage() + "; write key = value, with text and times in straight quotes");
        }
        Map<String, Object> values = toml.toMap();
        if (values.containsKey(VERSION) && !Long.valueOf(1).equals(values.get(VERSION))) {
            throw file.error(
                    lineOf(toml, VERSION),
                    values.get(VERSION) instanceof Long other
                            ? "this release reads configuration files of version = 1, not " + other
                            : "version is a whole number, with no point or quotes; write version = 1");
        }
        values.forEach((key, value) -> {
            if (!key.equals(VERSION)) {
                settings.add(setting(key, value, lineOf(toml, key)));
            }
        });
        if (!values.containsKey(VERSION)) {
            throw file.error(1, "the file has no version; begin it with version = 1");
        }
    }

    private static int lineOf(TomlParseResult toml, String key) {
        return Objects.requireNonNull(toml.inputPositionOf(List.of(key))).line();
    }

    private Setting<C> setting(String key, Object value, int line) {
        C alone = blank.get();
        CommandLine command = new CommandLine(alone)
                .registerConverter(Duration.class, new DurationConverter())
                .setCaseInsensitiveEnumValuesAllowed(true);
        List<String> keys = command.getCommandSpec().options().stream()
                .map(option -> option.longestName().substring(2))
                .map(name -> name.equals("config") ? VERSION : name)
                .toList();
        if (!keys.contains(key)) {
            String advice = Spelling.suggest(key, keys, "the keys are " + String.join(", ", keys));
            throw file.error(line, Text.quoted(key) + " is an unknown key; " + advice);
        }
        String text = switch (value) {
            case String words when !words.isBlank() -> words;
            case String empty -> throw file.error(line, key + " is empty; fill it in, or remove the line");
            case Long whole -> whole.toString();
            case Double fraction
            when Double.isFinite(fraction) -> BigDecimal.valueOf(fraction).toPlainString();
            default -> throw file.error(line, key + " takes one number, or some text in quotes");
        };
        try {
            command.parseArgs("--" + key + "=" + text);
        } catch (ParameterException refusal) {
            String why = String.valueOf(refusal.getMessage()).replaceFirst("^Invalid value for option '[^']*': ", "");
            throw file.error(line, key + ": " + why);
        }
        return new Setting<>(key, line, command.getCommandSpec().findOption("--" + key), alone);
    }
}
