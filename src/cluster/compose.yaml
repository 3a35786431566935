# Spark Connect, HDFS and Kafka in Docker, on the ports of `npm run cluster`. It has not been run: see docs/cluster.md.
#   docker compose -f src/cluster/compose.yaml up
# All share Spark's network, so that "localhost" means the same inside as outside.
name: kindlab

x-hadoop: &hadoop
  image: apache/hadoop:3.4.1
  network_mode: service:spark
  environment:
    ENSURE_NAMENODE_DIR: /tmp/hadoop-hadoop/dfs/name
    CORE-SITE.XML_fs.defaultFS: hdfs://localhost:8020
    HDFS-SITE.XML_dfs.replication: "1"
    HDFS-SITE.XML_dfs.permissions.enabled: "false"
    HDFS-SITE.XML_dfs.datanode.hostname: localhost

services:
  spark:
    image: apache/spark:4.3.0
    command:
      - /opt/spark/bin/spark-submit
      - --class=org.apache.spark.sql.connect.service.SparkConnectServer
      - --packages=org.apache.spark:spark-sql-kafka-0-10_2.13:4.3.0
      - --conf=spark.jars.ivy=/tmp/ivy
    ports:
      - 127.0.0.1:15002:15002 # Spark Connect
      - 127.0.0.1:9870:9870 # the NameNode's WebHDFS
      - 127.0.0.1:9864:9864 # the DataNode's
      - 127.0.0.1:9092:9092 # Kafka
  namenode:
    <<: *hadoop
    command: [hdfs, namenode]
  datanode:
    <<: *hadoop
    command: [hdfs, datanode]
  kafka:
    image: apache/kafka:4.4.0
    network_mode: service:spark
