package dev.kula.cli.endtoend;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A self-signed certificate for 127.0.0.1, made as an operator would. */
record PrivateCertificate(Path certificate, Path key) {
    static PrivateCertificate create(Path folder, String name, String algorithm) {
        var made = new PrivateCertificate(folder.resolve(name + ".pem"), folder.resolve(name + ".key"));
        List<String> command = new ArrayList<>(
                List.of("openssl req -x509 -nodes -days 2 -subj /CN=kula -addext subjectAltName=IP:127.0.0.1 -newkey"
                        .split(" ")));
        command.addAll(
                algorithm.equals("ec") ? List.of("ec", "-pkeyopt", "ec_paramgen_curve:P-256") : List.of("rsa:2048"));
        command.addAll(List.of("-out", made.certificate.toString(), "-keyout", made.key.toString()));
        new KulaProcess(folder, Map.of(), "openssl", command).succeeds();
        return made;
    }
}
