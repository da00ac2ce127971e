openapi: 3.1.0
info:
  title: xrtc
  version: "1"
  description: >
    The API of a VPN route reflector with constrained route distribution. A client on the reflector's own host reads
    without the token; all else needs it, except on the Unix socket of the server's own user. Later versions may add fields.
servers:
  - url: /
security:
  - {}
  - token: []
  - password: []

paths:
  /v1/peers:
    get:
      operationId: listPeers
      summary: Every single neighbor, and every member of a range that has connected, by address.
      parameters:
        - {name: search, in: query, schema: {type: string}, example: established,
           description: "Text in its address, description, state or AS, in any case."}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: A page of peers.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Page"
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Peer"}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}:
    get:
      operationId: getPeer
      summary: One peer.
      parameters:
        - $ref: "#/components/parameters/peer"
      responses:
        "200":
          description: The peer.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Peer"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/detail:
    get:
      operationId: getPeerDetail
      summary: All about one peer's session, or why it has none. Any address that the config covers is a peer here.
      parameters:
        - $ref: "#/components/parameters/peer"
      responses:
        "200":
          description: The peer.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PeerDetail"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/advertised:
    get:
      operationId: listAdvertised
      summary: The memberships that are advertised to a peer, and why.
      parameters:
        - $ref: "#/components/parameters/peer"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: A page of memberships, sorted. It is empty without a session.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Page"
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Advertised"}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/filter:
    get:
      operationId: listFilter
      summary: The memberships in a peer's filter.
      parameters:
        - $ref: "#/components/parameters/peer"
        - {name: search, in: query, schema: {type: string}, example: "target:65000",
           description: "Text in its membership or source, in any case."}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: A page of entries, sorted.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Page"
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Entry"}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/explain:
    get:
      operationId: explain
      summary: Why a peer gets a route, or does not.
      parameters:
        - $ref: "#/components/parameters/peer"
        - {name: route, in: query, required: true, schema: {type: string}, example: "65000:1:10.0.0.2/32",
           description: "As any router prints it, with or without its RD; or an address or a MAC."}
        - $ref: "#/components/parameters/family"
        - $ref: "#/components/parameters/detail"
      responses:
        "200":
          description: A verdict on each of its paths.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Explanation"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/preview:
    get:
      operationId: previewFilter
      summary: How many routes would move if a peer gained or lost entries.
      parameters:
        - $ref: "#/components/parameters/peer"
        - {name: gain, in: query, schema: {type: string}, example: "target:65000:1",
           description: "Memberships or ranges of them, with commas between them."}
        - {name: lose, in: query, schema: {type: string}, example: "target:65000:2",
           description: The same. Give at least one of the two.}
      responses:
        "200":
          description: The counts.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Move"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/filters:
    get:
      operationId: listFilters
      summary: The memberships in all filters.
      parameters:
        - {name: search, in: query, schema: {type: string}, example: "target:65000",
           description: "Text in its membership or source, in any case."}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: A page of entries, by peer.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Page"
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Entry"}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/vpn:
    get:
      operationId: getVpn
      summary: Who exports a target, who asks for it, and what looks wrong. It reads the whole table, a slice at a time.
      parameters:
        - {name: target, in: query, required: true, schema: {type: string}, example: "target:65000:2",
           description: "A Route Target, an XXC, or a range of either."}
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The VPN. A target that no peer uses has empty lists, and a finding that says so.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Vpn"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/events:
    get:
      operationId: listEvents
      summary: The latest of the last 1000 events.
      parameters:
        - {name: after, in: query, schema: {type: integer}, example: 1, description: Only those after this number.}
        - {name: peer, in: query, schema: {type: string}, example: 127.0.1.2, description: Only those of this address.}
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The events, the oldest first.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Events"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/server:
    get:
      operationId: getServer
      summary: Which reflector this is.
      responses:
        "200":
          description: The reflector.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Server"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/askers:
    get:
      operationId: listAskers
      summary: The peers whose filters match a community.
      parameters:
        - {name: community, in: query, required: true, schema: {type: string}, example: "target:65000:2",
           description: "A Route Target, an XXC, a range such as `target:65000:100-199`, or a membership."}
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: A page of peers, each with an entry that covers it.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Page"
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Asker"}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/routes:
    get:
      operationId: listRoutes
      summary: The paths that meet all conditions given.
      parameters:
        - {name: to, in: query, schema: {type: string}, example: 127.0.1.2, description: This peer holds it from us.}
        - {name: from, in: query, schema: {type: string}, example: 127.0.1.1, description: This peer sent it.}
        - $ref: "#/components/parameters/family"
        - {name: community, in: query, schema: {type: string}, example: "target:65000:2",
           description: "It has this community or one of this range, or this membership matches it."}
        - {name: prefix, in: query, schema: {type: string}, example: 10.0.0.0/8,
           description: "It lies within this prefix, or covers this address. Either may have an RD before it."}
        - {name: mac, in: query, schema: {type: string}, description: "It has this MAC, in any common form."}
        - {name: vni, in: query, schema: {type: integer}, description: It has this VNI in a label field or its PMSI tunnel.}
        - {name: rd, in: query, schema: {type: string}, example: "65000:*", description: "It has this RD, or one of this range."}
        - {name: next-hop, in: query, schema: {type: string}, description: It has this next hop.}
        - {name: search, in: query, schema: {type: string}, example: "65000:1 10.0.0.0/8",
           description: "Free text: a route as any router prints it, an address, a prefix, a MAC, an ESI, an RD or a VNI."}
        - $ref: "#/components/parameters/detail"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/cursor"
      responses:
        "200":
          description: A page of paths. Up to 100,000 are sorted; each page of a longer list is read when it is requested.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Page"
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Route"}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/audit:
    get:
      operationId: audit
      summary: Entries that match no route, routes that nobody wants, and peers that get everything.
      parameters:
        - $ref: "#/components/parameters/limit"
      responses:
        "200":
          description: The first of each, and how many there are.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Audit"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/changes:
    get:
      operationId: listChanges
      summary: The latest changes to filters, for polling.
      parameters:
        - {name: after, in: query, schema: {type: integer}, example: 0,
           description: "The `last` of the answer before. Without it there are no items, only a `last` to start from."}
        - {name: peer, in: query, schema: {type: string}, example: 127.0.1.2, description: Only this peer's.}
      responses:
        "200":
          description: The changes, oldest first.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Changes"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/dump:
    get:
      operationId: dump
      summary: Every path and membership, as MRT TABLE_DUMP_V2 (RFC 6396).
      responses:
        "200":
          description: The records, in chunks. After a failure the last chunk is missing.
          content: {application/octet-stream: {}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/churn:
    get:
      operationId: churn
      summary: How many entries came and went.
      responses:
        "200":
          description: The counts.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Churn"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/trie:
    get:
      operationId: trie
      summary: The patricia trie of the filters' communities, around a key.
      parameters:
        - {name: key, in: query, required: true, schema: {type: string}, example: "target:65000:2",
           description: "A community, a range or a membership. A range that is no prefix stands for the one that covers it."}
        - {name: peer, in: query, schema: {type: string}, example: 127.0.1.1, description: Only this peer's filter.}
      responses:
        "200":
          description: The way to the key, and the start of each branch off it.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Trie"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/preview:
    get:
      operationId: previewReload
      summary: What a reload of the server's config file would do.
      responses:
        "200": {$ref: "#/components/responses/Preview"}
        default: {$ref: "#/components/responses/Refusal"}
    post:
      operationId: previewConfig
      summary: What a reload would do with another config. It changes nothing.
      security: [{token: []}]
      requestBody:
        description: The config. Without one, the server reads its own file.
        content:
          application/toml:
            schema: {type: string}
      responses:
        "200": {$ref: "#/components/responses/Preview"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/reload:
    post:
      operationId: reload
      summary: Reads the config file again, and applies all of it or none.
      security: [{token: []}]
      responses:
        "200":
          description: What changed.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Plan"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/refresh:
    post:
      operationId: refresh
      summary: Asks a peer for its routes again, sends it ours again, or both.
      security: [{token: []}]
      parameters:
        - $ref: "#/components/parameters/peer"
        - {name: direction, in: query, schema: {enum: [in, out, both], default: both}, example: both}
      responses:
        "200":
          description: The families concerned.
          content:
            application/json:
              schema:
                type: object
                required: [peer, asked, resent]
                properties:
                  peer: {type: string}
                  asked: {$ref: "#/components/schemas/Texts"}
                  resent: {$ref: "#/components/schemas/Texts"}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/reset:
    post:
      operationId: reset
      summary: Ends a peer's session with a Cease, and lifts any hold on it.
      security: [{token: []}]
      parameters:
        - $ref: "#/components/parameters/peer"
        - {name: message, in: query, schema: {type: string}, example: maintenance,
           description: For the peer's operator (RFC 9003). The first 128 octets are sent.}
      responses:
        "200":
          description: It is under way.
          content:
            application/json:
              schema:
                type: object
                required: [peer]
                properties:
                  peer: {type: string}
                  unsent: {type: string, description: The end of a message that was too long.}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/shutdown:
    post:
      operationId: shutDown
      summary: Ends a peer's session with a Cease, and keeps the peer out until it is enabled.
      security: [{token: []}]
      parameters:
        - $ref: "#/components/parameters/peer"
        - {name: message, in: query, schema: {type: string}, example: maintenance,
           description: For the peer's operator (RFC 9003). The first 128 octets are sent.}
      responses:
        "200":
          description: It is done.
          content:
            application/json:
              schema:
                type: object
                required: [peer]
                properties:
                  peer: {type: string}
                  unsent: {type: string, description: The end of a message that was too long.}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/enable:
    post:
      operationId: enable
      summary: Accepts sessions again with a peer that was shut down.
      security: [{token: []}]
      parameters:
        - $ref: "#/components/parameters/peer"
      responses:
        "200":
          description: It is done.
          content:
            application/json:
              schema:
                type: object
                required: [peer, wasShutDown]
                properties:
                  peer: {type: string}
                  wasShutDown: {type: boolean}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/drain:
    post:
      operationId: drainPeer
      summary: Sends a peer its routes with GRACEFUL_SHUTDOWN (RFC 8326).
      security: [{token: []}]
      parameters:
        - $ref: "#/components/parameters/peer"
      responses:
        "200":
          description: It is under way.
          content: {application/json: {schema: {$ref: "#/components/schemas/Drain"}}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/peers/{peer}/undrain:
    post:
      operationId: undrainPeer
      summary: Ends a peer's drain.
      security: [{token: []}]
      parameters:
        - $ref: "#/components/parameters/peer"
      responses:
        "200":
          description: It is under way.
          content: {application/json: {schema: {$ref: "#/components/schemas/Drain"}}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/drain:
    post:
      operationId: drain
      summary: Drains all peers, also those that connect later.
      security: [{token: []}]
      responses:
        "200":
          description: It is under way.
          content: {application/json: {schema: {$ref: "#/components/schemas/Drain"}}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/undrain:
    post:
      operationId: undrain
      summary: Ends every drain.
      security: [{token: []}]
      responses:
        "200":
          description: It is under way.
          content: {application/json: {schema: {$ref: "#/components/schemas/Drain"}}}
        default: {$ref: "#/components/responses/Refusal"}

  /v1/openapi.yaml:
    get:
      operationId: describe
      summary: This description.
      responses:
        "200": {description: OpenAPI 3.1., content: {application/yaml: {}}}
        default: {$ref: "#/components/responses/Refusal"}

  /metrics:
    get:
      operationId: metrics
      summary: Metrics for Prometheus.
      parameters:
        - {name: members, in: query, schema: {type: integer, minimum: 0, default: 1000}, example: 5000,
           description: The most members of ranges that get series of their own.}
      responses:
        "200": {description: The text format., content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Refusal"}

  /health:
    get:
      operationId: health
      summary: Whether the process serves.
      responses:
        "200": {description: It does., content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Refusal"}

  /ready:
    get:
      operationId: ready
      summary: Whether routing runs and is at most 2 seconds behind its input. If not, the status is 503.
      responses:
        "200": {description: It is., content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Refusal"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "The `token` of `[api]`."}
    password: {type: http, scheme: basic, description: "For browsers: any name, and the token. It only reads."}

  parameters:
    peer: {name: peer, in: path, required: true, schema: {type: string}, example: 127.0.1.2, description: Its address.}
    family: {name: family, in: query, schema: {type: string}, example: vpnv4, description: Only in this family.}
    detail: {name: detail, in: query, schema: {type: boolean, default: false}, example: true, description: Fill in each path's `detail`.}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}, example: 2}
    cursor: {name: cursor, in: query, schema: {type: string}, description: "The `next` of the page before."}

  responses:
    Preview:
      description: The plan, and the routes that would move.
      content:
        application/json:
          schema:
            type: object
            required: [plan, moves, uncounted]
            properties:
              plan: {$ref: "#/components/schemas/Plan"}
              moves: {type: array, items: {$ref: "#/components/schemas/Move"}}
              uncounted:
                $ref: "#/components/schemas/Texts"
                description: Peers that may then send us other routes or memberships, which the moves cannot foresee.

    Refusal:
      description: The request was not done.
      content:
        application/json:
          schema:
            type: object
            required: [status, error]
            properties:
              status: {type: integer, description: The HTTP status.}
              error: {type: string, description: "One line for people: the cause and the mend."}

  schemas:
    Texts: {type: array, items: {type: string}}

    Page:
      description: A part of a list. All pages of a list show the moment of its first.
      type: object
      required: [total, next, items]
      properties:
        total: {type: integer, description: The length of the whole list.}
        next: {type: [string, "null"], description: "The `cursor` of the next page; null on the last."}
        items: {type: array}

    Peer:
      type: object
      required: [address, asn, description, state, since, seconds, routerId, families, restarting, filtered, entries,
                 received, sent, spared, refusedRoutes, refusedMemberships, malformedUpdates, lastError, shutDown,
                 drained, flaps, findings, bytes]
      properties:
        address: {type: string}
        asn: {type: integer}
        description: {type: string, description: As configured.}
        state:
          enum: [Idle, Active, Connect, OpenSent, OpenConfirm, Established]
          description: Idle refuses connections after a limit or a shutdown; Active is waiting.
        since: {type: string, format: date-time, description: When its session last came up or went down.}
        seconds: {type: integer, description: How long ago that is.}
        routerId: {type: [string, "null"], description: Null without a session.}
        families: {$ref: "#/components/schemas/Texts", description: Those of the session.}
        restarting: {type: boolean, description: Its session is down while we keep what it sent (RFC 4724).}
        shutDown: {type: boolean, description: An operator has shut it down.}
        drained: {type: boolean, description: The routes that it is sent carry GRACEFUL_SHUTDOWN (RFC 8326).}
        filtered: {type: boolean, description: It gets only the VPN routes that match its memberships.}
        entries: {type: integer, description: The size of its filter.}
        received: {type: integer, description: The routes that we hold from it.}
        sent: {type: integer, description: The routes that it holds from us.}
        spared: {type: integer, description: "The routes of others, in its families, that its filter keeps from it."}
        refusedRoutes: {type: integer, description: In its latest session.}
        refusedMemberships: {type: integer, description: In its latest session.}
        malformedUpdates: {type: integer, description: In its latest session.}
        bytes: {type: integer, description: What it takes of the memory budget.}
        lastError: {type: [string, "null"], description: Why its last session or attempt ended. It may quote the peer.}
        flaps: {type: integer, description: The sessions that it has lost since the server started.}
        findings: {type: array, items: {$ref: "#/components/schemas/Finding"}}

    Finding:
      description: Something that looks wrong. It may be intended.
      type: object
      required: [kind, peer, target, text, command]
      properties:
        kind:
          enum: [mistyped-import, mistyped-export, kept-out, flapping, target-limit, peer-limit, many-routes,
                 unknown-target, not-exported, not-imported, hidden, withheld, default-route, export-only]
        peer: {type: [string, "null"]}
        target: {type: [string, "null"], description: "Of a slip, the target as it was typed."}
        text: {type: string, description: A sentence for people. It may quote the peer.}
        command: {type: [string, "null"], description: "The one that shows more, or mends it."}

    Findings:
      description: The likeliest causes of a fault come first.
      $ref: "#/components/schemas/Sample"
      properties:
        items: {items: {$ref: "#/components/schemas/Finding"}}

    PeerDetail:
      type: object
      required: [peer, settings, timers, capabilities, families, drops, lostSessions, lastNotificationSent,
                 lastNotificationReceived]
      properties:
        peer: {$ref: "#/components/schemas/Peer"}
        settings:
          type: object
          required: [neighbor, relation, passive, advertise, maxRoutes, maxMemberships]
          properties:
            neighbor: {type: string, description: "The address or the range of its `[[neighbor]]`."}
            relation: {enum: [client, non-client, confederation, same-administration, other-administration]}
            passive: {type: boolean}
            advertise: {enum: [default, learned, targets, list]}
            maxRoutes: {type: integer}
            maxMemberships: {type: integer}
        timers:
          description: In seconds.
          type: object
          required: [ourHoldTime, theirHoldTime, holdTime, keepaliveTime, connectRetry, restartTime, longLivedStaleTime]
          properties:
            ourHoldTime: {type: integer}
            theirHoldTime: {type: [integer, "null"], description: In its last OPEN.}
            holdTime: {type: [integer, "null"], description: Null without a session.}
            keepaliveTime: {type: [integer, "null"], description: Before jitter.}
            connectRetry: {type: integer}
            restartTime: {type: [integer, "null"], description: How long we keep its routes if its session is lost.}
            longLivedStaleTime: {type: [integer, "null"], description: The longest that we keep any after that.}
        capabilities:
          description: Those that either side offers. Without a session, the peer's are those of its last OPEN.
          type: array
          items:
            type: object
            required: [name, ours, theirs, agreed]
            properties:
              name: {type: string, description: "In `add-path send`, we send the path IDs."}
              ours: {type: boolean}
              theirs: {type: [boolean, "null"], description: Null if it has sent no OPEN.}
              agreed: {type: boolean, description: The session that is up uses it.}
        families:
          type: array
          items:
            type: object
            required: [family, received, sent, endOfRib]
            properties:
              family: {type: string}
              received: {type: integer, description: "Paths; or in a family of memberships, the entries of its filter."}
              sent: {type: integer}
              endOfRib: {type: boolean, description: It has sent its End-of-RIB in this session.}
        drops:
          description: What was not taken from it, in all its sessions; the most first.
          type: array
          items:
            type: object
            required: [what, reason, cause, count]
            properties:
              what: {enum: [routes, memberships, updates]}
              reason: {enum: [loop, transitivity, policy, malformed, target-limit, max-routes, max-memberships]}
              cause: {type: string, description: "The rule, check or target. Past 32 of them, `other causes`."}
              count: {type: integer}
        lostSessions:
          description: The last 10, the oldest first.
          type: array
          items:
            type: object
            required: [time, lastedSeconds, reason]
            properties:
              time: {type: string, format: date-time}
              lastedSeconds: {type: integer}
              reason: {type: string, description: It may quote the peer.}
        lastNotificationSent: {oneOf: [{$ref: "#/components/schemas/Notification"}, {type: "null"}]}
        lastNotificationReceived: {oneOf: [{$ref: "#/components/schemas/Notification"}, {type: "null"}]}

    Notification:
      description: One that only resolves a collision is not kept.
      type: object
      required: [time, code, subcode, text]
      properties:
        time: {type: string, format: date-time}
        code: {type: integer}
        subcode: {type: integer}
        text: {type: string, description: Its names and its data. It may quote the peer.}

    Advertised:
      type: object
      required: [membership, range, form, reason, detail, askers, askerCount]
      properties:
        membership: {type: string, description: As the config would take it.}
        range: {type: string, description: "The same with `LOW-HIGH` in place of a length."}
        form: {enum: [rtc, extra-rtc]}
        reason: {enum: [default, listed, aggregate, asked, widened, exported, kept, gone]}
        detail: {type: string, description: "The reason and its setting, for people."}
        askers: {$ref: "#/components/schemas/Texts", description: The first 5 peers whose filters cause it.}
        askerCount: {type: integer}

    Vpn:
      type: object
      required: [target, routes, paths, maxRoutes, senders, receivers, findings]
      properties:
        target: {type: string}
        routes: {type: integer, description: The destinations with a path that carries the target.}
        paths: {type: integer, description: Those paths.}
        maxRoutes: {type: [integer, "null"], description: "The limit of its paths, if it is one target that has one."}
        senders:
          description: The one with the most routes comes first.
          $ref: "#/components/schemas/Sample"
          properties:
            items:
              items:
                type: object
                required: [peer, description, families, routes, best, refused]
                properties:
                  peer: {type: string}
                  description: {type: string}
                  families: {$ref: "#/components/schemas/Texts"}
                  routes: {type: integer, description: The paths that we hold from it.}
                  best: {type: integer, description: Those that are best.}
                  refused: {type: integer, description: "Further ones, which the target's limit refuses."}
        receivers:
          description: Those that ask for it by an entry come first.
          $ref: "#/components/schemas/Sample"
          properties:
            items:
              items:
                type: object
                required: [peer, description, how, entry, routes, hidden, withheld]
                properties:
                  peer: {type: string}
                  description: {type: string}
                  how:
                    enum: [entry, default, unfiltered, other-target]
                    description: "`default` asks for every target; `other-target` for another that the routes carry."
                  entry: {type: [string, "null"], description: The most specific one.}
                  routes: {type: integer, description: The routes of other peers that its filter and its settings let through.}
                  hidden: {type: integer, description: Those that it lacks because its filter denies their best path.}
                  withheld: {type: integer, description: Those that its session or its settings withhold.}
        findings: {$ref: "#/components/schemas/Findings"}

    Events:
      type: object
      required: [last, items]
      properties:
        last: {type: integer, description: "Pass it as `after`."}
        items:
          type: array
          items:
            type: object
            required: [number, time, kind, peer, text]
            properties:
              number: {type: integer}
              time: {type: string, format: date-time}
              kind: {enum: [session-up, session-down, no-session, refusal, limit, reload, reload-refused, operator]}
              peer: {type: [string, "null"], description: That of a refused connection may be in no config.}
              text: {type: string, description: It may quote the peer.}

    Server:
      type: object
      required: [hostName, routerId, clusterId, asn, listen, version, since, seconds]
      properties:
        hostName: {type: [string, "null"]}
        routerId: {type: string}
        clusterId: {type: string}
        asn: {type: integer}
        listen: {type: string, description: Where it takes BGP connections.}
        version: {type: [string, "null"]}
        since: {type: string, format: date-time, description: When it started.}
        seconds: {type: integer, description: How long ago that is.}

    Drain:
      type: object
      required: [peer, drained, resent]
      properties:
        peer: {type: [string, "null"], description: Null for all peers.}
        drained: {type: boolean}
        resent: {$ref: "#/components/schemas/Texts", description: The peers that are sent their routes again.}

    Entry:
      type: object
      required: [peer, membership, form, family, originAs, community, range, length, source, ageSeconds, routes]
      properties:
        peer: {type: string}
        membership: {type: string, description: "The whole entry, as the config would take it."}
        form: {enum: [rtc, extra-rtc]}
        family: {type: [string, "null"], description: The one that an Extra RTC entry names.}
        originAs: {type: [integer, "null"], description: Null in the default membership.}
        community: {type: string, description: "A community, a range, `*` for any, or `default`."}
        range: {type: string, description: "The same with `LOW-HIGH` in place of a length, as the commands print it."}
        length: {type: integer, description: The bits of its NLRI.}
        source:
          enum: [learned, static, stale, gone]
          description: It is stale while the peer restarts, and gone if it went while the list was made.
        ageSeconds: {type: integer}
        routes: {type: integer, description: "The best paths of others that it matches, whatever other entries do."}

    Asker:
      type: object
      required: [peer, description, entry]
      properties:
        peer: {type: string}
        description: {type: string}
        entry: {type: [string, "null"], description: Null if the peer has no filter.}

    Route:
      type: object
      required: [route, family, from, best, nextHop, asPath, originAs, communities, lost, detail]
      properties:
        route: {type: string}
        family: {type: string}
        from: {type: string, description: The peer that sent this path.}
        best: {type: boolean}
        nextHop: {type: string}
        asPath: {type: string}
        originAs: {type: [integer, "null"], description: Null if the path ends in an AS_SET.}
        communities: {$ref: "#/components/schemas/Texts"}
        lost: {oneOf: [{$ref: "#/components/schemas/Loss"}, {type: "null"}], description: Null for the best path.}
        detail: {oneOf: [{$ref: "#/components/schemas/PathDetail"}, {type: "null"}], description: Null unless asked for.}

    Loss:
      type: object
      required: [step, to, cause]
      properties:
        step:
          enum: [long-lived-stale, mac-mobility, local-pref, accept-own, aigp, as-path-length, origin, med, external,
                 router-id, cluster-list-length, neighbor-address, path-id]
        to: {type: string, description: The peer that sent the path which beat it.}
        cause: {type: string, description: "For people, with the values that were compared."}

    PathDetail:
      description: A field is null or empty where the path lacks it.
      type: object
      required: [ageSeconds, pathId, longLivedStale, origin, localPref, med, aigp, originator, clusterList, labels, vnis,
                 esi, gateway, pmsiTunnel, sids, labelIndex]
      properties:
        ageSeconds: {type: integer, description: "Since it was received, or last changed."}
        pathId: {type: integer, description: "Under which it was received, or 0."}
        longLivedStale: {type: boolean}
        origin: {enum: [igp, egp, incomplete]}
        localPref: {type: integer}
        med: {type: [integer, "null"]}
        aigp: {type: [integer, "null"]}
        originator: {type: [string, "null"]}
        clusterList: {$ref: "#/components/schemas/Texts"}
        labels: {type: array, items: {type: integer}, description: "MPLS labels; of a VPLS route, its label base."}
        vnis: {type: array, items: {type: integer}, description: "In their place, if the encapsulation has VNIs."}
        esi: {type: [string, "null"]}
        gateway: {type: [string, "null"], description: That of an EVPN IP prefix route.}
        pmsiTunnel: {type: [string, "null"]}
        sids: {$ref: "#/components/schemas/Texts", description: SRv6 Service SIDs.}
        labelIndex: {type: [integer, "null"]}

    Explanation:
      type: object
      required: [peer, route, family, sent, pending, paths, looped, rejected, overLimit, matches, others]
      properties:
        matches: {type: integer, description: How many routes the text names. This is the one with the longest prefix.}
        others: {type: array, items: {$ref: "#/components/schemas/Explanation"}, description: The next 24 of them.}
        peer: {type: string}
        route: {type: string}
        family: {type: string}
        sent: {type: boolean, description: The peer holds it now.}
        pending: {type: boolean, description: An UPDATE about it still waits.}
        paths: {type: array, items: {$ref: "#/components/schemas/Verdict"}, description: The best comes first.}
        overLimit:
          description: The further paths that a target's route limit has refused.
          type: array
          items:
            type: object
            required: [from, target]
            properties:
              from: {type: string}
              target: {type: string}
        rejected:
          description: The further paths that their senders' policy-in rejects.
          type: array
          items:
            type: object
            required: [from, rule]
            properties:
              from: {type: string}
              rule: {type: string}
        looped:
          description: The further paths that loop checks drop.
          type: array
          items:
            type: object
            required: [from, check, cause]
            properties:
              from: {type: string}
              check: {enum: [as-path, originator-id, cluster-list]}
              cause: {type: string}

    Verdict:
      type: object
      required: [path, passes, reason, detail, entries, nearest, entryRanges, nearestRanges]
      properties:
        path: {$ref: "#/components/schemas/Route"}
        passes: {type: boolean}
        reason:
          description: The first three pass.
          enum: [entry, unfiltered, unnamed, no-entry, origin-as, entry-family, transitivity, family, no-session,
                 long-lived-stale,
                 waiting, own-route, reflection, well-known-community, next-hop, policy, xxc-capability, too-long,
                 not-best, encoding]
        detail: {type: string, description: "The reason, for people."}
        entries: {$ref: "#/components/schemas/Texts", description: The filter entries that match the path.}
        nearest: {$ref: "#/components/schemas/Texts", description: "If none does, those that come nearest."}
        entryRanges: {$ref: "#/components/schemas/Texts", description: "`entries` with `LOW-HIGH` in place of a length."}
        nearestRanges: {$ref: "#/components/schemas/Texts", description: The same for `nearest`.}

    Move:
      type: object
      required: [peer, announced, withdrawn]
      properties:
        peer: {type: string}
        announced: {type: integer}
        withdrawn: {type: integer}

    Plan:
      type: object
      required: [added, removed, changed, reset, updated, warnings]
      properties:
        added: {$ref: "#/components/schemas/Texts", description: New neighbors and ranges.}
        removed: {$ref: "#/components/schemas/Texts"}
        changed: {$ref: "#/components/schemas/Texts"}
        reset: {$ref: "#/components/schemas/Texts", description: Peers whose sessions end.}
        updated: {$ref: "#/components/schemas/Texts", description: Peers that take new settings and stay up.}
        warnings:
          $ref: "#/components/schemas/Texts"
          description: "Text of the config that is valid but likely a mistake, each as `FILE:LINE: warning: ...`."

    Audit:
      type: object
      required: [idleEntries, unwantedRoutes, unfilteredPeers, undrawnDemand, loopedRoutes, hiddenRoutes,
                 limitedTargets, findings]
      properties:
        findings: {$ref: "#/components/schemas/Findings"}
        idleEntries:
          $ref: "#/components/schemas/Sample"
          properties:
            items:
              items:
                type: object
                required: [peer, entry]
                properties:
                  peer: {type: string}
                  entry: {type: string}
        unwantedRoutes:
          $ref: "#/components/schemas/Sample"
          properties:
            items:
              items:
                type: object
                required: [family, originAs, communities, routes]
                properties:
                  family: {type: string}
                  originAs: {type: [integer, "null"]}
                  communities: {$ref: "#/components/schemas/Texts"}
                  routes: {type: integer}
        undrawnDemand:
          $ref: "#/components/schemas/Sample"
          properties:
            items:
              items:
                type: object
                required: [peer, reason, mend]
                properties:
                  peer: {type: string}
                  reason: {type: string}
                  mend: {type: string}
        limitedTargets:
          description: The targets at their warning level, or whose route limit has refused routes; the fullest first.
          $ref: "#/components/schemas/Sample"
          properties:
            items:
              items:
                type: object
                required: [target, routes, maxRoutes, refused]
                properties:
                  target: {type: string}
                  routes: {type: integer, description: The paths that are held.}
                  maxRoutes: {type: integer}
                  refused:
                    type: array
                    items:
                      type: object
                      required: [peer, routes, complete]
                      properties:
                        peer: {type: string}
                        routes: {type: integer}
                        complete: {type: boolean, description: "False if there were more than the 1,000,000 that are counted."}
        hiddenRoutes:
          $ref: "#/components/schemas/Sample"
          properties:
            items:
              items:
                type: object
                required: [peer, routes, example]
                properties:
                  peer: {type: string}
                  routes: {type: integer, description: "Those whose best path its filter denies, while it permits another."}
                  example: {type: string}
        loopedRoutes:
          $ref: "#/components/schemas/Sample"
          properties:
            items:
              items:
                type: object
                required: [peer, check, cause, routes, complete]
                properties:
                  peer: {type: string}
                  check: {enum: [as-path, originator-id, cluster-list]}
                  cause: {type: string}
                  routes: {type: integer}
                  complete: {type: boolean, description: "False if there were more than the 1,000,000 that are counted."}
        unfilteredPeers:
          $ref: "#/components/schemas/Sample"
          properties:
            items:
              items:
                type: object
                required: [peer, description, reason]
                properties:
                  peer: {type: string}
                  description: {type: string}
                  reason: {type: string}

    Sample:
      type: object
      required: [total, items]
      properties:
        total: {type: integer}
        items: {type: array, description: "The first `limit` of them."}

    Changes:
      type: object
      required: [last, missed, items]
      properties:
        last: {type: integer, description: "Pass it as `after`."}
        missed: {type: integer, description: "Changes after `after` that are no longer kept."}
        items:
          type: array
          items:
            type: object
            required: [number, time, peer, change, entry]
            properties:
              number: {type: integer}
              time: {type: string, format: date-time}
              peer: {type: string}
              change: {enum: [gained, lost, connected, disconnected]}
              entry: {type: [string, "null"]}

    Churn:
      type: object
      required: [gained, lost, entries, seconds]
      properties:
        gained: {type: integer, description: Since the start.}
        lost: {type: integer, description: Since the start.}
        entries: {type: integer, description: In all filters now.}
        seconds:
          description: The last 120 whole seconds, oldest first.
          type: array
          items:
            type: object
            required: [gained, lost]
            properties:
              gained: {type: integer}
              lost: {type: integer}

    Trie:
      type: object
      required: [key, range, bits, root]
      properties:
        key: {type: string}
        range: {type: string, description: "The key with `LOW-HIGH` in place of a length."}
        bits: {type: integer}
        root:
          oneOf: [{$ref: "#/components/schemas/Node"}, {type: "null"}]

    Node:
      type: object
      required: [prefix, range, bits, covers, peers, entries, children]
      properties:
        prefix: {type: string, description: A length counts the bits of the community.}
        range: {type: string, description: "The prefix with `LOW-HIGH` in place of a length."}
        bits: {type: integer, description: Of the community.}
        covers: {type: boolean, description: It lies on the way to the key.}
        peers: {type: integer, description: How many peers have exactly this prefix; 0 at a branching point.}
        entries: {type: integer, description: In the whole subtree.}
        children:
          description: In bit order. A folded subtree has none, and more entries than peers.
          type: array
          maxItems: 2
          items: {$ref: "#/components/schemas/Node"}
