# Alert rules for Prometheus. Name this file in its rule_files, and scrape /metrics under the job name "xrtc".
groups:
  - name: xrtc
    rules:
      - alert: XrtcDown
        expr: up{job="xrtc"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The reflector {{ $labels.instance }} does not answer."

      - alert: XrtcPeerDown
        expr: xrtc_peer_up == 0 unless xrtc_peer_shut_down == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.peer }} has no session. Run: rtc show peers {{ $labels.peer }}"

      - alert: XrtcPeerFlapping
        expr: increase(xrtc_peer_sessions_lost_total[1h]) >= 3
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.peer }} keeps losing its session. Run: rtc show peers {{ $labels.peer }}"

      - alert: XrtcPeerNearRouteLimit
        expr: xrtc_peer_routes_received / xrtc_peer_routes_limit >= 0.8
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.peer }} nears its max-routes, past which its session ends."

      - alert: XrtcMalformedUpdates
        expr: increase(xrtc_peer_updates_malformed_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.peer }} sends malformed UPDATEs. Run: rtc show peers {{ $labels.peer }}"

      - alert: XrtcMembershipsRefused
        expr: increase(xrtc_peer_memberships_refused_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.peer }} is refused a VPN that it asks for. Run: rtc show peers {{ $labels.peer }}"

      # A target has these series only from its limit-warning on.
      - alert: XrtcTargetNearRouteLimit
        expr: xrtc_target_routes < xrtc_target_routes_limit
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.target }} nears its route limit. Run: rtc show vpn {{ $labels.target }}"

      - alert: XrtcTargetFull
        expr: xrtc_target_routes >= xrtc_target_routes_limit
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.target }} is full, and refuses new routes. Run: rtc show vpn {{ $labels.target }}"

      - alert: XrtcLeftInMaintenance
        expr: count without (peer, neighbor) (xrtc_peer_drained + xrtc_peer_shut_down > 0)
        for: 1d
        labels: {severity: info}
        annotations:
          summary: "Peers have been drained or shut down for a day. Run: rtc show peers"

      - alert: XrtcBmpStationDown
        expr: xrtc_bmp_station_up == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The BMP station {{ $labels.station }} is not connected."

      - alert: XrtcReloadRefused
        expr: xrtc_config_last_reload_successful == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The last reload was refused, so the file is not what runs. Run: rtc preview"

      - alert: XrtcPeersOmitted
        expr: xrtc_peers_omitted > 0
        for: 1h
        labels: {severity: info}
        annotations:
          summary: "Some members of ranges have no series, and so no alerts. Raise the scrape's parameter members."
