package io.xrtc.server.api;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.xrtc.server.config.Addresses;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Where the Unix socket of an API address is. A server and a command derive it from the address and the user alone, so
 * their environments may differ.
 *
 * <p>Only a directory that the user owns and nobody else may enter is used. Its parent is sticky or root's, so no other
 * user can replace it after the check.
 *
 * @param service the directory that systemd makes for the shipped unit, whose /tmp is private
 * @param temporary the directory that a server makes otherwise
 * @param network the number of the network namespace, as the same address may be in use in several
 */
record SocketPaths(int user, Path service, Path temporary, String network) {
    private static final int TYPE_AND_SHARED_BITS = 0170077;
    private static final int DIRECTORY = 0040000;

    static SocketPaths ofThisProcess() throws IOException {
        Path self = Path.of("/proc/self");
        if (!Files.isDirectory(self)) {
            throw new IOException("it needs the /proc of Linux");
        }
        int user = (Integer) Files.getAttribute(self, "unix:uid");
        return new SocketPaths(
                user,
                Path.of("/run/rtc"),
                Path.of("/tmp/xrtc-" + Integer.toUnsignedString(user)),
                Files.readSymbolicLink(self.resolve("ns/net")).toString().replaceAll("\\D", ""));
    }

    /** Returns the path for a server that holds this address, in a directory that exists and is private. */
    Path prepare(InetSocketAddress bound) throws IOException {
        if (isPrivate(service) && Files.isWritable(service)) {
            return service.resolve(name(bound));
        }
        try {
            Files.createDirectory(
                    temporary, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } catch (FileAlreadyExistsException e) {
            if (!isPrivate(temporary)) {
                throw new IOException(
                        temporary + " is not a directory of this user alone; remove it, and restart the server", e);
            }
        } catch (IOException e) {
            throw new IOException("cannot make the directory " + temporary + ": " + e, e);
        }
        return temporary.resolve(name(bound));
    }

    /** Returns the paths at which this user's server for an address may listen. Any of them may be absent or stale. */
    List<Path> candidates(InetSocketAddress api) throws IOException {
        var names = new ArrayList<>(List.of(name(api)));
        InetAddress host = api.getAddress();
        if (host.isLoopbackAddress() || NetworkInterface.getByInetAddress(host) != null) {
            names.add(name(new InetSocketAddress(api.getPort())));
        }
        var paths = new ArrayList<Path>();
        for (Path directory : List.of(service, temporary)) {
            if (isPrivate(directory)) {
                for (String name : names) {
                    paths.add(directory.resolve(name));
                }
            }
        }
        return paths;
    }

    /** Either wildcard address takes both IP versions, so they share a name. */
    private String name(InetSocketAddress address) {
        InetAddress host = address.getAddress();
        return network + "-" + (host.isAnyLocalAddress() ? "any" : Addresses.text(host)) + "-" + address.getPort()
                + ".sock";
    }

    private boolean isPrivate(Path directory) {
        try {
            Map<String, Object> status = Files.readAttributes(directory, "unix:uid,mode", NOFOLLOW_LINKS);
            return Integer.valueOf(user).equals(status.get("uid"))
                    && status.get("mode") instanceof Integer mode
                    && (mode & TYPE_AND_SHARED_BITS) == DIRECTORY;
        } catch (IOException absent) {
            return false;
        }
    }
}
