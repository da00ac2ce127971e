package io.xrtc.server.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.server.config.Addresses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class SocketPathsTest {
    private static final InetSocketAddress API = Addresses.parseWithPort("127.0.0.1:8179");

    @TempDir
    Path root;

    private SocketPaths paths;

    @BeforeEach
    void locate() throws IOException {
        paths = new SocketPaths(SocketPaths.ofThisProcess().user(), root.resolve("run"), root.resolve("tmp"), "7");
    }

    private static Path directory(Path path, String mode) throws IOException {
        return Files.setPosixFilePermissions(Files.createDirectory(path), PosixFilePermissions.fromString(mode));
    }

    private static void assertNeitherSideUses(SocketPaths paths) throws IOException {
        assertThat(paths.candidates(API)).isEmpty();
        assertThatThrownBy(() -> paths.prepare(API)).hasMessageContaining("not a directory of this user alone");
    }

    @Test
    void aDirectoryOfAnotherUserIsNotUsed() throws IOException {
        directory(paths.service(), "rwx------");
        directory(paths.temporary(), "rwx------");

        assertNeitherSideUses(new SocketPaths(paths.user() + 1, paths.service(), paths.temporary(), "7"));
    }

    @Test
    void aDirectoryThatOthersMayEnterIsNotUsed() throws IOException {
        directory(paths.temporary(), "rwx----wx");

        assertNeitherSideUses(paths);
    }

    @Test
    void aLinkToAPrivateDirectoryIsNotUsed() throws IOException {
        Files.createSymbolicLink(paths.temporary(), directory(root.resolve("elsewhere"), "rwx------"));

        assertNeitherSideUses(paths);
    }

    @Test
    void theDirectoryThatTheShippedUnitMakesComesFirst() throws IOException {
        assertThat(Files.readAllLines(Path.of("src/archive/etc/rtc.service")))
                .contains(
                        "RuntimeDirectory="
                                + Path.of("/run")
                                        .relativize(SocketPaths.ofThisProcess().service()),
                        "RuntimeDirectoryMode=0700");
        directory(paths.service(), "rwx------");

        assertThat(paths.prepare(API))
                .hasParentRaw(paths.service())
                .isEqualTo(paths.candidates(API).get(0));
    }

    @Test
    void aWildcardServerIsFoundOnlyFromAnAddressOfThisHostAndItsNetworkNamespace() throws IOException {
        Path socket = paths.prepare(Addresses.parseWithPort("[::]:8179"));

        assertThat(paths.candidates(API)).contains(socket);
        assertThat(paths.candidates(Addresses.parseWithPort("0.0.0.0:8179"))).contains(socket);
        assertThat(paths.candidates(Addresses.parseWithPort("203.0.113.77:8179")))
                .doesNotContain(socket);
        assertThat(new SocketPaths(paths.user(), paths.service(), paths.temporary(), "8").candidates(API))
                .doesNotContain(socket);
    }
}
