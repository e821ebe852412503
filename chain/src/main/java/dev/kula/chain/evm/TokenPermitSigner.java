package dev.kula.chain.evm;

import dev.kula.protocol.asset.Amount;
import dev.kula.protocol.asset.AssetKind;
import dev.kula.protocol.crypto.AbiEncoder;
import dev.kula.protocol.crypto.Address;
import dev.kula.protocol.crypto.Bytes32;
import dev.kula.protocol.crypto.Signer;
import dev.kula.protocol.lock.TokenPermit;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.web3j.utils.Numeric;

/** Signs EIP-2612 permits, for the tokens that take them. */
final class TokenPermitSigner {
    private static final Bytes32 DOMAIN_TYPE =
            Bytes32.keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    private static final Bytes32 DOMAIN_TYPE_WITHOUT_VERSION =
            Bytes32.keccak256("EIP712Domain(string name,uint256 chainId,address verifyingContract)");

    private final EvmChain chain;

    /** Each token's last trial. An agent asks again and again while a lock waits, but each swap gets a new trial. */
    private final Map<Address, PassedTrial> trials = new ConcurrentHashMap<>();

    private record PassedTrial(Bytes32 domain, Instant deadline) {}

    TokenPermitSigner(EvmChain chain) {
        this.chain = chain;
    }

    Optional<TokenPermit> sign(Signer owner, Address spender, Amount amount, Instant deadline) {
        if (amount.asset().kind() != AssetKind.ERC20) {
            return Optional.empty();
        }
        Address token = amount.asset().contract();
        byte[] answer = read(token, "DOMAIN_SEPARATOR()");
        if (answer.length != Bytes32.LENGTH) {
            return Optional.empty();
        }
        Bytes32 domain = Bytes32.of(answer);
        var trial = new PassedTrial(domain, deadline);
        boolean wasTried = trial.equals(trials.get(token));
        if (!wasTried && !isOwnDomain(token, domain)) {
            return Optional.empty();
        }
        BigInteger nonce = chain.askToken(token, TokenContractCalls.nonces(owner.address()));
        TokenPermit permit = TokenPermit.of(owner, spender, amount, deadline, domain, nonce);
        if (!wasTried && !passesTrial(owner, spender, permit)) {
            return Optional.empty();
        }
        trials.put(token, trial);
        return Optional.of(permit);
    }

    private boolean passesTrial(Signer owner, Address spender, TokenPermit permit) {
        Address token = permit.token();
        Predicate<Address> isTakenFor =
                approved -> chain.callToken(token, TokenContractCalls.permit(owner.address(), approved, permit))
                        .isPresent();
        // A token with a fallback function takes any call and does nothing, so a forged permit has to fail.
        return isTakenFor.test(spender) && !isTakenFor.test(token);
    }

    /**
     * A token could answer with another token's domain, and so get a permit for that one. The domain is therefore
     * rebuilt around this token's address. Most tokens do not state their version.
     */
    private boolean isOwnDomain(Address token, Bytes32 domain) {
        String name = TokenMetadata.text(read(token, "name()"));
        Predicate<AbiEncoder> fits = start ->
                start.add(chain.config().id().number()).add(token).hash().equals(domain);
        Predicate<String> fitsVersion =
                version -> fits.test(AbiEncoder.struct(DOMAIN_TYPE).add(name).add(version));
        return fitsVersion.test("1")
                || fits.test(AbiEncoder.struct(DOMAIN_TYPE_WITHOUT_VERSION).add(name))
                || fitsVersion.test(TokenMetadata.text(read(token, "version()")));
    }

    private byte[] read(Address token, String function) {
        return Numeric.hexStringToByteArray(
                chain.callToken(token, TokenContractCalls.encode(function, new AbiEncoder()))
                        .orElse("0x"));
    }
}
