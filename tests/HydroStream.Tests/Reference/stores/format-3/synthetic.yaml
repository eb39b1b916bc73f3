# The synthetic basin of store.db, a store of format 3. The CSV files are its exports when it was made. Never make them again.
timezone: Europe/Zurich
forecast_hours: 12
alerts: { id: low, when: { flow_below_m3s: 5 }, notify: { webhook: "http://127.0.0.1:8099/" } }
basins:
  - id: brook
    terrain: { area_km2: 20, latitude: 47 }
    weather: { provider: table, path: weather.csv, role: forecast, stale_after: 9999d }
    gauges: { id: weir, path: flow.csv }
    sites: { id: mill, head_m: 40, turbines: { type: crossflow, design_flow_m3s: 0.8 } }
