-- A Wireshark dissector for draft-heitz-idr-extra-extended-community-02: the Extra Extended Communities (XXC)
-- attribute, its capability, and the NLRI of Extra RTC. Section numbers below are the draft's.
--
-- It runs after Wireshark's BGP dissector, on the messages which that one has framed and reassembled, and adds a tree
-- of its own. Communities and memberships print as xrtc spells them. It uses no bit operators, as Lua 5.2 has none.

local xxc = Proto("xxc", "BGP Extra Extended Communities")

local HEADER_OCTETS, OPEN, UPDATE = 19, 1, 2
local CAPABILITIES, MULTIPROTOCOL, ADD_PATH = 2, 1, 69
local MP_REACH_NLRI, MP_UNREACH_NLRI = 14, 15
local XXC_OCTETS, XXC_BITS = 24, 192
local MIN_NLRI_BITS, MAX_NLRI_BITS = 56, 248
local DETECT, PRESENT, ABSENT = 0, 1, 2

-- Preferences. IANA has assigned no code points, so the defaults are xrtc's.

xxc.prefs.attribute = Pref.uint("XXC attribute", 255, "The type code of the path attribute")
xxc.prefs.capability = Pref.uint("XXC capability", 239, "The code of the capability")
xxc.prefs.extra_rtc_afi = Pref.uint("Extra RTC AFI", 1, "The AFI of Extra RTC")
xxc.prefs.extra_rtc_safi = Pref.uint("Extra RTC SAFI", 241, "The SAFI of Extra RTC")
xxc.prefs.path_ids = Pref.enum("Path IDs without the OPENs", DETECT,
    "Whether Extra RTC NLRI have path IDs, where the capture lacks the session's OPENs",
    { { 1, "detect", DETECT }, { 2, "present", PRESENT }, { 3, "absent", ABSENT } }, false)

-- Fields and expert notes

local TRANSITIVITIES = { [0] = "transitive", "non-transitive", "administration", "one-time" }
local TYPES = { [0] = "IPv6-Address-Specific", "IPv4-Address-Specific", "AS-Specific", [6] = "EVPN" }
local DERIVATIONS = { [0] = "auto", "manual" }
local SPACES = { [0] = "vid", "vxlan", "nvgre", "i-sid", "evi", "dual-vid" }
local FAMILIES = {
    ["1/1"] = "ipv4", ["2/1"] = "ipv6", ["1/128"] = "vpnv4", ["2/128"] = "vpnv6", ["25/70"] = "evpn",
    ["25/65"] = "vpls", ["1/5"] = "mcast-vpnv4", ["2/5"] = "mcast-vpnv6", ["1/132"] = "rtc",
}

