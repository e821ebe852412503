package dev.kula.devnet;

import static dev.kula.devnet.Devnet.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kula.contracts.JointHtlc;
import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.asset.ChainAsset;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.json.Json;
import dev.kula.protocol.lock.JointLock;
import dev.kula.protocol.lock.LockSignature;
import dev.kula.protocol.lock.RefundWaiver;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.web3j.crypto.Credentials;

/** Holds Java's digests and signatures of joint locks to the contract, to Foundry's cast and to viem. */
class JointAgreementTest {
    @AutoClose
    private static final Devnet DEVNET = Devnet.start(DevnetOptions.DEFAULT.withJointLocks(true));

    private static final Path ROOT = Path.of(System.getProperty("kula.root"));
    private static final Path EXAMPLE = ROOT.resolve("examples/viem");
    private static final Address CONTRACT =
            DEVNET.network().jointContract(SECOND).orElseThrow();
    private static final Random RANDOM = new Random(1);

    /** The first account of {@link Devnet#MNEMONIC}. */
    private static final Signer SIGNER =
            Signer.of(Credentials.create("0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80")
                    .getEcKeyPair());

    @TempDir
    Path folder;

    /** A lock and a direct swap, with every kind of token and with numbers that fill their types. */
    static List<JointLock> terms() {
        Address other = someone();
        BigInteger most = BigInteger.TWO.pow(256).subtract(BigInteger.ONE);
        List<JointLock.Transfer> legs = List.of(
                new JointLock.Transfer(
                        SIGNER.address(), other, new Amount(ChainAsset.erc20(SECOND, someone()), most), 0),
                new JointLock.Transfer(
                        other,
                        SIGNER.address(),
                        new Amount(new ChainAsset(SECOND, AssetKind.ERC721, someone(), most), BigInteger.ONE),
                        7),
                new JointLock.Transfer(
                        other,
                        someone(),
                        new Amount(
                                new ChainAsset(SECOND, AssetKind.ERC1155, someone(), BigInteger.TWO), BigInteger.TEN),
                        65_535));
        Instant lockBy = Instant.ofEpochSecond(1L << 40);
        return List.of(
                new JointLock(
                        CONTRACT,
                        Bytes32.random(RANDOM),
                        legs,
                        Bytes32.random(RANDOM),
                        lockBy,
                        lockBy.plusSeconds(1),
                        List.of(other, SIGNER.address())),
                new JointLock(CONTRACT, Bytes32.random(RANDOM), legs, Bytes32.ZERO, lockBy, Instant.EPOCH, List.of()));
    }

    @ParameterizedTest
    @MethodSource("terms")
    void theContractComputesTheSameId(JointLock lock) throws Exception {
        JointHtlc joint =
                DevnetWallet.funded(DEVNET, DEVNET.node(SECOND), RANDOM).joint(0);

        assertThat(joint.idOf(JointRing.abi(lock)).send()).isEqualTo(lock.id().toArray());
    }

    @Test
    void theContractTakesJavasSignaturesAndWaiver() throws Exception {
        var ring = new JointRing(DEVNET, AssetKind.ERC20, JointRing.Approval.PERMIT, 4, 2, RANDOM);
        JointLock lock = ring.terms(SECOND, 0, 2);
        ring.open(lock);
        byte[] waiver = waiver(lock, ring.party(SECOND, 2).signer()).signature().toArray();

        var refund = ring.relayer(SECOND, 1_000_000)
                .refund(JointRing.abi(lock), List.of(waiver), BigInteger.ZERO, BigInteger.ZERO)
                .send();

        assertThat(JointHtlc.getRefundedEvents(refund)).singleElement().satisfies(refunded -> {
            assertThat(refunded.id).isEqualTo(lock.id().toArray());
            assertThat(refunded.waived).isTrue();
        });
    }

