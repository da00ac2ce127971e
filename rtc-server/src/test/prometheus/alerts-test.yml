# For "promtool test rules". Each alert is quiet at first, and then fires for the faulty series alone.
rule_files: [../../archive/etc/alerts.yml]

tests:
  - name: XrtcDown
    interval: 1m
    input_series:
      - {series: 'up{job="xrtc",instance="rr1"}', values: 1 0x5}
      - {series: 'up{job="other",instance="rr1"}', values: 0x6}
    alert_rule_test:
      - {alertname: XrtcDown, eval_time: 2m, exp_alerts: []}
      - alertname: XrtcDown
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical, job: "xrtc", instance: "rr1"}
            exp_annotations:
              summary: "The reflector rr1 does not answer."

  - name: XrtcPeerDown
    interval: 1m
    input_series:
      - {series: 'xrtc_peer_up{peer="192.0.2.1"}', values: 1 0x10}
      - {series: 'xrtc_peer_shut_down{peer="192.0.2.1"}', values: 0x11}
      - {series: 'xrtc_peer_up{peer="192.0.2.2"}', values: 1 0x10}
      - {series: 'xrtc_peer_shut_down{peer="192.0.2.2"}', values: 0 1x10}
    alert_rule_test:
      - {alertname: XrtcPeerDown, eval_time: 4m, exp_alerts: []}
      - alertname: XrtcPeerDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, peer: "192.0.2.1"}
            exp_annotations:
              summary: "192.0.2.1 has no session. Run: rtc show peers 192.0.2.1"

  - name: XrtcPeerFlapping
    interval: 1m
    input_series:
      - {series: 'xrtc_peer_sessions_lost_total{peer="192.0.2.1"}', values: 0x60 1x5 2x5 3x5}
      - {series: 'xrtc_peer_sessions_lost_total{peer="192.0.2.2"}', values: 7x60 8x17}
    alert_rule_test:
      - {alertname: XrtcPeerFlapping, eval_time: 70m, exp_alerts: []}
      - alertname: XrtcPeerFlapping
        eval_time: 75m
        exp_alerts:
          - exp_labels: {severity: warning, peer: "192.0.2.1"}
            exp_annotations:
              summary: "192.0.2.1 keeps losing its session. Run: rtc show peers 192.0.2.1"

  - name: XrtcPeerNearRouteLimit
    interval: 1m
    input_series:
      - {series: 'xrtc_peer_routes_received{peer="192.0.2.1"}', values: 10 80x10}
      - {series: 'xrtc_peer_routes_limit{peer="192.0.2.1"}', values: 100x11}
      - {series: 'xrtc_peer_routes_received{peer="192.0.2.2"}', values: 79x11}
      - {series: 'xrtc_peer_routes_limit{peer="192.0.2.2"}', values: 100x11}
    alert_rule_test:
      - {alertname: XrtcPeerNearRouteLimit, eval_time: 4m, exp_alerts: []}
      - alertname: XrtcPeerNearRouteLimit
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, peer: "192.0.2.1"}
            exp_annotations:
              summary: "192.0.2.1 nears its max-routes, past which its session ends."

  - name: XrtcMalformedUpdates
    interval: 1m
    input_series:
      - {series: 'xrtc_peer_updates_malformed_total{peer="192.0.2.1"}', values: 0 0 1 1}
      - {series: 'xrtc_peer_updates_malformed_total{peer="192.0.2.2"}', values: 5x3}
    alert_rule_test:
      - {alertname: XrtcMalformedUpdates, eval_time: 1m, exp_alerts: []}
      - alertname: XrtcMalformedUpdates
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: warning, peer: "192.0.2.1"}
            exp_annotations:
              summary: "192.0.2.1 sends malformed UPDATEs. Run: rtc show peers 192.0.2.1"

  - name: XrtcMembershipsRefused
    interval: 1m
    input_series:
      - {series: 'xrtc_peer_memberships_refused_total{peer="192.0.2.1"}', values: 0 0 1 1}
      - {series: 'xrtc_peer_memberships_refused_total{peer="192.0.2.2"}', values: 5x3}
    alert_rule_test:
      - {alertname: XrtcMembershipsRefused, eval_time: 1m, exp_alerts: []}
      - alertname: XrtcMembershipsRefused
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: warning, peer: "192.0.2.1"}
            exp_annotations:
              summary: "192.0.2.1 is refused a VPN that it asks for. Run: rtc show peers 192.0.2.1"

  - name: XrtcTargetNearRouteLimit
    interval: 1m
    input_series:
      - {series: 'xrtc_target_routes{target="target:65000:1"}', values: 90x10}
      - {series: 'xrtc_target_routes_limit{target="target:65000:1"}', values: 100x10}
      - {series: 'xrtc_target_routes{target="target:65000:2"}', values: 99 100x9}
      - {series: 'xrtc_target_routes_limit{target="target:65000:2"}', values: 100x10}
    alert_rule_test:
      - {alertname: XrtcTargetNearRouteLimit, eval_time: 4m, exp_alerts: []}
      - alertname: XrtcTargetNearRouteLimit
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, target: "target:65000:1"}
            exp_annotations:
              summary: "target:65000:1 nears its route limit. Run: rtc show vpn target:65000:1"

  - name: XrtcTargetFull
    interval: 1m
    input_series:
      - {series: 'xrtc_target_routes{target="target:65000:1"}', values: 90x10}
      - {series: 'xrtc_target_routes_limit{target="target:65000:1"}', values: 100x10}
      - {series: 'xrtc_target_routes{target="target:65000:2"}', values: 99 100x9}
      - {series: 'xrtc_target_routes_limit{target="target:65000:2"}', values: 100x10}
    alert_rule_test:
      - {alertname: XrtcTargetFull, eval_time: 0m, exp_alerts: []}
      - alertname: XrtcTargetFull
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: critical, target: "target:65000:2"}
            exp_annotations:
              summary: "target:65000:2 is full, and refuses new routes. Run: rtc show vpn target:65000:2"

  - name: XrtcLeftInMaintenance
    interval: 4m
    input_series:
      - {series: 'xrtc_peer_drained{peer="192.0.2.1"}', values: 0 1x400}
      - {series: 'xrtc_peer_shut_down{peer="192.0.2.1"}', values: 0x401}
    alert_rule_test:
      - {alertname: XrtcLeftInMaintenance, eval_time: 24h, exp_alerts: []}
      - alertname: XrtcLeftInMaintenance
        eval_time: 25h
        exp_alerts:
          - exp_labels: {severity: info}
            exp_annotations:
              summary: "Peers have been drained or shut down for a day. Run: rtc show peers"

  - name: XrtcBmpStationDown
    interval: 1m
    input_series:
      - {series: 'xrtc_bmp_station_up{station="192.0.2.9:11019"}', values: 1 0x15}
    alert_rule_test:
      - {alertname: XrtcBmpStationDown, eval_time: 9m, exp_alerts: []}
      - alertname: XrtcBmpStationDown
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning, station: "192.0.2.9:11019"}
            exp_annotations:
              summary: "The BMP station 192.0.2.9:11019 is not connected."

  - name: XrtcReloadRefused
    interval: 1m
    input_series:
      - {series: 'xrtc_config_last_reload_successful', values: 1 0x15}
    alert_rule_test:
      - {alertname: XrtcReloadRefused, eval_time: 9m, exp_alerts: []}
      - alertname: XrtcReloadRefused
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "The last reload was refused, so the file is not what runs. Run: rtc preview"

  - name: XrtcPeersOmitted
    interval: 1m
    input_series:
      - {series: 'xrtc_peers_omitted', values: 0x10 5x80}
    alert_rule_test:
      - {alertname: XrtcPeersOmitted, eval_time: 65m, exp_alerts: []}
      - alertname: XrtcPeersOmitted
        eval_time: 75m
        exp_alerts:
          - exp_labels: {severity: info}
            exp_annotations:
              summary: "Some members of ranges have no series, and so no alerts. Raise the scrape's parameter members."