local fields = {
    capability = ProtoField.none("xxc.capability", "XXC capability"),
    attribute = ProtoField.none("xxc.attribute", "XXC attribute"),
    community = ProtoField.string("xxc.community", "Community"),
    transitivity = ProtoField.uint8("xxc.transitivity", "Transitivity", base.DEC, TRANSITIVITIES),
    type = ProtoField.uint8("xxc.type", "Type", base.DEC, TYPES),
    sub_type = ProtoField.uint8("xxc.sub_type", "Sub-Type"),
    value = ProtoField.bytes("xxc.value", "Value"),
    as = ProtoField.uint32("xxc.as", "Global Administrator"),
    ipv4 = ProtoField.ipv4("xxc.ipv4", "Global Administrator"),
    ipv6 = ProtoField.ipv6("xxc.ipv6", "Global Administrator"),
    local_admin = ProtoField.uint64("xxc.local_admin", "Local Administrator"),
    ethernet_tag = ProtoField.uint32("xxc.ethernet_tag", "Ethernet Tag ID"),
    esi = ProtoField.bytes("xxc.esi", "ESI"),
    evi_rt = ProtoField.uint32("xxc.evi_rt", "EVI-RT"),
    derivation = ProtoField.uint8("xxc.derivation", "Derivation", base.DEC, DERIVATIONS),
    space = ProtoField.uint8("xxc.space", "Space", base.DEC, SPACES),
    domain_id = ProtoField.uint8("xxc.domain_id", "Domain ID"),
    service_id = ProtoField.uint64("xxc.service_id", "Service ID"),
    rtc = ProtoField.none("xxc.rtc", "Extra RTC"),
    offered = ProtoField.none("xxc.rtc.capability", "Multiprotocol capability for Extra RTC"),
    add_path = ProtoField.uint8("xxc.rtc.add_path", "ADD-PATH for Extra RTC", base.DEC, { "receive", "send", "both" }),
    end_of_rib = ProtoField.none("xxc.rtc.end_of_rib", "End-of-RIB"),
    announced = ProtoField.string("xxc.rtc.announced", "Announced"),
    withdrawn = ProtoField.string("xxc.rtc.withdrawn", "Withdrawn"),
    path_id = ProtoField.uint32("xxc.rtc.path_id", "Path ID"),
    length = ProtoField.uint8("xxc.rtc.length", "Length in bits"),
    afi = ProtoField.uint16("xxc.rtc.afi", "AFI"),
    safi = ProtoField.uint8("xxc.rtc.safi", "SAFI"),
    origin_as = ProtoField.uint32("xxc.rtc.origin_as", "Origin AS"),
}
xxc.fields = fields

local malformed = ProtoExpert.new("xxc.malformed", "Malformed", expert.group.MALFORMED, expert.severity.ERROR)
local unusual = ProtoExpert.new("xxc.unusual", "Unusual", expert.group.PROTOCOL, expert.severity.NOTE)
xxc.experts = { malformed, unusual }

local function note(tree, kind, format, ...)
    tree:add_proto_expert_info(kind, format:format(...))
end

-- Octets, held in Lua strings

local function hex(octets, separator)
    return (octets:gsub(".", function(octet) return ("%02x"):format(octet:byte()) .. (separator or "") end))
end

local function unsigned(octets)
    local sum = 0
    for i = 1, #octets do sum = sum * 256 + octets:byte(i) end
    return sum
end

local function has_bit(number, bit)
    return number % (2 * bit) >= bit
end

local function octets_of(range)
    return range:bytes():raw()
end

