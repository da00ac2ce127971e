package io.xrtc.server.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;

/**
 * The API's certificate and key, as they were when the config was read.
 *
 * @param expires when the server's own certificate does
 * @param context ready to serve, so that a reload cannot fail half way
 */
public record TlsConfig(Path certificateFile, Path keyFile, Instant expires, SSLContext context) {
    /** The kinds of key that are taken, and a signature that each can make. */
    private static final Map<String, String> SIGNATURES =
            Map.of("RSA", "SHA256withRSA", "EC", "SHA256withECDSA", "EdDSA", "EdDSA");

    /** Reads {@code tls-certificate} and {@code tls-key} of {@code [api]}, and their files. */
    static Optional<TlsConfig> read(ConfigTable api) {
        Optional<ConfigValue> certificate = api.get("tls-certificate");
        Optional<ConfigValue> key = api.get("tls-key");
        if (certificate.isPresent() && key.isPresent()) {
            return Optional.of(read(certificate.get(), key.get()));
        }
        Optional<ConfigValue> alone = certificate.or(() -> key);
        if (alone.isPresent()) {
            // Report a mistyped key as unknown, and not as missing.
            api.rejectUnknownKeys();
            throw alone.get().error("TLS needs both tls-certificate and tls-key; they may name the same file");
        }
        return Optional.empty();
    }

    private static TlsConfig read(ConfigValue certificate, ConfigValue key) {
        Path certificateFile = file(certificate);
        Path keyFile = file(key);
        List<X509Certificate> chain = certificate.parsed(name -> new PemFile(certificateFile).certificates());
        PublicKey publicKey = chain.get(0).getPublicKey();
        if (!SIGNATURES.containsKey(publicKey.getAlgorithm())) {
            throw certificate.error(
                    certificateFile + " is for a key of type " + publicKey.getAlgorithm() + "; use RSA, EC or Ed25519");
        }
        chain.forEach(each -> warnOfDates(certificate, each));
        Optional<PrivateKey> privateKey = key.parsed(name -> new PemFile(keyFile).privateKeyLike(publicKey));
        try {
            if (privateKey.isEmpty() || !isPair(privateKey.get(), publicKey)) {
                throw key.error("the key in " + keyFile + " does not match the certificate in " + certificateFile
                        + (chain.size() > 1 ? "; the server's own certificate comes first in a chain" : ""));
            }
            Instant expires = chain.get(0).getNotAfter().toInstant();
            return new TlsConfig(certificateFile, keyFile, expires, context(privateKey.get(), chain));
        } catch (GeneralSecurityException | IOException e) {
            throw key.error("Java cannot use the key in " + keyFile + ": " + e.getMessage());
        }
    }

    /** A pipe or a device would hold up a reload, and could not be read again at the next. */
    private static Path file(ConfigValue value) {
        if (value.text().contains("-----BEGIN")) {
            throw value.error(value.key() + " takes the name of a file, not its content");
        }
        Path file = value.parsed(value.document()::sibling);
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw value.error(file + " is not a regular file");
        }
        return file;
    }

    /** These are no errors: a certificate that has run out must not keep BGP from starting. */
    private static void warnOfDates(ConfigValue value, X509Certificate certificate) {
        String name =
                "the certificate \"" + certificate.getSubjectX500Principal().getName() + "\"";
        Instant from = certificate.getNotBefore().toInstant();
        Instant until = certificate.getNotAfter().toInstant();
        if (until.isBefore(Instant.now())) {
            value.warn(name + " expired at " + until + ", so clients will refuse it; renew it, and reload");
        } else if (from.isAfter(Instant.now())) {
            value.warn(name + " is not valid before " + from + ", and clients will refuse it until then");
        }
    }

    private static boolean isPair(PrivateKey privateKey, PublicKey publicKey) throws GeneralSecurityException {
        var signature = Signature.getInstance(SIGNATURES.getOrDefault(publicKey.getAlgorithm(), ""));
        signature.initSign(privateKey);
        signature.update(publicKey.getEncoded());
        byte[] signed = signature.sign();
        try {
            signature.initVerify(publicKey);
            signature.update(publicKey.getEncoded());
            return signature.verify(signed);
        } catch (SignatureException | InvalidKeyException otherSize) {
            return false;
        }
    }

    private static SSLContext context(PrivateKey key, List<X509Certificate> chain)
            throws GeneralSecurityException, IOException {
        char[] noPassword = {};
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        store.setKeyEntry("api", key, noPassword, chain.toArray(new X509Certificate[0]));
        var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, noPassword);
        SSLContext context = SSLContext.getInstance("TLS");
        // No client is asked for a certificate, so Java's list of authorities need not be loaded.
        context.init(keys.getKeyManagers(), new TrustManager[0], null);
        return context;
    }
}