    @ParameterizedTest
    @MethodSource("terms")
    void castSignsToTheSameBytes(JointLock lock) throws Exception {
        var termsTypes = Map.of(
                "JointTerms",
                        fields(
                                "bytes32 swapId,JointLeg[] legs,bytes32 hashlock,uint64 lockBy,uint64 deadline,address[] crossingRecipients"),
                "JointLeg",
                        fields(
                                "address sender,address recipient,uint8 kind,address token,uint256 tokenId,uint256 amount,uint16 number"));

        assertThat(castSign("JointTerms", termsTypes, message(lock)))
                .isEqualTo(LockSignature.of(lock, SIGNER).signature().hex());
        assertThat(castSign("Waiver", Map.of("Waiver", fields("bytes32 lockId")), Map.of("lockId", lock.id())))
                .isEqualTo(waiver(lock, SIGNER).signature().hex());
    }

    @Test
    void viemSignsToTheSameBytes() throws Exception {
        Path phrase = Files.writeString(folder.resolve("phrase"), Devnet.MNEMONIC + "\n");
        if (!Files.exists(EXAMPLE.resolve("node_modules/.package-lock.json"))) {
            run("npm", "ci");
        }
        run("node", "node_modules/typescript/bin/tsc", "--noCheck");

        for (JointLock lock : terms()) {
            Path file = Files.writeString(folder.resolve("terms.json"), Json.write(message(lock)));
            String said = run(
                    "node",
                    "target/sign-joint-lock.js",
                    Long.toString(SECOND.number()),
                    CONTRACT.toString(),
                    file.toString(),
                    phrase.toString());

            assertThat(said.lines())
                    .containsExactly(
                            "id " + lock.id(),
                            "signature "
                                    + LockSignature.of(lock, SIGNER).signature().hex(),
                            "waiver " + waiver(lock, SIGNER).signature().hex());
        }
    }

    private static RefundWaiver waiver(JointLock lock, Signer signer) {
        return RefundWaiver.of(lock.legs().getFirst(), DEVNET.network().htlc(SECOND), signer);
    }

    private static Map<String, Object> message(JointLock lock) {
        return Map.of(
                "swapId", lock.swap(),
                "legs",
                        lock.transfers().stream()
                                .map(JointAgreementTest::message)
                                .toList(),
                "hashlock", lock.hashlock(),
                "lockBy", lock.lockBy().getEpochSecond(),
                "deadline", lock.deadline().getEpochSecond(),
                "crossingRecipients", lock.crossingRecipients());
    }

    private static Map<String, Object> message(JointLock.Transfer leg) {
        ChainAsset asset = leg.amount().asset();
        return Map.of(
                "sender", leg.sender(),
                "recipient", leg.recipient(),
                "kind", asset.kind().code(),
                "token", asset.contract(),
                "tokenId", asset.tokenId().toString(),
                "amount", leg.amount().units().toString(),
                "number", leg.number());
    }

    private static List<Map<String, String>> fields(String declarations) {
        return Stream.of(declarations.split(",", -1))
                .map(field -> Map.of("type", field.replaceFirst(" .*", ""), "name", field.replaceFirst(".* ", "")))
                .toList();
    }

    private static String castSign(String type, Map<String, ?> types, Map<String, ?> message) throws Exception {
        var domain = Map.of(
                "name", "Kula JointHtlc", "version", "1", "chainId", SECOND.number(), "verifyingContract", CONTRACT);
        String data = Json.write(Map.of("domain", domain, "primaryType", type, "types", types, "message", message));
        return run(
                ROOT.resolve("contracts/node_modules/.bin/cast").toString(),
                "wallet",
                "sign",
                "--data",
                data,
                "--mnemonic",
                Devnet.MNEMONIC);
    }

    private static String run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(EXAMPLE.toFile())
                .redirectErrorStream(true)
                .start();
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as("%s said %s", command[0], said).isZero();
        return said.strip();
    }

    private static Address someone() {
        return Signer.random(RANDOM).address();
    }
}
