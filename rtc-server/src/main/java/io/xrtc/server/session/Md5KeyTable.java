package io.xrtc.server.session;

import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.config.Secret;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The TCP MD5 keys of a listening socket, by prefix. The kernel takes the longest match and has room for few keys, so
 * neighbors with one password share a key wherever that leaves the password of every address as it is.
 */
record Md5KeyTable(Map<AddressRange, Secret> keys) {
    static final Md5KeyTable EMPTY = new Md5KeyTable(Map.of());

    private static final int LONGEST_PREFIX = 128;

    static Md5KeyTable of(List<NeighborConfig> neighbors) {
        Map<AddressRange, Secret> keys = new LinkedHashMap<>();
        neighbors.forEach(neighbor -> neighbor.password().ifPresent(key -> keys.put(neighbor.address(), key)));
        for (int length = LONGEST_PREFIX; length > 0; length--) {
            joinHalves(keys, length);
        }
        for (AddressRange range : List.copyOf(keys.keySet())) {
            Optional<Secret> inherited =
                    covering(range).filter(keys::containsKey).findFirst().map(keys::get);
            inherited.ifPresent(key -> keys.remove(range, key));
        }
        return new Md5KeyTable(keys);
    }

    /** Returns the keys that the other table lacks, or has with another password. */
    Map<AddressRange, Secret> notIn(Md5KeyTable other) {
        Map<AddressRange, Secret> differing = new LinkedHashMap<>(keys);
        other.keys.forEach(differing::remove);
        return differing;
    }

    /**
     * Returns the intermediate table for a change: the next one, plus those of our keys that overlap a new one. They
     * stay until it is set, since an address without a key could connect unsigned.
     */
    Md5KeyTable overlapWith(Md5KeyTable next) {
        Set<AddressRange> fresh = next.notIn(this).keySet();
        Set<AddressRange> aboveFresh = new HashSet<>();
        fresh.forEach(range -> covering(range).forEach(aboveFresh::add));
        Map<AddressRange, Secret> both = new LinkedHashMap<>(next.keys);
        keys.forEach((range, key) -> {
            if (aboveFresh.contains(range) || covering(range).anyMatch(fresh::contains)) {
                both.putIfAbsent(range, key);
            }
        });
        return new Md5KeyTable(both);
    }

    /** A key that the whole had before is hidden by its two halves, so it may be replaced. */
    private static void joinHalves(Map<AddressRange, Secret> keys, int length) {
        Map<AddressRange, AddressRange> firstHalves = new LinkedHashMap<>();
        for (AddressRange half :
                keys.keySet().stream().filter(range -> range.length() == length).toList()) {
            AddressRange whole = parent(half);
            AddressRange other = firstHalves.putIfAbsent(whole, half);
            Secret key = keys.get(half);
            if (other != null && key != null && keys.remove(other, key)) {
                keys.remove(half);
                keys.put(whole, key);
            }
        }
    }

    /** Returns the shorter prefixes of a range, the longest first. */
    private static Stream<AddressRange> covering(AddressRange range) {
        return Stream.iterate(range, each -> each.length() > 0, Md5KeyTable::parent)
                .map(Md5KeyTable::parent);
    }

    private static AddressRange parent(AddressRange range) {
        int bit = range.length() - 1;
        byte[] octets = range.first().getAddress();
        octets[bit / Byte.SIZE] &= (byte) ~(0x80 >> (bit % Byte.SIZE));
        return new AddressRange(Addresses.of(octets), bit);
    }
}
