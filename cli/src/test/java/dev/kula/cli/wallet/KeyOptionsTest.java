package dev.kula.cli.wallet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kula.cli.Kula;
import dev.kula.devnet.Devnet;
import dev.kula.formats.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

class KeyOptionsTest {
    private static final String WITH_PASSPHRASE = "0x9ab58b8b6BD2e29FC21f06A4C8684A8976dc4Cf7";
    private static final String SECOND_LEDGER_ACCOUNT = "0x8C8d35429F74ec245F8Ef2f4Fd1e551cFF97d650";

    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    @Command
    static final class SigningCommand {
        @Mixin
        KeyOptions key = new KeyOptions();
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, ''", "UTF-8, '\n\n'", "UTF-16, '\r\n'"})
    void aPassphraseComesFromAFile(String encoding, String end) throws IOException {
        assertThat(address(phrase(), passphrase("extra" + end, encoding))).isEqualTo(WITH_PASSPHRASE);
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void aSpaceAtTheEndOfAPassphraseCountsAndIsPointedOut() throws IOException {
        assertThat(address(phrase(), passphrase("extra \n", "UTF-8"))).isNotEqualTo(WITH_PASSPHRASE);
        assertThat(err.toString()).contains("ends with a space").doesNotContain("extra");
    }

    @ParameterizedTest
    @CsvSource({"'', UTF-8, is empty", "'a\nb', UTF-8, more follows", "café, ISO-8859-1, not in UTF-8"})
    void aPassphraseInDoubtIsRefused(String text, String encoding, String cause) {
        assertThatThrownBy(() -> address(phrase(), passphrase(text, encoding))).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"m/44'/60'/1'/0/0", "m/44h/60H/1h/0/0", "44\u2019/60\u2019/1\u2019/0/0"})
    void aPathIsReadAsWalletsWriteIt(String path) throws IOException {
        assertThat(address(phrase(), "--derivation-path=" + path)).isEqualTo(SECOND_LEDGER_ACCOUNT);
    }

    @ParameterizedTest
    @CsvSource({
        "m/44/60/0/0, the shell may have removed",
        "m/44h/x, step 2",
        "m/2147483648, step 1",
        "m/, step 1",
        "3, a whole path"
    })
    void aFaultyPathIsRefused(String path, String cause) {
        assertThatThrownBy(() -> address(phrase(), "--derivation-path=" + path))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void anOptionThatWouldBeIgnoredIsRefused() {
        assertThatThrownBy(() -> address(phrase(), "--account=1", "--derivation-path=m/0"))
                .hasMessageContaining("keep one");
        assertThatThrownBy(() -> address("--keystore=k.json", "--passphrase-file=p"))
                .hasMessageContaining("--passphrase-file picks");
    }

    @Test
    void walletImportStoresTheKeyThatBothOptionsPick() throws IOException {
        String[] options = {phrase(), passphrase("extra", "UTF-8"), "--derivation-path=m/44h/60h/2h/0/0"};
        String keystore = "--keystore=" + folder.resolve("key.json");
        String password = "--password-file=" + Files.writeString(folder.resolve("password"), "secret");

        int status = Kula.run(
                new PrintWriter(err),
                new PrintWriter(err),
                "wallet",
                "import",
                keystore,
                password,
                options[0],
                options[1],
                options[2]);

        assertThat(status).as(err.toString()).isZero();
        assertThat(address(keystore, password)).isEqualTo(address(options)).isNotEqualTo(WITH_PASSPHRASE);
    }

    private String phrase() throws IOException {
        return "--mnemonic-file=" + Files.writeString(folder.resolve("phrase"), Devnet.MNEMONIC);
    }

    private String passphrase(String text, String encoding) throws IOException {
        return "--passphrase-file=" + Files.writeString(folder.resolve("passphrase"), text, Charset.forName(encoding));
    }

    private String address(String... arguments) {
        var command = new SigningCommand();
        new CommandLine(command).setErr(new PrintWriter(err, true)).parseArgs(arguments);
        return command.key.signer().address().toString();
    }
}