-- Returns a prefix as so many octets, with zeros past its length.
local function padded(octets, bits, size)
    local whole = math.floor(bits / 8)
    local kept = octets:sub(1, whole)
    if bits % 8 > 0 then
        local last = octets:byte(whole + 1)
        kept = kept .. string.char(last - last % math.floor(2 ^ (8 - bits % 8)))
    end
    return kept .. ("\0"):rep(size - #kept)
end

-- The layouts of an XXC's value (sections 6 to 14). A reader turns a part's octets into its text and its field's value.

local function number(octets)
    local digits = hex(octets):gsub("^0+", "")
    if #digits > 16 then return "0x" .. digits end
    local value = UInt64.fromhex(("0"):rep(16 - #digits) .. digits)
    return tostring(value), #octets > 4 and value or value:tonumber()
end

local function ipv4(octets)
    return ("%d.%d.%d.%d"):format(octets:byte(1, 4))
end

-- RFC 5952 section 4: the first of the longest runs of zeros is left out.
local function ipv6(octets)
    local text = ":"
    for i = 1, 15, 2 do text = text .. ("%x:"):format(unsigned(octets:sub(i, i + 1))) end
    for run = 8, 2, -1 do
        local from, to = text:find(":" .. ("0:"):rep(run), 1, true)
        if from then return "[" .. text:sub(2, from - 1) .. "::" .. text:sub(to + 1, -2) .. "]" end
    end
    return "[" .. text:sub(2, -2) .. "]"
end

local function named(names, value)
    return names[value] or tostring(value), value
end

-- A part that is `verbatim` gives its field the packet's own octets.
local function part(field, bits, read, verbatim)
    return { field = field, bits = bits, read = read or number, verbatim = verbatim }
end

local function zero(bits)
    return { bits = bits }
end

local AS = part(fields.as, 32)
local IPV4 = part(fields.ipv4, 32, ipv4, true)
local IPV6 = part(fields.ipv6, 128, ipv6, true)
local TAG = part(fields.ethernet_tag, 32)
local ESI = part(fields.esi, 80, function(octets) return hex(octets, ":"):sub(1, -2) end, true)
local DERIVATION = part(fields.derivation, 1, function(octet) return named(DERIVATIONS, math.floor(octet:byte() / 128)) end)
local SPACE = part(fields.space, 7, function(octet) return named(SPACES, octet:byte() % 128) end)
local OPAQUE = part(nil, 176, function(octets) return "0x" .. hex(octets) end)

local BY_TYPE = {
    [0] = { name = "ipv6", IPV6, part(fields.local_admin, 48) },
    [1] = { name = "ipv4", IPV4, part(fields.local_admin, 144) },
    [2] = { name = "as", AS, part(fields.local_admin, 144) },
    [6] = { name = "evpn", OPAQUE },
}
local TARGETS = {
    [0x0002] = BY_TYPE[0],
    [0x0102] = BY_TYPE[1],
    [0x0202] = BY_TYPE[2],
    [0x0601] = { name = "evpn-as", AS, zero(112), TAG },
    [0x0602] = { name = "evpn-ipv4", IPV4, zero(112), TAG },
    [0x0603] = { name = "evpn-ipv6", IPV6, zero(16), TAG },
    [0x0604] = { name = "es-import", AS, ESI, zero(64) },
    [0x0605] = { name = "esi-evi", AS, ESI, part(fields.evi_rt, 32), zero(32) },
    [0x0606] = { name = "overlay", AS, DERIVATION, SPACE, part(fields.domain_id, 8), part(fields.service_id, 128) },
}

-- Returns each printed part with its place in the XXC, and whether the other parts are zero as they should be.
local function read_parts(layout, octets)
    local parts, zeros_hold, bit = {}, true, 16
    for _, each in ipairs(layout) do
        local offset, size = math.floor(bit / 8), math.ceil(each.bits / 8)
        local own = octets:sub(offset + 1, offset + size)
        bit = bit + each.bits
        if each.read then
            local text, value = each.read(own)
            parts[#parts + 1] = { of = each, offset = offset, size = size, last_bit = bit, text = text, value = value }
        elseif own:find("[^\0]") then
            zeros_hold = false
        end
    end
    return parts, zeros_hold
end

local function read_xxc(octets)
    local first, sub_type = octets:byte(1, 2)
    local it = { transitivity = math.floor(first / 64), type = first % 64, sub_type = sub_type }
    local general = BY_TYPE[it.type] or { name = ("0x%02x"):format(it.type), OPAQUE }
    local target = TARGETS[it.type * 256 + sub_type]
    it.parts, it.zeros_hold = read_parts(target or general, octets)
    if target and it.zeros_hold then
        it.name, it.printed = "xtarget:" .. target.name, it.parts
    else
        it.name, it.printed = ("xxc:%s:0x%02x"):format(general.name, sub_type), read_parts(general, octets)
    end
    return it
end

-- Spells the first bits of an XXC: with a star if they end between two parts, and else with the length of the NLRI.
local function spell(it, bits)
    local suffix = it.transitivity == 0 and "" or "@" .. TRANSITIVITIES[it.transitivity]
    local text, last_bit = it.name, 16
    for _, each in ipairs(it.printed) do
        if bits == last_bit then return text .. ":*" .. suffix end
        text, last_bit = text .. ":" .. each.text, each.last_bit
    end
    return text .. suffix .. (bits == XXC_BITS and "" or "/" .. (MIN_NLRI_BITS + bits))
end

-- Adds the fields that lie wholly within the first bits of an XXC.
local function add_xxc_fields(tree, range, it, bits)
    if bits >= 2 then tree:add(fields.transitivity, range(0, 1), it.transitivity) end
    if bits >= 8 then tree:add(fields.type, range(0, 1), it.type) end
    if bits >= 16 then tree:add(fields.sub_type, range(1, 1)) end
    if bits > 16 then tree:add(fields.value, range(2)) end
    for _, each in ipairs(it.parts) do
        if each.last_bit <= bits and each.of.verbatim then
            tree:add(each.of.field, range(each.offset, each.size))
        elseif each.last_bit <= bits and each.value then
            tree:add(each.of.field, range(each.offset, each.size), each.value)
        end
    end
    if not it.zeros_hold then note(tree, unusual, "Bits are set where this sub-type has zeros") end
end

-- The attribute (sections 2, 15 and 16). `whole` is its range, and its value starts at `at`.

local function add_attribute(tree, whole, at)
    local item, length = tree:add(fields.attribute, whole), whole:len() - at
    if whole(0, 1):uint() < 0xc0 then
        note(item, malformed, "The XXC attribute is not flagged optional and transitive: treat-as-withdraw")
    end
    if length == 0 then
        return note(item, malformed, "The XXC attribute is empty: attribute-discard")
    elseif length % XXC_OCTETS ~= 0 then
        return note(item, malformed, "The XXC attribute has %d octets, not a multiple of 24: treat-as-withdraw", length)
    end
    local seen = {}
    for offset = at, whole:len() - 1, XXC_OCTETS do
        local range = whole(offset, XXC_OCTETS)
        local octets = octets_of(range)
        local it = read_xxc(octets)
        local community = item:add(fields.community, range, spell(it, XXC_BITS))
        add_xxc_fields(community, range, it, XXC_BITS)
        local identity = string.char(it.type) .. octets:sub(2)
        if seen[identity] then note(community, unusual, "A duplicate XXC") end
        seen[identity] = true
    end
end

-- ADD-PATH (RFC 7911). An UPDATE does not say whether it has path IDs; the two OPENs of its session do.

local RECEIVE, SEND = 1, 2

-- For each direction of a connection: by the frame of each OPEN, its ADD-PATH mode for Extra RTC.
local modes = {}

function xxc.init()
    modes = {}
end

local function directions(pinfo)
    local source = tostring(pinfo.src) .. " " .. pinfo.src_port
    local destination = tostring(pinfo.dst) .. " " .. pinfo.dst_port
    return source .. " " .. destination, destination .. " " .. source
end

local function remember_mode(pinfo, mode)
    local direction = directions(pinfo)
    modes[direction] = modes[direction] or {}
    modes[direction][pinfo.number] = mode
end

-- Wireshark visits frames in any order, and a later session may use the same ports.
local function mode_at(frame, direction)
    local latest, mode = 0, nil
    for opened, each in pairs(modes[direction] or {}) do
        if opened <= frame and opened > latest then latest, mode = opened, each end
    end
    return mode
end

-- Returns whether the packet's NLRI have path IDs, or nil if neither the OPENs nor the preference tell.
local function has_path_ids(pinfo)
    local forth, back = directions(pinfo)
    local sender, receiver = mode_at(pinfo.number, forth), mode_at(pinfo.number, back)
    if sender and not has_bit(sender, SEND) or receiver and not has_bit(receiver, RECEIVE) then return false end
    if sender and receiver then return true end
    if xxc.prefs.path_ids ~= DETECT then return xxc.prefs.path_ids == PRESENT end
    return nil
end

-- Extra RTC NLRI (section 5)

-- Returns the NLRI from an offset on, and the fault that ends them early, if any.
local function split_nlri(range, at, path_ids)
    local list, id_octets = {}, path_ids and 4 or 0
    while at < range:len() do
        if at + id_octets >= range:len() then return list, "An Extra RTC NLRI ends before its length" end
        local bits = range(at + id_octets, 1):uint()
        local size = id_octets + 1 + math.ceil(bits / 8)
        if bits > MAX_NLRI_BITS or bits > 0 and bits < MIN_NLRI_BITS then
            return list, ("An Extra RTC NLRI has %d bits, not 0 or 56 to 248"):format(bits)
        elseif at + size > range:len() then
            return list, ("An Extra RTC NLRI of %d bits runs past its attribute"):format(bits)
        end
        list[#list + 1] = { range = range(at, size), id_octets = id_octets, bits = bits }
        at = at + size
    end
    return list
end

-- A path ID of 0 also reads as four default memberships, which no speaker would send.
local function seems_to_have_path_ids(range, at)
    local plain, fault = split_nlri(range, at, false)
    local defaults = 0
    for _, nlri in ipairs(plain) do defaults = defaults + (nlri.bits == 0 and 1 or 0) end
    return (fault ~= nil or defaults > 1) and select(2, split_nlri(range, at, true)) == nil
end

local function add_membership(tree, field, nlri)
    local function add_item(text)
        local item = tree:add(field, nlri.range, text)
        if nlri.id_octets > 0 then item:add(fields.path_id, nlri.range(0, 4)) end
        item:add(fields.length, nlri.range(nlri.id_octets, 1))
        return item
    end
    if nlri.bits == 0 then return add_item("extra-rtc default") end

    local prefix, xxc_bits = nlri.range(nlri.id_octets + 1), nlri.bits - MIN_NLRI_BITS
    local sent = octets_of(prefix)
    local octets = padded(sent, nlri.bits, MAX_NLRI_BITS / 8)
    local family = ("%d/%d"):format(prefix(0, 2):uint(), prefix(2, 1):uint())
    local it = read_xxc(octets:sub(8))
    local item = add_item(("%s origin %d %s"):format(
        FAMILIES[family] or family, prefix(3, 4):uint(), xxc_bits == 0 and "*" or spell(it, xxc_bits)))
    item:add(fields.afi, prefix(0, 2))
    item:add(fields.safi, prefix(2, 1))
    item:add(fields.origin_as, prefix(3, 4))
    if xxc_bits > 0 then add_xxc_fields(item, prefix(7), it, xxc_bits) end
    if sent ~= octets:sub(1, #sent) then note(item, unusual, "Bits are set past the length, and are ignored") end
end

local function is_extra_rtc(afi, safi)
    return afi:uint() == xxc.prefs.extra_rtc_afi and safi:uint() == xxc.prefs.extra_rtc_safi
end

-- RFC 4760 sections 3 and 4. `alone` says that the UPDATE has nothing but this attribute.
local function add_memberships(tree, pinfo, whole, at, alone)
    local item, announces = tree:add(fields.rtc, whole), whole(1, 1):uint() == MP_REACH_NLRI
    at = at + 3
    if announces then
        -- The next hop, with its length before it and a reserved octet after it.
        at = at + 2 + (at < whole:len() and whole(at, 1):uint() or 0)
        if at > whole:len() then return note(item, malformed, "MP_REACH_NLRI ends before its NLRI") end
    elseif at == whole:len() and alone then
        return item:add(fields.end_of_rib, whole)
    end
    local path_ids = has_path_ids(pinfo)
    if path_ids == nil and seems_to_have_path_ids(whole, at) then
        path_ids = true
        note(item, unusual, "Path IDs are assumed: the capture lacks an OPEN, and the NLRI make sense only with them")
    end
    local list, fault = split_nlri(whole, at, path_ids)
    for _, nlri in ipairs(list) do add_membership(item, announces and fields.announced or fields.withdrawn, nlri) end
    if fault then note(item, malformed, "%s", fault) end
end

-- Messages. `root` returns our tree, which a message gets only if it has something of ours. Faults in the rest of a
-- message are for Wireshark's BGP dissector to report.

-- RFC 4271 section 4.3.
local function dissect_update(root, pinfo, message)
    if message:len() < HEADER_OCTETS + 4 then return end
    local first = HEADER_OCTETS + 4 + message(HEADER_OCTETS, 2):uint()
    if first > message:len() then return end
    local at, limit = first, math.min(message:len(), first + message(first - 2, 2):uint())
    while at + 2 <= limit do
        local code, header = message(at + 1, 1):uint(), has_bit(message(at, 1):uint(), 0x10) and 4 or 3
        local size = header + (at + header <= limit and message(at + 2, header - 2):uint() or 0)
        local memberships = (code == MP_REACH_NLRI or code == MP_UNREACH_NLRI)
            and header + 3 <= math.min(size, limit - at)
            and is_extra_rtc(message(at + header, 2), message(at + header + 2, 1))
        if at + size > limit then
            if memberships or code == xxc.prefs.attribute then
                note(root(), malformed, "Attribute %d is cut off after %d of its %d octets", code, limit - at, size)
            end
        elseif memberships then
            add_memberships(root(), pinfo, message(at, size), header, HEADER_OCTETS + 4 + size == message:len())
        elseif code == xxc.prefs.attribute then
            add_attribute(root(), message(at, size), header)
        end
        at = at + size
    end
end

-- Returns the type and the range of each TLV from an offset on. One that is cut off ends the list.
local function split_tlvs(range, at, length_octets)
    local list = {}
    while at + 1 + length_octets <= range:len() do
        local size = 1 + length_octets + range(at + 1, length_octets):uint()
        if at + size > range:len() then break end
        list[#list + 1] = { type = range(at, 1):uint(), range = range(at, size) }
        at = at + size
    end
    return list
end

-- RFC 5492, and the extended parameters of RFC 9072.
local function capabilities_of(message)
    local at, length_octets, list = HEADER_OCTETS + 10, 1, {}
    if at < message:len() and message(at, 1):uint() == 255 then at, length_octets = at + 3, 2 end
    for _, parameter in ipairs(split_tlvs(message, at, length_octets)) do
        if parameter.type == CAPABILITIES then
            for _, each in ipairs(split_tlvs(parameter.range, 1 + length_octets, 1)) do list[#list + 1] = each end
        end
    end
    return list
end

local function dissect_open(root, pinfo, message)
    local mode = 0
    for _, capability in ipairs(capabilities_of(message)) do
        local range = capability.range
        if capability.type == xxc.prefs.capability then
            local item = root():add(fields.capability, range)
            if range:len() > 2 then note(item, malformed, "The XXC capability has length %d, not 0", range:len() - 2) end
        elseif capability.type == MULTIPROTOCOL and range:len() == 6 and is_extra_rtc(range(2, 2), range(5, 1)) then
            root():add(fields.offered, range)
        elseif capability.type == ADD_PATH then
            for at = 2, range:len() - 4, 4 do
                if is_extra_rtc(range(at, 2), range(at + 2, 1)) then
                    mode = range(at + 3, 1):uint()
                    root():add(fields.add_path, range(at + 3, 1))
                end
            end
        end
    end
    remember_mode(pinfo, mode)
end

local DISSECTORS = { [OPEN] = dissect_open, [UPDATE] = dissect_update }
local markers = Field.new("bgp.marker")

local function dissect_message(tree, pinfo, marker)
    -- The source is the frame, or the octets that TCP has reassembled.
    local source, at = marker.source, marker.offset
    if at + HEADER_OCTETS > source:len() then return end
    local length, dissect = source(at + 16, 2):uint(), DISSECTORS[source(at + 18, 1):uint()]
    if not dissect or length < HEADER_OCTETS then return end
    local message, ours = source(at, math.min(length, source:len() - at)), nil
    dissect(function()
        ours = ours or tree:add(xxc, message)
        return ours
    end, pinfo, message)
end

function xxc.dissector(_, pinfo, tree)
    for _, marker in ipairs({ markers() }) do dissect_message(tree, pinfo, marker) end
end

register_postdissector(xxc)
