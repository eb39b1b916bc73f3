apiVersion: 1
# Grafana keeps a secret that is no longer named here, unless the data source is made anew.
deleteDatasources:
  - { name: InfluxDB, orgId: 1 }
datasources:
  - name: InfluxDB
    uid: influx
    type: influxdb
    access: proxy
    url: http://influxdb:8086
    isDefault: true
    # deploy/influxdb/grafana-login.sh makes this login, which can only read.
    user: grafana
    jsonData:
      dbName: hydrostream
      httpMode: POST
      timeInterval: 1h
    secureJsonData:
      password: ${INFLUX_READ_PASSWORD}
