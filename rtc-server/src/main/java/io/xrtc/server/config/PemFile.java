package io.xrtc.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file of certificates and keys in PEM (RFC 7468). A fault is an {@link IllegalArgumentException} that names the file
 * and quotes none of it.
 */
public final class PemFile {
    private static final int MAX_OCTETS = 1 << 20;
    private static final Pattern BEGIN = Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----");
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final int LONG_LENGTH = 0x80;

    private final Path file;
    private final List<PemBlock> blocks = new ArrayList<>();

    private record PemBlock(String label, String text) {}

    public PemFile(Path file) {
        this.file = file;
        String text = read(file);
        Matcher begin = BEGIN.matcher(text);
        for (int end = 0; begin.find(end); ) {
            end = text.indexOf("-----END " + begin.group(1) + "-----", begin.end());
            if (end < 0) {
                throw new IllegalArgumentException(file + " is cut off: a BEGIN line has no END line");
            }
            blocks.add(new PemBlock(begin.group(1), text.substring(begin.end(), end)));
        }
    }

    /** Returns the certificates in their order, at least one. */
    public List<X509Certificate> certificates() {
        var certificates = new ArrayList<X509Certificate>();
        for (PemBlock block : blocks) {
            if (block.label().equals("CERTIFICATE")) {
                certificates.add(certificate(block, certificates.size() + 1));
            }
        }
        if (certificates.isEmpty()) {
            throw new IllegalArgumentException(
                    file + " holds no certificate in PEM, which starts with -----BEGIN CERTIFICATE-----");
        }
        return List.copyOf(certificates);
    }

    /** Returns the first private key, or nothing if it is not of the same kind as a public key. */
    Optional<PrivateKey> privateKeyLike(PublicKey publicKey) {
        PemBlock block = blocks.stream()
                .filter(each -> each.label().endsWith("PRIVATE KEY"))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        file + " holds no private key in PEM, which starts with -----BEGIN PRIVATE KEY-----"));
        if (block.label().startsWith("ENCRYPTED") || block.text().contains("Proc-Type:")) {
            throw new IllegalArgumentException(
                    file + " is encrypted; \"openssl pkey -in FILE -out NEW\" writes it without a passphrase");
        }
        byte[] pkcs8 = switch (block.label()) {
            case "PRIVATE KEY" -> octets(block);
            case "RSA PRIVATE KEY", "EC PRIVATE KEY" -> asPkcs8(octets(block), publicKey);
            default ->
                throw new IllegalArgumentException(
                        file + " holds a key in a form other than PKCS#8, PKCS#1 (RSA) and SEC 1 (EC)");
        };
        try {
            var keys = KeyFactory.getInstance(publicKey.getAlgorithm());
            return Optional.of(keys.generatePrivate(new PKCS8EncodedKeySpec(pkcs8)));
        } catch (InvalidKeySpecException | NoSuchAlgorithmException otherKind) {
            return Optional.empty();
        }
    }

    private X509Certificate certificate(PemBlock block, int position) {
        try {
            return (X509Certificate) CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(octets(block)));
        } catch (CertificateException e) {
            throw new IllegalArgumentException("certificate " + position + " of " + file + " is damaged", e);
        }
    }

    private byte[] octets(PemBlock block) {
        try {
            return Base64.getDecoder().decode(block.text().replaceAll("\\s", ""));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(file + " is damaged: its " + block.label() + " is not Base64", e);
        }
    }

    /** RFC 5208 5: version 0, the algorithm, and the key. The algorithm is also the first field of the public key. */
    private static byte[] asPkcs8(byte[] key, PublicKey publicKey) {
        byte[] info = publicKey.getEncoded();
        int algorithm = 2 + ((info[1] & LONG_LENGTH) == 0 ? 0 : info[1] & 0x7F);
        var fields = new ByteArrayOutputStream();
        fields.writeBytes(new byte[] {2, 1, 0});
        fields.write(info, algorithm, 2 + (info[algorithm + 1] & 0x7F));
        fields.writeBytes(der(OCTET_STRING, key));
        return der(SEQUENCE, fields.toByteArray());
    }

    private static byte[] der(int tag, byte[] content) {
        var out = new ByteArrayOutputStream();
        out.write(tag);
        if (content.length > 0xFF) {
            out.write(LONG_LENGTH + 2);
            out.write(content.length >> 8);
        } else if (content.length >= LONG_LENGTH) {
            out.write(LONG_LENGTH + 1);
        }
        out.write(content.length);
        out.writeBytes(content);
        return out.toByteArray();
    }

    private static String read(Path file) {
        // Not Files.newInputStream, which cannot read a pipe such as <(command) in Java 17.
        try (InputStream in = new FileInputStream(file.toFile())) {
            byte[] octets = in.readNBytes(MAX_OCTETS);
            if (in.read() >= 0) {
                throw new IllegalArgumentException(file + " has more than 1 MiB; is this the right file?");
            }
            return new String(octets, ISO_8859_1);
        } catch (IOException e) {
            throw new IllegalArgumentException("cannot read " + e.getMessage(), e);
        }
    }
}
